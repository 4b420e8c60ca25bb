//! Prints a network in Uppaal's XML format, with its query.
//!
//! Each process becomes a template without parameters, and all declarations are global.

mod channels;
mod code;
mod template;

use mitppl_oracle::Relation;

use super::document::{Document, put};
use super::encoding::Encoding;
use super::names::{Scope, origin, xml};
use super::{Export, Query, Tool};
use crate::Result;
use crate::budget::Budget;
use crate::model::{Declarations, Statement, Storage};
use channels::Channels;
pub(super) use code::Printer;
use template::Template;

/// Uppaal's documentation allows only integers to be assigned to a clock.
pub(super) const TOOL: Tool =
    Tool { name: "Uppaal", max_constant: (1 << 29) - 1, can_copy: |_| false };

/// The words and built-in names of Uppaal's languages for models and for queries.
const KEYWORDS: &str = include_str!("keywords.txt");

const DOCTYPE: &str = "<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' \
                       'http://www.it.uu.se/research/group/darts/uppaal/flat-1_2.dtd'>";

pub(super) fn write(encoding: &Encoding, budget: &Budget) -> Result<Export> {
    let network = &encoding.network;
    check(network)?;
    let mut scope = Scope::new(KEYWORDS);
    let processes = scope.fresh_each(network.processes.iter().map(|process| &process.name));
    let variables = scope.fresh_each(network.variables.iter().map(|variable| &variable.name));
    let clocks = scope.fresh_each(network.clocks.iter().map(|array| &array.name));
    let channels = Channels::new(network, &mut scope)?;
    let mut printer = Printer { network, variables, clocks, scope, functions: vec![] };
    let mut templates = vec![];
    for (id, name) in processes.iter().enumerate() {
        templates.push(Template::new(id, name, &channels, &mut printer, budget)?);
    }
    // Last, because a location would hide a global name, such as a function's.
    let name_locations = |process: &crate::model::Process| {
        printer.scope.inner().fresh_each(process.locations.iter().map(|location| &location.name))
    };
    let locations: Vec<_> = network.processes.iter().map(name_locations).collect();

    let (round, accept) = encoding.accept;
    let (command, extension, formula) = match encoding.accepting {
        None => {
            let formula = format!("E<> {}.{}", processes[round], locations[round][accept]);
            ("verifyta FILE QUERY.q", "q", formula)
        }
        Some(integer) => {
            let formula = format!("!([]<>({} == 1))", printer.variables[integer]);
            ("opaal2lts-mc --strategy=cndfs --ltl=QUERY.ltl FILE", "ltl", formula)
        }
    };

    let mut out = Document::new(budget);
    put!(out, r#"<?xml version="1.0" encoding="utf-8"?>"#);
    put!(out, "{DOCTYPE}\n<nta>\n<declaration>");
    put!(out, "// check with: {command}\n// QUERY.{extension} holds: {}", xml(&formula));
    for line in encoding.preface() {
        put!(out, "// {}", xml(&line));
    }
    globals(&mut out, &printer, &channels)?;
    put!(out, "</declaration>");
    let mut first_id = 0;
    for (template, locations) in templates.iter().zip(&locations) {
        template.write(&mut out, locations, first_id, budget)?;
        first_id += locations.len();
    }
    put!(out, "<system>system {};</system>", processes.join(", "));
    if encoding.accepting.is_none() {
        put!(out, "<queries><query><formula>{}</formula>", xml(&formula));
        put!(out, "<comment>Satisfied if there is an accepting run.</comment></query></queries>");
    }
    put!(out, "</nta>");
    Ok(Export { query: Some(Query { extension, text: formula + "\n" }), ..out.text.into() })
}

fn globals(out: &mut Document, printer: &Printer, channels: &Channels) -> Result<()> {
    for (index, variable) in printer.network.variables.iter().enumerate() {
        if variable.storage != Storage::Local {
            let origin = origin("//", &printer.variables[index], &variable.name);
            put!(out, "{}{}", printer.declaration(index), xml(&origin));
        }
    }
    for (array, name) in printer.network.clocks.iter().zip(&printer.clocks) {
        match array.elements.len() {
            1 => put!(out, "clock {name};"),
            size => put!(out, "clock {name}[{size}];"),
        }
    }
    for line in channels.declarations.iter().chain(&printer.functions) {
        put!(out, "{}", xml(line));
    }
    Ok(())
}

/// Fails on what only TChecker has, apart from its synchronisations.
fn check(network: &Declarations) -> Result<()> {
    for process in &network.processes {
        if process.locations.iter().filter(|location| location.initial).count() != 1 {
            return Err(TOOL.cannot_state("a process without exactly one initial location"));
        }
        let mut tests = process.locations.iter().flat_map(|location| &location.invariant.clocks);
        if !tests.all(|test| matches!(test.relation, Relation::Less | Relation::LessOrEqual)) {
            return Err(TOOL.cannot_state("an invariant that bounds a clock from below"));
        }
        let mut copies = false;
        for statement in process.edges.iter().flat_map(|edge| &edge.update) {
            statement.each_statement(&mut |s| copies |= matches!(s, Statement::CopyClock { .. }));
        }
        if copies {
            return Err(TOOL.cannot_state("the assignment of one clock to another"));
        }
    }
    Ok(())
}
