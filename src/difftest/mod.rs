//! The difftest module.
