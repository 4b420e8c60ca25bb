//! The `mitppl` command.

fn main() {}
