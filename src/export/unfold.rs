//! A model as one automaton that accepts its words, with a location for each configuration.
//!
//! Invariants are convex, so they hold during a delay if they hold before and after it: they become
//! guards of the edges that enter and leave. Where time cannot pass, the edges that leave ask that
//! an extra clock is still 0. A clock that the model sets to `c` is reset, and its location
//! remembers to add `c`.

use indexmap::IndexSet;
use mitppl_oracle::{Relation, Time};

use super::units;
use crate::automaton::{
    Automaton, Constraint, Edge, Literal, Location, Translation, Update, Variable, check_entries,
};
use crate::budget::Budget;
use crate::error::Diagnostic;
use crate::model::{ClockConstraint, ClockUpdate, Config, Network, Observable, Step, System};
use crate::{Error, Result};

/// The most transitions of a model that is unfolded.
const MAX_UNFOLDED_EDGES: usize = 200_000;

/// The value of a clock of the model: that of a clock of the automaton, if any, plus a constant.
type Value = (Option<usize>, i64);

struct Unfolding<'a> {
    network: &'a Network,
    unit: Time,
    /// The variables of the translation that the model defines.
    observables: Vec<(usize, Observable)>,
    /// Each with the constants to add to the clocks. Location 0 comes before them all.
    states: IndexSet<(Config, Vec<i64>)>,
    edges: Vec<Edge>,
    /// The first error of the model that was met.
    fault: Option<Error>,
}

/// The translation with the model as its first automaton, and what the user should know.
pub(super) fn with_model(
    translation: &Translation,
    model: &System,
    budget: &Budget,
) -> Result<(Translation, Vec<Diagnostic>)> {
    let unit = units::coarsest(translation, Some(model.network))?;
    let observable = |(index, variable): (usize, &Variable)| match variable {
        Variable::Atom(atom) => Some((index, model.observable(atom)?)),
        Variable::Trigger(_) => None,
    };
    let mut unfolding = Unfolding {
        network: model.network,
        unit,
        observables: translation.variables.iter().enumerate().filter_map(observable).collect(),
        states: IndexSet::new(),
        edges: vec![],
        fault: None,
    };
    unfolding.explore(budget)?;
    let warning = unfolding.fault.take().map(|fault| Diagnostic {
        help: Some("the export leaves out such transitions; `check` says if one can happen".into()),
        ..fault.diagnostic().clone()
    });
    let mut both = units::converted(translation.clone(), unit)?;
    both.automata.insert(0, unfolding.into_automaton());
    Ok((both.pruned(budget)?, warning.into_iter().collect()))
}

impl Unfolding<'_> {
    fn explore(&mut self, budget: &Budget) -> Result<()> {
        let (network, clocks) = (self.network, self.network.clock_count());
        for config in network.initial()? {
            self.arrive(0, Vec::new(), vec![(None, 0); clocks], None, &config)?;
        }
        let integers = network.declarations().variables.iter().map(|v| v.initial.len());
        let state_size = integers.sum::<usize>() + clocks + network.declarations().processes.len();
        let mut source = 1;
        while let Some((config, offsets)) = self.states.get_index(source - 1).cloned() {
            let before: Vec<Value> = (0..clocks).map(Some).zip(offsets).collect();
            let invariant = network.invariant(&config)?;
            let at_once =
                Constraint { clock: clocks, relation: Relation::LessOrEqual, constant: 0 };
            let urgency = (!network.can_delay(&config)).then_some(at_once);
            for step in network.steps(&config)? {
                budget.check()?;
                let conditions = step.guard.iter().chain(&invariant);
                let Some(mut guard) = self.guard(conditions, &before)? else { continue };
                guard.extend(urgency);
                match &step.target {
                    Ok(target) => {
                        self.arrive(source, guard, updated(&before, &step), Some(&step), target)?;
                    }
                    Err(fault) => _ = self.fault.get_or_insert_with(|| fault.clone()),
                }
                check_entries(self.states.len() * state_size)?;
            }
            source += 1;
        }
        Ok(())
    }

    /// Adds the edge for an event after which the model is in `config`, with these clock values.
    fn arrive(
        &mut self,
        source: usize,
        mut guard: Vec<Constraint>,
        values: Vec<Value>,
        step: Option<&Step>,
        config: &Config,
    ) -> Result<()> {
        let invariant = match self.network.invariant(config) {
            Ok(invariant) => invariant,
            Err(fault) => {
                self.fault.get_or_insert(fault);
                return Ok(());
            }
        };
        let Some(on_entry) = self.guard(invariant.iter(), &values)? else { return Ok(()) };
        guard.extend(on_entry);
        guard.sort();
        guard.dedup();
        let update = |(to, &(from, _)): (usize, &Value)| match from {
            None => Some(Update::Reset(to)),
            Some(from) => (from != to).then_some(Update::Copy { to, from }),
        };
        let mut updates: Vec<_> = values.iter().enumerate().filter_map(update).collect();
        updates.extend((!self.network.can_delay(config)).then_some(Update::Reset(values.len())));
        let literal = |&(variable, ref observable): &(usize, Observable)| Literal {
            variable,
            value: observable.holds(step, config),
        };
        let letter = vec![self.observables.iter().map(literal).collect()];
        let offsets = values.into_iter().map(|(_, offset)| offset).collect();
        let target = self.states.insert_full((config.clone(), offsets)).0 + 1;
        self.edges.push(Edge { guard, updates, ..Edge::new(source, target, letter) });
        if self.edges.len() > MAX_UNFOLDED_EDGES {
            let message = format!("it is past the limit of {MAX_UNFOLDED_EDGES} transitions");
            return Err(Error::limit(message));
        }
        Ok(())
    }

    /// The constraints in terms of the automaton's clocks; `None` if one of them cannot hold.
    fn guard<'c>(
        &self,
        constraints: impl Iterator<Item = &'c ClockConstraint>,
        values: &[Value],
    ) -> Result<Option<Vec<Constraint>>> {
        let mut guard = vec![];
        for &ClockConstraint { clock, relation, constant } in constraints {
            match values[clock] {
                (Some(clock), offset) if offset <= constant => {
                    let constant = units::count((constant - offset).into(), self.unit)?;
                    guard.push(Constraint { clock, relation, constant });
                }
                (_, offset) if relation.admits(offset.cmp(&constant)) => {}
                _ => return Ok(None),
            }
        }
        Ok(Some(guard))
    }

    fn into_automaton(self) -> Automaton {
        let processes = &self.network.declarations().processes;
        let name = |(config, _): &(Config, _)| {
            let own = processes.iter().enumerate();
            let names = own.map(|(id, process)| &*process.locations[config.location(id)].name);
            names.collect::<Vec<_>>().join(", ")
        };
        let names = ["start".to_owned()].into_iter().chain(self.states.iter().map(name));
        let location = |(at, name)| Location { name, is_initial: at == 0, is_final: at > 0 };
        let mut clocks: Vec<_> = self.network.clock_names().cloned().collect();
        if self.states.iter().any(|(config, _)| !self.network.can_delay(config)) {
            clocks.push("urgency".to_owned());
        }
        let locations = names.enumerate().map(location).collect();
        Automaton { name: "model".to_owned(), clocks, locations, edges: self.edges, buchi_sets: 0 }
    }
}

fn updated(before: &[Value], step: &Step) -> Vec<Value> {
    let mut values = before.to_vec();
    for &update in &step.updates {
        match update {
            ClockUpdate::Set(clock, value) => values[clock] = (None, value),
            ClockUpdate::Copy { to, from } => values[to] = values[from],
        }
    }
    values
}
