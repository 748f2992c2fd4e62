//! Reports keep every row, and users' text stays text. The tests that need pdflatex, pdftotext or
//! cmark-gfm are ignored:
//!
//!     scripts/test --test reports -- --ignored

#[path = "../support/mod.rs"]
mod support;

mod latex;
mod macros;
mod markdown;

use serde_json::json;
use support::scratch::{LOWER_BOUND, Scratch};

/// Text that is markup, or a command, in one of the formats.
const HOSTILE: [&str; 23] = [
    "1. Draft",
    "12) Draft",
    "- item",
    "+ item",
    "---",
    "===",
    "# Title",
    "> quote",
    "``` fence",
    "~~~ gone~~",
    "*a* _b_ **c**",
    "[link](x) ![image](y) [z]: w",
    "<b>bold</b> <!-- gone --> &amp;",
    r"a | b \| c \\| d",
    r"\input{secret} \end{itemize} %",
    "$x^2$ & #1 {a_b}",
    "[optional]",
    "https://doi.org/10.1007/9_5 www.example.org/~a",
    "a--b---c ''d'' !` ?` \"e\"",
    "=1+1",
    "@SUM(A1)",
    "-2+3",
    "+1",
];

/// A folder with the examples and R_2 >= 1, and a claims file of these sources and statements.
fn with_claims(paper: &str, claims: impl IntoIterator<Item = (String, String)>) -> Scratch {
    let claim = |(source, statement): (String, String)| {
        format!("{{ source = {}, statement = {} }},\n", json!(source), json!(statement))
    };
    let scratch = Scratch::new();
    let text = format!("paper = {}\nclaim = [\n{}]", json!(paper), String::from_iter(claims.into_iter().map(claim)));
    scratch.write("c.toml", text).write("examples/lower.json", LOWER_BOUND);
    scratch
}

fn with_source(source: &str) -> Scratch {
    with_claims(source, [(source.into(), "R_2 < 2".into())])
}

#[test]
fn a_source_in_csv_is_no_formula_and_has_no_control_character() {
    let formulas = ["=1+1", "@SUM(A1)", "-2+3", "+1", "- item", "+ item", "---", "==="];
    let cases =
        HOSTILE.map(|source| (source, format!("{}{source}", if formulas.contains(&source) { "'" } else { "" })));
    for (source, expected) in cases.into_iter().chain([("a\u{1b}[2J\u{7}", r"a\u{1b}[2J\u{7}".into())]) {
        let table = with_source(source).run("table examples --published c.toml --format csv").succeeds().stdout;
        let mut reader = csv::Reader::from_reader(table.as_bytes());
        let column = reader.headers().unwrap().iter().position(|name| name == "published_upper_source").unwrap();
        assert_eq!(reader.records().next().unwrap().unwrap()[column], expected);
    }
}

#[test]
fn a_backslash_that_toml_would_swallow_is_refused_in_every_string() {
    let scratch = Scratch::new();
    let swallowed = [r"Theorem \ref{main}", r"\beta", r"\textbf{a}", r"see \n{x}", r"\emph{a}", r"\frac12"];
    for text in swallowed.into_iter().chain([r"\cite{a}", r"\url{a}", r"\Upsilon", r"\xi"]) {
        for file in [
            format!("paper = \"{text}\"\nclaim = 'R_2 < 2'"),
            format!("claim = {{ source = \"{text}\", statement = 'R_2 < 2' }}"),
            format!("claim = 'R_2 < 2'\nunchecked = {{ source = 'a', says = \"\"\"{text}\"\"\" }}"),
            format!("claim = [\"R_2 < 2 {text}\"]"),
        ] {
            scratch.write("c.toml", file).run("audit c.toml --certificates examples").fails(2, "single quotes");
        }
    }
    for (written, read) in [
        (r"'Theorem \ref{main}'", r"Theorem \ref{main}"),
        (r#""Theorem \\ref{main}""#, r"Theorem \ref{main}"),
        (r#""a\t1\n \u00fcb \"c\"""#, "a 1 üb \"c\""),
        ("\"\"\"two\nlines\"\"\"", "two lines"),
    ] {
        scratch.write("c.toml", format!("paper = {written}\nclaim = 'R_2 < 2'"));
        assert_eq!(scratch.json("audit c.toml --certificates examples --out o")["paper"], read);
        assert_eq!(scratch.json("audit o/claims.toml --certificates o")["paper"], read);
    }
}

/// The second release took `"\beta"` for a backspace and `eta`, and wrote that to its folder.
#[test]
fn a_folder_that_holds_a_swallowed_backslash_still_opens() {
    let scratch = Scratch::new();
    scratch.write(
        "c.toml",
        "# Written by truthbound audit --out, which replaces it.\npaper = \"\\beta\"\nclaim = 'R_2 < 2'",
    );
    assert_eq!(scratch.json("audit c.toml --certificates examples")["paper"], "\u{8}eta");
}

#[test]
fn an_error_quotes_only_the_part_of_a_long_claim_near_it() {
    let claim = format!("R_2 <= {}1.5 ?{}", "{".repeat(5000), "}".repeat(5000));
    let run = Scratch::new().run(&format!("audit --claim '{claim}'")).fails(2, "{{{1.5 ?}}}");
    assert!(run.stderr.len() < 400, "{}", run.stderr);
    let long = with_claims("a", [("b".into(), "{".repeat(100_000))]);
    assert!(long.run("audit c.toml").fails(2, "40000").stderr.len() < 400);
}
