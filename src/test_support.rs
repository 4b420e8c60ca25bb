//! What the unit tests ask of their surroundings.

use std::env;
use std::io::Write;
use std::str::FromStr;

/// How many random cases to run: `MITPPL_CASES`, or else `default`.
pub(crate) fn cases<T: FromStr<Err: std::fmt::Debug>>(default: T) -> T {
    env::var("MITPPL_CASES").map_or(default, |cases| cases.parse().unwrap())
}

/// Says that the test is skipped, if the program is not there.
pub(crate) fn is_installed(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    let found = env::split_paths(&path).any(|folder| folder.join(program).is_file());
    if !found {
        say_skipped(&format!("{program} is not on PATH"));
    }
    found
}

pub(crate) fn say_skipped(reason: &str) {
    // Unlike `eprintln!`, this gets past the harness's capture.
    writeln!(std::io::stderr(), "skipped: {reason}").unwrap();
}
