//! What a tester says about its own states has to match its edges: the search prunes by it. Saying
//! too much loses words, and saying too little loses time.

use std::collections::BTreeMap;

use super::*;
use crate::zones::Side;

fn windows() -> Vec<Window> {
    let ends = |values: &[i64]| {
        let both =
            values.iter().flat_map(|&value| [true, false].map(|closed| End { value, closed }));
        both.map(Some).chain([None]).collect::<Vec<_>>()
    };
    let mut windows = Vec::new();
    for lower in ends(&[0, 1, 2]) {
        for upper in ends(&[3]) {
            if lower != Some(End { value: 0, closed: true }) {
                windows.push(Window { lower, upper });
            }
        }
    }
    windows
}

fn testers() -> Vec<Tester> {
    use Operator::*;
    let mut testers = Vec::new();
    for operator in [Until, Release, Since, Trigger, Fn(3), Gn(3), On(3), Hn(3)] {
        for window in windows() {
            for between in [Between::Varies, Between::Nothing] {
                for demand in [Demand::Often, Demand::Once] {
                    testers.extend(Tester::new(operator, window, between, demand));
                }
            }
        }
    }
    testers
}

/// The moves from each reachable state, by input.
fn table(tester: &Tester) -> BTreeMap<State, Vec<Vec<Move>>> {
    let (mut table, mut waiting) = (BTreeMap::new(), vec![State::default()]);
    while let Some(state) = waiting.pop() {
        table.entry(state).or_insert_with(|| {
            let inputs = 0..argument(tester.operator.arity());
            let row: Vec<_> = inputs.map(|inputs| tester.moves(state, inputs)).collect();
            waiting.extend(row.iter().flatten().map(|each| each.effect.state));
            row
        });
    }
    table
}

fn for_each_state(check: impl Fn(&Tester, State, &[Vec<Move>])) {
    for tester in testers() {
        table(&tester).iter().for_each(|(&state, row)| check(&tester, state, row));
    }
}

/// Calls `check` on every reachable state with every input, and its moves.
fn for_each_step(check: impl Fn(&Tester, State, Inputs, &[Move])) {
    for_each_state(|tester, state, row| {
        (0..).zip(row).for_each(|(inputs, moves)| check(tester, state, inputs, moves));
    });
}

#[test]
fn the_clocks_are_those_of_the_fullest_state() {
    for tester in testers() {
        let most = table(&tester).into_keys().map(|state| tester.limits(state).len()).max();
        assert_eq!(most, Some(tester.clocks()), "{tester:?}");
    }
}

#[test]
fn limits_cover_every_guard_and_survive_copies() {
    for_each_step(|tester, state, _, moves| {
        let limits = tester.limits(state);
        for Move { guard, effect } in moves {
            for constraint in guard {
                let limit = limits[constraint.clock];
                let limit = if constraint.side == Side::Lower { limit.lower } else { limit.upper };
                assert!(constraint.constant <= limit, "{tester:?} in {state:?}: {constraint:?}");
            }
            let after = tester.limits(effect.state);
            assert_eq!(after.len(), effect.clocks.len(), "{tester:?} in {state:?}");
            for (new, source) in after.iter().zip(&effect.clocks) {
                if let Source::Clock(old) = *source {
                    let old = limits[old];
                    assert!(new.lower <= old.lower && new.upper <= old.upper, "{tester:?}");
                }
            }
        }
    });
}

#[test]
fn each_limit_is_a_constant_that_the_clock_can_meet() {
    for tester in testers() {
        let table = table(&tester);
        let unbounded = |state| vec![Limits::new(None, None); tester.limits(state).len()];
        let mut met: BTreeMap<_, _> = table.keys().map(|&s| (s, unbounded(s))).collect();
        // A guard is at most this many steps away.
        for _ in 0..table.len() {
            for (state, row) in &table {
                for Move { guard, effect } in row.iter().flatten() {
                    let tested = guard.iter().map(|test| match test.side {
                        Side::Lower => (test.clock, Limits::new(Some(test.constant), None)),
                        Side::Upper => (test.clock, Limits::new(None, Some(test.constant))),
                    });
                    let later = effect.clocks.iter().zip(met[&effect.state].clone());
                    let kept = later.filter_map(|(source, limits)| match *source {
                        Source::Clock(clock) => Some((clock, limits)),
                        Source::Value(_) => None,
                    });
                    for (clock, Limits { lower, upper }) in tested.chain(kept) {
                        let old = &mut met.get_mut(state).unwrap()[clock];
                        *old = Limits { lower: old.lower.max(lower), upper: old.upper.max(upper) };
                    }
                }
            }
        }
        for (state, limits) in met {
            assert_eq!(tester.limits(state), limits, "{tester:?} in {state:?}");
        }
    }
}

#[test]
fn an_outlook_watches_only_what_matters_and_refuses_what_it_can() {
    for_each_state(|tester, state, row| {
        let Outlook { watched, needs_one_of, refuses_trigger } = tester.outlook(state);
        let each = || (0..).zip(row);
        for input in (0..=tester.operator.arity()).map(|bit| 1 << bit) {
            let matters =
                each().any(|(all, moves): (Inputs, _)| *moves != row[(all ^ input) as usize]);
            assert_eq!(watched & input != 0, matters, "{tester:?} in {state:?}: {input}");
        }
        let is_stuck =
            |is_it: fn(Inputs) -> bool| each().all(|(all, m)| !is_it(all) || m.is_empty());
        // `Fn` for one trigger does not say that it has no room for a second.
        if !matches!(tester.operator, Operator::Fn(_)) {
            assert_eq!(
                refuses_trigger,
                is_stuck(|all| all & TRIGGER != 0),
                "{tester:?} in {state:?}"
            );
        }
        assert_eq!(needs_one_of != 0, is_stuck(|all| all <= TRIGGER), "{tester:?} in {state:?}");
    });
}

#[test]
fn once_with_no_upper_bound_listens_only_for_its_first_event() {
    for window in windows() {
        let tester =
            Tester::new(Operator::Since, window, Between::Anything, Demand::Often).unwrap();
        for state in table(&tester).into_keys() {
            let listens = tester.outlook(state).watched & argument(1) != 0;
            assert_eq!(listens, state == State::default() || window.upper.is_some(), "{window:?}");
        }
    }
}

#[test]
fn a_tester_that_is_owed_an_event_has_a_deadline_and_says_when_it_only_waits() {
    for_each_step(|tester, state, inputs, moves| {
        let is_owed = !tester.is_final(state);
        assert_eq!(tester.deadline(state).is_some(), is_owed && tester.window.upper.is_some());
        let is_until = tester.operator == Operator::Until;
        for Move { effect, .. } in moves {
            let sees_no_witness = inputs & !(TRIGGER | if is_until { argument(0) } else { 0 }) == 0;
            assert!(is_owed || !effect.postpones, "{tester:?} in {state:?}");
            assert!(!is_owed || !sees_no_witness || effect.postpones, "{tester:?} in {state:?}");
            if is_until && effect.postpones {
                assert_eq!(effect.unused, inputs & argument(1), "{tester:?} in {state:?}");
            }
        }
    });
}

#[test]
fn outlooks_and_deadlines_match_the_edges() {
    for_each_step(|tester, state, inputs, moves| {
        let Outlook { watched, needs_one_of, refuses_trigger } = tester.outlook(state);
        assert_eq!(moves, tester.moves(state, inputs & watched), "{tester:?} in {state:?}");
        if (needs_one_of != 0 && inputs & needs_one_of == 0)
            || (refuses_trigger && inputs & TRIGGER != 0)
        {
            assert_eq!(moves, [], "{tester:?} in {state:?}");
        }
        for Move { guard, effect } in moves {
            assert!(tester.deadline(state).is_none_or(|deadline| guard.contains(&deadline)));
            let same = |other: &Move| other.effect == Effect { unused: 0, ..effect.clone() };
            let without = tester.moves(state, inputs & !effect.unused);
            assert!(effect.unused == 0 || without.iter().any(same), "{tester:?} in {state:?}");
        }
    });
}

#[test]
fn no_tester_has_more_clocks_than_the_papers() {
    for tester in testers() {
        let papers = match (tester.operator, tester.window.l(), tester.window.u()) {
            (Operator::Fn(k) | Operator::Gn(k) | Operator::On(k) | Operator::Hn(k), ..) => k,
            (_, Some(l), Some(u)) => 2 * ((u / (u - l)) as usize + 2),
            _ => 1,
        };
        assert!(tester.clocks() <= papers, "{tester:?}");
    }
}
