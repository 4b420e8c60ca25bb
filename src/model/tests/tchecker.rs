use mitppl_oracle::Relation::{self, Greater, GreaterOrEqual, Less, LessOrEqual};

use super::*;
use crate::ErrorKind;
use crate::model::{ClockConstraint, ClockUpdate};

fn constraint(clock: usize, relation: Relation, constant: i64) -> ClockConstraint {
    ClockConstraint { clock, relation, constant }
}

#[test]
fn statements_run_in_order() {
    for (code, expected) in [
        ("nop", ""),
        ("n = 2 + 3 * 2 - 7 / 2; v[n % 3] = n;", "n = 5, v[2] = 5"),
        ("n[0] = (if !n == 1 && 0 <= n < 1 then 4 else 5)", "n = 4"),
        ("if n then n = 1 else n = 2 end; if n == 2 then v[0] = 1 end", "n = 2, v[0] = 1"),
        (
            "local i; local t[3];\n while i < 3 do t[i] = i + 1; i = i + 1 end; n = t[2] # note: }\n",
            "n = 3",
        ),
        (
            "while n < 2 do local k = 1; k = k + 1; v[n] = k; n = n + 1 end",
            "n = 2, v[0] = 2, v[1] = 2",
        ),
        ("n = 1 : do: n = n + 1", "n = 2"),
        ("n = -7 / -2 + -7 % 2", "n = 2"),
    ] {
        assert_eq!(changes(one_edge(&format!("do: {code}"))), expected, "{code}");
    }
}

#[test]
fn guards_and_updates_of_clocks_are_evaluated() {
    let network = one_edge(
        "provided: 1 < x <= n + 4 && !(z[n + 1] < 2) && y > -1 && (y <= -1) : do: x = 2; n = 2; z[n] = x; y = y",
    );
    let step = first_steps(&network.unwrap()).remove(0);
    let expected = [(0, Greater, 1), (0, LessOrEqual, 4), (3, GreaterOrEqual, 2), (1, Less, 0)];
    assert_eq!(
        step.guard,
        expected.map(|(clock, relation, constant)| constraint(clock, relation, constant))
    );
    assert_eq!(step.updates, [ClockUpdate::Set(0, 2), ClockUpdate::Copy { to: 4, from: 0 }]);
}

const THREE: &str = "location:P:l{initial:}\nedge:P:l:l:a{do: n = n * 2}\n\
    process:Q\nlocation:Q:l{initial:}\nedge:Q:l:l:a{do: n = n + 1}\nedge:Q:l:l:b\n\
    process:R\nlocation:R:l{initial:}\n";

#[test]
fn a_sync_runs_its_updates_in_its_own_order() {
    let network = tchecker(&format!("{THREE}sync:Q@a:P@a")).unwrap();
    assert_eq!(moves(&network), ["Q: l -> l (b)", "Q: l -> l (a), P: l -> l (a); n = 2"]);
}

#[test]
fn a_weak_participant_joins_if_it_can() {
    let count = |sync: &str| -> Vec<_> {
        let steps = first_steps(&tchecker(&format!("{THREE}{sync}")).unwrap());
        steps.iter().map(|step| step.edges.len()).collect()
    };
    assert_eq!(count("sync:P@a:Q@a?:R@a?"), [1, 2]);
    assert_eq!(count("sync:P@a:Q@a?:R@a"), [1]);
    assert_eq!(count("sync:P@b?:R@b?"), [1, 1, 1]);
}

#[test]
fn committed_locations_go_first_and_stop_time() {
    for (attribute, steps) in [("committed", 1), ("urgent", 4)] {
        let text =
            format!("{THREE}process:S\nlocation:S:l{{initial: : {attribute}:}}\nedge:S:l:l:a");
        let network = tchecker(&text).unwrap();
        assert_eq!(first_steps(&network).len(), steps);
        assert!(!network.can_delay(&start(&network)));
    }
}

#[test]
fn invariants_on_integers_rule_out_configurations() {
    let network = tchecker(
        "location:P:l{initial: : invariant: n < 2 && x <= n}\nlocation:P:m{initial: : invariant: n == 1}\n\
         edge:P:l:l:a{do: n = 1}\nedge:P:l:l:b{do: n = 2}",
    )
    .unwrap();
    assert_eq!(network.initial().unwrap().len(), 1);
    assert_eq!(moves(&network), ["P: l -> l (a); n = 1"]);
    assert_eq!(network.invariant(&start(&network)).unwrap(), [constraint(0, LessOrEqual, 0)]);
}

#[test]
fn faults_in_code_name_their_line() {
    for (attributes, message) in [
        ("do: v[n + 3] = 0", "index 3 is out of range [0, 2] for `v`, in process `P`"),
        ("provided: z[n - 1] > 0", "index -1 is out of range"),
        ("provided: v[n - 1] > 0", "index -1 is out of range"),
        ("do: n = 10", "10 is out of the range [0, 9] of `n`"),
        ("do: n = 1 / n", "division by zero"),
        ("do: n = 2147483647 + 1", "overflows"),
        ("do: x = n - 1", "cannot be set to -1"),
        ("do: while 1 do nop end", "this loop does not end"),
        ("do: local t[2000000000]", "limit of 65536 elements"),
        ("do: local t[n]", "must be a constant"),
        ("do: x = y + 1", "`x = y + 1`"),
        ("do: n = x", "found a clock"),
        ("do: v = 1", "expected a variable"),
        ("do: if n then nop", "expected `end`"),
        ("provided: x - y < 1", "clock differences"),
        ("provided: x < y", "clock differences"),
        ("provided: x != 1", "differs"),
        ("provided: x < 1 || x > 2", "disjunctions"),
        ("provided: x < 1.5", "floating-point"),
        ("provided: x < 99999999999", "not a 32-bit integer"),
        ("provided: nn == 1", "`nn` is not declared (did you mean `n`?)"),
        ("provided: n ==", "expected an expression"),
    ] {
        assert_fails(one_edge(attributes), 9, message);
    }
}

#[test]
fn a_fault_keeps_the_clock_guard_that_protects_it() {
    let step = first_steps(&one_edge("provided: x > 3 : do: n = 10").unwrap()).remove(0);
    assert!(step.target.is_err());
    assert_eq!(step.guard, [constraint(0, Greater, 3)]);
}

#[test]
fn faults_in_declarations_name_their_line() {
    for (line, message) in [
        ("event:a", "declared twice"),
        ("int:1:0:1:0:x", "declared twice"),
        ("int:1:0:1:2:k", "out of the range"),
        ("int:1:1:0:0:k", "is empty"),
        ("int:0:0:1:0:k", "at least one element"),
        ("clock:5000:c", "limit of 4096 clocks"),
        ("location:Q:l", "the process `Q` is not declared"),
        ("edge:P:l:m:a", "the location `l` is not declared"),
        ("sync:P@a:P@b", "only once"),
        ("location:P:l{initial:", "never closed"),
        ("location:P:l{} x", "expected the end of the line"),
        ("state:P:l", "not a declaration"),
    ] {
        assert_fails(tchecker(line), 8, message);
    }
    assert_fails(parse("m", ""), 1, "expected `system`");
}

#[test]
fn oddities_are_warned_about() {
    let network = tchecker("location:P:l{colour: red}\r\nlocation:P:m{colour: blue}\r\n").unwrap();
    let warnings: Vec<_> = network.warnings().iter().map(ToString::to_string).collect();
    let expected = [
        "m.tck:8:14: the attribute `colour` is ignored here",
        "m.tck:7:9: `P` has no initial location, so the model has no runs",
    ];
    assert_eq!(warnings, expected);
    assert_eq!(network.initial().unwrap(), []);
}

#[test]
fn nesting_is_limited_but_length_is_not() {
    for (open, close) in [("(", ")"), ("!", ""), ("-", ""), ("v[", "]"), ("n + ", "")] {
        let nest = |depth| {
            one_edge(&format!("provided: {}n{} == 0", open.repeat(depth), close.repeat(depth)))
        };
        assert_eq!(changes(nest(100)), "");
        assert_eq!(nest(20_000).unwrap_err().kind(), ErrorKind::Limit);
    }
    let deep = one_edge(&format!("do: {}nop", "if n then ".repeat(20_000)));
    assert_eq!(deep.unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(changes(one_edge(&format!("provided: {}x > 0", "n == 0 && ".repeat(20_000)))), "");
}

#[test]
fn branching_is_limited() {
    let process = |id| {
        format!("process:Q{id}\nlocation:Q{id}:l{{initial:}}\nedge:Q{id}:l:l:a\nedge:Q{id}:l:l:a\n")
    };
    let processes: String = (0..40).map(process).collect();
    let sync: String = (0..40).map(|id| format!(":Q{id}@a")).collect();
    let network = tchecker(&format!("location:P:l{{initial:}}\n{processes}sync{sync}")).unwrap();
    assert_eq!(network.steps(&start(&network)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn damaged_files_give_errors_with_places() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    for seed in 0..500 {
        let mut text = random_text(seed);
        let at = rng.usize(..text.len() - 4);
        text.replace_range(
            at..at + rng.usize(..4),
            ["", ":", "}", "(", "é", "9", "\n", "x0"][rng.usize(..8)],
        );
        if let Err(error) = parse("m", &text) {
            assert!(error.diagnostic().place.is_some(), "{error}");
            refused += 1;
        }
    }
    assert!(refused > 250, "{refused}");
}
