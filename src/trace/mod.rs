//! Traces: timed words as people save them.
//!
//! [`parse`] finds the form of a file by its content and streams it into a [`Trace`], which keeps a
//! column for each name that the spec uses and nothing of the others. What could be read in two
//! ways is an error or a warning that names the line.

mod bits;
mod builder;
mod column;
mod fields;
mod header;
mod json;
mod log;
mod number;
mod signal;
mod stamp;
mod table;
#[cfg(test)]
mod tests;
mod timeline;
mod write;

use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;

use mitppl_oracle::{Atom, Event, Formula, Value, Word};

use crate::budget::Budget;
use crate::error::{Diagnostic, Place};
use crate::text::{self, Lines};
use crate::{Error, Result};
pub(crate) use bits::Bits;
use builder::Builder;
use column::Column;
use signal::Signal;
pub use stamp::Unit;
pub(crate) use timeline::{MAX_TICKS, Timeline};
pub(crate) use write::{write_json, write_log};

/// The largest trace file.
const MAX_TRACE_BYTES: u64 = 4 << 30;

/// How many lines may stand above the header or the first event.
const MAX_TITLE_LINES: usize = 500;

/// A non-empty timed word, finite or a lasso, restricted to the names of one spec.
#[derive(Clone, Debug)]
pub(crate) struct Trace {
    timeline: Timeline,
    /// Set if the file gave dates or times of day.
    calendar: Option<stamp::Calendar>,
    /// The line of each event; empty if there was no file.
    lines: Vec<u32>,
    props: BTreeMap<String, Bits>,
    signals: BTreeMap<String, Signal>,
    warnings: Vec<Diagnostic>,
}

/// Reads the file at `path`, or stdin if that is `-`. See [`parse`].
pub(crate) fn read(
    path: impl AsRef<Path>,
    formula: &Formula,
    unit: Option<Unit>,
    budget: &Budget,
) -> Result<Trace> {
    let source = text::open(path.as_ref(), MAX_TRACE_BYTES)?;
    parse(&text::name(path), source, formula, unit, budget)
}

/// Reads a trace in any form, keeping what `formula` asks about. `unit` is what the numbers in
/// the formula's intervals mean.
pub(crate) fn parse(
    file: &str,
    source: impl Read,
    formula: &Formula,
    unit: Option<Unit>,
    budget: &Budget,
) -> Result<Trace> {
    let mut lines = Lines::new(file, source, MAX_TRACE_BYTES)?;
    let mut builder = Builder::new(file, formula, unit, budget);
    let (form, title_lines) = find_form(lines.preview());
    for _ in 0..title_lines {
        lines.next()?;
    }
    let outcome = match form {
        Form::Table => table::read(&mut lines, &mut builder),
        Form::Log => log::read(&mut lines, &mut builder),
        Form::Json => json::read(&mut lines, title_lines, &mut builder),
    };
    // A file in some other code page decodes without an error, but its names then match nothing.
    if let Some(word) =
        builder.columns.iter().flat_map(Column::words).find(|word| !lines.can_spell(word))
    {
        let message =
            format!("{file} is not UTF-8, and read as Windows-1252 it cannot hold `{word}`");
        return Err(Error::input(message).help("save it as UTF-8"));
    }
    outcome?;
    builder.finish()
}

enum Form {
    Table,
    Log,
    Json,
}

/// The form, and the number of lines that its reader need not see.
fn find_form(preview: &str) -> (Form, usize) {
    let is_numeric = |text: &str| text.starts_with(|c: char| c.is_ascii_digit() || c == '-');
    for (index, line) in preview.lines().map(str::trim).enumerate().take(MAX_TITLE_LINES) {
        let after = |mark| line.strip_prefix(mark).map(str::trim_start);
        if after('@').is_some_and(|time| is_numeric(time) || time.starts_with(['.', '+']))
            || line.starts_with(log::LOOP)
        {
            return (Form::Log, index);
        }
        if after('{').is_some()
            || after('[').is_some_and(|rest| rest.is_empty() || rest.starts_with(['{', ']']))
        {
            return (Form::Json, index);
        }
        // This may be data, which must never be passed over as a title.
        if line.split([',', ';', '|', '\t', ' ']).next().is_some_and(number::is_number) {
            break;
        }
    }
    (Form::Table, 0)
}

/// Whether a trimmed line is empty, a comment, or the fence of a block pasted from Markdown.
fn is_filler(line: &str) -> bool {
    line.is_empty() || ["#", "//", "```"].iter().any(|start| line.starts_with(start))
}

/// Points an error about the input at `part`, which is a slice of the `text` of this `line`.
fn locate(error: Error, file: &str, line: usize, text: &str, part: &str) -> Error {
    /// How much of a long line is kept on either side.
    const CONTEXT_BYTES: usize = 200;
    if error.is_out_of_budget() || error.diagnostic().place.is_some() {
        return error;
    }
    let start = offset_in(text, part).unwrap_or(0);
    let end = start + part.len().min(CONTEXT_BYTES);
    let from = text.floor_char_boundary(start.saturating_sub(CONTEXT_BYTES));
    let shown = &text[from..text.floor_char_boundary(end + CONTEXT_BYTES)];
    let place = Place::new(file, shown, start - from..end - from);
    error.at(Place { line: line + text[..from].matches('\n').count() + place.line - 1, ..place })
}

/// Where `part` starts, if it is a slice of `text`.
fn offset_in(text: &str, part: &str) -> Option<usize> {
    part.as_ptr().addr().checked_sub(text.as_ptr().addr()).filter(|&offset| offset <= text.len())
}

/// Text from the file, cut short and in backticks, for a message.
fn quote(text: &str) -> String {
    const MAX_BYTES: usize = 60;
    let more = if text.len() > MAX_BYTES { "…" } else { "" };
    format!("`{}{more}`", &text[..text.floor_char_boundary(MAX_BYTES)])
}

impl Trace {
    /// The word, restricted to the names of `formula`.
    pub(crate) fn of_word(word: &Word, formula: &Formula) -> Result<Self> {
        let events = word.events();
        let mut timeline = Timeline::default();
        for event in events {
            timeline.push(event.time.numerator(), event.time.denominator())?;
        }
        if let Some(repeat) = word.repeat() {
            timeline.close(repeat)?;
        }
        let (mut props, mut signals) = (BTreeMap::new(), BTreeMap::new());
        for atom in formula.atoms() {
            let name = atom.name().to_owned();
            if let Atom::Prop(_) = atom {
                props.insert(name, events.iter().map(|event| atom.holds_at(event)).collect());
            } else {
                let values = events.iter().map(|event| event.values.get(atom.name()));
                signals.entry(name).or_insert_with(|| Signal::of_values(values));
            }
        }
        Ok(Self { timeline, calendar: None, lines: vec![], props, signals, warnings: vec![] })
    }

    /// The same word for the oracle, which takes some hundred bytes for each event.
    pub(crate) fn to_word(&self, budget: &Budget) -> Result<Word> {
        let events = (0..self.len()).map(|index| {
            if index % 1024 == 0 {
                budget.check()?;
            }
            self.event(index)
        });
        Ok(Word::new(events.collect::<Result<_>>()?, self.timeline.repeat()?)?)
    }

    /// The event at a position, which in a lasso may lie in any turn.
    pub(crate) fn event(&self, position: usize) -> Result<Event> {
        let index = self.timeline.index(position);
        let props = self.props.iter().filter(|(_, bits)| bits.get(index)).map(|(name, _)| name);
        let values = self.signals.keys().filter_map(|n| Some((n.clone(), self.value(n, index)?)));
        Ok(Event { values: values.collect(), ..Event::new(self.timeline.time(position)?, props) })
    }

    /// The number of events: of a lasso, those of the prefix and the first turn.
    pub(crate) fn len(&self) -> usize {
        self.timeline.len()
    }

    pub(crate) fn is_lasso(&self) -> bool {
        self.timeline.turn() > 0
    }

    pub(crate) fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub(crate) fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    /// The line of the file that gave the event at this position.
    pub(crate) fn line(&self, position: usize) -> Option<usize> {
        self.lines.get(self.timeline.index(position)).map(|&line| line as usize)
    }

    /// The date or time of day of the event at this position, if the file gave such.
    pub(crate) fn stamp(&self, position: usize) -> Option<String> {
        self.calendar?.stamp(self.timeline.time(position).ok()?)
    }

    /// The value of a signal at this position.
    pub(crate) fn value(&self, name: &str, position: usize) -> Option<Value> {
        self.signals.get(name)?.value(self.timeline.index(position))
    }

    /// The truth of `atom` at each event.
    pub(crate) fn column(&self, atom: &Atom) -> Result<Bits> {
        let column = match atom {
            Atom::Prop(name) => self.props.get(name).cloned(),
            Atom::Compare(name, relation, constant) => {
                self.signals.get(name).map(|signal| signal.compare(*relation, constant))
            }
        };
        column.ok_or_else(|| {
            Error::input(format!("the trace was read for a spec without `{}`", atom.name()))
        })
    }
}
