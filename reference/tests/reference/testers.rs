//! Each tester, by itself, against the oracle.

use mitppl_oracle::{
    Direction, Event, Formula, Interval, Loop, Modality, Time, Word, holds, truth,
};
use mitppl_reference::{Error, Kind, Operator, Tester};
use quickcheck::Gen;

use crate::random::{below, cases, word};
use crate::{BINARY_AND_UNARY, GENERAL, GO_ON, general, neighbours, operators, pnueli, unilateral};

/// `G* (p -> ∇(f1, …))`.
fn language(operator: Operator) -> Formula {
    let everywhere = Modality::future(Interval::ALL).starred();
    Formula::always(everywhere, Formula::implies(Formula::prop("p"), operator.formula()))
}

fn with_triggers(word: &Word, triggered: impl Fn(usize) -> bool) -> Word {
    let mut events = word.events().to_vec();
    for (_, event) in events.iter_mut().enumerate().filter(|(i, _)| triggered(*i)) {
        event.props.insert("p".to_owned());
    }
    Word::new(events, word.repeat()).unwrap()
}

/// The word with triggers wherever the modality holds, at half of those places, and at those and one
/// more.
fn triggered(g: &mut Gen, operator: Operator, word: &Word) -> [Word; 3] {
    let right = truth(&operator.formula(), word).unwrap();
    let half: Vec<_> = right.iter().map(|&holds| holds && below(g, 2) == 0).collect();
    let extra = below(g, right.len());
    [
        with_triggers(word, |i| right[i]),
        with_triggers(word, |i| half[i]),
        with_triggers(word, |i| half[i] || i == extra),
    ]
}

fn assert_right(tester: &Tester, operator: Operator, word: &Word) -> bool {
    let accepted = tester.accepts(operator.kind.arity(), word, GO_ON).unwrap();
    assert_eq!(accepted, holds(&language(operator), word).unwrap(), "{operator} on {word:?}");
    accepted
}

fn agree_on_random_words(operators: Vec<Operator>, count: u64) {
    let g = &mut Gen::from_size_and_seed(10, 1);
    let mut verdicts = [0, 0];
    for operator in operators {
        let tester = Tester::new(operator).unwrap();
        for case in 0..cases(count) {
            let word = if case % 3 == 0 { word(g, 8, true) } else { word(g, 20, false) };
            for word in triggered(g, operator, &word) {
                verdicts[usize::from(assert_right(&tester, operator, &word))] += 1;
            }
        }
    }
    assert!(verdicts[0] * 10 > verdicts[1] && verdicts[1] > verdicts[0], "{verdicts:?}");
}

#[test]
fn unilateral_testers_agree_with_the_oracle() {
    agree_on_random_words([unilateral(), neighbours()].concat(), 60);
}

#[test]
fn pnueli_testers_agree_with_the_oracle() {
    agree_on_random_words(pnueli(), 30);
}

#[test]
fn general_testers_agree_with_the_oracle() {
    agree_on_random_words(general(), 30);
}

#[test]
fn testers_for_one_trigger_agree_with_the_oracle() {
    let g = &mut Gen::from_size_and_seed(10, 2);
    for operator in [general(), pnueli(), operators(&BINARY_AND_UNARY, &["[1, 1]"])].concat() {
        let tester = Tester::once(operator).unwrap();
        for _ in 0..cases(40) {
            let word = word(g, 12, false);
            let position = below(g, word.events().len());
            assert_right(&tester, operator, &with_triggers(&word, |i| i == position));
        }
    }
}

#[test]
fn a_pnueli_tester_needs_an_argument_and_an_interval_from_zero() {
    let late = operators(&[Kind::Pnueli(2), Kind::DualPnueli(2)], &["(0, 2]", "[1, 2]"]);
    let empty = operators(&[Kind::Pnueli(0), Kind::DualPnueli(0)], &["[0, 2]"]);
    for operator in [late, empty].concat() {
        assert!(matches!(Tester::new(operator), Err(Error::Unsupported(_))), "{operator}");
    }
}

/// Blocks and groups that are just too far apart to share a component keep the most of them busy.
#[test]
fn there_are_enough_components_for_evenly_spaced_events() {
    for operator in operators(&[Kind::Eventually, Kind::Always], &GENERAL) {
        let tester = Tester::new(operator).unwrap();
        for (eighths, turn) in
            [4, 8, 9, 16, 17].into_iter().flat_map(|gap| [(gap, 1), (gap, 2), (gap, 3)])
        {
            let time = |i: i128| Time::new(i * eighths, 8 * turn).unwrap();
            let present = |i| (i % turn == 0) == (operator.kind == Kind::Eventually);
            let events = (0..8 * turn).map(|i| Event::new(time(i), present(i).then_some("f1")));
            let repeat = Loop { start: 7 * turn as usize, period: time(turn) };
            let word = Word::new(events.collect(), Some(repeat)).unwrap();
            let right = truth(&operator.formula(), &word).unwrap();
            assert_right(&tester, operator, &with_triggers(&word, |i| right[i]));
        }
    }
}

#[test]
fn past_testers_are_the_reversed_future_ones() {
    let g = &mut Gen::from_size_and_seed(10, 3);
    let general = operators(&BINARY_AND_UNARY, &["(0, 1]", "(1, 2)", "[1, 3]"]);
    let all = [unilateral(), neighbours(), pnueli(), general].concat();
    for future in all.into_iter().filter(|operator| operator.direction == Direction::Future) {
        let past = Operator { direction: Direction::Past, ..future };
        let reversed = Tester::new(future).unwrap().reversed(GO_ON).unwrap();
        let tester = Tester::new(past).unwrap();
        for _ in 0..cases(15) {
            let word = word(g, 7, false);
            for word in triggered(g, past, &word) {
                assert_eq!(
                    assert_right(&reversed, past, &word),
                    assert_right(&tester, past, &word)
                );
            }
        }
    }
}

/// The past testers have several initial locations, and guards that the first event must meet.
#[test]
fn future_testers_are_the_reversed_past_ones() {
    let g = &mut Gen::from_size_and_seed(10, 4);
    for past in unilateral().into_iter().filter(|operator| operator.direction == Direction::Past) {
        let future = Operator { direction: Direction::Future, ..past };
        let reversed = Tester::new(past).unwrap().reversed(GO_ON).unwrap();
        for _ in 0..cases(30) {
            let word = word(g, 7, false);
            triggered(g, future, &word)
                .iter()
                .for_each(|word| _ = assert_right(&reversed, future, word));
        }
    }
}
