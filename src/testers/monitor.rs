//! Six testers from two monitors.
//!
//! A monitor reads `k` *feeds* and knows whether its past modality, `S` or `On`, holds of them.
//! The wiring says what it is fed, when it is asked, and what it then has to answer:
//!
//! | Wiring | Testers | Feeds | Asked when | Answer |
//! |---|---|---|---|---|
//! | `Holds` | `S`, `On` | `f1, …, fk` | `t` | yes |
//! | `Fails` | `T`, `Hn` | `¬f1, …, ¬fk` | `t` | no |
//! | `Safety` | `R`, `Gn` | `¬f(k−1), …, ¬f1, t` | `¬fk` | no |
//!
//! The last row needs no guessing because a violation of `t → a R b` or `t → Gn(…)` is a finite
//! pattern, which can be read backwards from its last event just as well.

use std::fmt::Debug;

use super::{Effect, Inputs, Outlook, Probe, Rules, State, TRIGGER, argument};
use crate::zones::Limits;

/// Bit `i` is feed `i`.
pub(super) type Feeds = u128;

pub(super) trait Monitor: Debug + Send + Sync {
    fn arity(&self) -> usize;

    /// Rejects if `answer` is given and the modality's truth at this event differs from it.
    fn step(
        &self,
        state: State,
        feeds: Feeds,
        answer: Option<bool>,
        probe: &mut Probe,
    ) -> Option<Effect>;

    /// The limits of the live clocks, given the only answer that will be asked for.
    fn limits(&self, state: State, answer: bool) -> Vec<Limits>;

    /// The feeds that make a difference.
    fn listens(&self, state: State) -> Feeds;

    /// The truth at the next event, if it does not depend on the clocks.
    fn known(&self, state: State) -> Option<bool>;

    fn clocks(&self) -> usize;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wiring {
    Holds,
    Fails,
    Safety,
}

#[derive(Debug)]
pub(super) struct Watch<M> {
    pub(super) monitor: M,
    pub(super) wiring: Wiring,
}

/// One input, or its negation.
#[derive(Clone, Copy)]
struct Wire {
    input: Inputs,
    when_raised: bool,
}

impl Wire {
    const TRIGGER: Self = Self { input: TRIGGER, when_raised: true };

    fn is_on(self, inputs: Inputs) -> bool {
        (inputs & self.input != 0) == self.when_raised
    }
}

impl<M: Monitor> Watch<M> {
    fn answer(&self) -> bool {
        self.wiring == Wiring::Holds
    }

    fn argument(&self, index: usize) -> Wire {
        Wire { input: argument(index), when_raised: self.answer() }
    }

    fn question(&self) -> Wire {
        match self.wiring {
            Wiring::Holds | Wiring::Fails => Wire::TRIGGER,
            Wiring::Safety => self.argument(self.monitor.arity() - 1),
        }
    }

    /// Each feed's bit, with its wire.
    fn feeds(&self) -> impl Iterator<Item = (Feeds, Wire)> {
        let last = self.monitor.arity() - 1;
        (0..=last).map(move |feed| {
            let wire = match self.wiring {
                Wiring::Holds | Wiring::Fails => self.argument(feed),
                Wiring::Safety if feed == last => Wire::TRIGGER,
                Wiring::Safety => self.argument(last - 1 - feed),
            };
            (1 << feed, wire)
        })
    }
}

impl<M: Monitor> Rules for Watch<M> {
    fn step(&self, state: State, inputs: Inputs, probe: &mut Probe) -> Option<Effect> {
        let feeds = self.feeds().filter(|(_, wire)| wire.is_on(inputs)).map(|(bit, _)| bit).sum();
        let answer = self.question().is_on(inputs).then_some(self.answer());
        self.monitor.step(state, feeds, answer, probe)
    }

    fn limits(&self, state: State) -> Vec<Limits> {
        self.monitor.limits(state, self.answer())
    }

    fn outlook(&self, state: State) -> Outlook {
        let listens = self.monitor.listens(state);
        let heard = self.feeds().filter(|(bit, _)| listens & bit != 0);
        let mut outlook =
            Outlook { watched: heard.map(|(_, wire)| wire.input).sum(), ..Outlook::default() };
        let (question, known) = (self.question().input, self.monitor.known(state));
        if known != Some(self.answer()) {
            outlook.watched |= question;
        }
        if known == Some(!self.answer()) {
            match self.wiring {
                Wiring::Holds | Wiring::Fails => outlook.refuses_trigger = true,
                Wiring::Safety => outlook.needs_one_of = question,
            }
        }
        outlook
    }

    fn clocks(&self) -> usize {
        self.monitor.clocks()
    }
}
