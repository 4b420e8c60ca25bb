//! Clock constraints, and zones: the sets of clock valuations that such constraints describe.
//!
//! Clocks are numbered from 0, and all constants are whole numbers of one unit of time.

mod abstraction;
mod dbm;
mod points;
#[cfg(test)]
mod tests;

pub(crate) use abstraction::Fingerprint;
pub(crate) use dbm::Zone;
pub(crate) use points::check_against_points;

/// The largest constant. With [`MAX_CLOCKS`], it keeps every sum in a zone far below overflow.
pub(crate) const MAX_CONSTANT: i64 = 10_000_000_000_000;

/// The most clocks in one zone.
pub(crate) const MAX_CLOCKS: usize = 2048;

/// From which side a constraint bounds its clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Side {
    Lower,
    Upper,
}

/// A comparison of one clock with a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Constraint {
    pub(crate) clock: usize,
    pub(crate) side: Side,
    pub(crate) constant: i64,
    pub(crate) strict: bool,
}

impl Constraint {
    pub(crate) fn negated(self) -> Self {
        let side = if self.side == Side::Lower { Side::Upper } else { Side::Lower };
        Self { side, strict: !self.strict, ..self }
    }

    /// The same constraint when `offset` other clocks come first.
    pub(crate) fn shifted(self, offset: usize) -> Self {
        Self { clock: self.clock + offset, ..self }
    }

    /// Whether the constraint holds of a clock that reads `value / scale`.
    pub(crate) fn holds_of(self, value: i128, scale: i128) -> bool {
        let constant = i128::from(self.constant) * scale;
        let margin = if self.side == Side::Lower { value - constant } else { constant - value };
        margin >= i128::from(self.strict)
    }
}

/// Where a clock gets its value from at an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Source {
    /// The value that this clock had before the event.
    Clock(usize),
    Value(i64),
}

impl Source {
    pub(crate) const RESET: Self = Self::Value(0);

    /// The same source when `offset` other clocks come first.
    pub(crate) fn shifted(self, offset: usize) -> Self {
        match self {
            Self::Clock(clock) => Self::Clock(clock + offset),
            Self::Value(_) => self,
        }
    }
}

/// The largest constants that will bound a clock's present value from below and from above.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    pub(crate) lower: i64,
    pub(crate) upper: i64,
}

impl Limits {
    /// In place of a constant, where the clock is never bounded from that side.
    pub(crate) const NEVER: i64 = -1;

    pub(crate) fn new(lower: Option<i64>, upper: Option<i64>) -> Self {
        let limit = |constant: Option<i64>| constant.unwrap_or(Self::NEVER).max(Self::NEVER);
        Self { lower: limit(lower), upper: limit(upper) }
    }
}

/// A non-empty set of clock valuations that guards can be tried on: a zone, or a single valuation.
pub(crate) trait Valuations: Clone {
    /// Whether some valuation meets the constraint.
    fn admits(&self, constraint: Constraint) -> bool;

    /// Keeps the valuations that meet a constraint which the set [admits](Self::admits).
    fn restrict(&mut self, constraint: Constraint);

    /// The valuations that meet the whole guard, if there are any. Nothing is copied if all do.
    fn meeting(
        &self,
        guard: impl IntoIterator<Item = Constraint>,
    ) -> Option<std::borrow::Cow<'_, Self>> {
        let mut set = std::borrow::Cow::Borrowed(self);
        for constraint in guard {
            if !set.admits(constraint) {
                return None;
            }
            if set.admits(constraint.negated()) {
                set.to_mut().restrict(constraint);
            }
        }
        Some(set)
    }
}
