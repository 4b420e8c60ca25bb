//! The zones module.
