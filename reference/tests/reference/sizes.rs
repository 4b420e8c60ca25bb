//! The paper's bounds on clocks and locations.

use mitppl_oracle::{Direction, Formula, Interval, Modality};
use mitppl_reference::{Kind, Network, Tester, Words};

use crate::{BINARY_AND_UNARY, GO_ON, operators, pnueli, unilateral};

/// `lem:uconstruct`, `lem:rconstruct` and `lem:pastmitl`.
#[test]
fn a_unilateral_tester_has_one_clock_and_three_locations() {
    for operator in unilateral() {
        let tester = Tester::new(operator).unwrap();
        let [automaton] = tester.automata() else { panic!("{operator} is not one automaton") };
        let is_release = matches!(operator.kind, Kind::Release | Kind::Always);
        let most = if is_release && operator.direction == Direction::Future { 2 } else { 3 };
        assert!(automaton.locations().len() <= most && automaton.clocks().len() <= 1, "{operator}");
    }
}

/// `lem:pnconstruct`, `lem:pndualconstruct` and `lem:pastpnueli`. The repair of `Hn` adds a copy of
/// `k` locations.
#[test]
fn a_pnueli_tester_has_a_component_with_one_clock_for_each_argument() {
    for operator in pnueli() {
        let (tester, k) = (Tester::new(operator).unwrap(), operator.kind.arity());
        let most = match (operator.kind, operator.direction) {
            (Kind::Pnueli(_), Direction::Future) => k + 2,
            (Kind::DualPnueli(_), Direction::Past) => k + 1 + k,
            _ => k + 1,
        };
        let [dispatcher, components @ ..] = tester.automata() else { panic!("no automata") };
        assert_eq!((dispatcher.locations().len(), components.len()), (1, k));
        assert!(components.iter().all(|c| c.locations().len() <= most && c.clocks().len() <= 1));
    }
}

#[test]
fn a_pnueli_tester_for_one_trigger_has_one_component() {
    for operator in pnueli() {
        assert_eq!(Tester::once(operator).unwrap().automata().len(), 2, "{operator}");
    }
}

/// `lem:until.sequentialisation` and the three after it. The paper counts `1 + 3n²` locations, but
/// the sequentialisers tell `2n` empty ones apart. `U`, `R`, `S` and `T` add a unilateral tester.
#[test]
fn a_general_tester_has_2n_clocks_and_quadratically_many_locations() {
    for (interval, n) in [("(0, 1]", 3), ("[3, 8]", 3), ("(1, 2)", 4), ("[2, 3]", 5)] {
        for operator in operators(&BINARY_AND_UNARY, &[interval]) {
            let often = Formula::always(Modality::future(Interval::ALL), operator.formula());
            let testers =
                Network::new(&often, GO_ON).unwrap().testers(Words::Finite, GO_ON).unwrap();
            let [_root, _always, tester] = &testers[..] else { panic!("not three testers") };
            let (clocks, factor) =
                if operator.kind.arity() == 2 { (2 * n + 1, 3) } else { (2 * n, 1) };
            assert_eq!(tester.clocks().len(), clocks, "{operator}");
            let locations = tester.locations().len();
            assert!(
                locations <= factor * (2 * n + 3 * n * n),
                "{operator} has {locations} locations"
            );
        }
    }
}
