//! The cases of a cross-check. They take the operators in turn, plain and starred, asserted and
//! denied. A pinned word has to be short, so it is chosen to tell the formula from its likely
//! mistranslations.

use mitppl_oracle::{Bound, Direction, Formula, Interval, Modality, Time, Word, holds};

use super::Settings;
use crate::difftest::generate::{self, Dice, Formulas, OPERATORS, Operator, Probe, Shape, Ticks};
use crate::difftest::question::Question;
use crate::difftest::{edit, pin::pinned};
use crate::search::Tuning;
use crate::syntax::{Temporal, mightyppl};
use crate::{Error, Result, text};

/// Words that are tried for each pinned case.
const CANDIDATES: usize = 48;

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
        let inside = usize::from(dice.one_in(4));
        let mut formulas = Formulas::new(dice, shape);
        let strict = round % 3 != 1 || portable && operator.0.arity().is_none();
        let head = edit::remodel(&formulas.headed(operator, inside), |m| Modality { strict, ..m });
        let signed = if round % 2 == 1 { !head } else { head };
        let inner = if round % 5 == 3 { formulas.beside_a_literal(signed) } else { signed };
        let (formula, word) = telling(dice, &inner, words)?;
        (formula, Some(word))
    };
    Ok(Question { formula, words, word, network: None, tuning: Tuning::all(), seed: 0 })
}

/// A formula that asks for `inner`, and a word on which many of its slips get another verdict.
fn telling(dice: &mut Dice, inner: &Formula, words: crate::Words) -> Result<(Formula, Word)> {
    let (probe, verdict) = (Probe::any(dice), dice.coin());
    let formula = probe.formula(inner.clone());
    let slips: Vec<_> =
        slips(inner).into_iter().map(|slip| (probe.formula(slip), dice.pick(&[1, 1, 8]))).collect();
    let mut scored = Vec::new();
    for _ in 0..CANDIDATES {
        let word = generate::word(dice, inner, words, Ticks::SHORT)?;
        let word = probe.word(dice, inner, &word)?;
        let found = holds(&formula, &word)?;
        let mut score = 0;
        for (slip, worth) in &slips {
            score += if holds(slip, &word)? == found { 0 } else { *worth };
        }
        scored.push(((found == verdict && score > 0, score), word));
    }
    scored.sort_by_key(|(score, word)| (std::cmp::Reverse(*score), word.events().len()));
    Ok((formula, scored.swap_remove(0).1))
}

/// The formulas that differ from `formula` by one plausible mistake about one operator.
fn slips(formula: &Formula) -> Vec<Formula> {
    let parts = formula.subformulas().enumerate();
    let each = |(index, part)| {
        mistakes(part).into_iter().map(move |wrong| edit::replace(formula, index, |_| wrong))
    };
    parts.flat_map(each).collect()
}

fn mistakes(formula: &Formula) -> Vec<Formula> {
    let arguments: Vec<Formula> = formula.arguments().into_iter().cloned().collect();
    let Some((operator, modality)) = Temporal::of(formula) else {
        let [a, b] = &arguments[..] else { return vec![] };
        let binary = [Formula::implies, Formula::iff].map(|join| join(a.clone(), b.clone()));
        return [binary, [Formula::And, Formula::Or].map(|join| join(arguments.clone()))].concat();
    };
    let Modality { direction, interval, strict } = modality;
    let direction = if direction == Direction::Past { Direction::Future } else { Direction::Past };
    let flip = |bound: Bound| Bound { closed: !bound.closed, ..bound };
    let intervals = [
        Interval::new(flip(interval.lower()), interval.upper()),
        Interval::new(interval.lower(), interval.upper().map(flip)),
        Interval::new(Bound::closed(Time::ZERO), interval.upper()),
        Interval::new(interval.lower(), None),
    ];
    let modalities =
        (intervals.into_iter().flatten().map(|interval| Modality { interval, ..modality }))
            .chain([Modality { direction, ..modality }, Modality { strict: !strict, ..modality }]);
    let mut wrong: Vec<_> = modalities.map(|other| edit::remodel(formula, |_| other)).collect();
    wrong.push(!formula.map_arguments(|argument| !argument.clone()));
    wrong.push(operator.apply(modality, arguments.into_iter().rev().collect()));
    wrong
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
