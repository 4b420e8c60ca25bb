//! The command line. The comments on these types are the text of `--help`.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};

use crate::search::{Optimisation, Tuning};
use crate::{Format, Layout, Options, Unit, Words};

/// Decides real-time requirements in MITPPL, checks logs and models against them, and translates
/// them into timed automata
#[derive(Debug, Parser)]
#[command(
    name = "mitppl",
    version,
    arg_required_else_help = true,
    after_help = "\
Example:
  mitppl sat -f 'G (req -> F[1, 2] ack) && G F req'

Exit codes:
  0  holds, sat, equivalent, clean, agree
  1  violated, unsat, different, findings, disagree
  2  an error
  3  unknown: a budget ran out

MightyPPL's command line works too:
  mitppl SPEC --fin|--inf [OUT --tck|--xml [--noflatten|--compflatten]]"
)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub(super) command: Command,
    #[command(flatten)]
    pub(super) common: Common,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Does this trace satisfy the spec? Says where it does not
    #[command(override_usage = "mitppl eval [OPTIONS] <SPEC|-f FORMULA> <TRACE>")]
    #[command(after_help = "Example:\n  mitppl eval -f 'G* (req -> F[0, 2] ack)' bench.csv")]
    Eval(OnTrace),
    /// Does the spec's automaton accept this trace?
    #[command(override_usage = "mitppl accepts [OPTIONS] <SPEC|-f FORMULA> <TRACE>")]
    #[command(after_help = "Example:\n  mitppl accepts -f 'G* (req -> F[1, 2] ack)' bench.csv")]
    Accepts(OnTrace),
    /// Is there a timed word that satisfies the spec? Prints one
    #[command(override_usage = "mitppl sat [OPTIONS] <SPEC|-f FORMULA>")]
    #[command(after_help = "Example:\n  mitppl sat -f 'G (req -> F[1, 2] ack) && G F req'")]
    Sat(Search),
    /// Does every word of the model satisfy the spec? Prints a counterexample
    #[command(override_usage = "mitppl check [OPTIONS] <SPEC|-f FORMULA> <MODEL>")]
    #[command(after_help = "Example:\n  mitppl check -f 'G* !(P1.cs && P2.cs)' fischer.xml")]
    Check {
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        environment: Environment,
    },
    /// Do two specs have the same words? Prints a word for each direction that fails
    #[command(override_usage = "mitppl compare [OPTIONS] <SPEC|-f FORMULA> <SPEC|-f FORMULA>")]
    #[command(after_help = "Example:\n  mitppl compare -f 'F[0, 2] ack' -f 'F[0, 2) ack'")]
    Compare(Search),
    /// Is a requirement contradictory, a tautology, redundant or vacuous?
    #[command(override_usage = "mitppl lint [OPTIONS] <SPEC|-f FORMULA>")]
    #[command(after_help = "Example:\n  mitppl lint -f 'a: F[0, 2] ack; b: F[0, 5] ack;'")]
    Lint(Inputs),
    /// Writes the spec's timed automaton
    #[command(override_usage = "mitppl translate [OPTIONS] <SPEC|-f FORMULA>")]
    #[command(after_help = "Example:\n  mitppl translate -f 'G (req -> F[1, 2] ack)' --to tck")]
    Translate(Translate),
    /// Do the oracle, both builds and an outside translator agree on random formulas?
    #[command(after_help = "Example:\n  mitppl crosscheck --against 'mightyppl {spec} {words}'")]
    Crosscheck(Crosscheck),
    /// Writes a completion script for a shell
    #[command(after_help = "Example:\n  mitppl completions bash > mitppl.bash")]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
    #[command(skip)]
    MightyPpl(super::mighty::Arguments),
}

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Options of every command")]
pub(super) struct Common {
    /// Finite words. `eval` and `accepts` follow the trace instead
    #[arg(long, global = true, conflicts_with = "inf")]
    pub(super) fin: bool,
    /// Infinite words in which time grows without bound (the default)
    #[arg(long, global = true)]
    pub(super) inf: bool,
    /// Print one JSON object on stdout
    #[arg(long, global = true)]
    pub(super) json: bool,
    /// Answer with the slow baseline: the oracle for `eval`, the paper's construction elsewhere
    #[arg(long, global = true)]
    reference: bool,
    /// Give up after this long, with the verdict `unknown`
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub(super) timeout: Option<Duration>,
    /// Give up at this much resident memory, with the verdict `unknown`
    #[arg(long, global = true, value_name = "MIB")]
    pub(super) max_memory: Option<NonZeroU64>,
    /// Use at most this many threads [default: the number of cores]
    #[arg(long, global = true, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Switch these optimisations off. The verdict stays the same
    #[arg(long, global = true, value_name = "NAME,…", value_delimiter = ',')]
    #[arg(value_parser = optimisation(), conflicts_with = "reference")]
    without: Vec<Optimisation>,
}

impl Common {
    /// The kind of word, if the user chose one.
    pub(super) fn words(&self) -> Option<Words> {
        self.fin.then_some(Words::Finite).or(self.inf.then_some(Words::Infinite))
    }

    /// The options, with the budget running from now.
    pub(super) fn start(&self) -> Options {
        let options = Options {
            words: self.words().unwrap_or_default(),
            reference: self.reference,
            tuning: self.without.iter().fold(Tuning::all(), |tuning, &off| tuning.without(off)),
            jobs: self.jobs,
            timeout: self.timeout,
            max_memory_mib: self.max_memory.map(NonZeroU64::get),
            ..Options::new()
        };
        Options { running: Some(options.budget()), ..options }
    }
}

#[derive(Debug, Args)]
pub(super) struct Inputs {
    /// The inputs, in the order shown above; `-` is stdin
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(super) files: Vec<PathBuf>,
    /// The spec itself, in place of a file
    #[arg(short = 'f', long = "formula", value_name = "FORMULA")]
    pub(super) formulas: Vec<String>,
    /// Whether a file stands before the first formula, which clap's derive does not record.
    #[arg(skip)]
    pub(super) file_first: bool,
}

#[derive(Debug, Args)]
pub(super) struct OnTrace {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// What the spec's numbers mean, if the trace's times have a unit: ns, us, ms, s, min, h or d
    #[arg(long)]
    pub(super) unit: Option<Unit>,
    /// Draw the trace around the first violation, as an SVG timeline
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(super) plot: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub(super) struct Search {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// Also save the witness, as a trace that `eval` reads
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(super) witness: Option<PathBuf>,
    /// Draw the witness, as an SVG timeline
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(super) plot: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub(super) struct Environment {
    /// Propositions and signals that the model leaves to its environment
    #[arg(long, value_name = "NAME,…")]
    pub(super) free: Vec<String>,
    /// Only the runs that end in (--fin) or keep visiting (--inf) each of these labels
    #[arg(long, value_name = "LABEL,…")]
    pub(super) accept: Vec<String>,
}

#[derive(Debug, Args)]
pub(super) struct Translate {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// TChecker, Uppaal, Graphviz, a picture, or data [default: the extension of -o, or tck]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(FORMATS))]
    pub(super) to: Option<Format>,
    /// One product automaton, one automaton per tester, or one per component
    #[arg(long, default_value = "flat", value_parser = one_of(LAYOUTS))]
    pub(super) layout: Layout,
    /// Write to this file instead of stdout. Uppaal's query goes beside it, as .q or .ltl
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(super) output: Option<PathBuf>,
    /// Compose this model with the negated spec, so that an accepting run is a counterexample
    #[arg(long, value_hint = ValueHint::FilePath)]
    pub(super) model: Option<PathBuf>,
    #[command(flatten)]
    pub(super) environment: Environment,
}

#[derive(Debug, Args)]
pub(super) struct Crosscheck {
    /// Chooses the cases [default: 0]
    #[arg(long, value_name = "N")]
    pub(super) seed: Option<u64>,
    /// How many cases to run [default: 300]
    #[arg(long, value_name = "N")]
    pub(super) cases: Option<usize>,
    /// Start at the case with this number [default: 0]
    #[arg(long, value_name = "N")]
    pub(super) first_case: Option<usize>,
    /// Also run this, without a shell. {spec} becomes a file and {words} --fin or --inf; it must
    /// print a line that starts with SATISFIABLE or NOT SATISFIABLE
    #[arg(long, value_name = "COMMAND")]
    pub(super) against: Option<String>,
    /// The time for one answer [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(super) case_timeout: Option<Duration>,
    /// Use only these operators, such as F,U,On
    #[arg(long, value_name = "OPERATOR,…")]
    pub(super) operators: Option<String>,
}

pub(super) const FORMATS: [(&str, Format); 5] = [
    ("tck", Format::Tck),
    ("xml", Format::Xml),
    ("dot", Format::Dot),
    ("svg", Format::Svg),
    ("json", Format::Json),
];

const LAYOUTS: [(&str, Layout); 3] =
    [("flat", Layout::Flat), ("network", Layout::Network), ("components", Layout::Components)];

fn one_of<T: Copy + Send + Sync + 'static>(
    table: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let table = Vec::from_iter(table);
    PossibleValuesParser::new(table.iter().map(|&(name, _)| name)).try_map(move |given| {
        table.iter().find(|(name, _)| *name == given).map(|&(_, value)| value).ok_or("no such name")
    })
}

fn optimisation() -> impl TypedValueParser<Value = Optimisation> {
    one_of(Optimisation::ALL.iter().map(|&optimisation| (optimisation.name(), optimisation)))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a positive number of seconds, such as 10 or 0.5"),
    }
}

/// Splits lists at their commas, other than those inside a name like `Train(0,1).Cross`.
pub(super) fn names(lists: &[String]) -> impl Iterator<Item = &str> {
    let names = lists.iter().flat_map(|list| {
        let mut depth = 0_usize;
        list.split(move |character| {
            match character {
                '(' | '[' => depth += 1,
                ')' | ']' => depth = depth.saturating_sub(1),
                _ => {}
            }
            character == ',' && depth == 0
        })
    });
    names.map(str::trim).filter(|name| !name.is_empty())
}

#[test]
fn the_definition_is_consistent() {
    <Cli as clap::CommandFactory>::command().debug_assert();
}
