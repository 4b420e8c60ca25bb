//! Small changes to formulas. A subformula is known by its index in [`Formula::subformulas`].

use mitppl_oracle::{Bound, Formula, Interval, Modality, Time};

use crate::Result;
use crate::syntax::Temporal;

/// `formula` with the subformula at `index` changed.
pub(crate) fn replace(
    formula: &Formula,
    index: usize,
    change: impl FnOnce(&Formula) -> Formula,
) -> Formula {
    fn swap(formula: &Formula, old: &Formula, new: &Formula, skip: &mut usize) -> Formula {
        if std::ptr::eq(formula, old) {
            // Shared parts have one address, so their occurrences are counted.
            *skip = skip.wrapping_sub(1);
            return if *skip == usize::MAX { new.clone() } else { old.clone() };
        }
        formula.map_arguments(|argument| swap(argument, old, new, skip))
    }
    let Some(old) = formula.subformulas().nth(index) else { return formula.clone() };
    let mut skip = formula.subformulas().take(index).filter(|&f| std::ptr::eq(f, old)).count();
    swap(formula, old, &change(old), &mut skip)
}

/// `formula` with one subformula at a time replaced by each of its `alternatives`, in their order.
pub(crate) fn variants(
    formula: &Formula,
    alternatives: fn(&Formula) -> Vec<Formula>,
) -> Vec<Formula> {
    let each = |(index, part)| {
        alternatives(part).into_iter().map(move |new| replace(formula, index, |_| new))
    };
    formula.subformulas().enumerate().flat_map(each).collect()
}

pub(crate) fn temporal_indices(formula: &Formula) -> Vec<usize> {
    let indexed = formula.subformulas().enumerate();
    indexed.filter_map(|(index, part)| part.modality().map(|_| index)).collect()
}

/// `formula` with the modality of its outermost operator changed, if it has one.
pub(crate) fn remodel(formula: &Formula, change: impl FnOnce(Modality) -> Modality) -> Formula {
    let Some((operator, modality)) = Temporal::of(formula) else { return formula.clone() };
    operator.apply(change(modality), formula.arguments().into_iter().cloned().collect())
}

/// `formula` with every modality changed.
pub(crate) fn remodel_all(formula: &Formula, change: &impl Fn(Modality) -> Modality) -> Formula {
    remodel(&formula.map_arguments(|argument| remodel_all(argument, change)), change)
}

/// `formula` with every bound multiplied by a positive `factor`.
pub(crate) fn scale(formula: &Formula, factor: Time) -> Result<Formula> {
    let bound = |bound: Bound| bound.value.times(factor).map(|value| Bound { value, ..bound });
    let scaled = |interval: Interval| {
        Interval::new(bound(interval.lower())?, interval.upper().map(bound).transpose()?)
    };
    for modality in formula.subformulas().filter_map(Formula::modality) {
        scaled(modality.interval)?;
    }
    let change = |m: Modality| Modality { interval: scaled(m.interval).unwrap_or(m.interval), ..m };
    Ok(remodel_all(formula, &change))
}

/// The largest time of which every bound is a multiple; 0 if no bound is positive.
pub(crate) fn unit(formula: &Formula) -> Result<Time> {
    let intervals = formula.subformulas().filter_map(Formula::modality).map(|m| m.interval);
    let mut bounds = intervals.flat_map(|each| [Some(each.lower()), each.upper()]).flatten();
    Ok(bounds.try_fold(Time::ZERO, |unit, bound| unit.gcd(bound.value))?)
}
