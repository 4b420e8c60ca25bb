//! Runs one process under limits, and measures it from outside.

use std::ffi::OsStr;
use std::io::{Read, Seek, SeekFrom};
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::Result;

/// The address space that any process may use.
const MAX_KIB: u64 = 4 << 20;

/// Only the end of a long output is read: a child's peak memory starts at that of this process.
const KEPT_BYTES: u64 = 1 << 20;

pub struct Finished {
    /// Wall time, with that of the shell which sets the limits.
    pub seconds: f64,
    /// The peak of resident memory.
    pub mib: f64,
    pub stdout: String,
    pub stderr: String,
    /// It used up its CPU time.
    pub stopped: bool,
}

pub fn run(command: &[impl AsRef<OsStr>], cpu_seconds: u32) -> Result<Finished> {
    let limits = format!("ulimit -c 0; ulimit -v {MAX_KIB}; ulimit -t {cpu_seconds}; exec \"$@\"");
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    let mut shell = Command::new("sh");
    shell.args(["-c", &limits, "sh"]).args(command).stdin(Stdio::null());
    shell.stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    let started = Instant::now();
    let ended = shell.spawn()?.wait4()?;
    let seconds = started.elapsed().as_secs_f64();
    let text = |mut file: std::fs::File| -> Result<String> {
        let mut bytes = Vec::new();
        file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(KEPT_BYTES)))?;
        file.read_to_end(&mut bytes)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    };
    let cpu = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
    Ok(Finished {
        seconds,
        mib: ended.rusage.maxrss as f64 / f64::from(1 << 20),
        stdout: text(stdout)?,
        stderr: text(stderr)?,
        stopped: ended.status.code().is_none() && cpu >= 0.95 * f64::from(cpu_seconds),
    })
}

/// The fastest of some runs, and of more where they are short and so the more noisy.
pub fn fastest<T>(mut run: impl FnMut() -> Result<T>, seconds: impl Fn(&T) -> f64) -> Result<T> {
    let mut best = run()?;
    let runs = match seconds(&best) {
        ..0.05 => 5,
        ..0.5 => 3,
        _ => 1,
    };
    for _ in 1..runs {
        let next = run()?;
        if seconds(&next) < seconds(&best) {
            best = next;
        }
    }
    Ok(best)
}

pub fn is_on_path(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).any(|folder| folder.join(program).is_file())
}
