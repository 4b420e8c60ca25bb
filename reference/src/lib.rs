//! The published translation of MITPPL into timed automata.
