//! Exports of specs alone.

use std::fs;
use std::path::Path;

use super::peers::{assert_utap_accepts, tchecker_verdict};
use super::*;
use crate::difftest::generate::{Dice, Shape, query};

fn random_cases(default: usize) -> impl Iterator<Item = Case> {
    let case = |seed| Case::rotating(query(&mut Dice::seeded(seed as u64), Shape::DECISION), seed);
    (0..cases(default)).map(case)
}

#[test]
fn exports_read_back_with_the_same_verdict() {
    let mut tally = Tally::default();
    for case in random_cases(48) {
        tally.compare(&case, Format::Tck, own_verdict);
        tally.compare(&case, Format::Xml, own_verdict);
    }
    tally.finish();
}

#[test]
fn tchecker_gives_the_same_verdict() {
    if is_installed("tck-reach") {
        let mut tally = Tally::default();
        random_cases(48).for_each(|case| tally.compare(&case, Format::Tck, tchecker_verdict));
        tally.finish();
    }
}

#[test]
fn utap_accepts_exports() {
    if is_installed("utap-check") {
        let exports = random_cases(12).map(|case| case.export(Format::Xml));
        let (written, refused): (Vec<_>, Vec<_>) = exports.partition(Result::is_ok);
        written.iter().flatten().for_each(assert_utap_accepts);
        println!("{} accepted, {} refused", written.len(), refused.len());
        assert!(refused.len() * 10 < written.len(), "{refused:?}");
    }
}

/// With whether a finite and an infinite word satisfy each.
const CORNERS: [(&str, [bool; 2]); 8] = [
    ("true", [true, true]),
    ("false", [false, false]),
    ("G false", [true, false]),
    // Only a Zeno word would do.
    ("G[1, infty) false", [true, false]),
    ("G* X[0, 0] true", [false, false]),
    // Time is counted from the first event.
    ("O[1, infty) true || H[0, 2] false && Y true", [false, false]),
    ("F[0, 0.25] p && G[0, 0.2] !p && G(0.2, 0.25) !p", [true, true]),
    ("F[0, 30000000000] p && G[0, 30000000000] !p", [false, false]),
];

#[test]
fn corners_have_their_verdicts() {
    let has_tchecker = is_installed("tck-reach");
    for (formula, verdicts) in CORNERS {
        for seed in [0, 3, 7, 10] {
            let case = Case::rotating(syntax::formula(formula).unwrap(), seed);
            let expected = Ok(verdicts[usize::from(case.words == Words::Infinite)]);
            let [tck, xml] = [Format::Tck, Format::Xml].map(|format| case.export(format).unwrap());
            assert_eq!(own_verdict(&tck), expected, "{case}");
            assert_eq!(own_verdict(&xml), expected, "{case}");
            if has_tchecker {
                assert_eq!(tchecker_verdict(&tck), expected, "{case}");
            }
        }
    }
}

/// Each row as a network of the optimised build; with `MITPPL_CASES=6`, in every layout and build.
#[test]
fn tchecker_gives_the_verdicts_of_the_paper() {
    if !is_installed("tck-reach") {
        return;
    }
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benchmarks");
    let table = fs::read_to_string(folder.join("cases.tsv")).unwrap();
    let is_chosen = |spec: &str| {
        let unilateral = spec.ends_with("-inf") || spec.ends_with("-0-2");
        ["debug-1", "debug-2", "debug-3", "debug-4"].contains(&spec)
            || spec.starts_with("robot-")
            || spec.starts_with("mightyl-") && unilateral
    };
    let rows = table.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let mut tally = Tally::default();
    for row in rows.filter(|row| is_chosen(row[0])) {
        let spec = fs::read_to_string(folder.join(format!("specs/{}.mitl", row[0]))).unwrap();
        for variant in [1, 4, 0, 3, 2, 5].into_iter().take(cases(1)) {
            let seed = 2 * variant + usize::from(row[1] == "inf");
            let case = Case::rotating(syntax::formula(&spec).unwrap(), seed);
            assert_eq!(case.verdict(), Ok(row[4] == "sat"), "{row:?}");
            tally.compare(&case, Format::Tck, tchecker_verdict);
        }
    }
    tally.finish();
}

/// The layout of one of its templates has two bends of an edge on one point.
#[test]
fn a_template_with_coinciding_bends_is_written() {
    let case = Case::new("Hn[0, 0](true, true, true)", Words::Finite, Layout::Components);
    let export = Case { reference: true, ..case }.export(Format::Xml).unwrap();
    assert!(own_verdict(&export).unwrap());
}
