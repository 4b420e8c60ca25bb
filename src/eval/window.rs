//! The stretches of time in which a requirement looks for something.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

use mitppl_oracle::{Bound, Direction, Formula, Modality, Time};

use super::node::Node;
use crate::budget::Budget;
use crate::trace::Trace;
use crate::{Result, syntax};

/// An operator's interval, laid off from one event. A missing end is infinite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) from: Option<Bound>,
    pub(crate) to: Option<Bound>,
}

impl Span {
    pub(super) fn new(now: Time, Modality { direction, interval, .. }: Modality) -> Result<Self> {
        let is_future = direction == Direction::Future;
        let lay_off = |bound: Bound| {
            let value = if is_future { now.plus(bound.value) } else { now.minus(bound.value) };
            value.map(|value| Bound { value, ..bound })
        };
        let (near, far) =
            (Some(lay_off(interval.lower())?), interval.upper().map(lay_off).transpose()?);
        Ok(if is_future { Self { from: near, to: far } } else { Self { from: far, to: near } })
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.from {
            Some(from) => write!(f, "{}{}, ", if from.closed { '[' } else { '(' }, from.value)?,
            None => f.write_str("(-infty, ")?,
        }
        match self.to {
            Some(to) => write!(f, "{}{}", to.value, if to.closed { ']' } else { ')' }),
            None => f.write_str("infty)"),
        }
    }
}

/// A temporal operator, asked at one event.
#[derive(Clone, Debug)]
pub(crate) struct Window {
    /// The operator with its arguments.
    pub(crate) label: String,
    pub(crate) position: usize,
    pub(crate) span: Span,
    /// Whether the operator has the value that the requirement wants, if it wants a certain one.
    pub(crate) is_met: Option<bool>,
    /// Whether a longer trace could change that.
    pub(crate) is_open: bool,
}

/// The windows that `formula` asks about at the events in `shown`, operator by operator. An
/// operator without an interval has none, unless it waits for a goal and is inside another.
pub(crate) fn windows(
    formula: &Formula,
    trace: &Trace,
    shown: Range<usize>,
    budget: &Budget,
) -> Result<Vec<Window>> {
    let mut root = Node::new(formula, trace, budget)?;
    root.bracket(budget)?;
    let mut walk = Walk { shown, windows: Vec::new(), budget };
    walk.visit(&root, &BTreeSet::from([0]), Some(true))?;
    Ok(walk.windows)
}

struct Walk<'a> {
    shown: Range<usize>,
    windows: Vec<Window>,
    budget: &'a Budget,
}

impl Walk<'_> {
    /// `node` is asked at these positions, in the hope that it is `wanted`.
    fn visit(&mut self, node: &Node, asked: &BTreeSet<usize>, wanted: Option<bool>) -> Result<()> {
        self.budget.check()?;
        let opposite = wanted.map(|wanted| !wanted);
        if let Some(modality) = node.formula.modality() {
            return self.visit_temporal(node, modality, asked, wanted);
        }
        if let Some((trigger, responses)) = node.as_rule() {
            let triggered = asked.iter().copied().filter(|&at| trigger.at(at)).collect();
            self.visit(trigger, &triggered, None)?;
            return responses.iter().try_for_each(|node| self.visit(node, &triggered, wanted));
        }
        let wanted = match node.formula {
            Formula::Not(_) => opposite,
            Formula::Iff(..) => None,
            _ => wanted,
        };
        // Where the whole is as wanted, a part that is not has done no harm.
        node.args.iter().try_for_each(|part| {
            let is_relevant = |&at: &usize| {
                matches!(node.formula, Formula::Not(_))
                    || wanted.is_none()
                    || part.at(at) == node.at(at)
            };
            let is_needed = wanted == Some(matches!(node.formula, Formula::And(_)));
            let asked = asked.iter().copied().filter(|at| is_needed || is_relevant(at)).collect();
            self.visit(part, &asked, wanted)
        })
    }

    fn visit_temporal(
        &mut self,
        node: &Node,
        modality: Modality,
        asked: &BTreeSet<usize>,
        wanted: Option<bool>,
    ) -> Result<()> {
        let search = node.search(modality)?;
        // The requirement wants the search to fail, so it asks the goals all over the window.
        let is_universal = wanted == Some(!search.sought());
        let has_window = modality.interval != mitppl_oracle::Interval::ALL
            || !is_universal && !matches!(node.formula, Formula::Next(..)) && !asked.contains(&0);
        let label = syntax::print(node.formula);
        let mut inner = BTreeSet::new();
        for &position in asked {
            if has_window {
                self.windows.push(Window {
                    label: label.clone(),
                    position,
                    span: Span::new(node.trace.timeline().time(position)?, modality)?,
                    is_met: wanted.map(|wanted| wanted == node.at(position)),
                    is_open: !node.is_final(position),
                });
            }
            let window = search.window(position);
            let window = window.start.max(self.shown.start)..window.end.min(self.shown.end);
            if is_universal {
                // Windows only move forwards, so what overlaps the one before is already there.
                let fresh = inner.last().map_or(0, |last| last + 1).max(window.start);
                inner.extend(fresh..window.end);
            } else if let Some(goal) = node.goals().first() {
                let mut hits = window.filter(|&at| goal.at(at) == search.sought());
                let is_future = modality.direction == Direction::Future;
                inner.extend(if is_future { hits.next() } else { hits.next_back() });
            }
        }
        node.goals().first().map_or(Ok(()), |goal| self.visit(goal, &inner, wanted))
    }
}
