//! `a S_I b` and `a T_I b` for a unilateral interval. Each is a future tester with its arrows
//! turned round, so it guesses where the stretch that justifies the next triggers begins. It waits
//! for that in `s0`, which takes no trigger.

use mitppl_oracle::Interval;

use super::{S0, S1, S2, X};
use crate::{automaton::Automaton, clock::Test, letter::Literal};

/// `a S[0, u⟩ b`, where `u` may be infinite: `fig:since.0.u`. `x` is the age of the newest `b`.
#[rustfmt::skip]
pub(super) fn since_upper(p: Literal, a: Literal, b: Literal, interval: Interval) -> Automaton {
    let hi = Test::hi(X, interval);
    Automaton::new("since_upper", &["x"], ["s0", "s1"])
        .edge(S0, !p,     &[],   &[X], S0)
        .edge(S0, !p & b, &[],   &[X], S1)
        .edge(S1, a & !b, &[hi], &[],  S1)
        .edge(S1, p & b,  &[hi], &[X], S1)
        .edge(S1, p,      &[hi], &[X], S0)
}

/// `a S⟨l, ∞) b`: `fig:since.l.infty`. `x` is the age of the `b` that was guessed.
#[rustfmt::skip]
pub(super) fn since_lower(p: Literal, a: Literal, b: Literal, interval: Interval) -> Automaton {
    let lo = Test::lo(X, interval);
    Automaton::new("since_lower", &["x"], ["s0", "s1"])
        .edge(S0, !p,     &[],   &[],  S0)
        .edge(S0, !p & b, &[],   &[X], S1)
        .edge(S1, !p & a, &[],   &[],  S1)
        .edge(S1, p & a,  &[lo], &[],  S1)
        .edge(S1, p & b,  &[lo], &[X], S1)
        .edge(S1, p,      &[lo], &[],  S0)
}

/// `a T[0, u⟩ b`, where `u` may be infinite: `fig:trigger.0.u`. In `s1`, `b` has held since an `a`
/// or since the start. In `s2` it has held since `x` was reset, which must be long enough ago.
#[rustfmt::skip]
pub(super) fn trigger_upper(p: Literal, a: Literal, b: Literal, interval: Interval) -> Automaton {
    let hi = Test::hi(X, interval);
    Automaton::new("trigger_upper", &["x"], ["s0", "s1", "s2"]).initial(&[S0, S1, S2])
        .edge(S0, !p,          &[],    &[X], S0)
        .edge(S0, !p & a & b,  &[],    &[X], S1)
        .edge(S0, !p,          &[],    &[X], S2)
        .edge(S1, !a & b,      &[hi],  &[],  S1)
        .edge(S1, p & a & b,   &[hi],  &[X], S1)
        .edge(S1, p & !a & b,  &[hi],  &[],  S2)
        .edge(S1, p,           &[hi],  &[X], S2)
        .edge(S1, p,           &[hi],  &[X], S0)
        .edge(S2, p & !a & b,  &[!hi], &[],  S2)
        .edge(S2, !p & !a & b, &[],    &[],  S2)
        .edge(S2, p,           &[!hi], &[X], S2)
        .edge(S2, p & a & b,   &[!hi], &[X], S1)
        .edge(S2, p,           &[!hi], &[X], S0)
}

/// `a T⟨l, ∞) b`: `fig:trigger.l.infty`. In `s1`, `b` has held since an `a` or since the start. In
/// `s2` it may have failed since `x` was reset, which must be recent enough.
#[rustfmt::skip]
pub(super) fn trigger_lower(p: Literal, a: Literal, b: Literal, interval: Interval) -> Automaton {
    let lo = Test::lo(X, interval);
    Automaton::new("trigger_lower", &["x"], ["s0", "s1", "s2"]).initial(&[S0, S1, S2])
        .edge(S0, !p,         &[],    &[X], S0)
        .edge(S0, !p & a & b, &[],    &[X], S1)
        .edge(S0, !p & a,     &[],    &[X], S2)
        .edge(S1, !a & b,     &[],    &[],  S1)
        .edge(S1, p & a & b,  &[lo],  &[X], S1)
        .edge(S1, !a,         &[],    &[X], S2)
        .edge(S1, p & a,      &[lo],  &[X], S2)
        .edge(S1, p,          &[lo],  &[X], S0)
        .edge(S2, !a,         &[!lo], &[],  S2)
        .edge(S2, p & a,      &[!lo], &[X], S2)
        .edge(S2, p & a & b,  &[!lo], &[X], S1)
        .edge(S2, p,          &[!lo], &[X], S0)
}
