//! A formula's testers: `C_φ × (×_ψ C_ψ)` before the product is taken.

use mitppl_oracle::{Direction, Formula};

use crate::error::{Poll, Result, at_most};
use crate::nnf::{Asked, Node, normal_form};
use crate::testers::{Kind, Operator, Tester, component_count};

/// The most components and sequentialisers in all the testers together.
const MAX_AUTOMATA: usize = 10_000;

/// The timed words that a question is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Words {
    /// Non-empty finite words.
    Finite,
    /// Infinite words in which time grows without bound.
    Infinite,
}

/// A formula in negation normal form, with a tester for each of its modalities.
#[derive(Clone, Debug)]
pub struct Network {
    /// Arguments come before the nodes that use them. The last is the formula.
    pub(crate) nodes: Vec<Node>,
    /// For each node, its tester if it is temporal.
    pub(crate) testers: Vec<Option<Tester>>,
}

impl Network {
    /// Translates the formula.
    pub fn new(formula: &Formula, poll: Poll) -> Result<Self> {
        let nodes = normal_form(formula, poll)?;
        let mut automata = 0;
        let testers = nodes.iter().map(|node| {
            poll()?;
            let tester = match *node {
                Node::Temporal(operator, _, asked) if takes_one_trigger(operator, asked) => {
                    Some(Tester::once(operator)?)
                }
                Node::Temporal(operator, ..) => Some(Tester::new(operator)?),
                _ => None,
            };
            automata += tester.as_ref().map_or(0, |tester| tester.automata().len());
            at_most(automata, MAX_AUTOMATA, "automata")?;
            Ok(tester)
        });
        Ok(Self { testers: testers.collect::<Result<_>>()?, nodes })
    }
}

/// Whether the modality gets [`Tester::once`]. One that is asked at one position does, if it has no
/// tester in the paper, or if that tester would keep all its components busy all the same: those for
/// the past work before any trigger comes, and those for Pnueli modalities are interchangeable.
pub(crate) fn takes_one_trigger(operator: Operator, asked: Asked) -> bool {
    let pnueli = matches!(operator.kind, Kind::Pnueli(_) | Kind::DualPnueli(_));
    let general = operator.is_general()
        && (operator.direction == Direction::Past || component_count(operator.interval).is_err());
    asked != Asked::Often && (pnueli || general)
}
