//! `--grid FILE`, as people and programs write it.

use crate::support::scratch::Scratch;

const PROVE: &str = "prove --tasks 2 --side upper --grid grid.txt --out proofs";

#[test]
fn the_labels_beside_points_do_not_reach_the_certificate() {
    let certificate = |text: &str| {
        let scratch = Scratch::new();
        scratch.write("grid.txt", text).run(PROVE).succeeds();
        scratch.read("proofs/n2-upper.json")
    };
    let plain = certificate("1.2 1.5 2.5");
    assert_ne!(certificate("1 1.2 2 1.5 3 2.5"), plain);
    for text in ["[1] 1.2\n[2] 1.5 2.5\n", ",z\n1,1.2\n2,1.5\n3,2.5\n", "[Fraction(6, 5), 3//2, np.float64(2.5)]"] {
        assert_eq!(certificate(text), plain, "{text:?}");
    }
}

#[test]
fn refuses_what_may_be_no_point_and_what_is_not_all_there() {
    let scratch = Scratch::new();
    for (text, reason) in [
        ("1\t0.25\n2\t0.5\n3\t1\n", "line 1: it is ambiguous whether a column holds row numbers"),
        ("11 0.25\n12 0.5\n13 1\n", "line 1: it is ambiguous whether a column holds row numbers"),
        ("1 2 3\n0.25 0.5 1\n", "line 1: it is ambiguous whether these are column numbers"),
        ("3\n0.25 0.5 1\n", "line 1: it is ambiguous whether 3 is a point or their number"),
        ("x,F\n1,0.5\n2.5,1\n", "line 2: it is ambiguous which of 2 columns"),
        ("0,5\n1,25\n", "line 1: \"0,5\" is ambiguous"),
        ("0.5\n1,250.5\n", "line 2: \"1,250.5\" is ambiguous"),
        ("[(1, 2), (3, 4)]", "a list of tuples is ambiguous"),
        ("array([0.1, 0.2, ..., 9.9])", "\"...\" stands for numbers that were left out"),
        ("9-element Vector{Float64}:\n 0.5\n ⋮\n 2.0\n", "line 3: \"⋮\" stands for"),
        ("[1] 0.5 1\n[7] 2\n", "line 2: R's index [7] should be [3]"),
        ("[0.5, 1,\n 2", "never closed"),
        ("np.linspace(1, 2, 5)", "\"np.linspace\" is a call"),
        ("sqrt(2)\n1\n", "\"sqrt\" is a call"),
        ("z = [1, 2]\nw = [0.5, 0.5]\n", "line 2: \"=\" starts a second value"),
        ("z =\n  1.0e+03 *\n  0.0005  2.0000\n", "line 2: \"*\" is not a number"),
        ("NaN\n1\n", "line 1: \"NaN\" is not a number"),
        ("O.5\n1\n", "line 1: \"O.5\" is not a number"),
        ("1\n#DIV/0!\n", "line 2: \"#DIV/0!\" is not a number"),
        ("0\n0.5\n1\n", "the grid point 0 is not positive"),
    ] {
        scratch.write("grid.txt", text).run(PROVE).fails(2, reason);
    }
    scratch.write("grid.txt", "1\n1e999\n").run(PROVE).fails(3, "line 2: \"1e999\" is past the limit");
}

#[test]
fn an_ambiguous_table_is_shown_by_column_and_its_remedy_works() {
    let scratch = Scratch::new();
    let shown = "put them on one line\n  column 1: \"1\", \"2\", \"3\"\n  column 2: \"1.2\", \"1.5\", \"2.5\"\n";
    scratch.write("grid.txt", "1 1.2\n2 1.5\n3 2.5\n").run(PROVE).fails(2, shown);
    for points in ["1.2 1.5 2.5", "1 1.2 2 1.5 3 2.5", "3 0.25 0.5 1"] {
        scratch.write("grid.txt", points).run(PROVE).succeeds();
    }
}
