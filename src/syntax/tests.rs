use super::*;
use crate::ErrorKind;

fn warnings(text: &str) -> Vec<String> {
    parse("spec", text).unwrap().warnings.iter().map(ToString::to_string).collect()
}

#[test]
fn reads_as_the_bracketed_form() {
    for (text, reading) in [
        ("a || b && !c <-> d -> e", "((a || (b && (!c))) <-> d) -> e"),
        ("a -> b <-> c", "a -> (b <-> c)"),
        ("F a U G b && c", "((F a) U (G b)) && c"),
        ("a T b R c S d U e", "a T (b R (c S (d U e)))"),
        ("a U b S c R d T e", "(((a U b) S c) R d) T e"),
        ("G !p U !q", "(G (!p)) U (!q)"),
        ("¬a ∧ b ∨ c ↔ d → F[1, ∞) e", "!a && b || c <-> d -> F[1, infty) e"),
        ("GF p && Fp && GFp1 && GFreq", "G F p && F p && G F p1 && G F req"),
        ("(p)Uq && Xtrue && GFn[0,2](a,b)", "p U q && X true && G (Fn[0, 2](a, b))"),
        ("F(1,2)(p) && F(p) && F[0,inf)p", "F(1, 2) p && F p && F p"),
        ("F[0.50, 1e1] p", "F[1/2, 10] p"),
        ("Grant && P1.cs && Train(0).Cross", r#""Grant" && "P1.cs" && "Train(0).Cross""#),
        ("G.on && F(0).x && T > 1 && a[2]", r#""G.on" && "F(0).x" && "T" > 1 && "a[2]""#),
        ("G x<-1 <-> !y ≥ 2", "(G (x < -1)) <-> (!(y >= 2))"),
        ("a # b\n && c // d\r\n;", "a && c"),
    ] {
        assert_eq!(formula(text).unwrap(), formula(reading).unwrap(), "{text}");
    }
}

#[test]
fn prints_what_it_read() {
    for text in [
        "G* (req -> F(0, 0.25] ack)",
        "(!p) U*[1/3, 2) !q",
        "!(p S q) && (a && b) && (c || (d && e))",
        "(a -> b) -> (c <-> d)",
        "(a R b) T[2, infty) (c U d)",
        "Hn[0, 2](a -> b, Y[1, 1] true) || On*(false)",
        r#""Fp" && "U" && "a b\"\\\u{1b}" && "true" && été"#,
        r#"X (speed > -80.5) && mode != "idle""#,
    ] {
        assert_eq!(print(&formula(text).unwrap()), text);
        assert_eq!(warnings(text), [""; 0]);
    }
}

#[test]
fn warns_and_shows_the_reading() {
    for (text, reading) in [
        ("a -> b -> c", "(a -> b) -> c"),
        ("a U b U c", "(a U b) U c"),
        ("!p U q", "!(p U q)"),
        ("Go", "G o"),
    ] {
        assert_eq!(print(&formula(text).unwrap()), reading);
        assert!(matches!(&warnings(text)[..], [only] if only.contains(reading)), "{text}");
    }
    assert!(warnings("req && Freq")[0].contains("`F req`"));
    assert!(warnings("G True")[0].contains("`true`"));
}

#[test]
fn errors_point_at_the_place_and_say_what_is_right() {
    for (text, place, advice) in [
        ("", "1:1", "expected a formula"),
        ("p &&\n\n", "1:5", "the end"),
        ("p & q", "1:3", "write `&&`"),
        ("not p", "1:5", "write `!`"),
        ("p Stop", "1:3", "join two formulas"),
        ("G (p -> q", "1:3", "never closed"),
        ("p)", "1:2", "closes nothing"),
        ("F[2, 1] p", "1:2", "smaller bound first"),
        ("F[1, 1) p", "1:2", "`[1, 1]`"),
        ("F[-1, 1] p", "1:2", "below 0"),
        ("F[1] p", "1:4", "`[1, 2]`"),
        ("F[0, 5ms] p", "1:7", "no unit"),
        ("F[0, 1.2.3] p", "1:6", "not a number"),
        ("F[0, 1/0] p", "1:6", "not a number"),
        ("F[0, infty] p", "1:11", "open at infinity"),
        ("Fn[1, 2](a)", "1:1", "`[0`"),
        ("G (On -> p)", "1:7", "`\"On\"`"),
        ("OFF -> p", "1:5", "`\"OFF\"`"),
        ("U p", "1:1", "between two formulas"),
        ("mode == idle", "1:9", "`\"idle\"`"),
        ("é = 1", "1:3", "write `==`"),
        ("80 < speed", "1:1", "starts with the name"),
        ("\"p\nq\"", "1:1", "close it"),
        ("a: p\nS1: q", "2:1", "with `;`"),
        ("a: p;\na: q;", "2:1", "its own name"),
        ("a: p;\nq;", "2:1", "`name: formula;`"),
    ] {
        let message = parse("spec", text).unwrap_err().to_string();
        let fits = message.starts_with(&format!("spec:{place}: ")) && message.contains(advice);
        assert!(fits, "{text}: {message}");
    }
}

#[test]
fn requirements_keep_their_names_and_places() {
    let parsed = parse("spec", "REQ-1.2: G p;\n\"no hurry\": q U[1, 1] (x > 2 && q)").unwrap();
    let names: Vec<_> = parsed.requirements.iter().flat_map(|each| &each.name).collect();
    assert_eq!(names, ["REQ-1.2", "no hurry"]);
    assert_eq!(parsed.requirements[1].place().line, 2);
    for (part, shown) in [("q U[1, 1] (x > 2 && q)", "U[1, 1]"), ("x > 2", "x > 2"), ("p", "p")] {
        let place = parsed.find(|each| print(each) == part).unwrap();
        assert_eq!(&place.text[place.span], shown);
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let many = |part: &str| part.repeat(1_000_000) + "p";
    let large = [
        "(",
        "!",
        "F",
        "G ",
        "p U ",
        "p -> ",
        "p <-> ",
        "Fn(",
        "p U !",
        "p T p R p S p U (",
        "p && ",
    ]
    .map(many);
    let bounds = ["9".repeat(40), "1e19".into(), "1e-20".into(), "1e999999999999".into()];
    for text in large.into_iter().chain(bounds.map(|bound| format!("F[0, {bound}] p"))) {
        assert_eq!(parse("spec", &text).unwrap_err().kind(), ErrorKind::Limit, "{:.20}", text);
    }
}

#[test]
fn input_at_the_limit_fits_well_inside_a_thread_stack() {
    let read = || {
        for open in ["(", "!(", "Fn(", "p U ("] {
            let deep = formula(&format!("{}p{}", open.repeat(256), ")".repeat(256))).unwrap();
            assert_eq!(formula(&print(&deep)).unwrap(), deep);
        }
        assert_eq!(formula(&["p"; 50_000].join(" && ")).unwrap().arguments().len(), 50_000);
    };
    std::thread::Builder::new().stack_size(1200 << 10).spawn(read).unwrap().join().unwrap();
}

#[test]
fn writes_what_mightyppl_accepts_or_nothing() {
    let written = |text| mightyppl::print(&formula(text).unwrap());
    for (text, portable) in [
        ("G[1, 3] !q && p U* !!q", "(G[1, 3] (!q)) && (p U* (!(!q)))"),
        ("X(0, inf) Y[0, 0] p", "false U(0, infty) (false S[0, 0] p)"),
        ("Hn[0, 2)(p, q || r)", "Hn[0, 2)(p, (q || r))"),
    ] {
        assert_eq!(written(text).as_deref(), Some(portable));
    }
    for text in ["F(0, 2] p", "F[0, 0.5] p", "Fn(p, q)", "Fn[0, 1](p)", "Fn*[0, 1](p, q)", "x > 1"]
    {
        assert_eq!(written(text), None, "{text}");
    }
}
