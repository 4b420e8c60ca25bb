//! Membership of a word, finite or a lasso, without building the product.
//!
//! A run of the product is a run of each tester, with values for the triggers. Triggers occur only
//! positively in the skeletons, so if there is an accepting run, there is one that raises each
//! trigger wherever its tester allows. That run is built from the innermost tester outwards:
//!
//! 1. Find the positions at which the modality's tester accepts a single trigger.
//! 2. Find an accepting run of the network's tester with the trigger raised at all of them. The
//!    search also tries to raise it elsewhere. A right tester accepts the former and refuses the
//!    latter; a wrong one shows here, as an error or as a wrong verdict.
//!
//! A tester made by [`Tester::once`] skips the second step: the modality above it can do with one of
//! the positions.

mod flat;
mod runs;
mod search;

use mitppl_oracle::{Time, Word};
use rustc_hash::FxHashMap;

use crate::error::{Error, Poll, Result, at_most};
use crate::letter::{Cube, MAX_COMPONENTS, Signal};
use crate::network::{Network, takes_one_trigger};
use crate::nnf::{Asked, Node};
use crate::testers::{Operator, Tester};
use runs::{Input, Runs};
use search::Search;

/// The most events to which a lasso is unrolled beyond its own.
const MAX_UNROLLED: usize = 1_000_000;

/// A truth value for each position. On a lasso, the last turn's values repeat for ever.
type Track = Vec<bool>;

impl Network {
    /// Whether the product of the testers accepts the word.
    pub fn accepts(&self, word: &Word, poll: Poll) -> Result<bool> {
        let reader = Reader::new(word, poll)?;
        let mut tracks: Vec<Track> = Vec::new();
        for (node, tester) in self.nodes.iter().zip(&self.testers) {
            poll()?;
            let arguments: Vec<_> = node.arguments().iter().map(|&a| &tracks[a]).collect();
            let positions = 0..reader.span(&arguments);
            let values = |i| arguments.iter().map(move |track| track[within(word, track.len(), i)]);
            let track = match (node, tester) {
                (Node::Temporal(operator, _, asked), Some(tester)) => {
                    reader.triggers(*operator, tester, *asked, &arguments)?
                }
                (Node::Atom(atom, value), _) => {
                    word.events().iter().map(|event| atom.holds_at(event) == *value).collect()
                }
                (Node::And(_), _) => positions.map(|i| values(i).all(|value| value)).collect(),
                (Node::Or(_), _) => positions.map(|i| values(i).any(|value| value)).collect(),
                _ => positions.map(|_| *node == Node::Const(true)).collect(),
            };
            tracks.push(track);
        }
        Ok(tracks.last().is_some_and(|root| root[0]))
    }
}

impl Tester {
    /// Whether the tester accepts the word, whose propositions are `p` and `f1`, `f2`, … up to the
    /// number of `arguments`.
    pub fn accepts(&self, arguments: usize, word: &Word, poll: Poll) -> Result<bool> {
        at_most(arguments, MAX_COMPONENTS, "arguments of a tester")?;
        let track = |signal: Signal| -> Track {
            let name = signal.to_string();
            word.events().iter().map(|event| event.props.contains(&name)).collect()
        };
        let arguments: Vec<_> = (0..arguments).map(|i| track(Signal::Argument(i))).collect();
        let (reader, triggers) = (Reader::new(word, poll)?, track(Signal::Trigger));
        let input = reader.input(&arguments.iter().collect::<Vec<_>>(), triggers.len());
        let run = reader.run(self, &input, &|i| if triggers[i] { &[true] } else { &[false] })?;
        Ok(run.is_some())
    }
}

/// The index that stands for `position` in a track of this length.
fn within(word: &Word, length: usize, position: usize) -> usize {
    if position < length {
        position
    } else {
        length - word.turn() + (position - length) % word.turn()
    }
}

struct Reader<'a> {
    word: &'a Word,
    /// After each event of the word, the time until the next.
    delays: Vec<Time>,
    poll: Poll<'a>,
}

impl<'a> Reader<'a> {
    fn new(word: &'a Word, poll: Poll<'a>) -> Result<Self> {
        let delays = (0..word.events().len()).map(|i| match word.repeat() {
            None if i + 1 == word.events().len() => Ok(Time::ZERO),
            _ => Ok(word.time(i + 1)?.minus(word.time(i)?)?),
        });
        Ok(Self { word, delays: delays.collect::<Result<_>>()?, poll })
    }

    /// A length at which the word and all the tracks have shown a turn that repeats.
    fn span(&self, tracks: &[&Track]) -> usize {
        tracks.iter().map(|track| track.len()).fold(self.delays.len(), usize::max)
    }

    fn input(&self, arguments: &[&Track], length: usize) -> Input {
        let letter = |i| {
            let value = |a: usize| arguments[a][within(self.word, arguments[a].len(), i)];
            Cube::exactly(Signal::Argument, arguments.len(), value)
        };
        Input {
            letters: (0..length).map(letter).collect(),
            delays: (0..length)
                .map(|i| self.delays[within(self.word, self.delays.len(), i)])
                .collect(),
            loop_start: self.word.repeat().map(|_| length - self.word.turn()),
        }
    }

    /// Where the run raises the trigger of this modality.
    fn triggers(
        &self,
        operator: Operator,
        tester: &Tester,
        asked: Asked,
        arguments: &[&Track],
    ) -> Result<Track> {
        let input = self.input(arguments, self.span(arguments));
        let mut track = self.single_triggers(&Tester::once(operator)?, &input, asked)?;
        if takes_one_trigger(operator, asked) {
            return Ok(track);
        }
        let allowed = |i: usize| -> &'static [bool] {
            match (track[i], asked) {
                (true, _) => &[true],
                (false, Asked::First) if i > 0 => &[false],
                (false, _) => &[true, false],
            }
        };
        let Some(raised) = self.run(tester, &self.input(arguments, track.len()), &allowed)? else {
            let message = format!("the tester for {operator} refuses triggers at which it holds");
            return Err(Error::Bug(message));
        };
        raised.into_iter().for_each(|position| track[position] = true);
        Ok(track)
    }

    /// Where the tester accepts a trigger if there is no other.
    fn single_triggers(&self, tester: &Tester, input: &Input, asked: Asked) -> Result<Track> {
        let mut runs = Runs::new(tester, input, self.poll)?;
        let mut search = Search::new();
        let (mut states, mut position, mut track) = (runs.initial.clone(), 0, Track::new());
        let mut turns = FxHashMap::default();
        while position < input.letters.len() {
            at_most(
                track.len().saturating_sub(self.delays.len()),
                MAX_UNROLLED,
                "unrolled events",
            )?;
            if Some(position) == input.loop_start
                && let Some(earlier) = turns.insert(states.clone(), track.len())
            {
                track.truncate(earlier + self.word.turn());
                break;
            }
            let (mut accepted, mut untriggered) = (false, Vec::new());
            for state in &states {
                for next in if accepted { Vec::new() } else { runs.steps(state, true)? } {
                    accepted = accepted || runs.accept(&mut search, next, &|_| &[false])?;
                }
                untriggered.extend(runs.steps(state, false)?);
            }
            track.push(accepted);
            if asked == Asked::First {
                // One more turn keeps the first position out of the loop.
                track.resize(input.letters.len() + self.word.turn(), false);
                break;
            }
            untriggered.sort_unstable();
            untriggered.dedup();
            (states, position) = (untriggered, input.after(position));
        }
        Ok(track)
    }

    /// If there is an accepting run with these triggers, positions at which one raises the trigger.
    fn run(
        &self,
        tester: &Tester,
        input: &Input,
        triggers: &dyn Fn(usize) -> &'static [bool],
    ) -> Result<Option<Vec<usize>>> {
        let mut runs = Runs::new(tester, input, self.poll)?;
        let mut search = Search::new();
        for start in runs.initial.clone() {
            if runs.accept(&mut search, start, triggers)? {
                return Ok(Some(search.live().filter_map(|state| state.raised).collect()));
            }
        }
        Ok(None)
    }
}
