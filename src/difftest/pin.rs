//! Formulas that have exactly one word, so that a question about membership becomes one about
//! satisfiability.

use mitppl_oracle::{Bound, Formula, Interval, Modality, Time, Word};

use crate::Result;

/// The proposition that marks the start of each turn of a lasso.
const TURN: &str = "turn";

/// A formula that is satisfiable, among words of the kind of `word`, exactly if `word` satisfies
/// `formula`. The atoms of `formula` are propositions.
///
/// A `portable` one has no one-point interval but `[0, 0]`.
pub(crate) fn pinned(formula: &Formula, word: &Word, portable: bool) -> Result<Formula> {
    let events = word.events();
    let untimed = Modality::future(Interval::ALL);
    let letter = |index: usize| {
        formula.atoms().into_iter().map(move |atom| {
            let literal = Formula::Atom(atom.clone());
            if atom.holds_at(&events[index]) { literal } else { !literal }
        })
    };
    // The events from `from` up to `to`, with `then` holding at `to`.
    let stretch = |from: usize, to: usize, then: Vec<Formula>| {
        (from..to).rev().try_fold(then, |rest, index| -> Result<_> {
            let gap = word.time(index + 1)?.minus(word.time(index)?)?;
            Ok(letter(index).chain(after(gap, all(rest), portable)?).collect())
        })
    };
    let mut parts = vec![formula.clone()];
    if let Some(repeat) = word.repeat() {
        let turn = Formula::prop(TURN);
        parts.extend(stretch(0, repeat.start, vec![turn.clone()])?);
        let each = all(stretch(repeat.start, events.len(), vec![turn.clone()])?);
        parts.push(Formula::always(untimed.starred(), Formula::implies(turn, each)));
    } else {
        let last = events.len() - 1;
        let end = Formula::always(untimed, Formula::Const(false));
        parts.extend(stretch(0, last, letter(last).chain([end]).collect())?);
    }
    Ok(all(parts))
}

/// Says that the next event is `gap` later and satisfies `rest`.
fn after(gap: Time, rest: Formula, portable: bool) -> Result<Vec<Formula>> {
    let next = |interval, rest| Formula::next(Modality::future(interval), rest);
    if !portable || gap == Time::ZERO {
        return Ok(vec![next(Interval::closed(gap, gap)?, rest)]);
    }
    let at_least = next(Interval::new(Bound::closed(gap), None)?, Formula::Const(true));
    Ok(vec![at_least, next(Interval::closed(Time::ZERO, gap)?, rest)])
}

fn all(mut parts: Vec<Formula>) -> Formula {
    if parts.len() == 1 { parts.remove(0) } else { Formula::And(parts) }
}
