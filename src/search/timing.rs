//! Exact times for a path or a lasso of edges.
//!
//! A clock's value is the time since some earlier event, so each guard bounds the difference of two
//! event times. In a lasso, an event of a later turn is its twin in the first plus a multiple of the
//! period `P`, which is one more unknown. For a given `P`, Bellman–Ford finds the earliest times, or
//! a cycle of bounds that cannot all hold. That cycle rules out a half-line of periods, and the
//! simplest period that is left is tried next.

use mitppl_oracle::{Bound, Interval, Time};

use super::graph::Edge;
use crate::Result;
use crate::budget::Budget;
use crate::zones::{Constraint, Side, Source};

/// `time[later] ≥ time[earlier] + constant + periods · P`, or `>` if strict.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Difference {
    later: usize,
    earlier: usize,
    constant: i128,
    periods: i128,
    strict: bool,
}

/// The position at which a clock was last set, and to what. `None` before the path.
type Origin = Option<(usize, i64)>;

/// The least time between two events, where time may pass at all.
#[derive(Clone, Copy)]
pub(super) enum Spacing {
    Any,
    Positive,
    OneUnit,
}

pub(super) struct Timing {
    /// In units, by event of the prefix and the first turn. The first is 0.
    pub(super) times: Vec<Time>,
    pub(super) period: Time,
}

pub(super) struct Constraints<'a> {
    prefix: &'a [Edge],
    cycle: &'a [Edge],
    differences: Vec<Difference>,
    /// How many differences have been looked at.
    pub(super) work: usize,
}

impl<'a> Constraints<'a> {
    /// The bounds of every turn. With no prefix, the clocks start with any values. `None` if time
    /// cannot diverge, because the cycle bounds a clock that it never sets.
    pub(super) fn new(prefix: &'a [Edge], cycle: &'a [Edge]) -> Option<Self> {
        let mut all = Self { prefix, cycle, differences: Vec::new(), work: 0 };
        let mut origins = match prefix {
            [] => vec![None; cycle.last()?.sources.len()],
            _ => vec![Some((0, 0))],
        };
        all.follow(prefix, 0, &mut origins);

        // Once the clocks that still stem from the prefix are the same after a turn, further turns
        // only repeat its bounds. Copies can move a value along for one turn per clock.
        let from_prefix = |origins: &[Origin]| -> Vec<_> {
            let is_old =
                |origin: &Origin| origin.is_none_or(|(position, _)| position < prefix.len());
            origins.iter().map(|origin| is_old(origin).then_some(*origin)).collect()
        };
        let mut bounds_old_clock = false;
        for turn in 0..=origins.len() {
            let before = from_prefix(&origins);
            bounds_old_clock = all.follow(cycle, prefix.len() + turn * cycle.len(), &mut origins);
            if from_prefix(&origins) == before {
                break;
            }
        }
        all.work = all.differences.len();
        all.differences.sort_unstable();
        all.differences.dedup();
        (!bounds_old_clock).then_some(all)
    }

    /// Returns whether a clock from before the cycle is bounded from above.
    fn follow(&mut self, edges: &[Edge], first: usize, origins: &mut Vec<Origin>) -> bool {
        let mut bounds_old_clock = false;
        for (now, edge) in (first..).zip(edges) {
            let source = |source: &Source| match *source {
                Source::Clock(clock) => origins[clock],
                Source::Value(value) => Some((now, value)),
            };
            let after: Vec<_> = edge.sources.iter().map(source).collect();
            let guard = edge.guard.iter().map(|bound| (bound, origins[bound.clock]));
            for (bound, origin) in guard.chain(edge.arrival.iter().map(|b| (b, after[b.clock]))) {
                let Constraint { side, constant, strict, .. } = *bound;
                let is_old = origin.is_none_or(|(position, _)| position < self.prefix.len());
                bounds_old_clock |= is_old && side == Side::Upper;
                self.differences.extend(origin.map(|(then, value)| match side {
                    Side::Lower => self.difference(now, then, constant - value, strict),
                    Side::Upper => self.difference(then, now, value - constant, strict),
                }));
            }
            *origins = after;
        }
        bounds_old_clock
    }

    /// A bound between two positions of the unrolled word.
    fn difference(&self, later: usize, earlier: usize, constant: i64, strict: bool) -> Difference {
        let fold = |position: usize| match position.checked_sub(self.prefix.len()) {
            Some(into) => (self.prefix.len() + into % self.cycle.len(), into / self.cycle.len()),
            None => (position, 0),
        };
        let ((later, ahead), (earlier, behind)) = (fold(later), fold(earlier));
        let periods = behind as i128 - ahead as i128;
        Difference { later, earlier, constant: constant.into(), periods, strict }
    }

    pub(super) fn solve(&mut self, spacing: Spacing, budget: &Budget) -> Result<Option<Timing>> {
        let mut differences = self.differences.clone();
        let edges = self.prefix.iter().chain(self.cycle).chain(self.cycle.first());
        for (now, edge) in edges.enumerate().skip(1) {
            let (least, strict) = match spacing {
                Spacing::Positive if !edge.is_urgent => (0, true),
                Spacing::OneUnit if !edge.is_urgent => (1, false),
                _ => (0, false),
            };
            differences.push(self.difference(now, now - 1, least, strict));
            differences.extend(edge.is_urgent.then(|| self.difference(now - 1, now, 0, false)));
        }
        differences.sort_by_key(|difference| difference.later.max(difference.earlier));

        let (mut lower, mut upper) = (Bound::open(Time::ZERO), None);
        while let Ok(periods) = Interval::new(lower, upper) {
            let period = simplest(periods)?;
            let cycle = match self.earliest(&differences, period, budget)? {
                Ok(times) => return Ok(Some(Timing { times, period })),
                Err(cycle) => cycle,
            };
            // Around the cycle, `0 ≥ constant + periods · P`.
            let constant: i128 = cycle.iter().map(|difference| difference.constant).sum();
            let periods: i128 = cycle.iter().map(|difference| difference.periods).sum();
            let closed = cycle.iter().all(|difference| !difference.strict);
            match periods.signum() {
                0 => break,
                1 => upper = Some(Bound { value: Time::new(-constant, periods)?, closed }),
                _ => lower = Bound { value: Time::new(-constant, periods)?, closed },
            }
        }
        Ok(None)
    }

    /// The earliest times for this period, or a cycle of differences that rules it out.
    fn earliest(
        &mut self,
        differences: &[Difference],
        period: Time,
        budget: &Budget,
    ) -> Result<Result<Vec<Time>, Vec<Difference>>> {
        let scale = period.denominator();
        let weight = |d: &Difference| d.constant * scale + d.periods * period.numerator();
        // Each time is `whole / scale` and some number of infinitesimals.
        let mut times = vec![(0_i128, 0_i128); self.prefix.len() + self.cycle.len()];
        let mut causes = vec![None; times.len()];
        for pass in 0_usize.. {
            budget.check()?;
            self.work += differences.len();
            let mut is_settled = true;
            for index in 0..differences.len() {
                let difference =
                    &differences[if pass % 2 == 0 { index } else { differences.len() - 1 - index }];
                let (whole, tiny) = times[difference.earlier];
                let least = (whole + weight(difference), tiny + i128::from(difference.strict));
                if least > times[difference.later] {
                    times[difference.later] = least;
                    causes[difference.later] = Some(*difference);
                    is_settled = false;
                }
            }
            if is_settled {
                break;
            }
            if let Some(cycle) = cycle_among(&causes) {
                return Ok(Err(cycle));
            }
        }

        // The infinitesimal becomes the largest of 1, 1/2, 1/4, … steps that keeps every bound.
        let value = |event: usize, parts: i128| times[event].0 * parts + times[event].1;
        let mut parts = 1;
        while !differences.iter().all(|d| {
            value(d.later, parts) - value(d.earlier, parts)
                >= weight(d) * parts + i128::from(d.strict)
        }) {
            parts *= 2;
        }
        let time = |event| Time::new(value(event, parts) - value(0, parts), scale * parts);
        Ok(Ok((0..times.len()).map(time).collect::<Result<_, _>>()?))
    }
}

/// A cycle in the graph that leads from each event to the one that last pushed it.
fn cycle_among(causes: &[Option<Difference>]) -> Option<Vec<Difference>> {
    let mut reached_from = vec![None; causes.len()];
    for start in 0..causes.len() {
        let mut event = start;
        while let (None, Some(cause)) = (reached_from[event], causes[event]) {
            reached_from[event] = Some(start);
            event = cause.earlier;
        }
        if reached_from[event] == Some(start) {
            let next =
                |cause: &Difference| causes[cause.earlier].filter(|_| cause.earlier != event);
            return Some(std::iter::successors(causes[event], next).collect());
        }
    }
    None
}

/// The least of the members with the fewest binary places.
fn simplest(interval: Interval) -> Result<Time> {
    let lower = interval.lower().value;
    if interval.is_point() {
        return Ok(lower);
    }
    let mut step = Time::from(1);
    loop {
        let below = Time::new(lower.over(step)?.floor(), 1)?.times(step)?;
        if let Some(member) = [below, below.plus(step)?].into_iter().find(|&t| interval.contains(t))
        {
            return Ok(member);
        }
        step = step.over(2.into())?;
    }
}
