//! The process of each automaton, which takes one edge in its turn.

use std::collections::BTreeMap;

use mitppl_oracle::{Atom, Relation};
use rustc_hash::FxHashMap;

use super::build::{self, assign, equals, number, read, reset, set};
use crate::automaton::{self, Automaton, Translation, Update, Variable, check_size};
use crate::budget::Budget;
use crate::model::{
    Cell, Declarations, Edge, Expr, Location, Observable, Process, Statement, System,
};
use crate::{Error, Result, Words};

/// The value of a Boolean that nobody has fixed in this round.
const WILDCARD: usize = 2;
/// The most tests and assignments on all edges together. Each takes some 200 bytes.
const MAX_ENCODED: usize = 5_000_000;

/// The integer that carries a Boolean of the translation from turn to turn.
pub(super) struct Signal {
    pub(super) integer: usize,
    /// If the model defines it. It is then fixed before the first turn, and 0 between rounds.
    pub(super) observable: Option<Observable>,
    is_trigger: bool,
    /// The first and the last automaton that reads it.
    first: usize,
    last: usize,
}

/// By index among the translation's variables. Those that no automaton reads have none.
pub(super) type Signals = BTreeMap<usize, Signal>;

pub(super) struct Turn {
    pub(super) process: usize,
    pub(super) event: usize,
    /// Forgets the signals that are no longer needed, so that more states coincide.
    pub(super) after: Vec<Statement>,
}

/// The integer in which the automata record their progress towards acceptance.
#[derive(Clone, Copy)]
pub(super) enum Progress {
    /// It is 1 if some automaton has just entered a location that is not final.
    Unfinished(usize),
    /// It counts the Büchi sets of all automata that have been met in order, up to `sets`.
    Met { integer: usize, sets: usize },
}

pub(super) struct Turns {
    pub(super) each: Vec<Turn>,
    /// Forgets the remaining signals.
    pub(super) at_end: Vec<Statement>,
    pub(super) progress: Progress,
}

pub(super) fn signals(
    network: &mut Declarations,
    translation: &Translation,
    model: Option<&System>,
) -> Signals {
    let mut readers = BTreeMap::new();
    for (turn, automaton) in translation.automata.iter().enumerate() {
        for literal in automaton.edges.iter().flat_map(|edge| &edge.letter).flatten() {
            readers.entry(literal.variable).or_insert((turn, turn)).1 = turn;
        }
    }
    let written = translation.variable_names();
    let signal = |(index, (first, last)): (usize, (usize, usize))| {
        let variable = &translation.variables[index];
        let (name, observable) = match variable {
            Variable::Trigger(name) => (format!("t_{name}"), None),
            Variable::Atom(atom) => {
                let name = if let Atom::Prop(name) = atom { name } else { &written[index] };
                (format!("p_{name}"), model.and_then(|model| model.observable(atom)))
            }
        };
        let rest = if observable.is_some() { 0 } else { WILDCARD };
        let integer = build::integer(network, &name, WILDCARD, rest);
        let is_trigger = matches!(variable, Variable::Trigger(_));
        (index, Signal { integer, observable, is_trigger, first, last })
    };
    readers.into_iter().map(signal).collect()
}

pub(super) fn add(
    network: &mut Declarations,
    translation: &Translation,
    signals: &Signals,
    budget: &Budget,
) -> Result<Turns> {
    let edges = || translation.automata.iter().flat_map(|automaton| &automaton.edges);
    check_size(0, edges().map(|edge| edge.letter.len()).sum())?;
    let effects = |edge: &automaton::Edge| edge.guard.len() + edge.updates.len() + edge.marks.len();
    if edges().map(|e| e.entries() + e.letter.len() * effects(e)).sum::<usize>() > MAX_ENCODED {
        let limit = format!("the limit of {MAX_ENCODED} tests and assignments");
        return Err(Error::limit(format!("the export is past {limit}")));
    }

    let sets = translation.automata.iter().map(|automaton| automaton.buchi_sets).sum();
    let progress = match translation.words {
        Words::Finite => Progress::Unfinished(build::integer(network, "unfinished", 1, 0)),
        Words::Infinite => {
            Progress::Met { integer: build::integer(network, "sets_met", sets, 0), sets }
        }
    };
    let mut turns = Turns { each: vec![], at_end: vec![], progress };
    let mut first_set = 0;
    for (turn, automaton) in translation.automata.iter().enumerate() {
        let event = build::event(network, &format!("turn_{}", turn + 1));
        let first_clock = network.clocks.len();
        automaton.clocks.iter().for_each(|name| _ = build::clock(network, name));
        let encoder = Encoder { automaton, signals, progress, turn, event, first_clock, first_set };
        turns.each.push(Turn { process: network.processes.len(), event, after: vec![] });
        network.processes.push(encoder.process(budget)?);
        first_set += automaton.buchi_sets;
    }
    for signal in signals.values() {
        // An atom lasts one turn longer than it is needed, so that a trace shows its value.
        let turn = turns.each.get_mut(signal.last + usize::from(!signal.is_trigger));
        let rest = network.variables[signal.integer].initial[0] as usize;
        turn.map_or(&mut turns.at_end, |turn| &mut turn.after).push(set(signal.integer, rest));
    }
    Ok(turns)
}

struct Encoder<'a> {
    automaton: &'a Automaton,
    signals: &'a Signals,
    progress: Progress,
    turn: usize,
    event: usize,
    first_clock: usize,
    first_set: usize,
}

impl Encoder<'_> {
    fn process(&self, budget: &Budget) -> Result<Process> {
        let location = |location: &automaton::Location| Location {
            name: location.name.clone(),
            initial: location.is_initial,
            ..Location::default()
        };
        let mut edges = vec![];
        for edge in &self.automaton.edges {
            budget.check()?;
            let effect = self.effect(edge)?;
            edges.extend(edge.letter.iter().map(|cube| self.reading(cube, effect.clone())));
        }
        let locations = self.automaton.locations.iter().map(location).collect();
        Ok(Process { name: self.automaton.name.clone(), locations, edges })
    }

    /// The edge without its letter.
    fn effect(&self, edge: &automaton::Edge) -> Result<Edge> {
        let mut result = build::edge(edge.source, edge.target, self.event);
        let tests = edge.guard.iter();
        result.guard.clocks = tests
            .map(|c| build::test(self.first_clock + c.clock, c.relation, c.constant))
            .collect();
        let updates = in_sequence(&edge.updates);
        let cell = |clock| Cell::scalar(self.first_clock + clock);
        for update in updates.ok_or_else(|| Error::bug("clocks are copied in a circle"))? {
            result.update.push(match update {
                Update::Reset(clock) => reset(self.first_clock + clock),
                Update::Copy { to, from } => {
                    Statement::CopyClock { to: cell(to), from: cell(from) }
                }
            });
        }
        match self.progress {
            Progress::Unfinished(_) if self.automaton.locations[edge.target].is_final => {}
            Progress::Unfinished(integer) => result.update.push(set(integer, 1)),
            Progress::Met { integer, .. } => {
                for set in edge.marks.iter().map(|mark| self.first_set + mark) {
                    let next = Expr::choice(equals(integer, set), number(set + 1), read(integer));
                    result.update.push(assign(integer, next));
                }
            }
        }
        Ok(result)
    }

    fn reading(&self, cube: &automaton::Cube, mut edge: Edge) -> Edge {
        let mut fixes = vec![];
        for literal in cube {
            let (signal, value) = (&self.signals[&literal.variable], usize::from(literal.value));
            if signal.observable.is_some() {
                edge.guard.conditions.push(equals(signal.integer, value));
                continue;
            }
            if signal.first < self.turn {
                let agrees =
                    Expr::compare(read(signal.integer), Relation::NotEqual, number(1 - value));
                edge.guard.conditions.push(agrees);
            }
            if self.turn < signal.last || !signal.is_trigger {
                fixes.push(set(signal.integer, value));
            }
        }
        edge.update.splice(..0, fixes);
        edge
    }
}

/// Simultaneous updates in an order in which each clock is read before it is written, if there is
/// one.
pub(in crate::export) fn in_sequence(updates: &[Update]) -> Option<Vec<Update>> {
    let updates = || updates.iter().filter(|update| update.source() != Some(update.clock()));
    let mut readers: FxHashMap<usize, usize> = FxHashMap::default();
    updates().filter_map(|u| u.source()).for_each(|from| *readers.entry(from).or_default() += 1);
    let (blocked, mut order): (Vec<Update>, Vec<Update>) =
        updates().partition(|update| readers.contains_key(&update.clock()));
    let mut blocked: FxHashMap<_, _> = blocked.into_iter().map(|u| (u.clock(), u)).collect();
    let mut done = 0;
    while let Some(&update) = order.get(done) {
        done += 1;
        if let Some(from) = update.source()
            && let Some(left) = readers.get_mut(&from)
        {
            *left -= 1;
            order.extend((*left == 0).then(|| blocked.remove(&from)).flatten());
        }
    }
    blocked.is_empty().then_some(order)
}
