//! Splits a row of a table into fields. Unlike strict CSV, there may be padding around quotes, and
//! each field stays a slice of its row, so that an error can point at it.

use std::borrow::Cow;
use std::ops::Range;

/// Parts fields by any run of blanks.
pub(super) const BLANKS: u8 = b' ';

/// The places of the fields of one row.
#[derive(Default)]
pub(super) struct Fields(Vec<Range<usize>>);

/// Why a row has no fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Malformed {
    /// The row ends inside quotes, so it may go on in the next line.
    Unclosed,
    /// Something other than the delimiter follows a closing quote.
    TextAfterQuote,
}

impl Fields {
    pub(super) fn split(&mut self, row: &str, delimiter: u8) -> Result<(), Malformed> {
        self.0.clear();
        let bytes = if delimiter == BLANKS { row.trim_end() } else { row }.as_bytes();
        let is_blank = |byte| byte == b' ' || (byte == b'\t' && delimiter != b'\t');
        let ends_field = |byte| byte == delimiter || (delimiter == BLANKS && byte == b'\t');
        let mut start = 0;
        loop {
            start += bytes[start..].iter().take_while(|&&byte| is_blank(byte)).count();
            let is_quoted = bytes.get(start) == Some(&b'"');
            let closed = if is_quoted { after_quotes(bytes, start)? } else { start };
            let end = closed + bytes[closed..].iter().take_while(|&&b| !ends_field(b)).count();
            if is_quoted && !row[closed..end].trim().is_empty() {
                return Err(Malformed::TextAfterQuote);
            }
            self.0.push(start..if is_quoted { closed } else { end });
            if end == bytes.len() {
                return Ok(());
            }
            start = end + 1;
        }
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The field as it is written, with its quotes.
    pub(super) fn raw<'a>(&self, row: &'a str, index: usize) -> &'a str {
        &row[self.0[index].clone()]
    }

    /// The content of a field, without quotes and padding.
    pub(super) fn get<'a>(&self, row: &'a str, index: usize) -> Cow<'a, str> {
        let raw = self.raw(row, index);
        match raw.strip_prefix('"').map(|rest| rest[..rest.len() - 1].trim()) {
            Some(inner) if inner.contains('"') => inner.replace("\"\"", "\"").into(),
            Some(inner) => inner.into(),
            None => raw.trim().into(),
        }
    }

    pub(super) fn all<'a>(&self, row: &'a str) -> impl Iterator<Item = Cow<'a, str>> {
        (0..self.len()).map(move |index| self.get(row, index))
    }
}

/// The offset after the quote that closes the one at `open`. A doubled quote closes nothing.
fn after_quotes(bytes: &[u8], open: usize) -> Result<usize, Malformed> {
    let mut at = open;
    while bytes.get(at) == Some(&b'"') {
        at += memchr::memchr(b'"', &bytes[at + 1..]).ok_or(Malformed::Unclosed)? + 2;
    }
    Ok(at)
}
