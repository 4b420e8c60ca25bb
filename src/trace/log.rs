//! Reads logs as Hydra and MonPoly write them: `@5 req ack`, or `@5 req() ack(7)`. Beyond that,
//! `speed=80` or `speed(80)` gives a signal its value, and a line `loop every 2` makes the events
//! after it repeat for ever.

use std::borrow::Cow;
use std::io::Read;

use mitppl_oracle::Loop;

use super::builder::Builder;
use super::column::Cell;
use super::write::drifting;
use super::{is_filler, locate, quote};
use crate::text::Lines;
use crate::{Error, Result};

/// Stands before the first event of a loop, followed by its period.
pub(super) const LOOP: &str = "loop every ";

/// Stands for the period of a loop that has none.
pub(super) const DRIFTING: &str = "turn, with gaps that keep drifting";

pub(super) fn read(lines: &mut Lines<impl Read>, builder: &mut Builder) -> Result<()> {
    let file = builder.file;
    let mut repeat = None;
    while let Some((line, text)) = lines.next()? {
        let mut culprit = text.trim();
        let outcome = match culprit
            .strip_prefix(LOOP)
            .and_then(|rest| rest.split(" #").next())
            .map(str::trim)
        {
            Some(_) if repeat.is_some() => Err(Error::input("a trace can have only one loop")),
            Some(DRIFTING) => Err(drifting()),
            Some(period) => period.parse().map_err(Error::from).map(|period| {
                repeat = Some((Loop { start: builder.len(), period }, line, text.to_owned()));
            }),
            None if is_filler(culprit) => Ok(()),
            None => read_line(line, &mut culprit, builder),
        };
        outcome.map_err(|error| locate(error, file, line, text, culprit))?;
    }
    let Some((repeat, line, text)) = repeat else { return Ok(()) };
    builder.close(repeat).map_err(|error| locate(error, file, line, &text, &text))
}

/// `part` is the line at first, and on an error the part of it that caused it.
fn read_line(line: usize, part: &mut &str, builder: &mut Builder) -> Result<()> {
    let mut rest = *part;
    // MonPoly lets the predicates of one event go on over several lines.
    let continues = rest.ends_with([')', ';']) && !starts_like_time(rest);
    if !rest.starts_with('@') && !continues {
        return Err(Error::input("this line has no time").help("start it as in `@5 req ack`"));
    }
    loop {
        rest = rest.trim_start_matches(is_separator);
        *part = rest;
        if rest.is_empty() || rest.starts_with('#') {
            return Ok(());
        }
        if let Some(stamped) = rest.strip_prefix('@') {
            (*part, rest) = split_time(stamped.trim_start());
            builder.event(part, line)?;
        } else {
            (*part, rest) = split_word(rest, is_separator)?;
            read_word(part, builder)?;
        }
    }
}

fn read_word(word: &str, builder: &mut Builder) -> Result<()> {
    let (name, assigned) = split_word(word, |c| c == '=')?;
    let name = unquoted(name)?;
    let Some(value) = assigned.strip_prefix('=') else {
        return read_predicate(&name, word, builder);
    };
    if name.is_empty() || value.is_empty() {
        return Err(Error::input("a name or a value is missing").help("write `speed=80`, unspaced"));
    }
    builder.mention(&name).map_or(Ok(()), |column| assign(column, value, builder))
}

/// `req`, or `req(…)`, whose argument counts only as the value of a signal.
fn read_predicate(whole: &str, word: &str, builder: &mut Builder) -> Result<()> {
    let has_arguments = word.ends_with(')') && builder.column(whole).is_none();
    let call =
        whole.strip_suffix(')').filter(|_| has_arguments).and_then(|call| call.split_once('('));
    let (name, argument) = call.unwrap_or((whole, ""));
    let Some(column) = builder.mention(name) else { return Ok(()) };
    if builder.columns[column].signal.is_some() && !argument.trim().is_empty() {
        assign(column, argument.trim(), builder)?;
    }
    builder.set(column, Cell::Occurs)
}

fn assign(column: usize, value: &str, builder: &mut Builder) -> Result<()> {
    let text = unquoted(value)?;
    let cell = if value.starts_with('"') { Cell::Quoted(&text) } else { Cell::Written(&text) };
    if builder.columns[column].signal.is_some() {
        builder.set_signal(column, cell)
    } else {
        builder.set(column, cell)
    }
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || character == ',' || character == ';'
}

fn starts_like_time(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit() || c == '+' || c == '-')
}

/// The time, which may hold blanks as in `2024-03-01 10:00:00 +0100`, and what follows it.
fn split_time(text: &str) -> (&str, &str) {
    let mut end = 0;
    loop {
        end +=
            text[end..].find(|c: char| c.is_whitespace() || c == ';').unwrap_or(text.len() - end);
        let next = text[end..].trim_start();
        if !starts_like_time(next) {
            return (text[..end].trim_end_matches([',', ':']), next);
        }
        end = text.len() - next.len();
    }
}

/// Splits before the first character that `ends` the word, outside quotes and brackets. A comma
/// between digits is part of a number.
fn split_word(text: &str, ends: fn(char) -> bool) -> Result<(&str, &str)> {
    let (mut depth, mut quoted, mut escaped) = (0_usize, false, false);
    for (at, character) in text.char_indices() {
        match character {
            _ if escaped => escaped = false,
            '\\' if quoted => escaped = true,
            '"' => quoted = !quoted,
            _ if quoted => {}
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            ',' if text[at + 1..].starts_with(|c: char| c.is_ascii_digit()) => {}
            _ if depth == 0 && ends(character) => return Ok(text.split_at(at)),
            _ => {}
        }
    }
    if quoted || depth > 0 {
        return Err(Error::input("a quote or a bracket is never closed"));
    }
    Ok((text, ""))
}

/// A word in quotes is a JSON string.
fn unquoted(word: &str) -> Result<Cow<'_, str>> {
    if !word.starts_with('"') {
        return Ok(word.into());
    }
    serde_json::from_str::<String>(word).map(Cow::from).map_err(|_| {
        Error::input(format!("{} is not one quoted text", quote(word)))
            .help("inside quotes, write a quote as \\\" and a backslash as \\\\")
    })
}
