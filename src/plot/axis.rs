//! Where events and times lie on the horizontal axis. Only here do times become floating point.
//!
//! Distance is proportional to time, except that in a picture of few events each gap is widened a
//! little, so that events at the same time stand side by side.

use mitppl_oracle::{Event, Time};

use crate::Result;

/// Up to this many events, each is drawn apart from its neighbours.
const MAX_SPREAD_EVENTS: usize = 60;
const MIN_GAP: f64 = 11.0;

pub(super) struct Axis {
    /// The time and the abscissa of each event.
    marks: Vec<(Time, f64)>,
    pixels_per_unit: f64,
    pub(super) left: f64,
    pub(super) right: f64,
}

impl Axis {
    pub(super) fn new(events: &[Event], left: f64, right: f64) -> Result<Self> {
        let gaps = events.windows(2).map(|pair| Ok(approximate(pair[1].time.minus(pair[0].time)?)));
        let gaps = gaps.collect::<Result<Vec<_>>>()?;
        // The margins leave room for the windows of the first and the last event.
        let is_spread = events.len() <= MAX_SPREAD_EVENTS;
        let (min_gap, margin) = if is_spread { (MIN_GAP, 24.0) } else { (0.0, 2.0) };
        let (start, length) = (left + margin, right - left - 3.0 * margin);
        let duration: f64 = gaps.iter().sum();
        let mut pixels_per_unit = if duration > 0.0 { length / duration } else { 48.0 };
        let width = |gap: f64, scale: f64| (gap * scale).max(min_gap);
        // What widening adds is taken from the scale, which may leave more gaps to widen.
        for _ in 0..64 {
            let total: f64 = gaps.iter().map(|&gap| width(gap, pixels_per_unit)).sum();
            pixels_per_unit *= (length / total).min(1.0);
        }
        let mut marks = vec![(events[0].time, start)];
        for (event, &gap) in events[1..].iter().zip(&gaps) {
            marks.push((event.time, marks[marks.len() - 1].1 + width(gap, pixels_per_unit)));
        }
        Ok(Self { marks, pixels_per_unit, left, right })
    }

    pub(super) fn is_dense(&self) -> bool {
        self.marks.len() > MAX_SPREAD_EVENTS
    }

    /// The abscissa of the event with this index; past the last one, the right edge.
    pub(super) fn event(&self, index: usize) -> f64 {
        self.marks.get(index).map_or(self.right, |&(_, x)| x)
    }

    /// The abscissa of a time, within the edges. Of several events at that time, it is the last
    /// one's if `after` and the first one's if not.
    pub(super) fn time(&self, time: Time, after: bool) -> Result<f64> {
        let next = self.marks.partition_point(|&(at, _)| at < time || (after && at == time));
        let x = match (next.checked_sub(1).map(|index| self.marks[index]), self.marks.get(next)) {
            (Some((from, x0)), Some(&(to, x1))) => {
                x0 + (x1 - x0) * approximate(time.minus(from)?) / approximate(to.minus(from)?)
            }
            _ => {
                let (at, x) = self.marks[next.saturating_sub(1)];
                x + approximate(time.minus(at)?) * self.pixels_per_unit
            }
        };
        Ok(x.clamp(self.left, self.right))
    }
}

pub(super) fn approximate(number: Time) -> f64 {
    number.numerator() as f64 / number.denominator() as f64
}
