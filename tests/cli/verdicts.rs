//! Tables of cases, each run against the oracle, the reference and the optimised build.

use std::fs;

use mitppl_oracle::Time;

use crate::support::{Sandbox, mitppl, repo};

const BUILDS: [&[&str]; 2] = [&[], &["--reference"]];

/// The rows below the header.
fn rows<const COLUMNS: usize>(table: &str) -> Vec<[&str; COLUMNS]> {
    let cells = |row| Vec::from_iter(str::split(row, '\t')).try_into().expect("a full row");
    table.lines().skip(1).map(cells).collect()
}

#[test]
fn every_engine_judges_each_word() {
    let sandbox = Sandbox::new();
    for [formula, events, verdict] in rows(include_str!("words.tsv")) {
        for command in ["eval", "accepts"] {
            for build in BUILDS {
                let args = [&[command, "-f", formula, "-"], build].concat();
                let output = sandbox.pipe(&args, events.replace("; ", "\n"));
                assert_eq!(output.verdict(), verdict, "{args:?} on {events}");
            }
        }
    }
}

/// A formula whose only finite word, over the table's propositions, is `events`.
fn pinned(events: &[&str]) -> String {
    let time = |event: &str| event[1..].split(' ').next().unwrap().parse::<Time>().unwrap();
    let literal = |prop| {
        let sign = if events[0].split(' ').any(|word| word == prop) { "" } else { "!" };
        format!("{sign}{prop} && ")
    };
    let rest = events.get(1).map_or("!X true".to_owned(), |next| {
        let gap = time(next).minus(time(events[0])).unwrap();
        format!("X[{gap}, {gap}] ({})", pinned(&events[1..]))
    });
    ["a", "b", "p", "q", "t"].map(literal).concat() + &rest
}

#[test]
fn sat_with_the_word_pinned_gives_the_same_verdict() {
    for [formula, events, verdict] in rows(include_str!("words.tsv")) {
        if events.contains("loop") || events.contains('=') {
            continue;
        }
        let events = Vec::from_iter(events.split("; "));
        let spec = format!("({formula}) && {}", pinned(&events));
        // The reference takes a tester for each event, which is too many for the long words.
        for build in if events.len() <= 3 { &BUILDS[..] } else { &BUILDS[..1] } {
            let output = mitppl([&["sat", "--fin", "-f", &spec], *build].concat());
            assert_eq!(output.verdict() == "sat", verdict == "holds", "{spec} {build:?}");
        }
    }
}

#[test]
fn both_builds_decide_each_spec_and_their_witnesses_read_back() {
    let sandbox = Sandbox::new();
    for [formula, finite, infinite] in rows(include_str!("specs.tsv")) {
        for (words, verdict) in [("--fin", finite), ("--inf", infinite)] {
            for build in BUILDS {
                let args = [&["sat", words, "-f", formula, "--witness", "w.json"], build].concat();
                let output = sandbox.run(&args);
                assert_eq!(output.verdict(), verdict, "{args:?}");
                if verdict == "sat" {
                    assert_eq!(sandbox.read("w.json").contains("\"loop\""), words == "--inf");
                    sandbox.write("w.log", output.stdout.strip_prefix("sat\n").unwrap());
                    for trace in ["w.json", "w.log"] {
                        let judged = sandbox.run(["eval", "--reference", "-f", formula, trace]);
                        assert_eq!(judged.verdict(), "holds", "{args:?} {trace}");
                    }
                }
            }
        }
    }
}

#[test]
fn switching_optimisations_off_costs_zones_and_keeps_the_verdict() {
    let help = mitppl(["sat", "--without", "?"]).stderr;
    let (_, names) = help.split_once("possible values: ").unwrap();
    let all = names.split(']').next().unwrap().replace(' ', "");
    let zones = |options: &[&str]| {
        let spec = "benchmarks/specs/debug-1.mitl";
        let output = mitppl([&["sat", spec, "--json", "--jobs=1"], options].concat());
        assert_eq!(output.verdict(), "unsat", "{options:?}");
        output.json()["stats"]["zones"].as_u64().unwrap()
    };
    all.split(',').for_each(|name| _ = zones(&["--without", name]));
    assert!(zones(&["--without", &all]) > zones(&[]));
}

#[test]
fn the_papers_queries_get_the_papers_verdicts() {
    let table = fs::read_to_string(repo("benchmarks/cases.tsv")).unwrap();
    for [spec, words, model, free, verdict, _] in rows(&table) {
        // Seven tasks take too long without the release profile; the benchmark checks them.
        if model == "pinwheel-7" {
            continue;
        }
        let mut line = format!("benchmarks/specs/{spec}.mitl --{words} --timeout 120");
        line = match model {
            "-" => format!("sat {line}"),
            _ => format!("check {line} benchmarks/models/{model}.tck"),
        };
        if free != "-" {
            line += &format!(" --free {free}");
        }
        assert_eq!(mitppl(line.split(' ')).verdict(), verdict, "{line}");
    }
}
