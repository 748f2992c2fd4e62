//! A certificate that the checker has accepted (SPEC.md, section 14).

use std::path::{Path, PathBuf};
use std::{ops::Deref, sync::Arc};

use crate::{Certificate, Error, Limits, parse, verify};

/// A certificate whose claim is true. Only the checker builds one, and nothing changes it. Clones share it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(doctest, doc = include_str!("../../../tests/checker/forgeries.md"))]
pub struct Checked {
    certificate: Arc<Certificate>,
    path: Option<PathBuf>,
}

impl Checked {
    /// Verifies the certificate.
    pub fn new(certificate: Certificate, limits: Limits) -> Result<Self, Error> {
        verify(&certificate, limits)?;
        Ok(Self { certificate: Arc::new(certificate), path: None })
    }

    /// Parses and verifies the bytes of a certificate file.
    pub fn from_bytes(bytes: &[u8], limits: Limits) -> Result<Self, Error> {
        Self::new(parse(bytes)?, limits)
    }

    /// The file that it was read from, or is said to be [kept at](Self::kept_at).
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The same certificate, with the path of its file. The file is not looked at.
    pub fn kept_at(self, path: PathBuf) -> Self {
        Self { path: Some(path), ..self }
    }

    pub(crate) fn into_certificate(self) -> Certificate {
        Arc::unwrap_or_clone(self.certificate)
    }
}

impl Deref for Checked {
    type Target = Certificate;

    fn deref(&self) -> &Certificate {
        &self.certificate
    }
}
