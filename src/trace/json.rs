//! Reads JSON: an object for each event, on a line of its own or in an array, and witnesses.
//!
//! Values stay slices of the text until the spec asks for them, so numbers are never rounded and
//! each has a place.

use std::borrow::Cow;
use std::fmt;
use std::io::Read;

use mitppl_oracle::{Loop, Time};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use smallvec::SmallVec;

use super::builder::Builder;
use super::column::Cell;
use super::header::{is_event_name, time_name};
use super::table::name_event;
use super::write::drifting;
use super::{is_filler, locate, offset_in};
use crate::text::Lines;
use crate::{Error, Result};

/// The largest trace that is one JSON value. Unlike JSON Lines, it is read whole.
const MAX_DOCUMENT_BYTES: u64 = 256 << 20;

/// The keys under which the answer of a command holds its word.
const WORD_KEYS: [&str; 2] = ["witness", "counterexample"];

pub(super) fn read(
    lines: &mut Lines<impl Read>,
    lines_before: usize,
    builder: &mut Builder,
) -> Result<()> {
    let first = lines.preview().lines().next().unwrap_or("").trim();
    let is_lines = first.starts_with('{')
        && first.trim_end_matches(',').ends_with('}')
        && serde_json::from_str::<Object>(first.trim_end_matches(','))
            .is_ok_and(|object| !object.is_document());
    let mut reader = Reader { builder, time_key: None, has_split: false };
    if !is_lines {
        let text = lines.rest(MAX_DOCUMENT_BYTES)?;
        let text = text.trim_end().trim_end_matches("```");
        return reader.document(&mut Source::new(reader.builder.file, text, lines_before + 1));
    }
    while let Some((line, text)) = lines.next()? {
        if !is_filler(text.trim()) {
            let mut source = Source::new(reader.builder.file, text, line);
            reader.event(text.trim().trim_end_matches(','), &mut source)?;
        }
    }
    Ok(())
}

struct Reader<'r, 'a> {
    builder: &'r mut Builder<'a>,
    /// The key that held the time of the first event.
    time_key: Option<String>,
    has_split: bool,
}

impl Reader<'_, '_> {
    fn document(&mut self, source: &mut Source) -> Result<()> {
        for value in serde_json::Deserializer::from_str(source.text).into_iter::<&RawValue>() {
            let value = value.map_err(|error| source.syntax_error(source.text, &error))?.get();
            if self.builder.is_witness {
                return Err(source.at(value, Error::input("nothing may follow a witness")));
            } else if value.starts_with('[') {
                self.events(value, source)?;
            } else if !source.parse::<Object>(value)?.is_document() {
                self.event(value, source)?;
            } else if self.builder.len() == 0 {
                self.witness(value, source)?;
            } else {
                return Err(source.at(value, Error::input("nothing may precede a witness")));
            }
        }
        Ok(())
    }

    fn witness(&mut self, mut value: &str, source: &mut Source) -> Result<()> {
        let mut object: Object = source.parse(value)?;
        if let Some(word) = WORD_KEYS.iter().find_map(|key| object.get(key)) {
            (value, object) = (word, source.parse(word)?);
        }
        let Some(events) = object.get("events") else {
            let error = Error::input("this answer holds no word");
            return Err(source.at(value, error.help("a witness is {\"events\": […]}")));
        };
        self.builder.is_witness = true;
        self.events(events, source)?;
        let Some(repeat) = object.get("loop") else { return Ok(()) };
        let object: Object = source.parse(repeat)?;
        let closed = match (object.get("start"), object.0.iter().find(|(key, _)| key == "period")) {
            (_, Some((_, "null"))) => Err(drifting()),
            (Some(start), Some((_, period))) => {
                let repeat = parse_loop(&source.scalar(start)?, &source.scalar(period)?);
                repeat.and_then(|repeat| self.builder.close(repeat))
            }
            _ => Err(Error::input("a loop needs a \"start\" and a \"period\"")),
        };
        closed.map_err(|error| source.at(repeat, error))
    }

    fn events(&mut self, array: &str, source: &mut Source) -> Result<()> {
        let events: Vec<&RawValue> = source.parse(array)?;
        events.iter().try_for_each(|event| self.event(event.get(), source))
    }

    fn event(&mut self, event: &str, source: &mut Source) -> Result<()> {
        let object: Object = source.parse(event)?;
        if self.time_key.is_none() {
            let ranked = object.0.iter().filter_map(|(key, _)| Some((time_name(key)?, key)));
            if let Some(((_, unit), key)) = ranked.min_by_key(|((rank, _), _)| *rank) {
                (self.time_key, self.builder.stamps.column_unit) = (Some(key.to_string()), unit);
            }
        }
        let time_key = self.time_key.as_deref().unwrap_or("time");
        let Some(time) = object.get(time_key) else {
            return Err(source.at(event, Error::input(format!("this event has no \"{time_key}\""))));
        };
        let line = source.line_of(event);
        self.builder.event(&source.scalar(time)?, line).map_err(|error| source.at(time, error))?;
        object.0.iter().try_for_each(|(key, value)| self.member(key, value, line, source))
    }

    fn member(&mut self, key: &str, value: &str, line: usize, source: &Source) -> Result<()> {
        let placed = |error| source.at(value, error);
        match value.as_bytes()[0] {
            b'[' if is_event_name(key) => {
                for name in source.parse::<Vec<Text>>(value)? {
                    if let Some(column) = self.builder.mention(&name.0) {
                        self.builder.set(column, Cell::Occurs)?;
                    }
                }
            }
            b'{' if key == "values" => {
                for (name, value) in source.parse::<Object>(value)?.0 {
                    self.value(&name, value, true, source)?;
                }
            }
            // `{"door": {"open": true}}` gives `door.open`.
            b'{' if self.builder.column(key).is_none() => {
                let prefix = format!("{key}.");
                if self.builder.columns.iter().any(|column| column.name.starts_with(&prefix)) {
                    for (name, value) in source.parse::<Object>(value)?.0 {
                        self.member(&format!("{prefix}{name}"), value, line, source)?;
                    }
                }
            }
            first => {
                if first == b'"' && is_event_name(key) {
                    name_event(&source.scalar(value)?, line, &mut self.has_split, self.builder)
                        .map_err(placed)?;
                }
                self.value(key, value, false, source)?;
            }
        }
        Ok(())
    }

    /// Among an event's `"values"`, a name is a signal, and `null` ends its value.
    fn value(&mut self, name: &str, value: &str, in_values: bool, source: &Source) -> Result<()> {
        let Some(column) = self.builder.mention(name) else { return Ok(()) };
        let text = source.scalar(value)?;
        let cell = match value.as_bytes()[0] {
            b'n' if in_values => Cell::Unset,
            b'n' => Cell::Written(""),
            b'"' if in_values || !text.is_empty() => Cell::Quoted(&text),
            b'"' | b't' | b'f' => Cell::Written(&text),
            _ => Cell::Number(&text),
        };
        let outcome =
            if in_values && value != "null" && self.builder.columns[column].signal.is_some() {
                self.builder.set_signal(column, cell)
            } else {
                self.builder.set(column, cell)
            };
        outcome.map_err(|error| source.at(value, error))
    }
}

fn parse_loop(start: &str, period: &str) -> Result<Loop> {
    let whole = start.parse::<Time>().ok().filter(|start| start.denominator() == 1);
    let start = whole.and_then(|start| start.numerator().try_into().ok());
    let start = start.ok_or_else(|| Error::input("\"start\" must be an index, counted from 0"))?;
    let period = period.parse().map_err(|cause| Error::input(format!("\"period\": {cause}")))?;
    Ok(Loop { start, period })
}

/// The text of which all values are slices.
struct Source<'a> {
    file: &'a str,
    text: &'a str,
    first_line: usize,
    /// An offset, and its line. Events come in order, so lines are counted once.
    counted: (usize, usize),
}

impl<'a> Source<'a> {
    fn new(file: &'a str, text: &'a str, first_line: usize) -> Self {
        Self { file, text, first_line, counted: (0, first_line) }
    }

    fn line_of(&mut self, value: &str) -> usize {
        let (from, line) = self.counted;
        let to = offset_in(self.text, value).unwrap_or(from).max(from);
        self.counted = (to, line + self.text[from..to].matches('\n').count());
        self.counted.1
    }

    fn at(&self, value: &str, error: Error) -> Error {
        locate(error, self.file, self.first_line, self.text, value)
    }

    fn parse<'v, T: Deserialize<'v>>(&self, value: &'v str) -> Result<T> {
        serde_json::from_str(value).map_err(|error| self.syntax_error(value, &error))
    }

    /// The content of a string, or the text of a number, a truth value or `null`.
    fn scalar<'v>(&self, value: &'v str) -> Result<Cow<'v, str>> {
        match value.as_bytes()[0] {
            b'"' => Ok(self.parse::<Text>(value)?.0),
            b'[' | b'{' => Err(self.at(value, Error::input("expected a single value"))),
            _ => Ok(value.into()),
        }
    }

    fn syntax_error(&self, value: &str, error: &serde_json::Error) -> Error {
        let row = value.split('\n').nth(error.line().saturating_sub(1)).unwrap_or(value);
        let start = row.floor_char_boundary(error.column().saturating_sub(1));
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let cause = if error.is_eof() { "it is cut short" } else { cause };
        let error = Error::input(format!("malformed JSON: {cause}"));
        self.at(&row[start..row.ceil_char_boundary(start + 1)], error)
    }
}

/// A string, borrowed unless it has escapes.
#[derive(serde::Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

/// The members of an object, with their values unparsed.
struct Object<'a>(SmallVec<[(Cow<'a, str>, &'a str); 8]>);

impl<'a> Object<'a> {
    /// `None` also if the value is `null`.
    fn get(&self, key: &str) -> Option<&'a str> {
        let found = self.0.iter().find(|(other, _)| other == key);
        found.map(|&(_, value)| value).filter(|&value| value != "null")
    }

    /// Whether this is a whole word, or an answer, rather than one event.
    fn is_document(&self) -> bool {
        let has = |test: &dyn Fn(&str) -> bool| self.0.iter().any(|(key, _)| test(key));
        has(&|key| key == "events" || key == "verdict" || WORD_KEYS.contains(&key))
            && !has(&|key| time_name(key).is_some())
    }
}

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Object(SmallVec::new()))
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some((Text(key), value)) = members.next_entry::<Text, &RawValue>()? {
            self.0.push((key, value.get()));
        }
        Ok(self)
    }
}
