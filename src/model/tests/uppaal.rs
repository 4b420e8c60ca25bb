use mitppl_oracle::{Atom, Relation, Value};

use super::*;
use crate::model::{ClockUpdate, Expr, System};

#[test]
fn expressions_have_uppaals_values() {
    for (code, value) in [
        ("1 + 2 * 3 - 8 / 3 % 3", 5),
        ("(1 << 4 >> 1|3) ^ 1 & 3", 10),
        ("(3 <? 5) + (3 >? 5) + abs(r - 4) + ~1", 10),
        ("r ? 1 : r == 0 ? 2 : 3", 2),
        ("(r imply false) + (not r and true) + (r or 5) + (2 xor 1)", 3),
        ("sum (i : int[1, 4]) i * i", 30),
        ("(forall (i : int[0, 2]) exists (j : int[0, 2]) i + j == 2) + 1", 2),
        ("r++ + 7", 7),
        ("++r * 3", 3),
        ("INT16_MAX /* a comment */ - 1 // another", 32766),
    ] {
        assert_eq!(
            changes(one_transition("int r;", &format!("_ | _ | _ | r = {code}"))),
            format!("r = {value}")
        );
    }
}

#[test]
fn a_bare_not_before_an_operator_is_warned_about() {
    for (guard, steps, warnings) in [("not n == 2", 0, 1), ("not (n == 2) and not n", 1, 0)] {
        let network = one_transition("int n;", &format!("_ | {guard}")).unwrap();
        assert_eq!((first_steps(&network).len(), network.warnings().len()), (steps, warnings));
    }
}

#[test]
fn arrays_structs_and_functions_work() {
    for (declarations, update, expected) in [
        (
            "int m[2][3]; int i = 1;",
            "m[i][i + 1] += 4, m[0][i--]--",
            "m[0][1] = -1, m[1][2] = 4, i = 0",
        ),
        ("typedef int[1,2] t; int a[t] = {5, 6}; t i = 2;", "a[1] = a[i]", "a[1] = 6"),
        ("typedef scalar[2] s; bool b[s]; s i;", "b[i] = 7", "b[0] = 1"),
        ("const int k[2] = {3, 40000}; int[0, k[1]] r; int i = 1;", "r = k[i]", "r = 40000"),
        (
            "typedef struct { int a; bool b[2]; } S; S s[2] = {{1, {true, false}}, {2, {false, true}}}; int r;",
            "r = s[0] != s[1], s[r - 1] = s[r], r += s[0] == s[1]",
            "s[0].a = 2, s[0].b[0] = 0, s[0].b[1] = 1, r = 2",
        ),
        ("int r; int f(int a) { a++; return a; }", "r = f(f(r)) + f(r)", "r = 3"),
        ("int a[2]; int i; void f(int &c) { i = 1; c = 5; }", "f(a[i])", "a[0] = 5, i = 1"),
        ("int a[2]; int r; void f(int c[2]) { c[0] = 4; r = c[0]; }", "f(a)", "r = 4"),
        (
            "int r; int f() { for (i : int[0,9]) { if (i == 4) return i; r++; } return 0; }",
            "r += 10 * f()",
            "r = 40",
        ),
        (
            "int r; void f() { int i; for (i = 0; ; i++) { if (i > 2) return; r += i; } }",
            "f()",
            "r = 3",
        ),
        (
            "int r; void f() { do r++; while (false); while (r < 3) { int k; k++; r += k; } }",
            "f()",
            "r = 3",
        ),
        (
            "typedef struct { int a, b; } S; S s; S f(int a) { S t = {a, 2}; return t; }",
            "s = f(f(1).b)",
            "s.a = 2, s.b = 2",
        ),
        ("int square(int a) { return a * a; } const int N = square(3); int r;", "r = N", "r = 9"),
        ("int r = 1; int f() { return r; } int g(int r) { return f() + r; }", "r = g(5)", "r = 6"),
        ("int r; int f(int a, int b) { return a + b; }", "r = f(r, r = 2)", "r = 2"),
        ("int a[1] = {1}, b[1] = {2}, c[1];", "c = c[0] ? a : b", "c[0] = 2"),
        ("int[2, 5] r;", "r++", "r = 3"),
    ] {
        let network = one_transition(declarations, &format!("_ | _ | _ | {update}"));
        assert_eq!(changes(network), expected, "{declarations}");
    }
}

#[test]
fn a_function_that_only_returns_is_its_expression() {
    let network = one_transition("int n; bool is(int k) { return n == k; }", "_ | is(0)").unwrap();
    let guard = &network.declarations().processes[0].edges[0].guard;
    assert!(matches!(guard.conditions[..], [Expr::Binary(..)]), "{guard:?}");
}

#[test]
fn the_system_line_instantiates_every_parameter_value() {
    let template = template(
        "T",
        "const int[0,1] i, int[3,4] j, int &r",
        "int n = i;",
        &["_ | _ | _ | n += j++, r = 1"],
    );
    let system = "int a[2]; Q(const int[0,1] k) = T(k, 3, a[k]); R = Q(1); system Q, R;";
    let network = uppaal("", &template, system).unwrap();
    let expected = [
        "Q(0): A -> B; a[0] = 1, Q(0).j = 4, Q(0).n = 3",
        "Q(1): A -> B; a[1] = 1, Q(1).j = 4, Q(1).n = 4",
        "R: A -> B; a[1] = 1, R.j = 4, R.n = 4",
    ];
    assert_eq!(moves(&network), expected);
    let atom = Atom::Compare("Q(1).n".into(), Relation::Equal, Value::Number(1.into()));
    assert!(System::closed(&network).observable(&atom).unwrap().holds(None, &start(&network)));

    let pairs = uppaal(
        "",
        &super::template("T", "const bool i, const int[1,1] j", "", &["_"]),
        "system T;",
    );
    assert_eq!(moves(&pairs.unwrap()), ["T(0,1): A -> B", "T(1,1): A -> B"]);
}

#[test]
fn the_old_syntax_is_read() {
    let template = template(
        "T",
        "clock x, y; int v; const a, b",
        "const c a + b;",
        &["_ | x >= a, v == 0 | _ | v := c + M, y := 0"],
    );
    let templates = format!("{template}<instantiation>P := T(s, t, n, N, 1);</instantiation>");
    let network = uppaal(
        "const N 2, M N + 1; const K N, L 1; clock s, t; int n := 0;",
        &templates,
        "system P;",
    );
    assert_eq!(changes(network), "n = 6");
}

/// A sender `S`, and receivers `R(0)` and `R(1)`.
fn channel(declarations: &str, sender: &str, receivers: &[&str]) -> Network {
    let templates =
        template("R", "const int[0,1] i", "", receivers) + &template("S", "", "", &[sender]);
    uppaal(&format!("int n; clock x; {declarations}"), &templates, "system R, S;").unwrap()
}

#[test]
fn a_sender_meets_one_receiver_and_updates_first() {
    let network = channel(
        "chan c[3];",
        "e : int[0,2] | e != 0 | c[e]! | n = 1",
        &["_ | _ | c[n + i]? | n *= 5"],
    );
    assert_eq!(moves(&network), ["S: A -> B (c[1]!), R(1): A -> B (c[1]?); n = 5"]);
    assert!(System::closed(&network).check(&Atom::Prop("c[2]".into())).is_ok());
    assert!(moves(&one_transition("chan c;", "_ | _ | c!").unwrap()).is_empty());
}

#[test]
fn a_broadcast_takes_every_receiver_that_is_ready() {
    let to = |receiver| moves(&channel("broadcast chan c;", "_ | _ | c! | n = 1", &[receiver]));
    assert_eq!(
        to("_ | _ | c? | n = 2 * n + i"),
        ["S: A -> B (c!), R(0): A -> B (c?), R(1): A -> B (c?); n = 5"]
    );
    assert_eq!(to("_ | n == i | c?"), ["S: A -> B (c!), R(0): A -> B (c?); n = 1"]);
    assert_eq!(to("_ | n > 0 | c?"), ["S: A -> B (c!); n = 1"]);
}

#[test]
fn a_receiver_misses_a_broadcast_only_while_its_clock_guard_fails() {
    let network = channel("broadcast chan c;", "_ | _ | c!", &["_ | i == 0 && x >= 2 | c?"]);
    let steps = first_steps(&network);
    let guards: Vec<_> =
        steps.iter().map(|step| (step.edges.len(), step.guard[0].relation)).collect();
    assert_eq!(guards, [(2, Relation::GreaterOrEqual), (1, Relation::Less)]);
    assert_eq!(network.clock_bounds(&start(&network))[0].upper, Some(2));
}

#[test]
fn an_urgent_channel_stops_time_while_it_is_enabled() {
    for (declaration, receiver, can_delay) in [
        ("chan c;", "_ | _ | c?", true),
        ("urgent chan c;", "_ | _ | c?", false),
        ("urgent chan c;", "_ | n > 0 | c?", true),
        ("urgent broadcast chan c;", "_ | n > 0 | c?", false),
    ] {
        let network = channel(declaration, "_ | _ | c!", &[receiver]);
        assert_eq!(network.can_delay(&start(&network)), can_delay, "{declaration} {receiver}");
    }
}

#[test]
fn clock_tests_can_be_quantified_and_conditional() {
    let declarations = "clock x[3]; bool on[3] = {true, false, true};";
    let edge = "_ | forall (i : int[0,2]) on[i] imply x[i] + 1 <= 5 + i | _ | x[0] = x[1] = 2";
    let step = first_steps(&one_transition(declarations, edge).unwrap()).remove(0);
    let bounds: Vec<_> = step.guard.iter().map(|test| (test.clock, test.constant)).collect();
    assert_eq!(bounds, [(0, 4), (2, 6)]);
    assert_eq!(step.updates, [ClockUpdate::Set(1, 2), ClockUpdate::Copy { to: 0, from: 1 }]);
}

#[test]
fn xml_is_decoded_and_what_is_left_out_is_mentioned() {
    let text = "\u{feff}<?xml version='1.0'?><!DOCTYPE nta PUBLIC 'x' 'http://example.invalid/x.dtd'>\n\
        <nta><declaration><![CDATA[meta int n = 1 <]]>&#60; <!-- two -->2;</declaration>\n\
        <template><name x='1'> T </name><location id='id0'><label kind='comments'>?</label></location>\
        <init ref='id0'/><transition><source ref='id0'/><target ref='id0'/><nail x='1' y='1'/>\
        <label kind='assignment'>n++</label></transition></template>\n\
        <system>system T; progress { n; }</system>\n\
        <queries><query><formula>A[] true</formula></query></queries></nta>";
    let network = parse("m.xml", text).unwrap();
    assert_eq!(moves(&network), ["T: _id0 -> _id0; n = 5"]);
    let lines: Vec<_> =
        network.warnings().iter().map(|warning| warning.place.as_ref().unwrap().line).collect();
    assert_eq!(lines, [2, 4, 5]);
}
