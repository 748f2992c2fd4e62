//! What the two commands that run a mechanism share.

use std::path::PathBuf;

use serde_json::{Value, json};
use truthbound_claims::MechanismClass;
use truthbound_input::text::show::exact;
use truthbound_input::times::Times;
use truthbound_mechanism::{Mechanism, Optimum};

use super::options::{WorkLimit, class};
use super::times_file::TimesFile;
use crate::failure::Failure;
use crate::output::{Console, require_one_stream};

#[derive(clap::Args)]
pub struct Running {
    /// An upper-bound certificate, which is checked first; - is standard input
    certificate: PathBuf,
    #[command(flatten)]
    pub times: TimesFile,
    /// With in-expectation, any certificate serves any number of tasks, but the truth is best only on average
    #[arg(long, default_value = "truthful", value_parser = class(MechanismClass::RUNNABLE), hide_possible_values = true)]
    class: MechanismClass,
}

impl Running {
    pub fn load(&self, work: WorkLimit, console: Console) -> Result<(Times, Mechanism), Failure> {
        require_one_stream([&self.certificate, &self.times.path])?;
        // The times come first: in `certify | ratio` the certificate is there once they have ended.
        let times = self.times.read(console)?;
        let mechanism = Mechanism::of(&work.load(&self.certificate)?, work.limits());
        let mechanism = mechanism.map_err(|error| Failure::in_file(&self.certificate, &error))?;
        Ok((times, if self.class == MechanismClass::InExpectation { mechanism.in_expectation() } else { mechanism }))
    }
}

pub fn optimum_json(optimum: &Optimum) -> Value {
    json!({"at_least": exact(&optimum.at_least), "at_most": exact(&optimum.at_most)})
}

/// The value of the key `class`.
pub fn class_of(mechanism: &Mechanism) -> &'static str {
    if mechanism.is_universally_truthful() { MechanismClass::Truthful } else { MechanismClass::InExpectation }.name()
}
