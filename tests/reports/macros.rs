//! `table --format latex-macros`, as pdflatex reads it.

use std::process::Command;

use num_rational::BigRational;

use crate::support::scratch::{Scratch, exact};
use crate::support::{Run, repository, truthbound};

fn typeset(scratch: &Scratch, body: &str) -> Run {
    let document = format!(
        "\\documentclass{{article}}\\input{{digits}}\\pagestyle{{empty}}\\begin{{document}}{body}\\end{{document}}"
    );
    let mut pdflatex = Command::new("pdflatex");
    pdflatex.args(["-interaction=nonstopmode", "-halt-on-error", "all.tex"]);
    Run::of(pdflatex.current_dir(scratch.write("all.tex", document).path()))
}

fn printed(scratch: &Scratch, body: &str) -> Vec<String> {
    typeset(scratch, body).succeeds();
    let text = Run::of(Command::new("pdftotext").args(["-raw", "all.pdf", "-"]).current_dir(scratch.path())).stdout;
    text.split_whitespace().map(String::from).collect()
}

fn with_digits(folder: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write(
        "digits.tex",
        truthbound(&repository("."), &format!("table {folder} --format latex-macros")).succeeds().stdout,
    );
    scratch
}

#[test]
#[ignore = "needs pdflatex"]
fn the_digits_are_rounded_outward_and_stand_anywhere() {
    let body = r"\tbLower[4]{R}{3} \tbUpper[3]{U}{any} (\tbLower{I}{any}) $\tbUpper[0]{E}{9}$ \tbLower[15]{E}{any}
                 \edef\kept{\tbUpper[2]{R}{15}}\kept{} \input{digits} \textbf{\tbUpper[1]{I}{2}}";
    let expected = ["1.5077", "1.578", "(1.5856)", "2", "1.505995705434260", "1.57", "1.6"];
    assert_eq!(printed(&with_digits("certificates/best"), body), expected);
}

/// The audit's enclosure is the best that the certificates give, by the rules that carry.
#[test]
#[ignore = "needs pdflatex"]
fn every_class_and_number_of_tasks_has_the_bound_that_an_audit_finds() {
    let tasks = ["2", "3", "4", "5", "6", "19", "20", "21", "29", "30", "31", "5000000", "any"];
    let ratios = Vec::from_iter(["R", "U", "E", "I"].into_iter().flat_map(|class| tasks.map(|tasks| (class, tasks))));
    let claims = String::from_iter(ratios.iter().map(|(class, tasks)| format!(" --claim '{class}_{tasks} < 2'")));
    let report =
        truthbound(&repository("."), &format!("audit --certificates tests/fixtures/accept --json{claims}")).json();
    let (mut body, mut expected) = (String::new(), Vec::new());
    for (index, (class, tasks)) in ratios.into_iter().enumerate() {
        for (side, command) in [("lower", "tbLower"), ("upper", "tbUpper")] {
            let end = &report["claims"][index]["enclosure"][side];
            if !end.is_null() {
                let scaled = exact(&end["bound"]) * BigRational::from_integer(1_000_000.into());
                expected.push(if side == "lower" { scaled.floor() } else { scaled.ceil() }.to_string());
                body += &format!("\\{command}[6]{{{class}}}{{{tasks}}}\\par ");
            }
        }
    }
    let digits =
        printed(&with_digits("tests/fixtures/accept"), &body).into_iter().map(|figure| figure.replace('.', ""));
    assert!(expected.len() > 90);
    assert_eq!(Vec::from_iter(digits), expected);
}

#[test]
#[ignore = "needs pdflatex"]
fn a_bound_that_no_certificate_gives_is_an_error() {
    let scratch = with_digits("certificates/best/n3-lower.json certificates/best/n3-upper.json");
    for body in [
        r"\tbLower{R}{2}",
        r"\tbUpper{R}{4}",
        r"\tbLower{U}{3}",
        r"\tbUpper{I}{any}",
        r"\tbLower{E}{3}",
        r"\tbUpper{R}{1}",
        r"\tbLower{X}{3}",
    ] {
        typeset(&scratch, body).fails(1, "No certificate bounds");
    }
    for body in [r"\tbLower[16]{R}{3}", r"\tbLower[-1]{R}{3}"] {
        typeset(&scratch, body).fails(1, "from 0 to 15 places");
    }
    typeset(&scratch, r"\tbLower{R}{n}").fails(1, "Missing number");
}
