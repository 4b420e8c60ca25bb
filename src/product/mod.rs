//! The product of a formula's lean testers, built as it is explored.
//!
//! `layout` gives each modality a tester, and `circuit` wires them together with BDDs. At each event
//! `menu` picks the inputs that are worth trying, and `walk` combines the testers' moves on them.
//! Letters are never enumerated.

mod boolean;
mod circuit;
mod components;
mod layout;
mod locations;
mod membership;
mod menu;
mod order;
mod promises;
mod stack;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tie;
mod translate;
mod units;
mod walk;

pub(crate) use circuit::Circuit;
pub(crate) use components::Components;
pub(crate) use locations::{Location, LocationId};
pub(crate) use membership::accepts;
pub(crate) use menu::Letter;
pub(crate) use promises::Promises;
pub(crate) use stack::{STACK_BYTES, with_stack};
pub(crate) use translate::translate;
pub(crate) use units::Unit;
pub(crate) use walk::{Flow, Product, Transition};
