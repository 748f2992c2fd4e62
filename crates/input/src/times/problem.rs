//! What is wrong with a table, and where.

use std::fmt::Display;

use crate::Error;

pub struct Problem {
    pub error: Error,
    /// The row and the column, from 1.
    pub place: Option<[u64; 2]>,
}

impl Problem {
    pub fn new(message: impl Display) -> Self {
        Self { error: Error::Malformed(message.to_string()), place: None }
    }

    pub fn at(row: u64, column: usize, what: impl Display) -> Self {
        Self { place: Some([row, column as u64 + 1]), ..Self::new(what) }
    }

    pub fn past_limit(self) -> Self {
        Self { error: Error::PastLimit(self.error.to_string()), ..self }
    }
}
