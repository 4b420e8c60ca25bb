//! The values of one name. The spec decides what they must be: truth values if it uses the name
//! alone, numbers if it compares it with numbers, and anything if it compares it with a text.

use std::collections::BTreeMap;

use mitppl_oracle::{Atom, Formula, Value};
use unicode_normalization::UnicodeNormalization;

use super::number::{Notation, Number, boolean, is_number};
use super::{Bits, Signal, quote};
use crate::{Error, Result};

/// What a file says about a name at an event.
#[derive(Clone, Copy)]
pub(super) enum Cell<'a> {
    /// The name stands alone, as the name of the event.
    Occurs,
    /// Any text. If it is empty, the cell is.
    Written(&'a str),
    /// A text that the form of the file marks as one.
    Quoted(&'a str),
    /// A number that the form of the file marks as one.
    Number(&'a str),
    /// The signal stops having a value.
    Unset,
}

#[derive(Default)]
pub(super) struct Column {
    pub(super) name: String,
    pub(super) folded_name: String,
    pub(super) prop: Option<Bits>,
    pub(super) signal: Option<Signal>,
    /// Whether the file has the name at all.
    pub(super) is_given: bool,
    /// The texts that the spec compares the signal with.
    constants: Vec<String>,
    is_compared_with_numbers: bool,
    first_empty_line: Option<usize>,
    /// The first text that is nearly one of the constants, as a warning.
    near_miss: Option<String>,
}

impl Column {
    /// A column for each name in `formula`.
    pub(super) fn all_of(formula: &Formula) -> Vec<Self> {
        let mut columns = BTreeMap::new();
        for atom in formula.atoms() {
            let column = columns.entry(atom.name()).or_insert_with(|| Self {
                name: atom.name().to_owned(),
                folded_name: folded(atom.name()),
                ..Self::default()
            });
            let Atom::Compare(_, _, constant) = atom else {
                column.prop = Some(Bits::default());
                continue;
            };
            column.signal = Some(Signal::default());
            match constant {
                Value::Text(text) => column.constants.push(text.clone()),
                Value::Number(_) => column.is_compared_with_numbers = true,
            }
        }
        columns.into_values().collect()
    }

    /// The texts that the spec looks for in the file.
    pub(super) fn words(&self) -> impl Iterator<Item = &String> {
        self.constants.iter().chain([&self.name])
    }

    pub(super) fn set(
        &mut self,
        event: usize,
        line: usize,
        cell: Cell,
        notation: &mut Notation,
    ) -> Result<()> {
        self.is_given = true;
        let text = match cell {
            Cell::Occurs => {
                self.prop.iter_mut().for_each(|bits| bits.set(event));
                return Ok(());
            }
            Cell::Unset => {
                self.signal.iter_mut().for_each(|signal| signal.unset(event));
                return Ok(());
            }
            Cell::Written("") => {
                self.first_empty_line.get_or_insert(line);
                return Ok(());
            }
            Cell::Written(text) | Cell::Quoted(text) | Cell::Number(text) => text,
        };
        if let Some(bits) = &mut self.prop {
            match boolean(text) {
                Some(true) => bits.set(event),
                Some(false) => {}
                None => return Err(not_boolean(&self.name, text)),
            }
        }
        self.set_signal(event, line, cell, notation)
    }

    /// Like [`Self::set`], but leaves alone a proposition of the same name.
    pub(super) fn set_signal(
        &mut self,
        event: usize,
        line: usize,
        cell: Cell,
        notation: &mut Notation,
    ) -> Result<()> {
        let (Some(signal), Cell::Written(text) | Cell::Quoted(text) | Cell::Number(text)) =
            (&mut self.signal, cell)
        else {
            return Ok(());
        };
        self.is_given = true;
        let only_numbers = self.constants.is_empty();
        let may_be_number = match cell {
            Cell::Number(_) => true,
            _ if !self.is_compared_with_numbers || self.constants.iter().any(|c| c == text) => {
                false
            }
            // JSON has no other way to write a fraction than in quotes.
            Cell::Quoted(_) => only_numbers || text.contains('/'),
            _ => true,
        };
        if may_be_number && let Some(number) = notation.parse(text, line)? {
            signal.set_number(event, number);
        } else if only_numbers {
            let truth = boolean(text).ok_or_else(|| not_numeric(&self.name, text))?;
            signal.set_number(event, Number::Short { digits: truth.into(), places: 0 });
        } else if signal.has_had(text) || self.constants.iter().any(|c| c == text) {
            signal.set_text(event, text);
        } else if let Some(same) = self.constants.iter().find(|c| c.nfc().eq(text.nfc())) {
            signal.set_text(event, same);
        } else {
            signal.set_text(event, text);
            if self.near_miss.is_none() {
                let (name, plain) = (&self.name, folded(text));
                self.near_miss = self.constants.iter().find(|c| folded(c) == plain).map(|c| {
                    format!("`{name}` is {} on line {line}, which is not `{c}`", quote(text))
                });
            }
        }
        Ok(())
    }

    /// Fills the column up to the last event. Gives warnings, each with its help.
    pub(super) fn finish(&mut self, lines: &[u32]) -> Vec<(String, &'static str)> {
        let (name, mut warnings) = (&self.name, Vec::new());
        if let Some(bits) = &mut self.prop {
            bits.grow(lines.len());
            if let Some(line) = self.first_empty_line {
                let message = format!("`{name}` has empty cells, first on line {line}");
                warnings.push((message, "they are read as false"));
            }
        }
        if let Some(signal) = &mut self.signal {
            signal.hold_until(lines.len());
            let until = match signal.first_valued() {
                Some(0) => None,
                Some(event) => Some(format!("before line {}", lines[event])),
                None => Some("at any event".to_owned()),
            };
            let help = "every comparison of a signal without a value is false";
            warnings.extend(until.map(|until| (format!("`{name}` has no value {until}"), help)));
        }
        warnings.extend(self.near_miss.take().map(|m| (m, "texts are compared letter for letter")));
        warnings
    }
}

/// The letters and digits of a name, in lower case and without accents.
pub(super) fn folded(name: &str) -> String {
    name.nfkd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn not_boolean(name: &str, text: &str) -> Error {
    let comparison = if is_number(text) { "> 0" } else { "== \"…\"" };
    Error::input(format!("`{name}` is {} here, which is neither true nor false", quote(text)))
        .help(format!("if it is a signal, compare it in the spec, as in `{name} {comparison}`"))
}

fn not_numeric(name: &str, text: &str) -> Error {
    Error::input(format!("the spec compares `{name}` with a number, but it is {}", quote(text)))
        .help("write a plain number, or leave the cell empty to keep the last value")
}
