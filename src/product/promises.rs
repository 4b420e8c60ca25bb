//! Generalised Büchi acceptance, by what each edge leaves undone.
//!
//! An infinite run is accepting if no promise is on all of its edges from some point on. So a cycle
//! is accepting if its edges have no promise in common.

use smallvec::SmallVec;

/// A set of small numbers. The last word is never 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Promises(SmallVec<[u64; 1]>);

impl Promises {
    pub(crate) fn insert(&mut self, promise: usize) {
        if self.0.len() <= promise / 64 {
            self.0.resize(promise / 64 + 1, 0);
        }
        self.0[promise / 64] |= 1 << (promise % 64);
    }

    pub(crate) fn contains(&self, promise: usize) -> bool {
        self.0.get(promise / 64).is_some_and(|word| word >> (promise % 64) & 1 == 1)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn len(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        (0..64 * self.0.len()).filter(|&promise| self.contains(promise))
    }

    pub(crate) fn common(&self, other: &Self) -> Self {
        let mut words: SmallVec<_> = self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect();
        while words.last() == Some(&0) {
            words.pop();
        }
        Self(words)
    }
}
