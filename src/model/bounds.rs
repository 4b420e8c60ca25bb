//! Lower and upper clock bounds for each location, found before the search.
//!
//! A process *needs* a clock up to the largest constant that it can compare the clock's present
//! value with. Needs flow backwards along its edges, and stop only at an assignment that is sure
//! to happen and sure to hit that clock. A copy `x = y` hands to `y` what the process itself needs
//! of `x`, and all that any other process ever needs of `x`, wherever that one may be. A
//! configuration's bounds are then the largest needs of its locations.

use std::collections::{BTreeMap, BTreeSet};

use mitppl_oracle::Relation;
use rustc_hash::FxHashSet;

use super::code::{Cell, Guard, Statement};
use super::declarations::Declarations;
use super::machine::Layout;
use super::ranges::Ranges;

/// The largest `c` in any `x > c` or `x >= c`, and in any `x < c` or `x <= c`, that the value of a
/// clock can still meet. With neither, the clock is dead.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ClockBounds {
    pub(crate) lower: Option<i64>,
    pub(crate) upper: Option<i64>,
}

impl ClockBounds {
    pub(super) fn join(self, other: Self) -> Self {
        Self { lower: self.lower.max(other.lower), upper: self.upper.max(other.upper) }
    }
}

/// By clock.
type Needs = BTreeMap<usize, ClockBounds>;

/// By process and location.
pub(super) type LocalBounds = Vec<Vec<Needs>>;

pub(super) fn local(declarations: &Declarations, layout: &Layout, ranges: &Ranges) -> LocalBounds {
    let participants = declarations.synchronisations.iter().flat_map(|sync| &sync.participants);
    let weak = participants.filter(|p| p.weak).map(|p| (p.process, p.event)).collect();
    let processes = declarations.processes.len();
    let mut analysis =
        Analysis { declarations, layout, ranges, weak, ever: vec![Needs::new(); processes] };
    loop {
        let bounds: LocalBounds = (0..processes).map(|process| analysis.solve(process)).collect();
        let mut changed = false;
        for (ever, locations) in analysis.ever.iter_mut().zip(&bounds) {
            locations.iter().for_each(|needs| changed |= merge(ever, needs));
        }
        if !changed {
            return bounds;
        }
    }
}

struct Analysis<'a> {
    declarations: &'a Declarations,
    layout: &'a Layout,
    ranges: &'a Ranges<'a>,
    /// The processes and events whose guards are also used negated.
    weak: FxHashSet<(usize, usize)>,
    /// What each process needs in any of its locations, as far as is known.
    ever: Vec<Needs>,
}

impl Analysis<'_> {
    fn solve(&self, id: usize) -> Vec<Needs> {
        let process = &self.declarations.processes[id];
        let locations = process.locations.iter();
        let mut needs: Vec<_> =
            locations.map(|location| self.tested(&location.invariant, false)).collect();
        let mut incoming = vec![Vec::new(); needs.len()];
        for edge in &process.edges {
            let negated_too = self.weak.contains(&(id, edge.event));
            merge(&mut needs[edge.source], &self.tested(&edge.guard, negated_too));
            incoming[edge.target].push(edge);
        }
        let mut waiting: BTreeSet<usize> = (0..needs.len()).collect();
        while let Some(target) = waiting.pop_last() {
            for edge in &incoming[target] {
                let mut before = needs[target].clone();
                self.undo(id, &edge.update, &mut before);
                if merge(&mut needs[edge.source], &before) {
                    waiting.insert(edge.source);
                }
            }
        }
        needs
    }

    fn tested(&self, guard: &Guard, negated_too: bool) -> Needs {
        let mut needs = Needs::new();
        for test in &guard.clocks {
            let constant = self.ranges.of(&test.bound).1.max(0);
            let from_below = !matches!(test.relation, Relation::Less | Relation::LessOrEqual);
            let from_above = !matches!(test.relation, Relation::Greater | Relation::GreaterOrEqual);
            let bounds = ClockBounds {
                lower: (from_below || negated_too).then_some(constant),
                upper: (from_above || negated_too).then_some(constant),
            };
            self.clocks(&test.clock).for_each(|clock| _ = raise(&mut needs, clock, bounds));
        }
        needs
    }

    /// Turns the needs after `statements` into those before them.
    fn undo(&self, process: usize, statements: &[Statement], needs: &mut Needs) {
        for statement in statements.iter().rev() {
            match statement {
                Statement::SetClock(clock, _) => self.overwrite(clock, needs),
                Statement::CopyClock { to, from } => {
                    let bounds = self.wanted(process, to, needs);
                    self.overwrite(to, needs);
                    self.clocks(from).for_each(|clock| _ = raise(needs, clock, bounds));
                }
                Statement::If(_, then, otherwise) => {
                    let mut other = needs.clone();
                    self.undo(process, then, needs);
                    self.undo(process, otherwise, &mut other);
                    merge(needs, &other);
                }
                Statement::While(..) => {
                    self.undo_loosely(process, std::iter::once(statement), needs);
                    continue;
                }
                Statement::Assign(..) | Statement::Declare(_) | Statement::Evaluate(_) => {}
            }
            let mut inside = Vec::new();
            for expression in statement.expressions() {
                expression.each_statement(&mut |statement| inside.push(statement));
            }
            self.undo_loosely(process, inside.into_iter(), needs);
        }
    }

    /// As `undo`, if each statement, and each inside it, may run any number of times in any order.
    fn undo_loosely<'s>(
        &self,
        process: usize,
        statements: impl Iterator<Item = &'s Statement>,
        needs: &mut Needs,
    ) {
        let mut copies = Vec::new();
        for statement in statements {
            statement.each_statement(&mut |statement| {
                if let Statement::CopyClock { to, from } = statement {
                    copies.push((to, from));
                }
            });
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (to, from) in &copies {
                let bounds = self.wanted(process, to, needs);
                self.clocks(from).for_each(|clock| changed |= raise(needs, clock, bounds));
            }
        }
    }

    /// What anyone needs of a value that `process` copies to `to`.
    fn wanted(&self, process: usize, to: &Cell, own: &Needs) -> ClockBounds {
        let all =
            self.ever.iter().enumerate().map(|(id, ever)| if id == process { own } else { ever });
        let bounds = all.flat_map(|needs| needs.range(self.clocks(to)).map(|(_, &bounds)| bounds));
        bounds.fold(ClockBounds::default(), ClockBounds::join)
    }

    fn overwrite(&self, cell: &Cell, needs: &mut Needs) {
        let clocks = self.clocks(cell);
        if clocks.len() == 1 {
            needs.remove(&clocks.start);
        }
    }

    fn clocks(&self, cell: &Cell) -> std::ops::Range<usize> {
        let (first, elements) = (self.layout.clocks[cell.array], self.ranges.elements(cell));
        first + elements.start..first + elements.end
    }
}

/// Whether `needs` grew.
fn raise(needs: &mut Needs, clock: usize, bounds: ClockBounds) -> bool {
    let old = needs.get(&clock).copied().unwrap_or_default();
    let grows = old.join(bounds) != old;
    if grows {
        needs.insert(clock, old.join(bounds));
    }
    grows
}

/// Whether `needs` grew.
fn merge(needs: &mut Needs, more: &Needs) -> bool {
    more.iter().fold(false, |grew, (&clock, &bounds)| raise(needs, clock, bounds) | grew)
}
