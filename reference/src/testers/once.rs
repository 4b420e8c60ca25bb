//! `U`, `R`, `S` and `T` for one trigger at a time, with any bounded interval, `[c, c]` included.
//! The paper has none of these. Each spells out the definition of its modality.

use mitppl_oracle::Interval;

use super::{P, S0, S1, S2, X, Y};
use crate::{automaton::Automaton, clock::Test, letter::Literal};

/// `a U_I b`. `x` is the age of the trigger.
#[rustfmt::skip]
pub(super) fn until(a: Literal, b: Literal, interval: Interval) -> Automaton {
    let (lo, hi) = (Test::lo(X, interval), Test::hi(X, interval));
    Automaton::new("until_once", &["x"], ["s0", "s1"]).finals(&[S0])
        .edge(S0, !P,     &[],       &[X], S0)
        .edge(S0, P,      &[],       &[X], S1)
        .edge(S1, !P & b, &[lo, hi], &[X], S0)
        .edge(S1, !P & a, &[hi],     &[],  S1)
}

/// `a R_I b`. `x` is the age of the trigger.
#[rustfmt::skip]
pub(super) fn release(a: Literal, b: Literal, interval: Interval) -> Automaton {
    let (lo, hi) = (Test::lo(X, interval), Test::hi(X, interval));
    Automaton::new("release_once", &["x"], ["s0", "s1"])
        .edge(S0, !P,           &[],    &[X], S0)
        .edge(S0, P,            &[],    &[X], S1)
        .edge(S1, !P,           &[!hi], &[X], S0)
        .edge(S1, !P & a & b,   &[hi],  &[X], S0)
        .edge(S1, !P & a & !b,  &[!lo], &[X], S0)
        .edge(S1, !P & !a & b,  &[hi],  &[],  S1)
        .edge(S1, !P & !a & !b, &[!lo], &[],  S1)
}

/// `a S_I b`. `x` is the age of the `b` that was guessed.
#[rustfmt::skip]
pub(super) fn since(a: Literal, b: Literal, interval: Interval) -> Automaton {
    let (lo, hi) = (Test::lo(X, interval), Test::hi(X, interval));
    Automaton::new("since_once", &["x"], ["s0", "s1"])
        .edge(S0, !P,     &[],       &[X], S0)
        .edge(S0, !P & b, &[],       &[X], S1)
        .edge(S1, !P & a, &[hi],     &[],  S1)
        .edge(S1, P,      &[lo, hi], &[X], S0)
}

/// `a T_I b`. It cuts the events before the trigger into three stretches: in `s0` those that do not
/// matter, in `s1` those with `b`, and in `s2` those that are too near. `x` is the age of the last
/// event of the first stretch, which must be too far, and `y` that of the first event of the third.
/// In `s1'` and `s2'` the first stretch is empty, or an `a` has cut it off.
#[rustfmt::skip]
pub(super) fn trigger(a: Literal, b: Literal, interval: Interval) -> Automaton {
    const S1_CUT: usize = 3;
    const S2_CUT: usize = 4;
    let (too_far, too_near) = (!Test::hi(X, interval), !Test::lo(Y, interval));
    Automaton::new("trigger_once", &["x", "y"], ["s0", "s1", "s2", "s1'", "s2'"])
        .initial(&[S0, S1_CUT])
        .edge(S0, !P,         &[], &[X, Y], S0)
        .edge(S0, !P,         &[], &[X, Y], S1)
        .edge(S0, !P & a & b, &[], &[X, Y], S1_CUT)
        .edge(S0, !P & a,     &[], &[X, Y], S2_CUT)
        .for_each([(S1, S2, too_far), (S1_CUT, S2_CUT, Test::Const(true))], |table, (s1, s2, far)| table
            .edge(s1, !P & b,  &[],              &[Y],    s1)
            .edge(s1, !P & !b, &[],              &[Y],    s2)
            .edge(s1, P,       &[far],           &[X, Y], S0)
            .edge(s2, !P,      &[too_near],      &[],     s2)
            .edge(s2, P,       &[far, too_near], &[X, Y], S0))
}
