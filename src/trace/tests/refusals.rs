//! Files that must be refused, with the place and the cause.

use super::read;
use crate::ErrorKind;

#[test]
fn an_error_names_the_place_and_the_cause() {
    let cases = [
        ("p", "", "f has no events"),
        ("p", "time,p\n", "f has no events"),
        ("p", "[]", "f has no events"),
        ("p", "0.5,p\n1,q", "no header"),
        ("ack", "time,req,akc\n0,1,1", "no column `ack` (the closest name in the trace is `akc`)"),
        (
            "speed > 1",
            "@0 sped=3",
            "no value for the signal `speed` (the closest name in the trace is `sped`)",
        ),
        ("ack", "# akc\n1", "no column `ack`"),
        ("p", "time,p,p\n0,1,1", "two columns could be `p`"),
        ("p", "time,Time,p\n0,1,1", "both `time` and `Time` could be the time"),
        ("p", "Zeit,p\n0.5,1", "if `Zeit` is the time"),
        ("p", "0,1\ntime,p\n1,1", "f:1:1: this row stands above the header on line 2"),
        (
            "p",
            "time,p\n2,1\n\n1.5,1",
            "f:4:1: time runs backwards on line 4: `1.5` comes after 2 on line 2",
        ),
        ("p", "@2\n@1 p", "f:2:2: time runs backwards"),
        ("p", "time,p\n0,6.0", "f:2:3: `p` is `6.0` here, which is neither true nor false"),
        ("v > 1", "time,v\n0,NaN", "f:2:3: the spec compares `v` with a number, but it is `NaN`"),
        ("v > 1", "v,time\n#N/A,0", "f:2:1: the spec compares `v` with a number"),
        ("p", "time,p\n0,5,1", "f:2:1: this row has 3 cells, but the header has 2"),
        ("p", "time,p\n0,1\n1", "f:3:1: this row has 1 cell"),
        ("p", "time,p\n0,\"1\n1,1", "f:2:1: a quote in this row is never closed"),
        ("p", "time,p\n,1", "this event has no time"),
        (
            "p",
            "time,p\ns,-\n0,1",
            "f:2:1: `s` is not a time (write a number or a date; if this is a row of units",
        ),
        ("p", "time,p\n01/02/2024 10:00:00,1", "the day or the month may come first"),
        ("p", "time,p\n10:30,1", "hours and minutes, or minutes and seconds"),
        ("p", "time\tp\n1,500\t1", "`1,500` on line 2 is ambiguous: 1.500 or 1500"),
        ("p", "time;p\n0,5;1\n1.500;1", "`1.500` on line 3 is ambiguous"),
        ("p", "@2024-03-01T10:00:00Z\n@2024-03-01T11:00:00", "without a time zone, but the first"),
        ("p", "@5\n@10:00:00", "is a time of day, but the first time is a plain number"),
        ("p", "@0 p\n1 p", "f:2:1: this line has no time"),
        ("p", "@0 p(1", "never closed"),
        ("v > 1", "@0 v = 3", "a name or a value is missing"),
        ("p", "{\"time\": 0}\n{\"p\": true}", "f:2:1: this event has no \"time\""),
        ("p", "{\"time\": 0}\n{\"time\": 1, p}", "f:2:13: malformed JSON"),
        ("p", "{\"events\": [\n{\"time\": 0}", "it is cut short"),
        ("p", "{\"verdict\": \"unsat\", \"witness\": null}", "holds no word"),
        ("p", r#"{"events": [{"time": 0}], "loop": {"start": 0, "period": null}}"#, "drifting"),
        (
            "p",
            r#"{"events": [{"time": 0}], "loop": {"start": 1, "period": 1}}"#,
            "the loop starts after",
        ),
        (
            "p",
            r#"{"events": [{"time": 0}], "loop": {"start": 0, "period": 0}}"#,
            "must be positive",
        ),
        (
            "p",
            r#"{"events": [{"time": 0}], "loop": {"start": 0}}"#,
            "needs a \"start\" and a \"period\"",
        ),
        ("p", "loop every 1\n@0\n@2", "f:1:1: the period must be positive, and at least as long"),
    ];
    for (spec, file, cause) in cases {
        let error = read(spec, file).map(|trace| super::shown(&trace)).expect_err(file);
        assert!(error.to_string().contains(cause), "{file:?}: {error}");
        assert_eq!(error.kind(), ErrorKind::Input, "{file:?}");
    }
}

#[test]
fn another_code_page_is_not_mistaken_for_a_missing_text() {
    let file = encoding_rs::WINDOWS_1251.encode("time,mode\n0,стоп").0;
    let error = read("mode == \"стоп\"", file).unwrap_err().to_string();
    assert!(error.contains("is not UTF-8"), "{error}");
}

#[test]
fn times_that_cannot_be_exact_meet_a_limit() {
    for file in ["@1e99", "@1e-30\n@1e30", &format!("@{}", "9".repeat(40))] {
        assert_eq!(read("p", file).unwrap_err().kind(), ErrorKind::Limit, "{file}");
    }
}

/// Every truncation, and every replacement of a character by one that means something.
#[test]
fn damaged_files_never_panic() {
    let files = [
        "Tïtle\ndate;time;p;v;event\n2024-03-01;9:00:00,5;\"1\";1.234,5;é p\n",
        "loop every 2\n@0 p(é) v=1,5 \"é\\\"\" # é\n@1/2;",
        r#"{"witness": {"events": [{"time": "0", "props": ["é"], "values": {"v": 1}}], "loop": {"start": 0, "period": 1}}}"#,
        "{\"time\": 0, \"p\": true, \"é\": {\"v\": []}}\n{\"time\": 1e1, \"v\": \"1/2\"}\n",
    ];
    let mut refused = 0;
    for file in files {
        read("p && v > 1", file).unwrap();
        for (at, old) in file.char_indices() {
            let (before, after) = (&file[..at], &file[at + old.len_utf8()..]);
            let changed =
                "\"\n;,.:@=({[-é\u{a0}".chars().map(|new| format!("{before}{new}{after}"));
            for damaged in changed.chain([before.to_owned()]) {
                refused += read("p && v > 1", damaged).map_err(|e| e.to_string()).map_or(1, |_| 0);
            }
        }
    }
    assert!(refused > 1000, "{refused}");
}
