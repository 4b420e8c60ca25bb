//! Splits a question into cases, and gives each its strategies.
//!
//! A disjunction has a word exactly if one of its sides does, and `a ∧ (b ∨ c)` is
//! `(a ∧ b) ∨ (a ∧ c)`. Checking a model against a conjunction thus checks each requirement alone.

use mitppl_oracle::Formula;

use super::cover::Cover;
use super::descent::Order;
use super::dive::Dive;
use super::race::Entrant;
use super::relax::Relax;
use super::{Optimisation, Setting, Strategy};
use crate::{Result, Words};

/// A formula that would split into more cases than this is left whole.
const MAX_CASES: usize = 256;

/// The numbers of conjuncts for which it pays to take them one by one.
const RELAXED: std::ops::RangeInclusive<usize> = 3..=500;

/// The formula without its outer negations, and whether they cancel.
pub(super) fn unsigned(formula: &Formula) -> (&Formula, bool) {
    match formula {
        Formula::Not(inner) => {
            let (inner, positive) = unsigned(inner);
            (inner, !positive)
        }
        _ => (formula, true),
    }
}

pub(super) fn signed(formula: &Formula, positive: bool) -> Formula {
    if positive { formula.clone() } else { !formula.clone() }
}

/// Formulas whose conjunction is `formula` if `positive`, and its negation otherwise.
fn conjuncts(formula: &Formula, positive: bool) -> Vec<Formula> {
    let (formula, sign) = unsigned(formula);
    match (formula, sign == positive) {
        (Formula::And(all), positive @ true) | (Formula::Or(all), positive @ false) => {
            all.iter().flat_map(|operand| conjuncts(operand, positive)).collect()
        }
        (Formula::Implies(a, b), false) => [conjuncts(a, true), conjuncts(b, false)].concat(),
        (_, positive) => vec![signed(formula, positive)],
    }
}

/// The sides of a disjunction, if at least two are temporal.
fn sides(formula: &Formula) -> Option<Vec<Formula>> {
    let sides: Vec<_> = conjuncts(formula, false).into_iter().map(|side| !side).collect();
    let is_temporal = |side: &&Formula| side.subformulas().any(|f| f.modality().is_some());
    (sides.iter().filter(is_temporal).count() >= 2 && sides.len() <= MAX_CASES).then_some(sides)
}

/// Each case as its conjuncts. The last of the widest disjunctions is split.
pub(super) fn cases(formula: &Formula, tuning: super::Tuning) -> Vec<Vec<Formula>> {
    let whole = conjuncts(formula, true);
    let splits = whole.iter().enumerate().filter_map(|(at, conjunct)| Some((at, sides(conjunct)?)));
    match splits.max_by_key(|(_, sides)| sides.len()) {
        Some((at, sides)) if tuning.has(Optimisation::Split) => {
            let case = |side| [&whole[..at], &conjuncts(side, true), &whole[at + 1..]].concat();
            sides.iter().map(case).collect()
        }
        _ => vec![whole],
    }
}

fn entrant<'a, S: Strategy + 'a>(
    case: usize,
    start: impl FnOnce() -> Result<S> + Send + 'a,
) -> Entrant<'a> {
    Entrant::new(case, Box::new(|| Ok(Box::new(start()?))))
}

/// The strategies that look at the whole of one case.
pub(super) fn direct<'a>(case: usize, formula: Formula, setting: &'a Setting) -> Vec<Entrant<'a>> {
    let dive = |order| {
        let formula = formula.clone();
        entrant(case, move || Dive::new(&formula, setting, order))
    };
    let (mut entrants, eager) = (vec![dive(Order::Frugal)], dive(Order::Eager));
    if setting.tuning.has(Optimisation::Subsumption) {
        entrants.push(entrant(case, move || Cover::new(&formula, setting)));
        // Breadth first finds the shortest finite word.
        if setting.words == Words::Finite {
            entrants.reverse();
        }
    }
    entrants.push(eager);
    entrants
}

/// In the order of their first turns: the most promising strategy of each case comes first.
pub(super) fn entrants<'a>(cases: Vec<Vec<Formula>>, setting: &'a Setting) -> Vec<Entrant<'a>> {
    let mut ranked = Vec::new();
    for (case, conjuncts) in cases.into_iter().enumerate() {
        let mut own = direct(case, Formula::And(conjuncts.clone()), setting);
        if setting.tuning.has(Optimisation::Relax) && RELAXED.contains(&conjuncts.len()) {
            own.push(entrant(case, move || Ok(Relax::new(conjuncts, setting))));
        }
        ranked.extend(own.into_iter().enumerate());
    }
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|(_, entrant)| entrant).collect()
}
