//! Types, and where their values are kept.
//!
//! The integers, clocks and channels in a type are its *leaves*. Each leaf is kept in a flat array
//! of its own, so `struct { int a; bool b[2]; } s[3]` is an array of 3 and an array of 6. One
//! offset then serves all the leaves of an object: indexing multiplies it by the array's length and
//! adds the index, and choosing a field only drops leaves.

use std::rc::Rc;

use super::{Binding, Lowering};
use crate::Result;
use crate::model::code::{Expr, Operator, Site};
use crate::model::limits::{MAX_ARRAY, MAX_NESTING};
use crate::model::syntax::{Base, Declarator, Dimension, Form, TypeName};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::model) enum Type {
    Int { min: i32, max: i32 },
    Bool,
    Clock,
    Channel { urgent: bool, broadcast: bool },
    Void,
    Array { element: Rc<Type>, first: i32, length: usize },
    Struct(Rc<[(String, Type)]>),
}

/// A variable, or a part of one.
#[derive(Clone, Debug)]
pub(in crate::model) struct Object {
    pub(in crate::model) ty: Type,
    /// For each leaf: its variable, its clock array, or its first channel.
    pub(in crate::model) leaves: Vec<usize>,
    pub(in crate::model) offset: Expr,
    pub(super) writable: bool,
}

/// Uppaal's `int`.
const SHORT: Type = Type::Int { min: i16::MIN as i32, max: i16::MAX as i32 };
/// Uppaal's `const int`.
pub(super) const LONG: Type = Type::Int { min: i32::MIN, max: i32::MAX };

impl Type {
    /// The values of an integer or a Boolean.
    pub(super) fn range(&self) -> Option<(i32, i32)> {
        match self {
            Self::Int { min, max } => Some((*min, *max)),
            Self::Bool => Some((0, 1)),
            _ => None,
        }
    }

    /// Each leaf, with the number of its elements in one value.
    pub(super) fn leaves(&self) -> Vec<(&Self, usize)> {
        match self {
            Self::Array { element, length, .. } => {
                element.leaves().into_iter().map(|(leaf, count)| (leaf, count * length)).collect()
            }
            Self::Struct(fields) => fields.iter().flat_map(|(_, field)| field.leaves()).collect(),
            _ => vec![(self, 1)],
        }
    }

    /// For each leaf, the names of its elements in a variable called `name`.
    pub(super) fn element_names(&self, name: &str) -> Vec<Vec<String>> {
        match self {
            Self::Array { element, first, length } => {
                let indices = || (i64::from(*first)..).take(*length);
                let expand = |tails: Vec<String>| {
                    indices()
                        .flat_map(|i| tails.iter().map(move |tail| format!("{name}[{i}]{tail}")))
                        .collect()
                };
                element.element_names("").into_iter().map(expand).collect()
            }
            Self::Struct(fields) => fields
                .iter()
                .flat_map(|(field, ty)| ty.element_names(&format!("{name}.{field}")))
                .collect(),
            _ => vec![vec![name.to_owned()]],
        }
    }

    pub(super) fn is_data(&self) -> bool {
        self.leaves().iter().all(|(leaf, _)| leaf.range().is_some())
    }

    /// Whether the two have the same layout. Ranges may differ: they are checked on assignment.
    pub(super) fn fits(&self, other: &Self) -> bool {
        match (self, other) {
            (
                Self::Array { element: a, length: m, .. },
                Self::Array { element: b, length: n, .. },
            ) => m == n && a.fits(b),
            (Self::Struct(a), Self::Struct(b)) => {
                a.len() == b.len()
                    && a.iter().zip(b.iter()).all(|(a, b)| a.0 == b.0 && a.1.fits(&b.1))
            }
            (Self::Channel { .. }, Self::Channel { .. }) | (Self::Clock, Self::Clock) => true,
            _ => self.range().is_some() && other.range().is_some(),
        }
    }

    fn height(&self) -> usize {
        1 + match self {
            Self::Array { element, .. } => element.height(),
            Self::Struct(fields) => {
                fields.iter().map(|(_, field)| field.height()).max().unwrap_or(0)
            }
            _ => 0,
        }
    }
}

impl Object {
    /// The element at `position`, counted from 0, of an array of `length` elements.
    pub(super) fn element(self, element: &Type, length: usize, position: Expr, site: Site) -> Self {
        let start =
            Expr::binary(Operator::Multiply, self.offset, Expr::Constant(length as i64), site);
        Self {
            ty: element.clone(),
            offset: Expr::binary(Operator::Add, start, position, site),
            ..self
        }
    }

    /// The fields of a struct with their names; nothing for any other type.
    pub(super) fn fields(&self) -> impl Iterator<Item = (&str, Self)> {
        let fields: &[_] = if let Type::Struct(fields) = &self.ty { fields } else { &[] };
        let mut rest = self.leaves.iter().copied();
        fields.iter().map(move |(name, ty)| {
            let leaves = rest.by_ref().take(ty.leaves().len()).collect();
            (
                &**name,
                Self {
                    ty: ty.clone(),
                    leaves,
                    offset: self.offset.clone(),
                    writable: self.writable,
                },
            )
        })
    }
}

impl Lowering<'_> {
    pub(super) fn declared_type(&mut self, declarator: &Declarator) -> Result<Type> {
        let mut ty = self.resolve(&declarator.base)?;
        for dimension in declarator.dimensions.iter().rev() {
            let (first, last) = self.dimension(dimension)?;
            ty = self.array_of(
                ty,
                first,
                i64::from(last) - i64::from(first) + 1,
                declarator.name.site,
            )?;
        }
        Ok(ty)
    }

    pub(in crate::model) fn array_of(
        &mut self,
        element: Type,
        first: i32,
        length: i64,
        site: Site,
    ) -> Result<Type> {
        let Ok(length @ 1..) = usize::try_from(length) else {
            return Err(self.source.error(site, "an array needs at least one element"));
        };
        self.within_limits(Type::Array { element: Rc::new(element), first, length }, site)
    }

    /// The values that a `select`, a quantifier or a process's parameter ranges over.
    pub(in crate::model) fn domain(
        &mut self,
        binder: &Declarator,
    ) -> Result<std::ops::RangeInclusive<i64>> {
        let range = self.declared_type(binder)?.range();
        let range = range.filter(|_| !binder.reference && !matches!(binder.base.base, Base::Int));
        range.map(|(min, max)| min.into()..=max.into()).ok_or_else(|| {
            let message = format!("`{}` must range over bounded integers", binder.name.text);
            self.source.error(binder.name.site, message).help("give it a type such as `int[0, 3]`")
        })
    }

    fn resolve(&mut self, name: &TypeName) -> Result<Type> {
        let site = name.site;
        Ok(match &name.base {
            Base::Int if name.constant => LONG,
            Base::Int => SHORT,
            Base::Range(min, max) => {
                let (min, max) = (self.constant(min)?, self.constant(max)?);
                self.integers(min, max, site)?
            }
            Base::Scalar(size) => {
                let size = self.constant(size)?;
                self.integers(0, size - 1, site)?
            }
            Base::Bool => Type::Bool,
            Base::Clock => Type::Clock,
            &Base::Channel { urgent, broadcast } => Type::Channel { urgent, broadcast },
            Base::Void => Type::Void,
            Base::Struct(declarators) => {
                let mut fields: Vec<(String, Type)> = Vec::new();
                self.scoped(|this| {
                    declarators
                        .iter()
                        .try_for_each(|field| this.bind(&field.name, Binding::Value(0)))
                })?;
                for field in declarators {
                    let ty = self.nested(site, |this| this.declared_type(field))?;
                    self.spend(ty.leaves().len(), site)?;
                    fields.push((field.name.text.clone(), ty));
                }
                self.within_limits(Type::Struct(fields.into()), site)?
            }
            Base::Named(text) => match (self.lookup(text, site), predefined(text)) {
                (Ok(Binding::Type(ty)), _) | (Err(_), Some(ty)) => ty,
                (Ok(_), _) => {
                    return Err(self.source.error(site, format!("`{text}` is not a type")));
                }
                (Err(error), None) => return Err(error),
            },
        })
    }

    pub(in crate::model) fn integers(&self, min: i64, max: i64, site: Site) -> Result<Type> {
        match (i32::try_from(min), i32::try_from(max)) {
            (Ok(min), Ok(max)) if min <= max => Ok(Type::Int { min, max }),
            _ => Err(self.source.error(site, format!("the range [{min}, {max}] is empty"))),
        }
    }

    /// The first and the last index.
    fn dimension(&mut self, dimension: &Dimension) -> Result<(i32, i32)> {
        let (ty, site) = match dimension {
            Dimension::Range(name) => (self.resolve(name)?, name.site),
            Dimension::Term(term) => match &term.form {
                Form::Name(name) if let Some(Binding::Type(ty)) = self.scope.get(name) => {
                    (ty.clone(), term.site)
                }
                _ => return Ok((0, self.constant(term)?.max(0) as i32 - 1)),
            },
        };
        ty.range().ok_or_else(|| self.source.error(site, "an array is indexed by integers"))
    }

    /// The parts of `ty` are within the limits already, so measuring it is cheap.
    fn within_limits(&mut self, ty: Type, site: Site) -> Result<Type> {
        let leaves = ty.leaves();
        self.spend(leaves.len(), site)?;
        if leaves.iter().map(|(_, count)| count).sum::<usize>() > MAX_ARRAY {
            return Err(self.source.limit(site, MAX_ARRAY, "elements in one array or struct"));
        }
        if ty.height() > MAX_NESTING {
            return Err(self.source.limit(site, MAX_NESTING, "levels of nesting"));
        }
        Ok(ty)
    }
}

/// The integer types that Uppaal declares by itself.
fn predefined(name: &str) -> Option<Type> {
    Some(match name {
        "int8_t" => Type::Int { min: i8::MIN.into(), max: i8::MAX.into() },
        "uint8_t" => Type::Int { min: 0, max: u8::MAX.into() },
        "int16_t" => SHORT,
        "uint16_t" => Type::Int { min: 0, max: u16::MAX.into() },
        "int32_t" => LONG,
        _ => return None,
    })
}

/// The constants that Uppaal declares by itself, such as `INT16_MAX`.
pub(super) fn predefined_constant(name: &str) -> Option<i64> {
    let (ty, end) = name.split_once('_').filter(|_| !name.contains(char::is_lowercase))?;
    let (min, max) = predefined(&format!("{}_t", ty.to_lowercase()))?.range()?;
    [("MIN", min), ("MAX", max)]
        .iter()
        .find(|(word, _)| *word == end)
        .map(|&(_, value)| value.into())
}
