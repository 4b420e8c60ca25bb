//! Limits on time and memory, which long computations poll.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::error::{Error, ErrorKind, Result};

/// Asking the system for the memory in use is slow, so it is done at most this often.
const MEMORY_POLL_MS: u64 = 5;

/// A running allowance. Clones share it.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    started: Instant,
    timeout: Option<Duration>,
    max_memory_mib: Option<u64>,
    /// Milliseconds after `started` at which memory is next measured.
    next_poll: Arc<AtomicU64>,
}

impl Budget {
    /// Starts the clock. Memory is the resident memory of the whole process.
    pub(crate) fn new(timeout: Option<Duration>, max_memory_mib: Option<u64>) -> Self {
        Self { started: Instant::now(), timeout, max_memory_mib, next_poll: Arc::default() }
    }

    pub(crate) fn unlimited() -> Self {
        Self::new(None, None)
    }

    /// This budget, ending `allowance` from now at the latest.
    pub(crate) fn at_most(&self, allowance: Duration) -> Self {
        let end = self.elapsed().saturating_add(allowance);
        Self { timeout: Some(self.timeout.map_or(end, |timeout| timeout.min(end))), ..self.clone() }
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// Fails if the time or the memory is used up. It costs about as much as reading the clock.
    pub(crate) fn check(&self) -> Result<()> {
        if self.timeout.is_none() && self.max_memory_mib.is_none() {
            return Ok(());
        }
        let elapsed = self.elapsed();
        if self.timeout.is_some_and(|timeout| elapsed >= timeout) {
            return Err(Error::new(ErrorKind::Timeout, "the time budget ran out"));
        }
        let now = u64::try_from(elapsed.as_millis()).unwrap_or(u64::MAX);
        if let Some(limit) = self.max_memory_mib
            && now >= self.next_poll.load(Relaxed)
        {
            let used = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64);
            if used >> 20 >= limit {
                let message = format!("the memory budget of {limit} MiB ran out");
                return Err(Error::new(ErrorKind::Memory, message));
            }
            self.next_poll.store(now.saturating_add(MEMORY_POLL_MS), Relaxed);
        }
        Ok(())
    }
}
