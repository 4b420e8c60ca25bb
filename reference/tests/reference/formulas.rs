//! Whole formulas against the oracle: both kinds of membership, the lemmas, and emptiness.

use std::cell::Cell;

use mitppl_oracle::{Event, Formula, Interval, Modality, Word, holds, truth};
use mitppl_reference::{Error, Network, Words, into_pnueli};
use quickcheck::Gen;

use crate::random::{Case, cases, check, word};
use crate::{BINARY_AND_UNARY, GO_ON, general, interval, operators};

fn network(formula: &Formula) -> Network {
    Network::new(formula, GO_ON).unwrap()
}

fn words_like(word: &Word) -> Words {
    if word.repeat().is_some() { Words::Infinite } else { Words::Finite }
}

fn has_word(formula: &Formula, words: Words) -> bool {
    network(formula).product(words, GO_ON).unwrap().emptiness(GO_ON).unwrap().has_word
}

#[test]
fn lazy_membership_agrees_with_the_oracle() {
    fn property(Case(formula, word): Case<3>) -> bool {
        network(&formula).accepts(&word, GO_ON).unwrap() == holds(&formula, &word).unwrap()
    }
    check(2000, property as fn(_) -> _);
}

#[test]
fn membership_in_the_product_agrees_with_the_oracle() {
    fn property(Case(formula, word): Case<2>) -> bool {
        let product = network(&formula).product(words_like(&word), GO_ON).unwrap();
        product.accepts(&word, GO_ON).unwrap() == holds(&formula, &word).unwrap()
    }
    check(150, property as fn(_) -> _);
}

#[test]
fn the_fixpoint_finds_a_word_where_there_is_one_and_none_in_a_contradiction() {
    fn property(Case(formula, word): Case<1>) -> bool {
        let formula = if holds(&formula, &word).unwrap() { formula } else { !formula };
        let contradiction = Formula::And(vec![formula.clone(), !formula.clone()]);
        has_word(&formula, words_like(&word)) && !has_word(&contradiction, words_like(&word))
    }
    check(150, property as fn(_) -> _);
}

#[test]
fn the_lemmas_keep_the_truth_at_every_position() {
    let g = &mut Gen::from_size_and_seed(10, 5);
    for formula in general().into_iter().map(|operator| operator.formula()) {
        let rewritten = into_pnueli(&formula).unwrap();
        for m in rewritten.subformulas().filter_map(Formula::modality) {
            assert!(m.interval.upper().is_none() || m.interval.contains(0.into()), "{m:?}");
        }
        for case in 0..cases(20) {
            let word = word(g, 16, case % 4 == 0);
            assert_eq!(truth(&rewritten, &word), truth(&formula, &word), "{formula:?} on {word:?}");
        }
    }
}

#[test]
fn the_lemmas_are_a_second_route_to_the_same_language() {
    fn property(Case(formula, word): Case<2>) -> bool {
        let second = network(&into_pnueli(&formula).unwrap());
        second.accepts(&word, GO_ON).unwrap() == holds(&formula, &word).unwrap()
    }
    check(300, property as fn(_) -> _);
}

#[test]
fn a_point_interval_is_taken_at_one_position_and_refused_at_many() {
    let g = &mut Gen::from_size_and_seed(10, 6);
    let ever = Modality::future(Interval::ALL);
    for point in operators(&BINARY_AND_UNARY, &["[1, 1]"]).into_iter().map(|o| o.formula()) {
        let refused = Network::new(&Formula::always(ever, point.clone()), GO_ON);
        assert!(matches!(refused, Err(Error::Unsupported(_))));

        // The same modality, needed at two positions whose windows may overlap.
        let at = |a| Formula::eventually(ever, Formula::And(vec![a, point.clone()]));
        let formula = Formula::And(vec![at(Formula::prop("f3")), at(!Formula::prop("f3"))]);
        let network = network(&formula);
        let products = [Words::Finite, Words::Infinite].map(|w| network.product(w, GO_ON).unwrap());
        for case in 0..cases(40) as usize {
            let word = word(g, 8, case % 2 == 1);
            let expected = holds(&formula, &word).unwrap();
            assert_eq!(network.accepts(&word, GO_ON).unwrap(), expected, "{point:?} on {word:?}");
            assert_eq!(products[case % 2].accepts(&word, GO_ON).unwrap(), expected);
        }
    }
}

#[test]
fn zeno_words_do_not_count() {
    let never_late =
        Formula::always(Modality::future(interval("[1, infty)")), Formula::Const(false));
    assert!(has_word(&never_late, Words::Finite));
    assert!(!has_word(&never_late, Words::Infinite));
}

#[test]
fn the_fixpoint_does_not_count_up_to_a_far_deadline() {
    let (ever, f1) = (Modality::future(Interval::ALL), Formula::prop("f1"));
    let within = |bounds, a| Formula::eventually(Modality::future(interval(bounds)), a);
    let ticking = Formula::always(ever, within("[0, 1]", Formula::prop("f2")));
    let never = Formula::always(ever, !f1.clone());
    for (other, expected) in [(ticking, true), (never, false)] {
        let formula = Formula::And(vec![within("[0, 1000000000]", f1.clone()), other]);
        let product = network(&formula).product(Words::Infinite, GO_ON).unwrap();
        let outcome = product.emptiness(GO_ON).unwrap();
        assert!(outcome.has_word == expected && outcome.zones < 1000, "{outcome:?}");
    }
}

#[test]
fn nested_equivalences_cost_a_tester_for_each_polarity() {
    let next = |a| Formula::next(Modality::future(Interval::ALL), a);
    let formula =
        (0..100).fold(Formula::prop("f1"), |a, _| Formula::iff(Formula::prop("f2"), next(a)));
    assert_eq!(network(&formula).testers(Words::Finite, GO_ON).unwrap().len(), 1 + 2 * 100);
}

#[test]
fn an_interval_too_narrow_for_the_components_is_past_a_limit() {
    let narrow =
        Formula::eventually(Modality::future(interval("[1000, 1001]")), Formula::prop("f1"));
    assert!(has_word(&narrow, Words::Infinite));
    let often = Formula::always(Modality::future(Interval::ALL), narrow);
    assert!(matches!(Network::new(&often, GO_ON), Err(Error::Limit { .. })));
}

#[test]
fn every_phase_stops_when_it_is_told_to() {
    let formula = general()[0].formula();
    let word = Word::finite(vec![Event::new(0.into(), ["f1"])]).unwrap();
    let (network, calls) = (network(&formula), Cell::new(0));
    let product = network.product(Words::Infinite, GO_ON).unwrap();
    let stop = &|| {
        calls.set(calls.get() + 1);
        Err(Error::Caller("stop".into()))
    };
    let errors = [
        Network::new(&formula, stop).err(),
        network.accepts(&word, stop).err(),
        network.product(Words::Finite, stop).err(),
        product.emptiness(stop).err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, Some(Error::Caller(_)))));
    assert_eq!(calls.get(), errors.len());
}
