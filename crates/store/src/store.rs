//! A folder of certificates, in which a weaker one never replaces a stronger one.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde_json::{Value, json};
use truthbound_check::{Certificate, Checked, Class, Limit, Limits, Proof, Side, Tasks, parse};
use truthbound_claims::{ByClass, MechanismClass, Ratio, is_stronger, side_name, strongest};

use crate::{Error, Observer, checked_in, prepare_folder, to_json, write_in_turn};

/// The certificates for one [`Ratio`] in one folder.
///
/// The stores of R_n and U_n share their upper bounds, and each has its own lower bounds. That of E_n is the store
/// of R_2, and that of I_n keeps only mixtures of one component from above. Nothing else is carried over from
/// another ratio: [`best_on`](crate::best_on) does that.
#[derive(Debug)]
pub struct Store {
    folder: PathBuf,
    ratio: Ratio,
    /// If it is given, the upper bounds are only the mixtures of at most so many components.
    components: Option<usize>,
    limits: Limits,
    held: Vec<Checked>,
    /// What [`strongest`](Self::strongest) lends, for each side.
    #[allow(deprecated)]
    lent: [OnceLock<Option<crate::Stored>>; 2],
}

/// `n3-lower.json`, `any-upper.json`, or for a lower bound on U `any-lower-task-independent.json`.
pub fn file_name(ratio: impl Into<Ratio>, side: Side) -> String {
    let ratio = ratio.into();
    name_for(ratio, side, most_components(ratio, None))
}

fn name_for(ratio: Ratio, side: Side, components: Option<usize>) -> String {
    let written = as_written(ratio, side);
    let tasks = if let Tasks::Count(n) = written.tasks { format!("n{n}") } else { "any".into() };
    // The class is spelt as in the claim, and left out where the claim leaves it out.
    let class = written.mechanisms().claimed_as().filter(|&class| class != Class::default());
    let detail = match (json!(class), components.filter(|_| side == Side::Upper)) {
        (Value::String(spelt), _) => format!("-{spelt}"),
        (_, Some(most)) => format!("-{most}-components"),
        _ => String::new(),
    };
    format!("{tasks}-{}{detail}.json", side_name(side))
}

/// The ratio that a certificate claims, where it serves as a bound on this one.
fn as_written(ratio: Ratio, side: Side) -> Ratio {
    let any = ratio.mechanisms().ratio(Tasks::Any);
    let two_tasks = Ratio::from(Tasks::Count(2));
    // Every mechanism in a certificate is scale-free, so an upper bound always claims R.
    let [lower, upper] = ratio.mechanisms().pick(ByClass {
        scale_free: [ratio, ratio],
        truthful: [ratio, ratio.tasks.into()],
        in_expectation: [two_tasks, two_tasks],
        independent_thresholds: [any, Tasks::Any.into()],
    });
    if side == Side::Lower { lower } else { upper }
}

/// Only a mixture of one component has independent thresholds.
fn most_components(ratio: Ratio, asked: Option<usize>) -> Option<usize> {
    if ratio.mechanisms() == MechanismClass::IndependentThresholds { Some(1) } else { asked }
}

impl Store {
    /// Makes the folder if need be, and fails now, not after a long search, if it cannot be written.
    pub fn open(folder: &Path, ratio: impl Into<Ratio>, limits: Limits) -> Result<Self, Error> {
        Self::open_for(folder, ratio.into(), None, limits)
    }

    /// The same, but its upper bounds are only the mixtures of at most so many components.
    ///
    /// They have a file of their own, such as `any-upper-8-components.json`, so a stronger but longer
    /// mechanism in the folder is neither replaced nor in the way.
    pub fn open_short(
        folder: &Path,
        ratio: impl Into<Ratio>,
        components: usize,
        limits: Limits,
    ) -> Result<Self, Error> {
        Self::open_for(folder, ratio.into(), Some(components), limits)
    }

    fn open_for(folder: &Path, ratio: Ratio, components: Option<usize>, limits: Limits) -> Result<Self, Error> {
        prepare_folder(folder)?;
        let components = most_components(ratio, components);
        let mut store =
            Self { folder: folder.into(), ratio, components, limits, held: Vec::new(), lent: Default::default() };
        let own = [Side::Lower, Side::Upper].map(|side| store.path(side));
        for side in [Side::Lower, Side::Upper] {
            store.reread(side)?;
        }

        // Files under other names are only read, so one that proves nothing can be passed over.
        let entries = fs::read_dir(folder).map_err(|error| Error::FolderUnwritable(folder.into(), error.kind()))?;
        let mut others: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
        others
            .retain(|path| path.is_file() && path.extension().is_some_and(|end| end == "json") && !own.contains(path));
        others.sort();
        for path in others {
            // Parsing is quick, and spares checking the certificates for all other ratios.
            let fitting = parsed(&path).filter(|found| store.keeps(found));
            let checked = fitting.and_then(|found| Checked::new(found, limits).ok());
            store.held.extend(checked.map(|checked| checked.kept_at(path)));
        }
        Ok(store)
    }

    /// All the certificates that the folder was found to hold, or has been given since, with their paths.
    pub fn held(&self) -> &[Checked] {
        &self.held
    }

    /// Copies of what is [`held`](Self::held).
    pub fn certificates(&self) -> Vec<Certificate> {
        self.held.iter().map(|held| (**held).clone()).collect()
    }

    /// The one that is [`held`](Self::held) with the tightest bound on this side.
    pub fn best(&self, side: Side) -> Option<&Checked> {
        strongest(side, self.held.iter().filter(|held| held.claim.side == side), |held| &held.claim.bound)
    }

    /// The same, as a copy.
    #[deprecated(note = "use `best`")]
    #[allow(deprecated)]
    pub fn strongest(&self, side: Side) -> Option<&crate::Stored> {
        self.lent[usize::from(side == Side::Upper)].get_or_init(|| self.best(side).map(Into::into)).as_ref()
    }

    /// Checks a certificate and [`keep`](Self::keep)s it, in silence. Tells whether it was written.
    pub fn offer(&mut self, certificate: &Certificate) -> Result<bool, Error> {
        self.require_kept(certificate)?;
        Ok(self.keep(&Checked::new(certificate.clone(), self.limits)?, &())?.is_some())
    }

    /// Writes a certificate by [`write_in_turn`], unless its file holds one at least as strong.
    /// If it did, returns it with its path.
    pub fn keep(&mut self, new: &Checked, observer: &dyn Observer) -> Result<Option<Checked>, Error> {
        self.require_kept(new)?;
        let (side, text) = (new.claim.side, to_json(new));
        // A file has limits of its own, and must read back as what was checked.
        let read_back = parse(text.as_bytes())?;
        if read_back != **new {
            Checked::new(read_back, self.limits)?;
        }
        let written = write_in_turn(&self.path(side), text.as_bytes(), observer, || {
            Ok::<_, Error>(self.reread(side)?.is_none_or(|old| is_stronger(&new.claim, &old.claim)))
        })?;
        Ok(written.map(|path| self.remember(new.clone().kept_at(path))))
    }

    /// Whether the certificate is of the kind that this store is for.
    pub fn keeps(&self, certificate: &Certificate) -> bool {
        Ratio::of(certificate) == as_written(self.ratio, certificate.claim.side)
            && self.length_fault(certificate).is_none()
    }

    fn require_kept(&self, certificate: &Certificate) -> Result<(), Error> {
        self.keeps(certificate).then_some(()).ok_or_else(|| Error::OtherRatio(self.stranger(certificate)))
    }

    /// How an upper bound's mechanism is longer than this store keeps, if it is.
    fn length_fault(&self, Certificate { claim, proof }: &Certificate) -> Option<String> {
        let most = self.components.filter(|_| claim.side == Side::Upper)?;
        match proof {
            Proof::Mixture(mixture) if mixture.components.len() <= most => None,
            Proof::Mixture(mixture) => Some(format!(" with {} components", mixture.components.len())),
            other => Some(format!(" by a {} proof", other.kind())),
        }
    }

    /// The claim of a certificate that this store does not keep, with all that tells it apart.
    fn stranger(&self, certificate: &Certificate) -> String {
        certificate.class().statement(&certificate.claim) + &self.length_fault(certificate).unwrap_or_default()
    }

    fn path(&self, side: Side) -> PathBuf {
        self.folder.join(name_for(self.ratio, side, self.components))
    }

    fn remember(&mut self, new: Checked) -> Checked {
        self.held.retain(|old| old.path() != new.path());
        self.held.insert(0, new.clone());
        self.lent = Default::default();
        new
    }

    /// The certificate in this side's own file. Whatever else is found there must not be overwritten.
    fn reread(&mut self, side: Side) -> Result<Option<Checked>, Error> {
        let path = self.path(side);
        if !path.exists() {
            return Ok(None);
        }
        let known = self.held.iter().find(|held| held.path() == Some(&path));
        if let Some(known) = known.filter(|known| fs::read(&path).is_ok_and(|now| now == to_json(known).as_bytes())) {
            return Ok(Some(known.clone()));
        }
        let found = checked_in(&path, self.limits).map_err(|error| Error::InTheWay(path.clone(), error))?;
        if found.claim.side != side || !self.keeps(&found) {
            return Err(Error::Misnamed { path, claim: self.stranger(&found) });
        }
        Ok(Some(self.remember(found)))
    }
}

/// The certificate in a file, not yet checked.
fn parsed(path: &Path) -> Option<Certificate> {
    let small = path.metadata().is_ok_and(|file| file.len() <= Limit::FileBytes.most());
    parse(&small.then(|| fs::read(path).ok())??).ok()
}
