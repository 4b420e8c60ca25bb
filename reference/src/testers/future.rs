//! `a U_I b` and `a R_I b` for a unilateral interval. One obligation implies all the others, so one
//! clock is enough. No obligation is pending in `s0`.

use mitppl_oracle::Interval;

use super::{S0, S1, S2, X};
use crate::{automaton::Automaton, clock::Test, letter::Literal};

/// `a U b`. `s2` is `s1` just after an obligation was met and another began.
#[rustfmt::skip]
pub(super) fn until(p: Literal, a: Literal, b: Literal) -> Automaton {
    Automaton::new("until", &[], ["s0", "s1", "s2"]).finals(&[S0]).accepting(&[S0, S2])
        .edge(S0, !p, &[], &[], S0)
        .edge(S0, p,  &[], &[], S1)
        .for_each([S1, S2], |table, s| table
            .edge(s, !p & b, &[], &[], S0)
            .edge(s, p & b,  &[], &[], S2)
            .edge(s, a & !b, &[], &[], S1))
}

/// `a U[0, u⟩ b`. `x` is the age of the oldest pending trigger. Every edge out of `s1` bounds it,
/// so a non-Zeno word needs no Büchi condition.
#[rustfmt::skip]
pub(super) fn until_upper(p: Literal, a: Literal, b: Literal, interval: Interval) -> Automaton {
    let hi = Test::hi(X, interval);
    Automaton::new("until_upper", &["x"], ["s0", "s1"]).finals(&[S0])
        .edge(S0, !p,     &[],   &[X], S0)
        .edge(S0, p,      &[],   &[X], S1)
        .edge(S1, !p & b, &[hi], &[X], S0)
        .edge(S1, p & b,  &[hi], &[X], S1)
        .edge(S1, a & !b, &[hi], &[],  S1)
}

/// `a U⟨l, ∞) b`: `fig:until_a_infty`. `x` is the age of the newest trigger. `s2` is `s1` just
/// after a `b`; a finite word may not end there.
#[rustfmt::skip]
pub(super) fn until_lower(p: Literal, a: Literal, b: Literal, interval: Interval) -> Automaton {
    let lo = Test::lo(X, interval);
    Automaton::new("until_lower", &["x"], ["s0", "s1", "s2"]).finals(&[S0]).accepting(&[S0, S2])
        .edge(S0, !p, &[], &[X], S0)
        .edge(S0, p,  &[], &[X], S1)
        .for_each([S1, S2], |table, s| table
            .edge(s, !p & b,      &[lo],  &[X], S0)
            .edge(s, !p & a & b,  &[],    &[],  S2)
            .edge(s, p & a & b,   &[],    &[X], S2)
            .edge(s, p & b,       &[lo],  &[X], S2)
            .edge(s, !p & a & !b, &[],    &[],  S1)
            .edge(s, !p & a,      &[!lo], &[],  S1)
            .edge(s, p & a & !b,  &[],    &[X], S1)
            .edge(s, p & a,       &[!lo], &[X], S1))
}

/// `a R[0, u⟩ b`, where `u` may be infinite. `x` is the age of the newest trigger.
#[rustfmt::skip]
pub(super) fn release_upper(p: Literal, a: Literal, b: Literal, interval: Interval) -> Automaton {
    let hi = Test::hi(X, interval);
    Automaton::new("release_upper", &["x"], ["s0", "s1"])
        .edge(S0, !p,          &[],    &[X], S0)
        .edge(S0, p,           &[],    &[X], S1)
        .edge(S1, !p,          &[!hi], &[X], S0)
        .edge(S1, p,           &[!hi], &[X], S1)
        .edge(S1, !p & a & b,  &[hi],  &[X], S0)
        .edge(S1, !p & !a & b, &[hi],  &[],  S1)
        .edge(S1, p & b,       &[hi],  &[X], S1)
}

/// `a R⟨l, ∞) b`. `x` is the age of the oldest trigger that no `a` has released.
#[rustfmt::skip]
pub(super) fn release_lower(p: Literal, a: Literal, b: Literal, interval: Interval) -> Automaton {
    let lo = Test::lo(X, interval);
    Automaton::new("release_lower", &["x"], ["s0", "s1"])
        .edge(S0, !p,          &[],    &[X], S0)
        .edge(S0, p,           &[],    &[X], S1)
        .edge(S1, !p & a & b,  &[],    &[X], S0)
        .edge(S1, !p & a & !b, &[!lo], &[X], S0)
        .edge(S1, p & a & b,   &[],    &[X], S1)
        .edge(S1, p & a & !b,  &[!lo], &[X], S1)
        .edge(S1, !a & b,      &[],    &[],  S1)
        .edge(S1, !a & !b,     &[!lo], &[],  S1)
}
