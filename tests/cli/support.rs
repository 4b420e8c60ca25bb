//! Running the command, in the checkout or in a scratch folder.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, thread};

use serde_json::Value;
use tempfile::TempDir;

/// What a run left behind.
#[derive(Debug)]
pub struct Output {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    /// The one object that `--json` prints.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }

    /// The verdict, from the JSON or the first word of the text. The exit code must go with it.
    #[track_caller]
    pub fn verdict(&self) -> String {
        let verdict = if self.stdout.starts_with('{') {
            self.json()["verdict"].as_str().unwrap_or("").to_owned()
        } else {
            self.stdout.chars().take_while(char::is_ascii_alphabetic).collect()
        };
        let code = match verdict.as_str() {
            "holds" | "sat" | "equivalent" | "clean" | "agree" => 0,
            "violated" | "unsat" | "different" | "findings" | "disagree" => 1,
            "unknown" => 3,
            _ => panic!("no verdict: {self:#?}"),
        };
        assert_eq!(self.code, code, "{self:#?}");
        verdict
    }

    /// Asserts that the run ended in an error that mentions `cause`.
    #[track_caller]
    pub fn assert_error(&self, cause: &str) {
        assert!(self.code == 2 && self.stderr.contains(cause), "expected {cause:?}: {self:#?}");
    }
}

/// The command, not yet started, in `folder`.
pub fn command(folder: &Path, args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mitppl"));
    command.current_dir(folder).args(args).env_remove("CLICOLOR_FORCE");
    command
}

/// Runs any command to its end, with `input` on its stdin.
pub fn finish(command: &mut Command, input: &[u8]) -> Output {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("the command starts");
    let mut stdin = child.stdin.take().expect("stdin is piped");
    let output = thread::scope(|scope| {
        // The command is free to stop reading.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().expect("the command ends")
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
    let code = output.status.code().unwrap_or_else(|| panic!("{command:?} was killed: {stderr}"));
    Output { code, stdout, stderr }
}

/// Runs `mitppl` at the top of the checkout.
pub fn mitppl(args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Output {
    finish(&mut command(&repo(""), args), b"")
}

/// A path from the top of the checkout.
pub fn repo(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A scratch folder, removed when it is dropped.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().expect("a scratch folder"))
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), content).expect("the file is written");
        self
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// Runs `mitppl` in the folder.
    pub fn run(&self, args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Output {
        self.pipe(args, "")
    }

    /// Runs `mitppl` in the folder, with `input` on its stdin.
    pub fn pipe(
        &self,
        args: impl IntoIterator<Item = impl AsRef<OsStr>>,
        input: impl AsRef<[u8]>,
    ) -> Output {
        finish(&mut command(self.0.path(), args), input.as_ref())
    }
}
