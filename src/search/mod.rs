//! The search for a word of a formula, among a model's words if there is a model.
//!
//! `graph` is the zone graph of formula × model, built as it is explored. Three strategies work on
//! it: `dive` finds words early and can decide everything alone, `cover` shows quickly that there is
//! none, and `relax` does either with a part of the formula. `plan` splits the question into cases
//! and gives each its strategies, and `race` lets those take turns; before that,
//! `localise` tries each case on a smaller model. `witness` turns a path into a
//! word, with the exact times that `timing` finds.

pub(crate) mod alone;
mod cover;
mod descent;
mod dive;
mod graph;
mod links;
mod localise;
mod passed;
mod plan;
mod race;
mod relax;
mod system;
#[cfg(test)]
mod tests;
mod timing;
mod witness;

use mitppl_oracle::Formula;

use crate::budget::Budget;
use crate::model::System;
use crate::product::with_stack;
use crate::query::{Answer, Effort, Run};
pub(crate) use crate::tuning::{Optimisation, Tuning};
use crate::{Result, Words};
use system::SharedModel;

/// What all searches for one question have in common.
struct Setting<'a> {
    words: Words,
    model: SharedModel<'a>,
    tuning: Tuning,
    budget: &'a Budget,
}

/// A search that can be paused. What it does depends on nothing but its question.
trait Strategy: Send {
    /// Works for about one [`race::TURN`].
    fn advance(&mut self) -> Result<Progress>;

    /// A deterministic measure of the work done so far. Whoever has done the least goes next.
    fn work(&self) -> usize;

    fn effort(&self) -> Effort;

    /// Whether there is a word, unless the strategy gives up or its work reaches `patience` first.
    fn verdict(&mut self, patience: usize) -> Result<Option<bool>> {
        while self.work() < patience {
            match self.advance()? {
                Progress::Running => {}
                Progress::Found(_) => return Ok(Some(true)),
                Progress::NoWord => return Ok(Some(false)),
                Progress::GaveUp => break,
            }
        }
        Ok(None)
    }
}

enum Progress {
    Running,
    Found(Run),
    NoWord,
    /// This strategy cannot tell.
    GaveUp,
}

/// Looks for a word of `formula`, with up to `jobs` threads. Whether there is one does not depend on
/// the threads; with one thread, nor does the word.
pub(crate) fn solve(
    formula: &Formula,
    words: Words,
    system: Option<&System>,
    tuning: &Tuning,
    jobs: usize,
    budget: &Budget,
) -> Answer {
    with_stack(formula, || {
        Answer::of(|spent| {
            let model = SharedModel::new(formula, system)?;
            let setting = Setting { words, model, tuning: *tuning, budget };
            let mut open = Vec::new();
            for case in plan::cases(formula, *tuning) {
                let refute =
                    |system| localise::refutes(&Formula::And(case.clone()), system, &setting);
                match system.map(refute).transpose()?.flatten() {
                    Some(effort) => *spent = spent.and(effort),
                    None => open.push(case),
                }
            }
            race::run(plan::entrants(open, &setting), jobs, spent)
        })
    })
}
