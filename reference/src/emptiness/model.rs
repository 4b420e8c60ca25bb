//! What the fixpoint needs to know about a system that is checked against a formula.

use std::hash::Hash;

use mitppl_oracle::{Atom, Time};

use crate::{Constraint, Result};

/// A timed system with finitely many discrete configurations. Its word has one event at time 0 for
/// the initial configuration, then one for each step. Its clocks are its own, and start at 0.
///
/// An error about a configuration or a step counts only if a run can get there in time.
pub trait Model {
    /// The discrete part of a state.
    type Config: Clone + Eq + Hash;

    /// The number of clocks.
    fn clock_count(&self) -> usize;

    /// The steps from a configuration; from `None`, those that enter the initial configurations.
    /// Each gives values to those of `atoms` that the model defines.
    fn steps(
        &self,
        from: Option<&Self::Config>,
        atoms: &[&Atom],
    ) -> Result<Vec<Step<Self::Config>>>;

    /// What the clocks must satisfy for as long as a run stays in the configuration.
    fn invariant(&self, config: &Self::Config) -> Result<Vec<Constraint>>;

    /// Whether time may pass in the configuration.
    fn can_delay(&self, config: &Self::Config) -> bool;
}

/// A discrete step of a [`Model`].
#[derive(Debug)]
pub struct Step<Config> {
    /// A conjunction.
    pub guard: Vec<Constraint>,
    /// Applied in order, after the guard.
    pub updates: Vec<Update>,
    /// For each atom its value at the event, or `None` if it may have either.
    pub letter: Vec<Option<bool>>,
    /// Where the step leads.
    pub target: Result<Config>,
}

/// A change to a clock of a [`Model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Update {
    /// The clock gets this value, which is not negative.
    Set(usize, Time),
    /// One clock gets the value of another.
    Copy {
        /// The clock that changes.
        to: usize,
        /// The clock that is read. It is not the same.
        from: usize,
    },
}

/// The model that has every timed word.
pub(super) struct Universe;

impl Model for Universe {
    type Config = ();

    fn clock_count(&self) -> usize {
        0
    }

    fn steps(&self, _: Option<&()>, atoms: &[&Atom]) -> Result<Vec<Step<()>>> {
        Ok(vec![Step {
            guard: vec![],
            updates: vec![],
            letter: vec![None; atoms.len()],
            target: Ok(()),
        }])
    }

    fn invariant(&self, (): &()) -> Result<Vec<Constraint>> {
        Ok(Vec::new())
    }

    fn can_delay(&self, (): &()) -> bool {
        true
    }
}
