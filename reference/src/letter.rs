//! The labels of the edges inside a tester: conjunctions of its signals and their negations.

use std::fmt;
use std::ops::{BitAnd, Not};

/// The most components in one tester, and the most arguments of a Pnueli modality.
pub const MAX_COMPONENTS: usize = 31;

/// A proposition that a tester reads. All but the trigger and the arguments are private to it.
/// Indices count from 0 here, and from 1 in print, as in the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Signal {
    /// `p`: the modality must hold here.
    Trigger,
    /// `pw`: the components take the trigger.
    Window,
    /// `pt`: the tester for the interval's lower bound takes the trigger.
    Tail,
    /// `pi`: the event goes into this component.
    In(usize),
    /// `qi`: this component discharges.
    Out(usize),
    /// `ri`: this component vouches for the trigger.
    Witness(usize),
    /// `fi`, the paper's `φi`: an argument of the modality.
    Argument(usize),
}

impl Signal {
    fn bit(self) -> u128 {
        1 << match self {
            Self::Trigger => 0,
            Self::Window => 1,
            Self::Tail => 2,
            Self::In(i) => 3 + i,
            Self::Out(i) => 3 + MAX_COMPONENTS + i,
            Self::Witness(i) => 3 + 2 * MAX_COMPONENTS + i,
            Self::Argument(i) => 3 + 3 * MAX_COMPONENTS + i,
        }
    }

    fn all() -> impl Iterator<Item = Self> {
        let families = [Self::In, Self::Out, Self::Witness, Self::Argument];
        let indexed = families.into_iter().flat_map(|family| (0..MAX_COMPONENTS).map(family));
        [Self::Trigger, Self::Window, Self::Tail].into_iter().chain(indexed)
    }

    /// The literal that gives the signal this value.
    pub(crate) const fn is(self, value: bool) -> Literal {
        Literal::Signal(self, value)
    }
}

/// A signal, its negation, or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Literal {
    Const(bool),
    Signal(Signal, bool),
}

/// A conjunction of signals and negated signals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cube {
    yes: u128,
    no: u128,
}

impl Cube {
    pub(crate) const TRUE: Self = Self { yes: 0, no: 0 };

    /// Each signal of the conjunction, with the value that it must have.
    pub fn literals(self) -> impl Iterator<Item = (Signal, bool)> {
        let mentioned = Signal::all().filter(move |s| (self.yes | self.no) & s.bit() != 0);
        mentioned.map(move |signal| (signal, self.yes & signal.bit() != 0))
    }

    pub(crate) fn is_satisfiable(self) -> bool {
        self.yes & self.no == 0
    }

    /// Of the signals `family(0)` to `family(n − 1)`, exactly the `chosen` ones are true.
    pub(crate) fn exactly(
        family: fn(usize) -> Signal,
        n: usize,
        chosen: impl Fn(usize) -> bool,
    ) -> Self {
        (0..n).fold(Self::TRUE, |cube, i| cube & family(i).is(chosen(i)))
    }
}

impl From<Literal> for Cube {
    fn from(literal: Literal) -> Self {
        match literal {
            Literal::Const(true) => Self::TRUE,
            Literal::Const(false) => Self { yes: !0, no: !0 },
            Literal::Signal(signal, true) => Self { yes: signal.bit(), no: 0 },
            Literal::Signal(signal, false) => Self { yes: 0, no: signal.bit() },
        }
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Const(value) => Self::Const(!value),
            Self::Signal(signal, value) => Self::Signal(signal, !value),
        }
    }
}

impl<T: Into<Cube>> BitAnd<T> for Cube {
    type Output = Self;

    fn bitand(self, other: T) -> Self {
        let other = other.into();
        Self { yes: self.yes | other.yes, no: self.no | other.no }
    }
}

impl<T: Into<Cube>> BitAnd<T> for Literal {
    type Output = Cube;

    fn bitand(self, other: T) -> Cube {
        Cube::from(self) & other
    }
}

impl fmt::Display for Signal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Trigger => f.write_str("p"),
            Self::Window => f.write_str("pw"),
            Self::Tail => f.write_str("pt"),
            Self::In(i) => write!(f, "p{}", i + 1),
            Self::Out(i) => write!(f, "q{}", i + 1),
            Self::Witness(i) => write!(f, "r{}", i + 1),
            Self::Argument(i) => write!(f, "f{}", i + 1),
        }
    }
}

impl fmt::Display for Cube {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&conjunction(self.literals()))
    }
}

/// `a & !b`, or `true` for no literals.
pub(crate) fn conjunction(literals: impl Iterator<Item = (impl fmt::Display, bool)>) -> String {
    let literals: Vec<_> =
        literals.map(|(name, value)| format!("{}{name}", if value { "" } else { "!" })).collect();
    if literals.is_empty() { "true".to_owned() } else { literals.join(" & ") }
}
