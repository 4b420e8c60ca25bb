//! No run loses a file.

use std::fs;

use crate::support::Sandbox;

fn listing(sandbox: &Sandbox) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path("")).unwrap();
    let mut names = Vec::from_iter(entries.map(|e| e.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn a_failed_run_leaves_existing_files_as_they_were() {
    let sandbox = Sandbox::new();
    sandbox.write("out.xml", "precious");
    fs::create_dir(sandbox.path("out.ltl")).unwrap();
    sandbox.run(["translate", "-f", "p &&", "-o", "out.xml"]).assert_error("p &&");
    sandbox.run(["translate", "-f", "p", "-o", "out.xml"]).assert_error("out.ltl");
    sandbox
        .run(["sat", "-f", "p", "--witness", "out.xml", "--plot", "no/a.svg"])
        .assert_error("no/a.svg");
    let output = sandbox.run(["sat", "-f", "false", "--witness", "out.xml"]);
    assert!(output.verdict() == "unsat" && output.stderr.contains("not written"));
    assert_eq!(sandbox.read("out.xml"), "precious");
    assert_eq!(listing(&sandbox), ["out.ltl", "out.xml"]);
}

#[test]
fn an_input_is_never_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.write("s.ltl", "G p").write("t.log", "@0 p\n");
    let lines = [
        "translate s.ltl -o ./s.ltl",
        "translate s.ltl -o s.xml",
        "translate -f p --model s.ltl -o s.ltl",
        "sat s.ltl --witness s.ltl",
        "eval s.ltl t.log --plot t.log",
        "s.ltl --inf s.ltl --tck",
        "s.ltl --inf s.xml --xml",
    ];
    for line in lines {
        sandbox.run(line.split(' ')).assert_error("it is an input");
    }
    sandbox.run(["sat", "s.ltl", "--witness", "w", "--plot", "w"]).assert_error("another output");
    assert_eq!([sandbox.read("s.ltl"), sandbox.read("t.log")], ["G p", "@0 p\n"]);
    assert_eq!(listing(&sandbox), ["s.ltl", "t.log"]);
}

#[test]
fn the_extension_chooses_the_format_and_the_query_goes_beside() {
    let sandbox = Sandbox::new();
    let output = sandbox.run(["translate", "-f", "F p", "--fin", "-o", "a.xml", "--json"]);
    assert_eq!(output.json()["files"], serde_json::json!(["a.xml", "a.q"]));
    assert!(sandbox.read("a.xml").contains("<nta>") && sandbox.read("a.q").contains("E<>"));
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::new();
    sandbox.write("real", "old").write("s.mitl", "p");
    fs::set_permissions(sandbox.path("real"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real", sandbox.path("link")).unwrap();
    symlink("s.mitl", sandbox.path("alias")).unwrap();
    assert_eq!(sandbox.run(["translate", "s.mitl", "-o", "link"]).code, 0);
    assert!(sandbox.path("link").is_symlink() && sandbox.read("real").contains("system:"));
    assert_eq!(sandbox.path("real").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    sandbox.run(["translate", "s.mitl", "-o", "alias"]).assert_error("it is an input");
}
