//! What is wrong with a table, and where.

use crate::Error;

pub struct Problem {
    /// It may name an option, but never with a value: those belong in `flags`, where they are tried.
    pub error: Error,
    /// The row and the column, from 1.
    pub place: Option<[u64; 2]>,
    /// Such as `--rows 2-4`: the reading that the file's labels point to, or both answers to a question.
    pub flags: Vec<String>,
    /// The columns of machines 1 and 2, from 0, if they were found and only a time in them is wrong.
    pub time_columns: Option<[usize; 2]>,
}

impl Problem {
    pub fn new(what: impl Into<String>) -> Self {
        Self::of(Error::Malformed(what.into()))
    }

    pub fn of(error: Error) -> Self {
        Self { error, place: None, flags: Vec::new(), time_columns: None }
    }

    pub fn at(self, row: u64, column: usize) -> Self {
        Self { place: Some([row, column as u64 + 1]), ..self }
    }

    pub fn settled_by(self, flags: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { flags: flags.into_iter().map(Into::into).collect(), ..self }
    }
}

impl From<Problem> for Error {
    fn from(Problem { error, place, .. }: Problem) -> Self {
        match place {
            Some([row, column]) => error.at(format_args!("row {row}, column {column}")),
            None => error,
        }
    }
}
