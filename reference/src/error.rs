//! Why a construction or a decision gave no result.

use std::fmt;

/// The result of anything that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Called again and again by everything that can take long. Its error ends the work.
pub type Poll<'a> = &'a dyn Fn() -> Result<()>;

/// A failure.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The formula is outside MITPPL.
    Unsupported(String),
    /// There would be more of `what` than `limit`.
    Limit {
        /// The things counted, in the plural.
        what: &'static str,
        /// The most that are allowed.
        limit: usize,
    },
    /// Arithmetic on times failed.
    Time(mitppl_oracle::Error),
    /// A tester does not behave as a tester must.
    Bug(String),
    /// The caller's own error, from a [`Poll`] or a model.
    Caller(Box<dyn std::error::Error + Send + Sync>),
}

impl Error {
    pub(crate) const OVERFLOW: Self = Self::Time(mitppl_oracle::Error::Overflow);
}

/// Fails if there are more than `limit` of `what`.
pub(crate) fn at_most(count: usize, limit: usize, what: &'static str) -> Result<()> {
    if count > limit { Err(Error::Limit { what, limit }) } else { Ok(()) }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unsupported(message) | Self::Bug(message) => f.write_str(message),
            Self::Limit { what, limit } => {
                write!(f, "the reference construction is past its limit of {limit} {what}")
            }
            Self::Time(error) => error.fmt(f),
            Self::Caller(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<mitppl_oracle::Error> for Error {
    fn from(error: mitppl_oracle::Error) -> Self {
        Self::Time(error)
    }
}
