//! The lean testers of a formula, written out as automata.
//!
//! A tester's `i`-th live clock is its clock `xi`, so a queue that advances copies its clocks.

use std::collections::{BTreeMap, BTreeSet};

use biodivine_lib_bdd::{Bdd, BddVariable};
use indexmap::IndexSet;
use mitppl_oracle::{Formula, Relation, Time};

use super::boolean::{and, and_not, or};
use super::circuit::Part;
use super::menu::bits;
use super::{Circuit, Unit};
use crate::automaton::{
    self, Automaton, Cube, Edge, Literal, Location, MAX_EDGES, Translation, Update, Variable,
    check_size,
};
use crate::budget::Budget;
use crate::testers::{Effect, Inputs, Move, Operator, State, Tester};
use crate::tuning::Tuning;
use crate::zones::{Constraint, Side, Source};
use crate::{Error, Result, Words};

/// The most literals, clock constraints and updates on all edges together.
const MAX_TERMS: usize = 10 * MAX_EDGES;

/// Automata that together accept exactly the words of `formula`.
pub(crate) fn translate(formula: &Formula, words: Words, budget: &Budget) -> Result<Translation> {
    let unit = Unit::of(formula, Time::ZERO)?;
    let circuit = Circuit::new(formula, unit, |_| false, Tuning::all(), budget)?;
    check_size(
        circuit.parts.iter().fold(0, |sum, part| part.tester.clocks().saturating_add(sum)),
        0,
    )?;

    // An atom that the simplifier removed is still part of the alphabet.
    let atoms: Vec<_> = formula.atoms().into_iter().cloned().collect();
    let mut numbers = BTreeMap::new();
    for (atom, variable) in &circuit.atoms {
        numbers.extend(atoms.binary_search(atom).map(|number| (*variable, number)));
    }
    let mut variables: Vec<_> = atoms.into_iter().map(Variable::Atom).collect();
    for (index, part) in circuit.parts.iter().enumerate() {
        numbers.insert(part.variable(0), variables.len());
        variables.push(Variable::Trigger(format!("t{}", index + 1)));
    }

    let mut writer = Writer { circuit: &circuit, numbers, unit, budget, edges: 0, terms: 0 };
    let mut automata = vec![writer.start()?];
    for (index, part) in circuit.parts.iter().enumerate() {
        automata.push(writer.tester(index + 1, part)?);
    }
    Ok(Translation { words, unit: unit.0, variables, automata })
}

struct Writer<'a> {
    circuit: &'a Circuit,
    /// The index of each atom and trigger in the translation.
    numbers: BTreeMap<BddVariable, usize>,
    unit: Unit,
    budget: &'a Budget,
    edges: usize,
    terms: usize,
}

impl Writer<'_> {
    /// The automaton that makes the formula hold at the first event. After that it keeps the
    /// outermost triggers low, which spares a back end obligations that nothing needs.
    fn start(&mut self) -> Result<Automaton> {
        let location = |name: &str, is_initial: bool| Location {
            name: name.to_owned(),
            is_initial,
            is_final: !is_initial,
        };
        let edge = |source, letter| Edge {
            source,
            target: 1,
            letter,
            guard: Vec::new(),
            updates: Vec::new(),
            marks: Vec::new(),
        };
        let parts = &self.circuit.parts;
        let nested: BTreeSet<_> = parts.iter().flat_map(|part| &part.children).collect();
        let outermost = (0..parts.len()).filter(|index| !nested.contains(index));
        let low = |index: usize| Literal {
            variable: self.numbers[&parts[index].variable(0)],
            value: false,
        };
        let quiet = vec![outermost.map(low).collect()];
        let mut edges = vec![edge(0, self.cubes(&self.circuit.root)?), edge(1, quiet)];
        edges.retain(|edge| !edge.letter.is_empty());
        let locations = vec![location("before", true), location("after", false)];
        Ok(Automaton { name: "start".to_owned(), locations, edges, ..Automaton::default() })
    }

    fn tester(&mut self, number: usize, part: &Part) -> Result<Automaton> {
        let tester = &part.tester;
        // A deadline does the work of a Büchi condition, since time diverges.
        let has_buchi_set = tester.operator == Operator::Until && tester.window.upper.is_none();
        let mut states = IndexSet::from([State::default()]);
        let mut edges = Vec::new();
        let mut source = 0;
        while let Some(&state) = states.get_index(source) {
            let mut letters = BTreeMap::new();
            let anything = self.circuit.variables.mk_true();
            let watched = tester.outlook(state).watched;
            self.collect(part, state, (0, watched), anything, has_buchi_set, &mut letters)?;
            for (Move { guard, effect }, letter) in letters {
                edges.push(Edge {
                    source,
                    target: states.insert_full(effect.state).0,
                    letter: self.cubes(&letter)?,
                    guard: guard.into_iter().map(constraint).collect(),
                    updates: effect.clocks.into_iter().enumerate().filter_map(update).collect(),
                    marks: if has_buchi_set && !effect.postpones { vec![0] } else { Vec::new() },
                });
            }
            source += 1;
        }
        let clocks = states.iter().map(|&state| tester.limits(state).len()).max().unwrap_or(0);
        Ok(Automaton {
            name: format!("t{number}: {:?}{}", tester.operator, self.unit.interval(tester.window)?),
            clocks: (0..clocks).map(|clock| format!("x{clock}")).collect(),
            locations: states.into_iter().map(|state| location(tester, state)).collect(),
            edges,
            buchi_sets: has_buchi_set.into(),
        })
    }

    /// Notes, for each way to set the `open` inputs, its moves with the letters that give it.
    fn collect(
        &mut self,
        part: &Part,
        state: State,
        (raised, open): (Inputs, Inputs),
        letter: Bdd,
        keep_promises: bool,
        letters: &mut BTreeMap<Move, Bdd>,
    ) -> Result<()> {
        if letter.is_false() {
            return Ok(());
        }
        if let Some(bit) = bits(open).next() {
            let trigger = self.circuit.variables.mk_var(part.variable(0));
            let input =
                bit.checked_sub(1).map_or(&trigger, |index| &part.arguments[index as usize]);
            let rest = open & (open - 1);
            let (low, high) = (and_not(&letter, input)?, and(&letter, input)?);
            self.collect(part, state, (raised, rest), low, keep_promises, letters)?;
            return self.collect(
                part,
                state,
                (raised | 1 << bit, rest),
                high,
                keep_promises,
                letters,
            );
        }
        for Move { guard, effect } in part.tester.moves(state, raised) {
            self.count(1, guard.len() + effect.clocks.len())?;
            let effect =
                Effect { postpones: effect.postpones && keep_promises, unused: 0, ..effect };
            let known = letters.entry(Move { guard, effect }).or_insert_with(|| letter.clone());
            *known = or(known, &letter)?;
        }
        Ok(())
    }

    fn cubes(&mut self, letter: &Bdd) -> Result<Vec<Cube>> {
        let mut cubes = Vec::new();
        for clause in letter.sat_clauses() {
            let literal = |(variable, value)| Literal { variable: self.numbers[&variable], value };
            let mut cube: Cube = clause.to_values().into_iter().map(literal).collect();
            cube.sort_unstable();
            self.count(0, cube.len())?;
            cubes.push(cube);
        }
        Ok(cubes)
    }

    fn count(&mut self, edges: usize, terms: usize) -> Result<()> {
        (self.edges, self.terms) = (self.edges + edges, self.terms + terms);
        if self.terms > MAX_TERMS {
            return Err(Error::limit(format!(
                "the automata need more than the limit of {MAX_TERMS} literals, guards and updates"
            )));
        }
        check_size(0, self.edges)?;
        self.budget.check()
    }
}

fn location(tester: &Tester, state: State) -> Location {
    let name = match state {
        State { length, bits: 0 } => format!("s{length}"),
        State { length, bits } => format!("s{length}_{bits:b}"),
    };
    Location { name, is_initial: state == State::default(), is_final: tester.is_final(state) }
}

fn constraint(Constraint { clock, side, constant, strict }: Constraint) -> automaton::Constraint {
    let relation = match (side, strict) {
        (Side::Lower, true) => Relation::Greater,
        (Side::Lower, false) => Relation::GreaterOrEqual,
        (Side::Upper, true) => Relation::Less,
        (Side::Upper, false) => Relation::LessOrEqual,
    };
    automaton::Constraint { clock, relation, constant }
}

/// Testers set clocks to 0 only.
fn update((to, source): (usize, Source)) -> Option<Update> {
    match source {
        Source::Clock(from) => (from != to).then_some(Update::Copy { to, from }),
        Source::Value(_) => Some(Update::Reset(to)),
    }
}
