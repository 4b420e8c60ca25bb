//! Logs and their pictures, from the command line.

use std::fs;

use crate::support::{Sandbox, repo};

/// A folder with the example as `spec` and `log`.
fn brake_example() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("spec", fs::read(repo("examples/logs/brake.mitl")).unwrap());
    sandbox.write("log", fs::read(repo("examples/logs/brake.csv")).unwrap());
    sandbox
}

#[test]
fn the_picture_in_the_docs_is_what_the_command_draws() {
    let sandbox = brake_example();
    assert_eq!(sandbox.run(["eval", "spec", "log", "--plot", "timeline.svg"]).code, 1);
    let stored = fs::read_to_string(repo("docs/timeline.svg")).unwrap();
    assert!(sandbox.read("timeline.svg") == stored, "draw it again as docs/traces.md shows");
}

#[test]
fn a_spec_and_a_log_saved_on_windows_give_the_same_report() {
    let sandbox = brake_example();
    let clean = sandbox.run(["eval", "spec", "log"]);
    let utf16 = |text: String| -> Vec<u8> {
        let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    sandbox.write("spec", utf16(sandbox.read("spec")));
    sandbox.write("log", utf16(sandbox.read("log").replace(',', ";").replace('.', ",")));
    let saved = sandbox.run(["eval", "spec", "log"]);
    assert!(clean.stdout.contains("`pedal` at 7, line 8"), "{}", clean.stdout);
    assert_eq!((saved.code, saved.stdout, saved.stderr), (1, clean.stdout, String::new()));
}
