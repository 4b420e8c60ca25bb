//! Faults in a list of requirements, and differences between two lists.
//!
//! Every finding is a proof that some conjunction has no word. A requirement that has been found
//! at fault is set aside before the next question, since everything follows from a contradiction,
//! and each of two copies from the other. So one run reports faults that are independent, and the
//! redundant requirements can all be deleted together.

mod compare;
mod finding;
mod prober;
mod vacuity;

use std::time::Duration;

use mitppl_oracle::Formula;

pub(crate) use self::compare::compare;
pub(crate) use self::finding::listed;
pub use self::finding::{Finding, FindingKind};
use self::prober::{Prober, Reply, Set, without};
use crate::api::{Options, Outcome, Solver, Spec, Verdict};
use crate::budget::Budget;
use crate::{Result, syntax};

const NO_GOAL: Formula = Formula::Const(true);

/// About how many questions there are to each requirement.
const QUESTIONS: usize = 4;

pub(crate) fn lint(
    solver: &Solver,
    spec: &Spec,
    options: &Options,
    budget: &Budget,
) -> Result<Outcome> {
    let mut prober = Prober::new(solver, spec);
    let mut round = |allowance| {
        let (sound, outcome) = ((0..spec.len()).collect(), Outcome::new(Verdict::Clean));
        Round { prober: &mut prober, spec, budget, allowance, sound, outcome }.run()
    };
    let [share, rest] = options.rounds(QUESTIONS * spec.len());
    let first = round(share)?;
    if first.undecided.is_empty() {
        return Ok(first);
    }
    let second = round(rest)?;
    Ok(if second.findings.len() < first.findings.len() { first } else { second })
}

/// Puts a minimal set of conflicting requirements in the outcome of a spec that has no word.
pub(crate) fn find_conflict(
    solver: &Solver,
    spec: &Spec,
    budget: &Budget,
    outcome: &mut Outcome,
) -> Result<()> {
    let mut core: Set = (0..spec.len()).collect();
    if let Err(error) = Prober::new(solver, spec).shrink(&NO_GOAL, &mut core, budget) {
        outcome.leave_open("whether fewer requirements conflict", error)?;
    }
    outcome.conflict = names(spec, &core);
    Ok(())
}

fn names(spec: &Spec, set: &[usize]) -> Vec<String> {
    set.iter().map(|&at| spec.name(at).to_owned()).collect()
}

/// One pass over all the questions.
struct Round<'a, 'b> {
    prober: &'a mut Prober<'b>,
    spec: &'a Spec,
    budget: &'a Budget,
    /// The time for one question.
    allowance: Duration,
    /// The requirements that have not been set aside.
    sound: Set,
    outcome: Outcome,
}

impl Round<'_, '_> {
    fn run(mut self) -> Result<Outcome> {
        for at in self.sound.clone() {
            self.alone(at)?;
        }
        let in_conflict = self.conflicts()?;
        // What a requirement in a conflict does to the rest means little until that is mended.
        let candidates: Set =
            self.sound.iter().copied().filter(|at| !in_conflict.contains(at)).collect();
        let mut vacuous = Set::new();
        for &at in &candidates {
            if self.vacuous(at, &self.sound.clone())? {
                vacuous.push(at);
            }
        }
        self.sound.retain(|at| !vacuous.contains(at));
        // Of two copies it is the later one that is redundant.
        for &at in candidates.iter().rev().filter(|at| !vacuous.contains(at)) {
            self.redundant(at)?;
        }

        let Self { spec, mut outcome, .. } = self;
        let position = |name: &str| spec.named().position(|(other, _)| other == name);
        outcome.findings.sort_by_cached_key(|finding| position(&finding.requirement));
        if !outcome.findings.is_empty() {
            outcome.verdict = Verdict::Findings;
        } else if !outcome.undecided.is_empty() {
            outcome.verdict = Verdict::Unknown;
        }
        Ok(outcome)
    }

    /// Whether the requirement has no word, or all of them.
    fn alone(&mut self, at: usize) -> Result<()> {
        let (name, formula) = (self.spec.name(at), self.spec.formula(at));
        if self.refute(formula, &[], &format!("`{name}` is contradictory"))?.is_some() {
            self.report(FindingKind::Contradictory, at, &[], None);
        } else if self
            .refute(&!formula.clone(), &[], &format!("`{name}` is a tautology"))?
            .is_some()
        {
            self.report(FindingKind::Tautology, at, &[], None);
            self.vacuous(at, &[])?;
        } else {
            return Ok(());
        }
        self.sound = without(&self.sound, at);
        Ok(())
    }

    /// Reports each member of each conflict, and sets the last member aside. Gives the members.
    fn conflicts(&mut self) -> Result<Set> {
        let mut members = Set::new();
        while let Some(core) =
            self.refute(&NO_GOAL, &self.sound.clone(), "requirements conflict")?
            && let Some(&last) = core.last()
        {
            for &at in &core {
                self.report(FindingKind::Contradictory, at, &without(&core, at), None);
            }
            self.sound = without(&self.sound, last);
            members.extend(core);
        }
        Ok(members)
    }

    /// Reports the first implication of the requirement that `pool` keeps from being triggered.
    fn vacuous(&mut self, at: usize, pool: &[usize]) -> Result<bool> {
        let (name, formula) = (self.spec.name(at), self.spec.formula(at));
        for implication in vacuity::implications(formula) {
            let trigger = syntax::print(implication.trigger);
            let claim = format!("`{trigger}` can trigger `{name}`");
            if let Some(core) = self.refute(&!implication.untriggered(formula), pool, &claim)? {
                self.report(FindingKind::Vacuous, at, &core, Some(trigger));
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn redundant(&mut self, at: usize) -> Result<()> {
        let others = without(&self.sound, at);
        let claim = format!("`{}` is redundant", self.spec.name(at));
        if !others.is_empty()
            && let Some(core) = self.refute(&!self.spec.formula(at).clone(), &others, &claim)?
        {
            let kind =
                if core.is_empty() { FindingKind::Tautology } else { FindingKind::Redundant };
            self.report(kind, at, &core, None);
            self.sound = others;
        }
        Ok(())
    }

    /// A minimal part of `pool` that leaves the goal no word. If a budget runs out, notes that it
    /// is undecided whether `claim`.
    fn refute(&mut self, goal: &Formula, pool: &[usize], claim: &str) -> Result<Option<Set>> {
        match self.prober.ask(goal, pool, &self.budget.at_most(self.allowance)) {
            Ok(Reply::Word(_)) => Ok(None),
            Ok(Reply::Refuted(mut core)) => {
                let budget = self.budget.at_most(self.allowance);
                if let Err(error) = self.prober.shrink(goal, &mut core, &budget) {
                    let all = listed(&names(self.spec, &core));
                    self.outcome
                        .leave_open(format!("whether the evidence needs all of {all}"), error)?;
                }
                Ok(Some(core))
            }
            Err(error) => self.outcome.leave_open(format!("whether {claim}"), error).map(|()| None),
        }
    }

    fn report(&mut self, kind: FindingKind, at: usize, because: &[usize], trigger: Option<String>) {
        let (requirement, because) = (self.spec.name(at).to_owned(), names(self.spec, because));
        self.outcome.findings.push(Finding { kind, requirement, because, trigger });
    }
}
