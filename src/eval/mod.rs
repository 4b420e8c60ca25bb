//! Evaluates formulas on traces, exactly and in time linear in the trace whatever the intervals.
//!
//! Each subformula gets a bit for each event ([`node`]); a temporal operator takes one pass
//! ([`search`]). From those bits come the verdict, its reasons ([`judge`]) and the deadline windows
//! of a picture ([`window`]). Nothing here calls the oracle, so the two can be compared.

mod explain;
mod judge;
mod node;
mod outcome;
mod search;
#[cfg(test)]
mod tests;
mod track;
mod window;

use mitppl_oracle::{Formula, Word};

use crate::Result;
use crate::budget::Budget;
use crate::trace::Trace;
pub(crate) use judge::judge;
use node::Node;
pub(crate) use outcome::Violation;
pub(crate) use window::{Window, windows};

/// Whether `formula` holds at the first event.
pub(crate) fn holds(formula: &Formula, trace: &Trace, budget: &Budget) -> Result<bool> {
    Ok(Node::new(formula, trace, budget)?.at(0))
}

/// What [`mitppl_oracle::holds`] should say.
pub(crate) fn holds_on(formula: &Formula, word: &Word) -> Result<bool> {
    Ok(truth_on(formula, word)?[0])
}

/// What [`mitppl_oracle::truth`] should say.
pub(crate) fn truth_on(formula: &Formula, word: &Word) -> Result<Vec<bool>> {
    let trace = Trace::of_word(word, formula)?;
    let node = Node::new(formula, &trace, &Budget::unlimited())?;
    Ok((0..trace.len()).map(|position| node.at(position)).collect())
}
