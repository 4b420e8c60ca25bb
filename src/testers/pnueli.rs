//! `Fn(f1, …, fk)` and `On(f1, …, fk)` over `[0, u⟩`. Both are deterministic, with `k` clocks.

use super::monitor::{Feeds, Monitor};
use super::{Demand, Effect, Inputs, MAX_ARGUMENTS, Outlook, Probe, Rules, State, TRIGGER};
use super::{Window, argument};
use crate::zones::{Constraint, Limits, Source};

fn is_supported(window: Window, arity: usize) -> bool {
    window.lower.is_none() && window.upper.is_some() && (1..=MAX_ARGUMENTS).contains(&arity)
}

/// `Fn`. Bit `m` of the state says that slot `m` is occupied; the clocks are those of the occupied
/// slots, in ascending order.
///
/// **Invariant.** Slot `m` has the clock of the oldest trigger that has matched exactly `m`
/// arguments, each at the first chance. Younger ones in the slot will finish with it, and a higher
/// slot is older, so the highest slot has the only deadline that matters.
#[derive(Debug)]
pub(super) struct Slots {
    window: Window,
    arity: usize,
    demand: Demand,
}

impl Slots {
    pub(super) fn new(window: Window, arity: usize, demand: Demand) -> Option<Self> {
        is_supported(window, arity).then_some(Self { window, arity, demand })
    }
}

impl Rules for Slots {
    fn step(&self, state: State, inputs: Inputs, probe: &mut Probe) -> Option<Effect> {
        probe.require(self.deadline(state))?;

        // Going up, a slot that stays overwrites the younger one that has just moved into it.
        let mut slots = vec![None; self.arity + 1];
        let mut postpones = false;
        let occupied = (0..self.arity).filter(|slot| state.bits >> slot & 1 != 0);
        for (clock, slot) in occupied.enumerate() {
            postpones = inputs & argument(slot) == 0;
            slots[if postpones { slot } else { slot + 1 }] = Some(Source::Clock(clock));
        }
        slots.truncate(self.arity);

        if inputs & TRIGGER != 0 {
            if self.demand == Demand::Once && slots.iter().any(Option::is_some) {
                return None;
            }
            slots[0].get_or_insert(Source::RESET);
        }
        let bits = slots.iter().rev().fold(0, |bits, slot| 2 * bits + u128::from(slot.is_some()));
        let clocks = slots.into_iter().flatten().collect();
        Some(Effect { state: State { length: 0, bits }, clocks, postpones, unused: 0 })
    }

    fn limits(&self, state: State) -> Vec<Limits> {
        vec![Limits::new(None, self.window.u()); state.bits.count_ones() as usize]
    }

    fn outlook(&self, state: State) -> Outlook {
        Outlook { watched: state.bits * argument(0) + TRIGGER, ..Outlook::default() }
    }

    fn deadline(&self, state: State) -> Option<Constraint> {
        self.window.hi((state.bits.count_ones() as usize).checked_sub(1)?)
    }

    fn clocks(&self) -> usize {
        if self.demand == Demand::Once { 1 } else { self.arity }
    }
}

/// `On`, as a monitor with clocks `x1, …, xk`. The state's length says how many are valid; those
/// are always the last ones.
///
/// **Invariant.** `xm` is the age of the `fk` in the latest occurrence of `fk, …, fm` in that order.
/// It is invalid if there is none, or (for `x1`) if that occurrence is known to be too old.
#[derive(Debug)]
pub(super) struct Chain {
    window: Window,
    arity: usize,
}

impl Chain {
    pub(super) fn new(window: Window, arity: usize) -> Option<Self> {
        is_supported(window, arity).then_some(Self { window, arity })
    }
}

impl Monitor for Chain {
    fn arity(&self) -> usize {
        self.arity
    }

    fn step(
        &self,
        state: State,
        feeds: Feeds,
        answer: Option<bool>,
        probe: &mut Probe,
    ) -> Option<Effect> {
        // One more entry, for this event, lets `fk` copy like the others.
        let mut x = vec![None; self.arity - state.length];
        x.extend((0..state.length).map(Source::Clock).chain([Source::RESET]).map(Some));

        if let Some(answer) = answer {
            if x[0].is_some() && !probe.test(self.window.hi(0)) {
                x[0] = None;
            }
            if answer != x[0].is_some() {
                return None;
            }
        }

        for m in 0..self.arity {
            if feeds >> m & 1 != 0 && x[m + 1].is_some() {
                x[m] = x[m + 1];
            }
        }
        let clocks: Vec<_> = x.into_iter().take(self.arity).flatten().collect();
        Some(Effect { state: State::of_length(clocks.len()), clocks, ..Effect::default() })
    }

    fn limits(&self, state: State, answer: bool) -> Vec<Limits> {
        let u = self.window.u();
        vec![if answer { Limits::new(None, u) } else { Limits::new(u, None) }; state.length]
    }

    fn listens(&self, state: State) -> Feeds {
        ((self.arity - 1).saturating_sub(state.length)..self.arity).map(|m| 1 << m).sum()
    }

    fn known(&self, state: State) -> Option<bool> {
        (state.length < self.arity).then_some(false)
    }

    fn clocks(&self) -> usize {
        self.arity
    }
}
