//! Grids and lattices as users type them.

use std::path::Path;
use std::str::FromStr;

use truthbound_input::grid_file::{self, GivenGrid};
use truthbound_input::{Error as InputError, text};

use crate::{Error, Grid, Window};

impl Grid {
    /// `uniform:K`, or else the points in the file of that name, which for `-` is standard input.
    pub fn read(name: &Path) -> Result<Self, InputError> {
        let refusal = |error: Error| match error.is_past_limit() {
            true => InputError::PastLimit(error.to_string()),
            false => InputError::Malformed(error.to_string()),
        };
        match grid_file::read(name)? {
            GivenGrid::Uniform(k) => Self::uniform(k).map_err(refusal),
            GivenGrid::Points(points) => Self::new(points).map_err(|error| refusal(error).in_file(name)),
        }
    }
}

/// `RHO,R,W` for [`Window::new`], or `RHO,R,W,T` for [`Window::with_triples`] too.
impl FromStr for Window {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parts = Vec::from_iter(text.split(',').map(str::trim));
        if !(3..=4).contains(&parts.len()) {
            return Err(Error::Request("give three or four numbers between commas, such as 4/3,2,2".into()));
        }
        let whole = |name: &str, text: &str| {
            text.parse().map_err(|_| Error::Request(format!("{name} must be a whole number, not {text:?}")))
        };
        let rho = text::number(parts[0]).map_err(|error| Error::Request(error.to_string()))?;
        let window = Self::new(rho, whole("R", parts[1])?, whole("W", parts[2])?)?;
        parts.get(3).into_iter().try_fold(window, |window, slant| window.with_triples(whole("T", slant)?))
    }
}
