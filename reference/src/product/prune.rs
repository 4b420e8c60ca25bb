//! Forward and backward pruning, without regard to time.

use super::{JointEdge, JointLocation, Product};
use crate::clock::Constraint;
use crate::graph::{accepting_components, reversed, visit};
use crate::network::Words;

impl Product {
    /// Only the locations on a path from an initial location to acceptance, the clocks that a guard
    /// still reads, and the Büchi sets that still leave a location out.
    pub(super) fn pruned(&self) -> Self {
        let locations: Vec<_> = self.locations().collect();
        let all = || 0..locations.len();
        let possible = || self.edges().filter(|edge| !edge.letter.is_false());
        let mut graph = vec![Vec::new(); locations.len()];
        possible().for_each(|edge| graph[edge.source].push(edge.target));

        let goals = match self.words {
            Words::Finite => all().filter(|&s| locations[s].is_final).collect(),
            Words::Infinite => {
                accepting_components(&graph, self.buchi_sets, |s, set| locations[s].accepting[set])
                    .concat()
            }
        };
        let (mut forward, mut backward) = (vec![false; graph.len()], vec![false; graph.len()]);
        visit(&graph, all().filter(|&s| locations[s].initial), &mut forward);
        visit(&reversed(&graph), goals, &mut backward);
        let places = renumbered(all().map(|s| forward[s] && backward[s]));
        let kept: Vec<_> = all().filter(|&s| places[s].is_some()).map(|s| locations[s]).collect();
        let edges: Vec<_> = possible()
            .filter_map(|edge| Some((places[edge.source]?, edge, places[edge.target]?)))
            .collect();

        let mut read = vec![false; self.clocks.len()];
        edges.iter().flat_map(|(_, edge, _)| &edge.guard).for_each(|c| read[c.clock] = true);
        let clocks = renumbered(read.iter().copied());
        let matters =
            |&set: &usize| self.words == Words::Infinite && kept.iter().any(|l| !l.accepting[set]);
        let sets: Vec<_> = (0..self.buchi_sets).filter(matters).collect();

        let location = |&old: &&JointLocation| JointLocation {
            accepting: sets.iter().map(|&set| old.accepting[set]).collect(),
            ..old.clone()
        };
        let edge = |&(source, old, target): &(usize, &JointEdge, usize)| JointEdge {
            source,
            letter: old.letter.clone(),
            guard: old
                .guard
                .iter()
                .filter_map(|c| Some(Constraint { clock: clocks[c.clock]?, ..*c }))
                .collect(),
            resets: old.resets.iter().filter_map(|&x| clocks[x]).collect(),
            target,
        };
        Self {
            clocks: self
                .clocks
                .iter()
                .zip(read)
                .filter(|(_, read)| *read)
                .map(|(x, _)| x.clone())
                .collect(),
            buchi_sets: sets.len(),
            locations: kept.iter().map(location).collect(),
            edges: edges.iter().map(edge).collect(),
            ..self.clone()
        }
    }
}

/// The new index of each thing that is kept.
fn renumbered(kept: impl Iterator<Item = bool>) -> Vec<Option<usize>> {
    let mut fresh = 0..;
    kept.map(|kept| if kept { fresh.next() } else { None }).collect()
}
