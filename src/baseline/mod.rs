//! The baseline module.
