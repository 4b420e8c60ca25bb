//! Testers. The tester of a modality `∇(f1, …, fk)` accepts exactly the words on which the modality
//! holds wherever the trigger `p` does: `G* (p -> ∇(f1, …, fk))`. Infinite words are non-Zeno.
//!
//! A tester is a list of automata that all take one edge at each event, and agree on the values of
//! the signals. Each construction is a table whose rows read
//! `edge(source, letter, guard, resets, target)`.

mod blocks;
mod future;
mod neighbour;
mod once;
mod past;
mod pnueli;
mod sequentialiser;
mod simplified;

use std::fmt;

use mitppl_oracle::{Direction, Formula, Interval, Modality, Time};

use crate::automaton::Automaton;
use crate::error::{Error, Result, at_most};
use crate::letter::{Literal, MAX_COMPONENTS, Signal};
use Direction::{Future, Past};

const X: usize = 0;
const Y: usize = 1;
const S0: usize = 0;
const S1: usize = 1;
const S2: usize = 2;
const P: Literal = Signal::Trigger.is(true);

/// The paper's `φ(i + 1)`.
const fn argument(i: usize) -> Literal {
    Signal::Argument(i).is(true)
}

/// The modalities of negation normal form, by the names of their future forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// `f1 U f2`, `f1 S f2`.
    Until,
    /// `f1 R f2`, `f1 T f2`.
    Release,
    /// `F f1`, `O f1`.
    Eventually,
    /// `G f1`, `H f1`.
    Always,
    /// `X f1`, `Y f1`.
    Next,
    /// `!X !f1`, `!Y !f1`.
    WeakNext,
    /// `Fn`, `On`, with this many arguments.
    Pnueli(usize),
    /// `Gn`, `Hn`, with this many arguments.
    DualPnueli(usize),
}

impl Kind {
    /// The number of arguments.
    pub fn arity(self) -> usize {
        match self {
            Self::Until | Self::Release => 2,
            Self::Eventually | Self::Always | Self::Next | Self::WeakNext => 1,
            Self::Pnueli(k) | Self::DualPnueli(k) => k,
        }
    }

    /// `!∇(f1, …)` is `∇.dual()(!f1, …)`.
    pub(crate) fn dual(self) -> Self {
        match self {
            Self::Until => Self::Release,
            Self::Release => Self::Until,
            Self::Eventually => Self::Always,
            Self::Always => Self::Eventually,
            Self::Next => Self::WeakNext,
            Self::WeakNext => Self::Next,
            Self::Pnueli(k) => Self::DualPnueli(k),
            Self::DualPnueli(k) => Self::Pnueli(k),
        }
    }

    /// Whether the modality asks for an event to exist. Otherwise it speaks of all events.
    pub(crate) fn is_existential(self) -> bool {
        matches!(self, Self::Until | Self::Eventually | Self::Next | Self::Pnueli(_))
    }
}

/// A strict modality, without its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operator {
    /// Which modality.
    pub kind: Kind,
    /// Which way it looks.
    pub direction: Direction,
    /// How far.
    pub interval: Interval,
}

impl Operator {
    /// The modality on the propositions `f1`, `f2`, ….
    pub fn formula(self) -> Formula {
        let m = Modality { direction: self.direction, interval: self.interval, strict: true };
        let f = |i| Formula::prop(Signal::Argument(i).to_string());
        match self.kind {
            Kind::Until => Formula::until(m, f(0), f(1)),
            Kind::Release => Formula::release(m, f(0), f(1)),
            Kind::Eventually => Formula::eventually(m, f(0)),
            Kind::Always => Formula::always(m, f(0)),
            Kind::Next => Formula::next(m, f(0)),
            Kind::WeakNext => !Formula::next(m, !f(0)),
            Kind::Pnueli(k) => Formula::Pnueli(m, (0..k).map(f).collect()),
            Kind::DualPnueli(k) => Formula::DualPnueli(m, (0..k).map(f).collect()),
        }
    }

    /// Whether this is `U`, `R`, `S` or `T` with an interval that is neither `[0, u⟩` nor `⟨l, ∞)`.
    pub(crate) fn is_general(self) -> bool {
        matches!(self.kind, Kind::Until | Kind::Release | Kind::Eventually | Kind::Always)
            && is_general(self.interval)
    }

    /// The `a` and `b` of `a U b` or `a R b`, where `F b` is `true U b` and `G b` is `false R b`.
    fn operands(self) -> (Literal, Literal) {
        match self.kind.arity() {
            2 => (argument(0), argument(1)),
            _ => (Literal::Const(self.kind.is_existential()), argument(0)),
        }
    }
}

pub(crate) fn is_general(interval: Interval) -> bool {
    interval.upper().is_some() && !interval.meets_lower(Time::ZERO)
}

/// The paper's `n = ⌊u / (u − l)⌋ + 2`, for a general interval.
pub(crate) fn component_count(interval: Interval) -> Result<usize> {
    let Some(u) = interval.upper().filter(|_| !interval.is_point()) else {
        let message = format!("the interval {interval} takes the formula outside MITPPL here");
        return Err(Error::Unsupported(message));
    };
    let quotient = u.value.over(u.value.minus(interval.lower().value)?)?.floor();
    let n = usize::try_from(quotient).unwrap_or(usize::MAX).saturating_add(2);
    at_most(n, MAX_COMPONENTS, "components in a tester")?;
    Ok(n)
}

/// The automata that together test one modality.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tester {
    automata: Vec<Automaton>,
}

impl Tester {
    /// The paper's tester, right for any set of triggers.
    pub fn new(operator: Operator) -> Result<Self> {
        let Operator { kind, direction, interval } = operator;
        Ok(Self::of(match (kind, direction) {
            (Kind::Next, Future) => vec![neighbour::next(interval)],
            (Kind::Next, Past) => vec![neighbour::yesterday(interval)],
            (Kind::WeakNext, Future) => vec![neighbour::weak_next(interval)],
            (Kind::WeakNext, Past) => vec![neighbour::weak_yesterday(interval)],
            (Kind::Pnueli(k) | Kind::DualPnueli(k), _) => pnueli::tester(operator, k)?,
            _ if operator.is_general() => general(operator)?,
            _ => vec![unilateral(operator, P)],
        }))
    }

    /// A tester that is sound for any set of triggers, but complete only for a single one. It also
    /// takes one-point intervals.
    pub fn once(operator: Operator) -> Result<Self> {
        let (a, b) = operator.operands();
        let table = match (operator.kind, operator.direction) {
            (Kind::Pnueli(_) | Kind::DualPnueli(_), _) => {
                return Ok(Self::of(pnueli::tester(operator, 1)?));
            }
            _ if !operator.is_general() => return Self::new(operator),
            (Kind::Until | Kind::Eventually, Future) => once::until,
            (Kind::Until | Kind::Eventually, Past) => once::since,
            (_, Future) => once::release,
            (_, Past) => once::trigger,
        };
        Ok(Self::of(vec![table(a, b, operator.interval)]))
    }

    /// The paper's `C_φ`: `f1` holds at the first event, and `f2` at all the others.
    pub(crate) fn root() -> Self {
        let root = Automaton::new("root", &[], ["s0", "s1"])
            .finals(&[S1])
            .edge(S0, argument(0), &[], &[], S1)
            .edge(S1, argument(1), &[], &[], S1);
        Self::of(vec![root])
    }

    pub(crate) fn of(automata: Vec<Automaton>) -> Self {
        Self { automata: automata.into_iter().map(Automaton::without_idle_clocks).collect() }
    }

    /// The dispatchers and sequentialisers, then the components.
    pub fn automata(&self) -> &[Automaton] {
        &self.automata
    }
}

/// The tester with the trigger `p` for the interval, if that is unilateral, and otherwise for its
/// lower bound alone.
fn unilateral(operator: Operator, p: Literal) -> Automaton {
    let (a, b) = operator.operands();
    let from_zero = operator.interval.meets_lower(Time::ZERO);
    let table = match (operator.kind.is_existential(), operator.direction, from_zero) {
        (true, Future, _) if operator.interval == Interval::ALL => return future::until(p, a, b),
        (true, Future, true) => future::until_upper,
        (true, Future, false) => future::until_lower,
        (false, Future, true) => future::release_upper,
        (false, Future, false) => future::release_lower,
        (true, Past, true) => past::since_upper,
        (true, Past, false) => past::since_lower,
        (false, Past, true) => past::trigger_upper,
        (false, Past, false) => past::trigger_lower,
    };
    table(p, a, b, operator.interval)
}

/// `a U_I b` is `F_I b && a U⟨l, ∞) b`, and `a R_I b` is `G_I b || a R⟨l, ∞) b`; the same goes for
/// the past. The components test the first half and a unilateral tester the second.
fn general(operator: Operator) -> Result<Vec<Automaton>> {
    let (interval, (_, b)) = (operator.interval, operator.operands());
    let n = component_count(interval)?;
    let (window, tail) = match operator.kind {
        Kind::Release => (Signal::Window.is(true), Some(Signal::Tail.is(true))),
        Kind::Until => (P, Some(P)),
        _ => (P, None),
    };
    let choice = (operator.kind == Kind::Release).then(sequentialiser::choice);
    let components = match (operator.kind.is_existential(), operator.direction) {
        (true, Future) => simplified::eventually(window, b, interval, n)?,
        (true, Past) => blocks::some(b, window, interval, n)?,
        (false, Future) => blocks::none(window, !b, interval, n)?,
        (false, Past) => blocks::none(!b, window, interval, n)?,
    };
    Ok(choice.into_iter().chain(components).chain(tail.map(|p| unilateral(operator, p))).collect())
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (future, past) = match self.kind {
            Kind::Until => ("U", "S"),
            Kind::Release => ("R", "T"),
            Kind::Eventually => ("F", "O"),
            Kind::Always => ("G", "H"),
            Kind::Next => ("X", "Y"),
            Kind::WeakNext => ("WX", "WY"),
            Kind::Pnueli(_) => ("Fn", "On"),
            Kind::DualPnueli(_) => ("Gn", "Hn"),
        };
        write!(f, "{}{}", if self.direction == Future { future } else { past }, self.interval)
    }
}

impl fmt::Display for Tester {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.automata.iter().try_for_each(|automaton| automaton.fmt(f))
    }
}
