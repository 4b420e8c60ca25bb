//! States synchronisation vectors as Uppaal's channels.
//!
//! A channel joins each of its senders to each of its receivers in another process. So the vectors
//! with the same events share a channel if that joins no more than they do, as when they came from
//! one. Otherwise each sender gets its own, and an edge is written once for each of its channels.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::TOOL;
use crate::Result;
use crate::export::names::Scope;
use crate::model::{Declarations, Participant};

/// A process and an event.
type Port = (usize, usize);

/// A sender with its receivers: all that can take part in a broadcast, or else any one.
type Link = (Port, BTreeSet<Port>);

#[derive(Default)]
pub(super) struct Channels {
    pub(super) declarations: Vec<String>,
    /// The labels of each port that synchronises; `None` is the port on its own.
    labels: FxHashMap<Port, Vec<Option<String>>>,
}

impl Channels {
    pub(super) fn new(network: &Declarations, scope: &mut Scope) -> Result<Self> {
        let mut channels = Self::default();
        // By whether they broadcast, and by the events of the sender and of the first receiver.
        let mut groups: IndexMap<(bool, usize, usize), Vec<Link>> = IndexMap::new();
        let mut pairs: IndexMap<(Port, usize), BTreeSet<Port>> = IndexMap::new();
        for sync in &network.synchronisations {
            match &sync.participants[..] {
                [only] => channels.labels.entry(port(only)).or_default().push(None),
                [sender, receiver] if !sender.weak && !receiver.weak => {
                    pairs.entry((port(sender), receiver.event)).or_default().insert(port(receiver));
                }
                [sender, rest @ ..] if !sender.weak && is_audience(rest) => {
                    let link = (port(sender), rest.iter().map(port).collect());
                    groups.entry((true, sender.event, rest[0].event)).or_default().push(link);
                }
                _ => {
                    let what = "a synchronisation that is neither a pair nor a broadcast";
                    return Err(TOOL.cannot_state(what));
                }
            }
        }
        for ((sender, event), receivers) in pairs {
            groups.entry((false, sender.1, event)).or_default().push((sender, receivers));
        }
        for ((broadcast, event, _), links) in groups {
            let event = &network.events[event];
            for links in links.chunks(if can_share(&links) { links.len() } else { 1 }) {
                channels.add(
                    scope.fresh(event.prop.as_ref().unwrap_or(&event.name)),
                    broadcast,
                    links,
                );
            }
        }
        Ok(channels)
    }

    /// The edges of this process with this event are written once with each of these labels.
    pub(super) fn labels(&self, process: usize, event: usize) -> &[Option<String>] {
        self.labels.get(&(process, event)).map_or(&[None], Vec::as_slice)
    }

    fn add(&mut self, name: String, broadcast: bool, links: &[Link]) {
        let senders: BTreeSet<Port> = links.iter().map(|link| link.0).collect();
        for (ports, mark) in [(senders, '!'), (receivers(links), '?')] {
            for port in ports {
                self.labels.entry(port).or_default().push(Some(format!("{name}{mark}")));
            }
        }
        self.declarations
            .push(format!("{}chan {name};", if broadcast { "broadcast " } else { "" }));
    }
}

fn port(participant: &Participant) -> Port {
    (participant.process, participant.event)
}

/// The receivers of a broadcast are optional, and update in the order of the processes.
fn is_audience(participants: &[Participant]) -> bool {
    participants.iter().all(|p| p.weak) && participants.is_sorted_by_key(|p| p.process)
}

fn receivers(links: &[Link]) -> BTreeSet<Port> {
    links.iter().flat_map(|link| link.1.iter().copied()).collect()
}

fn can_share(links: &[Link]) -> bool {
    let all = receivers(links);
    links.iter().all(|(sender, own)| all.iter().filter(|port| port.0 != sender.0).eq(own))
}
