use super::*;
use crate::ErrorKind;

#[test]
fn features_outside_timed_automata_are_refused_by_name() {
    let plain = template("T", "", "clock x, y;", &["_"]);
    for (anchor, addition, name) in [
        ("</location>", "<label kind='invariant'>x' == 0</label>", "stopwatches"),
        ("</location>", "<label kind='exponentialrate'>2</label>", "exponential rates"),
        ("</location>", "<label kind='invariant'>x - y &lt; 2</label>", "clock differences"),
        ("</transition>", "<label kind='probability'>2</label>", "probabilities"),
        ("</transition>", "<label kind='assignment'>x = random(2)</label>", "`random`"),
        ("</transition>", "<label kind='cost'>2</label>", "`cost`"),
        ("</transition>", "<magic/>", "<magic>"),
        ("<init", "<branchpoint id='p'/>", "branch points"),
        ("clock", "struct { int a; } s = { a: 1 };", "name their fields"),
        ("clock", "typedef const int c;", "`const` types"),
        ("clock", "double d;", "floating-point"),
        ("clock", "hybrid ", "hybrid clocks"),
        ("clock", "const string s = \"a\";", "strings"),
        ("clock", "void f() { while (true) break; }", "`break`"),
    ] {
        let network =
            || uppaal("", &plain.replacen(anchor, &format!("{addition}{anchor}"), 1), "system T;");
        assert_fails(network(), 2, name);
        assert_fails(network(), 2, "are not supported, in template `T`");
    }
    assert_fails(
        uppaal("chan a, b; chan priority a < b;", &plain, "system T;"),
        1,
        "channel priorities",
    );
    assert_fails(uppaal("", &plain, "P = T(); system T < P;"), 3, "process priorities");
}

#[test]
fn faults_in_code_name_their_line() {
    for (declarations, edge, line, message) in [
        ("int a[2][2]; int i = 2;", "_ | a[0][i] == 0", 2, "index 2 is out of range [0, 1]"),
        ("chan c[2]; int i = 2;", "_ | _ | c[i]!", 2, "index 2 is out of range"),
        ("chan c[2];", "_ | _ | c[2]!", 2, "index 2 is out of range"),
        ("int n = 32767;", "_ | _ | _ | n++", 2, "32768 is out of the range"),
        ("int[0,1] f() { return 2; }", "_ | f()", 1, "2 is out of the range"),
        ("int f(int[0,1] a) { return a; }", "_ | f(2)", 2, "2 is out of the range"),
        ("int[0,1] n = 2;", "_", 1, "2 is out of the range"),
        ("void f() {\n while (true) ; }", "_ | _ | _ | f()", 2, "does not end"),
        ("int f() { while (true) ; } const int N = f();", "_", 1, "does not end"),
        ("int f(int n) { return f(n); }", "_ | f(1)", 1, "recursive functions"),
        ("int f() { if (false) return 1; }", "_ | f()", 1, "without a `return`"),
        ("int n; int f() { return n++; }", "_ | f()", 2, "only an update"),
        ("int n; int a[n];", "_", 1, "must be a constant"),
        ("const int N = 1; const int K[1] = {1};", "_ | _ | _ | K[0] = 2", 2, "cannot be assigned"),
        ("int a[2] = {1};", "_", 1, "expected 2 values"),
        ("void f(int a) {}", "_ | _ | _ | f()", 2, "takes 1 argument, not 0"),
        ("urgent chan c; clock x;", "_ | x > 1 | c!", 2, "urgent channel"),
        ("int c;", "_ | _ | c!", 2, "expected a channel"),
        ("struct { int size; } s;", "_ | s.sise", 2, "did you mean `size`?"),
        ("", "i : int", 2, "bounded integers"),
        ("int n; int n;", "_", 1, "declared twice"),
        ("int n /* open", "_", 1, "never closed"),
    ] {
        assert_fails(one_transition(declarations, edge), line, message);
    }
}

#[test]
fn a_place_points_past_entities() {
    let error = one_transition("int n;", "_ | n < 1 && oops < 2").unwrap_err();
    let place = error.diagnostic().place.clone().unwrap();
    assert_eq!(&place.text[place.span], "oops");
}

#[test]
fn malformed_documents_are_refused() {
    let plain = template("T", "", "", &["_"]);
    for (from, to, message) in [
        ("<init ref='a'/>", "", "exactly one <init>"),
        ("<target ref='b'/>", "<target ref='c'/>", "no location has the id `c`"),
        ("id='b'", "id='a'", "the same id"),
        ("</template>", "</templat>", "malformed XML"),
        ("<name>B", "<name>&nbsp;", "unknown entity"),
        ("<init", "x = 0<init", "outside any label"),
    ] {
        assert_fails(uppaal("", &plain.replace(from, to), "system T;"), 2, message);
    }
    assert_fails(uppaal("", &plain, ""), 1, "no `system` line");
    assert_fails(uppaal("", &plain, "system U;"), 3, "did you mean `T`?");
    assert_fails(parse("m", "<html/>"), 1, "expected Uppaal's <nta>");
    assert_fails(parse("m", "<nta>"), 1, "never closed");
}

#[test]
fn expansion_and_nesting_are_limited() {
    let chain = |first: &str, count: usize, next: fn(usize) -> String| {
        first.to_owned() + &(0..count).map(next).collect::<String>()
    };
    for (declarations, edge) in [
        ("int a[2000000000];".to_owned(), "_"),
        ("int a[60000][60000];".to_owned(), "_"),
        (String::new(), "i : int[0, 2000000000]"),
        (String::new(), "_ | forall (i : int[0,9999]) forall (j : int[0,9999]) true"),
        (
            chain("void f0() {}", 60, |i| format!("void f{}() {{ f{i}(); f{i}(); }}", i + 1)),
            "_ | _ | _ | f60()",
        ),
        (
            chain("int f0() { return 1; }", 999, |i| {
                format!("int f{}() {{ return f{i}(); }}", i + 1)
            }),
            "_ | f999()",
        ),
        (
            chain("typedef int t0;", 60, |i| {
                format!("typedef struct {{ t{i} a, b; }} t{};", i + 1)
            }),
            "_",
        ),
        (chain("typedef int t0;", 999, |i| format!("typedef t{i} t{}[1];", i + 1)), "_"),
        (format!("void f() {}", "{".repeat(9999)), "_"),
        (format!("int a = {}", "{".repeat(9999)), "_"),
        ("struct {".repeat(9999), "_"),
        (format!("int a = {}", "(".repeat(9999)), "_"),
        (format!("int a = {}", "forall (i : int[0, ".repeat(9999)), "_"),
    ] {
        let error = one_transition(&declarations, edge).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    }
    let many = uppaal(
        "",
        &template("T", "const int[0, 9999] i, const int[0, 9999] j", "", &[]),
        "system T;",
    );
    assert_eq!(many.unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(parse("m", &"<nta>".repeat(99_999)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn tokens_and_elements_are_limited() {
    let many = |piece: &str| piece.repeat(crate::model::limits::MAX_PIECES + 1);
    let tokens = one_transition(&many(";"), "_").unwrap_err();
    let elements = parse("m", &format!("<nta>{}", many("<a/>"))).unwrap_err();
    for (error, what) in [(tokens, "tokens"), (elements, "elements")] {
        assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(what), "{error}");
    }
}
