//! The reference against the oracle, the paper's bounds and the snapshots.

mod formulas;
mod random;
mod sizes;
mod snapshots;
mod testers;

use mitppl_oracle::{Bound, Direction, Interval};
use mitppl_reference::{Kind, Operator, Poll};

const GO_ON: Poll = &|| Ok(());

const DIRECTIONS: [Direction; 2] = [Direction::Future, Direction::Past];
const BINARY_AND_UNARY: [Kind; 4] = [Kind::Until, Kind::Release, Kind::Eventually, Kind::Always];

/// Reads `[1, 2)` or `(0, infty)`.
fn interval(text: &str) -> Interval {
    let (lower, upper) = text[1..text.len() - 1].split_once(", ").unwrap();
    let lower = Bound { value: lower.parse().unwrap(), closed: text.starts_with('[') };
    let upper = upper.parse().ok().map(|value| Bound { value, closed: text.ends_with(']') });
    Interval::new(lower, upper).unwrap()
}

const FROM_ZERO: [&str; 4] = ["[0, infty)", "[0, 0]", "[0, 2]", "[0, 2)"];
const TO_INFINITY: [&str; 3] = ["(0, infty)", "[1, infty)", "(1, infty)"];
const GENERAL: [&str; 11] = [
    "(0, 1)",
    "(0, 1]",
    "[1, 2]",
    "[1, 2)",
    "(1, 2]",
    "(1, 2)",
    "[1, 3]",
    "(1, 3)",
    "[2, 3]",
    "(2, 3)",
    "[1.5, 2.5)",
];

/// These kinds with these intervals, in both directions.
fn operators(kinds: &[Kind], intervals: &[&str]) -> Vec<Operator> {
    let mut all = Vec::new();
    for (&kind, direction) in kinds.iter().flat_map(|kind| DIRECTIONS.map(|d| (kind, d))) {
        all.extend(intervals.iter().map(|text| Operator {
            kind,
            direction,
            interval: interval(text),
        }));
    }
    all
}

fn unilateral() -> Vec<Operator> {
    operators(&BINARY_AND_UNARY, &[&FROM_ZERO[..], &TO_INFINITY].concat())
}

fn neighbours() -> Vec<Operator> {
    operators(&[Kind::Next, Kind::WeakNext], &["[0, infty)", "[0, 1)", "[1, 1]", "(1, 2]"])
}

fn pnueli() -> Vec<Operator> {
    let kinds: Vec<_> = (1..=3).flat_map(|k| [Kind::Pnueli(k), Kind::DualPnueli(k)]).collect();
    operators(&kinds, &FROM_ZERO)
}

fn general() -> Vec<Operator> {
    operators(&BINARY_AND_UNARY, &GENERAL)
}
