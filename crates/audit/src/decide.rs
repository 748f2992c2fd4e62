//! From claims and checked certificates to a report, with no file, thread, clock or solver.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use truthbound_check::{Checked, Limits};

use crate::derivation::{self, Derivation};
use crate::mechanism::{Examined, examine_at_once};
use crate::{Claims, Error, Report, companion::Companions, evidence::Evidence};

/// Decides claims from the certificates at hand. It touches no file, thread, clock or solver.
///
/// The text is that of a claims file, or has one claim on each line. A claim about a mechanism file is refused,
/// since that file is not at hand.
///
/// ```
/// use truthbound_check::{Checked, Limits};
/// use truthbound_claims::Verdict;
///
/// let proof = Checked::from_bytes(br#"{
///   "format": "truthbound/1",
///   "claim": {"tasks": "any", "side": "upper", "bound": "2"},
///   "proof": {"kind": "mixture", "knots": ["1", "1"], "components": [{"weight": "1", "shares": [[0, "1"]]}]}
/// }"#, Limits::default())?;
/// let report = truthbound_audit::decide("U_3 <= 2\nR_any > 2\nR_2 >= 1.5", &[proof])?;
/// let verdicts = Vec::from_iter(report.findings.iter().map(|finding| finding.verdict));
/// assert_eq!(verdicts, [Verdict::Holds, Verdict::Refuted, Verdict::Open]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn decide(claims: &str, certificates: &[Checked]) -> Result<Report, Error> {
    decide_with_files(&Claims::from_text(claims)?, certificates, &BTreeMap::new())
}

/// The same, with the texts of the other files in an audit's folder: mechanisms, and what stands beside certificates.
pub fn decide_with_files(
    claims: &Claims,
    certificates: &[Checked],
    files: &BTreeMap<PathBuf, String>,
) -> Result<Report, Error> {
    let (evidence, texts) =
        (Evidence::of(certificates.iter().cloned()), |path: &Path| Ok(files.get(&without_dots(path)).cloned()));
    let mut mechanisms = examine_at_once(&claims.listed, Limits::default(), &texts)?;
    mechanisms.iter_mut().for_each(|examined| examined.look_up(&evidence, &texts));
    from_evidence(claims, &evidence, &mechanisms, &texts)
}

/// `a/./b/../c` is `a/c`, since these files have no links among them.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components().filter(|part| *part != Component::CurDir) {
        if part != Component::ParentDir || !plain.pop() {
            plain.push(part);
        }
    }
    plain
}

/// The same, with what is known of the claims' mechanisms, and with the files that stand beside the certificates.
pub(crate) fn from_evidence(
    claims: &Claims,
    evidence: &Evidence,
    mechanisms: &[Examined],
    companions: Companions,
) -> Result<Report, Error> {
    let mut derivations = Derivation::all(&claims.listed);
    derivation::look_up(&mut derivations, evidence, companions)?;
    Ok(Report::new(claims, evidence, mechanisms, derivations))
}
