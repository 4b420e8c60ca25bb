//! What a user is told.

use crate::budget::Budget;
use crate::eval::{judge, outcome::Outcome};
use crate::{syntax, trace};

/// In `log`, a `|` stands for a line end.
fn outcome(spec: &str, log: &str) -> Outcome {
    let (formula, budget) = (syntax::formula(spec).unwrap(), Budget::unlimited());
    let log = log.replace('|', "\n");
    let trace = trace::parse("log", log.as_bytes(), &formula, None, &budget).unwrap();
    judge(Some("r"), &formula, &trace, &budget).unwrap()
}

#[test]
fn reasons_read_as_sentences() {
    let cases = [
        ("G* (req -> F[1, 2] ack)", "@0|@12.5 req|@14.9 ack"),
        ("G* (req -> F[1, 2] ack)", "@0 req|@0.5 ack|@3"),
        ("G* (req -> F[1, 2] ack)", "@0 req|@1.5"),
        ("G* (req -> F ack)", "@0 req|@9"),
        ("G* (req -> F[0, 2] ack)", "@0 req ack|@3"),
        ("G* (req -> G(0, 5] !req)", "@0 req|@3 req|@9"),
        ("G* (ack -> O[0, 1] req)", "@0 req|@3 ack"),
        ("G* (req -> (busy U[0, 5] ack))", "@0 req|@1 busy|@2|@3 ack"),
        ("G* (req -> Fn[0, 5](a, b))", "@0 req|@1 b|@2 a|@6 b"),
        ("G* (req -> X[0, 1] ack)", "@0 req|@2 ack req|@3|@4 req"),
        ("G* (speed <= 80 || mode == \"race\")", "@0 speed=50 mode=city|@1 speed=80.5"),
        ("G* (go -> G[0, 5] speed < 9)", "@0 go speed=0|@1 speed=9"),
        ("!F* fault && F* done", "@0|@1 fault"),
        ("G* p", "@0|@1|@2|@3|@4|@5|@6"),
        ("G p", "@0|@1 p"),
        ("F p", "@0 p|@1"),
        ("G* (req -> F ack)", "@0 ack"),
        ("G (req -> F ack)", "@0 req|@1"),
        ("req -> F ack", "@0|@1 req"),
        ("G (p -> O[0, 5] q)", "@0 q|loop every 2|@1 p"),
        (
            "G* (p -> F[0, 1] q)",
            "@2024-03-01T23:59:59+01:00|@2024-03-01T23:00:01.5Z p|@2024-03-02 00:00:03 +0100 q",
        ),
    ];
    let told = cases.map(|(spec, log)| {
        let outcome = outcome(spec, log);
        let verdict = if outcome.holds { "holds" } else { "violated" };
        format!("{spec}  on  {log}: {verdict}\n  {}\n", outcome.reasons().join("\n  "))
    });
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../../snapshots/eval");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!("reasons", told.concat()));
}

#[test]
fn one_missed_deadline_outweighs_an_open_one() {
    let outcome = outcome("G* (req -> F[0, 1] ack)", "@0 req|@5 req|@5.5");
    let open: Vec<_> = outcome.violations.iter().map(|v| v.log_ends_early).collect();
    assert_eq!((open, outcome.log_ends_early), (vec![false, true], false));
}

#[test]
fn the_json_has_the_same() {
    let json = outcome("G* (req -> F[1, 2) ack)", "@0|@12.5 req|@14.9 ack").to_json();
    let violation = &json["violations"][0];
    assert_eq!((&json["name"], &json["verdict"]), (&"r".into(), &"violated".into()));
    assert_eq!((&violation["time"], &violation["line"]), (&"12.5".into(), &2.into()));
    let window = r#"{"from":"13.5","to":"14.5","from_closed":true,"to_closed":false}"#;
    assert_eq!(violation["window"].to_string(), window);
    assert_eq!(outcome("G* (req -> F ack)", "@0").to_json()["never_triggered"], true);
    assert_eq!(outcome("G* (req -> F ack)", "@0 req|@1 ack").to_json()["never_triggered"], false);
}

#[test]
fn times_are_exact() {
    assert!(outcome("F[0, 0.2] q", "@0.1|@0.3 q").holds);
    assert!(outcome("F[0.3, 0.3] q", "@0.1|@0.4 q").holds);
    assert!(!outcome("F[0, 0.2] q", "@0.1|@0.30000000000000004 q").holds);
    assert!(outcome("F[1, 1] q", "@1/3|@4/3 q").holds);
}

#[test]
fn a_wide_window_on_a_lasso_needs_no_unrolling() {
    assert!(outcome("G F[1000000000, 1000000001] p", "loop every 1|@0 p|@0.5").holds);
    assert!(!outcome("G F(1000000000, 1000000001) p", "loop every 1|@0 p|@0.5").holds);
}
