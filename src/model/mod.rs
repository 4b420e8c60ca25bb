//! Models: networks of timed automata with bounded integers.
//!
//! Both readers produce [`Declarations`], which is plain data close to TChecker's language: the
//! Uppaal reader expands templates, `select` and quantifiers, inlines functions, and turns channels
//! into synchronisation vectors. A [`Network`] adds the semantics, which is computed one
//! configuration at a time, and a [`System`] says which atoms are true along a run.

mod blur;
mod bounds;
mod code;
mod declarations;
mod limits;
mod lower;
mod machine;
mod network;
#[cfg(test)]
mod random;
mod ranges;
mod replay;
mod source;
mod steps;
mod syntax;
mod system;
mod tchecker;
#[cfg(test)]
mod tests;
mod uppaal;

pub(crate) use code::{Cell, ClockTest, Expr, Guard, Operator, Site, Statement};
pub(crate) use declarations::{
    ClockArray, Declarations, Edge, Event, Location, Participant, Process, Storage,
    Synchronisation, Urgency, Variable,
};
pub(crate) use network::{ClockConstraint, ClockUpdate, Config, Network};
pub(crate) use replay::{Replay, replay};
pub(crate) use steps::Step;
pub(crate) use system::{Observable, System, label_atom};

use crate::Result;

/// Reads a model in TChecker's or Uppaal's format, whichever `text` is in.
pub(crate) fn parse(file: &str, text: &str) -> Result<Network> {
    let source = source::Source { file, text };
    let is_xml = text.trim_start_matches('\u{feff}').trim_start().starts_with('<');
    if is_xml { uppaal::read(source) } else { tchecker::read(source) }
}
