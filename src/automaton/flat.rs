//! The synchronous product of a translation's automata, as one automaton over the atoms alone.
//!
//! It is built forwards from the initial locations, without regard to time. The automata have
//! separate clocks and Büchi sets, so a joint edge is just the union of its parts, under the
//! conjunction of their letters with the triggers quantified away.

use biodivine_lib_bdd::Bdd;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::letters::{Letters, and, or, too_large};
use super::{Automaton, Constraint, Cube, Edge, Location, Translation, Variable};
use crate::Result;
use crate::budget::Budget;

/// The most edges in a flat product, before it is pruned.
const MAX_FLAT_EDGES: usize = 200_000;
/// The most entries (literals, constraints, updates, marks and targets) in all its edges together.
const MAX_FLAT_ENTRIES: usize = 20_000_000;

/// The ways to leave one location. Edges that differ only in their letter are one move.
struct Moves<'a> {
    each: Vec<(&'a Edge, Bdd)>,
    any: Bdd,
}

struct Product<'a> {
    translation: &'a Translation,
    letters: Letters,
    budget: &'a Budget,
    locations: IndexSet<Vec<usize>>,
    edges: Vec<Edge>,
    entries: usize,
    known_cubes: FxHashMap<Bdd, Vec<Cube>>,
}

impl Translation {
    /// The same language as a single automaton with no triggers.
    pub(crate) fn flattened(&self, budget: &Budget) -> Result<Self> {
        let parts = self.clone().pruned(budget)?;
        let mut product = Product {
            translation: &parts,
            letters: Letters::new(&parts)?,
            budget,
            locations: IndexSet::new(),
            edges: vec![],
            entries: 0,
            known_cubes: FxHashMap::default(),
        };
        let initial = product.explore()?;
        let automata = vec![product.into_automaton(initial)];
        Self { automata, ..parts }.pruned(budget)
    }
}

impl<'a> Product<'a> {
    /// Finds every location and edge. Returns how many of the first locations are initial.
    fn explore(&mut self) -> Result<usize> {
        let automata = &self.translation.automata;
        let moves: Vec<_> = automata.iter().map(|part| self.moves(part)).collect::<Result<_>>()?;
        let mut starts = vec![vec![]];
        for automaton in automata {
            let initial: Vec<usize> = automaton.initial().collect();
            if starts.len() * initial.len() > MAX_FLAT_EDGES {
                return Err(too_large(MAX_FLAT_EDGES, "initial locations"));
            }
            let extend = |start: &Vec<usize>| -> Vec<_> {
                initial.iter().map(|&location| [start, &[location][..]].concat()).collect()
            };
            starts = starts.iter().flat_map(extend).collect();
        }
        self.locations.extend(starts);
        let initial = self.locations.len();
        let mut source = 0;
        while let Some(at) = self.locations.get_index(source) {
            let moves: Vec<_> = at.iter().zip(&moves).map(|(&at, moves)| &moves[at]).collect();
            self.combine(source, &moves)?;
            source += 1;
        }
        Ok(initial)
    }

    fn moves(&self, automaton: &'a Automaton) -> Result<Vec<Moves<'a>>> {
        let from = |edges: Vec<&'a Edge>| {
            let (mut each, mut any) = (IndexMap::new(), self.letters.constant(false));
            for edge in edges {
                self.budget.check()?;
                let letter = self.letters.bdd(&edge.letter)?;
                any = or(&any, &letter)?;
                let effect = (edge.target, &edge.guard, &edge.updates, &edge.marks);
                let (_, merged) = each.entry(effect).or_insert((edge, letter.clone()));
                *merged = or(merged, &letter)?;
            }
            Ok(Moves { each: each.into_values().collect(), any })
        };
        automaton.outgoing().into_iter().map(from).collect()
    }

    /// Adds an edge for each choice of one move per automaton whose letters agree.
    ///
    /// The search starts from the letters that every automaton can read. So each partial choice
    /// can be completed, and the work is proportional to the edges that are found.
    fn combine(&mut self, source: usize, moves: &[&Moves<'a>]) -> Result<()> {
        let all = self.letters.constant(true);
        let readable = moves.iter().try_fold(all, |all, moves| and(&all, &moves.any))?;
        let mut chosen = vec![];
        let mut stack = vec![(readable, 0)];
        while let Some((letter, next)) = stack.last_mut() {
            self.budget.check()?;
            let options = moves.get(chosen.len());
            if let Some((edge, own)) = options.and_then(|options| options.each.get(*next)) {
                *next += 1;
                let joint = and(letter, own)?;
                if !joint.is_false() {
                    chosen.push(*edge);
                    stack.push((joint, 0));
                }
                continue;
            }
            if options.is_none() {
                self.add_edge(source, &chosen, letter)?;
            }
            stack.pop();
            chosen.pop();
        }
        Ok(())
    }

    fn add_edge(&mut self, source: usize, parts: &[&Edge], letter: &Bdd) -> Result<()> {
        let variables = &self.translation.variables;
        let letter = self.letters.hide(letter, |v| matches!(variables[v], Variable::Trigger(_)));
        if !self.known_cubes.contains_key(&letter) {
            self.known_cubes.insert(letter.clone(), self.letters.cubes(&letter, self.budget)?);
        }
        let (target, _) = self.locations.insert_full(parts.iter().map(|e| e.target).collect());
        let mut edge = Edge::new(source, target, self.known_cubes[&letter].clone());
        let (mut clocks, mut sets) = (0, 0);
        for (part, automaton) in parts.iter().zip(&self.translation.automata) {
            edge.guard
                .extend(part.guard.iter().map(|&c| Constraint { clock: clocks + c.clock, ..c }));
            edge.updates.extend(part.updates.iter().map(|update| update.renamed(|x| clocks + x)));
            edge.marks.extend(part.marks.iter().map(|set| sets + set));
            clocks += automaton.clocks.len();
            sets += automaton.buchi_sets;
        }
        self.entries += edge.entries() + parts.len();
        self.edges.push(edge);
        if self.edges.len() > MAX_FLAT_EDGES {
            return Err(too_large(MAX_FLAT_EDGES, "edges"));
        }
        if self.entries > MAX_FLAT_ENTRIES {
            return Err(too_large(MAX_FLAT_ENTRIES, "literals, constraints and updates"));
        }
        Ok(())
    }

    fn into_automaton(self, initial: usize) -> Automaton {
        let parts = &self.translation.automata;
        let location = |(index, at): (usize, &Vec<usize>)| {
            let own = || parts.iter().zip(at).map(|(part, &at)| (part, &part.locations[at]));
            let telling = own().filter(|(part, _)| part.locations.len() > 1);
            Location {
                name: telling.map(|(_, own)| own.name.as_str()).collect::<Vec<_>>().join(", "),
                is_initial: index < initial,
                is_final: own().all(|(_, own)| own.is_final),
            }
        };
        let clocks = parts.iter().flat_map(|part| part.clocks.iter().cloned());
        Automaton {
            name: "product".to_owned(),
            clocks: clocks.collect(),
            locations: self.locations.iter().enumerate().map(location).collect(),
            edges: self.edges,
            buchi_sets: parts.iter().map(|part| part.buchi_sets).sum(),
        }
    }
}
