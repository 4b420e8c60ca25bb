//! Negation normal form, as a graph in which a subformula is stored once.
//!
//! One pass gives each subformula a node for itself and one for its negation, as far as either is
//! needed, so nested `<->` and starred operators cost no more than their text. Each temporal node
//! gets a trigger and a tester; the Boolean nodes above the triggers are the paper's skeletons.

use mitppl_oracle::{Atom, Formula, Modality, Time};
use rustc_hash::FxHashMap;

use crate::error::{Poll, Result, at_most};
use crate::testers::{Kind, Operator};

/// The most nodes in a normal form.
const MAX_NODES: usize = 50_000;

/// At how many positions a word's proof of the whole formula can need a subformula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Asked {
    Never,
    /// At the first position only.
    First,
    /// At one position.
    Once,
    Often,
}

/// Arguments are indices of earlier nodes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Const(bool),
    /// The atom has this value.
    Atom(Atom, bool),
    And(Vec<usize>),
    Or(Vec<usize>),
    Temporal(Operator, Vec<usize>, Asked),
}

impl Node {
    pub(crate) fn arguments(&self) -> &[usize] {
        match self {
            Self::Const(_) | Self::Atom(..) => &[],
            Self::And(all) | Self::Or(all) | Self::Temporal(_, all, _) => all,
        }
    }
}

/// The nodes of the formula. The last is its root, and all the others are below it.
pub(crate) fn normal_form(formula: &Formula, poll: Poll) -> Result<Vec<Node>> {
    let mut graph = Graph { nodes: Vec::new(), known: FxHashMap::default(), poll };
    let [root, _] = graph.add(formula, [Asked::First, Asked::Never])?;
    Ok(below(graph.nodes, root))
}

fn below(mut nodes: Vec<Node>, root: usize) -> Vec<Node> {
    nodes.truncate(root + 1);
    let mut needed = vec![false; root];
    needed.push(true);
    for index in (0..=root).rev() {
        if needed[index] {
            nodes[index].arguments().iter().for_each(|&argument| needed[argument] = true);
        }
    }
    let (mut kept, mut renamed) = (Vec::new(), Vec::new());
    for (mut node, needed) in nodes.into_iter().zip(needed) {
        renamed.push(kept.len());
        if let Node::And(all) | Node::Or(all) | Node::Temporal(_, all, _) = &mut node {
            all.iter_mut().for_each(|argument| *argument = renamed[*argument]);
        }
        kept.extend(needed.then_some(node));
    }
    kept
}

/// Something about a formula, then the same about its negation.
type Both<T> = [T; 2];

fn swapped<T>([positive, negative]: Both<T>) -> Both<T> {
    [negative, positive]
}

struct Graph<'a> {
    nodes: Vec<Node>,
    known: FxHashMap<Node, usize>,
    poll: Poll<'a>,
}

impl Graph<'_> {
    /// The node for a side that is never asked means nothing, and ends up below no root.
    fn add(&mut self, formula: &Formula, asked: Both<Asked>) -> Result<Both<usize>> {
        (self.poll)()?;
        at_most(self.nodes.len(), MAX_NODES, "subformulas")?;
        Ok(match formula {
            Formula::Const(value) => [*value, !value].map(|value| self.node(Node::Const(value))),
            Formula::Atom(atom) => [true, false].map(|v| self.node(Node::Atom(atom.clone(), v))),
            Formula::Not(a) => swapped(self.add(a, swapped(asked))?),
            Formula::And(all) | Formula::Or(all) => {
                let parts = all.iter().map(|a| self.add(a, asked)).collect::<Result<Vec<_>>>()?;
                self.both(matches!(formula, Formula::And(_)), &parts)
            }
            Formula::Implies(a, b) => {
                let parts = [swapped(self.add(a, swapped(asked))?), self.add(b, asked)?];
                self.both(false, &parts)
            }
            Formula::Iff(a, b) => {
                let asked = [asked[0].max(asked[1]); 2];
                let (a, b) = (self.add(a, asked)?, self.add(b, asked)?);
                [b, swapped(b)].map(|b| {
                    let cases = [0, 1].map(|side| self.junction(true, vec![a[side], b[side]]));
                    self.junction(false, cases.to_vec())
                })
            }
            Formula::Eventually(m, _) => self.temporal(Kind::Eventually, *m, formula, asked)?,
            Formula::Always(m, _) => self.temporal(Kind::Always, *m, formula, asked)?,
            Formula::Next(m, _) => self.temporal(Kind::Next, *m, formula, asked)?,
            Formula::Until(m, ..) => self.temporal(Kind::Until, *m, formula, asked)?,
            Formula::Release(m, ..) => self.temporal(Kind::Release, *m, formula, asked)?,
            Formula::Pnueli(m, all) => {
                self.temporal(Kind::Pnueli(all.len()), *m, formula, asked)?
            }
            Formula::DualPnueli(m, all) => {
                self.temporal(Kind::DualPnueli(all.len()), *m, formula, asked)?
            }
        })
    }

    fn temporal(
        &mut self,
        kind: Kind,
        modality: Modality,
        formula: &Formula,
        asked: Both<Asked>,
    ) -> Result<Both<usize>> {
        let kinds = [kind, kind.dual()];
        let mut arguments = [Vec::new(), Vec::new()];
        for (index, argument) in formula.arguments().into_iter().enumerate() {
            let asked = [0, 1].map(|side| passed_on(kinds[side], index, asked[side]));
            let [positive, negative] = self.add(argument, asked)?;
            arguments[0].push(positive);
            arguments[1].push(negative);
        }
        Ok([0, 1].map(|side| {
            if modality.strict {
                self.strict(kinds[side], modality, &arguments[side], asked[side])
            } else {
                self.starred(kinds[side], modality, &arguments[side], asked[side])
            }
        }))
    }

    fn strict(&mut self, kind: Kind, m: Modality, arguments: &[usize], asked: Asked) -> usize {
        if arguments.is_empty() {
            return self.node(Node::Const(kind.is_existential()));
        }
        let operator = Operator { kind, direction: m.direction, interval: m.interval };
        self.node(Node::Temporal(operator, arguments.to_vec(), asked))
    }

    /// `a U* b` is `(b, if 0 is in I) || (a && a U b)`, and `Fn*(a, b, …)` is
    /// `(a && Fn(b, …)) || Fn(a, b, …)`. The duals exchange `&&` and `||`.
    fn starred(&mut self, kind: Kind, m: Modality, arguments: &[usize], asked: Asked) -> usize {
        let and = kind.is_existential();
        let strict = self.strict(kind, m, arguments, asked);
        let (now, later) = match (kind, arguments) {
            (_, []) => return strict,
            (Kind::Until | Kind::Release, &[a, b]) => (b, self.junction(and, vec![a, strict])),
            (Kind::Next | Kind::WeakNext, &[b]) => (b, self.node(Node::Const(!and))),
            (Kind::Pnueli(_) | Kind::DualPnueli(_), [a, rest @ ..]) => {
                let shorter = if and { Kind::Pnueli } else { Kind::DualPnueli }(rest.len());
                let rest = self.strict(shorter, m, rest, asked);
                (self.junction(and, vec![*a, rest]), strict)
            }
            (_, [b, ..]) => (*b, strict),
        };
        if m.interval.contains(Time::ZERO) { self.junction(!and, vec![now, later]) } else { later }
    }

    /// A conjunction if `and`, or else a disjunction; and its negation.
    fn both(&mut self, and: bool, parts: &[Both<usize>]) -> Both<usize> {
        let side = |side: usize| parts.iter().map(|part| part[side]).collect();
        [self.junction(and, side(0)), self.junction(!and, side(1))]
    }

    fn junction(&mut self, and: bool, parts: Vec<usize>) -> usize {
        self.node(if and { Node::And(parts) } else { Node::Or(parts) })
    }

    /// Equal modalities that are each asked once stay apart: the two positions may differ.
    fn node(&mut self, node: Node) -> usize {
        let fresh = self.nodes.len();
        let index = match node {
            Node::Temporal(_, _, Asked::Once) => fresh,
            _ => *self.known.entry(node.clone()).or_insert(fresh),
        };
        if index == fresh {
            self.nodes.push(node);
        }
        index
    }
}

/// How often a modality that is asked this often asks its argument with this index.
fn passed_on(kind: Kind, index: usize, asked: Asked) -> Asked {
    let at_one_event = match kind {
        Kind::Until => index == 1,
        Kind::Release => index == 0,
        Kind::Eventually | Kind::Next | Kind::WeakNext | Kind::Pnueli(_) => true,
        Kind::Always | Kind::DualPnueli(_) => false,
    };
    match asked {
        Asked::Never => Asked::Never,
        Asked::First | Asked::Once if at_one_event => Asked::Once,
        _ => Asked::Often,
    }
}
