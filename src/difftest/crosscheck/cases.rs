//! The cases of a cross-check. They take the operators in turn, plain and starred, asserted and
//! denied. A pinned word has to be short, so each is aimed at one likely mistranslation, and chosen
//! to tell the formula from as many others as it can.

use mitppl_oracle::{Formula, Interval, Modality, Time, Word, holds};

use super::Settings;
use super::slips::{self, Slip};
use crate::difftest::generate::{self, Dice, Formulas, OPERATORS, Operator, Probe, Shape, Ticks};
use crate::difftest::question::Question;
use crate::difftest::{edit, pin::pinned};
use crate::search::Tuning;
use crate::syntax::{Temporal, mightyppl};
use crate::{Error, Result, Words, text};

/// The most formulas that are tried for one pinned case.
const FORMULAS: usize = 64;
/// Words that are tried for one formula.
const WORDS: usize = 48;

/// Reads a list such as `F,U,On`.
pub(super) fn operators(list: Option<&str>) -> Result<Vec<Operator>> {
    let Some(list) = list else { return Ok(OPERATORS.to_vec()) };
    let unknown = |name| {
        let all = OPERATORS.map(|(operator, direction)| operator.spelling(direction));
        Error::input(format!("`{}` is not a temporal operator", text::escape(name)))
            .help(format!("choose from {}", all.join(",")))
    };
    list.split(',').map(|name| Temporal::spelt(name.trim()).ok_or_else(|| unknown(name))).collect()
}

pub(super) fn case(settings: &Settings, operators: &[Operator], number: usize) -> Result<Question> {
    let dice = &mut Dice::seeded(fastrand::Rng::with_seed(settings.seed).u64(..) ^ number as u64);
    let portable = settings.against.is_some();
    let shape = Shape { operators, portable, weight: 6, ..Shape::DECISION };
    let (operator, round) = (operators[number % operators.len()], number / operators.len());
    let kind = generate::kind_of_words(dice);
    let words = settings.words.unwrap_or(kind);
    let (formula, word) = if round % 5 == 4 {
        (generate::query(dice, shape), None)
    } else {
        let (formula, word) = Aim::at(operator, round - round / 5, shape, words).case(dice)?;
        (formula, Some(word))
    };
    Ok(Question { formula, words, word, network: None, tuning: Tuning::all(), seed: 0 })
}

/// The mistake that a pinned case is made to expose, and where.
struct Aim<'a> {
    operator: Operator,
    strict: bool,
    denied: bool,
    slip: Slip,
    shape: Shape<'a>,
    words: Words,
}

impl<'a> Aim<'a> {
    /// Sixteen turns aim at every slip, plain and starred. The next sixteen have the other signs.
    fn at(operator: Operator, turn: usize, shape: Shape<'a>, words: Words) -> Self {
        let (pair, slips) = (turn / 2, Slip::ALL.len());
        let strict = turn.is_multiple_of(2) || shape.portable && operator.0.arity().is_none();
        let denied = (turn + pair + pair / slips) % 2 == 1;
        Self { operator, strict, denied, slip: Slip::ALL[pair % slips], shape, words }
    }

    /// A formula and a word on which the slip changes the verdict. Where none turns up, as for the
    /// order of one argument, the word is chosen for the other slips alone.
    fn case(&self, dice: &mut Dice) -> Result<(Formula, Word)> {
        for _ in 0..FORMULAS {
            let (head, inner) = self.formula(dice);
            let Some(wrong) = self.slip.apply(&head) else { continue };
            let place = inner.subformulas().position(|part| *part == head).unwrap_or(0);
            let wrong = edit::replace(&inner, place, |_| wrong);
            if let (true, case) = self.telling(dice, &inner, &wrong)? {
                return Ok(case);
            }
        }
        let (_, inner) = self.formula(dice);
        Ok(self.telling(dice, &inner, &inner)?.1)
    }

    /// A formula of the operator, and the same with its sign and its surroundings.
    fn formula(&self, dice: &mut Dice) -> (Formula, Formula) {
        let (inside, beside) = (usize::from(dice.one_in(4)), dice.one_in(4));
        let mut formulas = Formulas::new(dice, self.shape);
        let head = formulas.headed(self.operator, inside);
        let head = edit::remodel(&head, |m| Modality { strict: self.strict, ..m });
        let signed = if self.denied { !head.clone() } else { head.clone() };
        (head, if beside { formulas.beside_a_literal(signed) } else { signed })
    }

    /// A formula that asks for `inner`, and a word on which many of its slips get another verdict.
    /// `wrong` counts most, and the flag says whether it is among them.
    fn telling(
        &self,
        dice: &mut Dice,
        inner: &Formula,
        wrong: &Formula,
    ) -> Result<(bool, (Formula, Word))> {
        let (probe, verdict) = (Probe::any(dice), dice.coin());
        let [formula, wrong] = [inner, wrong].map(|each| probe.formula(each.clone()));
        let slips: Vec<_> = slips::all(inner).into_iter().map(|slip| probe.formula(slip)).collect();
        let mut scored = Vec::new();
        for _ in 0..WORDS {
            let word = generate::word(dice, inner, self.words, Ticks::SHORT)?;
            let word = probe.word(dice, inner, &word)?;
            let found = holds(&formula, &word)?;
            let mut told = 0;
            for slip in &slips {
                told += usize::from(holds(slip, &word)? != found);
            }
            let hit = holds(&wrong, &word)? != found;
            scored.push(((hit, found == verdict && told > 0, told), word));
        }
        scored.sort_by_key(|(score, word)| (std::cmp::Reverse(*score), word.events().len()));
        let ((hit, ..), word) = scored.swap_remove(0);
        Ok((hit, (formula, word)))
    }
}

/// The question with each of some short words pinned, the shortest first.
pub(super) fn with_words(question: &Question) -> Result<Vec<Question>> {
    let dice = &mut Dice::seeded(0);
    let mut words = Vec::new();
    for _ in 0..WORDS {
        words.push(generate::word(dice, &question.formula, question.words, Ticks::SHORT)?);
    }
    words.sort_by_key(|word| word.events().len());
    Ok(words.into_iter().map(|word| Question { word: Some(word), ..question.clone() }).collect())
}

/// What an outside tool is asked, if MightyPPL's syntax can state it. Bounds are scaled to whole
/// numbers, which keeps the verdict.
pub(super) fn spec(question: &Question) -> Result<Option<String>> {
    let formula = match &question.word {
        Some(word) => pinned(&question.formula, word, true)?,
        None => question.formula.clone(),
    };
    let unit = edit::unit(&formula)?;
    let mut formula = edit::scale(&formula, Time::new(unit.denominator(), 1)?)?;
    if unit == Time::ZERO {
        // MightyPPL fails on a formula without a positive bound. This is true, and has one.
        let soon = Modality::future(Interval::closed(0.into(), 1.into())?).starred();
        formula = Formula::And(vec![
            formula,
            Formula::until(soon, Formula::prop("z"), Formula::Const(true)),
        ]);
    }
    Ok(mightyppl::print(&formula))
}
