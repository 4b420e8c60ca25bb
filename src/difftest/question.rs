//! The case that most properties share: a formula, with a word or a network where one is needed.

use std::{fmt, time::Duration};

use mitppl_oracle::{Bound, Formula, Interval, Modality, Time, Word};

use super::generate::{self, Dice, Formulas, Probe, Shape, Sketch, Ticks};
use super::property::Case;
use super::tally::Tally;
use super::{edit, shrink};
use crate::api::{Build, Polarity, Solver, misplaced_point};
use crate::budget::Budget;
use crate::model::{self, Network, System};
use crate::query::Ending;
use crate::search::{Optimisation, Tuning};
use crate::syntax::{self, Temporal};
use crate::trace::write_json;
use crate::{Error, Result, Words, baseline};

/// The generators bound the size of a case. This only cuts off the rare one that is slow anyway.
const PATIENCE: Duration = Duration::from_secs(2);

pub(crate) fn patience() -> Budget {
    Budget::new(Some(PATIENCE), None)
}

/// The answer of a build that is expected to be slow on some cases, unless it is slow on this one.
pub(crate) fn second_opinion(
    build: Build,
    (tally, row): (&mut Tally, &str),
    ask: impl FnOnce(&Budget) -> Result<bool>,
) -> Result<Option<bool>> {
    let (allowance, answered, slow) = match build {
        Build::Reference => (PATIENCE / 2, "reference answered", "reference too slow"),
        Build::Optimised { .. } => (PATIENCE / 10, "tuned answered", "tuned too slow"),
    };
    let verdict = match ask(&patience().at_most(allowance)) {
        Err(error) if error.is_out_of_budget() => None,
        verdict => Some(verdict?),
    };
    tally.count(row, if verdict.is_some() { answered } else { slow });
    Ok(verdict)
}

#[derive(Clone, Debug)]
pub(crate) struct Question {
    pub(crate) formula: Formula,
    pub(crate) words: Words,
    /// Of the kind `words`.
    pub(crate) word: Option<Word>,
    pub(crate) network: Option<Sketch>,
    /// Tried besides the default.
    pub(crate) tuning: Tuning,
    /// For the choices that a check makes itself.
    pub(crate) seed: u64,
}

impl Question {
    /// A question about either kind of words, with a random tuning.
    pub(crate) fn new(dice: &mut Dice, formula: Formula) -> Self {
        let (words, tuning) = (generate::kind_of_words(dice), tuning(dice));
        Self { formula, words, word: None, network: None, tuning, seed: dice.below(1 << 16) as u64 }
    }

    /// A random formula, in any unit of time, with a word that is hard for it.
    pub(crate) fn with_word(dice: &mut Dice, shape: Shape, ticks: Ticks) -> Result<Self> {
        let probe = (!dice.one_in(4)).then(|| Probe::any(dice));
        let formula = if dice.one_in(3) {
            let operator = dice.pick(shape.operators);
            Formulas::new(dice, shape).headed(operator, 0)
        } else {
            Formulas::new(dice, shape).any()
        };
        let asked = probe.map_or(formula.clone(), |probe| probe.formula(formula));
        let question = Self::new(dice, asked).rescaled(dice)?.sharpened(dice);
        let inner = probe.map_or(&question.formula, |_| Probe::inner(&question.formula));
        let mut word = generate::word(dice, inner, question.words, ticks)?;
        if let Some(probe) = probe {
            word = probe.word(dice, inner, &word)?;
        }
        Ok(Self { word: Some(word), ..question })
    }

    /// Now and then, with all bounds multiplied by a fraction or a large number.
    pub(crate) fn rescaled(mut self, dice: &mut Dice) -> Result<Self> {
        if dice.one_in(6) {
            let (numerator, denominator) =
                dice.pick(&[(2, 1), (1, 2), (2, 3), (1000, 1), (1, 100)]);
            self.formula = edit::scale(&self.formula, Time::new(numerator, denominator)?)?;
        }
        Ok(self)
    }

    /// Now and then [pointed](Self::pointed), if the builds allow that.
    pub(crate) fn sharpened(mut self, dice: &mut Dice) -> Self {
        if let Some(sharp) = dice.one_in(4).then(|| self.pointed(dice)).filter(is_allowed) {
            self.formula = sharp;
        }
        self
    }

    /// The formula with one interval cut down to its last end, if it has one that can be.
    pub(crate) fn pointed(&self, dice: &mut Dice) -> Formula {
        let can_be = |(index, part)| {
            let (operator, modality) = Temporal::of(part)?;
            (operator.arity().is_some() && modality.interval != Interval::ALL).then_some(index)
        };
        let indices: Vec<_> = self.formula.subformulas().enumerate().filter_map(can_be).collect();
        if indices.is_empty() {
            return self.formula.clone();
        }
        let cut = |modality @ Modality { interval, .. }| {
            let Bound { value, .. } = interval.upper().unwrap_or(interval.lower());
            Modality { interval: Interval::closed(value, value).unwrap_or(interval), ..modality }
        };
        edit::replace(&self.formula, dice.pick(&indices), |part| edit::remodel(part, cut))
    }

    /// With awkward names and comparisons.
    pub(crate) fn disguised(self, dice: &mut Dice) -> Result<Self> {
        let Some(word) = &self.word else { return Ok(self) };
        let (formula, word) = generate::disguise(dice, &self.formula, word)?;
        Ok(Self { formula, word: Some(word), ..self })
    }

    /// The formula and the word, for a property that makes both.
    pub(crate) fn membership(&self) -> Result<(&Formula, &Word)> {
        Ok((&self.formula, self.word.as_ref().ok_or_else(|| Error::bug("a case has no word"))?))
    }

    pub(crate) fn model(&self) -> Result<Option<Network>> {
        self.network.as_ref().map(|sketch| model::parse("network", &sketch.to_string())).transpose()
    }

    /// The optimised build as users get it, and then with this question's tuning.
    pub(crate) fn optimised(&self) -> [Build; 2] {
        let jobs = if self.seed.is_multiple_of(8) { 2 } else { 1 };
        [(Tuning::all(), jobs), (self.tuning, 1)]
            .map(|(tuning, jobs)| Build::Optimised { tuning, jobs })
    }

    /// Whether `build` finds a word of `formula`, among those of the network if there is one. The
    /// oracle has checked any word that the optimised build finds.
    pub(crate) fn solves(&self, formula: &Formula, build: Build, budget: &Budget) -> Result<bool> {
        let network = self.model()?;
        let system = network.as_ref().map(System::closed);
        if let Build::Reference = build {
            // The fixpoint alone shares no code with the optimised search.
            return baseline::is_satisfiable(formula, self.words, system.as_ref(), budget);
        }
        let solver = Solver::new(formula.atoms(), self.words, system.as_ref(), build)?;
        Ok(solver.solve(formula, budget)?.is_some())
    }
}

/// Whether every one-point interval of `formula` stands where the builds take it.
pub(crate) fn is_allowed(formula: &Formula) -> bool {
    misplaced_point(formula, Polarity::Positive).is_none()
}

/// No optimisation, one alone, all but one, or any set.
fn tuning(dice: &mut Dice) -> Tuning {
    let one = dice.pick(&Optimisation::ALL);
    match dice.below(6) {
        0 => Tuning::none(),
        1 | 2 => Tuning::none().with(one),
        3 | 4 => Tuning::all().without(one),
        _ => {
            Optimisation::ALL.into_iter().filter(|_| dice.coin()).fold(Tuning::none(), Tuning::with)
        }
    }
}

fn left_out(tuning: Tuning) -> Vec<Optimisation> {
    Optimisation::ALL.into_iter().filter(|&each| !tuning.has(each)).collect()
}

/// A build, named by the options that select it.
pub(crate) fn describe(build: Build) -> String {
    let Build::Optimised { tuning, jobs } = build else { return "the reference".to_owned() };
    let names: Vec<_> = left_out(tuning).into_iter().map(Optimisation::name).collect();
    let without =
        if names.is_empty() { String::new() } else { format!(" --without {}", names.join(",")) };
    format!("the optimised build (--jobs {jobs}{without})")
}

impl Case for Question {
    fn smaller(&self) -> Vec<Self> {
        let formulas = shrink::formula(&self.formula).into_iter().filter(is_allowed);
        let words = self.word.iter().flat_map(shrink::word);
        let networks = self.network.iter().flat_map(Sketch::smaller);
        let tunings = left_out(self.tuning).into_iter().map(|each| self.tuning.with(each));
        (formulas.map(|formula| Self { formula, ..self.clone() }))
            .chain(words.map(|word| Self { word: Some(word), ..self.clone() }))
            .chain(networks.map(|network| Self { network: Some(network), ..self.clone() }))
            .chain(tunings.map(|tuning| Self { tuning, ..self.clone() }))
            .collect()
    }
}

/// A shell command that asks the question.
impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (formula, words) = (syntax::print(&self.formula), flag(self.words));
        match (&self.word, &self.network) {
            (Some(word), _) => {
                write!(f, "echo '{}' | mitppl accepts -f '{formula}' -", trace(word))
            }
            (None, Some(network)) => {
                write!(f, "mitppl check {words} -f '!({formula})' - <<EOF\n{network}EOF")
            }
            (None, None) => write!(f, "mitppl sat {words} -f '{formula}'"),
        }
    }
}

pub(crate) fn flag(words: Words) -> &'static str {
    if words == Words::Finite { "--fin" } else { "--inf" }
}

pub(crate) fn ending(word: &Word) -> Ending {
    word.repeat().map_or(Ending::Stop, Ending::Periodic)
}

/// A word in the form of a witness.
pub(crate) fn trace(word: &Word) -> serde_json::Value {
    write_json(word.events(), ending(word))
}
