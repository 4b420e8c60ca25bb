//! A formula with the truth of each of its subformulas at every event.
//!
//! On a finite trace, a subformula can also be bracketed: `Surely` is true only where the formula is
//! true however the trace goes on, and `Possibly` is false only where it is false however the trace
//! goes on. This is Kleene's three-valued logic, so it does not see that `F false` is hopeless.

use mitppl_oracle::{Direction, Formula, Modality};

use super::search::{Condition, Finding, Search};
use super::track::Track;
use crate::Result;
use crate::budget::Budget;
use crate::trace::{Bits, Trace};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    Actually,
    Surely,
    Possibly,
}

impl Reading {
    /// The reading of an argument that is negated.
    fn opposite(self) -> Self {
        match self {
            Self::Actually => Self::Actually,
            Self::Surely => Self::Possibly,
            Self::Possibly => Self::Surely,
        }
    }
}

pub(super) struct Node<'a> {
    pub(super) formula: &'a Formula,
    pub(super) trace: &'a Trace,
    pub(super) args: Vec<Node<'a>>,
    /// Indexed by [`Reading`]. Only the first is there if the others are the same, or not yet known.
    tracks: Vec<Track>,
}

impl<'a> Node<'a> {
    pub(super) fn new(formula: &'a Formula, trace: &'a Trace, budget: &Budget) -> Result<Self> {
        let mut node = Self { formula, trace, args: Vec::new(), tracks: Vec::new() };
        for argument in formula.arguments() {
            node.args.push(Self::new(argument, trace, budget)?);
        }
        node.tracks.push(node.evaluate(Reading::Actually, budget)?);
        Ok(node)
    }

    /// Works out what [`Self::is_final`] needs.
    pub(super) fn bracket(&mut self, budget: &Budget) -> Result<()> {
        for argument in &mut self.args {
            argument.bracket(budget)?;
        }
        let looks_ahead = self.formula.modality().is_some_and(|m| m.direction == Direction::Future)
            || self.args.iter().any(|argument| argument.tracks.len() > 1);
        if looks_ahead && !self.trace.is_lasso() {
            for reading in [Reading::Surely, Reading::Possibly] {
                self.tracks.push(self.evaluate(reading, budget)?);
            }
        }
        Ok(())
    }

    pub(super) fn at(&self, position: usize) -> bool {
        self.truth().at(position)
    }

    pub(super) fn truth(&self) -> &Track {
        &self.tracks[0]
    }

    /// Whether no further events could change the truth at this position.
    pub(super) fn is_final(&self, position: usize) -> bool {
        self.track(Reading::Surely).at(position) == self.track(Reading::Possibly).at(position)
    }

    /// The arguments that a temporal operator looks for, in order.
    pub(super) fn goals(&self) -> &[Self] {
        match self.formula {
            Formula::Until(..) | Formula::Release(..) => &self.args[1..],
            _ => &self.args,
        }
    }

    /// The trigger and the responses, if this is `a -> b` or `!a || b || …`.
    pub(super) fn as_rule(&self) -> Option<(&Self, &[Self])> {
        let (first, rest) = self.args.split_first().filter(|(_, rest)| !rest.is_empty())?;
        match (self.formula, first.formula) {
            (Formula::Implies(..), _) => Some((first, rest)),
            (Formula::Or(_), Formula::Not(_)) => Some((&first.args[0], rest)),
            _ => None,
        }
    }

    /// The search of this temporal operator, with `modality` in place of its own.
    pub(super) fn search(&self, modality: Modality) -> Result<Search<'_>> {
        self.search_in(modality, Reading::Actually)
    }

    /// The truth that this temporal operator would have at a position if it were starred.
    pub(super) fn starred_at(&self, modality: Modality, position: usize) -> Result<bool> {
        let mut search = self.search(modality.starred())?;
        Ok(matches!(search.run(position), Finding::Met(_)) == search.sought())
    }

    fn track(&self, reading: Reading) -> &Track {
        self.tracks.get(reading as usize).unwrap_or(&self.tracks[0])
    }

    fn search_in(&self, modality: Modality, reading: Reading) -> Result<Search<'_>> {
        use Formula::{Always, DualPnueli, Next, Release, Until};
        let condition = match self.formula {
            Until(..) | Release(..) => Condition::Argument(self.args[0].track(reading)),
            Next(..) => Condition::False,
            _ => Condition::True,
        };
        let goals = self.goals().iter().map(|goal| goal.track(reading));
        let is_dual = matches!(self.formula, Always(..) | Release(..) | DualPnueli(..));
        Search::new(self.trace.timeline(), modality, condition, goals, !is_dual)
    }

    fn evaluate(&self, reading: Reading, budget: &Budget) -> Result<Track> {
        budget.check()?;
        if let Some(modality) = self.formula.modality() {
            let search = self.search_in(modality, reading)?;
            let hopeful = if search.sought() { Reading::Possibly } else { Reading::Surely };
            return search.track(reading == hopeful, budget);
        }
        let of = |bits| Track::new(bits, self.trace.timeline().turn());
        let negated = |track: &Track| track.zip(track, |a, _| !a);
        let never = of(Bits::zeros(self.trace.len()));
        let all = self.args.iter().map(|argument| argument.track(reading));
        let implies = |a: usize, b: usize| {
            let (a, b) = (self.args[a].track(reading.opposite()), self.args[b].track(reading));
            a.zip(b, |a, b| !a | b)
        };
        Ok(match self.formula {
            Formula::Atom(atom) => of(self.trace.column(atom)?),
            Formula::Not(_) => negated(self.args[0].track(reading.opposite())),
            Formula::Implies(..) => implies(0, 1),
            Formula::Iff(..) => implies(0, 1).zip(&implies(1, 0), |a, b| a & b),
            Formula::And(_) | Formula::Const(true) => {
                all.fold(negated(&never), |so_far, track| so_far.zip(track, |a, b| a & b))
            }
            // What is left is `||` and `false`.
            _ => all.fold(never, |so_far, track| so_far.zip(track, |a, b| a | b)),
        })
    }
}
