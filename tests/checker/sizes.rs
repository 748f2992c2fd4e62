//! Large and hostile certificates. The ignored test measures them for docs/performance.md.

use std::collections::BTreeSet;
use std::process::Command;

use num_bigint::BigInt;
use serde_json::{Value, json};
use truthbound_check::{Limits, Node, PiecewiseRational};

use crate::definition::sorted_tuples;
use crate::random::Random;
use crate::support::*;

fn file(tasks: impl Into<Value>, side: &str, bound: &str, proof: Value) -> String {
    let claim = json!({"tasks": tasks.into(), "side": side, "bound": bound});
    json!({"format": "truthbound/1", "claim": claim, "proof": proof}).to_string()
}

/// Random digits, the last of which is not 0.
fn digits(random: &mut Random, count: usize) -> String {
    (1..=count)
        .map(|place| ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9'][random.between((place == count).into(), 9)])
        .collect()
}

/// Decimals that rise evenly between two numbers of millionths, with random further places.
fn rising(count: usize, from: usize, to: usize, places: usize) -> Vec<String> {
    let random = &mut Random::new(0);
    let millionths = (0..count).map(|i| from + (to - from) * i / count);
    millionths.map(|m| format!("{}.{:06}{}", m / 1_000_000, m % 1_000_000, digits(random, places - 6))).collect()
}

/// From 0.4 to 2.5, with 1 in the middle.
fn knots(count: usize, places: usize) -> Vec<String> {
    let below = rising(count / 2, 400_000, 1_000_000, places);
    [below, vec!["1".into()], rising((count - 1) / 2, 1_000_100, 2_500_000, places)].concat()
}

fn distribution(random: &mut Random, count: usize, places: usize) -> Vec<String> {
    let unit = BigInt::from(10).pow(places.try_into().unwrap());
    let mut cuts: Vec<BigInt> = (1..count).map(|_| digits(random, places).parse().unwrap()).collect();
    cuts.extend([0.into(), unit.clone()]);
    cuts.sort();
    cuts.windows(2).map(|ends| format!("{}/{unit}", &ends[1] - &ends[0])).collect()
}

/// Every grid point carries weight.
fn instances(points: usize, count: usize, places: usize) -> Value {
    let weight =
        |(i, weight)| json!({"x": i % points, "y": (points - 1 - i % points + i / points) % points, "weight": weight});
    distribution(&mut Random::new(0), count, places).into_iter().enumerate().map::<Value, _>(weight).collect()
}

pub fn dual_multipliers(tasks: usize, points: usize, count: usize, places: usize, bound: &str) -> String {
    let (grid, weights) = (knots(points, places), instances(points, count, places));
    file(tasks, "lower", bound, json!({"kind": "dual-multipliers", "grid": grid, "weights": weights}))
}

/// Grid points this close make many boxes cost nearly the same, which hinders pruning.
fn nearly_flat(tasks: usize, points: usize) -> String {
    let grid = json!(rising(points, 1_000_000, 1_000_000 + points, 12)).to_string();
    edit(&dual_multipliers(tasks, points, points * points, 12, "3"), &[("/proof/grid", &grid)])
}

/// Each cell is far cheaper than the one before, so that a search in order keeps improving.
fn falling(tasks: usize, points: u32, base: u64) -> String {
    let total: u64 = (0..points).map(|power| base.pow(power)).sum();
    let weight = |i| json!({"x": i, "y": i, "weight": format!("{}/{total}", base.pow(points - 1 - i))});
    let (grid, weights) =
        (Vec::from_iter((1..=points).map(|i| format!("{i}/100"))), Vec::from_iter((0..points).map(weight)));
    file(tasks, "lower", "1000", json!({"kind": "dual-multipliers", "grid": grid, "weights": weights}))
}

/// A box costs the square of a sum over its cells, less a target, so the search solves a subset sum.
/// The weights w_x w_y give the products in that square, and those with the last point its squares.
pub fn subset_sum(tasks: usize, points: usize) -> String {
    let random = &mut Random::new(0);
    let steps = Vec::from_iter((1..points).map(|_| random.between(9_000, 11_000)));
    let part = |x: usize, y: usize| match steps.get(y) {
        Some(step) => steps[x] * step * (tasks - 1),
        None => steps[x] * (2 * steps[x..].iter().sum::<usize>() - steps[x]) * 2,
    };
    let pairs = (0..points - 1).flat_map(|x| (0..points).map(move |y| (x, y)));
    let total: usize = pairs.clone().map(|(x, y)| part(x, y)).sum();
    let weights = pairs.map(|(x, y)| json!({"x": x, "y": y, "weight": format!("{}/{total}", part(x, y))}));
    let grid = (1..points).map(|i| format!("1.{i:015}")).chain(["100".into()]);
    let proof = json!({"kind": "dual-multipliers", "grid": Vec::from_iter(grid), "weights": Vec::from_iter(weights)});
    file(tasks, "lower", "3", proof)
}

/// Types scattered over the whole lattice, so that few pairs of them are shifts of each other.
fn lattice(rho: &str, types: usize, count: usize, length: usize, entry: impl Fn(&mut Random) -> String) -> String {
    let (random, mut listed) = (&mut Random::new(0), BTreeSet::new());
    while listed.len() < types {
        listed.insert([0; 2].map(|_| i32::try_from(random.between(0, 200)).unwrap() - 100));
    }
    let vectors: Vec<Vec<_>> = (0..=types).map(|_| (0..length).map(|_| entry(random)).collect()).collect();
    let product = |k: usize| json!({"facets": [[k % types, null], [null, k / types]], "multiplier": format!("0.{}", digits(random, 99))});
    let (products, weights) = (Vec::from_iter((0..30 * types).map(product)), instances(types, count, 12));
    let proof = json!({"kind": "lattice", "rho": rho, "types": listed, "weights": weights, "products": products, "vectors": vectors});
    file(1000, "lower", "2", proof).replace("truthbound/1", "truthbound/2")
}

/// As many products as the limit on brackets allows, each with eight monomials of three types.
fn lattice_of_triples() -> String {
    let long = |random: &mut Random| format!("{}.{}", digits(random, 99), digits(random, 99));
    let (random, mut file) =
        (&mut Random::new(1), serde_json::from_str::<Value>(&lattice("2", 1000, 10, 1, long)).unwrap());
    let types: Vec<[i32; 2]> = serde_json::from_value(file["proof"]["types"].take()).unwrap();
    let facet = |random: &mut Random| loop {
        let [s, t] = [0; 2].map(|_| random.between(0, 999));
        if types[s][0] < types[t][0] && types[s][1] > types[t][1] {
            break [s, t];
        }
    };
    let product = |_| json!({"facets": [facet(random), facet(random), facet(random)], "multiplier": format!("0.{}", digits(random, 99))});
    file["proof"]["products"] = (0..59_500).map(product).collect();
    file["proof"]["types"] = json!(types);
    file.to_string()
}

pub fn sum_of_squares(points: usize, length: usize, entry: impl Fn(&mut Random) -> String) -> String {
    let random = &mut Random::new(0);
    let vectors: Vec<Vec<_>> = (0..=points).map(|_| (0..length).map(|_| entry(random)).collect()).collect();
    let (grid, weights) = (knots(points, 9), instances(points, points, 12));
    file("any", "lower", "0", json!({"kind": "sum-of-squares", "grid": grid, "weights": weights, "vectors": vectors}))
}

fn small_entry(random: &mut Random) -> String {
    format!("0.00{}", digits(random, 8))
}

/// Independent thresholds, each uniform on the knots.
pub fn step_cdf(tasks: usize, count: usize, bound: &str) -> String {
    let all = count.pow(tasks.try_into().unwrap());
    let row = |rest: &Vec<usize>| -> Vec<String> {
        (1..=rest[0] + 1).map(|i| format!("{}/{all}", rest.iter().fold(i, |product, j| product * (j + 1)))).collect()
    };
    let table: Vec<_> = sorted_tuples(count, tasks - 1).iter().map(row).collect();
    file(tasks, "upper", bound, json!({"kind": "step-cdf", "knots": knots(count, 9), "table": table}))
}

pub fn mixture(count: usize, components: usize, shares: usize, places: usize, bound: &str) -> String {
    let random = &mut Random::new(0);
    let weights = distribution(random, components, places);
    let component = |weight: String| {
        let mut cells = BTreeSet::new();
        while cells.len() < shares {
            cells.insert(random.between(0, count - 2));
        }
        json!({"weight": weight, "shares": Vec::from_iter(cells.into_iter().zip(distribution(random, shares, places.min(50))))})
    };
    let components: Vec<_> = weights.into_iter().map(component).collect();
    file("any", "upper", bound, json!({"kind": "mixture", "knots": knots(count, places), "components": components}))
}

/// Without `winners` the proof is rejected, but only after its work has been allowed.
pub fn piecewise_rational(count: usize, places: usize, winners: bool) -> String {
    let node = |(knot, cdf): (String, String)| Node { knot: knot.parse().unwrap(), cdf: cdf.parse().unwrap() };
    let inner =
        rising(count - 2, 1_000_100, 2_200_000, places).into_iter().zip(rising(count - 2, 500_000, 999_999, places));
    let nodes =
        [("1".into(), "0.5".into())].into_iter().chain(inner).chain([("2.25".into(), "1".into())]).map(node).collect();
    let mut proof = json!(match winners {
        true => PiecewiseRational::from_nodes(nodes, Limits::default()).unwrap().0,
        false => PiecewiseRational { nodes, winners: Vec::new() },
    });
    proof["kind"] = "piecewise-rational".into();
    file(2, "upper", "2", proof)
}

/// With one threshold in each cell, x = 9/5 and y >= 1 give phi = y + (14/9 - y) (5y - 1) / 8.
/// That peaks at the bound, 61/72 of the way along the cell, where no halving ever lands.
pub fn endless_subdivision() -> String {
    let components = json!([{"weight": "1", "shares": [[0, "1"], [1, "1"]]}]);
    file(2, "upper", "20281/12960", json!({"kind": "mixture", "knots": ["5/9", "1", "9/5"], "components": components}))
}

#[test]
fn the_default_limits_admit_the_largest_proofs_of_the_prover() {
    assert_eq!(checked(dual_multipliers(10, 45, 200, 15, "0")).err(), None);
    assert_refused(&lattice("1.12", 300, 3000, 10, small_entry), 1, "LeastRest");
    assert_refused(&piecewise_rational(1000, 18, false), 1, "Length fails at winners");
    assert_refused(&mixture(600, 5000, 10, 18, "1"), 1, "PhiAtMostBound");
    for (tasks, knots) in [(2, 499), (3, 99), (4, 39)] {
        assert_refused(&step_cdf(tasks, knots, "1"), 1, "PhiAtMostBound");
    }
}

/// The limit on tasks is met only once the whole table has been read.
fn with_table(rows: impl Iterator<Item = String>) -> String {
    edit(
        &fixture_text("step-cdf-2"),
        &[("/claim/tasks", "1001"), ("/proof/table", &format!("[{}]", Vec::from_iter(rows).join(",")))],
    )
}

fn wide_step_cdf() -> String {
    let mut table: Vec<_> = (1..=1990).map(|length| vec!["1".to_string(); length]).collect();
    table[0][0] = format!("1/{}", "7".repeat(100));
    file(2, "upper", "2", json!({"kind": "step-cdf", "knots": knots(1990, 9), "table": table}))
}

/// One row of random numbers.
fn row(count: usize, entry: impl Fn(&mut Random) -> String) -> String {
    let random = &mut Random::new(0);
    json!(Vec::from_iter((0..count).map(|_| entry(random)))).to_string()
}

#[test]
#[ignore = "a measurement, which takes minutes and needs GNU time"]
fn measure() {
    let one_row = |count, entry: fn(&mut Random) -> String| with_table([row(count, entry)].into_iter());
    let cases: &[(&str, i32, &dyn Fn() -> String)] = &[
        ("past: 64 MB of spaces", 3, &|| " ".repeat(64 << 20)),
        ("past: 30 million brackets", 3, &|| "[".repeat(30_000_000)),
        ("past: one number of 7 million digits", 3, &|| one_row(1, |_| "7".repeat(7_000_000))),
        ("past: 2 million short numbers", 3, &|| one_row(1_990_000, |r| format!("0.{}", digits(r, 11)))),
        ("past: 32 MB of 19-digit fractions", 3, &|| {
            one_row(780_000, |r| format!("-{}/{}", digits(r, 19), digits(r, 19)))
        }),
        ("past: 100-digit fractions", 3, &|| one_row(39_000, |r| format!("{}/{}", digits(r, 100), digits(r, 100)))),
        ("past: 300,000 rows", 3, &|| with_table((0..299_000).map(|_| r#"["1","1","1","1","1"]"#.into()))),
        ("past: unrelated denominators", 3, &|| sum_of_squares(250, 250, |r| format!("1/{}", digits(r, 100)))),
        ("past: 2 million vector entries", 3, &|| sum_of_squares(1999, 990, small_entry)),
        ("past: 1,000 tasks on 2,000 points", 3, &|| dual_multipliers(1000, 2000, 2000, 9, "1")),
        ("past: 2 million entries over a long denominator", 3, &wide_step_cdf),
        ("past: step CDF for 40 tasks", 3, &|| step_cdf(40, 2, "4")),
        ("past: mixture on 2,000 long knots", 3, &|| mixture(2000, 100, 10, 99, "2")),
        ("past: 2,000 long nodes", 3, &|| piecewise_rational(2000, 99, false)),
        ("past: a bound that equals an inner maximum", 3, &endless_subdivision),
        ("malformed: a 32 MB string", 2, &|| {
            with_table([format!("\"{}{}\"", "\\b".repeat(1_999_000), "a".repeat(29_000_000))].into_iter())
        }),
        ("usual: dual multipliers, 10 tasks on 36 points", 1, &|| nearly_flat(10, 36)),
        ("tenfold: dual multipliers, 10 tasks on 46 points", 1, &|| nearly_flat(10, 46)),
        ("usual: sum of squares, 100 points", 0, &|| sum_of_squares(100, 100, small_entry)),
        ("tenfold: sum of squares, 316 points", 0, &|| sum_of_squares(316, 316, small_entry)),
        ("usual: step CDF, 3 tasks on 99 knots", 0, &|| step_cdf(3, 99, "4")),
        ("tenfold: step CDF, 3 tasks on 214 knots", 0, &|| step_cdf(3, 214, "4")),
        ("usual: mixture, 300 knots", 0, &|| mixture(300, 1000, 10, 12, "2")),
        ("tenfold: mixture, 950 knots", 0, &|| mixture(950, 10_000, 10, 12, "2")),
        ("usual: piecewise rational, 300 nodes", 0, &|| piecewise_rational(300, 12, true)),
        ("tenfold: piecewise rational, 950 nodes", 0, &|| piecewise_rational(950, 12, true)),
        ("usual: lattice, 250 types", 1, &|| lattice("1.12", 250, 250, 60, small_entry)),
        ("tenfold: lattice, 790 types", 1, &|| lattice("1.12", 790, 2500, 60, small_entry)),
        ("worst: 2 tasks on 2,000 points, 99 digits", 1, &|| dual_multipliers(2, 2000, 35_000, 99, "2")),
        ("worst: 4 tasks on 1,200 points", 1, &|| dual_multipliers(4, 1200, 1200, 9, "2")),
        ("worst: 10 tasks on 50 close points", 1, &|| nearly_flat(10, 50)),
        ("worst: 40 tasks on 10 close points", 1, &|| nearly_flat(40, 10)),
        ("worst: 400 tasks on 4 close points", 1, &|| nearly_flat(400, 4)),
        ("worst: 10 tasks on 30 falling points", 1, &|| falling(10, 30, 4)),
        ("worst: subset sum, 5 tasks on 408 points", 1, &|| subset_sum(5, 408)),
        ("worst: subset sum, 7 tasks on 121 points", 1, &|| subset_sum(7, 121)),
        ("worst: subset sum, 10 tasks on 50 points", 1, &|| subset_sum(10, 50)),
        ("worst: subset sum, 18 tasks on 20 points", 1, &|| subset_sum(18, 20)),
        ("worst: subset sum, 14 tasks on 28 points", 1, &|| subset_sum(14, 28)),
        ("worst: subset sum, 37 tasks on 11 points", 1, &|| subset_sum(37, 11)),
        ("worst: lattice, 1,000 types with long vectors", 1, &|| lattice("2", 1000, 1000, 580, small_entry)),
        ("worst: lattice, 1,000 types with long numbers", 1, &|| {
            lattice("2", 1000, 1000, 24, |r| format!("{}.{}", digits(r, 99), digits(r, 99)))
        }),
        ("worst: lattice, 59,500 products of three facets", 1, &lattice_of_triples),
        ("worst: lattice, 47,000 instances", 1, &|| lattice("2", 1000, 47_000, 1, small_entry)),
        ("worst: lattice, a rho of 99 digits", 1, &|| {
            lattice(&format!("1.{}", "7".repeat(99)), 100, 22, 1, small_entry)
        }),
        ("worst: step CDF for 20 tasks", 0, &|| step_cdf(20, 2, "4")),
        ("worst: sum of squares, 2,000 points", 0, &|| sum_of_squares(2000, 140, small_entry)),
        ("worst: mixture, 1,800 knots", 0, &|| mixture(1800, 150, 1500, 7, "2")),
        ("worst: piecewise rational, 590 long nodes", 0, &|| piecewise_rational(590, 99, true)),
    ];
    let (only, file) = (std::env::var("CASES").unwrap_or_default(), tempfile::NamedTempFile::new().unwrap());
    for (name, status, make) in cases.iter().filter(|case| case.0.contains(&only)) {
        let text = make();
        std::fs::write(&file, &text).unwrap();
        let timed = ["--quiet", "--format", "%U s user, %S s system, %M kB", env!("CARGO_BIN_EXE_truthbound-check")];
        let output = Command::new("time").args(timed).arg(file.path()).output().unwrap();
        let shown = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        let (verdict, usage) =
            (shown.split_once(": ").unwrap().1.lines().next().unwrap(), shown.lines().last().unwrap());
        println!("{name}: {} bytes, {usage}: {verdict:.50}", text.len());
        assert_eq!(output.status.code(), Some(*status));
    }
}
