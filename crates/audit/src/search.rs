//! Searches for certificates, cheap ones first, and only while a claim is undecided.

use std::collections::HashMap;
use std::time::Duration;

use num_traits::ToPrimitive;
use truthbound_check::{Certificate, Claim, Class, Exact, Limit, Side, Tasks};
use truthbound_claims::{Enclosure, Listed, Method, Statement, Verdict, is_past_limit};
use truthbound_prove::{Error, Family, Prover, Reporter, Status, default_gap};
use truthbound_store::{Ratio, is_stronger};

use crate::{evidence::Evidence, method};

/// Every claim gets a search this coarse before any gets a finer one.
const FIRST_GAP: f64 = 1e-3;
/// How long the search may go on after a refutation, to tell whether only the rounding is wrong.
const TIME_FOR_ROUNDING: Duration = Duration::from_secs(5);

/// Why a search ended before the prover would have ended it.
enum Halt {
    NoLongerWanted,
    Prover(Error),
    Failed(crate::Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Prover(error)
    }
}

/// The searches that could decide claims. Each goes by the ratio that it encloses.
pub struct Searches<'a> {
    claims: Vec<(Ratio, &'a Statement)>,
    reporter: &'a Reporter<'a>,
    /// A few hundred bytes each, and made in a moment. They decide all claims that are far off.
    openers: Vec<Certificate>,
    /// Those that more time would not help.
    ended: HashMap<Ratio, Status>,
}

impl<'a> Searches<'a> {
    pub fn new(listed: &'a [Listed], reporter: &'a Reporter<'a>) -> Self {
        let claims = listed.iter().filter_map(|listed| Some((listed.ratio()?, &listed.statement))).collect();
        Self { claims, reporter, openers: Vec::new(), ended: HashMap::new() }
    }

    pub fn run(&mut self, evidence: &mut Evidence) -> Result<(), crate::Error> {
        if self.open(evidence).next().is_some() {
            self.openers = openers()?;
        }
        self.use_openers(evidence, |statement, opener, _| {
            statement
                .inequalities()
                .iter()
                .any(|part| part.verdict_by(opener.claim.side, &opener.claim.bound) != Verdict::Open)
        })?;
        let mut all = Vec::from_iter(self.claims.iter().flat_map(|(ratio, _)| searches_for(*ratio)));
        all.sort_by_key(|search| (search.class, search.tasks));
        all.dedup();

        self.take_turns(
            evidence,
            &Vec::from_iter(all.iter().copied().filter(|search| search.class == Class::ScaleFree)),
            FIRST_GAP,
        )?;
        while self.reporter.stop().is_none() && all.iter().any(|&search| self.is_wanted(search, evidence)) {
            self.take_turns(evidence, &all, 0.0)?;
        }
        // A search that is stopped early may have no bound on one side, or a worse one than an opener's.
        self.use_openers(evidence, |_, Certificate { claim, .. }, known| {
            known.bound(claim.side).is_none_or(|bound| is_stronger(claim, &Claim { bound: bound.clone(), ..*claim }))
        })?;
        self.settle_rounding(evidence)
    }

    /// Why a claim about this ratio is still open.
    pub fn ending(&self, ratio: Ratio) -> Option<Status> {
        self.reporter
            .stop()
            .or_else(|| searches_for(ratio).iter().rev().find_map(|search| self.ended.get(search).cloned()))
    }

    fn open(&self, evidence: &Evidence) -> impl Iterator<Item = (Ratio, &Statement, Enclosure)> {
        let enclosed = self.claims.iter().map(|&(ratio, statement)| (ratio, statement, evidence.enclosure(ratio)));
        enclosed.filter(|(_, statement, known)| statement.verdict(known) == Verdict::Open)
    }

    fn use_openers(
        &self,
        evidence: &mut Evidence,
        helps: impl Fn(&Statement, &Certificate, &Enclosure) -> bool,
    ) -> Result<(), crate::Error> {
        for opener in &self.openers {
            let carries = |ratio| Ratio::of(opener).carries_to(ratio, opener.claim.side);
            if self.open(evidence).any(|(ratio, statement, known)| carries(ratio) && helps(statement, opener, &known)) {
                evidence.keep("", &evidence.check(opener.clone())?, self.reporter)?;
            }
        }
        Ok(())
    }

    /// Whether the search could still find a bound that decides a part of an open claim.
    fn is_wanted(&self, search: Ratio, evidence: &Evidence) -> bool {
        let reach = evidence.enclosure(search);
        let could_decide = |ratio: Ratio, figure: &Exact| {
            let from_below =
                search.carries_to(ratio, Side::Lower) && reach.upper.as_ref().is_none_or(|upper| upper >= figure);
            let from_above =
                search.carries_to(ratio, Side::Upper) && reach.lower.as_ref().is_none_or(|lower| lower <= figure);
            from_below || from_above
        };
        !self.ended.contains_key(&search)
            && self.open(evidence).filter(|(ratio, ..)| searches_for(*ratio).contains(&search)).any(
                |(ratio, statement, known)| {
                    let parts = statement.inequalities();
                    parts
                        .iter()
                        .any(|part| part.verdict(&known) == Verdict::Open && could_decide(ratio, part.figure.value()))
                },
            )
    }

    /// Runs each search that is wanted, for at most an equal share of the time that is left.
    fn take_turns(&mut self, evidence: &mut Evidence, searches: &[Ratio], gap: f64) -> Result<(), crate::Error> {
        for (index, &search) in searches.iter().enumerate() {
            // A coarse search that can no longer decide a claim still narrows the enclosure that is shown for it.
            let is_wanted = |search: Ratio, evidence: &Evidence| match gap > 0.0 {
                true => self.open(evidence).any(|(ratio, ..)| searches_for(ratio).contains(&search)),
                false => self.is_wanted(search, evidence),
            };
            if self.reporter.stop().is_some() || !is_wanted(search, evidence) {
                continue;
            }
            let waiting = searches[index + 1..].iter().filter(|&&later| is_wanted(later, evidence)).count();
            let turn = self.reporter.share(waiting + 1);
            match self.enclose(evidence, search, gap, &turn, |evidence| is_wanted(search, evidence))? {
                None | Some(Status::OutOfTime | Status::Interrupted) => (),
                Some(Status::Solved) if gap > 0.0 => (),
                Some(status) => _ = self.ended.insert(search, status),
            }
        }
        Ok(())
    }

    /// Narrows the enclosures of figures that are refuted by less than their last place.
    fn settle_rounding(&self, evidence: &mut Evidence) -> Result<(), crate::Error> {
        let turn = self.reporter.within(TIME_FOR_ROUNDING);
        for &(ratio, statement) in &self.claims {
            // Only one search from both sides closes in on a ratio.
            let [search] = searches_for(ratio)[..] else { continue };
            for part in statement.inequalities() {
                let unsettled = |evidence: &Evidence| part.slip_is_unsettled(&evidence.enclosure(ratio));
                let tenth = part.figure.unit().and_then(|unit| unit.to_f64()).unwrap_or(0.0) / 10.0;
                if turn.stop().is_none() && unsettled(evidence) {
                    self.enclose(evidence, search, tenth.max(default_gap(ratio.tasks) / 10.0), &turn, unsettled)?;
                }
            }
        }
        Ok(())
    }

    /// How the search ended, or `None` if it was left once it was no longer wanted.
    fn enclose(
        &self,
        evidence: &mut Evidence,
        search: Ratio,
        gap: f64,
        turn: &Reporter,
        wanted: impl Fn(&Evidence) -> bool,
    ) -> Result<Option<Status>, crate::Error> {
        let tasks = search.tasks;
        let (prover, family) = (Prover::new(turn).with_limits(evidence.limits), Family::best_for(tasks));
        // A search that went on from a worse mechanism than the opener would start on poor knots.
        let is_poor =
            |known: &Certificate| self.openers.first().is_some_and(|opener| known.claim.bound >= opener.claim.bound);
        let known = evidence.all().map(|checked| &**checked);
        let known = Vec::from_iter(known.filter(|known| known.claim.tasks == tasks && !is_poor(known)).cloned());
        let keep = |new: &Certificate| {
            self.reporter.note(format_args!("proved {} ({})", new.class().statement(&new.claim), new.proof.kind()));
            evidence.check(new.clone()).and_then(|new| evidence.keep("", &new, self.reporter)).map_err(Halt::Failed)?;
            if wanted(evidence) { Ok(()) } else { Err(Halt::NoLongerWanted) }
        };
        let ending = match search.class {
            Class::ScaleFree => prover.enclose(tasks, family, gap, &known, keep),
            _ => prover.enclose_task_independent(tasks, family, gap, &known, keep),
        };
        match ending {
            Ok(status) => Ok(Some(status)),
            Err(Halt::NoLongerWanted) => Ok(None),
            // The other claims are still worth a report.
            Err(Halt::Prover(error)) => Ok(Some(error.into_status()?)),
            Err(Halt::Failed(failure)) => Err(failure),
        }
    }
}

/// Upper bounds come from a search for R, and lower ones too where they carry. On any other U they come from
/// R_2 and from lattices. Past the limit on tasks, any number stands in from above, and the limit from below.
fn searches_for(ratio: Ratio) -> Vec<Ratio> {
    let most = Tasks::Count(Limit::Tasks.most() as usize);
    let [below, above] = if is_past_limit(ratio.tasks) { [most, Tasks::Any] } else { [ratio.tasks; 2] };
    let mut searches = match Ratio::from(below).carries_to(ratio, Side::Lower) {
        true => vec![above.into(), below.into()],
        false => vec![Tasks::Count(2).into(), above.into(), Ratio::new(ratio.class, below)],
    };
    searches.dedup();
    searches
}

/// An upper bound for any number of tasks, and then a lower bound for two. Each carries to every R_n and U_n.
fn openers() -> Result<Vec<Certificate>, Error> {
    let independent = Method::Reconstructed { a: Exact::ratio(1715, 1000), b: Exact::ratio(76, 100) };
    Ok(vec![
        method::run(&independent, Tasks::Any, &())?.0,
        method::run(&Method::Uniform { k: 10 }, Tasks::Count(2), &())?.0,
    ])
}
