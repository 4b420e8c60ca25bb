//! Integer expressions, and the objects that terms name.

use mitppl_oracle::Relation;

use super::types::predefined_constant;
use super::{Binding, Lowering, Object, Type};
use crate::Result;
use crate::model::code::{Cell, Expr, Operator, Site, Statement};
use crate::model::declarations::Storage;
use crate::model::syntax::{Connective, Declarator, Dialect, Form, Term};

impl Object {
    /// Where an integer or a clock is.
    pub(super) fn cell(&self, site: Site) -> Cell {
        Cell { array: self.leaves[0], index: Box::new(self.offset.clone()), site }
    }

    /// Each integer or clock inside. The offset must be safe to evaluate many times.
    pub(super) fn parts(&self, site: Site) -> Vec<Self> {
        let mut parts = Vec::new();
        for ((ty, count), &leaf) in self.ty.leaves().into_iter().zip(&self.leaves) {
            let all = Self {
                ty: ty.clone(),
                leaves: vec![leaf],
                offset: self.offset.clone(),
                writable: self.writable,
            };
            parts.extend(
                (0..count)
                    .map(|at| all.clone().element(ty, count, Expr::Constant(at as i64), site)),
            );
        }
        parts
    }
}

impl Connective {
    pub(super) fn join(self, operands: Vec<Expr>) -> Expr {
        match self {
            Self::And => Expr::all(operands),
            Self::Or => Expr::any(operands),
        }
    }
}

impl Lowering<'_> {
    pub(super) fn expression(&mut self, term: &Term) -> Result<Expr> {
        self.nested(term.site, |this| match &term.form {
            Form::Number(value) => Ok(Expr::Constant(*value)),
            Form::Name(name) if let Some(value) = this.named_value(name) => {
                Ok(Expr::Constant(value))
            }
            Form::Call(name, arguments) if this.is_builtin(name, arguments) => {
                this.absolute(&arguments[0])
            }
            Form::Name(_) | Form::Index(..) | Form::Field(..) | Form::Call(..) => this.load(term),
            Form::Not(operand) => this.expression(operand).map(Expr::negated),
            Form::Binary(operator, left, right) => this.binary(*operator, left, right, term.site),
            Form::Junction(connective, operands) => {
                let operands = operands.iter().map(|operand| this.expression(operand));
                Ok(connective.join(operands.collect::<Result<_>>()?))
            }
            Form::If(condition, then, otherwise) => this.choice(condition, then, otherwise),
            Form::Assign { target, operator, value, postfix } => {
                this.assignment_value(target, *operator, value, *postfix)
            }
            Form::Quantified(connective, binder, body) => {
                let operands = this.for_each_value(binder, |this| this.expression(body))?;
                Ok(match connective {
                    Some(connective) => connective.join(operands),
                    None => sum(operands, term.site),
                })
            }
            Form::List(_) => Err(this.source.error(term.site, "expected an integer, found a list")),
        })
    }

    /// Lowers something once for each value of `binder`.
    pub(in crate::model) fn for_each_value<T>(
        &mut self,
        binder: &Declarator,
        mut lower: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let domain = self.domain(binder)?;
        self.spend((domain.end() - domain.start()) as usize, binder.name.site)?;
        let bound = |value| {
            self.nested(binder.name.site, |this| {
                this.scoped(|this| {
                    this.bind(&binder.name, Binding::Value(value)).and_then(|()| lower(this))
                })
            })
        };
        domain.map(bound).collect()
    }

    fn named_value(&self, name: &str) -> Option<i64> {
        match self.scope.get(name) {
            Some(Binding::Value(value)) => Some(*value),
            None if self.dialect == Dialect::Uppaal => predefined_constant(name),
            _ => None,
        }
    }

    fn absolute(&mut self, argument: &Term) -> Result<Expr> {
        let (site, mut before) = (argument.site, Vec::new());
        let mut value = self.expression(argument)?;
        if value.constant().is_none() {
            value = Expr::Read(self.remember(value, site, &mut before)?);
        }
        let negative = Expr::binary(Operator::Subtract, Expr::Constant(0), value.clone(), site);
        Ok(after(before, Expr::binary(Operator::Maximum, value, negative, site)))
    }

    fn choice(&mut self, condition: &Term, then: &Term, otherwise: &Term) -> Result<Expr> {
        Ok(Expr::choice(
            self.expression(condition)?,
            self.expression(then)?,
            self.expression(otherwise)?,
        ))
    }

    fn binary(
        &mut self,
        operator: Operator,
        left: &Term,
        right: &Term,
        site: Site,
    ) -> Result<Expr> {
        match (operator, self.type_of(left)) {
            (
                Operator::Compare(relation @ (Relation::Equal | Relation::NotEqual)),
                Some(Type::Array { .. } | Type::Struct(_)),
            ) if self.dialect == Dialect::Uppaal => {
                let same = self.same(left, right, site)?;
                Ok(if relation == Relation::Equal { same } else { same.negated() })
            }
            _ => Ok(Expr::binary(operator, self.expression(left)?, self.expression(right)?, site)),
        }
    }

    /// Whether two arrays or structs are equal.
    fn same(&mut self, left: &Term, right: &Term, site: Site) -> Result<Expr> {
        let mut before = Vec::new();
        let (left, right) = (self.pinned(left, &mut before)?, self.pinned(right, &mut before)?);
        if !left.ty.fits(&right.ty) {
            return Err(self.source.error(site, "the two sides have different types"));
        }
        let mut equations = Vec::new();
        for (a, b) in left.parts(site).into_iter().zip(right.parts(site)) {
            self.spend(3, site)?;
            equations.push(Expr::compare(
                self.read(a, site)?,
                Relation::Equal,
                self.read(b, site)?,
            ));
        }
        Ok(after(before, Expr::all(equations)))
    }

    fn load(&mut self, term: &Term) -> Result<Expr> {
        let object = self.object(term)?;
        self.read(object, term.site).map(|value| self.unwrapped(value))
    }

    pub(super) fn read(&self, object: Object, site: Site) -> Result<Expr> {
        let found = match object.ty {
            Type::Int { .. } | Type::Bool => {
                let variable = &self.declarations.variables[object.leaves[0]];
                let known =
                    object.offset.constant().filter(|_| variable.storage == Storage::Constant);
                let cell = |index| {
                    Expr::Read(Cell { array: object.leaves[0], index: Box::new(index), site })
                };
                return Ok(
                    match (
                        known.and_then(|index| variable.initial.get(index as usize)),
                        object.offset,
                    ) {
                        (Some(&value), _) => Expr::Constant(value.into()),
                        (None, Expr::Block(call, index)) => {
                            Expr::Block(call, Box::new(cell(*index)))
                        }
                        (None, index) => cell(index),
                    },
                );
            }
            Type::Clock => "a clock, which can only be set, or compared in a guard or an invariant",
            Type::Channel { .. } => "a channel",
            Type::Void => "a call that gives no value",
            Type::Array { .. } => "an array",
            Type::Struct(_) => "a struct",
        };
        Err(self.source.error(site, format!("expected an integer, found {found}")))
    }

    /// The variable, or the part of one, that `term` names. A call names its result.
    pub(in crate::model) fn object(&mut self, term: &Term) -> Result<Object> {
        self.nested(term.site, |this| match &term.form {
            Form::Name(name) => match this.lookup(name, term.site)? {
                Binding::Object(object) => Ok(object),
                _ => Err(this.source.error(term.site, format!("`{name}` is not a variable"))),
            },
            Form::Index(array, index) => this.element(array, index),
            Form::Field(whole, name) => {
                let whole = this.object(whole)?;
                let field =
                    whole.fields().find(|(field, _)| *field == name.text).map(|(_, field)| field);
                let known = whole.fields().map(|(field, _)| field);
                field.ok_or_else(|| {
                    super::undeclared(this.source, "field", &name.text, name.site, known)
                })
            }
            Form::Call(name, arguments) => this.call(name, arguments),
            Form::If(..) => Err(this
                .source
                .unsupported(term.site, "choices of a variable or a channel by `?:`")),
            _ => Err(this.source.error(term.site, "expected a variable")),
        })
    }

    /// An object whose indices are evaluated once, by statements added to `out`.
    pub(super) fn pinned(&mut self, term: &Term, out: &mut Vec<Statement>) -> Result<Object> {
        let object = self.object(term)?;
        self.pin(object, term.site, out)
    }

    pub(super) fn pin(
        &mut self,
        object: Object,
        site: Site,
        out: &mut Vec<Statement>,
    ) -> Result<Object> {
        let offset = match object.offset {
            Expr::Constant(_) => object.offset,
            offset => Expr::Read(self.remember(offset, site, out)?),
        };
        Ok(Object { offset, ..object })
    }

    fn element(&mut self, array: &Term, index: &Term) -> Result<Object> {
        let (object, site) = (self.object(array)?, index.site);
        let (element, first, length) = match &object.ty {
            Type::Array { element, first, length } => {
                ((**element).clone(), i64::from(*first), *length)
            }
            // To TChecker a scalar is an array of one.
            ty if self.dialect == Dialect::TChecker && matches!(array.form, Form::Name(_)) => {
                (ty.clone(), 0, 1)
            }
            _ => return Err(self.source.error(array.site, "this is not an array")),
        };
        let (min, max) = (first, first + length as i64 - 1);
        let mut value = self.expression(index)?;
        let inside =
            self.declared_range(&value).is_some_and(|(low, high)| min <= low && high <= max);
        // TChecker's arrays have one index, which the cell itself checks.
        if !inside && self.dialect == Dialect::Uppaal {
            value = Expr::Index { value: Box::new(value), min, max, site };
        }
        let position = Expr::binary(Operator::Subtract, value, Expr::Constant(first), site);
        Ok(object.element(&element, length, position, site))
    }

    /// The range of the simplest expressions.
    pub(super) fn declared_range(&self, expression: &Expr) -> Option<(i64, i64)> {
        match expression {
            Expr::Constant(value) => Some((*value, *value)),
            Expr::Read(cell) => {
                let variable = &self.declarations.variables[cell.array];
                Some((variable.min.into(), variable.max.into()))
            }
            Expr::Not(_) | Expr::All(_) | Expr::Any(_) | Expr::Binary(Operator::Compare(_), ..) => {
                Some((0, 1))
            }
            Expr::Block(_, result) => self.declared_range(result),
            _ => None,
        }
    }

    /// The type of a term that names a variable or a part of one.
    pub(super) fn type_of(&self, term: &Term) -> Option<&Type> {
        match &term.form {
            Form::Name(_) => self.root(term).map(|object| &object.ty),
            Form::Index(array, _) => match self.type_of(array)? {
                Type::Array { element, .. } => Some(element),
                scalar => Some(scalar),
            },
            Form::Field(whole, name) => match self.type_of(whole)? {
                Type::Struct(fields) => {
                    fields.iter().find(|(field, _)| *field == name.text).map(|(_, ty)| ty)
                }
                _ => None,
            },
            _ => None,
        }
    }
}

/// `value`, once `statements` have run.
pub(super) fn after(statements: Vec<Statement>, value: Expr) -> Expr {
    if statements.is_empty() { value } else { Expr::Block(statements, Box::new(value)) }
}

/// A balanced tree, so that a long sum is shallow.
fn sum(mut operands: Vec<Expr>, site: Site) -> Expr {
    if operands.len() <= 1 {
        return operands.pop().unwrap_or(Expr::Constant(0));
    }
    let second = operands.split_off(operands.len() / 2);
    Expr::binary(Operator::Add, sum(operands, site), sum(second, site), site)
}
