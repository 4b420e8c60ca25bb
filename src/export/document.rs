//! The text of an export while it is written, held to the limits.

use std::fmt::{Display, Write};

use crate::budget::Budget;
use crate::{Error, Result};

/// The most mebibytes in one export.
const MAX_EXPORT_MIB: usize = 256;

pub(super) struct Document<'a> {
    pub(super) text: String,
    budget: &'a Budget,
}

impl<'a> Document<'a> {
    pub(super) fn new(budget: &'a Budget) -> Self {
        Self { text: String::new(), budget }
    }

    pub(super) fn line(&mut self, line: impl Display) -> Result<()> {
        writeln!(self.text, "{line}").map_err(Error::bug)?;
        check_length(self.text.len())?;
        self.budget.check()
    }
}

pub(super) fn check_length(bytes: usize) -> Result<()> {
    if bytes >> 20 >= MAX_EXPORT_MIB {
        return Err(Error::limit(format!("the export is past the limit of {MAX_EXPORT_MIB} MiB")));
    }
    Ok(())
}

/// Adds a formatted line to a [`Document`], and leaves the function if that fails.
macro_rules! put {
    ($document:expr, $($format:tt)*) => { $document.line(format_args!($($format)*))? };
}
pub(super) use put;
