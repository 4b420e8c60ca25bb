//! Writes words, in two of the forms that [`super::parse`] reads.
//!
//! People keep witnesses, so the JSON may gain keys but no key may change its meaning.

use std::collections::BTreeMap;

use mitppl_oracle::{Event, Loop, Value};
use serde_json::{Map, Value as Json, json};

use super::log::{DRIFTING, LOOP};
use crate::query::Ending;
use crate::{Error, text};

/// `{"events": […], "loop": …}`.
pub(crate) fn write_json(events: &[Event], ending: Ending) -> Json {
    let mut before = &BTreeMap::new();
    let events = events.iter().map(|event| {
        let mut written = json!({"time": event.time.to_string(), "props": event.props});
        // A signal that is left out would keep its value.
        let mut values: Map<_, _> = before.keys().cloned().map(|n| (n, Json::Null)).collect();
        values.extend(event.values.iter().map(|(name, value)| (name.clone(), json_value(value))));
        if !values.is_empty() {
            written["values"] = values.into();
        }
        before = &event.values;
        written
    });
    let mut word = json!({"events": events.collect::<Vec<_>>()});
    match ending {
        Ending::Stop => {}
        Ending::Periodic(Loop { start, period }) => {
            word["loop"] = json!({"start": start, "period": period.to_string()});
        }
        Ending::Drifting { start, turn } => {
            word["loop"] = json!({"start": start, "period": null, "turn": turn});
        }
    }
    word
}

/// A number is written with all its digits, or as a string if it is a fraction such as 1/3.
fn json_value(value: &Value) -> Json {
    match value {
        Value::Text(text) => text.as_str().into(),
        Value::Number(number) => {
            let text = number.to_string();
            text.parse().map_or_else(|_| text.into(), Json::Number)
        }
    }
}

/// A line such as `@5 req speed=80` for each event, and one before the first event of a loop.
pub(crate) fn write_log(events: &[Event], ending: Ending) -> String {
    let mut log = String::new();
    for (index, event) in events.iter().enumerate() {
        match ending {
            Ending::Periodic(Loop { start, period }) if start == index => {
                log += &format!("{LOOP}{period}\n");
            }
            Ending::Drifting { start, .. } if start == index => {
                log += &format!("{LOOP}{DRIFTING}\n")
            }
            _ => {}
        }
        log += &format!("@{}", event.time);
        for name in &event.props {
            log += &format!(" {}", word(name));
        }
        for (name, value) in &event.values {
            log += &match value {
                Value::Number(number) => format!(" {}={number}", word(name)),
                Value::Text(text) => format!(" {}={}", word(name), quoted(text)),
            };
        }
        log.push('\n');
    }
    log
}

/// A name, in quotes unless it reads back as itself without them.
fn word(name: &str) -> String {
    let is_plain = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_.[]()".contains(c))
        && name.matches('(').count() == name.matches(')').count()
        && name.rfind('(') <= name.rfind(')')
        && !name.ends_with(')');
    if is_plain { name.to_owned() } else { quoted(name) }
}

/// A JSON string that is safe on a terminal.
fn quoted(name: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if text::is_unprintable(c) => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", name.chars().map(escaped).collect::<String>())
}

/// The error for reading a word whose loop has no period.
pub(super) fn drifting() -> Error {
    Error::input("this word cannot be evaluated: its gaps keep drifting, so it has no period")
        .help("remove the loop to evaluate the events shown as a finite word")
}
