//! Collects the events that a reader finds, so that a value means the same in every form.

use std::collections::BTreeMap;

use mitppl_oracle::{Formula, Loop};
use rustc_hash::FxHashMap;

use super::column::{Cell, Column, folded};
use super::number::Notation;
use super::stamp::{Stamps, Unit};
use super::{Timeline, Trace, quote};
use crate::budget::Budget;
use crate::error::{Diagnostic, nearest};
use crate::{Error, Result};

const MAX_EVENTS: usize = 50_000_000;

/// How many names outside the spec are remembered, to suggest in place of a missing one.
const MAX_OTHER_NAMES: usize = 1000;

pub(super) struct Builder<'a> {
    pub(super) file: &'a str,
    pub(super) notation: Notation,
    pub(super) stamps: Stamps,
    /// One for each name in the spec.
    pub(super) columns: Vec<Column>,
    /// The trace is a witness, in which a proposition that never occurs is no surprise.
    pub(super) is_witness: bool,
    budget: &'a Budget,
    /// Each name of the spec with its column, and the other names that the file has shown.
    names: FxHashMap<String, Option<usize>>,
    timeline: Timeline,
    lines: Vec<u32>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(
        file: &'a str,
        formula: &Formula,
        unit: Option<Unit>,
        budget: &'a Budget,
    ) -> Self {
        let columns = Column::all_of(formula);
        let mut stamps = Stamps::default();
        stamps.spec_unit = unit;
        Self {
            file,
            notation: Notation::default(),
            stamps,
            names: columns.iter().enumerate().map(|(i, c)| (c.name.clone(), Some(i))).collect(),
            columns,
            is_witness: false,
            budget,
            timeline: Timeline::default(),
            lines: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// The number of events so far.
    pub(super) fn len(&self) -> usize {
        self.lines.len()
    }

    fn line(&self) -> usize {
        self.lines.last().map_or(0, |&line| line as usize)
    }

    /// Starts the next event.
    pub(super) fn event(&mut self, time: &str, line: usize) -> Result<()> {
        let (numerator, denominator) = self.stamps.parse(time, line, &mut self.notation)?;
        let line_before = self.line();
        self.event_at(numerator, denominator, line)?;
        if self.timeline.runs_backwards() {
            let before = self.timeline.time(self.len() - 2)?;
            let stamp = self.stamps.calendar.and_then(|calendar| calendar.stamp(before));
            let error = Error::input(format!(
                "time runs backwards on line {line}: {} comes after {} on line {line_before}",
                quote(time),
                stamp.unwrap_or_else(|| before.to_string())
            ));
            let doubt = self.notation.doubt().map(|doubt| doubt.message);
            return Err(error.help(doubt.unwrap_or("sort the events by time".into())));
        }
        Ok(())
    }

    /// Starts the next event, at the time `numerator / denominator`.
    pub(super) fn event_at(
        &mut self,
        numerator: i128,
        denominator: i128,
        line: usize,
    ) -> Result<()> {
        if self.len().is_multiple_of(4096) {
            self.budget.check()?;
        }
        if self.len() == MAX_EVENTS {
            return Err(Error::limit(format!("the trace passes the limit of {MAX_EVENTS} events")));
        }
        // The limit on the size of the file keeps this within range.
        self.lines.push(u32::try_from(line).unwrap_or(u32::MAX));
        self.timeline.push(numerator, denominator)
    }

    /// The column of a name, if the spec uses it.
    pub(super) fn column(&self, name: &str) -> Option<usize> {
        self.names.get(name).copied().flatten()
    }

    /// Like [`Self::column`], for a name that the current event mentions.
    pub(super) fn mention(&mut self, name: &str) -> Option<usize> {
        if let Some(&known) = self.names.get(name) {
            return known;
        }
        if self.names.len() < self.columns.len() + MAX_OTHER_NAMES {
            self.names.insert(name.to_owned(), None);
            if let Some(column) = self.lookalike(name) {
                let (line, wanted) = (self.line(), &self.columns[column].name);
                let message = format!("{} on line {line} is not `{wanted}`", quote(name));
                self.warn(message, "names are compared letter for letter");
            }
        }
        None
    }

    /// The column whose name differs from `name` only in case, accents or punctuation.
    pub(super) fn lookalike(&self, name: &str) -> Option<usize> {
        let name = folded(name);
        self.columns.iter().position(|column| column.folded_name == name && !name.is_empty())
    }

    /// Gives a column its value at the current event.
    pub(super) fn set(&mut self, column: usize, cell: Cell) -> Result<()> {
        let (event, line) = (self.len() - 1, self.line());
        self.columns[column].set(event, line, cell, &mut self.notation)
    }

    /// Like [`Self::set`], but leaves alone a proposition of the same name.
    pub(super) fn set_signal(&mut self, column: usize, cell: Cell) -> Result<()> {
        let (event, line) = (self.len() - 1, self.line());
        self.columns[column].set_signal(event, line, cell, &mut self.notation)
    }

    /// Makes the events so far a lasso.
    pub(super) fn close(&mut self, repeat: Loop) -> Result<()> {
        self.timeline.close(repeat)
    }

    pub(super) fn warn(&mut self, message: String, help: &str) {
        let warning = Error::input(format!("{}: {message}", self.file)).help(help);
        self.warnings.push(warning.diagnostic().clone());
    }

    pub(super) fn finish(mut self) -> Result<Trace> {
        let file = self.file;
        if self.lines.is_empty() {
            return Err(no_events(file));
        }
        if let Some(doubt) = self.notation.doubt() {
            if doubt.is_fatal {
                return Err(Error::input(format!("{file}: {}", doubt.message))
                    .help("save the numbers with a decimal point and no thousands separator"));
            }
            self.warn(doubt.message, "it is read as the former");
        }
        if self.stamps.ignored_the_unit() {
            self.warn(
                "`--unit` changes nothing: plain numbers are taken in the unit of the spec".into(),
                "to convert them, put their unit in the name of the column, as in `time_s`",
            );
        }
        let (mut props, mut signals) = (BTreeMap::new(), BTreeMap::new());
        for absent in 0..self.columns.len() {
            if !self.columns[absent].is_given {
                self.report_absent(absent)?;
            }
        }
        for mut column in std::mem::take(&mut self.columns) {
            for (message, help) in column.finish(&self.lines) {
                self.warn(message, help);
            }
            if let (Some(signal), Some(Loop { start, .. })) =
                (&column.signal, self.timeline.repeat()?)
                && signal.jumps_at_loop(start)
            {
                let message = format!(
                    "every turn of the loop starts with the value that `{}` had before the loop",
                    column.name
                );
                self.warn(message, "give it a value at the first event of the loop");
            }
            props.extend(column.prop.map(|bits| (column.name.clone(), bits)));
            signals.extend(column.signal.map(|signal| (column.name, signal)));
        }
        let Self { timeline, stamps, lines, warnings, .. } = self;
        Ok(Trace { timeline, calendar: stamps.calendar, lines, props, signals, warnings })
    }

    fn report_absent(&mut self, column: usize) -> Result<()> {
        let column = &self.columns[column];
        let name = &column.name;
        let others = self.names.iter().filter(|(_, c)| c.is_none_or(|c| self.columns[c].is_given));
        let mut others: Vec<_> = others.map(|(name, _)| name.as_str()).collect();
        others.sort_unstable();
        let help = suggestion(name, others);
        if column.signal.is_some() {
            let message = format!("{} gives no value for the signal `{name}`", self.file);
            return Err(Error::input(message).help(help));
        }
        if !self.is_witness {
            self.warn(format!("`{name}` never occurs, so it is false at every event"), &help);
        }
        Ok(())
    }
}

pub(super) fn no_events(file: &str) -> Error {
    Error::input(format!("{file} has no events")).help("a trace needs at least one")
}

/// What to tell a user whose `name` is not among the trace's `others`.
pub(super) fn suggestion<'a>(name: &str, others: impl IntoIterator<Item = &'a str>) -> String {
    match nearest(name, others.into_iter().filter(|other| (1..200).contains(&other.len()))) {
        Some(other) => format!("the closest name in the trace is {}", quote(other)),
        None => "check the spelling in the spec".to_owned(),
    }
}
