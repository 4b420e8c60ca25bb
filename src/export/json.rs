//! Automata as JSON, with one location or edge on each line.

use mitppl_oracle::{Atom, Value as Constant};
use serde_json::{Value, json};

use super::document::{Document, put};
use crate::automaton::{Edge, Notation, Translation, Variable, distinct, relation_symbol};
use crate::budget::Budget;
use crate::text::is_unprintable;
use crate::{Result, Words};

/// It grows when a reader of the old format would misread the new one.
const VERSION: u32 = 1;

pub(super) fn write(translation: &Translation, budget: &Budget) -> Result<String> {
    let mut out = Document::new(budget);
    let words = if translation.words == Words::Finite { "finite" } else { "infinite" };
    put!(out, r#"{{"format": "mitppl-automata", "version": {VERSION},"#);
    put!(out, r#" "words": "{words}", "unit": "{}","#, translation.unit);
    let names = translation.variable_names();
    list(&mut out, 1, "variables", translation.variables.iter().zip(&names).map(variable), ",")?;
    put!(out, r#" "automata": ["#);
    let titles = distinct(translation.automata.iter().map(|a| a.name.clone()), "automaton");
    for (index, automaton) in translation.automata.iter().enumerate() {
        let notation = Notation::new(automaton, translation.unit, &names);
        let (name, clocks) = (text(&json!(titles[index])), text(&json!(notation.clocks)));
        let sets = automaton.buchi_sets;
        put!(out, r#"  {{"name": {name}, "clocks": {clocks}, "buchi_sets": {sets},"#);
        let locations = automaton.locations.iter().zip(&notation.locations).map(
            |(at, name)| json!({"name": name, "initial": at.is_initial, "final": at.is_final}),
        );
        list(&mut out, 3, "locations", locations, ",")?;
        let end = if index + 1 < titles.len() { "}," } else { "}" };
        list(&mut out, 3, "edges", automaton.edges.iter().map(edge), end)?;
    }
    put!(out, " ]}}");
    Ok(out.text)
}

fn variable((variable, written): (&Variable, &String)) -> Value {
    match variable {
        Variable::Trigger(_) => json!({"kind": "trigger", "name": written}),
        Variable::Atom(Atom::Prop(name)) => json!({"kind": "proposition", "name": name}),
        Variable::Atom(Atom::Compare(name, relation, constant)) => {
            let (key, value) = match constant {
                Constant::Number(number) => ("number", number.to_string()),
                Constant::Text(text) => ("text", text.clone()),
            };
            let relation = relation_symbol(*relation);
            json!({"kind": "comparison", "name": name, "relation": relation, key: value})
        }
    }
}

fn edge(edge: &Edge) -> Value {
    let letter = edge.letter.iter().map(|cube| -> Value {
        cube.iter().map(|l| json!({"variable": l.variable, "value": l.value})).collect()
    });
    let guard = edge.guard.iter().map(|c| {
        json!({"clock": c.clock, "relation": relation_symbol(c.relation), "constant": c.constant})
    });
    let updates = edge.updates.iter().map(|u| json!({"clock": u.clock(), "from": u.source()}));
    json!({
        "source": edge.source,
        "target": edge.target,
        "letter": Value::from_iter(letter),
        "guard": Value::from_iter(guard),
        "updates": Value::from_iter(updates),
        "marks": edge.marks,
    })
}

fn list(
    out: &mut Document,
    indent: usize,
    key: &str,
    items: impl ExactSizeIterator<Item = Value>,
    end: &str,
) -> Result<()> {
    put!(out, r#"{:indent$}"{key}": ["#, "");
    let count = items.len();
    for (index, item) in items.enumerate() {
        put!(out, "{:indent$} {}{}", "", text(&item), if index + 1 < count { "," } else { "" });
    }
    put!(out, "{:indent$}]{end}", "");
    Ok(())
}

/// Also escapes the control characters that JSON allows, because a terminal would obey them.
fn text(value: &Value) -> String {
    let mut text = String::new();
    for c in value.to_string().chars() {
        if is_unprintable(c) { text += &format!("\\u{:04x}", u32::from(c)) } else { text.push(c) }
    }
    text
}
