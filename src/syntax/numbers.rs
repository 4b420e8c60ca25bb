//! Numbers and intervals.

use mitppl_oracle::{Bound, Interval, Time};

use super::cursor::{Cursor, prefix, quoted};
use crate::error::{Error, Result};

/// The most digits before the point of a number, and the most after it.
const MAX_DIGITS: u32 = 19;

pub(super) fn starts_number(cursor: Cursor) -> bool {
    let unsigned = cursor.rest().strip_prefix(['-', '+']).unwrap_or(cursor.rest());
    unsigned.strip_prefix('.').unwrap_or(unsigned).starts_with(|c: char| c.is_ascii_digit())
}

/// Reads `3`, `-0.25`, `1e6` or `1/3`.
pub(super) fn number(cursor: &mut Cursor) -> Result<Time> {
    let start = cursor.at();
    let text = cursor.take(number_length(cursor.rest()));
    let limit = 10_i128.pow(MAX_DIGITS);
    let error = match text.parse::<Time>() {
        Ok(value) if value.floor().abs() < limit && value.denominator() <= limit => {
            return Ok(value);
        }
        Ok(_) | Err(mitppl_oracle::Error::Overflow) => Error::limit(format!(
            "this number is past the limit of {MAX_DIGITS} digits before or after the point, \
             and would overflow"
        ))
        .help("use another unit"),
        Err(_) => Error::input(format!("{} is not a number", quoted(text)))
            .help("write an integer, a decimal or a fraction, such as `2`, `0.25` or `1/3`"),
    };
    Err(cursor.blame(cursor.since(start), error))
}

fn number_length(text: &str) -> usize {
    let digits = |at: usize| at + prefix(&text[at..], |c| c.is_ascii_digit() || c == '.').len();
    let end = digits(usize::from(text.starts_with(['-', '+'])));
    let continues = |mark: &&str| {
        let after = text[end..].strip_prefix(*mark);
        after.is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
    };
    let mark = ["/", "e", "E", "e-", "E-", "e+", "E+"].into_iter().find(continues);
    mark.map_or(end, |mark| digits(end + mark.len()))
}

/// Reads the interval after an operator, which is `[0, infty)` if none is written.
pub(super) fn interval(cursor: &mut Cursor) -> Result<Interval> {
    let start = cursor.at();
    let closed = cursor.rest().starts_with('[');
    if !(closed || cursor.rest().starts_with('(') && starts_number(cursor.after(1))) {
        return Ok(Interval::ALL);
    }
    cursor.take(1);
    let lower = Bound { value: bound(cursor, "a number")?, closed };
    if !cursor.eat(&[","]) {
        return Err(malformed(*cursor, "`,`"));
    }
    let infinite = matches!(cursor.token(), "infty" | "inf" | "∞");
    let upper = if infinite {
        cursor.take(cursor.token().len());
        None
    } else {
        Some(bound(cursor, "a number or `infty`")?)
    };
    let closed = cursor.rest().starts_with(']');
    if infinite && closed {
        return Err(cursor.expected("`)`").help("an interval is open at infinity: `[1, infty)`"));
    }
    if !cursor.eat(&["]", ")"]) {
        return Err(malformed(*cursor, "`]` or `)`"));
    }
    Interval::new(lower, upper.map(|value| Bound { value, closed })).map_err(|error| {
        let help: String = match upper {
            _ if lower.value < Time::ZERO => "to look back, use `O`, `H`, `Y`, `S` or `T`".into(),
            Some(upper) if upper < lower.value => "write the smaller bound first".into(),
            _ => format!("for exactly that distance, write `[{0}, {0}]`", lower.value),
        };
        cursor.blame(cursor.since(start), Error::from(error).help(help))
    })
}

fn bound(cursor: &mut Cursor, wanted: &str) -> Result<Time> {
    if starts_number(*cursor) { number(cursor) } else { Err(malformed(*cursor, wanted)) }
}

fn malformed(cursor: Cursor, wanted: &str) -> Error {
    let has_unit = matches!(cursor.word(), "ns" | "us" | "ms" | "s" | "sec" | "min" | "h");
    cursor.expected(wanted).help(if has_unit {
        "a bound has no unit: write all bounds in the unit of the trace or the model"
    } else {
        "an interval looks like `[1, 2]`, `(0, 0.5]` or `[3, infty)`"
    })
}
