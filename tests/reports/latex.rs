//! LaTeX, as pdflatex sets it and pdftotext reads the page.

use std::process::Command;

use crate::support::scratch::{LOWER_BOUND, Scratch};
use crate::support::{Run, repository};
use crate::{HOSTILE, with_claims};

const AUDIT: &str = "audit c.toml --certificates examples";

/// The run, and the text on its pages without any space. No box may stick out below a page.
fn typeset(scratch: &Scratch, arguments: &str) -> (Run, String) {
    let run = scratch.run(&format!("{arguments} --format latex"));
    assert!(run.stdout.is_ascii() && !run.stdout.is_empty(), "{run:#?}");
    scratch.write("part.tex", &run.stdout);
    scratch.write(
        "all.tex",
        r"\documentclass{article}\tracinglostchars=2 \pagestyle{empty}\begin{document}\input{part}\end{document}",
    );
    let tool =
        |name: &str, flags: &[&str]| Run::of(Command::new(name).args(flags).current_dir(scratch.path())).succeeds();
    let log = tool("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "all.tex"]).stdout;
    assert!(!log.contains(r"Overfull \vbox") && !log.contains("Missing character"), "{log}");
    // pdftotext leaves out what lies beyond the paper.
    (run, tool("pdftotext", &["-raw", "all.pdf", "-"]).stdout.split_whitespace().collect())
}

fn sourced(sources: &[&str]) -> Scratch {
    with_claims("Paper", sources.iter().map(|source| (source.to_string(), "R_2 < 2".into())))
}

#[test]
#[ignore = "needs pdflatex"]
fn every_row_of_a_long_report_is_on_a_page() {
    let claims =
        (1..=120).map(|k| (format!("Claim {k}."), format!("0 <= R_{} <= {}", k + 1, if k == 119 { 0.1 } else { 2.0 })));
    let (_, text) = typeset(&with_claims("Paper", claims), AUDIT);
    (1..=120).for_each(|k| assert!(text.contains(&format!("Claim{k}.")), "{k} is not in {text}"));
    assert_eq!([text.matches("holds").count(), text.matches("refuted").count()], [119, 2], "{text}");
}

#[test]
#[ignore = "needs pdflatex"]
fn every_row_of_a_long_table_is_on_a_page() {
    let scratch = Scratch::new();
    for tasks in 101..=220 {
        scratch.write(&format!("examples/{tasks}.json"), LOWER_BOUND.replace(": 2,", &format!(": {tasks},")));
    }
    let (_, text) = typeset(&scratch, "table examples");
    (101..=220).for_each(|tasks| assert!(text.contains(&format!("{tasks}1.000000")), "{tasks} is not in {text}"));
}

#[test]
#[ignore = "needs pdflatex"]
fn the_table_of_the_closest_bounds_fits_across_the_page() {
    let scratch = Scratch::new();
    for file in ["n2-lower.json", "n2-upper.json"] {
        scratch.write(file, std::fs::read(repository(&format!("certificates/best/{file}"))).unwrap());
    }
    let (_, text) = typeset(&scratch, "table n2-lower.json n2-upper.json examples");
    assert!(text.contains("1.505995705434261.50599570543436"), "{text}");
    assert!(!scratch.read("all.log").contains(r"Overfull \hbox"), "{}", scratch.read("all.log"));
}

#[test]
#[ignore = "needs pdflatex"]
fn nothing_long_runs_off_the_page() {
    let (word, essay) = ("x".repeat(150) + "END", "many words ".repeat(900) + "LAST");
    let (digits, file) = (format!("1.7{}", "3".repeat(97)), format!("{}.toml", "q".repeat(120)));
    let claims = [(word.clone(), format!("R_2 < {digits}")), (essay, format!("ratio({file}) < 2"))];
    let scratch = with_claims(&word, claims);
    let (_, text) = typeset(scratch.write(&file, scratch.read("examples/lu-yu.toml")), AUDIT);
    assert_eq!([text.matches(&word).count(), text.matches("many").count(), text.matches(&file).count()], [2, 900, 2]);
    assert!(text.contains(&digits) && text.contains("LAST"), "{text}");
}

#[test]
#[ignore = "needs pdflatex"]
fn markup_in_a_source_is_printed() {
    let (run, text) = typeset(&sourced(&HOSTILE), AUDIT);
    assert_eq!(run.stderr, "");
    for printed in [r"\input{secret}\end{itemize}%", "[optional]", "<b>bold</b>", "a--b---c", "\"e\"", "@SUM(A1)"] {
        assert!(text.contains(printed), "{printed} is not in {text}");
    }
    assert_eq!(text.matches("holds").count(), HOSTILE.len());
}

#[test]
#[ignore = "needs pdflatex"]
fn what_latex_can_set_is_set_and_the_rest_is_named() {
    let settable = ["Lemma α, R₂ − 1′ ΑΒΓ", "Mu\u{308}ller Müller", "Mądry Łoś Erdős Šíp", "x² ≤ ∞ ≠ ½ … ﬁn § « Þ »"];
    let (run, text) = typeset(&sourced(&settable), AUDIT);
    assert!(run.stderr.is_empty() && !text.contains("U+"), "{run:#?}");
    assert!(text.contains("Lemmaα,R2−1") && text.contains("x2≤∞"), "{text}");
    assert_eq!(run.stdout.matches(r#"M\"{u}ller"#).count(), 2);

    // Each sign of these blocks is either set or named.
    let blocks = [0xA1..0x250, 0x370..0x400, 0x1E00..0x1F00, 0x2010..0x2300].into_iter().flatten();
    let all = Vec::from_iter(blocks.filter_map(char::from_u32).map(|c| format!("a{c} ")));
    let sources = Vec::from_iter(all.chunks(40).map(|chunk| chunk.concat()));
    typeset(&sourced(&Vec::from_iter(sources.iter().map(String::as_str))), AUDIT);

    let scratch = with_claims("定理", [("a".into(), "R_2 < 2".into())]);
    for arguments in [AUDIT, "table examples --published c.toml"] {
        let (run, text) = typeset(&scratch, arguments);
        assert!(run.stderr.contains("'定' as [U+5B9A]") && text.contains("[U+5B9A][U+7406]"), "{run:#?}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn a_path_with_accents_is_printed_as_it_is() {
    let (run, text) = typeset(&Scratch::new(), "audit --claim 'R_2 <= 1.6' --out 'Erdős–Żak “v2” Łódź' --quiet");
    // pdftotext gives each accent as a sign of its own, and no stroke.
    let letters = String::from_iter(text.chars().filter(|c| c.is_ascii_alphanumeric() || "–“”".contains(*c)));
    assert!(run.stderr.is_empty() && letters.contains("Erdos–Zak“v2”"), "{text}");
}
