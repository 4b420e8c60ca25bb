//! The LU abstractions, which make the zone graph finite.
//!
//! A valuation `w` *simulates* `v` if, for each clock, `w` is smaller only where it is still above
//! the clock's lower limit, and larger only where `v` is already above the upper limit. Then `w`
//! meets every guard that `v` will, after the same delays, so it has all of `v`'s runs, with the same
//! edges and the same times. Adding simulated valuations to a zone therefore adds no word, finite or
//! infinite, Zeno or not.
//!
//! Extrapolation is Extra⁺LU of Behrmann, Bouyer, Larsen and Pelánek; the covering test is the aLU
//! test of Herbreteau, Srivathsan and Walukiewicz.

use super::dbm::{AT_MOST_ZERO, UNBOUNDED, add, at_most, below};
use super::{Limits, Zone};

/// The limits of the constant 0.
const ORIGIN: Limits = Limits { lower: 0, upper: 0 };

fn limits_of(limits: &[Limits], index: usize) -> Limits {
    index.checked_sub(1).map_or(ORIGIN, |clock| limits[clock])
}

/// A few facts about a zone that any zone which covers it shares. Each says that some clock can be
/// at most, or above, some threshold within its limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fingerprint(u128);

impl Fingerprint {
    /// `false` only if the zone of `self` does not cover the zone of `other`.
    pub(crate) fn may_cover(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }
}

impl Zone {
    /// Adds simulated valuations, so that only finitely many zones can result.
    pub(crate) fn extrapolate(&mut self, limits: &[Limits]) {
        let (floors, rows) = self.entries.split_at_mut(self.size);
        let above = |floor: i64, limit: i64| floor < below(-limit);
        let mut loosened = false;
        for (clock, row) in rows.chunks_exact_mut(floors.len()).enumerate() {
            let lower = limits[clock].lower;
            let forgotten = above(floors[clock + 1], lower);
            for (j, entry) in row.iter_mut().enumerate() {
                if j != clock + 1
                    && *entry != UNBOUNDED
                    && (forgotten
                        || *entry > at_most(lower)
                        || above(floors[j], limits_of(limits, j).upper))
                {
                    *entry = UNBOUNDED;
                    loosened = true;
                }
            }
        }
        for (floor, limit) in floors[1..].iter_mut().zip(limits) {
            if above(*floor, limit.upper) {
                *floor = below(-limit.upper).min(AT_MOST_ZERO);
                loosened = true;
            }
        }
        if loosened {
            self.close();
        }
    }

    /// Whether every valuation of `other` is simulated by one of this zone.
    pub(crate) fn covers(&self, other: &Self, limits: &[Limits]) -> bool {
        let floors = other.row(0);
        (0..self.size).all(|y| {
            let lower = below(-limits_of(limits, y).lower);
            self.row(y).iter().zip(other.row(y)).enumerate().all(|(x, (&ours, &theirs))| {
                ours >= theirs
                    || floors[x] < at_most(-limits_of(limits, x).upper)
                    || add(ours, lower) >= floors[x]
            })
        })
    }

    /// Fingerprints are comparable only under the same limits.
    pub(crate) fn fingerprint(&self, limits: &[Limits]) -> Fingerprint {
        let sides = limits.iter().flat_map(|limit| [limit.lower, limit.upper]);
        let share = (128 / sides.filter(|&limit| limit >= 0).count().max(1)).clamp(1, 32) as i64;
        let mut bits = 0_u128;
        // Appends, in unary, how many evenly spaced thresholds in `0..=limit` are below `value`.
        let mut append = |limit: i64, value: i64, invert: bool| {
            if limit >= 0 {
                let count = value.clamp(0, limit + 1) * share / (limit + 1);
                bits = bits << share | ((1 << if invert { share - count } else { count }) - 1);
            }
        };
        for (clock, limit) in limits.iter().enumerate() {
            append(limit.upper, (1 - self.at(0, clock + 1) + 1) >> 1, true);
            append(limit.lower, self.at(clock + 1, 0) >> 1, false);
        }
        Fingerprint(bits)
    }
}
