//! The baseline on the words that show the paper's faults, on its benchmarks, and on models.

use std::{fs, path::Path, time::Duration};

use mitppl_oracle::{Event, Formula, Word, holds};
use mitppl_reference::Network;

use super::*;
use crate::{ErrorKind, model, syntax};

/// Reads `@0 t; @1.25 b`.
fn word(text: &str) -> Word {
    let events = text.split(';').map(|event| {
        let mut parts = event.trim()[1..].split(' ');
        Event::new(parts.next().unwrap().parse().unwrap(), parts)
    });
    Word::finite(events.collect()).unwrap()
}

#[test]
fn the_repaired_figures_are_right_on_the_words_that_show_their_faults() {
    let six = "@0 t; @0.5 t; @1 t; @1.5 t; @2 t; @2.5 t; @2.5 b";
    let with_idle = |idle: usize| {
        let at = |time| format!("; @{time}").repeat(idle) + &format!("; @{time} b");
        six.to_owned() + &["3", "3.5", "4", "4.5", "5"].map(at).concat()
    };
    for (modality, events, expected) in [
        ("F(1, 2) b", "@0 t; @1.25; @1.25 b", true),
        ("F(1, 2) b", "@0 t; @1.25 b", true),
        ("F(1, 3) b", "@0 t; @1.25 t; @2.5 b; @2.5 t; @4.25 b", true),
        ("F(1, 3) b", "@0 t; @1.25 t; @2.5 b", true),
        ("F(2, 3) b", &with_idle(1), true),
        ("F(2, 3) b", &with_idle(2), true),
        ("F(0, 1] b", "@0 t; @0.5 t; @0.5 b; @1.5 b", true),
        ("Hn[0, 2)(a, b)", "@0 t", true),
        ("a T[0, 2] b", "@0 t", true),
        ("a T[1, infty) b", "@0 t", true),
        ("a U[1, infty) b", "@0 t; @0 a b", false),
        ("O(1, 2) b", "@0 b; @1 b; @2 t", false),
    ] {
        let formula = syntax::formula(&format!("G* (t -> ({modality}))")).unwrap();
        let (word, budget) = (word(events), Budget::unlimited());
        let poll = &polling(&budget);
        let product = Network::new(&formula, poll).unwrap().product(Words::Finite.into(), poll);
        let verdicts = [
            holds(&formula, &word).unwrap(),
            accepts(&formula, &word, &budget).unwrap(),
            product.unwrap().accepts(&word, poll).unwrap(),
        ];
        assert_eq!(verdicts, [expected; 3], "{modality} on {events}");
    }
}

/// Decides the rows of `benchmarks/cases.tsv` whose specs are `chosen`. Returns how many there were.
fn decide_benchmarks(chosen: impl Fn(&str) -> bool) -> usize {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benchmarks");
    let read = |path: &str| fs::read_to_string(folder.join(path)).unwrap();
    let table = read("cases.tsv");
    let rows = table.lines().skip(1).map(|row| row.split('\t').collect::<Vec<_>>());
    let rows: Vec<_> = rows.filter(|row| chosen(row[0])).collect();
    for row in &rows {
        let [spec, words, model, free, verdict, ..] = row[..] else { panic!("{row:?}") };
        let formula = syntax::formula(&read(&format!("specs/{spec}.mitl"))).unwrap();
        let words = if words == "fin" { Words::Finite } else { Words::Infinite };
        let network = (model != "-").then(|| read(&format!("models/{model}.tck")));
        let network = network.map(|text| model::parse(model, &text).unwrap());
        let system = network.as_ref().map(|n| System::new(n, [free.to_owned()]).unwrap());
        let formula = if system.is_some() { !formula } else { formula };
        let found = is_satisfiable(&formula, words, system.as_ref(), &Budget::unlimited()).unwrap();
        assert_eq!(found, matches!(verdict, "sat" | "violated"), "{spec} on {words:?} words");
    }
    rows.len()
}

#[test]
fn the_fixpoint_gives_the_papers_verdicts_on_formulas() {
    let unilateral = |spec: &str| ["-0-2", "-inf"].iter().any(|end| spec.ends_with(end));
    let chosen =
        |spec: &str| spec.starts_with("robot") || spec.starts_with("debug") || unilateral(spec);
    assert_eq!(decide_benchmarks(chosen), 52);
}

#[test]
fn the_fixpoint_gives_the_papers_verdicts_on_models() {
    let families = ["lamp", "food-pizza", "pinwheel-3-4-5"];
    let chosen = |spec: &str| spec.ends_with("-n2") || families.iter().any(|f| spec.starts_with(f));
    assert_eq!(decide_benchmarks(chosen), 19);
}

/// Whether the formula has a word among those of one process with the clocks `x` and `y`, the
/// integer `i` and the event `go`.
fn has_run(process: &str, formula: &str, words: Words) -> Result<bool> {
    let text =
        format!("system:s\nevent:go\nclock:1:x\nclock:1:y\nint:1:0:1:0:i\nprocess:P\n{process}\n");
    let network = model::parse("test.tck", &text).unwrap();
    let system = System::new(&network, ["free".to_owned()]).unwrap();
    is_satisfiable(&syntax::formula(formula).unwrap(), words, Some(&system), &Budget::unlimited())
}

#[test]
fn invariants_and_urgency_bound_the_delays() {
    let with = |attribute| format!("location:P:a{{initial: : {attribute}}}\nedge:P:a:a:go{{}}");
    for (attribute, formula, words, expected) in [
        ("invariant: x <= 2", "F[2, 3] (go && free)", Words::Finite, true),
        ("invariant: x < 2", "F[2, 3] go", Words::Finite, false),
        ("invariant: x <= 2", "true", Words::Infinite, false),
        ("invariant: x >= 1", "true", Words::Finite, false),
        ("urgent:", "F[0, 0] go", Words::Finite, true),
        ("urgent:", "F(0, 1] go", Words::Finite, false),
        ("labels: l", "go", Words::Finite, false),
        ("labels: l", "l && G (go && l)", Words::Infinite, true),
    ] {
        assert_eq!(
            has_run(&with(attribute), formula, words).unwrap(),
            expected,
            "{attribute}: {formula}"
        );
    }
}

#[test]
fn updates_apply_in_order() {
    let process = "location:P:a{initial:}\nlocation:P:b{}\nlocation:P:c{}\n\
        edge:P:a:b:go{provided: x == 1 : do: x = 3; y = x; x = 0}\nedge:P:b:c:go{provided: y == 5}";
    assert!(has_run(process, "F[3, 3] P.c", Words::Finite).unwrap());
    assert!(!has_run(process, "F[0, 3) P.c || F(3, infty) P.c", Words::Finite).unwrap());
}

#[test]
fn an_error_in_a_model_counts_only_if_a_run_can_meet_it() {
    let with = |guard| {
        format!(
            "location:P:a{{initial: : invariant: x <= 2}}\nedge:P:a:a:go{{provided: {guard} : do: i = 1 / i}}"
        )
    };
    assert!(has_run(&with("x > 2"), "true", Words::Finite).unwrap());
    let error = has_run(&with("x >= 2"), "F go", Words::Finite).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
}

#[test]
fn a_word_comes_with_the_verdict_that_there_is_one() {
    let run = |text| {
        let formula = syntax::formula(text).unwrap();
        solve(&formula, Words::Finite, None, &Budget::unlimited()).run.unwrap()
    };
    let events = run("X[2, 2] p").unwrap().events;
    assert_eq!((events[1].time, events[1].atoms.len()), (2.into(), 1));
    assert_eq!(run("F[1, 2] p && G[0, 2] !p"), None);
}

#[test]
fn a_spent_budget_comes_back_as_itself() {
    let budget = Budget::new(Some(Duration::ZERO), None);
    let error = is_satisfiable(&Formula::prop("p"), Words::Finite, None, &budget).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Timeout);
}
