//! Short ways to add to a network.

use mitppl_oracle::Relation;

use crate::model::{
    Cell, ClockArray, ClockTest, Declarations, Edge, Event, Expr, Participant, Statement,
    Synchronisation, Variable,
};

/// An integer in `0..=max`.
pub(super) fn integer(network: &mut Declarations, name: &str, max: usize, initial: usize) -> usize {
    network.variables.push(Variable::new(name, 1, 0, max as i32, initial as i32));
    network.variables.len() - 1
}

pub(super) fn clock(network: &mut Declarations, name: &str) -> usize {
    network.clocks.push(ClockArray::new(name, 1));
    network.clocks.len() - 1
}

pub(super) fn event(network: &mut Declarations, name: &str) -> usize {
    network.events.push(Event::new(name));
    network.events.len() - 1
}

/// The updates of the first process run first.
pub(super) fn synchronise(network: &mut Declarations, processes: [usize; 2], event: usize) {
    let participants = processes.map(|process| Participant { process, event, weak: false }).into();
    network.synchronisations.push(Synchronisation { participants, urgent: false });
}

pub(super) fn edge(source: usize, target: usize, event: usize) -> Edge {
    Edge { source, target, event, ..Edge::default() }
}

pub(super) fn number(value: usize) -> Expr {
    Expr::Constant(value as i64)
}

pub(super) fn read(variable: usize) -> Expr {
    Expr::Read(Cell::scalar(variable))
}

pub(super) fn equals(variable: usize, value: usize) -> Expr {
    Expr::compare(read(variable), Relation::Equal, number(value))
}

pub(super) fn assign(variable: usize, value: Expr) -> Statement {
    Statement::Assign(Cell::scalar(variable), value)
}

pub(super) fn set(variable: usize, value: usize) -> Statement {
    assign(variable, number(value))
}

pub(super) fn reset(clock: usize) -> Statement {
    Statement::SetClock(Cell::scalar(clock), number(0))
}

pub(super) fn test(clock: usize, relation: Relation, constant: i64) -> ClockTest {
    ClockTest { clock: Cell::scalar(clock), relation, bound: Expr::Constant(constant), when: None }
}
