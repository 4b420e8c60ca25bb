//! The semantics of MITPPL, written down.
//!
//! [`holds`] and [`truth`] evaluate a [`Formula`] on a [`Word`], finite or a lasso, from the
//! definitions of the strict pointwise semantics. All times are exact. This crate uses no automata
//! and no other part of mitppl, so it can judge them.
//!
//! ```
//! use mitppl_oracle::{Event, Formula, Interval, Modality, Word, holds};
//!
//! let within_two = Modality::future(Interval::closed(1.into(), 2.into())?);
//! let formula = Formula::eventually(within_two, Formula::prop("ack"));
//! let word = Word::finite(vec![Event::new(0.into(), ["req"]), Event::new(2.into(), ["ack"])])?;
//! assert!(holds(&formula, &word)?);
//! # Ok::<(), mitppl_oracle::Error>(())
//! ```

mod atom;
mod error;
mod formula;
mod interval;
mod semantics;
mod time;
mod track;
mod word;

pub use atom::{Atom, Relation, Value};
pub use error::Error;
pub use formula::{Direction, Formula, Modality};
pub use interval::{Bound, Interval};
pub use semantics::{holds, truth};
pub use time::Time;
pub use word::{Event, Loop, Word};
