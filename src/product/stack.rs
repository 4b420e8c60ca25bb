//! Room for the walk through the testers, which recurses once per tester.

use std::thread;

use mitppl_oracle::Formula;

/// Enough for the most testers that a product may have.
pub(crate) const STACK_BYTES: usize = 64 << 20;
/// Up to this many subformulas, any thread's stack will do.
const SMALL_FORMULA: usize = 200;

/// Does a job on the product of `formula`, in a thread of its own if the formula is large.
pub(crate) fn with_stack<T: Send>(formula: &Formula, job: impl Fn() -> T + Sync) -> T {
    if formula.subformulas().nth(SMALL_FORMULA).is_none() {
        return job();
    }
    thread::scope(|scope| {
        match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &job) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => job(),
        }
    })
}
