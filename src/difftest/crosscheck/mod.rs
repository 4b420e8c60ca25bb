//! `mitppl crosscheck`: the oracle, both builds and an outside translator on the same random cases.
//!
//! Most cases pin a word by a formula. The oracle then knows the verdict, and a tool that only
//! decides satisfiability shows its faults in membership too. On the others the optimised build is
//! the judge, and the oracle has checked its witness if it says `sat`.

mod cases;
mod process;
mod report;
mod slips;
#[cfg(test)]
mod tests;
mod tool;

use std::collections::BTreeMap;
use std::time::Duration;

use mitppl_oracle::holds;

use super::property::Case;
use super::question::Question;
use super::shrink::minimise;
use crate::api::{Build, accepts_word};
use crate::budget::Budget;
use crate::search::Tuning;
use crate::{Error, ErrorKind, Result, Words};
use report::Disagreement;
pub(crate) use report::Report;
use tool::{Reply, Tool};

/// The most new questions in one descent from a disagreement to a smaller one.
const MAX_SHRINKING: usize = 200;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) seed: u64,
    pub(crate) cases: usize,
    /// The number of the first case. A case depends only on its number and on the other settings.
    pub(crate) first: usize,
    /// A command line, with `{spec}` and `{words}`.
    pub(crate) against: Option<String>,
    /// For one answer.
    pub(crate) limit: Duration,
    /// Temporal operators, separated by commas; `None` is all.
    pub(crate) operators: Option<String>,
    /// `None` is both kinds.
    pub(crate) words: Option<Words>,
}

impl Default for Settings {
    fn default() -> Self {
        let limit = Duration::from_secs(10);
        Self { seed: 0, cases: 300, first: 0, against: None, limit, operators: None, words: None }
    }
}

/// Fails if no case could be compared. `progress` is told the number of cases that are done.
pub(crate) fn run(
    settings: &Settings,
    progress: &mut dyn FnMut(usize),
    budget: &Budget,
) -> Result<Report> {
    let Some(command) = &settings.against else { return compare(settings, None, progress, budget) };
    let tool = Tool::new(command, settings.limit)?;
    // A command that is not told the kind of word is taken to decide the default kind.
    let words = settings.words.or((!command.contains("{words}")).then(Words::default));
    let outside = &|spec: &str, words| tool.ask(spec, words, budget);
    compare(&Settings { words, ..settings.clone() }, Some(outside), progress, budget)
}

/// Answers for the text of a spec.
type Translator<'a> = &'a dyn Fn(&str, Words) -> Result<Reply>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Party {
    Optimised,
    Reference,
    Outside,
}

fn compare(
    settings: &Settings,
    outside: Option<Translator>,
    progress: &mut dyn FnMut(usize),
    budget: &Budget,
) -> Result<Report> {
    let operators = cases::operators(settings.operators.as_deref())?;
    let mut panel = Panel { outside, limit: settings.limit, budget, asked: BTreeMap::new() };
    let mut report = Report::new(settings);
    let mut parties = vec![Party::Optimised, Party::Reference];
    parties.extend(outside.map(|_| Party::Outside));
    for done in 0..settings.cases {
        let number = settings.first.checked_add(done);
        let number = number.ok_or_else(|| Error::input("the number of a case overflows"))?;
        let question = cases::case(settings, &operators, number)?;
        let expected = panel.expected(&question)?;
        for &party in
            parties.iter().filter(|&&party| expected.is_some() || party == Party::Optimised)
        {
            let counts = report.counts(party);
            match panel.ask(party, &question)? {
                Reply::Timeout => counts.timeouts += 1,
                Reply::Refusal(reason) if party == Party::Outside => counts.refused(reason),
                Reply::Verdict(found) if expected != Some(!found) => counts.agreements += 1,
                reply => {
                    let (question, reply) = panel.shrink(party, (question.clone(), reply))?;
                    let found = Disagreement::new(party, &question, &reply, &panel)?;
                    report.add(party, number, found);
                }
            }
        }
        progress(done + 1);
    }
    report.unless_empty(parties[parties.len() - 1])
}

fn optimised() -> Build {
    Build::Optimised { tuning: Tuning::all(), jobs: 1 }
}

/// Those who answer.
struct Panel<'a> {
    outside: Option<Translator<'a>>,
    limit: Duration,
    budget: &'a Budget,
    /// Shrinking comes to the same small questions again and again.
    asked: BTreeMap<(Party, String), Option<Reply>>,
}

impl Panel<'_> {
    /// The right verdict, if it is known.
    fn expected(&self, question: &Question) -> Result<Option<bool>> {
        if let Some(word) = &question.word {
            return Ok(Some(holds(&question.formula, word)?));
        }
        Ok(match self.ask(Party::Optimised, question)? {
            Reply::Verdict(verdict) => Some(verdict),
            _ => None,
        })
    }

    fn ask(&self, party: Party, question: &Question) -> Result<Reply> {
        self.budget.check()?;
        if let (Party::Outside, Some(translator)) = (party, self.outside) {
            return match cases::spec(question)? {
                Some(spec) => translator(&spec, question.words),
                None => Ok(Reply::Refusal("its syntax cannot state the formula".to_owned())),
            };
        }
        let build = if party == Party::Reference { Build::Reference } else { optimised() };
        let budget = &self.budget.at_most(self.limit);
        let verdict = match &question.word {
            Some(word) => accepts_word(&question.formula, word, build, budget),
            None => question.solves(&question.formula, build, budget),
        };
        self.budget.check()?;
        Ok(match verdict {
            Ok(verdict) => Reply::Verdict(verdict),
            Err(error) if error.kind() == ErrorKind::Timeout => Reply::Timeout,
            Err(error) => Reply::Refusal(error.to_string()),
        })
    }

    /// The reply of `party` if it is wrong. Only an outside tool may refuse.
    fn wrong_reply(&self, party: Party, question: &Question) -> Result<Option<Reply>> {
        let (expected, reply) = (self.expected(question)?, self.ask(party, question)?);
        let wrong = match &reply {
            Reply::Verdict(found) => expected == Some(!found),
            Reply::Refusal(_) => party != Party::Outside,
            Reply::Timeout => false,
        };
        Ok(wrong.then_some(reply))
    }

    /// The smallest question found that `party` gets wrong, and its reply.
    fn shrink(&mut self, party: Party, wrong: (Question, Reply)) -> Result<(Question, Reply)> {
        let wrong = self.descend(party, wrong, Question::smaller)?;
        let (question @ Question { word: None, .. }, Reply::Verdict(true)) = &wrong else {
            return Ok(wrong);
        };
        // The oracle cannot refute a bare `sat`, but it can refute a word that `party` accepts.
        let pinned = cases::with_words(question)?;
        let next = |at: &Question| if at.word.is_some() { at.smaller() } else { pinned.clone() };
        self.descend(party, wrong, next)
    }

    /// Moves to the first of the `next` questions that is also answered wrongly, while there is one.
    fn descend(
        &mut self,
        party: Party,
        (question, mut reply): (Question, Reply),
        next: impl Fn(&Question) -> Vec<Question>,
    ) -> Result<(Question, Reply)> {
        let (enough, mut failure) = (self.asked.len() + MAX_SHRINKING, None);
        let question = minimise(question, next, |smaller| {
            let key = (party, smaller.to_string());
            if !self.asked.contains_key(&key) && self.asked.len() < enough && failure.is_none() {
                match self.wrong_reply(party, smaller) {
                    Ok(wrong) => _ = self.asked.insert(key.clone(), wrong),
                    Err(error) => failure = Some(error),
                }
            }
            self.asked.get(&key).cloned().flatten().map(|wrong| reply = wrong).is_some()
        });
        failure.map_or(Ok((question, reply)), Err)
    }
}
