//! Why text is not a claim, and where.

/// The characters that an excerpt keeps on each side of an error.
const NEARBY: usize = 36;
const CUT: &str = "...";

/// Why text is not a claim, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("at character {column}: {why}")]
#[non_exhaustive]
pub struct Misread {
    /// The character at which reading stopped, from 1.
    pub column: usize,
    /// What is wrong there.
    pub why: String,
}

impl Misread {
    /// An error at a byte of the text.
    pub(crate) fn at(text: &str, offset: usize, why: impl Into<String>) -> Self {
        Self { column: text[..offset].chars().count() + 1, why: why.into() }
    }

    /// The part of the claim just before the error, and the part from the error on.
    ///
    /// Each has at most 36 characters of `text`, and `...` where it was cut. Control characters are not escaped.
    ///
    /// ```
    /// let text = "R_3 <= 1,5";
    /// let error = text.parse::<truthbound_claims::Statement>().unwrap_err();
    /// assert_eq!(error.excerpt(text), ("R_3 <= 1".into(), ",5".into()));
    /// ```
    pub fn excerpt(&self, text: &str) -> (String, String) {
        let (before, after) = split_after(text, self.column.saturating_sub(1));
        let (far_before, near_before) = split_after(before, before.chars().count().saturating_sub(NEARBY));
        let (near_after, far_after) = split_after(after, NEARBY);
        let mark = |dropped: &str| if dropped.is_empty() { "" } else { CUT };
        ([mark(far_before), near_before].concat(), [near_after, mark(far_after)].concat())
    }
}

/// The first so many characters, or all if there are fewer, and the rest.
pub(crate) fn split_after(text: &str, characters: usize) -> (&str, &str) {
    text.split_at(text.char_indices().nth(characters).map_or(text.len(), |(offset, _)| offset))
}
