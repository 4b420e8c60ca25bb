//! The transitions that leave a location of the product.
//!
//! The walk goes through the testers in order. For each it picks inputs that the menu still allows,
//! and then a move whose guard the clocks can still meet, so a dead end is left at once.

use std::ops::ControlFlow;
use std::sync::Arc;

use biodivine_lib_bdd::{BddPointer, BddVariable};
use mitppl_oracle::Atom;
use rustc_hash::FxHashMap;

use super::locations::{Locations, StateId};
use super::menu::{Menu, better, bits};
use super::{Circuit, Letter, Location, LocationId, Promises};
use crate::Result;
use crate::budget::Budget;
use crate::testers::{Inputs, Move};
use crate::tuning::{Optimisation, Tuning};
use crate::zones::{Constraint, Source, Valuations};

/// Whether a walk goes on.
pub(crate) type Flow = Result<ControlFlow<()>>;

/// The budget is polled once in this many steps.
const POLL: usize = 256;

pub(crate) struct Product {
    circuit: Circuit,
    locations: Locations,
    /// The variables of the atoms that letters fix, each with its index in the alphabet.
    fixed: Vec<(BddVariable, usize)>,
    /// By the numbers of the outlooks and of the letter.
    menus: FxHashMap<(usize, usize), Arc<Menu>>,
    only_best: bool,
    budget: Budget,
    /// A deterministic measure of the work done so far.
    pub(crate) steps: usize,
    choice: Choice,
}

/// The transition under construction. The first three are by part.
#[derive(Default)]
struct Choice {
    inputs: Vec<Inputs>,
    moves: Vec<usize>,
    states: Vec<StateId>,
    sources: Vec<Source>,
}

/// What stays the same during one walk.
struct Walk<'a, F> {
    from: LocationId,
    menu: &'a Menu,
    /// The number of the product's first clock among all clocks.
    offset: usize,
    visit: F,
}

pub(crate) struct Transition<'a> {
    pub(crate) target: LocationId,
    pub(crate) location: &'a Location,
    /// By clock of the target.
    pub(crate) sources: &'a [Source],
    /// By part, from 1: the number 0 is left to the caller.
    pub(crate) promises: Promises,
    product: &'a Product,
    menu: &'a Menu,
    from: LocationId,
    offset: usize,
}

impl Product {
    pub(crate) const START: LocationId = Locations::START;

    /// Letters will fix the atoms of `alphabet`, which is sorted. The others are free.
    pub(crate) fn new(
        circuit: Circuit,
        alphabet: &[Atom],
        tuning: Tuning,
        budget: &Budget,
    ) -> Self {
        let index =
            |(atom, variable): &(Atom, _)| Some((*variable, alphabet.binary_search(atom).ok()?));
        let parts = circuit.parts.len();
        Self {
            locations: Locations::new(&circuit, tuning.has(Optimisation::Retire)),
            fixed: circuit.atoms.iter().filter_map(index).collect(),
            menus: FxHashMap::default(),
            only_best: tuning.has(Optimisation::BestLetters),
            budget: budget.clone(),
            steps: 0,
            choice: Choice {
                inputs: vec![0; parts],
                moves: vec![0; parts],
                states: vec![0; parts],
                sources: Vec::new(),
            },
            circuit,
        }
    }

    pub(crate) fn location(&self, id: LocationId) -> &Location {
        &self.locations.all[id]
    }

    /// The largest constant in any tester.
    pub(crate) fn largest_constant(&self) -> i64 {
        let windows = self.circuit.parts.iter().map(|part| part.tester.window);
        windows.filter_map(|w| w.upper.or(w.lower)).map(|end| end.value).max().unwrap_or(0)
    }

    /// Visits each transition on `letter` that some of `valuations` can take, with those that can.
    /// The order is the same every time.
    pub(crate) fn successors<V: Valuations>(
        &mut self,
        from: LocationId,
        letter: &Letter,
        (valuations, offset): (&V, usize),
        visit: impl FnMut(&Transition, &V) -> Flow,
    ) -> Flow {
        let menu = self.menu(from, letter)?;
        let root = menu.choices.root_pointer();
        self.enter(&mut Walk { from, menu: &menu, offset, visit }, 0, root, valuations)
    }

    fn menu(&mut self, from: LocationId, letter: &Letter) -> Result<Arc<Menu>> {
        let key = (self.locations.all[from].outlooks, letter.number);
        if let Some(menu) = self.menus.get(&key) {
            return Ok(menu.clone());
        }
        let (is_first, outlooks) = &self.locations.outlooks[key.0];
        let fixed: Vec<_> =
            self.fixed.iter().map(|&(v, index)| (v, letter.truths[index])).collect();
        let menu =
            Menu::new(&self.circuit, (*is_first, outlooks), &fixed, self.only_best, &self.budget)?;
        let open: u32 = menu.dishes.iter().map(|dish| dish.open.count_ones()).sum();
        self.steps += menu.relation.size() * (16 + 4 * open as usize);
        Ok(self.menus.entry(key).or_insert(Arc::new(menu)).clone())
    }

    /// Goes on with `part`, the earlier ones having led to `node` in the menu's choices.
    fn enter<V: Valuations, F: FnMut(&Transition, &V) -> Flow>(
        &mut self,
        walk: &mut Walk<F>,
        part: usize,
        node: BddPointer,
        valuations: &V,
    ) -> Flow {
        self.steps += 1;
        if self.steps.is_multiple_of(POLL) {
            self.budget.check()?;
        }
        match walk.menu.dishes.get(part) {
            _ if node.is_zero() => Ok(ControlFlow::Continue(())),
            Some(dish) => self.choose(walk, part, (dish.raised, dish.open), node, valuations),
            None => self.finish(walk, valuations),
        }
    }

    fn choose<V: Valuations, F: FnMut(&Transition, &V) -> Flow>(
        &mut self,
        walk: &mut Walk<F>,
        part: usize,
        (raised, open): (Inputs, Inputs),
        node: BddPointer,
        valuations: &V,
    ) -> Flow {
        if let Some(bit) = bits(open).next() {
            let choices = &walk.menu.choices;
            let decides = choices.var_of(node) == self.circuit.parts[part].variable(bit);
            for value in [better(bit), !better(bit)] {
                let next = match (decides, value) {
                    (false, _) => node,
                    (true, false) => choices.low_link_of(node),
                    (true, true) => choices.high_link_of(node),
                };
                let inputs = (raised | Inputs::from(value) << bit, open & (open - 1));
                if !next.is_zero() && self.choose(walk, part, inputs, next, valuations)?.is_break()
                {
                    return Ok(ControlFlow::Break(()));
                }
            }
            return Ok(ControlFlow::Continue(()));
        }

        let from = &self.locations.all[walk.from];
        let (state, offset) = (from.states[part], walk.offset + from.offsets[part]);
        let tester = &self.circuit.parts[part].tester;
        for index in self.locations.tables[part].moves_from(tester, state, raised) {
            let (Move { guard, .. }, target) = &self.locations.tables[part].moves[index];
            let Some(meeting) = valuations.meeting(guard.iter().map(|c| c.shifted(offset))) else {
                continue;
            };
            self.choice.inputs[part] = raised;
            self.choice.moves[part] = index;
            self.choice.states[part] = *target;
            if self.enter(walk, part + 1, node, meeting.as_ref())?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn finish<V, F: FnMut(&Transition, &V) -> Flow>(
        &mut self,
        walk: &mut Walk<F>,
        valuations: &V,
    ) -> Flow {
        let arrival = self.locations.arrive(&self.circuit, &self.choice.states);
        let Self { circuit, locations, choice, .. } = self;
        let (arrival, from) = (locations.arrival(arrival), &locations.all[walk.from]);
        let mut promises = Promises::default();
        choice.sources.clear();
        for (part, (table, &index)) in locations.tables.iter().zip(&choice.moves).enumerate() {
            let effect = &table.moves[index].0.effect;
            if effect.unused != 0
                && walk.menu.is_wasteful(circuit, &choice.inputs, part, effect.unused)
            {
                return Ok(ControlFlow::Continue(()));
            }
            if effect.postpones {
                promises.insert(part + 1);
            }
            if !arrival.retiring.contains(&part) {
                let offset = walk.offset + from.offsets[part];
                choice.sources.extend(effect.clocks.iter().map(|source| source.shifted(offset)));
            }
        }
        let target = arrival.location;
        let transition = Transition {
            target,
            location: &self.locations.all[target],
            sources: &self.choice.sources,
            promises,
            product: self,
            menu: walk.menu,
            from: walk.from,
            offset: walk.offset,
        };
        (walk.visit)(&transition, valuations)
    }
}

impl Transition<'_> {
    pub(crate) fn guard(&self) -> impl Iterator<Item = Constraint> {
        let Product { locations, choice, .. } = self.product;
        let moves = locations.tables.iter().zip(&choice.moves).map(|(table, &i)| &table.moves[i].0);
        moves.zip(&locations.all[self.from].offsets).flat_map(move |(taken, offset)| {
            taken.guard.iter().map(move |constraint| constraint.shifted(self.offset + offset))
        })
    }

    /// As few free atoms as possible whose truth gives the transition's inputs.
    pub(crate) fn free_atoms(&self) -> impl Iterator<Item = &Atom> {
        let Product { circuit, locations, choice, .. } = self.product;
        let outlooks = &locations.outlooks[locations.all[self.from].outlooks].1;
        let mut inputs = Vec::new();
        for ((part, outlook), raised) in circuit.parts.iter().zip(outlooks).zip(&choice.inputs) {
            inputs.extend(
                bits(outlook.watched).map(|bit| (part.variable(bit), raised >> bit & 1 == 1)),
            );
        }
        let valuation = self.menu.relation.restrict(&inputs).most_negative_valuation();
        let is_true = move |variable| valuation.as_ref().is_some_and(|values| values[variable]);
        circuit.atoms.iter().filter(move |(_, variable)| is_true(*variable)).map(|(atom, _)| atom)
    }
}
