//! The pages' commands run, and print what the pages show.

use std::fs;

use crate::support::scratch::Scratch;
use crate::support::{Run, command, repository, truthbound};

/// The fenced blocks of a page, each with its language.
fn blocks(page: &str) -> Vec<(String, String)> {
    let text = fs::read_to_string(repository(page)).unwrap().replace("\r\n", "\n");
    let fenced = text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    fenced.map(|(language, body)| (language.into(), body.into())).collect()
}

/// Saves each block that starts with `# NAME`, runs each `$` line, and returns how many there were.
fn follow(page: &str) -> usize {
    let (scratch, mut commands) = (Scratch::new(), 0);
    for (language, body) in blocks(page) {
        if let Some(name) = body.strip_prefix("# ").and_then(|rest| rest.lines().next()) {
            scratch.write(name, &body);
        } else if language == "console" {
            for step in format!("\n{body}").split("\n$ ").skip(1) {
                let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
                let [printed, shown] = [&output(&scratch, line), shown].map(|text| comparable(line, text));
                assert_eq!(printed, shown, "{page}: {line}");
                commands += 1;
            }
        }
    }
    commands
}

/// An audit stops at the first bound that decides, whose later digits depend on the processor.
fn comparable(line: &str, text: &str) -> String {
    if !line.starts_with("truthbound audit") {
        return text.trim_end().into();
    }
    let word =
        |word: &str| match word.strip_prefix("1.").map(|rest| rest.bytes().take_while(u8::is_ascii_digit).count()) {
            Some(places @ 6..) => [&word[..4], &word[2 + places..]].concat(),
            _ => word.into(),
        };
    Vec::from_iter(text.split_whitespace().map(word)).join(" ")
}

fn output(scratch: &Scratch, line: &str) -> String {
    if let Some(name) = line.strip_prefix("cat ") {
        return scratch.read(name);
    }
    let (command, redirection) = line.split_once(" > ").map_or((line, None), |(command, file)| (command, Some(file)));
    let run = scratch.run(command.strip_prefix("truthbound ").unwrap());
    let is_unshown = run.stdout.contains(" open.") && !run.stdout.contains(" 0 refuted, 0 open.");
    assert_eq!(run.status != 0, run.stderr.starts_with("error") || is_unshown, "{run:#?}");
    match redirection {
        Some(file) => {
            scratch.write(file, run.stdout);
            run.stderr
        }
        None => run.stderr + &run.stdout,
    }
}

#[test]
fn the_guide_can_be_followed() {
    assert!(follow("docs/guide.md") >= 6);
}

#[test]
fn the_references_show_what_happens() {
    assert!(follow("docs/mechanisms.md") >= 2 && follow("docs/proving.md") >= 1);
}

#[test]
fn the_readme_can_be_followed() {
    assert!(follow("README.md") >= 3);
}

fn shows(page: &str, arguments: &str) {
    let printed = truthbound(&repository("."), arguments).succeeds().stdout;
    let text = fs::read_to_string(repository(page)).unwrap().replace("\r\n", "\n");
    assert!(printed.lines().count() > 10 && text.contains(&printed), "{page} should show\n{printed}");
}

#[test]
fn the_results_are_the_table_of_the_stored_certificates() {
    shows("docs/results.md", "table certificates");
}

#[test]
fn the_headline_figures_are_that_tables_rows() {
    let text = |page| fs::read_to_string(repository(page)).unwrap();
    let (results, readme) = (text("docs/results.md"), text("README.md"));
    let bounds = |letter: &str, tasks: &str| {
        let mut rows = results.lines().skip_while(|line| !line.contains(&format!("lower on {letter}_n")));
        let row = rows.find(|row| row.starts_with(&format!("| {tasks} |"))).unwrap();
        Vec::from_iter(row.split(" | ").skip(1).take(2))
    };
    for letter in ["I", "U", "E"] {
        let row = readme.lines().find(|line| line.starts_with(&format!("| {letter}_any |"))).unwrap();
        assert!(row.contains(&format!("| {} |", bounds(letter, "any").join(" | "))), "{row}");
    }
    for bounds in [bounds("U", "2"), bounds("U", "any")] {
        let has_both = |line: &str| line.trim().starts_with(bounds[0]) && line.ends_with(bounds[1]);
        assert!(text("docs/main-theorem.md").lines().any(has_both), "{bounds:?}");
    }
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let kept = heading.trim_start_matches('#').trim().chars().filter(|c| c.is_alphanumeric() || " -_".contains(*c));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

#[test]
fn every_link_leads_somewhere() {
    let docs = fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().unwrap() == "md").chain(["README.md", "SPEC.md"].map(repository));
    let mut broken = Vec::new();
    for page in pages {
        let text = fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()).filter(|l| !l.contains("://"))
        {
            let (file, place) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_place =
                || fs::read_to_string(&target).unwrap().lines().any(|l| l.starts_with('#') && anchor(l) == place);
            broken
                .extend((!target.exists() || !(place.is_empty() || has_place())).then(|| format!("{page:?}: {link}")));
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn the_audits_page_shows_the_papers_figures() {
    shows("docs/audit.md", "audit --certificates certificates/paper");
}

#[test]
fn the_readme_shows_the_picture_of_the_stored_certificates() {
    let scratch = Scratch::new();
    let mut plot = command(scratch.path());
    Run::of(plot.arg("plot").arg(repository("certificates")).args(["--out", "bounds.svg"])).succeeds();
    assert!(scratch.read("bounds.svg") == fs::read_to_string(repository("docs/bounds.svg")).unwrap());
}
