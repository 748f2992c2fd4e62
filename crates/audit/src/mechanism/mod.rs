//! The mechanism files that claims name.
//!
//! Bounding a mechanism's ratio is mostly the checker's work, which nothing can interrupt. So each has a thread of
//! its own, beside the audit's searches, and is left to end its present step alone when the audit must stop.

mod rating;

use std::cell::Cell;
use std::panic;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use truthbound_check::{Checked, Limits, Side, Tasks};
use truthbound_claims::{Inequality, Statement, Status, Subject, strongest};
use truthbound_input::Error;
use truthbound_input::mechanism_file::{self, Described};
use truthbound_input::text::{self, show::inert};

use crate::{Listed, Witness, companion::Companions, evidence::Evidence};
pub use rating::Rating;

/// Mechanisms of ordinary size take far less, and so are decided first and under any time limit.
const HEAD_START: Duration = Duration::from_secs(1);
const BETWEEN_LOOKS: Duration = Duration::from_millis(20);

/// A mechanism file, and what is known of its ratio.
pub struct Examined {
    pub file: PathBuf,
    pub text: String,
    pub bounds: Option<Rating>,
    /// Why the bounds are missing, or may be less close than the claims need.
    pub stopped: Option<Status>,
    work: Option<Work>,
}

/// A thread that is still narrowing the bounds.
struct Work {
    steps: Receiver<Rating>,
    thread: JoinHandle<Result<(), Error>>,
}

/// Reads each mechanism file that the claims name, once, and gives them all a head start. This needs no solver.
pub fn examine(listed: &[Listed], limits: Limits) -> Result<Vec<Examined>, Error> {
    // A mechanism named "-" is a file like any other.
    let read = |file: &Path| text::read(if file == Path::new("-") { Path::new("./-") } else { file });
    let mut all = each_once(listed, read, |examined, parts| {
        examined.start(parts, limits);
        Ok(())
    })?;
    let end = Instant::now() + HEAD_START;
    all.iter_mut().try_for_each(|examined| examined.wait(|| Instant::now() > end))?;
    Ok(all)
}

/// The same from texts that are at hand, to the end, and with no thread or clock.
pub fn examine_at_once(listed: &[Listed], limits: Limits, texts: Companions) -> Result<Vec<Examined>, Error> {
    let missing = |file: &Path| {
        Error::Unreadable(format!("a claim about a mechanism needs its file, and {file:?} is not at hand"))
    };
    each_once(
        listed,
        |file| texts(file)?.ok_or_else(|| missing(file)),
        |examined, parts| {
            let last = Cell::new(None);
            let ended = rating::narrow_in_steps(&examined.text, &parts, limits, |step| {
                last.set(Some(step.clone()));
                true
            });
            examined.bounds = last.take();
            examined.end(ended)
        },
    )
}

fn each_once(
    listed: &[Listed],
    read: impl Fn(&Path) -> Result<String, Error>,
    bound: impl Fn(&mut Examined, Vec<Inequality>) -> Result<(), Error>,
) -> Result<Vec<Examined>, Error> {
    let mut all: Vec<Examined> = Vec::new();
    for file in listed.iter().filter_map(Listed::mechanism) {
        if all.iter().all(|earlier| earlier.file != file) {
            let text = read(&file)?;
            let mut examined = Examined { file: file.clone(), text, bounds: None, stopped: None, work: None };
            let claims =
                Vec::from_iter(listed.iter().filter(|one| examined.is_subject_of(one)).map(|one| &one.statement));
            examined.require_fit(&claims).map_err(|error| error.in_file(&file))?;
            bound(&mut examined, claims.iter().flat_map(|claim| claim.inequalities()).collect())?;
            all.push(examined);
        }
    }
    Ok(all)
}

/// Where a mechanism's instance is kept, beside its certificate.
pub fn instance_path(certificate: &Path) -> PathBuf {
    certificate.with_file_name(format!("{}-worst.csv", certificate.file_stem().unwrap_or_default().to_string_lossy()))
}

impl Examined {
    pub fn is_subject_of(&self, listed: &Listed) -> bool {
        listed.mechanism().as_ref() == Some(&self.file)
    }

    pub fn upper(&self) -> Option<&Checked> {
        self.bounds.as_ref().map(|bounds| &bounds.upper)
    }

    pub fn witnesses(&self) -> Option<[Witness; 2]> {
        let Rating { upper, worst, worst_path } = self.bounds.clone()?;
        Some([Witness::Instance(worst.into(), worst_path), Witness::Certificate(upper)])
    }

    /// Takes a stored certificate of the mechanism that is as strong, and names the stored instance if it is the same.
    pub fn look_up(&mut self, evidence: &Evidence, companions: Companions) {
        let Some(own) = &mut self.bounds else { return };
        let candidates = evidence.all().filter(|stored| own.is_in(stored)).chain([&own.upper]);
        own.upper = strongest(Side::Upper, candidates, |checked| &checked.claim.bound).unwrap_or(&own.upper).clone();
        let is_same = |path: &PathBuf| companions(path).is_ok_and(|text| text == Some(own.worst.to_csv()));
        own.worst_path = own.upper.path().map(instance_path).filter(is_same);
    }

    /// A mechanism for n tasks has one ratio on 2 to n of them, and none on more.
    fn require_fit(&self, claims: &[&Statement]) -> Result<(), Error> {
        if self.text.trim_start().starts_with('{') {
            return Err(Error::Malformed(
                "a claim needs the mechanism in TOML, which export --format toml writes".into(),
            ));
        }
        let served = match mechanism_file::parse(&self.text) {
            Ok(Described::Mixture(tasks, _)) => tasks,
            Ok(_) => Tasks::Count(2),
            // Its own thread meets the limit too, and leaves its claims open.
            Err(Error::PastLimit(_)) => return Ok(()),
            Err(error) => return Err(error),
        };
        claims.iter().try_for_each(|claim| match claim.subject {
            Subject::Mechanism { tasks: Some(tasks), .. } if tasks > served => Err(Error::Malformed(format!(
                "this mechanism serves at most {served} tasks, so there is no {}",
                inert(&claim.subject.to_string())
            ))),
            _ => Ok(()),
        })
    }

    fn start(&mut self, parts: Vec<Inequality>, limits: Limits) {
        let text = self.text.clone();
        let (sender, steps) = mpsc::channel();
        let narrow = move || rating::narrow_in_steps(&text, &parts, limits, |step| sender.send(step.clone()).is_ok());
        self.work = Some(Work { steps, thread: thread::spawn(narrow) });
    }

    fn end(&mut self, ended: Result<(), Error>) -> Result<(), Error> {
        match ended.map_err(|error| error.in_file(&self.file)) {
            // The other claims are still worth a report.
            Err(Error::PastLimit(which)) => self.stopped = Some(Status::PastLimit(which)),
            ended => ended?,
        }
        Ok(())
    }

    /// Waits for the rest of the work, until the audit must stop. Tells whether there was any.
    pub fn finish(&mut self, stop: impl Fn() -> Option<Status>) -> Result<bool, Error> {
        let was_at_work = self.work.is_some();
        self.wait(|| stop().is_some())?;
        self.stopped = self.work.take().and_then(|_| stop()).or(self.stopped.take());
        Ok(was_at_work)
    }

    fn wait(&mut self, gives_up: impl Fn() -> bool) -> Result<(), Error> {
        while let Some(work) = self.work.take() {
            let is_last_look = gives_up();
            match work.steps.recv_timeout(if is_last_look { Duration::ZERO } else { BETWEEN_LOOKS }) {
                Ok(bounds) => self.bounds = Some(bounds),
                Err(RecvTimeoutError::Timeout) if is_last_look => {
                    self.work = Some(work);
                    break;
                }
                Err(RecvTimeoutError::Timeout) => (),
                Err(RecvTimeoutError::Disconnected) => {
                    self.end(work.thread.join().unwrap_or_else(|bug| panic::resume_unwind(bug)))?;
                    break;
                }
            }
            self.work = Some(work);
        }
        Ok(())
    }
}
