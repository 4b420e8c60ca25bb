//! Nested scopes of names.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::types::{Object, Type};
use crate::model::syntax::Function;

#[derive(Clone, Debug)]
pub(in crate::model) enum Binding {
    Value(i64),
    Object(Object),
    Type(Type),
    /// Its body sees only this many of the first names: those up to its own.
    Function(Rc<Function>, usize),
}

#[derive(Default)]
pub(in crate::model) struct Scope {
    /// In the order of declaration.
    bindings: Vec<(String, Binding)>,
    positions: FxHashMap<String, Vec<usize>>,
    /// For each open scope, the bindings that it cannot see. Its own start where those end.
    hidden: Vec<Range<usize>>,
}

impl Scope {
    pub(in crate::model) fn len(&self) -> usize {
        self.bindings.len()
    }

    pub(super) fn enter(&mut self, visible: usize) {
        self.hidden.push(visible..self.len());
    }

    pub(super) fn leave(&mut self) {
        let start = self.hidden.pop().map_or(0, |hidden| hidden.end);
        for (name, _) in self.bindings.drain(start..) {
            self.positions.get_mut(&name).and_then(Vec::pop);
        }
    }

    /// False if the innermost scope has the name already.
    pub(super) fn bind(&mut self, name: &str, binding: Binding) -> bool {
        let start = self.hidden.last().map_or(0, |hidden| hidden.end);
        let positions = self.positions.entry(name.to_owned()).or_default();
        let is_new = positions.last().is_none_or(|&position| position < start);
        if is_new {
            positions.push(self.bindings.len());
            self.bindings.push((name.to_owned(), binding));
        }
        is_new
    }

    pub(super) fn get(&self, name: &str) -> Option<&Binding> {
        let position = self.positions.get(name)?.iter().rfind(|&&position| self.sees(position))?;
        Some(&self.bindings[*position].1)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        (0..self.len())
            .filter(|&position| self.sees(position))
            .map(|position| &*self.bindings[position].0)
    }

    fn sees(&self, position: usize) -> bool {
        !self.hidden.iter().any(|hidden| hidden.contains(&position))
    }
}
