//! Breadth first, keeping only zones that no other covers. It is the quickest way to "no word".
//!
//! An edge to a covered node is redirected to the node that covers it. Every run is then simulated
//! by a path of this smaller graph, with the same promises. That decides finite words. On infinite
//! words the converse fails, as a redirected edge may close a cycle that no run follows; so a
//! component that looks accepting is only a *suspect*, and with no suspect there is no word.
//!
//! Otherwise the search goes on in rounds. An accepting run stays in one suspect from some point on,
//! and keeps each promise there again and again. So the next round starts from the true targets of
//! the suspects' edges that keep one chosen promise, and stays within the suspects' configurations
//! of the model.
//! If the rounds stop making progress, they are repeated with the tick clock, and then given up.
//!
//! A depth-first search can wander for long before it gets a model to where the formula needs it. So
//! whenever the first round reaches a new location of the product, a short descent is tried from there.

use std::collections::{BTreeSet, VecDeque};
use std::hash::BuildHasher;

use mitppl_oracle::Formula;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::descent::{Descent, Event, Order};
use super::graph::{Edge, Graph, Node, Successor};
use super::passed::Passed;
use super::race::TURN;
use super::system::PlaceId;
use super::{Progress, Setting, Strategy, witness};
use crate::product::{Components, LocationId, Promises};
use crate::query::{Effort, Run};
use crate::{Result, Words};

/// A node with more successors than this is left to the depth-first search.
const MAX_SUCCESSORS: usize = 1 << 14;

struct Entry {
    node: Node,
    /// The node that it was first reached from, and the edge.
    parent: Option<(usize, usize)>,
    /// Each with the number of its edge.
    links: Vec<(usize, usize, Promises)>,
}

#[derive(Default)]
struct Round {
    entries: Vec<Entry>,
    /// By entry: one that covers it, or itself.
    covered_by: Vec<usize>,
    passed: Passed,
    /// The first entry that has not been expanded.
    next: usize,
    /// Nodes of the round before, with the edges whose targets this one starts from.
    seeds: VecDeque<(Node, BTreeSet<usize>)>,
    /// The model's configurations to stay within. There are none in a first round.
    bounds: Option<FxHashSet<PlaceId>>,
}

pub(super) struct Cover<'a> {
    graph: Graph<'a>,
    round: Round,
    zones: usize,
    /// The work of the first round, once it is over.
    first_round: Option<usize>,
    /// The promise that the current round started from.
    promise: Option<usize>,
    /// Hashes of where the rounds so far started.
    history: FxHashSet<u64>,
    /// The locations that a descent has been tried from, and the work that this took.
    probed: (FxHashSet<LocationId>, usize),
}

impl<'a> Cover<'a> {
    pub(super) fn new(formula: &Formula, setting: &'a Setting) -> Result<Self> {
        let (graph, round) = (Graph::new(formula, setting)?, Round::default());
        let (history, probed) = Default::default();
        let mut cover =
            Self { graph, round, zones: 0, first_round: None, promise: None, history, probed };
        cover.begin();
        Ok(cover)
    }

    /// Leaves infinite words to the rounds, which a quick descent would mostly forestall.
    pub(super) fn without_probes(mut self) -> Self {
        self.probed.1 = usize::MAX;
        self
    }

    fn begin(&mut self) {
        (self.round, self.promise, self.history) = Default::default();
        self.add(self.graph.start(), None);
    }

    /// Gives the entry that stands for the node.
    fn add(&mut self, node: Node, parent: Option<(usize, usize)>) -> usize {
        let Round { entries, covered_by, passed, .. } = &mut self.round;
        let zone_of = |id: usize| &entries[id].node.zone;
        if let Some(covering) = passed.covering(&node, &mut self.graph, zone_of) {
            return covering;
        }
        let id = entries.len();
        passed.insert((id, &node), &mut self.graph, zone_of, |evicted| covered_by[evicted] = id);
        entries.push(Entry { node, parent, links: Vec::new() });
        covered_by.push(id);
        self.zones += 1;
        id
    }

    fn step(&mut self) -> Result<Progress> {
        let mut successors = Vec::new();
        if let Some((node, edges)) = self.round.seeds.pop_front() {
            self.graph.expand(&node, (0, MAX_SUCCESSORS), &mut successors)?;
            for seed in successors.into_iter().filter(|seed| edges.contains(&seed.edge)) {
                self.add(seed.node, None);
            }
            return Ok(Progress::Running);
        }
        let source = self.round.next;
        let Some(entry) = self.round.entries.get(source) else { return Ok(self.next_round()) };
        self.round.next += 1;
        if self.round.covered_by[source] != source {
            return Ok(Progress::Running);
        }
        if self.graph.expand(&entry.node, (0, MAX_SUCCESSORS), &mut successors)?.is_some() {
            return Ok(Progress::GaveUp);
        }
        let is_finite = self.graph.setting.words == Words::Finite;
        if !is_finite && let Some(run) = self.probe(source)? {
            return Ok(Progress::Found(run));
        }
        successors.sort_by_key(|successor| successor.node.zone.clocks());
        for Successor { node, edge, promises } in successors {
            if is_finite && self.graph.location(node.discrete).is_final {
                let path = self.path(Some((source, edge)))?;
                return witness::finite(&mut self.graph, path).map(Progress::Found);
            }
            let place = self.graph.place(node.discrete);
            if self.round.bounds.as_ref().is_none_or(|bounds| bounds.contains(&place)) {
                let target = self.add(node, Some((source, edge)));
                if !is_finite {
                    self.round.entries[source].links.push((edge, target, promises));
                }
            }
        }
        Ok(Progress::Running)
    }

    fn probe(&mut self, id: usize) -> Result<Option<Run>> {
        let Entry { node, parent, .. } = &self.round.entries[id];
        let (before, (locations, work)) = (self.graph.work(), &mut self.probed);
        let is_due =
            parent.is_some() && self.round.bounds.is_none() && *work <= 4 * TURN + before / 8;
        if !is_due || !locations.insert(self.graph.location_id(node.discrete)) {
            return Ok(None);
        }
        let (node, approach) = (node.clone(), self.path(*parent)?);
        let mut descent = Descent::new(node, approach, Order::Frugal, &mut self.graph);
        let event = descent.advance(&mut self.graph, TURN)?;
        self.probed.1 += self.graph.work() - before;
        Ok(if let Event::Found(run) = event { Some(run) } else { None })
    }

    /// In a first round: the edges from the start up to this edge of this entry.
    fn path(&mut self, last: Option<(usize, usize)>) -> Result<Vec<Edge>> {
        let entries = &self.round.entries;
        let backwards = std::iter::successors(last, |&(id, _)| entries[id].parent);
        let path = backwards.map(|(id, edge)| self.graph.edge(&entries[id].node, edge));
        let mut path = path.collect::<Result<Vec<_>>>()?;
        path.reverse();
        Ok(path)
    }

    fn next_round(&mut self) -> Progress {
        let mut round = std::mem::take(&mut self.round);
        self.graph.charge(4 * round.entries.len());
        self.first_round.get_or_insert(self.graph.work());
        round.redirect_links();
        let suspect_of = round.suspects();
        let mut suspects = Vec::new();
        for (mut entry, suspect) in round.entries.into_iter().zip(&suspect_of) {
            if suspect.is_some() {
                entry.links.retain(|(_, target, _)| suspect_of[*target] == *suspect);
                suspects.push(entry);
            }
        }
        if suspects.is_empty() {
            return Progress::NoWord;
        }

        let links = suspects.iter().flat_map(|entry| &entry.links);
        let promises: BTreeSet<_> = links.flat_map(|(.., promises)| promises.iter()).collect();
        let later = promises.iter().find(|&&promise| Some(promise) > self.promise);
        self.promise = later.or(promises.first()).copied();

        let hashes =
            suspects.iter().map(|entry| FxBuildHasher.hash_one((&entry.node, self.promise)));
        if !self.history.insert(hashes.fold(0, u64::wrapping_add)) {
            if self.graph.ticks() {
                return Progress::GaveUp;
            }
            self.graph.restart(true);
            self.begin();
            return Progress::Running;
        }

        let places = suspects.iter().map(|entry| self.graph.place(entry.node.discrete));
        self.round.bounds = Some(places.collect());
        for Entry { node, mut links, .. } in suspects {
            links.retain(|(.., promises)| self.promise.is_none_or(|p| !promises.contains(p)));
            if !links.is_empty() {
                self.round.seeds.push_back((node, links.iter().map(|(edge, ..)| *edge).collect()));
            }
        }
        Progress::Running
    }
}

impl Round {
    /// Points each link at a node that nothing covers, and drops the links of the others.
    fn redirect_links(&mut self) {
        // Only a later entry covers an earlier one.
        for id in (0..self.entries.len()).rev() {
            self.covered_by[id] = self.covered_by[self.covered_by[id]];
        }
        for (id, entry) in self.entries.iter_mut().enumerate() {
            if self.covered_by[id] != id {
                entry.links.clear();
            }
            entry.links.iter_mut().for_each(|(_, target, _)| *target = self.covered_by[*target]);
        }
    }

    /// By entry: a number for its component, if that has an accepting cycle.
    fn suspects(&self) -> Vec<Option<usize>> {
        let count = self.entries.len();
        let mut components = Components::default();
        let (mut number_of, mut entry_of) = (vec![None; count], Vec::new());
        let (mut accepts, mut suspect_of) = (vec![false; count], vec![None; count]);
        for root in 0..count {
            let mut stack = Vec::new();
            let mut next = number_of[root].is_none().then(|| (root, Promises::default()));
            loop {
                match next.map(|(id, promises)| (id, number_of[id], promises)) {
                    Some((id, Some(number), promises)) => {
                        accepts[id] |= components.link(number, &promises);
                    }
                    Some((id, None, promises)) => {
                        let number = components.enter(promises);
                        number_of[id] = Some(number);
                        entry_of.push(id);
                        stack.push((number, self.entries[id].links.iter()));
                    }
                    None => {}
                }
                let Some((number, links)) = stack.last_mut() else { break };
                next = links.next().map(|(_, target, promises)| (*target, promises.clone()));
                if next.is_none() {
                    let members = components.leave(*number);
                    if members.iter().any(|&member| accepts[entry_of[member]]) {
                        members.iter().for_each(|&m| suspect_of[entry_of[m]] = Some(*number));
                    }
                    stack.pop();
                }
            }
        }
        suspect_of
    }
}

impl Strategy for Cover<'_> {
    fn advance(&mut self) -> Result<Progress> {
        let end = self.graph.work() + TURN;
        while self.graph.work() < end {
            match self.step()? {
                Progress::Running => {}
                settled => return Ok(settled),
            }
        }
        Ok(Progress::Running)
    }

    /// Later rounds settle less than the first, so they get a smaller share of the turns.
    fn work(&self) -> usize {
        let work = self.graph.work();
        work + 2 * (work - self.first_round.unwrap_or(work))
    }

    fn effort(&self) -> Effort {
        Effort { clocks: self.graph.most_clocks(), zones: self.zones }
    }
}
