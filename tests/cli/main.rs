//! Tests of the `mitppl` command, run as a user would run it.

mod logs;
mod support;
