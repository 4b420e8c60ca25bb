//! `a S b`: a deterministic monitor, with a queue of blocks of `b`-events.
//!
//! A block has a clock for its first `b` (if the window has a lower end) and one for its last (if
//! it has an upper end). The state is the length of the queue.
//!
//! **Invariant.** The blocks hold, in order, every `b` since which `a` has held, except some that are
//! too old for the window. Within a block each `b` is `near` the one before, so a window that
//! overlaps the block holds one of its `b`s. Between blocks they are not, so at most `⌈u / (u − l)⌉`
//! blocks are young enough, and a step that finds the queue full cannot be taken.
//!
//! With no lower end the one block is simply the last `b`, and its age is tested only when the
//! monitor is asked. That bounds the clock from one side only, which keeps zones large.

use super::monitor::{Feeds, Monitor};
use super::{Effect, Probe, State, Window};
use crate::zones::{Limits, Source};

pub(super) const A: Feeds = 1;
pub(super) const B: Feeds = 2;

#[derive(Debug)]
pub(super) struct Blocks {
    window: Window,
    capacity: usize,
    /// `a` is `true`.
    never_cleared: bool,
}

impl Blocks {
    pub(super) fn new(window: Window, never_cleared: bool) -> Option<Self> {
        Some(Self { window, capacity: window.capacity()?, never_cleared })
    }
}

impl Monitor for Blocks {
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
        let window = self.window;
        let ends = window.ends();
        let first = |block: usize| block * ends;
        let last = |block: usize| block * ends + ends.saturating_sub(1);

        let mut head = 0;
        if window.is_two_sided() || answer.is_some() {
            while head < state.length && !probe.test(window.hi(last(head))) {
                head += 1;
            }
        }

        if let Some(answer) = answer
            && answer != (head < state.length && probe.test(window.lo(first(head))))
        {
            return None;
        }

        if feeds & A == 0 {
            head = state.length;
        }

        let mut length = state.length - head;
        let mut clocks: Vec<_> = (first(head)..first(state.length)).map(Source::Clock).collect();
        if feeds & B != 0 {
            if length > 0 && probe.test(window.near(last(state.length - 1))) {
                if window.upper.is_some() {
                    clocks[last(length - 1)] = Source::RESET;
                }
            } else if length < self.capacity {
                clocks.resize(clocks.len() + ends, Source::RESET);
                length += 1;
            } else {
                return None;
            }
        }
        Some(Effect { state: State::of_length(length), clocks, ..Effect::default() })
    }

    fn limits(&self, state: State, answer: bool) -> Vec<Limits> {
        let (l, u) = (self.window.l(), self.window.u());
        let first = if answer { Limits::new(l, None) } else { Limits::new(None, l) };
        let last = match (l, answer) {
            (Some(_), _) => Limits::new(u, u),
            (None, true) => Limits::new(None, u),
            (None, false) => Limits::new(u, None),
        };
        let block = [l.map(|_| first), u.map(|_| last)];
        (0..state.length).flat_map(|_| block).flatten().collect()
    }

    fn listens(&self, state: State) -> Feeds {
        match state.length {
            0 => B,
            _ if self.never_cleared && self.window.upper.is_none() => A,
            _ => A | B,
        }
    }

    fn known(&self, state: State) -> Option<bool> {
        (state.length == 0 || self.window.ends() == 0).then_some(state.length > 0)
    }

    fn clocks(&self) -> usize {
        self.capacity.saturating_mul(self.window.ends())
    }
}
