//! Files that must read, however they were saved.

use std::path::Path;

use super::{read, read_in, shown, warnings};

const SPEC: &str = "req && ack";
const CLEAN: &str = "time,req,ack\n0,1,0\n0.5,0,0\n0.5,1,1\n";
const WORD: &str = "@0 req @0.5 @0.5 ack req";

#[track_caller]
fn assert_reads(spec: &str, file: impl AsRef<[u8]>, word: &str, warning: &str) {
    let text = String::from_utf8_lossy(file.as_ref()).into_owned();
    let trace = read(spec, file).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!(shown(&trace), word, "{text}");
    let warnings = warnings(&trace);
    assert!(
        warnings.contains(warning) && warning.is_empty() == warnings.is_empty(),
        "{warnings}\n{text}"
    );
}

#[test]
fn every_form_gives_the_same_word() {
    let files = [
        CLEAN,
        "@0 req\n@0.5\n@0.5 req ack\n",
        "@0 req(); @0.5;\n@0.5 req(1, \"a b\") # comment\n  ack (2)(3)",
        "Bench 3\n\n@ 0 req, other\n@0,5 req=0\n@0.5 \"req\" ack=true\n",
        "{\"time\": 0, \"req\": true}\n{\"time\": 0.5, \"ack\": false}\n{\"ack\": 1, \"req\": \"TRUE\", \"time\": \"1/2\"}",
        "// bench\n{\"t\": 0, \"event\": \"req\"},\n\n{\"t\": 5e-1},\n{\"t\": 0.5, \"event\": [\"req\", \"ack\"]}\n",
        "[{\"time\": 0, \"req\": true}, {\"time\": 0.5},\n {\"time\": 0.5, \"props\": [\"req\", \"ack\"]}]",
        "{\n\"time\": 0, \"req\": true\n}\n{\"time\": 0.5}\n{\"time\": 0.5, \"req\": true, \"ack\": true}",
        "time,event,ack\n0,req,0\n0.5,,0\n0.5,req,1\n",
    ];
    files.iter().for_each(|file| assert_reads(SPEC, file, WORD, ""));
    assert_reads(SPEC, "time,event\n1,req\n1,ack\n2,idle", "@1 req @1 ack @2", "");
    assert_reads(SPEC, "# req,ack\n1,0\n0,1", "@0 req @1 ack", "");
    assert_reads("p", "# p,t\n1,0\n0,1", "@0 p @1", "");
    assert_reads("p", "# t,p\n0,0\n0,1\n1,0", "@0 @1 p @2", "");
    assert_reads("t", "# t\n1\n0", "@0 t @1", "");
    assert_reads("door.open", r#"{"time": 1, "door": {"open": true}}"#, "@1 door.open", "");
}

#[test]
fn a_table_reads_however_it_is_saved() {
    let semicolons = CLEAN.replace(',', ";");
    let files = [
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', " | "),
        CLEAN.replace(',', "   "),
        CLEAN.replace(',', "\u{a0}, "),
        CLEAN.replace("0.5", "\"0,5\""),
        CLEAN.replace('\n', ",\n"),
        CLEAN.replace('\n', "\n\n  \n,,\n# a note, with a comma\n"),
        CLEAN.replace(",1", ",TRUE").replace(",0", ",False"),
        CLEAN.replace(",1", ",1.0").replace("0.5", "5.0E-01"),
        CLEAN.replace("time", "# Time (s)"),
        CLEAN.replace("\n0.5,1", "\ntime,req,ack\n0.5,1"),
        CLEAN.lines().map(|row| format!("\"{}\"\n", row.replace(',', "\" , \""))).collect(),
        semicolons.replace('.', ","),
        format!("sep=;\n{semicolons}"),
        format!("Time of req and ack,,\nDate,2024-03-01\n2024-03-01,,\n,,\n{CLEAN}"),
        format!("```csv\n{CLEAN}```\n"),
        "note,ack,req,time\n\"two\nlines, \"\"quoted\"\"\",0,1,0\n5\" pipe,0,0,0.5\n,1,1,0.5"
            .into(),
    ];
    files.iter().for_each(|file| assert_reads(SPEC, file, WORD, ""));
    let utf16 = format!("\u{feff}{}", CLEAN.replace(',', "\t"));
    assert_reads(
        SPEC,
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
        WORD,
        "",
    );
    assert_reads("\"tür\"", b"time,t\xfcr\n0,1", "@0 tür", "");
}

#[test]
fn events_know_their_lines() {
    let lines = |file: &str| {
        let trace = read("p", file).unwrap();
        (0..trace.len()).map(|event| trace.line(event).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(lines("title\ntime,p,note\n\n0,1,\"a\nb\"\n1,1,c"), [4, 6]);
    assert_eq!(lines("title\n@0 p\n\n@1 @2"), [2, 4, 4]);
    assert_eq!(lines("\n{\"events\": [\n{\"time\": 0},\n\n{\"time\": 1}]}"), [3, 5]);
}

#[test]
fn dates_count_from_the_first_event() {
    let pairs = [
        ("2024-03-31T01:59:59+01:00", "2024-03-31T03:00:00.5+02:00"),
        ("2024-02-28 23:59:59Z", "2024-02-29 05:30:00.5+0530"),
        ("2024/12/31 23:59:59 UTC", "2024-12-31 19:00:00,5 -05:00"),
        ("2024-03-01T10:00:00", "2024-03-01T10:00:01.500"),
        ("9:59:59", "10:00:00.5"),
    ];
    for (first, second) in pairs {
        let file = format!("time;p\n{first};0\n{second};1");
        assert_reads("p", &file, "@0 @1.5 p", "");
        assert_eq!(shown(&read_in(Some("ms"), "p", &file).unwrap()), "@0 @1500 p");
    }
    assert_reads(
        "p",
        "Date,Time,p\n2024-03-01,9:00:00,0\n2024-03-02,9:00:00.5,1",
        "@0 @86400.5 p",
        "",
    );
}

#[test]
fn plain_numbers_are_converted_only_if_their_unit_is_known() {
    assert_eq!(shown(&read_in(Some("s"), "p", "time_ms,p\n1500,1").unwrap()), "@1.5 p");
    assert_eq!(shown(&read_in(Some("ms"), "p", "Time [min],p\n0.5,1").unwrap()), "@30000 p");
    let plain = read_in(Some("ms"), "p", "time,p\n1.5,1").unwrap();
    assert_eq!(shown(&plain), "@1.5 p");
    assert!(warnings(&plain).contains("`--unit` changes nothing"));
}

#[test]
fn signals_keep_their_last_value() {
    let spec = "v > 1 && mode == \"7\"";
    let word = "@0 mode=\"7\" v=-1.5 @1 mode=\"run\" v=-1.5 @2 mode=\"run\" v=1234.5";
    let files = [
        "time,v,mode\n0,-1.5,7\n1,,run\n2,\"1,234.5\",",
        "time;v;mode\n0;−1,5;7\n1;;run\n2;1.234,5;",
        "time;v;mode\n0;-15e-1;7\n1;;run\n2;1\u{a0}234,5;",
        "@0 v=-1.5 mode=7\n@1 mode(\"run\")\n@2 v=2469/2",
        "{\"time\":0,\"v\":-1.5,\"mode\":\"7\"}\n{\"time\":1,\"v\":null,\"mode\":\"run\"}\n{\"time\":2,\"v\":\"1234.5\"}",
    ];
    files.iter().for_each(|file| assert_reads(spec, file, word, ""));
    assert_reads("v == 1", "time,v\n0,TRUE", "@0 v=1", "");
    assert_reads("m == \"é\"", "time,m\n0,e\u{301}", "@0 m=\"é\"", "");
}

#[test]
fn comparisons_are_exact_for_every_length_of_number() {
    let values = [
        "0.3",
        "0.30000000000000004",
        "0.299999999999999999999",
        "1/3",
        "-7",
        "999999999999999999",
    ];
    let file: String = values.iter().map(|value| format!("@0 v={value}\n")).collect();
    for relation in ["<", "<=", "==", "!=", ">=", ">"] {
        for constant in ["0.3", "-7", "0.25", "0"] {
            let spec = format!("v {relation} {constant}");
            let (formula, trace) =
                (crate::syntax::formula(&spec).unwrap(), read(&spec, &file).unwrap());
            let atom = formula.atoms().pop_first().unwrap();
            let expected =
                (0..values.len()).map(|event| atom.holds_at(&trace.event(event).unwrap()));
            assert_eq!(trace.column(atom).unwrap(), expected.collect(), "{spec}");
        }
    }
}

#[test]
fn what_may_be_a_mistake_is_read_with_a_warning() {
    let cases = [
        (
            "ack",
            "@0 akc",
            "@0",
            "`ack` never occurs, so it is false at every event (the closest name in the trace is `akc`)",
        ),
        ("ack", "time,event\n0,ack\n1,Ack", "@0 ack @1", "`Ack` on line 3 is not `ack`"),
        ("ack && akc", "@0 ack", "@0 ack", "the closest name in the trace is `ack`"),
        ("p", "time,p\n0,1\n1,", "@0 p @1", "`p` has empty cells, first on line 3"),
        ("v > 0", "time,v\n0,\n1,2", "@0 @1 v=2", "`v` has no value before line 3"),
        ("m == \"idle\"", "time,m\n0,Idle.", "@0 m=\"Idle.\"", "which is not `idle`"),
        ("req", "TIME,REQ\n0,1", "@0 req", "the column `REQ` is read as `req`"),
        (SPEC, "time,event\n0,req ack", "@0 ack req", "several names"),
        (SPEC, "req,ack\n1,0\n0,1", "@0 req @1 ack", "row k is at time k"),
        ("p", "# Zeit,p\n0.5,1", "@0 p", "if `Zeit` is the time"),
        ("p", "# p\n1\n\n1\n", "@0 p @1 p", "line 3 is empty"),
        (
            "v > 0",
            "@0 v=1\nloop every 2\n@1\n@2 v=2",
            "@0 v=1 loop every 2 @1 v=1 @2 v=2",
            "before the loop",
        ),
        ("p", "time;p\n1.500;1", "@1.5 p", "`1.500` on line 2 is ambiguous"),
    ];
    cases.iter().for_each(|(spec, file, word, warning)| assert_reads(spec, file, word, warning));
}

#[test]
fn the_samples_of_other_monitors_read_as_they_are() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/samples/traces");
    if !folder.is_dir() {
        return eprintln!("skipped: there are no samples in {}", folder.display());
    }
    let samples = [
        ("example1.csv", "req >= 3 && gnt >= 3", "@2 gnt=0 req=0 @3 gnt=0 req=6"),
        ("input0001.csv", "a0 && a1", "@0 a0 a1 @1 a0 a1"),
        ("simple.csv", "s0 && s1 && s2", "@6 s1 s2 @7 s0 s1 s2"),
    ];
    for (name, spec, part) in samples {
        let trace = read(spec, std::fs::read(folder.join(name)).unwrap()).unwrap();
        assert!(shown(&trace).contains(part), "{name}: {}", shown(&trace));
        assert_eq!(warnings(&trace), "");
    }
}
