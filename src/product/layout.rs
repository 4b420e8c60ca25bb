//! Which testers a term needs, and which of them are asked at one position only.
//!
//! The whole formula is asked at one position. So is the event that a modality, asked at one
//! position, finds: the `b` of `a U b`, each argument of `Fn`, the `a` that ends `a R b`, the
//! neighbour that a negated `X` looks at, and likewise in the past. Each such position is a
//! [`Context`], and a modality gets a tester of its own in each. A word that satisfies the formula
//! then has a run which raises that tester's trigger at most once, so it needs no queue.

use indexmap::IndexSet;
use mitppl_oracle::{Direction, Interval, Time};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Unit;
use crate::simplify::{Node, Term, Terms};
use crate::testers::{Between, Demand, MAX_ARGUMENTS, Operator, Tester};
use crate::{Error, Result};

/// The most testers in one product.
pub(super) const MAX_TESTERS: usize = 2000;
/// Past this many testers, they are shared between contexts wherever that is possible.
const SHARE_AFTER: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Context {
    Anywhere,
    First,
    /// Where this tester finds this argument.
    FoundBy(usize, usize),
}

/// A term, and where it is asked.
pub(super) type Use = (Term, Context);

/// What the intervals in a term gain from being asked once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gain {
    Nothing,
    FewerClocks,
    /// A one-point interval has no other tester.
    Essential,
}

pub(super) struct Placed {
    pub(super) tester: Tester,
    pub(super) term: Term,
    pub(super) arguments: Vec<Use>,
}

/// An atom or a modality: a leaf of a Boolean combination.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Leaf {
    /// The atom's term, not negated.
    Atom(Term),
    Tester(usize),
}

pub(super) struct Layout<'a> {
    pub(super) terms: &'a Terms,
    pub(super) testers: Vec<Placed>,
    /// In the order of the text.
    pub(super) leaves: IndexSet<Leaf, FxBuildHasher>,
    /// By tester.
    keys: IndexSet<Use, FxBuildHasher>,
    visited: FxHashSet<Use>,
    gains: Vec<Gain>,
    least_gain: Gain,
    unit: Unit,
}

fn between(node: &Node) -> Between {
    match node {
        Node::Until(.., [Term::TRUE, _]) => Between::Anything,
        Node::Until(.., [Term::FALSE, _]) => Between::Nothing,
        _ => Between::Varies,
    }
}

fn operator(node: &Node, direction: Direction, negated: bool) -> Operator {
    let k = node.arguments().len();
    let row = match (node, direction) {
        (Node::Until(..), Direction::Future) => [Operator::Until, Operator::Release],
        (Node::Until(..), Direction::Past) => [Operator::Since, Operator::Trigger],
        (_, Direction::Future) => [Operator::Fn(k), Operator::Gn(k)],
        (_, Direction::Past) => [Operator::On(k), Operator::Hn(k)],
    };
    row[usize::from(negated)]
}

fn finds_once(operator: Operator, between: Between, argument: usize) -> bool {
    match operator {
        Operator::Until | Operator::Since => argument == 1,
        Operator::Release | Operator::Trigger => argument == 0 || between == Between::Nothing,
        Operator::Fn(_) | Operator::On(_) => true,
        Operator::Gn(_) | Operator::Hn(_) => false,
    }
}

fn gains(terms: &Terms) -> Vec<Gain> {
    let mut gains = Vec::new();
    for node in terms.nodes() {
        let own =
            match node.modality() {
                Some(_) if between(node) == Between::Nothing => Gain::Nothing,
                Some((_, interval))
                    if interval.upper().is_some() && !interval.contains(Time::ZERO) =>
                {
                    if interval.is_point() { Gain::Essential } else { Gain::FewerClocks }
                }
                _ if matches!(node, Node::Pnueli(Direction::Future, ..)) => Gain::FewerClocks,
                _ => Gain::Nothing,
            };
        gains.push(node.arguments().iter().map(|a| gains[a.index()]).fold(own, Gain::max));
    }
    gains
}

impl<'a> Layout<'a> {
    pub(super) fn new(terms: &'a Terms, root: Term, unit: Unit, eager: bool) -> Result<Self> {
        let mut layout = Self {
            terms,
            testers: Vec::new(),
            leaves: IndexSet::default(),
            keys: IndexSet::default(),
            visited: FxHashSet::default(),
            gains: gains(terms),
            least_gain: if eager { Gain::FewerClocks } else { Gain::Essential },
            unit,
        };
        let mut waiting = vec![(root, Context::First)];
        while let Some(usage) = waiting.pop() {
            if layout.visited.insert(usage) {
                waiting.extend(layout.visit(usage)?.into_iter().rev());
            }
        }
        Ok(layout)
    }

    /// The operands of a Boolean combination in negation normal form. An equivalence is
    /// `(x0 ∧ x1) ∨ (x2 ∧ x3)` of its four.
    pub(super) fn operands(&self, (term, context): Use) -> Vec<Use> {
        let signed = |operand: Term| operand.negated_if(term.is_negated());
        let operands = match self.terms.node(term) {
            Node::And(all) => all.iter().copied().map(signed).collect(),
            &Node::Iff([a, b]) => vec![a, signed(b), !a, !signed(b)],
            _ => Vec::new(),
        };
        operands.into_iter().map(|operand| (operand, context)).collect()
    }

    /// The leaf that a visited use is, unless it is a Boolean combination or a constant.
    pub(super) fn leaf(&self, (term, context): Use) -> Option<Leaf> {
        if let Node::Atom(_) = self.terms.node(term) {
            return Some(Leaf::Atom(term.negated_if(term.is_negated())));
        }
        let index = |context| self.keys.get_index_of(&(term, context));
        index(context).or_else(|| index(Context::Anywhere)).map(Leaf::Tester)
    }

    /// Gives what is to be visited next.
    fn visit(&mut self, (term, context): Use) -> Result<Vec<Use>> {
        let Some((direction, interval)) = self.terms.node(term).modality() else {
            self.leaves.extend(self.leaf((term, context)));
            return Ok(self.operands((term, context)));
        };
        if self.testers.len() >= SHARE_AFTER {
            self.least_gain = Gain::Essential;
        }
        let pays = self.gains[term.index()] >= self.least_gain;
        let context = if pays { context } else { Context::Anywhere };
        let (id, is_new) = self.keys.insert_full((term, context));
        if !is_new {
            return Ok(Vec::new());
        }
        if id >= MAX_TESTERS {
            let message = format!("the spec needs more than the limit of {MAX_TESTERS} testers");
            return Err(Error::limit(message));
        }
        let placed = self.place(id, (term, context), direction, interval)?;
        self.leaves.insert(Leaf::Tester(id));
        self.testers.push(placed);
        Ok(self.testers[id].arguments.clone())
    }

    fn place(
        &self,
        id: usize,
        (term, context): Use,
        direction: Direction,
        interval: Interval,
    ) -> Result<Placed> {
        let node = self.terms.node(term);
        if node.arguments().len() > MAX_ARGUMENTS {
            return Err(Error::limit(format!(
                "a Pnueli modality has more than the limit of {MAX_ARGUMENTS} arguments"
            )));
        }
        let (operator, between) = (operator(node, direction, term.is_negated()), between(node));
        let demand = if context == Context::Anywhere { Demand::Often } else { Demand::Once };
        let tester = Tester::new(operator, self.unit.window(interval)?, between, demand);
        let tester = tester.ok_or_else(|| {
            Error::input(format!("no timed automaton can test the interval {interval} here"))
        })?;
        let arguments = node.arguments().iter().enumerate().map(|(index, argument)| {
            let once = demand == Demand::Once && finds_once(operator, between, index);
            let context = if once { Context::FoundBy(id, index) } else { Context::Anywhere };
            (argument.negated_if(term.is_negated()), context)
        });
        Ok(Placed { tester, term, arguments: arguments.collect() })
    }
}
