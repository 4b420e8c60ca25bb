//! Random networks and random runs, for differential tests.

mod network;
mod run;

pub(crate) use network::network;
pub(crate) use run::run;
