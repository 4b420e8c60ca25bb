//! Smaller versions of a case, the boldest first. Each is smaller in a well-founded order, so
//! shrinking ends.

use mitppl_oracle::{Bound, Event, Formula, Interval, Loop, Modality, Time, Word};

use super::edit;
use crate::syntax::Temporal;

/// Replaces `case` with a smaller one for as long as one still `fails`.
pub(crate) fn minimise<T>(
    mut case: T,
    smaller: impl Fn(&T) -> Vec<T>,
    mut fails: impl FnMut(&T) -> bool,
) -> T {
    while let Some(next) = smaller(&case).into_iter().find(&mut fails) {
        case = next;
    }
    case
}

/// Formulas with fewer operators, fewer stars or simpler intervals. No new one-point interval
/// appears, but one may end up where it is not allowed.
pub(crate) fn formula(formula: &Formula) -> Vec<Formula> {
    [pruned, retimed].into_iter().flat_map(|simpler| edit::variants(formula, simpler)).collect()
}

fn pruned(formula: &Formula) -> Vec<Formula> {
    let arguments: Vec<Formula> = formula.arguments().into_iter().cloned().collect();
    let mut smaller = match formula {
        Formula::Const(_) => vec![],
        _ => vec![Formula::Const(true), Formula::Const(false)],
    };
    smaller.extend(arguments.iter().cloned());
    for index in 0..arguments.len() {
        let mut rest = arguments.clone();
        rest.remove(index);
        match formula {
            Formula::And(_) if rest.len() > 1 => smaller.push(Formula::And(rest)),
            Formula::Or(_) if rest.len() > 1 => smaller.push(Formula::Or(rest)),
            Formula::Pnueli(m, _) if !rest.is_empty() => smaller.push(Formula::Pnueli(*m, rest)),
            Formula::DualPnueli(m, _) if !rest.is_empty() => {
                smaller.push(Formula::DualPnueli(*m, rest));
            }
            Formula::Iff(..) => {
                smaller.push(Formula::implies(arguments[index].clone(), rest.remove(0)));
            }
            _ => {}
        }
    }
    smaller
}

fn retimed(formula: &Formula) -> Vec<Formula> {
    let Some((_, modality)) = Temporal::of(formula) else { return vec![] };
    let (lower, upper) = (modality.interval.lower(), modality.interval.upper());
    let lowered = |bound: Bound| Some(Bound { value: less(bound.value)?, ..bound });
    let closed = |bound: Bound| Bound::closed(bound.value);
    let ends = [
        Some((Bound::closed(Time::ZERO), None)),
        Some((Bound::closed(Time::ZERO), upper)),
        Some((lower, None)),
        lowered(lower).zip(upper.and_then(lowered).map(Some)),
        lowered(lower).map(|lower| (lower, upper)),
        upper.and_then(lowered).map(|upper| (lower, Some(upper))),
        Some((closed(lower), upper)),
        Some((lower, upper.map(closed))),
    ];
    let intervals =
        ends.into_iter().flatten().flat_map(|(lower, upper)| Interval::new(lower, upper));
    let intervals =
        intervals.filter(|interval| modality.interval.is_point() || !interval.is_point());
    let modalities = intervals.map(|interval| Modality { interval, ..modality });
    std::iter::once(Modality { strict: true, ..modality })
        .chain(modalities)
        .filter(|other| *other != modality)
        .map(|other| edit::remodel(formula, |_| other))
        .collect()
}

/// A whole number below a positive `time`.
fn less(time: Time) -> Option<Time> {
    let whole = i64::try_from(time.floor()).ok().filter(|_| time > Time::ZERO)?;
    Some(Time::from(match whole {
        16.. => whole / 2,
        _ if time.denominator() == 1 => whole - 1,
        _ => whole,
    }))
}

/// Words of the same kind with fewer events, fewer propositions or earlier times.
pub(crate) fn word(word: &Word) -> Vec<Word> {
    let (events, repeat) = (word.events(), word.repeat());
    let mut smaller = Vec::new();
    let mut offer = |events: Vec<Event>, repeat| smaller.extend(from_zero(events, repeat));
    let mut size = events.len().next_power_of_two() / 2;
    while size > 0 {
        for from in (0..events.len()).step_by(size).rev() {
            let to = events.len().min(from + size);
            let repeat = repeat.map(|Loop { start, period }| Loop {
                start: start - (to.min(start) - from.min(start)),
                period,
            });
            offer([&events[..from], &events[to..]].concat(), repeat);
        }
        size /= 2;
    }
    for (index, event) in events.iter().enumerate() {
        for prop in &event.props {
            let mut events = events.to_vec();
            events[index].props.remove(prop);
            offer(events, repeat);
        }
    }
    for index in 1..events.len() {
        let Ok(gap) = events[index].time.minus(events[index - 1].time) else { continue };
        if let Some(saved) = less(gap).and_then(|shorter| gap.minus(shorter).ok())
            && let Some(later) = earlier(&events[index..], saved)
        {
            offer([&events[..index], &later].concat(), repeat);
        }
    }
    if let Some(Loop { start, period }) = repeat
        && let Some(period) = less(period)
    {
        offer(events.to_vec(), Some(Loop { start, period }));
    }
    smaller
}

fn from_zero(events: Vec<Event>, repeat: Option<Loop>) -> Option<Word> {
    Word::new(earlier(&events, events.first()?.time)?, repeat).ok()
}

fn earlier(events: &[Event], by: Time) -> Option<Vec<Event>> {
    let moved = |event: &Event| Some(Event { time: event.time.minus(by).ok()?, ..event.clone() });
    events.iter().map(moved).collect()
}
