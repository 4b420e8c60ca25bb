//! Free signals: making their comparisons constrain each other, and giving them values.
//!
//! Both builds treat `speed > 80` and `speed < 50` as independent propositions. The constants that
//! a signal is compared with cut its values into regions on which every comparison is constant, so
//! one sample per region stands for all values. The constraint says that at each event the
//! comparisons are as at some sample, and a witness then shows that sample.

use std::collections::{BTreeMap, BTreeSet};

use mitppl_oracle::{Atom, Formula, Interval, Modality, Relation, Time, Value};

use crate::budget::Budget;
use crate::model::System;
use crate::{Error, Result};

/// The samples of each signal, in ascending order.
#[derive(Debug)]
pub(super) struct Signals(BTreeMap<String, Vec<Value>>);

impl Signals {
    /// The signals that these atoms compare, other than the model's integers.
    pub(super) fn free<'a>(
        atoms: impl IntoIterator<Item = &'a Atom>,
        system: Option<&System>,
    ) -> Result<Self> {
        let mut comparisons = BTreeMap::<_, Vec<_>>::new();
        for atom in atoms {
            if let Atom::Compare(name, relation, constant) = atom
                && system.is_none_or(|system| system.observable(atom).is_none())
            {
                comparisons.entry(name).or_default().push((*relation, constant));
            }
        }
        let signals = comparisons.iter().map(|(&name, all)| Ok((name.clone(), samples(all)?)));
        Ok(Self(signals.collect::<Result<_>>()?))
    }

    /// `formula`, and that some value of each signal explains its comparisons at every event.
    pub(super) fn constrain(&self, formula: Formula, budget: &Budget) -> Result<Formula> {
        if self.0.is_empty() {
            return Ok(formula);
        }
        let atoms = formula.atoms();
        let mut constraints = Vec::new();
        for (name, samples) in &self.0 {
            constraints.push(as_at_one_of(samples, &comparisons_of(name, &atoms), budget)?);
        }
        let everywhere = Modality::future(Interval::ALL).starred();
        Ok(Formula::And(vec![formula, Formula::always(everywhere, Formula::And(constraints))]))
    }

    /// A value for each signal that makes exactly the `true_atoms` true among `atoms`.
    pub(super) fn values(
        &self,
        atoms: &BTreeSet<&Atom>,
        true_atoms: &BTreeSet<Atom>,
    ) -> Result<BTreeMap<String, Value>> {
        let values = self.0.iter().map(|(name, samples)| {
            let comparisons = comparisons_of(name, atoms);
            let fits = |sample: &&Value| {
                comparisons.iter().all(|atom| is_true(atom, sample) == true_atoms.contains(atom))
            };
            let unexplained = || Error::bug(format!("no value of `{name}` fits the witness"));
            Ok((name.clone(), samples.iter().find(fits).ok_or_else(unexplained)?.clone()))
        });
        values.collect()
    }
}

fn comparisons_of<'a>(name: &str, atoms: &BTreeSet<&'a Atom>) -> Vec<&'a Atom> {
    let compares = |atom: &&Atom| matches!(atom, Atom::Compare(signal, ..) if signal == name);
    atoms.iter().copied().filter(compares).collect()
}

fn is_true(atom: &Atom, value: &Value) -> bool {
    matches!(atom, Atom::Compare(_, relation, constant) if relation.relates(value, constant))
}

/// That the atoms are as at one of the samples. This bisects the samples, and states each atom as
/// soon as it is constant. An atom changes at most twice along the samples, so it is stated
/// O(log n) times, and no helper proposition is needed that would show in exports.
fn as_at_one_of(samples: &[Value], atoms: &[&Atom], budget: &Budget) -> Result<Formula> {
    let (mut conjuncts, mut open) = (Vec::new(), Vec::new());
    for &atom in atoms {
        budget.check()?;
        let first = is_true(atom, &samples[0]);
        if samples.iter().all(|sample| is_true(atom, sample) == first) {
            let atom = Formula::Atom(atom.clone());
            conjuncts.push(if first { atom } else { !atom });
        } else {
            open.push(atom);
        }
    }
    // A single atom that takes both truth values is unconstrained.
    if open.len() > 1 {
        let (low, high) = samples.split_at(samples.len() / 2);
        let halves = [low, high].map(|half| as_at_one_of(half, &open, budget));
        conjuncts.push(Formula::Or(halves.into_iter().collect::<Result<_>>()?));
    }
    Ok(if conjuncts.is_empty() { Formula::Const(true) } else { Formula::And(conjuncts) })
}

/// A value from each region. A signal is a number or a text only if it is compared with one.
fn samples(comparisons: &[(Relation, &Value)]) -> Result<Vec<Value>> {
    let mut samples = BTreeSet::new();
    let mut numbers = BTreeSet::new();
    let (mut has_text, mut orders_text) = (false, false);
    for &(relation, constant) in comparisons {
        samples.insert(constant.clone());
        match constant {
            Value::Number(number) => _ = numbers.insert(*number),
            Value::Text(_) => {
                has_text = true;
                orders_text |= !matches!(relation, Relation::Equal | Relation::NotEqual);
            }
        }
    }
    if orders_text {
        let successors = comparisons.iter().filter_map(|(_, constant)| match constant {
            Value::Text(text) => Some(format!("{text}\0")),
            Value::Number(_) => None,
        });
        samples.extend(successors.chain([String::new()]).map(Value::Text));
    } else if has_text {
        let mut other = String::from("other");
        while !samples.insert(Value::Text(other.clone())) {
            other.push('_');
        }
    }
    let numbers = Vec::from_iter(numbers);
    if let Some(least) = numbers.first() {
        samples.insert(Value::Number(least.minus(1.into())?));
    }
    for (at, &number) in numbers.iter().enumerate() {
        samples.insert(Value::Number(above(number, numbers.get(at + 1).copied())?));
    }
    Ok(samples.into_iter().collect())
}

/// A number above `low` and below `high`: a whole one if there is one.
fn above(low: Time, high: Option<Time>) -> Result<Time> {
    let whole = Time::new(low.floor(), 1)?.plus(1.into())?;
    Ok(match high {
        Some(high) if high <= whole => low.plus(high)?.over(2.into())?,
        _ => whole,
    })
}

#[cfg(test)]
mod tests {
    use mitppl_oracle::{Event, Word, holds};

    use super::*;

    const RELATIONS: [Relation; 6] = [
        Relation::Less,
        Relation::LessOrEqual,
        Relation::Equal,
        Relation::NotEqual,
        Relation::GreaterOrEqual,
        Relation::Greater,
    ];

    /// Whether a Boolean formula holds when exactly these atoms do.
    fn admits(formula: &Formula, true_atoms: &BTreeSet<Atom>) -> bool {
        fn settle(formula: &Formula, true_atoms: &BTreeSet<Atom>) -> Formula {
            match formula {
                Formula::Atom(atom) => Formula::Const(true_atoms.contains(atom)),
                _ => formula.map_arguments(|argument| settle(argument, true_atoms)),
            }
        }
        let word = Word::finite(vec![Event::new(Time::ZERO, [""; 0])]).unwrap();
        holds(&settle(formula, true_atoms), &word).unwrap()
    }

    #[test]
    fn the_constraint_admits_exactly_what_some_value_gives() {
        let quarters = (-8..=16).map(|n| Value::Number(Time::new(n, 4).unwrap()));
        let texts = ["", "a", "aa", "b", "z"].map(|text| Value::Text(text.into()));
        let values: Vec<_> = quarters.chain(texts).collect();
        let constants = [8, 10, 12, 16, 26, 28].map(|at| &values[at]);
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let mut atom = || {
                let constant = random.choice(constants).unwrap().clone();
                Atom::Compare("x".into(), random.choice(RELATIONS).unwrap(), constant)
            };
            let all = Formula::Or((0..5).map(|_| Formula::Atom(atom())).collect());
            let atoms = all.atoms();
            let signals = Signals::free(atoms.iter().copied(), None).unwrap();
            let list = Vec::from_iter(atoms.iter().copied());
            let constraint = as_at_one_of(&signals.0["x"], &list, &Budget::unlimited()).unwrap();
            let is_text = |value: &Value| matches!(value, Value::Text(_));
            let has_type = |value: &&Value| {
                list.iter()
                    .any(|a| matches!(a, Atom::Compare(.., c) if is_text(c) == is_text(value)))
            };
            let truths =
                |value| list.iter().filter(|a| is_true(a, value)).map(|&a| a.clone()).collect();
            let possible: BTreeSet<BTreeSet<_>> =
                values.iter().filter(has_type).map(truths).collect();
            for bits in 0..1 << list.len() {
                let chosen = (0..list.len()).filter(|at| bits >> at & 1 == 1);
                let chosen: BTreeSet<_> = chosen.map(|at| list[at].clone()).collect();
                assert_eq!(admits(&constraint, &chosen), possible.contains(&chosen), "{list:?}");
                assert_eq!(signals.values(&atoms, &chosen).is_ok(), possible.contains(&chosen));
            }
        }
    }

    #[test]
    fn the_constraint_stays_small() {
        let mode = |n| Atom::Compare("mode".into(), Relation::Equal, Value::Text(format!("m{n}")));
        let modes = Formula::Or((0..500).map(|n| Formula::Atom(mode(n))).collect());
        let signals = Signals::free(modes.atoms(), None).unwrap();
        let constrained = signals.constrain(modes, &Budget::unlimited()).unwrap();
        assert!(constrained.subformulas().count() < 500 * 30);
    }
}
