//! A certificate keeps only the points that it needs, so the points themselves are tested here.

use std::collections::BTreeSet;

use super::*;

const POINTS: &str = "0.25 0.5 1 3";

#[track_caller]
fn assert_reads(expected: &str, texts: &[&str]) {
    let expected = BTreeSet::from_iter(expected.split(' ').map(|point| point.parse().unwrap()));
    for text in texts {
        assert_eq!(points(text).map(BTreeSet::from_iter), Ok(expected.clone()), "{text:?}");
    }
}

#[test]
fn reads_what_python_writes() {
    assert_reads(
        POINTS,
        &[
            "[0.25 0.5\n 1.   3.  ]",
            "array([0.25, 0.5 , 1.  , 3.  ], dtype=float32)",
            "grid = np.array([\n  .25, .5,  # below 1\n  1, 3,\n])",
            "[np.float64(0.25), np.float64(0.5), np.int64(1), Decimal('3')]",
            "(Fraction(1, 4), Fraction('1/2'), Fraction(1), Fraction(3, 1))",
            "# x\n2.500000000000000000e-01\n5.0e-01\n1.0e+00\n3.0e+00\n",
            ",0\n0,0.25\n1,0.5\n2,1.0\n3,3.0\n",
            ",z\n7,0.25\n9,0.5\n12,1\n20,3\n",
            "Index([0.25, 0.5, 1.0, 3.0], dtype='float64', name='z')",
            "0\n0.25\n0.5\n1.0\n3.0\n",
            "0,0.25\n1,0.5\n2,1.0\n3,3.0\n",
            "0,1,2,3\n0.25,0.5,1.0,3.0\n",
            "      z\n5  0.25\n7  0.50\n8  1.00\n9  3.00",
            "      0\n0  0.25\n1  0.50\n2  1.00\n3  3.00",
            "5    0.25\n7    0.50\n8    1.00\n9    3.00\nName: z, dtype: float64",
        ],
    );
    assert_reads("1 2 4", &["[1,2,4]", "c(1L,2L,4L)"]);
}

#[test]
fn reads_what_r_julia_matlab_and_mathematica_write() {
    assert_reads(
        POINTS,
        &[
            "[1] 0.25 0.50 1.00 3.00\n",
            " [1] 0.25\n [2] 0.50 1.00\n [4] 3.00\n",
            "     [,1] [,2]\n[1,] 0.25    1\n[2,] 0.50    3\n",
            "[[1]]\n[1] 0.25 0.50\n\n[[2]]\n[1] 1 3\n",
            "z <- c(0.25, 0.5, 1, 3)",
            "\"\",\"x\"\n\"1\",0.25\n\"2\",0.5\n\"3\",1\n\"4\",3\n",
            "\"x\"\n\"1\" 0.25\n\"2\" 0.5\n\"3\" 1\n\"4\" 3\n",
            "4-element Vector{Float64}:\n 0.25\n 0.5\n 1.0\n 3.0\n",
            "1×4 Matrix{Float32}:\n 0.25  0.5  1.0f0  3.0\n",
            "Rational{Int64}[1//4, 1//2, 1//1, 3//1]",
            "z =\n\n  Columns 1 through 3\n\n    0.2500    0.5000    1.0000\n\n  Column 4\n\n    3.0000\n",
            "% the grid\nz = [0.25; 0.5; 1; 3];",
            "{1/4, 1/2, 1, 3}",
        ],
    );
}

#[test]
fn reads_what_people_type() {
    assert_reads(
        POINTS,
        &[
            "#GRID 2\n0.25 0.5 #two more\n1 3",
            "grid points\n0.25\n0.5\n1\n3\n",
            "Grid points:\n0.25 0.5 1 3\n",
            "no.;z\n1;0.25\n2;0.5\n3;1\n4;3\n",
            "sep=;\nMy grid;\n;\nz;remark\n0.25;low\n0.5;low\n1;middle\n3;high\n",
            "z1,z2,z3,z4\n0.25,0.5,1,3\n",
            "{\"grid\": [\"1/4\", \"1/2\", \"1\", \"3\"]}",
            "[1] [3]\n[0.25]\n[0.5]",
        ],
    );
    assert_reads("1/3 1/2 1 2 3", &["1 1\n2 1/2\n3 1/3\n"]);
    assert_reads("1 1.5 2 2.5", &["1 1.5\n2 2.5\n"]);
    assert_reads("0.25 0.5 1 2 4", &["4\n2\n1\n0.5\n0.25\n"]);
}
