//! Seeded words and formulas for quickcheck.

use mitppl_oracle::{Event, Formula, Loop, Modality, Time, Word};
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

use crate::{DIRECTIONS, FROM_ZERO, GENERAL, TO_INFINITY, interval};

/// `MITPPL_CASES` raises the number of cases.
pub fn cases(default: u64) -> u64 {
    std::env::var("MITPPL_CASES")
        .ok()
        .and_then(|n| n.parse().ok())
        .map_or(default, |n| default.max(n))
}

pub fn check(default: u64, property: impl Testable) {
    let count = cases(default);
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(10, 7))
        .tests(count)
        .max_tests(count)
        .quickcheck(property);
}

pub fn pick<T: Clone>(g: &mut Gen, choices: &[T]) -> T {
    g.choose(choices).unwrap().clone()
}

pub fn below(g: &mut Gen, end: usize) -> usize {
    u32::arbitrary(g) as usize % end
}

/// A word over `f1`, `f2` and `f3`. Its gaps are quarters, so that distances fall on and beside the
/// bounds, and each proposition is rare, common or nearly always there.
pub fn word(g: &mut Gen, longest: usize, lasso: bool) -> Word {
    let gaps = pick(g, &[&[0, 1, 2][..], &[0, 2, 2, 4], &[0, 3, 4, 4, 5], &[0, 1, 2, 3, 4, 5, 8]]);
    let odds = ["f1", "f2", "f3"].map(|name| (name, pick(g, &[2, 5, 8, 9])));
    let (mut events, mut times) = (Vec::new(), vec![0]);
    for i in 0..=below(g, longest) {
        let props = odds.iter().filter(|(_, odds)| below(g, 10) < *odds).map(|(name, _)| *name);
        events.push(Event::new(Time::new(times[i], 4).unwrap(), props));
        times.push(times[i] + pick(g, gaps));
    }
    let start = below(g, events.len());
    let period = Time::new((times[events.len()] - times[start]).max(1), 4).unwrap();
    Word::new(events, lasso.then_some(Loop { start, period })).unwrap()
}

pub fn formula(g: &mut Gen, depth: usize) -> Formula {
    if depth == 0 {
        let atom = Formula::prop(pick(g, &["f1", "f2", "f3"]));
        return pick(g, &[atom.clone(), atom.clone(), atom.clone(), !atom, Formula::Const(true)]);
    }
    let strict = below(g, 4) > 0;
    let intervals = pick(g, &[&FROM_ZERO[..], &FROM_ZERO, &TO_INFINITY, &GENERAL[..8]]);
    let m = Modality {
        direction: pick(g, &DIRECTIONS),
        interval: interval(pick(g, intervals)),
        strict,
    };
    let from_zero = Modality { interval: interval(pick(g, &FROM_ZERO)), ..m };
    let (choice, count, other_depth) = (below(g, 12), below(g, 3), below(g, depth));
    let (deep, other) = (formula(g, depth - 1), formula(g, other_depth));
    let [a, b] = if bool::arbitrary(g) { [deep.clone(), other] } else { [other, deep.clone()] };
    match choice {
        0 => !deep,
        1 => Formula::And(vec![a, b]),
        2 => Formula::Or(vec![a, b]),
        3 => Formula::implies(a, b),
        4 => Formula::iff(a, b),
        5 => Formula::eventually(m, deep),
        6 => Formula::always(m, deep),
        7 => Formula::next(m, deep),
        8 => Formula::until(m, a, b),
        9 => Formula::release(m, a, b),
        10 => Formula::Pnueli(from_zero, [a, b][..count].to_vec()),
        _ => Formula::DualPnueli(from_zero, [a, b][..count].to_vec()),
    }
}

/// A formula of this depth, and a word.
#[derive(Clone, Debug)]
pub struct Case<const DEPTH: usize>(pub Formula, pub Word);

impl<const DEPTH: usize> Arbitrary for Case<DEPTH> {
    fn arbitrary(g: &mut Gen) -> Self {
        let lasso = bool::arbitrary(g);
        Self(formula(g, DEPTH), word(g, 10, lasso))
    }

    /// An argument in place of the formula, or the word without one event.
    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let Self(formula, word) = self;
        let smaller = formula.arguments().into_iter().map(|a| Self(a.clone(), word.clone()));
        let shorter = (0..word.events().len()).filter_map(|i| {
            let events = [&word.events()[..i], &word.events()[i + 1..]].concat();
            Some(Self(formula.clone(), Word::new(events, word.repeat()).ok()?))
        });
        Box::new(smaller.chain(shorter).collect::<Vec<_>>().into_iter())
    }
}
