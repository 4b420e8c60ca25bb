//! Which nodes of a graph start an accepting path, found on demand and remembered.
//!
//! This is Couvreur's depth-first search for an accepting cycle. When it succeeds, every node whose
//! component is still open can reach that cycle; when it closes a component, none of its nodes can.

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::error::{Result, at_most};

/// The most states of a tester, or of one component, that are kept for one word.
const MAX_STATES: usize = 5_000_000;

/// What the search must know about a node.
pub(super) struct Expansion {
    /// The path may stop here.
    pub(super) is_end: bool,
    /// The Büchi sets that the node is not in. An accepting cycle misses none at all its nodes.
    pub(super) misses: u64,
    /// To be tried in this order.
    pub(super) successors: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Unseen,
    /// At this place on the stack of open nodes.
    Open(usize),
    Live,
    Dead,
}

pub(super) struct Search<N> {
    nodes: IndexMap<N, Status, FxBuildHasher>,
}

impl<N: Eq + Hash> Search<N> {
    pub(super) fn new() -> Self {
        Self { nodes: IndexMap::default() }
    }

    pub(super) fn index(&mut self, node: N) -> usize {
        let entry = self.nodes.entry(node);
        let index = entry.index();
        entry.or_insert(Status::Unseen);
        index
    }

    pub(super) fn node(&self, index: usize) -> &N {
        self.nodes.get_index(index).expect("indices come from `index`").0
    }

    /// The nodes that are known to start an accepting path.
    pub(super) fn live(&self) -> impl Iterator<Item = &N> {
        self.nodes.iter().filter(|(_, status)| **status == Status::Live).map(|(node, _)| node)
    }

    pub(super) fn is_live(
        &mut self,
        start: usize,
        mut expand: impl FnMut(&mut Self, usize) -> Result<Expansion>,
    ) -> Result<bool> {
        if self.nodes[start] != Status::Unseen {
            return Ok(self.nodes[start] == Status::Live);
        }
        let mut open = Vec::new();
        // For each open component, the place of its first node, and the sets that it misses.
        let mut roots: Vec<(usize, u64)> = Vec::new();
        let mut path = vec![(usize::MAX, vec![start].into_iter())];
        while let Some((place, successors)) = path.last_mut() {
            let Some(next) = successors.next() else {
                if roots.pop_if(|root| root.0 == *place).is_some() {
                    open.drain(*place..).for_each(|node: usize| self.nodes[node] = Status::Dead);
                }
                path.pop();
                continue;
            };
            let found = match self.nodes[next] {
                Status::Live => true,
                Status::Dead => false,
                Status::Open(place) => {
                    let mut misses = !0;
                    while let Some(root) = roots.pop_if(|root| root.0 > place) {
                        misses &= root.1;
                    }
                    roots.last_mut().is_some_and(|root| {
                        root.1 &= misses;
                        root.1 == 0
                    })
                }
                Status::Unseen => {
                    at_most(self.nodes.len(), MAX_STATES, "states of a tester on one word")?;
                    let expansion = expand(self, next)?;
                    self.nodes[next] = Status::Open(open.len());
                    roots.push((open.len(), expansion.misses));
                    path.push((open.len(), expansion.successors.into_iter()));
                    open.push(next);
                    expansion.is_end
                }
            };
            if found {
                open.into_iter().for_each(|node| self.nodes[node] = Status::Live);
                return Ok(true);
            }
        }
        Ok(false)
    }
}
