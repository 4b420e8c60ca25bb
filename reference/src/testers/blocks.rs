//! `G_I`, `H_I` and `O_I` for a general interval. The paper draws no components for them.
//!
//! Each asks at some events whether a *marked* event lies at a distance in `I` before. A component
//! holds a block of marked events, each near enough to the one before that their copies of `I` leave
//! no gap. `x` is the age of the first and `y` that of the last, so the block has an event at a
//! distance in `I` exactly when `lo(x)` and `hi(y)`. It is open to more events in `s1`, closed in
//! `s2`, and dropped, with `q`, at the first event where `hi(y)` fails. The last events of the
//! blocks are at least `u − l` apart, so the paper's `n` components are enough.

use mitppl_oracle::Interval;

use super::{S0, S1, S2, X, Y, sequentialiser};
use crate::letter::{Literal, Signal};
use crate::{Result, automaton::Automaton, clock::Test};

/// `check -> !O_I mark` everywhere. That is `mark -> G_I !check` as well.
pub(super) fn none(
    mark: Literal,
    check: Literal,
    interval: Interval,
    n: usize,
) -> Result<Vec<Automaton>> {
    let asked = |_| (check, !Test::lo(X, interval), Literal::Const(true));
    tester(mark, Literal::Const(false), asked, interval, n)
}

/// `check -> O_I mark` everywhere. The oldest block that is kept vouches for it, with `r`.
pub(super) fn some(
    mark: Literal,
    check: Literal,
    interval: Interval,
    n: usize,
) -> Result<Vec<Automaton>> {
    let asked =
        |i| (Signal::Witness(i).is(true), Test::lo(X, interval), Signal::Witness(i).is(false));
    tester(mark, check, asked, interval, n)
}

/// When a block is asked, what it must then answer, and what holds while there is no block to ask.
type Question = (Literal, Test, Literal);

fn tester(
    mark: Literal,
    needs_witness: Literal,
    question: impl Fn(usize) -> Question,
    interval: Interval,
    n: usize,
) -> Result<Vec<Automaton>> {
    let order = [
        sequentialiser::dispatcher(mark, n),
        sequentialiser::inward(n),
        sequentialiser::expiry(needs_witness, n),
    ];
    let components = (0..n).map(|i| component(i, mark, question(i), interval));
    order.into_iter().map(Ok).chain(components).collect()
}

#[rustfmt::skip]
fn component(i: usize, mark: Literal, question: Question, interval: Interval) -> Result<Automaton> {
    let (p, q) = (Signal::In(i).is(true), Signal::Out(i).is(true));
    let (hi, near) = (Test::hi(Y, interval), Test::near(Y, interval)?);
    let (asked, answer, absent) = question;
    Ok(Automaton::new("block", &["x", "y"], ["s0", "s1", "s2"])
        .edge(S0, !p & !q & absent, &[], &[X, Y], S0)
        .edge(S0, p & !q & absent,  &[], &[X, Y], S1)
        .for_each([S1, S2], |table, s| table
            .edge(s, !p & q & absent, &[!hi], &[X, Y], S0)
            .edge(s, p & q & absent,  &[!hi], &[X, Y], S1))
        .for_each([(!q & !asked, Test::Const(true)), (!q & asked, answer)], |table, (kept, answer)| table
            .edge(S1, kept & !p & !mark, &[answer, hi],        &[],  S1)
            .edge(S1, kept & !p & mark,  &[answer, hi, !near], &[],  S2)
            .edge(S1, kept & p,          &[answer, near],      &[Y], S1)
            .edge(S2, kept & !p,         &[answer, hi],        &[],  S2)))
}
