//! A system as the reference's fixpoint sees it.

use std::collections::BTreeMap;

use mitppl_oracle::{Atom, Formula};
use mitppl_reference::{Constraint, Model, Result, Step, Update};

use super::passed_through;
use crate::model::{self, ClockConstraint, ClockUpdate, Config, Network, Observable, System};

/// A network with the meanings of a formula's atoms in it.
pub(super) struct Observed<'a> {
    network: &'a Network,
    observables: BTreeMap<&'a Atom, Observable>,
}

impl<'a> Observed<'a> {
    pub(super) fn new(system: &System<'a>, formula: &'a Formula) -> Self {
        let defined = formula.atoms().into_iter().filter_map(|a| Some((a, system.observable(a)?)));
        Self { network: system.network, observables: defined.collect() }
    }

    /// `step` is `None` at the first event.
    fn step(
        &self,
        step: Option<&model::Step>,
        target: crate::Result<Config>,
        atoms: &[&Atom],
    ) -> Step<Config> {
        let value = |atom| Some(self.observables.get(atom)?.holds(step, target.as_ref().ok()?));
        let updates = step.iter().flat_map(|step| &step.updates).map(|update| match *update {
            ClockUpdate::Set(clock, value) => Update::Set(clock, value.into()),
            ClockUpdate::Copy { to, from } => Update::Copy { to, from },
        });
        Step {
            guard: step.map(|step| constraints(&step.guard)).unwrap_or_default(),
            updates: updates.collect(),
            letter: atoms.iter().map(value).collect(),
            target: target.map_err(passed_through),
        }
    }
}

impl Model for Observed<'_> {
    type Config = Config;

    fn clock_count(&self) -> usize {
        self.network.clock_count()
    }

    fn steps(&self, from: Option<&Config>, atoms: &[&Atom]) -> Result<Vec<Step<Config>>> {
        Ok(match from {
            None => {
                let initial = self.network.initial().map_err(passed_through)?;
                initial.into_iter().map(|config| self.step(None, Ok(config), atoms)).collect()
            }
            Some(config) => {
                let steps = self.network.steps(config).map_err(passed_through)?;
                steps.iter().map(|step| self.step(Some(step), step.target.clone(), atoms)).collect()
            }
        })
    }

    fn invariant(&self, config: &Config) -> Result<Vec<Constraint>> {
        Ok(constraints(&self.network.invariant(config).map_err(passed_through)?))
    }

    fn can_delay(&self, config: &Config) -> bool {
        self.network.can_delay(config)
    }
}

fn constraints(all: &[ClockConstraint]) -> Vec<Constraint> {
    let convert = |&ClockConstraint { clock, relation, constant }: &ClockConstraint| Constraint {
        clock,
        relation,
        constant: constant.into(),
    };
    all.iter().map(convert).collect()
}
