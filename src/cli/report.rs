//! What a job has to show, as text and as JSON. Nothing is printed or written until it is complete.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use serde_json::{Map, Value, json};

use super::files;
use crate::lint::listed;
use crate::query::{Effort, Ending};
use crate::text::{escape, is_unprintable};
use crate::{Error, FindingKind, Outcome, Result, Verdict, Witness};

/// The exit code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Exit {
    #[default]
    Yes = 0,
    No = 1,
    Error = 2,
    Unknown = 3,
}

impl From<Verdict> for Exit {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Holds | Verdict::Sat | Verdict::Equivalent | Verdict::Clean => Self::Yes,
            Verdict::Violated | Verdict::Unsat | Verdict::Different | Verdict::Findings => Self::No,
            Verdict::Unknown => Self::Unknown,
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Report {
    pub(super) exit: Exit,
    /// The first line of the text, if the job has a verdict.
    pub(super) verdict: Option<String>,
    /// The rest, safe for a terminal.
    pub(super) text: String,
    pub(super) json: Map<String, Value>,
    pub(super) effort: Effort,
    pub(super) files: Vec<(PathBuf, String)>,
}

impl Report {
    /// The verdict and its evidence. `named` says whether the requirements have names to show.
    pub(super) fn of(outcome: &Outcome, named: bool) -> Self {
        let (exit, verdict) = (outcome.verdict.into(), Some(outcome.verdict.to_string()));
        let mut report = Self { exit, verdict, effort: outcome.effort, ..Self::default() };
        if let Some(witness) = &outcome.witness {
            report.set("witness", witness.json());
            if outcome.verdict == Verdict::Sat {
                report.witness(1, witness);
            }
        }
        report.requirements(outcome, named);
        report.conflict(outcome);
        report.differences(outcome, named);
        report.findings(outcome);
        for question in &outcome.undecided {
            report.line(1, &format!("undecided: {question}"));
            report.push("undecided", question.as_str().into());
        }
        report
    }

    pub(super) fn set(&mut self, key: &str, value: Value) {
        self.json.insert(key.to_owned(), value);
    }

    pub(super) fn save(&mut self, path: &Path, content: impl Into<String>) {
        self.files.push((path.to_owned(), content.into()));
    }

    fn push(&mut self, key: &str, value: Value) {
        if let Value::Array(list) = self.json.entry(key).or_insert(json!([])) {
            list.push(value);
        }
    }

    fn line(&mut self, depth: usize, line: &str) {
        self.text.extend([&"  ".repeat(depth), &escape(line), "\n"]);
    }

    fn witness(&mut self, depth: usize, witness: &Witness) {
        witness.to_string().lines().for_each(|line| self.line(depth, line));
        if matches!(witness.ending, Ending::Drifting { .. }) {
            self.line(
                depth,
                "# This word has no period: its gaps keep drifting, and these are its first turns.",
            );
        }
    }

    fn requirements(&mut self, outcome: &Outcome, named: bool) {
        let depth = 1 + usize::from(named);
        for judgement in &outcome.requirements {
            let mut json =
                json!({"name": judgement.name, "verdict": judgement.verdict.to_string()});
            judgement.details.iter().for_each(|(key, value)| json[key] = value.clone());
            if named {
                self.line(1, &format!("{}: {}", judgement.name, judgement.verdict));
            }
            judgement.reasons().for_each(|reason| self.line(depth, reason));
            if let Some(witness) = &judgement.witness {
                self.line(depth, "counterexample:");
                self.witness(depth + 1, witness);
                json["witness"] = witness.json();
            }
            self.push("requirements", json);
        }
    }

    fn conflict(&mut self, outcome: &Outcome) {
        if !outcome.conflict.is_empty() {
            let together = if outcome.conflict.len() > 1 { " together" } else { "" };
            self.line(1, &format!("no word satisfies {}{together}", listed(&outcome.conflict)));
            self.set("conflict", json!(outcome.conflict));
        }
    }

    fn differences(&mut self, outcome: &Outcome, named: bool) {
        for difference in &outcome.differences {
            let (this, other) =
                if difference.satisfies_first { ("first", "second") } else { ("second", "first") };
            let requirement = &difference.requirement;
            let part = if named { format!("`{requirement}` of ") } else { String::new() };
            self.line(
                1,
                &format!("this word satisfies the {this} spec and violates {part}the {other}:"),
            );
            self.witness(2, &difference.witness);
            let witness = difference.witness.json();
            self.push(
                "differences",
                json!({"satisfies": this, "violates": other, "requirement": requirement, "witness": witness}),
            );
        }
    }

    fn findings(&mut self, outcome: &Outcome) {
        for finding in &outcome.findings {
            self.line(1, &format!("{}: {}: {finding}", finding.requirement, finding.kind));
            let mut json = json!({
                "kind": finding.kind.to_string(),
                "requirement": finding.requirement,
                "because": finding.because,
                "message": finding.to_string(),
            });
            if finding.kind == FindingKind::Vacuous {
                json["trigger"] = json!(finding.trigger);
            }
            self.push("findings", json);
        }
    }

    pub(super) fn write_files(&self) -> Result<()> {
        files::write_all(&self.files)
    }

    pub(super) fn print_text(&self) -> Result<()> {
        let colour = match self.exit {
            Exit::Yes => AnsiColor::Green,
            Exit::No | Exit::Error => AnsiColor::Red,
            Exit::Unknown => AnsiColor::Yellow,
        };
        let style = match anstream::AutoStream::choice(&io::stdout()) {
            anstream::ColorChoice::Never => Style::new(),
            _ => colour.on_default().bold(),
        };
        match &self.verdict {
            Some(verdict) => print(&format!("{style}{verdict}{style:#}\n{}", self.text)),
            None => print(&self.text),
        }
    }

    pub(super) fn print_json(self, elapsed: Duration) -> Result<()> {
        let mut json =
            Map::from_iter(self.verdict.map(|verdict| ("verdict".into(), verdict.into())));
        json.extend(self.json);
        let Effort { clocks, zones } = self.effort;
        let seconds = elapsed.as_micros() as f64 / 1e6;
        json.insert("stats".into(), json!({"clocks": clocks, "zones": zones, "seconds": seconds}));
        print(&json_line(&json.into()))
    }
}

/// JSON on one line, with even the control characters that JSON allows spelled out.
pub(super) fn json_line(json: &Value) -> String {
    let mut line = String::new();
    for character in json.to_string().chars() {
        if is_unprintable(character) {
            line += &format!("\\u{:04x}", u32::from(character));
        } else {
            line.push(character);
        }
    }
    line + "\n"
}

/// A reader that has closed the pipe has seen all that it wants.
pub(super) fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::input(format!("cannot write to stdout: {error}")))
        }
        _ => Ok(()),
    }
}
