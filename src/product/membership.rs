//! Whether the product accepts a given word.
//!
//! The word fixes each letter and each delay, so a configuration is a position, a location and the
//! exact value of each clock. A clock past its limits is held just above them. That leaves a lasso
//! finitely many configurations, among which an accepting cycle is sought.

use std::ops::ControlFlow;
use std::sync::Arc;

use indexmap::IndexSet;
use mitppl_oracle::{Atom, Formula, Time, Word};
use rustc_hash::FxBuildHasher;

use super::{Circuit, Components, Letter, LocationId, Product, Promises, Unit, with_stack};
use crate::Result;
use crate::budget::Budget;
use crate::tuning::Tuning;
use crate::zones::{Constraint, MAX_CONSTANT, Source, Valuations};

/// Clock values, in ticks.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Point {
    ticks: Vec<i128>,
    per_unit: i128,
}

impl Valuations for Point {
    fn admits(&self, constraint: Constraint) -> bool {
        constraint.holds_of(self.ticks[constraint.clock], self.per_unit)
    }

    /// A point that admits a constraint meets it.
    fn restrict(&mut self, _: Constraint) {}
}

/// The state just before the event at `position` is read.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    position: usize,
    location: LocationId,
    clocks: Point,
}

struct Reader {
    product: Product,
    /// By position: the letter, and the ticks until the next event.
    events: Vec<(Letter, i128)>,
    /// The position that follows the last, in a lasso.
    again: Option<usize>,
    per_unit: i128,
}

/// Whether the lean testers of `formula` accept `word`.
pub(crate) fn accepts(
    formula: &Formula,
    word: &Word,
    tuning: &Tuning,
    budget: &Budget,
) -> Result<bool> {
    with_stack(formula, || has_accepting_run(Reader::new(formula, word, *tuning, budget)?))
}

fn has_accepting_run(mut reader: Reader) -> Result<bool> {
    let clocks = Point { ticks: Vec::new(), per_unit: reader.per_unit };
    let start = Configuration { position: 0, location: Product::START, clocks };

    let mut seen = IndexSet::<_, FxBuildHasher>::default();
    let mut components = Components::default();
    let mut stack = Vec::new();
    let mut next = Some((start, Promises::default()));
    loop {
        if let Some((configuration, promises)) = next {
            let (node, is_new) = seen.insert_full(configuration);
            if is_new {
                let Some(successors) = reader.successors(&seen[node])? else { return Ok(true) };
                stack.push((components.enter(promises), successors.into_iter()));
            } else if components.link(node, &promises) {
                return Ok(true);
            }
        }
        let Some((node, successors)) = stack.last_mut() else { return Ok(false) };
        next = successors.next();
        if next.is_none() {
            components.leave(*node);
            stack.pop();
        }
    }
}

impl Reader {
    fn new(formula: &Formula, word: &Word, tuning: Tuning, budget: &Budget) -> Result<Self> {
        let unit = Unit::of(formula, Time::ZERO)?;
        let alphabet: Vec<Atom> = formula.atoms().into_iter().cloned().collect();
        let circuit = Circuit::new(formula, unit, |_| false, tuning, budget)?;
        let product = Product::new(circuit, &alphabet, tuning, budget);

        // A longer gap would only take each clock further past its limits.
        let longest = unit.0.times((product.largest_constant() + 1).into())?;
        let gaps = word.events().len() - usize::from(word.repeat().is_none());
        let gap = |position| Ok(word.time(position + 1)?.minus(word.time(position)?)?.min(longest));
        let gaps = (0..gaps).map(gap).chain([Ok(Time::ZERO)]).collect::<Result<Vec<_>>>()?;
        let tick = gaps.iter().try_fold(unit.0, |tick, &gap| tick.gcd(gap))?;
        let per_unit = unit.0.over(tick)?;
        // No clock gets this far, so the sums below cannot overflow.
        per_unit.times((4 * MAX_CONSTANT).into())?;

        let mut letters = IndexSet::<Arc<[bool]>, FxBuildHasher>::default();
        let mut events = Vec::new();
        for (event, gap) in word.events().iter().zip(gaps) {
            let number =
                letters.insert_full(alphabet.iter().map(|a| a.holds_at(event)).collect()).0;
            let letter = Letter { number, truths: letters[number].clone() };
            events.push((letter, gap.over(tick)?.numerator()));
        }
        let again = word.repeat().map(|repeat| repeat.start);
        Ok(Self { product, events, again, per_unit: per_unit.numerator() })
    }

    /// `None` if the event ends a finite word, and the word is accepted.
    fn successors(
        &mut self,
        from: &Configuration,
    ) -> Result<Option<Vec<(Configuration, Promises)>>> {
        let (letter, gap) = &self.events[from.position];
        let next = Some(from.position + 1).filter(|&next| next < self.events.len()).or(self.again);
        let per_unit = self.per_unit;
        let mut successors = Vec::new();
        let flow =
            self.product.successors(from.location, letter, (&from.clocks, 0), |step, _| {
                let Some(position) = next else {
                    let accepted = step.location.is_final;
                    return Ok(if accepted {
                        ControlFlow::Break(())
                    } else {
                        ControlFlow::Continue(())
                    });
                };
                let ticks =
                    step.sources.iter().zip(&step.location.limits).map(|(source, limits)| {
                        let value = match *source {
                            Source::Clock(clock) => from.clocks.ticks[clock],
                            Source::Value(value) => i128::from(value) * per_unit,
                        };
                        (value + gap).min(i128::from(limits.lower.max(limits.upper)) * per_unit + 1)
                    });
                let clocks = Point { ticks: ticks.collect(), per_unit };
                if step.location.deadlines.iter().all(|&deadline| clocks.admits(deadline)) {
                    let configuration = Configuration { position, location: step.target, clocks };
                    successors.push((configuration, step.promises.clone()));
                }
                Ok(ControlFlow::Continue(()))
            })?;
        Ok(flow.is_continue().then_some(successors))
    }
}
