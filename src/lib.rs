//! Real-time requirements in MITPPL: translated into timed automata, decided, and checked against
//! models and logs.
//!
//! Read a [`Spec`], and a [`Trace`] or a [`Model`] if the job needs one. Each job is a function:
//!
//! | Function | Question |
//! |---|---|
//! | [`eval`](eval()), [`accepts`] | Does this trace satisfy the spec? |
//! | [`sat`] | Does any timed word? |
//! | [`check`] | Does every word of this model? |
//! | [`compare`] | Do two specs have the same words? |
//! | [`lint`](lint()) | Is a requirement contradictory, a tautology, redundant or vacuous? |
//! | [`translate`] | What is the spec's timed automaton? |
//!
//! ```
//! use mitppl::{Options, Spec, Trace, Verdict};
//!
//! let spec = Spec::parse("G (req -> F[1, 2] ack) && G F req")?;
//! let options = Options::new();
//!
//! let outcome = mitppl::sat(&spec, &options)?;
//! assert_eq!(outcome.verdict(), Verdict::Sat);
//! let witness = outcome.witness().expect("`sat` comes with a word");
//! println!("{witness}");
//!
//! let trace = Trace::parse(&witness.to_json(), &spec, &options)?;
//! assert_eq!(mitppl::eval(&spec, &trace, &options)?.verdict(), Verdict::Holds);
//! # Ok::<(), mitppl::Error>(())
//! ```
//!
//! The semantics is pointwise and strict, and all times are exact. A job that runs out of one of
//! the budgets in its [`Options`] says [`Verdict::Unknown`]; it never guesses.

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
#[cfg(test)]
mod test_support;
mod testers;
mod text;
mod trace;
mod tuning;
mod zones;

pub use api::*;
pub use error::{Error, ErrorKind, Result};
pub use query::Words;
