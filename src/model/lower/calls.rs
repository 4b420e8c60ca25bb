//! Inlines calls. Uppaal has no recursion, so each call can have local variables of its own.

use std::rc::Rc;

use super::expressions::after;
use super::{Binding, Lowering, Object, Type};
use crate::Result;
use crate::model::code::{Cell, Expr, Site, Statement};
use crate::model::syntax::{Command, Form, Function, Name, Term};

/// Uppaal's own functions that draw random numbers or compute with floating point.
const STOCHASTIC: &[&str] = &[
    "random",
    "random_normal",
    "random_poisson",
    "random_arcsine",
    "random_beta",
    "random_gamma",
    "random_tri",
    "random_weibull",
    "fint",
    "fabs",
    "fmod",
    "fmin",
    "fmax",
    "exp",
    "ln",
    "log",
    "pow",
    "sqrt",
    "sin",
    "cos",
    "tan",
    "ceil",
    "floor",
    "round",
];

pub(super) struct Call {
    function: Rc<Function>,
    site: Site,
    result: Object,
    /// False once the function has returned. There is none if it returns only at its end.
    running: Option<Cell>,
}

impl Lowering<'_> {
    /// Whether this calls Uppaal's `abs`.
    pub(super) fn is_builtin(&self, name: &Name, arguments: &[Term]) -> bool {
        name.text == "abs" && arguments.len() == 1 && self.scope.get("abs").is_none()
    }

    /// The result, whose offset runs the body.
    pub(super) fn call(&mut self, name: &Name, arguments: &[Term]) -> Result<Object> {
        let (function, visible) = self.function(name, arguments.len())?;
        let mut out = Vec::new();
        let bindings = self.pass(&function, visible, arguments, &mut out)?;
        let result = self.result_of(&function, visible, &mut out)?;
        let returns_early = function.body.returns_early();
        let running = returns_early
            .then(|| self.remember(Expr::Constant(1), name.site, &mut out))
            .transpose()?;
        self.calls.push(Call {
            function: function.clone(),
            site: name.site,
            result: result.clone(),
            running,
        });
        let body = self.scoped_from(visible, |this| {
            bindings.into_iter().try_for_each(|(name, binding)| this.bind(name, binding))?;
            this.statements(&function.body)
        });
        self.calls.pop();
        out.extend(body?);
        Ok(Object { offset: after(out, Expr::Constant(0)), writable: false, ..result })
    }

    fn function(&self, name: &Name, arguments: usize) -> Result<(Rc<Function>, usize)> {
        let (text, site) = (&name.text, name.site);
        if STOCHASTIC.contains(&text.as_str()) && self.scope.get(text).is_none() {
            return Err(self
                .source
                .unsupported(site, &format!("random and floating-point functions (`{text}`)")));
        }
        let Binding::Function(function, visible) = self.lookup(text, site)? else {
            return Err(self.source.error(site, format!("`{text}` is not a function")));
        };
        if self.calls.iter().any(|call| Rc::ptr_eq(&call.function, &function)) {
            return Err(self.source.unsupported(site, &format!("recursive functions (`{text}`)")));
        }
        self.source.check_arity(name, function.parameters.len(), arguments)?;
        Ok((function, visible))
    }

    fn pass<'f>(
        &mut self,
        function: &'f Function,
        visible: usize,
        arguments: &[Term],
        out: &mut Vec<Statement>,
    ) -> Result<Vec<(&'f Name, Binding)>> {
        let can_alias = function.is_formula() && arguments.iter().all(Term::is_plain);
        let mut bindings = Vec::new();
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            let ty = self.parameter_type(parameter, visible, &bindings)?;
            let has_no_place = parameter.base.constant && self.root(argument).is_none();
            let alias = if can_alias { self.alias(&ty, argument) } else { None };
            let binding = if let Some(alias) = alias {
                alias
            } else if ty.is_data() && (has_no_place || !parameter.reference) {
                self.define_local(parameter, ty, Some(argument), out)?
            } else {
                let object = self.reference(parameter, ty, argument)?;
                Binding::Object(self.pin(object, argument.site, out)?)
            };
            bindings.push((&parameter.name, binding));
        }
        Ok(bindings)
    }

    /// What can stand for a copy of `argument` while nothing changes.
    fn alias(&self, ty: &Type, argument: &Term) -> Option<Binding> {
        let binding = match &argument.form {
            Form::Number(value) => Binding::Value(*value),
            Form::Name(name) => self.scope.get(name)?.clone(),
            _ => return None,
        };
        let value = match &binding {
            Binding::Value(value) => Expr::Constant(*value),
            Binding::Object(object) => self.read(object.clone(), argument.site).ok()?,
            _ => return None,
        };
        self.stays_within(&value, ty.range()?).then_some(binding)
    }

    /// `value`, for a call that does no more than `return value` within its range. Formats that
    /// have no functions can then express it.
    pub(super) fn unwrapped(&self, call: Expr) -> Expr {
        if let Expr::Block(body, result) = &call
            && let [Statement::Declare(local), Statement::Assign(cell, value)] = &body[..]
            && matches!(&**result, Expr::Read(read) if read.array == *local && read.index == cell.index)
            && let variable = &self.declarations.variables[*local]
            && cell.array == *local
            && self.stays_within(value, (variable.min, variable.max))
        {
            return value.clone();
        }
        call
    }

    fn stays_within(&self, value: &Expr, (min, max): (i32, i32)) -> bool {
        self.declared_range(value)
            .is_some_and(|(low, high)| i64::from(min) <= low && high <= max.into())
    }

    fn result_of(
        &mut self,
        function: &Function,
        visible: usize,
        out: &mut Vec<Statement>,
    ) -> Result<Object> {
        let name = &function.head.name;
        match self.parameter_type(&function.head, visible, &[])? {
            Type::Void => Ok(Object {
                ty: Type::Void,
                leaves: Vec::new(),
                offset: Expr::Constant(0),
                writable: false,
            }),
            ty if !ty.is_data() => {
                Err(self.source.error(name.site, "a function cannot return a clock or a channel"))
            }
            _ if !function.body.always_returns() => Err(self
                .source
                .error(name.site, format!("`{}` can end without a `return`", name.text))),
            ty => self.temporary(name, ty, out),
        }
    }

    pub(super) fn give_back(
        &mut self,
        value: Option<&Term>,
        site: Site,
        out: &mut Vec<Statement>,
    ) -> Result<()> {
        let call = self
            .calls
            .last()
            .ok_or_else(|| self.source.error(site, "`return` is outside a function"))?;
        let (result, running) = (call.result.clone(), call.running.clone());
        match (value, &result.ty) {
            (None, Type::Void) => {}
            (Some(_), Type::Void) => {
                return Err(self.source.error(site, "a `void` function returns no value"));
            }
            (None, _) => return Err(self.source.error(site, "this `return` needs a value")),
            (Some(value), _) => self.store(result, value, out)?,
        }
        out.extend(running.map(|running| Statement::Assign(running, Expr::Constant(0))));
        Ok(())
    }

    /// Whether the innermost call has not returned yet; `None` if that needs no asking.
    pub(super) fn still_running(&self) -> Option<Expr> {
        self.calls.last()?.running.clone().map(Expr::Read)
    }

    pub(super) fn call_site(&self) -> Site {
        self.calls.last().map(|call| call.site).unwrap_or_default()
    }
}

impl Function {
    /// Whether the body is one `return` that changes nothing.
    fn is_formula(&self) -> bool {
        matches!(&self.body, Command::Block(body)
            if matches!(&body[..], [Command::Return(Some(value), _)] if value.is_plain()))
    }
}

impl Term {
    /// Whether it has no assignment and no call.
    fn is_plain(&self) -> bool {
        !matches!(self.form, Form::Assign { .. } | Form::Call(..))
            && self.operands().into_iter().all(Self::is_plain)
    }
}

impl Command {
    pub(super) fn may_return(&self) -> bool {
        match self {
            Self::Return(..) => true,
            Self::Term(_) | Self::Declare(_) => false,
            Self::Block(commands) => commands.iter().any(Self::may_return),
            Self::If(_, then, otherwise) => then.may_return() || otherwise.may_return(),
            Self::While { body, .. } | Self::For(_, body) => body.may_return(),
        }
    }

    /// Whether a `return` has anything after it to skip.
    fn returns_early(&self) -> bool {
        match self {
            Self::Return(..) => false,
            Self::Block(commands) if let Some((last, before)) = commands.split_last() => {
                before.iter().any(Self::may_return) || last.returns_early()
            }
            Self::If(_, then, otherwise) => then.returns_early() || otherwise.returns_early(),
            _ => self.may_return(),
        }
    }

    /// Whether the end cannot be reached.
    fn always_returns(&self) -> bool {
        match self {
            Self::Return(..) => true,
            Self::Term(_) | Self::Declare(_) => false,
            Self::Block(commands) => commands.iter().any(Self::always_returns),
            Self::If(_, then, otherwise) => then.always_returns() && otherwise.always_returns(),
            Self::While { condition, body, at_least_once, .. } => {
                matches!(condition.form, Form::Number(1..))
                    || *at_least_once && body.always_returns()
            }
            Self::For(_, body) => body.always_returns(),
        }
    }
}
