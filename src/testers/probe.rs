//! Turns a step, written as code that asks about clocks, into guarded edges.

use super::{Effect, Move};
use crate::zones::Constraint;

/// Answers a step's questions, and notes the guard under which those answers are right.
#[derive(Default)]
pub(super) struct Probe {
    /// The answers of this run. Past the end, the answer is yes.
    answers: Vec<bool>,
    asked: usize,
    guard: Vec<Constraint>,
}

impl Probe {
    /// Runs `step` once on each sequence of answers, yes before no.
    pub(super) fn explore(step: impl Fn(&mut Self) -> Option<Effect>) -> Vec<Move> {
        let mut probe = Self::default();
        let mut moves = Vec::new();
        loop {
            let effect = step(&mut probe);
            let guard = std::mem::take(&mut probe.guard);
            moves.extend(effect.map(|effect| Move { guard, effect }));
            let Some(last_yes) = probe.answers.iter().rposition(|&answer| answer) else {
                return moves;
            };
            probe.answers.truncate(last_yes);
            probe.answers.push(false);
            probe.asked = 0;
        }
    }

    /// A nondeterministic choice.
    pub(super) fn guess(&mut self) -> bool {
        if self.asked == self.answers.len() {
            self.answers.push(true);
        }
        self.asked += 1;
        self.answers[self.asked - 1]
    }

    /// Whether the clocks, as they were before this event, pass the test.
    pub(super) fn test(&mut self, test: Option<Constraint>) -> bool {
        let Some(constraint) = test else { return true };
        let passed = self.guess();
        self.guard.push(if passed { constraint } else { constraint.negated() });
        passed
    }

    /// Rejects unless the clocks pass the test.
    pub(super) fn require(&mut self, test: Option<Constraint>) -> Option<()> {
        self.test(test).then_some(())
    }
}
