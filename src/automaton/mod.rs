//! The automaton module.
