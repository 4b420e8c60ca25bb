use super::decision::*;
use super::formats::*;
use super::membership::MEMBERSHIP;
use super::transforms::*;
use crate::difftest::tally::Tally;

/// Fails unless at least one case in `one_in` is counted in this place.
fn is_common(tally: &Tally, property: &str, (row, column): (&str, &str), one_in: u64) {
    let (count, cases) = (tally.get(row, column), tally.get(property, "cases"));
    assert!(count * one_in >= cases, "only {count} of {cases} cases have {row}: {column}");
}

#[test]
fn membership() {
    let tally = MEMBERSHIP.test(1500);
    is_common(&tally, "membership", ("membership", "reference answered"), 2);
    is_common(&tally, "membership", ("membership", "tuned answered"), 2);
    for place in [
        ("finite words", "true"),
        ("finite words", "false"),
        ("lassos", "true"),
        ("lassos", "false"),
    ] {
        is_common(&tally, "membership", place, 6);
    }
    let sorts = ["untimed", "[0, u>", "(0, u>", "<l, infty)", "<l, u>", "[c, c]"];
    let binary =
        ["U", "R", "S", "T"].map(|operator| sorts.map(|sort| format!("{operator} {sort}")));
    let others = ["X", "!X", "Y", "!Y", "Fn", "Gn", "On", "Hn"].map(str::to_owned);
    for kind in binary.as_flattened().iter().chain(&others) {
        is_common(&tally, "membership", (&format!("tester {kind}"), "trigger needed"), 1500);
    }
}

#[test]
fn sat() {
    let tally = SAT.test(100);
    is_common(&tally, "sat", ("sat", "reference answered"), 2);
    is_common(&tally, "sat", ("sat", "tuned answered"), 2);
    is_common(&tally, "sat", ("sat", "a word"), 4);
    is_common(&tally, "sat", ("sat", "no word"), 4);
    is_common(&tally, "sat", ("sat", "no word, not trivially"), 5);
}

#[test]
fn check() {
    let tally = CHECK.test(100);
    is_common(&tally, "check", ("check", "reference answered"), 2);
    is_common(&tally, "check", ("check", "a word"), 4);
    is_common(&tally, "check", ("check", "no word"), 4);
    is_common(&tally, "check", ("check", "no word, not trivially"), 8);
}

#[test]
fn tunings() {
    is_common(&TUNINGS.test(60), "tunings", ("tunings", "no word"), 5);
}

#[test]
fn strategies() {
    let tally = STRATEGIES.test(1500);
    assert!(tally.get("strategies", "skipped") < tally.get("strategies", "cases") / 10, "{tally}");
    for column in ["a word", "no word", "the frugal dive", "the eager dive", "covering", "relaxing"]
    {
        is_common(&tally, "strategies", ("strategies", column), 5);
    }
}

#[test]
fn simulated() {
    is_common(&SIMULATED.test(60), "simulated", ("simulated", "satisfied"), 5);
}

macro_rules! quick {
    ($($test:ident: $property:ident, $cases:literal;)*) => {$(
        #[test]
        fn $test() {
            $property.test($cases);
        }
    )*};
}

quick! {
    pinned: PINNED, 60;
    contradiction: CONTRADICTION, 50;
    zeno: ZENO, 60;
    simplifier: SIMPLIFIER, 2000;
    lemmas: LEMMAS, 200;
    flattening: FLATTENING, 40;
    reversal: REVERSAL, 100;
    zones: ZONES, 100;
    eval: EVAL, 500;
    printing: PRINTING, 500;
    specs: SPECS, 1000;
    traces: TRACES, 1000;
    tchecker: TCHECKER, 500;
    uppaal: UPPAAL, 500;
    exports: EXPORTS, 50;
}
