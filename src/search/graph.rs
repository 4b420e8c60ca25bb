//! The zone graph of formula × model.
//!
//! A node is a discrete state and a zone: the valuations that the clocks can have at the next event.
//! A zone has only the live clocks: the model's, then the tick clock, then the testers'.
//!
//! **Zeno runs.** With a tick clock, an edge may *tick* if a fixed time has passed since the last
//! tick, and any other edge carries the promise [`TICK`]. The accepting runs are then those whose
//! time diverges. That clock multiplies the zones, so searches begin without it. The graph then has
//! more accepting runs, so finding none is still a proof, and a word is accepted only once it has
//! exact times with a positive period. A search starts again with the clock if neither happens.

use std::ops::ControlFlow;
use std::sync::Arc;

use indexmap::IndexMap;
use mitppl_oracle::{Atom, Formula};
use rustc_hash::FxBuildHasher;

use super::system::{Outcome, Place, PlaceId, SharedModel};
use super::{Optimisation, Setting};
use crate::product::{Circuit, Flow, Location, LocationId, Product, Promises, Transition};
use crate::zones::{Constraint, Limits, MAX_CLOCKS, Side, Source, Valuations, Zone};
use crate::{Error, Result, Words};

/// The promise that time will pass.
const TICK: usize = 0;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub(super) discrete: usize,
    pub(super) zone: Zone,
}

pub(super) struct Successor {
    pub(super) node: Node,
    /// Which of its source's edges leads to it.
    pub(super) edge: usize,
    pub(super) promises: Promises,
}

/// A configuration of the model with a location of the product.
pub(super) struct Discrete {
    place: Arc<Place>,
    pub(super) limits: Vec<Limits>,
    /// The upper bounds of the invariant, and the deadlines.
    ceilings: Vec<Constraint>,
}

/// An edge in full, for a witness.
#[derive(Clone)]
pub(super) struct Edge {
    /// No time may pass before it.
    pub(super) is_urgent: bool,
    /// With the invariant of the source.
    pub(super) guard: Vec<Constraint>,
    pub(super) sources: Vec<Source>,
    /// The node that it leads to, and the invariant there.
    pub(super) target: Node,
    pub(super) arrival: Vec<Constraint>,
    pub(super) atoms: Vec<Atom>,
    /// The index of the model's step.
    pub(super) choice: usize,
}

/// An edge that some valuations of a node can take.
struct Candidate<'a> {
    index: usize,
    choice: usize,
    step: (&'a [Constraint], &'a Outcome),
    /// The guard of a tick, and the tick clock's source.
    tick: (Option<Constraint>, Option<Source>),
    transition: &'a Transition<'a>,
    zone: &'a Zone,
}

impl Candidate<'_> {
    fn sources(&self) -> impl Iterator<Item = Source> {
        let model = self.step.1.sources.iter().copied();
        model.chain(self.tick.1).chain(self.transition.sources.iter().copied())
    }
}

/// The discrete states, numbered as they are met.
struct Discretes<'a> {
    setting: &'a Setting<'a>,
    /// The time between ticks, if there is a tick clock.
    tick: Option<i64>,
    known: IndexMap<(PlaceId, LocationId), Discrete, FxBuildHasher>,
    most_clocks: usize,
}

pub(super) struct Graph<'a> {
    pub(super) setting: &'a Setting<'a>,
    product: Product,
    discretes: Discretes<'a>,
    /// Work other than the product's, in about the same measure.
    work: usize,
}

impl<'a> Graph<'a> {
    pub(super) fn new(formula: &Formula, setting: &'a Setting) -> Result<Self> {
        let Setting { model, tuning, budget, words } = setting;
        let is_free = |atom: &Atom| model.alphabet.binary_search(atom).is_err();
        let circuit = Circuit::new(formula, model.unit, is_free, *tuning, budget)?;
        let product = Product::new(circuit, &model.alphabet, *tuning, budget);
        let discretes =
            Discretes { setting, tick: None, known: IndexMap::default(), most_clocks: 0 };
        let mut graph =
            Self { setting, product, discretes, work: 50 * formula.subformulas().count() };
        graph.restart(*words == Words::Infinite && !tuning.has(Optimisation::LateZenoCheck));
        Ok(graph)
    }

    /// Forgets all nodes, and goes on with or without the tick clock.
    pub(super) fn restart(&mut self, ticks: bool) {
        // Any positive time would do. One as long as every guard's makes the fewest zones.
        let longest = self.product.largest_constant().max(self.setting.model.largest_constant());
        self.discretes.tick = ticks.then_some(longest.max(1));
        self.discretes.known.clear();
        let place = self.setting.model.place(SharedModel::START);
        let start = Discrete { place, limits: Vec::new(), ceilings: Vec::new() };
        self.discretes.known.insert((SharedModel::START, Product::START), start);
    }

    pub(super) fn ticks(&self) -> bool {
        self.discretes.tick.is_some()
    }

    /// The node before the first event.
    pub(super) fn start(&self) -> Node {
        Node { discrete: 0, zone: Zone::zero(self.ticks().into()) }
    }

    pub(super) fn discrete(&self, node: &Node) -> &Discrete {
        &self.discretes.known[node.discrete]
    }

    fn key(&self, discrete: usize) -> (PlaceId, LocationId) {
        self.discretes.known.keys()[discrete]
    }

    pub(super) fn place(&self, discrete: usize) -> PlaceId {
        self.key(discrete).0
    }

    pub(super) fn location_id(&self, discrete: usize) -> LocationId {
        self.key(discrete).1
    }

    pub(super) fn location(&self, discrete: usize) -> &Location {
        self.product.location(self.location_id(discrete))
    }

    /// For two discrete states with the same place: whether the first has fewer obligations.
    pub(super) fn eases(&self, easier: usize, harder: usize) -> bool {
        self.location(easier).eases(self.location(harder))
    }

    /// The node without the obligations, and their clocks, that an easier discrete state lacks.
    pub(super) fn project(&mut self, node: &Node, easier: usize) -> Node {
        let location = self.location(node.discrete);
        let offset = node.zone.clocks() - location.limits.len();
        let kept = location.clocks_kept_in(self.location(easier)).map(|clock| offset + clock);
        let sources: Vec<_> = (0..offset).chain(kept).map(Source::Clock).collect();
        self.work += 4 + sources.len().pow(2) / 16;
        Node { discrete: easier, zone: node.zone.assigned(&sources) }
    }

    pub(super) fn most_clocks(&self) -> usize {
        self.discretes.most_clocks
    }

    /// A deterministic measure of the work done so far. A unit is some tens of nanoseconds.
    pub(super) fn work(&self) -> usize {
        self.work + self.product.steps
    }

    pub(super) fn charge(&mut self, work: usize) {
        self.work += work;
    }

    /// Appends the successors by the edges from `first` on, until there are `enough`. If edges may
    /// be left, gives the next.
    pub(super) fn expand(
        &mut self,
        node: &Node,
        (first, enough): (usize, usize),
        successors: &mut Vec<Successor>,
    ) -> Result<Option<usize>> {
        let (mut next, mut work, mut sources) = (None, 0, Vec::new());
        self.walk(node, |discretes, candidate| {
            if candidate.index < first {
                return Ok(ControlFlow::Continue(()));
            }
            if successors.len() >= enough {
                next = Some(candidate.index);
                return Ok(ControlFlow::Break(()));
            }
            let discrete = discretes.target(candidate)?;
            sources.clear();
            sources.extend(candidate.sources());
            work += 8 + sources.len().pow(2) / 4 + sources.len().pow(3) / 64;
            if let Some(zone) = discretes.known[discrete].settle(candidate.zone.assigned(&sources))
            {
                let mut promises = candidate.transition.promises.clone();
                if let (None, Some(_)) = candidate.tick {
                    promises.insert(TICK);
                }
                let node = Node { discrete, zone };
                successors.push(Successor { node, edge: candidate.index, promises });
            }
            Ok(ControlFlow::Continue(()))
        })?;
        self.work += work;
        self.setting.budget.check()?;
        Ok(next)
    }

    /// The edge of `node` with this index.
    pub(super) fn edge(&mut self, node: &Node, index: usize) -> Result<Edge> {
        let (place, alphabet) = (self.discrete(node).place.clone(), &self.setting.model.alphabet);
        let mut edge = None;
        self.walk(node, |discretes, candidate| {
            if candidate.index < index {
                return Ok(ControlFlow::Continue(()));
            }
            let (guard, outcome) = candidate.step;
            let guard = place.invariant.iter().chain(guard).copied().chain(candidate.tick.0);
            let observed =
                alphabet.iter().zip(&*outcome.letter.truths).filter(|(_, truth)| **truth);
            let atoms = observed.map(|(atom, _)| atom).chain(candidate.transition.free_atoms());
            let discrete = discretes.target(candidate)?;
            let (sources, target): (Vec<_>, _) =
                (candidate.sources().collect(), &discretes.known[discrete]);
            edge = target.settle(candidate.zone.assigned(&sources)).map(|zone| Edge {
                is_urgent: !place.can_delay,
                guard: guard.chain(candidate.transition.guard()).collect(),
                sources,
                target: Node { discrete, zone },
                arrival: target.place.invariant.clone(),
                atoms: atoms.cloned().collect(),
                choice: candidate.choice,
            });
            Ok(ControlFlow::Break(()))
        })?;
        self.work += 40 + node.zone.clocks().pow(2);
        edge.ok_or_else(|| Error::bug("an edge of the zone graph is gone"))
    }

    fn walk(
        &mut self,
        node: &Node,
        mut visit: impl FnMut(&mut Discretes, &Candidate) -> Flow,
    ) -> Result<()> {
        let location = self.location_id(node.discrete);
        let Self { setting, product, discretes, .. } = self;
        let from = &discretes.known[node.discrete];
        // Extrapolation may have loosened the ceilings.
        let Some(zone) = node.zone.clone().capped(&from.ceilings) else { return Ok(()) };
        let place = from.place.clone();
        let clock = place.limits.len();
        let offset = clock + usize::from(discretes.tick.is_some());
        let tick = |constant| Constraint { clock, side: Side::Lower, constant, strict: false };
        let ticking = discretes.tick.map(|time| (Some(tick(time)), Some(Source::RESET)));
        let waiting = (None, discretes.tick.map(|_| Source::Clock(clock)));

        let mut index = 0;
        for (choice, step) in setting.model.steps(&place)?.iter().enumerate() {
            for tick in ticking.into_iter().chain([waiting]) {
                let Some(zone) = zone.meeting(step.guard.iter().copied().chain(tick.0)) else {
                    continue;
                };
                let outcome = step.outcome.as_ref().map_err(Error::clone)?;
                let step = (&step.guard[..], outcome);
                let clocks = (zone.as_ref(), offset);
                let flow =
                    product.successors(location, &outcome.letter, clocks, |transition, zone| {
                        let candidate = Candidate { index, choice, step, tick, transition, zone };
                        index += 1;
                        visit(discretes, &candidate)
                    })?;
                if flow.is_break() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}

impl Discretes<'_> {
    fn target(&mut self, candidate: &Candidate) -> Result<usize> {
        let key = (candidate.step.1.target, candidate.transition.target);
        if let Some(known) = self.known.get_index_of(&key) {
            return Ok(known);
        }
        let (place, location) = (self.setting.model.place(key.0), candidate.transition.location);
        let mut limits = place.limits.clone();
        limits.extend(self.tick.map(|time| Limits::new(Some(time), None)));
        let ceilings = place.invariant.iter().copied().filter(|bound| bound.side == Side::Upper);
        let deadlines = location.deadlines.iter().map(|deadline| deadline.shifted(limits.len()));
        let ceilings = ceilings.chain(deadlines).collect();
        limits.extend(&location.limits);
        if limits.len() > MAX_CLOCKS {
            let message =
                format!("the search needs more than the limit of {MAX_CLOCKS} live clocks");
            return Err(Error::limit(message));
        }
        if !self.setting.tuning.has(Optimisation::LuBounds) {
            for limit in &mut limits {
                let larger = limit.lower.max(limit.upper);
                *limit = Limits { lower: larger, upper: larger };
            }
        }
        self.most_clocks = self.most_clocks.max(limits.len());
        let discrete = Discrete { place, limits, ceilings };
        Ok(self.known.insert_full(key, discrete).0)
    }
}

impl Discrete {
    /// The zone of the node that is entered with these valuations.
    fn settle(&self, mut zone: Zone) -> Option<Zone> {
        for &floor in self.place.invariant.iter().filter(|bound| bound.side == Side::Lower) {
            zone = zone.meeting([floor])?.into_owned();
        }
        if self.place.can_delay {
            zone.elapse();
        }
        let mut zone = zone.capped(&self.ceilings)?;
        zone.extrapolate(&self.limits);
        Some(zone)
    }
}
