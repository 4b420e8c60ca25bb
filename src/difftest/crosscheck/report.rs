//! What a cross-check found, as text and as data.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::{Panel, Party, Reply, Settings, cases, optimised};
use crate::api::Solver;
use crate::difftest::question::{Question, flag, trace};
use crate::{Error, ErrorKind, Result, syntax, text};

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Report {
    seed: u64,
    cases: usize,
    /// By party.
    pub(super) counts: BTreeMap<&'static str, Counts>,
    /// Those that shrink to the same question are listed once.
    pub(super) disagreements: Vec<Disagreement>,
    #[serde(skip)]
    settings: Settings,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Counts {
    pub(super) agreements: usize,
    pub(super) disagreements: usize,
    pub(super) refusals: usize,
    pub(super) timeouts: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    first_refusal: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Disagreement {
    party: &'static str,
    /// The numbers of the cases that shrink to this.
    cases: Vec<usize>,
    pub(super) formula: String,
    words: &'static str,
    /// The word that is pinned, or else a witness.
    word: Option<serde_json::Value>,
    /// The text that an outside tool was given.
    spec: Option<String>,
    answer: String,
    evidence: &'static str,
    /// Asks mitppl the shrunk question.
    ask: String,
    /// Runs the first of the cases again.
    pub(super) repeat: String,
}

impl Party {
    fn name(self) -> &'static str {
        match self {
            Self::Optimised => "optimised",
            Self::Reference => "reference",
            Self::Outside => "outside",
        }
    }
}

impl Counts {
    pub(super) fn refused(&mut self, reason: String) {
        self.refusals += 1;
        self.first_refusal.get_or_insert(reason);
    }
}

impl Disagreement {
    pub(super) fn new(
        party: Party,
        question: &Question,
        reply: &Reply,
        panel: &Panel,
    ) -> Result<Self> {
        let Question { formula, words, word, .. } = question;
        let expected = panel.expected(question)?;
        let witness = match (word, expected) {
            (None, Some(true)) => Solver::new(formula.atoms(), *words, None, optimised())?
                .solve(formula, panel.budget)?,
            _ => None,
        };
        let shown = word.as_ref().or(witness.as_ref().and_then(|witness| witness.word()));
        let evidence = match (expected, shown) {
            (None, _) => "it should have given a verdict",
            (Some(true), Some(_)) => "the oracle finds that this word satisfies the formula",
            (Some(false), Some(_)) => "the oracle finds that the pinned word violates the formula",
            (Some(true), None) => "the optimised build finds a word, though no periodic one",
            (Some(false), None)
                if panel.ask(Party::Reference, question)? == Reply::Verdict(false) =>
            {
                "both builds find no word, and no short word that was pinned gets that answer"
            }
            (Some(false), None) => "the optimised build finds no word",
        };
        Ok(Self {
            party: party.name(),
            cases: Vec::new(),
            formula: syntax::print(formula),
            words: flag(*words),
            word: shown.map(trace),
            spec: if party == Party::Outside { cases::spec(question)? } else { None },
            answer: match reply {
                Reply::Verdict(true) => "sat".to_owned(),
                Reply::Verdict(false) => "unsat".to_owned(),
                Reply::Refusal(reason) => reason.clone(),
                Reply::Timeout => "unknown".to_owned(),
            },
            evidence,
            ask: question.to_string(),
            repeat: String::new(),
        })
    }
}

impl Report {
    pub(super) fn new(settings: &Settings) -> Self {
        let (counts, disagreements) = Default::default();
        Self {
            seed: settings.seed,
            cases: settings.cases,
            counts,
            disagreements,
            settings: settings.clone(),
        }
    }

    pub(crate) fn agrees(&self) -> bool {
        self.disagreements.is_empty()
    }

    pub(super) fn counts(&mut self, party: Party) -> &mut Counts {
        self.counts.entry(party.name()).or_default()
    }

    pub(super) fn add(&mut self, party: Party, case: usize, new: Disagreement) {
        self.counts(party).disagreements += 1;
        match self
            .disagreements
            .iter_mut()
            .find(|old| (old.party, &old.ask) == (new.party, &new.ask))
        {
            Some(old) => old.cases.push(case),
            None => {
                let repeat = self.settings.command(case);
                self.disagreements.push(Disagreement { cases: vec![case], repeat, ..new });
            }
        }
    }

    /// Fails if all agree only because `party` gave no verdict.
    pub(super) fn unless_empty(mut self, party: Party) -> Result<Self> {
        let Counts { agreements, refusals, timeouts, first_refusal, .. } =
            self.counts(party).clone();
        if agreements > 0 || !self.agrees() {
            return Ok(self);
        }
        let kind =
            if timeouts > 0 && refusals == 0 { ErrorKind::Timeout } else { ErrorKind::Input };
        let message = format!("nothing was compared: {refusals} refusals, {timeouts} timeouts");
        Err(Error::new(kind, message).help(match first_refusal {
            Some(reason) => format!(
                "the command must print a line that starts with SATISFIABLE or NOT SATISFIABLE; \
                 the first refusal: {reason}"
            ),
            None if timeouts > 0 => "raise --case-timeout".to_owned(),
            None => "raise --cases".to_owned(),
        }))
    }
}

impl Settings {
    /// The command line that runs one case again.
    fn command(&self, case: usize) -> String {
        let mut command =
            format!("mitppl crosscheck --seed {} --first-case {case} --cases 1", self.seed);
        if self.limit != Self::default().limit {
            command += &format!(" --case-timeout {}", self.limit.as_secs_f64());
        }
        if let Some(words) = self.words {
            command += &format!(" {}", flag(words));
        }
        for (option, value) in [("--operators", &self.operators), ("--against", &self.against)] {
            if let Some(quoted) = value.as_deref().and_then(|value| shlex::try_quote(value).ok()) {
                command += &format!(" {option} {quoted}");
            }
        }
        command
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} cases, seed {}", self.cases, self.seed)?;
        writeln!(f, "{:9}  agreements  disagreements  refusals  timeouts", "")?;
        let mut counts: Vec<_> = self.counts.iter().collect();
        counts.sort_by_key(|(party, _)| **party == Party::Outside.name());
        for (party, Counts { agreements, disagreements, refusals, timeouts, first_refusal }) in
            counts
        {
            writeln!(
                f,
                "{party:9}  {agreements:10}  {disagreements:13}  {refusals:8}  {timeouts:8}"
            )?;
            if let Some(reason) = first_refusal {
                writeln!(f, "the first refusal: {reason}")?;
            }
        }
        self.disagreements.iter().try_for_each(|disagreement| write!(f, "\n{disagreement}"))
    }
}

impl fmt::Display for Disagreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { party, answer, evidence, .. } = self;
        let cases: Vec<_> = self.cases.iter().map(usize::to_string).collect();
        writeln!(f, "case {}: {party} answers {answer}, but {evidence}", cases.join(", "))?;
        writeln!(f, "  formula: {} ({})", self.formula, self.words)?;
        if let Some(word) = &self.word {
            writeln!(f, "  word:    {word}")?;
        }
        if let Some(spec) = &self.spec {
            writeln!(f, "  spec:    {spec}")?;
        }
        writeln!(f, "  ask:     {}", self.ask)?;
        writeln!(f, "  repeat:  {}", text::escape(&self.repeat))
    }
}
