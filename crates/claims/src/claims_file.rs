//! The claims file: what a paper says, written down in TOML.

mod method;

use std::path::{Path, PathBuf};

use truthbound_check::{Limit, Tasks};
use truthbound_input::document::{Document, Entry};
use truthbound_input::text::{self, show::inert};
use truthbound_input::{Error, foreign};

use crate::{Misread, Ratio, Statement, Subject};
pub use method::Method;

/// The paper has 22. An audit of so many takes about a second, besides its searches.
const MOST_CLAIMS: usize = 10_000;
const MOST_BYTES: usize = 8 << 20;
const FILE_KEYS: [&str; 3] = ["paper", "claim", "unchecked"];
const CLAIM_KEYS: [&str; 5] = ["statement", "source", "cited", "method", "method_is_stated"];
const BACKSLASHES: &str = "; put LaTeX in single quotes, as in 'R_3 \\le 1.5'";
/// Only a claims file that starts like this may be replaced.
pub const WRITTEN_BY_AUDIT: &str = "# Written by truthbound audit --out, which replaces it.\n";

/// What a paper says.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Claims {
    /// Whose claims they are.
    pub paper: Option<String>,
    /// The claims to decide.
    pub listed: Vec<Listed>,
    /// The figures that are only listed.
    pub unchecked: Vec<Unchecked>,
}

/// A claim, and where it comes from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Listed {
    /// The claim.
    pub statement: Statement,
    /// What the name of a mechanism file in the statement is relative to.
    pub base: PathBuf,
    /// Its place in the paper, or the other work from which it is cited.
    pub source: Option<String>,
    /// Whether the source is another work.
    pub cited: bool,
    /// How to derive its proof. The statement is then one bound, to which the method's bound on R carries.
    pub method: Option<Method>,
    /// Whether that is the source's own method.
    pub method_is_stated: bool,
}

/// A figure that is only listed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unchecked {
    /// The work that has it.
    pub source: String,
    /// The figure, in words.
    pub says: String,
    /// The published bound that follows from it.
    pub implies: Option<Statement>,
    /// Whether the figure is cited only to be corrected, and so counts for no published bound.
    pub is_corrected: bool,
}

impl From<Statement> for Listed {
    fn from(statement: Statement) -> Self {
        Self { statement, base: PathBuf::new(), source: None, cited: false, method: None, method_is_stated: true }
    }
}

impl Listed {
    /// The ratio of which it speaks, unless that is a mechanism's.
    pub fn ratio(&self) -> Option<Ratio> {
        if let Subject::Best(ratio) = self.statement.subject { Some(ratio) } else { None }
    }

    /// The mechanism file of which it speaks, if it does.
    pub fn mechanism(&self) -> Option<PathBuf> {
        if let Subject::Mechanism { file, .. } = &self.statement.subject { Some(self.base.join(file)) } else { None }
    }
}

impl Claims {
    /// Those of Kuryatnikova and Vera.
    pub fn of_the_paper() -> Self {
        Self::parse(include_str!("claims_file/paper.toml"), Path::new("")).expect("the built-in claims are well formed")
    }

    /// Adds a claim as it is typed or pasted. An error points at the place in it.
    pub fn add(&mut self, claim: &str) -> Result<(), Error> {
        text::require_at_most(self.listed.len() + 1, MOST_CLAIMS, "claims")?;
        self.listed.push(read_statement(claim).map_err(Error::Malformed)?.into());
        Ok(())
    }

    /// Reads a claims file, or for `-` standard input. An error names the file, the line and the column.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let text = certain(path, text::read_as(path, None)?)?;
        Self::parse(&text, path.parent().unwrap_or(path)).map_err(|error| error.in_file(path))
    }

    /// The text of a claims file, or else one claim on each line. An error names the line.
    pub fn from_text(text: &str) -> Result<Self, Error> {
        Self::from_text_in(text, Path::new(""))
    }

    /// Whether a TOML text is that of a claims file, and not of a mechanism or of another file in an audit's folder.
    pub fn is_claims_file(text: &str) -> bool {
        text.lines()
            .any(|line| line.trim_start_matches([' ', '\t', '[']).split([' ', '\t', '=', ']']).next() == Some("claim"))
    }

    /// The same as [`from_text`](Self::from_text), for a text that names its mechanisms from this folder.
    pub fn from_text_in(text: &str, base: &Path) -> Result<Self, Error> {
        let is_toml = |line: &str| {
            line.starts_with("[[") || line.split_once('=').is_some_and(|(key, _)| FILE_KEYS.contains(&key.trim()))
        };
        if text.lines().map(str::trim).any(is_toml) {
            return Self::parse(text, base);
        }
        let mut claims = Self::default();
        for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
            claims.add(line).map_err(|error| error.at(format_args!("line {number}")))?;
        }
        claims.listed.iter_mut().for_each(|listed| listed.base = base.into());
        if claims.listed.is_empty() { Err(Error::Malformed("there is no claim".into())) } else { Ok(claims) }
    }

    fn parse(text: &str, base: &Path) -> Result<Self, Error> {
        let room = format!("bytes in a claims file, which may list {MOST_CLAIMS} claims");
        text::require_at_most(text.len(), MOST_BYTES, &room)?;
        let document = Document::parse(text).map_err(|error| with_hint(text, error))?;
        let file = document.root();
        let [listed, unchecked] = ["claim", "unchecked"].map(|key| items(&file, key));
        text::require_at_most(listed.len().max(unchecked.len()), MOST_CLAIMS, "claims")?;
        if !text.starts_with(WRITTEN_BY_AUDIT) {
            file.strings().iter().try_for_each(require_no_lost_backslash)?;
        }
        file.require_only(&FILE_KEYS)?;
        let listed = listed.iter().map(|item| read_claim(item, base)).collect::<Result<Vec<_>, _>>()?;
        if listed.is_empty() {
            return Err(file.error("there is no claim; write one as claim = [\"R_3 <= 1.5238\"]"));
        }
        let unchecked = unchecked.iter().map(read_unchecked).collect::<Result<_, _>>()?;
        Ok(Self { paper: optional(&file, "paper", words)?, listed, unchecked })
    }

    /// The text of a file with these claims, if their mechanisms are named relative to it.
    pub fn to_toml(&self) -> String {
        let line = |key: &str, value: Option<&str>| {
            value.map_or(String::new(), |value| format!("{key} = {}\n", toml::Value::from(value)))
        };
        let mut text = line("paper", self.paper.as_deref());
        for Listed { statement, source, cited, method, method_is_stated, .. } in &self.listed {
            text += "\n[[claim]]\n";
            text += &line("source", source.as_deref());
            text += if *cited { "cited = true\n" } else { "" };
            text += &line("statement", Some(&statement.to_string()));
            text += &line("method", method.as_ref().map(Method::in_full).as_deref());
            text += if *method_is_stated { "" } else { "method_is_stated = false\n" };
        }
        for Unchecked { source, says, implies, is_corrected } in &self.unchecked {
            text += "\n[[unchecked]]\n";
            text += &(line("source", Some(source)) + &line("says", Some(says)));
            text += &line("implies", implies.as_ref().map(Statement::to_string).as_deref());
            text += if *is_corrected { "corrected = true\n" } else { "" };
        }
        text
    }
}

/// A statement, or an error that points at the place in it.
fn read_statement(text: &str) -> Result<Statement, String> {
    text.parse().map_err(|error: Misread| {
        let (before, after) = error.excerpt(text);
        let indent = " ".repeat(unicode_width::UnicodeWidthStr::width(inert(&before).as_str()));
        format!("{error}\n  {}\n  {indent}^", inert(&(before + &after)))
    })
}

/// A sign such as ≤ is another byte in each code page, so a guess could turn a claim round.
fn certain(path: &Path, text: text::Text) -> Result<String, Error> {
    match text.contents.lines().position(|line| text.code_page_guessed && !line.is_ascii() && !line.starts_with('#')) {
        Some(line) => {
            Err(Error::Malformed(format!("{path:?}: line {} is not UTF-8; save the file as UTF-8", line + 1)))
        }
        None => Ok(text.contents),
    }
}

/// The two likely reasons for a file that is not TOML.
fn with_hint(text: &str, error: Error) -> Error {
    let Error::Malformed(message) = error else { return error };
    Error::Malformed(if foreign::recognise(text.as_bytes()).is_some() {
        message
    } else if text.lines().any(|line| line.parse::<Statement>().is_ok()) {
        message + "; list claims in quotes, as in claim = [\"R_3 <= 1.5238\"]"
    } else if message.contains("escape") || message.contains("unicode value") {
        message + BACKSLASHES
    } else {
        message
    })
}

/// In double quotes, TOML takes the start of a command such as `\ref` or `\text` for a control character.
fn require_no_lost_backslash(string: &Entry) -> Result<(), Error> {
    let mut rest = Some(string.written()).filter(|written| written.starts_with('"')).unwrap_or_default();
    while let Some((_, escaped)) = rest.split_once('\\') {
        let command = &escaped[..escaped.bytes().take_while(u8::is_ascii_alphabetic).take(20).count()];
        let is_latex = command.len() > 1 || escaped[command.len()..].starts_with('{');
        if is_latex && command.starts_with(['b', 'e', 'f', 'n', 'r', 't']) {
            let escape = &command[..1];
            return Err(
                string.error(format!("the \\{escape} of \\{command} would be a control character{BACKSLASHES}"))
            );
        }
        rest = escaped.strip_prefix('\\').unwrap_or(escaped);
    }
    Ok(())
}

/// One item needs no list around it.
fn items<'a>(table: &Entry<'a>, key: &str) -> Vec<Entry<'a>> {
    table.get(key).map_or(Vec::new(), |entry| entry.list().unwrap_or_else(|_| vec![entry]))
}

fn optional<T>(table: &Entry, key: &str, read: impl Fn(&Entry) -> Result<T, Error>) -> Result<Option<T>, Error> {
    table.get(key).as_ref().map(read).transpose()
}

/// Text on one line.
fn words(entry: &Entry) -> Result<String, Error> {
    let text = entry.text().filter(|text| !text.trim().is_empty());
    let text = text.ok_or_else(|| entry.error("expected some text in quotes"))?;
    Ok(Vec::from_iter(text.split_whitespace()).join(" "))
}

fn statement(entry: &Entry) -> Result<Statement, Error> {
    let text = entry.text().ok_or_else(|| entry.error("expected a claim in quotes, such as \"R_3 <= 1.5238\""))?;
    read_statement(text).map_err(|why| entry.error(format!("in this claim, {why}")))
}

fn read_claim(item: &Entry, base: &Path) -> Result<Listed, Error> {
    item.require_only(&CLAIM_KEYS)?;
    let statement = statement(&if item.text().is_some() { item.clone() } else { item.require("statement")? })?;
    let flag = |key: &str, needs: &str| {
        optional(item, key, |entry| match item.get(needs) {
            Some(_) => entry.boolean(),
            None => Err(entry.error(format!("`{key}` needs a `{needs}`"))),
        })
    };
    Ok(Listed {
        base: if matches!(statement.subject, Subject::Best(_)) { PathBuf::new() } else { base.into() },
        source: optional(item, "source", words)?,
        cited: flag("cited", "source")?.unwrap_or(false),
        method: optional(item, "method", |entry| read_method(entry, &statement))?,
        method_is_stated: flag("method_is_stated", "method")?.unwrap_or(true),
        statement,
    })
}

fn read_method(entry: &Entry, statement: &Statement) -> Result<Method, Error> {
    let method: Method = words(entry)?.parse().map_err(|why| entry.error(why))?;
    match (&statement.subject, &statement.inequalities()[..]) {
        (&Subject::Best(ratio @ Ratio { tasks, .. }), [only])
            if method.fits(tasks, only.side)
                && Ratio::from(tasks).carries_to(ratio, only.side)
                && !is_past_limit(tasks) =>
        {
            Ok(method)
        }
        _ => Err(entry.error(format!("this method gives no bound like {}", inert(&statement.to_string())))),
    }
}

/// Whether no certificate can be for so many tasks.
pub fn is_past_limit(tasks: Tasks) -> bool {
    matches!(tasks, Tasks::Count(n) if n as u64 > Limit::Tasks.most())
}

fn read_unchecked(item: &Entry) -> Result<Unchecked, Error> {
    item.require_only(&["source", "says", "implies", "corrected"])?;
    let (source, says) = (words(&item.require("source")?)?, words(&item.require("says")?)?);
    let is_corrected = optional(item, "corrected", |entry| entry.boolean())?.unwrap_or(false);
    Ok(Unchecked { source, says, implies: optional(item, "implies", statement)?, is_corrected })
}
