//! The unit of time in which all constants are whole numbers.
//!
//! It is their greatest common divisor, so multiplying every constant by the same factor changes
//! nothing that follows.

use mitppl_oracle::{Bound, Formula, Interval, Time};

use crate::testers::{End, Window};
use crate::zones::MAX_CONSTANT;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit(pub(crate) Time);

impl Unit {
    /// The unit for a formula, together with other constants that are all multiples of `others`.
    pub(crate) fn of(formula: &Formula, others: Time) -> Result<Self> {
        let mut unit = others;
        for modality in formula.subformulas().filter_map(Formula::modality) {
            for end in modality.interval.upper().into_iter().chain([modality.interval.lower()]) {
                unit = unit.gcd(end.value)?;
            }
        }
        Ok(Self(if unit == Time::ZERO { 1.into() } else { unit }))
    }

    /// One of the constants, in units.
    pub(crate) fn count(self, constant: Time) -> Result<i64> {
        let count = i64::try_from(constant.over(self.0)?.numerator());
        count.ok().filter(|&count| count <= MAX_CONSTANT).ok_or_else(|| {
            Error::limit(format!(
                "the constant {constant} is past the limit of {MAX_CONSTANT} times the greatest \
                 common divisor of all constants, {}",
                self.0
            ))
            .help("round the finest constants")
        })
    }

    /// The window in the spec's own time.
    pub(super) fn interval(self, window: Window) -> Result<Interval> {
        let bound =
            |End { value, closed }| self.0.times(value.into()).map(|value| Bound { value, closed });
        let lower = window.lower.map_or(Ok(Interval::ALL.lower()), bound)?;
        Ok(Interval::new(lower, window.upper.map(bound).transpose()?)?)
    }

    pub(super) fn window(self, interval: Interval) -> Result<Window> {
        let end = |Bound { value, closed }| self.count(value).map(|value| End { value, closed });
        let lower = Some(interval.lower()).filter(|_| !interval.meets_lower(Time::ZERO));
        Ok(Window {
            lower: lower.map(end).transpose()?,
            upper: interval.upper().map(end).transpose()?,
        })
    }
}
