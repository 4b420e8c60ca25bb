//! The process `Round`: it waits for an event, gives out the turns, and judges the result.

use mitppl_oracle::Relation;

use super::build::{self, equals, reset, set};
use super::observe::Observer;
use super::turns::{Progress, Turns};
use crate::model::{Declarations, Edge, Expr, Guard, Location, Process, Statement, Urgency};

struct Round {
    process: Process,
    /// The event of the edges that it takes alone.
    own: usize,
}

/// Returns the process with its location `accept`, and for infinite words the integer that is 1
/// there. Visits are at least `period` apart. Any positive period would do, but a short one makes
/// many zones that differ only in how often it has gone by.
pub(super) fn add(
    network: &mut Declarations,
    turns: Turns,
    observer: Option<Observer>,
    period: i64,
) -> ((usize, usize), Option<usize>) {
    let id = network.processes.len();
    let process = Process { name: "Round".to_owned(), ..Process::default() };
    let mut round = Round { process, own: build::event(network, "step") };

    // The locations are in the order in which a round passes them, so each edge leads to the next.
    if let Some(observer) = &observer {
        let at = round.location("observe", Urgency::Committed);
        round.edge(at, at + 1, Guard::default(), observer.sample.clone());
    }
    for (index, turn) in turns.each.into_iter().enumerate() {
        let at = round.location(&format!("before_{}", index + 1), Urgency::Committed);
        round.edge(at, at + 1, Guard::default(), turn.after).event = turn.event;
        build::synchronise(network, [turn.process, id], turn.event);
    }
    let judge = round.location("judge", Urgency::Committed);
    let accept = round.location("accept", Urgency::Committed);
    round.process.locations[0].initial = true;

    let mut at_end = turns.at_end;
    let accepting = match turns.progress {
        Progress::Unfinished(unfinished) => {
            round.edge(judge, accept, when(equals(unfinished, 0)), vec![]);
            at_end.push(set(unfinished, 0));
            None
        }
        Progress::Met { integer, sets } => {
            let accepting = build::integer(network, "accepting", 1, 0);
            let elapsed = build::clock(network, "elapsed");
            let clocks = vec![build::test(elapsed, Relation::GreaterOrEqual, period)];
            let guard = Guard { clocks, ..when(equals(integer, sets)) };
            round.edge(
                judge,
                accept,
                guard,
                vec![set(integer, 0), set(accepting, 1), reset(elapsed)],
            );
            round.edge(accept, judge, Guard::default(), vec![set(accepting, 0)]);
            Some(accepting)
        }
    };
    match observer {
        Some(observer) => {
            round.follow(&observer, judge, at_end);
            if let Some((event, processes)) = observer.wake {
                processes.into_iter().for_each(|own| build::synchronise(network, [own, id], event));
            }
        }
        None => {
            let wait = round.location("wait", Urgency::Normal);
            round.edge(judge, wait, Guard::default(), at_end);
            round.edge(wait, 0, Guard::default(), vec![]);
        }
    }
    network.processes.push(round.process);
    ((id, accept), accepting)
}

impl Round {
    /// Lets the model move after a round, and starts the next when it has.
    fn follow(&mut self, observer: &Observer, judge: usize, mut at_end: Vec<Statement>) {
        at_end.push(set(observer.busy, 0));
        let rests = [
            ("wait", Urgency::Normal, observer.urgent.clone().negated()),
            ("hurry", Urgency::Urgent, observer.urgent.clone()),
        ];
        for (name, urgency, condition) in rests.into_iter().filter(|r| r.2.constant() != Some(0)) {
            let rest = self.location(name, urgency);
            self.edge(judge, rest, when(condition), at_end.clone());
            let clocks = vec![build::test(observer.lag, Relation::LessOrEqual, 0)];
            let moved = Guard { clocks, ..when(equals(observer.busy, 1)) };
            for event in [self.own].into_iter().chain(observer.wake.as_ref().map(|wake| wake.0)) {
                self.edge(rest, 0, moved.clone(), vec![]).event = event;
            }
        }
    }

    fn location(&mut self, name: &str, urgency: Urgency) -> usize {
        self.process.locations.push(Location { name: name.into(), urgency, ..Location::default() });
        self.process.locations.len() - 1
    }

    fn edge(&mut self, from: usize, to: usize, guard: Guard, update: Vec<Statement>) -> &mut Edge {
        self.process.edges.push_mut(Edge { guard, update, ..build::edge(from, to, self.own) })
    }
}

fn when(condition: Expr) -> Guard {
    let conditions = if condition.constant() == Some(1) { vec![] } else { vec![condition] };
    Guard { conditions, clocks: vec![] }
}
