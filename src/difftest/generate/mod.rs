//! Random formulas, words, queries and networks, made to hit the corners of timed constructions.
//!
//! Every generator is a function of a [`Dice`], so the bytes of a fuzzer and a seed drive the same
//! code.

mod dice;
mod formulas;
mod networks;
mod queries;
mod runs;
mod texts;
mod words;

pub(crate) use dice::Dice;
pub(crate) use formulas::{Formulas, OPERATORS, Operator, Shape};
pub(crate) use networks::Sketch;
pub(crate) use queries::{property, query};
pub(crate) use runs::run;
pub(crate) use texts::{damage, disguise};
pub(crate) use words::{Probe, TRIGGER, Ticks, kind_of_words, word};
