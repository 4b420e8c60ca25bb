//! Tests of the `mitppl` command, run as a user would run it.

mod contract;
mod docs;
mod limits;
mod lint;
mod logs;
mod models;
mod outputs;
mod support;
mod verdicts;
