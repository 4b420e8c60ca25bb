//! Depth first from the start. It decides every question, given time.

use mitppl_oracle::Formula;

use super::descent::{Descent, Event, Order};
use super::graph::Graph;
use super::race::TURN;
use super::{Progress, Setting, Strategy, witness};
use crate::Result;
use crate::query::{Effort, Run};

/// After a drifting word, a periodic one is sought for this much more work.
const PATIENCE: usize = 100 * TURN;
/// The work after which an eager dive has half a full share of the turns, and ever less.
const EAGER_HALF_SHARE: usize = 100 * TURN;

pub(super) struct Dive<'a> {
    graph: Graph<'a>,
    order: Order,
    descent: Descent,
    /// The zones from before a restart.
    earlier_zones: usize,
    /// A word that is not periodic, and the work at which to settle for it.
    drifting: Option<(Run, usize)>,
}

impl<'a> Dive<'a> {
    pub(super) fn new(formula: &Formula, setting: &'a Setting, order: Order) -> Result<Self> {
        let mut graph = Graph::new(formula, setting)?;
        let descent = Descent::new(graph.start(), Vec::new(), order, &mut graph);
        Ok(Self { graph, order, descent, earlier_zones: 0, drifting: None })
    }
}

impl Strategy for Dive<'_> {
    fn advance(&mut self) -> Result<Progress> {
        let graph = &mut self.graph;
        match self.descent.advance(graph, TURN)? {
            Event::Paused => {}
            Event::Found(run) => return Ok(Progress::Found(run)),
            Event::Exhausted => {
                let drifting = self.drifting.take();
                return Ok(drifting.map_or(Progress::NoWord, |(run, _)| Progress::Found(run)));
            }
            Event::Aperiodic(..) if !graph.ticks() => {
                self.earlier_zones = self.descent.zones();
                graph.restart(true);
                self.descent = Descent::new(graph.start(), Vec::new(), self.order, graph);
            }
            Event::Aperiodic(prefix, cycle) if self.drifting.is_none() => {
                let run = witness::drifting(graph, prefix, cycle)?;
                self.drifting = Some((run, graph.work() + PATIENCE));
            }
            Event::Aperiodic(..) => {}
        }
        let settled = self.drifting.take_if(|(_, patience)| graph.work() > *patience);
        Ok(settled.map_or(Progress::Running, |(run, _)| Progress::Found(run)))
    }

    fn work(&self) -> usize {
        let work = self.graph.work();
        match self.order {
            Order::Frugal => work,
            Order::Eager => work.saturating_add((work / EAGER_HALF_SHARE).saturating_mul(work)),
        }
    }

    fn effort(&self) -> Effort {
        Effort {
            clocks: self.graph.most_clocks(),
            zones: self.earlier_zones + self.descent.zones(),
        }
    }
}
