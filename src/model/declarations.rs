//! A network of timed automata as plain data. Parts refer to each other by index.
//!
//! Names are the user's, such as `Train(0).x`: a writer must make them fit its own format.

use super::code::{Guard, Site, Statement};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Declarations {
    pub(crate) name: String,
    pub(crate) clocks: Vec<ClockArray>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) events: Vec<Event>,
    pub(crate) processes: Vec<Process>,
    /// A process takes an event on its own unless one of these names that process with that event.
    pub(crate) synchronisations: Vec<Synchronisation>,
}

/// Clocks are numbered from 0 through the elements of all arrays, in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ClockArray {
    pub(crate) name: String,
    /// The full name of each clock.
    pub(crate) elements: Vec<String>,
}

/// A one-dimensional array of bounded integers. Each field of a struct is a variable of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Variable {
    pub(crate) name: String,
    /// The full name of each element, as a spec writes it.
    pub(crate) elements: Vec<String>,
    /// A value for each element.
    pub(crate) initial: Vec<i32>,
    pub(crate) min: i32,
    pub(crate) max: i32,
    pub(crate) storage: Storage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    /// Part of the configuration.
    State,
    /// A table that is never written.
    Constant,
    /// Lives from its `Statement::Declare` to the end of that guard or update.
    Local,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Event {
    /// Unique. Uppaal's channel `c` has the events `c!` and `c?`.
    pub(crate) name: String,
    /// The proposition that is true when an edge with this event is taken.
    pub(crate) prop: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Process {
    pub(crate) name: String,
    pub(crate) locations: Vec<Location>,
    pub(crate) edges: Vec<Edge>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) name: String,
    pub(crate) initial: bool,
    pub(crate) urgency: Urgency,
    pub(crate) invariant: Guard,
    pub(crate) labels: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Urgency {
    #[default]
    Normal,
    /// Time cannot pass.
    Urgent,
    /// Time cannot pass, and the next transition moves a process that is in such a location.
    Committed,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Edge {
    pub(crate) source: usize,
    pub(crate) target: usize,
    pub(crate) event: usize,
    pub(crate) guard: Guard,
    pub(crate) update: Vec<Statement>,
    /// True when the edge is taken, besides its event's proposition.
    pub(crate) props: Vec<String>,
    pub(crate) site: Site,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct EdgeId {
    pub(crate) process: usize,
    pub(crate) edge: usize,
}

/// Edges of different processes that are taken together. All guards are evaluated first, and then
/// the updates run in the order of the participants.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Synchronisation {
    pub(crate) participants: Vec<Participant>,
    /// Time cannot pass while it is enabled. Its strong participants test no clocks.
    pub(crate) urgent: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Participant {
    pub(crate) process: usize,
    pub(crate) event: usize,
    /// The process takes part if it has an edge whose guard holds, and is left out otherwise.
    pub(crate) weak: bool,
}

impl ClockArray {
    pub(crate) fn new(name: &str, size: usize) -> Self {
        Self { name: name.to_owned(), elements: element_names(name, size) }
    }
}

impl Variable {
    /// Part of the configuration, with `size` elements that all start at `initial`.
    pub(crate) fn new(name: &str, size: usize, min: i32, max: i32, initial: i32) -> Self {
        Self {
            name: name.to_owned(),
            elements: element_names(name, size),
            initial: vec![initial; size],
            min,
            max,
            storage: Storage::State,
        }
    }

    /// The value as it is kept, or why the element cannot have it.
    pub(super) fn admit(&self, element: usize, value: i64) -> Result<i32, String> {
        let Self { min, max, .. } = *self;
        i32::try_from(value).ok().filter(|value| (min..=max).contains(value)).ok_or_else(|| {
            format!("{value} is out of the range [{min}, {max}] of `{}`", self.elements[element])
        })
    }
}

impl Event {
    /// An event whose name is its proposition.
    pub(crate) fn new(name: &str) -> Self {
        Self { name: name.to_owned(), prop: Some(name.to_owned()) }
    }
}

impl Declarations {
    pub(crate) fn edge(&self, id: EdgeId) -> &Edge {
        &self.processes[id.process].edges[id.edge]
    }

    /// The propositions that taking `edge` makes true.
    pub(crate) fn props<'a>(&'a self, edge: &'a Edge) -> impl Iterator<Item = &'a String> {
        self.events[edge.event].prop.iter().chain(&edge.props)
    }
}

fn element_names(name: &str, size: usize) -> Vec<String> {
    match size {
        1 => vec![name.to_owned()],
        _ => (0..size).map(|index| format!("{name}[{index}]")).collect(),
    }
}
