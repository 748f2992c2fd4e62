//! From claims and checked certificates to a report, with no file, thread, clock or solver.

use truthbound_check::Checked;
use truthbound_claims::Subject;

use crate::derivation::{self, Derivation};
use crate::{Claims, Error, Report, companion::Companions, evidence::Evidence, mechanism::Examined};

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
    let claims = Claims::from_text(claims)?;
    if claims.listed.iter().any(|listed| matches!(listed.statement.subject, Subject::Mechanism { .. })) {
        return Err(Error::Options("a claim about a mechanism needs its file, and only certificates are at hand"));
    }
    from_evidence(&claims, &Evidence::of(certificates.iter().cloned()), &[], &|_| Ok(None))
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
