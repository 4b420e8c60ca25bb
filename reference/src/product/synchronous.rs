//! The synchronous product, as far as it can be reached from its initial locations.
//!
//! A joint edge is an edge of each factor, chosen one factor after the other, so that a conflict
//! between two letters rules out all the choices that would follow.
//!
//! When a tester's turn comes, all that can ask for its trigger have chosen their edges. The trigger
//! is then raised only for the letters that need it, and hidden afterwards. No word is lost: a tester
//! that accepts some triggers accepts fewer as well.

use im::Vector;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::{JointEdge, JointLocation, Letter, Product};
use crate::clock::Constraint;
use crate::error::{Poll, Result, at_most};

/// The most edges in a product, before backward pruning.
const MAX_EDGES: usize = 1_000_000;
/// The most entries in all its locations and edges together: locations of factors, constraints and
/// resets.
const MAX_ENTRIES: usize = 50_000_000;

pub(super) struct Factor {
    pub(super) automaton: Product,
    /// A variable that no later factor reads, and that earlier ones only ever need to be true.
    pub(super) trigger: Option<usize>,
}

/// What a joint edge does, as far as its factors have been chosen.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Effect {
    guard: Vec<Constraint>,
    resets: Vec<usize>,
    target: Vec<usize>,
}

type Table<'a> = Vec<(&'a JointLocation, Vec<&'a JointEdge>)>;

/// The pruned product of at least one factor, with the `private` variables hidden.
pub(super) fn multiply(
    name: &str,
    factors: &[Factor],
    private: &[usize],
    poll: Poll,
) -> Result<Product> {
    let tables: Vec<Table> = factors.iter().map(|factor| factor.automaton.table()).collect();
    let mut found: IndexSet<Vec<usize>, FxBuildHasher> =
        initial(&tables, poll)?.into_iter().collect();
    let (mut locations, mut edges, mut entries) = (Vector::new(), Vector::new(), 0);
    while let Some(from) = found.get_index(locations.len()).cloned() {
        for (effect, letter) in joint_edges(factors, &tables, &from, poll)? {
            poll()?;
            entries += effect.entries();
            let letter =
                private.iter().try_fold(letter, |letter, &variable| letter.hide(variable))?;
            let Effect { guard, resets, target } = effect;
            let (source, target) = (locations.len(), found.insert_full(target).0);
            edges.push_back(JointEdge { source, letter, guard, resets, target });
        }
        check_size(edges.len(), entries)?;
        let parts: Vec<_> = tables.iter().zip(&from).map(|(table, &s)| table[s].0).collect();
        let names: Vec<_> = parts.iter().map(|part| part.name.as_str()).collect();
        locations.push_back(JointLocation {
            name: if let [name] = names[..] {
                name.to_owned()
            } else {
                format!("({})", names.join(" "))
            },
            initial: parts.iter().all(|part| part.initial),
            is_final: parts.iter().all(|part| part.is_final),
            accepting: parts.iter().flat_map(|part| part.accepting.iter().copied()).collect(),
        });
    }
    let product = Product {
        name: name.to_owned(),
        clocks: factors.iter().flat_map(|factor| factor.automaton.clocks.clone()).collect(),
        buchi_sets: factors.iter().map(|factor| factor.automaton.buchi_sets).sum(),
        locations,
        edges,
        ..factors[0].automaton.clone()
    };
    Ok(product.pruned())
}

fn initial(tables: &[Table], poll: Poll) -> Result<Vec<Vec<usize>>> {
    tables.iter().try_fold(vec![Vec::new()], |shorter, table| {
        poll()?;
        let initial: Vec<_> = (0..table.len()).filter(|&s| table[s].0.initial).collect();
        let count = shorter.len().saturating_mul(initial.len());
        check_size(count, count.saturating_mul(tables.len()))?;
        let longer = shorter
            .iter()
            .flat_map(|tuple| initial.iter().map(move |&s| [&tuple[..], &[s]].concat()));
        Ok(longer.collect())
    })
}

/// The edges out of `from`. Those with the same effect are one.
fn joint_edges(
    factors: &[Factor],
    tables: &[Table],
    from: &[usize],
    poll: Poll,
) -> Result<Vec<(Effect, Letter)>> {
    // The letter is `None` until the first factor has chosen.
    let mut partial: Vec<(Effect, Option<Letter>)> = vec![(Effect::default(), None)];
    let mut first_clock = 0;
    for ((factor, table), &source) in factors.iter().zip(tables).zip(from) {
        let mut longer: IndexMap<Effect, Letter, FxBuildHasher> = IndexMap::default();
        for (effect, mut so_far) in partial {
            poll()?;
            if let (Some(letter), Some(trigger)) = (&mut so_far, factor.trigger) {
                *letter = letter.minimise(trigger)?;
            }
            for edge in &table[source].1 {
                let letter =
                    so_far.as_ref().map_or(Ok(edge.letter.clone()), |l| l.and(&edge.letter))?;
                if letter.is_false() {
                    continue;
                }
                let letter =
                    factor.trigger.iter().try_fold(letter, |l, &trigger| l.hide(trigger))?;
                let effect = effect.with(edge, first_clock);
                let letter = longer.get(&effect).iter().try_fold(letter, |l, other| l.or(other))?;
                longer.insert(effect, letter);
            }
            check_size(longer.len(), longer.len() * effect.entries())?;
        }
        partial = longer.into_iter().map(|(effect, letter)| (effect, Some(letter))).collect();
        first_clock += factor.automaton.clocks.len();
    }
    Ok(partial.into_iter().filter_map(|(effect, letter)| Some((effect, letter?))).collect())
}

impl Effect {
    /// With the next factor's edge. That factor's clocks are numbered from `first_clock` on.
    fn with(&self, edge: &JointEdge, first_clock: usize) -> Self {
        let mut effect = self.clone();
        effect
            .guard
            .extend(edge.guard.iter().map(|c| Constraint { clock: first_clock + c.clock, ..*c }));
        effect.resets.extend(edge.resets.iter().map(|x| first_clock + x));
        effect.target.push(edge.target);
        effect
    }

    fn entries(&self) -> usize {
        self.guard.len() + self.resets.len() + self.target.len()
    }
}

fn check_size(edges: usize, entries: usize) -> Result<()> {
    at_most(edges, MAX_EDGES, "edges in a product")?;
    at_most(entries, MAX_ENTRIES, "locations, constraints and resets in the edges of a product")
}
