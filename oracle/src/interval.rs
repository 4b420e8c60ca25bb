//! Intervals of durations.

use std::fmt;

use crate::{Error, Time};

/// One end of an interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bound {
    /// Where the end lies.
    pub value: Time,
    /// Whether `value` itself belongs to the interval.
    pub closed: bool,
}

impl Bound {
    /// An end that belongs to the interval.
    pub const fn closed(value: Time) -> Self {
        Self { value, closed: true }
    }

    /// An end that does not.
    pub const fn open(value: Time) -> Self {
        Self { value, closed: false }
    }
}

/// A non-empty interval of non-negative durations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Interval {
    lower: Bound,
    upper: Option<Bound>,
}

impl Interval {
    /// `[0, infty)`.
    pub const ALL: Self = Self { lower: Bound::closed(Time::ZERO), upper: None };

    /// The interval between two ends; `None` is infinity.
    pub fn new(lower: Bound, upper: Option<Bound>) -> Result<Self, Error> {
        if lower.value < Time::ZERO {
            return Err(Error::NegativeBound);
        }
        let empty = upper.is_some_and(|upper| {
            upper.value < lower.value
                || (upper.value == lower.value && !(lower.closed && upper.closed))
        });
        if empty {
            return Err(Error::EmptyInterval);
        }
        Ok(Self { lower, upper })
    }

    /// `[lower, upper]`.
    pub fn closed(lower: Time, upper: Time) -> Result<Self, Error> {
        Self::new(Bound::closed(lower), Some(Bound::closed(upper)))
    }

    /// The lower end.
    pub fn lower(self) -> Bound {
        self.lower
    }

    /// The upper end, unless it is infinity.
    pub fn upper(self) -> Option<Bound> {
        self.upper
    }

    /// Whether the interval is `[c, c]`.
    pub fn is_point(self) -> bool {
        self.upper == Some(self.lower) && self.lower.closed
    }

    /// Whether `duration` is long enough for the lower end.
    pub fn meets_lower(self, duration: Time) -> bool {
        duration > self.lower.value || (self.lower.closed && duration == self.lower.value)
    }

    /// Whether `duration` is short enough for the upper end.
    pub fn meets_upper(self, duration: Time) -> bool {
        self.upper
            .is_none_or(|upper| duration < upper.value || (upper.closed && duration == upper.value))
    }

    /// Whether `duration` lies in the interval.
    pub fn contains(self, duration: Time) -> bool {
        self.meets_lower(duration) && self.meets_upper(duration)
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}, ", if self.lower.closed { '[' } else { '(' }, self.lower.value)?;
        match self.upper {
            Some(upper) => write!(f, "{}{}", upper.value, if upper.closed { ']' } else { ')' }),
            None => f.write_str("infty)"),
        }
    }
}
