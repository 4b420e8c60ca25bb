//! The question that both builds answer, and the form of their answer.

use std::collections::BTreeSet;

use mitppl_oracle::{Atom, Loop, Time};

use crate::Result;

/// The timed words that a question is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Words {
    /// Non-empty finite words.
    Finite,
    /// Infinite words in which time grows without bound.
    #[default]
    Infinite,
}

/// The result of looking for a word of a formula, among a model's words if there is a model.
#[derive(Debug)]
pub(crate) struct Answer {
    /// `None` if there is no such word.
    pub(crate) run: Result<Option<Run>>,
    /// Up to the error, if there was one.
    pub(crate) effort: Effort,
}

impl Answer {
    /// Runs a search that adds what it does to the effort that it is given.
    pub(crate) fn of(search: impl FnOnce(&mut Effort) -> Result<Option<Run>>) -> Self {
        let mut effort = Effort::default();
        Self { run: search(&mut effort), effort }
    }
}

/// The size of a search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Effort {
    /// The most clocks in one zone.
    pub(crate) clocks: usize,
    /// The zones that were stored.
    pub(crate) zones: usize,
}

impl Effort {
    /// The size of both searches.
    pub(crate) fn and(self, other: Self) -> Self {
        Self { clocks: self.clocks.max(other.clocks), zones: self.zones + other.zones }
    }
}

/// A word that a search found. Nothing has checked it yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    /// The first is at time 0.
    pub(crate) events: Vec<RunEvent>,
    pub(crate) ending: Ending,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RunEvent {
    pub(crate) time: Time,
    /// The atoms of the formula that are true. A search treats each as an independent Boolean,
    /// unless the model defines it.
    pub(crate) atoms: BTreeSet<Atom>,
    /// With a model: the index of its initial configuration at the first event, and after that the
    /// index of its step among those of the configuration before. Without one, 0.
    pub(crate) choice: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The word is finite.
    Stop,
    /// The word is a lasso.
    Periodic(Loop),
    /// The `turn` events from `start` on repeat for ever, but with gaps that keep changing. The
    /// events show a few turns.
    Drifting { start: usize, turn: usize },
}
