//! What a formula can ask about a single event.

use std::cmp::Ordering;

use crate::{Event, Time};

/// A question about one event.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    /// The event has this proposition.
    Prop(String),
    /// The signal with this name stands in this relation to this constant.
    Compare(String, Relation, Value),
}

/// The value of a signal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    /// An exact number.
    Number(Time),
    /// A text, such as the name of a mode.
    Text(String),
}

/// How a signal is compared with a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `==`
    Equal,
    /// `!=`
    NotEqual,
    /// `>=`
    GreaterOrEqual,
    /// `>`
    Greater,
}

impl Relation {
    /// Whether `left` stands in this relation to `right`. A number and a text are merely unequal.
    pub fn relates(self, left: &Value, right: &Value) -> bool {
        match (left, right) {
            (Value::Number(left), Value::Number(right)) => self.admits(left.cmp(right)),
            (Value::Text(left), Value::Text(right)) => self.admits(left.cmp(right)),
            _ => self == Self::NotEqual,
        }
    }

    /// Whether the relation holds between two values that are in this order.
    pub fn admits(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::LessOrEqual => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::GreaterOrEqual => order.is_ge(),
            Self::Greater => order.is_gt(),
        }
    }
}

impl Atom {
    /// The name of the proposition or the signal.
    pub fn name(&self) -> &str {
        match self {
            Self::Prop(name) | Self::Compare(name, ..) => name,
        }
    }

    /// Whether the atom is true at `event`. Every comparison of a signal with no value is false.
    pub fn holds_at(&self, event: &Event) -> bool {
        match self {
            Self::Prop(name) => event.props.contains(name),
            Self::Compare(name, relation, constant) => {
                event.values.get(name).is_some_and(|value| relation.relates(value, constant))
            }
        }
    }
}
