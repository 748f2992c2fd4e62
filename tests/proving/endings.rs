//! A search that ends short of what was asked for says why, and one that can finish does.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use num_traits::ToPrimitive;
use truthbound_check::{Certificate, Component, Exact, Limits, Mixture, Node, Side, Tasks, verify};
use truthbound_prove::{Error, Family, Grid, Monitor, Outcome, Progress, Prover, Status, Window};

use crate::support::scratch::{Scratch, exact, number};

/// Interrupts the search after so many reports.
struct Impatient(AtomicUsize);

impl Monitor for Impatient {
    fn report(&self, _: Progress) {
        self.0.store(self.0.load(Ordering::Relaxed).saturating_sub(1), Ordering::Relaxed);
    }

    fn should_stop(&self) -> bool {
        self.0.load(Ordering::Relaxed) == 0
    }
}

struct Late(Instant);

impl Monitor for Late {
    fn deadline(&self) -> Option<Instant> {
        Some(self.0)
    }
}

/// Lets so many polls pass, and counts the reports that come after them.
struct Countdown {
    allowed: usize,
    polls: AtomicUsize,
    late_reports: AtomicUsize,
}

impl Countdown {
    fn new(allowed: usize) -> Self {
        Self { allowed, polls: 0.into(), late_reports: 0.into() }
    }

    fn has_stopped(&self) -> bool {
        self.polls.load(Ordering::Relaxed) > self.allowed
    }
}

impl Monitor for Countdown {
    fn report(&self, _: Progress) {
        self.late_reports.fetch_add(self.has_stopped().into(), Ordering::Relaxed);
    }

    fn should_stop(&self) -> bool {
        self.polls.fetch_add(1, Ordering::Relaxed) >= self.allowed
    }
}

/// Stops the search after more and more polls, until it runs its course. `accuracy` is what `Solved` promises.
///
/// It is for searches that poll at each step. One that only waits for a worker polls by the clock.
fn stop_anywhere(name: &str, accuracy: f64, search: impl Fn(Prover) -> Result<Outcome<Certificate>, Error>) {
    let figure = |outcome: &Outcome<Certificate>| outcome.best.claim.bound.to_f64().unwrap();
    let optimum = figure(&search(Prover::new(&())).unwrap());
    for allowed in std::iter::successors(Some(0), |polls| Some(polls + polls / 2 + 1)) {
        let monitor = Countdown::new(allowed);
        let outcome = search(Prover::new(&monitor)).unwrap();
        let context = format!("{name}, after {allowed} polls: {} and {}", outcome.status, outcome.best.claim);
        verify(&outcome.best, Limits::default()).unwrap();
        assert!(figure(&outcome) >= 1.0 && monitor.late_reports.load(Ordering::Relaxed) <= 1, "{context}");
        match outcome.status {
            Status::Solved => assert!((figure(&outcome) - optimum).abs() <= accuracy, "{context}"),
            status => assert!(status == Status::Interrupted && monitor.has_stopped(), "{context}"),
        }
        if !monitor.has_stopped() {
            return assert!(allowed > 4, "{context}");
        }
    }
}

#[test]
fn a_search_for_a_lower_bound_can_be_stopped_anywhere() {
    let (grid, window) = (Grid::uniform(12).unwrap(), Window::new(Exact::ratio(6, 5), 2, 2).unwrap());
    stop_anywhere("boxes", 1e-8, |prover| prover.lower_bound(Tasks::Count(4), &grid));
    stop_anywhere("squares", 1e-7, |prover| prover.lower_bound(Tasks::Any, &grid));
    stop_anywhere("lattice", 1e-5, |prover| prover.lattice_bound(Tasks::Count(5), &window));
}

#[test]
fn a_search_for_an_upper_bound_can_be_stopped_anywhere() {
    let grid = Grid::uniform(8).unwrap();
    for (tasks, family, accuracy) in [
        (Tasks::Count(3), Family::Step, 1e-8),
        (Tasks::Count(2), Family::Rational, 1e-8),
        (Tasks::Count(5), Family::Mixture, 2e-5),
        (Tasks::Any, Family::Mixture, 2.5e-4),
    ] {
        let search = |prover: Prover| Ok(prover.upper_bound(tasks, family, &grid)?.map(|upper| upper.certificate));
        stop_anywhere(&format!("{family:?} for {tasks}"), accuracy, search);
    }
}

#[test]
fn refinement_that_is_stopped_anywhere_has_bounded_both_sides() {
    for (tasks, family) in [
        (Tasks::Count(2), Family::Rational),
        (Tasks::Count(3), Family::Step),
        (Tasks::Count(4), Family::Mixture),
        (Tasks::Count(30), Family::Mixture),
    ] {
        for allowed in [0, 1, 3, 10, 30, 100, 300, 1000, 2000, 3000, 5000, 10_000] {
            let (monitor, mut sides) = (Countdown::new(allowed), Vec::new());
            let status = Prover::new(&monitor).enclose(tasks, family, 1e-13, &[], |certificate| {
                sides.push(certificate.claim.side);
                verify(certificate, Limits::default()).map_err(Error::from)
            });
            let bounded = sides.contains(&Side::Lower) && sides.contains(&Side::Upper);
            assert!(status == Ok(Status::Interrupted) && bounded, "{tasks}, after {allowed} polls: {status:?}");
        }
    }
}

#[test]
fn once_both_sides_of_u_are_bounded_nothing_is_sought_after_a_stop() {
    let (tasks, mut known) = (Tasks::Any, Vec::new());
    let enclose = |known: &[Certificate], new: &mut Vec<Certificate>| {
        let monitor = Countdown::new(0);
        let status = Prover::new(&monitor).enclose_task_independent(tasks, Family::Mixture, 1e-3, known, |found| {
            new.push(found.clone());
            Ok::<(), Error>(())
        });
        assert_eq!(status, Ok(Status::Interrupted));
        monitor.late_reports.into_inner()
    };
    enclose(&[], &mut known);
    assert_eq!(Vec::from_iter(known.iter().map(|found| found.claim.side)), [Side::Lower, Side::Upper]);
    assert_eq!(enclose(&known, &mut Vec::new()), 0);
}

#[test]
fn certifying_minds_the_monitor_and_the_limits() {
    let one = Exact::ratio(1, 1);
    let certify = |prover: Prover| {
        let components = vec![Component { weight: one.clone(), shares: vec![(0, one.clone())] }];
        let mixture = prover.certify_mixture(Tasks::Any, Mixture { knots: vec![one.clone(); 2], components });
        [mixture, prover.certify_mirrored(vec![Node { knot: one.clone(), cdf: one.clone() }])].map(Result::err)
    };
    let both_stopped = |status: Status| [(); 2].map(|()| Some(Error::Stopped(status.clone())));
    assert_eq!(certify(Prover::new(&())), [None, None]);
    assert_eq!(certify(Prover::new(&Countdown::new(0))), both_stopped(Status::Interrupted));
    assert_eq!(certify(Prover::new(&Late(Instant::now()))), both_stopped(Status::OutOfTime));
    for error in certify(Prover::new(&()).with_limits(Limits::with_max_work(10))) {
        assert!(matches!(error, Some(Error::Checker(truthbound_check::Error::PastLimit { .. }))), "{error:?}");
    }
}

/// The first poll comes before its worker starts, and the others while that is at work on an LP that takes seconds.
#[test]
fn the_direct_lp_can_be_stopped_before_and_during_its_work() {
    let monitors: [(&dyn Monitor, Status); 4] = [
        (&Late(Instant::now()), Status::OutOfTime),
        (&Countdown::new(0), Status::Interrupted),
        (&Countdown::new(1), Status::Interrupted),
        (&Countdown::new(2), Status::Interrupted),
    ];
    for (monitor, expected) in monitors {
        let outcome = Prover::new(monitor).direct_lower_bound(Tasks::Count(3), &Grid::uniform(50).unwrap());
        let Outcome { best, status, .. } = outcome.unwrap();
        verify(&best, Limits::default()).unwrap();
        assert_eq!((status, best.claim.bound), (expected, Exact::ratio(1, 1)));
    }
}

#[test]
fn a_grid_that_grows_too_large_is_refused_with_what_was_added() {
    let (prover, grid) = (Prover::new(&()), |count: u32| Grid::new((1..=count).map(|k| Exact::ratio(1000 + k, 1000))));
    let upper = |tasks, family, count| prover.upper_bound(tasks, family, &grid(count).unwrap()).err();
    for (refusal, expected) in [
        (grid(2001).err(), "the grid has 2001"),
        (Grid::uniform(1001).err(), "the grid's 1001 points, with their reciprocals, make 2001"),
        (
            prover.lower_bound(Tasks::Any, &grid(1001).unwrap()).err(),
            "the grid's 1001 points, with their reciprocals, make 2002",
        ),
        (upper(Tasks::Any, Family::Mixture, 1000), "the grid's 1000 points, with 1 and their reciprocals, make 2001"),
        (upper(Tasks::Count(2), Family::Rational, 2000), "the grid's 2000 points, with the point 1, make 2001"),
    ] {
        assert_eq!(refusal, Some(Error::TooLarge(format!("{expected} points, past the limit of 2000"))));
    }
}

#[test]
fn every_search_tells_an_interrupt_from_a_deadline_and_proves_at_least_one() {
    let (grid, window) = (Grid::uniform(12).unwrap(), Window::new(Exact::ratio(6, 5), 3, 3).unwrap());
    for reports in 0..4 {
        let monitor = || -> Box<dyn Monitor> {
            if reports == 0 { Box::new(Late(Instant::now())) } else { Box::new(Impatient(reports.into())) }
        };
        let expected = if reports == 0 { Status::OutOfTime } else { Status::Interrupted };
        for tasks in [Tasks::Count(2), Tasks::Count(4), Tasks::Count(90), Tasks::Any] {
            let on_grid = Prover::new(&*monitor()).lower_bound(tasks, &grid).unwrap();
            for lower in [on_grid, Prover::new(&*monitor()).lattice_bound(tasks, &window).unwrap()] {
                assert!(lower.status == expected && lower.best.claim.bound >= Exact::ratio(1, 1), "{lower:?}");
            }
        }
        for family in [Family::Step, Family::Rational, Family::Mixture] {
            assert_eq!(Prover::new(&*monitor()).upper_bound(Tasks::Count(2), family, &grid).unwrap().status, expected);
            let status = Prover::new(&*monitor()).enclose(Tasks::Count(2), family, 1e-9, &[], |_| Ok::<(), Error>(()));
            assert_eq!(status.unwrap(), expected);
        }
    }
}

#[test]
fn a_grid_that_is_cut_short_is_status_3_and_never_gives_less_than_one() {
    let scratch = Scratch::new();
    let run = scratch.run("prove --tasks any --side lower --grid uniform:113 --time-limit 0 --out . --json");
    let report = run.fails(3, "stopped at the time limit, before the best bounds on the grid").json();
    assert!(report["stopped"] == "time-limit" && exact(&report["lower"]["bound"]) >= number("1"));
}

#[test]
fn a_gap_that_floating_point_cannot_reach_is_a_stall() {
    let run = Scratch::new().run("prove --tasks 2 --gap 1e-30 --out . --json");
    let report = run.fails(3, "stalled (finer knots no longer narrow the gap) with a gap of").json();
    assert!(report["stopped"] == "stalled" && exact(&report["gap"]) < number("0.000000001"), "{report}");
}

#[test]
fn the_work_limit_binds_the_prover() {
    let scratch = Scratch::new();
    scratch.run("prove --tasks 3 --max-work 1000 --out none").fails(3, "--max-work");
    assert!(scratch.list("none").is_empty());

    let run = scratch.run("prove --tasks 2 --gap 1e-9 --max-work 100000000 --out some --json");
    assert_eq!(run.fails(3, "stopped at a limit").json()["stopped"], "past-limit");
    scratch.run("check some --max-work 100000000").succeeds();

    let kind = |limits| {
        let lower = Prover::new(&()).with_limits(limits).lower_bound(Tasks::Count(30), &Grid::uniform(7).unwrap());
        lower.unwrap().best.proof.kind()
    };
    assert_eq!(
        [Limits::with_max_work(1e9 as u64), Limits::with_max_work(u64::MAX)].map(kind),
        ["sum-of-squares", "dual-multipliers"]
    );
}

#[test]
fn any_wide_gap_is_met() {
    for (tasks, gap) in [("3", "5"), ("2", "1e30"), ("40", "0.9"), ("any", "5")] {
        let report = Scratch::new().json(&format!("prove --tasks {tasks} --gap {gap} --out ."));
        assert!(report["stopped"].is_null() && exact(&report["gap"]) < number("0.1"), "{report}");
    }
}

#[test]
fn the_step_family_serves_up_to_20_tasks() {
    for tasks in [12, 16, 20] {
        let scratch = Scratch::new();
        let report = scratch.json(&format!("prove --tasks {tasks} --family step --gap 0.2 --out proofs"));
        // Nisan and Ronen's coins are a step CDF on the first grid, with the ratio 7/4.
        assert!(exact(&report["upper"]["bound"]) < number("1.75"), "{report}");
        scratch.run("check proofs").succeeds();
    }
}

#[test]
fn refinement_goes_on_from_a_mechanism_on_poor_knots() {
    for points in ["1", "1 1.1", "1 50"] {
        let scratch = Scratch::new();
        let report = scratch.write("grid.txt", points).json("prove --tasks 3 --grid grid.txt --gap 1e-3 --out .");
        assert!(exact(&report["gap"]) <= number("0.001"));
    }
}

#[test]
fn a_sum_of_squares_that_is_cut_short_gives_what_a_few_of_its_points_do() {
    for reports in [0, 2] {
        let lower =
            Prover::new(&Impatient(reports.into())).lower_bound(Tasks::Any, &Grid::uniform(60).unwrap()).unwrap();
        // The paper's grid for k=10, with fewer points near 1, gives 1.5754.
        assert!(
            lower.status == Status::Interrupted && *lower.best.claim.bound > number("1.5754"),
            "{}",
            lower.best.claim
        );
    }
}
