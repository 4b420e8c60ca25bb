//! Automata as labelled graphs, for Graphviz or drawn here.

mod layers;
mod plan;
mod svg;

use indexmap::IndexMap;

use super::document::{Document, check_length, put};
use super::encoding::lowered;
use super::names::Scope;
use super::uppaal::Printer;
use crate::automaton::{Automaton, Notation, Translation};
use crate::budget::Budget;
use crate::model::{self, Process, System, Urgency};
use crate::text::escape;
use crate::{Result, Words};
pub(super) use plan::{Connection, LINE_HEIGHT, Plan, Point, text_size};
pub(super) use svg::svg;

/// Longer lines are broken after a comma or a connective.
const LINE_WIDTH: usize = 52;

/// All its text is printable.
pub(super) struct Graph {
    title: Vec<String>,
    nodes: Vec<Node>,
    /// The lines of all edges from one node to another.
    arrows: IndexMap<(usize, usize), Vec<String>>,
}

struct Node {
    lines: Vec<String>,
    is_initial: bool,
    is_final: bool,
}

/// The processes of the model, if there is one, and then the automata.
pub(super) fn graphs(translation: &Translation, model: Option<&System>) -> Result<Vec<Graph>> {
    let mut graphs = vec![];
    if let Some(model) = model {
        let network = &lowered(model.network.declarations(), 1.into())?;
        let mut printer = Printer {
            network,
            variables: network.variables.iter().map(|variable| variable.name.clone()).collect(),
            clocks: network.clocks.iter().map(|array| array.name.clone()).collect(),
            scope: Scope::new(""),
            functions: vec![],
        };
        graphs.extend(network.processes.iter().map(|process| of_process(process, &mut printer)));
    }
    let variables = translation.variable_names();
    for automaton in &translation.automata {
        let notation = Notation::new(automaton, translation.unit, &variables);
        graphs.push(of_automaton(automaton, translation.words, &notation)?);
    }
    Ok(graphs)
}

fn of_automaton(automaton: &Automaton, words: Words, notation: &Notation) -> Result<Graph> {
    let mut title = wrapped(&automaton.name);
    if automaton.buchi_sets > 0 {
        let sets: Vec<_> = (0..automaton.buchi_sets).map(|set| format!("{{{set}}}")).collect();
        title.extend(wrapped(&format!("each infinitely often: {}", sets.join(", "))));
    }
    let node = |(location, name): (&crate::automaton::Location, &String)| Node {
        lines: wrapped(name),
        is_initial: location.is_initial,
        is_final: location.is_final && words == Words::Finite,
    };
    let nodes = automaton.locations.iter().zip(&notation.locations).map(node).collect();
    let (mut graph, mut bytes) = (Graph { title, nodes, arrows: IndexMap::new() }, 0);
    for edge in &automaton.edges {
        let label = notation.label(edge);
        bytes += label.len();
        check_length(bytes)?;
        graph.add_edge(edge.source, edge.target, &label);
    }
    Ok(graph)
}

fn of_process(process: &Process, printer: &mut Printer) -> Graph {
    let node = |location: &model::Location| {
        let urgency = match location.urgency {
            Urgency::Normal => "",
            Urgency::Urgent => "urgent",
            Urgency::Committed => "committed",
        };
        let (labels, invariant) = (location.labels.join(", "), printer.guard(&location.invariant));
        let details = [&labels, urgency, &invariant];
        let details = details.into_iter().filter(|part| !part.is_empty());
        let lines = [&*location.name].into_iter().chain(details).flat_map(wrapped).collect();
        Node { lines, is_initial: location.initial, is_final: false }
    };
    let nodes = process.locations.iter().map(node).collect();
    let title = wrapped(&format!("model: {}", process.name));
    let mut graph = Graph { title, nodes, arrows: IndexMap::new() };
    for edge in &process.edges {
        let mut label = printer.network.events[edge.event].name.clone();
        edge.props.iter().for_each(|prop| label += &format!(" {prop}"));
        for (separator, part) in
            [(", ", printer.guard(&edge.guard)), (" / ", printer.update(&edge.update))]
        {
            if !part.is_empty() {
                label += &format!("{separator}{part}");
            }
        }
        graph.add_edge(edge.source, edge.target, &label);
    }
    graph
}

impl Graph {
    fn add_edge(&mut self, source: usize, target: usize, label: &str) {
        self.arrows.entry((source, target)).or_default().extend(wrapped(label));
    }
}

/// Printable lines. Those that continue the first are indented.
fn wrapped(text: &str) -> Vec<String> {
    let text = escape(text);
    let words: Vec<_> = text.split_inclusive(' ').collect();
    let ends_phrase =
        |word: &&str| [", ", "&& ", "|| ", "/ "].iter().any(|end| word.ends_with(end));
    let (mut lines, mut line) = (vec![], String::new());
    for phrase in words.split_inclusive(ends_phrase).map(<[&str]>::concat) {
        if !line.is_empty() && line.len() + phrase.len() > LINE_WIDTH {
            lines.push(std::mem::replace(&mut line, "    ".to_owned()));
        }
        line += &phrase;
    }
    lines.push(line);
    lines
}

pub(super) fn dot(graphs: &[Graph], budget: &Budget) -> Result<String> {
    let mut out = Document::new(budget);
    put!(out, "digraph automata {{\n  rankdir=LR;");
    put!(out, "  node [shape=box, style=rounded];");
    for (id, graph) in graphs.iter().enumerate() {
        put!(out, "  subgraph cluster_{id} {{\n    label=\"{}\";", quoted(&graph.title, "\\n"));
        for (at, node) in graph.nodes.iter().enumerate() {
            let border = if node.is_final { ", peripheries=2" } else { "" };
            put!(out, "    n{id}_{at} [label=\"{}\"{border}];", quoted(&node.lines, "\\n"));
            if node.is_initial {
                put!(out, "    start{id}_{at} [shape=point];\n    start{id}_{at} -> n{id}_{at};");
            }
        }
        for ((source, target), lines) in &graph.arrows {
            put!(
                out,
                "    n{id}_{source} -> n{id}_{target} [label=\"{}\\l\"];",
                quoted(lines, "\\l")
            );
        }
        put!(out, "  }}");
    }
    put!(out, "}}");
    Ok(out.text)
}

/// The inside of a string in DOT. Graphviz reads entities such as `&lt;` there too.
fn quoted(lines: &[String], line_end: &str) -> String {
    let escape = |line: &String| {
        let line = line.replace('\\', "\\\\").replace('"', "\\\"");
        if line.contains(';') { line.replace('&', "&amp;") } else { line }
    };
    // Graphviz refuses a long string, unless a backslash continues it on another line.
    let is_long = lines.len() > 100;
    let separator = if is_long { format!("{line_end}\\\n") } else { line_end.to_owned() };
    lines.iter().map(escape).collect::<Vec<_>>().join(&separator)
}
