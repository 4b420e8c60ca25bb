//! The one error type of the library.

use std::{fmt, ops::Range};

/// The result of anything that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a job gave no verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, unreadable or unsupported.
    Input,
    /// The input is past one of the documented limits.
    Limit,
    /// The time budget ran out: the verdict is unknown.
    Timeout,
    /// The memory budget ran out: the verdict is unknown.
    Memory,
    /// One of mitppl's checks on its own results failed.
    Bug,
}

/// A failure, with its cause and, where there is one, its place in the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    diagnostic: Diagnostic,
}

/// What an error or a warning says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub(crate) message: String,
    pub(crate) place: Option<Place>,
    /// What would be right.
    pub(crate) help: Option<String>,
}

/// A stretch of one line of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    /// The name of the input, as the user gave it.
    pub(crate) file: String,
    /// Counted from 1.
    pub(crate) line: usize,
    /// The whole line, without its end.
    pub(crate) text: String,
    /// The bytes of `text` to point at.
    pub(crate) span: Range<usize>,
}

impl Place {
    /// The place of the bytes `span` of `source`, cut at the end of the line in which they start.
    pub(crate) fn new(file: &str, source: &str, span: Range<usize>) -> Self {
        let at = source.floor_char_boundary(span.start);
        let start = source[..at].rfind('\n').map_or(0, |end| end + 1);
        let text = source[start..].lines().next().unwrap_or("");
        let inside = |offset: usize| text.floor_char_boundary(offset.max(at) - start);
        Self {
            file: file.to_owned(),
            line: source[..start].matches('\n').count() + 1,
            text: text.to_owned(),
            span: inside(at)..inside(span.end),
        }
    }

    /// Counted in characters, from 1.
    pub(crate) fn column(&self) -> usize {
        self.text[..self.span.start].chars().count() + 1
    }
}

impl Diagnostic {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), place: None, help: None }
    }
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, diagnostic: Diagnostic::new(message) }))
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    /// The message names the limit and its value.
    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn bug(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Bug, format!("{message}; this is a bug in mitppl"))
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.diagnostic.place = Some(place);
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.diagnostic.help = Some(help.into());
        self
    }

    pub(crate) fn diagnostic(&self) -> &Diagnostic {
        &self.0.diagnostic
    }

    /// What sort of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Whether a budget ran out, so that a larger one might give a verdict.
    pub fn is_out_of_budget(&self) -> bool {
        matches!(self.kind(), ErrorKind::Timeout | ErrorKind::Memory)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{}:{}:{}: ", place.file, place.line, place.column())?;
        }
        f.write_str(&self.message)?;
        match &self.help {
            Some(help) => write!(f, " ({help})"),
            None => Ok(()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostic().fmt(f)
    }
}

impl std::error::Error for Error {}

impl From<mitppl_oracle::Error> for Error {
    fn from(error: mitppl_oracle::Error) -> Self {
        use mitppl_oracle::Error::{Overflow, TooManyEvents};
        match error {
            Overflow | TooManyEvents(_) => Self::limit(error.to_string()),
            _ => Self::input(error.to_string()),
        }
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let name = name.to_lowercase();
    candidates
        .into_iter()
        .min_by_key(|candidate| strsim::osa_distance(&name, &candidate.to_lowercase()))
}
