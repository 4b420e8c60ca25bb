//! `X_I b`, `Y_I b` and their duals. They speak of two neighbouring events, so one clock, reset at
//! every event, serves for any interval.

use mitppl_oracle::Interval;

use super::{P, S0, S1, X, argument};
use crate::{automaton::Automaton, clock::Test};

/// `X_I b`. In `s1` the last event had the trigger.
#[rustfmt::skip]
pub(super) fn next(interval: Interval) -> Automaton {
    let (b, lo, hi) = (argument(0), Test::lo(X, interval), Test::hi(X, interval));
    Automaton::new("next", &["x"], ["s0", "s1"]).finals(&[S0])
        .for_each([(!P, S0), (P, S1)], |table, (p, target)| table
            .edge(S0, p,     &[],       &[X], target)
            .edge(S1, p & b, &[lo, hi], &[X], target))
}

/// `!X_I !b`. In `s1` the last event had the trigger.
#[rustfmt::skip]
pub(super) fn weak_next(interval: Interval) -> Automaton {
    let (b, lo, hi) = (argument(0), Test::lo(X, interval), Test::hi(X, interval));
    Automaton::new("weak_next", &["x"], ["s0", "s1"])
        .for_each([(!P, S0), (P, S1)], |table, (p, target)| table
            .edge(S0, p,      &[],    &[X], target)
            .edge(S1, p & b,  &[],    &[X], target)
            .edge(S1, p & !b, &[!lo], &[X], target)
            .edge(S1, p & !b, &[!hi], &[X], target))
}

/// `Y_I b`. In `s1` the last event had `b`.
#[rustfmt::skip]
pub(super) fn yesterday(interval: Interval) -> Automaton {
    let (b, lo, hi) = (argument(0), Test::lo(X, interval), Test::hi(X, interval));
    Automaton::new("yesterday", &["x"], ["s0", "s1"])
        .for_each([(!b, S0), (b, S1)], |table, (now, target)| table
            .edge(S0, !P & now, &[],       &[X], target)
            .edge(S1, !P & now, &[],       &[X], target)
            .edge(S1, P & now,  &[lo, hi], &[X], target))
}

/// `!Y_I !b`. In `s1` the last event lacked `b`.
#[rustfmt::skip]
pub(super) fn weak_yesterday(interval: Interval) -> Automaton {
    let (b, lo, hi) = (argument(0), Test::lo(X, interval), Test::hi(X, interval));
    Automaton::new("weak_yesterday", &["x"], ["s0", "s1"])
        .for_each([(b, S0), (!b, S1)], |table, (now, target)| table
            .edge(S0, now,      &[],    &[X], target)
            .edge(S1, !P & now, &[],    &[X], target)
            .edge(S1, P & now,  &[!lo], &[X], target)
            .edge(S1, P & now,  &[!hi], &[X], target))
}
