//! Rewrites a model's code so that statements never stand inside expressions, and so that its times
//! count in the export's unit. The order of evaluation stays the same.

use std::collections::BTreeSet;

use mitppl_oracle::Time;

use super::build::{assign, number, read};
use crate::Result;
use crate::export::units;
use crate::model::{Cell, Declarations, Expr, Guard, Statement, Storage, Variable};

struct Lowering<'a> {
    variables: &'a mut Vec<Variable>,
    unit: Time,
}

/// In a guard, the statements that an expression needs stay in one block around it.
pub(in crate::export) fn lowered(model: &Declarations, unit: Time) -> Result<Declarations> {
    let mut network = model.clone();
    let mut lowering = Lowering { variables: &mut network.variables, unit };
    for process in &mut network.processes {
        for location in &mut process.locations {
            lowering.guard(&mut location.invariant)?;
        }
        for edge in &mut process.edges {
            lowering.guard(&mut edge.guard)?;
            edge.update = lowering.body(&edge.update)?;
        }
    }
    Ok(network)
}

impl Lowering<'_> {
    fn guard(&mut self, guard: &mut Guard) -> Result<()> {
        for test in &mut guard.clocks {
            test.bound = units::counted(test.bound.clone(), self.unit)?;
        }
        let of_tests = guard
            .clocks
            .iter_mut()
            .flat_map(|test| test.when.iter_mut().chain([&mut *test.clock.index, &mut test.bound]));
        for expression in guard.conditions.iter_mut().chain(of_tests) {
            let mut before = vec![];
            let value = self.value(expression, &mut before)?;
            *expression = if before.is_empty() { value } else { Expr::Block(before, value.into()) };
        }
        Ok(())
    }

    fn body(&mut self, statements: &[Statement]) -> Result<Vec<Statement>> {
        let mut out = vec![];
        for statement in statements {
            self.statement(statement, &mut out)?;
        }
        Ok(out)
    }

    fn statement(&mut self, statement: &Statement, out: &mut Vec<Statement>) -> Result<()> {
        let lowered = match statement {
            Statement::Assign(cell, value) => {
                Statement::Assign(self.cell(cell, value, out)?, self.value(value, out)?)
            }
            Statement::SetClock(cell, value) => {
                let cell = self.cell(cell, value, out)?;
                Statement::SetClock(cell, units::counted(self.value(value, out)?, self.unit)?)
            }
            Statement::CopyClock { to, from } => Statement::CopyClock {
                to: self.cell(to, &from.index, out)?,
                from: self.cell(from, &number(0), out)?,
            },
            Statement::Declare(_) => statement.clone(),
            Statement::Evaluate(value) => return self.value(value, out).map(drop),
            Statement::If(condition, then, otherwise) => {
                Statement::If(self.value(condition, out)?, self.body(then)?, self.body(otherwise)?)
            }
            Statement::While(condition, body, site) => {
                let mut before = vec![];
                let condition = self.value(condition, &mut before)?;
                out.extend(before.clone());
                Statement::While(condition, [self.body(body)?, before].concat(), *site)
            }
        };
        out.push(lowered);
        Ok(())
    }

    /// An expression without blocks that has the same value, once what is added to `out` has run.
    fn value(&mut self, expression: &Expr, out: &mut Vec<Statement>) -> Result<Expr> {
        if !has_block(expression) {
            return Ok(expression.clone());
        }
        Ok(match expression {
            Expr::Constant(_) => expression.clone(),
            Expr::Read(cell) => Expr::Read(self.cell(cell, &number(0), out)?),
            Expr::Not(operand) => self.value(operand, out)?.negated(),
            Expr::Index { value, .. } => self.value(value, out)?,
            Expr::Binary(operator, left, right, site) => {
                let left = self.lasting(left, right, out)?;
                Expr::binary(*operator, left, self.value(right, out)?, *site)
            }
            Expr::Block(statements, result) => {
                out.extend(self.body(statements)?);
                self.value(result, out)?
            }
            Expr::If(condition, then, otherwise) => {
                let (condition, result) = (self.value(condition, out)?, self.temporary());
                let mut branch = |value: &Expr| self.body(&[assign(result, value.clone())]);
                out.push(Statement::If(condition, branch(then)?, branch(otherwise)?));
                read(result)
            }
            Expr::All(operands) => self.conjunction(operands.iter().cloned(), out)?,
            Expr::Any(operands) => {
                self.conjunction(operands.iter().cloned().map(Expr::negated), out)?.negated()
            }
        })
    }

    fn conjunction(
        &mut self,
        operands: impl Iterator<Item = Expr>,
        out: &mut Vec<Statement>,
    ) -> Result<Expr> {
        let so_far = self.temporary();
        out.push(assign(so_far, number(1)));
        for operand in operands {
            let step = self.body(&[assign(so_far, operand)])?;
            out.push(Statement::If(read(so_far), step, vec![]));
        }
        Ok(Expr::all(vec![read(so_far)]))
    }

    /// Like `value`, but the result stays the same while `later` is evaluated.
    fn lasting(&mut self, first: &Expr, later: &Expr, out: &mut Vec<Statement>) -> Result<Expr> {
        let value = self.value(first, out)?;
        if value.constant().is_some() || !has_block(later) {
            return Ok(value);
        }
        let saved = self.temporary();
        out.push(assign(saved, value));
        Ok(read(saved))
    }

    fn cell(&mut self, cell: &Cell, later: &Expr, out: &mut Vec<Statement>) -> Result<Cell> {
        Ok(Cell { index: self.lasting(&cell.index, later, out)?.into(), ..*cell })
    }

    fn temporary(&mut self) -> usize {
        let variable = Variable::new("temporary", 1, -i32::MAX, i32::MAX, 0);
        self.variables.push(Variable { storage: Storage::Local, ..variable });
        self.variables.len() - 1
    }
}

fn has_block(expression: &Expr) -> bool {
    let mut found = matches!(expression, Expr::Block(..));
    expression.each_operand(|operand| found = found || has_block(operand));
    found
}

/// The local variables that lowered statements write. Each is written before it is read.
pub(in crate::export) fn locals(network: &Declarations, body: &[Statement]) -> BTreeSet<usize> {
    let mut written = BTreeSet::new();
    for statement in body {
        statement.each_statement(&mut |statement| {
            if let Statement::Assign(Cell { array, .. }, _) | Statement::Declare(array) = statement
            {
                written.insert(*array);
            }
        });
    }
    written.retain(|&variable| network.variables[variable].storage == Storage::Local);
    written
}

/// What [`Statement::Declare`] does, as assignments.
pub(in crate::export) fn initialisation(network: &Declarations, array: usize) -> Vec<Statement> {
    let assignment = |(index, &value): (usize, &i32)| {
        let cell = Cell { index: number(index).into(), ..Cell::scalar(array) };
        Statement::Assign(cell, Expr::Constant(value.into()))
    };
    network.variables[array].initial.iter().enumerate().map(assignment).collect()
}
