//! The interpreter of expressions and statements.

use std::borrow::Cow;

use mitppl_oracle::Relation;
use rustc_hash::FxHashMap;

use super::code::{Cell, ClockTest, Expr, Guard, Site, Statement};
use super::declarations::{Declarations, Storage};
use super::limits::MAX_OPERATIONS;
use super::network::{ClockConstraint, ClockUpdate};

/// Why code could not run to its end.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    pub(super) site: Site,
    pub(super) message: String,
}

/// Where each array starts: among a configuration's values, and among the clocks.
#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    pub(super) variables: Vec<usize>,
    pub(super) clocks: Vec<usize>,
    pub(super) clock_count: usize,
}

impl Layout {
    pub(super) fn new(declarations: &Declarations) -> Self {
        let mut layout = Self::default();
        let mut slot = 0;
        for variable in &declarations.variables {
            layout.variables.push(slot);
            slot += if variable.storage == Storage::State { variable.initial.len() } else { 0 };
        }
        for array in &declarations.clocks {
            layout.clocks.push(layout.clock_count);
            layout.clock_count += array.elements.len();
        }
        layout
    }
}

pub(super) struct Machine<'a> {
    declarations: &'a Declarations,
    layout: &'a Layout,
    pub(super) values: Cow<'a, [i32]>,
    pub(super) updates: Vec<ClockUpdate>,
    locals: FxHashMap<usize, Vec<i32>>,
    pub(super) operations: u64,
}

type Outcome<T> = Result<T, Box<Fault>>;

#[cold]
fn fault<T>(site: Site, message: impl Into<String>) -> Outcome<T> {
    Err(Box::new(Fault { site, message: message.into() }))
}

impl<'a> Machine<'a> {
    pub(super) fn new(
        declarations: &'a Declarations,
        layout: &'a Layout,
        values: &'a [i32],
    ) -> Self {
        let (values, locals) = (Cow::Borrowed(values), FxHashMap::default());
        Self { declarations, layout, values, updates: Vec::new(), locals, operations: 0 }
    }

    /// Whether the conditions of `guard` hold.
    pub(super) fn admits(&mut self, guard: &Guard) -> Outcome<bool> {
        self.finds(&guard.conditions, false).map(|found| !found)
    }

    /// The constraint that `test` stands for; `None` if it constrains nothing.
    pub(super) fn constraint(&mut self, test: &ClockTest) -> Outcome<Option<ClockConstraint>> {
        if let Some(condition) = &test.when
            && self.value(condition)? == 0
        {
            return Ok(None);
        }
        let (clock, constant) = (self.clock(&test.clock)?, self.value(&test.bound)?);
        Ok(match test.relation {
            relation if constant >= 0 => Some(ClockConstraint { clock, relation, constant }),
            Relation::Greater | Relation::GreaterOrEqual => None,
            _ => Some(ClockConstraint { clock, relation: Relation::Less, constant: 0 }),
        })
    }

    pub(super) fn value(&mut self, expression: &Expr) -> Outcome<i64> {
        self.operations += 1;
        Ok(match expression {
            Expr::Constant(value) => *value,
            Expr::Read(cell) => {
                let (variable, index) =
                    (&self.declarations.variables[cell.array], self.element(cell)?);
                i64::from(match variable.storage {
                    Storage::State => self.values[self.layout.variables[cell.array] + index],
                    Storage::Constant => variable.initial[index],
                    Storage::Local => {
                        self.locals.get(&cell.array).unwrap_or(&variable.initial)[index]
                    }
                })
            }
            Expr::Not(operand) => (self.value(operand)? == 0).into(),
            Expr::Binary(operator, left, right, site) => {
                let result = operator.apply(self.value(left)?, self.value(right)?);
                result.or_else(|message| fault(*site, message))?
            }
            Expr::All(operands) => (!self.finds(operands, false)?).into(),
            Expr::Any(operands) => self.finds(operands, true)?.into(),
            Expr::If(condition, then, otherwise) => {
                let branch = if self.value(condition)? != 0 { then } else { otherwise };
                self.value(branch)?
            }
            Expr::Index { value, min, max, site } => match self.value(value)? {
                index if (*min..=*max).contains(&index) => index,
                index => {
                    return fault(*site, format!("index {index} is out of range [{min}, {max}]"));
                }
            },
            Expr::Block(statements, result) => {
                self.run(statements)?;
                self.value(result)?
            }
        })
    }

    pub(super) fn run(&mut self, statements: &[Statement]) -> Outcome<()> {
        statements.iter().try_for_each(|statement| self.execute(statement))
    }

    fn execute(&mut self, statement: &Statement) -> Outcome<()> {
        match statement {
            Statement::Assign(cell, value) => self.assign(cell, value)?,
            Statement::SetClock(cell, value) => match (self.clock(cell)?, self.value(value)?) {
                (clock, value @ 0..) => self.updates.push(ClockUpdate::Set(clock, value)),
                (_, value) => return fault(cell.site, format!("a clock cannot be set to {value}")),
            },
            Statement::CopyClock { to, from } => {
                let (to, from) = (self.clock(to)?, self.clock(from)?);
                if to != from {
                    self.updates.push(ClockUpdate::Copy { to, from });
                }
            }
            Statement::Declare(variable) => {
                self.operations += self.declarations.variables[*variable].initial.len() as u64;
                self.locals.remove(variable);
            }
            Statement::Evaluate(expression) => _ = self.value(expression)?,
            Statement::If(condition, then, otherwise) => {
                let branch = if self.value(condition)? != 0 { then } else { otherwise };
                self.run(branch)?;
            }
            Statement::While(condition, body, site) => {
                while self.value(condition)? != 0 {
                    if self.operations > MAX_OPERATIONS {
                        let limit = format!("the limit of {MAX_OPERATIONS} operations");
                        return fault(*site, format!("this loop does not end within {limit}"));
                    }
                    self.run(body)?;
                }
            }
        }
        Ok(())
    }

    fn assign(&mut self, cell: &Cell, value: &Expr) -> Outcome<()> {
        let variable = &self.declarations.variables[cell.array];
        let (index, value) = (self.element(cell)?, self.value(value)?);
        let value = variable.admit(index, value).or_else(|why| fault(cell.site, why))?;
        if variable.storage == Storage::State {
            self.values.to_mut()[self.layout.variables[cell.array] + index] = value;
        } else {
            self.locals.entry(cell.array).or_insert_with(|| variable.initial.clone())[index] =
                value;
        }
        Ok(())
    }

    /// Whether an operand has this truth value. Those after it are not evaluated.
    fn finds(&mut self, operands: &[Expr], truth: bool) -> Outcome<bool> {
        for operand in operands {
            if (self.value(operand)? != 0) == truth {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn element(&mut self, cell: &Cell) -> Outcome<usize> {
        let variable = &self.declarations.variables[cell.array];
        self.index(cell, &variable.name, variable.initial.len())
    }

    fn clock(&mut self, cell: &Cell) -> Outcome<usize> {
        let array = &self.declarations.clocks[cell.array];
        Ok(self.layout.clocks[cell.array] + self.index(cell, &array.name, array.elements.len())?)
    }

    fn index(&mut self, cell: &Cell, name: &str, size: usize) -> Outcome<usize> {
        let index = self.value(&cell.index)?;
        match usize::try_from(index) {
            Ok(index) if index < size => Ok(index),
            _ => {
                let last = size - 1;
                fault(cell.site, format!("index {index} is out of range [0, {last}] for `{name}`"))
            }
        }
    }
}
