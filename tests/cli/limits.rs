//! Limits end in exit 2, and budgets in `unknown`.

use std::process::Stdio;

use crate::support::{Sandbox, command, repo};

/// Counts to 2^40 before `overflow`, so that no search gets through it.
const ENDLESS: &str = "system:s
event:step
int:1:0:1048576:0:low
int:1:0:1048576:0:high
process:P
location:P:run{initial:}
location:P:end{labels: overflow}
edge:P:run:run:step{provided: low < 1048576 : do: low = low + 1}
edge:P:run:run:step{provided: low == 1048576 && high < 1048576 : do: low = 0; high = high + 1}
edge:P:run:end:step{provided: high == 1048576}
";

#[test]
fn input_past_a_limit_is_refused_by_name() {
    let sandbox = Sandbox::new();
    let million = 1_000_000;
    let cases = [
        ("sat", format!("{}p{}", "(".repeat(million), ")".repeat(million)), "256"),
        ("sat", format!("{}p", "!".repeat(million)), "256"),
        ("sat", format!("p{}", " U p".repeat(million)), "256"),
        ("sat", format!("F[0, {}] p", "9".repeat(40)), "19"),
        ("translate", "G (p -> F[1000000, 1000001] q)".to_owned(), "limit"),
    ];
    for (command, spec, limit) in cases {
        for build in ["--jobs=1", "--reference"] {
            let output = sandbox.pipe([command, "-", "--json", build], &spec);
            output.assert_error(limit);
            assert!(output.json()["error"]["kind"] == "limit" && output.stderr.len() < 2_000);
        }
    }
}

#[test]
fn the_deepest_spec_fits_the_stack() {
    let sandbox = Sandbox::new();
    sandbox.write("s.mitl", format!("{}p", "X ".repeat(255))).write("t.log", "@0 p\n");
    assert_eq!(sandbox.run(["sat", "s.mitl", "--fin"]).verdict(), "sat");
    assert_eq!(sandbox.run(["eval", "s.mitl", "t.log"]).verdict(), "violated");
}

#[test]
fn a_budget_that_runs_out_gives_unknown() {
    let sandbox = Sandbox::new();
    sandbox.write("m.tck", ENDLESS);
    for build in ["--jobs=2", "--reference"] {
        for (budget, cause) in [("--timeout=0.2", "time"), ("--max-memory=30", "memory")] {
            let output =
                sandbox.run(["check", "--fin", "-f", "G !overflow", "m.tck", budget, build]);
            assert!(output.verdict() == "unknown" && output.stdout.contains(cause), "{output:?}");
        }
    }
}

#[test]
fn a_hard_requirement_does_not_hide_a_violated_one() {
    let sandbox = Sandbox::new();
    sandbox.write("m.tck", ENDLESS).write("s.mitl", "hard: G !overflow; easy: G !step;");
    let options = mitppl::Options::new().words(mitppl::Words::Finite);
    let options = options.timeout(std::time::Duration::from_secs(2));
    let spec = mitppl::Spec::read(sandbox.path("s.mitl")).unwrap();
    let model = mitppl::Model::read(sandbox.path("m.tck")).unwrap();
    let outcome = mitppl::check(&spec, &model, &options).unwrap();
    assert_eq!(outcome.verdict(), mitppl::Verdict::Violated);
    assert_eq!(outcome.requirements()[0].verdict(), mitppl::Verdict::Unknown);
}

#[test]
fn the_timeout_ends_a_read_that_blocks() {
    for job in ["sat", "lint", "translate"] {
        let mut command = command(&repo(""), [job, "-", "--json", "--timeout", "0.05"]);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let _held_open = child.stdin.take();
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(3));
        assert!(output.stdout.starts_with(br#"{"verdict":"unknown""#));
    }
}
