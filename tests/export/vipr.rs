//! The exported proof, replayed by the rules of VIPR's `lin` steps.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;
use std::str::SplitWhitespace;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use serde_json::{Value, json};

use crate::support::Run;
use crate::{OPTIMAL, bound_of, exported, fixture, on_uniform_grid};

struct Constraint {
    is_equation: bool,
    right: BigRational,
    left: BTreeMap<usize, BigRational>,
}

struct Words<'a>(SplitWhitespace<'a>);

impl Words<'_> {
    fn next(&mut self) -> &str {
        self.0.next().unwrap()
    }

    fn expect(&mut self, words: &str) {
        words.split(' ').for_each(|word| assert_eq!(self.next(), word));
    }

    fn index(&mut self) -> usize {
        self.next().parse().unwrap()
    }

    /// viprchk needs fractions in lowest terms.
    fn value(&mut self) -> BigRational {
        let word = self.next();
        let value: BigRational = word.parse().unwrap();
        assert_eq!(value.to_string(), word);
        value
    }

    fn sparse(&mut self) -> BTreeMap<usize, BigRational> {
        match self.next() {
            "OBJ" => [(0, BigRational::one())].into(),
            count => {
                let count = count.parse().unwrap();
                let entries: BTreeMap<_, _> = (0..count).map(|_| (self.index(), self.value())).collect();
                assert_eq!(entries.len(), count);
                entries
            }
        }
    }

    fn constraint(&mut self) -> Constraint {
        self.next();
        let sense = self.next();
        assert!(["G", "E"].contains(&sense));
        let is_equation = sense == "E";
        Constraint { is_equation, right: self.value(), left: self.sparse() }
    }
}

/// The lower bound on t that the file derives. Panics at a wrong step.
fn replay(text: &str) -> BigRational {
    let mut words = Words(text.split_whitespace());
    words.expect("VER 1.0 VAR");
    (0..words.index()).for_each(|variable| assert_eq!(words.next() == "t", variable == 0));
    words.expect("INT 0 OBJ min 1 0 1 CON");
    let count = words.index();
    words.expect("0");
    let mut constraints: Vec<_> = (0..count).map(|_| words.constraint()).collect();
    words.expect("RTP range");
    let claimed = words.value();
    words.expect("inf SOL 0 DER");
    for _ in 0..words.index() {
        let derived = words.constraint();
        words.expect("{ lin");
        let (mut left, mut right) = (BTreeMap::<usize, BigRational>::new(), BigRational::zero());
        for (row, multiplier) in words.sparse() {
            let row = &constraints[row];
            assert!(row.is_equation || !multiplier.is_negative());
            row.left.iter().for_each(|(variable, value)| *left.entry(*variable).or_default() += value * &multiplier);
            right += &row.right * multiplier;
        }
        words.expect("} -1");
        left.retain(|_, value| !value.is_zero());
        assert!(!derived.is_equation && left == derived.left && right >= derived.right);
        constraints.push(derived);
    }
    let last = constraints.last().unwrap();
    assert!(last.left == [(0, BigRational::one())].into() && last.right >= claimed && words.0.next().is_none());
    claimed
}

/// Optimal proofs, and one with long decimals, a weight of zero, no symmetry and a negative bound.
fn certificates() -> Vec<Value> {
    let mut uneven = on_uniform_grid(4, 2);
    uneven["claim"]["bound"] = "-0.3".into();
    uneven["proof"]["grid"] = json!(["0.6180339887498948", "1.0000000000000007", "1.7320508075688772"]);
    uneven["proof"]["weights"] =
        json!([{"x": 2, "y": 0, "weight": "2/7"}, {"x": 1, "y": 1, "weight": "0"}, {"x": 0, "y": 1, "weight": "5/7"}]);
    OPTIMAL.map(fixture).into_iter().chain([uneven]).collect()
}

#[test]
fn the_steps_derive_the_claimed_bound() {
    for certificate in certificates() {
        assert_eq!(replay(&exported(&certificate, "vipr").1), bound_of(&certificate));
    }
}

#[test]
#[ignore = "needs viprchk"]
fn viprchk_accepts_the_proof_and_no_stronger_bound() {
    for certificate in certificates() {
        let ((folder, text), bound) = (exported(&certificate, "vipr"), bound_of(&certificate));
        let viprchk = || Run::of(Command::new("viprchk").current_dir(&folder).arg("out.vipr"));
        let verdict = viprchk().succeeds().stdout;
        assert!(verdict.contains(&format!("Successfully verified optimal value range [{bound}, inf)")), "{verdict}");

        let stronger = &bound + BigRational::new(1.into(), 1_000_000_000_000u64.into());
        fs::write(folder.path().join("out.vipr"), text.replace(&format!(" {bound} "), &format!(" {stronger} ")))
            .unwrap();
        let refusal = viprchk();
        assert!(refusal.status != 0 && refusal.stdout.contains("Failed to derive constraint bound"), "{refusal:?}");
    }
}
