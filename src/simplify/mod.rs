//! Formulas as shared terms over a small core, and the rules that shrink them.
//!
//! Equal subformulas are one [`Term`], and negation is a bit of the term, so `φ` and `¬φ` are
//! recognised at once. The core has conjunction, equivalence, strict `U` and `S`, and strict `Fn`
//! and `On`; `lower` expands everything else by its definition.
//!
//! The rules in `rules` keep a term's truth at every position of every word, finite or not. Those in
//! `root` keep less, and say what.

mod lower;
mod root;
mod rules;
#[cfg(test)]
mod tests;

use std::ops::Not;

use indexmap::IndexSet;
use mitppl_oracle::{Atom, Direction, Formula, Interval, Modality};
use rustc_hash::FxBuildHasher;

/// A node of [`Terms`], or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(usize);

impl Term {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ usize::from(negate))
    }

    /// The number of the node. A node's arguments have smaller ones.
    pub(crate) fn index(self) -> usize {
        self.0 / 2
    }
}

impl Not for Term {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    True,
    Atom(Atom),
    And(Vec<Term>),
    Iff([Term; 2]),
    Until(Direction, Interval, [Term; 2]),
    /// With two arguments or more.
    Pnueli(Direction, Interval, Vec<Term>),
}

impl Node {
    pub(crate) fn arguments(&self) -> &[Term] {
        match self {
            Self::True | Self::Atom(_) => &[],
            Self::Iff(both) | Self::Until(.., both) => both,
            Self::And(all) | Self::Pnueli(.., all) => all,
        }
    }

    pub(crate) fn modality(&self) -> Option<(Direction, Interval)> {
        match *self {
            Self::Until(direction, interval, _) | Self::Pnueli(direction, interval, _) => {
                Some((direction, interval))
            }
            _ => None,
        }
    }
}

/// The store of all nodes.
pub(crate) struct Terms {
    nodes: IndexSet<Node, FxBuildHasher>,
    /// Whether the constructors apply the rules.
    simplifies: bool,
}

impl Terms {
    pub(crate) fn new(simplifies: bool) -> Self {
        Self { nodes: [Node::True].into_iter().collect(), simplifies }
    }

    /// The node of a term, whether or not the term negates it.
    pub(crate) fn node(&self, term: Term) -> &Node {
        &self.nodes[term.index()]
    }

    /// Every node, by its number.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.nodes.iter()
    }

    fn intern(&mut self, node: Node) -> Term {
        Term(2 * self.nodes.insert_full(node).0)
    }

    /// The term as a tree, which may be exponentially larger.
    fn to_formula(&self, term: Term) -> Formula {
        let all = |terms: &[Term]| terms.iter().map(|&term| self.to_formula(term)).collect();
        let strict = |direction, interval| Modality { direction, interval, strict: true };
        let positive = match self.node(term) {
            Node::True => Formula::Const(true),
            Node::Atom(atom) => Formula::Atom(atom.clone()),
            Node::And(terms) => Formula::And(all(terms)),
            Node::Iff([a, b]) => Formula::iff(self.to_formula(*a), self.to_formula(*b)),
            Node::Until(direction, interval, [a, b]) => Formula::until(
                strict(*direction, *interval),
                self.to_formula(*a),
                self.to_formula(*b),
            ),
            Node::Pnueli(direction, interval, terms) => {
                Formula::Pnueli(strict(*direction, *interval), all(terms))
            }
        };
        if term.is_negated() { !positive } else { positive }
    }
}

/// The simplified formula, for a judge to compare. It has the same truth at every position.
pub(crate) fn rewrite(formula: &Formula) -> Formula {
    let mut terms = Terms::new(true);
    let term = terms.lower(formula);
    terms.to_formula(term)
}
