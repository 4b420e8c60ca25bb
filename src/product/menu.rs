//! The inputs that are worth giving the testers at one event.
//!
//! The testers see only their triggers and arguments, so the atoms are quantified away. That leaves
//! the *feasible* inputs. Among them, a vector is *improved* by raising one argument or lowering one
//! trigger, and only those with no feasible improvement are tried.
//!
//! **Why no word is lost.** Testers are monotone: after an improved vector, the rest of an accepting
//! run can be followed at the same times, fulfilling each promise at least as soon. Improve the
//! first event of an accepting run as far as possible, then the second, and so on. Free atoms may
//! change on the way, so this keeps some word, and keeps a given word when its letters are fixed.
//!
//! A step that makes no use of a raised argument is also a step with that argument low. If some
//! trigger could then be lowered, the step is [wasteful](Menu::is_wasteful) and is skipped: that
//! improvement lowers a trigger, and none raises one, so improving still comes to an end.
//!
//! A modality and its negation are never triggered together, as no accepting run does that.

use biodivine_lib_bdd::{Bdd, BddVariable, op_function};

use super::Circuit;
use super::boolean::{and, and_not, combine, or};
use crate::Result;
use crate::budget::Budget;
use crate::testers::{Inputs, Outlook, TRIGGER};

/// The truth of the atoms that a word or a model fixes at an event.
#[derive(Clone, Debug, Default)]
pub(crate) struct Letter {
    /// Equal numbers stand for equal letters.
    pub(crate) number: usize,
    /// By the alphabet that the product was given.
    pub(crate) truths: std::sync::Arc<[bool]>,
}

/// The inputs of one tester that are always raised, and those that vary.
#[derive(Clone, Copy, Default)]
pub(super) struct Dish {
    pub(super) raised: Inputs,
    pub(super) open: Inputs,
}

pub(super) struct Menu {
    /// What the variables must satisfy, the free atoms included.
    pub(super) relation: Bdd,
    /// By part.
    pub(super) dishes: Vec<Dish>,
    /// The values of the open inputs to try.
    pub(super) choices: Bdd,
    /// All feasible values of the open inputs, if `choices` has only the best.
    feasible: Option<Bdd>,
}

/// The numbers of the bits that are set.
pub(super) fn bits(mut inputs: Inputs) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (inputs != 0).then(|| inputs.trailing_zeros())?;
        inputs &= inputs - 1;
        Some(bit)
    })
}

/// The value of an input that improves on the other.
pub(super) fn better(bit: u32) -> bool {
    1 << bit != TRIGGER
}

fn relation(
    circuit: &Circuit,
    is_first: bool,
    outlooks: &[Outlook],
    letter: &[(BddVariable, bool)],
) -> Result<Bdd> {
    let variables = &circuit.variables;
    let given = |function: &Bdd| match letter {
        [] => function.clone(),
        _ => function.restrict(letter),
    };
    let mut rules = Vec::new();
    for (part, outlook) in circuit.parts.iter().zip(outlooks) {
        let is = |bit, value| variables.mk_literal(part.variable(bit), value);
        for bit in bits(outlook.watched & !TRIGGER) {
            rules.push(or(&is(bit, false), &given(&part.arguments[bit as usize - 1]))?);
        }
        rules.extend(combine(bits(outlook.needs_one_of).map(|bit| is(bit, true)).collect(), or)?);
        rules.extend(outlook.refuses_trigger.then(|| is(0, false)));
    }
    for &[one, other] in &circuit.opposites {
        rules.push(or(&variables.mk_not_var(one), &variables.mk_not_var(other))?);
    }
    rules.extend(is_first.then(|| given(&circuit.root)));
    Ok(combine(rules, and)?.unwrap_or_else(|| variables.mk_true()))
}

impl Menu {
    pub(super) fn new(
        circuit: &Circuit,
        (is_first, outlooks): (bool, &[Outlook]),
        letter: &[(BddVariable, bool)],
        only_best: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let relation = relation(circuit, is_first, outlooks, letter)?;
        let parts = || circuit.parts.iter().zip(outlooks);
        let mut is_watched = vec![false; circuit.variables.num_vars().into()];
        for (part, outlook) in parts() {
            bits(outlook.watched).for_each(|bit| is_watched[part.variable(bit).to_index()] = true);
        }
        let feasible = Bdd::binary_op_with_exists_trigger(
            &relation,
            &circuit.variables.mk_true(),
            |variable| !is_watched[variable.to_index()],
            op_function::and,
        );
        let Some(forced) = feasible.necessary_clause() else {
            return Ok(Self { relation, dishes: Vec::new(), choices: feasible, feasible: None });
        };
        let feasible = feasible.restrict_valuation(&forced);
        let matters = feasible.support_set();

        let (mut dishes, mut choices) = (Vec::new(), feasible.clone());
        for (part, outlook) in parts() {
            let mut dish = Dish::default();
            for bit in bits(outlook.watched) {
                let variable = part.variable(bit);
                let indifferent = only_best && !matters.contains(&variable);
                match forced.get_value(variable).or(indifferent.then_some(better(bit))) {
                    Some(value) => dish.raised |= Inputs::from(value) << bit,
                    None => dish.open |= 1 << bit,
                }
            }
            for bit in bits(dish.open).filter(|_| only_best) {
                budget.check()?;
                let variable = part.variable(bit);
                let improvable = Bdd::fused_binary_flip_op(
                    (&feasible, None),
                    (&circuit.variables.mk_literal(variable, better(bit)), None),
                    Some(variable),
                    op_function::and,
                );
                choices = and_not(&choices, &improvable)?;
            }
            dishes.push(dish);
        }
        Ok(Self { relation, dishes, choices, feasible: only_best.then_some(feasible) })
    }

    /// Whether lowering these arguments of one part would let some trigger be lowered.
    pub(super) fn is_wasteful(
        &self,
        circuit: &Circuit,
        inputs: &[Inputs],
        part: usize,
        unused: Inputs,
    ) -> bool {
        let Some(feasible) =
            self.feasible.as_ref().filter(|_| unused & self.dishes[part].open != 0)
        else {
            return false;
        };
        let feasible_without = |trigger: usize| {
            let (mut node, mut owner) = (feasible.root_pointer(), 0);
            while !node.is_terminal() {
                let variable = feasible.var_of(node).to_index();
                while circuit.parts.get(owner + 1).is_some_and(|p| p.first_variable <= variable) {
                    owner += 1;
                }
                let mut raised = inputs[owner];
                raised &= if owner == part { !unused } else { !0 };
                raised &= if owner == trigger { !TRIGGER } else { !0 };
                node = match raised >> (variable - circuit.parts[owner].first_variable) & 1 {
                    0 => feasible.low_link_of(node),
                    _ => feasible.high_link_of(node),
                };
            }
            node.is_one()
        };
        (0..inputs.len())
            .any(|t| inputs[t] & self.dishes[t].open & TRIGGER != 0 && feasible_without(t))
    }
}
