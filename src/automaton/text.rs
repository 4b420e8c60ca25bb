//! Automata in words, for people: the labels of pictures, and the text form of the snapshots.
//!
//! An edge reads `letter, guard / updates {Büchi sets}`, and constants are in the spec's own time.

use std::fmt;

use mitppl_oracle::{Relation, Time};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Automaton, Constraint, Cube, Edge, Literal, Translation, Update, Variable};
use crate::Words;

/// Names that tell apart the things of one automaton, and the edge labels written with them.
pub(crate) struct Notation<'a> {
    unit: Time,
    variables: &'a [String],
    pub(crate) clocks: Vec<String>,
    pub(crate) locations: Vec<String>,
}

impl Translation {
    /// An atom is named as a spec would write it, and a trigger starts with `@`.
    pub(crate) fn variable_names(&self) -> Vec<String> {
        let name = |variable: &Variable| match variable {
            Variable::Atom(atom) => crate::syntax::print_atom(atom),
            Variable::Trigger(name) => format!("@{name}"),
        };
        distinct(self.variables.iter().map(name), "")
    }
}

impl<'a> Notation<'a> {
    pub(crate) fn new(automaton: &Automaton, unit: Time, variables: &'a [String]) -> Self {
        let clocks = distinct(automaton.clocks.iter().cloned(), "x");
        let locations = distinct(automaton.locations.iter().map(|at| at.name.clone()), "s");
        Self { unit, variables, clocks, locations }
    }

    pub(crate) fn label(&self, edge: &Edge) -> String {
        let mut label = self.letter(&edge.letter);
        if !edge.guard.is_empty() {
            label += &format!(", {}", joined(&edge.guard, " && ", |c| self.constraint(c)));
        }
        if !edge.updates.is_empty() {
            label += &format!(" / {}", joined(&edge.updates, ", ", |&u| self.update(u)));
        }
        if !edge.marks.is_empty() {
            label += &format!(" {{{}}}", joined(&edge.marks, ", ", usize::to_string));
        }
        label
    }

    fn letter(&self, letter: &[Cube]) -> String {
        let cube = |cube: &Cube| match cube.len() {
            0 => "true".to_owned(),
            _ => joined(cube, " && ", |&literal| self.literal(literal)),
        };
        if letter.is_empty() { "false".to_owned() } else { joined(letter, " || ", cube) }
    }

    fn literal(&self, Literal { variable, value }: Literal) -> String {
        let name = &self.variables[variable];
        let sign = if value { "" } else { "!" };
        if name.contains(' ') { format!("{sign}({name})") } else { format!("{sign}{name}") }
    }

    fn constraint(&self, &Constraint { clock, relation, constant }: &Constraint) -> String {
        let time = self.unit.times(constant.into());
        let time = time.map_or_else(|_| format!("{constant} * {}", self.unit), |t| t.to_string());
        format!("{} {} {time}", self.clocks[clock], relation_symbol(relation))
    }

    fn update(&self, update: Update) -> String {
        let value = update.source().map_or("0", |from| &self.clocks[from]);
        format!("{} := {value}", self.clocks[update.clock()])
    }
}

impl fmt::Display for Translation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variables = self.variable_names();
        for (index, automaton) in self.automata.iter().enumerate() {
            let notation = Notation::new(automaton, self.unit, &variables);
            writeln!(f, "{}automaton {}", if index > 0 { "\n" } else { "" }, automaton.name)?;
            if !notation.clocks.is_empty() {
                writeln!(f, "  clocks {}", notation.clocks.join(", "))?;
            }
            if automaton.buchi_sets > 0 {
                writeln!(f, "  Büchi sets: {}", automaton.buchi_sets)?;
            }
            for (at, edges) in automaton.outgoing().into_iter().enumerate() {
                let location = &automaton.locations[at];
                let initial = if location.is_initial { " (initial)" } else { "" };
                let is_final = location.is_final && self.words == Words::Finite;
                let last = if is_final { " (final)" } else { "" };
                writeln!(f, "  {}{initial}{last}", notation.locations[at])?;
                for edge in edges {
                    let target = &notation.locations[edge.target];
                    writeln!(f, "    -> {target}: {}", notation.label(edge))?;
                }
            }
        }
        Ok(())
    }
}

/// The names, with a number added to each that repeats an earlier one. `blank` stands in for `""`.
pub(crate) fn distinct(names: impl Iterator<Item = String>, blank: &str) -> Vec<String> {
    let (mut taken, mut last_number) = (FxHashSet::default(), FxHashMap::default());
    let fresh = |name: String| {
        let base = if name.is_empty() { blank.to_owned() } else { name };
        let mut name = base.clone();
        while !taken.insert(name.clone()) {
            let number = last_number.entry(base.clone()).or_insert(1);
            *number += 1;
            name = format!("{base}_{number}");
        }
        name
    };
    names.map(fresh).collect()
}

pub(crate) fn relation_symbol(relation: Relation) -> &'static str {
    match relation {
        Relation::Less => "<",
        Relation::LessOrEqual => "<=",
        Relation::Equal => "==",
        Relation::NotEqual => "!=",
        Relation::GreaterOrEqual => ">=",
        Relation::Greater => ">",
    }
}

fn joined<T>(items: &[T], separator: &str, text: impl Fn(&T) -> String) -> String {
    items.iter().map(text).collect::<Vec<_>>().join(separator)
}
