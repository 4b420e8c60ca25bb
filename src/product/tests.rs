use mitppl_oracle::Time;

use super::*;
use crate::automaton::{Automaton, Translation};
use crate::budget::Budget;
use crate::tuning::Tuning;
use crate::{ErrorKind, Words, syntax};

fn translation(spec: &str) -> crate::Result<Translation> {
    translate(&syntax::formula(spec).unwrap(), Words::Infinite, &Budget::unlimited())
}

fn clocks(spec: &str) -> usize {
    translation(spec).unwrap().automata.iter().map(|automaton| automaton.clocks.len()).sum()
}

#[test]
fn each_kind_of_tester_has_a_snapshot() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../snapshots/lean");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    for (name, spec) in [
        ("groups", "G (t -> a U[1, 2] b)"),
        ("groups_unbounded", "G (t -> a U[1, infty) b)"),
        ("blocks", "G (t -> O(1, 2) b)"),
        ("blocks_as_safety", "G (t -> a R[0, 2] b)"),
        ("slots", "G (t -> Fn[0, 2](a, b))"),
        ("chain", "G (t -> Hn[0, 2)(a, b))"),
        ("one_trigger", "a U[2, 2] b"),
        ("one_event", "G (t -> Y[1, 2] b)"),
        ("gap", "F H[2, 2] b"),
    ] {
        let text = format!("{spec}\n\n{}", translation(spec).unwrap());
        settings.bind(|| insta::assert_snapshot!(name, text));
    }
}

#[test]
fn a_modality_that_is_asked_once_has_no_queue() {
    assert_eq!(clocks("G (p -> F[9, 10] q)"), 20);
    assert_eq!(clocks("F (p && F[9, 10] (q && G[9, 10] r))"), 2);
    assert_eq!(clocks("F (O[9, 10] p && H[9, 10] q)"), 3);
    assert_eq!(clocks("G (p -> X[9, 10] q)"), 1);
    assert_eq!((clocks("Fn[0, 1](p, q, r)"), clocks("G Fn[0, 1](p, q, r)")), (1, 3));
}

#[test]
fn scaling_every_constant_changes_only_the_unit() {
    let small = translation("G (p -> F[0.2, 0.6] q)").unwrap();
    let large = translation("G (p -> F[2000, 6000] q)").unwrap();
    assert_eq!((small.unit, large.unit), ("0.2".parse().unwrap(), Time::from(2000)));
    let edges =
        |automata: Vec<Automaton>| automata.into_iter().map(|a| a.edges).collect::<Vec<_>>();
    assert_eq!(edges(small.automata), edges(large.automata));
}

#[test]
fn limits_are_errors() {
    let many = |count, item: fn(usize) -> String, glue| {
        (0..count).map(item).collect::<Vec<_>>().join(glue)
    };
    for spec in [
        "G (p -> F[999999, 1000000] q)".to_owned(),
        "F[0.000001, 100000000] p".to_owned(),
        many(2001, |i| format!("F p{i}"), " && "),
        many(10_001, |i| format!("p{i}"), " && "),
    ] {
        assert_eq!(translation(&spec).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn the_most_testers_fit_on_the_stack() {
    let spec = (0..2000).map(|i| format!("G p{i}")).collect::<Vec<_>>().join(" && ");
    let word = mitppl_oracle::Word::finite(vec![mitppl_oracle::Event::new(Time::ZERO, ["p"])]);
    let formula = syntax::formula(&spec).unwrap();
    assert_eq!(accepts(&formula, &word.unwrap(), &Tuning::all(), &Budget::unlimited()), Ok(true));
}

#[test]
fn promises_past_one_word_intersect() {
    let of = |all: &[usize]| {
        let mut promises = Promises::default();
        all.iter().for_each(|&promise| promises.insert(promise));
        promises
    };
    assert_eq!(of(&[1, 64, 200]).common(&of(&[1, 65, 130])), of(&[1]));
    assert_eq!(of(&[3, 64]).iter().collect::<Vec<_>>(), [3, 64]);
    assert!(of(&[64]).common(&of(&[0, 128])).is_empty());
}
