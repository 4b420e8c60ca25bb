//! Cases that each need one part of the search. They bound the zones, never the time.

use super::*;
use crate::query::Ending;
use crate::{ErrorKind, model, syntax};

/// An [`Answer`] that is no error.
struct Found {
    run: Option<Run>,
    effort: Effort,
}

fn answer(spec: &str, model: Option<&str>, words: Words, tuning: Tuning, jobs: usize) -> Found {
    let network = model.map(|text| model::parse("model", text).unwrap());
    let system = network.as_ref().map(System::closed);
    let formula = syntax::formula(spec).unwrap();
    let budget = Budget::new(Some(std::time::Duration::from_secs(120)), None);
    let Answer { run, effort } = solve(&formula, words, system.as_ref(), &tuning, jobs, &budget);
    Found { run: run.unwrap_or_else(|error| panic!("{spec} with {tuning:?}: {error}")), effort }
}

fn infinite(spec: &str, model: Option<&str>) -> Found {
    answer(spec, model, Words::Infinite, Tuning::all(), 1)
}

/// Without these two, even small formulas have a great many runs.
fn least() -> Tuning {
    Tuning::none().with(Optimisation::BestLetters).with(Optimisation::OnePosition)
}

/// Everything, the least, each optimisation added to that and each left out of everything.
fn tunings() -> impl Iterator<Item = Tuning> {
    let each = Optimisation::ALL.into_iter();
    let each = each.flat_map(|o| [least().with(o), Tuning::all().without(o)]);
    each.chain([Tuning::all(), least()])
}

fn chain(length: usize) -> String {
    let links = (0..length).map(|i| format!(" && G (p{i} -> F[{}, {}] p{})", 1 + i % 3, 4, i + 1));
    format!("G F p0{}", links.collect::<String>())
}

#[test]
fn verdicts_do_not_depend_on_tuning_or_threads() {
    for (spec, finite, infinite) in [
        ("G[1, infty) false", true, false),
        ("G* X[0, 0] true", false, false),
        ("G F p && F G !p", false, false),
        ("G* (p -> F[1, infty) p) && p", false, true),
        ("G* F[0, 1) p && G (p -> G[0, 1) !p)", false, false),
        ("G* F[0, 1] p && G (p -> G[0, 1) !p)", false, true),
        ("G* F[1, 2] p && F[2, 4] q && G (q -> G[0, 3] !p)", false, false),
        ("F (O[2, 2] p && H[1, 3] !p)", false, false),
        ("F (H[2, 2] !p && O[1, 2] p && O[2, 3] p)", true, true),
        // A later round has to start from every edge of a suspect, in whatever order they were taken.
        ("G H[1, infty) q && G (q -> O(0, infty) true) && G (q -> F[1, infty) true)", true, true),
        ("(F p || F q) && G !p && G (q -> G false)", true, false),
    ] {
        for tuning in tunings() {
            for (words, expected, jobs) in
                [(Words::Finite, finite, 1), (Words::Infinite, infinite, 3)]
            {
                let found = answer(spec, None, words, tuning, jobs).run.is_some();
                assert_eq!(found, expected, "{spec} on {words:?} with {tuning:?}");
            }
        }
    }
}

#[test]
fn gaps_that_must_keep_shrinking_give_a_drifting_word() {
    let spec = "a && !b && G* (a -> X(0, 1) (b && !a) && ((!a) U[1, infty) a) && ((!a) U[0, 1] a)) \
                && G (b -> X(0, 1) (a && !b) && ((!b) U[0, 1) b))";
    for tuning in [Tuning::all(), least()] {
        let run = answer(spec, None, Words::Infinite, tuning, 1).run.unwrap();
        assert!(matches!(run.ending, Ending::Drifting { .. }), "{run:?}");
    }
}

#[test]
fn a_period_need_not_be_a_whole_number() {
    let run = infinite("G* X(1, 2) true", None).run.unwrap();
    let Ending::Periodic(repeat) = run.ending else { panic!("{run:?}") };
    assert_eq!((run.events.len() - repeat.start, repeat.period.to_string()), (1, "1.5".to_owned()));
}

#[test]
fn narrow_windows_cost_only_the_clocks_that_are_live() {
    let Found { run, effort } = infinite("G (p -> F[1000000, 1000001] q) && G F p", None);
    assert!(run.unwrap().events.len() < 10 && effort.clocks < 10, "{effort:?}");
}

#[test]
fn a_chain_of_responses_is_followed_one_request_at_a_time() {
    let without_relax = Tuning::all().without(Optimisation::Relax);
    let without_fewer = Tuning::all().without(Optimisation::FewerObligations);
    let conflict = format!("{} && G (p0 -> G[0, 32] !p8)", chain(8));
    for tuning in [without_relax, without_fewer] {
        let Found { run, effort } = answer(&conflict, None, Words::Infinite, tuning, 1);
        assert!(run.is_none() && effort.zones < 10_000, "{effort:?}");
    }
    let late_enough = format!("{} && G (p0 -> G[0, 31] !p8)", chain(8));
    assert!(infinite(&late_enough, None).run.is_some());
}

#[test]
fn one_thread_finds_the_same_word_every_time() {
    let [first, second] = [(); 2].map(|()| infinite(&chain(6), None));
    assert_eq!((first.run, first.effort), (second.run, second.effort));
}

#[test]
fn processes_that_a_case_does_not_mention_are_blurred() {
    let model = include_str!("../../benchmarks/models/fischer-8.tck");
    let Found { run, effort } = infinite("F (cs7 && Fn[0, 10](cs7, cs7))", Some(model));
    assert!(run.is_none() && effort.zones < 5000, "{effort:?}");
}

#[test]
fn a_word_of_the_blurred_model_alone_is_no_word() {
    let model = include_str!("../../benchmarks/models/fischer-3.tck");
    assert!(infinite("F (in_cs1 && id != 1)", Some(model)).run.is_none());
}

#[test]
fn a_monitor_that_nothing_can_ask_any_more_has_no_clock() {
    let spec = "G* p && X (O[0, 2] p && X X F[0, 2] q)";
    let clocks = |tuning| answer(spec, None, Words::Finite, tuning, 1).effort.clocks;
    assert_eq!([Tuning::all(), Tuning::all().without(Optimisation::Retire)].map(clocks), [1, 2]);
}

#[test]
fn a_search_stops_when_its_time_is_up() {
    let budget = Budget::new(Some(std::time::Duration::ZERO), None);
    let formula = syntax::formula(&chain(3)).unwrap();
    let error = solve(&formula, Words::Infinite, None, &Tuning::all(), 2, &budget).run.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Timeout);
}

#[test]
fn a_search_that_fails_still_tells_its_effort() {
    let text = "system:s\nevent:a\nint:1:0:50:0:n\nprocess:P\nlocation:P:l{initial:}\n\
        location:P:m{labels: never}\nedge:P:l:l:a{do: n = n + 1}";
    let (network, formula) = (model::parse("model", text).unwrap(), syntax::formula("F never"));
    let (system, tuning) =
        (System::closed(&network), Tuning::all().without(Optimisation::Localise));
    let Answer { run, effort } =
        solve(&formula.unwrap(), Words::Finite, Some(&system), &tuning, 1, &Budget::unlimited());
    assert!(run.is_err() && effort.zones >= 50, "{run:?} {effort:?}");
}
