//! Runs a job on a thread with a large stack, and watches it.
//!
//! The job polls its budget, and so can give partial results. This is the backstop for where it
//! cannot: a read that blocks, the oracle, or freeing a large search. The job itself never prints
//! or writes, so it can be abandoned at any moment. Ctrl-C keeps its default, instant effect.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::diagnostics::print_warning;
use super::report::Report;
use crate::budget::Budget;
use crate::error::Diagnostic;
use crate::{Error, ErrorKind, Options, Result};

/// Far more than the limits on nesting allow a job to use. Only what is used becomes resident.
const STACK_BYTES: usize = 64 << 20;
/// How long a job has to stop by itself once a budget has run out.
const TIME_GRACE: Duration = Duration::from_millis(300);
const MEMORY_GRACE: Duration = Duration::from_millis(50);
const POLL: Duration = Duration::from_millis(10);
/// Work that is shorter shows no progress.
const PATIENCE: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);

pub(super) enum Message {
    Warning(Diagnostic),
    /// What the job is doing now.
    Progress(String),
    Done(Result<Report>),
}

pub(super) fn supervise(
    options: &Options,
    job: impl FnOnce(Sender<Message>) -> Result<Report> + Send + 'static,
) -> Result<Report> {
    let (sender, messages) = mpsc::channel();
    let work = move || sender.send(Message::Done(job(sender.clone()))).ok();
    let started = thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
    started.map_err(|error| Error::input(format!("cannot start a thread: {error}")))?;

    let budget = options.budget();
    let mut progress = Progress::default();
    let mut last_within = Duration::ZERO;
    loop {
        match messages.recv_timeout(POLL) {
            Ok(Message::Warning(warning)) => progress.above(|| print_warning(&warning)),
            Ok(Message::Progress(activity)) => progress.activity = activity,
            Ok(Message::Done(result)) => return result,
            Err(RecvTimeoutError::Disconnected) => return Err(Error::bug("the job panicked")),
            Err(RecvTimeoutError::Timeout) => {}
        }
        match budget.check() {
            // A job may give up one question, free its memory, and go on to the next.
            Ok(()) => last_within = budget.elapsed(),
            Err(error) => {
                let grace =
                    if error.kind() == ErrorKind::Memory { MEMORY_GRACE } else { TIME_GRACE };
                if budget.elapsed() > last_within + grace {
                    return Err(error);
                }
            }
        }
        progress.update(&budget);
    }
}

/// One line on a terminal's stderr, which is erased when this is dropped.
#[derive(Default)]
struct Progress {
    activity: String,
    bar: Option<ProgressBar>,
    drawn: Duration,
}

impl Progress {
    fn update(&mut self, budget: &Budget) {
        let elapsed = budget.elapsed();
        if elapsed < PATIENCE.max(self.drawn + REDRAW) {
            return;
        }
        self.drawn = elapsed;
        if io::stderr().is_terminal() {
            let mib = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem >> 20);
            let new = || ProgressBar::new_spinner().with_style(ProgressStyle::default_spinner());
            let bar = self.bar.get_or_insert_with(new);
            bar.set_message(format!("{}: {} s, {mib} MiB", self.activity, elapsed.as_secs()));
            bar.tick();
        }
    }

    fn above(&self, print: impl FnOnce()) {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
