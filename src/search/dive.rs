//! Depth first, towards the fewest obligations. It decides every question, given time.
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

use std::collections::VecDeque;

use indexmap::IndexSet;
use mitppl_oracle::Formula;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::graph::{Edge, Graph, Node, Successor};
use super::passed::Passed;
use super::race::TURN;
use super::{Optimisation, Progress, Setting, Strategy, witness};
use crate::product::{Components, Promises};
use crate::query::{Effort, Run};
use crate::{Error, Result, Words};

/// How many successors of a node are compared at first. There may be exponentially many.
const BATCH: usize = 64;
/// After a drifting word, a periodic one is sought for this much more work.
const PATIENCE: usize = 100 * TURN;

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

/// An edge that has been taken.
#[derive(Clone)]
struct Link {
    source: usize,
    edge: usize,
    target: usize,
    promises: Promises,
}

#[derive(Default)]
struct Explored {
    nodes: IndexSet<Node, FxBuildHasher>,
    /// By source, until its component is closed.
    links: Vec<Vec<Link>>,
    components: Components,
    hopeless: Passed,
    stack: Vec<Frame>,
    /// How many frames have each discrete state.
    on_stack: FxHashMap<usize, usize>,
}

pub(super) struct Dive<'a> {
    graph: Graph<'a>,
    explored: Explored,
    /// The zones from before a restart.
    earlier_zones: usize,
    /// The work that went into loops that failed.
    wasted: usize,
    /// A word that is not periodic, and the work at which to settle for it.
    drifting: Option<(Run, usize)>,
}

impl<'a> Dive<'a> {
    pub(super) fn new(formula: &Formula, setting: &'a Setting) -> Result<Self> {
        let (graph, explored) = (Graph::new(formula, setting)?, Explored::default());
        let mut dive = Self { graph, explored, earlier_zones: 0, wasted: 0, drifting: None };
        dive.begin();
        Ok(dive)
    }

    fn begin(&mut self) {
        self.earlier_zones += std::mem::take(&mut self.explored).nodes.len();
        self.enter(Successor { node: self.graph.start(), edge: 0, promises: Promises::default() });
    }

    fn has(&self, optimisation: Optimisation) -> bool {
        self.graph.setting.tuning.has(optimisation)
    }

    fn is_finite(&self) -> bool {
        self.graph.setting.words == Words::Finite
    }

    fn enter(&mut self, Successor { node, edge, promises }: Successor) {
        let Explored { nodes, links, components, stack, on_stack, .. } = &mut self.explored;
        *on_stack.entry(node.discrete).or_default() += 1;
        nodes.insert(node);
        links.push(Vec::new());
        let node = components.enter(promises.clone());
        let still_owed = stack.last().map(|parent| parent.owed.common(&promises));
        let owed = still_owed.filter(|owed| !owed.is_empty()).unwrap_or_else(|| promises.clone());
        stack.push(Frame { node, edge, promises, owed, waiting: Vec::new(), next_edge: Some(0) });
        if self.is_finite() {
            self.give_up_on(node);
        }
    }

    fn leave(&mut self) {
        let Some(Frame { node, .. }) = self.explored.stack.pop() else { return };
        self.explored.on_stack.entry(self.explored.nodes[node].discrete).and_modify(|n| *n -= 1);
        for member in self.explored.components.leave(node) {
            self.explored.links[member] = Vec::new();
            if !self.is_finite() {
                self.give_up_on(member);
            }
        }
    }

    fn give_up_on(&mut self, id: usize) {
        if self.has(Optimisation::Subsumption) {
            let Explored { nodes, hopeless, .. } = &mut self.explored;
            hopeless.insert((id, &nodes[id]), &mut self.graph, |other| &nodes[other].zone, |_| {});
        }
    }

    fn step(&mut self) -> Result<Progress> {
        let Explored { nodes, stack, .. } = &mut self.explored;
        let Some(frame) = stack.last_mut() else {
            return Ok(self
                .drifting
                .take()
                .map_or(Progress::NoWord, |(run, _)| Progress::Found(run)));
        };
        if let Some(successor) = frame.waiting.pop() {
            let source = frame.node;
            return self.follow(source, successor);
        }
        let Some(first) = frame.next_edge else {
            self.leave();
            return Ok(Progress::Running);
        };
        let batch = (first, BATCH.max(first));
        frame.next_edge = self.graph.expand(&nodes[frame.node], batch, &mut frame.waiting)?;
        frame.waiting.sort_by_cached_key(|Successor { node, edge, promises }| {
            let is_known = nodes.contains(node);
            let owed = frame.owed.common(promises).len();
            std::cmp::Reverse((!is_known, node.zone.clocks(), owed, promises.len(), *edge))
        });
        Ok(Progress::Running)
    }

    fn follow(&mut self, source: usize, successor: Successor) -> Result<Progress> {
        self.graph.charge(4);
        let is_finite = self.is_finite();
        let Explored { nodes, links, components, hopeless, .. } = &mut self.explored;
        let Successor { node, edge, promises } = &successor;
        let known = nodes.get_index_of(node);
        if known.is_none() && hopeless.covering(node, &mut self.graph, |n| &nodes[n].zone).is_some()
        {
            return Ok(Progress::Running);
        }
        let target = known.unwrap_or(nodes.len());
        links[source].push(Link { source, edge: *edge, target, promises: promises.clone() });
        if known.is_some() {
            let accepts = !is_finite && components.link(target, promises);
            return if accepts { self.accepting_component() } else { Ok(Progress::Running) };
        }

        let is_final = self.graph.discrete(node).is_final;
        self.enter(successor);
        if is_finite && is_final {
            let path = self.stack_edges(0..self.explored.stack.len() - 1)?;
            return witness::finite(&mut self.graph, path).map(Progress::Found);
        }
        // At most half of all work goes into guesses.
        if !is_finite && self.has(Optimisation::EarlyLoops) && 2 * self.wasted <= self.graph.work()
        {
            let before = self.graph.work();
            if let Some(run) = self.early_loop()? {
                return Ok(Progress::Found(run));
            }
            self.wasted += self.graph.work() - before;
        }
        Ok(Progress::Running)
    }

    /// The edges that leave these frames.
    fn stack_edges(&mut self, frames: std::ops::Range<usize>) -> Result<Vec<Edge>> {
        let Explored { nodes, stack, .. } = &self.explored;
        frames.map(|at| self.graph.edge(&nodes[stack[at].node], stack[at + 1].edge)).collect()
    }

    /// Tries the shortest end of the stack that keeps every promise and returns to its discrete state.
    fn early_loop(&mut self) -> Result<Option<Run>> {
        let Explored { nodes, stack, on_stack, .. } = &self.explored;
        let top = stack.len() - 1;
        let discrete = |at: usize| nodes[stack[at].node].discrete;
        if on_stack[&discrete(top)] < 2 {
            return Ok(None);
        }
        let mut common = stack[top].promises.clone();
        let start = (1..top).rev().find(|&at| {
            common = common.common(&stack[at + 1].promises);
            common.is_empty() && discrete(at) == discrete(top)
        });
        self.graph.charge((top - start.unwrap_or(0)) / 2);
        let Some(start) = start else { return Ok(None) };
        let cycle = self.stack_edges(start..top)?;
        if !witness::can_repeat(&mut self.graph, &cycle)? {
            return Ok(None);
        }
        let prefix = self.stack_edges(0..start)?;
        witness::periodic(&mut self.graph, prefix, cycle)
    }

    fn accepting_component(&mut self) -> Result<Progress> {
        let (prefix, cycle) = self.explored.lasso()?;
        self.graph.charge(self.explored.nodes.len());
        let mut edges = |links: Vec<Link>| -> Result<Vec<Edge>> {
            let edge = |link: Link| self.graph.edge(&self.explored.nodes[link.source], link.edge);
            links.into_iter().map(edge).collect()
        };
        let (prefix, cycle) = (edges(prefix)?, edges(cycle)?);
        if let Some(run) = witness::periodic(&mut self.graph, prefix.clone(), cycle.clone())? {
            return Ok(Progress::Found(run));
        }
        if !self.graph.ticks() {
            self.graph.restart(true);
            self.begin();
        } else if self.drifting.is_none() {
            let run = witness::drifting(&mut self.graph, prefix, cycle)?;
            self.drifting = Some((run, self.graph.work() + PATIENCE));
        }
        Ok(Progress::Running)
    }
}

impl Explored {
    /// A short path into the current component, and a short accepting cycle from there.
    fn lasso(&self) -> Result<(Vec<Link>, Vec<Link>)> {
        let inside = |link: &Link| self.components.is_current(link.target);
        let end = |path: &[Link]| path[path.len() - 1].target;
        let prefix = self.path(0, |_| true, inside)?;
        let entry = end(&prefix);
        let fewest =
            self.links[entry].iter().filter(|link| inside(link)).map(|l| l.promises.len()).min();
        let mut cycle = self.path(entry, inside, |link| Some(link.promises.len()) == fewest)?;
        let mut owed = cycle[0].promises.clone();
        while !owed.is_empty() {
            let path =
                self.path(end(&cycle), inside, |link| owed.common(&link.promises) != owed)?;
            owed = owed.common(&path[path.len() - 1].promises);
            cycle.extend(path);
        }
        if end(&cycle) != entry {
            cycle.extend(self.path(end(&cycle), inside, |link| link.target == entry)?);
        }
        Ok((prefix, cycle))
    }

    /// A shortest path of `usable` links whose last is a `goal`.
    fn path(
        &self,
        from: usize,
        usable: impl Fn(&Link) -> bool,
        goal: impl Fn(&Link) -> bool,
    ) -> Result<Vec<Link>> {
        let mut reached_by = FxHashMap::from_iter([(from, None)]);
        let mut waiting = VecDeque::from([from]);
        while let Some(node) = waiting.pop_front() {
            for link in self.links[node].iter().filter(|link| usable(link)) {
                if goal(link) {
                    let backwards = std::iter::successors(Some(link), |l| reached_by[&l.source]);
                    let mut path: Vec<_> = backwards.cloned().collect();
                    path.reverse();
                    return Ok(path);
                }
                reached_by.entry(link.target).or_insert_with(|| {
                    waiting.push_back(link.target);
                    Some(link)
                });
            }
        }
        Err(Error::bug("an accepting component has no accepting cycle"))
    }
}

impl Strategy for Dive<'_> {
    fn advance(&mut self) -> Result<Progress> {
        let end = self.graph.work() + TURN;
        while self.graph.work() < end {
            match self.step()? {
                Progress::Running => {}
                settled => return Ok(settled),
            }
        }
        let settled = self.drifting.take_if(|(_, patience)| self.graph.work() > *patience);
        Ok(settled.map_or(Progress::Running, |(run, _)| Progress::Found(run)))
    }

    fn effort(&self) -> Effort {
        let zones = self.earlier_zones + self.explored.nodes.len();
        Effort { clocks: self.graph.most_clocks(), zones }
    }
}
