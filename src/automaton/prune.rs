//! Removes what no accepting run uses, judged without regard to time. The language stays the same.

use super::{Automaton, Translation, Variable};
use crate::budget::Budget;
use crate::{Result, Words};

impl Translation {
    /// Without useless locations, edges, Büchi sets and triggers. Every automaton keeps a location.
    pub(crate) fn pruned(mut self, budget: &Budget) -> Result<Self> {
        for automaton in &mut self.automata {
            automaton.prune(self.words, budget)?;
        }
        let mut used: Vec<_> =
            self.variables.iter().map(|v| matches!(v, Variable::Atom(_))).collect();
        let edges = self.automata.iter_mut().flat_map(|automaton| &mut automaton.edges);
        let literals: Vec<_> = edges.flat_map(|edge| &mut edge.letter).flatten().collect();
        literals.iter().for_each(|literal| used[literal.variable] = true);
        let number = retain(&mut self.variables, &used);
        literals.into_iter().for_each(|literal| literal.variable = number[literal.variable]);
        Ok(self)
    }
}

impl Automaton {
    fn prune(&mut self, words: Words, budget: &Budget) -> Result<()> {
        self.edges.retain(|edge| !edge.letter.is_empty());
        self.keep(&self.closure(self.initial(), false));
        match words {
            Words::Finite => {
                let finals = (0..self.locations.len()).filter(|&at| self.locations[at].is_final);
                self.keep(&self.closure(finals, true));
            }
            Words::Infinite => self.keep_recurrent(budget)?,
        }
        self.drop_trivial_sets(words);
        if self.locations.is_empty() {
            let name = "empty".to_owned();
            self.locations.push(super::Location { name, is_initial: true, is_final: false });
        }
        Ok(())
    }

    /// The greatest set of locations that can each reach an edge, and an edge of every Büchi set,
    /// inside the set.
    fn keep_recurrent(&mut self, budget: &Budget) -> Result<()> {
        loop {
            let before = self.locations.len();
            for set in (0..self.buchi_sets).map(Some).chain([None]) {
                budget.check()?;
                let wanted = self.edges.iter().filter(|e| set.is_none_or(|s| e.marks.contains(&s)));
                self.keep(&self.closure(wanted.map(|edge| edge.source), true));
            }
            if self.locations.len() == before {
                return Ok(());
            }
        }
    }

    /// A set that holds every edge asks for nothing, and on finite words none does.
    fn drop_trivial_sets(&mut self, words: Words) {
        let mut sizes = vec![0; self.buchi_sets];
        self.edges.iter().flat_map(|edge| &edge.marks).for_each(|&set| sizes[set] += 1);
        let matters = |&size| words == Words::Infinite && size < self.edges.len();
        let kept: Vec<bool> = sizes.iter().map(matters).collect();
        let number = retain(&mut sizes, &kept);
        self.buchi_sets = sizes.len();
        for edge in &mut self.edges {
            edge.marks = edge.marks.iter().filter(|&&set| kept[set]).map(|&s| number[s]).collect();
        }
    }

    /// The locations that `seeds` reach, or that reach `seeds` if `backwards`.
    fn closure(&self, seeds: impl Iterator<Item = usize>, backwards: bool) -> Vec<bool> {
        let mut next = vec![vec![]; self.locations.len()];
        for edge in &self.edges {
            let (from, to) =
                if backwards { (edge.target, edge.source) } else { (edge.source, edge.target) };
            next[from].push(to);
        }
        let mut reached = vec![false; self.locations.len()];
        let mut waiting: Vec<usize> = seeds.collect();
        while let Some(at) = waiting.pop() {
            reached[at] = true;
            waiting.append(&mut next[at]);
        }
        reached
    }

    fn keep(&mut self, kept: &[bool]) {
        let number = retain(&mut self.locations, kept);
        self.edges.retain(|edge| kept[edge.source] && kept[edge.target]);
        for edge in &mut self.edges {
            (edge.source, edge.target) = (number[edge.source], number[edge.target]);
        }
    }
}

/// Removes the items that are not `kept`. Returns the new index of each one that is.
fn retain<T>(items: &mut Vec<T>, kept: &[bool]) -> Vec<usize> {
    let mut flags = kept.iter();
    items.retain(|_| flags.next() == Some(&true));
    let count =
        |next: &mut usize, &kept: &bool| Some(std::mem::replace(next, *next + usize::from(kept)));
    kept.iter().scan(0, count).collect()
}
