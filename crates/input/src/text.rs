//! Reading the text files that people write or save: times, grids and mechanisms.

mod numeral;
mod power;
pub mod show;

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use truthbound_check::Exact;

use crate::{Error, foreign};
pub(crate) use numeral::{BadNumber, parse_number};

const MAX_BYTES: u64 = 256 << 20;

/// The contents of a file, with `\n` for every line end.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Text {
    /// The text, without a byte-order mark.
    pub contents: String,
    /// The file is in some legacy code page, which it does not name. Only its ASCII is certain.
    pub code_page_guessed: bool,
}

/// An encoding of text, parsed from a name such as `windows-1251`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
        known.map(Self).ok_or_else(|| Error::Malformed("expected a name such as windows-1251 or shift_jis".into()))
    }
}

/// The text of a file, or of standard input for `-`.
pub fn read(path: &Path) -> Result<String, Error> {
    read_as(path, None).map(|text| text.contents)
}

/// The text that a file with these bytes has.
pub fn from_bytes(bytes: &[u8]) -> Result<String, Error> {
    decode(bytes, None).map(|text| text.contents).map_err(Error::Malformed)
}

/// As [`read`], with the encoding to use if the file has no byte-order mark.
pub fn read_as(path: &Path, encoding: Option<Encoding>) -> Result<Text, Error> {
    let mut bytes = Vec::new();
    let mut read_all = |source: &mut dyn Read| source.take(MAX_BYTES + 1).read_to_end(&mut bytes);
    let length = match path == Path::new("-") {
        true => read_all(&mut io::stdin()),
        false => File::open(path).and_then(|mut file| read_all(&mut file)),
    };
    let unreadable = |why: String| Error::Unreadable(format!("cannot read {path:?}: {why}"));
    if length.map_err(|error| unreadable(error.to_string()))? as u64 > MAX_BYTES {
        return Err(Error::PastLimit(format!("{path:?}: past the limit of {MAX_BYTES} bytes in a text file")));
    }
    decode(&bytes, encoding).map_err(unreadable)
}

/// Whether a certificate was given in place of a file that people write.
pub fn is_certificate(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains("\"truthbound/")
}

/// A number as people type it: `3`, `-1/2`, `0.25`, `.5` or `1e-9`. The error quotes the text.
pub fn number(text: &str) -> Result<Exact, Error> {
    parse_number(text.trim()).map_err(|why| why.error(text))
}

fn decode(bytes: &[u8], named: Option<Encoding>) -> Result<Text, String> {
    // An archive may well pass for text in some code page.
    if (bytes.contains(&0) || str::from_utf8(bytes).is_err())
        && let Some(what) = foreign::recognise(bytes)
    {
        return Err(what);
    }
    let (marked, body) = match encoding_rs::Encoding::for_bom(bytes) {
        Some((encoding, mark)) => (Some(encoding), &bytes[mark..]),
        None => (None, bytes),
    };
    let known = marked.or(named.map(|named| named.0)).or_else(|| unmarked_unicode(body));
    let encoding = known.unwrap_or(WINDOWS_1252);
    let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(body) else {
        return Err(format!("it is not valid {}", encoding.name()));
    };
    if let Some((before, _)) = text.split_once('\0') {
        let line = before.matches('\n').count() + 1;
        return Err(format!("line {line} has a zero byte, so it is not text in UTF-8, UTF-16 or a Windows code page"));
    }
    // DOS tools end a file with Ctrl-Z.
    let contents = with_plain_line_ends(text.trim_end_matches('\x1A')).into();
    Ok(Text { contents, code_page_guessed: known.is_none() })
}

/// Refuses a text with more of something than any user brings, before a reader builds anything from it.
pub fn require_at_most(count: usize, most: usize, what: &str) -> Result<(), Error> {
    if count <= most { Ok(()) } else { Err(Error::PastLimit(format!("past the limit of {most} {what}"))) }
}

pub(crate) fn with_plain_line_ends(text: &str) -> Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() }
}

/// Only UTF-16 has many zero bytes: the high halves of digits and separators.
fn unmarked_unicode(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let zeros = |first: usize| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    if !bytes.contains(&0) || zeros(0).max(zeros(1)) * 16 < bytes.len() {
        return str::from_utf8(bytes).is_ok().then_some(UTF_8);
    }
    Some(if zeros(0) > zeros(1) { UTF_16BE } else { UTF_16LE })
}
