//! The value of `--grid`.

use std::path::Path;

use truthbound_input::grid_file::{self, GivenGrid};
use truthbound_prove::Grid;

use crate::failure::Failure;

pub fn read(argument: &Path) -> Result<Grid, Failure> {
    match grid_file::read(argument)? {
        GivenGrid::Uniform(k) => Ok(Grid::uniform(k)?),
        GivenGrid::Points(points) => Grid::new(points).map_err(|error| Failure::in_file(argument, &error)),
    }
}
