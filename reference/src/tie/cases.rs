//! The operators, formulas and words that the tie compares.

use mitppl_oracle::{Bound, Direction, Event, Formula, Interval, Modality, Time, Word};
use quickcheck::{Arbitrary, Gen};

use crate::{Kind, Operator};

const DIRECTIONS: [Direction; 2] = [Direction::Future, Direction::Past];

/// Reads `[1, 2)` or `(0, infty)`.
fn interval(text: &str) -> Interval {
    let (lower, upper) = text[1..text.len() - 1].split_once(", ").unwrap();
    let lower = Bound { value: lower.parse().unwrap(), closed: text.starts_with('[') };
    let upper = upper.parse().ok().map(|value| Bound { value, closed: text.ends_with(']') });
    Interval::new(lower, upper).unwrap()
}

/// These bounds with all four kinds of bracket.
pub(super) fn brackets(bounds: &[(u32, u32)]) -> Vec<String> {
    let all = |(l, u)| ["[]", "[)", "(]", "()"].map(|b| format!("{}{l}, {u}{}", &b[..1], &b[1..]));
    bounds.iter().copied().flat_map(all).collect()
}

pub(super) fn combinations(kinds: &[Kind], intervals: &[impl AsRef<str>]) -> Vec<Operator> {
    let mut all = Vec::new();
    for interval in intervals.iter().map(|text| interval(text.as_ref())) {
        for &kind in kinds {
            all.extend(DIRECTIONS.map(|direction| Operator { kind, direction, interval }));
        }
    }
    all
}

/// Every kind of modality, with 3 to 7 components or up to 5 arguments, and some that are refused.
pub(super) fn operators() -> Vec<Operator> {
    use Kind::{Always, DualPnueli, Eventually, Next, Pnueli, Release, Until, WeakNext};
    let kinds = [Until, Release, Eventually, Always, Next, WeakNext];
    let others =
        ["[0, infty)", "(0, infty)", "[2, infty)", "(2, infty)", "[0, 0]", "[2, 2]", "[4, 5)"];
    let pnueli: Vec<_> = (0..=5).flat_map(|k| [Pnueli(k), DualPnueli(k)]).collect();
    [
        combinations(&kinds, &brackets(&[(0, 2), (1, 2), (1, 3), (2, 3)])),
        combinations(&kinds, &others),
        combinations(&kinds, &["(0.75, 1.25]"]),
        combinations(&pnueli, &["[0, 0]", "[0, 2]", "[0, 1.5)", "[0, infty)", "(0, 2]"]),
    ]
    .concat()
}

fn pick<T: Clone>(g: &mut Gen, choices: &[T]) -> T {
    g.choose(choices).unwrap().clone()
}

/// The propositions are named by their numbers.
pub(super) fn proposition(number: usize) -> Formula {
    Formula::prop(number.to_string())
}

/// Its gaps are halves, so that distances fall on and beside the bounds.
pub(super) fn word(g: &mut Gen) -> Word {
    let mut halves = pick(g, &[0, 3]);
    let events = (0..pick(g, &[1, 4, 6, 8, 10])).map(|_| {
        halves += pick(g, &[0, 1, 1, 2, 2, 3]);
        let props: Vec<_> = ["0", "1", "2"].into_iter().filter(|_| bool::arbitrary(g)).collect();
        Event::new(Time::new(halves, 2).unwrap(), props)
    });
    Word::finite(events.collect()).unwrap()
}

/// Any operator, starred or not, with any interval. Arguments are sometimes equal, to be shared.
pub(super) fn formula(g: &mut Gen, depth: usize) -> Formula {
    if depth == 0 {
        let constant = Formula::Const(bool::arbitrary(g));
        let [p, q, r] = [0, 1, 2].map(proposition);
        return pick(g, &[p.clone(), q.clone(), r, p, q, constant]);
    }
    let from_zero = ["[0, infty)", "[0, 0]", "[0, 2]", "[0, 1.5)"];
    let others = ["(0, infty)", "[1, infty)", "(0, 1]", "[1, 2]", "(1, 2)", "[0.5, 2)", "[1, 1]"];
    let intervals = pick(g, &[&from_zero[..], &others]);
    let m = Modality {
        direction: pick(g, &DIRECTIONS),
        interval: interval(pick(g, intervals)),
        strict: pick(g, &[true, true, false]),
    };
    let pnueli = pick(g, &[m.interval, interval("[0, 2]"), interval("[0, 3)"), Interval::ALL]);
    let pnueli = Modality { interval: pnueli, ..m };
    let smaller = pick(g, &[0, depth - 1]);
    let (deep, other) = (formula(g, depth - 1), formula(g, smaller));
    let other = pick(g, &[other.clone(), other, deep.clone()]);
    let [a, b] = if bool::arbitrary(g) { [deep.clone(), other] } else { [other, deep.clone()] };
    let some = [a.clone(), b.clone(), proposition(2)][..pick(g, &[0, 1, 2, 2, 2, 3, 3])].to_vec();
    match u32::arbitrary(g) % 12 {
        0 => !deep,
        1 => Formula::And(some),
        2 => Formula::Or(some),
        3 => Formula::implies(a, b),
        4 => Formula::iff(a, b),
        5 => Formula::eventually(m, deep),
        6 => Formula::always(m, deep),
        7 => Formula::next(m, deep),
        8 => Formula::until(m, a, b),
        9 => Formula::release(m, a, b),
        10 => Formula::Pnueli(pnueli, some),
        _ => Formula::DualPnueli(pnueli, some),
    }
}
