//! Reachability of locations, against TChecker's `tck-reach`.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use mitppl_oracle::{Formula, Interval, Modality};
use wait_timeout::ChildExt;

use super::*;
use crate::budget::Budget;
use crate::model::{System, replay};
use crate::test_support::{cases, is_installed, say_skipped};
use crate::{Words, search};

/// `None` for an error, or if TChecker does not end, as on a few networks that copy clocks.
fn theirs(text: &str, label: &str) -> Option<bool> {
    let mut command = Command::new("tck-reach");
    command.args(["-a", "covreach", "-l", label]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    if child.wait_timeout(Duration::from_secs(30)).unwrap().is_none() {
        child.kill().unwrap();
    }
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    output.lines().find_map(|line| line.strip_prefix("REACHABLE ")?.parse().ok())
}

/// TChecker refuses a loop that assigns to a clock. In a random network such a loop has the same
/// effect after one turn as after several, so TChecker is given an `if`.
fn without_clock_loops(text: &str) -> String {
    let mut pieces = text.split("while ");
    let mut result = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (condition, body) = piece.split_once(" do ").unwrap();
        let (open, then) =
            if body.starts_with(['x', 'z']) { ("if", "then") } else { ("while", "do") };
        result += &format!("{open} {condition} {then} {body}");
    }
    result
}

/// `None` for an error in the model.
fn ours(text: &str, label: &str) -> Option<bool> {
    let network = parse("m", text).ok()?;
    let system = System::closed(&network);
    let formula =
        Formula::eventually(Modality::future(Interval::ALL).starred(), Formula::prop(label));
    let tuning = search::Tuning::all();
    let run = match search::solve(
        &formula,
        Words::Finite,
        Some(&system),
        &tuning,
        1,
        &Budget::unlimited(),
    )
    .run
    {
        Err(error) if error.kind() == crate::ErrorKind::Input => return None,
        run => run.unwrap(),
    };
    if let Some(run) = &run {
        let events = replay(&system, run).unwrap().events;
        assert!(events.iter().any(|event| event.props.contains(label)), "{label}\n{text}");
    }
    Some(run.is_some())
}

#[test]
fn random_networks_reach_what_tchecker_says() {
    if !is_installed("tck-reach") {
        return;
    }
    let cases = cases(25);
    let (mut reachable, mut unreachable, mut skipped) = (0, 0, 0);
    for text in (0..cases).map(random_text) {
        let network = parse("m", &text).unwrap();
        for location in
            network.declarations().processes.iter().flat_map(|process| &process.locations)
        {
            let label = &location.labels[0];
            let verdict = ours(&text, label).expect(&text);
            let Some(expected) = theirs(&without_clock_loops(&text), label) else {
                skipped += 1;
                break;
            };
            assert_eq!(verdict, expected, "{label}\n{text}");
            *if verdict { &mut reachable } else { &mut unreachable } += 1;
        }
    }
    eprintln!("{cases} networks: {reachable} locations are reachable, {unreachable} are not");
    eprintln!("TChecker gave no verdict on {skipped} networks");
    assert!(reachable > 0 && unreachable > 0 && skipped <= cases / 50);
}

#[test]
fn samples_reach_what_tchecker_says() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/samples/tchecker");
    let Ok(files) = folder.read_dir() else { return say_skipped("there are no samples") };
    if !is_installed("tck-reach") {
        return;
    }
    let mut verdicts = Vec::new();
    for path in files.map(|file| file.unwrap().path()) {
        let text = std::fs::read_to_string(&path).unwrap();
        for (line, _) in text.match_indices("\nlocation:") {
            let (before, after) = text.split_at(line + text[line..].find('{').unwrap() + 1);
            let separator = if after.starts_with('}') { "" } else { ":" };
            let probed = format!("{before}labels: probe{separator}{after}");
            let verdict = ours(&probed, "probe");
            assert_eq!(verdict, theirs(&probed, "probe"), "{path:?}{}", &before[line..]);
            verdicts.push(verdict);
        }
    }
    let counts =
        [Some(true), Some(false), None].map(|kind| verdicts.iter().filter(|&&v| v == kind).count());
    eprintln!("reachable, unreachable, refused by both: {counts:?}");
    assert!(!counts.contains(&0));
}
