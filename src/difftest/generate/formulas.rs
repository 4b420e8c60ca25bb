//! Random formulas.

use mitppl_oracle::Direction::{self, Future, Past};
use mitppl_oracle::{Bound, Formula, Interval, Modality};

use super::Dice;
use crate::difftest::kinds::weight;
use crate::syntax::Temporal;

pub(crate) type Operator = (Temporal, Direction);

pub(crate) const OPERATORS: [Operator; 14] = {
    let mut all = [(Temporal::Eventually, Future); 14];
    let mut index = 0;
    while index < all.len() {
        all[index] = (Temporal::ALL[index % 7], if index < 7 { Future } else { Past });
        index += 1;
    }
    all
};

pub(super) const PROPS: [&str; 3] = ["p", "q", "r"];

/// Which formulas to make.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape<'a> {
    /// Not empty.
    pub(crate) operators: &'a [Operator],
    /// The most temporal operators in one formula, before any sharing.
    pub(crate) modalities: usize,
    /// The largest [`weight`], which bounds the work of the reference.
    pub(crate) weight: usize,
    /// The largest bound of an interval; at least 2.
    pub(crate) bound: i64,
    /// Only what can be written in the syntax that MightyPPL accepts.
    pub(crate) portable: bool,
}

impl Shape<'_> {
    /// For running a word through the testers.
    pub(crate) const MEMBERSHIP: Self =
        Self { operators: &OPERATORS, modalities: 4, weight: 14, bound: 6, portable: false };
    /// For deciding satisfiability with the reference, or exporting.
    pub(crate) const DECISION: Self =
        Self { modalities: 2, weight: 8, bound: 4, ..Self::MEMBERSHIP };
    /// For what needs no automata, or only the optimised build.
    pub(crate) const LARGE: Self = Self { modalities: 6, weight: 40, bound: 8, ..Self::MEMBERSHIP };
}

/// Makes formulas over `p`, `q` and `r` that share subformulas and intervals with each other. Bounds
/// are whole numbers, and one-point intervals are only those that are allowed everywhere.
pub(crate) struct Formulas<'a, 'bytes> {
    pub(super) dice: &'a mut Dice<'bytes>,
    pub(super) shape: Shape<'a>,
    props: usize,
    made: Vec<Formula>,
}

impl<'a, 'bytes> Formulas<'a, 'bytes> {
    pub(crate) fn new(dice: &'a mut Dice<'bytes>, shape: Shape<'a>) -> Self {
        let props = dice.pick(&[2, 2, 3]);
        Self { dice, shape, props, made: Vec::new() }
    }

    /// Any formula of the shape.
    pub(crate) fn any(&mut self) -> Formula {
        self.light(Self::part)
    }

    /// A formula whose outermost operator is `operator`, with up to `inner` temporal ones inside.
    pub(crate) fn headed(&mut self, operator: Operator, inner: usize) -> Formula {
        self.light(|this| {
            let inner = this.dice.below(inner + 1);
            this.temporal(operator, inner)
        })
    }

    /// The first result of `make` that is light enough. The allowance grows with each attempt, so
    /// that there is one.
    pub(super) fn light(&mut self, mut make: impl FnMut(&mut Self) -> Formula) -> Formula {
        let mut attempts = 0;
        loop {
            self.made.clear();
            let formula = make(self);
            if weight(&formula) <= self.shape.weight + attempts / 64 {
                return formula;
            }
            attempts += 1;
        }
    }

    /// A formula with as many temporal operators as the shape allows, or fewer, of any weight.
    pub(super) fn part(&mut self) -> Formula {
        let modalities = 1 + self.dice.below(self.shape.modalities);
        self.with(modalities)
    }

    fn with(&mut self, modalities: usize) -> Formula {
        if modalities == 0 {
            return self.propositional();
        }
        let formula = if !self.made.is_empty() && self.dice.one_in(6) {
            self.dice.pick(&self.made)
        } else if self.dice.one_in(if modalities > 1 { 2 } else { 4 }) {
            let count = if self.dice.one_in(5) { 3 } else { 2 };
            let parts = self.share_out(modalities, count);
            self.connect(parts)
        } else {
            let operator = self.dice.pick(self.shape.operators);
            self.temporal(operator, modalities - 1)
        };
        self.made.push(formula.clone());
        if self.dice.one_in(4) { !formula } else { formula }
    }

    /// `count` formulas that have `modalities` temporal operators between them.
    fn share_out(&mut self, modalities: usize, count: usize) -> Vec<Formula> {
        let mut shares = vec![0; count];
        for _ in 0..modalities {
            shares[self.dice.below(count)] += 1;
        }
        shares.into_iter().map(|share| self.with(share)).collect()
    }

    /// `formula` and a literal, in either order, joined by a Boolean operator.
    pub(crate) fn beside_a_literal(&mut self, formula: Formula) -> Formula {
        let mut parts = vec![formula, self.literal()];
        parts.rotate_left(self.dice.below(2));
        self.connect(parts)
    }

    /// Joins two or more formulas with a Boolean operator.
    pub(super) fn connect(&mut self, mut parts: Vec<Formula>) -> Formula {
        match self.dice.below(if parts.len() == 2 { 6 } else { 4 }) {
            0 | 1 => Formula::And(parts),
            2 | 3 => Formula::Or(parts),
            4 => Formula::implies(parts.remove(0), parts.remove(0)),
            _ => Formula::iff(parts.remove(0), parts.remove(0)),
        }
    }

    fn propositional(&mut self) -> Formula {
        match self.dice.below(16) {
            0..=12 => self.literal(),
            13 | 14 => {
                let parts = vec![self.literal(), self.literal()];
                self.connect(parts)
            }
            _ => Formula::Const(self.dice.coin()),
        }
    }

    pub(super) fn literal(&mut self) -> Formula {
        let prop = Formula::prop(self.dice.pick(&PROPS[..self.props]));
        if self.dice.one_in(4) { !prop } else { prop }
    }

    pub(super) fn temporal(&mut self, (operator, direction): Operator, inner: usize) -> Formula {
        let plain_pnueli = self.shape.portable && operator.arity().is_none();
        let counts: &[usize] = if plain_pnueli { &[2, 2, 3] } else { &[2, 2, 2, 3, 3, 1, 4] };
        let count = operator.arity().unwrap_or_else(|| self.dice.pick(counts));
        let strict = plain_pnueli || !self.dice.one_in(5);
        let modality = Modality { direction, strict, interval: self.interval(operator) };
        operator.apply(modality, self.share_out(inner, count))
    }

    /// An interval that `operator` may have.
    pub(super) fn interval(&mut self, operator: Temporal) -> Interval {
        loop {
            let Shape { bound, .. } = self.shape;
            let lower = self.dice.between(1, bound - 1);
            let (lower, upper) = match self.dice.below(16) {
                0..=6 => (lower, Some(self.dice.between(lower + 1, bound))),
                7..=10 => (0, Some(self.dice.between(1, bound))),
                11 | 12 => (lower, None),
                13 | 14 => (0, None),
                _ if operator == Temporal::Next => (lower, Some(lower)),
                _ => (0, Some(0)),
            };
            let point = upper == Some(lower);
            let closed = point || !self.dice.one_in(if lower == 0 { 4 } else { 2 });
            let lower = Bound { value: lower.into(), closed };
            let closed = point || self.dice.coin();
            let upper = upper.map(|upper| Bound { value: upper.into(), closed });
            if let Ok(interval) = Interval::new(lower, upper)
                && self.admits(operator, interval)
            {
                return interval;
            }
        }
    }

    pub(super) fn admits(&self, operator: Temporal, interval: Interval) -> bool {
        let from_zero = interval.lower() == Interval::ALL.lower();
        let pnueli = operator.arity().is_none();
        let stated = from_zero || !pnueli && (!interval.is_point() || operator == Temporal::Next);
        stated && (!self.shape.portable || crate::syntax::mightyppl::admits(operator, interval))
    }
}
