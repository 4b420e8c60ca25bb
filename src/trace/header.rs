//! Finds the header of a table, its delimiter, and what each column is for.
//!
//! The header is the row near the top that has the most names that mean something: those of the
//! spec, and those for the time and the event. Rows above it are a title, unless they look like data.

use std::cmp::Reverse;

use super::builder::{Builder, no_events, suggestion};
use super::fields::{BLANKS, Fields};
use super::number::boolean;
use super::stamp::{Unit, is_time};
use super::{MAX_TITLE_LINES, is_filler, locate, quote};
use crate::{Error, Result};

const DELIMITERS: [u8; 5] = [b',', b';', b'\t', b'|', BLANKS];

/// Names for the time, the most certain first.
const TIME_NAMES: [&str; 13] = [
    "time",
    "timestamp",
    "time_stamp",
    "time stamp",
    "datetime",
    "date_time",
    "date time",
    "elapsed",
    "elapsed time",
    "seconds",
    "ts",
    "t",
    "date",
];

/// From this rank on, a name for the time might as well be that of a proposition.
const FIRST_WEAK_RANK: usize = 7;

pub(super) struct Header {
    pub(super) line: usize,
    pub(super) delimiter: u8,
    /// Up to the last that is not empty.
    pub(super) names: Vec<String>,
    /// The field with the time. Without one, row k is at time k.
    pub(super) time: Option<usize>,
    /// The field with the day, if the time is only a time of day.
    pub(super) date: Option<usize>,
    /// The field that names what happens.
    pub(super) event: Option<usize>,
    /// Each field that the spec uses, with its column.
    pub(super) used: Vec<(usize, usize)>,
}

/// How certainly `name` stands for the time (0 is the most), and the unit that it gives.
pub(super) fn time_name(name: &str) -> Option<(usize, Option<Unit>)> {
    let is_mark = |c: char| !c.is_alphanumeric();
    let name = name.trim_start_matches(['@', '_']).to_lowercase();
    TIME_NAMES.iter().enumerate().find_map(|(rank, known)| {
        let rest = name.strip_prefix(known).filter(|r| r.is_empty() || r.starts_with(is_mark))?;
        match rest.trim_matches(is_mark) {
            "" | "utc" => Some((rank, None)),
            unit => Some((rank, Some(unit.parse().ok()?))),
        }
    })
}

pub(super) fn is_event_name(name: &str) -> bool {
    ["event", "events", "event_name", "props"].iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// The fields of a row, without the empty ones at its end. None if it is malformed.
fn cells(row: &str, delimiter: u8) -> Vec<String> {
    let mut fields = Fields::default();
    let Ok(()) = fields.split(row, delimiter) else { return Vec::new() };
    let mut cells: Vec<_> = fields.all(row).map(String::from).collect();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// The names in a row that is taken for a header.
pub(super) fn names(row: &str, delimiter: u8) -> Vec<String> {
    cells(row.trim_start_matches(' ').strip_prefix('#').unwrap_or(row), delimiter)
}

impl Header {
    pub(super) fn find(preview: &str, builder: &mut Builder) -> Result<Self> {
        let rows: Vec<_> = preview.lines().take(MAX_TITLE_LINES).collect();
        let candidates = (0..rows.len()).flat_map(|index| DELIMITERS.map(|d| (index, d)));
        let scored = candidates.filter_map(|(i, d)| Some((score(&rows[i..], d, builder)?, i, d)));
        let Some((_, index, delimiter)) = scored.min_by_key(|&(score, ..)| Reverse(score)) else {
            let has_data = rows.iter().any(|row| !is_filler(row.trim()));
            return Err(if has_data { no_header(builder.file) } else { no_events(builder.file) });
        };
        let (line, row, names) = (index + 1, rows[index], names(rows[index], delimiter));
        let mut header =
            Self { line, delimiter, names, time: None, date: None, event: None, used: Vec::new() };
        let below = rows[line..].iter().filter(|row| !is_filler(row.trim()));
        let sample: Vec<_> = below.map(|row| cells(row, delimiter)).collect();
        header
            .find_time(row, &sample, builder)
            .and_then(|()| header.find_used(builder))
            .and_then(|()| header.excuse_missing_time(row, &sample, builder))
            .map_err(|error| locate(error, builder.file, line, row, row))?;
        if let Some(above) = rows[..index].iter().position(|row| header.could_head(row)) {
            let error = Error::input(format!("this row stands above the header on line {line}"));
            return Err(locate(error, builder.file, above + 1, rows[above], rows[above]));
        }
        builder.notation.expects_comma = delimiter == b';';
        Ok(header)
    }

    fn find_time(
        &mut self,
        row: &str,
        sample: &[Vec<String>],
        builder: &mut Builder,
    ) -> Result<()> {
        let may_count_rows = row.trim_start().starts_with('#') && sample.len() > 2;
        let ranked = self.names.iter().enumerate().filter_map(|(field, name)| {
            let (rank, unit) = time_name(name)?;
            let is_other = rank >= FIRST_WEAK_RANK
                && (builder.column(name).is_some()
                    || (field > 0 || may_count_rows) && !may_be_times(sample, field));
            (!is_other).then_some((rank, field, unit))
        });
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_by_key(|&(rank, ..)| rank);
        let Some(&(rank, field, unit)) = ranked.first() else { return Ok(()) };
        if let Some(&(_, other, _)) = ranked.get(1).filter(|other| other.0 == rank) {
            let (one, other) = (quote(&self.names[field]), quote(&self.names[other]));
            return Err(Error::input(format!("both {one} and {other} could be the time"))
                .help("rename one of them"));
        }
        (self.time, builder.stamps.column_unit) = (Some(field), unit);
        let is_time_of_day = |cell: &str| cell.find(':').is_some_and(|colon| colon <= 2);
        if values(sample, field).next().is_some_and(is_time_of_day) {
            self.date = self.names.iter().position(|name| name.eq_ignore_ascii_case("date"));
        }
        Ok(())
    }

    fn find_used(&mut self, builder: &mut Builder) -> Result<()> {
        let is_prop =
            |name| builder.column(name).is_some_and(|c| builder.columns[c].prop.is_some());
        self.event = self.names.iter().position(|name| is_event_name(name) && !is_prop(name));
        let exact: Vec<_> = self.names.iter().map(|name| builder.column(name)).collect();
        for (field, name) in self.names.iter().enumerate() {
            let is_spare = Some(field) != self.time && Some(field) != self.event;
            let alike =
                || builder.lookalike(name).filter(|&c| is_spare && !exact.contains(&Some(c)));
            let Some(column) = exact[field].or_else(alike) else { continue };
            let wanted = builder.columns[column].name.clone();
            if std::mem::replace(&mut builder.columns[column].is_given, true) {
                return Err(Error::input(format!("two columns could be `{wanted}`"))
                    .help("rename one of them"));
            }
            if exact[field].is_none() {
                let message = format!("the column {} is read as `{wanted}`", quote(name));
                builder.warn(message, "spell it the same in the spec");
            }
            self.used.push((field, column));
        }
        let is_missing = |c: &&super::column::Column| {
            !c.is_given && (self.event.is_none() || c.signal.is_some())
        };
        match builder.columns.iter().find(is_missing) {
            Some(column) => Err(Error::input(format!("the trace has no column `{}`", column.name))
                .help(suggestion(&column.name, self.names.iter().map(String::as_str)))),
            None => Ok(()),
        }
    }

    /// Rows are counted in place of times only if no column may be a time under an unknown name.
    fn excuse_missing_time(
        &self,
        row: &str,
        sample: &[Vec<String>],
        builder: &mut Builder,
    ) -> Result<()> {
        if self.time.is_some() {
            return Ok(());
        }
        let is_unused = |field| self.used.iter().all(|&(used, _)| used != field);
        let suspect = (0..self.names.len()).find(|&f| is_unused(f) && may_be_times(sample, f));
        let message = "no column is named `time`, so row k is at time k".to_owned();
        let rename =
            |field: usize| format!("if {} is the time, name it so", quote(&self.names[field]));
        match (row.trim_start().starts_with('#'), suspect) {
            (true, None) => {}
            (true, Some(field)) => builder.warn(message, &rename(field)),
            (false, None) => builder.warn(message, "start the header with `#` if that is meant"),
            (false, Some(field)) => {
                return Err(Error::input("no column is named `time`").help(format!(
                    "{}; to put row k at time k, start the header with `#`",
                    rename(field)
                )));
            }
        }
        Ok(())
    }

    /// Whether the row looks like one of this table's.
    fn could_head(&self, row: &str) -> bool {
        let cells = cells(row, self.delimiter);
        cells.len() == self.names.len() && is_time(&cells[self.time.unwrap_or(0)])
    }
}

/// How much the first of `rows` is like a header. `None` if it cannot be one.
fn score(rows: &[&str], delimiter: u8, builder: &Builder) -> Option<(usize, bool)> {
    let names = names(rows[0], delimiter);
    if names.is_empty() || names.iter().any(|name| is_time(name) && builder.column(name).is_none())
    {
        return None;
    }
    let count = |test: &dyn Fn(&str) -> bool| names.iter().filter(|name| test(name)).count();
    let known = 2 * count(&|name| time_name(name).is_some()).min(1)
        + 2 * count(&is_event_name).min(1)
        + count(&|name| builder.column(name).or_else(|| builder.lookalike(name)).is_some());
    let next = rows[1..].iter().find(|row| !is_filler(row.trim()));
    let fits = next.is_some_and(|next| cells(next, delimiter).len() == names.len());
    // A sentence is a row of words, and any line is a row of one field.
    let heads_values = fits && (names.len() > 1 || next.is_some_and(|next| is_time(next.trim())));
    let is_prose = delimiter == BLANKS && !fits || known == 0 && !heads_values;
    (!is_prose).then_some((2 * known + usize::from(fits), names.len() > 1))
}

fn values(sample: &[Vec<String>], field: usize) -> impl Iterator<Item = &str> {
    sample.iter().filter_map(move |row| row.get(field)).map(String::as_str)
}

/// Whether a field starts with times or dates, and is more than truth values.
fn may_be_times(sample: &[Vec<String>], field: usize) -> bool {
    let is_stamp =
        |cell: &str| is_time(cell) || cell.contains(':') && !cell.contains(char::is_alphabetic);
    values(sample, field).next().is_some_and(is_stamp)
        && values(sample, field).any(|cell| !cell.is_empty() && boolean(cell).is_none())
}

fn no_header(file: &str) -> Error {
    Error::input(format!("{file} is not a trace: it has no header, `@` line or JSON object"))
        .help("start a table with the names of its columns, as in `time,req,ack` or `time,event`")
}
