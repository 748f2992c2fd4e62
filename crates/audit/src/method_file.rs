//! The file that records which methods gave a proof, each at its optimum.

use std::path::{Path, PathBuf};

use truthbound_check::Checked;
use truthbound_input::{Error, document::Document};

use crate::{Method, companion::Companions};

const FORMAT: &str = "truthbound-method/1";

/// As in `n3-lower-method.toml`.
pub fn beside(proof: &Checked) -> Option<PathBuf> {
    let path = proof.path()?;
    Some(path.with_file_name(format!("{}-method.toml", path.file_stem()?.to_string_lossy())))
}

/// The methods in the file. `None` if there is no file, or it speaks of a proof that has since been replaced.
pub fn methods(file: &Path, proof: &Checked, companions: Companions) -> Result<Option<Vec<Method>>, Error> {
    let parse = |text: String| {
        let document = Document::parse(&text)?;
        let record = document.root();
        record.require_only(&["format", "bound", "methods"])?;
        record.require("format")?.require_format(FORMAT)?;
        let listed = record.require("methods")?.list()?;
        let methods = listed.iter().map(|one| one.text().unwrap_or_default().parse().map_err(|why| one.error(why)));
        let is_current = record.require("bound")?.number()? == proof.claim.bound;
        Ok(Some(methods.collect::<Result<_, _>>()?).filter(|_| is_current))
    };
    companions(file)?.map_or(Ok(None), parse).map_err(|error: Error| error.in_file(file))
}

/// The file's next text, which has this method too.
pub fn with_method(file: &Path, proof: &Checked, method: &Method, companions: Companions) -> Result<String, Error> {
    let mut all = methods(file, proof, companions)?.unwrap_or_default();
    all.extend((!all.contains(method)).then(|| method.clone()));
    Ok(format!(
        "# The proof beside this file, with this bound, is all that these methods give.\n\
         format = \"{FORMAT}\"\nbound = \"{}\"\nmethods = {:?}\n",
        proof.claim.bound,
        Vec::from_iter(all.iter().map(Method::in_full))
    ))
}
