//! A network with its configurations, invariants and delays.

use std::sync::Arc;

use mitppl_oracle::Relation;
use rustc_hash::FxHashSet;

use super::bounds::{self, ClockBounds, LocalBounds};
use super::declarations::{Declarations, Location, Storage, Urgency};
use super::limits::MAX_BRANCHING;
use super::machine::{Fault, Layout, Machine};
use super::ranges::Ranges;
use super::source::Source;
use crate::error::{Diagnostic, Error, Result};

/// The discrete part of a state.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Config {
    pub(super) locations: Box<[u32]>,
    pub(super) values: Box<[i32]>,
}

/// `clock relation constant`. The relation is never `NotEqual` and the constant never negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ClockConstraint {
    pub(crate) clock: usize,
    pub(crate) relation: Relation,
    pub(crate) constant: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum ClockUpdate {
    /// The value is never negative.
    Set(usize, i64),
    /// The two clocks differ.
    Copy { to: usize, from: usize },
}

#[derive(Clone, Debug)]
pub(crate) struct Network {
    pub(super) declarations: Declarations,
    pub(super) layout: Layout,
    /// By process and location: the edges that leave it.
    pub(super) outgoing: Vec<Vec<Vec<usize>>>,
    /// By process and edge: whether it is taken without a synchronisation.
    pub(super) alone: Vec<Vec<bool>>,
    bounds: LocalBounds,
    gcd: i64,
    max_constant: i64,
    /// The file's name and text.
    source: Option<(String, Arc<str>)>,
    warnings: Vec<Diagnostic>,
}

impl Config {
    /// The index of the location that a process is in.
    pub(crate) fn location(&self, process: usize) -> usize {
        self.locations[process] as usize
    }
}

impl Network {
    /// Every index in `declarations` must refer to something, and no array may be empty.
    pub(crate) fn new(declarations: Declarations) -> Self {
        let participants = declarations.synchronisations.iter().flat_map(|sync| &sync.participants);
        let synchronised: FxHashSet<_> = participants.map(|p| (p.process, p.event)).collect();
        let (mut outgoing, mut alone) = (Vec::new(), Vec::new());
        for (id, process) in declarations.processes.iter().enumerate() {
            let mut leaving = vec![Vec::new(); process.locations.len()];
            for (index, edge) in process.edges.iter().enumerate() {
                leaving[edge.source].push(index);
            }
            outgoing.push(leaving);
            let edges = process.edges.iter();
            alone.push(edges.map(|edge| !synchronised.contains(&(id, edge.event))).collect());
        }
        let layout = Layout::new(&declarations);
        let ranges = Ranges::new(&declarations);
        let bounds = bounds::local(&declarations, &layout, &ranges);
        let (gcd, max_constant) = (ranges.clock_gcd(), ranges.max_clock_constant());
        Self {
            declarations,
            layout,
            outgoing,
            alone,
            bounds,
            gcd,
            max_constant,
            source: None,
            warnings: Vec::new(),
        }
    }

    /// A network whose errors point into `source`.
    pub(super) fn read(
        declarations: Declarations,
        source: Source,
        warnings: Vec<Diagnostic>,
    ) -> Self {
        let source = Some((source.file.to_owned(), source.text.into()));
        Self { source, warnings, ..Self::new(declarations) }
    }

    pub(crate) fn declarations(&self) -> &Declarations {
        &self.declarations
    }

    /// What the reader found odd.
    pub(crate) fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub(crate) fn clock_count(&self) -> usize {
        self.layout.clock_count
    }

    pub(crate) fn clock_names(&self) -> impl Iterator<Item = &String> {
        self.declarations.clocks.iter().flat_map(|array| &array.elements)
    }

    /// Divides every constant that can be compared with or assigned to a clock; 0 if all are 0.
    pub(crate) fn clock_gcd(&self) -> i64 {
        self.gcd
    }

    /// No constant that can be compared with or assigned to a clock is larger.
    pub(crate) fn max_clock_constant(&self) -> i64 {
        self.max_constant
    }

    /// For each clock, bounds on the constants that its present value can be compared with, now
    /// or later, in a guard or an invariant.
    pub(crate) fn clock_bounds(&self, config: &Config) -> Vec<ClockBounds> {
        let mut all = vec![ClockBounds::default(); self.clock_count()];
        for (process, locations) in self.bounds.iter().enumerate() {
            for (&clock, &bounds) in &locations[config.location(process)] {
                all[clock] = all[clock].join(bounds);
            }
        }
        all
    }

    /// The initial configurations. Clocks start at 0, where the invariant has yet to be checked.
    pub(crate) fn initial(&self) -> Result<Vec<Config>> {
        let values: Box<[i32]> = self.state_variables().flat_map(|v| v.initial.clone()).collect();
        let mut tuples = vec![Vec::new()];
        for process in &self.declarations.processes {
            let starts = (0..).zip(&process.locations).filter(|(_, location)| location.initial);
            let starts: Vec<u32> = starts.map(|(index, _)| index).collect();
            if tuples.len().saturating_mul(starts.len()) > MAX_BRANCHING {
                return Err(too_many("initial configurations"));
            }
            let extend = |tuple: &Vec<u32>| -> Vec<_> {
                starts.iter().map(|&start| [tuple, &[start][..]].concat()).collect()
            };
            tuples = tuples.iter().flat_map(extend).collect();
        }
        let mut configs = Vec::new();
        for locations in tuples {
            let config = Config { locations: locations.into(), values: values.clone() };
            if self.is_allowed(&config)? {
                configs.push(config);
            }
        }
        Ok(configs)
    }

    /// The clock constraints of the invariants. Their conditions on integers hold in every
    /// configuration that `initial` and `steps` give.
    pub(crate) fn invariant(&self, config: &Config) -> Result<Vec<ClockConstraint>> {
        let mut constraints = Vec::new();
        for (process, location) in self.locations(config).enumerate() {
            for test in &location.invariant.clocks {
                let constraint = self.machine(config).constraint(test);
                constraints.extend(constraint.map_err(|fault| self.error(process, &fault))?);
            }
        }
        Ok(constraints)
    }

    /// Whether time may pass, as far as urgency is concerned.
    pub(crate) fn can_delay(&self, config: &Config) -> bool {
        self.locations(config).all(|location| location.urgency == Urgency::Normal)
            && !self.has_urgent_step(config)
    }

    /// Whether the invariants' conditions on integers hold.
    pub(super) fn is_allowed(&self, config: &Config) -> Result<bool> {
        for (process, location) in self.locations(config).enumerate() {
            let holds = self.machine(config).admits(&location.invariant);
            if !holds.map_err(|fault| self.error(process, &fault))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn state_variables(&self) -> impl Iterator<Item = &super::Variable> {
        self.declarations.variables.iter().filter(|variable| variable.storage == Storage::State)
    }

    /// The names of a configuration's values, in their order.
    pub(super) fn value_names(&self) -> impl Iterator<Item = &String> {
        self.state_variables().flat_map(|variable| &variable.elements)
    }

    /// The location of each process.
    pub(super) fn locations(&self, config: &Config) -> impl Iterator<Item = &Location> {
        let processes = self.declarations.processes.iter().zip(&config.locations);
        processes.map(|(process, &location)| &process.locations[location as usize])
    }

    pub(super) fn machine<'a>(&'a self, config: &'a Config) -> Machine<'a> {
        Machine::new(&self.declarations, &self.layout, &config.values)
    }

    pub(super) fn error(&self, process: usize, fault: &Fault) -> Error {
        let process = &self.declarations.processes[process].name;
        let message = format!("{}, in process `{process}`", fault.message);
        match &self.source {
            Some((file, text)) => Source { file, text }.error(fault.site, message),
            None => Error::input(message),
        }
    }
}

pub(super) fn too_many(what: &str) -> Error {
    Error::limit(format!("the model is past the limit of {MAX_BRANCHING} {what}"))
}
