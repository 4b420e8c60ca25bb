//! The product of an automaton and a model, as far as it can be reached without regard to time.
//!
//! Letters have done their work once it is built: what is left are nodes, arcs and clocks. The
//! automaton's clocks come first, then the model's.

use std::ops::Range;

use indexmap::IndexSet;
use mitppl_oracle::Time;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::model::{Model, Step, Update};
use crate::error::{Error, Poll, Result, at_most};
use crate::{Constraint, JointLocation, Product};

/// The most arcs in the product with a model.
const MAX_ARCS: usize = 5_000_000;

/// A location with a configuration.
pub(super) struct Node<'a> {
    pub(super) location: &'a JointLocation,
    /// Whether this is before the first event, where no time passes.
    pub(super) is_start: bool,
    pub(super) can_delay: bool,
    pub(super) invariant: Vec<Constraint>,
}

/// What a step does with the clocks.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Action {
    pub(super) guard: Vec<Constraint>,
    pub(super) updates: Vec<Update>,
}

/// An error of the model, which a run meets if it can satisfy `guard` at one of the nodes.
pub(super) struct Fault {
    pub(super) nodes: Vec<usize>,
    pub(super) guard: Vec<Constraint>,
    pub(super) error: Error,
}

#[derive(Default)]
pub(super) struct Joint<'a> {
    pub(super) nodes: Vec<Node<'a>>,
    pub(super) actions: IndexSet<Action, FxBuildHasher>,
    /// The source, the action and the target.
    pub(super) arcs: IndexSet<(usize, usize, usize), FxBuildHasher>,
    pub(super) faults: Vec<Fault>,
}

/// What the model says about one configuration, with its clocks renumbered.
struct Place<Config> {
    invariant: Vec<Constraint>,
    /// Each step with the index of its letter.
    steps: Vec<(Action, usize, Config)>,
    /// Indices into [`Joint::faults`].
    faults: Range<usize>,
}

/// Values for some of the automaton's variables.
type Letters = IndexSet<Vec<(usize, bool)>, FxBuildHasher>;

impl<'a> Joint<'a> {
    pub(super) fn new<M: Model>(product: &'a Product, model: &M, poll: Poll) -> Result<Self> {
        let (table, mut joint) = (product.table(), Self::default());
        let starts = (0..table.len()).filter(|&s| table[s].0.initial).map(|s| (s, None));
        let mut found: IndexSet<(usize, Option<M::Config>), FxBuildHasher> = starts.collect();
        let (mut places, mut letters) = (FxHashMap::default(), Letters::default());
        // By location and letter, the edges that read it.
        let mut readers = FxHashMap::default();

        while let Some((s, config)) = found.get_index(joint.nodes.len()).cloned() {
            poll()?;
            let source = joint.nodes.len();
            let place = places.entry(config.clone()).or_insert_with(|| {
                Place::new(product, model, config.as_ref(), &mut letters, &mut joint.faults)
            });
            joint.faults[place.faults.clone()]
                .iter_mut()
                .for_each(|fault| fault.nodes.push(source));
            joint.nodes.push(Node {
                location: table[s].0,
                is_start: config.is_none(),
                can_delay: config.is_some_and(|config| model.can_delay(&config)),
                invariant: place.invariant.clone(),
            });
            for (action, letter, target) in &place.steps {
                let edges: &Vec<_> = readers.entry((s, *letter)).or_insert_with(|| {
                    table[s].1.iter().filter(|edge| edge.letter.allows(&letters[*letter])).collect()
                });
                for edge in edges {
                    let resets = edge.resets.iter().map(|&x| Update::Set(x, Time::ZERO));
                    let action = joint.actions.insert_full(Action {
                        guard: [&edge.guard[..], &action.guard].concat(),
                        updates: resets.chain(action.updates.iter().copied()).collect(),
                    });
                    let target = found.insert_full((edge.target, Some(target.clone())));
                    joint.arcs.insert((source, action.0, target.0));
                }
                poll()?;
                at_most(joint.arcs.len(), MAX_ARCS, "edges in the product with a model")?;
            }
        }
        Ok(joint)
    }
}

impl<Config> Place<Config> {
    fn new<M: Model<Config = Config>>(
        product: &Product,
        model: &M,
        config: Option<&Config>,
        letters: &mut Letters,
        faults: &mut Vec<Fault>,
    ) -> Self {
        let shift = product.clocks().len();
        let shifted = |constraints: Vec<Constraint>| -> Vec<_> {
            constraints.into_iter().map(|c| Constraint { clock: shift + c.clock, ..c }).collect()
        };
        let (variables, atoms): (Vec<_>, Vec<_>) = product.atoms().unzip();

        let first_fault = faults.len();
        let mut fail = |guard, error| faults.push(Fault { nodes: Vec::new(), guard, error });
        let (invariant, offered) = match config.map_or(Ok(Vec::new()), |c| model.invariant(c)) {
            Ok(invariant) => (shifted(invariant), model.steps(config, &atoms)),
            Err(error) => (Vec::new(), Err(error)),
        };
        let mut steps = Vec::new();
        let offered = offered.map_err(|error| fail(Vec::new(), error)).unwrap_or_default();
        for Step { guard, updates, letter, target } in offered {
            let updates = updates.into_iter().map(|update| match update {
                Update::Set(x, value) => Update::Set(shift + x, value),
                Update::Copy { to, from } => Update::Copy { to: shift + to, from: shift + from },
            });
            let action = Action { guard: shifted(guard), updates: updates.collect() };
            let letter = variables.iter().zip(letter).filter_map(|(&v, value)| Some((v, value?)));
            match target {
                Ok(target) => steps.push((action, letters.insert_full(letter.collect()).0, target)),
                Err(error) => fail(action.guard, error),
            }
        }
        Self { invariant, steps, faults: first_fault..faults.len() }
    }
}
