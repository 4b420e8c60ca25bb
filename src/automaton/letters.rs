//! Letters as BDDs, and back.

use biodivine_lib_bdd::{Bdd, BddPartialValuation, BddVariable, BddVariableSet, op_function};
use indexmap::IndexSet;

use super::{Cube, Literal, Translation};
use crate::budget::Budget;
use crate::{Error, Result};

/// The most nodes in the BDD of one letter.
const MAX_NODES: usize = 100_000;
/// The most cubes in one letter.
const MAX_CUBES: usize = 10_000;
/// The most variables that one product reads.
const MAX_VARIABLES: usize = 2_000;

/// The variables that a translation reads, in order of first use. That keeps those of one tester
/// close together, and so the BDDs small.
pub(super) struct Letters {
    set: BddVariableSet,
    order: IndexSet<usize>,
}

impl Letters {
    pub(super) fn new(translation: &Translation) -> Result<Self> {
        let edges = translation.automata.iter().flat_map(|automaton| &automaton.edges);
        let literals = edges.flat_map(|edge| &edge.letter).flatten();
        let order: IndexSet<usize> = literals.map(|literal| literal.variable).collect();
        if order.len() > MAX_VARIABLES {
            return Err(too_large(MAX_VARIABLES, "propositions and triggers"));
        }
        Ok(Self { set: BddVariableSet::new_anonymous(order.len() as u16), order })
    }

    pub(super) fn constant(&self, value: bool) -> Bdd {
        if value { self.set.mk_true() } else { self.set.mk_false() }
    }

    pub(super) fn bdd(&self, letter: &[Cube]) -> Result<Bdd> {
        letter.iter().try_fold(self.constant(false), |all, cube| {
            let values = cube.iter().filter_map(|literal| {
                let position = self.order.get_index_of(&literal.variable)?;
                Some((BddVariable::from_index(position), literal.value))
            });
            or(
                &all,
                &self.set.mk_conjunctive_clause(&BddPartialValuation::from_values_iter(values)),
            )
        })
    }

    /// Quantifies existentially over the variables that are `hidden`.
    pub(super) fn hide(&self, letter: &Bdd, hidden: impl Fn(usize) -> bool) -> Bdd {
        letter.exists_trigger(|variable| hidden(self.order[variable.to_index()]))
    }

    /// An irredundant disjunction of prime cubes.
    pub(super) fn cubes(&self, letter: &Bdd, budget: &Budget) -> Result<Vec<Cube>> {
        let mut cubes = vec![];
        self.cover(letter, letter, &mut vec![], &mut cubes, budget)?;
        cubes.iter_mut().for_each(|cube| cube.sort());
        cubes.sort();
        Ok(cubes)
    }

    /// The algorithm of Minato and Morreale: finds cubes that cover `least` and stay within `most`,
    /// pushes each with `prefix` in front, and returns their disjunction.
    fn cover(
        &self,
        least: &Bdd,
        most: &Bdd,
        prefix: &mut Cube,
        cubes: &mut Vec<Cube>,
        budget: &Budget,
    ) -> Result<Bdd> {
        if least.is_false() {
            return Ok(least.clone());
        }
        if most.is_true() {
            if cubes.len() == MAX_CUBES {
                return Err(too_large(MAX_CUBES, "cubes in one letter"));
            }
            cubes.push(prefix.clone());
            return Ok(most.clone());
        }
        budget.check()?;
        let top = least.var_of(least.root_pointer()).min(most.var_of(most.root_pointer()));
        let split = |bdd: &Bdd| [false, true].map(|value| bdd.var_restrict(top, value));
        let (least, most) = (split(least), split(most));
        let (mut covered, mut left) = (self.constant(false), self.constant(false));
        for value in [false, true] {
            let (this, other) = (usize::from(value), usize::from(!value));
            prefix.push(Literal { variable: self.order[top.to_index()], value });
            let needs_literal = least[this].and_not(&most[other]);
            let part = self.cover(&needs_literal, &most[this], prefix, cubes, budget)?;
            prefix.pop();
            left = or(&left, &least[this].and_not(&part))?;
            covered = or(&covered, &part.var_select(top, value))?;
        }
        or(&covered, &self.cover(&left, &and(&most[0], &most[1])?, prefix, cubes, budget)?)
    }
}

pub(super) fn and(left: &Bdd, right: &Bdd) -> Result<Bdd> {
    within_limit(Bdd::binary_op_with_limit(MAX_NODES, left, right, op_function::and))
}

pub(super) fn or(left: &Bdd, right: &Bdd) -> Result<Bdd> {
    within_limit(Bdd::binary_op_with_limit(MAX_NODES, left, right, op_function::or))
}

fn within_limit(result: Option<Bdd>) -> Result<Bdd> {
    result.ok_or_else(|| too_large(MAX_NODES, "BDD nodes in one letter"))
}

pub(super) fn too_large(limit: usize, things: &str) -> Error {
    Error::limit(format!("the flat automaton is past the limit of {limit} {things}"))
        .help("`--layout network` keeps the testers apart, and is far smaller")
}
