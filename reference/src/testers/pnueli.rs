//! `Fn`, `Gn`, `On` and `Hn` with `k` arguments and an interval `[0, u⟩`, where `u` may be infinite.
//!
//! Obligations that have matched the same number of arguments imply one another, so `k` components
//! with one clock each are enough (`lem:pnueli.correctness`). Each trigger goes to exactly one. In
//! the location `at(m)`, which the paper calls `s0'` for 0 and `sm` otherwise, the `m` arguments
//! nearest to the trigger are accounted for.

use mitppl_oracle::{Direction, Interval, Time};

use super::{Kind, Operator, P, S0, X, argument as f, sequentialiser};
use crate::error::{Error, Result, at_most};
use crate::letter::{Literal, MAX_COMPONENTS, Signal};
use crate::{automaton::Automaton, clock::Test};

/// The dispatcher and `n` components.
pub(super) fn tester(operator: Operator, n: usize) -> Result<Vec<Automaton>> {
    let (k, interval) = (operator.kind.arity(), operator.interval);
    at_most(k, MAX_COMPONENTS, "arguments of a Pnueli modality")?;
    if k == 0 || !interval.meets_lower(Time::ZERO) {
        let message = "a Pnueli tester needs an argument, and an interval that starts with [0";
        return Err(Error::Unsupported(message.to_owned()));
    }
    let component = match (operator.kind, operator.direction) {
        (Kind::Pnueli(_), Direction::Future) => future,
        (Kind::Pnueli(_), Direction::Past) => past,
        (_, Direction::Future) => dual_future,
        (_, Direction::Past) => dual_past,
    };
    let components = (0..n).map(|i| component(Signal::In(i).is(true), k, interval));
    Ok([sequentialiser::dispatcher(P, n)].into_iter().chain(components).collect())
}

const fn at(m: usize) -> usize {
    m + 1
}

/// The names of `at(0)` to `at(k − 1)`.
fn stages(k: usize) -> impl Iterator<Item = String> {
    (0..k).map(|m| if m == 0 { "s0'".to_owned() } else { format!("s{m}") })
}

fn names(k: usize) -> impl Iterator<Item = String> {
    ["s0".to_owned()].into_iter().chain(stages(k))
}

/// `Fn`: `fig:pnueli`. `x` is the age of the oldest trigger. `s0''` is `s0'` just after one
/// obligation was met and another began; it is there for the Büchi condition.
#[rustfmt::skip]
fn future(p: Literal, k: usize, interval: Interval) -> Automaton {
    let (hi, again) = (Test::hi(X, interval), at(k));
    let stages = (0..k).map(|m| (at(m), m)).chain([(again, 0)]);
    Automaton::new("pnueli", &["x"], names(k).chain(["s0''".to_owned()]))
        .finals(&[S0]).accepting(&[S0, again])
        .edge(S0, !p, &[], &[],  S0)
        .edge(S0, p,  &[], &[X], at(0))
        .for_each(stages, |table, (s, m)| {
            let table = if m + 1 < k {
                table.edge(s, !p & f(m), &[],   &[],  at(m + 1))
            } else {
                table.edge(s, !p & f(m), &[hi], &[],  S0)
                     .edge(s, p & f(m),  &[hi], &[X], again)
            };
            if m == 0 {
                table.edge(s, Literal::Const(true), &[], &[], at(0))
            } else {
                table.edge(s, !p & !f(m),           &[], &[], s)
            }
        })
}

/// `On`: `fig:pnueli.past`. `x` is the age of the event that was guessed for the last argument.
#[rustfmt::skip]
fn past(p: Literal, k: usize, interval: Interval) -> Automaton {
    let (hi, last) = (Test::hi(X, interval), k - 1);
    Automaton::new("pnueli_past", &["x"], names(k))
        .edge(S0, !p & f(last), &[], &[X], at(last))
        .edge(S0, !p,           &[], &[],  S0)
        .for_each(1..k, |table, m| table
            .edge(at(m), !p & f(m - 1), &[hi], &[], at(m - 1))
            .edge(at(m), !p & !f(m),    &[hi], &[], at(m)))
        .edge(at(0), p & f(last),          &[hi], &[X], at(last))
        .edge(at(0), p,                    &[hi], &[],  S0)
        .edge(at(0), Literal::Const(true), &[hi], &[],  at(0))
}

/// `Gn`: `fig:pndual.past` with its arrows turned round. It matches `!f1`, `!f2`, … as early as it
/// can, and has no edge for `!fk` in time. `x` is the age of the newest trigger.
#[rustfmt::skip]
fn dual_future(p: Literal, k: usize, interval: Interval) -> Automaton {
    let hi = Test::hi(X, interval);
    Automaton::new("dual_pnueli", &["x"], names(k))
        .edge(S0, !p, &[], &[X], S0)
        .edge(S0, p,  &[], &[X], at(0))
        .for_each(0..k, |table, m| table
            .edge(at(m), !p,        &[!hi], &[X], S0)
            .edge(at(m), p,         &[!hi], &[X], at(0))
            .edge(at(m), !p & f(m), &[hi],  &[],  at(m))
            .edge(at(m), p & f(m),  &[hi],  &[X], at(m)))
        .for_each(1..k, |table, m| table
            .edge(at(m - 1), !p & !f(m - 1), &[hi], &[],  at(m))
            .edge(at(m - 1), p & !f(m - 1),  &[hi], &[X], at(m)))
}

/// `Hn`: `fig:pndual.past`. `x` is the age of an event that must be too far from the triggers.
/// Until its first reset there is no such event, and `x ≥ u` counts as true: the locations `^s0'`,
/// `^s1`, … are the copies for that time.
#[rustfmt::skip]
fn dual_past(p: Literal, k: usize, interval: Interval) -> Automaton {
    let far = !Test::hi(X, interval);
    let far_before_first_reset = Test::Const(true);
    let initial: Vec<_> = (0..k).map(|m| k + at(m)).chain([S0]).collect();
    let locations = names(k).chain(stages(k).map(|name| format!("^{name}")));
    Automaton::new("dual_pnueli_past", &["x"], locations).initial(&initial)
        .edge(S0, !p, &[], &[X], S0)
        .for_each(0..k, |table, m| table.edge(S0, !p, &[], &[X], at(m)))
        .for_each([(0, far), (k, far_before_first_reset)], |table, (copy, far)| table
            .for_each(0..k, |table, m| table
                .edge(copy + at(m), !p & f(m), &[],    &[], copy + at(m))
                .edge(copy + at(m), p & f(m),  &[far], &[], copy + at(m)))
            .for_each(1..k, |table, m| table
                .edge(copy + at(m), !p & !f(m - 1), &[],    &[], copy + at(m - 1))
                .edge(copy + at(m), p & !f(m - 1),  &[far], &[], copy + at(m - 1)))
            .edge(copy + at(0), p, &[far], &[X], S0)
            .for_each(0..k, |table, m| table.edge(copy + at(0), p, &[far], &[X], at(m))))
}
