//! No certificate makes the checker panic, and the strongest bound that it accepts is true.

#![no_main]

// The tests' brute force, of which this uses a part.
#[allow(dead_code)]
#[path = "../../tests/checker/definition.rs"]
mod definition;
#[allow(dead_code)]
#[path = "../../tests/checker/support.rs"]
mod support;

use truthbound_check::{Certificate, Error, Limits, Proof, Tasks, parse, verify};

fn brute_force_is_quick(Certificate { claim, proof }: &Certificate) -> bool {
    let tasks = if let Tasks::Count(n) = claim.tasks { n } else { 6 };
    match proof {
        Proof::DualMultipliers(proof) => proof.grid.len() + 4 * tasks <= 32,
        Proof::Mixture(_) => tasks < 256,
        Proof::Lattice(proof) => tasks <= 6 && proof.rho.numer().bits() <= 16,
        Proof::Cuts(proof) => proof.grid.len() <= 5 && proof.cuts.len() <= 12,
        _ => tasks <= 6,
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(mut certificate) = parse(bytes) else { return };
    let verdict = verify(&certificate, Limits::with_max_work(100_000_000));
    if matches!(verdict, Err(Error::PastLimit { .. })) || !brute_force_is_quick(&certificate) {
        return;
    }
    assert!(verdict.is_err() || definition::is_true(&certificate));
    assert!(support::tighten(&mut certificate).is_none() || definition::is_true(&certificate));
});
