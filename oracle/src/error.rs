//! What can go wrong in building or evaluating formulas and words.

use std::fmt;

/// A value that is malformed, or a computation that cannot be done exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A number does not fit in a fraction of 128-bit integers.
    Overflow,
    /// The text is not an integer, a decimal or a fraction.
    NotANumber,
    /// The interval holds no duration.
    EmptyInterval,
    /// The interval starts below 0.
    NegativeBound,
    /// A word has no event.
    EmptyWord,
    /// The event with this index is earlier than the one before it.
    TimeRunsBackwards(usize),
    /// The loop starts past the last event.
    LoopStartsOutside,
    /// The period is not positive, or the next turn would start before this one ends.
    PeriodTooShort,
    /// A past modality looks back over more events of a lasso than this limit.
    TooManyEvents(usize),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overflow => {
                f.write_str("overflow: a number is too large or too fine to be exact")
            }
            Self::NotANumber => f.write_str("not an integer, a decimal or a fraction"),
            Self::EmptyInterval => f.write_str("the interval is empty"),
            Self::NegativeBound => f.write_str("an interval cannot start below 0"),
            Self::EmptyWord => f.write_str("a word needs at least one event"),
            Self::TimeRunsBackwards(index) => write!(f, "time runs backwards at event {index}"),
            Self::LoopStartsOutside => f.write_str("the loop starts after the last event"),
            Self::PeriodTooShort => {
                f.write_str("the period must be positive, and at least as long as the loop")
            }
            Self::TooManyEvents(limit) => write!(
                f,
                "a past operator needs the loop unrolled beyond the limit of {limit} events"
            ),
        }
    }
}

impl std::error::Error for Error {}
