//! The runs of a tester on one word, built as far as they are looked at.
//!
//! A state holds the position of the next event, so the runs form a graph. On a lasso it is finite,
//! because positions wrap round and a clock stops just above the largest constant.

use mitppl_oracle::{Relation, Time};
use smallvec::SmallVec;

use super::search::{Expansion, Search};
use crate::clock::{common_unit, in_units};
use crate::error::{Error, Poll, Result, at_most};
use crate::letter::{Cube, Signal};
use crate::{Automaton, Edge, Location, Tester};

/// The most ways for a tester to start, or to take one event.
const MAX_CHOICES: usize = 1_000_000;

/// A word as one tester sees it.
pub(super) struct Input {
    /// At each position, the values of the arguments.
    pub(super) letters: Vec<Cube>,
    /// At each position, the time until the next.
    pub(super) delays: Vec<Time>,
    /// The position that follows the last, if the word is a lasso.
    pub(super) loop_start: Option<usize>,
}

impl Input {
    /// After the last event of a finite word, this is its length.
    pub(super) fn after(&self, position: usize) -> usize {
        self.loop_start.filter(|_| position + 1 == self.letters.len()).unwrap_or(position + 1)
    }
}

/// An automaton just before it reads the event at `position`. Times are in whole units.
#[derive(PartialEq, Eq, Hash)]
struct Local {
    position: usize,
    location: usize,
    clocks: SmallVec<[i128; 2]>,
}

/// An edge, with its guard in whole units.
type ScaledEdge<'a> = (&'a Edge, SmallVec<[(usize, Relation, i128); 2]>);

/// An automaton, ready to be run on the input.
struct Table<'a> {
    input: &'a Input,
    locations: Vec<(&'a Location, Vec<ScaledEdge<'a>>)>,
    /// Empty if there are no clocks.
    delays: Vec<i128>,
    ceiling: i128,
}

impl<'a> Table<'a> {
    fn new(
        automaton: &'a Automaton,
        input: &'a Input,
        unit: Time,
        delays: &[i128],
    ) -> Result<Self> {
        let mut locations: Vec<_> = automaton.locations().map(|l| (l, Vec::new())).collect();
        let mut ceiling = 0;
        for edge in automaton.edges() {
            let mut guard = SmallVec::new();
            for constraint in &edge.guard {
                let constant = in_units(constraint.constant, unit)?;
                ceiling = ceiling.max(constant.checked_add(1).ok_or(Error::OVERFLOW)?);
                guard.push((constraint.clock, constraint.relation, constant));
            }
            locations[edge.source].1.push((edge, guard));
        }
        let delays = if automaton.clocks().is_empty() { Vec::new() } else { delays.to_vec() };
        Ok(Self { input, locations, delays, ceiling })
    }

    /// The edges that the clocks and `letter` allow, each with the letter that it leaves possible.
    fn steps(&self, from: &Local, letter: Cube) -> SmallVec<[(Cube, Local); 4]> {
        let enabled = self.locations[from.location].1.iter().filter(|(edge, guard)| {
            (edge.letter & letter).is_satisfiable()
                && guard.iter().all(|(x, relation, c)| relation.admits(from.clocks[*x].cmp(c)))
        });
        let step = |(edge, _): &ScaledEdge| {
            let clocks = from.clocks.iter().enumerate().map(|(x, &value)| {
                let value = if edge.resets.contains(&x) { 0 } else { value };
                value.saturating_add(self.delays[from.position]).min(self.ceiling)
            });
            let position = self.input.after(from.position);
            (
                edge.letter & letter,
                Local { position, location: edge.target, clocks: clocks.collect() },
            )
        };
        enabled.map(step).collect()
    }

    /// Whether the automaton can accept from here, if it alone chooses the signals that are open.
    fn can_accept(&self, states: &mut Search<Local>, state: usize, poll: Poll) -> Result<bool> {
        states.is_live(state, |states, state| {
            poll()?;
            let from = states.node(state);
            let (location, letter) =
                (self.locations[from.location].0, self.input.letters.get(from.position));
            let steps = letter.map(|&letter| self.steps(from, letter)).unwrap_or_default();
            Ok(Expansion {
                is_end: letter.is_none() && location.is_final,
                misses: u64::from(!location.accepting),
                successors: steps.into_iter().map(|(_, to)| states.index(to)).collect(),
            })
        })
    }
}

/// A tester just before it reads the event at `position`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct State {
    position: usize,
    /// The position of the event before, if the trigger was raised there.
    pub(super) raised: Option<usize>,
    /// For each automaton, the index of its state.
    locals: SmallVec<[usize; 12]>,
}

pub(super) struct Runs<'a> {
    input: &'a Input,
    automata: Vec<(Table<'a>, Search<Local>)>,
    pub(super) initial: Vec<State>,
    poll: Poll<'a>,
}

impl<'a> Runs<'a> {
    pub(super) fn new(tester: &'a Tester, input: &'a Input, poll: Poll<'a>) -> Result<Self> {
        let guards = tester.automata().iter().flat_map(Automaton::edges).flat_map(|e| &e.guard);
        let mut times: Vec<_> = guards.map(|constraint| constraint.constant).collect();
        times.sort_unstable();
        times.dedup();
        let delays = if times.is_empty() { &[][..] } else { &input.delays };
        let unit = common_unit(times.into_iter().chain(delays.iter().copied()))?;
        let delays = delays.iter().map(|&d| in_units(d, unit)).collect::<Result<Vec<_>>>()?;

        let mut automata = Vec::new();
        let mut initial = vec![State { position: 0, raised: None, locals: SmallVec::new() }];
        for automaton in tester.automata() {
            let mut states = Search::new();
            let mut longer = Vec::new();
            for (location, _) in automaton.locations().enumerate().filter(|(_, l)| l.initial) {
                let clocks = SmallVec::from_elem(0, automaton.clocks().len());
                let local = states.index(Local { position: 0, location, clocks });
                longer.extend(initial.iter().cloned().map(|mut state| {
                    state.locals.push(local);
                    state
                }));
                at_most(longer.len(), MAX_CHOICES, "choices at one event")?;
            }
            initial = longer;
            automata.push((Table::new(automaton, input, unit, &delays)?, states));
        }
        Ok(Self { input, automata, initial, poll })
    }

    /// The states after the next event, if the trigger has this value there.
    pub(super) fn steps(&mut self, from: &State, trigger: bool) -> Result<Vec<State>> {
        let letter = self.input.letters[from.position] & Signal::Trigger.is(trigger);
        let position = self.input.after(from.position);
        let raised = trigger.then_some(from.position);
        let mut partial = vec![(letter, State { position, raised, locals: SmallVec::new() })];
        let mut longer = Vec::new();
        for ((table, states), &local) in self.automata.iter_mut().zip(&from.locals) {
            (self.poll)()?;
            let steps = table.steps(states.node(local), letter);
            let steps: SmallVec<[_; 4]> =
                steps.into_iter().map(|(letter, to)| (letter, states.index(to))).collect();
            for (letter, state) in partial.drain(..) {
                for &(own, to) in steps.iter().filter(|(own, _)| (*own & letter).is_satisfiable()) {
                    // An automaton that cannot accept by itself cannot accept in company.
                    if table.delays.is_empty() || table.can_accept(states, to, self.poll)? {
                        let mut state = state.clone();
                        state.locals.push(to);
                        longer.push((own & letter, state));
                    }
                }
                at_most(longer.len(), MAX_CHOICES, "choices at one event")?;
            }
            std::mem::swap(&mut partial, &mut longer);
        }
        Ok(partial.into_iter().map(|(_, state)| state).collect())
    }

    /// Whether an accepting run starts in `from` on which the trigger takes, at each position, one
    /// of the values that `triggers` lists. All calls with one `search` must pass the same lists.
    pub(super) fn accept(
        &mut self,
        search: &mut Search<State>,
        from: State,
        triggers: &dyn Fn(usize) -> &'static [bool],
    ) -> Result<bool> {
        let start = search.index(from);
        search.is_live(start, |search, index| {
            let from = search.node(index).clone();
            let at_end = from.position == self.input.letters.len();
            let mut expansion = Expansion { is_end: at_end, misses: 0, successors: Vec::new() };
            for (i, ((table, states), &local)) in self.automata.iter().zip(&from.locals).enumerate()
            {
                let location = table.locations[states.node(local).location].0;
                expansion.is_end &= location.is_final;
                expansion.misses |= u64::from(!location.accepting) << i;
            }
            for &trigger in if at_end { &[] } else { triggers(from.position) } {
                let steps = self.steps(&from, trigger)?;
                expansion.successors.extend(steps.into_iter().map(|to| search.index(to)));
            }
            Ok(expansion)
        })
    }
}
