//! Files that git or a download has changed.
//!
//! This is asked only once a file has failed to parse. So it can change a message, and never a verdict.

use truthbound_check::Error as CheckError;

use crate::Error;

/// Where each kind of archive has its mark, and the mark.
const ARCHIVES: [(usize, &[u8], &str); 7] = [
    (0, b"\x1F\x8B", "gzip"),
    (0, b"\xFD7zXZ\0", "xz"),
    (0, b"\x28\xB5\x2F\xFD", "zstd"),
    (0, b"7z\xBC\xAF\x27\x1C", "7z"),
    (0, b"Rar!\x1A\x07", "rar"),
    (4, b"1AY&SY", "bzip2"),
    (257, b"ustar", "tar"),
];

/// What the file is, and the remedy, if it is a Git LFS pointer, an unfinished merge, an archive or a web page.
pub fn recognise(bytes: &[u8]) -> Option<String> {
    let has_at = |place: usize, mark: &[u8]| bytes.get(place..).is_some_and(|rest| rest.starts_with(mark));
    let text = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii_start();
    let start = String::from_utf8_lossy(&text[..text.len().min(1024)]).to_ascii_lowercase();
    let is_page =
        start.starts_with('<') && ["<!doctype html", "<html", "<head", "<body"].iter().any(|tag| start.contains(tag));
    let conflict = || {
        bytes
            .split(|&byte| byte == b'\n')
            .position(|line| [b"<<<<<<< ", b">>>>>>> "].iter().any(|mark| line.starts_with(*mark)))
    };

    Some(if let Some((_, _, name)) = ARCHIVES.iter().find(|(place, mark, _)| has_at(*place, mark)) {
        format!("it is a {name} archive; unpack it first")
    } else if has_at(0, b"PK\x03\x04") || has_at(0, b"\xD0\xCF\x11\xE0") {
        "it is a workbook or a zip archive, not text; unpack it, or save it as CSV or plain text".into()
    } else if start.starts_with("version https://git-lfs.") {
        "it is a Git LFS pointer, and not the file itself; fetch that with `git lfs pull`".into()
    } else if is_page {
        "it is a web page, and not the file itself; download the raw file".into()
    } else {
        format!("it has git's conflict markers, from line {}; resolve the merge first", conflict()? + 1)
    })
}

/// If a file of this name in a folder may hold a certificate that `check` passes over, the end of a sentence that says so.
pub fn why_unchecked(name: &str) -> Option<&'static str> {
    let name = name.to_lowercase();
    match name.rsplit_once('.').filter(|_| !name.starts_with('.'))?.1 {
        "json" => None,
        "zip" | "tar" | "tgz" | "gz" | "bz2" | "xz" | "zst" | "7z" | "rar" => {
            Some("; unpack it if it holds certificates")
        }
        _ => name.contains(".json.").then_some(", since its name does not end in .json"),
    }
}

/// The checker's error on these bytes, or in its place what they really are.
pub fn named_in_certificate(error: CheckError, bytes: &[u8]) -> CheckError {
    match error {
        CheckError::Malformed(why) => CheckError::Malformed(recognise(bytes).unwrap_or(why)),
        other => other,
    }
}

/// The same for the error of another reader on this text.
pub(crate) fn named_in(error: Error, text: &str) -> Error {
    recognise(text.as_bytes()).map_or(error, Error::Malformed)
}
