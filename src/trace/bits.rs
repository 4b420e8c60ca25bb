//! A truth value for each event, at one bit each.

/// The bits of the last word that lie past `len` are 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bits {
    words: Vec<u64>,
    len: usize,
}

impl Bits {
    pub(crate) fn zeros(len: usize) -> Self {
        Self { words: vec![0; len.div_ceil(64)], len }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn get(&self, index: usize) -> bool {
        self.words[index / 64] >> (index % 64) & 1 == 1
    }

    /// Makes the bit at `index` true, growing up to it if need be.
    pub(crate) fn set(&mut self, index: usize) {
        self.grow(index + 1);
        self.words[index / 64] |= 1 << (index % 64);
    }

    pub(crate) fn push(&mut self, value: bool) {
        if value { self.set(self.len) } else { self.grow(self.len + 1) }
    }

    pub(crate) fn pop(&mut self) {
        self.len -= 1;
        self.trim();
    }

    /// Adds zeros until there are `len` bits.
    pub(crate) fn grow(&mut self, len: usize) {
        self.len = self.len.max(len);
        if self.len > 64 * self.words.len() {
            self.words.resize(self.len.div_ceil(64), 0);
        }
    }

    /// Applies a bitwise `operation` to two sequences of one length.
    pub(crate) fn zip(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        assert_eq!(self.len, other.len);
        let words = self.words.iter().zip(&other.words).map(|(&a, &b)| operation(a, b));
        let mut result = Self { words: words.collect(), len: self.len };
        result.trim();
        result
    }

    fn trim(&mut self) {
        self.words.truncate(self.len.div_ceil(64));
        if let Some(last) = self.words.last_mut() {
            *last &= u64::MAX >> (self.len.wrapping_neg() % 64);
        }
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(values: I) -> Self {
        let mut bits = Self::default();
        values.into_iter().for_each(|value| bits.push(value));
        bits
    }
}
