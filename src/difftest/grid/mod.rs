//! Decides whether a tester is right on *every* finite word whose times lie on a grid.
//!
//! On a grid, clocks count ticks and stop past their largest constant, so a translation is a finite
//! [automaton](runs) over events and ticks. So is the [definition](monitor) of a modality. Comparing
//! the two is a search, which finds a shortest word on which they differ however long it is.

mod monitor;
mod runs;
mod tests;

use std::collections::VecDeque;

use mitppl_oracle::{Event, Time, Word};
use rustc_hash::FxHashMap;

use monitor::{Claim, Memory};
use runs::Runs;

/// One tick, or an event. Bit `i` of an event is the `i`th of [`Claim::names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Input {
    Tick,
    Event(u32),
}

/// One half of being right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Duty {
    /// No accepting run on a bad word. Runs are followed one by one.
    Sound,
    /// Some accepting run on each good word. This needs the subset construction, but only the
    /// smallest sets, since a larger one accepts all that they do.
    Complete,
}

/// The memory of the definition, some states of the automaton, and the last entry of the trail.
type Node = (Memory, Vec<u32>, Option<usize>);

struct Search<'a> {
    claim: &'a Claim,
    duty: Duty,
    /// Each input that led somewhere new, with the entry before it.
    trail: Vec<(Input, Option<usize>)>,
    /// By memory and by the first state of the set.
    seen: FxHashMap<Memory, FxHashMap<Option<u32>, Vec<Vec<u32>>>>,
}

impl<'a> Search<'a> {
    fn new(claim: &'a Claim, duty: Duty) -> Self {
        Self { claim, duty, trail: Vec::new(), seen: FxHashMap::default() }
    }

    /// A word on which `runs` fails the duty, if there is one.
    fn counterexample(&mut self, runs: &mut Runs) -> Option<Word> {
        let events = (0..1 << self.claim.names().len()).map(Input::Event);
        let inputs: Vec<_> = events.chain([Input::Tick]).collect();
        let mut waiting: VecDeque<Node> = [(Memory::default(), runs.initial(), None)].into();
        while let Some((memory, states, last)) = waiting.pop_front() {
            // The first event is at time 0.
            for &input in inputs.iter().filter(|&&input| last.is_some() || input != Input::Tick) {
                let memory = self.claim.step(&memory, input);
                let states = runs.step(&states, input);
                let good = self.claim.accepts(&memory);
                let wrong = good == (self.duty == Duty::Complete) && good != runs.accepts(&states);
                if wrong && input != Input::Tick {
                    self.trail.push((input, last));
                    return Some(self.word(self.trail.len() - 1));
                }
                if memory.is_settled() && good == (self.duty == Duty::Sound) {
                    continue;
                }
                let sets = match self.duty {
                    Duty::Sound => states.into_iter().map(|state| vec![state]).collect(),
                    Duty::Complete => vec![states],
                };
                for set in sets {
                    if self.is_new(&memory, &set) {
                        self.trail.push((input, last));
                        waiting.push_back((memory.clone(), set, Some(self.trail.len() - 1)));
                    }
                }
            }
        }
        None
    }

    /// Records a sorted set, unless a subset of it has been seen with this memory.
    fn is_new(&mut self, memory: &Memory, set: &[u32]) -> bool {
        let seen = self.seen.entry(memory.clone()).or_default();
        let firsts = set.iter().copied().map(Some).chain([None]);
        let is_subset = |old: &Vec<u32>| old.iter().all(|state| set.binary_search(state).is_ok());
        if firsts.filter_map(|first| seen.get(&first)).flatten().any(is_subset) {
            return false;
        }
        seen.entry(set.first().copied()).or_default().push(set.to_vec());
        true
    }

    /// The events that lead to an entry of the trail.
    fn word(&self, entry: usize) -> Word {
        let entries = std::iter::successors(Some(entry), |&entry| self.trail[entry].1);
        let backwards: Vec<_> = entries.map(|entry| self.trail[entry].0).collect();
        let (mut events, mut ticks) = (Vec::new(), 0);
        for input in backwards.into_iter().rev() {
            let Input::Event(bits) = input else {
                ticks += 1;
                continue;
            };
            let names = self.claim.names().into_iter().enumerate();
            let props = names.filter(|(bit, _)| bits >> bit & 1 == 1).map(|(_, name)| name);
            events.push(Event::new(Time::new(ticks, self.claim.grid.into()).unwrap(), props));
        }
        Word::finite(events).unwrap()
    }
}
