//! Timestamps: plain numbers, times of day and ISO 8601, converted to the unit of the spec.

use std::str::FromStr;

use jiff::civil::{self, DateTime};
use jiff::fmt::temporal::Pieces;
use jiff::{SignedDuration, tz::Offset};
use mitppl_oracle::{Error::Overflow, Time};

use super::number::Notation;
use super::quote;
use crate::{Error, Result};

const EPOCH: DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);
const SECOND: Unit = Unit { nanoseconds: 1_000_000_000 };

/// What the number 1 in a spec means as a duration. It is parsed from `ns`, `us`, `ms`, `s`, `min`,
/// `h` or `d`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit {
    nanoseconds: i64,
}

impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let nanoseconds = match text {
            "ns" | "nsec" | "nanos" | "nanoseconds" => 1,
            "us" | "µs" | "μs" | "usec" | "micros" | "microseconds" => 1_000,
            "ms" | "msec" | "millis" | "milliseconds" => 1_000_000,
            "s" | "sec" | "secs" | "seconds" => SECOND.nanoseconds,
            "min" | "minutes" => 60 * SECOND.nanoseconds,
            "h" | "hours" => 3_600 * SECOND.nanoseconds,
            "d" | "days" => 86_400 * SECOND.nanoseconds,
            _ => {
                return Err(Error::input(format!("{} is not a unit of time", quote(text)))
                    .help("the units are ns, us, ms, s, min, h and d"));
            }
        };
        Ok(Self { nanoseconds })
    }
}

/// Timestamps of different kinds have no known distance, so a file may use only one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Number,
    TimeOfDay,
    Local,
    Zoned,
}

impl Kind {
    fn describe(self) -> &'static str {
        match self {
            Self::Number => "a plain number",
            Self::TimeOfDay => "a time of day",
            Self::Local => "a date without a time zone",
            Self::Zoned => "a date with a time zone",
        }
    }
}

/// A timestamp that is not a plain number.
#[derive(Clone, Copy, Debug)]
struct Instant {
    kind: Kind,
    /// Since midnight, or since [`EPOCH`].
    nanoseconds: i128,
    offset: Offset,
}

/// Relates the times of a trace, which count from its first event, to the stamps in its file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Calendar {
    first: Instant,
    unit: Unit,
}

impl Calendar {
    /// In the time zone of the first event.
    pub(super) fn stamp(self, time: Time) -> Option<String> {
        let Instant { kind, nanoseconds, offset } = self.first;
        let elapsed = time.times(self.unit.nanoseconds.into()).ok()?.floor();
        let local = nanoseconds + offset.duration_since(Offset::UTC).as_nanos();
        let since_epoch = SignedDuration::try_from_nanos_i128(local.checked_add(elapsed)?)?;
        let moment = EPOCH.checked_add(since_epoch).ok()?;
        Some(match kind {
            Kind::TimeOfDay => moment.time().to_string(),
            Kind::Zoned if offset == Offset::UTC => format!("{moment}Z"),
            Kind::Zoned => Pieces::from(moment).with_offset(offset).to_string(),
            Kind::Local | Kind::Number => moment.to_string(),
        })
    }
}

/// Reads the timestamps of one file.
#[derive(Default)]
pub(super) struct Stamps {
    /// The unit of the spec, if the user gave one.
    pub(super) spec_unit: Option<Unit>,
    /// The unit of plain numbers, if the name of their column gives one.
    pub(super) column_unit: Option<Unit>,
    pub(super) calendar: Option<Calendar>,
    kind: Option<Kind>,
}

impl Stamps {
    /// The time in the unit of the spec, as a fraction.
    pub(super) fn parse(
        &mut self,
        text: &str,
        line: usize,
        notation: &mut Notation,
    ) -> Result<(i128, i128)> {
        let expects_number = self.calendar.is_none();
        if expects_number && let Some(number) = notation.parse(text, line)? {
            self.kind = Some(Kind::Number);
            let (numerator, denominator) = number.fraction();
            let Some((from, to)) = self.column_unit.zip(self.spec_unit) else {
                return Ok((numerator, denominator));
            };
            // Of any two units, one is a multiple of the other.
            let shared = from.nanoseconds.min(to.nanoseconds);
            let scale = |n: i128, by: Unit| n.checked_mul((by.nanoseconds / shared).into());
            return Ok(scale(numerator, from).zip(scale(denominator, to)).ok_or(Overflow)?);
        }
        let Some(instant) = instant(text) else {
            return Err(match self.kind {
                Some(kind) if super::number::is_number(text) => mixed(text, Kind::Number, kind),
                _ => not_a_time(text),
            });
        };
        let kind = *self.kind.get_or_insert(instant.kind);
        if kind != instant.kind {
            return Err(mixed(text, instant.kind, kind));
        }
        let unit = self.spec_unit.unwrap_or(SECOND);
        let first = self.calendar.get_or_insert(Calendar { first: instant, unit }).first;
        Ok((instant.nanoseconds - first.nanoseconds, unit.nanoseconds.into()))
    }

    /// Whether the user gave a unit, though the file has none to convert from.
    pub(super) fn ignored_the_unit(&self) -> bool {
        self.spec_unit.is_some() && self.column_unit.is_none() && self.calendar.is_none()
    }
}

pub(super) fn is_time(text: &str) -> bool {
    super::number::is_number(text) || instant(text).is_some()
}

fn instant(text: &str) -> Option<Instant> {
    if text.bytes().take(4).any(|byte| byte == b':') {
        return time_of_day(text);
    }
    date(text).or_else(|| {
        // `2024/03/01 10:00:00 UTC` and `2024-03-01 10:00:00 +0100` are as clear as ISO 8601.
        let (day, time) = text.split_once([' ', 'T']).unwrap_or((text, "00"));
        let time = time.replace(' ', "").replace("UTC", "Z");
        let zero = if time.find(':') == Some(1) { "0" } else { "" };
        date(&format!("{}T{zero}{time}", day.replace('/', "-")))
    })
}

fn date(text: &str) -> Option<Instant> {
    let pieces = Pieces::parse(text).ok()?;
    let moment = pieces.date().to_datetime(pieces.time().unwrap_or_default());
    let (kind, offset) = match pieces.to_numeric_offset() {
        Some(offset) => (Kind::Zoned, offset),
        None => (Kind::Local, Offset::UTC),
    };
    let since_epoch = moment.duration_since(EPOCH) - offset.duration_since(Offset::UTC);
    Some(Instant { kind, nanoseconds: since_epoch.as_nanos(), offset })
}

/// `H:MM:SS`, where the hours may pass 23 and the seconds may have a fraction.
fn time_of_day(text: &str) -> Option<Instant> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':')?;
    let (seconds, fraction) = seconds.split_once(['.', ',']).unwrap_or((seconds, "0"));
    let whole =
        |digits: &str, end: u32| digits.parse::<u32>().ok().filter(|&n| n < end).map(i128::from);
    let seconds = (whole(hours, 1000)? * 60 + whole(minutes, 60)?) * 60 + whole(seconds, 60)?;
    let scale = 10_i128.pow(9_usize.checked_sub(fraction.len())? as u32);
    let nanoseconds = seconds * 1_000_000_000 + whole(fraction, u32::MAX)? * scale;
    Some(Instant { kind: Kind::TimeOfDay, nanoseconds, offset: Offset::UTC })
}

fn mixed(text: &str, kind: Kind, earlier: Kind) -> Error {
    let (kind, earlier) = (kind.describe(), earlier.describe());
    Error::input(format!("{} is {kind}, but the first time is {earlier}", quote(text)))
        .help("write all times in the same way")
}

fn not_a_time(text: &str) -> Error {
    if text.is_empty() {
        return Error::input("this event has no time");
    }
    let is_short = |part: &str| part.len() <= 2 && part.parse::<u8>().is_ok();
    let parts = |marks: &[char]| text.split(marks).collect::<Vec<_>>();
    let (cause, help) = match (&parts(&['/', '.', '-'])[..], &parts(&[':'])[..]) {
        ([first, second, _, ..], _) if is_short(first) && is_short(second) => (
            "is ambiguous: the day or the month may come first",
            "write dates as in 2024-03-01T10:00:00",
        ),
        (_, [first, _]) if is_short(first) => (
            "is ambiguous: hours and minutes, or minutes and seconds",
            "write all three, as in 00:01:30.5",
        ),
        _ => ("is not a time", "a time is written as 12.5, 10:00:12.5 or 2024-03-01T10:00:12.5Z"),
    };
    Error::input(format!("{} {cause}", quote(text))).help(help)
}
