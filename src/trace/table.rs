//! Reads the rows of a table, one event each: CSV with a column for each name, with a column that
//! names the event, or both.

use std::io::Read;

use super::builder::Builder;
use super::column::Cell;
use super::fields::{Fields, Malformed};
use super::header::{Header, names};
use super::{is_filler, locate, quote};
use crate::text::Lines;
use crate::{Error, Result};

/// How far a row may run on over further lines before its opening quote is taken for a stray one.
const MAX_JOINED_BYTES: usize = 1 << 16;

pub(super) fn read(lines: &mut Lines<impl Read>, builder: &mut Builder) -> Result<()> {
    let header = Header::find(lines.preview(), builder)?;
    for _ in 0..header.line {
        lines.next()?;
    }
    let file = builder.file;
    let mut table = Table { header, fields: Fields::default(), gap: None, has_split: false };
    let mut joined;
    while let Some((line, mut row)) = lines.next()? {
        if table.is_comment(row) {
            continue;
        }
        let mut split = table.fields.split(row, table.header.delimiter);
        if split == Err(Malformed::Unclosed) {
            joined = row.to_owned();
            while split == Err(Malformed::Unclosed) && joined.len() < MAX_JOINED_BYTES {
                let Some((_, more)) = lines.next()? else { break };
                joined.extend(["\n", more]);
                split = table.fields.split(&joined, table.header.delimiter);
            }
            row = &joined;
        }
        let mut culprit = row;
        split
            .map_err(malformed)
            .and_then(|()| table.read_row(row, line, &mut culprit, builder))
            .map_err(|error| locate(error, file, line, row, culprit))?;
    }
    if let Some((line, _)) = table.gap.filter(|&(_, events_before)| events_before < builder.len()) {
        builder.warn(format!("line {line} is empty"), "it is not counted as a step in time");
    }
    Ok(())
}

struct Table {
    header: Header,
    fields: Fields,
    /// Where rows stand for time: the first empty one after an event, and the events before it.
    gap: Option<(usize, usize)>,
    /// Whether a cell has named several events at once.
    has_split: bool,
}

impl Table {
    /// A spreadsheet writes `#N/A` or `####` for a cell that it cannot show. That is no comment.
    fn is_comment(&self, row: &str) -> bool {
        let row = row.trim_start();
        !row.is_empty()
            && is_filler(row)
            && (row.starts_with("# ") || !row.as_bytes().contains(&self.header.delimiter))
    }

    /// On an error, `culprit` is the part of the row that caused it.
    fn read_row<'a>(
        &mut self,
        row: &'a str,
        line: usize,
        culprit: &mut &'a str,
        builder: &mut Builder,
    ) -> Result<()> {
        let Self { header, fields, .. } = &*self;
        let width = header.names.len();
        if fields.all(row).all(|cell| cell.is_empty()) {
            if header.time.is_none() && builder.len() > 0 {
                self.gap.get_or_insert((line, builder.len()));
            }
            return Ok(());
        }
        if fields.len() < width || (width..fields.len()).any(|i| !fields.get(row, i).is_empty()) {
            return Err(self.ragged());
        }
        // Joining files repeats the header.
        if fields.get(row, width - 1).ends_with(&header.names[width - 1])
            && names(row, header.delimiter) == header.names
        {
            return Ok(());
        }
        let mut cell = |field| {
            *culprit = fields.raw(row, field);
            fields.get(row, field)
        };
        match (header.date, header.time) {
            (_, None) => builder.event_at(builder.len() as i128, 1, line)?,
            (None, Some(time)) => {
                let time = cell(time);
                builder.event(&time, line).map_err(|error| perhaps_no_event(error, &time))?;
            }
            (Some(date), Some(time)) => {
                builder.event(&format!("{} {}", cell(date), cell(time)), line)?;
            }
        }
        for &(field, column) in &header.used {
            builder.set(column, Cell::Written(&cell(field)))?;
        }
        match header.event {
            Some(field) => name_event(&cell(field), line, &mut self.has_split, builder),
            None => Ok(()),
        }
    }

    fn ragged(&self) -> Error {
        let (found, expected) = (self.fields.len(), self.header.names.len());
        let cells = if found == 1 { "cell" } else { "cells" };
        let error =
            Error::input(format!("this row has {found} {cells}, but the header has {expected}"));
        if found > expected && self.header.delimiter == b',' {
            error.help("a cell with a comma in it, such as 0,5, needs quotes")
        } else {
            error
        }
    }
}

/// Makes true what the current event is called: one name, or else a list of names.
pub(super) fn name_event(
    cell: &str,
    line: usize,
    has_split: &mut bool,
    builder: &mut Builder,
) -> Result<()> {
    const SEPARATORS: [char; 5] = [' ', ',', ';', '|', '+'];
    if let Some(column) = builder.mention(cell) {
        return builder.set(column, Cell::Occurs);
    }
    for name in cell.split(SEPARATORS).filter(|name| name.len() < cell.len()) {
        let Some(column) = builder.mention(name) else { continue };
        builder.set(column, Cell::Occurs)?;
        if !std::mem::replace(has_split, true) {
            let message = format!("{} on line {line} is read as several names", quote(cell));
            builder.warn(message, "if it is one name, write it whole and in quotes in the spec");
        }
    }
    Ok(())
}

/// Spreadsheets put units under the header and totals under the data.
fn perhaps_no_event(error: Error, time: &str) -> Error {
    if time.contains(char::is_numeric) {
        return error;
    }
    error.help("write a number or a date; if this is a row of units or totals, start it with `# `")
}

fn malformed(cause: Malformed) -> Error {
    Error::input(match cause {
        Malformed::Unclosed => "a quote in this row is never closed",
        Malformed::TextAfterQuote => "a cell in this row goes on after its closing quote",
    })
    .help("inside quotes, write a quote twice")
}
