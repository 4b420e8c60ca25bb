//! The truth of one formula at every position of a trace.

use crate::trace::Bits;

/// On a lasso, the last `turn` bits repeat for ever. They may lie past the trace's own first turn,
/// because a past operator takes a while to settle.
#[derive(Clone, Debug)]
pub(super) struct Track {
    bits: Bits,
    turn: usize,
}

impl Track {
    pub(super) fn new(bits: Bits, turn: usize) -> Self {
        Self { bits, turn }
    }

    /// The number of stored positions.
    pub(super) fn len(&self) -> usize {
        self.bits.len()
    }

    #[inline]
    pub(super) fn at(&self, position: usize) -> bool {
        let settled = self.len() - self.turn;
        let is_stored = position < self.len();
        self.bits.get(if is_stored { position } else { settled + (position - settled) % self.turn })
    }

    /// A position before which the track takes every value that it ever takes from `start` on.
    pub(super) fn horizon(&self, start: usize) -> usize {
        self.len().max(start + self.turn)
    }

    /// Applies a bitwise operation at every position.
    pub(super) fn zip(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        let bits = if self.len() == other.len() {
            self.bits.zip(&other.bits, operation)
        } else {
            let at = |i| operation(self.at(i).into(), other.at(i).into()) & 1 == 1;
            (0..self.len().max(other.len())).map(at).collect()
        };
        Self { bits, turn: self.turn }
    }

    /// Forgets the bits past the first `keep` that the turn before them implies.
    pub(super) fn shortened(mut self, keep: usize) -> Self {
        while self.len() > keep && self.at(self.len() - 1) == self.at(self.len() - 1 - self.turn) {
            self.bits.pop();
        }
        self
    }
}
