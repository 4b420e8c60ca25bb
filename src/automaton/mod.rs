//! Timed automata as plain data: what both builds produce and every exporter consumes.
//!
//! All automata of a [`Translation`] read every event together. Each starts in one of its initial
//! locations, with its clocks at 0 at the time of the first event, and takes one edge per event, the
//! first included. A word is accepted if the triggers can be given values at each event so that every
//! automaton has an accepting run: on a finite word one that ends in a final location, and on an
//! infinite non-Zeno word one that takes an edge of each of its Büchi sets infinitely often.

mod copies;
mod flat;
mod letters;
mod prune;
mod text;

#[cfg(test)]
mod tests;

use mitppl_oracle::{Atom, Relation, Time};

use crate::{Error, Result, Words};
pub(crate) use text::{Notation, distinct, relation_symbol};

/// The most clocks in a translation.
pub(crate) const MAX_CLOCKS: usize = 10_000;
/// The most edges in a translation or in an export.
pub(crate) const MAX_EDGES: usize = 1_000_000;
/// The most literals, constraints, updates and marks in all those edges together.
const MAX_ENTRIES: usize = 20_000_000;

/// Automata that together accept the words of a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Translation {
    /// Decides which of the two acceptance conditions counts.
    pub(crate) words: Words,
    /// The positive length of time that the constant 1 stands for in a guard.
    pub(crate) unit: Time,
    pub(crate) variables: Vec<Variable>,
    pub(crate) automata: Vec<Automaton>,
}

/// A Boolean that has a value at each event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Variable {
    /// It is read from the word.
    Atom(Atom),
    /// The automata agree on it among themselves. The name is for readers only.
    Trigger(String),
}

/// A timed automaton. Its clocks, locations and Büchi sets are its own, and numbered from 0. All
/// names are for readers only: they may be any text, and need not differ.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Automaton {
    pub(crate) name: String,
    pub(crate) clocks: Vec<String>,
    pub(crate) locations: Vec<Location>,
    pub(crate) edges: Vec<Edge>,
    /// How many Büchi sets there are. With none, every infinite run is accepting.
    pub(crate) buchi_sets: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) name: String,
    pub(crate) is_initial: bool,
    pub(crate) is_final: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub(crate) source: usize,
    pub(crate) target: usize,
    /// A disjunction: no cube is `false`, and one empty cube is `true`.
    pub(crate) letter: Vec<Cube>,
    /// A conjunction.
    pub(crate) guard: Vec<Constraint>,
    /// Simultaneous, after the guard. Each clock is written at most once.
    pub(crate) updates: Vec<Update>,
    /// The Büchi sets that the edge is in.
    pub(crate) marks: Vec<usize>,
}

/// A conjunction of literals, at most one for each variable.
pub(crate) type Cube = Vec<Literal>;

/// Says that one of [`Translation::variables`] has this value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal {
    pub(crate) variable: usize,
    pub(crate) value: bool,
}

/// `clock relation constant`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Constraint {
    pub(crate) clock: usize,
    /// Never [`Relation::NotEqual`].
    pub(crate) relation: Relation,
    /// Not negative, in [`Translation::unit`]s.
    pub(crate) constant: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Update {
    Reset(usize),
    /// `to` gets the value that `from` had before the edge.
    Copy {
        to: usize,
        from: usize,
    },
}

impl Update {
    /// The clock that is written.
    pub(crate) fn clock(self) -> usize {
        match self {
            Self::Reset(clock) | Self::Copy { to: clock, .. } => clock,
        }
    }

    /// The clock that is read.
    pub(crate) fn source(self) -> Option<usize> {
        match self {
            Self::Reset(_) => None,
            Self::Copy { from, .. } => Some(from),
        }
    }

    fn renamed(self, rename: impl Fn(usize) -> usize) -> Self {
        match self {
            Self::Reset(clock) => Self::Reset(rename(clock)),
            Self::Copy { to, from } => Self::Copy { to: rename(to), from: rename(from) },
        }
    }
}

impl Edge {
    /// An edge that only reads a letter.
    pub(crate) fn new(source: usize, target: usize, letter: Vec<Cube>) -> Self {
        Self { source, target, letter, guard: vec![], updates: vec![], marks: vec![] }
    }

    /// Its size, for [`check_entries`].
    pub(crate) fn entries(&self) -> usize {
        let letter: usize = self.letter.iter().map(|cube| cube.len() + 1).sum();
        letter + self.guard.len() + self.updates.len() + self.marks.len()
    }
}

impl Automaton {
    pub(crate) fn initial(&self) -> impl Iterator<Item = usize> {
        (0..self.locations.len()).filter(|&at| self.locations[at].is_initial)
    }

    /// The edges that leave each location.
    pub(crate) fn outgoing(&self) -> Vec<Vec<&Edge>> {
        let mut outgoing = vec![vec![]; self.locations.len()];
        self.edges.iter().for_each(|edge| outgoing[edge.source].push(edge));
        outgoing
    }

    /// Adds a Büchi set that is given by its locations, by marking the edges that enter them.
    pub(crate) fn add_buchi_set(&mut self, contains: impl Fn(usize) -> bool) {
        for edge in self.edges.iter_mut().filter(|edge| contains(edge.target)) {
            edge.marks.push(self.buchi_sets);
        }
        self.buchi_sets += 1;
    }
}

/// Fails if this many clocks or edges are past the limits. Whoever builds automata asks before and
/// while doing so, which makes the refusal quick.
pub(crate) fn check_size(clocks: usize, edges: usize) -> Result<()> {
    if clocks > MAX_CLOCKS {
        let message = format!("the automata need {clocks} clocks, past the limit of {MAX_CLOCKS}");
        return Err(Error::limit(message)
            .help("an interval [l, u] needs about 2u/(u - l) clocks, so widen the narrowest one"));
    }
    if edges > MAX_EDGES {
        return Err(Error::limit(format!(
            "the automata need more than the limit of {MAX_EDGES} edges"
        )));
    }
    Ok(())
}

/// Like [`check_size`], for the sum of the sizes of the edges.
pub(crate) fn check_entries(entries: usize) -> Result<()> {
    if entries > MAX_ENTRIES {
        return Err(Error::limit(format!(
            "the automata need more than the limit of {MAX_ENTRIES} literals, constraints and updates"
        )));
    }
    Ok(())
}
