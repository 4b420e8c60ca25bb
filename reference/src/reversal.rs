//! Reversal of a timed automaton on finite words: `lem:reversal`.
//!
//! Read backwards, a guard on `x` comes before the reset that it refers to. So a reversed edge `δ`
//! *flags* its guard, and the next reversed edge that resets `x` checks all that are flagged. Of the
//! times at which `δ` was taken meanwhile, the first matters for an upper bound and the last for a
//! lower bound. The clocks `x^u_δ` and `x^l_δ` measure from those.

use im::OrdMap;
use mitppl_oracle::{Relation, Time};

use crate::error::{Poll, Result, at_most};
use crate::{Automaton, Constraint, Edge, Location, Tester};

/// The most edges in a reversed automaton.
const MAX_EDGES: usize = 100_000;

/// The location that the last event enters.
const END: usize = 0;

impl Tester {
    /// The tester for the reversed finite words.
    pub fn reversed(&self, poll: Poll) -> Result<Self> {
        let automata = self.automata().iter().map(|automaton| automaton.reversed(poll));
        Ok(Self::of(automata.collect::<Result<_>>()?))
    }
}

impl Automaton {
    /// The automaton for the reversed finite words. It accepts no infinite word.
    pub fn reversed(&self, poll: Poll) -> Result<Self> {
        let locations: Vec<_> = self.locations().collect();
        // Each constraint of each edge has a flag and a clock, both with its index in this list.
        let guards: Vec<(usize, Constraint)> = self
            .edges()
            .enumerate()
            .flat_map(|(delta, edge)| edge.guard.iter().map(move |&constraint| (delta, constraint)))
            .collect();
        let is_upper = |c: Constraint| matches!(c.relation, Relation::Less | Relation::LessOrEqual);
        let names = guards.iter().map(|&(delta, c)| {
            format!(
                "{}{}{}",
                self.clocks()[c.clock],
                if is_upper(c) { 'u' } else { 'l' },
                delta + 1
            )
        });
        let names: Vec<_> = names.collect();
        let checks = |flags: &[usize]| {
            flags.iter().map(|&flag| Constraint { clock: flag, ..guards[flag].1 }).collect()
        };

        let clocks: Vec<_> = names.iter().map(String::as_str).collect();
        let mut reversed = Self::new(format!("reversed_{}", self.name()), &clocks, ["end"])
            .initial(&[])
            .accepting(&[]);
        let finals = (0..locations.len()).filter(|&s| locations[s].is_final);
        let mut found: Vec<(usize, Vec<usize>)> = finals.map(|s| (s, Vec::new())).collect();
        let mut index: OrdMap<_, usize> = found.iter().cloned().zip(END + 1..).collect();
        let starts = found.len();

        for source in END + 1.. {
            poll()?;
            at_most(reversed.edges().len(), MAX_EDGES, "edges in a reversed automaton")?;
            let Some((t, flags)) = found.get(source - 1).cloned() else { break };
            let flagged: String = flags.iter().map(|&flag| format!(" {}", names[flag])).collect();
            reversed = reversed.with_location(Location {
                name: format!("({}{flagged})", locations[t].name),
                initial: source <= starts,
                is_final: false,
                accepting: false,
            });
            for (delta, edge) in self.edges().enumerate().filter(|(_, edge)| edge.target == t) {
                let (due, kept): (Vec<_>, Vec<_>) =
                    flags.iter().partition(|&&flag| edge.resets.contains(&guards[flag].1.clock));
                let own = || (0..guards.len()).filter(|&flag| guards[flag].0 == delta);
                // A flag that is due and set again starts afresh, so its upper clock is reset too.
                let resets =
                    own().filter(|flag| !is_upper(guards[*flag].1) || !kept.contains(flag));
                let next = (0..guards.len())
                    .filter(|flag| kept.contains(flag) || guards[*flag].0 == delta);
                let next = (edge.source, next.collect());
                let target = index.get(&next).copied().unwrap_or_else(|| {
                    found.push(next.clone());
                    index.insert(next, found.len());
                    found.len()
                });
                let step = Edge {
                    source,
                    letter: edge.letter,
                    guard: checks(&due),
                    resets: resets.collect(),
                    target,
                };
                reversed = reversed.with_edge(step.clone());

                // At the first event all clocks are 0: every flag is due, and so is `δ`'s own guard.
                if locations[edge.source].initial && edge.guard.iter().all(|c| c.admits(Time::ZERO))
                {
                    let (guard, resets) = (checks(&flags), Default::default());
                    reversed = reversed.with_edge(Edge { guard, resets, target: END, ..step });
                }
            }
        }
        Ok(reversed)
    }
}
