//! The discrete states of the testers and of their product, numbered as they are met.
//!
//! A past monitor is *retired* once nothing can ask it again: after the first event, a tester can be
//! asked only by a future tester that has an obligation, or by a tester that can itself be asked.
//! What a retired monitor remembers has no bearing on any run, so it is dropped, with its clocks.

use std::ops::Range;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Circuit;
use crate::testers::{Effect, Inputs, Move, Operator, Outlook, State, Tester};
use crate::zones::{Constraint, Limits};

/// A state of one tester.
pub(super) type StateId = u32;
/// A state of the product.
pub(crate) type LocationId = usize;

const IDLE: StateId = 0;
const RETIRED: StateId = 1;

/// The states of one tester, and the moves that have been asked for.
pub(super) struct Table {
    /// `None` is the retired state.
    states: IndexSet<Option<State>, FxBuildHasher>,
    /// Each with its target.
    pub(super) moves: Vec<(Move, StateId)>,
    ranges: FxHashMap<(StateId, Inputs), Range<usize>>,
}

impl Table {
    fn new() -> Self {
        let stay = (Move { guard: Vec::new(), effect: Effect::default() }, RETIRED);
        Self {
            states: [Some(State::default()), None].into_iter().collect(),
            moves: vec![stay],
            ranges: [((RETIRED, 0), 0..1)].into_iter().collect(),
        }
    }

    /// The indices in `moves` of those that leave `from` on these inputs, the most promising
    /// first.
    pub(super) fn moves_from(
        &mut self,
        tester: &Tester,
        from: StateId,
        inputs: Inputs,
    ) -> Range<usize> {
        let Self { states, moves, ranges } = self;
        let range = ranges.entry((from, inputs)).or_insert_with(|| {
            let start = moves.len();
            let mut found = tester.moves(states[from as usize].unwrap_or_default(), inputs);
            found.sort_by_key(|found| (found.effect.postpones, found.effect.clocks.len()));
            for new in found {
                let target = states.insert_full(Some(new.effect.state)).0;
                moves.push((new, target as StateId));
            }
            start..moves.len()
        });
        range.clone()
    }
}

pub(crate) struct Location {
    pub(super) states: Box<[StateId]>,
    /// The number of each part's first clock, and then the number of clocks.
    pub(super) offsets: Box<[usize]>,
    /// The index of the parts' outlooks in [`Locations::outlooks`].
    pub(super) outlooks: usize,
    /// By clock.
    pub(crate) limits: Vec<Limits>,
    /// Upper bounds that the next event has to meet.
    pub(crate) deadlines: Vec<Constraint>,
    /// Whether a finite word may end here.
    pub(crate) is_final: bool,
    /// How many clocks belong to obligations on the future.
    pub(crate) load: u32,
    /// By part: whether its state is at least as good as any other.
    at_best: Box<[bool]>,
}

impl Location {
    /// Whether this location differs from `other` only in testers that are at their best here:
    /// retired, or with no obligation and nothing held against them. Being monotone, they can follow
    /// whatever the others do.
    pub(crate) fn eases(&self, other: &Self) -> bool {
        let parts = self.states.iter().zip(&other.states).zip(&self.at_best);
        self.states != other.states && parts.into_iter().all(|((a, b), at_best)| a == b || *at_best)
    }

    /// The clocks of this location that one which [eases](Self::eases) it has too.
    pub(crate) fn clocks_kept_in(&self, easier: &Self) -> impl Iterator<Item = usize> {
        let kept = self.offsets.windows(2).zip(&easier.at_best).filter(|(_, at_best)| !**at_best);
        kept.flat_map(|(clocks, _)| clocks[0]..clocks[1])
    }
}

/// Where a step arrives.
pub(super) struct Arrival {
    pub(super) location: LocationId,
    /// The parts that retire with this step.
    pub(super) retiring: Vec<usize>,
}

pub(super) struct Locations {
    pub(super) tables: Vec<Table>,
    pub(super) all: Vec<Location>,
    /// Each with whether the next event is the first.
    pub(super) outlooks: IndexSet<(bool, Box<[Outlook]>), FxBuildHasher>,
    arrivals: IndexMap<Box<[StateId]>, Arrival, FxBuildHasher>,
    retires: bool,
}

impl Locations {
    /// The location before the first event. No step returns to it.
    pub(super) const START: LocationId = 0;

    pub(super) fn new(circuit: &Circuit, retires: bool) -> Self {
        let mut locations = Self {
            tables: circuit.parts.iter().map(|_| Table::new()).collect(),
            all: Vec::new(),
            outlooks: IndexSet::default(),
            arrivals: IndexMap::default(),
            retires,
        };
        locations.add(circuit, &vec![IDLE; circuit.parts.len()]);
        locations
    }

    /// The number of the arrival of a step that leaves the testers in these states.
    pub(super) fn arrive(&mut self, circuit: &Circuit, states: &[StateId]) -> usize {
        if let Some(known) = self.arrivals.get_index_of(states) {
            return known;
        }
        let retiring = if self.retires { retiring(circuit, states) } else { Vec::new() };
        let location = if retiring.is_empty() {
            self.add(circuit, states)
        } else {
            let mut fewer = states.to_vec();
            retiring.iter().for_each(|&part| fewer[part] = RETIRED);
            let arrival = self.arrive(circuit, &fewer);
            self.arrival(arrival).location
        };
        self.arrivals.insert_full(states.into(), Arrival { location, retiring }).0
    }

    pub(super) fn arrival(&self, number: usize) -> &Arrival {
        &self.arrivals[number]
    }

    fn add(&mut self, circuit: &Circuit, states: &[StateId]) -> LocationId {
        let is_start = self.all.is_empty();
        let (mut limits, mut deadlines, mut is_final) = (Vec::new(), Vec::new(), !is_start);
        let (mut offsets, mut outlooks) = (vec![0], Vec::new());
        let (mut load, mut at_best) = (0, Vec::new());
        for ((part, table), &id) in circuit.parts.iter().zip(&self.tables).zip(states) {
            let (tester, state) = (&part.tester, table.states[id as usize]);
            let retired = Outlook { refuses_trigger: true, ..Outlook::default() };
            outlooks.push(state.map_or(retired, |state| tester.outlook(state)));
            if let Some(state) = state {
                deadlines.extend(tester.deadline(state).map(|bound| bound.shifted(limits.len())));
                limits.extend(tester.limits(state));
                is_final &= tester.is_final(state);
            }
            if !tester.operator.is_past() {
                load += (limits.len() - offsets[offsets.len() - 1]) as u32;
            }
            let gains_from_memory = matches!(tester.operator, Operator::Since | Operator::On(_));
            at_best.push(!is_start && (id == RETIRED || (id == IDLE && !gains_from_memory)));
            offsets.push(limits.len());
        }
        let outlooks = self.outlooks.insert_full((is_start, outlooks.into())).0;
        let (states, offsets, at_best) = (states.into(), offsets.into(), at_best.into());
        self.all.push(Location {
            states,
            offsets,
            outlooks,
            limits,
            deadlines,
            is_final,
            load,
            at_best,
        });
        self.all.len() - 1
    }
}

fn retiring(circuit: &Circuit, states: &[StateId]) -> Vec<usize> {
    let mut can_be_asked = vec![false; states.len()];
    let mut retiring = Vec::new();
    for &index in &circuit.top_down {
        let part = &circuit.parts[index];
        let is_past = part.tester.operator.is_past();
        if can_be_asked[index] || (!is_past && states[index] != IDLE) {
            part.children.iter().for_each(|&child| can_be_asked[child] = true);
        } else if is_past && states[index] != RETIRED {
            retiring.push(index);
        }
    }
    retiring
}
