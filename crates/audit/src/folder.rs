//! What `--out` keeps beside the bounds, so that a second reader can repeat the audit.

use std::fs;
use std::path::{Path, PathBuf};

use truthbound_check::check_file;
use truthbound_claims::Subject;
use truthbound_input::text::{self, show::inert};
use truthbound_store::{Error, to_json, write_atomically};

use super::derivation::slug;
use super::evidence::{Evidence, Kept};
use super::mechanism::{Examined, Instance};
use crate::claims_file::Claims;
use crate::{failure::Failure, output::Console};

pub const CLAIMS: &str = "claims.toml";
const MECHANISMS: &str = "mechanisms";
/// Only a claims file that starts like this may be replaced.
const HEADER: &str = "# Written by truthbound audit --out, which replaces it.\n";

/// Writes the claims, and each mechanism with its certificate and its instance. Nothing is written if a
/// claims file of the user's is in the way.
pub fn write(
    out: &Path,
    claims: &Claims,
    mechanisms: &mut [Examined],
    evidence: &mut Evidence,
    console: Console,
) -> Result<(), Failure> {
    let mut names = Vec::new();
    for examined in &*mechanisms {
        names.push(free_name(out, examined, &names, evidence));
    }
    let mut local = claims.clone();
    for listed in &mut local.listed {
        let own =
            mechanisms.iter().zip(&names).find(|(examined, _)| listed.mechanism().as_ref() == Some(&examined.file));
        if let (Some((examined, name)), Subject::Mechanism { file, .. }) = (own, &mut listed.statement.subject) {
            *file = within(out, &examined.file).unwrap_or_else(|| format!("{MECHANISMS}/{name}.toml"));
            listed.base = out.into();
        }
    }
    let path = out.join(CLAIMS);
    let is_new = must_write(&path, &local, console)?;
    mechanisms
        .iter_mut()
        .zip(&names)
        .try_for_each(|(examined, name)| write_mechanism(out, name, examined, evidence))?;
    if is_new {
        write_atomically(&path, (HEADER.to_string() + &local.to_toml()).as_bytes())?;
    }
    Ok(())
}

fn must_write(path: &Path, new: &Claims, console: Console) -> Result<bool, Failure> {
    let old = path.is_file().then(|| Claims::read(path).ok()).flatten();
    if old.as_ref() == Some(new) {
        return Ok(false);
    } else if path.exists() && !(path.is_file() && text::read(path)?.starts_with(HEADER)) {
        return Err(Failure::usage(format!(
            "{path:?} is in the way: it does not hold these claims; choose another --out"
        )));
    }
    for dropped in old.iter().flat_map(|old| &old.listed).filter(|old| !new.listed.contains(old)) {
        console.warn(format_args!("warning: {path:?} no longer lists {}", inert(&dropped.statement.to_string())));
    }
    Ok(true)
}

/// The path from the folder to a file that is already in it.
fn within(out: &Path, file: &Path) -> Option<String> {
    let relative = file.canonicalize().ok()?.strip_prefix(out.canonicalize().ok()?).ok()?.to_path_buf();
    Some(relative.iter().map(|part| part.to_str()).collect::<Option<Vec<_>>>()?.join("/"))
}

fn place(out: &Path, name: &str, extension: &str) -> PathBuf {
    out.join(MECHANISMS).join(format!("{name}.{extension}"))
}

/// The first name under which no other mechanism is kept.
fn free_name(out: &Path, examined: &Examined, taken: &[String], evidence: &Evidence) -> String {
    let stem = slug(examined.file.file_stem().and_then(|stem| stem.to_str()), "mechanism");
    let is_free = |name: &String| {
        let [source, proof] = ["toml", "json"].map(|extension| place(out, name, extension));
        !taken.contains(name)
            && (!source.exists() || (source.is_file() && text::read(&source).is_ok_and(|text| text == examined.text)))
            && match proof.exists() {
                true => proof.is_file() && check_file(&proof, evidence.limits).is_ok_and(|old| examined.is_in(&old)),
                false => !Instance::path_beside(&proof).exists(),
            }
    };
    [stem.clone()].into_iter().chain((2..).map(|n| format!("{stem}-{n}"))).find(is_free).expect("the names never end")
}

fn write_mechanism(out: &Path, name: &str, examined: &mut Examined, evidence: &mut Evidence) -> Result<(), Failure> {
    let (folder, proof) = (out.join(MECHANISMS), place(out, name, "json"));
    fs::create_dir_all(&folder).map_err(|error| Error::FolderUnwritable(folder, error.kind()))?;
    if within(out, &examined.file).is_none() {
        write_atomically(&place(out, name, "toml"), examined.text.as_bytes())?;
    }
    let instance = Instance::path_beside(&proof);
    write_atomically(&proof, to_json(&examined.upper.certificate).as_bytes())?;
    write_atomically(&instance, examined.worst.to_csv().as_bytes())?;
    examined.upper = evidence.add(Kept { path: Some(proof), ..examined.upper.clone() });
    examined.worst.path = Some(instance);
    Ok(())
}
