//! The source of every random choice.

use std::hash::{BuildHasher, BuildHasherDefault};

use arbitrary::Unstructured;

/// Takes choices from a fuzzer's bytes, and when those run out from a generator that they seed. A
/// fuzzer starts with a few bytes, which alone would give only words too short to fill a tester.
pub(crate) struct Dice<'a> {
    bytes: Unstructured<'a>,
    afterwards: fastrand::Rng,
}

impl<'a> Dice<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        let seed = BuildHasherDefault::<rustc_hash::FxHasher>::default().hash_one(bytes);
        Self { bytes: Unstructured::new(bytes), afterwards: fastrand::Rng::with_seed(seed) }
    }

    pub(crate) fn seeded(seed: u64) -> Self {
        Self { bytes: Unstructured::new(&[]), afterwards: fastrand::Rng::with_seed(seed) }
    }

    /// A number from 0 up to but not including `count`, which is positive.
    pub(crate) fn below(&mut self, count: usize) -> usize {
        let chosen = (!self.bytes.is_empty()).then(|| self.bytes.choose_index(count).ok());
        chosen.flatten().unwrap_or_else(|| self.afterwards.u64(..count as u64) as usize)
    }

    /// A number from `low` to `high`, both included.
    pub(crate) fn between(&mut self, low: i64, high: i64) -> i64 {
        low + self.below((high - low + 1) as usize) as i64
    }

    pub(crate) fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub(crate) fn coin(&mut self) -> bool {
        self.one_in(2)
    }

    /// One of `choices`, which is not empty.
    pub(crate) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// The fuzzer's bytes that have not been used.
    pub(crate) fn remainder(&mut self) -> &'a [u8] {
        self.bytes.bytes(self.bytes.len()).unwrap_or_default()
    }

    pub(crate) fn bytes(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.below(256) as u8).collect()
    }
}
