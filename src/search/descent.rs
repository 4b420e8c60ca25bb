//! A depth-first search of the zone graph, from any node.
//!
//! An accepting cycle of the zone graph stands for an accepting run, and is found as soon as its
//! edges have been taken (see [`Components`]).
//!
//! **Subsumption.** A node is skipped if a *hopeless* one covers it, since it has no run that the
//! other lacks. On infinite words a node is hopeless once its component is closed; a node on an open
//! path must not stand in for another, which would make up or lose cycles. On finite words, any node
//! that has been entered will do, because all that it reaches gets searched.
//!
//! **Early loops.** Zones may take many turns of a loop to repeat. So when only the discrete state
//! repeats, the loop is tried at once. That is sound because it counts only with exact times.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::graph::{Edge, Graph, Node, Successor};
use super::links::{self, Link};
use super::passed::Passed;
use super::race::TURN;
use super::{Optimisation, witness};
use crate::product::{Components, Promises};
use crate::query::Run;
use crate::{Result, Words};

/// Beyond the first turns, at most this part of the work goes into loops that fail.
const GUESSING_SHARE: usize = 8;

/// Which successor is tried first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// The one with the fewest obligations, so that they are met one at a time.
    Frugal,
    /// The one that meets the most, for specs that keep many going at once.
    Eager,
}

impl Order {
    /// How many successors are compared at first. There may be exponentially many.
    fn batch(self) -> usize {
        if self == Self::Frugal { 64 } else { 8 }
    }
}

pub(super) enum Event {
    Paused,
    Found(Run),
    /// The prefix and the cycle of an accepting lasso that has no periodic times. Without the tick
    /// clock, it may be Zeno.
    Aperiodic(Vec<Edge>, Vec<Edge>),
    /// Every node has been searched.
    Exhausted,
}

struct Frame {
    node: usize,
    /// The edge that entered the node, and its promises.
    edge: usize,
    promises: Promises,
    /// The promises that have been on every edge since all were last kept.
    owed: Promises,
    /// The best is last.
    waiting: Vec<Successor>,
    /// The first edge that has not been looked at, if there may be one.
    next_edge: Option<usize>,
}

pub(super) struct Descent {
    order: Order,
    /// The way to the first node.
    approach: Vec<Edge>,
    nodes: IndexSet<Node, FxBuildHasher>,
    /// By source, until its component is closed.
    links: Vec<Vec<Link>>,
    components: Components,
    hopeless: Passed,
    stack: Vec<Frame>,
    /// How many frames have each discrete state.
    on_stack: FxHashMap<usize, usize>,
    /// The graph's work at the start, and how much went into loops that failed.
    began: usize,
    wasted: usize,
}

fn is_finite(graph: &Graph) -> bool {
    graph.setting.words == Words::Finite
}

impl Descent {
    pub(super) fn new(node: Node, approach: Vec<Edge>, order: Order, graph: &mut Graph) -> Self {
        let mut descent = Self {
            order,
            approach,
            nodes: IndexSet::default(),
            links: Vec::new(),
            components: Components::default(),
            hopeless: Passed::default(),
            stack: Vec::new(),
            on_stack: FxHashMap::default(),
            began: graph.work(),
            wasted: 0,
        };
        descent.enter(graph, Successor { node, edge: 0, promises: Promises::default() });
        descent
    }

    pub(super) fn zones(&self) -> usize {
        self.nodes.len()
    }

    /// Goes on for about this much work.
    pub(super) fn advance(&mut self, graph: &mut Graph, work: usize) -> Result<Event> {
        let end = graph.work() + work;
        while graph.work() < end {
            match self.step(graph)? {
                Event::Paused => {}
                event => return Ok(event),
            }
        }
        Ok(Event::Paused)
    }

    fn enter(&mut self, graph: &mut Graph, Successor { node, edge, promises }: Successor) {
        *self.on_stack.entry(node.discrete).or_default() += 1;
        self.nodes.insert(node);
        self.links.push(Vec::new());
        let node = self.components.enter(promises.clone());
        let still_owed = self.stack.last().map(|parent| parent.owed.common(&promises));
        let owed = still_owed.filter(|owed| !owed.is_empty()).unwrap_or_else(|| promises.clone());
        self.stack.push(Frame { node, edge, promises, owed, waiting: vec![], next_edge: Some(0) });
        if is_finite(graph) {
            self.give_up_on(graph, node);
        }
    }

    fn leave(&mut self, graph: &mut Graph) {
        let Some(Frame { node, .. }) = self.stack.pop() else { return };
        self.on_stack.entry(self.nodes[node].discrete).and_modify(|frames| *frames -= 1);
        for member in self.components.leave(node) {
            self.links[member] = Vec::new();
            if !is_finite(graph) {
                self.give_up_on(graph, member);
            }
        }
    }

    fn give_up_on(&mut self, graph: &mut Graph, id: usize) {
        if graph.setting.tuning.has(Optimisation::Subsumption) {
            let nodes = &self.nodes;
            self.hopeless.insert((id, &nodes[id]), graph, |other| &nodes[other].zone, |_| {});
        }
    }

    fn step(&mut self, graph: &mut Graph) -> Result<Event> {
        let Some(frame) = self.stack.last_mut() else { return Ok(Event::Exhausted) };
        if let Some(successor) = frame.waiting.pop() {
            let source = frame.node;
            return self.follow(graph, source, successor);
        }
        let Some(first) = frame.next_edge else {
            self.leave(graph);
            return Ok(Event::Paused);
        };
        let batch = (first, self.order.batch().max(first));
        frame.next_edge = graph.expand(&self.nodes[frame.node], batch, &mut frame.waiting)?;
        frame.waiting.sort_by_cached_key(|Successor { node, edge, promises }| {
            let (load, owed) =
                (graph.location(node.discrete).load, frame.owed.common(promises).len());
            let rank = match self.order {
                Order::Frugal => [load, owed, promises.len()],
                Order::Eager => [owed, promises.len(), load],
            };
            std::cmp::Reverse((!self.nodes.contains(node), rank, *edge))
        });
        Ok(Event::Paused)
    }

    fn follow(&mut self, graph: &mut Graph, source: usize, successor: Successor) -> Result<Event> {
        graph.charge(4);
        let Successor { node, edge, promises } = &successor;
        let (nodes, known) = (&self.nodes, self.nodes.get_index_of(node));
        if known.is_none() && self.hopeless.covering(node, graph, |id| &nodes[id].zone).is_some() {
            return Ok(Event::Paused);
        }
        let target = known.unwrap_or(nodes.len());
        self.links[source].push(Link { source, edge: *edge, target, promises: promises.clone() });
        if known.is_some() {
            let accepts = !is_finite(graph) && self.components.link(target, promises);
            return if accepts { self.accepting_component(graph) } else { Ok(Event::Paused) };
        }

        let is_final = graph.location(node.discrete).is_final;
        self.enter(graph, successor);
        if is_finite(graph) && is_final {
            let path = self.way_to(graph, self.stack.len() - 1)?;
            return witness::finite(graph, path).map(Event::Found);
        }
        let before = graph.work();
        if !is_finite(graph)
            && graph.setting.tuning.has(Optimisation::EarlyLoops)
            && self.wasted <= TURN + (before - self.began) / GUESSING_SHARE
        {
            if let Some(run) = self.early_loop(graph)? {
                return Ok(Event::Found(run));
            }
            self.wasted += graph.work() - before;
        }
        Ok(Event::Paused)
    }

    /// The edges that leave these frames.
    fn edges(&self, graph: &mut Graph, frames: Range<usize>) -> Result<Vec<Edge>> {
        let stack = &self.stack;
        frames.map(|at| graph.edge(&self.nodes[stack[at].node], stack[at + 1].edge)).collect()
    }

    /// The edges from before the first event to this frame.
    fn way_to(&self, graph: &mut Graph, frame: usize) -> Result<Vec<Edge>> {
        Ok([self.approach.clone(), self.edges(graph, 0..frame)?].concat())
    }

    /// Tries the shortest end of the stack that keeps every promise and returns to its discrete state.
    fn early_loop(&self, graph: &mut Graph) -> Result<Option<Run>> {
        let top = self.stack.len() - 1;
        let discrete = |at: usize| self.nodes[self.stack[at].node].discrete;
        if self.on_stack[&discrete(top)] < 2 {
            return Ok(None);
        }
        let mut common = self.stack[top].promises.clone();
        let start = (0..top).rev().find(|&at| {
            common = common.common(&self.stack[at + 1].promises);
            common.is_empty() && discrete(at) == discrete(top)
        });
        graph.charge((top - start.unwrap_or(0)) / 2);
        let Some(start) = start else { return Ok(None) };
        let cycle = self.edges(graph, start..top)?;
        if !witness::can_repeat(graph, &cycle)? {
            return Ok(None);
        }
        let prefix = self.way_to(graph, start)?;
        witness::periodic(graph, prefix, cycle)
    }

    fn accepting_component(&self, graph: &mut Graph) -> Result<Event> {
        let (prefix, cycle) = links::lasso(&self.links, |node| self.components.is_current(node))?;
        graph.charge(self.nodes.len());
        let mut edges = |links: Vec<Link>| -> Result<Vec<Edge>> {
            links.iter().map(|link| graph.edge(&self.nodes[link.source], link.edge)).collect()
        };
        let (prefix, cycle) = ([self.approach.clone(), edges(prefix)?].concat(), edges(cycle)?);
        let run = witness::periodic(graph, prefix.clone(), cycle.clone())?;
        Ok(run.map_or(Event::Aperiodic(prefix, cycle), Event::Found))
    }
}
