//! An independent answer for each zone operation: the same operation on a set of grid points.
//!
//! With `n` clocks, every region holds a point whose coordinates are multiples of `1 / (n + 1)`, so
//! two zones that agree on that grid are equal. A witness for "there is a valuation such that" may
//! lie between those points, so it is sought on a grid that is `n + 1` times finer again.

use std::ops::RangeInclusive;

use arbitrary::Unstructured;

use super::dbm::{UNBOUNDED, add, at_most, below};
use super::{Constraint, Limits, Side, Source, Valuations, Zone};

const CLOCKS: usize = 2;
const LARGEST_CONSTANT: i64 = 2;
/// Fine steps per unit of time, and per step of the coarse grid.
const FINE: i64 = 9;
const COARSE: usize = 3;
/// The points compared lie within this many units; witnesses within `FAR`.
const NEAR: i64 = 4;
const FAR: i64 = 13;

type Point = [i64; CLOCKS];

fn grid(units: i64, step: usize) -> impl Iterator<Item = Point> {
    let axis = move || (0..=units * FINE).step_by(step);
    axis().flat_map(move |x| axis().map(move |y| [x, y]))
}

fn contains(zone: &Zone, point: Point) -> bool {
    let value = |index: usize| if index == 0 { 0 } else { point[index - 1] };
    (0..zone.size).all(|i| {
        (0..zone.size).all(|j| {
            let bound = zone.at(i, j);
            bound == UNBOUNDED || value(i) - value(j) < (bound >> 1) * FINE + (bound & 1)
        })
    })
}

fn meets(point: Point, constraint: Constraint) -> bool {
    constraint.holds_of(point[constraint.clock].into(), FINE.into())
}

/// A zone's points on the fine grid: bit `y` of entry `x`.
struct Picture(Vec<u128>);

impl Picture {
    fn of(zone: &Zone) -> Self {
        let axis = || 0..=FAR * FINE;
        let column = |x| axis().filter(|&y| contains(zone, [x, y])).map(|y| 1 << y).sum();
        Self(axis().map(column).collect())
    }

    fn has_point_in(&self, [mut xs, ys]: [RangeInclusive<i64>; CLOCKS]) -> bool {
        let ys = (2_u128 << ys.end()) - (1 << ys.start());
        xs.any(|x| self.0[x as usize] & ys != 0)
    }
}

/// Whether some point of `zone` simulates `point`.
fn simulated(point: Point, zone: &Picture, limits: &[Limits]) -> bool {
    let range = |clock: usize| {
        let (value, limit) = (point[clock], limits[clock]);
        let least = value.min(limit.lower * FINE + 1).max(0);
        least..=if value > limit.upper * FINE { FAR * FINE } else { value }
    };
    zone.has_point_in([range(0), range(1)])
}

fn constraint(data: &mut Unstructured, side: Side) -> arbitrary::Result<Constraint> {
    Ok(Constraint {
        clock: data.choose_index(CLOCKS)?,
        side,
        constant: data.int_in_range(0..=LARGEST_CONSTANT)?,
        strict: data.arbitrary()?,
    })
}

#[derive(Debug)]
enum Operation {
    Elapse,
    Assign([Source; CLOCKS]),
    Restrict(Constraint),
    Cap([Constraint; 2]),
}

impl Operation {
    fn arbitrary(data: &mut Unstructured) -> arbitrary::Result<Self> {
        let sources = [Source::Clock(0), Source::Clock(1), Source::RESET, Source::Value(1)];
        Ok(match data.int_in_range(0..=6)? {
            0 | 1 => Self::Elapse,
            2 | 3 => Self::Assign([*data.choose(&sources)?, *data.choose(&sources)?]),
            4 => Self::Restrict(constraint(data, Side::Lower)?),
            5 => Self::Restrict(constraint(data, Side::Upper)?),
            _ => Self::Cap([constraint(data, Side::Upper)?, constraint(data, Side::Upper)?]),
        })
    }

    fn on_zone(&self, zone: &Zone) -> Option<Zone> {
        match self {
            Self::Elapse => {
                let mut later = zone.clone();
                later.elapse();
                Some(later)
            }
            Self::Assign(sources) => Some(zone.assigned(sources)),
            Self::Restrict(constraint) => zone.meeting([*constraint]).map(|zone| zone.into_owned()),
            Self::Cap(ceilings) => zone.clone().capped(ceilings),
        }
    }

    /// Whether the operation takes some point of `zone` to `point`.
    fn reaches(&self, zone: &Picture, point: Point) -> bool {
        let [x, y] = point;
        let contains = |[x, y]: Point| zone.has_point_in([x..=x, y..=y]);
        match self {
            Self::Elapse => (0..=x.min(y)).any(|delay| contains([x - delay, y - delay])),
            Self::Assign(sources) => {
                let mut ranges = [0..=FAR * FINE, 0..=FAR * FINE];
                for (source, value) in sources.iter().zip(point) {
                    match *source {
                        Source::Clock(old) if ranges[old].contains(&value) => {
                            ranges[old] = value..=value;
                        }
                        Source::Value(constant) if constant * FINE == value => {}
                        _ => return false,
                    }
                }
                zone.has_point_in(ranges)
            }
            Self::Restrict(constraint) => contains(point) && meets(point, *constraint),
            Self::Cap(all) => contains(point) && all.iter().all(|c| meets(point, *c)),
        }
    }
}

/// Builds zones by arbitrary operations, and checks each operation and both abstractions.
/// The error describes the first difference.
pub(crate) fn check_against_points(data: &mut Unstructured) -> Result<(), String> {
    let mut operations = Vec::new();
    while operations.len() < 10 && !data.is_empty() {
        operations.extend(Operation::arbitrary(data));
    }
    let mut limit = || data.int_in_range(Limits::NEVER..=LARGEST_CONSTANT).unwrap_or(0);
    let limits = [(); CLOCKS].map(|()| Limits { lower: limit(), upper: limit() });

    let mut zones = vec![Zone::zero(CLOCKS)];
    for operation in &operations {
        let before = &zones[zones.len() - 1];
        let after = operation.on_zone(before);
        let picture = Picture::of(before);
        let inside = |point| after.as_ref().is_some_and(|after| contains(after, point));
        if let Some(point) =
            grid(NEAR, COARSE).find(|&p| inside(p) != operation.reaches(&picture, p))
        {
            return Err(format!("{operation:?} on {before:?} is wrong at {point:?} / {FINE}"));
        }
        // Larger constants would take the zone off the part of the grid that is compared.
        let small = |bound: &i64| *bound == UNBOUNDED || (bound >> 1).abs() < NEAR;
        zones.extend(after.filter(|after| after.entries.iter().all(small)));
    }
    zones.dedup();
    zones.iter().try_for_each(|zone| check_abstractions(zone, &zones, &limits))
}

/// Extra⁺LU, entry by entry. The points show that an extrapolation adds nothing wrong, and this that
/// it adds enough.
fn by_definition(zone: &Zone, limits: &[Limits]) -> Zone {
    let constant = |i, j| zone.at(i, j) >> 1;
    let past_upper = |j: usize| j > 0 && -constant(0, j) > limits[j - 1].upper;
    let mut wider = zone.clone();
    for (index, entry) in wider.entries.iter_mut().enumerate() {
        *entry = match (index / zone.size, index % zone.size) {
            (i, j) if i == j => *entry,
            (0, j) if !past_upper(j) => *entry,
            (0, j) if limits[j - 1].upper == Limits::NEVER => at_most(0),
            (0, j) => below(-limits[j - 1].upper),
            (_, j) if past_upper(j) => UNBOUNDED,
            (i, j) if constant(i, j).max(-constant(0, i)) > limits[i - 1].lower => UNBOUNDED,
            _ => *entry,
        };
    }
    wider.close();
    wider
}

/// Whether no detour gives a tighter bound than an entry.
fn is_canonical(zone: &Zone) -> bool {
    let all = || 0..zone.size;
    let is_tight = |i, j| all().all(|k| zone.at(i, j) <= add(zone.at(i, k), zone.at(k, j)));
    all().all(|i| all().all(|j| is_tight(i, j)))
}

fn check_abstractions(zone: &Zone, others: &[Zone], limits: &[Limits]) -> Result<(), String> {
    let picture = Picture::of(zone);
    let abstracted: Vec<_> =
        grid(2 * NEAR, COARSE).map(|p| (p, simulated(p, &picture, limits))).collect();
    let within = |other: &Zone| abstracted.iter().all(|&(p, inside)| inside || !contains(other, p));

    let mut wider = zone.clone();
    wider.extrapolate(limits);
    if !within(&wider) || grid(NEAR, COARSE).any(|p| contains(zone, p) && !contains(&wider, p)) {
        return Err(format!("{zone:?} is extrapolated to {wider:?} under {limits:?}"));
    }
    if wider != by_definition(zone, limits) {
        return Err(format!("{wider:?} is not Extra+LU of {zone:?} under {limits:?}"));
    }
    if let Some(loose) = [zone, &wider].into_iter().find(|each| !is_canonical(each)) {
        return Err(format!("{loose:?} is not canonical"));
    }
    for other in others {
        let expected = within(other);
        let hinted = zone.fingerprint(limits).may_cover(other.fingerprint(limits));
        if zone.covers(other, limits) != expected || (expected && !hinted) {
            return Err(format!(
                "{zone:?} covering {other:?} under {limits:?} should be {expected}"
            ));
        }
    }
    Ok(())
}
