//! Guards and updates in TChecker's syntax.
//!
//! It keeps conditions apart from terms, and has no `||`, so both go through `if`.

use super::TOOL;
use crate::Result;
use crate::automaton::relation_symbol;
use crate::export::encoding::{initialisation, locals};
use crate::model::{Cell, Declarations, Expr, Guard, Operator, Statement, Storage};

/// The most bytes in one term. Tables, minima and maxima repeat their operands.
const MAX_TERM: usize = 1 << 20;

pub(super) struct Printer<'a> {
    pub(super) network: &'a Declarations,
    pub(super) variables: Vec<String>,
    pub(super) clocks: Vec<String>,
}

impl Printer<'_> {
    /// `None` if it asks for nothing.
    pub(super) fn guard(&self, guard: &Guard) -> Result<Option<String>> {
        let mut parts = vec![];
        if !guard.conditions.is_empty() {
            parts.push(self.conjunction(&guard.conditions)?);
        }
        for test in &guard.clocks {
            if test.when.is_some() {
                return Err(TOOL.cannot_state("a clock constraint that depends on a condition"));
            }
            let (clock, bound) = (self.clock(&test.clock)?, self.term(&test.bound)?);
            parts.push(format!("{clock} {} {bound}", relation_symbol(test.relation)));
        }
        Ok((!parts.is_empty()).then(|| parts.join(" && ")))
    }

    /// `None` if it does nothing.
    pub(super) fn update(&self, statements: &[Statement]) -> Result<Option<String>> {
        if statements.is_empty() {
            return Ok(None);
        }
        let declare = |variable: usize| match self.network.variables[variable].initial.len() {
            1 => format!("local {}; ", self.variables[variable]),
            size => format!("local {}[{size}]; ", self.variables[variable]),
        };
        let locals: String = locals(self.network, statements).into_iter().map(declare).collect();
        Ok(Some(locals + &self.sequence(statements)?))
    }

    fn sequence(&self, statements: &[Statement]) -> Result<String> {
        let each: Vec<_> = statements.iter().map(|s| self.statement(s)).collect::<Result<_>>()?;
        Ok(if each.is_empty() { "nop".to_owned() } else { each.join("; ") })
    }

    fn statement(&self, statement: &Statement) -> Result<String> {
        Ok(match statement {
            Statement::Assign(cell, value) => {
                format!("{} = {}", self.integer(cell)?, self.term(value)?)
            }
            Statement::SetClock(cell, value) => {
                format!("{} = {}", self.clock(cell)?, self.term(value)?)
            }
            Statement::CopyClock { to, from } => {
                format!("{} = {}", self.clock(to)?, self.clock(from)?)
            }
            Statement::Declare(variable) => {
                self.sequence(&initialisation(self.network, *variable))?
            }
            Statement::Evaluate(_) => "nop".to_owned(),
            Statement::If(condition, then, otherwise) => {
                let (condition, then) = (self.condition(condition)?, self.sequence(then)?);
                match otherwise.len() {
                    0 => format!("if {condition} then {then} end"),
                    _ => {
                        format!("if {condition} then {then} else {} end", self.sequence(otherwise)?)
                    }
                }
            }
            Statement::While(condition, body, _) => {
                format!("while {} do {} end", self.condition(condition)?, self.sequence(body)?)
            }
        })
    }

    fn condition(&self, expression: &Expr) -> Result<String> {
        Ok(match expression {
            Expr::Binary(Operator::Compare(relation), left, right, _) => {
                format!("{} {} {}", self.term(left)?, relation_symbol(*relation), self.term(right)?)
            }
            Expr::Not(operand) => format!("{} == 0", self.term(operand)?),
            Expr::All(operands) if !operands.is_empty() => self.conjunction(operands)?,
            Expr::Any(operands) if operands.len() == 1 => self.condition(&operands[0])?,
            _ => format!("{} != 0", self.term(expression)?),
        })
    }

    fn conjunction(&self, operands: &[Expr]) -> Result<String> {
        let each: Vec<_> = operands.iter().map(|e| self.condition(e)).collect::<Result<_>>()?;
        Ok(each.join(" && "))
    }

    fn disjunction(&self, operands: &[Expr]) -> Result<String> {
        Ok(match operands {
            [] => "0".to_owned(),
            [only] => format!("(if {} then 1 else 0)", self.condition(only)?),
            [first, _] => {
                let second = self.disjunction(&operands[1..])?;
                format!("(if {} then 1 else {second})", self.condition(first)?)
            }
            _ => {
                let (first, second) = operands.split_at(operands.len() / 2);
                format!(
                    "(if {} != 0 then 1 else {})",
                    self.disjunction(first)?,
                    self.disjunction(second)?
                )
            }
        })
    }

    fn term(&self, expression: &Expr) -> Result<String> {
        short(match expression {
            Expr::Constant(value) => constant(*value),
            Expr::Read(cell) => match &self.network.variables[cell.array] {
                table if table.storage == Storage::Constant => {
                    look_up(&self.term(&cell.index)?, 0, &table.initial)?
                }
                _ => self.integer(cell)?,
            },
            Expr::Index { value, .. } => self.term(value)?,
            Expr::If(condition, then, otherwise) => {
                let (then, otherwise) = (self.term(then)?, self.term(otherwise)?);
                format!("(if {} then {then} else {otherwise})", self.condition(condition)?)
            }
            Expr::Any(operands) => self.disjunction(operands)?,
            Expr::All(operands) if operands.is_empty() => "1".to_owned(),
            Expr::Not(_) | Expr::All(_) | Expr::Binary(Operator::Compare(_), ..) => {
                format!("(if {} then 1 else 0)", self.condition(expression)?)
            }
            Expr::Binary(operator, left, right, _) => {
                arithmetic(*operator, &self.term(left)?, &self.term(right)?)?
            }
            Expr::Block(..) => return Err(TOOL.cannot_state("a call of a function in a guard")),
        })
    }

    fn integer(&self, cell: &Cell) -> Result<String> {
        let size = self.network.variables[cell.array].initial.len();
        self.element(&self.variables[cell.array], size, cell)
    }

    fn clock(&self, cell: &Cell) -> Result<String> {
        self.element(&self.clocks[cell.array], self.network.clocks[cell.array].elements.len(), cell)
    }

    fn element(&self, name: &str, size: usize, cell: &Cell) -> Result<String> {
        Ok(if size == 1 { name.to_owned() } else { format!("{name}[{}]", self.term(&cell.index)?) })
    }
}

fn arithmetic(operator: Operator, a: &str, b: &str) -> Result<String> {
    Ok(match operator {
        Operator::Add => format!("({a} + {b})"),
        Operator::Subtract => format!("({a} - {b})"),
        Operator::Multiply => format!("({a} * {b})"),
        Operator::Divide => format!("({a} / {b})"),
        Operator::Remainder => format!("({a} % {b})"),
        Operator::Minimum => format!("(if {a} < {b} then {a} else {b})"),
        Operator::Maximum => format!("(if {a} > {b} then {a} else {b})"),
        _ => return Err(TOOL.cannot_state("an operation on bits")),
    })
}

/// A binary search in a table of constants, whose first entry has the index `first`.
fn look_up(index: &str, first: usize, table: &[i32]) -> Result<String> {
    if table.iter().all(|&value| value == table[0]) {
        return Ok(constant(table[0].into()));
    }
    let (low, high) = table.split_at(table.len() / 2);
    let middle = first + low.len();
    let (low, high) = (look_up(index, first, low)?, look_up(index, middle, high)?);
    short(format!("(if {index} < {middle} then {low} else {high})"))
}

fn constant(value: i64) -> String {
    match value {
        0.. => value.to_string(),
        _ if value == i64::from(i32::MIN) => format!("({} - 1)", value + 1),
        _ => format!("({value})"),
    }
}

fn short(term: String) -> Result<String> {
    if term.len() > MAX_TERM { Err(TOOL.cannot_state("so large an expression")) } else { Ok(term) }
}
