//! MightyPPL's command line, for the scripts that were written for it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{ArgGroup, Parser};

use super::commands::Job;
use super::files::Files;
use super::report::Report;
use crate::{Format, Layout, Options, Result, Spec, Verdict, Words, text};

/// MightyPPL's command line. It exits 0 on either verdict
#[derive(Debug, Parser)]
#[command(name = "mitppl", after_help = "Example:\n  mitppl spec.mitl --inf spec.tck --tck")]
#[command(group = ArgGroup::new("words").required(true), group = ArgGroup::new("format"))]
pub(super) struct Arguments {
    /// The spec
    spec: PathBuf,
    /// Write the automaton here, instead of deciding the spec
    #[arg(requires = "format")]
    out: Option<PathBuf>,
    /// Finite words
    #[arg(long, group = "words")]
    pub(super) fin: bool,
    /// Infinite words
    #[arg(long, group = "words")]
    inf: bool,
    /// TChecker's format
    #[arg(long, group = "format", requires = "out")]
    tck: bool,
    /// Uppaal's format, with the query beside it
    #[arg(long, group = "format", requires = "out")]
    xml: bool,
    /// One automaton per component
    #[arg(long, requires = "out", conflicts_with = "compflatten")]
    noflatten: bool,
    /// One automaton per tester
    #[arg(long, requires = "out")]
    compflatten: bool,
    /// Has no effect
    #[arg(long = "debug")]
    _debug: bool,
    /// Has no effect
    #[arg(long = "noback")]
    _noback: bool,
}

/// Whether the line starts with something other than a command, and then chooses the words.
pub(super) fn is_meant(line: &[OsString], usual: &clap::Command) -> bool {
    let [_, first, rest @ ..] = line else { return false };
    rest.iter().any(|word| word == "--fin" || word == "--inf")
        && (first == "-" || !first.as_encoded_bytes().starts_with(b"-"))
        && first != "help"
        && usual.find_subcommand(first).is_none()
}

impl Arguments {
    pub(super) fn run(&self, job: &Job) -> Result<Report> {
        let mut files = Files::reading([&self.spec])?;
        let spec = job.warned(Spec::read(&self.spec)?, Spec::warnings);
        let Some(out) = &self.out else { return decide(&spec, &job.options) };
        files.claim(out)?;
        let format = if self.xml { Format::Xml } else { Format::Tck };
        let layout = match (self.noflatten, self.compflatten) {
            (true, _) => Layout::Components,
            (_, true) => Layout::Network,
            _ => Layout::Flat,
        };
        let export = crate::translate(&spec, None, format, layout, &job.options)?;
        job.warn_all(export.warnings());
        let mut report = Report::default();
        report.save(out, export.text());
        if let Some((extension, query)) = export.query() {
            // MightyPPL writes `out.xml.q`, and Uppaal looks for `out.q`.
            let mut paths =
                vec![out.with_added_extension(extension), out.with_extension(extension)];
            paths.dedup();
            for path in paths {
                files.claim(&path)?;
                report.save(&path, query);
            }
        }
        report.text = back_end_command(export.text(), out);
        Ok(report)
    }
}

/// The command that the export names, for this file. Scripts take it from the last line of stdout.
fn back_end_command(export: &str, out: &Path) -> String {
    let stem = out.with_extension("");
    let word = |word: &str| {
        let word = match word.split_once("QUERY") {
            Some((before, after)) => format!("{before}{}{after}", stem.display()),
            None if word == "FILE" => out.display().to_string(),
            None => return word.to_owned(),
        };
        shlex::try_quote(&text::escape(&word)).unwrap_or_default().into_owned()
    };
    let command = export.lines().find_map(|line| line.split_once("check with: "));
    let words = command.map(|(_, command)| Vec::from_iter(command.split(' ').map(word)));
    words.map_or_else(String::new, |words| words.join(" ") + "\n")
}

fn decide(spec: &Spec, options: &Options) -> Result<Report> {
    let line = match (crate::sat(spec, options)?.verdict(), options.words) {
        (Verdict::Sat, Words::Finite) => "SATISFIABLE (by a finite timed word)",
        (Verdict::Sat, Words::Infinite) => "SATISFIABLE (by an infinite timed word)",
        (Verdict::Unsat, Words::Finite) => "NOT SATISFIABLE (by finite timed words)",
        (Verdict::Unsat, Words::Infinite) => "NOT SATISFIABLE (by infinite timed words)",
        (other, _) => return Err(crate::Error::bug(format!("`sat` with no budget said {other}"))),
    };
    Ok(Report { text: format!("{line}\n"), ..Report::default() })
}
