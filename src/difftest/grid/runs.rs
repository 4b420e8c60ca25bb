//! A translation on a grid: a finite nondeterministic automaton, built as far as it is explored.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Claim, Input};
use crate::automaton::{Automaton, Constraint, Edge, Translation, Update, Variable};

/// The state of one automaton: its location and its clocks, in ticks.
type Local = (usize, Vec<i64>);

pub(super) struct Runs<'a> {
    parts: Vec<Part<'a>>,
    /// By variable: its bit in an event, or `None` if the automata choose it.
    bits: Vec<Option<usize>>,
    states: IndexSet<Vec<Local>, FxBuildHasher>,
    successors: FxHashMap<(u32, Input), Vec<u32>>,
}

/// The variables that must be false, and those that must be true, as bits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Values([u128; 2]);

impl Values {
    fn of(literals: impl Iterator<Item = (usize, bool)>) -> Self {
        let mut masks = [0; 2];
        literals.for_each(|(variable, value)| masks[usize::from(value)] |= 1 << variable);
        Self(masks)
    }

    fn and(self, other: Self) -> Option<Self> {
        let [low, high] = [0, 1].map(|value| self.0[value] | other.0[value]);
        (low & high == 0).then_some(Self([low, high]))
    }
}

struct Part<'a> {
    automaton: &'a Automaton,
    outgoing: Vec<Vec<&'a Edge>>,
    /// Ticks in the unit of the guards.
    scale: i64,
    /// By location and clock: the value from which on no later guard sees a difference.
    ceilings: Vec<Vec<i64>>,
}

impl<'a> Runs<'a> {
    pub(super) fn new(translation: &'a Translation, claim: &Claim) -> Self {
        let scale = translation.unit.times(claim.grid.into()).unwrap();
        assert_eq!(scale.denominator(), 1, "the unit is off the grid");
        let bit = |variable: &Variable| match variable {
            Variable::Atom(atom) => claim.names().iter().position(|name| *name == atom.name()),
            Variable::Trigger(_) => None,
        };
        let part = |automaton| Part::new(automaton, scale.floor() as i64);
        Self {
            parts: translation.automata.iter().map(part).collect(),
            bits: translation.variables.iter().map(bit).collect(),
            states: IndexSet::default(),
            successors: FxHashMap::default(),
        }
    }

    pub(super) fn initial(&mut self) -> Vec<u32> {
        let mut states = vec![vec![]];
        for Part { automaton, .. } in &self.parts {
            let starts =
                || automaton.initial().map(|start| (start, vec![0; automaton.clocks.len()]));
            let longer =
                |before: Vec<Local>| starts().map(move |start| [&before[..], &[start]].concat());
            states = states.into_iter().flat_map(longer).collect();
        }
        self.numbered(states)
    }

    pub(super) fn accepts(&self, set: &[u32]) -> bool {
        set.iter().any(|&state| {
            let mut locals = self.parts.iter().zip(&self.states[state as usize]);
            locals.all(|(part, (location, _))| part.automaton.locations[*location].is_final)
        })
    }

    /// The sorted set of states that `input` leads to.
    pub(super) fn step(&mut self, set: &[u32], input: Input) -> Vec<u32> {
        let mut next = Vec::new();
        for &state in set {
            if !self.successors.contains_key(&(state, input)) {
                let targets = self.numbered(self.targets(state, input));
                self.successors.insert((state, input), targets);
            }
            next.extend(&self.successors[&(state, input)]);
        }
        next.sort_unstable();
        next.dedup();
        next
    }

    fn targets(&self, state: u32, input: Input) -> Vec<Vec<Local>> {
        let locals = || self.parts.iter().zip(&self.states[state as usize]);
        let Input::Event(event) = input else {
            return vec![locals().map(|(part, local)| part.tick(local)).collect()];
        };
        let read = self.bits.iter().enumerate();
        let read = read.filter_map(|(variable, bit)| Some((variable, event >> (*bit)? & 1 == 1)));
        let mut partial = vec![(Values::of(read), vec![])];
        for (part, local) in locals() {
            let mut longer = Vec::new();
            for (edge, target) in part.enabled(local) {
                for cube in &edge.letter {
                    let asked =
                        Values::of(cube.iter().map(|literal| (literal.variable, literal.value)));
                    longer.extend(partial.iter().filter_map(
                        |(values, before): &(Values, Vec<Local>)| {
                            Some((
                                values.and(asked)?,
                                [before, std::slice::from_ref(&target)].concat(),
                            ))
                        },
                    ));
                }
            }
            longer.sort_unstable();
            longer.dedup();
            partial = longer;
        }
        partial.into_iter().map(|(_, locals)| locals).collect()
    }

    fn numbered(&mut self, states: Vec<Vec<Local>>) -> Vec<u32> {
        states.into_iter().map(|state| self.states.insert_full(state).0 as u32).collect()
    }
}

impl<'a> Part<'a> {
    fn new(automaton: &'a Automaton, scale: i64) -> Self {
        let mut ceilings = vec![vec![0; automaton.clocks.len()]; automaton.locations.len()];
        loop {
            let before = ceilings.clone();
            for edge in &automaton.edges {
                let tested = edge.guard.iter().map(|test| (test.clock, test.constant * scale + 1));
                let later = before[edge.target].iter().enumerate();
                let carried =
                    later.filter_map(|(clock, &ceiling)| Some((origin(edge, clock)?, ceiling)));
                for (clock, ceiling) in tested.chain(carried) {
                    ceilings[edge.source][clock] = ceiling.max(ceilings[edge.source][clock]);
                }
            }
            if ceilings == before {
                return Self { automaton, outgoing: automaton.outgoing(), scale, ceilings };
            }
        }
    }

    fn tick(&self, (location, clocks): &Local) -> Local {
        self.at(*location, |clock| clocks[clock] + 1)
    }

    /// The edges whose guards hold, and where they lead.
    fn enabled(&self, (location, clocks): &Local) -> impl Iterator<Item = (&Edge, Local)> {
        let passes = |test: &Constraint| {
            test.relation.admits(clocks[test.clock].cmp(&(test.constant * self.scale)))
        };
        let edges =
            self.outgoing[*location].iter().filter(move |edge| edge.guard.iter().all(passes));
        edges.map(|&edge| {
            (edge, self.at(edge.target, |clock| origin(edge, clock).map_or(0, |from| clocks[from])))
        })
    }

    fn at(&self, location: usize, value: impl Fn(usize) -> i64) -> Local {
        let ceilings = self.ceilings[location].iter().enumerate();
        (location, ceilings.map(|(clock, &ceiling)| value(clock).min(ceiling)).collect())
    }
}

/// The clock whose value `clock` has after `edge`; `None` if it is reset.
fn origin(edge: &Edge, clock: usize) -> Option<usize> {
    match edge.updates.iter().find(|update| update.clock() == clock) {
        Some(Update::Reset(_)) => None,
        Some(Update::Copy { from, .. }) => Some(*from),
        None => Some(clock),
    }
}
