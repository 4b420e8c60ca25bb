use std::borrow::Cow;

use arbitrary::Unstructured;

use super::*;

#[test]
fn zones_agree_with_grid_points() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let bytes: Vec<u8> = std::iter::repeat_with(|| random.u8(..)).take(64).collect();
        assert_eq!(check_against_points(&mut Unstructured::new(&bytes)), Ok(()));
    }
}

fn bound(side: Side, constant: i64, strict: bool) -> Constraint {
    Constraint { clock: 0, side, constant, strict }
}

/// The zone in which one clock meets the guard, and the others are 0.
fn only(clock: usize, clocks: usize, guard: &[Constraint]) -> Zone {
    let mut any = Zone::zero(1);
    any.elapse();
    let mut sources = vec![Source::RESET; clocks];
    sources[clock] = Source::Clock(0);
    any.meeting(guard.iter().copied()).unwrap().assigned(&sources)
}

/// A fingerprint has 128 bits, and up to 32 for one limit. Each of these fills them with one bit for
/// each whole number up to a limit.
#[test]
fn fingerprints_tell_whole_bounds_apart_while_they_have_the_bits() {
    for (clocks, limit) in [(1, 31), (4, 15), (16, 3), (64, 0)] {
        let limits = &vec![Limits { lower: limit, upper: limit }; clocks];
        let ends = || [0, 1, limit, limit + 1].into_iter();
        let spans = ends().flat_map(|from| ends().map(move |to| (from, to)));
        let guards: Vec<_> = (spans.filter(|(from, to)| from <= to))
            .map(|(from, to)| [bound(Side::Lower, from, false), bound(Side::Upper, to, false)])
            .collect();
        for clock in [0, clocks - 1] {
            let zones: Vec<_> = guards.iter().map(|guard| only(clock, clocks, guard)).collect();
            for (a, b) in zones.iter().flat_map(|a| zones.iter().map(move |b| (a, b))) {
                let hint = a.fingerprint(limits).may_cover(b.fingerprint(limits));
                assert_eq!(hint, a.covers(b, limits), "clock {clock} of {clocks}");
            }
            let [from, past] = [false, true].map(|strict| {
                only(clock, clocks, &[bound(Side::Lower, 0, strict)]).fingerprint(limits)
            });
            assert!(from.may_cover(past) && !past.may_cover(from), "clock {clock} of {clocks}");
        }
    }
}

#[test]
fn a_zone_that_meets_a_guard_everywhere_is_not_copied() {
    let zone = only(0, 1, &[bound(Side::Upper, 2, false)]);
    assert!(matches!(zone.meeting([bound(Side::Upper, 2, false)]), Some(Cow::Borrowed(_))));
    assert!(matches!(zone.meeting([bound(Side::Upper, 2, true)]), Some(Cow::Owned(_))));
    assert_eq!(zone.meeting([bound(Side::Lower, 2, true)]), None);
}
