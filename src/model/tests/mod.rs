//! Helpers for the tests of models.

mod bounds;
mod peers;
mod replay;
mod tchecker;
mod uppaal;
mod uppaal_errors;

use std::collections::BTreeSet;

use arbitrary::Unstructured;

use super::random;
use super::{Config, Network, Step, parse};
use crate::Result;

/// Declarations that most small TChecker files need, on 7 lines.
const PRELUDE: &str =
    "system:s\nevent:a\nevent:b\nclock:1:x\nclock:1:y\nint:1:0:9:0:n\nprocess:P\n";

fn tchecker(text: &str) -> Result<Network> {
    parse("m.tck", &format!("{PRELUDE}{text}"))
}

/// A process with one location and one edge, which has these attributes and is on line 9.
fn one_edge(attributes: &str) -> Result<Network> {
    tchecker(&format!(
        "location:P:l{{initial:}}\nedge:P:l:l:a{{{attributes}}}\nclock:3:z\nint:3:0:9:0:v\n"
    ))
}

fn escape(code: &str) -> String {
    code.replace('&', "&amp;").replace('<', "&lt;")
}

/// A template on one line. Its edges lead from `A` to `B`, and are written
/// `select | guard | synchronisation | update` with blanks around the bars.
fn template(name: &str, parameters: &str, declarations: &str, edges: &[&str]) -> String {
    let edges = edges.iter().map(|edge| {
        let kinds = ["select", "guard", "synchronisation", "assignment"];
        let labels = kinds.iter().zip(edge.split(" | ")).map(|(kind, code)| {
            format!("<label kind='{kind}'>{}</label>", escape(code.trim_matches('_')))
        });
        format!(
            "<transition><source ref='a'/><target ref='b'/>{}</transition>",
            labels.collect::<String>()
        )
    });
    format!(
        "<template><name>{name}</name><parameter>{}</parameter><declaration>{}</declaration>\
         <location id='a'><name>A</name></location><location id='b'><name>B</name></location>\
         <init ref='a'/>{}</template>\n",
        escape(parameters),
        escape(declarations),
        edges.collect::<String>(),
    )
}

/// The declarations start on line 1, and the templates on the next.
fn uppaal(declarations: &str, templates: &str, system: &str) -> Result<Network> {
    let (declarations, system) = (escape(declarations), escape(system));
    let text = format!(
        "<nta><declaration>{declarations}</declaration>\n{templates}<system>{system}</system></nta>"
    );
    parse("m.xml", &text)
}

/// One process `T` with one edge.
fn one_transition(declarations: &str, edge: &str) -> Result<Network> {
    uppaal(declarations, &template("T", "", "", &[edge]), "system T;")
}

fn start(network: &Network) -> Config {
    network.initial().unwrap().remove(0)
}

fn first_steps(network: &Network) -> Vec<Step> {
    network.steps(&start(network)).unwrap()
}

/// The first steps in words.
fn moves(network: &Network) -> Vec<String> {
    let describe =
        |step: &Step| network.describe(&start(network), Some(step), step.target.as_ref().unwrap());
    first_steps(network).iter().map(describe).collect()
}

/// What the only first step changes.
fn changes(network: Result<Network>) -> String {
    let moves = moves(&network.unwrap());
    assert_eq!(moves.len(), 1, "{moves:?}");
    moves[0].split_once("; ").map(|(_, changes)| changes.to_owned()).unwrap_or_default()
}

/// Checks the error of reading a model or of taking its first steps.
#[track_caller]
fn assert_fails(network: Result<Network>, line: usize, message: &str) {
    let take = |network: Network| {
        first_steps(&network).into_iter().try_for_each(|step| step.target.map(drop))
    };
    let error = network.and_then(take).expect_err(message);
    assert!(error.to_string().contains(message), "{error}");
    assert_eq!(error.diagnostic().place.as_ref().unwrap().line, line, "{error}");
}

fn noise(seed: u64) -> Vec<u8> {
    let mut bytes = vec![0; 1024];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

fn random_text(seed: u64) -> String {
    random::network(&mut Unstructured::new(&noise(seed))).unwrap()
}

fn names(names: &[&str]) -> BTreeSet<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}
