//! The values of a signal at each event, in eight bytes each.

use indexmap::IndexSet;
use mitppl_oracle::{Relation, Time, Value};
use rustc_hash::FxBuildHasher;

use super::{Bits, number::Number};

/// A cell is `payload << TAG_BITS | tag`. A tag up to 18 is the decimal places of the payload.
const TAG_BITS: u32 = 5;
/// The payload is an index into `long`.
const LONG: i64 = 29;
/// The payload is an index into `texts`.
const TEXT: i64 = 30;
const NO_VALUE: i64 = 31;

#[derive(Clone, Debug, Default)]
pub(super) struct Signal {
    cells: Vec<i64>,
    /// The events that gave the signal its value, rather than leaving it as it was.
    given: Bits,
    long: Vec<Time>,
    texts: IndexSet<Box<str>, FxBuildHasher>,
}

impl Signal {
    pub(super) fn of_values<'a>(values: impl Iterator<Item = Option<&'a Value>>) -> Self {
        let mut signal = Self::default();
        for (index, value) in values.enumerate() {
            match value {
                Some(Value::Number(number)) => signal.set_number(index, Number::Long(*number)),
                Some(Value::Text(text)) => signal.set_text(index, text),
                None => signal.unset(index),
            }
        }
        signal
    }

    pub(super) fn set_number(&mut self, index: usize, number: Number) {
        let (payload, tag) = match number {
            Number::Short { digits, places } if digits.abs() <= i64::MAX >> TAG_BITS => {
                (digits, places.into())
            }
            Number::Short { digits, places } => self.store(decimal(digits, places.into())),
            Number::Long(time) => self.store(time),
        };
        self.set(index, payload << TAG_BITS | tag);
    }

    fn store(&mut self, number: Time) -> (i64, i64) {
        self.long.push(number);
        (self.long.len() as i64 - 1, LONG)
    }

    pub(super) fn set_text(&mut self, index: usize, text: &str) {
        let known = self.texts.get_index_of(text);
        let payload = known.unwrap_or_else(|| self.texts.insert_full(text.into()).0);
        self.set(index, (payload as i64) << TAG_BITS | TEXT);
    }

    pub(super) fn unset(&mut self, index: usize) {
        self.set(index, NO_VALUE);
    }

    /// No later event than the one at `index` may have been set.
    fn set(&mut self, index: usize, cell: i64) {
        self.hold_until(index);
        self.cells.push(cell);
        self.given.set(index);
    }

    /// Keeps the last value until there are `len` events.
    pub(super) fn hold_until(&mut self, len: usize) {
        self.cells.resize(len, self.cells.last().copied().unwrap_or(NO_VALUE));
        self.given.grow(len);
    }

    /// Whether the event at `start` keeps one value when it follows the event before it, and another when
    /// it follows the last event.
    pub(super) fn jumps_at_loop(&self, start: usize) -> bool {
        !self.given.get(start) && self.value(start) != self.value(self.cells.len() - 1)
    }

    pub(super) fn has_had(&self, text: &str) -> bool {
        self.texts.contains(text)
    }

    /// The first event at which the signal has a value.
    pub(super) fn first_valued(&self) -> Option<usize> {
        self.cells.iter().position(|&cell| cell != NO_VALUE)
    }

    pub(super) fn value(&self, index: usize) -> Option<Value> {
        match unpack(self.cells[index]) {
            (_, NO_VALUE) => None,
            (payload, TEXT) => Some(Value::Text(self.texts[payload as usize].to_string())),
            (payload, LONG) => Some(Value::Number(self.long[payload as usize])),
            (digits, places) => Some(Value::Number(decimal(digits, places))),
        }
    }

    /// Whether the signal stands in `relation` to `constant`, at each event.
    pub(super) fn compare(&self, relation: Relation, constant: &Value) -> Bits {
        // For each number of places: the digits at or just below the constant, and whether at it.
        let thresholds: Vec<Option<(i128, bool)>> = (0..=18)
            .map(|places| {
                let Value::Number(constant) = constant else { return None };
                let scaled = constant.times(10_i64.pow(places).into()).ok()?;
                Some((scaled.floor(), scaled.denominator() == 1))
            })
            .collect();
        let holds = |(index, &cell)| match (unpack(cell), constant) {
            ((payload, TEXT), Value::Text(constant)) => {
                relation.admits((*self.texts[payload as usize]).cmp(constant))
            }
            ((digits, places), _) => match thresholds.get(places as usize) {
                Some(&Some((floor, exact))) => {
                    relation.admits((i128::from(digits), exact).cmp(&(floor, true)))
                }
                _ => self.value(index).is_some_and(|value| relation.relates(&value, constant)),
            },
        };
        self.cells.iter().enumerate().map(holds).collect()
    }
}

fn unpack(cell: i64) -> (i64, i64) {
    (cell >> TAG_BITS, cell & ((1 << TAG_BITS) - 1))
}

fn decimal(digits: i64, places: i64) -> Time {
    Time::new(digits.into(), 10_i128.pow(places as u32)).expect("a short number fits in a time")
}
