//! Membership in the flattened product: a search of its runs on the word, with exact clocks.

use mitppl_oracle::{Time, Word};

use super::search::{Expansion, Search};
use super::{Reader, within};
use crate::error::{Error, Poll, Result, at_most};
use crate::{Product, Words};

impl Product {
    /// Whether the automaton has an accepting run on the word, for some values of its signals. The
    /// word must be one of [`Product::words`].
    pub fn accepts(&self, word: &Word, poll: Poll) -> Result<bool> {
        if word.repeat().is_some() != (self.words() == Words::Infinite) {
            return Err(Error::Unsupported(
                "the automaton is for the other kind of word".to_owned(),
            ));
        }
        at_most(self.buchi_sets(), u64::BITS as usize, "Büchi sets in a test of membership")?;
        let (table, delays) = (self.table(), Reader::new(word, poll)?.delays);
        let constants = self.edges().flat_map(|edge| &edge.guard).map(|c| c.constant);
        let ceiling = constants.fold(Time::ZERO, Time::max).plus(1.into())?;

        // The position of the next event, the location, and the clocks at that event.
        type State = (usize, usize, Vec<Time>);
        let mut expand = |search: &mut Search<State>, index: usize| {
            poll()?;
            let (position, source, clocks) = search.node(index).clone();
            let ((location, edges), event) = (&table[source], word.events().get(position));
            let misses =
                location.accepting.iter().fold(0, |all, &is_in| all << 1 | u64::from(!is_in));
            let Some(event) = event else {
                return Ok(Expansion { is_end: location.is_final, misses, successors: Vec::new() });
            };
            let atoms: Vec<_> = self.atoms().map(|(v, atom)| (v, atom.holds_at(event))).collect();
            let next =
                word.repeat().map_or(position + 1, |_| within(word, delays.len(), position + 1));
            let mut successors = Vec::new();
            for edge in edges {
                if edge.guard.iter().all(|c| c.admits(clocks[c.clock]))
                    && edge.letter.allows(&atoms)
                {
                    let later = clocks.iter().enumerate().map(|(x, &value)| {
                        let value = if edge.resets.contains(&x) { Time::ZERO } else { value };
                        Ok(value.plus(delays[position])?.min(ceiling))
                    });
                    successors.push(search.index((
                        next,
                        edge.target,
                        later.collect::<Result<_>>()?,
                    )));
                }
            }
            Ok(Expansion { is_end: false, misses, successors })
        };

        let mut search = Search::new();
        for source in (0..table.len()).filter(|&s| table[s].0.initial) {
            let start = search.index((0, source, vec![Time::ZERO; self.clocks().len()]));
            if search.is_live(start, &mut expand)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
