//! An interval in whole units of time, and the three tests that testers make against it.

use crate::zones::{Constraint, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct End {
    pub(crate) value: i64,
    pub(crate) closed: bool,
}

/// A non-empty interval `⟨l, u⟩`. An end that excludes nothing, `[0` or `∞)`, is `None`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Window {
    pub(crate) lower: Option<End>,
    pub(crate) upper: Option<End>,
}

impl End {
    fn on(self, clock: usize, side: Side) -> Constraint {
        Constraint { clock, side, constant: self.value, strict: !self.closed }
    }
}

/// Each test is `None` where it would always pass.
impl Window {
    /// The clock meets the lower end.
    pub(super) fn lo(self, clock: usize) -> Option<Constraint> {
        Some(self.lower?.on(clock, Side::Lower))
    }

    /// The clock meets the upper end.
    pub(super) fn hi(self, clock: usize) -> Option<Constraint> {
        Some(self.upper?.on(clock, Side::Upper))
    }

    /// No window fits between an event that long ago and this one: the clock is at most `u − l`,
    /// and below it if both ends are open.
    pub(super) fn near(self, clock: usize) -> Option<Constraint> {
        let (lower, upper) = (self.lower?, self.upper?);
        let width = End { value: upper.value - lower.value, closed: lower.closed || upper.closed };
        Some(width.on(clock, Side::Upper))
    }

    pub(super) fn l(self) -> Option<i64> {
        self.lower.map(|end| end.value)
    }

    pub(super) fn u(self) -> Option<i64> {
        self.upper.map(|end| end.value)
    }

    pub(crate) fn is_two_sided(self) -> bool {
        self.lower.is_some() && self.upper.is_some()
    }

    /// The room that a queue needs: `⌈u / (u − l)⌉`, or 1 if the window is not two-sided.
    /// No queue is long enough for a single point.
    pub(super) fn capacity(self) -> Option<usize> {
        match (self.l(), self.u()) {
            (Some(l), Some(u)) if l == u => None,
            (Some(l), Some(u)) => usize::try_from(num_integer::div_ceil(u, u - l)).ok(),
            _ => Some(1),
        }
    }

    /// The clocks that a queue has per entry: one for each end that is tested.
    pub(super) fn ends(self) -> usize {
        usize::from(self.lower.is_some()) + usize::from(self.upper.is_some())
    }
}
