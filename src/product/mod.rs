//! The product module.
