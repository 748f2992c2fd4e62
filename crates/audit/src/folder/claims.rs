//! The claims and their mechanisms, in the folder of `--out`.
//!
//! Other runs may share the folder, so no name counts as free until it has been written in turn.

use std::path::{Path, PathBuf};

use truthbound_check::Checked;
use truthbound_claims::{Subject, WRITTEN_BY_AUDIT};
use truthbound_input::text::{self, show::inert};
use truthbound_store::{Observer, is_stronger, prepare_folder, to_json, write_in_turn};

use super::Keeper;
use crate::mechanism::{Examined, Rating, instance_path};
use crate::{Claims, Error, derivation::slug};

const CLAIMS: &str = "claims.toml";
const MECHANISMS: &str = "mechanisms";

impl Keeper<'_> {
    /// Takes in what the folder holds, and writes each mechanism with its certificate and its instance, and then the
    /// claims, whose file it returns. Nothing is written if a claims file of the user's is in the way.
    pub fn start(&mut self, claims: &Claims, mechanisms: &mut [Examined]) -> Result<Option<PathBuf>, Error> {
        let Some(out) = self.out else {
            mechanisms.iter().filter_map(Examined::upper).for_each(|upper| self.evidence.add(upper.clone()));
            return Ok(None);
        };
        self.resume(out);
        mechanisms.iter_mut().for_each(|examined| examined.look_up(&self.evidence, &crate::companion::on_disk));
        let path = out.join(CLAIMS);
        let sources = Vec::from_iter(mechanisms.iter().map(|examined| examined.file.clone()));
        replaced_claims(&path, &seen_from(out, claims, mechanisms, &sources))?;

        let copies = mechanisms.iter_mut().map(|examined| self.keep_mechanism(examined));
        let copies = copies.collect::<Result<Vec<_>, _>>()?;
        let (local, mut old) = (seen_from(out, claims, mechanisms, &copies), None);
        let text = WRITTEN_BY_AUDIT.to_string() + &local.to_toml();
        let written = write_in_turn(&path, text.as_bytes(), self.observer, || {
            old = replaced_claims(&path, &local)?;
            Ok::<_, Error>(old.is_some())
        })?;
        let replaced = old.iter().filter(|_| written.as_ref() == Some(&path)).flat_map(|old| &old.listed);
        for dropped in replaced.filter(|old| !local.listed.contains(old)) {
            self.observer.warn(&format!("warning: {path:?} no longer lists {}", inert(&dropped.statement.to_string())));
        }
        Ok(Some(written.unwrap_or(path)))
    }

    /// Writes it under the first name that no other mechanism has, and returns its file within the folder.
    pub fn keep_mechanism(&mut self, examined: &mut Examined) -> Result<PathBuf, Error> {
        let Some(out) = self.out else { return Ok(examined.file.clone()) };
        let (folder, stem) =
            (out.join(MECHANISMS), slug(examined.file.file_stem().and_then(|s| s.to_str()), "mechanism"));
        prepare_folder(&folder)?;
        let mut number = 0;
        loop {
            number += 1;
            let name = if number == 1 { stem.clone() } else { format!("{stem}-{number}") };
            match write_as(&folder.join(name), within(out, &examined.file).is_none(), examined, self) {
                Ok(file) => return Ok(file),
                Err(Refusal::NameIsTaken) => (),
                Err(Refusal::Failed(error)) => return Err(error.into()),
            }
        }
    }
}

/// The claims, with each mechanism named by its file within the folder.
fn seen_from(out: &Path, claims: &Claims, mechanisms: &[Examined], files: &[PathBuf]) -> Claims {
    let mut local = claims.clone();
    for listed in &mut local.listed {
        let own = mechanisms.iter().position(|examined| examined.is_subject_of(listed));
        if let (Some(relative), Subject::Mechanism { file, .. }) =
            (own.and_then(|own| within(out, &files[own])), &mut listed.statement.subject)
        {
            (*file, listed.base) = (relative, out.into());
        }
    }
    local
}

/// What the new claims would replace, or `None` if the file holds them already.
fn replaced_claims(path: &Path, new: &Claims) -> Result<Option<Claims>, Error> {
    let old = path.is_file().then(|| Claims::read(path).ok()).flatten();
    if old.as_ref() == Some(new) {
        Ok(None)
    } else if !path.exists() || (path.is_file() && text::read(path)?.starts_with(WRITTEN_BY_AUDIT)) {
        Ok(Some(old.unwrap_or_default()))
    } else {
        Err(Error::InTheWay(path.into()))
    }
}

/// The path from the folder to a file that is in it.
fn within(out: &Path, file: &Path) -> Option<String> {
    let relative = file.canonicalize().ok()?.strip_prefix(out.canonicalize().ok()?).ok()?.to_path_buf();
    Some(relative.iter().map(|part| part.to_str()).collect::<Option<Vec<_>>>()?.join("/"))
}

enum Refusal {
    NameIsTaken,
    Failed(truthbound_store::Error),
}

impl From<truthbound_store::Error> for Refusal {
    fn from(error: truthbound_store::Error) -> Self {
        Self::Failed(error)
    }
}

/// [`write_in_turn`], which keeps no spare of a file whose name turns out to be taken.
fn write_unless_taken(
    path: &Path,
    contents: &str,
    observer: &dyn Observer,
    mut is_wanted: impl FnMut() -> Result<bool, Refusal>,
) -> Result<Option<PathBuf>, Refusal> {
    let mut decision = Ok(false);
    let written = write_in_turn(path, contents.as_bytes(), observer, || {
        decision = is_wanted();
        Ok::<_, Refusal>(matches!(decision, Ok(true)))
    })?;
    decision.map(|_| written)
}

fn write_as(stem: &Path, needs_copy: bool, examined: &mut Examined, keeper: &mut Keeper) -> Result<PathBuf, Refusal> {
    let Keeper { evidence, limits, observer, .. } = keeper;
    let (limits, observer) = (*limits, *observer);
    let (source, proof) = (stem.with_extension("toml"), stem.with_extension("json"));
    let lacks_source = || match source.exists() {
        false => Ok(true),
        true if source.is_file() && text::read(&source).is_ok_and(|text| text == examined.text) => Ok(false),
        true => Err(Refusal::NameIsTaken),
    };
    let held_proof = |own: &Rating| {
        let held = proof.is_file().then(|| Checked::from_file(&proof, limits).ok()).flatten();
        let is_free = !proof.exists() && !instance_path(&proof).exists();
        if is_free { Ok(None) } else { held.filter(|held| own.is_in(held)).map(Some).ok_or(Refusal::NameIsTaken) }
    };
    lacks_source()?;
    examined.bounds.as_ref().map(held_proof).transpose()?;

    let file = match needs_copy {
        true => write_unless_taken(&source, &examined.text, observer, lacks_source)?.unwrap_or(source.clone()),
        false => examined.file.clone(),
    };
    let Some(own) = &mut examined.bounds else { return Ok(file) };
    let mut held = None;
    let written = write_unless_taken(&proof, &to_json(&own.upper), observer, || {
        held = held_proof(own)?;
        Ok(held.as_ref().is_none_or(|held| is_stronger(&own.upper.claim, &held.claim)))
    })?;
    let kept = written.map(|path| own.upper.clone().kept_at(path)).or(held).unwrap_or(own.upper.clone());
    let instance = instance_path(kept.path().unwrap_or(&proof));
    own.worst_path = write_unless_taken(&instance, &own.worst.to_csv(), observer, || Ok(true))?;
    own.upper = kept.clone();
    evidence.add(kept);
    Ok(file)
}
