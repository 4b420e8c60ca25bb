//! An index of zones by discrete state, in which none covers another.

use super::graph::{Graph, Node};
use crate::zones::{Fingerprint, Zone};

/// Nodes are known by the caller's numbers, and their zones stay with the caller.
#[derive(Default)]
pub(super) struct Passed {
    shelves: Vec<Shelf>,
}

/// Two parallel lists, so that a scan touches only fingerprints.
#[derive(Default)]
struct Shelf {
    fingerprints: Vec<Fingerprint>,
    nodes: Vec<usize>,
}

impl Passed {
    /// A node that covers this one.
    pub(super) fn covering<'z>(
        &self,
        node: &Node,
        graph: &mut Graph,
        zone_of: impl Fn(usize) -> &'z Zone,
    ) -> Option<usize> {
        let shelf = self.shelves.get(node.discrete)?;
        graph.charge(shelf.nodes.len() / 32);
        let limits = &graph.discrete(node).limits;
        let fingerprint = node.zone.fingerprint(limits);
        let likely = shelf.fingerprints.iter().zip(&shelf.nodes).rev();
        let mut likely =
            likely.filter(|(other, _)| other.may_cover(fingerprint)).map(|(_, &id)| id);
        likely.find(|&id| zone_of(id).covers(&node.zone, limits))
    }

    /// Adds a node, and takes out those that it covers, which are given to `evicted`.
    pub(super) fn insert<'z>(
        &mut self,
        (id, node): (usize, &Node),
        graph: &mut Graph,
        zone_of: impl Fn(usize) -> &'z Zone,
        mut evicted: impl FnMut(usize),
    ) {
        if self.shelves.len() <= node.discrete {
            self.shelves.resize_with(node.discrete + 1, Shelf::default);
        }
        let Shelf { fingerprints, nodes } = &mut self.shelves[node.discrete];
        graph.charge(nodes.len() / 32);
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
