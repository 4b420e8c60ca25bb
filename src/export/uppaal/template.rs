//! One process as a template, placed so that it can be read in Uppaal's editor.

use super::channels::Channels;
use super::code::Printer;
use crate::Result;
use crate::automaton::check_size;
use crate::budget::Budget;
use crate::export::document::{Document, check_length, put};
use crate::export::names::{origin, xml};
use crate::export::picture::{Connection, LINE_HEIGHT, Plan, Point, text_size};
use crate::model::{Process, Urgency};

/// With more edges nobody follows a line by eye, and their bends would double the size of the file.
const MAX_ROUTED_EDGES: usize = 2_000;
/// The room for the circle of a location, between its name and its invariant.
const CIRCLE: i64 = 40;

pub(super) struct Template<'a> {
    name: &'a str,
    process: &'a Process,
    invariants: Vec<String>,
    transitions: Vec<Transition>,
    /// Whether there are so few templates that each can be given the slow, natural layout.
    is_one_of_few: bool,
}

struct Transition {
    source: usize,
    target: usize,
    /// The kind and the text of each.
    labels: Vec<(&'static str, String)>,
}

impl<'a> Template<'a> {
    pub(super) fn new(
        id: usize,
        name: &'a str,
        channels: &Channels,
        printer: &mut Printer<'a>,
        budget: &Budget,
    ) -> Result<Self> {
        let process = &printer.network.processes[id];
        let (mut transitions, mut bytes) = (vec![], 0);
        for edge in &process.edges {
            budget.check()?;
            let (guard, update) = (printer.guard(&edge.guard), printer.update(&edge.update));
            for channel in channels.labels(id, edge.event) {
                let mut labels = vec![
                    ("guard", guard.clone()),
                    ("synchronisation", channel.clone().unwrap_or_default()),
                    ("assignment", update.clone()),
                ];
                labels.retain(|(_, text)| !text.is_empty());
                transitions.push(Transition { source: edge.source, target: edge.target, labels });
                bytes += guard.len() + update.len();
                check_length(bytes)?;
            }
            check_size(0, transitions.len())?;
        }
        let invariants = process.locations.iter().map(|at| printer.guard(&at.invariant)).collect();
        let is_one_of_few = Plan::are_few(printer.network.processes.len());
        Ok(Self { name, process, invariants, transitions, is_one_of_few })
    }

    /// The locations have these names, and are numbered from `first_id`.
    pub(super) fn write(
        &self,
        out: &mut Document,
        names: &[String],
        first_id: usize,
        budget: &Budget,
    ) -> Result<()> {
        budget.check()?;
        let plan = self.plan(names);
        put!(out, "<template>\n<name>{}</name>", self.name);
        let origin = origin("//", self.name, &self.process.name);
        put!(out, "<declaration>{}</declaration>", xml(origin.trim_start()));
        for (at, location) in self.process.locations.iter().enumerate() {
            let (area, id) = (plan.nodes[at], first_id + at);
            let (Point { x, y }, Point { x: left, y: top }) = (area.centre(), area.corner);
            let mut line = format!(r#"<location id="id{id}" x="{x}" y="{y}">"#);
            line += &format!(r#"<name x="{left}" y="{top}">{}</name>"#, names[at]);
            if !self.invariants[at].is_empty() {
                line += &label("invariant", &self.invariants[at], left, y + CIRCLE / 2);
            }
            line += match location.urgency {
                Urgency::Normal => "",
                Urgency::Urgent => "<urgent/>",
                Urgency::Committed => "<committed/>",
            };
            put!(out, "{line}</location>");
        }
        for (at, _) in self.process.locations.iter().enumerate().filter(|(_, at)| at.initial) {
            put!(out, r#"<init ref="id{}"/>"#, first_id + at);
        }
        for (transition, route) in self.transitions.iter().zip(&plan.routes) {
            let (source, target) = (first_id + transition.source, first_id + transition.target);
            let mut line = format!(r#"<source ref="id{source}"/><target ref="id{target}"/>"#);
            for (row, (kind, text)) in (0..).zip(&transition.labels) {
                line += &label(kind, text, route.label.x, route.label.y + row * LINE_HEIGHT);
            }
            if self.transitions.len() <= MAX_ROUTED_EDGES {
                line.extend(
                    route.bends.iter().map(|Point { x, y }| format!(r#"<nail x="{x}" y="{y}"/>"#)),
                );
            }
            put!(out, "<transition>{line}</transition>");
        }
        put!(out, "</template>");
        Ok(())
    }

    fn plan(&self, names: &[String]) -> Plan {
        let node = |(name, invariant): (&String, &String)| {
            let text = text_size([name, invariant].into_iter());
            Point { x: text.x.max(CIRCLE), y: text.y + CIRCLE }
        };
        let connection = |&Transition { source, target, ref labels }| Connection {
            source,
            target,
            label: text_size(labels.iter().map(|(_, text)| text)),
        };
        let nodes: Vec<_> = names.iter().zip(&self.invariants).map(node).collect();
        let connections: Vec<_> = self.transitions.iter().map(connection).collect();
        let first = self.process.locations.iter().position(|at| at.initial).unwrap_or(0);
        Plan::new(&nodes, &connections, first, self.is_one_of_few)
    }
}

fn label(kind: &str, text: &str, x: i64, y: i64) -> String {
    format!(r#"<label kind="{kind}" x="{x}" y="{y}">{}</label>"#, xml(text))
}
