//! Letters as BDDs, and the testers of a network with such letters.

use std::collections::{BTreeMap, BTreeSet};
use std::{fmt, sync::Arc};

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use mitppl_oracle::{Atom, Value};

use super::{JointEdge, JointLocation, Product};
use crate::error::{Error, Poll, Result, at_most};
use crate::letter::{Signal, conjunction};
use crate::network::{Network, Words};
use crate::nnf::{Asked, Node};
use crate::{Automaton, Tester};

/// The most atoms, triggers and private signals.
const MAX_VARIABLES: usize = 10_000;
/// The most nodes in the BDD of one letter.
const MAX_BDD_NODES: usize = 100_000;
/// The most conjunctions into which one letter is unfolded.
const MAX_CUBES: usize = 100_000;

/// A Boolean that has a value at each event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Variable {
    /// It is read from the word.
    Atom(Atom),
    /// A trigger or a private signal, on which the automata agree among themselves.
    Signal(String),
}

/// A Boolean function of the variables, which are known by their indices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Letter(Bdd);

impl Letter {
    /// The function as a disjunction of conjunctions of variables with their values.
    pub fn cubes(&self) -> Result<Vec<Vec<(usize, bool)>>> {
        let cubes = self.0.sat_clauses().take(MAX_CUBES + 1).map(|cube| {
            cube.to_values().into_iter().map(|(v, value)| (v.to_index(), value)).collect()
        });
        let cubes: Vec<_> = cubes.collect();
        at_most(cubes.len(), MAX_CUBES, "conjunctions in one letter")?;
        Ok(cubes)
    }

    /// Whether the function can be true if these variables have these values.
    pub(crate) fn allows(&self, values: &[(usize, bool)]) -> bool {
        let values: Vec<_> = values.iter().map(|&(v, b)| (BddVariable::from_index(v), b)).collect();
        !self.0.restrict(&values).is_false()
    }

    pub(super) fn is_false(&self) -> bool {
        self.0.is_false()
    }

    fn not(&self) -> Self {
        Self(self.0.not())
    }

    pub(super) fn and(&self, other: &Self) -> Result<Self> {
        self.apply(other, op_function::and)
    }

    pub(super) fn or(&self, other: &Self) -> Result<Self> {
        self.apply(other, op_function::or)
    }

    fn apply(
        &self,
        other: &Self,
        op: fn(Option<bool>, Option<bool>) -> Option<bool>,
    ) -> Result<Self> {
        let result = Bdd::binary_op_with_limit(MAX_BDD_NODES, &self.0, &other.0, op);
        result
            .map(Self)
            .ok_or(Error::Limit { what: "BDD nodes in one letter", limit: MAX_BDD_NODES })
    }

    /// True where some value of the variable makes the function true.
    pub(super) fn hide(&self, variable: usize) -> Result<Self> {
        self.given(variable, false).or(&self.given(variable, true))
    }

    /// False where the variable is true without need.
    pub(super) fn minimise(&self, variable: usize) -> Result<Self> {
        let needless =
            self.given(variable, false).0.var_select(BddVariable::from_index(variable), true);
        self.apply(&Self(needless), op_function::and_not)
    }

    fn given(&self, variable: usize, value: bool) -> Self {
        Self(self.0.var_restrict(BddVariable::from_index(variable), value))
    }

    pub(super) fn text(&self, variables: &[Variable]) -> String {
        let cubes = self.0.sat_clauses().map(|cube| {
            conjunction(cube.to_values().into_iter().map(|(v, b)| (&variables[v.to_index()], b)))
        });
        cubes.collect::<Vec<_>>().join(" | ")
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Signal(name) | Self::Atom(Atom::Prop(name)) => f.write_str(name),
            Self::Atom(Atom::Compare(name, relation, value)) => {
                let symbol = crate::clock::symbol(*relation);
                match value {
                    Value::Number(number) => write!(f, "({name} {symbol} {number})"),
                    Value::Text(text) => write!(f, "({name} {symbol} {text:?})"),
                }
            }
        }
    }
}

/// The automata of one tester, with the variables that stand for its signals.
pub(super) struct Lifted {
    pub(super) name: String,
    pub(super) automata: Vec<Product>,
    /// The root has none.
    pub(super) trigger: Option<usize>,
    pub(super) private: Vec<usize>,
}

/// The variables of a network.
pub(super) struct Alphabet {
    variables: Arc<[Variable]>,
    bdds: BddVariableSet,
    /// For each node, the variables for its tester's signals, the arguments excepted.
    signals: Vec<BTreeMap<Signal, usize>>,
    /// For each node, the paper's skeleton: the node with each modality replaced by its trigger.
    /// One more follows: that the triggers which only the first event can need are not raised.
    skeletons: Vec<Letter>,
}

/// The testers are `t1`, `t2`, … from the outside in.
fn numbered(network: &Network) -> impl Iterator<Item = (String, usize, &Tester)> {
    let testers = network.testers.iter().enumerate().rev();
    let testers = testers.filter_map(|(node, tester)| Some((node, tester.as_ref()?)));
    testers.zip(1..).map(|((node, tester), number)| (format!("t{number}"), node, tester))
}

impl Alphabet {
    pub(super) fn new(network: &Network, poll: Poll) -> Result<Self> {
        let names: BTreeMap<_, _> = numbered(network).map(|(name, node, _)| (node, name)).collect();
        let (mut variables, mut atoms, mut signals) = (Vec::new(), BTreeMap::new(), Vec::new());
        for (index, (node, tester)) in network.nodes.iter().zip(&network.testers).enumerate() {
            poll()?;
            let mut add = |variable| {
                variables.push(variable);
                variables.len() - 1
            };
            if let Node::Atom(atom, _) = node {
                atoms.entry(atom).or_insert_with(|| add(Variable::Atom(atom.clone())));
            }
            let edges = tester.iter().flat_map(Tester::automata).flat_map(Automaton::edges);
            let used = edges.flat_map(|edge| edge.letter.literals()).map(|(signal, _)| signal);
            let own: BTreeSet<_> = used.filter(|s| !matches!(s, Signal::Argument(_))).collect();
            let name = |signal| match signal {
                Signal::Trigger => names[&index].clone(),
                _ => format!("{}_{signal}", names[&index]),
            };
            signals.push(BTreeMap::from_iter(
                own.into_iter().map(|s| (s, add(Variable::Signal(name(s))))),
            ));
            at_most(variables.len(), MAX_VARIABLES, "atoms and triggers")?;
        }

        let bdds = BddVariableSet::new_anonymous(variables.len() as u16);
        let mut alphabet =
            Self { variables: variables.into(), bdds, signals, skeletons: Vec::new() };
        let mut later = alphabet.constant(true);
        for (index, node) in network.nodes.iter().enumerate() {
            let mut parts = node.arguments().iter().rev().map(|&part| &alphabet.skeletons[part]);
            let skeleton = match node {
                Node::Const(value) => alphabet.constant(*value),
                Node::Atom(atom, value) => alphabet.literal(atoms[atom], *value),
                Node::And(_) => {
                    parts.try_fold(alphabet.constant(true), |a, b| poll().and(a.and(b)))?
                }
                Node::Or(_) => {
                    parts.try_fold(alphabet.constant(false), |a, b| poll().and(a.or(b)))?
                }
                Node::Temporal(..) => {
                    alphabet.literal(alphabet.signals[index][&Signal::Trigger], true)
                }
            };
            if matches!(node, Node::Temporal(_, _, Asked::First)) {
                later = poll().and(later.and(&skeleton.not()))?;
            }
            alphabet.skeletons.push(skeleton);
        }
        alphabet.skeletons.push(later);
        Ok(alphabet)
    }

    fn constant(&self, value: bool) -> Letter {
        Letter(if value { self.bdds.mk_true() } else { self.bdds.mk_false() })
    }

    fn literal(&self, variable: usize, value: bool) -> Letter {
        Letter(self.bdds.mk_literal(BddVariable::from_index(variable), value))
    }

    /// The root, then each tester before those of its arguments.
    pub(super) fn lift(&self, network: &Network, words: Words, poll: Poll) -> Result<Vec<Lifted>> {
        let root = [network.nodes.len() - 1, network.nodes.len()];
        let mut all = vec![self.lift_tester(
            "root",
            &Tester::root(),
            &BTreeMap::new(),
            &root,
            words,
            poll,
        )?];
        for (name, node, tester) in numbered(network) {
            let arguments = network.nodes[node].arguments();
            all.push(self.lift_tester(
                &name,
                tester,
                &self.signals[node],
                arguments,
                words,
                poll,
            )?);
        }
        Ok(all)
    }

    fn lift_tester(
        &self,
        name: &str,
        tester: &Tester,
        signals: &BTreeMap<Signal, usize>,
        arguments: &[usize],
        words: Words,
        poll: Poll,
    ) -> Result<Lifted> {
        let meaning = |(signal, value)| match signal {
            Signal::Argument(i) if value => self.skeletons[arguments[i]].clone(),
            Signal::Argument(i) => self.skeletons[arguments[i]].not(),
            _ => self.literal(signals[&signal], value),
        };
        let (mut automata, mut timed) = (Vec::new(), 0);
        for automaton in tester.automata() {
            let mut edges = im::Vector::new();
            for edge in automaton.edges() {
                poll()?;
                let mut literals = edge.letter.literals();
                let letter =
                    literals.try_fold(self.constant(true), |all, l| all.and(&meaning(l)))?;
                let (guard, resets) = (edge.guard.to_vec(), edge.resets.to_vec());
                edges.push_back(JointEdge {
                    source: edge.source,
                    letter,
                    guard,
                    resets,
                    target: edge.target,
                });
            }
            let locations = automaton.locations().map(|location| JointLocation {
                name: location.name.clone(),
                initial: location.initial,
                is_final: location.is_final,
                accepting: vec![location.accepting],
            });
            timed += usize::from(!automaton.clocks().is_empty());
            let lifted = Product {
                name: format!("{name}_{}", automaton.name()),
                words,
                variables: self.variables.clone(),
                clocks: automaton.clocks().iter().map(|x| format!("{name}_{x}{timed}")).collect(),
                buchi_sets: 1,
                locations: locations.collect(),
                edges,
            };
            automata.push(lifted.pruned());
        }
        let private = signals.iter().filter(|(signal, _)| **signal != Signal::Trigger);
        Ok(Lifted {
            name: name.to_owned(),
            automata,
            trigger: signals.get(&Signal::Trigger).copied(),
            private: private.map(|(_, &variable)| variable).collect(),
        })
    }
}
