//! The testers of a formula, wired together.
//!
//! There is a BDD variable for each atom, each trigger and each argument of a tester. The formula
//! and each argument become Boolean functions of the atoms and the triggers, monotone in the
//! triggers. A word satisfies the formula exactly if the variables can be set at each event so that
//! the formula's function holds at the first, each raised argument's function holds, and every
//! tester accepts.

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet};
use mitppl_oracle::{Atom, Formula};
use rustc_hash::FxHashMap;

use super::boolean::{and, combine, or};
use super::layout::{Context, Layout, Leaf, Use};
use super::{Unit, order};
use crate::budget::Budget;
use crate::simplify::{Node, Terms};
use crate::testers::Tester;
use crate::tuning::{Optimisation, Tuning};
use crate::{Error, Result};

/// The most BDD variables.
const MAX_VARIABLES: usize = 10_000;
/// Larger Boolean combinations say little about a good order of variables.
const MAX_GROUP: usize = 6;

pub(crate) struct Circuit {
    pub(super) variables: BddVariableSet,
    pub(super) atoms: Vec<(Atom, BddVariable)>,
    /// In the order of their variables.
    pub(super) parts: Vec<Part>,
    /// The indices of the parts, each before those in its arguments.
    pub(super) top_down: Vec<usize>,
    /// What holds at the first event.
    pub(super) root: Bdd,
    /// Triggers of a modality and of its negation.
    pub(super) opposites: Vec<[BddVariable; 2]>,
}

pub(super) struct Part {
    pub(super) tester: Tester,
    /// The variable of the trigger. Those of the arguments follow it.
    pub(super) first_variable: usize,
    pub(super) arguments: Vec<Bdd>,
    /// The parts whose triggers occur in the arguments.
    pub(super) children: Vec<usize>,
}

impl Part {
    /// The variable of a bit of the tester's inputs.
    pub(super) fn variable(&self, bit: u32) -> BddVariable {
        BddVariable::from_index(self.first_variable + bit as usize)
    }
}

impl Circuit {
    /// An atom that `may_fix` allows can be fixed at `false`, if that keeps some word.
    pub(crate) fn new(
        formula: &Formula,
        unit: Unit,
        may_fix: impl Fn(&Atom) -> bool,
        tuning: Tuning,
        budget: &Budget,
    ) -> Result<Self> {
        let mut terms = Terms::new(tuning.has(Optimisation::Simplify));
        let mut root = terms.lower(formula);
        if tuning.has(Optimisation::Simplify) {
            root = terms.at_first_event(root);
            root = terms.without_harmful_atoms(root, may_fix);
        }
        let layout = Layout::new(&terms, root, unit, tuning.has(Optimisation::OnePosition))?;
        let root = (root, Context::First);
        Wiring::new(&layout, root, budget)?.finish(root).map(|wired| wired.into_circuit(layout))
    }
}

/// The variables, and the functions that have been built so far.
struct Wiring<'a> {
    layout: &'a Layout<'a>,
    budget: &'a Budget,
    variables: BddVariableSet,
    /// The first variable of each leaf.
    places: FxHashMap<Leaf, usize>,
    functions: FxHashMap<Use, Bdd>,
}

/// A circuit that lacks only its testers.
struct Wired {
    variables: BddVariableSet,
    places: FxHashMap<Leaf, usize>,
    root: Bdd,
    /// By tester.
    arguments: Vec<Vec<Bdd>>,
}

/// The leaves of a Boolean combination, by their index in the layout, cut off past `MAX_GROUP`.
/// Each small combination inside it is noted in `groups`.
fn leaves_of(
    layout: &Layout,
    usage: Use,
    known: &mut FxHashMap<Use, Vec<usize>>,
    groups: &mut Vec<Vec<usize>>,
) -> Vec<usize> {
    if let Some(leaf) = layout.leaf(usage) {
        return Vec::from_iter(layout.leaves.get_index_of(&leaf));
    }
    if let Some(leaves) = known.get(&usage) {
        return leaves.clone();
    }
    let operands = layout.operands(usage).into_iter();
    let mut leaves: Vec<_> = operands.flat_map(|u| leaves_of(layout, u, known, groups)).collect();
    leaves.sort_unstable();
    leaves.dedup();
    leaves.truncate(MAX_GROUP + 1);
    if (2..=MAX_GROUP).contains(&leaves.len()) {
        groups.push(leaves.clone());
    }
    known.insert(usage, leaves.clone());
    leaves
}

impl<'a> Wiring<'a> {
    fn new(layout: &'a Layout<'a>, root: Use, budget: &'a Budget) -> Result<Self> {
        let (known, mut groups) = (&mut FxHashMap::default(), Vec::new());
        leaves_of(layout, root, known, &mut groups);
        for (id, placed) in layout.testers.iter().enumerate() {
            for &argument in &placed.arguments {
                let mut group = leaves_of(layout, argument, known, &mut groups);
                if (1..=MAX_GROUP).contains(&group.len()) {
                    group.extend(layout.leaves.get_index_of(&Leaf::Tester(id)));
                    groups.push(group);
                }
            }
        }
        let (mut places, mut count) = (FxHashMap::default(), 0);
        for index in order::close_together(layout.leaves.len(), &groups) {
            places.insert(layout.leaves[index], count);
            count += match layout.leaves[index] {
                Leaf::Atom(_) => 1,
                Leaf::Tester(id) => 1 + layout.testers[id].arguments.len(),
            };
        }
        if count > MAX_VARIABLES {
            return Err(Error::limit(format!(
                "the spec needs more than the limit of {MAX_VARIABLES} Boolean variables"
            )));
        }
        let variables = BddVariableSet::new_anonymous(count as u16);
        Ok(Self { layout, budget, variables, places, functions: FxHashMap::default() })
    }

    fn function(&mut self, usage: Use) -> Result<Bdd> {
        let negated = usage.0.is_negated();
        if let Some(leaf) = self.layout.leaf(usage) {
            let value = !(negated && matches!(leaf, Leaf::Atom(_)));
            return Ok(self
                .variables
                .mk_literal(BddVariable::from_index(self.places[&leaf]), value));
        }
        if let Some(function) = self.functions.get(&usage) {
            return Ok(function.clone());
        }
        self.budget.check()?;
        let operands = self.layout.operands(usage).into_iter().map(|u| self.function(u));
        let x = operands.collect::<Result<Vec<_>>>()?;
        let function = match self.layout.terms.node(usage.0) {
            Node::Iff(_) => or(&and(&x[0], &x[1])?, &and(&x[2], &x[3])?)?,
            _ if negated => combine(x, or)?.unwrap_or_else(|| self.variables.mk_false()),
            _ => combine(x, and)?.unwrap_or_else(|| self.variables.mk_true()),
        };
        self.functions.insert(usage, function.clone());
        Ok(function)
    }

    fn finish(mut self, root: Use) -> Result<Wired> {
        let mut arguments = Vec::new();
        for placed in &self.layout.testers {
            let functions = placed.arguments.iter().map(|&usage| self.function(usage));
            arguments.push(functions.collect::<Result<_>>()?);
        }
        let root = self.function(root)?;
        Ok(Wired { variables: self.variables, places: self.places, root, arguments })
    }
}

impl Wired {
    fn into_circuit(self, layout: Layout) -> Circuit {
        let Self { variables, places, root, arguments } = self;
        let atoms = layout.leaves.iter().filter_map(|leaf| match leaf {
            Leaf::Atom(term) => match layout.terms.node(*term) {
                Node::Atom(atom) => Some((atom.clone(), BddVariable::from_index(places[leaf]))),
                _ => None,
            },
            Leaf::Tester(_) => None,
        });
        let atoms = atoms.collect();

        let mut parts = Vec::new();
        for (id, (placed, arguments)) in layout.testers.into_iter().zip(arguments).enumerate() {
            let first_variable = places[&Leaf::Tester(id)];
            let part = Part { tester: placed.tester, first_variable, arguments, children: vec![] };
            parts.push((placed.term, part));
        }
        parts.sort_by_key(|(_, part)| part.first_variable);
        let (terms, mut parts): (Vec<_>, Vec<_>) = parts.into_iter().unzip();

        let triggers: Vec<_> = parts.iter().map(|part| part.variable(0)).collect();
        for part in &mut parts {
            let mentioned = part.arguments.iter().flat_map(Bdd::support_set);
            part.children = mentioned.filter_map(|v| triggers.binary_search(&v).ok()).collect();
        }
        let mut top_down: Vec<_> = (0..parts.len()).collect();
        top_down.sort_by_key(|&part| std::cmp::Reverse(terms[part]));
        let opposed = top_down.windows(2).filter(|pair| terms[pair[0]] == !terms[pair[1]]);
        let opposites = opposed.map(|pair| [triggers[pair[0]], triggers[pair[1]]]).collect();
        Circuit { variables, atoms, parts, top_down, root, opposites }
    }
}
