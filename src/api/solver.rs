//! The one door to both builds: it prepares the formula, and checks the word that comes back.

use std::cell::Cell;

use mitppl_oracle::{Atom, Event, Formula, Word, holds};

use super::signals::Signals;
use super::{Polarity, Witness, points};
use crate::budget::Budget;
use crate::model::{self, Replay, System};
use crate::query::{Effort, Run};
use crate::search::Tuning;
use crate::{Error, Result, Words, baseline};
use crate::{product, search};

/// Which construction answers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Build {
    Reference,
    Optimised { tuning: Tuning, jobs: usize },
}

/// Whether the automaton of `formula` accepts `word`.
pub(crate) fn accepts_word(
    formula: &Formula,
    word: &Word,
    build: Build,
    budget: &Budget,
) -> Result<bool> {
    check_points(formula)?;
    match build {
        Build::Reference => baseline::accepts(formula, word, budget),
        Build::Optimised { tuning, .. } => product::accepts(formula, word, &tuning, budget),
    }
}

fn check_points(formula: &Formula) -> Result<()> {
    let misplaced = points::misplaced_point(formula, Polarity::Positive);
    misplaced.map_or(Ok(()), |(_, point)| Err(points::refusal(point, Polarity::Positive)))
}

/// Looks for words, among a model's if there is one.
pub(crate) struct Solver<'a> {
    words: Words,
    system: Option<&'a System<'a>>,
    build: Build,
    signals: Signals,
    effort: Cell<Effort>,
}

impl<'a> Solver<'a> {
    /// A solver for formulas over these atoms. Its witnesses give each free signal among them a value.
    pub(crate) fn new<'f>(
        atoms: impl IntoIterator<Item = &'f Atom>,
        words: Words,
        system: Option<&'a System<'a>>,
        build: Build,
    ) -> Result<Self> {
        let signals = Signals::free(atoms, system)?;
        Ok(Self { words, system, build, signals, effort: Cell::default() })
    }

    /// The size of all searches so far.
    pub(crate) fn effort(&self) -> Effort {
        self.effort.get()
    }

    /// A checked word of `formula`, if there is one.
    pub(crate) fn solve(&self, formula: &Formula, budget: &Budget) -> Result<Option<Witness>> {
        budget.check()?;
        check_points(formula)?;
        let searched = self.signals.constrain(formula.clone(), budget)?;
        let answer = match self.build {
            Build::Reference => baseline::solve(&searched, self.words, self.system, budget),
            Build::Optimised { tuning, jobs } => {
                search::solve(&searched, self.words, self.system, &tuning, jobs, budget)
            }
        };
        self.effort.set(self.effort().and(answer.effort));
        answer.run?.map(|run| self.checked(formula, &run)).transpose()
    }

    /// The witness that `run` stands for, if the model can replay it and the oracle agrees.
    fn checked(&self, formula: &Formula, run: &Run) -> Result<Witness> {
        let Replay { mut events, transitions, labels } = match self.system {
            Some(system) => model::replay(system, run)?,
            None => Replay { events: propositions(run), ..Replay::default() },
        };
        let atoms = formula.atoms();
        for (event, found) in events.iter_mut().zip(&run.events) {
            event.values.extend(self.signals.values(&atoms, &found.atoms)?);
        }
        let mut labelled = events.clone();
        for (event, labels) in labelled.iter_mut().zip(labels) {
            event.props.extend(labels);
        }
        let witness = Witness::new(events, run.ending, transitions)?;
        if witness.words() != self.words {
            return Err(Error::bug("the search found the wrong kind of word"));
        }
        if let Some(word) = witness.word()
            && !holds(formula, &Word::new(labelled, word.repeat())?)?
        {
            return Err(Error::bug("the oracle rejects the word that the search found"));
        }
        Ok(witness)
    }
}

fn propositions(run: &Run) -> Vec<Event> {
    let events = run.events.iter().map(|event| {
        let props = event.atoms.iter().filter(|atom| matches!(atom, Atom::Prop(_)));
        Event::new(event.time, props.map(Atom::name))
    });
    events.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::query::{Ending, RunEvent};
    use crate::{ErrorKind, syntax};

    #[test]
    fn a_wrong_word_is_reported_as_a_bug() {
        let check = |spec: &str, words, true_atoms: &str| {
            let formula = syntax::formula(spec).unwrap();
            let atoms = syntax::formula(true_atoms).unwrap().atoms().into_iter().cloned().collect();
            let events = vec![RunEvent { time: 0.into(), atoms, choice: 0 }];
            let solver = Solver::new(formula.atoms(), words, None, Build::Reference).unwrap();
            solver.checked(&formula, &Run { events, ending: Ending::Stop }).err().map(|e| e.kind())
        };
        let bug = Some(ErrorKind::Bug);
        assert_eq!(check("p && x > 1", Words::Finite, "p && x > 1"), None);
        assert_eq!(check("p && x > 1", Words::Finite, "p"), bug);
        assert_eq!(check("p", Words::Infinite, "p"), bug);
        assert_eq!(check("x > 1 && x < 0", Words::Finite, "x > 1 && x < 0"), bug);
    }
}
