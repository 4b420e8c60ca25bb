//! The testers module.
