//! The model as the zone graph needs it: only live clocks, and constants in the common unit.
//!
//! Each configuration is worked out once, for all the searches of a question. With no model there is
//! one configuration, with one step that does nothing.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use indexmap::{IndexMap, IndexSet};
use mitppl_oracle::{Atom, Formula, Relation};
use rustc_hash::FxBuildHasher;

use crate::model::{self, ClockConstraint, ClockUpdate, Config, Network, Observable, System};
use crate::product::{Letter, Unit};
use crate::zones::{Constraint, Limits, Side, Source};
use crate::{Error, Result};

/// Depends on which thread came first, so nothing may be ordered by it.
pub(super) type PlaceId = usize;

/// A configuration. Its clocks are the live ones, in the model's order.
#[derive(Default)]
pub(super) struct Place {
    /// `None` before the first event, and with no model.
    config: Option<Config>,
    live: Vec<usize>,
    pub(super) limits: Vec<Limits>,
    pub(super) invariant: Vec<Constraint>,
    pub(super) can_delay: bool,
    steps: OnceLock<Result<Vec<Step>>>,
}

pub(super) struct Step {
    pub(super) guard: Vec<Constraint>,
    /// An error counts only if the guard can be met.
    pub(super) outcome: Result<Outcome>,
}

pub(super) struct Outcome {
    pub(super) target: PlaceId,
    /// By clock of the target.
    pub(super) sources: Vec<Source>,
    pub(super) letter: Letter,
}

#[derive(Default)]
struct Known {
    places: IndexMap<Option<Config>, Arc<Place>, FxBuildHasher>,
    letters: IndexSet<Arc<[bool]>, FxBuildHasher>,
}

pub(super) struct SharedModel<'a> {
    network: Option<&'a Network>,
    pub(super) unit: Unit,
    /// The model's greatest common divisor, and the same in units.
    scale: (i64, i64),
    /// The formula's atoms that the model defines, sorted.
    pub(super) alphabet: Vec<Atom>,
    observables: Vec<Observable>,
    known: Mutex<Known>,
}

impl<'a> SharedModel<'a> {
    /// The place before the first event.
    pub(super) const START: PlaceId = 0;
    /// With no model, the place after it.
    const ANYWHERE: PlaceId = 1;

    pub(super) fn new(formula: &Formula, system: Option<&'a System>) -> Result<Self> {
        let network = system.map(|system| system.network);
        let gcd = network.map_or(0, Network::clock_gcd);
        let unit = Unit::of(formula, gcd.into())?;
        unit.count(network.map_or(0, Network::max_clock_constant).into())?;
        let defined = |atom: &Atom| Some((atom.clone(), system?.observable(atom)?));
        let (alphabet, observables) = formula.atoms().into_iter().filter_map(defined).unzip();
        let mut known = Known::default();
        known.places.insert(None, Arc::default());
        let scale = (gcd.max(1), unit.count(gcd.into())?);
        Ok(Self { network, unit, scale, alphabet, observables, known: known.into() })
    }

    /// In units.
    pub(super) fn largest_constant(&self) -> i64 {
        self.scaled(self.network.map_or(0, Network::max_clock_constant))
    }

    pub(super) fn place(&self, id: PlaceId) -> Arc<Place> {
        match self.network {
            None if id == Self::ANYWHERE => Arc::new(Place { can_delay: true, ..Place::default() }),
            _ => self.known().places[id].clone(),
        }
    }

    /// In the model's order. Those of the start are the initial configurations.
    pub(super) fn steps<'p>(&self, place: &'p Place) -> Result<&'p [Step]> {
        let steps = place.steps.get_or_init(|| {
            let unguarded = |outcome| Step { guard: Vec::new(), outcome };
            Ok(match (self.network, &place.config) {
                (None, _) => {
                    let (sources, letter) = Default::default();
                    vec![unguarded(Ok(Outcome { target: Self::ANYWHERE, sources, letter }))]
                }
                (Some(network), None) => {
                    let arrive =
                        |config| self.outcome(network, None, config, |_| Ok(Source::RESET));
                    network.initial()?.iter().map(arrive).map(unguarded).collect()
                }
                (Some(network), Some(config)) => {
                    let steps = network.steps(config)?;
                    steps
                        .iter()
                        .map(|step| self.step(network, place, step))
                        .collect::<Result<_>>()?
                }
            })
        });
        steps.as_deref().map_err(Error::clone)
    }

    fn step(&self, network: &Network, from: &Place, step: &model::Step) -> Result<Step> {
        let source = |mut clock| {
            for update in step.updates.iter().rev() {
                match *update {
                    ClockUpdate::Set(to, value) if to == clock => {
                        return Ok(Source::Value(self.scaled(value)));
                    }
                    ClockUpdate::Copy { to, from } if to == clock => clock = from,
                    _ => {}
                }
            }
            position(&from.live, clock).map(Source::Clock)
        };
        let target = step.target.as_ref().map_err(Error::clone);
        Ok(Step {
            guard: self.constraints(&from.live, &step.guard)?,
            outcome: target.and_then(|target| self.outcome(network, Some(step), target, source)),
        })
    }

    fn outcome(
        &self,
        network: &Network,
        step: Option<&model::Step>,
        config: &Config,
        source: impl Fn(usize) -> Result<Source>,
    ) -> Result<Outcome> {
        let truths = self.observables.iter().map(|atom| atom.holds(step, config)).collect();
        let key = Some(config.clone());
        let mut known = self.known();
        let number = known.letters.insert_full(truths).0;
        let letter = Letter { number, truths: known.letters[number].clone() };
        let target = match known.places.get_index_of(&key) {
            Some(target) => target,
            None => known.places.insert_full(key, self.new_place(network, config)?.into()).0,
        };
        let sources = known.places[target].live.iter().map(|&clock| source(clock));
        Ok(Outcome { target, sources: sources.collect::<Result<_>>()?, letter })
    }

    fn new_place(&self, network: &Network, config: &Config) -> Result<Place> {
        let scaled = |bound: Option<i64>| bound.map(|constant| self.scaled(constant));
        let bounds = network.clock_bounds(config).into_iter().enumerate();
        let (live, limits): (Vec<_>, _) = bounds
            .filter(|(_, bounds)| bounds.lower.or(bounds.upper).is_some())
            .map(|(clock, bounds)| (clock, Limits::new(scaled(bounds.lower), scaled(bounds.upper))))
            .unzip();
        Ok(Place {
            invariant: self.constraints(&live, &network.invariant(config)?)?,
            can_delay: network.can_delay(config),
            config: Some(config.clone()),
            live,
            limits,
            steps: OnceLock::new(),
        })
    }

    fn constraints(&self, live: &[usize], all: &[ClockConstraint]) -> Result<Vec<Constraint>> {
        let mut constraints = Vec::new();
        for &ClockConstraint { clock, relation, constant } in all {
            let (clock, constant) = (position(live, clock)?, self.scaled(constant));
            let strict = matches!(relation, Relation::Less | Relation::Greater);
            let sides: &[Side] = match relation {
                Relation::Less | Relation::LessOrEqual => &[Side::Upper],
                Relation::Greater | Relation::GreaterOrEqual => &[Side::Lower],
                Relation::Equal => &[Side::Lower, Side::Upper],
                Relation::NotEqual => return Err(Error::bug("a clock is tested with `!=`")),
            };
            constraints.extend(sides.iter().map(|&side| Constraint {
                clock,
                side,
                constant,
                strict,
            }));
        }
        Ok(constraints)
    }

    /// Rounds up, which matters only for a static bound that no guard attains.
    fn scaled(&self, constant: i64) -> i64 {
        num_integer::div_ceil(constant, self.scale.0) * self.scale.1
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn position(live: &[usize], clock: usize) -> Result<usize> {
    live.binary_search(&clock).map_err(|_| Error::bug("a clock that was taken for dead is read"))
}
