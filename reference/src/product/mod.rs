//! Automata whose letters are BDDs over the atoms and triggers of a whole formula, and their
//! synchronous product.
//!
//! Each automaton of a tester is lifted to such letters, the automata of each tester are multiplied,
//! and then the testers are. Each product is pruned forwards and backwards, without regard to time.

mod letters;
mod prune;
mod synchronous;

use std::{fmt, sync::Arc};

use im::Vector;
use mitppl_oracle::Atom;

use crate::clock::{Constraint, annotation};
use crate::error::{Poll, Result};
use crate::network::{Network, Words};
use letters::{Alphabet, Lifted};
pub use letters::{Letter, Variable};
use synchronous::{Factor, multiply};

/// A timed automaton with generalised Büchi acceptance, as a persistent value. It takes one edge at
/// each event, and all its clocks are 0 at the first.
#[derive(Clone, Debug)]
pub struct Product {
    name: String,
    words: Words,
    variables: Arc<[Variable]>,
    clocks: Vec<String>,
    buchi_sets: usize,
    locations: Vector<JointLocation>,
    edges: Vector<JointEdge>,
}

/// A location of a [`Product`].
#[derive(Clone, Debug)]
pub struct JointLocation {
    /// The names of the factors' locations.
    pub name: String,
    /// A run may start here.
    pub initial: bool,
    /// A run on a finite word may end here.
    pub is_final: bool,
    /// For each Büchi set, whether the location is in it.
    pub accepting: Vec<bool>,
}

/// An edge of a [`Product`]. The guard is read before the resets.
#[derive(Clone, Debug)]
pub struct JointEdge {
    /// The index of the location that it leaves.
    pub source: usize,
    /// What must hold at the event.
    pub letter: Letter,
    /// A conjunction.
    pub guard: Vec<Constraint>,
    /// The clocks that it sets to 0.
    pub resets: Vec<usize>,
    /// The index of the location that it enters.
    pub target: usize,
}

impl Network {
    /// The automata of all the testers, the root's first. They must agree on every variable.
    pub fn components(&self, words: Words, poll: Poll) -> Result<Vec<Product>> {
        let testers = Alphabet::new(self, poll)?.lift(self, words, poll)?;
        Ok(testers.into_iter().flat_map(|tester| tester.automata).collect())
    }

    /// One automaton for each tester, the root's first. They must agree on the triggers.
    pub fn testers(&self, words: Words, poll: Poll) -> Result<Vec<Product>> {
        let testers = Alphabet::new(self, poll)?.lift(self, words, poll)?;
        testers.iter().map(|tester| flattened(tester, poll)).collect()
    }

    /// The product of all the testers. Its letters speak of atoms only.
    pub fn product(&self, words: Words, poll: Poll) -> Result<Product> {
        let testers = Alphabet::new(self, poll)?.lift(self, words, poll)?;
        let factors = testers.iter().map(|tester| {
            Ok(Factor { automaton: flattened(tester, poll)?, trigger: tester.trigger })
        });
        multiply("product", &factors.collect::<Result<Vec<_>>>()?, &[], poll)
    }
}

fn flattened(tester: &Lifted, poll: Poll) -> Result<Product> {
    let factors = tester.automata.iter().map(|a| Factor { automaton: a.clone(), trigger: None });
    multiply(&tester.name, &factors.collect::<Vec<_>>(), &tester.private, poll)
}

impl Product {
    /// What it is the automaton of.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The words that it was pruned for.
    pub fn words(&self) -> Words {
        self.words
    }

    /// What the letters speak of: the same for all automata of one [`Network`].
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The names of the clocks.
    pub fn clocks(&self) -> &[String] {
        &self.clocks
    }

    /// The number of Büchi sets. With none, every infinite run is accepting.
    pub fn buchi_sets(&self) -> usize {
        self.buchi_sets
    }

    /// The locations, in the order of their indices. Pruning may leave none.
    pub fn locations(&self) -> impl ExactSizeIterator<Item = &JointLocation> {
        self.locations.iter()
    }

    /// The edges.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = &JointEdge> {
        self.edges.iter()
    }

    /// The variables that are atoms, with their indices.
    pub(crate) fn atoms(&self) -> impl Iterator<Item = (usize, &Atom)> {
        self.variables.iter().enumerate().filter_map(|(index, variable)| match variable {
            Variable::Atom(atom) => Some((index, atom)),
            Variable::Signal(_) => None,
        })
    }

    /// Each location, with the edges that leave it.
    pub(crate) fn table(&self) -> Vec<(&JointLocation, Vec<&JointEdge>)> {
        let mut table: Vec<_> = self.locations().map(|location| (location, Vec::new())).collect();
        self.edges().for_each(|edge| table[edge.source].1.push(edge));
        table
    }
}

/// A location, then the edges that leave it, and so on.
impl fmt::Display for Product {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "automaton {}, clocks [{}]", self.name, self.clocks.join(", "))?;
        for (location, edges) in self.table() {
            write!(f, "  {}:", location.name)?;
            if location.initial {
                f.write_str(" initial")?;
            }
            if location.is_final && self.words == Words::Finite {
                f.write_str(" final")?;
            }
            for set in (0..self.buchi_sets).filter(|&set| location.accepting[set]) {
                write!(f, " F{}", set + 1)?;
            }
            writeln!(f)?;
            for edge in edges {
                let (target, letter) =
                    (&self.locations[edge.target].name, edge.letter.text(&self.variables));
                writeln!(
                    f,
                    "    -> {target}  {letter}{}",
                    annotation(&self.clocks, &edge.guard, &edge.resets)
                )?;
            }
        }
        Ok(())
    }
}
