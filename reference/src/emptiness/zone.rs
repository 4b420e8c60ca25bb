//! Zones as difference-bound matrices, with the operations that lead backwards.
//!
//! Clock 0 is the constant 0. A matrix is always in canonical form and never empty.

/// A bound on a difference of clocks: `2c` for `< c`, `2c + 1` for `≤ c`. Smaller is tighter.
pub(super) type Bound = i64;

const UNBOUNDED: Bound = Bound::MAX;
const AT_MOST_ZERO: Bound = 1;

/// `x_i − x_j` is within the bound.
pub(super) type Difference = (usize, usize, Bound);

pub(super) const fn bound(constant: i64, closed: bool) -> Bound {
    2 * constant + closed as i64
}

fn sum(a: Bound, b: Bound) -> Bound {
    if a == UNBOUNDED || b == UNBOUNDED { UNBOUNDED } else { a + b - ((a | b) & 1) }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Zone {
    size: usize,
    bounds: Box<[Bound]>,
}

impl Zone {
    /// All valuations of the clocks 1 to `clocks`.
    pub(super) fn all(clocks: usize) -> Self {
        let size = clocks + 1;
        let entry = |at| if at < size || at / size == at % size { AT_MOST_ZERO } else { UNBOUNDED };
        Self { size, bounds: (0..size * size).map(entry).collect() }
    }

    fn at(&self, i: usize, j: usize) -> Bound {
        self.bounds[i * self.size + j]
    }

    fn set(&mut self, i: usize, j: usize, bound: Bound) {
        self.bounds[i * self.size + j] = bound;
    }

    pub(super) fn contains_zero(&self) -> bool {
        self.bounds.iter().all(|&bound| bound >= AT_MOST_ZERO)
    }

    pub(super) fn includes(&self, other: &Self) -> bool {
        self.bounds.iter().zip(&other.bounds).all(|(ours, theirs)| ours >= theirs)
    }

    /// The part that meets the constraint, if there is any.
    pub(super) fn and(mut self, (i, j, bound): Difference) -> Option<Self> {
        if bound >= self.at(i, j) {
            return Some(self);
        }
        if sum(bound, self.at(j, i)) < AT_MOST_ZERO {
            return None;
        }
        for from in 0..self.size {
            let to_j = sum(self.at(from, i), bound);
            if to_j < self.at(from, j) {
                for to in 0..self.size {
                    self.set(from, to, self.at(from, to).min(sum(to_j, self.at(j, to))));
                }
            }
        }
        Some(self)
    }

    pub(super) fn and_all(self, constraints: &[Difference]) -> Option<Self> {
        constraints.iter().try_fold(self, |zone, &constraint| zone.and(constraint))
    }

    /// The valuations that are in the zone after `x := y + constant`. `y` is another clock, or 0.
    pub(super) fn before_update(self, (x, y, constant): (usize, usize, i64)) -> Option<Self> {
        let mut zone =
            self.and((x, y, bound(constant, true)))?.and((y, x, bound(-constant, true)))?;
        for other in (0..zone.size).filter(|&other| other != x) {
            zone.set(x, other, UNBOUNDED);
            zone.set(other, x, zone.at(other, 0));
        }
        Some(zone)
    }

    /// The valuations that are in the zone after some delay.
    pub(super) fn before_delay(mut self) -> Self {
        for x in 1..self.size {
            let lower = (1..self.size).map(|y| self.at(y, x)).fold(AT_MOST_ZERO, Bound::min);
            self.set(0, x, lower);
        }
        self
    }

    /// Disjoint zones that make up the part outside `other`.
    pub(super) fn minus(self, other: &Self) -> Vec<Self> {
        let (whole, mut inside, mut outside) = (self.clone(), self, Vec::new());
        for (i, j) in (0..other.size).flat_map(|i| (0..other.size).map(move |j| (i, j))) {
            let bound = other.at(i, j);
            if bound < inside.at(i, j) {
                outside.extend(inside.clone().and((j, i, 1 - bound)));
                match inside.and((i, j, bound)) {
                    Some(rest) => inside = rest,
                    None => return vec![whole],
                }
            }
        }
        outside
    }
}

#[cfg(test)]
mod tests {
    use quickcheck::{Gen, QuickCheck};

    use super::*;

    /// Constants are multiples of 8, so that even points fall on, beside and between them.
    fn zone(constraints: &[(u8, u8, i8, bool)]) -> Option<Zone> {
        let difference = |&(i, j, c, closed): &(u8, u8, i8, bool)| {
            (usize::from(i % 3), usize::from(j % 3), bound(i64::from(c % 2) * 8, closed))
        };
        Zone::all(2).and_all(&constraints.iter().map(difference).collect::<Vec<_>>())
    }

    fn has(zone: &Zone, x: i64, y: i64) -> bool {
        let values = [0, x, y];
        (0..9).all(|at| bound(values[at / 3] - values[at % 3], true) <= zone.bounds[at])
    }

    #[test]
    fn operations_agree_with_their_meaning_on_points() {
        type Constraints = Vec<(u8, u8, i8, bool)>;
        fn property(first: Constraints, second: Constraints) -> bool {
            let (Some(a), Some(b)) = (zone(&first), zone(&second)) else { return true };
            let (earlier, outside) = (a.clone().before_delay(), a.clone().minus(&b));
            let (set, copy) =
                (a.clone().before_update((1, 0, 8)), a.clone().before_update((1, 2, 0)));
            let mut points = (0..12).flat_map(|x| (0..12).map(move |y| (2 * x, 2 * y)));
            points.all(|(x, y)| {
                has(&earlier, x, y) == (0..24).any(|delay| has(&a, x + delay, y + delay))
                    && set.iter().any(|zone| has(zone, x, y)) == has(&a, 8, y)
                    && copy.iter().any(|zone| has(zone, x, y)) == has(&a, y, y)
                    && outside.iter().filter(|zone| has(zone, x, y)).count()
                        == usize::from(has(&a, x, y) && !has(&b, x, y))
            }) && b.includes(&a) == outside.is_empty()
        }
        let mut check =
            QuickCheck::new().rng(Gen::from_size_and_seed(4, 1)).tests(2000).max_tests(2000);
        check.quickcheck(property as fn(Constraints, Constraints) -> bool);
    }
}
