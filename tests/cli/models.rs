//! `check` on the examples, on other people's models, and on the faults that need a model.

use std::io::Write;

use crate::support::{Output, Sandbox, mitppl, repo};

#[test]
fn the_examples_give_the_verdicts_that_they_describe() {
    for (name, verdict) in
        [("lamp", "holds"), ("fischer", "holds"), ("lift", "holds"), ("delivery", "violated")]
    {
        let spec = std::fs::read_to_string(repo(format!("examples/{name}.mitl"))).unwrap();
        let command = spec.lines().next().unwrap().strip_prefix("# mitppl ").unwrap();
        assert_eq!(mitppl(command.split(' ')).verdict(), verdict, "{name}");
    }
}

#[test]
fn the_bounds_in_the_examples_are_tight() {
    for (formula, model, verdict) in [
        (r#"G ("call[0]" -> F[0, 32) "open[0]")"#, "lift.xml", "violated"),
        ("G (blink -> O*[0, 3) push)", "lamp.tck", "violated"),
        ("G (enter1 -> H[0, 2.1] !claim1)", "fischer.tck", "violated"),
        ("!Fn[0, 12](pizza, coffee, customer)", "delivery.tck", "violated"),
        ("!Fn[0, 12)(pizza, coffee, customer)", "delivery.tck", "holds"),
    ] {
        let output = mitppl(["check", "-f", formula, &format!("examples/{model}")]);
        assert_eq!(output.verdict(), verdict, "{formula}");
    }
}

#[test]
fn uppaal_samples_have_their_known_properties() {
    let folder = repo("../shared/samples/uppaal");
    if !folder.is_dir() {
        writeln!(std::io::stderr(), "skipped: there are no samples").ok();
        return;
    }
    let at_most_one = |name: &str, ids: std::ops::Range<usize>| {
        let pairs = ids.clone().flat_map(|i| (ids.start..i).map(move |j| [i, j]));
        let pairs =
            pairs.map(|pair| pair.map(|id| name.replace('#', &id.to_string())).join(" && "));
        format!("G !({})", pairs.collect::<Vec<_>>().join(" || "))
    };
    let safe = "(Viking1.safe && Viking2.safe && Viking3.safe && Viking4.safe)";
    for (file, formula, verdict) in [
        ("fischer", at_most_one("P(#).cs", 1..7), "holds"),
        ("fischer", "G !(P(6).cs && id == 6)".into(), "violated"),
        ("train-gate", at_most_one("Train(#).Cross", 0..6), "holds"),
        ("train-gate", "G (Gate.len < 6)".into(), "violated"),
        ("bridge", format!("G[0, 60] !{safe}"), "violated"),
        ("bridge", format!("G[0, 60) !{safe}"), "holds"),
        ("2doors", "G !(Door1.open && Door2.open)".into(), "holds"),
        ("2doors", "G !Door2.open".into(), "violated"),
        ("csmacd", "G (Bus.Idle -> !Station(1).Start)".into(), "holds"),
        ("csmacd", "G !Bus.Collision".into(), "violated"),
        ("fddi", "G !Station(10).q1".into(), "violated"),
        ("interrupt", "G !env.ERROR".into(), "violated"),
        ("scheduler", "G !PeriodicThread(2).Done".into(), "violated"),
        (
            "scheduler",
            "G !(PeriodicThread(1).Running && PeriodicThread(2).Running)".into(),
            "holds",
        ),
    ] {
        let model = folder.join(format!("{file}.xml"));
        let output = mitppl(["check", "--fin", "-f", &formula, model.to_str().unwrap()]);
        assert_eq!(output.verdict(), verdict, "{file}: {formula}");
    }
}

/// Checks a process with the locations `l` (initial), `m` and `end`, in both builds.
fn check(edges: &str, formula: &str, options: &[&str]) -> [Output; 2] {
    let sandbox = Sandbox::new();
    let head = "system:s\nevent:a\nevent:b\nclock:1:x\nclock:1:y\nint:1:0:3:1:n\nprocess:P\n\
                location:P:l{initial:}\nlocation:P:m\nlocation:P:end{labels: done}\n";
    sandbox.write("m.tck", format!("{head}{edges}"));
    [&[][..], &["--reference"]].map(|build| {
        sandbox.run([&["check", "--json", "-f", formula, "m.tck"], options, build].concat())
    })
}

#[track_caller]
fn assert_verdict(edges: &str, formula: &str, options: &[&str], verdict: &str) {
    for output in check(edges, formula, options) {
        assert_eq!(output.verdict(), verdict, "{formula}");
    }
}

#[test]
fn the_constants_of_a_model_are_scaled_with_the_specs() {
    let edges = "edge:P:l:m:a{provided: x >= 5 : do: x = 0}\nedge:P:m:end:b{provided: x >= 5}";
    assert_verdict(edges, "G[0, 10) !done && G[0, 20] (done -> O a)", &["--fin"], "holds");
    assert_verdict(edges, "G[0, 10] !done && G[0, 20] (done -> O a)", &["--fin"], "violated");
    assert_verdict(edges, "G[0, 9.5] !done", &["--fin"], "holds");
}

#[test]
fn a_reset_inside_if_or_while_is_not_assumed_to_happen() {
    for update in ["if n == 0 then x = 0 end", "while n == 0 do x = 0; n = 1 end"] {
        let edges = format!(
            "edge:P:l:m:a{{provided: y >= 5 : do: {update}}}\nedge:P:m:end:b{{provided: x <= 2}}"
        );
        assert_verdict(&edges, "G !done", &["--fin"], "holds");
        assert_verdict(
            &edges.replace("n == 0", "n == 1").replace("n = 1", "n = 0"),
            "G !done",
            &["--fin"],
            "violated",
        );
    }
}

/// Each turn of `b` gives a zone that covers the last, and only the third leads on.
#[test]
fn a_counterexample_past_covered_zones_is_a_run() {
    let edges = "edge:P:l:m:a{provided: x == 0}\nedge:P:m:m:b{provided: x <= 1 : do: x = 0}\n\
                 edge:P:m:end:a{provided: x == 0 && y >= 3}\nedge:P:end:end:b";
    for words in ["--fin", "--inf"] {
        for output in check(edges, "G !done", &[words]) {
            assert_eq!(output.verdict(), "violated");
            let events = output.json()["witness"]["events"].as_array().unwrap().clone();
            let has = |event: &serde_json::Value, prop: &str| {
                event["props"].as_array().unwrap().contains(&prop.into())
            };
            assert!(
                events.iter().filter(|event| has(event, "b") && has(event, "P.m")).count() >= 3,
                "{output:#?}"
            );
        }
    }
}

/// The loop's zone is covered by the first, but the loop cannot be taken for ever.
#[test]
fn a_cycle_through_a_covered_zone_is_no_counterexample() {
    let edges = "edge:P:l:m:a{do: x = 0}\nedge:P:m:m:b{provided: x >= 1 && y <= 20 : do: x = 0}\n\
                 edge:P:m:end:a\nedge:P:end:end:a";
    assert_verdict(edges, "F done", &[], "holds");
}

#[test]
fn accept_keeps_only_the_runs_that_visit_a_label() {
    let edges = "edge:P:l:l:a\nedge:P:l:end:b\nedge:P:end:l:a";
    for words in ["--fin", "--inf"] {
        assert_verdict(edges, "F b", &[words], "violated");
        assert_verdict(edges, "F b", &[words, "--accept", "done"], "holds");
    }
}

#[test]
fn a_fault_is_an_error_only_if_a_run_meets_it() {
    let edges = "edge:P:l:m:a{provided: x >= 2}\nedge:P:m:end:b{provided: x <= 2 : do: n = 4}";
    for output in check(edges, "G !done", &["--fin"]) {
        output.assert_error("m.tck:12");
    }
    assert_verdict(&edges.replace("<=", "<"), "G !done", &["--fin"], "holds");
}

#[test]
fn an_unknown_proposition_must_be_free() {
    for output in check("edge:P:l:l:a", "G !dome", &[]) {
        output.assert_error("did you mean `done`?");
    }
    assert_verdict("edge:P:l:l:a", "G !dome", &["--free", "dome"], "violated");
}
