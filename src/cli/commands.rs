//! Each command: read the inputs, call the library, and fill a report.

use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use clap::CommandFactory;
use mitppl_oracle::Formula;
use serde_json::{Value, json};

use super::args::{
    self, Cli, Command, Crosscheck, Environment, Inputs, OnTrace, Search, Translate,
};
use super::files::Files;
use super::report::{Exit, Report};
use super::watchdog::Message;
use crate::difftest::crosscheck;
use crate::error::Diagnostic;
use crate::{Error, Format, Model, Options, Outcome, Result, Spec, Trace, Warning, Words, plot};

pub(super) struct Job {
    pub(super) options: Options,
    /// The kind of word, if the user chose one.
    pub(super) words: Option<Words>,
    pub(super) json: bool,
    pub(super) messages: Sender<Message>,
}

impl Job {
    pub(super) fn run(&self, command: &Command) -> Result<Report> {
        match command {
            Command::Eval(args) => self.on_trace(args, crate::eval),
            Command::Accepts(args) => self.on_trace(args, crate::accepts),
            Command::Sat(search) => {
                search.claim_outputs()?;
                let ([spec], []) = self.read(&search.inputs, "one spec")?;
                self.searched(search, &crate::sat(&spec, &self.options)?, &spec)
            }
            Command::Check { search, environment } => {
                search.claim_outputs()?;
                let ([spec], [model]) = self.read(&search.inputs, "a spec and a model")?;
                let model = self.model(model, environment)?;
                self.searched(search, &crate::check(&spec, &model, &self.options)?, &spec)
            }
            Command::Compare(search) => {
                search.claim_outputs()?;
                let ([first, second], []) = self.read(&search.inputs, "two specs")?;
                let outcome = crate::compare(&first, &second, &self.options)?;
                let second_fails = outcome.differences.first().is_some_and(|d| d.satisfies_first);
                self.searched(search, &outcome, if second_fails { &second } else { &first })
            }
            Command::Lint(inputs) => {
                let ([spec], []) = self.read(inputs, "one spec")?;
                let mut report = self.report(&crate::lint(&spec, &self.options)?, &spec);
                report.json.entry("findings").or_insert(json!([]));
                Ok(report)
            }
            Command::Translate(args) => self.translate(args),
            Command::Crosscheck(args) => self.crosscheck(args),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Cli::command(), "mitppl", &mut script);
                let text = String::from_utf8_lossy(&script).into_owned();
                let mut report = Report { text, ..Report::default() };
                report.set("text", report.text.as_str().into());
                Ok(report)
            }
            Command::MightyPpl(arguments) => arguments.run(self),
        }
    }

    /// Reads the specs, each from `-f` or from a file, and gives the files that follow them.
    fn read<'a, const SPECS: usize, const OTHERS: usize>(
        &self,
        inputs: &'a Inputs,
        expected: &str,
    ) -> Result<([Spec; SPECS], [&'a Path; OTHERS])> {
        let Inputs { files, formulas, file_first } = inputs;
        let miscounted = || {
            let (files, formulas) = (files.len(), formulas.len());
            Error::input(format!(
                "expected {expected}, but got {files} file(s) and {formulas} formula(s)"
            ))
            .help("a spec is a file, or -f 'FORMULA'; see --help")
        };
        if formulas.len() > SPECS || formulas.len() + files.len() != SPECS + OTHERS {
            return Err(miscounted());
        }
        self.progress("reading");
        let (spec_files, others) = files.split_at(files.len() - OTHERS);
        let mut specs: Vec<_> = formulas.iter().map(|text| Spec::parse(text)).collect();
        let at = if *file_first { 0 } else { specs.len() };
        specs.splice(
            at..at,
            spec_files.iter().map(|path| Spec::read(path).map_err(|e| or_formula(e, path))),
        );
        let specs = specs.into_iter().map(|spec| Ok(self.warned(spec?, Spec::warnings)));
        let specs = specs.collect::<Result<Vec<_>>>()?.try_into().map_err(|_| miscounted())?;
        self.progress("searching");
        Ok((specs, std::array::from_fn(|at| others[at].as_path())))
    }

    fn model(&self, path: &Path, environment: &Environment) -> Result<Model> {
        let model = self.warned(Model::read(path)?, Model::warnings);
        Ok(model.free(args::names(&environment.free)).accept(args::names(&environment.accept)))
    }

    fn on_trace(
        &self,
        args: &OnTrace,
        judge: fn(&Spec, &Trace, &Options) -> Result<Outcome>,
    ) -> Result<Report> {
        let mut files = Files::reading(&args.inputs.files)?;
        args.plot.iter().try_for_each(|path| files.claim(path))?;
        let ([spec], [trace]) = self.read(&args.inputs, "a spec and a trace")?;
        let options = Options { unit: args.unit, ..self.options.clone() };
        self.progress("reading the trace");
        let trace = self.warned(Trace::read(trace, &spec, &options)?, Trace::warnings);
        match (self.words, trace.words()) {
            (Some(Words::Finite), Words::Infinite) => {
                self.warn("--fin is ignored: the trace has a loop")
            }
            (Some(Words::Infinite), Words::Finite) => {
                self.warn("--inf is ignored: the trace has no loop")
            }
            _ => {}
        }
        self.progress("evaluating");
        let outcome = judge(&spec, &trace, &options)?;
        let mut report = self.report(&outcome, &spec);
        if let Some(path) = &args.plot
            && report.exit != Exit::Unknown
        {
            report.save(path, plot::log(&trace.events, &rows(&spec), &options.budget())?);
        }
        Ok(report)
    }

    /// The report of a search, with its witness saved and drawn against `spec`.
    fn searched(&self, search: &Search, outcome: &Outcome, spec: &Spec) -> Result<Report> {
        let mut report = self.report(outcome, spec);
        let Some(witness) = outcome.witness() else {
            for path in search.outputs() {
                self.warn(format!("there is no witness, so {} is not written", path.display()));
            }
            return Ok(report);
        };
        if let Some(path) = &search.witness {
            report.save(path, witness.to_json());
        }
        if let Some(path) = &search.plot {
            let budget = self.options.budget();
            report.save(
                path,
                plot::witness(witness.letters(), witness.ending, &rows(spec), &budget)?,
            );
        }
        Ok(report)
    }

    fn translate(&self, args: &Translate) -> Result<Report> {
        let Translate { inputs, to, layout, output, model, environment } = args;
        if model.is_none() && !(environment.free.is_empty() && environment.accept.is_empty()) {
            return Err(Error::input("--free and --accept are about a model").help("add --model"));
        }
        let output = output.as_deref().filter(|&path| path != "-");
        let mut files = Files::reading(inputs.files.iter().chain(model))?;
        output.iter().try_for_each(|path| files.claim(path))?;
        let ([spec], []) = self.read(inputs, "one spec")?;
        let model = model.as_ref().map(|path| self.model(path, environment)).transpose()?;

        let extension = output.and_then(Path::extension).unwrap_or_default();
        let chosen =
            |&&(name, format): &&(&str, Format)| to.map_or(extension == name, |to| to == format);
        let (name, format) = *args::FORMATS.iter().find(chosen).unwrap_or(&args::FORMATS[0]);
        self.progress("translating");
        let export = crate::translate(&spec, model.as_ref(), format, *layout, &self.options)?;
        self.warn_all(export.warnings());

        let mut report = Report::default();
        report.effort.clocks = export.clocks;
        report.set("format", name.into());
        if let Some(path) = output {
            report.save(path, export.text());
            if let Some((extension, query)) = export.query()
                && !super::files::is_stream(path)
            {
                files.claim(&path.with_extension(extension))?;
                report.save(&path.with_extension(extension), query);
            }
            let written = report.files.iter().map(|(path, _)| path.to_string_lossy()).collect();
            report.set("files", written);
        } else if !self.json {
            report.text = export.text().to_owned();
        } else if format == Format::Json {
            report.json.extend(members(serde_json::from_str(export.text()))?);
        } else {
            report.set("text", export.text().into());
            export.query().iter().for_each(|&(_, query)| report.set("query", query.into()));
        }
        Ok(report)
    }

    fn crosscheck(&self, args: &Crosscheck) -> Result<Report> {
        let usual = crosscheck::Settings::default();
        let settings = crosscheck::Settings {
            seed: args.seed.unwrap_or(usual.seed),
            cases: args.cases.unwrap_or(usual.cases),
            first: args.first_case.unwrap_or(usual.first),
            limit: args.case_timeout.unwrap_or(usual.limit),
            against: args.against.clone(),
            operators: args.operators.clone(),
            words: self.words,
        };
        let mut progress = |done| self.progress(format!("{done} of {} cases", settings.cases));
        let found = crosscheck::run(&settings, &mut progress, &self.options.budget())?;
        let (verdict, exit) =
            if found.agrees() { ("agree", Exit::Yes) } else { ("disagree", Exit::No) };
        let (text, json) = (found.to_string(), members(serde_json::to_value(&found))?);
        Ok(Report { exit, verdict: Some(verdict.to_owned()), text, json, ..Report::default() })
    }

    fn report(&self, outcome: &Outcome, spec: &Spec) -> Report {
        self.warn_all(outcome.warnings());
        Report::of(outcome, spec.has_names())
    }

    /// Gives `input` back, after passing on its warnings.
    pub(super) fn warned<T>(&self, input: T, warnings: fn(&T) -> Vec<Warning>) -> T {
        self.warn_all(&warnings(&input));
        input
    }

    pub(super) fn warn_all(&self, warnings: &[Warning]) {
        warnings.iter().for_each(|warning| self.send(Message::Warning(warning.0.clone())));
    }

    fn warn(&self, message: impl Into<String>) {
        self.send(Message::Warning(Diagnostic::new(message)));
    }

    fn progress(&self, activity: impl Into<String>) {
        self.send(Message::Progress(activity.into()));
    }

    /// Nobody listens once the job has been abandoned.
    fn send(&self, message: Message) {
        self.messages.send(message).ok();
    }
}

impl Search {
    fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.witness.iter().chain(&self.plot)
    }

    fn claim_outputs(&self) -> Result<()> {
        let mut files = Files::reading(&self.inputs.files)?;
        self.outputs().try_for_each(|path| files.claim(path))
    }
}

/// Adds a hint if the missing file looks like a formula.
fn or_formula(error: Error, path: &Path) -> Error {
    let is_formula = !path.exists() && path.to_string_lossy().contains([' ', '(', '[']);
    if is_formula { error.help("to give a formula, put -f before it") } else { error }
}

fn rows(spec: &Spec) -> Vec<(Option<&str>, &Formula)> {
    spec.named().map(|(name, formula)| (spec.has_names().then_some(name), formula)).collect()
}

fn members(json: serde_json::Result<Value>) -> Result<serde_json::Map<String, Value>> {
    json.and_then(serde_json::from_value).map_err(Error::bug)
}
