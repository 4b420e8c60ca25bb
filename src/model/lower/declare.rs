//! Gives variables their storage and their initial values.

use super::{Binding, Channel, Lowering, Object, Type};
use crate::Result;
use crate::model::code::{Cell, Expr, Site, Statement};
use crate::model::declarations::{ClockArray, Storage, Variable};
use crate::model::limits::{MAX_CLOCKS, MAX_INTEGERS};
use crate::model::syntax::{Declarator, Form, Item, Name, Term};

impl Lowering<'_> {
    /// A declaration outside any function.
    pub(in crate::model) fn declare(&mut self, item: &Item) -> Result<()> {
        match item {
            Item::Variable(declarator) => {
                let ty = self.declared_type(declarator)?;
                let binding = self.define(declarator, ty, declarator.initial.as_ref())?;
                self.bind(&declarator.name, binding)
            }
            Item::Typedef(declarator) => {
                let ty = self.declared_type(declarator)?;
                self.bind(&declarator.name, Binding::Type(ty))
            }
            Item::Function(function) => self.bind(
                &function.head.name,
                Binding::Function(function.clone(), self.scope.len() + 1),
            ),
        }
    }

    /// A declaration among statements.
    pub(super) fn declare_local(&mut self, item: &Item, out: &mut Vec<Statement>) -> Result<()> {
        let Item::Variable(declarator) = item else { return self.declare(item) };
        let ty = self.declared_type(declarator)?;
        let binding = self.define_local(declarator, ty, declarator.initial.as_ref(), out)?;
        self.bind(&declarator.name, binding)
    }

    /// What a template's parameter stands for, given its type and its argument.
    pub(in crate::model) fn template_argument(
        &mut self,
        parameter: &Declarator,
        visible: usize,
        earlier: &[(&Name, Binding)],
        argument: &Term,
    ) -> Result<Binding> {
        let ty = self.parameter_type(parameter, visible, earlier)?;
        // The old syntax passes variables by reference without a `&`; the new one cannot pass
        // them by value.
        let is_variable = self.root(argument).is_some_and(|object| object.writable);
        if !is_variable && ty.is_data() && (parameter.base.constant || !parameter.reference) {
            return self.define(parameter, ty, Some(argument));
        }
        if parameter.base.constant && !parameter.reference {
            return Err(self.source.error(argument.site, "this must be a constant"));
        }
        let object = self.reference(parameter, ty, argument)?;
        let offset = Expr::Constant(self.evaluate(&object.offset, argument.site)?);
        Ok(Binding::Object(Object { offset, ..object }))
    }

    /// What a parameter stands for in the process that the `system` line makes for `value`.
    pub(in crate::model) fn enumerated_argument(
        &mut self,
        parameter: &Declarator,
        value: i64,
    ) -> Result<Binding> {
        let ty = self.declared_type(parameter)?;
        self.define(parameter, ty, Some(&Term::number(value, parameter.name.site)))
    }

    /// A parameter's type is read where it was declared, and may use the parameters before it.
    pub(super) fn parameter_type(
        &mut self,
        parameter: &Declarator,
        visible: usize,
        earlier: &[(&Name, Binding)],
    ) -> Result<Type> {
        self.spend(earlier.len(), parameter.name.site)?;
        self.scoped_from(visible, |this| {
            earlier.iter().try_for_each(|(name, binding)| this.bind(name, binding.clone()))?;
            this.declared_type(parameter)
        })
    }

    pub(super) fn reference(
        &mut self,
        parameter: &Declarator,
        ty: Type,
        argument: &Term,
    ) -> Result<Object> {
        let object = self.object(argument)?;
        let name = &parameter.name.text;
        if !ty.fits(&object.ty) {
            return Err(self
                .source
                .error(argument.site, format!("this does not have the type of `{name}`")));
        }
        if !object.writable && !parameter.base.constant {
            return Err(self.source.error(argument.site, format!("`{name}` needs a variable")));
        }
        Ok(Object { writable: !parameter.base.constant, ..object })
    }

    /// Makes a constant or a part of the state.
    fn define(
        &mut self,
        declarator: &Declarator,
        ty: Type,
        initial: Option<&Term>,
    ) -> Result<Binding> {
        let (name, constant) = (&declarator.name, declarator.base.constant);
        let storage = if constant { Storage::Constant } else { Storage::State };
        let object = self.allocate(name, ty, storage)?;
        match initial {
            Some(initial) if !object.ty.is_data() => {
                return Err(self
                    .source
                    .unsupported(initial.site, "initial values of clocks and channels"));
            }
            Some(initial) => {
                let mut statements = Vec::new();
                self.store(object.clone(), initial, &mut statements)?;
                self.initialise(&statements, initial.site)?;
            }
            None if constant => {
                return Err(self
                    .source
                    .error(name.site, format!("the constant `{}` needs a value", name.text)));
            }
            None => self.warn_unless_zero_fits(name, &object.ty),
        }
        if constant && object.ty.range().is_some() {
            let value = self.declarations.variables[object.leaves[0]].initial[0];
            if object.leaves[0] + 1 == self.declarations.variables.len() {
                self.declarations.variables.pop();
            }
            return Ok(Binding::Value(value.into()));
        }
        Ok(Binding::Object(Object { writable: !constant, ..object }))
    }

    /// Carries out, before the model runs, the assignments that `store` gave.
    fn initialise(&mut self, statements: &[Statement], site: Site) -> Result<()> {
        for statement in statements {
            let Statement::Assign(cell, value) = statement else {
                return Err(self.source.error(site, "this must be a constant"));
            };
            let (index, value) =
                (self.evaluate(&cell.index, site)?, self.evaluate(value, cell.site)?);
            let variable = &mut self.declarations.variables[cell.array];
            let value = variable
                .admit(index as usize, value)
                .map_err(|why| self.source.error(cell.site, why))?;
            variable.initial[index as usize] = value;
        }
        Ok(())
    }

    pub(super) fn define_local(
        &mut self,
        declarator: &Declarator,
        ty: Type,
        initial: Option<&Term>,
        out: &mut Vec<Statement>,
    ) -> Result<Binding> {
        let (name, constant) = (&declarator.name, declarator.base.constant);
        if !ty.is_data() {
            return Err(self
                .source
                .error(name.site, "only integers, and arrays and structs of them, can be local"));
        }
        let object = self.temporary(name, ty, out)?;
        let start = out.len();
        match initial {
            Some(initial) => self.store(object.clone(), initial, out)?,
            None => self.warn_unless_zero_fits(name, &object.ty),
        }
        if let ([Statement::Assign(_, Expr::Constant(value))], Some((min, max))) =
            (&out[start..], object.ty.range())
            && constant
            && (min.into()..=max.into()).contains(value)
        {
            let value = *value;
            out.truncate(start - 1);
            return Ok(Binding::Value(value));
        }
        Ok(Binding::Object(Object { writable: !constant, ..object }))
    }

    /// A new local variable, whose declaration is added to `out`.
    pub(super) fn temporary(
        &mut self,
        name: &Name,
        ty: Type,
        out: &mut Vec<Statement>,
    ) -> Result<Object> {
        let object = self.allocate(name, ty, Storage::Local)?;
        out.extend(object.leaves.iter().map(|&variable| Statement::Declare(variable)));
        Ok(object)
    }

    /// A new local integer that is given `value`.
    pub(super) fn remember(
        &mut self,
        value: Expr,
        site: Site,
        out: &mut Vec<Statement>,
    ) -> Result<Cell> {
        let object =
            self.temporary(&Name { text: "kept".to_owned(), site }, super::types::LONG, out)?;
        let cell = object.cell(site);
        out.push(Statement::Assign(cell.clone(), value));
        Ok(cell)
    }

    pub(in crate::model) fn allocate(
        &mut self,
        name: &Name,
        ty: Type,
        storage: Storage,
    ) -> Result<Object> {
        let prefix = if storage == Storage::Local { "" } else { &self.prefix };
        let names = ty.element_names(&format!("{prefix}{}", name.text));
        let mut leaves = Vec::new();
        for ((leaf, _), elements) in ty.leaves().into_iter().zip(names) {
            leaves.push(self.allocate_leaf(leaf, elements, storage, name.site)?);
        }
        Ok(Object { ty, leaves, offset: Expr::Constant(0), writable: true })
    }

    fn allocate_leaf(
        &mut self,
        leaf: &Type,
        elements: Vec<String>,
        storage: Storage,
        site: Site,
    ) -> Result<usize> {
        let (name, count) = (without_indices(&elements[0]), elements.len());
        match (leaf, leaf.range()) {
            (_, Some((min, max))) => {
                self.integers += count;
                if self.integers > MAX_INTEGERS {
                    return Err(self.source.limit(site, MAX_INTEGERS, "integers"));
                }
                let initial = vec![if (min..=max).contains(&0) { 0 } else { min }; count];
                self.declarations.variables.push(Variable {
                    name,
                    elements,
                    initial,
                    min,
                    max,
                    storage,
                });
                Ok(self.declarations.variables.len() - 1)
            }
            (Type::Clock, _) => {
                self.clocks += count;
                if self.clocks > MAX_CLOCKS {
                    return Err(self.source.limit(site, MAX_CLOCKS, "clocks"));
                }
                self.declarations.clocks.push(ClockArray { name, elements });
                Ok(self.declarations.clocks.len() - 1)
            }
            (&Type::Channel { urgent, broadcast }, _) => {
                self.spend(2 * count, site)?;
                let (first, array_end) = (self.channels.len(), self.channels.len() + count);
                self.channels.extend(elements.into_iter().map(|name| Channel {
                    name,
                    urgent,
                    broadcast,
                    array_end,
                }));
                Ok(first)
            }
            _ => Err(self.source.error(site, "only a function can be `void`")),
        }
    }

    fn warn_unless_zero_fits(&mut self, name: &Name, ty: &Type) {
        let mut ranges = ty.leaves().into_iter().filter_map(|(leaf, _)| leaf.range());
        if let Some((min, _)) = ranges.find(|&(min, max)| min > 0 || max < 0) {
            let message =
                format!("`{}` has no initial value and cannot be 0: it starts at {min}", name.text);
            self.source.warn(&mut self.warnings, name.site, &message);
        }
    }

    /// The variable that a term such as `a[i].b` is a part of.
    pub(super) fn root(&self, term: &Term) -> Option<&Object> {
        match &term.form {
            Form::Name(name) if let Some(Binding::Object(object)) = self.scope.get(name) => {
                Some(object)
            }
            Form::Index(whole, _) | Form::Field(whole, _) => self.root(whole),
            _ => None,
        }
    }
}

/// `s.b` for `s[0].b[1]`.
fn without_indices(element: &str) -> String {
    element.split(['[', ']']).step_by(2).collect()
}
