//! Prints a network in TChecker's format.

mod code;

use rustc_hash::FxHashSet;

use super::Tool;
use super::document::{Document, put};
use super::encoding::{Encoding, in_sequence};
use super::names::{Scope, origin};
use crate::budget::Budget;
use crate::model::{Declarations, Participant, Process, Storage, Urgency};
use crate::{Result, Words};
use code::Printer;

pub(super) const TOOL: Tool = Tool {
    name: "TChecker",
    max_constant: 1_073_741_822,
    can_copy: |automaton| automaton.edges.iter().all(|edge| in_sequence(&edge.updates).is_some()),
};

/// The label of the accepting location.
pub(super) const LABEL: &str = "acc";

const KEYWORDS: &str = "clock edge event int location process sync system \
                        do done else end if local nop then while";

struct Writer<'a> {
    out: Document<'a>,
    encoding: &'a Encoding,
    printer: Printer<'a>,
    events: Vec<String>,
    processes: Vec<String>,
}

pub(super) fn write(encoding: &Encoding, budget: &Budget) -> Result<String> {
    let network = &encoding.network;
    check_weak_edges(network)?;
    let events =
        network.events.iter().map(|e| e.name.replace('!', "_send").replace('?', "_receive"));
    let mut scope = Scope::new(KEYWORDS);
    let variables = scope.fresh_each(network.variables.iter().map(|variable| &variable.name));
    let clocks = scope.fresh_each(network.clocks.iter().map(|array| &array.name));
    let mut writer = Writer {
        out: Document::new(budget),
        encoding,
        printer: Printer { network, variables, clocks },
        events: Scope::new(KEYWORDS).fresh_each(events),
        processes: Scope::new(KEYWORDS).fresh_each(network.processes.iter().map(|p| &p.name)),
    };
    writer.declarations()?;
    for (id, process) in network.processes.iter().enumerate() {
        writer.process(id, process)?;
    }
    writer.synchronisations()?;
    Ok(writer.out.text)
}

/// TChecker decides whether a weak participant takes part without looking at guards.
fn check_weak_edges(network: &Declarations) -> Result<()> {
    let participants = network.synchronisations.iter().flat_map(|sync| &sync.participants);
    let weak: FxHashSet<_> =
        participants.filter(|p| p.weak).map(|p| (p.process, p.event)).collect();
    for (id, process) in network.processes.iter().enumerate() {
        let mut edges = process.edges.iter().filter(|edge| weak.contains(&(id, edge.event)));
        if edges.any(|edge| edge.guard.expressions().next().is_some()) {
            return Err(TOOL.cannot_state("a guard on an edge that synchronises weakly"));
        }
    }
    Ok(())
}

impl Writer<'_> {
    fn declarations(&mut self) -> Result<()> {
        let (out, network) = (&mut self.out, &self.encoding.network);
        let command = match self.encoding.words {
            Words::Finite => "tck-reach -a covreach",
            Words::Infinite => "tck-liveness -a couvscc",
        };
        put!(out, "# check with: {command} -l {LABEL} FILE");
        for line in self.encoding.preface() {
            put!(out, "# {line}");
        }
        put!(out, "system:{}\n", Scope::new(KEYWORDS).fresh(&network.name));
        for event in &self.events {
            put!(out, "event:{event}");
        }
        for (variable, name) in network.variables.iter().zip(&self.printer.variables) {
            if variable.storage == Storage::State {
                let (size, initial) = (variable.initial.len(), variable.initial[0]);
                if variable.initial.iter().any(|&value| value != initial) {
                    return Err(TOOL.cannot_state("an array whose elements start out different"));
                }
                let (min, max, origin) =
                    (variable.min, variable.max, origin("#", name, &variable.name));
                put!(out, "int:{size}:{min}:{max}:{initial}:{name}{origin}");
            }
        }
        for (array, name) in network.clocks.iter().zip(&self.printer.clocks) {
            put!(out, "clock:{}:{name}", array.elements.len());
        }
        Ok(())
    }

    fn process(&mut self, id: usize, process: &Process) -> Result<()> {
        let (out, name) = (&mut self.out, &self.processes[id]);
        put!(out, "\nprocess:{name}{}", origin("#", name, &process.name));
        let locations =
            Scope::new(KEYWORDS).fresh_each(process.locations.iter().map(|at| &at.name));
        for (at, location) in process.locations.iter().enumerate() {
            let flag = |set: bool| set.then(String::new);
            let attributes = attributes([
                ("initial", flag(location.initial)),
                ("committed", flag(location.urgency == Urgency::Committed)),
                ("urgent", flag(location.urgency == Urgency::Urgent)),
                ("invariant", self.printer.guard(&location.invariant)?),
                ("labels", ((id, at) == self.encoding.accept).then(|| LABEL.to_owned())),
            ]);
            put!(out, "location:{name}:{}{{{attributes}}}", locations[at]);
        }
        for edge in &process.edges {
            let (source, target) = (&locations[edge.source], &locations[edge.target]);
            let attributes = attributes([
                ("provided", self.printer.guard(&edge.guard)?),
                ("do", self.printer.update(&edge.update)?),
            ]);
            put!(out, "edge:{name}:{source}:{target}:{}{{{attributes}}}", self.events[edge.event]);
        }
        Ok(())
    }

    fn synchronisations(&mut self) -> Result<()> {
        put!(self.out, "");
        for sync in &self.encoding.network.synchronisations {
            let constraint = |&Participant { process, event, weak }| {
                let mark = if weak { "?" } else { "" };
                format!(":{}@{}{mark}", self.processes[process], self.events[event])
            };
            put!(self.out, "sync{}", sync.participants.iter().map(constraint).collect::<String>());
        }
        Ok(())
    }
}

fn attributes<const N: usize>(all: [(&str, Option<String>); N]) -> String {
    let present = all.into_iter().filter_map(|(key, value)| {
        value.map(
            |value| if value.is_empty() { format!("{key}:") } else { format!("{key}: {value}") },
        )
    });
    present.collect::<Vec<_>>().join(" : ")
}
