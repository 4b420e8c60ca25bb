//! Clock constraints, and the three that an interval `I = ⟨l, u⟩` gives rise to.
//!
//! The paper draws each figure for one kind of bracket. Writing its guards as `lo`, `hi` and `near`
//! makes the figure right for all kinds.

use std::ops::Not;

use mitppl_oracle::{Interval, Relation, Time};

use crate::Result;

/// `clock relation constant`. The relation is never `NotEqual`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constraint {
    /// The index of the clock.
    pub clock: usize,
    /// How it is compared.
    pub relation: Relation,
    /// With what.
    pub constant: Time,
}

impl Constraint {
    /// Whether the constraint holds when its clock has this value.
    pub fn admits(self, value: Time) -> bool {
        self.relation.admits(value.cmp(&self.constant))
    }
}

/// A one-sided constraint, or a constant where a bound is `[0` or `∞)`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Test {
    Const(bool),
    /// The clock is below the constant, or at it if the flag is set.
    Below(usize, Time, bool),
    /// The clock is above the constant, or at it if the flag is set.
    Above(usize, Time, bool),
}

impl Test {
    /// `x` meets the lower bound of the interval.
    pub(crate) fn lo(x: usize, interval: Interval) -> Self {
        let lower = interval.lower();
        if interval.meets_lower(Time::ZERO) {
            Self::Const(true)
        } else {
            Self::Above(x, lower.value, lower.closed)
        }
    }

    /// `x` meets the upper bound of the interval.
    pub(crate) fn hi(x: usize, interval: Interval) -> Self {
        interval.upper().map_or(Self::Const(true), |u| Self::Below(x, u.value, u.closed))
    }

    /// Two copies of the interval that are `x` apart leave no gap between them: `x ≤ u − l`, or
    /// `x < u − l` if both ends are open.
    pub(crate) fn near(x: usize, interval: Interval) -> Result<Self> {
        let (l, Some(u)) = (interval.lower(), interval.upper()) else {
            return Ok(Self::Const(true));
        };
        Ok(Self::Below(x, u.value.minus(l.value)?, l.closed || u.closed))
    }

    /// `None` for a constant.
    pub(crate) fn constraint(self) -> Option<Constraint> {
        let (clock, relation, constant) = match self {
            Self::Const(_) => return None,
            Self::Below(x, c, false) => (x, Relation::Less, c),
            Self::Below(x, c, true) => (x, Relation::LessOrEqual, c),
            Self::Above(x, c, true) => (x, Relation::GreaterOrEqual, c),
            Self::Above(x, c, false) => (x, Relation::Greater, c),
        };
        Some(Constraint { clock, relation, constant })
    }
}

impl Not for Test {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Const(value) => Self::Const(!value),
            Self::Below(x, c, closed) => Self::Above(x, c, !closed),
            Self::Above(x, c, closed) => Self::Below(x, c, !closed),
        }
    }
}

/// `, x < 2, x := 0`: what follows the letter on an edge in print.
pub(crate) fn annotation(clocks: &[String], guard: &[Constraint], resets: &[usize]) -> String {
    let tests = guard
        .iter()
        .map(|c| format!(", {} {} {}", clocks[c.clock], symbol(c.relation), c.constant));
    tests.chain(resets.iter().map(|&x| format!(", {} := 0", clocks[x]))).collect()
}

pub(crate) fn symbol(relation: Relation) -> &'static str {
    match relation {
        Relation::Less => "<",
        Relation::LessOrEqual => "<=",
        Relation::Equal => "==",
        Relation::NotEqual => "!=",
        Relation::GreaterOrEqual => ">=",
        Relation::Greater => ">",
    }
}

/// How many times `unit` goes into `time`, of which it must be a divisor.
pub(crate) fn in_units(time: Time, unit: Time) -> Result<i128> {
    Ok(time.over(unit)?.numerator())
}

/// The largest time of which all these are whole multiples; 1 if all are 0.
pub(crate) fn common_unit(times: impl IntoIterator<Item = Time>) -> Result<Time> {
    let unit = times.into_iter().try_fold(Time::ZERO, Time::gcd)?;
    Ok(if unit == Time::ZERO { 1.into() } else { unit })
}
