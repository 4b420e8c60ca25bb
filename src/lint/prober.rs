//! Asks whether a goal can be met together with some requirements, looking at few of them.
//!
//! A question starts with the goal alone. The oracle tries the word that comes back on the other
//! requirements, and those that it violates join the next search. So a "yes" is a word that the
//! oracle accepts for all of them, and a "no" comes with the few requirements that cause it. Both
//! are kept, since one answer often settles later questions.

use mitppl_oracle::{Formula, holds};

use crate::Result;
use crate::api::{Solver, Spec, Witness};
use crate::budget::Budget;

/// Requirements, as their indices in the spec, in ascending order.
pub(super) type Set = Vec<usize>;

pub(super) enum Reply {
    /// A word of the goal and all the requirements.
    Word(Witness),
    /// No word satisfies the goal and these of the requirements.
    Refuted(Set),
}

pub(super) struct Prober<'a> {
    solver: &'a Solver<'a>,
    spec: &'a Spec,
    /// Each word found, with whether it is known to satisfy each requirement.
    words: Vec<(Witness, Vec<bool>)>,
    refutations: Vec<(Formula, Set)>,
}

impl<'a> Prober<'a> {
    pub(super) fn new(solver: &'a Solver<'a>, spec: &'a Spec) -> Self {
        Self { solver, spec, words: Vec::new(), refutations: Vec::new() }
    }

    pub(super) fn ask(&mut self, goal: &Formula, pool: &[usize], budget: &Budget) -> Result<Reply> {
        if let Some(reply) = self.recall(goal, pool) {
            return Ok(reply);
        }
        let mut active = Set::new();
        loop {
            let requirements = active.iter().map(|&at| self.spec.formula(at).clone());
            let formula = Formula::And([goal.clone()].into_iter().chain(requirements).collect());
            let Some(witness) = self.solver.solve(&formula, budget)? else {
                self.refutations.push((goal.clone(), active.clone()));
                return Ok(Reply::Refuted(active));
            };
            let meets = |at| active.contains(&at) || satisfies(&witness, self.spec.formula(at));
            let met: Vec<_> = (0..self.spec.len()).map(meets).collect();
            let missed: Set = pool.iter().copied().filter(|&at| !met[at]).collect();
            self.words.push((witness.clone(), met));
            if missed.is_empty() {
                return Ok(Reply::Word(witness));
            }
            active.extend(missed);
            active.sort_unstable();
        }
    }

    /// Drops from `core`, which refutes the goal, each requirement that is not needed for that. If
    /// this fails, `core` still refutes the goal.
    pub(super) fn shrink(&mut self, goal: &Formula, core: &mut Set, budget: &Budget) -> Result<()> {
        for candidate in core.clone().into_iter().rev() {
            if core.contains(&candidate)
                && let Reply::Refuted(smaller) =
                    self.ask(goal, &without(core, candidate), budget)?
            {
                *core = smaller;
            }
        }
        Ok(())
    }

    fn recall(&self, goal: &Formula, pool: &[usize]) -> Option<Reply> {
        let refutes = |(refuted, core): &&(Formula, Set)| {
            refuted == goal && core.iter().all(|at| pool.contains(at))
        };
        if let Some((_, core)) = self.refutations.iter().rev().find(refutes) {
            return Some(Reply::Refuted(core.clone()));
        }
        let answers = |(witness, met): &&(Witness, Vec<bool>)| {
            pool.iter().all(|&at| met[at]) && satisfies(witness, goal)
        };
        self.words.iter().find(answers).map(|(witness, _)| Reply::Word(witness.clone()))
    }
}

/// Whether the oracle confirms it. Where it cannot tell, a search has to.
fn satisfies(witness: &Witness, formula: &Formula) -> bool {
    witness.word().is_some_and(|word| holds(formula, word) == Ok(true))
}

pub(super) fn without(set: &[usize], member: usize) -> Set {
    set.iter().copied().filter(|&at| at != member).collect()
}
