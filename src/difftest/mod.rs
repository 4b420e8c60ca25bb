//! Differential testing: random cases, and an independent answer beside each layer of mitppl.
//!
//! The same [properties](properties) run under libFuzzer, grouped into the four targets below, and
//! seeded under `cargo test`. `docs/testing.md` says what is compared with what.

mod campaign;
pub(crate) mod crosscheck;
pub mod dialects;
mod edit;
pub(crate) mod generate;
#[cfg(test)]
mod grid;
mod kinds;
pub(crate) mod pin;
mod properties;
mod property;
mod question;
pub(crate) mod shrink;
mod tally;

use properties::{decision, formats, membership, transforms};

/// Both builds accept a word exactly when the oracle says that it satisfies the formula.
pub fn translate(bytes: &[u8]) {
    campaign::fuzz(&[&membership::MEMBERSHIP], bytes);
}

/// Both builds, however tuned, give the right verdicts on `sat` and `check`.
pub fn decide(bytes: &[u8]) {
    use decision::*;
    campaign::fuzz(
        &[&SAT, &CHECK, &TUNINGS, &PINNED, &SAT, &STRATEGIES, &SIMULATED, &CONTRADICTION, &ZENO],
        bytes,
    );
}

/// Rewritings keep the meaning, and zones and the fast evaluator agree with their definitions.
pub fn transform(bytes: &[u8]) {
    use transforms::*;
    campaign::fuzz(&[&SIMPLIFIER, &LEMMAS, &REVERSAL, &FLATTENING, &ZONES, &EVAL], bytes);
}

/// Readers survive any input, and what is written reads back the same.
pub fn formats(bytes: &[u8]) {
    use formats::*;
    campaign::fuzz(&[&SPECS, &PRINTING, &TRACES, &TCHECKER, &UPPAAL, &EXPORTS], bytes);
}
