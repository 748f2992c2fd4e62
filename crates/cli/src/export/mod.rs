//! A dual-multipliers certificate as files for other tools. `docs/export.md` describes them.

mod dual;
mod formats;
mod program;
mod size;

use truthbound_check::{DualMultipliers, Exact};

use crate::failure::Failure;
use dual::{Derivation, common_denominator};
use program::Program;
use size::Size;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// The LP with a proof of the bound, for viprchk
    Vipr,
    /// The LP in CPLEX LP format
    Lp,
    /// The LP in free MPS format
    Mps,
}

/// The file's contents and the size of its LP, for a certificate that the checker has accepted.
pub fn export(
    proof: &DualMultipliers,
    tasks: usize,
    bound: &Exact,
    format: Format,
) -> Result<(Vec<u8>, Size), Failure> {
    let size = Size::of(&proof.grid, tasks);
    size.allow(0)?;
    let mut text = Vec::new();
    let written = match format {
        Format::Lp => formats::write_lp(&mut text, &Program::new(&proof.grid, tasks)),
        Format::Mps => formats::write_mps(&mut text, &Program::new(&proof.grid, tasks)),
        Format::Vipr => {
            let unit = common_denominator(proof, bound, |unit| size.allow(unit.bits()))?;
            let program = Program::new(&proof.grid, tasks);
            formats::write_vipr(&mut text, &program, &Derivation::new(&program, proof, bound, &unit), bound)
        }
    };
    written.expect("writing to memory cannot fail");
    Ok((text, size))
}
