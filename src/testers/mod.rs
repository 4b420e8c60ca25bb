//! The lean testers: one small timed automaton per modality.
//!
//! At each event a tester reads its *trigger* and one bit per argument.
//!
//! - It is **sound**: on a word that it accepts, the modality holds wherever the trigger is raised.
//! - It is **complete**: it accepts every such word. A tester built for [`Demand::Once`] promises
//!   that only for words with a single trigger.
//! - It is **monotone**: raising an argument or lowering the trigger never takes an accepting
//!   continuation away. The product relies on this to skip most letters.
//!
//! A state says which clocks are live, and lists them in a fixed order (a queue's from its head).
//! A step is written as ordinary code that asks a [`Probe`] about clocks; [`Tester::moves`] runs
//! it on every sequence of answers, and each run that does not reject is an edge.

mod monitor;
mod once;
mod pnueli;
mod probe;
mod since;
#[cfg(test)]
mod tests;
#[cfg(test)]
pub(crate) mod tie;
mod until;
mod window;

use std::fmt::Debug;

use crate::zones::{Constraint, Limits, Source};
use monitor::{Watch, Wiring};
use probe::Probe;
pub(crate) use window::{End, Window};

/// The most arguments of a Pnueli modality.
pub(crate) const MAX_ARGUMENTS: usize = 127;

/// What a tester reads at one event: bit 0 is the trigger, and bit `i + 1` is argument `i`.
pub(crate) type Inputs = u128;

pub(crate) const TRIGGER: Inputs = 1;

pub(crate) const fn argument(index: usize) -> Inputs {
    2 << index
}

/// The modalities of negation normal form. `F`, `G`, `X` and their past forms are the first four
/// with a constant first argument. The Pnueli ones carry their number of arguments, at least 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Until,
    Release,
    Since,
    Trigger,
    Fn(usize),
    Gn(usize),
    On(usize),
    Hn(usize),
}

impl Operator {
    #[cfg(test)]
    fn arity(self) -> usize {
        match self {
            Self::Fn(k) | Self::Gn(k) | Self::On(k) | Self::Hn(k) => k,
            _ => 2,
        }
    }

    pub(crate) fn is_past(self) -> bool {
        matches!(self, Self::Since | Self::Trigger | Self::On(_) | Self::Hn(_))
    }
}

/// How often a tester's trigger has to be raised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Demand {
    Often,
    /// At one position at most.
    Once,
}

/// What is known of the `a` in `a U b` or `a S b`, or of the `!a` in `a R b` or `a T b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Between {
    Varies,
    /// It is `true`: the operator is `F`, `G`, `O` or `H`.
    Anything,
    /// It is `false`: the operator is `X` or `Y`, or the negation of one.
    Nothing,
}

/// The discrete state of a tester. Each kind says what the fields mean; all start from the default,
/// in which nothing is owed or remembered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct State {
    pub(crate) length: usize,
    pub(crate) bits: u128,
}

impl State {
    fn of_length(length: usize) -> Self {
        Self { length, bits: 0 }
    }
}

/// The effect of a step that does not reject.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Effect {
    pub(crate) state: State,
    /// One source per clock that is live in `state`.
    pub(crate) clocks: Vec<Source>,
    /// The oldest obligation made no progress. An infinite run must not end in such steps alone.
    /// Under a deadline, a run that is not Zeno cannot.
    pub(crate) postpones: bool,
    /// Raised arguments without which the step would have been the same.
    pub(crate) unused: Inputs,
}

/// An edge: a guard on the clocks of the state that it leaves, and its effect.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Move {
    pub(crate) guard: Vec<Constraint>,
    pub(crate) effect: Effect,
}

/// What a state needs of the next event, whatever the clocks say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Outlook {
    /// The inputs that make a difference. Any other argument can be left low, and a trigger that
    /// makes none can be raised for free.
    pub(crate) watched: Inputs,
    /// Unless this is 0, the step rejects if all of these arguments are low.
    pub(crate) needs_one_of: Inputs,
    /// The step rejects if the trigger is raised.
    pub(crate) refuses_trigger: bool,
}

/// One kind of tester.
trait Rules: Debug + Send + Sync {
    /// `None` rejects.
    fn step(&self, state: State, inputs: Inputs, probe: &mut Probe) -> Option<Effect>;

    /// One entry per live clock.
    fn limits(&self, state: State) -> Vec<Limits>;

    fn outlook(&self, state: State) -> Outlook;

    /// An upper bound that every step from `state` tests.
    fn deadline(&self, _state: State) -> Option<Constraint> {
        None
    }

    /// The most clocks that are ever live.
    fn clocks(&self) -> usize;
}

#[derive(Debug)]
pub(crate) struct Tester {
    pub(crate) operator: Operator,
    pub(crate) window: Window,
    rules: Box<dyn Rules>,
}

impl Tester {
    /// The leanest tester for a modality. There is none for a one-point window above 0 that needs a
    /// queue, nor for a Pnueli modality whose window is not `[0, u]` or `[0, u)`.
    pub(crate) fn new(
        operator: Operator,
        window: Window,
        between: Between,
        demand: Demand,
    ) -> Option<Self> {
        let single =
            window.is_two_sided() && (demand == Demand::Once || between == Between::Nothing);
        let since = |wiring| -> Option<Box<dyn Rules>> {
            Some(if !single {
                let blocks = since::Blocks::new(window, between == Between::Anything)?;
                Box::new(Watch { monitor: blocks, wiring })
            } else if wiring == Wiring::Fails && between != Between::Nothing {
                Box::new(Watch { monitor: once::Gap { window }, wiring })
            } else {
                let chooses = wiring == Wiring::Holds;
                Box::new(Watch { monitor: once::OneEvent { window, chooses }, wiring })
            })
        };
        let chain = |arity, wiring| -> Option<Box<dyn Rules>> {
            Some(Box::new(Watch { monitor: pnueli::Chain::new(window, arity)?, wiring }))
        };
        let rules: Box<dyn Rules> = match operator {
            Operator::Until if single => Box::new(once::OneTrigger { window }),
            Operator::Until => Box::new(until::Groups::new(window)?),
            Operator::Since => since(Wiring::Holds)?,
            Operator::Trigger => since(Wiring::Fails)?,
            Operator::Release => since(Wiring::Safety)?,
            Operator::Fn(arity) => Box::new(pnueli::Slots::new(window, arity, demand)?),
            Operator::On(arity) => chain(arity, Wiring::Holds)?,
            Operator::Hn(arity) => chain(arity, Wiring::Fails)?,
            Operator::Gn(arity) => chain(arity, Wiring::Safety)?,
        };
        Some(Self { operator, window, rules })
    }

    /// The edges that leave `state` on these inputs, the most eager first.
    pub(crate) fn moves(&self, state: State, inputs: Inputs) -> Vec<Move> {
        Probe::explore(|probe| self.rules.step(state, inputs, probe))
    }

    /// The limits of each clock that is live in `state`.
    pub(crate) fn limits(&self, state: State) -> Vec<Limits> {
        self.rules.limits(state)
    }

    pub(crate) fn outlook(&self, state: State) -> Outlook {
        self.rules.outlook(state)
    }

    /// An upper bound that the next event has to meet.
    pub(crate) fn deadline(&self, state: State) -> Option<Constraint> {
        self.rules.deadline(state)
    }

    /// The most clocks that are ever live.
    pub(crate) fn clocks(&self) -> usize {
        self.rules.clocks()
    }

    /// Whether a finite word may end in `state`.
    pub(crate) fn is_final(&self, state: State) -> bool {
        !matches!(self.operator, Operator::Until | Operator::Fn(_)) || state == State::default()
    }
}
