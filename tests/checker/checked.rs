//! `Checked` holds only what the checker accepts. `forgeries.md` shows that there is no other way to one.

use std::fs;
use std::path::{Path, PathBuf};

use truthbound_check::{Checked, Limits, check_paths, parse};

use crate::support::*;

#[test]
fn every_way_to_build_one_gives_the_checkers_verdict() {
    let (limits, file) = (Limits::default(), tempfile::NamedTempFile::new().unwrap());
    let (good, path) = (fixture_text("step-cdf-2"), file.path());
    let wrong = edit(&good, &[("/claim/bound", "\"1.7\"")]);
    let large = edit(&good, &[("/claim/tasks", "1001")]);
    for (text, failure) in [(&*good, None), (&wrong, Some(1)), (&good[..60], Some(2)), (&large, Some(3))] {
        fs::write(path, text).unwrap();
        for (built, kept_at) in [
            (parse(text.as_bytes()).and_then(|certificate| Checked::new(certificate, limits)), None),
            (Checked::from_bytes(text.as_bytes(), limits), None),
            (Checked::from_reader(text.as_bytes(), Path::new("-"), limits), None),
            (Checked::from_file(path, limits), Some(path)),
        ] {
            assert_eq!(built.as_ref().err().map(|error| error.exit_status()), failure);
            if let Ok(checked) = built {
                assert_eq!((&*checked, checked.path()), (&fixture("step-cdf-2"), kept_at));
            }
        }
    }
}

#[test]
fn a_clone_shares_the_certificate_across_threads_and_may_be_kept_elsewhere() {
    let checked = Checked::new(fixture("mixture-3"), Limits::default()).unwrap();
    let moved = std::thread::scope(|scope| scope.spawn(|| checked.clone().kept_at("a.json".into())).join().unwrap());
    assert!(std::ptr::eq(&*checked, &*moved));
    assert_eq!((checked.path(), moved.path()), (None, Some(Path::new("a.json"))));
}

#[test]
fn paths_give_the_files_of_their_verdicts_in_the_same_order() {
    let paths = ["format-2", "missing.json", "reject", "accept/step-cdf-2.json"];
    let paths: [PathBuf; 4] = paths.map(|path| repository("tests/fixtures").join(path));
    let (all, verdicts) = (Checked::at_paths(&paths, Limits::default()), check_paths(&paths, Limits::default()));
    assert!(all.len() == verdicts.len() && all.iter().any(Result::is_ok) && all.iter().any(Result::is_err));
    for (found, verdict) in all.into_iter().zip(verdicts) {
        match found {
            Ok(checked) => {
                assert_eq!((checked.path(), checked.class()), (Some(&*verdict.path), verdict.class));
                assert_eq!(verdict.outcome, Ok(checked.claim.clone()));
            }
            Err(failure) => assert!(failure == verdict && verdict.outcome.is_err()),
        }
    }
}
