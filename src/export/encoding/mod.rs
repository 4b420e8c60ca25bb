//! A translation and a model as one ordinary network of timed automata with integers.
//!
//! Neither TChecker nor Uppaal has letters, so an event becomes a *round*, which takes no time. A
//! process `Round` passes through committed locations and gives each automaton a turn. Each Boolean
//! is an integer that starts the round as a wildcard: an edge needs each of its literals not to be
//! contradicted, and then fixes it. So a round can be finished exactly when the automata have edges
//! whose letters agree.
//!
//! The network starts inside a round, which puts the first event at time 0. After a round, `Round`
//! may enter its location `accept`:
//!
//! - for finite words, if no automaton has just entered a location that is not final;
//! - for infinite words, if since its last visit each Büchi set has been met, in order, and a fixed
//!   time has passed. Infinitely many visits therefore exclude Zeno runs too.

mod build;
mod lower;
mod observe;
mod round;
mod turns;

use mitppl_oracle::Time;

use super::{Tool, units};
use crate::automaton::{Automaton, Edge, Location, Translation};
use crate::budget::Budget;
use crate::model::{Declarations, System};
use crate::{Result, Words};
pub(super) use lower::{initialisation, locals, lowered};
pub(super) use turns::in_sequence;

/// The network has no urgent synchronisation. Its updates have no blocks inside expressions, and a
/// block in a guard has none inside it.
pub(super) struct Encoding {
    pub(super) network: Declarations,
    pub(super) words: Words,
    /// The process `Round`, and its location `accept`.
    pub(super) accept: (usize, usize),
    /// For infinite words: an integer that is 1 exactly in that location.
    pub(super) accepting: Option<usize>,
    unit: Time,
}

pub(super) fn encode(
    translation: &Translation,
    model: Option<&System>,
    tool: &Tool,
    budget: &Budget,
) -> Result<Encoding> {
    let (unit, largest) = units::choose(translation, model.map(|model| model.network), tool)?;
    let mut translation = units::converted(translation.clone(), unit)?;
    tool.remove_copies(&mut translation, budget)?;
    translation.automata.iter_mut().for_each(give_one_start);
    let mut network = match model {
        Some(model) => lowered(model.network.declarations(), unit)?,
        None => Declarations { name: "spec".to_owned(), ..Declarations::default() },
    };
    let signals = turns::signals(&mut network, &translation, model);
    let observer = model.map(|_| observe::instrument(&mut network, &signals, tool)).transpose()?;
    let turns = turns::add(&mut network, &translation, &signals, budget)?;
    let (accept, accepting) = round::add(&mut network, turns, observer, largest.max(1));
    Ok(Encoding { network, words: translation.words, accept, accepting, unit })
}

impl Encoding {
    /// What a reader of the file should know first, line by line.
    pub(super) fn preface(&self) -> Vec<String> {
        let runs = match self.words {
            Words::Finite => "Finite words: a run is accepting if it reaches",
            Words::Infinite => "Infinite non-Zeno words: a run is accepting if it keeps visiting",
        };
        vec![
            format!("{runs} the location `accept`."),
            "Each event is a round in which every automaton takes one edge.".to_owned(),
            "In a round, p_NAME and t_NAME are 0 (false), 1 (true) or 2 (either).".to_owned(),
            format!("One unit of time here is {} in the spec.", self.unit),
        ]
    }
}

/// Replaces several initial locations by a new one that has all their edges.
fn give_one_start(automaton: &mut Automaton) {
    if automaton.initial().count() == 1 {
        return;
    }
    let source = automaton.locations.len();
    let first = automaton.edges.iter().filter(|edge| automaton.locations[edge.source].is_initial);
    let first: Vec<_> = first.map(|edge| Edge { source, ..edge.clone() }).collect();
    automaton.edges.extend(first);
    automaton.locations.iter_mut().for_each(|location| location.is_initial = false);
    automaton.locations.push(Location { name: "start".into(), is_initial: true, is_final: false });
}
