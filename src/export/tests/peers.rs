//! Runs TChecker and Uppaal's parser on an export, where they are installed.

use std::fs;
use std::process::Command;

use super::{Error, ErrorKind, Export, Result};

/// Runs `command` beside the export, which is named `FILE`. Returns its output, unless it is slow.
pub(super) fn run(command: &str, export: &Export) -> Result<String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("FILE"), &export.text).unwrap();
    if let Some(query) = &export.query {
        fs::write(folder.path().join(format!("QUERY.{}", query.extension)), &query.text).unwrap();
    }
    let script = format!("ulimit -v 2000000; exec timeout 10 {command}");
    let output = Command::new("sh").args(["-c", &script]).current_dir(&folder).output().unwrap();
    let complaints = String::from_utf8_lossy(&output.stderr);
    if output.status.code() == Some(124) || complaints.contains("bad_alloc") {
        return Err(Error::new(ErrorKind::Timeout, format!("{command} gave up")));
    }
    // These two warnings are about what a model had already.
    let is_serious =
        |line: &str| !line.contains("Strict_invariant") && !line.contains("no initial state");
    let is_quiet = !complaints.lines().any(is_serious);
    assert!(output.status.success() && is_quiet, "{command}: {complaints}\n{}", export.text);
    Ok(String::from_utf8(output.stdout).unwrap())
}

/// The answer to the command that the export itself gives.
pub(super) fn tchecker_verdict(export: &Export) -> Result<bool> {
    let command = export.text.lines().next().unwrap().strip_prefix("# check with: ").unwrap();
    let output = run(command, export)?;
    let answer =
        |line: &str| line.strip_prefix("REACHABLE ").or(line.strip_prefix("CYCLE "))?.parse().ok();
    Ok(output.lines().find_map(answer).unwrap())
}

/// Asserts that Uppaal's parser accepts the file, and its queries if they are for Uppaal.
pub(super) fn assert_utap_accepts(export: &Export) {
    let (command, queries) = match export.query.as_ref().unwrap().extension {
        "q" => ("utap-check FILE QUERY.q", "queries=2"),
        _ => ("utap-check FILE", "queries=0"),
    };
    let output = run(command, export).unwrap();
    assert!(output.starts_with("OK errors=0") && output.contains(queries), "{output}");
}
