//! The public library: the inputs, a function for each job, and the outcomes.
//!
//! Everything between a user's question and a build passes through here, so that both builds get
//! the same formula, and no witness gets out unchecked.

mod inputs;
mod jobs;
mod options;
mod outcome;
mod points;
mod signals;
mod solver;
mod translate;
mod witness;

pub use inputs::{Model, Spec, Trace};
pub use jobs::{accepts, check, compare, eval, lint, sat};
pub use mitppl_oracle::Time;
pub use options::Options;
pub use outcome::{Difference, Judgement, Outcome, Verdict, Warning};
pub(crate) use points::{Polarity, misplaced_point};
pub(crate) use solver::{Build, Solver, accepts_word};
pub use translate::{Export, translate};
pub use witness::{Event, Witness};

pub use crate::export::{Format, Layout};
pub use crate::lint::{Finding, FindingKind};
pub use crate::trace::Unit;
