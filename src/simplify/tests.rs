use super::*;
use crate::syntax;

fn lower(terms: &mut Terms, text: &str) -> Term {
    terms.lower(&syntax::formula(text).unwrap())
}

#[test]
fn rules_give_the_expected_terms() {
    for (before, after) in [
        ("G (p -> F[1, 2] q) && !G (!p || F[1, 2] q)", "false"),
        ("p && (q && p) && true", "p && q"),
        ("p && (q && r)", "(p && q) && r"),
        ("p && (p -> q)", "p && q"),
        ("p && (p || q)", "p"),
        ("F[1, 2] p && F[0, 3) (p || q)", "F[1, 2] p"),
        ("F (p && q) && F p", "F (p && q)"),
        ("F (p && q && r) && F (p && q)", "F (p && q && r)"),
        ("F (p || q) && F (p || q || r)", "F (p || q)"),
        ("F(1, 2) p && F(1, 2] p", "F(1, 2) p"),
        ("G[1, 2] p && G[0, 3] (p && q)", "G[0, 3] (p && q)"),
        ("(p U[1, 2] q) && G[1, infty) !q", "false"),
        ("Fn[0, 2](p, q, r) && Fn[0, 3](p, q)", "Fn[0, 2](p, q, r)"),
        ("(p <-> !q) <-> (q <-> p)", "false"),
        ("false <-> p", "!p"),
        ("Fn[0, 2](p, false) || (p S false)", "false"),
        ("Fn[0, 2](p)", "F[0, 2] p"),
        ("On[0, infty)(p, q)", "O (p && O q)"),
    ] {
        let terms = &mut Terms::new(true);
        assert_eq!(lower(terms, before), lower(terms, after), "{before}");
    }
}

#[test]
fn a_conjunction_too_long_to_search_for_implications_is_still_false() {
    let long: String = (0..100).map(|index| format!("p{index} && ")).collect();
    for last in ["false", "!p7"] {
        assert_eq!(lower(&mut Terms::new(true), &format!("{long}{last}")), Term::FALSE, "{last}");
    }
}

#[test]
fn operands_that_only_look_alike_stay() {
    for text in [
        "F[1, 2) p && F(1, 2] p",
        "F[1, 2] p && O[0, 3] p",
        "F[1, infty) p && F[0, 3] p",
        "Fn[0, 2](p, q) && Fn[0, 3](p, q, r)",
        "(p U q) && (r U q)",
    ] {
        let terms = &mut Terms::new(true);
        let term = lower(terms, text);
        assert!(matches!(terms.node(term), Node::And(both) if both.len() == 2), "{text}");
    }
}

#[test]
fn the_first_event_has_no_past() {
    let terms = &mut Terms::new(true);
    let term = lower(terms, "(O p || F O q) && H r");
    assert_eq!(terms.at_first_event(term), lower(terms, "F O q"));
}

#[test]
fn only_free_atoms_that_are_always_negated_become_false() {
    let terms = &mut Terms::new(true);
    let term = lower(terms, "G (p -> F q) && G (fixed -> F r) && F (s <-> X !u)");
    let result = terms.without_harmful_atoms(term, |atom| atom.name() != "fixed");
    assert_eq!(result, lower(terms, "G (fixed -> F r) && F (s <-> X !u)"));
}
