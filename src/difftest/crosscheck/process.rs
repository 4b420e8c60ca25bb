//! A child process that does not outlive its handle.

use std::process::Child;

pub(super) struct Running(pub(super) Child);

impl Drop for Running {
    fn drop(&mut self) {
        if let Ok(None) = self.0.try_wait() {
            #[cfg(target_os = "linux")]
            kill_tree(self.0.id());
            // Either fails only if the child has ended by itself.
            _ = self.0.kill();
            _ = self.0.wait();
        }
    }
}

/// A tool is often a script that starts a solver, which would keep running. A process group of its
/// own would be simpler to end, but Ctrl-C would not reach it.
#[cfg(target_os = "linux")]
fn kill_tree(id: u32) {
    use rustix::process::{Pid, Signal, kill_process};
    use std::fs;

    let Some(pid) = i32::try_from(id).ok().and_then(Pid::from_raw) else { return };
    // Once stopped it starts no more children, and reaps none, so their ids stay theirs.
    _ = kill_process(pid, Signal::STOP);
    let child = |entry: fs::DirEntry| {
        let candidate: u32 = entry.file_name().to_str()?.parse().ok()?;
        let status = fs::read_to_string(entry.path().join("status")).ok()?;
        let parent = status.lines().find_map(|line| line.strip_prefix("PPid:"))?;
        (parent.trim().parse() == Ok(id)).then_some(candidate)
    };
    fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(child).for_each(kill_tree);
    _ = kill_process(pid, Signal::KILL);
}
