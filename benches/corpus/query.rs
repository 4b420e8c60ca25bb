//! A question with its expected verdict, and what mitppl takes to answer it.

use std::fs;
use std::path::{Path, PathBuf};

use crate::peers::Timed;
use crate::{Result, process};

const TIMEOUT_SECONDS: u32 = 30;
/// What `timeout` stands for in the paper's tables.
const PAPER_TIMEOUT_SECONDS: f64 = 300.0;

pub struct Query {
    pub name: String,
    pub spec: String,
    pub is_finite: bool,
    /// The model's name, and the value of `--free`.
    pub model: Option<(String, Option<String>)>,
    pub verdict: String,
    pub paper: Option<Timed>,
}

pub struct Measurement {
    pub seconds: f64,
    pub mib: f64,
    pub clocks: u64,
    pub zones: u64,
}

pub fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benchmarks")
}

pub fn corpus() -> Result<Vec<Query>> {
    let mut queries = Vec::new();
    for row in fs::read_to_string(folder().join("cases.tsv"))?.lines().skip(1) {
        let [spec, words, model, free, verdict, paper] = row.split('\t').collect::<Vec<_>>()[..]
        else {
            return Err(format!("a row of cases.tsv does not have six cells: {row}").into());
        };
        let given = |cell: &str| (cell != "-").then(|| cell.to_owned());
        let stopped = paper == "timeout";
        let seconds = if stopped { PAPER_TIMEOUT_SECONDS } else { paper.parse()? };
        queries.push(Query {
            name: format!("{spec} {words}"),
            spec: fs::read_to_string(folder().join(format!("specs/{spec}.mitl")))?,
            is_finite: words == "fin",
            model: given(model).map(|model| (model, given(free))),
            verdict: verdict.to_owned(),
            paper: Some(Timed { seconds, stopped, mode: "" }),
        });
    }
    Ok(queries)
}

impl Query {
    pub fn words(&self) -> &'static str {
        if self.is_finite { "--fin" } else { "--inf" }
    }

    /// Fails unless the verdict is the expected one. The command has each witness checked.
    pub fn measure(&self) -> Result<Measurement> {
        let spec = tempfile::NamedTempFile::new()?;
        fs::write(&spec, &self.spec)?;
        let job = if self.model.is_some() { "check" } else { "sat" };
        let mut command = vec![env!("CARGO_BIN_EXE_mitppl").to_owned(), job.to_owned()];
        command.push(spec.path().display().to_string());
        if let Some((model, free)) = &self.model {
            command.push(folder().join(format!("models/{model}.tck")).display().to_string());
            command.extend(free.iter().map(|names| format!("--free={names}")));
        }
        command.extend([
            self.words().into(),
            "--json".into(),
            format!("--timeout={TIMEOUT_SECONDS}"),
        ]);

        let run = || {
            let run = process::run(&command, 64 * TIMEOUT_SECONDS)?;
            let answer: serde_json::Value = serde_json::from_str(&run.stdout).unwrap_or_default();
            if answer["verdict"] != *self.verdict {
                let Self { name, verdict, .. } = self;
                return Err(
                    format!("{name} should be {verdict}: {}{}", run.stdout, run.stderr).into()
                );
            }
            let figure = |name: &str| answer["stats"][name].as_u64().ok_or("a figure is missing");
            let (clocks, zones) = (figure("clocks")?, figure("zones")?);
            Ok(Measurement { seconds: run.seconds, mib: run.mib, clocks, zones })
        };
        process::fastest(run, |measurement| measurement.seconds)
    }
}
