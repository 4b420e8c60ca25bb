//! Random words that are hard for a given formula.
//!
//! A tester goes wrong where a distance is on or just beside a bound, and when its queue is full. So
//! distances come from the formula's `l`, `u` and `u − l`, and a word often keeps to a few gaps.

use std::collections::BTreeSet;

use mitppl_oracle::{Event, Formula, Interval, Loop, Modality, Time, Word, truth};

use super::Dice;
use crate::{Result, Words};

/// The proposition that says where a probed formula is asked.
pub(crate) const TRIGGER: &str = "t";

/// How long and how fine a word may be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ticks {
    /// The most events; at least 1.
    pub(crate) events: usize,
    /// Times are multiples of the formula's unit over one of these.
    pub(crate) grids: &'static [i64],
}

impl Ticks {
    /// Long enough to fill every component of a tester.
    pub(crate) const LONG: Self = Self { events: 40, grids: &[2, 4, 3, 1, 8] };
    /// Short enough to be pinned by a formula.
    pub(crate) const SHORT: Self = Self { events: 5, grids: &[2, 1] };
}

pub(crate) fn kind_of_words(dice: &mut Dice) -> Words {
    dice.pick(&[Words::Finite, Words::Infinite])
}

/// A finite word or a lasso over the propositions of `formula`, starting at time 0.
pub(crate) fn word(dice: &mut Dice, formula: &Formula, words: Words, ticks: Ticks) -> Result<Word> {
    let (tick, distances) = distances(formula, dice.pick(ticks.grids))?;
    let longest = if dice.one_in(4) { ticks.events.min(6) } else { ticks.events };
    let length = 1 + dice.below(longest).max(dice.below(longest));
    let times = times(dice, &distances, length + 1);
    let at = |ticks: i64| tick.times(ticks.into());
    let mut events = Vec::new();
    for &time in &times[..length] {
        events.push(Event::new(at(time)?, [""; 0]));
    }
    for name in formula.atoms().into_iter().map(|atom| atom.name()) {
        let values = signal(dice, length);
        for (event, _) in events.iter_mut().zip(values).filter(|(_, value)| *value) {
            event.props.insert(name.to_owned());
        }
    }
    let start = length - 1 - dice.below(length.min(6));
    let period = at((times[length] - times[start]).max(1))?;
    Ok(Word::new(events, (words == Words::Infinite).then_some(Loop { start, period }))?)
}

/// The length of a tick, and the distances in ticks that the formula tells apart.
fn distances(formula: &Formula, grid: i64) -> Result<(Time, Vec<i64>)> {
    let mut all = BTreeSet::new();
    for Modality { interval, .. } in formula.subformulas().filter_map(Formula::modality) {
        let lower = interval.lower().value;
        let upper = interval.upper().map_or(lower, |upper| upper.value);
        all.extend([lower, upper, upper.minus(lower)?]);
    }
    all.remove(&Time::ZERO);
    if all.is_empty() {
        all.insert(1.into());
    }
    let tick = all.iter().try_fold(Time::ZERO, |gcd, &each| gcd.gcd(each))?.over(grid.into())?;
    let in_ticks = all.iter().map(|distance| Ok(distance.over(tick)?.floor() as i64));
    Ok((tick, in_ticks.collect::<Result<_>>()?))
}

fn times(dice: &mut Dice, distances: &[i64], count: usize) -> Vec<i64> {
    let near = |dice: &mut Dice| dice.pick(distances) + dice.pick(&[0, 0, 1, -1]);
    let gap = |dice: &mut Dice| match dice.below(8) {
        0 | 1 => 0,
        2 => 1,
        3 => distances[0] / 2,
        4 | 5 => distances[0] + dice.pick(&[1, 0, -1]),
        6 => dice.between(0, distances[0]),
        _ => near(dice),
    };
    let mut gaps: Vec<i64> = (0..=dice.below(3)).map(|_| gap(dice)).collect();
    if gaps.iter().all(|&gap| gap == 0) {
        gaps.push(near(dice));
    }
    let (in_turn, aimed) = (dice.one_in(3), dice.pick(&[0, 0, 1, 3]));
    let mut times = vec![0];
    for index in 1..count {
        let last = times[index - 1];
        let steady = last + if in_turn { gaps[index % gaps.len()] } else { dice.pick(&gaps) };
        if dice.below(4) < aimed {
            // The earliest moment that is not past and lies at this distance from some event.
            let distance = near(dice);
            let moments = times.iter().map(|time| time + distance);
            let skipped = usize::from(dice.one_in(3));
            times.push(moments.filter(|&moment| moment >= last).nth(skipped).unwrap_or(steady));
        } else {
            times.push(steady);
        }
    }
    times
}

/// The values of one proposition: independent, in runs, or periodic.
fn signal(dice: &mut Dice, length: usize) -> Vec<bool> {
    let sixteenths = dice.pick(&[8, 8, 4, 12, 2, 14, 15, 1]);
    let style = dice.below(6);
    let period = 2 + dice.below(3);
    let mut values: Vec<bool> = Vec::new();
    for index in 0..length {
        values.push(match style {
            4 if index > 0 => values[index - 1] != dice.one_in(5),
            5 if index >= period => values[index - period],
            _ => dice.below(16) < sixteenths,
        });
    }
    values
}

/// How a formula is asked at the events that have the proposition `t`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Probe {
    /// `G* (t -> φ)`.
    Everywhere,
    /// `G* (t <-> φ)`.
    Exactly,
    /// `F* (t && φ)`.
    Somewhere,
}

impl Probe {
    pub(crate) fn any(dice: &mut Dice) -> Self {
        dice.pick(&[Self::Everywhere, Self::Somewhere, Self::Everywhere, Self::Exactly])
    }

    pub(crate) fn formula(self, inner: Formula) -> Formula {
        let (trigger, anywhere) =
            (Formula::prop(TRIGGER), Modality::future(Interval::ALL).starred());
        match self {
            Self::Everywhere => Formula::always(anywhere, Formula::implies(trigger, inner)),
            Self::Exactly => Formula::always(anywhere, Formula::iff(trigger, inner)),
            Self::Somewhere => Formula::eventually(anywhere, Formula::And(vec![trigger, inner])),
        }
    }

    /// What a formula from [`Self::formula`] asks for.
    pub(crate) fn inner(formula: &Formula) -> &Formula {
        formula.arguments()[0].arguments()[1]
    }

    /// `word` with `t` placed by the oracle, so that a tester for `inner` has to serve many requests
    /// at once, or so that one event decides the verdict.
    pub(crate) fn word(self, dice: &mut Dice, inner: &Formula, word: &Word) -> Result<Word> {
        let holds = truth(inner, word)?;
        let left_out = dice.pick(&[0, 0, 1, 2]);
        let ask = |&holds: &bool| match self {
            Self::Everywhere => holds && dice.below(4) >= left_out,
            Self::Exactly => holds,
            Self::Somewhere => !holds,
        };
        let mut asked: Vec<bool> = holds.iter().map(ask).collect();
        if dice.coin() {
            let changes: Vec<_> = (1..holds.len()).filter(|&i| holds[i] != holds[i - 1]).collect();
            let index = if changes.is_empty() || dice.one_in(4) {
                dice.below(holds.len())
            } else {
                dice.pick(&changes) - dice.below(2)
            };
            asked[index] = !asked[index];
        }
        let mut events = word.events().to_vec();
        for (event, _) in events.iter_mut().zip(asked).filter(|(_, asked)| *asked) {
            event.props.insert(TRIGGER.to_owned());
        }
        Ok(Word::new(events, word.repeat())?)
    }
}
