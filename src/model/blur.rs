//! A smaller network with at least the same words, for some of the atoms.
//!
//! A *blurred* process has one location, and may take any of its edges whenever the integers allow,
//! whatever the clocks say. It still does its updates, so every run of the network is a run of the
//! blurred one. That fails where being able to move forbids something: in a weak or an urgent
//! synchronisation, and in a committed location. A process with any of those stays as it is.

use mitppl_oracle::Atom;

use super::{Location, Network, Observable, System, Urgency};

impl System<'_> {
    /// The network with each process blurred that these atoms do not mention. `None` if there is no
    /// such process.
    pub(crate) fn blurred<'a>(&self, atoms: impl IntoIterator<Item = &'a Atom>) -> Option<Network> {
        let declarations = self.network.declarations();
        let commits = |location: &Location| location.urgency == Urgency::Committed;
        let mut stays: Vec<_> =
            declarations.processes.iter().map(|p| p.locations.iter().any(commits)).collect();
        for sync in &declarations.synchronisations {
            for participant in &sync.participants {
                stays[participant.process] |= sync.urgent || participant.weak;
            }
        }
        for atom in atoms {
            if let Some(Observable::Prop { edges, locations }) = self.observable(atom) {
                edges.iter().for_each(|edge| stays[edge.process] = true);
                locations.iter().for_each(|&(process, _)| stays[process] = true);
            }
        }
        if !stays.contains(&false) {
            return None;
        }

        let mut declarations = declarations.clone();
        for (process, _) in declarations.processes.iter_mut().zip(stays).filter(|(_, stays)| !stays)
        {
            process.locations = vec![Location { initial: true, ..Location::default() }];
            for edge in &mut process.edges {
                (edge.source, edge.target) = (0, 0);
                edge.guard.clocks.clear();
            }
        }
        Some(Network::new(declarations))
    }
}
