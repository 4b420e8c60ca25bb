//! The truth of a formula at every position of a word, in finite space.
//!
//! On a finite word a track is one value per event, and every position in a span is a candidate.
//!
//! On a lasso with `n` events per turn, every track is periodic from some position on, with period
//! `n`, so it is stored up to the end of its first periodic turn. By induction on the formula:
//!
//! - A Boolean or future operator sees the same word from `i` and from `i + n` once its arguments
//!   are periodic.
//! - A past operator with an upper bound `u` sees the same from `i` and from `i + n` once its
//!   arguments have been periodic for longer than `u`.
//! - A past operator with no upper bound does once they have been periodic for longer than the lower
//!   bound, and for one more turn per argument: by then the periodic part has supplied each witness
//!   and each violation that it ever will.
//!
//! A quantifier needs only the nearest turn of the periodic positions in its span. Any other has a
//! twin there with the same value, and with fewer positions between it and the current one.

use std::ops::Range;

use crate::{Direction, Error, Event, Modality, Time, Word};

/// The most events that a lasso is unrolled to.
const MAX_UNROLLED: usize = 50_000_000;

/// The end of a span that never ends.
const ENDLESS: usize = usize::MAX;

/// Consecutive positions on one side of the current one.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    start: usize,
    end: usize,
    direction: Direction,
}

impl Span {
    /// The positions strictly between the current one, `i`, and `j`.
    pub(crate) fn between(i: usize, j: usize) -> Self {
        let direction = if i < j { Direction::Future } else { Direction::Past };
        Self { start: i.min(j) + 1, end: i.max(j), direction }
    }

    /// The part of this span that is further from the current position than `j` is.
    pub(crate) fn beyond(self, j: usize) -> Self {
        match self.direction {
            Direction::Future => Self { start: j + 1, ..self },
            Direction::Past => Self { end: j, ..self },
        }
    }

    /// The positions `j ≠ i`, in the modality's direction, with `|τj − τi|` in its interval.
    /// Neither end lies before that of `self`, the window of an earlier position.
    fn next_window(self, word: &Word, i: usize, modality: Modality) -> Result<Self, Error> {
        let Modality { direction, interval, .. } = modality;
        let now = word.time(i)?;
        let (start, end) = match direction {
            Direction::Future => {
                let end = if word.repeat().is_some() { ENDLESS } else { word.events().len() };
                let ahead = |j| word.time(j)?.minus(now);
                let start =
                    first(self.start.max(i + 1)..end, |j| Ok(interval.meets_lower(ahead(j)?)))?;
                match interval.upper() {
                    Some(_) => (
                        start,
                        first(self.end.max(start)..end, |j| Ok(!interval.meets_upper(ahead(j)?)))?,
                    ),
                    None => (start, end),
                }
            }
            Direction::Past => {
                let ago = |j| now.minus(word.time(j)?);
                let start = first(self.start..i, |j| Ok(interval.meets_upper(ago(j)?)))?;
                (start, first(self.end.max(start)..i, |j| Ok(!interval.meets_lower(ago(j)?)))?)
            }
        };
        Ok(Self { start, end, direction })
    }
}

/// The first position in `range` that passes a test which, once passed, stays passed; or its end.
fn first(range: Range<usize>, test: impl Fn(usize) -> Result<bool, Error>) -> Result<usize, Error> {
    let Range { start: mut low, end: mut high } = range;
    let mut stride = 1_usize;
    while low < high {
        let probe = low + ((high - low) / 2).min(stride - 1);
        if test(probe)? {
            high = probe;
        } else {
            low = probe + 1;
            stride = stride.saturating_mul(2);
        }
    }
    // An endless span has such a position, so it lies beyond what a `usize` can count.
    if low > ENDLESS / 2 { Err(Error::Overflow) } else { Ok(low) }
}

/// A truth value for every position.
pub(crate) struct Track {
    values: Vec<bool>,
    /// The last `turn` values repeat for ever; 0 on a finite word.
    turn: usize,
}

impl Track {
    /// The track of a property of single events.
    pub(crate) fn of_events(word: &Word, value: impl Fn(&Event) -> bool) -> Self {
        Self { values: word.events().iter().map(value).collect(), turn: word.turn() }
    }

    /// The track of a Boolean operator.
    pub(crate) fn pointwise(word: &Word, args: &[Self], value: impl Fn(usize) -> bool) -> Self {
        Self { values: (0..longest(word, args)).map(value).collect(), turn: word.turn() }
    }

    /// The track of a temporal operator, whose `value` is given each position and its window.
    pub(crate) fn temporal(
        word: &Word,
        modality: Modality,
        args: &[&Self],
        value: impl Fn(usize, Span) -> bool,
    ) -> Result<Self, Error> {
        let turn = word.turn();
        let mut length = longest(word, args.iter().copied());
        if let (Some(repeat), Direction::Past) = (word.repeat(), modality.direction) {
            let interval = modality.interval;
            let reach: Time = interval.upper().unwrap_or(interval.lower()).value;
            let turns = reach.over(repeat.period)?.floor().saturating_add(args.len() as i128 + 2);
            let unrolled = turns.saturating_mul(turn as i128).saturating_add(length as i128);
            length = usize::try_from(unrolled)
                .ok()
                .filter(|&length| length <= MAX_UNROLLED)
                .ok_or(Error::TooManyEvents(MAX_UNROLLED))?;
        }
        let mut window = Span { start: 0, end: 0, direction: modality.direction };
        let mut values = Vec::new();
        for i in 0..length {
            window = window.next_window(word, i, modality)?;
            values.push(value(i, window));
        }
        // A last value that equals the one a turn earlier is implied by it.
        while values.len() > word.events().len()
            && values[values.len() - 1] == values[values.len() - 1 - turn]
        {
            values.pop();
        }
        Ok(Self { values, turn })
    }

    pub(crate) fn negated(&self) -> Self {
        Self { values: self.values.iter().map(|value| !value).collect(), turn: self.turn }
    }

    pub(crate) fn at(&self, position: usize) -> bool {
        match self.values.get(position) {
            Some(&value) => value,
            None => self.values[self.settled() + (position - self.settled()) % self.turn],
        }
    }

    /// The positions of `span` that a quantifier over this track has to try, nearest first.
    pub(crate) fn candidates(&self, span: Span) -> Box<dyn Iterator<Item = usize>> {
        let early = span.start..span.end.min(self.settled());
        let periodic = span.start.max(self.settled())..span.end;
        match span.direction {
            Direction::Future => Box::new(early.chain(periodic.take(self.turn))),
            Direction::Past => Box::new(periodic.rev().take(self.turn).chain(early.rev())),
        }
    }

    /// The position from which the track is periodic.
    fn settled(&self) -> usize {
        self.values.len() - self.turn
    }
}

/// A length at which all of these tracks have completed a periodic turn.
fn longest<'a>(word: &Word, tracks: impl IntoIterator<Item = &'a Track>) -> usize {
    tracks.into_iter().map(|track| track.values.len()).fold(word.events().len(), usize::max)
}
