//! Formulas for `sat` and `check`. A random formula is nearly always satisfiable, and a wrong `unsat`
//! is the fault that no witness gives away, so these are made to lie near the border.

use mitppl_oracle::Direction::{Future, Past};
use mitppl_oracle::{Bound, Formula, Interval, Modality, Time};

use super::{Dice, Formulas, Shape};
use crate::difftest::edit;
use crate::syntax::Temporal::{self, Always, Eventually, Next, Pnueli, Release, Until};

/// A formula that is unsatisfiable about as often as not.
pub(crate) fn query(dice: &mut Dice, shape: Shape) -> Formula {
    let sort = dice.below(8);
    Formulas::new(dice, shape).light(|formulas| match sort {
        0 => formulas.part(),
        1 => Formula::And(vec![formulas.part(), formulas.part()]),
        2..=4 => formulas.near_miss(),
        _ => formulas.requirements(),
    })
}

/// A formula to look for among the words of a network: the negation of a typical requirement, or
/// any other.
pub(crate) fn property(dice: &mut Dice, shape: Shape) -> Formula {
    let sort = dice.below(4);
    Formulas::new(dice, shape).light(|formulas| match sort {
        0 => !formulas.requirement(),
        1 => formulas.requirement(),
        _ => formulas.part(),
    })
}

impl Formulas<'_, '_> {
    /// Asks for a formula together with the negation of a slightly different one.
    fn near_miss(&mut self) -> Formula {
        let a = self.part();
        let b = self.vary(&a);
        let (a, b) = if self.dice.coin() { (a, !b) } else { (b, !a) };
        match self.dice.below(8) {
            0 | 1 => Formula::And(vec![a, b]),
            2..=5 => self.untimed(Eventually, Formula::And(vec![a, b])),
            6 => Formula::And(vec![self.untimed(Always, a), self.untimed(Eventually, b)]),
            _ => {
                let (a, b) = (self.untimed(Eventually, a), self.untimed(Always, b));
                Formula::And(vec![self.untimed(Always, a), self.untimed(Eventually, b)])
            }
        }
    }

    /// `formula` with one modality changed a little.
    fn vary(&mut self, formula: &Formula) -> Formula {
        let index = self.dice.pick(&edit::temporal_indices(formula));
        edit::replace(formula, index, |part| {
            let Some((operator, mut modality)) = Temporal::of(part) else { return part.clone() };
            let mut arguments: Vec<_> = part.arguments().into_iter().cloned().collect();
            match self.dice.below(8) {
                0 if operator.arity().is_some() => modality.strict = !modality.strict,
                1 => {
                    let changed = self.dice.below(arguments.len());
                    arguments[changed] = Formula::Const(self.dice.coin());
                }
                _ => modality.interval = self.beside(operator, modality.interval),
            }
            operator.apply(modality, arguments)
        })
    }

    /// An interval with one end moved by 1 or its bracket changed.
    fn beside(&mut self, operator: Temporal, interval: Interval) -> Interval {
        for _ in 0..8 {
            let step = self.dice.between(-1, 1);
            let nudge = |Bound { value, closed }| Bound {
                value: Time::plus(value, step.into()).unwrap_or(value),
                closed: closed != (step == 0),
            };
            let (lower, upper) = (interval.lower(), interval.upper());
            let moved = match upper {
                Some(upper) if self.dice.coin() => Interval::new(lower, Some(nudge(upper))),
                _ => Interval::new(nudge(lower), upper),
            };
            if let Some(moved) = moved.ok().filter(|&moved| self.admits(operator, moved)) {
                return moved;
            }
        }
        self.interval(operator)
    }

    /// A few requirements on the same propositions, and something that sets them off.
    fn requirements(&mut self) -> Formula {
        let start = self.literal();
        let start = match self.dice.below(4) {
            0 => start,
            1 => self.timed(Eventually, vec![start]),
            2 => self.untimed(Eventually, start),
            _ => {
                let once = self.untimed(Eventually, start);
                self.untimed(Always, once)
            }
        };
        let count = 2 + self.dice.below(self.shape.modalities);
        Formula::And([start].into_iter().chain((0..count).map(|_| self.requirement())).collect())
    }

    fn requirement(&mut self) -> Formula {
        let (a, b) = (self.literal(), self.literal());
        let operator = self.dice.pick(&[Eventually, Eventually, Always, Always, Next]);
        let everywhere = match self.dice.below(12) {
            0..=3 => Formula::implies(a, self.timed(operator, vec![b])),
            4 => Formula::implies(a.clone(), self.timed(Always, vec![!a])),
            5 => Formula::implies(a.clone(), !self.timed(Pnueli, vec![b, a])),
            6 => {
                let (operator, c) = (self.dice.pick(&[Until, Release]), self.literal());
                Formula::implies(a, self.timed(operator, vec![c, b]))
            }
            7 | 8 => self.timed(operator, vec![b]),
            9 => self.hurry(a),
            10 => {
                let settled = self.untimed(Always, a);
                return self.untimed(Eventually, settled);
            }
            _ => return self.timed(operator, vec![b]),
        };
        self.untimed(Always, everywhere)
    }

    /// Something that, if it holds at every event, lets little or no time pass.
    fn hurry(&mut self, a: Formula) -> Formula {
        let now = Interval::closed(Time::ZERO, Time::ZERO).unwrap_or(Interval::ALL);
        let operator = self.dice.pick(&[Eventually, Next]);
        let instant = self.restricted(operator, Modality::future(now), vec![a.clone()]);
        match self.dice.below(3) {
            0 => instant,
            1 => Formula::implies(a, instant),
            _ => {
                let long_ago = Interval::new(Bound::closed(2.into()), None);
                let modality = Modality::past(long_ago.unwrap_or(Interval::ALL));
                self.restricted(Always, modality, vec![a])
            }
        }
    }

    fn untimed(&mut self, operator: Temporal, argument: Formula) -> Formula {
        let modality = Modality { strict: self.dice.one_in(3), ..Modality::future(Interval::ALL) };
        self.restricted(operator, modality, vec![argument])
    }

    fn timed(&mut self, operator: Temporal, arguments: Vec<Formula>) -> Formula {
        let direction = if self.dice.one_in(3) { Past } else { Future };
        let modality = Modality { direction, strict: true, interval: self.interval(operator) };
        self.restricted(operator, modality, arguments)
    }

    /// The formula with these parts if the shape has its operator, and otherwise one that it has.
    fn restricted(&mut self, operator: Temporal, at: Modality, arguments: Vec<Formula>) -> Formula {
        if self.shape.operators.contains(&(operator, at.direction)) {
            return operator.apply(at, arguments);
        }
        let other = self.dice.pick(self.shape.operators);
        let other = self.temporal(other, 0);
        self.connect([other].into_iter().chain(arguments).collect())
    }
}
