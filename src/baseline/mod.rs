//! The trusted baseline: the paper's construction, from the crate `mitppl-reference`, in the types of
//! this one.

mod system;
#[cfg(test)]
mod tests;
mod translation;

use mitppl_oracle::{Formula, Word};
use mitppl_reference::{self as reference, Network, Outcome};

use crate::budget::Budget;
use crate::model::System;
use crate::query::{Answer, Effort};
use crate::search::{self, Tuning};
use crate::{Error, Result, Words};
pub(crate) use translation::translate;

/// Whether the product of the formula's testers accepts the word, finite or a lasso.
pub(crate) fn accepts(formula: &Formula, word: &Word, budget: &Budget) -> Result<bool> {
    let poll = &polling(budget);
    Ok(Network::new(formula, poll)?.accepts(word, poll)?)
}

/// A word of the formula, among the system's if there is one. Whether there is one is the fixpoint's
/// decision. The word itself comes from the optimised search, so the oracle has yet to check it.
pub(crate) fn solve(
    formula: &Formula,
    words: Words,
    system: Option<&System>,
    budget: &Budget,
) -> Answer {
    Answer::of(|effort| {
        let Outcome { has_word, clocks, zones } = fixpoint(formula, words, system, budget)?;
        *effort = Effort { clocks, zones };
        if !has_word {
            return Ok(None);
        }
        for tuning in [Tuning::all(), Tuning::none()] {
            if let Some(run) = search::solve(formula, words, system, &tuning, 1, budget).run? {
                return Ok(Some(run));
            }
        }
        Err(Error::bug("the reference finds that there is a word, but the search finds none"))
    })
}

/// Whether the formula has a word, among the system's if there is one, by the backward fixpoint.
pub(crate) fn is_satisfiable(
    formula: &Formula,
    words: Words,
    system: Option<&System>,
    budget: &Budget,
) -> Result<bool> {
    Ok(fixpoint(formula, words, system, budget)?.has_word)
}

fn fixpoint(
    formula: &Formula,
    words: Words,
    system: Option<&System>,
    budget: &Budget,
) -> Result<Outcome> {
    let poll = &polling(budget);
    let product = Network::new(formula, poll)?.product(words.into(), poll)?;
    Ok(match system {
        Some(system) => product.emptiness_with(&system::Observed::new(system, formula), poll)?,
        None => product.emptiness(poll)?,
    })
}

/// The budget in the form in which the reference polls it.
pub(crate) fn polling(budget: &Budget) -> impl Fn() -> reference::Result<()> {
    || budget.check().map_err(passed_through)
}

/// One of our errors, to come back unchanged when the reference fails with it.
fn passed_through(error: Error) -> reference::Error {
    reference::Error::Caller(Box::new(error))
}

impl From<reference::Error> for Error {
    fn from(error: reference::Error) -> Self {
        match error {
            reference::Error::Caller(error) => {
                error.downcast().map_or_else(Self::bug, |ours| *ours)
            }
            reference::Error::Time(error) => error.into(),
            reference::Error::Unsupported(message) => Self::input(message),
            reference::Error::Limit { .. } => Self::limit(error.to_string())
                .help("the optimised build, without --reference, goes further"),
            _ => Self::bug(error),
        }
    }
}

impl From<Words> for reference::Words {
    fn from(words: Words) -> Self {
        match words {
            Words::Finite => Self::Finite,
            Words::Infinite => Self::Infinite,
        }
    }
}
