//! What the other crates use to take formulas apart and to show values.

use mitppl_oracle::*;

/// One formula of each variant that has arguments, over these names.
fn compounds(names: [&str; 2]) -> Vec<Formula> {
    let [a, b] = names.map(|name| move || Formula::prop(name));
    let m = Modality::past(Interval::ALL);
    vec![
        !a(),
        Formula::And(vec![a(), b()]),
        Formula::Or(vec![a(), b()]),
        Formula::implies(a(), b()),
        Formula::iff(a(), b()),
        Formula::eventually(m, a()),
        Formula::always(m, a()),
        Formula::next(m, a()),
        Formula::until(m, a(), b()),
        Formula::release(m, a(), b()),
        Formula::Pnueli(m, vec![a(), b()]),
        Formula::DualPnueli(m, vec![a(), b()]),
    ]
}

#[test]
fn mapping_arguments_keeps_the_operator_and_goes_from_left_to_right() {
    for (before, after) in compounds(["p", "q"]).into_iter().zip(compounds(["x", "y"])) {
        let mut names = ["x", "y"].into_iter();
        assert_eq!(before.map_arguments(|_| Formula::prop(names.next().unwrap())), after);
    }
}

#[test]
fn each_atom_is_listed_once() {
    let formula = Formula::And([compounds(["q", "p"]), vec![Formula::Const(true)]].concat());
    assert_eq!(formula.atoms().into_iter().map(Atom::name).collect::<Vec<_>>(), ["p", "q"]);
}

#[test]
fn a_star_lets_the_current_event_count() {
    let word = Word::finite(vec![Event::new(Time::ZERO, ["p"])]).unwrap();
    for strict in [Modality::future(Interval::ALL), Modality::past(Interval::ALL)] {
        let finds = |m| holds(&Formula::eventually(m, Formula::prop("p")), &word).unwrap();
        assert_eq!([strict, strict.starred()].map(finds), [false, true]);
    }
}

#[test]
fn errors_and_times_show_their_numbers() {
    assert_eq!(Error::TimeRunsBackwards(7).to_string(), "time runs backwards at event 7");
    assert!(Error::TooManyEvents(50).to_string().contains("limit of 50 events"));
    assert_eq!(format!("{:?}", Time::new(1, 3).unwrap()), "1/3");
}
