//! Timed automata over a tester's signals: what one figure of the paper shows.
//!
//! An automaton is a persistent value. Each method that builds returns a new automaton, and a clone
//! shares its locations and edges with the original.

use std::fmt;

use im::Vector;
use smallvec::SmallVec;

use crate::clock::{Constraint, Test, annotation};
use crate::letter::Cube;

/// A timed automaton that takes one edge at each event. All clocks are 0 at the first event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    name: String,
    clocks: Vec<String>,
    locations: Vector<Location>,
    edges: Vector<Edge>,
}

/// A location of an [`Automaton`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// The name in the figure.
    pub name: String,
    /// A run may start here.
    pub initial: bool,
    /// A run on a finite word may end here.
    pub is_final: bool,
    /// A run on an infinite word must visit such a location again and again.
    pub accepting: bool,
}

/// An edge of an [`Automaton`]. The guard is read before the resets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The index of the location that it leaves.
    pub source: usize,
    /// What must hold at the event.
    pub letter: Cube,
    /// A conjunction.
    pub guard: SmallVec<[Constraint; 2]>,
    /// The clocks that it sets to 0.
    pub resets: SmallVec<[usize; 2]>,
    /// The index of the location that it enters.
    pub target: usize,
}

impl Automaton {
    /// An automaton with no edges. The first location is initial; all are final and accepting.
    pub(crate) fn new(
        name: impl Into<String>,
        clocks: &[&str],
        locations: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let locations = locations.into_iter().enumerate().map(|(index, name)| Location {
            name: name.into(),
            initial: index == 0,
            is_final: true,
            accepting: true,
        });
        Self {
            name: name.into(),
            clocks: clocks.iter().map(|&clock| clock.to_owned()).collect(),
            locations: locations.collect(),
            edges: Vector::new(),
        }
    }

    pub(crate) fn initial(self, these: &[usize]) -> Self {
        self.map_locations(|s, old| Location { initial: these.contains(&s), ..old })
    }

    pub(crate) fn finals(self, these: &[usize]) -> Self {
        self.map_locations(|s, old| Location { is_final: these.contains(&s), ..old })
    }

    pub(crate) fn accepting(self, these: &[usize]) -> Self {
        self.map_locations(|s, old| Location { accepting: these.contains(&s), ..old })
    }

    fn map_locations(self, change: impl Fn(usize, Location) -> Location) -> Self {
        let locations = self.locations().cloned().enumerate().map(|(s, old)| change(s, old));
        Self { locations: locations.collect(), ..self }
    }

    pub(crate) fn with_location(mut self, location: Location) -> Self {
        self.locations.push_back(location);
        self
    }

    pub(crate) fn with_edge(mut self, edge: Edge) -> Self {
        self.edges.push_back(edge);
        self
    }

    /// One more row of the table. An edge whose letter or guard is the constant false is left out.
    pub(crate) fn edge(
        self,
        source: usize,
        letter: impl Into<Cube>,
        guard: &[Test],
        resets: &[usize],
        target: usize,
    ) -> Self {
        let letter = letter.into();
        if !letter.is_satisfiable() || guard.iter().any(|test| matches!(test, Test::Const(false))) {
            return self;
        }
        let guard = guard.iter().filter_map(|test| test.constraint()).collect();
        self.with_edge(Edge { source, letter, guard, resets: resets.into(), target })
    }

    /// The same rows for each of `cases`.
    pub(crate) fn for_each<T>(
        self,
        cases: impl IntoIterator<Item = T>,
        rows: impl FnMut(Self, T) -> Self,
    ) -> Self {
        cases.into_iter().fold(self, rows)
    }

    /// The automaton without its clocks, if no guard reads any: the interval is `[0, ∞)`.
    pub(crate) fn without_idle_clocks(self) -> Self {
        if self.clocks.is_empty() || self.edges().any(|edge| !edge.guard.is_empty()) {
            return self;
        }
        let edges = self.edges().map(|edge| Edge { resets: SmallVec::new(), ..edge.clone() });
        Self { edges: edges.collect(), clocks: Vec::new(), ..self }
    }

    /// The name of its construction.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The names of the clocks.
    pub fn clocks(&self) -> &[String] {
        &self.clocks
    }

    /// The locations, in the order of their indices.
    pub fn locations(&self) -> impl ExactSizeIterator<Item = &Location> {
        self.locations.iter()
    }

    /// The edges, in the order of the table that defines them.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = &Edge> {
        self.edges.iter()
    }
}

/// A location, then the edges that leave it, and so on.
impl fmt::Display for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "automaton {}, clocks [{}]", self.name, self.clocks.join(", "))?;
        for (s, location) in self.locations().enumerate() {
            let flags = [
                (location.initial, " initial"),
                (location.is_final, " final"),
                (location.accepting, " accepting"),
            ];
            let flags: String = flags.iter().filter(|flag| flag.0).map(|flag| flag.1).collect();
            writeln!(f, "  {}:{flags}", location.name)?;
            for edge in self.edges().filter(|edge| edge.source == s) {
                let rest = annotation(&self.clocks, &edge.guard, &edge.resets);
                writeln!(
                    f,
                    "    -> {:<4} {}{rest}",
                    self.locations[edge.target].name, edge.letter
                )?;
            }
        }
        Ok(())
    }
}
