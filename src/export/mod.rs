//! Writes a translation, alone or with a model, for other tools and for people.
//!
//! For TChecker and Uppaal, [`encoding`] turns both into one ordinary network of timed automata,
//! which [`tchecker`] and [`uppaal`] print. A model keeps its processes if the format can state all
//! that it uses. Otherwise it is [unfolded](unfold) into one more automaton of the translation,
//! which every format can state.

mod document;
mod encoding;
mod json;
mod names;
mod picture;
mod read_back;
mod tchecker;
mod unfold;
mod units;
mod uppaal;

#[cfg(test)]
mod tests;

use crate::automaton::{Automaton, Translation, check_entries, check_size};
use crate::budget::Budget;
use crate::error::Diagnostic;
use crate::model::System;
use crate::{Error, ErrorKind, Result};
pub(crate) use read_back::read_back;

/// The language that automata are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// TChecker's text format.
    Tck,
    /// Uppaal's XML format, which LTSmin reads too.
    Xml,
    /// Graphviz's DOT language.
    Dot,
    /// A picture.
    Svg,
    /// Data for other programs.
    Json,
}

/// How a spec is divided into automata.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// One product automaton.
    #[default]
    Flat,
    /// One automaton per tester.
    Network,
    /// One automaton per component of a tester.
    Components,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Export {
    pub(crate) text: String,
    /// For [`Format::Xml`] only.
    pub(crate) query: Option<Query>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// A file that goes beside the export.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Query {
    /// `q` or `ltl`.
    pub(crate) extension: &'static str,
    pub(crate) text: String,
}

impl From<String> for Export {
    fn from(text: String) -> Self {
        Self { text, query: None, warnings: vec![] }
    }
}

/// Writes automata that accept the words of `translation`; with a model, those that are the
/// model's words too. The build has already chosen between testers and components, so the layout
/// only says whether to take their product.
pub(crate) fn write(
    translation: &Translation,
    format: Format,
    layout: Layout,
    model: Option<&System>,
    budget: &Budget,
) -> Result<Export> {
    let automata = || translation.automata.iter();
    let edges = || automata().flat_map(|automaton| &automaton.edges);
    check_size(automata().map(|automaton| automaton.clocks.len()).sum(), edges().count())?;
    check_entries(edges().map(|edge| edge.entries()).sum())?;
    let mut translation = translation.clone().pruned(budget)?;
    if layout == Layout::Flat {
        if format == Format::Xml {
            // In the product, the clocks of different queues would get mixed up.
            uppaal::TOOL.remove_copies(&mut translation, budget)?;
        }
        translation = translation.flattened(budget)?;
    }
    let attempt = write_as_is(&translation, format, model, budget);
    match (attempt, model) {
        (Err(reason), Some(model)) if reason.kind() == ErrorKind::Input => {
            let (unfolded, mut warnings) =
                unfold::with_model(&translation, model, budget).map_err(|e| both(&reason, e))?;
            if format != Format::Json {
                let message = format!("{reason}, so the model is unfolded into one automaton");
                warnings.insert(0, Diagnostic::new(message));
            }
            Ok(Export { warnings, ..write_as_is(&unfolded, format, None, budget)? })
        }
        (attempt, _) => attempt,
    }
}

/// Fails with [`ErrorKind::Input`] if the format cannot state the model.
fn write_as_is(
    translation: &Translation,
    format: Format,
    model: Option<&System>,
    budget: &Budget,
) -> Result<Export> {
    let encode = |tool| encoding::encode(translation, model, tool, budget);
    Ok(match format {
        Format::Tck => tchecker::write(&encode(&tchecker::TOOL)?, budget)?.into(),
        Format::Xml => uppaal::write(&encode(&uppaal::TOOL)?, budget)?,
        Format::Dot => picture::dot(&picture::graphs(translation, model)?, budget)?.into(),
        Format::Svg => picture::svg(&picture::graphs(translation, model)?, budget)?.into(),
        Format::Json if model.is_some() => {
            return Err(Error::input("the JSON format has only plain automata"));
        }
        Format::Json => json::write(translation, budget)?.into(),
    })
}

/// Says why a model had to be unfolded, if that was past a limit.
fn both(reason: &Error, failure: Error) -> Error {
    match failure.kind() {
        ErrorKind::Limit => {
            Error::limit(format!("{reason}, and unfolding the model failed: {failure}"))
        }
        _ => failure,
    }
}

/// What the encoding must know of a model checker.
struct Tool {
    name: &'static str,
    /// The largest number that a clock can be compared with.
    max_constant: i64,
    /// Whether it can do this automaton's updates as they are.
    can_copy: fn(&Automaton) -> bool,
}

impl Tool {
    /// Leaves only copies of clocks that the tool can do.
    fn remove_copies(&self, translation: &mut Translation, budget: &Budget) -> Result<()> {
        for automaton in &mut translation.automata {
            if automaton.copies_clocks() && !(self.can_copy)(automaton) {
                *automaton = automaton.without_copies(budget)?;
            }
        }
        Ok(())
    }

    fn cannot_state(&self, what: &str) -> Error {
        Error::input(format!("{} cannot state {what}", self.name))
    }
}
