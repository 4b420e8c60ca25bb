//! The published translation of MITPPL into timed automata, written to be read beside the paper.
//!
//! A [`Network`] holds a [`Tester`] for each modality of a formula, and a tester is a few
//! [`Automaton`]s, each one figure of the paper. The network decides membership of a word by itself.
//! Its [`Product`] is one automaton, whose emptiness the backward fixpoint decides, alone or
//! together with a [`Model`].
//!
//! ```
//! use mitppl_oracle::{Event, Formula, Interval, Modality, Word};
//! use mitppl_reference::{Network, Words};
//!
//! let never_stop = &|| Ok(());
//! let soon = Modality::future(Interval::closed(1.into(), 2.into())?);
//! let network = Network::new(&Formula::eventually(soon, Formula::prop("ack")), never_stop)?;
//!
//! let word = Word::finite(vec![Event::new(0.into(), ["req"]), Event::new(2.into(), ["ack"])])?;
//! assert!(network.accepts(&word, never_stop)?);
//! assert!(network.product(Words::Infinite, never_stop)?.emptiness(never_stop)?.has_word);
//! # Ok::<(), mitppl_reference::Error>(())
//! ```

mod automaton;
mod clock;
mod emptiness;
mod error;
mod graph;
mod lemmas;
mod letter;
mod membership;
mod network;
mod nnf;
mod product;
mod reversal;
mod testers;
#[cfg(test)]
mod tie;

pub use automaton::{Automaton, Edge, Location};
pub use clock::Constraint;
pub use emptiness::{Model, Outcome, Step, Update};
pub use error::{Error, Poll, Result};
pub use lemmas::into_pnueli;
pub use letter::{Cube, MAX_COMPONENTS, Signal};
pub use network::{Network, Words};
pub use product::{JointEdge, JointLocation, Letter, Product, Variable};
pub use testers::{Kind, Operator, Tester};
