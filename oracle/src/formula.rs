//! Formulas, as they are written. Each past operator is its future twin with another [`Direction`].

use std::{collections::BTreeSet, ops::Not, sync::Arc};

use crate::{Atom, Interval};

/// Which way a temporal operator looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    /// At later events.
    Future,
    /// At earlier events.
    Past,
}

/// Which events a temporal operator looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Modality {
    /// Later or earlier ones.
    pub direction: Direction,
    /// How far from the current event, in time.
    pub interval: Interval,
    /// `false` for a starred operator, which also looks at the current event.
    pub strict: bool,
}

impl Modality {
    /// Strictly later events, at a distance in `interval`.
    pub fn future(interval: Interval) -> Self {
        Self { direction: Direction::Future, interval, strict: true }
    }

    /// Strictly earlier events, at a distance in `interval`.
    pub fn past(interval: Interval) -> Self {
        Self { direction: Direction::Past, interval, strict: true }
    }

    /// The non-strict form.
    pub fn starred(self) -> Self {
        Self { strict: false, ..self }
    }
}

/// A formula of MITPPL.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Formula {
    /// `true` or `false`.
    Const(bool),
    /// A proposition or a comparison.
    Atom(Atom),
    /// `!a`.
    Not(Arc<Formula>),
    /// `a && b && …`.
    And(Vec<Formula>),
    /// `a || b || …`.
    Or(Vec<Formula>),
    /// `a -> b`.
    Implies(Arc<Formula>, Arc<Formula>),
    /// `a <-> b`.
    Iff(Arc<Formula>, Arc<Formula>),
    /// `F a` or `O a`: `true U a`.
    Eventually(Modality, Arc<Formula>),
    /// `G a` or `H a`: `!F !a`.
    Always(Modality, Arc<Formula>),
    /// `X a` or `Y a`: `false U a`.
    Next(Modality, Arc<Formula>),
    /// `a U b` or `a S b`.
    Until(Modality, Arc<Formula>, Arc<Formula>),
    /// `a R b` or `a T b`: `!(!a U !b)`.
    Release(Modality, Arc<Formula>, Arc<Formula>),
    /// `Fn(a, b, …)` or `On(a, b, …)`. The first argument is the nearest event; starred, it may be
    /// the current one.
    Pnueli(Modality, Vec<Formula>),
    /// `Gn(a, b, …)` or `Hn(a, b, …)`: `!Fn(!a, !b, …)`.
    DualPnueli(Modality, Vec<Formula>),
}

impl Formula {
    /// The proposition `name`.
    pub fn prop(name: impl Into<String>) -> Self {
        Self::Atom(Atom::Prop(name.into()))
    }

    /// `a -> b`.
    pub fn implies(a: Self, b: Self) -> Self {
        Self::Implies(a.into(), b.into())
    }

    /// `a <-> b`.
    pub fn iff(a: Self, b: Self) -> Self {
        Self::Iff(a.into(), b.into())
    }

    /// `F a` or `O a`.
    pub fn eventually(modality: Modality, a: Self) -> Self {
        Self::Eventually(modality, a.into())
    }

    /// `G a` or `H a`.
    pub fn always(modality: Modality, a: Self) -> Self {
        Self::Always(modality, a.into())
    }

    /// `X a` or `Y a`.
    pub fn next(modality: Modality, a: Self) -> Self {
        Self::Next(modality, a.into())
    }

    /// `a U b` or `a S b`.
    pub fn until(modality: Modality, a: Self, b: Self) -> Self {
        Self::Until(modality, a.into(), b.into())
    }

    /// `a R b` or `a T b`.
    pub fn release(modality: Modality, a: Self, b: Self) -> Self {
        Self::Release(modality, a.into(), b.into())
    }

    /// The arguments of the outermost operator, from left to right.
    pub fn arguments(&self) -> Vec<&Self> {
        match self {
            Self::Const(_) | Self::Atom(_) => vec![],
            Self::Not(a) | Self::Eventually(_, a) | Self::Always(_, a) | Self::Next(_, a) => {
                vec![a]
            }
            Self::Implies(a, b)
            | Self::Iff(a, b)
            | Self::Until(_, a, b)
            | Self::Release(_, a, b) => {
                vec![a, b]
            }
            Self::And(all) | Self::Or(all) | Self::Pnueli(_, all) | Self::DualPnueli(_, all) => {
                all.iter().collect()
            }
        }
    }

    /// The same outermost operator, with `change` applied to each argument from left to right.
    pub fn map_arguments(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Const(_) | Self::Atom(_) => self.clone(),
            Self::Not(a) => !change(a),
            Self::And(all) => Self::And(all.iter().map(change).collect()),
            Self::Or(all) => Self::Or(all.iter().map(change).collect()),
            Self::Implies(a, b) => Self::implies(change(a), change(b)),
            Self::Iff(a, b) => Self::iff(change(a), change(b)),
            Self::Eventually(m, a) => Self::eventually(*m, change(a)),
            Self::Always(m, a) => Self::always(*m, change(a)),
            Self::Next(m, a) => Self::next(*m, change(a)),
            Self::Until(m, a, b) => Self::until(*m, change(a), change(b)),
            Self::Release(m, a, b) => Self::release(*m, change(a), change(b)),
            Self::Pnueli(m, all) => Self::Pnueli(*m, all.iter().map(change).collect()),
            Self::DualPnueli(m, all) => Self::DualPnueli(*m, all.iter().map(change).collect()),
        }
    }

    /// The modality of the outermost operator, if that is a temporal one.
    pub fn modality(&self) -> Option<Modality> {
        match self {
            Self::Eventually(m, _)
            | Self::Always(m, _)
            | Self::Next(m, _)
            | Self::Until(m, ..)
            | Self::Release(m, ..)
            | Self::Pnueli(m, _)
            | Self::DualPnueli(m, _) => Some(*m),
            _ => None,
        }
    }

    /// This formula and all that are inside it, in the order in which they begin in its text.
    pub fn subformulas(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let formula = waiting.pop()?;
            waiting.extend(formula.arguments().into_iter().rev());
            Some(formula)
        })
    }

    /// The atoms that occur in the formula.
    pub fn atoms(&self) -> BTreeSet<&Atom> {
        self.subformulas()
            .filter_map(|formula| match formula {
                Self::Atom(atom) => Some(atom),
                _ => None,
            })
            .collect()
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self::Not(self.into())
    }
}
