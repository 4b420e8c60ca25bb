//! Random formulas on random words, against the oracle.

use mitppl_oracle::{Bound, Formula, Interval, Modality, Time, Word};

use crate::budget::Budget;
use crate::difftest::generate::{Dice, Formulas, Shape, Ticks, kind_of_words, word};
use crate::eval::{judge, node::Node, truth_on, windows};
use crate::test_support::cases;
use crate::trace::Trace;
use crate::{Words, syntax};

/// Gives some operators what only evaluation supports: any interval, also a one-point one, on any
/// operator, and ends that fall between the ticks of the word.
fn with_odd_intervals(dice: &mut Dice, formula: &Formula) -> Formula {
    use Formula::{Always, DualPnueli, Eventually, Next, Pnueli, Release, Until};
    let mut formula = formula.map_arguments(|argument| with_odd_intervals(dice, argument));
    let mut end = || {
        let value = Time::new(dice.between(0, 6).into(), dice.pick(&[1, 1, 2, 7])).unwrap();
        Bound { value, closed: !dice.one_in(4) }
    };
    let (lower, upper) = (end(), end());
    let interval = Interval::new(lower, Some(upper)).or(Interval::closed(lower.value, lower.value));
    if let Eventually(m, _)
    | Always(m, _)
    | Next(m, _)
    | Until(m, ..)
    | Release(m, ..)
    | Pnueli(m, _)
    | DualPnueli(m, _) = &mut formula
        && dice.one_in(3)
    {
        *m = Modality { interval: interval.unwrap(), strict: dice.coin(), ..*m };
    }
    formula
}

fn case(seed: u64, words: Option<Words>) -> (Formula, Word) {
    let dice = &mut Dice::seeded(seed);
    let shape = dice.pick(&[Shape::MEMBERSHIP, Shape::LARGE]);
    let formula = Formulas::new(dice, shape).any();
    let formula = with_odd_intervals(dice, &formula);
    let words = words.unwrap_or_else(|| kind_of_words(dice));
    let word = word(dice, &formula, words, Ticks::LONG).unwrap();
    (formula, word)
}

#[test]
fn the_truth_at_every_event_is_the_oracles() {
    for seed in 0..cases(4000) {
        let (formula, word) = case(seed, None);
        let expected = mitppl_oracle::truth(&formula, &word).unwrap();
        let text = syntax::print(&formula);
        assert_eq!(truth_on(&formula, &word), Ok(expected), "seed {seed}: {text} on {word:?}");
    }
}

#[test]
fn what_is_final_on_a_prefix_stays_so() {
    let (mut finals, mut changes) = (0, 0);
    for seed in 0..cases(2000) {
        let (formula, word) = case(seed, Some(Words::Finite));
        let later = mitppl_oracle::truth(&formula, &word).unwrap();
        let prefix = &word.events()[..=seed as usize % word.events().len()];
        let trace = Trace::of_word(&Word::finite(prefix.to_vec()).unwrap(), &formula).unwrap();
        let mut node = Node::new(&formula, &trace, &Budget::unlimited()).unwrap();
        node.bracket(&Budget::unlimited()).unwrap();
        for (at, &later) in later.iter().enumerate().take(prefix.len()) {
            assert!(node.at(at) == later || !node.is_final(at), "seed {seed}, event {at}");
            finals += usize::from(node.is_final(at));
            changes += usize::from(node.at(at) != later);
        }
    }
    assert!(finals > 1000 && changes > 100, "{finals} final, {changes} changed");
}

#[test]
fn a_requirement_has_violations_exactly_if_it_is_violated() {
    for seed in 0..cases(1500) {
        let (body, word) = case(seed, None);
        let always = Formula::always(Modality::future(Interval::ALL), body.clone());
        for formula in [body, always] {
            let trace = Trace::of_word(&word, &formula).unwrap();
            let outcome = judge(None, &formula, &trace, &Budget::unlimited()).unwrap();
            assert_eq!(Ok(outcome.holds), mitppl_oracle::holds(&formula, &word), "seed {seed}");
            assert_eq!(outcome.holds, outcome.violations.is_empty(), "seed {seed}");
            let windows = windows(&formula, &trace, 0..trace.len(), &Budget::unlimited()).unwrap();
            assert!(windows.iter().all(|window| window.position < trace.len()), "seed {seed}");
        }
    }
}
