//! Sets of states as unions of zones, and the states that can reach such a set.
//!
//! A state is a node with the clocks just after an event. Going backwards, every zone is a union of
//! regions, so there are finitely many and no abstraction is needed.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::rc::Rc;

use mitppl_oracle::{Relation, Time};

use super::joint::{Action, Fault, Joint};
use super::model::Update;
use super::zone::{Difference, Zone, bound};
use crate::Constraint;
use crate::clock::{common_unit, in_units};
use crate::error::{Error, Poll, Result, at_most};

/// The most clocks in a zone.
const MAX_CLOCKS: usize = 250;
/// The most bounds in the zones that one search stores.
const MAX_BOUNDS: usize = 250_000_000;
/// The largest constant, in units. Sums of [`MAX_CLOCKS`] of them do not overflow.
const MAX_CONSTANT: i128 = 1 << 52;

/// For some nodes, zones of which none includes another.
#[derive(Default)]
pub(super) struct States(BTreeMap<usize, Vec<Rc<Zone>>>);

impl States {
    pub(super) fn iter(&self) -> impl Iterator<Item = (usize, &Zone)> {
        self.0.iter().flat_map(|(&node, zones)| zones.iter().map(move |zone| (node, &**zone)))
    }

    /// Returns the zone as it is stored, unless one that includes it is there already.
    pub(super) fn insert(&mut self, node: usize, zone: Zone) -> Option<&Rc<Zone>> {
        let zones = self.0.entry(node).or_default();
        if zones.iter().any(|old| old.includes(&zone)) {
            return None;
        }
        zones.retain(|old| !zone.includes(old));
        zones.push(Rc::new(zone));
        zones.last()
    }

    pub(super) fn includes(&self, other: &Self, poll: Poll) -> Result<bool> {
        for (node, zone) in other.iter() {
            let ours = self.0.get(&node).map_or(&[][..], Vec::as_slice);
            // Pieces of the zone, each with the number of our zones that it lies outside of.
            let mut pieces = vec![(zone.clone(), 0)];
            while let Some((piece, outside)) = pieces.pop() {
                poll()?;
                if !ours[outside..].iter().any(|zone| zone.includes(&piece)) {
                    let Some(next) = ours.get(outside) else { return Ok(false) };
                    pieces.extend(piece.minus(next).into_iter().map(|piece| (piece, outside + 1)));
                }
            }
        }
        Ok(true)
    }
}

/// An action in whole units.
struct Effect {
    guard: Vec<Difference>,
    /// `x := y + constant`.
    updates: Vec<(usize, usize, i64)>,
}

/// The joint graph, ready to be walked backwards.
pub(super) struct Backward<'a> {
    joint: &'a Joint<'a>,
    unit: Time,
    /// The largest constant in units, or 1.
    pub(super) largest: i64,
    pub(super) clocks: usize,
    invariants: Vec<Vec<Difference>>,
    effects: Vec<Effect>,
    /// By target: the source and the action.
    incoming: Vec<Vec<(usize, usize)>>,
    /// The zones stored so far, by all searches.
    pub(super) stored: Cell<usize>,
    poll: Poll<'a>,
}

impl<'a> Backward<'a> {
    pub(super) fn new(
        joint: &'a Joint<'a>,
        faults: &[Fault],
        clocks: usize,
        poll: Poll<'a>,
    ) -> Result<Self> {
        at_most(clocks, MAX_CLOCKS, "clocks in a zone")?;
        let guards = joint.actions.iter().flat_map(|action| &action.guard);
        let invariants = joint.nodes.iter().flat_map(|node| &node.invariant);
        let compared = guards.chain(invariants).chain(faults.iter().flat_map(|fault| &fault.guard));
        let assigned =
            joint.actions.iter().flat_map(|action| &action.updates).map(|update| match update {
                Update::Set(_, value) => *value,
                Update::Copy { .. } => Time::ZERO,
            });
        let mut constants = BTreeSet::new();
        constants.extend(compared.map(|c| c.constant).chain(assigned));
        let unit = common_unit(constants.iter().copied())?;

        let mut incoming = vec![Vec::new(); joint.nodes.len()];
        joint
            .arcs
            .iter()
            .for_each(|&(source, action, target)| incoming[target].push((source, action)));
        let effect = |action: &Action| {
            let updates = action.updates.iter().map(|update| match *update {
                Update::Set(x, value) => Ok((x + 1, 0, scaled(value, unit)?)),
                Update::Copy { to, from } => Ok((to + 1, from + 1, 0)),
            });
            poll()?;
            Ok(Effect {
                guard: differences(&action.guard, unit)?,
                updates: updates.collect::<Result<_>>()?,
            })
        };
        Ok(Self {
            joint,
            unit,
            largest: scaled(constants.into_iter().fold(unit, Time::max), unit)?,
            clocks,
            invariants: joint
                .nodes
                .iter()
                .map(|node| differences(&node.invariant, unit))
                .collect::<Result<_>>()?,
            effects: joint.actions.iter().map(effect).collect::<Result<_>>()?,
            incoming,
            stored: Cell::new(0),
            poll,
        })
    }

    /// All states of the node.
    pub(super) fn whole(&self, node: usize) -> Option<(usize, Zone)> {
        Some((node, Zone::all(self.clocks).and_all(&self.invariants[node])?))
    }

    /// The states that can wait until they meet the fault.
    pub(super) fn meeting(&self, fault: &Fault) -> Result<Vec<(usize, Zone)>> {
        let zone = Zone::all(self.clocks).and_all(&differences(&fault.guard, self.unit)?);
        let before = |&node: &usize| Some((node, self.before_waiting(node, zone.clone()?)?));
        Ok(fault.nodes.iter().filter_map(before).collect())
    }

    fn before_waiting(&self, node: usize, zone: Zone) -> Option<Zone> {
        let zone = zone.and_all(&self.invariants[node])?;
        if self.joint.nodes[node].can_delay {
            zone.before_delay().and_all(&self.invariants[node])
        } else {
            Some(zone)
        }
    }

    fn before_arc(&self, source: usize, action: usize, zone: &Zone) -> Option<Zone> {
        let Effect { guard, updates } = &self.effects[action];
        let zone = updates.iter().rev().try_fold(zone.clone(), |zone, &u| zone.before_update(u))?;
        self.before_waiting(source, zone.and_all(guard)?)
    }

    /// `μY. goals ∪ Pre(Y)`, among the nodes that are `inside`, is added to `states`, which must be
    /// closed under `Pre` there. Stops early, with `true`, at the state in which a run starts.
    pub(super) fn reach(
        &self,
        states: &mut States,
        goals: impl IntoIterator<Item = (usize, Zone)>,
        inside: impl Fn(usize) -> bool,
    ) -> Result<bool> {
        let (mut waiting, mut bounds) = (VecDeque::new(), 0);
        let mut add = |waiting: &mut VecDeque<_>, node: usize, zone: Zone| -> Result<bool> {
            (self.poll)()?;
            let is_start = self.joint.nodes[node].is_start && zone.contains_zero();
            if let Some(zone) = states.insert(node, zone) {
                // The zone is gone when its turn comes if a larger one has replaced it.
                waiting.push_back((node, Rc::downgrade(zone)));
                self.stored.set(self.stored.get() + 1);
                bounds += (self.clocks + 1).pow(2);
                at_most(bounds, MAX_BOUNDS, "bounds in the zones of one search")?;
            }
            Ok(is_start)
        };
        for (node, zone) in goals {
            if add(&mut waiting, node, zone)? {
                return Ok(true);
            }
        }
        while let Some((target, zone)) = waiting.pop_front() {
            let Some(zone) = zone.upgrade() else { continue };
            for &(source, action) in self.incoming[target].iter().filter(|arc| inside(arc.0)) {
                if let Some(zone) = self.before_arc(source, action, &zone)
                    && add(&mut waiting, source, zone)?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

fn scaled(constant: Time, unit: Time) -> Result<i64> {
    let units = in_units(constant, unit)?;
    if units.abs() > MAX_CONSTANT { Err(Error::OVERFLOW) } else { Ok(units as i64) }
}

fn differences(constraints: &[Constraint], unit: Time) -> Result<Vec<Difference>> {
    let mut all = Vec::new();
    for &Constraint { clock, relation, constant } in constraints {
        let (x, c) = (clock + 1, scaled(constant, unit)?);
        match relation {
            Relation::Less => all.push((x, 0, bound(c, false))),
            Relation::LessOrEqual => all.push((x, 0, bound(c, true))),
            Relation::Equal => all.extend([(x, 0, bound(c, true)), (0, x, bound(-c, true))]),
            Relation::GreaterOrEqual => all.push((0, x, bound(-c, true))),
            Relation::Greater => all.push((0, x, bound(-c, false))),
            Relation::NotEqual => {
                return Err(Error::Unsupported("a clock is compared with !=".to_owned()));
            }
        }
    }
    Ok(all)
}
