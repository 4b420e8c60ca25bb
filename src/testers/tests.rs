//! What a tester says about its own states has to match its edges: the search prunes by it.

use std::collections::BTreeSet;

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

/// Calls `check` on every reachable state with every input, and its moves.
fn for_each_step(check: impl Fn(&Tester, State, Inputs, &[Move])) {
    for tester in testers() {
        let mut seen = BTreeSet::from([State::default()]);
        let mut waiting = vec![State::default()];
        while let Some(state) = waiting.pop() {
            for inputs in 0..argument(tester.operator.arity()) {
                let moves = tester.moves(state, inputs);
                check(&tester, state, inputs, &moves);
                waiting.extend(moves.iter().map(|m| m.effect.state).filter(|&s| seen.insert(s)));
            }
        }
        let most = seen.iter().map(|&state| tester.limits(state).len()).max();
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
