//! Zones as difference-bound matrices.
//!
//! Row and column 0 stand for the constant 0, and `c + 1` for clock `c`. Entry `(i, j)` bounds
//! `xi − xj`. A zone is never empty, and always canonical: each entry is the tightest that the
//! others imply. So two zones are the same set exactly when they are equal.

use super::{Constraint, Side, Source, Valuations};

/// `< c` is stored as `2c` and `≤ c` as `2c + 1`, so that tighter bounds are smaller numbers.
pub(super) type Bound = i64;

pub(super) const UNBOUNDED: Bound = 1 << 60;
pub(super) const AT_MOST_ZERO: Bound = at_most(0);

pub(super) const fn at_most(constant: i64) -> Bound {
    2 * constant + 1
}

pub(super) const fn below(constant: i64) -> Bound {
    2 * constant
}

/// The bound on a sum. It is strict if either part is.
pub(super) fn add(a: Bound, b: Bound) -> Bound {
    if a == UNBOUNDED || b == UNBOUNDED {
        UNBOUNDED
    } else {
        a.wrapping_add(b).wrapping_sub((a | b) & 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Zone {
    pub(super) size: usize,
    pub(super) entries: Box<[Bound]>,
}

/// The entry that a constraint bounds, and its bound.
fn entry(constraint: Constraint) -> (usize, usize, Bound) {
    let Constraint { clock, side, constant, strict } = constraint;
    let bound = if strict { below } else { at_most };
    match side {
        Side::Upper => (clock + 1, 0, bound(constant)),
        Side::Lower => (0, clock + 1, bound(-constant)),
    }
}

impl Zone {
    /// The valuation in which all clocks are 0.
    pub(crate) fn zero(clocks: usize) -> Self {
        let size = clocks + 1;
        Self { size, entries: vec![AT_MOST_ZERO; size * size].into() }
    }

    pub(crate) fn clocks(&self) -> usize {
        self.size - 1
    }

    pub(super) fn at(&self, i: usize, j: usize) -> Bound {
        self.entries[i * self.size + j]
    }

    pub(super) fn row(&self, i: usize) -> &[Bound] {
        &self.entries[i * self.size..][..self.size]
    }

    /// The zone over new clocks, each of which takes its value from its source.
    pub(crate) fn assigned(&self, sources: &[Source]) -> Self {
        let size = sources.len() + 1;
        let origins: smallvec::SmallVec<[(usize, i64); 16]> = std::iter::once(&Source::RESET)
            .chain(sources)
            .map(|source| match *source {
                Source::Clock(clock) => (clock + 1, 0),
                Source::Value(value) => (0, below(value)),
            })
            .collect();
        let mut entries = Vec::with_capacity(size * size);
        for &(i, ahead) in &origins {
            let row = self.row(i);
            entries.extend(origins.iter().map(|&(j, behind)| match row[j] {
                UNBOUNDED => UNBOUNDED,
                bound => bound + ahead - behind,
            }));
        }
        Self { size, entries: entries.into() }
    }

    /// Lets any amount of time pass.
    pub(crate) fn elapse(&mut self) {
        for row in self.entries.chunks_exact_mut(self.size).skip(1) {
            row[0] = UNBOUNDED;
        }
    }

    /// Keeps the valuations that meet all of these upper bounds, in one pass. A zone has a least
    /// valuation (or an infimum), so bounds that it admits one by one it admits together.
    pub(crate) fn capped(mut self, ceilings: &[Constraint]) -> Option<Self> {
        debug_assert!(ceilings.iter().all(|ceiling| ceiling.side == Side::Upper));
        if !ceilings.iter().all(|&ceiling| self.admits(ceiling)) {
            return None;
        }
        for i in 1..self.size {
            let through = ceilings.iter().map(|&ceiling| {
                let (clock, _, bound) = entry(ceiling);
                add(self.at(i, clock), bound)
            });
            if let Some(bound) = through.min().filter(|&bound| bound < self.at(i, 0)) {
                self.relax_row(i, bound, 0);
            }
        }
        Some(self)
    }

    /// Makes the matrix canonical after some entries were loosened.
    pub(super) fn close(&mut self) {
        for k in 0..self.size {
            for i in (0..self.size).filter(|&i| i != k) {
                let bound = self.at(i, k);
                if bound != UNBOUNDED {
                    self.relax_row(i, bound, k);
                }
            }
        }
    }

    /// Tightens row `i`, given that `bound` holds of `xi − xk`, with `i ≠ k`.
    fn relax_row(&mut self, i: usize, bound: Bound, k: usize) {
        let size = self.size;
        let (low, high) = self.entries.split_at_mut(i.max(k) * size);
        let (low, high) = (&mut low[i.min(k) * size..][..size], &mut high[..size]);
        let (row, via) = if i < k { (low, high) } else { (high, low) };
        for (entry, &rest) in row.iter_mut().zip(via.iter()) {
            *entry = (*entry).min(add(bound, rest));
        }
    }
}

impl Valuations for Zone {
    fn admits(&self, constraint: Constraint) -> bool {
        let (i, j, bound) = entry(constraint);
        add(bound, self.at(j, i)) >= AT_MOST_ZERO
    }

    fn restrict(&mut self, constraint: Constraint) {
        let (i, j, bound) = entry(constraint);
        for row in 0..self.size {
            let through = add(self.at(row, i), bound);
            if through < self.at(row, j) {
                self.relax_row(row, through, j);
            }
        }
    }
}
