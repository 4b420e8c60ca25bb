//! Real-time requirements in MITPPL: translated into timed automata, decided, and checked against
//! models and logs.

mod api;
mod automaton;
mod baseline;
mod budget;
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod difftest;
mod error;
mod eval;
mod export;
mod lint;
mod model;
mod plot;
mod product;
mod query;
mod search;
mod simplify;
mod syntax;
mod testers;
mod text;
mod trace;
mod zones;

pub use api::*;
pub use error::{Error, ErrorKind, Result};
pub use query::Words;
