//! The limits on a model. Input past one of them is refused.

/// The most integers that a model declares, counting each element of an array.
pub(super) const MAX_INTEGERS: usize = 1_000_000;
/// The most elements of one array.
pub(super) const MAX_ARRAY: usize = 65_536;
/// The most clocks of a model.
pub(super) const MAX_CLOCKS: usize = 4_096;
/// The deepest nesting of expressions, statements, types, calls and XML elements.
pub(super) const MAX_NESTING: usize = 256;
/// The most tokens in one declaration, label or attribute, and the most elements in an XML file.
/// Each takes many times its bytes in memory.
pub(super) const MAX_PIECES: usize = 4_000_000;
/// The most operators, edges and synchronisations once templates, `select`, quantifiers and
/// calls are expanded.
pub(super) const MAX_EXPANSION: usize = 2_000_000;
/// The most operations in one guard or in the updates of one transition.
pub(super) const MAX_OPERATIONS: u64 = 5_000_000;
/// The most transitions from one configuration, and the most initial configurations.
pub(super) const MAX_BRANCHING: usize = 100_000;
