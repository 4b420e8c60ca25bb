//! Splits guards and invariants into conditions on integers and tests of single clocks.

use mitppl_oracle::Relation;

use super::{Lowering, Type};
use crate::Result;
use crate::model::code::{Cell, ClockTest, Expr, Guard, Operator, mirrored, opposite};
use crate::model::syntax::{Connective, Form, Term};

/// How a part of a guard counts.
#[derive(Clone, Copy)]
struct Context<'a> {
    /// The truth value that the part must have.
    truth: bool,
    /// The part counts only if all of these hold.
    when: &'a [Expr],
    /// What it costs to copy `when`.
    weight: usize,
}

impl Lowering<'_> {
    /// Adds the conjunction of `terms` to `guard`.
    pub(in crate::model) fn guard(&mut self, terms: &[Term], guard: &mut Guard) -> Result<()> {
        for term in terms {
            let mut part = Guard::default();
            self.constrain(term, Context { truth: true, when: &[], weight: 0 }, &mut part)?;
            part.expressions()
                .try_for_each(|expression| self.require_pure(expression, term.site))?;
            guard.conditions.append(&mut part.conditions);
            guard.clocks.append(&mut part.clocks);
        }
        Ok(())
    }

    pub(super) fn mentions_clock(&self, term: &Term) -> bool {
        match term.form {
            Form::Name(_) | Form::Index(..) | Form::Field(..) => {
                self.type_of(term) == Some(&Type::Clock)
            }
            Form::Call(..) => false,
            // Inside, the name of a clock may be the bound variable's: that is sorted out later.
            _ => term.operands().into_iter().any(|operand| self.mentions_clock(operand)),
        }
    }

    fn constrain(&mut self, term: &Term, context: Context, guard: &mut Guard) -> Result<()> {
        let conjunction = if context.truth { Connective::And } else { Connective::Or };
        self.spend(context.weight, term.site)?;
        self.nested(term.site, |this| match &term.form {
            Form::Junction(connective, operands) if *connective == conjunction => {
                operands.iter().try_for_each(|operand| this.constrain(operand, context, guard))
            }
            _ if !this.mentions_clock(term) => this.condition(term, context, guard),
            Form::Not(operand) => {
                this.constrain(operand, Context { truth: !context.truth, ..context }, guard)
            }
            Form::Quantified(Some(connective), binder, body) if *connective == conjunction => {
                this.for_each_value(binder, |this| this.constrain(body, context, guard)).map(drop)
            }
            Form::Junction(_, operands) => {
                let (timed, others): (Vec<_>, Vec<_>) =
                    operands.iter().partition(|o| this.mentions_clock(o));
                match timed[..] {
                    [timed] => this.constrain_if(&others, !context.truth, timed, context, guard),
                    _ => {
                        Err(this.source.unsupported(term.site, "disjunctions of clock constraints"))
                    }
                }
            }
            Form::If(condition, then, otherwise) => {
                this.constrain_if(&[condition], true, then, context, guard)?;
                this.constrain_if(&[condition], false, otherwise, context, guard)
            }
            Form::Binary(Operator::Compare(relation), left, right) => {
                let relation = if context.truth { *relation } else { opposite(*relation) };
                this.test(left, relation, right, context, guard)
            }
            _ => this.condition(term, context, guard),
        })
    }

    /// Requires `term` only where each of `conditions` has the value `truth`.
    fn constrain_if(
        &mut self,
        conditions: &[&Term],
        truth: bool,
        term: &Term,
        context: Context,
        guard: &mut Guard,
    ) -> Result<()> {
        let (mut when, before) = (context.when.to_vec(), self.spent);
        for condition in conditions {
            when.push(with_truth(self.expression(condition)?, truth));
        }
        let weight = context.weight + self.spent - before;
        self.constrain(term, Context { when: &when, weight, ..context }, guard)
    }

    fn condition(&mut self, term: &Term, context: Context, guard: &mut Guard) -> Result<()> {
        let mut condition = with_truth(self.expression(term)?, context.truth);
        if !context.when.is_empty() {
            condition = Expr::any(vec![Expr::all(context.when.to_vec()).negated(), condition]);
        }
        if condition.constant().is_none_or(|value| value == 0) {
            guard.conditions.push(condition);
        }
        Ok(())
    }

    fn test(
        &mut self,
        left: &Term,
        relation: Relation,
        right: &Term,
        context: Context,
        guard: &mut Guard,
    ) -> Result<()> {
        let site = left.site.to(right.site);
        let (timed, relation, bound) = if self.mentions_clock(left) {
            (left, relation, right)
        } else {
            (right, mirrored(relation), left)
        };
        let shifted = self.shifted_clock(timed)?.filter(|_| !self.mentions_clock(bound));
        let Some((clock, shift)) = shifted else {
            return Err(self
                .source
                .unsupported(site, "clock differences and other arithmetic on clocks"));
        };
        if relation == Relation::NotEqual {
            let error =
                self.source.unsupported(site, "constraints that a clock differs from a value");
            return Err(error.help("use two edges, with `<` and with `>`"));
        }
        let bound = Expr::binary(Operator::Subtract, self.expression(bound)?, shift, site);
        match Expr::all(context.when.to_vec()) {
            Expr::Constant(0) => {}
            Expr::Constant(_) => {
                guard.clocks.push(ClockTest { clock, relation, bound, when: None })
            }
            when => guard.clocks.push(ClockTest { clock, relation, bound, when: Some(when) }),
        }
        Ok(())
    }

    /// Reads `term` as a clock plus an integer.
    pub(super) fn shifted_clock(&mut self, term: &Term) -> Result<Option<(Cell, Expr)>> {
        let (operator, timed, number) = match &term.form {
            Form::Binary(operator @ (Operator::Add | Operator::Subtract), left, right)
                if !self.mentions_clock(right) =>
            {
                (*operator, left, right)
            }
            Form::Binary(Operator::Add, left, right) if !self.mentions_clock(left) => {
                (Operator::Add, right, left)
            }
            _ if self.type_of(term) == Some(&Type::Clock) => {
                return Ok(Some((self.object(term)?.cell(term.site), Expr::Constant(0))));
            }
            _ => return Ok(None),
        };
        let Some((clock, shift)) = self.nested(term.site, |this| this.shifted_clock(timed))? else {
            return Ok(None);
        };
        Ok(Some((clock, Expr::binary(operator, shift, self.expression(number)?, term.site))))
    }
}

fn with_truth(expression: Expr, truth: bool) -> Expr {
    if truth { expression } else { expression.negated() }
}
