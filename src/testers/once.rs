//! Testers with no queue, for a two-sided window that is asked at one position only, or that
//! belongs to `X` or `Y`. The window may be a single point.
//!
//! Each is sound however often it is triggered, because it rejects what it has no room for. For `X`
//! and `Y` the room is freed at every event, so there they are complete for any number of triggers.

use super::monitor::{Feeds, Monitor};
use super::since::{A, B};
use super::{Effect, Inputs, Outlook, Probe, Rules, State, TRIGGER, Window, argument};
use crate::zones::{Constraint, Limits, Source};

/// The effect that leaves one clock, or none.
fn keeping(clock: Option<Source>) -> Effect {
    let clocks = Vec::from_iter(clock);
    Effect { state: State::of_length(clocks.len()), clocks, ..Effect::default() }
}

/// The one clock of a state of length 1.
fn clock_of(state: State) -> Option<Source> {
    (state.length > 0).then_some(Source::Clock(0))
}

/// `a U b`, with the clock of the one trigger that is waiting.
#[derive(Debug)]
pub(super) struct OneTrigger {
    pub(super) window: Window,
}

impl Rules for OneTrigger {
    fn step(&self, state: State, inputs: Inputs, probe: &mut Probe) -> Option<Effect> {
        probe.require(self.deadline(state))?;
        let b = inputs & argument(1);
        if state.length == 0 || (b != 0 && probe.test(self.window.lo(0))) {
            return Some(keeping((inputs & TRIGGER != 0).then_some(Source::RESET)));
        }
        let may_wait = inputs & argument(0) != 0 && inputs & TRIGGER == 0;
        may_wait.then(|| Effect { postpones: true, unused: b, ..keeping(clock_of(state)) })
    }

    fn limits(&self, state: State) -> Vec<Limits> {
        vec![Limits::new(self.window.l(), self.window.u()); state.length]
    }

    fn outlook(&self, state: State) -> Outlook {
        let arguments = if state.length > 0 { argument(0) | argument(1) } else { 0 };
        Outlook { watched: arguments | TRIGGER, needs_one_of: arguments, refuses_trigger: false }
    }

    fn deadline(&self, state: State) -> Option<Constraint> {
        self.window.hi(0).filter(|_| state.length > 0)
    }

    fn clocks(&self) -> usize {
        1
    }
}

/// `a S b`, with the clock of one `b` since which `a` has held.
#[derive(Debug)]
pub(super) struct OneEvent {
    pub(super) window: Window,
    /// Whether a second `b` may replace the first or be ignored, which keeps "yes" sound. Otherwise
    /// it rejects, which keeps "no" sound.
    pub(super) chooses: bool,
}

impl Monitor for OneEvent {
    fn arity(&self) -> usize {
        2
    }

    fn step(
        &self,
        state: State,
        feeds: Feeds,
        answer: Option<bool>,
        probe: &mut Probe,
    ) -> Option<Effect> {
        let mut event = clock_of(state);
        if let Some(answer) = answer {
            let old_enough = event.is_some() && probe.test(self.window.lo(0));
            if old_enough && !probe.test(self.window.hi(0)) {
                event = None;
            }
            if answer != (old_enough && event.is_some()) {
                return None;
            }
        }
        if feeds & A == 0 {
            event = None;
        }
        if feeds & B != 0 {
            if event.is_some() && !self.chooses {
                return None;
            }
            if event.is_none() || probe.guess() {
                event = Some(Source::RESET);
            }
        }
        Some(keeping(event))
    }

    fn limits(&self, state: State, answer: bool) -> Vec<Limits> {
        let (l, u) = (self.window.l(), self.window.u());
        vec![if answer { Limits::new(l, u) } else { Limits::new(u, l) }; state.length]
    }

    fn listens(&self, state: State) -> Feeds {
        if state.length > 0 { A | B } else { B }
    }

    fn known(&self, state: State) -> Option<bool> {
        (state.length == 0).then_some(false)
    }

    fn clocks(&self) -> usize {
        1
    }
}

/// `a S b`, for the answer "no" only. It guesses the gap between two `b`s that the window will
/// fall into, and has a clock for the last `b` before the gap and one for the first after it. The
/// state's bits say which of the two there are.
#[derive(Debug)]
pub(super) struct Gap {
    pub(super) window: Window,
}

const BEFORE: u128 = 1;
const AFTER: u128 = 2;

impl Monitor for Gap {
    fn arity(&self) -> usize {
        2
    }

    fn step(
        &self,
        state: State,
        feeds: Feeds,
        answer: Option<bool>,
        probe: &mut Probe,
    ) -> Option<Effect> {
        let (has_before, has_after) = (state.bits & BEFORE != 0, state.bits & AFTER != 0);
        let after_clock = usize::from(has_before);
        if answer.is_some()
            && ((has_before && probe.test(self.window.hi(0)))
                || (has_after && probe.test(self.window.lo(after_clock))))
        {
            return None;
        }
        let mut before = (has_before && feeds & A != 0).then_some(Source::Clock(0));
        let mut after = (has_after && feeds & A != 0).then_some(Source::Clock(after_clock));
        if feeds & B != 0 && after.is_none() {
            if probe.guess() {
                before = Some(Source::RESET);
            } else {
                after = Some(Source::RESET);
            }
        }
        let bits = before.map_or(0, |_| BEFORE) + after.map_or(0, |_| AFTER);
        let clocks = before.into_iter().chain(after).collect();
        Some(Effect { state: State { length: 0, bits }, clocks, ..Effect::default() })
    }

    fn limits(&self, state: State, _answer: bool) -> Vec<Limits> {
        let before = (state.bits & BEFORE != 0).then(|| Limits::new(self.window.u(), None));
        let after = (state.bits & AFTER != 0).then(|| Limits::new(None, self.window.l()));
        before.into_iter().chain(after).collect()
    }

    fn listens(&self, state: State) -> Feeds {
        if state.bits != 0 { A | B } else { B }
    }

    fn known(&self, state: State) -> Option<bool> {
        (state.bits == 0).then_some(false)
    }

    fn clocks(&self) -> usize {
        2
    }
}
