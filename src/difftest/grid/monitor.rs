//! The definition of one modality as a deterministic automaton on a grid. It remembers every match
//! that is under way, with none of the merging that makes testers small and hard to get right.

use mitppl_oracle::{Direction, Formula, Interval, Modality, Time};

use super::Input;
use crate::syntax::Temporal;

/// `G* (t -> M)`, `G* (t -> !M)` or `G* (t <-> M)`, or the negation of one, for a strict modality `M`
/// with whole bounds.
#[derive(Clone, Debug)]
pub(super) struct Claim {
    /// `Eventually`, `Next`, `Until` or `Pnueli`. Their duals come from `!M`.
    pub(super) operator: Temporal,
    pub(super) modality: Modality,
    pub(super) arguments: usize,
    /// The value that `M` must have where `t` is false, and where it is true.
    pub(super) demands: [Option<bool>; 2],
    pub(super) negated: bool,
    /// Ticks in one unit of time.
    pub(super) grid: i64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Memory {
    /// Sorted.
    matches: Vec<Match>,
    /// Some demand was not met.
    broken: bool,
}

/// For the future, an event with a demand that is not decided yet. For the past, an event at which
/// the last argument held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Match {
    /// In ticks.
    age: i64,
    /// How many of the arguments that must be found have been.
    found: usize,
    demand: bool,
}

impl Memory {
    /// Whether no input can change the verdict.
    pub(super) fn is_settled(&self) -> bool {
        self.broken
    }
}

impl Claim {
    /// The arguments, and then `t`.
    pub(super) fn names(&self) -> Vec<&'static str> {
        [&["a", "b", "c", "d"][..self.arguments], &["t"]].concat()
    }

    pub(super) fn formula(&self) -> Formula {
        let mut arguments: Vec<_> = self.names().into_iter().map(Formula::prop).collect();
        let trigger = arguments.remove(self.arguments);
        let inner = self.operator.apply(self.modality, arguments);
        let each = match self.demands {
            [None, Some(true)] => Formula::implies(trigger, inner),
            [None, _] => Formula::implies(trigger, !inner),
            _ => Formula::iff(trigger, inner),
        };
        let always = Formula::always(Modality::future(Interval::ALL).starred(), each);
        if self.negated { !always } else { always }
    }

    /// Whether a word that ends here satisfies the formula.
    pub(super) fn accepts(&self, memory: &Memory) -> bool {
        (memory.broken || memory.matches.iter().any(|each| each.demand)) == self.negated
    }

    pub(super) fn step(&self, memory: &Memory, input: Input) -> Memory {
        let matches = match (input, self.modality.direction) {
            _ if memory.broken => None,
            (Input::Tick, _) => self.tick(&memory.matches),
            (Input::Event(bits), Direction::Future) => self.look_ahead(&memory.matches, bits),
            (Input::Event(bits), Direction::Past) => self.look_back(&memory.matches, bits),
        };
        let Some(mut matches) = matches else { return Memory { matches: vec![], broken: true } };
        matches.sort_unstable();
        matches.dedup();
        Memory { matches, broken: false }
    }

    /// `None`, here and below, means that a demand is not met.
    fn tick(&self, matches: &[Match]) -> Option<Vec<Match>> {
        let interval = self.modality.interval;
        let oldest = interval.upper().unwrap_or(interval.lower()).value.floor() as i64 * self.grid;
        let older = matches.iter().map(|each| Match { age: each.age.min(oldest) + 1, ..*each });
        let (alive, expired): (_, Vec<_>) =
            older.partition(|each| interval.meets_upper(self.age(each)));
        expired.iter().all(|each| !each.demand).then_some(alive)
    }

    fn look_ahead(&self, matches: &[Match], bits: u32) -> Option<Vec<Match>> {
        let (sought, mut open) = (self.sought(bits), Vec::new());
        for each in matches {
            let found = each.found + usize::from(sought[each.found] && self.is_in_interval(each));
            if found < sought.len() && self.lets_through(bits) {
                open.push(Match { found, ..*each });
            } else if each.demand != (found == sought.len()) {
                return None;
            }
        }
        open.extend(self.demand(bits).map(|demand| Match { age: 0, found: 0, demand }));
        Some(open)
    }

    fn look_back(&self, matches: &[Match], bits: u32) -> Option<Vec<Match>> {
        let mut sought = self.sought(bits);
        sought.reverse();
        let holds =
            matches.iter().any(|each| each.found == sought.len() && self.is_in_interval(each));
        let advance = |each: &Match| Match {
            found: each.found + usize::from(sought.get(each.found) == Some(&true)),
            ..*each
        };
        let kept = matches.iter().filter(|_| self.lets_through(bits)).map(advance);
        let begun = sought[0].then_some(Match { age: 0, found: 1, demand: false });
        (self.demand(bits) != Some(!holds)).then(|| kept.chain(begun).collect())
    }

    fn demand(&self, bits: u32) -> Option<bool> {
        self.demands[(bits >> self.arguments) as usize]
    }

    /// The values of the arguments that must be found, nearest first.
    fn sought(&self, bits: u32) -> Vec<bool> {
        let first = usize::from(self.operator == Temporal::Until);
        (first..self.arguments).map(|index| bits >> index & 1 == 1).collect()
    }

    /// Whether this event may lie between the two ends of a match.
    fn lets_through(&self, bits: u32) -> bool {
        match self.operator {
            Temporal::Next => false,
            Temporal::Until => bits & 1 == 1,
            _ => true,
        }
    }

    fn is_in_interval(&self, each: &Match) -> bool {
        self.modality.interval.contains(self.age(each))
    }

    fn age(&self, each: &Match) -> Time {
        Time::new(each.age.into(), self.grid.into()).unwrap()
    }
}
