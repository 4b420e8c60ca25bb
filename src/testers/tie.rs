//! Writes the testers as Coq data, which `proofs/Lean/Tables.v` compares with the proved automata.

use std::fmt::Write;

use indexmap::IndexSet;

use super::*;
use crate::zones::Side;

/// Names the file to write. `make -C proofs tie` sets it.
const OUTPUT: &str = "MITPPL_TIE_TESTERS";

/// Points, one-sided windows, and capacities from 1 to 4, with and without rounding.
const BOUNDS: [(i64, Option<i64>); 11] = [
    (0, None),
    (2, None),
    (0, Some(0)),
    (0, Some(2)),
    (1, Some(3)),
    (2, Some(3)),
    (2, Some(4)),
    (3, Some(3)),
    (3, Some(4)),
    (3, Some(5)),
    (700, Some(1500)),
];

const MOST_ARGUMENTS: usize = 4;

/// Each pair of bounds, with all the brackets that leave it non-empty.
fn windows() -> IndexSet<Window> {
    let mut windows = IndexSet::new();
    for (l, u) in BOUNDS {
        for (left, right) in [(true, true), (true, false), (false, true), (false, false)] {
            if u != Some(l) || (left && right) {
                let lower = (l > 0 || !left).then_some(End { value: l, closed: left });
                windows
                    .insert(Window { lower, upper: u.map(|value| End { value, closed: right }) });
            }
        }
    }
    windows
}

pub(crate) fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join("; "))
}

fn comparison(&Constraint { clock, side, constant, strict }: &Constraint) -> String {
    let relation = match (side, strict) {
        (Side::Lower, false) => "ge",
        (Side::Lower, true) => "gt",
        (Side::Upper, false) => "le",
        (Side::Upper, true) => "lt",
    };
    format!("{relation} {clock} {constant}")
}

fn origin(&source: &Source) -> String {
    match source {
        Source::Clock(clock) => format!("Kept {clock}"),
        Source::RESET => "Fresh".to_owned(),
        Source::Value(value) => panic!("no proved tester sets a clock to {value}"),
    }
}

/// One row per reachable state, in the order in which the edges first lead to them.
pub(crate) fn table(tester: &Tester) -> String {
    let mut states = IndexSet::from([State::default()]);
    let mut rows = Vec::new();
    while let Some(&state) = states.get_index(rows.len()) {
        let mut edges = Vec::new();
        for inputs in 0..argument(tester.operator.arity()) {
            for Move { guard, effect } in tester.moves(state, inputs) {
                let guard = list(guard.iter().map(comparison));
                let clocks = list(effect.clocks.iter().map(origin));
                let target = states.insert_full(effect.state).0;
                edges.push(format!("Move {inputs} {guard} {clocks} {target}"));
            }
        }
        rows.push(format!("Row {} {}", tester.is_final(state), list(edges)));
    }
    list(rows)
}

/// The arguments of `Tester::new`, as those of a `Case`.
fn request(operator: Operator, window: Window, between: Between, demand: Demand) -> String {
    use Operator::*;
    let shape =
        if matches!(operator, Until | Release | Since | Trigger) { "Until" } else { "Pnueli" };
    let dual = matches!(operator, Release | Trigger | Gn(_) | Hn(_));
    let direction = if operator.is_past() { "Past" } else { "Future" };
    let end = |End { value, closed }| format!("(end_at {value} {closed})");
    let lower = end(window.lower.unwrap_or(End { value: 0, closed: true }));
    let upper = window.upper.map_or("None".to_owned(), |upper| format!("(Some {})", end(upper)));
    let (once, adjacent) = (demand == Demand::Once, between == Between::Nothing);
    format!(
        "{shape}Shape {dual} {direction} {lower} {upper} {} {once} {adjacent}",
        operator.arity()
    )
}

/// The Coq file. Requests that get the same tester share its table.
fn coq() -> Result<String, std::fmt::Error> {
    use Operator::*;
    let pnueli = (1..=MOST_ARGUMENTS).flat_map(|k| [Fn(k), Gn(k), On(k), Hn(k)]);
    let (mut tables, mut cases) = (IndexSet::new(), IndexSet::new());
    for operator in [Until, Release, Since, Trigger].into_iter().chain(pnueli) {
        for window in windows() {
            for between in [Between::Varies, Between::Anything, Between::Nothing] {
                for demand in [Demand::Often, Demand::Once] {
                    let built = match Tester::new(operator, window, between, demand) {
                        Some(tester) => format!("(Some t{})", tables.insert_full(table(&tester)).0),
                        None => "None".to_owned(),
                    };
                    cases.insert(format!(
                        "Case {} {built}",
                        request(operator, window, between, demand)
                    ));
                }
            }
        }
    }
    let mut text = "From Mitppl Require Import Lean.Tables.\n".to_owned();
    for (index, table) in tables.iter().enumerate() {
        writeln!(text, "Definition t{index} := {table}.")?;
    }
    for some in Vec::from_iter(cases).chunks(200) {
        writeln!(
            text,
            "Goal differing {} = []. Proof. compare_testers. Qed.",
            list(some.to_vec())
        )?;
    }
    Ok(text)
}

#[test]
fn a_table_has_every_edge_of_every_reachable_state() {
    let window = Window { lower: None, upper: Some(End { value: 2, closed: true }) };
    let tester = Tester::new(Operator::Fn(1), window, Between::Varies, Demand::Often).unwrap();
    assert_eq!(
        table(&tester),
        "[Row true [Move 0 [] [] 0; Move 1 [] [Fresh] 1; Move 2 [] [] 0; Move 3 [] [Fresh] 1]; \
         Row false [Move 0 [le 0 2] [Kept 0] 1; Move 1 [le 0 2] [Kept 0] 1; \
         Move 2 [le 0 2] [] 0; Move 3 [le 0 2] [Fresh] 1]]"
    );
}

#[test]
fn the_file_for_coq_has_built_and_refused_testers() {
    let text = coq().unwrap();
    assert!(text.contains("2 false false (Some t0)") && text.contains("2 false false None"));
    if let Some(path) = std::env::var_os(OUTPUT) {
        std::fs::write(path, text).unwrap();
    }
}
