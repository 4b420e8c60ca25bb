//! Emptiness by the backward fixpoint over zones.
//!
//! Write `Reach(Y)` for the states that can reach `Y`. There is a finite word if the start is in
//! `Reach(final)`. There is an infinite word if it is in `Reach(Z)`, where `Z` is the greatest set
//! from each of whose states a run can visit every Büchi set and return to `Z` at least a fixed
//! positive time later. That last demand excludes Zeno runs; one more clock, `z`, measures it.
//!
//! An infinite run ends up in one strongly connected component of the untimed graph, so `Z` is
//! computed for one of those at a time.

mod backward;
mod joint;
mod model;
mod zone;

use crate::error::{Poll, Result};
use crate::graph::accepting_components;
use crate::{Product, Words};
use backward::{Backward, States};
use joint::Joint;
use model::Universe;
pub use model::{Model, Step, Update};
use zone::bound;

/// The answer of the fixpoint, and its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// Whether the language is not empty.
    pub has_word: bool,
    /// The clocks in a zone.
    pub clocks: usize,
    /// The zones that were stored.
    pub zones: usize,
}

impl Product {
    /// Whether the automaton accepts one of [`Product::words`].
    pub fn emptiness(&self, poll: Poll) -> Result<Outcome> {
        self.emptiness_with(&Universe, poll)
    }

    /// Whether the automaton accepts a word of the model.
    pub fn emptiness_with(&self, model: &impl Model, poll: Poll) -> Result<Outcome> {
        let mut joint = Joint::new(self, model, poll)?;
        let faults = std::mem::take(&mut joint.faults);
        let clocks = self.clocks().len()
            + model.clock_count()
            + usize::from(self.words() == Words::Infinite);
        let backward = Backward::new(&joint, &faults, clocks, poll)?;

        // States that no run reaches. They are closed under `Pre`, so no search need enter them again.
        let mut unreached = States::default();
        for fault in faults {
            if backward.reach(&mut unreached, backward.meeting(&fault)?, |_| true)? {
                return Err(fault.error);
            }
        }
        let has_word = match self.words() {
            Words::Finite => {
                let is_end = |&node: &usize| {
                    joint.nodes[node].location.is_final && !joint.nodes[node].is_start
                };
                let goals =
                    (0..joint.nodes.len()).filter(is_end).filter_map(|node| backward.whole(node));
                backward.reach(&mut unreached, goals, |_| true)?
            }
            Words::Infinite => {
                has_infinite_run(&joint, &backward, self.buchi_sets(), unreached, poll)?
            }
        };
        Ok(Outcome { has_word, clocks, zones: backward.stored.get() })
    }
}

fn has_infinite_run(
    joint: &Joint,
    backward: &Backward,
    sets: usize,
    mut unreached: States,
    poll: Poll,
) -> Result<bool> {
    let mut graph = vec![Vec::new(); joint.nodes.len()];
    joint.arcs.iter().for_each(|&(source, _, target)| graph[source].push(target));
    let is_in_set = |node: usize, set: usize| joint.nodes[node].location.accepting[set];
    // The components that come last have the fewest deadlines pending, so they are tried first.
    for mut nodes in accepting_components(&graph, sets, is_in_set).into_iter().rev() {
        nodes.sort_unstable();
        let fair = fair_states(backward, &nodes, sets, is_in_set, poll)?;
        if backward.reach(
            &mut unreached,
            fair.iter().map(|(node, zone)| (node, zone.clone())),
            |_| true,
        )? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The greatest fixpoint `Z` within a component, whose nodes are sorted.
fn fair_states(
    backward: &Backward,
    nodes: &[usize],
    sets: usize,
    is_in_set: impl Fn(usize, usize) -> bool,
    poll: Poll,
) -> Result<States> {
    let reach = |goals: Vec<_>| -> Result<States> {
        let mut states = States::default();
        backward.reach(&mut states, goals, |node| nodes.binary_search(&node).is_ok())?;
        Ok(states)
    };
    // Any positive time will do in any round. A short one makes the round cheap, and a long one lets
    // a deadline run out in few rounds, so it starts at one unit and doubles.
    let (z, mut time) = (backward.clocks, 1);

    let mut fair = reach(nodes.iter().filter_map(|&node| backward.whole(node)).collect())?;
    loop {
        let long_enough = (0, z, bound(-time, true));
        let later =
            fair.iter().filter_map(|(node, zone)| Some((node, zone.clone().and(long_enough)?)));
        let mut next = States::default();
        for (node, zone) in reach(later.collect())?.iter() {
            poll()?;
            if let Some(zone) = zone.clone().before_update((z, 0, 0)) {
                next.insert(node, zone);
            }
        }
        for set in (0..sets).filter(|&set| nodes.iter().any(|&node| !is_in_set(node, set))) {
            let visits = next.iter().filter(|(node, _)| is_in_set(*node, set));
            next = reach(visits.map(|(node, zone)| (node, zone.clone())).collect())?;
        }
        if next.includes(&fair, poll)? {
            return Ok(next);
        }
        (fair, time) = (next, backward.largest.min(2 * time));
    }
}
