//! The atoms that a model defines, and when they are true.

use std::collections::{BTreeMap, BTreeSet};

use mitppl_oracle::{Atom, Relation, Time, Value};

use super::declarations::EdgeId;
use super::network::{Config, Network};
use super::steps::Step;
use crate::error::{Error, Result, nearest};

/// No name in a model has a colon, so an atom that starts like this is none of them.
const LABEL_PREFIX: &str = "label:";

/// The atom that holds in the locations with this label, or in this `Process.location`, and not
/// for an event of the same name.
pub(crate) fn label_atom(label: &str) -> Atom {
    Atom::Prop(label_prop(label))
}

pub(super) fn label_prop(label: &str) -> String {
    format!("{LABEL_PREFIX}{label}")
}

/// A model with the names that it leaves to its environment.
#[derive(Clone, Debug)]
pub(crate) struct System<'a> {
    pub(crate) network: &'a Network,
    free: BTreeSet<String>,
    /// By proposition: the edges that make it true, in order.
    edges: BTreeMap<&'a str, Vec<EdgeId>>,
    /// By label and by `Process.location`: the processes and their locations.
    locations: BTreeMap<String, Vec<(usize, usize)>>,
}

/// The meaning of an atom in a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Observable {
    /// The transition takes one of these edges, which are sorted, or arrives with some process in
    /// its location here.
    Prop { edges: Vec<EdgeId>, locations: Vec<(usize, usize)> },
    /// After the transition, `variable[element] relation value`.
    Compare { variable: usize, element: usize, slot: usize, relation: Relation, value: Time },
}

impl Observable {
    /// `step` is `None` at the first event.
    pub(crate) fn holds(&self, step: Option<&Step>, arrived_in: &Config) -> bool {
        match self {
            Self::Prop { edges, locations } => {
                step.is_some_and(|step| step.edges.iter().any(|id| edges.binary_search(id).is_ok()))
                    || locations.iter().any(|&(process, at)| arrived_in.location(process) == at)
            }
            Self::Compare { slot, relation, value, .. } => {
                relation.admits(Time::from(i64::from(arrived_in.values[*slot])).cmp(value))
            }
        }
    }
}

impl<'a> System<'a> {
    /// Fails if the model defines one of the `free` names.
    pub(crate) fn new(
        network: &'a Network,
        free: impl IntoIterator<Item = String>,
    ) -> Result<Self> {
        let system = Self { free: free.into_iter().collect(), ..Self::closed(network) };
        let clash = system.names().find(|name| system.free.contains(*name)).map(str::to_owned);
        match clash {
            Some(name) => {
                Err(Error::input(format!("`{name}` cannot be free: the model defines it"))
                    .help("leave it out of --free"))
            }
            None => Ok(system),
        }
    }

    /// A system with no free names.
    pub(crate) fn closed(network: &'a Network) -> Self {
        let declarations = network.declarations();
        let events = declarations.events.iter().filter_map(|event| event.prop.as_deref());
        let mut edges: BTreeMap<_, _> = events.map(|prop| (prop, Vec::new())).collect();
        let mut locations: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (process, automaton) in declarations.processes.iter().enumerate() {
            for (edge, declared) in automaton.edges.iter().enumerate() {
                for prop in declarations.props(declared) {
                    edges.entry(prop).or_default().push(EdgeId { process, edge });
                }
            }
            for location in 0..automaton.locations.len() {
                for name in network.location_props(process, location) {
                    locations.entry(name).or_default().push((process, location));
                }
            }
        }
        Self { network, free: BTreeSet::new(), edges, locations }
    }

    /// `None` if the model does not define the atom. Once `check` has passed, it is then free.
    pub(crate) fn observable(&self, atom: &Atom) -> Option<Observable> {
        match atom {
            Atom::Prop(name) => {
                let edges = self.edges.get(name.as_str());
                let locations = self.locations.get(name.strip_prefix(LABEL_PREFIX).unwrap_or(name));
                (edges.is_some() || locations.is_some()).then(|| Observable::Prop {
                    edges: edges.cloned().unwrap_or_default(),
                    locations: locations.cloned().unwrap_or_default(),
                })
            }
            Atom::Compare(name, relation, Value::Number(value)) => {
                let slot = self.network.value_names().position(|element| element == name)?;
                let starts = &self.network.layout.variables;
                let variable = starts.partition_point(|&start| start <= slot) - 1;
                let (element, relation, value) = (slot - starts[variable], *relation, *value);
                Some(Observable::Compare { variable, element, slot, relation, value })
            }
            Atom::Compare(_, _, Value::Text(_)) => None,
        }
    }

    /// Fails unless the atom is free or the model defines it. The caller adds the place.
    pub(crate) fn check(&self, atom: &Atom) -> Result<()> {
        let name = atom.name();
        if self.free.contains(name) || self.observable(atom).is_some() {
            return Ok(());
        }
        if let Some(label) = name.strip_prefix(LABEL_PREFIX) {
            let error = Error::input(format!("the model has no label or location `{label}`"));
            return Err(match nearest(label, self.locations.keys().map(String::as_str)) {
                Some(other) => error.help(format!("did you mean `{other}`?")),
                None => error,
            });
        }
        let (message, help) = if self.network.value_names().any(|element| element == name) {
            ("is an integer of the model", format!("compare it with a number, as in `{name} != 0`"))
        } else if self.network.clock_names().any(|clock| clock == name) {
            ("is a clock, which a spec cannot read", "measure time with an interval".to_owned())
        } else if self.names().any(|other| other == name) {
            ("is a proposition, not an integer", "write it without a comparison".to_owned())
        } else {
            let guess = nearest(name, self.names().chain(self.free.iter().map(String::as_str)));
            let guess = guess.map(|other| format!("did you mean `{other}`? ")).unwrap_or_default();
            (
                "is not defined by the model",
                format!("{guess}--free leaves a name to the environment"),
            )
        };
        Err(Error::input(format!("`{name}` {message}")).help(help))
    }

    /// The propositions and the integers.
    fn names(&self) -> impl Iterator<Item = &str> {
        let others = self.locations.keys().chain(self.network.value_names());
        self.edges.keys().copied().chain(others.map(String::as_str))
    }
}

impl Network {
    /// The labels of a location, and its `Process.location`.
    pub(super) fn location_props(
        &self,
        process: usize,
        location: usize,
    ) -> impl Iterator<Item = String> {
        let process = &self.declarations.processes[process];
        let location = &process.locations[location];
        location.labels.iter().cloned().chain([format!("{}.{}", process.name, location.name)])
    }
}
