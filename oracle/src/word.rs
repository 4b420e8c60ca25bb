//! Timed words: finite ones, and lassos.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Error, Time, Value};

/// A letter with its timestamp.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Event {
    /// When it happens. Only differences of times matter.
    pub time: Time,
    /// The propositions that are true.
    pub props: BTreeSet<String>,
    /// The values of the signals.
    pub values: BTreeMap<String, Value>,
}

impl Event {
    /// An event with these propositions and no signals.
    pub fn new<S: Into<String>>(time: Time, props: impl IntoIterator<Item = S>) -> Self {
        let props = props.into_iter().map(Into::into).collect();
        Self { time, props, values: BTreeMap::new() }
    }
}

/// The part of a lasso that repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Loop {
    /// The events from this index on repeat for ever.
    pub start: usize,
    /// Each turn is this much later than the one before.
    pub period: Time,
}

/// A non-empty sequence of events in which time never decreases. A lasso is never Zeno.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    events: Vec<Event>,
    repeat: Option<Loop>,
}

impl Word {
    /// A finite word.
    pub fn finite(events: Vec<Event>) -> Result<Self, Error> {
        Self::new(events, None)
    }

    /// A lasso if there is a loop, and a finite word otherwise.
    pub fn new(events: Vec<Event>, repeat: Option<Loop>) -> Result<Self, Error> {
        let last = events.last().ok_or(Error::EmptyWord)?;
        if let Some(index) = events.windows(2).position(|pair| pair[1].time < pair[0].time) {
            return Err(Error::TimeRunsBackwards(index + 1));
        }
        if let Some(Loop { start, period }) = repeat {
            let first = events.get(start).ok_or(Error::LoopStartsOutside)?;
            if period <= Time::ZERO || period < last.time.minus(first.time)? {
                return Err(Error::PeriodTooShort);
            }
        }
        Ok(Self { events, repeat })
    }

    /// The events: of a lasso, the prefix and the first turn.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// The loop, if the word is a lasso.
    pub fn repeat(&self) -> Option<Loop> {
        self.repeat
    }

    /// The number of events in one turn of the loop; 0 for a finite word.
    pub fn turn(&self) -> usize {
        self.repeat.map_or(0, |repeat| self.events.len() - repeat.start)
    }

    /// The timestamp at a position, counted from 0, which in a lasso may lie in any turn.
    ///
    /// # Panics
    /// If the word is finite and has no such position.
    pub fn time(&self, position: usize) -> Result<Time, Error> {
        match self.repeat {
            Some(Loop { start, period }) if position >= self.events.len() => {
                let (turns, offset) = num_integer::div_rem(position - start, self.turn());
                let delay = period.times(Time::new(turns as i128, 1)?)?;
                self.events[start + offset].time.plus(delay)
            }
            _ => Ok(self.events[position].time),
        }
    }
}
