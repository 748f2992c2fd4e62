//! The ratio of a mechanism file: a certificate from above, and an instance from below.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
use truthbound_check::{Certificate, Checked, Exact, Limits, Proof, Side, Tasks};
use truthbound_claims::{Enclosure, Figure, Inequality, Statement, Subject, Verdict};
use truthbound_input::Error;
use truthbound_input::mechanism_file::{self, Described};
use truthbound_input::text::{self, show::inert};
use truthbound_mechanism::Mechanism;
use truthbound_prove::{Instance, Prover, Rated, Reporter, Status};
use truthbound_store::{strongest, to_json};

use crate::{Listed, Witness, evidence::Evidence};

/// How near an instance comes to a jump of F, and how finely a bound is placed, in decimal places.
const FINEST: usize = 30;
/// Mechanisms of ordinary size take far less, and so are decided under any time limit.
const LEAST_TIME: Duration = Duration::from_secs(1);
const BETWEEN_LOOKS: Duration = Duration::from_millis(20);

/// A mechanism file, and what is known of its ratio.
pub struct Examined {
    pub file: PathBuf,
    pub text: String,
    pub bounds: Option<Bounds>,
    /// Why the bounds are missing, or may be less close than the claims need.
    pub stopped: Option<Status>,
}

#[derive(Clone)]
pub struct Bounds {
    pub upper: Checked,
    pub worst: Instance,
    pub worst_path: Option<PathBuf>,
}

/// Each mechanism file that the claims name, once. This needs no solver.
pub fn examine(listed: &[Listed], limits: Limits, reporter: &Reporter) -> Result<Vec<Examined>, Error> {
    let mut all: Vec<Examined> = Vec::new();
    for file in listed.iter().filter_map(Listed::mechanism) {
        if all.iter().all(|earlier| earlier.file != file) {
            // A mechanism named "-" is a file like any other.
            let text = text::read(&if file == Path::new("-") { "./-".into() } else { file.clone() })?;
            let mut examined = Examined { file: file.clone(), text, bounds: None, stopped: None };
            let claims =
                Vec::from_iter(listed.iter().filter(|one| examined.is_subject_of(one)).map(|one| &one.statement));
            examined.require_fit(&claims).map_err(|error| error.in_file(&file))?;
            examined.enclose(&claims, limits, reporter).map_err(|error| error.in_file(&file))?;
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
        let Bounds { upper, worst, worst_path } = self.bounds.clone()?;
        Some([Witness::Instance(worst.into(), worst_path), Witness::Certificate(upper)])
    }

    /// Takes a stored certificate of the mechanism that is as strong, and names the stored instance if it is the same.
    pub fn look_up(&mut self, evidence: &Evidence) {
        let Some(own) = &mut self.bounds else { return };
        let candidates = evidence.all().filter(|stored| own.is_in(stored)).chain([&own.upper]);
        own.upper = strongest(Side::Upper, candidates, |checked| &checked.claim.bound).unwrap_or(&own.upper).clone();
        let is_same = |path: &PathBuf| path.is_file() && text::read(path).is_ok_and(|text| text == own.worst.to_csv());
        own.worst_path = own.upper.path().map(instance_path).filter(is_same);
    }

    /// A mechanism for n tasks has one ratio on 2 to n of them, and none on more.
    fn require_fit(&self, claims: &[&Statement]) -> Result<(), Error> {
        if self.text.trim_start().starts_with('{') {
            return Err(Error::Malformed(
                "a claim needs the mechanism in TOML, which export --format toml writes".into(),
            ));
        }
        let served =
            if let Described::Mixture(tasks, _) = mechanism_file::parse(&self.text)? { tasks } else { Tasks::Count(2) };
        claims.iter().try_for_each(|claim| match claim.subject {
            Subject::Mechanism { tasks: Some(tasks), .. } if tasks > served => Err(Error::Malformed(format!(
                "this mechanism serves at most {served} tasks, so there is no {}",
                inert(&claim.subject.to_string())
            ))),
            _ => Ok(()),
        })
    }

    /// Encloses the ratio to 1e-9, or closer where the claims need it.
    ///
    /// This is mostly the checker's work, which nothing can interrupt. So it has a thread of its own, which
    /// is left to end its present step alone when the audit must stop.
    fn enclose(&mut self, claims: &[&Statement], limits: Limits, reporter: &Reporter) -> Result<(), Error> {
        let must_stop = || reporter.stop().filter(|_| reporter.elapsed() > LEAST_TIME);
        self.stopped = must_stop();
        if self.stopped.is_some() {
            return Ok(());
        }
        let (text, parts) = (self.text.clone(), Vec::from_iter(claims.iter().flat_map(|claim| claim.inequalities())));
        let (sender, receiver) = mpsc::channel();
        let worker =
            thread::spawn(move || narrow_in_steps(&text, &parts, limits, |step| sender.send(step.clone()).is_ok()));
        while self.stopped.is_none() {
            match receiver.recv_timeout(BETWEEN_LOOKS) {
                Ok(bounds) => self.bounds = Some(bounds),
                Err(RecvTimeoutError::Timeout) => self.stopped = must_stop(),
                Err(RecvTimeoutError::Disconnected) => {
                    return worker.join().unwrap_or_else(|bug| panic::resume_unwind(bug));
                }
            }
        }
        Ok(())
    }
}

/// Shows the bounds after each step, for as long as `show` says that they are wanted.
fn narrow_in_steps(
    text: &str,
    parts: &[Inequality],
    limits: Limits,
    show: impl Fn(&Bounds) -> bool,
) -> Result<(), Error> {
    let Rated { upper, worst, mechanism, .. } = Prover::new(&()).with_limits(limits).rate(text)?;
    let [[_, u], [y, _]] = &worst.times;
    let point = [u.recip(), y.clone()];
    let mut bounds = Bounds { upper, worst, worst_path: None };
    if show(&bounds) {
        bounds.try_bound(Figure::rounded(&bounds.worst.ratio, 9, true).value(), limits);
    }
    for part in parts {
        if show(&bounds) {
            bounds.narrow(part, &mechanism, &point, limits);
        }
    }
    show(&bounds);
    Ok(())
}

impl Bounds {
    /// Whether the certificate is of this very mechanism. The number of tasks says how a mixture is drawn.
    pub fn is_in(&self, other: &Certificate) -> bool {
        (self.upper.claim.tasks, &self.upper.proof) == (other.claim.tasks, &other.proof)
    }

    fn leaves_open(&self, part: &Inequality) -> bool {
        let [lower, upper] = [&self.worst.ratio, &self.upper.claim.bound].map(|bound| Some(bound.clone()));
        part.verdict(&Enclosure { lower, upper }) == Verdict::Open
    }

    /// A figure within 1e-9 of the ratio is often the ratio itself, which is met at a knot or beside one.
    fn narrow(&mut self, part: &Inequality, mechanism: &Mechanism, [x, y]: &[BigRational; 2], limits: Limits) {
        if !self.leaves_open(part) {
            return;
        }
        // A tie goes to machine 2, so what is only a limit at the point may be met at its mirror image.
        for point in [[x.clone(), y.clone()], [y.recip(), x.recip()]] {
            let [xs, ys] = point.map(|z| near_knot(&self.upper.proof, z));
            let points = xs.iter().flat_map(|x| ys.iter().map(move |y| [x, y]));
            for instance in points.filter_map(|point| Instance::at(mechanism, point).ok()) {
                if self.leaves_open(part) && instance.ratio > self.worst.ratio {
                    self.worst = instance;
                }
            }
        }
        let figure = part.figure.value();
        let halfway = Exact::from((&*self.worst.ratio + &**figure) / BigInt::from(2));
        for bound in [figure, Figure::rounded(&halfway, FINEST, false).value()] {
            if self.leaves_open(part) && part.verdict_by(Side::Upper, bound) != Verdict::Open {
                self.try_bound(bound, limits);
            }
        }
    }

    /// Lowers the certificate's bound to this, if the checker accepts the text that would be written.
    fn try_bound(&mut self, bound: &Exact, limits: Limits) {
        if (&self.worst.ratio..&self.upper.claim.bound).contains(&bound) {
            let mut tighter = (*self.upper).clone();
            tighter.claim.bound = bound.clone();
            if let Ok(checked) = Checked::from_bytes(to_json(&tighter).as_bytes(), limits) {
                self.upper = checked;
            }
        }
    }
}

/// The point, the knot nearest to it, and a point just on either side of that knot.
fn near_knot(proof: &Proof, point: BigRational) -> Vec<BigRational> {
    let knots: Vec<BigRational> = match proof {
        Proof::Mixture(proof) => proof.knots.iter().map(|knot| (**knot).clone()).collect(),
        Proof::PiecewiseRational(proof) => {
            proof.nodes.iter().flat_map(|node| [(*node.knot).clone(), node.knot.recip()]).collect()
        }
        _ => Vec::new(),
    };
    let nearest = knots.into_iter().min_by_key(|knot| (knot - &point).abs());
    let step = BigRational::new(1.into(), BigInt::from(10).pow(FINEST as u32));
    let around = nearest.into_iter().flat_map(|knot| [knot.clone(), &knot - &knot * &step, &knot + &knot * &step]);
    around.chain([point]).collect()
}
