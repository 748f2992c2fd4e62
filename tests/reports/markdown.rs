//! Markdown, as GitHub's CommonMark parser reads it.

use std::process::Command;

use roxmltree::{Document, Node, ParsingOptions};

use crate::support::Run;
use crate::support::scratch::Scratch;
use crate::{HOSTILE, with_source};

/// The text of each cell and paragraph, and a panic if there is any element that reports do not use.
fn texts(scratch: &Scratch, arguments: &str) -> Vec<String> {
    scratch.write("report.md", scratch.run(&format!("{arguments} --format markdown")).succeeds().stdout);
    let flags = ["--to", "xml", "-e", "table", "-e", "strikethrough", "-e", "autolink", "report.md"];
    let xml = Run::of(Command::new("cmark-gfm").args(flags).current_dir(scratch.path())).succeeds().stdout;
    let tree = Document::parse_with_options(&xml, ParsingOptions { allow_dtd: true, ..Default::default() }).unwrap();
    let used = "document table table_header table_row table_cell list item paragraph text code softbreak";
    let elements = || tree.descendants().filter(Node::is_element);
    elements().for_each(|node| assert!(used.split(' ').any(|name| node.has_tag_name(name)), "{xml}"));
    assert!(elements().filter(|node| node.has_tag_name("list")).count() <= 1, "{xml}");
    let text = |node: Node| node.children().filter(Node::is_element).map(|part| part.text().unwrap_or("\n")).collect();
    elements().filter(|node| node.has_tag_name("table_cell") || node.has_tag_name("paragraph")).map(text).collect()
}

#[test]
#[ignore = "needs cmark-gfm"]
fn a_source_and_a_paper_stay_text() {
    for source in HOSTILE {
        let scratch = with_source(source);
        let report = texts(&scratch, "audit c.toml --certificates examples");
        assert_eq!(report[5..8], [source, "R_2 < 2", "holds"]);
        assert_eq!(report.last().unwrap(), &format!("{source}: 1 holds, 0 refuted, 0 open."));
        let table = texts(&scratch, "table examples --published c.toml");
        assert!(table.last().unwrap().ends_with(&format!("\nPublished bounds: {source}.")), "{table:?}");
    }
}

#[test]
#[ignore = "needs cmark-gfm"]
fn a_path_stays_text() {
    for folder in ["a|b", "`a``b`", " a ", r"a\|*b*"] {
        let scratch = with_source("a");
        std::fs::rename(scratch.path().join("examples"), scratch.path().join(folder)).unwrap();
        let report = texts(&scratch, &format!("audit c.toml --certificates '{folder}'"));
        assert!(report[9].starts_with(&format!("{folder}/")) && report[9].ends_with(".json"), "{report:?}");
    }
}
