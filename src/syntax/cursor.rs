//! A position in the text. There is no separate lexer, because what a word means depends on where
//! it stands: `Up` is a name before an operator, and `U p` after a formula.

use std::ops::Range;

use super::Source;
use crate::error::Error;

/// The longest piece of the input, in characters, that a message quotes.
const MAX_QUOTED: usize = 40;

/// Always rests on the start of a token or at the end of the text.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    source: &'a Source,
    at: usize,
    /// Where the token before this one ends.
    end: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        let mut cursor = Self { source, at: 0, end: 0 };
        cursor.take(0);
        cursor
    }

    pub(super) fn at(self) -> usize {
        self.at
    }

    pub(super) fn rest(self) -> &'a str {
        &self.source.text[self.at..]
    }

    /// The text up to the end of the token before this one.
    pub(super) fn before(self) -> &'a str {
        &self.source.text[..self.end]
    }

    /// From `start` to the end of the token before this one.
    pub(super) fn since(self, start: usize) -> Range<usize> {
        start..self.end
    }

    /// Moves over `length` bytes, which it returns, and over the blanks and comments after them.
    pub(super) fn take(&mut self, length: usize) -> &'a str {
        let (taken, mut rest) = self.rest().split_at(length);
        self.end = self.at + length;
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            if !rest.starts_with('#') && !rest.starts_with("//") {
                break;
            }
            rest = rest.trim_start_matches(|c| c != '\n' && c != '\r');
        }
        self.at = self.source.text.len() - rest.len();
        taken
    }

    /// This cursor after [`Self::take`].
    pub(super) fn after(mut self, length: usize) -> Self {
        self.take(length);
        self
    }

    /// Takes the first of `spellings` that comes next, if one does.
    pub(super) fn eat(&mut self, spellings: &[&str]) -> bool {
        let found = spellings.iter().find(|spelling| self.rest().starts_with(**spelling));
        found.map(|spelling| self.take(spelling.len())).is_some()
    }

    /// The letters, digits and underscores that come next.
    pub(super) fn word(self) -> &'a str {
        prefix(self.rest(), is_word_character)
    }

    /// The word that comes next, or else one character.
    pub(super) fn token(self) -> &'a str {
        let first = self.rest().chars().next().map_or(0, char::len_utf8);
        &self.rest()[..self.word().len().max(first)]
    }

    /// `error`, pointing at `span`.
    pub(super) fn blame(self, span: Range<usize>, error: Error) -> Error {
        error.at(self.source.place(span))
    }

    /// The error that `wanted` should have come next.
    pub(super) fn expected(self, wanted: &str) -> Error {
        let (span, found) = match self.token() {
            "" => (self.end..self.end, "the end of the specification".to_owned()),
            token => (self.at..self.at + token.len(), quoted(token)),
        };
        self.blame(span, Error::input(format!("expected {wanted}, found {found}")))
    }
}

pub(super) fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The longest start of `text` whose characters all `belong`.
pub(super) fn prefix(text: &str, belong: impl Fn(char) -> bool) -> &str {
    &text[..text.len() - text.trim_start_matches(belong).len()]
}

/// A piece of the input as a message shows it.
pub(super) fn quoted(text: &str) -> String {
    let visible =
        |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    let shown: String = text.chars().take(MAX_QUOTED).map(visible).collect();
    format!("`{shown}{}`", if text.chars().nth(MAX_QUOTED).is_some() { "…" } else { "" })
}
