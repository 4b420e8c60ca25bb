//! The reader of Uppaal's XML format.

mod channels;
mod document;
mod processes;
mod xml;

use super::lower::Lowering;
use super::network::Network;
use super::source::Source;
use super::syntax::Dialect;
use crate::{Error, Result};

pub(super) fn read(source: Source) -> Result<Network> {
    let mut lowering = Lowering::new(source, Dialect::Uppaal);
    let mut reader = document::Reader { source, warnings: &mut lowering.warnings };
    let document = reader.document(&xml::read(source)?)?;
    processes::instantiate(&mut lowering, &document)?;
    channels::connect(&mut lowering, document.composition.processes[0].site)?;
    lowering.declarations.name = "model".to_owned();
    Ok(Network::read(lowering.declarations, source, lowering.warnings))
}

/// Adds the template to an error's message.
fn in_template(template: &str) -> impl Fn(Error) -> Error {
    move |error| {
        let diagnostic = error.diagnostic().clone();
        let mut result =
            Error::new(error.kind(), format!("{}, in template `{template}`", diagnostic.message));
        if let Some(place) = diagnostic.place {
            result = result.at(place);
        }
        match diagnostic.help {
            Some(help) => result.help(help),
            None => result,
        }
    }
}
