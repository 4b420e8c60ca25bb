//! The discrete transitions from a configuration.

use mitppl_oracle::Relation;
use smallvec::{SmallVec, smallvec};

use super::code::opposite;
use super::declarations::{EdgeId, Participant, Synchronisation, Urgency};
use super::limits::MAX_BRANCHING;
use super::machine::Fault;
use super::network::{ClockConstraint, ClockUpdate, Config, Network, too_many};
use crate::Result;

/// A transition whose conditions on integers hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub(crate) guard: Vec<ClockConstraint>,
    /// Applied in order.
    pub(crate) updates: Vec<ClockUpdate>,
    /// An error counts only if the guard can be met.
    pub(crate) target: Result<Config>,
    /// In the order in which their updates run.
    pub(crate) edges: SmallVec<[EdgeId; 2]>,
}

/// An edge that the integers do not rule out.
struct Offer {
    id: EdgeId,
    event: usize,
    guard: Vec<ClockConstraint>,
    /// Why the guard could not be evaluated in full.
    fault: Option<Box<Fault>>,
}

/// A transition in the making.
#[derive(Clone, Default)]
struct Team<'a> {
    members: SmallVec<[&'a Offer; 2]>,
    /// Under these constraints the weak participants that were left out cannot take part.
    excuses: Vec<ClockConstraint>,
}

impl Network {
    /// The transitions from `config`, always in the same order.
    pub(crate) fn steps(&self, config: &Config) -> Result<Vec<Step>> {
        let offers = self.offers(config);
        let alone = offers.iter().filter(|offer| self.alone[offer.id.process][offer.id.edge]);
        let mut teams: Vec<_> =
            alone.map(|offer| Team { members: smallvec![offer], excuses: Vec::new() }).collect();
        for sync in &self.declarations.synchronisations {
            if is_enabled(sync, &offers) {
                teams.extend(teams_of(sync, &offers)?);
                check_branching(teams.len())?;
            }
        }
        let committed: SmallVec<[bool; 32]> =
            self.locations(config).map(|location| location.urgency == Urgency::Committed).collect();
        if committed.contains(&true) {
            teams.retain(|team| team.members.iter().any(|offer| committed[offer.id.process]));
        }
        Ok(teams.into_iter().filter_map(|team| self.step(config, team)).collect())
    }

    pub(super) fn has_urgent_step(&self, config: &Config) -> bool {
        let syncs = self.declarations.synchronisations.iter();
        let mut urgent = syncs.filter(|sync| sync.urgent).peekable();
        urgent.peek().is_some() && {
            let offers = self.offers(config);
            urgent.any(|sync| is_enabled(sync, &offers))
        }
    }

    /// Sorted by process.
    fn offers(&self, config: &Config) -> Vec<Offer> {
        let mut offers = Vec::new();
        for (process, outgoing) in self.outgoing.iter().enumerate() {
            for &edge in &outgoing[config.location(process)] {
                offers.extend(self.offer(config, EdgeId { process, edge }));
            }
        }
        offers
    }

    fn offer(&self, config: &Config, id: EdgeId) -> Option<Offer> {
        let edge = self.declarations.edge(id);
        let mut machine = self.machine(config);
        let mut fault = match machine.admits(&edge.guard) {
            Ok(false) => return None,
            outcome => outcome.err(),
        };
        let mut guard = Vec::new();
        for test in &edge.guard.clocks {
            match machine.constraint(test) {
                Ok(constraint) => guard.extend(constraint),
                Err(new) => fault = fault.or(Some(new)),
            }
        }
        Some(Offer { id, event: edge.event, guard, fault })
    }

    /// `None` if the integers break an invariant afterwards.
    fn step(&self, config: &Config, team: Team) -> Option<Step> {
        let mut guard = team.excuses;
        guard.extend(team.members.iter().flat_map(|offer| &offer.guard));
        let edges = team.members.iter().map(|offer| offer.id).collect();
        let (target, updates) = match self.take(config, &team.members) {
            Ok(arrival) => arrival.map(|(target, updates)| (Ok(target), updates))?,
            Err(error) => (Err(error), Vec::new()),
        };
        Some(Step { guard, updates, target, edges })
    }

    fn take(
        &self,
        config: &Config,
        members: &[&Offer],
    ) -> Result<Option<(Config, Vec<ClockUpdate>)>> {
        let mut machine = self.machine(config);
        let mut locations = config.locations.clone();
        for offer in members {
            let (edge, process) = (self.declarations.edge(offer.id), offer.id.process);
            if let Some(fault) = &offer.fault {
                return Err(self.error(process, fault));
            }
            machine.run(&edge.update).map_err(|fault| self.error(process, &fault))?;
            locations[process] = edge.target as u32;
        }
        let target = Config { locations, values: machine.values.into() };
        Ok(self.is_allowed(&target)?.then_some((target, machine.updates)))
    }
}

fn offers_of(participant: Participant, offers: &[Offer]) -> impl Iterator<Item = &Offer> + Clone {
    let first = offers.partition_point(|offer| offer.id.process < participant.process);
    let own =
        offers[first..].iter().take_while(move |offer| offer.id.process == participant.process);
    own.filter(move |offer| offer.event == participant.event)
}

fn is_enabled(sync: &Synchronisation, offers: &[Offer]) -> bool {
    sync.participants.iter().all(|&p| p.weak || offers_of(p, offers).next().is_some())
}

fn teams_of<'a>(sync: &Synchronisation, offers: &'a [Offer]) -> Result<Vec<Team<'a>>> {
    let mut teams = vec![Team::default()];
    for &participant in &sync.participants {
        let own = offers_of(participant, offers);
        let excuses = if participant.weak { excuses(own.clone())? } else { Vec::new() };
        check_branching(teams.len().saturating_mul(own.clone().count() + excuses.len()))?;
        for team in std::mem::take(&mut teams) {
            for offer in own.clone() {
                let mut joined = team.clone();
                joined.members.push(offer);
                teams.push(joined);
            }
            for excuse in &excuses {
                let mut excused = team.clone();
                excused.excuses.extend(excuse);
                teams.push(excused);
            }
        }
    }
    teams.retain(|team| !team.members.is_empty());
    Ok(teams)
}

/// The clock values that meet none of the offers' guards, as a union of conjunctions.
fn excuses<'a>(offers: impl Iterator<Item = &'a Offer>) -> Result<Vec<Vec<ClockConstraint>>> {
    let mut union = vec![Vec::new()];
    for offer in offers {
        let mut failures = Vec::new();
        for &constraint in &offer.guard {
            let relations: &[Relation] = match constraint.relation {
                Relation::Equal => &[Relation::Less, Relation::Greater],
                relation => &[opposite(relation)],
            };
            failures.extend(
                relations.iter().map(|&relation| ClockConstraint { relation, ..constraint }),
            );
        }
        check_branching(union.len().saturating_mul(failures.len()))?;
        let extend = |part: &Vec<_>| -> Vec<_> {
            failures.iter().map(|&failure| [part, &[failure][..]].concat()).collect()
        };
        union = union.iter().flat_map(extend).collect();
    }
    Ok(union)
}

fn check_branching(count: usize) -> Result<()> {
    if count > MAX_BRANCHING { Err(too_many("transitions from one configuration")) } else { Ok(()) }
}
