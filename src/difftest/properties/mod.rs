//! What must hold of each layer.

pub(super) mod decision;
pub(super) mod formats;
pub(super) mod membership;
#[cfg(test)]
mod tests;
pub(super) mod transforms;
