//! An index of the nodes that have been passed, to find one that covers a new node.
//!
//! A node covers another with the same discrete state if its zone does. It may also have fewer
//! obligations (see [`Location::eases`](crate::product::Location::eases)), and then the zones are
//! compared on the clocks that it has. Either way it can follow every run of the other, at the same
//! times and through the same configurations of the model.

use rustc_hash::FxHashMap;

use super::graph::{Graph, Node};
use super::system::PlaceId;
use crate::zones::{Fingerprint, Zone};

/// Nodes are known by the caller's numbers, and their zones stay with the caller.
#[derive(Default)]
pub(super) struct Passed {
    /// By discrete state.
    shelves: Vec<Shelf>,
    /// The discrete states that have had nodes, by the model's configuration.
    stocked: FxHashMap<PlaceId, Vec<usize>>,
}

#[derive(Default)]
struct Shelf {
    /// Two parallel lists, so that a scan touches only fingerprints. No zone covers another.
    fingerprints: Vec<Fingerprint>,
    nodes: Vec<usize>,
    /// The discrete states with fewer obligations, among the first `compared` stocked ones.
    easier: Vec<usize>,
    compared: usize,
}

impl Passed {
    fn shelf(&mut self, discrete: usize) -> &mut Shelf {
        if self.shelves.len() <= discrete {
            self.shelves.resize_with(discrete + 1, Shelf::default);
        }
        &mut self.shelves[discrete]
    }

    /// A node that covers this one. Recent ones are preferred: edges to them close fewer cycles.
    pub(super) fn covering<'z>(
        &mut self,
        node: &Node,
        graph: &mut Graph,
        zone_of: impl Fn(usize) -> &'z Zone,
    ) -> Option<usize> {
        self.shelf(node.discrete);
        let scan = |graph: &mut Graph, shelf: &Shelf, node: &Node| {
            graph.charge(2 + shelf.nodes.len() / 32);
            let limits = &graph.discrete(node).limits;
            let fingerprint = node.zone.fingerprint(limits);
            let all = shelf.fingerprints.iter().zip(&shelf.nodes).rev();
            let likely = all.filter(|(other, _)| other.may_cover(fingerprint));
            likely.map(|(_, &id)| id).find(|&id| zone_of(id).covers(&node.zone, limits))
        };
        let same = scan(graph, &self.shelves[node.discrete], node);
        if same.is_some() || !graph.setting.tuning.has(super::Optimisation::FewerObligations) {
            return same;
        }

        let stocked = self.stocked.get(&graph.place(node.discrete))?;
        let shelf = &mut self.shelves[node.discrete];
        graph.charge((stocked.len() - shelf.compared) / 2);
        let fresh = stocked[shelf.compared..].iter();
        shelf.easier.extend(fresh.filter(|&&other| graph.eases(other, node.discrete)));
        shelf.compared = stocked.len();
        self.shelves[node.discrete].easier.iter().rev().find_map(|&easier| {
            let projected = graph.project(node, easier);
            scan(graph, &self.shelves[easier], &projected)
        })
    }

    /// Adds a node, and takes out those of its discrete state that it covers. They are given to
    /// `evicted`.
    pub(super) fn insert<'z>(
        &mut self,
        (id, node): (usize, &Node),
        graph: &mut Graph,
        zone_of: impl Fn(usize) -> &'z Zone,
        mut evicted: impl FnMut(usize),
    ) {
        if self.shelf(node.discrete).nodes.is_empty() {
            self.stocked.entry(graph.place(node.discrete)).or_default().push(node.discrete);
        }
        let Shelf { fingerprints, nodes, .. } = &mut self.shelves[node.discrete];
        graph.charge(2 + nodes.len() / 32);
        let limits = &graph.discrete(node).limits;
        let fingerprint = node.zone.fingerprint(limits);
        let mut from = 0;
        while let Some(offset) = fingerprints[from..].iter().position(|&f| fingerprint.may_cover(f))
        {
            from += offset;
            if node.zone.covers(zone_of(nodes[from]), limits) {
                fingerprints.swap_remove(from);
                evicted(nodes.swap_remove(from));
            } else {
                from += 1;
            }
        }
        fingerprints.push(fingerprint);
        nodes.push(id);
    }
}
