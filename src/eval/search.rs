//! Every temporal operator as one search: do some goals occur in order inside the window, with a
//! condition holding on the way? A dual operator looks for the opposite values and negates.
//!
//! The nearest position is always the best choice for a goal, since it leaves the most time for the
//! others and asks least of the condition. As the current event moves in the direction of the
//! search, these nearest positions only move that way too. So each has a cursor that never goes
//! back, and a whole track costs one pass for each argument.
//!
//! A past operator searches the mirror image of the trace, where positions and times are negated.

use std::ops::Range;

use mitppl_oracle::{Direction, Error::Overflow, Modality};

use super::track::Track;
use crate::budget::Budget;
use crate::trace::{Bits, MAX_TICKS, Timeline};
use crate::{Error, Result};

/// The most events that a lasso is unrolled to.
const MAX_UNROLLED: usize = 50_000_000;

/// Stands for the end of a lasso. No window starts anywhere near it.
const ENDLESS: i64 = 1 << 62;

/// What must hold on the way to the first goal.
#[derive(Clone, Copy)]
pub(super) enum Condition<T> {
    /// Of `F`, `G` and the Pnueli operators.
    True,
    /// Of `X`.
    False,
    Argument(T),
}

/// How a search from one event ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Finding {
    /// The last goal is at this position.
    Met(usize),
    /// The condition fails at this position, before the window is over.
    Blocked(usize),
    /// The goal with this index is not in the window; `late` is where it comes after that.
    Missed { goal: usize, late: Option<usize> },
}

/// The positions and times of a trace, or of its mirror image.
#[derive(Clone, Copy)]
struct View<'a> {
    timeline: &'a Timeline,
    /// 1, or -1 in the mirror image.
    sign: i64,
    /// The place after the last.
    end: i64,
}

impl View<'_> {
    fn place(self, position: usize) -> i64 {
        self.sign * position as i64
    }

    #[inline]
    fn time(self, place: i64) -> i128 {
        let ticks = self.timeline.ticks(position(place));
        if self.sign > 0 { ticks } else { -ticks }
    }

    /// The first place from `start` on whose time is at least `time`, or the end. It takes time
    /// logarithmic in the distance.
    #[inline]
    fn reach(self, start: i64, time: i128) -> i64 {
        let (mut low, mut high, mut stride) = (start, self.end, 1_i64);
        while low < high {
            let probe = low + ((high - low) / 2).min(stride - 1);
            if self.time(probe) >= time {
                high = probe;
            } else {
                (low, stride) = (probe + 1, stride.saturating_mul(2));
            }
        }
        low
    }
}

fn position(place: i64) -> usize {
    place.unsigned_abs() as usize
}

/// Finds the places at which a track has one value, from starts that never decrease.
struct Cursor<'a> {
    track: &'a Track,
    value: bool,
    found: i64,
}

impl Cursor<'_> {
    #[inline]
    fn next(&mut self, view: View, start: i64) -> i64 {
        if self.found < start {
            let is_endless = view.end == ENDLESS;
            let end =
                if is_endless { self.track.horizon(position(start)) as i64 } else { view.end };
            let found = (start..end).find(|&place| self.track.at(position(place)) == self.value);
            self.found = found.unwrap_or(view.end);
        }
        self.found
    }
}

pub(super) struct Search<'a> {
    view: View<'a>,
    strict: bool,
    /// The least and the greatest distance in the interval, in ticks.
    lower: i128,
    upper: Option<i128>,
    window_start: i64,
    /// Finds where the condition fails.
    blockers: Condition<Cursor<'a>>,
    goals: Vec<Cursor<'a>>,
    /// Whether the operator is true when the search succeeds.
    sought: bool,
}

impl<'a> Search<'a> {
    /// The goals and the condition count as met where their tracks have the value `sought`.
    pub(super) fn new(
        timeline: &'a Timeline,
        Modality { direction, interval, strict }: Modality,
        condition: Condition<&'a Track>,
        goals: impl Iterator<Item = &'a Track>,
        sought: bool,
    ) -> Result<Self> {
        let (below, above) = timeline.round(interval.lower().value)?;
        let lower = if interval.lower().closed { above } else { below + 1 };
        let upper = interval.upper().map(|upper| {
            let (below, above) = timeline.round(upper.value)?;
            Ok::<_, Error>(if upper.closed { below } else { above - 1 })
        });
        let (sign, end) = match direction {
            Direction::Past => (-1, 1),
            Direction::Future if timeline.turn() == 0 => (1, timeline.len() as i64),
            Direction::Future => {
                let events = (lower / timeline.period()).saturating_mul(timeline.turn() as i128);
                if events > i128::from(ENDLESS / 4) {
                    return Err(Overflow.into());
                }
                (1, ENDLESS)
            }
        };
        let cursor = |track, value| Cursor { track, value, found: i64::MIN };
        Ok(Self {
            view: View { timeline, sign, end },
            strict,
            lower,
            upper: upper.transpose()?,
            window_start: i64::MIN,
            blockers: match condition {
                Condition::True => Condition::True,
                Condition::False => Condition::False,
                Condition::Argument(track) => Condition::Argument(cursor(track, !sought)),
            },
            goals: goals.map(|track| cursor(track, sought)).collect(),
            sought,
        })
    }

    pub(super) fn sought(&self) -> bool {
        self.sought
    }

    /// Searches from the event at `from`. Successive calls must move in the search's direction.
    #[inline]
    pub(super) fn run(&mut self, from: usize) -> Finding {
        let (view, here) = (self.view, self.view.place(from));
        let (now, first) = (view.time(here), here + i64::from(self.strict));
        let in_time = |place| {
            place < view.end && self.upper.is_none_or(|upper| view.time(place) <= now + upper)
        };
        self.window_start = view.reach(self.window_start.max(first), now + self.lower);
        let blocker = match &mut self.blockers {
            Condition::True => view.end,
            Condition::False => first,
            Condition::Argument(cursor) => cursor.next(view, first),
        };
        let (mut start, mut found) = (self.window_start, here);
        for (goal, cursor) in self.goals.iter_mut().enumerate() {
            found = cursor.next(view, start);
            if blocker < found && in_time(blocker) {
                return Finding::Blocked(position(blocker));
            }
            if !in_time(found) {
                return Finding::Missed { goal, late: (found < view.end).then(|| position(found)) };
            }
            start = found + 1;
        }
        Finding::Met(position(found))
    }

    /// Whether an event after the end of a finite trace could still fall into the window.
    pub(super) fn is_open(&self, from: usize) -> bool {
        let View { timeline, sign, .. } = self.view;
        let left = || timeline.ticks(timeline.len() - 1) - timeline.ticks(from);
        sign > 0 && timeline.turn() == 0 && self.upper.is_none_or(|upper| left() <= upper)
    }

    /// The positions in the window of the event at `from`. On a lasso, the end may be huge.
    pub(super) fn window(&self, from: usize) -> Range<usize> {
        let (view, here) = (self.view, self.view.place(from));
        let start = view.reach(here + i64::from(self.strict), view.time(here) + self.lower);
        let end = self.upper.map_or(view.end, |up| view.reach(start, view.time(here) + up + 1));
        if view.sign > 0 {
            position(start)..position(end)
        } else {
            position(end - 1)..position(start - 1)
        }
    }

    /// The nearest event beyond `from` that would be the first goal if the interval allowed it.
    pub(super) fn nearest(&self, from: usize) -> Option<usize> {
        let mut cursor = Cursor { found: i64::MIN, ..*self.goals.first()? };
        let found = cursor.next(self.view, self.view.place(from) + 1);
        (found < self.view.end).then(|| position(found))
    }

    /// The truth of the operator everywhere. If `hopeful`, a search that runs into the end of the
    /// trace counts as successful.
    pub(super) fn track(mut self, hopeful: bool, budget: &Budget) -> Result<Track> {
        let (timeline, length) = (self.view.timeline, self.length()?);
        let mut bits = Bits::zeros(length);
        for step in 0..length {
            if step % 65_536 == 0 {
                budget.check()?;
            }
            let from = if self.view.sign > 0 { step } else { length - 1 - step };
            let succeeds = match self.run(from) {
                Finding::Met(_) => true,
                Finding::Blocked(_) => false,
                Finding::Missed { .. } => hopeful && self.is_open(from),
            };
            if succeeds == self.sought {
                bits.set(from);
            }
        }
        Ok(Track::new(bits, timeline.turn()).shortened(timeline.len()))
    }

    /// A length whose last turn repeats for ever. A future operator has settled once its arguments
    /// have. A past one has once it sees only settled turns or, if it sees everything, once they
    /// have supplied each goal and a failure of the condition.
    fn length(&self) -> Result<usize> {
        let timeline = self.view.timeline;
        let blockers =
            if let Condition::Argument(cursor) = &self.blockers { Some(cursor) } else { None };
        let lengths = self.goals.iter().chain(blockers).map(|cursor| cursor.track.len());
        let mut length = lengths.fold(timeline.len(), usize::max);
        if self.view.sign < 0 && timeline.turn() > 0 {
            let turns = self.upper.unwrap_or(self.lower) / timeline.period();
            let more =
                (turns + self.goals.len() as i128 + 3).saturating_mul(timeline.turn() as i128);
            if more > MAX_UNROLLED.saturating_sub(length) as i128 {
                return Err(mitppl_oracle::Error::TooManyEvents(MAX_UNROLLED).into());
            }
            length += more as usize;
        }
        if timeline.ticks(length - 1) > MAX_TICKS { Err(Overflow.into()) } else { Ok(length) }
    }
}
