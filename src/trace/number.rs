//! Numbers and truth values, as spreadsheets in different countries write them.
//!
//! `0,5` and `1.234,5` can be read in one way only, but `1,234` in two. Such a number is taken for a
//! decimal, and [`Notation::doubt`] tells at the end whether the rest of the file bears that out.

use mitppl_oracle::Time;

use super::quote;
use crate::{Error, Result};

const MARKS: [char; 2] = ['.', ','];
const POINT: usize = 0;
const COMMA: usize = 1;

#[derive(Clone, Copy, Debug)]
pub(super) enum Number {
    /// `digits / 10^places`, with at most 18 places. Making one takes no division.
    Short {
        digits: i64,
        places: u32,
    },
    Long(Time),
}

impl Number {
    /// The numerator and the positive denominator, in any terms.
    pub(super) fn fraction(self) -> (i128, i128) {
        match self {
            Self::Short { digits, places } => (digits.into(), 10_i64.pow(places).into()),
            Self::Long(time) => (time.numerator(), time.denominator()),
        }
    }
}

/// What the numbers of one file have shown about its decimal mark. Arrays are indexed as [`MARKS`].
#[derive(Default)]
pub(super) struct Notation {
    /// Semicolons part the columns, as they do where the comma is the decimal mark.
    pub(super) expects_comma: bool,
    is_decimal: [bool; 2],
    /// The first number in which the mark might also group thousands, with its line.
    doubtful: [Option<(usize, String)>; 2],
}

/// A number that can be read in two ways.
pub(super) struct Doubt {
    pub(super) message: String,
    /// Whether the decimal reading is the less likely one.
    pub(super) is_fatal: bool,
}

impl Notation {
    /// `None` if the text is no number.
    pub(super) fn parse(&mut self, text: &str, line: usize) -> Result<Option<Number>> {
        match self.short(text, line) {
            Some(number) => Ok(Some(number)),
            None => self.long(text, line),
        }
    }

    fn short(&mut self, text: &str, line: usize) -> Option<Number> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text).as_bytes();
        let (mut digits, mut mark) = (0_i64, None);
        for (index, &byte) in unsigned.iter().enumerate() {
            match byte {
                b'0'..=b'9' => {
                    digits = digits.checked_mul(10)?.checked_add((byte - b'0').into())?
                }
                b'.' | b',' if mark.is_none() => mark = Some((index, usize::from(byte == b','))),
                _ => return None,
            }
        }
        let places = mark.map_or(0, |(index, _)| unsigned.len() - index - 1);
        if places > 18 || unsigned.len() == usize::from(mark.is_some()) {
            return None;
        }
        if let Some((index, mark)) = mark {
            if places == 3 && (1..=3).contains(&index) && unsigned[0] != b'0' {
                self.doubtful[mark].get_or_insert_with(|| (line, text.to_owned()));
            } else {
                self.is_decimal[mark] = true;
            }
        }
        let digits = if text.starts_with('-') { -digits } else { digits };
        Some(Number::Short { digits, places: places as u32 })
    }

    /// Exponents, fractions, many digits, grouped thousands and the typographic minus.
    fn long(&mut self, text: &str, line: usize) -> Result<Option<Number>> {
        if text.contains('−') {
            return self.parse(&text.replace('−', "-"), line);
        }
        let is_once = |mark: usize| text.matches(MARKS[mark]).count() == 1;
        let mark = text.rfind(MARKS).map(|at| (at, usize::from(text[at..].starts_with(','))));
        let mark = mark.filter(|&(_, mark)| is_once(mark));
        let (whole, rest) = mark.map_or((text, ""), |(at, _)| (&text[..at], &text[at + 1..]));
        let Some(whole) = ungrouped(whole) else { return Ok(None) };
        let plain = if mark.is_some() { format!("{whole}.{rest}") } else { whole };
        match plain.parse() {
            Ok(time) => {
                mark.inspect(|&(_, mark)| self.is_decimal[mark] = true);
                Ok(Some(Number::Long(time)))
            }
            Err(mitppl_oracle::Error::Overflow) => Err(Error::limit(format!(
                "{} is past the limit of 38 digits for an exact number",
                quote(text)
            ))),
            Err(_) => Ok(None),
        }
    }

    pub(super) fn doubt(&self) -> Option<Doubt> {
        let usual = if self.expects_comma { COMMA } else { POINT };
        [COMMA, POINT].into_iter().find_map(|mark| {
            let (line, text) = self.doubtful[mark].as_ref()?;
            let contradicted = self.is_decimal[1 - mark];
            if self.is_decimal[mark] || (mark == usual && !contradicted) {
                return None;
            }
            let (decimal, whole) = (text.replace(',', "."), text.replace(MARKS, ""));
            let message = format!("`{text}` on line {line} is ambiguous: {decimal} or {whole}");
            Some(Doubt { message, is_fatal: contradicted || mark == COMMA })
        })
    }
}

/// The text without its thousands separators. `None` if they do not part groups of three digits.
fn ungrouped(text: &str) -> Option<String> {
    let groups: Vec<_> = text.split(['.', ',', '\'', '’', ' ', '\u{a0}', '\u{202f}']).collect();
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups[0].trim_start_matches(['-', '+']);
    let grouped = (1..=3).contains(&first.len())
        && is_digits(first)
        && groups[1..].iter().all(|group| group.len() == 3 && is_digits(group));
    (groups.len() == 1 || grouped).then(|| groups.concat())
}

pub(super) fn is_number(text: &str) -> bool {
    !matches!(Notation::default().parse(text, 0), Ok(None))
}

/// `1`, `0.0`, `TRUE`, `no` and the like.
pub(super) fn boolean(text: &str) -> Option<bool> {
    let is_among = |words: [&str; 4]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    if text == "0" || is_among(["false", "f", "no", "off"]) {
        return Some(false);
    }
    if text == "1" || is_among(["true", "t", "yes", "on"]) {
        return Some(true);
    }
    let (numerator, denominator) = Notation::default().parse(text, 0).ok()??.fraction();
    (numerator == 0 || numerator == denominator).then_some(numerator != 0)
}
