//! The names, exit codes and JSON that scripts depend on.

use std::process::Stdio;

use serde_json::json;

use crate::support::{Sandbox, command, finish, mitppl, repo};

const RESPONSE: &str = "G (req -> F[1, 2] ack) && G F req";

/// Ticks once a time unit, and may stop for good in `done`.
const TICKER: &str = "system:s
event:tick
event:stop
int:1:0:1:0:n
clock:1:x
process:P
location:P:on{initial: : invariant: x <= 1 : labels: busy}
location:P:done{labels: rest}
edge:P:on:on:tick{provided: x == 1 : do: x = 0}
edge:P:on:done:stop{do: n = 1}
";

#[test]
fn sat_prints_one_object_with_exact_times() {
    let json = mitppl(["sat", "--json", "-f", RESPONSE]).json();
    assert_eq!(json["verdict"], "sat");
    assert_eq!(json["witness"]["events"][0]["time"], "0");
    assert!(json["witness"]["events"][0]["props"].is_array());
    assert!(
        json["witness"]["loop"]["start"].is_u64() && json["witness"]["loop"]["period"].is_string()
    );
    assert!(json["stats"]["clocks"].is_u64() && json["stats"]["zones"].as_u64() > Some(0));
    assert!(json["stats"]["seconds"].is_number());

    let json = mitppl(["sat", "--fin", "--json", "-f", "speed == 0.5 && mode == \"idle\""]).json();
    assert!(json["witness"].get("loop").is_none());
    assert_eq!(json["witness"]["events"][0]["values"]["mode"], "idle");
    assert!(json["witness"]["events"][0]["values"]["speed"].to_string().contains("0.5"));
}

#[test]
fn a_word_without_a_period_says_so() {
    // Each `a` is exactly 1 after the last, and each `b` comes sooner after its `a` than the last.
    let drifting = "a && !b && G* (a -> !b && X(0, 1) (b && X(0, 1) a) && F[0, 1] a && G(0, 1) !a) \
                    && G (b -> F(0, 1) b)";
    let json = mitppl(["sat", "--json", "-f", drifting]).json();
    assert_eq!(json["witness"]["loop"].get("period"), Some(&json!(null)), "{json}");
    assert!(mitppl(["sat", "-f", drifting]).stdout.contains("drift"));
}

#[test]
fn errors_show_the_place_and_are_json_on_request() {
    let sandbox = Sandbox::new();
    sandbox.write("a.mitl", "ok: p;\nbad: F[3, 2] p;\n");
    let output = sandbox.run(["sat", "a.mitl"]);
    output.assert_error("bad: F[3, 2] p;");
    assert!(output.stderr.contains("a.mitl:2:") && output.stderr.contains('^'));
    assert_eq!(output.stdout, "");

    let output = sandbox.run(["sat", "a.mitl", "--json"]);
    assert_eq!((output.code, &output.json()["error"]["line"]), (2, &json!(2)));
    let output = sandbox.run(["sat", "--json", "--no-such-option"]);
    assert_eq!((output.code, &output.json()["error"]["kind"]), (2, &json!("input")));
}

#[test]
fn bad_input_is_exit_2_with_its_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("back.log", "@2 p\n@1 p\n").write("m.tck", TICKER).write("empty", "");
    let cases: [(&[&str], &str); 16] = [
        (&["sat"], "expected one spec"),
        (&["sat", "absent.mitl"], "absent.mitl"),
        (&["sat", "."], "directory"),
        (&["sat", "empty"], "empty:1:1"),
        (&["sat", "G (a -> b)"], "put -f before it"),
        (&["sat", "-f", "p", "-f", "q"], "expected one spec"),
        (&["sat", "-f", "p", "--fin", "--inf"], "--inf"),
        (&["sat", "-f", "p", "--timeout", "nan"], "seconds"),
        (&["sat", "-f", "p", "--jobs", "0"], "--jobs"),
        (&["sat", "-f", "p", "--without", "thinking"], "possible values"),
        (&["eval", "-f", "p", "back.log"], "back.log:2"),
        (&["eval", "-", "-"], "only one input"),
        (&["check", "-f", "G tock", "m.tck"], "`tick`"),
        (&["check", "-f", "G tick", "m.tck", "--accept", "bussy"], "`busy`"),
        (&["translate", "-f", "p", "--free", "p"], "--model"),
        (&["stat", "-f", "p"], "sat"),
    ];
    for (args, cause) in cases {
        sandbox.run(args).assert_error(cause);
    }
}

#[test]
fn a_point_is_refused_at_its_place_unless_it_is_asked_once() {
    let sandbox = Sandbox::new();
    sandbox.write("t.log", "@0 p\n@2 q\n").write("m.tck", TICKER);
    let spec = "F[2, 2] q && G* (p -> F[2, 2] q)";
    let output = sandbox.run(["sat", "-f", spec]);
    for part in [":1:23", "outside MITPPL", "[2, 2.2]"] {
        output.assert_error(part);
    }
    assert_eq!(sandbox.run(["eval", "-f", spec, "t.log"]).verdict(), "holds");
    // `check` searches the negation, in which this point is asked once.
    let punctual = "G (tick -> F[1, 1] tick)";
    assert_eq!(sandbox.run(["check", "-f", punctual, "m.tck"]).verdict(), "holds");
    sandbox.run(["check", "-f", "F F[1, 1] tick", "m.tck"]).assert_error("negation");
}

#[test]
fn check_reports_each_requirement_and_follows_its_options() {
    let sandbox = Sandbox::new();
    sandbox.write("m.tck", TICKER);
    for build in ["--jobs=1", "--reference"] {
        let check = |spec, more: &[&str]| {
            sandbox.run([&["check", "m.tck", build, "--json", "-f", spec], more].concat())
        };
        let output = check("a: G* (n == 1 -> rest); b: G* n == 0;", &["--fin"]);
        let json = output.json();
        assert_eq!(output.verdict(), "violated");
        assert_eq!(json["requirements"][0]["verdict"], "holds");
        assert_eq!(json["requirements"][1]["witness"], json["witness"]);
        assert!(json["witness"]["events"][1]["transition"].is_string());

        assert_eq!(check("F stop", &["--fin"]).verdict(), "violated");
        assert_eq!(check("F stop", &["--fin", "--accept", "rest"]).verdict(), "holds");
        assert_eq!(check("G* !(t > 2 && t < 1)", &["--free", "t"]).verdict(), "holds");
        assert_eq!(check("G (tick -> t < 1 || u)", &["--free", "t,u"]).verdict(), "violated");

        assert_eq!(check("G F tick", &["--accept", "busy"]).stderr, "");
        let output = check("false", &["--accept", "rest"]);
        assert!(output.verdict() == "holds" && output.stderr.contains("no infinite non-Zeno run"));
    }
    sandbox.write("zeno.tck", TICKER.replace("provided: x == 1 : do: x = 0", ""));
    let output = sandbox.run(["check", "-f", "false", "zeno.tck"]);
    assert!(output.verdict() == "holds" && output.stderr.contains("no infinite non-Zeno run"));
}

#[test]
fn translate_has_json_in_every_format() {
    let json = mitppl(["translate", "-f", RESPONSE, "--to", "json"]).json();
    for key in ["name", "clocks", "locations", "edges"] {
        assert!(json["automata"][0].get(key).is_some(), "{key}");
    }
    let wrapped = mitppl(["translate", "-f", RESPONSE, "--to", "json", "--json"]).json();
    assert_eq!(wrapped["automata"], json["automata"]);
    let text = mitppl(["translate", "-f", RESPONSE, "--to", "tck"]).stdout;
    assert_eq!(mitppl(["translate", "-f", RESPONSE, "--to", "tck", "--json"]).json()["text"], text);
}

#[test]
fn mightyppls_command_line_works() {
    let sandbox = Sandbox::new();
    sandbox.write("s.mitl", "G F p");
    for words in ["--inf", "--fin"] {
        let output = sandbox.run(["s.mitl", words, "--debug", "--noback"]);
        assert!(output.code == 0 && output.stdout.starts_with("SATISFIABLE"), "{output:?}");
    }
    let output = sandbox.pipe(["-", "--inf"], "F p && G (!p)");
    assert!(output.code == 0 && output.stdout.starts_with("NOT SATISFIABLE"), "{output:?}");

    sandbox.write("s.mitl", RESPONSE);
    for (flag, layout) in
        [("--noback", "flat"), ("--compflatten", "network"), ("--noflatten", "components")]
    {
        let output = sandbox.run(["s.mitl", "--inf", "out", "--tck", flag]);
        assert!(output.stdout.starts_with("tck-liveness") && output.stdout.ends_with(" out\n"));
        let expected = sandbox.run(["translate", "s.mitl", "--to", "tck", "--layout", layout]);
        assert_eq!(sandbox.read("out"), expected.stdout);
    }
    for (words, extension) in [("--fin", "q"), ("--inf", "ltl")] {
        assert_eq!(sandbox.run(["s.mitl", words, "o.xml", "--xml"]).code, 0);
        let query = sandbox.read(&format!("o.{extension}"));
        assert!(query.contains("<>") && query == sandbox.read(&format!("o.xml.{extension}")));
    }
    sandbox.run(["s.mitl", "--inf", "out"]).assert_error("--tck");
}

#[test]
fn each_help_has_an_example_and_shells_have_completions() {
    for name in ["eval", "accepts", "sat", "check", "compare", "lint", "translate", "crosscheck"] {
        let output = mitppl([name, "--help"]);
        assert!(output.code == 0 && output.stdout.contains(&format!("Example:\n  mitppl {name}")));
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(mitppl(["completions", shell]).stdout.contains("max-memory"), "{shell}");
    }
}

#[test]
fn colour_is_only_there_when_it_is_wanted() {
    for args in [["sat", "-f", "p"], ["sat", "-f", "p &&"]] {
        let is_coloured = |variables: &[&str]| {
            let mut command = command(&repo(""), args);
            command.env_remove("NO_COLOR").envs(variables.iter().map(|name| (name, "1")));
            let output = finish(&mut command, b"");
            (output.stdout + &output.stderr).contains('\x1b')
        };
        assert!(!is_coloured(&[]) && is_coloured(&["CLICOLOR_FORCE"]));
        assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = command(&repo(""), ["translate", "-f", RESPONSE]);
    let output = command.stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn one_job_gives_the_same_output_every_time() {
    let run = || mitppl(["sat", "examples/door.mitl", "--jobs", "1"]).stdout;
    assert!(run().starts_with("sat\n") && run() == run());
}

#[test]
fn awkward_names_stay_text() {
    let sandbox = Sandbox::new();
    let name = "\"<a>&'\x1b[2J\u{9b}\u{202e}\"";
    sandbox.write("s.mitl", format!("{name}: G (p -> F[1, 2] {name}) && F p; b: F p;"));
    sandbox.write("bad.mitl", format!("{name} {name}")).write("t.log", "@0\n@1 p\n");
    let runs: [&[&str]; 10] = [
        &["sat", "s.mitl", "--plot", "plot.svg"],
        &["sat", "s.mitl", "--json"],
        &["sat", "bad.mitl"],
        &["lint", "s.mitl"],
        &["eval", "s.mitl", "t.log"],
        &["translate", "s.mitl", "--to", "tck"],
        &["translate", "s.mitl", "--to", "xml"],
        &["translate", "s.mitl", "--to", "dot"],
        &["translate", "s.mitl", "--to", "svg"],
        &["translate", "s.mitl", "--to", "json"],
    ];
    let mut documents = Vec::new();
    for args in runs {
        let output = sandbox.run(args);
        assert_eq!(output.code == 2, args[1] == "bad.mitl", "{output:?}");
        let shown = format!("{}{}", output.stdout, output.stderr);
        assert!(!shown.contains(['\x1b', '\u{9b}', '\u{202e}']), "{args:?}: {shown:?}");
        if matches!(args.last(), Some(&"xml" | &"svg")) {
            documents.push(output.stdout);
        }
    }
    for text in documents.into_iter().chain([sandbox.read("plot.svg")]) {
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        let document = roxmltree::Document::parse_with_options(&text, options).unwrap();
        assert!(!document.descendants().any(|node| node.has_tag_name("a")));
    }
}
