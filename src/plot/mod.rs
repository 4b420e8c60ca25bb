//! Timelines in SVG: a row for each proposition and signal, and one for the deadline windows of each
//! temporal operator. This file chooses what to show; [`draw`] shows it.

mod axis;
mod draw;
mod svg;
#[cfg(test)]
mod tests;

use std::ops::Range;

use indexmap::IndexSet;
use mitppl_oracle::{Atom, Bound, Event, Formula, Relation, Time, Value, Word};

use crate::Result;
use crate::budget::Budget;
use crate::eval::{self, Violation, Window};
use crate::query::Ending;
use crate::trace::Trace;

/// How many events are shown on either side of a violation and its window.
const CONTEXT_EVENTS: usize = 6;

/// How many events of a log are shown if nothing is violated. A shorter trace is shown whole.
const OPENING_EVENTS: usize = 40;

const MAX_EVENTS: usize = 5000;
const MAX_ROWS: usize = 40;

/// Each requirement's name, if it has one, and its formula.
type Requirements<'a> = [(Option<&'a str>, &'a Formula)];

/// What a picture shows.
struct Scene {
    caption: Vec<String>,
    /// The position of the first of `events` in the trace.
    first: usize,
    events: Vec<Event>,
    rows: Vec<Row>,
    windows: Vec<Window>,
    /// The position of the first violation.
    violation: Option<usize>,
    /// The positions of the first turn of the loop, and what to call it.
    turn: Option<(Range<usize>, String)>,
}

#[derive(PartialEq, Eq, Hash)]
enum Row {
    Prop(String),
    Signal(String),
}

/// The part of a log around its first violation, or else its start.
pub(crate) fn log(trace: &Trace, requirements: &Requirements, budget: &Budget) -> Result<String> {
    let rows = rows(requirements.iter().map(|(_, formula)| *formula));
    let violation = first_violation(trace, requirements, budget)?;
    draw::scene(&scene(trace, requirements, rows, violation, OPENING_EVENTS, budget)?)
}

/// A word that a search found, with all its propositions and signals.
pub(crate) fn witness(
    events: &[Event],
    ending: Ending,
    requirements: &Requirements,
    budget: &Budget,
) -> Result<String> {
    let props = events.iter().flat_map(|event| &event.props).cloned().map(Atom::Prop);
    let signals = events.iter().flat_map(|event| event.values.keys());
    let any_value =
        |name: &String| Atom::Compare(name.clone(), Relation::Equal, Value::Number(Time::ZERO));
    let names: IndexSet<_> = props.chain(signals.map(any_value)).map(Formula::Atom).collect();
    let all = Formula::And(requirements.iter().map(|&(_, f)| f.clone()).chain(names).collect());

    let repeat = if let Ending::Periodic(repeat) = ending { Some(repeat) } else { None };
    let trace = Trace::of_word(&Word::new(events.to_vec(), repeat)?, &all)?;
    // A drifting word goes on past its events, so only what they settle can be blamed.
    let is_drifting = matches!(ending, Ending::Drifting { .. });
    let violation = first_violation(&trace, requirements, budget)?
        .filter(|(_, violation)| !(is_drifting && violation.log_ends_early));
    let mut scene = scene(&trace, requirements, rows([&all]), violation, MAX_EVENTS, budget)?;
    if let Ending::Drifting { start, turn } = ending {
        scene.turn = Some((start..start + turn, "repeats, with gaps that keep drifting".into()));
    }
    draw::scene(&scene)
}

/// In the order in which the formulas first mention them.
fn rows<'a>(formulas: impl IntoIterator<Item = &'a Formula>) -> Vec<Row> {
    let rows = formulas.into_iter().flat_map(Formula::subformulas).filter_map(|part| match part {
        Formula::Atom(Atom::Prop(name)) => Some(Row::Prop(name.clone())),
        Formula::Atom(Atom::Compare(name, ..)) => Some(Row::Signal(name.clone())),
        _ => None,
    });
    rows.collect::<IndexSet<_>>().into_iter().collect()
}

/// The earliest violation, with its headline. One that no more events could mend comes first.
fn first_violation(
    trace: &Trace,
    requirements: &Requirements,
    budget: &Budget,
) -> Result<Option<(String, Violation)>> {
    let mut found = Vec::new();
    for &(name, formula) in requirements {
        let headline = format!("{} is violated", name.unwrap_or("The spec"));
        let outcome = eval::judge(name, formula, trace, budget)?;
        found.extend(outcome.violations.into_iter().map(|violation| (headline.clone(), violation)));
    }
    Ok(found
        .into_iter()
        .min_by_key(|(_, violation)| (violation.log_ends_early, violation.position)))
}

/// A trace of at most `opening` events is shown whole, a lasso with a second turn.
fn scene(
    trace: &Trace,
    requirements: &Requirements,
    mut rows: Vec<Row>,
    violation: Option<(String, Violation)>,
    opening: usize,
    budget: &Budget,
) -> Result<Scene> {
    let whole = trace.len() + trace.timeline().turn();
    let shown = match &violation {
        Some((_, violation)) if whole > opening || violation.position >= whole => {
            around(trace, violation)?
        }
        _ => 0..whole.min(opening),
    };
    let mut windows = Vec::new();
    for &(_, formula) in requirements {
        windows.extend(eval::windows(formula, trace, shown.clone(), budget)?);
    }
    windows.retain(|window| shown.contains(&window.position));

    let mut caption = Vec::new();
    if let Some((headline, violation)) = &violation {
        caption.extend([headline.clone(), violation.message.clone()]);
    }
    if shown.len() < whole || shown.start > 0 {
        let total = if trace.is_lasso() { String::new() } else { format!(" of {}", trace.len()) };
        caption.push(format!("Events {} to {}{total}", shown.start + 1, shown.end));
    }
    if rows.len() > MAX_ROWS {
        caption.push(format!("The first {MAX_ROWS} of {} names", rows.len()));
        rows.truncate(MAX_ROWS);
    }
    let repeat = trace.timeline().repeat()?;
    Ok(Scene {
        caption,
        first: shown.start,
        events: shown.map(|position| trace.event(position)).collect::<Result<_>>()?,
        rows,
        windows,
        violation: violation.map(|(_, violation)| violation.position),
        turn: repeat.map(|it| (it.start..trace.len(), format!("repeats every {}", it.period))),
    })
}

/// The positions of a violation, of the events in its window, and of a few on either side.
fn around(trace: &Trace, violation: &Violation) -> Result<Range<usize>> {
    let last = if trace.is_lasso() { usize::MAX } else { trace.len() - 1 };
    let time = |position| trace.timeline().time(position);
    let end_of = |end: Option<Bound>| end.map_or(violation.time, |end| end.value);
    let (from, to) = violation.window.map_or((None, None), |window| (window.from, window.to));
    let (mut start, mut end) = (violation.position, violation.position);
    while end - start < MAX_EVENTS && end < last && time(end)? < end_of(to) {
        end += 1;
    }
    while end - start < MAX_EVENTS && start > 0 && time(start)? > end_of(from) {
        start -= 1;
    }
    let context = CONTEXT_EVENTS.max((end - start) / 4);
    Ok(start.saturating_sub(context)..(end + context).min(last) + 1)
}
