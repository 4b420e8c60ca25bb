//! The job that ends in a file for another tool.

use super::inputs::warnings;
use super::signals::Signals;
use super::{Format, Layout, Model, Options, Polarity, Spec, Warning};
use crate::product;
use crate::{Result, baseline, export};

/// An automaton in some [`Format`].
#[derive(Clone, Debug)]
pub struct Export {
    text: String,
    query: Option<(&'static str, String)>,
    warnings: Vec<Warning>,
    /// Those of the formula's automata, without the ones that the format or the model adds.
    pub(crate) clocks: usize,
}

impl Export {
    /// The content of the file.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// For Uppaal's format: the extension and the content of the query file that goes beside it.
    pub fn query(&self) -> Option<(&str, &str)> {
        self.query.as_ref().map(|(extension, text)| (*extension, text.as_str()))
    }

    /// What to know before using the file.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// Writes the automaton of the spec. With a model, it writes the model composed with the *negated*
/// spec, so that an accepting run is a counterexample.
///
/// There is no verdict to be unknown, so a budget that runs out is an error here.
///
/// ```
/// use mitppl::{Format, Layout, Options, Spec};
///
/// let spec = Spec::parse("G (req -> F[0, 2] ack)")?;
/// let export = mitppl::translate(&spec, None, Format::Tck, Layout::Flat, &Options::new())?;
/// assert!(export.text().contains("# check with: tck-liveness"));
/// # Ok::<(), mitppl::Error>(())
/// ```
pub fn translate(
    spec: &Spec,
    model: Option<&Model>,
    format: Format,
    layout: Layout,
    options: &Options,
) -> Result<Export> {
    let (words, budget) = (options.words, options.budget());
    let (polarity, formula) = match model {
        Some(model) => (Polarity::Negative, model.accepted_and(!spec.conjunction(), words)),
        None => (Polarity::Positive, spec.conjunction()),
    };
    spec.check_points(polarity)?;
    let system = model.map(|model| model.system(spec)).transpose()?;
    let formula = Signals::free(spec.atoms(), system.as_ref())?.constrain(formula, &budget)?;
    let translation = if options.reference {
        baseline::translate(&formula, words, layout == Layout::Components, &budget)?
    } else {
        product::translate(&formula, words, &budget)?
    };
    let written = export::write(&translation, format, layout, system.as_ref(), &budget)?;
    Ok(Export {
        text: written.text,
        query: written.query.map(|query| (query.extension, query.text)),
        warnings: warnings(&written.warnings),
        clocks: translation.automata.iter().map(|automaton| automaton.clocks.len()).sum(),
    })
}
