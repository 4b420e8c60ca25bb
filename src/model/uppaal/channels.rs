//! Turns channels into events and synchronisation vectors.
//!
//! Event 0 is silent. Each channel has an event for sending and one for receiving. A sender comes
//! first in its vectors, so that its update runs first, and the receivers of a broadcast are weak.

use std::collections::BTreeSet;

use mitppl_oracle::Relation;
use rustc_hash::FxHashSet;

use super::processes::EDGE_COST;
use crate::Result;
use crate::model::code::{Expr, Site};
use crate::model::declarations::{Edge, Event, Participant, Synchronisation};
use crate::model::lower::{Lowering, Type};
use crate::model::syntax::Term;

const SILENT: usize = 0;

fn event(channel: usize, sends: bool) -> usize {
    2 * channel + if sends { 1 } else { 2 }
}

/// A copy of `edge` for each channel that `term` can name. Lowering the edge began when `before`
/// was spent.
pub(super) fn edges_on(
    lowering: &mut Lowering,
    edge: Edge,
    term: &Term,
    sends: bool,
    before: usize,
) -> Result<Vec<Edge>> {
    let object = lowering.object(term)?;
    if !matches!(object.ty, Type::Channel { .. }) {
        return Err(lowering.source.error(term.site, "expected a channel"));
    }
    lowering.require_pure(&object.offset, term.site)?;
    let first = object.leaves[0];
    if lowering.channels[first].urgent && !edge.guard.clocks.is_empty() {
        return Err(lowering
            .source
            .error(term.site, "an edge on an urgent channel cannot test clocks"));
    }
    if let Some(offset) = object.offset.constant() {
        return Ok(vec![Edge { event: event(first + offset as usize, sends), ..edge }]);
    }
    let count = lowering.channels[first].array_end - first;
    lowering.spend((lowering.spent - before + EDGE_COST).saturating_mul(count), term.site)?;
    let copy = |event, offset: i64| {
        let mut copy = Edge { event, ..edge.clone() };
        copy.guard.conditions.push(Expr::compare(
            object.offset.clone(),
            Relation::Equal,
            Expr::Constant(offset),
        ));
        copy
    };
    let mut edges: Vec<_> =
        (0..count).map(|offset| copy(event(first + offset, sends), offset as i64)).collect();
    if is_checked(&object.offset) {
        // Never enabled, but it reports an index out of range even if nobody is listening.
        edges.push(copy(SILENT, -1));
    }
    Ok(edges)
}

fn is_checked(offset: &Expr) -> bool {
    let mut found = matches!(offset, Expr::Index { .. });
    offset.each_operand(|operand| found |= is_checked(operand));
    found
}

/// Declares the events and the vectors, and drops the edges that can have no partner.
pub(super) fn connect(lowering: &mut Lowering, site: Site) -> Result<()> {
    let mut events = vec![Event { name: "tau".to_owned(), prop: None }];
    for channel in &lowering.channels {
        let name = &channel.name;
        events.extend(
            ['!', '?']
                .map(|mark| Event { name: format!("{name}{mark}"), prop: Some(name.clone()) }),
        );
    }
    let mut users = vec![BTreeSet::new(); events.len()];
    for (id, process) in lowering.declarations.processes.iter().enumerate() {
        process.edges.iter().for_each(|edge| _ = users[edge.event].insert(id));
    }
    let mut vectors = Vec::new();
    for channel in 0..lowering.channels.len() {
        let (urgent, weak) =
            (lowering.channels[channel].urgent, lowering.channels[channel].broadcast);
        let (send, receive) = (event(channel, true), event(channel, false));
        lowering.spend(users[send].len() * users[receive].len(), site)?;
        for &process in &users[send] {
            let sender = Participant { process, event: send, weak: false };
            let others = users[receive].iter().filter(|&&other| other != process);
            let receivers = others.map(|&process| Participant { process, event: receive, weak });
            let teams: Vec<Vec<_>> = match weak {
                true => vec![[sender].into_iter().chain(receivers).collect()],
                false => receivers.map(|receiver| vec![sender, receiver]).collect(),
            };
            vectors.extend(
                teams.into_iter().map(|participants| Synchronisation { participants, urgent }),
            );
        }
    }
    let participants = vectors.iter().flat_map(|vector| &vector.participants);
    let partnered: FxHashSet<_> = participants.map(|p| (p.process, p.event)).collect();
    for (id, process) in lowering.declarations.processes.iter_mut().enumerate() {
        process.edges.retain(|edge| edge.event == SILENT || partnered.contains(&(id, edge.event)));
    }
    (lowering.declarations.events, lowering.declarations.synchronisations) = (events, vectors);
    Ok(())
}
