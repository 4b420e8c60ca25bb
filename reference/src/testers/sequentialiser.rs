//! The untimed automata that share out the work among `n` components. They fill and empty the
//! components in a ring, so that the product has `O(n²)` useful locations and not `4^n`.
//!
//! A disjunction in a figure is one row here for each disjunct. Where a figure has `pi` on an edge,
//! it means that no other `pj` holds; in `A_out` the same goes for `qi`.

use super::{P, S0};
use crate::automaton::Automaton;
use crate::letter::{Cube, Literal, Signal};

fn only(family: fn(usize) -> Signal, n: usize, i: usize) -> Cube {
    Cube::exactly(family, n, |j| j == i)
}

fn null(family: fn(usize) -> Signal, n: usize) -> Cube {
    Cube::exactly(family, n, |_| false)
}

/// `h1`, …, `hn`, and so on for each letter.
fn ring(letters: &[char], n: usize) -> impl Iterator<Item = String> {
    letters.iter().flat_map(move |letter| (1..=n).map(move |i| format!("{letter}{i}")))
}

/// Where `p` holds, exactly one of `p1`, …, `pn` does. Elsewhere none does.
#[rustfmt::skip]
pub(super) fn dispatcher(p: Literal, n: usize) -> Automaton {
    Automaton::new("dispatcher", &[], ["s0"])
        .edge(S0, !p & null(Signal::In, n), &[], &[], S0)
        .for_each(0..n, |table, i| table.edge(S0, p & only(Signal::In, n, i), &[], &[], S0))
}

/// Each trigger goes to one of the two sides of a disjunction.
#[rustfmt::skip]
pub(super) fn choice() -> Automaton {
    let (window, tail) = (Signal::Window.is(true), Signal::Tail.is(true));
    Automaton::new("choice", &[], ["s0"])
        .edge(S0, !P & !window & !tail, &[], &[], S0)
        .edge(S0, P & window & !tail,   &[], &[], S0)
        .edge(S0, P & !window & tail,   &[], &[], S0)
}

/// `A_in`: `fig:seq.in`. Component `i` is the newest. It takes more triggers in `hi`, and in `ei` it
/// has begun to discharge.
#[rustfmt::skip]
pub(super) fn inward(n: usize) -> Automaton {
    let (h, e) = (|i| i, |i| n + i);
    let (p, q) = (|i| only(Signal::In, n, i), |i| Signal::Out(i).is(true));
    let (in_null, out_null) = (null(Signal::In, n), null(Signal::Out, n));
    Automaton::new("in", &[], ring(&['h', 'e'], n)).initial(&[e(n - 1)])
        .for_each((0..n).map(|i| (i, (i + 1) % n)), |table, (i, next)| table
            .edge(h(i), p(i) & !q(i),       &[], &[], h(i))
            .edge(h(i), in_null & q(i),     &[], &[], e(i))
            .edge(h(i), in_null & !q(i),    &[], &[], h(i))
            .edge(h(i), p(next),            &[], &[], h(next))
            .edge(e(i), in_null & q(i),     &[], &[], e(i))
            .edge(e(i), in_null & out_null, &[], &[], e(i))
            .edge(e(i), p(next) & !q(next), &[], &[], h(next)))
}

/// `A_out`: `fig:seq.out`. Component `i` is the oldest, and only it may discharge. In `fi` all the
/// components are in use.
#[rustfmt::skip]
pub(super) fn outward(n: usize) -> Automaton {
    let (t, f) = (|i| i, |i| n + i);
    let (p, q) = (|i| Signal::In(i).is(true), |i| only(Signal::Out, n, i));
    let (in_null, out_null) = (null(Signal::In, n), null(Signal::Out, n));
    // The figure starts in `fn`, which has no edge for the first trigger.
    let start = t(0);
    Automaton::new("out", &[], ring(&['t', 'f'], n)).initial(&[start])
        .for_each((0..n).map(|i| ((i + n - 1) % n, i, (i + 1) % n)), |table, (before, i, next)| table
            .edge(t(i), q(i),             &[], &[], t(next))
            .edge(f(i), q(i) & in_null,   &[], &[], t(next))
            .edge(f(i), q(i) & p(before), &[], &[], t(next))
            .edge(f(i), q(i) & p(i),      &[], &[], f(next))
            .for_each([q(i), out_null], |table, out| table
                .edge(t(i), out & !p(before), &[], &[], t(i))
                .edge(t(i), out & p(before),  &[], &[], f(i))
                .edge(f(i), out & in_null,    &[], &[], f(i))
                .edge(f(i), out & p(before),  &[], &[], f(i))))
}

/// What takes the place of `A_out` for blocks, of which several may expire at one event. In `ti`
/// component `i` is the oldest; an edge drops the `k` oldest. Where `needs_witness` holds, the oldest
/// that is left must vouch for it.
#[rustfmt::skip]
pub(super) fn expiry(needs_witness: Literal, n: usize) -> Automaton {
    let witnesses = if needs_witness == Literal::Const(false) { 0 } else { n };
    let cases = (0..n).flat_map(|i| (0..=n).map(move |k| (i, k)));
    Automaton::new("expiry", &[], ring(&['t'], n)).for_each(cases, |table, (i, k)| {
        let dropped = Cube::exactly(Signal::Out, n, |j| (j + n - i) % n < k);
        let oldest = (i + k) % n;
        table
            .edge(i, dropped & !needs_witness & null(Signal::Witness, witnesses),        &[], &[], oldest)
            .edge(i, dropped & needs_witness & only(Signal::Witness, witnesses, oldest), &[], &[], oldest)
    })
}
