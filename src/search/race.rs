//! Lets strategies take turns, on one thread or several, until the question is settled.
//!
//! It is settled when any strategy finds a word, or when each case has a strategy that found none.
//! A strategy that fails, other than by a budget, only drops out; its error is reported if the rest
//! leave the question open. So the verdict does not depend on who is faster.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use super::{Progress, Strategy};
use crate::product::STACK_BYTES;
use crate::query::{Effort, Run};
use crate::{Error, ErrorKind, Result};

/// The work of one turn, in the graph's measure. It takes a fraction of a millisecond.
pub(super) const TURN: usize = 10_000;
/// Most questions are settled within this many turns, before threads would pay.
const TURNS_ALONE: usize = 6;

type Start<'a> = Box<dyn FnOnce() -> Result<Box<dyn Strategy + 'a>> + Send + 'a>;

/// A strategy for one case. It is built at its first turn.
pub(super) struct Entrant<'a> {
    case: usize,
    start: Option<Start<'a>>,
    strategy: Option<Box<dyn Strategy + 'a>>,
}

impl<'a> Entrant<'a> {
    pub(super) fn new(case: usize, start: Start<'a>) -> Self {
        Self { case, start: Some(start), strategy: None }
    }

    fn advance(&mut self) -> Result<Progress> {
        if let Some(start) = self.start.take() {
            self.strategy = Some(start()?);
        }
        self.strategy.as_mut().map_or(Ok(Progress::GaveUp), |strategy| strategy.advance())
    }

    fn work(&self) -> usize {
        self.strategy.as_ref().map_or(0, |strategy| strategy.work())
    }

    fn effort(&self) -> Effort {
        self.strategy.as_ref().map(|strategy| strategy.effort()).unwrap_or_default()
    }
}

/// Whether another strategy might get past this error.
pub(super) fn is_local(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Input | ErrorKind::Limit)
}

pub(super) struct Race<'a> {
    waiting: VecDeque<Entrant<'a>>,
    open: BTreeSet<usize>,
    /// The first error of each case.
    errors: BTreeMap<usize, Error>,
    /// Of the entrants that are out.
    spent: Effort,
    result: Option<Result<Progress>>,
}

impl<'a> Race<'a> {
    pub(super) fn new(entrants: Vec<Entrant<'a>>) -> Self {
        Self {
            open: entrants.iter().map(|entrant| entrant.case).collect(),
            result: entrants.is_empty().then_some(Ok(Progress::NoWord)),
            waiting: entrants.into(),
            errors: BTreeMap::new(),
            spent: Effort::default(),
        }
    }

    fn next(&mut self) -> Option<Entrant<'a>> {
        while self.result.is_none() {
            let least = (0..self.waiting.len()).min_by_key(|&at| self.waiting[at].work())?;
            let entrant = self.waiting.remove(least)?;
            if self.open.contains(&entrant.case) {
                return Some(entrant);
            }
            self.spent = self.spent.and(entrant.effort());
        }
        None
    }

    fn record(&mut self, entrant: Entrant<'a>, progress: Result<Progress>) {
        match progress {
            Ok(Progress::Running) => return self.waiting.push_back(entrant),
            Ok(Progress::GaveUp) => {}
            Ok(Progress::NoWord) => {
                if self.open.remove(&entrant.case) && self.open.is_empty() {
                    self.result.get_or_insert(Ok(Progress::NoWord));
                }
            }
            Err(error) if is_local(&error) => {
                self.errors.entry(entrant.case).or_insert(error);
            }
            Ok(Progress::Found(_)) | Err(_) => {
                self.result.get_or_insert(progress);
            }
        }
        self.spent = self.spent.and(entrant.effort());
    }
}

impl Strategy for Race<'_> {
    fn advance(&mut self) -> Result<Progress> {
        if let Some(mut entrant) = self.next() {
            let progress = entrant.advance();
            self.record(entrant, progress);
        } else if self.result.is_none() {
            let error = self.open.iter().find_map(|case| self.errors.remove(case));
            return Err(error.unwrap_or_else(|| Error::bug("every search gave up")));
        }
        self.result.take().unwrap_or(Ok(Progress::Running))
    }

    fn work(&self) -> usize {
        self.waiting.iter().map(Entrant::work).fold(0, usize::saturating_add)
    }

    fn effort(&self) -> Effort {
        self.waiting.iter().map(Entrant::effort).fold(self.spent, Effort::and)
    }
}

fn lock<'a, 'b>(race: &'b Mutex<Race<'a>>) -> MutexGuard<'b, Race<'a>> {
    race.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes turns until there is a result or nothing is waiting. Entrants never multiply, so the
/// threads that are still busy are then enough.
fn work(race: &Mutex<Race>) {
    loop {
        let Some(mut entrant) = lock(race).next() else { return };
        let progress = entrant.advance();
        lock(race).record(entrant, progress);
    }
}

/// Adds the effort to `spent`, however the race ends.
pub(super) fn run(entrants: Vec<Entrant>, jobs: usize, spent: &mut Effort) -> Result<Option<Run>> {
    let mut race = Race::new(entrants);
    let mut turns = 0;
    let result = loop {
        if jobs > 1 && turns == TURNS_ALONE {
            let threads = jobs.min(race.waiting.len());
            let shared = Mutex::new(race);
            thread::scope(|scope| {
                for _ in 0..threads {
                    // If the system has no thread to give, the loop below does the work.
                    let thread = thread::Builder::new().stack_size(STACK_BYTES);
                    drop(thread.spawn_scoped(scope, || work(&shared)));
                }
            });
            race = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        }
        turns += 1;
        match race.advance() {
            Ok(Progress::Found(run)) => break Ok(Some(run)),
            Ok(Progress::NoWord) => break Ok(None),
            Ok(Progress::Running | Progress::GaveUp) => {}
            Err(error) => break Err(error),
        }
    };
    *spent = spent.and(race.effort());
    result
}
