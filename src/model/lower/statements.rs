//! Assignments and control flow.

use mitppl_oracle::Relation;

use super::expressions::after;
use super::{Binding, Lowering, Object, Type};
use crate::Result;
use crate::model::code::{Cell, Expr, Operator, Site, Statement};
use crate::model::syntax::{Command, Declarator, Form, Term};

impl Lowering<'_> {
    pub(in crate::model) fn statements(&mut self, command: &Command) -> Result<Vec<Statement>> {
        let mut out = Vec::new();
        self.command(command, &mut out)?;
        Ok(out)
    }

    fn command(&mut self, command: &Command, out: &mut Vec<Statement>) -> Result<()> {
        match command {
            Command::Term(term) => self.effect(term, out),
            Command::Declare(item) => self.declare_local(item, out),
            Command::Block(commands) => self.scoped(|this| this.sequence(commands, out)),
            Command::If(condition, then, otherwise) => self.nested(condition.site, |this| {
                let condition = this.expression(condition)?;
                let (then, otherwise) = (this.statements(then)?, this.statements(otherwise)?);
                branch(condition, then, otherwise, out);
                Ok(())
            }),
            Command::While { condition, body, at_least_once, site } => self
                .nested(*site, |this| this.while_loop(condition, body, *at_least_once, *site, out)),
            Command::For(binder, body) => {
                self.nested(binder.name.site, |this| this.for_loop(binder, body, out))
            }
            Command::Return(value, site) => self.give_back(value.as_ref(), *site, out),
        }
    }

    fn sequence(&mut self, commands: &[Command], out: &mut Vec<Statement>) -> Result<()> {
        let mut may_have_returned = false;
        for command in commands {
            let site = self.call_site();
            let lowered = match command {
                Command::Block(_) => self.nested(site, |this| this.statements(command))?,
                _ => self.statements(command)?,
            };
            match self.still_running().filter(|_| may_have_returned) {
                Some(running) => out.push(Statement::If(running, lowered, Vec::new())),
                None => out.extend(lowered),
            }
            may_have_returned |= command.may_return();
        }
        Ok(())
    }

    fn while_loop(
        &mut self,
        condition: &Term,
        body: &Command,
        at_least_once: bool,
        site: Site,
        out: &mut Vec<Statement>,
    ) -> Result<()> {
        let (mut condition, mut statements) = (self.expression(condition)?, self.statements(body)?);
        if at_least_once {
            let first = self.remember(Expr::Constant(1), site, out)?;
            condition = Expr::any(vec![Expr::Read(first.clone()), condition]);
            statements.push(Statement::Assign(first, Expr::Constant(0)));
        }
        out.push(self.looping(condition, statements, site));
        Ok(())
    }

    fn for_loop(
        &mut self,
        binder: &Declarator,
        body: &Command,
        out: &mut Vec<Statement>,
    ) -> Result<()> {
        let (domain, site) = (self.domain(binder)?, binder.name.site);
        let ty = self.integers(*domain.start(), (domain.end() + 1).min(i32::MAX.into()), site)?;
        let counter = Object { writable: false, ..self.temporary(&binder.name, ty, out)? };
        let cell = counter.cell(site);
        out.push(Statement::Assign(cell.clone(), Expr::Constant(*domain.start())));
        let mut statements = self.scoped(|this| {
            this.bind(&binder.name, Binding::Object(counter))?;
            this.statements(body)
        })?;
        let value = Expr::Read(cell.clone());
        statements.push(Statement::Assign(
            cell,
            Expr::binary(Operator::Add, value.clone(), Expr::Constant(1), site),
        ));
        let condition = Expr::compare(value, Relation::LessOrEqual, Expr::Constant(*domain.end()));
        out.push(self.looping(condition, statements, site));
        Ok(())
    }

    /// A loop that a `return` ends too.
    fn looping(&self, condition: Expr, body: Vec<Statement>, site: Site) -> Statement {
        match self.still_running() {
            Some(running) => Statement::While(Expr::all(vec![running, condition]), body, site),
            None => Statement::While(condition, body, site),
        }
    }

    /// Lowers a term whose value is not used.
    pub(in crate::model) fn effect(&mut self, term: &Term, out: &mut Vec<Statement>) -> Result<()> {
        self.nested(term.site, |this| match &term.form {
            Form::Assign { target, operator: None, value, .. } => {
                let target = this.target(target)?;
                this.store(target, value, out)
            }
            Form::Assign { target, operator: Some(operator), value, .. } => {
                let mut object = this.target(target)?;
                if !matches!(&object.offset, Expr::Read(cell) if cell.index.constant().is_some()) {
                    object = this.pin(object, target.site, out)?;
                }
                this.modify(&object, *operator, value, term.site, out)
            }
            Form::Call(name, arguments) if !this.is_builtin(name, arguments) => {
                if let Expr::Block(body, _) = this.call(name, arguments)?.offset {
                    out.extend(body);
                }
                Ok(())
            }
            Form::If(condition, then, otherwise) => {
                let condition = this.expression(condition)?;
                let (mut first, mut second) = (Vec::new(), Vec::new());
                this.effect(then, &mut first)?;
                this.effect(otherwise, &mut second)?;
                branch(condition, first, second, out);
                Ok(())
            }
            _ => {
                let value = this.expression(term)?;
                out.extend(value.constant().is_none().then_some(Statement::Evaluate(value)));
                Ok(())
            }
        })
    }

    /// Lowers an assignment whose value is used.
    pub(super) fn assignment_value(
        &mut self,
        target: &Term,
        operator: Option<Operator>,
        value: &Term,
        postfix: bool,
    ) -> Result<Expr> {
        let (site, mut before) = (target.site, Vec::new());
        let object = self.target(target)?;
        let object = self.pin(object, site, &mut before)?;
        let mut result = self.read(object.clone(), site)?;
        if postfix {
            result = Expr::Read(self.remember(result, site, &mut before)?);
        }
        match operator {
            Some(operator) => self.modify(&object, operator, value, site, &mut before)?,
            None => self.store(object, value, &mut before)?,
        }
        Ok(after(before, result))
    }

    fn target(&mut self, term: &Term) -> Result<Object> {
        let object = self.object(term)?;
        if object.writable {
            Ok(object)
        } else {
            Err(self.source.error(term.site, "a constant cannot be assigned"))
        }
    }

    fn modify(
        &mut self,
        target: &Object,
        operator: Operator,
        value: &Term,
        site: Site,
        out: &mut Vec<Statement>,
    ) -> Result<()> {
        let result =
            Expr::binary(operator, self.read(target.clone(), site)?, self.expression(value)?, site);
        out.push(self.assign(target, result, site));
        Ok(())
    }

    fn assign(&self, target: &Object, value: Expr, site: Site) -> Statement {
        let is_boolean = self.declared_range(&value).is_some_and(|(min, max)| min >= 0 && max <= 1);
        let converts = target.ty == Type::Bool && !is_boolean;
        Statement::Assign(
            target.cell(site),
            if converts { value.negated().negated() } else { value },
        )
    }

    /// Gives `target`, of any type, the value of a term or an initialiser.
    pub(super) fn store(
        &mut self,
        target: Object,
        value: &Term,
        out: &mut Vec<Statement>,
    ) -> Result<()> {
        let site = value.site;
        match (&target.ty, &value.form) {
            (Type::Int { .. } | Type::Bool, _) => {
                let value = self.expression(value)?;
                out.push(self.assign(&target, value, site));
                Ok(())
            }
            (Type::Clock, _) => self.set_clock(target.cell(site), value, out),
            (Type::Array { .. } | Type::Struct(_), Form::List(values)) => {
                self.nested(site, |this| this.store_list(&target, values, site, out))
            }
            (Type::Array { .. } | Type::Struct(_), Form::If(condition, then, otherwise)) => {
                let (target, condition) =
                    (self.pin(target, site, out)?, self.expression(condition)?);
                let (mut first, mut second) = (Vec::new(), Vec::new());
                self.nested(site, |this| this.store(target.clone(), then, &mut first))?;
                self.nested(site, |this| this.store(target, otherwise, &mut second))?;
                branch(condition, first, second, out);
                Ok(())
            }
            (Type::Array { .. } | Type::Struct(_), _) if target.ty.is_data() => {
                let target = self.pin(target, site, out)?;
                let source = self.pinned(value, out)?;
                if !target.ty.fits(&source.ty) {
                    return Err(self.source.error(site, "the two sides have different types"));
                }
                for (to, from) in target.parts(site).into_iter().zip(source.parts(site)) {
                    self.spend(2, site)?;
                    out.push(self.assign(&to, self.read(from, site)?, site));
                }
                Ok(())
            }
            _ => Err(self.source.error(site, "only integers and single clocks can be assigned")),
        }
    }

    fn store_list(
        &mut self,
        target: &Object,
        values: &[Term],
        site: Site,
        out: &mut Vec<Statement>,
    ) -> Result<()> {
        let parts: Vec<Object> = match &target.ty {
            Type::Array { element, length, .. } => {
                let at = |index| {
                    target.clone().element(element, *length, Expr::Constant(index as i64), site)
                };
                (0..*length).map(at).collect()
            }
            _ => target.fields().map(|(_, field)| field).collect(),
        };
        if parts.len() != values.len() {
            return Err(self
                .source
                .error(site, format!("expected {} values, found {}", parts.len(), values.len())));
        }
        parts.into_iter().zip(values).try_for_each(|(part, value)| self.store(part, value, out))
    }

    fn set_clock(&mut self, to: Cell, value: &Term, out: &mut Vec<Statement>) -> Result<()> {
        if !self.mentions_clock(value) {
            out.push(Statement::SetClock(to, self.expression(value)?));
            return Ok(());
        }
        let mut value = value;
        if let Form::Assign { target, .. } = &value.form {
            // `x = y = 0`
            self.require_pure_target(target)?;
            self.effect(value, out)?;
            value = target;
        }
        match self.shifted_clock(value)? {
            Some((from, Expr::Constant(0))) => out.push(Statement::CopyClock { to, from }),
            _ => {
                return Err(self
                    .source
                    .unsupported(value.site, "sums of a clock and a number, as in `x = y + 1`,"));
            }
        }
        Ok(())
    }

    /// A target that is evaluated twice must not change anything.
    fn require_pure_target(&mut self, target: &Term) -> Result<()> {
        let offset = self.object(target)?.offset;
        if self.has_effects(&offset) {
            return Err(self
                .source
                .unsupported(target.site, "side effects in chained assignments of clocks"));
        }
        Ok(())
    }
}

fn branch(
    condition: Expr,
    then: Vec<Statement>,
    otherwise: Vec<Statement>,
    out: &mut Vec<Statement>,
) {
    match condition.constant() {
        Some(value) => out.extend(if value != 0 { then } else { otherwise }),
        None => out.push(Statement::If(condition, then, otherwise)),
    }
}
