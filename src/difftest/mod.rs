//! Differential testing: random cases, and an independent answer beside each layer of mitppl.

mod edit;
pub(crate) mod generate;
mod kinds;
pub(crate) mod pin;
pub(crate) mod shrink;
