//! The simplify module.
