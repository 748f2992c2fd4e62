//! The small files that stand beside certificates in an audit's folder.

use std::path::Path;

use truthbound_input::{Error, text};

/// Gives the text of such a file, or `None` if there is none.
pub type Companions<'a> = &'a dyn Fn(&Path) -> Result<Option<String>, Error>;

pub fn on_disk(path: &Path) -> Result<Option<String>, Error> {
    path.is_file().then(|| text::read(path)).transpose()
}
