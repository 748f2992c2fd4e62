//! The ratio of a mechanism file: a certificate from above, and an instance from below.

use std::path::{Path, PathBuf};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};
use truthbound_check::{Certificate, Exact, Limits, Proof, Side, Tasks, check};
use truthbound_claims::{Enclosure, Figure, Inequality, Statement, Subject, Verdict};
use truthbound_input::mechanism_file::{self, Described};
use truthbound_input::text::{self, show::exact, show::inert};
use truthbound_mechanism::{Mechanism, Task};
use truthbound_prove::{Certified, certify_mirrored, certify_mixture};
use truthbound_store::to_json;

use super::evidence::{Evidence, Kept};
use crate::blame::blame;
use crate::failure::Failure;

/// How near an instance comes to a jump of F, and how finely a bound is placed, in decimal places.
const FINEST: usize = 30;

/// Two tasks, and a mechanism's exact ratio on them.
#[derive(Clone)]
pub struct Instance {
    pub times: [[BigRational; 2]; 2],
    pub ratio: Exact,
    pub path: Option<PathBuf>,
}

impl Instance {
    /// The tasks (1, 1/x) and (y, 1).
    fn at(mechanism: &Mechanism, [x, y]: [&BigRational; 2]) -> Result<Self, truthbound_mechanism::Error> {
        let times = [[BigRational::one(), x.recip()], [y.clone(), BigRational::one()]];
        let tasks: Vec<_> = times.iter().map(|[first, second]| Task::new(first, second)).collect::<Result<_, _>>()?;
        Ok(Self { ratio: mechanism.evaluate(&tasks)?.ratio.into(), times, path: None })
    }

    pub fn written(&self) -> [[String; 2]; 2] {
        self.times.each_ref().map(|task| task.each_ref().map(exact))
    }

    /// A times file.
    pub fn to_csv(&self) -> String {
        self.written().iter().fold("machine 1,machine 2\n".into(), |text, task| text + &task.join(",") + "\n")
    }

    /// Where it is kept, beside the mechanism's certificate.
    pub fn path_beside(certificate: &Path) -> PathBuf {
        certificate
            .with_file_name(format!("{}-worst.csv", certificate.file_stem().unwrap_or_default().to_string_lossy()))
    }
}

/// A mechanism file, with its ratio enclosed.
pub struct Examined {
    pub file: PathBuf,
    pub text: String,
    pub upper: Kept,
    pub worst: Instance,
}

impl Examined {
    /// Encloses the ratio to 1e-9, or closer where the claims need it. This needs no solver.
    pub fn new(file: &Path, claims: &[&Statement], limits: Limits) -> Result<Self, Failure> {
        let in_file = |failure: Failure| Failure::new(failure.status(), format!("{file:?}: {failure}"));
        // A mechanism named "-" is a file like any other.
        let text = text::read(&if file == Path::new("-") { "./-".into() } else { file.to_path_buf() })?;
        if text.trim_start().starts_with('{') {
            return Err(in_file(Failure::usage(
                "a claim needs the mechanism in TOML, which export --format toml writes",
            )));
        }
        let certified = match mechanism_file::parse(&text).map_err(|error| error.in_file(file))? {
            Described::Mixture(tasks, mixture) => certify_mixture(tasks, mixture),
            Described::Reciprocal(nodes) => certify_mirrored(nodes),
        };
        let Certified { certificate, worst: point, .. } = certified.map_err(|error| in_file(blame(&text, &error)))?;
        claims.iter().try_for_each(|claim| require_serves(claim, certificate.claim.tasks)).map_err(in_file)?;
        let mechanism = Mechanism::new(&certificate, limits).map_err(|error| in_file(blame(&text, &error)))?;
        let worst = Instance::at(&mechanism, [&point[0], &point[1]]).map_err(|error| in_file(blame(&text, &error)))?;

        let mut examined = Self { file: file.into(), text, upper: Kept::new(certificate, None), worst };
        examined.try_bound(Figure::rounded(&examined.worst.ratio, 9, true).value(), limits);
        for part in claims.iter().flat_map(|claim| claim.inequalities()) {
            examined.narrow(&part, &mechanism, &point, limits);
        }
        Ok(examined)
    }

    pub fn enclosure(&self) -> Enclosure {
        Enclosure { lower: Some(self.worst.ratio.clone()), upper: Some(self.upper.certificate.claim.bound.clone()) }
    }

    /// Whether the certificate is of this very mechanism. The number of tasks says how a mixture is drawn.
    pub fn is_in(&self, other: &Certificate) -> bool {
        let own = &self.upper.certificate;
        (own.claim.tasks, &own.proof) == (other.claim.tasks, &other.proof)
    }

    /// Takes a stored certificate of the mechanism that is as strong, and names the stored instance if it is the same.
    pub fn look_up(&mut self, evidence: &Evidence) {
        let stored = evidence.kept.iter().filter(|kept| self.is_in(&kept.certificate)).cloned();
        let candidates = stored.chain([self.upper.clone()]);
        self.upper = candidates.min_by_key(|kept| kept.certificate.claim.bound.clone()).expect("one is there");
        let beside = self.upper.path.as_deref().map(Instance::path_beside);
        self.worst.path =
            beside.filter(|path| path.is_file() && text::read(path).is_ok_and(|text| text == self.worst.to_csv()));
    }

    /// A figure within 1e-9 of the ratio is often the ratio itself, which is met at a knot or beside one.
    fn narrow(&mut self, part: &Inequality, mechanism: &Mechanism, point: &[Exact; 2], limits: Limits) {
        let (figure, is_open) = (part.figure.value(), |this: &Self| part.verdict(&this.enclosure()) == Verdict::Open);
        if !is_open(self) {
            return;
        }
        // A tie goes to machine 2, so what is only a limit at the point may be met at its mirror image.
        for point in [point.clone(), [point[1].recip().into(), point[0].recip().into()]] {
            let [xs, ys] = point.each_ref().map(|z| near_knot(&self.upper.certificate.proof, z));
            let points = xs.iter().flat_map(|x| ys.iter().map(move |y| [x, y]));
            for instance in points.filter_map(|point| Instance::at(mechanism, point).ok()) {
                if is_open(self) && instance.ratio > self.worst.ratio {
                    self.worst = instance;
                }
            }
        }
        let halfway = Exact::from((&*self.worst.ratio + &**figure) / BigInt::from(2));
        for bound in [figure, Figure::rounded(&halfway, FINEST, false).value()] {
            if is_open(self) && part.verdict_by(Side::Upper, bound) != Verdict::Open {
                self.try_bound(bound, limits);
            }
        }
    }

    /// Lowers the certificate's bound to this, if the checker accepts the text that would be written.
    fn try_bound(&mut self, bound: &Exact, limits: Limits) {
        if (&self.worst.ratio..&self.upper.certificate.claim.bound).contains(&bound) {
            let mut tighter = (*self.upper.certificate).clone();
            tighter.claim.bound = bound.clone();
            if let Ok(checked) = check(to_json(&tighter).as_bytes(), limits) {
                self.upper = Kept::new(checked, None);
            }
        }
    }
}

/// A mechanism for n tasks has one ratio on 2 to n of them, and none on more.
fn require_serves(claim: &Statement, served: Tasks) -> Result<(), Failure> {
    match claim.subject {
        Subject::Mechanism { tasks: Some(tasks), .. } if tasks > served => Err(Failure::usage(format!(
            "this mechanism serves at most {served} tasks, so there is no {}",
            inert(&claim.subject.to_string())
        ))),
        _ => Ok(()),
    }
}

/// The point, the knot nearest to it, and a point just on either side of that knot.
fn near_knot(proof: &Proof, point: &Exact) -> Vec<BigRational> {
    let knots: Vec<BigRational> = match proof {
        Proof::Mixture(proof) => proof.knots.iter().map(|knot| (**knot).clone()).collect(),
        Proof::PiecewiseRational(proof) => {
            proof.nodes.iter().flat_map(|node| [(*node.knot).clone(), node.knot.recip()]).collect()
        }
        _ => Vec::new(),
    };
    let nearest = knots.into_iter().min_by_key(|knot| (knot - &**point).abs());
    let step = BigRational::new(1.into(), BigInt::from(10).pow(FINEST as u32));
    let around = nearest.into_iter().flat_map(|knot| [knot.clone(), &knot - &knot * &step, &knot + &knot * &step]);
    around.chain([(**point).clone()]).collect()
}
