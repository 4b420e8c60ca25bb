//! The letters of the temporal operators, for both the parser and the printer.

use mitppl_oracle::{Direction, Formula, Modality};

/// A temporal operator without its direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Temporal {
    Eventually,
    Always,
    Next,
    Until,
    Release,
    Pnueli,
    DualPnueli,
}

impl Temporal {
    pub(crate) const ALL: [Self; 7] = [
        Self::Eventually,
        Self::Always,
        Self::Next,
        Self::Until,
        Self::Release,
        Self::Pnueli,
        Self::DualPnueli,
    ];

    pub(crate) fn spelling(self, direction: Direction) -> &'static str {
        let (future, past) = match self {
            Self::Eventually => ("F", "O"),
            Self::Always => ("G", "H"),
            Self::Next => ("X", "Y"),
            Self::Until => ("U", "S"),
            Self::Release => ("R", "T"),
            Self::Pnueli => ("Fn", "On"),
            Self::DualPnueli => ("Gn", "Hn"),
        };
        if direction == Direction::Future { future } else { past }
    }

    /// The operator that is spelt `text`.
    pub(crate) fn spelt(text: &str) -> Option<(Self, Direction)> {
        let both = |operator| [(operator, Direction::Future), (operator, Direction::Past)];
        Self::ALL.into_iter().flat_map(both).find(|(each, way)| each.spelling(*way) == text)
    }

    /// The outermost operator of `formula`, if that is a temporal one.
    pub(crate) fn of(formula: &Formula) -> Option<(Self, Modality)> {
        let operator = match formula {
            Formula::Eventually(..) => Self::Eventually,
            Formula::Always(..) => Self::Always,
            Formula::Next(..) => Self::Next,
            Formula::Until(..) => Self::Until,
            Formula::Release(..) => Self::Release,
            Formula::Pnueli(..) => Self::Pnueli,
            Formula::DualPnueli(..) => Self::DualPnueli,
            _ => return None,
        };
        Some((operator, formula.modality()?))
    }

    /// The number of arguments; `None` if it is any.
    pub(crate) fn arity(self) -> Option<usize> {
        match self {
            Self::Eventually | Self::Always | Self::Next => Some(1),
            Self::Until | Self::Release => Some(2),
            Self::Pnueli | Self::DualPnueli => None,
        }
    }

    /// Needs [`Self::arity`] arguments.
    pub(crate) fn apply(self, modality: Modality, mut arguments: Vec<Formula>) -> Formula {
        let mut next = || arguments.remove(0);
        match self {
            Self::Eventually => Formula::eventually(modality, next()),
            Self::Always => Formula::always(modality, next()),
            Self::Next => Formula::next(modality, next()),
            Self::Until => Formula::until(modality, next(), next()),
            Self::Release => Formula::release(modality, next(), next()),
            Self::Pnueli => Formula::Pnueli(modality, arguments),
            Self::DualPnueli => Formula::DualPnueli(modality, arguments),
        }
    }
}
