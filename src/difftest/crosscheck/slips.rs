//! Plausible mistakes of a translator about one operator.

use mitppl_oracle::{Bound, Direction, Formula, Interval, Modality, Time};

use crate::difftest::edit;
use crate::syntax::Temporal;

/// A way to get a temporal operator wrong.
#[derive(Clone, Copy, Debug)]
pub(super) enum Slip {
    UpperBracket,
    Star,
    LowerBracket,
    Direction,
    NoUpperBound,
    Dual,
    NoLowerBound,
    ArgumentsReversed,
}

impl Slip {
    pub(super) const ALL: [Self; 8] = [
        Self::UpperBracket,
        Self::Star,
        Self::LowerBracket,
        Self::Direction,
        Self::NoUpperBound,
        Self::Dual,
        Self::NoLowerBound,
        Self::ArgumentsReversed,
    ];

    /// `formula` with this mistake in its outermost operator, if that changes it.
    pub(super) fn apply(self, formula: &Formula) -> Option<Formula> {
        let (operator, modality) = Temporal::of(formula)?;
        let (lower, upper) = (modality.interval.lower(), modality.interval.upper());
        let flip = |bound: Bound| Bound { closed: !bound.closed, ..bound };
        let with = |other: Modality| edit::remodel(formula, |_| other);
        let between = |lower, upper| {
            Some(with(Modality { interval: Interval::new(lower, upper).ok()?, ..modality }))
        };
        let wrong = match self {
            Self::UpperBracket => between(lower, upper.map(flip))?,
            Self::LowerBracket => between(flip(lower), upper)?,
            Self::NoUpperBound => between(lower, None)?,
            Self::NoLowerBound => between(Bound::closed(Time::ZERO), upper)?,
            Self::Star => with(Modality { strict: !modality.strict, ..modality }),
            Self::Direction => {
                let is_past = modality.direction == Direction::Past;
                let direction = if is_past { Direction::Future } else { Direction::Past };
                with(Modality { direction, ..modality })
            }
            Self::Dual => !formula.map_arguments(|argument| !argument.clone()),
            Self::ArgumentsReversed => {
                operator.apply(modality, formula.arguments().into_iter().rev().cloned().collect())
            }
        };
        (wrong != *formula).then_some(wrong)
    }
}

/// The formulas that differ from `formula` by one mistake about one operator, temporal or Boolean.
pub(super) fn all(formula: &Formula) -> Vec<Formula> {
    edit::variants(formula, mistakes)
}

fn mistakes(formula: &Formula) -> Vec<Formula> {
    let arguments: Vec<Formula> = formula.arguments().into_iter().cloned().collect();
    match &arguments[..] {
        [a, b] if formula.modality().is_none() => {
            let binary = [Formula::implies, Formula::iff].map(|join| join(a.clone(), b.clone()));
            [binary, [Formula::And, Formula::Or].map(|join| join(arguments.clone()))].concat()
        }
        _ => Slip::ALL.into_iter().filter_map(|slip| slip.apply(formula)).collect(),
    }
}
