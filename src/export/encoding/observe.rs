//! Makes each transition of a model start a round, and tells the round which atoms are true.
//!
//! A transition sets `busy`, which blocks all others until the round is over, and resets the clock
//! `lag`, which must still be 0 when the round starts. While the model is in a committed location
//! only committed processes can move, so each such location has a loop that wakes `Round`.

use std::collections::{BTreeMap, BTreeSet};

use mitppl_oracle::{Relation, Time};

use super::build::{self, assign, equals, number, reset, set};
use super::turns::Signals;
use crate::Result;
use crate::export::Tool;
use crate::model::{Cell, Declarations, Expr, Observable, Participant, Site, Statement, Urgency};

/// What `Round` needs to follow the model.
pub(super) struct Observer {
    pub(super) busy: usize,
    pub(super) lag: usize,
    /// The event of the loops, and the processes that have one.
    pub(super) wake: Option<(usize, Vec<usize>)>,
    /// Fixes the signals that the model defines.
    pub(super) sample: Vec<Statement>,
    /// Whether an urgent synchronisation of the model is enabled.
    pub(super) urgent: Expr,
}

/// For some processes, an integer that holds the index of the location: code cannot ask otherwise.
#[derive(Default)]
struct Whereabouts(BTreeMap<usize, usize>);

/// The network must hold the model's processes and no others.
pub(super) fn instrument(
    network: &mut Declarations,
    signals: &Signals,
    tool: &Tool,
) -> Result<Observer> {
    let mut whereabouts = Whereabouts::default();
    let urgent = take_urgency(network, &mut whereabouts);
    let mut sample = vec![];
    for signal in signals.values() {
        let value = match &signal.observable {
            None => continue,
            Some(Observable::Prop { edges, locations }) => {
                for id in edges {
                    network.processes[id.process].edges[id.edge]
                        .update
                        .push(set(signal.integer, 1));
                }
                if locations.is_empty() {
                    continue;
                }
                let places = locations.iter().map(|&(id, at)| whereabouts.is_at(network, id, at));
                let by_edge = (!edges.is_empty()).then(|| equals(signal.integer, 1));
                Expr::any(places.chain(by_edge).collect())
            }
            &Some(Observable::Compare { variable, element, relation, value, .. }) => {
                let index = number(element).into();
                compare(Cell { array: variable, index, site: Site::default() }, relation, value)
            }
        };
        sample.push(assign(signal.integer, value));
    }
    whereabouts.keep_current(network, tool)?;
    let (busy, lag) = (build::integer(network, "busy", 1, 1), build::clock(network, "lag"));
    announce_transitions(network, busy, lag);
    Ok(Observer { busy, lag, wake: add_wake_loops(network), sample, urgent })
}

/// Makes every synchronisation an ordinary one. Returns when one that was urgent is enabled.
fn take_urgency(network: &mut Declarations, whereabouts: &mut Whereabouts) -> Expr {
    let mut enabled = vec![];
    for index in 0..network.synchronisations.len() {
        if !std::mem::take(&mut network.synchronisations[index].urgent) {
            continue;
        }
        let mut ready = vec![];
        for Participant { process, event, weak } in
            network.synchronisations[index].participants.clone()
        {
            let edges = network.processes[process].edges.iter().filter(|e| e.event == event);
            let offers: Vec<_> = edges.map(|e| (e.source, e.guard.conditions.clone())).collect();
            let offered = offers.into_iter().map(|(source, conditions)| {
                Expr::all([vec![whereabouts.is_at(network, process, source)], conditions].concat())
            });
            ready.extend((!weak).then(|| Expr::any(offered.collect())));
        }
        enabled.push(Expr::all(ready));
    }
    Expr::any(enabled)
}

/// An integer compared with a number that need not be whole, or small.
fn compare(cell: Cell, relation: Relation, value: Time) -> Expr {
    let (above, below) = (relation.admits(1.cmp(&0)), relation.admits(0.cmp(&1)));
    let Ok(floor) = i32::try_from(value.floor()) else {
        return number(usize::from(if value < Time::ZERO { above } else { below }));
    };
    let relation = match (above, below) {
        _ if value.denominator() == 1 => relation,
        (true, false) => Relation::Greater,
        (false, true) => Relation::LessOrEqual,
        _ => return number(usize::from(above)),
    };
    Expr::compare(Expr::Read(cell), relation, Expr::Constant(floor.into()))
}

/// Gives at least one edge of every transition the guard and the updates that start a round.
fn announce_transitions(network: &mut Declarations, busy: usize, lag: usize) {
    let (mut leaders, mut synchronised) = (BTreeSet::new(), BTreeSet::new());
    for sync in &network.synchronisations {
        let key = |participant: &Participant| (participant.process, participant.event);
        synchronised.extend(sync.participants.iter().map(key));
        match sync.participants.iter().find(|participant| !participant.weak) {
            Some(strong) => _ = leaders.insert(key(strong)),
            None => leaders.extend(sync.participants.iter().map(key)),
        }
    }
    for (id, process) in network.processes.iter_mut().enumerate() {
        for edge in &mut process.edges {
            if leaders.contains(&(id, edge.event)) || !synchronised.contains(&(id, edge.event)) {
                edge.guard.conditions.insert(0, equals(busy, 0));
                edge.update.extend([set(busy, 1), reset(lag)]);
            }
        }
    }
}

fn add_wake_loops(network: &mut Declarations) -> Option<(usize, Vec<usize>)> {
    let mut wake = None;
    for id in 0..network.processes.len() {
        let locations = network.processes[id].locations.iter().enumerate();
        let committed = locations.filter(|(_, location)| location.urgency == Urgency::Committed);
        let committed: Vec<usize> = committed.map(|(at, _)| at).collect();
        if !committed.is_empty() {
            let (event, processes) =
                wake.get_or_insert_with(|| (build::event(network, "wake"), vec![]));
            processes.push(id);
            let loops = committed.into_iter().map(|at| build::edge(at, at, *event));
            network.processes[id].edges.extend(loops);
        }
    }
    wake
}

impl Whereabouts {
    fn is_at(&mut self, network: &mut Declarations, process: usize, location: usize) -> Expr {
        let locations = &network.processes[process].locations;
        let (count, start) = (locations.len(), locations.iter().position(|at| at.initial));
        let name = format!("{}_location", network.processes[process].name);
        let add = || build::integer(network, &name, count - 1, start.unwrap_or(0));
        equals(*self.0.entry(process).or_insert_with(add), location)
    }

    fn keep_current(&self, network: &mut Declarations, tool: &Tool) -> Result<()> {
        for (&process, &integer) in &self.0 {
            if network.processes[process].locations.iter().filter(|at| at.initial).count() > 1 {
                return Err(tool.cannot_state("in which of its initial locations a process starts"));
            }
            for edge in &mut network.processes[process].edges {
                edge.update.push(set(integer, edge.target));
            }
        }
        Ok(())
    }
}
