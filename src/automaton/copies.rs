//! Replaces the copying of clocks by renaming, for tools that can only reset a clock.
//!
//! A new location is an old one with a map from each clock that is still needed to the real clock
//! that holds its value. A copy changes only the map. A reset takes a real clock that holds no
//! needed value; there always is one, because there are as many real clocks as old ones.

use indexmap::IndexSet;

use super::{Automaton, Constraint, Edge, Location, Update, check_entries, check_size};
use crate::Result;
use crate::budget::Budget;

/// For each old clock, the real one, or `None` if its value is not needed.
type Holders = Vec<Option<u32>>;

impl Automaton {
    pub(crate) fn copies_clocks(&self) -> bool {
        self.edges.iter().flat_map(|edge| &edge.updates).any(|update| update.source().is_some())
    }

    /// The same language with resets only.
    pub(crate) fn without_copies(&self, budget: &Budget) -> Result<Self> {
        let (live, outgoing) = (self.live_clocks(budget)?, self.outgoing());
        let itself = |at: usize| (0..).zip(&live[at]).map(|(x, live)| live.then_some(x)).collect();
        let mut states: IndexSet<(usize, Holders)> =
            self.initial().map(|at| (at, itself(at))).collect();
        let initial = states.len();
        let (mut edges, mut entries, mut source) = (vec![], 0, 0);
        while let Some((at, before)) = states.get_index(source).cloned() {
            budget.check()?;
            for &edge in &outgoing[at] {
                let (after, updates) = rename(&before, &edge.updates, &live[edge.target]);
                let renamed = |constraint: &Constraint| {
                    Some(Constraint { clock: before[constraint.clock]? as usize, ..*constraint })
                };
                edges.push(Edge {
                    source,
                    target: states.insert_full((edge.target, after)).0,
                    letter: edge.letter.clone(),
                    guard: edge.guard.iter().filter_map(renamed).collect(),
                    updates,
                    marks: edge.marks.clone(),
                });
                entries += edge.entries() + self.clocks.len();
            }
            check_size(self.clocks.len(), edges.len())?;
            check_entries(entries)?;
            source += 1;
        }
        let location = |(index, &(at, _)): (usize, &(usize, Holders))| Location {
            is_initial: index < initial,
            ..self.locations[at].clone()
        };
        Ok(Self {
            name: self.name.clone(),
            clocks: (0..self.clocks.len()).map(|clock| format!("c{clock}")).collect(),
            locations: states.iter().enumerate().map(location).collect(),
            edges,
            buchi_sets: self.buchi_sets,
        })
    }

    /// For each location, the clocks whose present value some guard may come to read.
    fn live_clocks(&self, budget: &Budget) -> Result<Vec<Vec<bool>>> {
        check_entries(self.clocks.len().saturating_mul(self.locations.len()))?;
        let mut incoming = vec![vec![]; self.locations.len()];
        for edge in &self.edges {
            let mut updates = edge.updates.clone();
            updates.sort_by_key(|update| update.clock());
            incoming[edge.target].push((edge.source, updates));
        }
        let mut live = vec![vec![false; self.clocks.len()]; self.locations.len()];
        let reads = self.edges.iter().flat_map(|e| e.guard.iter().map(|c| (e.source, c.clock)));
        let mut waiting: Vec<_> = reads.collect();
        while let Some((at, clock)) = waiting.pop() {
            if std::mem::replace(&mut live[at][clock], true) {
                continue;
            }
            budget.check()?;
            for (source, updates) in &incoming[at] {
                let written = updates.binary_search_by_key(&clock, |update| update.clock());
                let origin = written.map_or(Some(clock), |index| updates[index].source());
                waiting.extend(origin.map(|origin| (*source, origin)));
            }
        }
        Ok(live)
    }
}

/// The holders after `updates`, and the resets of real clocks that this takes.
fn rename(before: &Holders, updates: &[Update], live: &[bool]) -> (Holders, Vec<Update>) {
    let mut after = before.clone();
    for update in updates {
        after[update.clock()] = update.source().and_then(|from| before[from]);
    }
    let mut taken = vec![false; before.len()];
    for (holder, &live) in after.iter_mut().zip(live) {
        *holder = holder.filter(|_| live);
        holder.iter().for_each(|&real| taken[real as usize] = true);
    }
    // Each takes the first free real clock that is in line with those that are kept. A queue then
    // moves round a ring, and needs a location for each rotation, not for each permutation.
    let kept = after.iter().enumerate().find_map(|(clock, &real)| Some((clock, real? as usize)));
    let mut start = kept.map_or(0, |(clock, real)| real + after.len() - clock);
    let mut resets = vec![];
    for clock in 0..after.len() {
        if live[clock] && after[clock].is_none() {
            let mut ring = (0..taken.len()).map(|step| (start + step) % taken.len());
            let free = ring.find(|&real| !taken[real]).expect("each clock takes one at most");
            taken[free] = true;
            after[clock] = Some(free as u32);
            resets.push(Update::Reset(free));
        }
        start = after[clock].map_or(start, |real| real as usize) + 1;
    }
    (after, resets)
}
