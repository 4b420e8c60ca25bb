//! Small random networks of timed automata, in TChecker's format.

use std::fmt;

use super::Dice;
use super::formulas::PROPS;

const CLOCKS: [&str; 2] = ["x", "y"];

/// A network over the clocks `x` and `y` and a counter `n`. It defines `p`, `q` and `r`, as labels
/// or as properties of edges, and its processes synchronise on `s`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sketch {
    processes: usize,
    /// Locations, then edges.
    declarations: Vec<Declaration>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Declaration {
    head: String,
    attributes: Vec<String>,
}

impl Sketch {
    /// The largest constant that a clock is compared with.
    pub(crate) const BOUND: i64 = 4;

    pub(crate) fn new(dice: &mut Dice) -> Self {
        let processes = if dice.one_in(3) { 2 } else { 1 };
        let (mut declarations, mut edges) = (Vec::new(), Vec::new());
        for process in 0..processes {
            let size = 1 + dice.below(4 - processes);
            declarations.extend((0..size).map(|index| location(dice, process, index)));
            // A ring, so that most networks have infinite runs, and a few more edges.
            for index in 0..size + dice.below(3) {
                let target = if index < size { (index + 1) % size } else { dice.below(size) };
                let event = if processes > 1 && dice.one_in(3) { "s" } else { "a" };
                let head = format!("edge:P{process}:l{}:l{target}:{event}", index % size);
                edges.push(Declaration { head, attributes: edge_attributes(dice) });
            }
        }
        declarations.append(&mut edges);
        Self { processes, declarations }
    }

    /// The networks with one edge or one attribute less.
    pub(crate) fn smaller(&self) -> Vec<Self> {
        let mut smaller = Vec::new();
        for (index, declaration) in self.declarations.iter().enumerate().rev() {
            if declaration.head.starts_with("edge") {
                let mut other = self.clone();
                other.declarations.remove(index);
                smaller.push(other);
            }
            let attributes = &declaration.attributes;
            for which in (0..attributes.len()).filter(|&which| attributes[which] != "initial:") {
                let mut other = self.clone();
                other.declarations[index].attributes.remove(which);
                smaller.push(other);
            }
        }
        smaller
    }
}

fn location(dice: &mut Dice, process: usize, index: usize) -> Declaration {
    let mut attributes = Vec::new();
    if index == 0 || dice.one_in(12) {
        attributes.push("initial:".to_owned());
    }
    if dice.one_in(2) {
        attributes.push(format!("invariant: {}", constraint(dice, &["<=", "<=", "<"], 1)));
    }
    if index > 0 && dice.one_in(8) {
        attributes.push(dice.pick(&["urgent:", "committed:"]).to_owned());
    }
    let labels: Vec<_> = PROPS.into_iter().filter(|_| dice.one_in(3)).collect();
    if !labels.is_empty() {
        attributes.push(format!("labels: {}", labels.join(",")));
    }
    Declaration { head: format!("location:P{process}:l{index}"), attributes }
}

fn edge_attributes(dice: &mut Dice) -> Vec<String> {
    let relations = [">=", ">", "==", ">=", "<=", "<"];
    let mut guard: Vec<_> =
        (0..dice.pick(&[1, 0, 1, 2])).map(|_| constraint(dice, &relations, 0)).collect();
    if dice.one_in(8) {
        guard.push(format!("n {} {}", dice.pick(&["==", "!="]), dice.below(2)));
    }
    let mut updates: Vec<_> = ["x = 0", "y = 0"].into_iter().filter(|_| !dice.one_in(3)).collect();
    if dice.one_in(4) {
        updates.push(dice.pick(&[
            "n = 1 - n",
            "x = y",
            "y = 1",
            "if n == 0 then x = 0 end",
            "n = 1 - n; y = x",
        ]));
    }
    let props = if dice.one_in(4) { dice.pick(&PROPS) } else { "" };
    [("provided", guard.join(" && ")), ("do", updates.join("; ")), ("props", props.to_owned())]
        .into_iter()
        .filter(|(_, value)| !value.is_empty())
        .map(|(key, value)| format!("{key}: {value}"))
        .collect()
}

fn constraint(dice: &mut Dice, relations: &[&str], least: i64) -> String {
    let constant = dice.between(least, Sketch::BOUND).min(dice.between(1, Sketch::BOUND + 1));
    format!("{} {} {constant}", dice.pick(&CLOCKS), dice.pick(relations))
}

impl fmt::Display for Sketch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "system:random\nevent:a\nevent:s\nclock:1:x\nclock:1:y\nint:1:0:1:0:n")?;
        (0..self.processes).try_for_each(|process| writeln!(f, "process:P{process}"))?;
        writeln!(f, "location:P0:unreached{{labels: {}}}", PROPS.join(","))?;
        for Declaration { head, attributes } in &self.declarations {
            writeln!(f, "{head}{{{}}}", attributes.join(" : "))?;
        }
        if self.processes > 1 {
            writeln!(f, "sync:P0@s:P1@s")?;
        }
        Ok(())
    }
}
