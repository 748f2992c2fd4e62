//! `truthbound plot`

use roxmltree::{Document, Node};

use crate::support::repository;
use crate::support::scratch::{LOWER_BOUND, Scratch};

fn plotted(scratch: &Scratch, path: &str) -> String {
    scratch.run(&format!("plot {path} --out picture.svg")).succeeds();
    scratch.read("picture.svg")
}

fn elements<'a>(picture: &'a Document, name: &str) -> Vec<Node<'a, 'a>> {
    picture.descendants().filter(|node| node.has_tag_name(name)).collect()
}

fn attribute(node: &Node, name: &str) -> f64 {
    node.attribute(name).unwrap().parse().unwrap()
}

/// The last text with these words.
#[track_caller]
fn text<'a>(picture: &'a Document, words: &str) -> Node<'a, 'a> {
    let found =
        elements(picture, "text").into_iter().rfind(|node| node.text().is_some_and(|text| text.trim() == words));
    found.unwrap_or_else(|| panic!("no text {words:?}"))
}

/// The point of the last chart at which a circle stands, from where the ticks 1 and 1.5 are.
fn point(picture: &Document, circle: &Node) -> [f64; 2] {
    [("middle", "x", "cx"), ("end", "y", "cy")].map(|(anchor, along, centre)| {
        let tick = |words: &str| {
            let is_it =
                |node: &Node| node.attribute("text-anchor") == Some(anchor) && node.text().unwrap().trim() == words;
            attribute(&elements(picture, "text").into_iter().rfind(is_it).unwrap(), along)
        };
        1.5f64.powf((attribute(circle, centre) - tick("1")) / (tick("1.5") - tick("1")))
    })
}

fn has_circle_at(picture: &Document, [x, y]: [f64; 2]) -> Option<f64> {
    let is_there = |circle: &Node| matches!(point(picture, circle), [a, b] if (a / x).ln().hypot((b / y).ln()) < 0.01);
    elements(picture, "circle").into_iter().find(is_there).map(|circle| attribute(&circle, "r"))
}

#[test]
fn an_upper_bound_shows_f_and_phi_with_its_worst_points() {
    let svg = plotted(&Scratch::new(), "examples/nisan-ronen.json");
    let picture = Document::parse(&svg).unwrap();
    for words in ["Upper bound 1.75 for any number of tasks", "F(x) = P(threshold ≤ x)", "y, for the task (y, 1)"] {
        text(&picture, words);
    }
    // From (4/3, 4/3) up, both tasks go to machine 2, for a makespan of 1 + 3/4.
    assert!(has_circle_at(&picture, [4.0 / 3.0, 4.0 / 3.0]).is_some());
    // At (4/3, 3/4) each task has its better machine for certain.
    assert!(has_circle_at(&picture, [4.0 / 3.0, 0.75]).is_none());
    let colours: std::collections::BTreeSet<_> =
        elements(&picture, "rect").iter().map(|r| r.attribute("fill")).collect();
    assert!(colours.len() >= 9);
}

#[test]
fn a_lower_bound_shows_each_instance_with_its_weight_as_area() {
    let scratch = Scratch::new();
    let weights = r#"{"x": 0, "y": 1, "weight": "0.8"}, {"x": 1, "y": 1, "weight": "0.2"}"#;
    let two =
        LOWER_BOUND.replace(r#"["1"]"#, r#"["0.8", "1.6"]"#).replace(r#"{"x": 0, "y": 0, "weight": "1"}"#, weights);
    let svg = plotted(scratch.write("lower.json", two), "lower.json");
    let picture = Document::parse(&svg).unwrap();
    text(&picture, "for monotone, task-independent, scale-free mechanisms");
    let [heavy, light] = [[0.8, 1.6], [1.6, 1.6]].map(|at| has_circle_at(&picture, at).unwrap());
    assert_eq!(heavy, 2.0 * light);
    assert!(has_circle_at(&picture, [1.6, 0.8]).is_none());
}

#[test]
fn a_folder_shows_its_best_bounds_beside_the_published_ones() {
    let scratch = Scratch::new();
    let svg = plotted(scratch.write("examples/<b>&.json", LOWER_BOUND), "examples");
    let picture = Document::parse(&svg).unwrap();
    for words in ["number of tasks", "ratio", "any", "published range", "checked lower bound"] {
        text(&picture, words);
    }
    assert!(svg.contains("scale-free mechanisms; U_n among all universally truthful ones"));
    // Lower for R_2, R_any, U_2, U_any, E_any and I_any, then upper. The weaker examples are left out.
    shows_bounds(&picture, &[[1.0; 6], [1.50677, 1.58606, 1.50677, 1.58606, 1.50677, 1.58606]].concat());
}

/// Reads the marks, after the two in the key, against the ticks 1.0 and 1.5. Each must be thin, and centred.
#[track_caller]
fn shows_bounds(picture: &Document, bounds: &[f64]) {
    let height = |words: &str| attribute(&text(picture, words), "y");
    let value = |y: f64| 1.0 + 0.5 * (y - height("1.0")) / (height("1.5") - height("1.0"));
    let middle = |mark: &Node| {
        let [_, top, _, _, _, bottom, _, _] = points(mark)[..] else { panic!("{mark:?}") };
        assert!(bottom - top <= 6.0);
        value((top + bottom) / 2.0)
    };
    let shown: Vec<_> = elements(picture, "polygon")[2..].iter().map(middle).collect();
    assert_eq!(shown.len(), bounds.len());
    assert!(shown.iter().zip(bounds).all(|(a, b)| (a - b).abs() < 0.003), "{shown:?}");
}

fn points(shape: &Node) -> Vec<f64> {
    shape.attribute("points").unwrap().trim().split([',', ' ']).map(|number| number.parse().unwrap()).collect()
}

fn fixture(name: &str) -> String {
    std::fs::read_to_string(repository(&format!("tests/fixtures/accept/{name}.json"))).unwrap()
}

#[test]
fn u_stands_apart_and_takes_a_lower_bound_from_r_only_where_that_carries() {
    let scratch = Scratch::new();
    scratch.write("examples/r2.json", LOWER_BOUND).write("examples/r.json", fixture("sum-of-squares-any"));
    let weakened = fixture("lattice-30").replace(r#""1.5265""#, r#""1.3""#);
    let svg = plotted(scratch.write("examples/u.json", weakened), "examples");
    let picture = Document::parse(&svg).unwrap();
    text(&picture, "U_n");
    // R and then U for 2, 30 and any number of tasks, then E_any and I_any. First from below, then from above.
    let [lower, upper] = [[1.0, 1.3, 1.5513], [1.50677, 1.58606, 1.58606]];
    shows_bounds(&picture, &[&lower[..], &lower, &[1.0, 1.5513], &upper, &upper, &[1.50677, 1.58606]].concat());
}

#[test]
fn a_lattice_proof_shows_each_instance_with_its_weight_as_width() {
    let scratch = Scratch::new();
    let svg = plotted(scratch.write("u.json", fixture("lattice-any")), "u.json");
    let picture = Document::parse(&svg).unwrap();
    text(&picture, "for all universally truthful mechanisms");
    text(&picture, "ρ = 1.5");
    let exponent = |pixel: f64, axis: usize| {
        let (anchor, along) = [("middle", "x"), ("end", "y")][axis];
        let is_on_axis = |node: &Node| node.attribute("text-anchor") == Some(anchor);
        let ticks = elements(&picture, "text").into_iter().filter(is_on_axis);
        let mut near = ticks.filter(|tick| (attribute(tick, along) - pixel).abs() < 2.0);
        near.find_map(|tick| tick.text()?.trim().parse::<i32>().ok())
    };
    let instance = |line: &Node| {
        let ends = points(line).into_iter().enumerate().map(|(k, pixel)| exponent(pixel, k % 2));
        Some((ends.collect::<Option<Vec<_>>>()?, attribute(line, "stroke-width")))
    };
    let lines: Vec<_> = elements(&picture, "polyline").iter().filter_map(instance).collect();
    // The heaviest, 0.276, is the task [0, 0] twice and 30 wide. The others weigh 0.258 and 0.104.
    let expected = [([0, 0, 1, 0], 28.0), ([0, 1, 0, 0], 28.0), ([1, 0, 2, 1], 11.0), ([0, 1, 1, 2], 11.0)];
    assert_eq!(lines, expected.map(|(ends, width)| (ends.to_vec(), width)));
    let ring = elements(&picture, "circle")[0];
    assert_eq!([exponent(attribute(&ring, "cx"), 0), exponent(attribute(&ring, "cy"), 1)], [Some(0); 2]);
    assert_eq!(attribute(&ring, "stroke-width"), 30.0);

    let narrower = fixture("lattice-any").replace(r#", "class": "task-independent""#, "");
    assert!(plotted(scratch.write("r.json", narrower), "r.json").contains("task-independent, scale-free mechanisms"));
}

#[test]
fn three_tasks_are_a_triangle() {
    let scratch = Scratch::new();
    let svg = plotted(scratch.write("u.json", fixture("../format-2/lattice-three-tasks")), "u.json");
    let picture = Document::parse(&svg).unwrap();
    text(&picture, "three tasks");
    let is_triangle = |line: &&Node| matches!(points(line)[..], [x, y, _, _, _, _, u, v] if (x, y) == (u, v));
    // One is in the key.
    assert!(elements(&picture, "polyline").iter().filter(is_triangle).count() > 1);
}

#[test]
fn a_dash_is_standard_output() {
    let scratch = Scratch::new();
    let run = scratch.run("plot examples/lu-yu.json --out -").succeeds();
    assert_eq!(scratch.list("."), ["examples"]);
    assert_eq!(run.stdout, plotted(&scratch, "examples/lu-yu.json"));
}

#[test]
fn draws_nothing_that_is_not_proved() {
    let scratch = Scratch::new();
    scratch.write("examples/false.json", LOWER_BOUND.replace(r#""bound": "1""#, r#""bound": "1.6""#));
    scratch.run("plot examples/false.json --out picture.svg").fails(1, "BoxCost");
    scratch.run("plot examples --out picture.svg").fails(1, "1 of 5 paths");
    scratch.run("plot examples/lu-yu.json --out picture.png").fails(2, "must end in .svg");
    assert_eq!(std::fs::read_dir(scratch.path()).unwrap().count(), 1);
}
