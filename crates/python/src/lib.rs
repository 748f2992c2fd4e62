//! `truthbound._core`: the libraries' calls, with plain Python values. It decides nothing itself.
//!
//! The package's Python files check the arguments' types, and give the results their classes.

mod arguments;
mod audit;
mod certificate;
mod errors;
mod listing;
mod mechanism;
mod prove;
mod values;
mod worker;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    use std::ffi::OsString;
    use std::panic;

    use pyo3::prelude::*;
    use truthbound_check::Limit;

    #[pymodule_export]
    use crate::audit::audit;
    #[pymodule_export]
    use crate::certificate::{Certificate, check, explain_file};
    #[pymodule_export]
    use crate::listing::{export, table};
    #[pymodule_export]
    use crate::mechanism::{Mechanism, certify, locate_times, require_times};
    #[pymodule_export]
    use crate::prove::prove;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MOST_FILE_BYTES: u64 = Limit::FileBytes.most();

    /// Runs the command line, and returns its exit status. A panic has the status that it has there.
    #[pyfunction]
    fn main(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| panic::catch_unwind(|| truthbound::run(arguments)).unwrap_or(101))
    }
}
