//! The times of a trace's events, as whole numbers of ticks. A tick is one over the least common
//! denominator of the times so far, so comparing two times is exact and costs one instruction.

use mitppl_oracle::{Error::*, Loop, Time};

use crate::{Error, Result};

/// The largest number of ticks. A few such numbers can be added without overflow.
pub(crate) const MAX_TICKS: i128 = 10_i128.pow(37);

/// Ticks never decrease, also from one turn of a loop to the next.
#[derive(Clone, Debug)]
pub(crate) struct Timeline {
    ticks: Vec<i128>,
    ticks_per_unit: i128,
    /// The number of events that repeat; 0 if the trace is finite.
    turn: usize,
    period: i128,
}

impl Default for Timeline {
    fn default() -> Self {
        Self { ticks: Vec::new(), ticks_per_unit: 1, turn: 0, period: 0 }
    }
}

impl Timeline {
    /// Adds an event. The denominator is positive; the fraction need not be in lowest terms.
    pub(super) fn push(&mut self, numerator: i128, denominator: i128) -> Result<()> {
        let ticks = self.admit(numerator, denominator)?;
        self.ticks.push(ticks);
        Ok(())
    }

    /// Whether the last event is earlier than the one before, in which case reading must stop.
    pub(super) fn runs_backwards(&self) -> bool {
        matches!(self.ticks[..], [.., before, last] if last < before)
    }

    /// Makes the events so far a lasso.
    pub(super) fn close(&mut self, Loop { start, period }: Loop) -> Result<()> {
        self.period = self.admit(period.numerator(), period.denominator())?;
        let first = self.ticks.get(start).ok_or(LoopStartsOutside)?;
        if self.period <= 0 || self.period < self.ticks[self.len() - 1] - first {
            return Err(PeriodTooShort.into());
        }
        self.turn = self.len() - start;
        Ok(())
    }

    /// A time in ticks, after making the ticks fine enough for it. They can be made finer only
    /// some 120 times, so reading stays linear.
    fn admit(&mut self, numerator: i128, denominator: i128) -> Result<i128> {
        if denominator == self.ticks_per_unit {
            return product(numerator, 1);
        }
        if self.ticks_per_unit % denominator != 0 {
            let finer = denominator / num_integer::gcd(denominator, self.ticks_per_unit);
            for ticks in self.ticks.iter_mut().chain([&mut self.ticks_per_unit]) {
                *ticks = product(*ticks, finer)?;
            }
        }
        product(numerator, self.ticks_per_unit / denominator)
    }

    pub(crate) fn len(&self) -> usize {
        self.ticks.len()
    }

    /// The number of events in one turn of the loop; 0 if there is no loop.
    pub(crate) fn turn(&self) -> usize {
        self.turn
    }

    /// The ticks that one turn of the loop takes.
    pub(crate) fn period(&self) -> i128 {
        self.period
    }

    pub(crate) fn repeat(&self) -> Result<Option<Loop>> {
        let period = Time::new(self.period, self.ticks_per_unit)?;
        Ok((self.turn > 0).then(|| Loop { start: self.len() - self.turn, period }))
    }

    /// The stored event that the one at `position` repeats.
    pub(crate) fn index(&self, position: usize) -> usize {
        let start = self.len() - self.turn;
        if position < self.len() { position } else { start + (position - start) % self.turn }
    }

    /// The time at a position in any turn. Far past [`MAX_TICKS`] it saturates.
    #[inline]
    pub(crate) fn ticks(&self, position: usize) -> i128 {
        self.ticks.get(position).copied().unwrap_or_else(|| {
            let turns = (position - (self.len() - self.turn)) / self.turn;
            let delay = self.period.saturating_mul(turns as i128).min(8 * MAX_TICKS);
            self.ticks[self.index(position)] + delay
        })
    }

    pub(crate) fn time(&self, position: usize) -> Result<Time> {
        Ok(Time::new(product(self.ticks(position), 1)?, self.ticks_per_unit)?)
    }

    /// The whole numbers of ticks at or just below `duration`, and at or just above it.
    pub(crate) fn round(&self, duration: Time) -> Result<(i128, i128)> {
        let ticks = duration.times(Time::new(self.ticks_per_unit, 1)?)?;
        let below = product(ticks.floor(), 1)?;
        Ok((below, below + i128::from(ticks.denominator() != 1)))
    }
}

fn product(a: i128, b: i128) -> Result<i128> {
    a.checked_mul(b).filter(|ticks| (-MAX_TICKS..=MAX_TICKS).contains(ticks)).ok_or_else(|| {
        Error::limit("over their common denominator, the times pass the limit of 37 digits")
            .help("round the times to fewer places")
    })
}
