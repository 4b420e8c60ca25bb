//! The other tools, as black boxes on `PATH`, one process at a time.
//!
//! They get only the `sat` queries, since each needs a model to be rewritten by hand.

use std::fs;

use mitppl::difftest::dialects;

use crate::Result;
use crate::process::{self, Finished, is_on_path};
use crate::query::Query;

#[derive(Clone, Copy)]
pub struct Timed {
    pub seconds: f64,
    /// It was stopped after this time, with no verdict.
    pub stopped: bool,
    pub mode: &'static str,
}

/// The seconds that it took, and whether there is a word. Without that: whether it was stopped.
struct Attempt(f64, std::result::Result<bool, bool>);

impl Attempt {
    /// Reads the verdict that MightyPPL or a TChecker prints.
    fn of(earlier: f64, run: &Finished) -> Self {
        let says = |lines: [&str; 3]| lines.iter().any(|line| run.stdout.contains(line));
        // TChecker refuses an export in which no location is accepting.
        let verdict = if says(["NOT SATISFIABLE", "REACHABLE false", "CYCLE false"])
            || run.stderr.contains("Unknown label")
        {
            Ok(false)
        } else if says(["SATISFIABLE", "REACHABLE true", "CYCLE true"]) {
            Ok(true)
        } else {
            Err(run.stopped)
        };
        Self(earlier + run.seconds, verdict)
    }

    /// A crash, a refusal and a wrong verdict have no time.
    fn timed(self, query: &Query, mode: &'static str) -> Option<Timed> {
        let Self(seconds, verdict) = self;
        match verdict {
            Ok(sat) if sat != (query.verdict == "sat") => {
                eprintln!("{}: a peer ({mode}) gives the other verdict", query.name);
                None
            }
            Err(false) => None,
            _ => Some(Timed { seconds, stopped: verdict.is_err(), mode }),
        }
    }
}

/// MightyPPL in the best of its modes: its own fixpoint, or TChecker on one of its three exports.
pub fn mightyppl(query: &Query, cpu_seconds: u32) -> Result<Option<Timed>> {
    let available = query.model.is_none() && is_on_path("mightyppl") && is_on_path("tck-reach");
    let Some(text) = dialects::mightyppl(&query.spec).filter(|_| available) else {
        return Ok(None);
    };
    let folder = tempfile::tempdir()?;
    let [spec, export] =
        ["spec", "out.tck"].map(|name| folder.path().join(name).display().to_string());
    fs::write(&spec, text)?;

    let mut best: Option<Timed> = None;
    for (mode, options) in [
        ("compflatten", &[&export, "--tck", "--compflatten"][..]),
        ("flatten", &[&export, "--tck"]),
        ("noflatten", &[&export, "--tck", "--noflatten"]),
        ("fixpoint", &[]),
    ] {
        // A mode that is slower than the best so far need not finish.
        let limit = best.map_or(cpu_seconds, |best| cpu_seconds.min(best.seconds as u32 + 1));
        let attempt = || {
            let run =
                process::run(&[&["mightyppl", &spec, query.words()], options].concat(), limit)?;
            let advice =
                run.stdout.lines().last().and_then(|line| line.find("tck-").map(|at| &line[at..]));
            Ok(match advice.filter(|_| !options.is_empty()) {
                // It goes on after a syntax error, with another formula.
                _ if !run.stderr.is_empty() => Attempt(run.seconds, Err(run.stopped)),
                Some(advice) => {
                    let mut command: Vec<_> = advice.split_whitespace().take(5).collect();
                    command.push(&export);
                    Attempt::of(run.seconds, &process::run(&command, limit)?)
                }
                None => Attempt::of(0.0, &run),
            })
        };
        let timed = process::fastest(attempt, |attempt| attempt.0)?.timed(query, mode);
        let rank = |timed: &Timed| (timed.stopped, timed.seconds.to_bits());
        best = best.into_iter().chain(timed).min_by_key(rank);
    }
    Ok(best)
}

/// TEMPORA's translator and its fork of TChecker, whose commands have the prefix `tempora-`.
pub fn tempora(query: &Query, cpu_seconds: u32) -> Result<Option<Timed>> {
    let (kind, checker, algorithm) = match query.is_finite {
        true => ("finite", "tempora-tck-reach", "gtacovreach"),
        false => ("infinite", "tempora-tck-liveness", "gtascc"),
    };
    let available = query.model.is_none() && is_on_path("mitl2gta") && is_on_path(checker);
    let Some(text) = dialects::tempora(&query.spec).filter(|_| available) else { return Ok(None) };
    let folder = tempfile::tempdir()?;
    let [spec, export] = ["spec", "out"].map(|name| folder.path().join(name).display().to_string());
    fs::write(&spec, text)?;

    let attempt = || {
        let translate =
            ["mitl2gta", "-f", &spec, "-m", "satisfiability", "-t", kind, "-o", &export];
        let run = process::run(&translate, cpu_seconds)?;
        let Some(labels) = run.stdout.lines().find_map(|line| line.strip_prefix("Labels:")) else {
            return Ok(Attempt(run.seconds, Err(run.stopped)));
        };
        let check = [checker, "-a", algorithm, "-l", labels.trim(), &export];
        Ok(Attempt::of(run.seconds, &process::run(&check, cpu_seconds)?))
    };
    Ok(process::fastest(attempt, |attempt| attempt.0)?.timed(query, algorithm))
}
