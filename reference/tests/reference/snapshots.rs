//! Each table once, in `snapshots/reference/`, with the brackets of its figure if it has one.

use std::fmt::Write;

use mitppl_oracle::Direction::{self, Future, Past};
use mitppl_oracle::{Formula, Interval, Modality};
use mitppl_reference::{Kind, Network, Operator, Tester, Words};

use crate::{GO_ON, interval};

fn assert_snapshot(name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../../snapshots/reference");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

/// For each operator, the first automaton of each of these names, or with no names all of them.
fn tables(
    build: fn(Operator) -> mitppl_reference::Result<Tester>,
    operators: &[(Kind, Direction, &str)],
    names: &[&str],
) -> String {
    let mut text = String::new();
    for &(kind, direction, bounds) in operators {
        let operator = Operator { kind, direction, interval: interval(bounds) };
        let tester = build(operator).unwrap();
        writeln!(text, "# {operator}").unwrap();
        if names.is_empty() {
            write!(text, "{tester}").unwrap();
        }
        for name in names {
            let automaton = tester.automata().iter().find(|automaton| automaton.name() == *name);
            write!(text, "{}", automaton.unwrap()).unwrap();
        }
        text.push('\n');
    }
    text
}

#[test]
fn unilateral_testers() {
    for (name, kind, direction, intervals) in [
        ("until", Kind::Until, Future, &["[0, infty)", "[0, 2)", "[1, infty)"][..]),
        ("release", Kind::Release, Future, &["[0, 2)", "(1, infty)"]),
        ("since", Kind::Until, Past, &["[0, 2)", "[1, infty)"]),
        ("trigger", Kind::Release, Past, &["[0, 2)", "(1, infty)"]),
    ] {
        let operators: Vec<_> = intervals.iter().map(|&bounds| (kind, direction, bounds)).collect();
        assert_snapshot(name, &tables(Tester::new, &operators, &[]));
    }
}

#[test]
fn testers_that_the_paper_lacks() {
    let both =
        |kinds: [Kind; 2]| kinds.map(|kind| [Future, Past].map(|d| (kind, d, "[1, 1]"))).concat();
    assert_snapshot("neighbours", &tables(Tester::new, &both([Kind::Next, Kind::WeakNext]), &[]));
    assert_snapshot("once", &tables(Tester::once, &both([Kind::Until, Kind::Release]), &[]));
}

#[test]
fn pnueli_components() {
    for (name, kind, direction) in [
        ("pnueli", Kind::Pnueli(4), Future),
        ("pnueli_past", Kind::Pnueli(4), Past),
        ("dual_pnueli", Kind::DualPnueli(4), Future),
        ("dual_pnueli_past", Kind::DualPnueli(4), Past),
    ] {
        assert_snapshot(name, &tables(Tester::new, &[(kind, direction, "[0, 2)")], &[name]));
    }
}

#[test]
fn general_components_and_sequentialisers() {
    let of = |operators: &[_], names: &[_]| tables(Tester::new, operators, names);
    assert_snapshot("simplified", &of(&[(Kind::Eventually, Future, "(2, 3)")], &["simplified"]));
    let four = (Kind::Eventually, Future, "(1, 2)");
    assert_snapshot("sequentialisers", &of(&[four], &["dispatcher", "in", "out"]));
    let blocks = [(Kind::Always, Future), (Kind::Always, Past), (Kind::Eventually, Past)];
    assert_snapshot("blocks", &of(&blocks.map(|(kind, d)| (kind, d, "(2, 3)")), &["block"]));
    let release = of(&[(Kind::Release, Future, "(1, 3)")], &["choice", "expiry"]);
    assert_snapshot("expiry", &(release + &of(&[(Kind::Eventually, Past, "(1, 3)")], &["expiry"])));
}

#[test]
fn reversal() {
    let reversed = |operator| Tester::new(operator)?.reversed(GO_ON);
    assert_snapshot("reversal", &tables(reversed, &[(Kind::Until, Future, "[0, 2)")], &[]));
}

#[test]
fn products() {
    let (ever, ack) = (Modality::future(Interval::ALL), || Formula::prop("ack"));
    let after_req = |a| Formula::always(ever, Formula::implies(Formula::prop("req"), a));
    let within = |bounds| Formula::eventually(Modality::future(interval(bounds)), ack());
    let mut text = String::new();
    for (title, formula, words) in [
        ("G (req -> F[0, 2] ack), finite", after_req(within("[0, 2]")), Words::Finite),
        ("G (req -> F ack), infinite", after_req(within("[0, infty)")), Words::Infinite),
        ("F(1, 3) ack, finite", within("(1, 3)"), Words::Finite),
    ] {
        let product = Network::new(&formula, GO_ON).unwrap().product(words, GO_ON).unwrap();
        writeln!(text, "# {title}\n{product}").unwrap();
    }
    assert_snapshot("products", &text);
}
