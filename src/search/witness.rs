//! Turns edges into a word that is short and easy to read.
//!
//! Any sequence of edges that fit together and have exact times is a run, whichever zones they were
//! found in. So a detour that returns to a discrete state can be cut out if times remain.

use super::graph::{Edge, Graph, Node};
use super::timing::{Constraints, Spacing, Timing};
use crate::query::{Ending, Run, RunEvent};
use crate::{Error, Result};

/// The most edges in one cut.
const LONGEST_CUT: usize = 5000;
/// How many cuts may fail before only the safe ones are tried.
const FAILED_CUTS: usize = 8;
/// How many turns of a cycle may go into the prefix before the times repeat.
const WARM_UP_TURNS: usize = 2;
/// How many turns of a drifting cycle are shown.
const SHOWN_TURNS: usize = 3;

fn times(
    graph: &mut Graph,
    prefix: &[Edge],
    cycle: &[Edge],
    spacing: Spacing,
) -> Result<Option<Timing>> {
    graph.charge(16 * (prefix.len() + cycle.len()));
    let Some(mut constraints) = Constraints::new(prefix, cycle) else { return Ok(None) };
    let timing = constraints.solve(spacing, graph.setting.budget);
    graph.charge(constraints.work);
    timing
}

fn has_times(graph: &mut Graph, prefix: &[Edge], cycle: &[Edge]) -> Result<bool> {
    Ok(times(graph, prefix, cycle, Spacing::Any)?.is_some())
}

/// Whether the cycle can repeat with a fixed period, from some values of the clocks.
pub(super) fn can_repeat(graph: &mut Graph, cycle: &[Edge]) -> Result<bool> {
    has_times(graph, &[], cycle)
}

/// The word of a path of the zone graph.
pub(super) fn finite(graph: &mut Graph, path: Vec<Edge>) -> Result<Run> {
    let path = shortened(graph, path, &[])?;
    word(graph, &path, &[])
}

/// A lasso that follows the edges, if they have one.
pub(super) fn periodic(
    graph: &mut Graph,
    mut prefix: Vec<Edge>,
    mut cycle: Vec<Edge>,
) -> Result<Option<Run>> {
    for _ in 0..=WARM_UP_TURNS {
        if has_times(graph, &prefix, &cycle)? {
            prefix = shortened(graph, prefix, &cycle)?;
            // The loop starts as early as it can.
            while prefix.len() > 1 && prefix.last().map(step) == cycle.last().map(step) {
                let (rest, mut turned) = (&prefix[..prefix.len() - 1], cycle.clone());
                turned.rotate_right(1);
                let end = |edges: &[Edge]| edges.last().map(|edge| edge.target.discrete);
                let fits = end(rest) == end(&turned);
                if !fits || !has_times(graph, rest, &turned)? {
                    break;
                }
                prefix.pop();
                cycle = turned;
            }
            return word(graph, &prefix, &cycle).map(Some);
        }
        prefix.extend_from_slice(&cycle);
    }
    Ok(None)
}

/// What an edge does, whichever zone it was found in.
fn step(edge: &Edge) -> impl PartialEq {
    (&edge.guard, &edge.sources, &edge.atoms, edge.choice, edge.target.discrete)
}

/// The first turns of an accepting cycle of the zone graph with the tick clock.
pub(super) fn drifting(graph: &mut Graph, mut path: Vec<Edge>, cycle: Vec<Edge>) -> Result<Run> {
    let ending = Ending::Drifting { start: path.len(), turn: cycle.len() };
    for _ in 0..SHOWN_TURNS {
        path.extend_from_slice(&cycle);
    }
    Ok(Run { ending, ..word(graph, &path, &[])? })
}

fn shortened(graph: &mut Graph, mut path: Vec<Edge>, cycle: &[Edge]) -> Result<Vec<Edge>> {
    let (mut at, mut failures) = (0, 0);
    while at < path.len() && failures < 2 * FAILED_CUTS {
        // A cut to a covered zone seldom fails: only where it leaves no periodic times.
        let (here, limits) = (&path[at].target, &graph.discrete(&path[at].target).limits);
        let fits = |there: &Node| {
            there.discrete == here.discrete
                && (failures < FAILED_CUTS || here.zone.covers(&there.zone, limits))
        };
        let last = path.len().min(at + LONGEST_CUT);
        if let Some(end) = (at + 1..last).rfind(|&end| fits(&path[end].target)) {
            let cut = [&path[..=at], &path[end + 1..]].concat();
            if has_times(graph, &cut, cycle)? {
                path = cut;
            } else {
                failures += 1;
            }
        }
        at += 1;
    }
    Ok(path)
}

/// The word of edges that are known to have times, with its events apart if they can be.
fn word(graph: &mut Graph, prefix: &[Edge], cycle: &[Edge]) -> Result<Run> {
    let spacings = [Spacing::OneUnit, Spacing::Positive, Spacing::Any];
    let timing = spacings.into_iter().find_map(|s| times(graph, prefix, cycle, s).transpose());
    let timing =
        timing.unwrap_or_else(|| Err(Error::bug("a path of the zone graph has no times")))?;
    let unit = graph.setting.model.unit.0;
    let mut events = Vec::new();
    for (edge, time) in prefix.iter().chain(cycle).zip(timing.times) {
        let atoms = edge.atoms.iter().cloned().collect();
        events.push(RunEvent { time: time.times(unit)?, atoms, choice: edge.choice });
    }
    let repeat = mitppl_oracle::Loop { start: prefix.len(), period: timing.period.times(unit)? };
    Ok(Run {
        events,
        ending: if cycle.is_empty() { Ending::Stop } else { Ending::Periodic(repeat) },
    })
}
