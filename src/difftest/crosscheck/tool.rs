//! An outside translator, as a command that is run without a shell.

use std::io::{self, BufRead, BufReader, Read};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{fs, thread};

use wait_timeout::ChildExt;

use super::process::Running;
use crate::budget::Budget;
use crate::difftest::question::flag;
use crate::{Error, Result, Words, text};

/// The bytes that are kept of each line of output.
const MAX_LINE: u64 = 200;
const POLL: Duration = Duration::from_millis(20);
/// How long to wait for the output of a command that has ended. A process that it left behind may
/// hold the pipe open for ever.
const GRACE: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Reply {
    /// Whether the formula is satisfiable.
    Verdict(bool),
    /// No verdict, for this reason.
    Refusal(String),
    Timeout,
}

pub(super) struct Tool {
    program: String,
    arguments: Vec<String>,
    limit: Duration,
}

impl Tool {
    pub(super) fn new(command: &str, limit: Duration) -> Result<Self> {
        let mut arguments =
            shlex::split(command).filter(|words| !words.is_empty()).ok_or_else(|| {
                Error::input("the command after --against is empty, or has an unclosed quote")
                    .help("write it like --against 'mightyppl {spec} {words}'")
            })?;
        Ok(Self { program: arguments.remove(0), arguments, limit })
    }

    pub(super) fn ask(&self, spec: &str, words: Words, budget: &Budget) -> Result<Reply> {
        let failed = |error: io::Error| {
            Error::input(format!("cannot run `{}`: {error}", text::escape(&self.program)))
        };
        let folder = tempfile::tempdir().map_err(failed)?;
        let path = folder.path().join("spec.mitl");
        fs::write(&path, format!("{spec}\n")).map_err(failed)?;
        let filled = |argument: &String| {
            argument.replace("{words}", flag(words)).replace("{spec}", &path.to_string_lossy())
        };
        let mut command = Command::new(&self.program);
        command.args(self.arguments.iter().map(filled));
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut running = Running(command.spawn().map_err(failed)?);
        let verdicts = running.0.stdout.take().map(|output| first_two(output, verdict));
        let nonblank = |line: &str| (!line.trim().is_empty()).then(|| line.trim().to_owned());
        let complaints = running.0.stderr.take().map(|output| first_two(output, nonblank));

        let started = Instant::now();
        let status = loop {
            budget.check()?;
            match running.0.wait_timeout(POLL).map_err(failed)? {
                Some(status) => break status,
                None if started.elapsed() >= self.limit => return Ok(Reply::Timeout),
                None => {}
            }
        };
        let reason = match (next(&verdicts), next(&verdicts)) {
            (Some(verdict), None) if status.code().is_some() => return Ok(Reply::Verdict(verdict)),
            (Some(_), Some(_)) => "it printed both verdicts".to_owned(),
            _ => next(&complaints).unwrap_or_else(|| "it printed no verdict".to_owned()),
        };
        Ok(Reply::Refusal(format!("{} ({status})", text::escape(&reason))))
    }
}

fn verdict(line: &str) -> Option<bool> {
    let starts = |word| line.starts_with(word);
    (starts("SATISFIABLE") || starts("NOT SATISFIABLE")).then(|| starts("SATISFIABLE"))
}

/// Reads `output` to its end on another thread, and sends the first two different things that `pick`
/// finds in its lines, from which colours are removed.
fn first_two<T: Clone + PartialEq + Send + 'static>(
    output: impl Read + Send + 'static,
    pick: fn(&str) -> Option<T>,
) -> Receiver<T> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || -> io::Result<()> {
        let (mut output, mut line, mut sent) = (BufReader::new(output), Vec::new(), Vec::new());
        while output.by_ref().take(MAX_LINE).read_until(b'\n', &mut line)? > 0 {
            if !line.ends_with(b"\n") {
                output.skip_until(b'\n')?;
            }
            let plain = anstream::adapter::strip_str(&String::from_utf8_lossy(&line)).to_string();
            if let Some(found) =
                pick(&plain).filter(|found| sent.len() < 2 && !sent.contains(found))
            {
                sent.push(found.clone());
                // Nobody listens after a timeout.
                _ = sender.send(found);
            }
            line.clear();
        }
        Ok(())
    });
    receiver
}

fn next<T>(receiver: &Option<Receiver<T>>) -> Option<T> {
    receiver.as_ref()?.recv_timeout(GRACE).ok()
}
