//! The text of specifications: reading it, and writing it so that it reads back the same.
//!
//! `docs/language.md` has the grammar. A formula that leaves this module is at most
//! [`MAX_NESTING`] operators deep, so that every later pass may recurse on it.

mod cursor;
mod hints;
pub(crate) mod mightyppl;
mod names;
mod numbers;
mod operators;
mod parser;
mod printer;
pub(crate) mod tempora;
#[cfg(test)]
mod tests;

use std::{ops::Range, sync::Arc};

use mitppl_oracle::Formula;

use crate::error::{Diagnostic, Place, Result};
pub(crate) use operators::Temporal;
pub(crate) use printer::{print, print_atom};

/// The most operators inside one another, and the most brackets. A chain of `&&` or of `||` counts
/// as one operator.
pub(crate) const MAX_NESTING: usize = 256;

/// A specification: the conjunction of its requirements.
#[derive(Clone, Debug)]
pub(crate) struct Parsed {
    /// One without a name, or one or more with distinct names.
    pub(crate) requirements: Vec<Requirement>,
    pub(crate) warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub(crate) struct Requirement {
    pub(crate) name: Option<String>,
    pub(crate) formula: Formula,
    source: Arc<Source>,
    /// The name, or else the formula.
    span: Range<usize>,
    /// One for each subformula, arguments before their operator.
    spans: Vec<Range<usize>>,
}

#[derive(Debug)]
struct Source {
    file: String,
    text: String,
}

impl Source {
    fn place(&self, span: Range<usize>) -> Place {
        Place::new(&self.file, &self.text, span)
    }
}

/// Reads a specification. `file` is its name in messages.
pub(crate) fn parse(file: &str, text: &str) -> Result<Parsed> {
    parser::specification(&Arc::new(Source { file: file.to_owned(), text: text.to_owned() }))
}

/// Reads a specification as one formula, and drops the warnings.
pub(crate) fn formula(text: &str) -> Result<Formula> {
    Ok(parse("formula", text)?.conjunction())
}

impl Parsed {
    /// The formula that the whole specification means.
    pub(crate) fn conjunction(&self) -> Formula {
        match &self.requirements[..] {
            [only] => only.formula.clone(),
            all => Formula::And(all.iter().map(|each| each.formula.clone()).collect()),
        }
    }

    /// The place of the first subformula that is `wanted`, as [`Requirement::find`] gives it.
    pub(crate) fn find(&self, mut wanted: impl FnMut(&Formula) -> bool) -> Option<Place> {
        self.requirements.iter().find_map(|requirement| requirement.find(&mut wanted))
    }
}

impl Requirement {
    /// Where the requirement begins.
    pub(crate) fn place(&self) -> Place {
        self.source.place(self.span.clone())
    }

    /// The place of the first subformula that is `wanted`, trying arguments before their operator.
    /// Of a temporal formula that is the operator with its interval, and of any other all of it.
    ///
    /// `wanted` sees the parts of [`Self::formula`] themselves, so [`std::ptr::eq`] tells equal
    /// subformulas apart.
    pub(crate) fn find(&self, mut wanted: impl FnMut(&Formula) -> bool) -> Option<Place> {
        let mut waiting = vec![&self.formula];
        let mut backwards = Vec::new();
        while let Some(part) = waiting.pop() {
            backwards.push(part);
            waiting.extend(part.arguments());
        }
        let (_, span) = backwards.iter().rev().zip(&self.spans).find(|(part, _)| wanted(part))?;
        Some(self.source.place(span.clone()))
    }
}
