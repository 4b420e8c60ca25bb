//! What a job found.

use std::fmt;

use super::Witness;
use crate::error::Diagnostic;
use crate::lint::Finding;
use crate::query::Effort;
use crate::{Error, Result};

/// The answer to a job's question.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// The trace, or every word of the model, satisfies the spec.
    Holds,
    /// The trace, or some word of the model, does not.
    Violated,
    /// Some word satisfies the spec.
    Sat,
    /// No word does.
    Unsat,
    /// The two specs have the same words.
    Equivalent,
    /// Some word satisfies only one of them.
    Different,
    /// No requirement is contradictory, a tautology, redundant or vacuous.
    Clean,
    /// Some requirement is.
    Findings,
    /// A budget ran out first.
    Unknown,
}

impl Verdict {
    pub(crate) fn holds_if(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Violated }
    }
}

/// Writes the word that the command prints, such as `unsat`.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Holds => "holds",
            Self::Violated => "violated",
            Self::Sat => "sat",
            Self::Unsat => "unsat",
            Self::Equivalent => "equivalent",
            Self::Different => "different",
            Self::Clean => "clean",
            Self::Findings => "findings",
            Self::Unknown => "unknown",
        })
    }
}

/// Something that deserves a look, but did not stop the job.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(pub(crate) Diagnostic);

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A verdict with its evidence. Lists that a job has no use for are empty.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(crate) verdict: Verdict,
    pub(crate) witness: Option<Witness>,
    pub(crate) requirements: Vec<Judgement>,
    pub(crate) conflict: Vec<String>,
    pub(crate) differences: Vec<Difference>,
    pub(crate) findings: Vec<Finding>,
    pub(crate) undecided: Vec<String>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) effort: Effort,
}

impl Outcome {
    pub(crate) fn new(verdict: Verdict) -> Self {
        Self {
            verdict,
            witness: None,
            requirements: Vec::new(),
            conflict: Vec::new(),
            differences: Vec::new(),
            findings: Vec::new(),
            undecided: Vec::new(),
            warnings: Vec::new(),
            effort: Effort::default(),
        }
    }

    /// Turns a budget that ran out into the verdict `unknown`.
    pub(crate) fn or_unknown(result: Result<Self>) -> Result<Self> {
        result.or_else(|error| {
            let mut outcome = Self::new(Verdict::Unknown);
            outcome.leave_open("the verdict", error).map(|()| outcome)
        })
    }

    /// Records that a budget ran out on `question`. Any other error is passed on.
    pub(crate) fn leave_open(&mut self, question: impl fmt::Display, error: Error) -> Result<()> {
        if !error.is_out_of_budget() {
            return Err(error);
        }
        self.undecided.push(format!("{question}: {error}"));
        Ok(())
    }

    /// The verdict on the whole spec.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The word behind `sat`, or the first behind `violated` in [`check`](crate::check) or behind
    /// `different`.
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_ref()
    }

    /// From [`eval`](crate::eval()), [`accepts`](crate::accepts) and [`check`](crate::check): the
    /// verdict on each requirement, in the order of the spec.
    pub fn requirements(&self) -> &[Judgement] {
        &self.requirements
    }

    /// From [`sat`](crate::sat) on named requirements: some that no word satisfies together. None
    /// of them can be left out, unless [`undecided`](Self::undecided) says so.
    pub fn conflict(&self) -> impl Iterator<Item = &str> {
        self.conflict.iter().map(String::as_str)
    }

    /// From [`compare`](crate::compare): a word for each direction that fails.
    pub fn differences(&self) -> &[Difference] {
        &self.differences
    }

    /// From [`lint`](crate::lint()): what is wrong with the requirements.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// A sentence for each question on which a budget ran out. There can be some beside a verdict
    /// other than `unknown`, when that verdict does not depend on them.
    pub fn undecided(&self) -> impl Iterator<Item = &str> {
        self.undecided.iter().map(String::as_str)
    }

    /// The job's own warnings. Each input keeps those from reading it.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// The verdict on one requirement.
#[derive(Clone, Debug)]
pub struct Judgement {
    pub(crate) name: String,
    pub(crate) verdict: Verdict,
    pub(crate) reasons: Vec<String>,
    /// The reasons as data: more members for the requirement's JSON object.
    pub(crate) details: serde_json::Map<String, serde_json::Value>,
    pub(crate) witness: Option<Witness>,
}

impl Judgement {
    pub(crate) fn new(name: &str, verdict: Verdict) -> Self {
        let details = serde_json::Map::new();
        Self { name: name.to_owned(), verdict, reasons: Vec::new(), details, witness: None }
    }

    /// The requirement's name; `spec` for a formula that has none.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// `holds`, `violated` or `unknown`.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Why, in sentences for people. Their wording may change.
    pub fn reasons(&self) -> impl Iterator<Item = &str> {
        self.reasons.iter().map(String::as_str)
    }

    /// From [`check`](crate::check): a run of the model that violates the requirement.
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_ref()
    }
}

/// A word that satisfies one of two specs and violates the other.
#[derive(Clone, Debug)]
pub struct Difference {
    pub(crate) satisfies_first: bool,
    pub(crate) requirement: String,
    pub(crate) witness: Witness,
}

impl Difference {
    /// Whether it is the first spec that the word satisfies.
    pub fn satisfies_first(&self) -> bool {
        self.satisfies_first
    }

    /// A requirement of the other spec that the word violates.
    pub fn requirement(&self) -> &str {
        &self.requirement
    }

    /// The word.
    pub fn witness(&self) -> &Witness {
        &self.witness
    }
}
