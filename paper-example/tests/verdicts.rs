//! Every certificate is proved, and they claim what the snapshot says.

use truthbound_check::{Limits, check_paths, report::exit_status};

#[test]
fn verdicts() {
    let verdicts = check_paths(&["certificates".into()], Limits::default());
    let lines = Vec::from_iter(verdicts.iter().map(ToString::to_string)).join("\n");
    // This comes first, so that accepting a new snapshot can never accept a wrong proof.
    assert_eq!(exit_status(&verdicts), 0, "{lines}");
    insta::assert_snapshot!(lines);
}
