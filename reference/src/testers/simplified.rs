//! `F_I b` for a general interval: `fig:simplified`.
//!
//! A component holds a group of triggers: `x` is the age of the first and `y` that of the last. It
//! discharges them with one `b`, or with a chain of `b`s that starts early enough for the first,
//! ends late enough for the last, and has no gap into which the interval fits. Along the chain, `x`
//! is the age of the last `b`.

use mitppl_oracle::Interval;

use super::{S0, X, Y, sequentialiser};
use crate::letter::{Literal, Signal};
use crate::{Result, automaton::Automaton, clock::Test};

const WAIT: usize = 1;
const S1: usize = 2;
const S2: usize = 3;

/// `p -> F_I b` everywhere, with `n` components.
pub(super) fn eventually(
    p: Literal,
    b: Literal,
    interval: Interval,
    n: usize,
) -> Result<Vec<Automaton>> {
    let order =
        [sequentialiser::dispatcher(p, n), sequentialiser::inward(n), sequentialiser::outward(n)];
    order.into_iter().map(Ok).chain((0..n).map(|i| component(i, b, interval))).collect()
}

#[rustfmt::skip]
fn component(i: usize, b: Literal, interval: Interval) -> Result<Automaton> {
    let (p, q) = (Signal::In(i).is(true), Signal::Out(i).is(true));
    let (hi, lo, near) = (Test::hi(X, interval), Test::lo(Y, interval), Test::near(X, interval)?);
    // The figure has `y ≤ l` here, which kills a run at an idle event once `y` has passed `l`.
    let idle = Test::Const(true);
    Ok(Automaton::new("simplified", &["x", "y"], ["s0", "s0'", "s1", "s2"])
        .finals(&[S0]).accepting(&[S0])
        .edge(S0,   !p & !q,    &[],         &[X, Y], S0)
        .edge(S0,   p & !q,     &[],         &[X, Y], WAIT)
        .edge(WAIT, !p & q & b, &[hi, lo],   &[X, Y], S0)
        .edge(WAIT, !p & !q,    &[hi, idle], &[],     WAIT)
        .edge(WAIT, !p & q & b, &[hi, !lo],  &[X],    S1)
        .edge(WAIT, p & q & b,  &[hi, lo],   &[X, Y], WAIT)
        .edge(WAIT, p & !q,     &[hi, idle], &[Y],    WAIT)
        .for_each([S1, S2], |table, s| table
            .edge(s, !p & q & b,   &[near, lo],   &[X, Y], S0)
            .edge(s, p & q & b,    &[near, lo],   &[X, Y], WAIT)
            .edge(s, !p & q & b,   &[near, !lo],  &[X],    S1)
            .edge(s, !p & !q & !b, &[near, idle], &[],     S2)))
}
