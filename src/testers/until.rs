//! `a U b`: a queue of groups of triggers, with one guess.
//!
//! A group has a clock `x` for its first trigger (if the window has an upper end) and `y` for its
//! last (if it has a lower end). The state is the length of the queue and one bit, *chaining*.
//!
//! **Invariant.** `a` has held since each trigger that is still unserved. The head is served by
//! one `b` in the window of all its triggers, or else by a chain: a `b` in the window of its first
//! trigger, then further `b`s each `near` the one before, up to one that is `lo` for its last
//! trigger. No window fits between two links, so each trigger of the group meets one. While
//! chaining, `x` is the time since the last link.
//!
//! The guess is whether a trigger joins the newest group or opens another. Opening one only where
//! the `b`s that serve the two are not `near` each other, `⌈u / (u − l)⌉` groups are enough.
//!
//! With no upper end, the last trigger implies the others, or else `b` comes infinitely often.

use super::{Effect, Inputs, Outlook, Probe, Rules, State, TRIGGER, Window, argument};
use crate::zones::{Constraint, Limits, Source};

const A: Inputs = argument(0);
const B: Inputs = argument(1);

#[derive(Debug)]
pub(super) struct Groups {
    window: Window,
    capacity: usize,
}

impl Groups {
    pub(super) fn new(window: Window) -> Option<Self> {
        Some(Self { window, capacity: window.capacity()? })
    }
}

fn is_chaining(state: State) -> bool {
    state.bits != 0
}

impl Rules for Groups {
    fn step(&self, state: State, inputs: Inputs, probe: &mut Probe) -> Option<Effect> {
        let window = self.window;
        let ends = window.ends();
        let (x, y) = (0, ends.saturating_sub(1));
        let (mut length, mut chaining) = (state.length, is_chaining(state));
        let mut clocks: Vec<_> = (0..length * ends).map(Source::Clock).collect();

        probe.require(self.deadline(state))?;

        let (mut postpones, mut unused) = (length > 0, 0);
        if length > 0 && inputs & B != 0 {
            if probe.test(window.lo(y)) {
                clocks.drain(..ends);
                (length, chaining) = (length - 1, false);
            } else if window.upper.is_some() {
                if chaining || probe.test(window.lo(x)) {
                    clocks[x] = Source::RESET;
                    chaining = true;
                } else {
                    unused = B;
                }
            }
            postpones = unused != 0;
        }

        if length > 0 && inputs & A == 0 {
            return None;
        }

        if inputs & TRIGGER != 0 {
            if length == 0 || (length < self.capacity && probe.guess()) {
                clocks.resize(clocks.len() + ends, Source::RESET);
                length += 1;
            } else if window.lower.is_some() {
                clocks[(length - 1) * ends + y] = Source::RESET;
            }
        }
        Some(Effect { state: State { length, bits: chaining.into() }, clocks, postpones, unused })
    }

    fn limits(&self, state: State) -> Vec<Limits> {
        let (l, u) = (self.window.l(), self.window.u());
        let group = [u.map(|_| Limits::new(l, u)), l.map(|_| Limits::new(l, l))];
        let mut limits: Vec<_> = (0..state.length).flat_map(|_| group).flatten().collect();
        if is_chaining(state) {
            limits[0] = Limits::new(None, self.deadline(state).map(|near| near.constant));
        }
        limits
    }

    fn outlook(&self, state: State) -> Outlook {
        let (watched, needs_one_of) = match state.length {
            0 => (0, 0),
            1 => (A | B, A | B),
            _ => (A | B, A),
        };
        Outlook { watched: watched | TRIGGER, needs_one_of, refuses_trigger: false }
    }

    fn deadline(&self, state: State) -> Option<Constraint> {
        match state.length {
            0 => None,
            _ if is_chaining(state) => self.window.near(0),
            _ => self.window.hi(0),
        }
    }

    fn clocks(&self) -> usize {
        self.capacity.saturating_mul(self.window.ends())
    }
}
