//! `lint`, `compare`, and the conflict behind `unsat`.

use serde_json::json;

use crate::support::{Sandbox, mitppl};

const PLANT: &str = include_str!("plant.mitl");

/// Each finding as `requirement kind because,because`.
fn findings(spec: &str, options: &[&str]) -> Vec<String> {
    let output = mitppl([&["lint", "--json", "-f", spec], options].concat());
    let json = output.json();
    let findings = json["findings"].as_array().unwrap();
    assert_eq!(output.verdict(), if findings.is_empty() { "clean" } else { "findings" });
    let brief = |finding: &serde_json::Value| {
        let brief =
            format!("{} {} {}", finding["requirement"], finding["kind"], finding["because"]);
        brief.replace(['"', '[', ']'], "").trim().to_owned()
    };
    findings.iter().map(brief).collect()
}

#[test]
fn twenty_sound_requirements_are_clean() {
    let more = "cleaning: G* (rinse -> G[0, 10] !fill); drying: G* (rinse -> F[5, 8] dry);
                guarded: G* (door -> (!clamp) U* shut); checked: G* (label -> F[0, 3] (pass || fail));";
    assert_eq!(findings(&format!("{PLANT}{more}"), &[]), [""; 0]);
}

#[test]
fn one_planted_fault_of_each_kind_is_found_among_twenty() {
    let faults = "empty: G* (F[0, 2] vent -> F[0, 3] vent);
                  looser: G* (bottle -> F[1, 5] fill);
                  burst: G* (pressure > 9 -> F[0, 1] alarm);
                  clash: F (clamp && G[0, 3] !fill);";
    let expected = [
        "filling contradictory clash",
        "empty tautology",
        "looser redundant clamping,filling",
        "burst vacuous pressure_cap",
        "clash contradictory filling",
    ];
    assert_eq!(findings(&format!("{PLANT}{faults}"), &[]), expected);
}

#[test]
fn both_builds_find_the_small_faults() {
    let cases: [(&str, &[&str]); 9] = [
        ("p && !p", &["spec contradictory"]),
        ("p || !p", &["spec tautology"]),
        ("a: F p; b: F p;", &["b redundant a"]),
        ("a: G (p -> F q); b: G !p;", &["a vacuous b"]),
        ("a: G (!p || F q); b: G !p;", &["a vacuous b"]),
        ("a: G (p -> false);", &[]),
        ("a: G (p -> X q && X !q);", &["a vacuous a"]),
        ("a: G (x > 2 && x < 1 -> q);", &["a tautology", "a vacuous"]),
        (
            "a: p; b: !p; c: q; d: !q;",
            &["a contradictory b", "b contradictory a", "c contradictory d", "d contradictory c"],
        ),
    ];
    for (spec, expected) in cases {
        for build in ["--jobs=1", "--reference"] {
            assert_eq!(findings(spec, &[build]), expected, "{spec} {build}");
        }
    }
    assert_eq!(findings("F true", &["--fin"]), [""; 0]);
    assert_eq!(findings("F true", &["--inf"]), ["spec tautology"]);
}

#[test]
fn out_of_budget_is_never_clean_or_equivalent() {
    let options = mitppl::Options::new().timeout(std::time::Duration::ZERO);
    let [one, other] = ["F p", "F F p"].map(|text| mitppl::Spec::parse(text).unwrap());
    for outcome in [mitppl::lint(&one, &options), mitppl::compare(&one, &other, &options)] {
        let outcome = outcome.unwrap();
        assert_eq!(outcome.verdict(), mitppl::Verdict::Unknown);
        assert!(outcome.undecided().any(|question| question.contains("`spec`")));
    }
}

#[test]
fn unsat_names_a_minimal_conflict() {
    let spec = format!("{PLANT} idle: G* !fill;");
    let output = mitppl(["sat", "--json", "-f", &spec]);
    assert_eq!(output.verdict(), "unsat");
    assert_eq!(output.json()["conflict"], json!(["running", "clamping", "filling", "idle"]));
}

#[test]
fn compare_gives_a_word_for_each_direction_that_fails() {
    let sandbox = Sandbox::new();
    let edited = PLANT.replace("F[0, 1] alarm", "F[1, 2] alarm");
    sandbox.write("first", PLANT).write("second", &edited);
    // The order of a file and a formula is the order on the line.
    for specs in [["first", "-f", &edited], ["-f", PLANT, "second"]] {
        let output = sandbox.run([&["compare", "--json"], &specs[..]].concat());
        assert_eq!(output.verdict(), "different");
        let differences = output.json()["differences"].as_array().unwrap().clone();
        assert_eq!(differences.len(), 2);
        for difference in differences {
            assert_eq!(difference["requirement"], "jam_alarm");
            sandbox.write("word", difference["witness"].to_string());
            for (role, verdict) in [("satisfies", "holds"), ("violates", "violated")] {
                let spec = difference[role].as_str().unwrap();
                assert_eq!(sandbox.run(["eval", spec, "word"]).verdict(), verdict);
            }
        }
    }
    let reworded = PLANT.replace("G* !(fill && cap)", "!F* (cap && fill)");
    assert_eq!(sandbox.run(["compare", "first", "-f", &reworded]).verdict(), "equivalent");
}
