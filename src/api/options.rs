//! How a job is to be done.

use std::num::NonZeroUsize;
use std::thread;
use std::time::Duration;

use super::Build;
use crate::Words;
use crate::budget::Budget;
use crate::search::Tuning;
use crate::trace::Unit;

/// The kind of word, the build, and the budgets of a job.
///
/// The default is infinite words, the optimised build, every core, and no budget.
///
/// ```
/// use std::time::Duration;
/// use mitppl::{Options, Spec, Verdict, Words};
///
/// // Every event has a later one, so no finite word will do.
/// let spec = Spec::parse("G* F true")?;
/// let options = Options::new().words(Words::Finite).timeout(Duration::from_secs(60));
/// assert_eq!(mitppl::sat(&spec, &options)?.verdict(), Verdict::Unsat);
/// # Ok::<(), mitppl::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) words: Words,
    pub(crate) reference: bool,
    pub(crate) tuning: Tuning,
    pub(crate) jobs: Option<NonZeroUsize>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) max_memory_mib: Option<u64>,
    pub(crate) unit: Option<Unit>,
    /// A budget that is already running, because reading the inputs counts against it too.
    pub(crate) running: Option<Budget>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self {
            words: Words::default(),
            reference: false,
            tuning: Tuning::all(),
            jobs: None,
            timeout: None,
            max_memory_mib: None,
            unit: None,
            running: None,
        }
    }

    /// Asks about finite or infinite words. [`eval`](crate::eval()) and
    /// [`accepts`](crate::accepts) follow the trace instead.
    pub fn words(self, words: Words) -> Self {
        Self { words, ..self }
    }

    /// Answers with the slow baseline: the definitions for [`eval`](crate::eval()), and the paper's
    /// construction elsewhere.
    pub fn reference(self, reference: bool) -> Self {
        Self { reference, ..self }
    }

    /// Uses at most this many threads. The verdict does not depend on it; the witness may.
    pub fn jobs(self, jobs: NonZeroUsize) -> Self {
        Self { jobs: Some(jobs), ..self }
    }

    /// Gives each job this long.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Stops a job once the whole process has this many mebibytes resident.
    pub fn max_memory_mib(self, mib: u64) -> Self {
        Self { max_memory_mib: Some(mib), ..self }
    }

    /// Says what the spec's numbers mean, for a [`Trace`](crate::Trace) whose times have a unit of
    /// their own, as ISO 8601 times do. The default is seconds.
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit: Some(unit), ..self }
    }

    pub(crate) fn budget(&self) -> Budget {
        self.running.clone().unwrap_or_else(|| Budget::new(self.timeout, self.max_memory_mib))
    }

    pub(crate) fn build(&self) -> Build {
        if self.reference {
            return Build::Reference;
        }
        let jobs = self.jobs.or_else(|| thread::available_parallelism().ok());
        Build::Optimised { tuning: self.tuning, jobs: jobs.map_or(1, NonZeroUsize::get) }
    }

    /// The time for one of `questions`, in each of two rounds: first a fair share, so that a hard
    /// question does not starve the others, and then whatever is left.
    pub(crate) fn rounds(&self, questions: usize) -> [Duration; 2] {
        let questions = u32::try_from(questions.max(1)).unwrap_or(u32::MAX);
        [self.timeout.map_or(Duration::MAX, |timeout| timeout / questions), Duration::MAX]
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
