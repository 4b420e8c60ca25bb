//! Turns syntax into the network's code: resolves names, checks types, lays out arrays and
//! structs, expands quantifiers and inlines calls.
//!
//! Expansion can multiply the size of its input, so all of it is charged to one allowance.

mod calls;
mod declare;
mod expressions;
mod guards;
mod scope;
mod statements;
mod types;

pub(super) use scope::{Binding, Scope};
pub(super) use types::{Object, Type};

use super::code::{Expr, Site, Statement};
use super::declarations::{Declarations, Storage};
use super::limits::{MAX_EXPANSION, MAX_NESTING};
use super::machine::{Layout, Machine};
use super::source::Source;
use super::syntax::{Dialect, Name, Term};
use crate::error::{Diagnostic, Error, Result, nearest};

pub(super) struct Lowering<'a> {
    pub(super) source: Source<'a>,
    dialect: Dialect,
    pub(super) declarations: Declarations,
    /// The elements of all of Uppaal's channel arrays.
    pub(super) channels: Vec<Channel>,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) scope: Scope,
    /// Goes before the names of variables, as in `Train(0).`.
    pub(super) prefix: String,
    /// The calls that are being inlined, outermost first.
    calls: Vec<calls::Call>,
    integers: usize,
    clocks: usize,
    pub(super) spent: usize,
    depth: usize,
}

pub(super) struct Channel {
    pub(super) name: String,
    pub(super) urgent: bool,
    pub(super) broadcast: bool,
    /// The channels declared with this one are those from its array's first up to here.
    pub(super) array_end: usize,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(source: Source<'a>, dialect: Dialect) -> Self {
        Self {
            source,
            dialect,
            declarations: Declarations::default(),
            channels: Vec::new(),
            warnings: Vec::new(),
            scope: Scope::default(),
            prefix: String::new(),
            calls: Vec::new(),
            integers: 0,
            clocks: 0,
            spent: 0,
            depth: 0,
        }
    }

    pub(super) fn spend(&mut self, amount: usize, site: Site) -> Result<()> {
        self.spent = self.spent.saturating_add(amount);
        if self.spent > MAX_EXPANSION {
            return Err(self.source.limit(
                site,
                MAX_EXPANSION,
                "operators and edges after expansion",
            ));
        }
        Ok(())
    }

    /// Charges for one node. Inlining stacks trees on each other, so depth is limited here too.
    fn nested<T>(&mut self, site: Site, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.spend(1, site)?;
        if self.depth > MAX_NESTING {
            return Err(self.source.limit(site, MAX_NESTING, "levels of nesting"));
        }
        self.depth += 1;
        let result = lower(self);
        self.depth -= 1;
        result
    }

    /// The names that `lower` declares end with it.
    pub(super) fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.scoped_from(self.scope.len(), lower)
    }

    /// As `scoped`, and of the present names only the first `visible` can be seen.
    pub(super) fn scoped_from<T>(
        &mut self,
        visible: usize,
        lower: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.scope.enter(visible);
        let result = lower(self);
        self.scope.leave();
        result
    }

    pub(super) fn bind(&mut self, name: &Name, binding: Binding) -> Result<()> {
        if self.scope.bind(&name.text, binding) {
            return Ok(());
        }
        Err(self.source.error(name.site, format!("`{}` is declared twice", name.text)))
    }

    fn lookup(&self, name: &str, site: Site) -> Result<Binding> {
        let binding = self.scope.get(name).cloned();
        binding.ok_or_else(|| undeclared(self.source, "name", name, site, self.scope.names()))
    }

    /// The value of a term that must not depend on the state.
    pub(super) fn constant(&mut self, term: &Term) -> Result<i64> {
        let expression = self.expression(term)?;
        self.evaluate(&expression, term.site)
    }

    pub(super) fn evaluate(&mut self, expression: &Expr, site: Site) -> Result<i64> {
        if !self.is_static(expression) {
            return Err(self.source.error(site, "this must be a constant"));
        }
        let layout = Layout::default();
        let mut machine = Machine::new(&self.declarations, &layout, &[]);
        let value = machine.value(expression).map_err(|f| self.source.error(f.site, f.message))?;
        // Running is cheaper than expanding, but many long initialisers must not add up to a hang.
        self.spend((machine.operations / 64) as usize, site)?;
        Ok(value)
    }

    /// Whether `expression` has one value, whatever the state and the enclosing call.
    fn is_static(&self, expression: &Expr) -> bool {
        let (mut declared, mut pending) = (Vec::new(), vec![expression]);
        expression.each_statement(&mut |statement| {
            pending.extend(statement.expressions());
            if let Statement::Declare(local) = statement {
                declared.push(*local);
            }
        });
        declared.sort_unstable();
        while let Some(next) = pending.pop() {
            if let Expr::Read(cell) = next
                && self.declarations.variables[cell.array].storage != Storage::Constant
                && declared.binary_search(&cell.array).is_err()
            {
                return false;
            }
            next.each_operand(|operand| pending.push(operand));
        }
        !self.has_effects(expression)
    }

    fn has_effects(&self, expression: &Expr) -> bool {
        let mut found = false;
        expression.each_statement(&mut |statement| {
            found |= match statement {
                Statement::Assign(cell, _) => {
                    self.declarations.variables[cell.array].storage == Storage::State
                }
                Statement::SetClock(..) | Statement::CopyClock { .. } => true,
                _ => false,
            };
        });
        found
    }

    pub(super) fn require_pure(&self, expression: &Expr, site: Site) -> Result<()> {
        if self.has_effects(expression) {
            return Err(self.source.error(site, "only an update may change a variable or a clock"));
        }
        Ok(())
    }
}

/// Says that there is no `what` of this name, and suggests the nearest.
pub(super) fn undeclared<'a>(
    source: Source,
    what: &str,
    name: &str,
    site: Site,
    known: impl IntoIterator<Item = &'a str>,
) -> Error {
    let error = source.error(site, format!("the {what} `{name}` is not declared"));
    match nearest(name, known) {
        Some(other) => error.help(format!("did you mean `{other}`?")),
        None => error,
    }
}
