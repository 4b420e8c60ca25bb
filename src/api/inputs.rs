//! Specs, traces and models.

use std::collections::BTreeSet;
use std::path::Path;
use std::str::FromStr;
use std::{fmt, ptr};

use mitppl_oracle::{Atom, Formula, Interval, Modality};

use super::{Options, Polarity, Warning, points};
use crate::error::Diagnostic;
use crate::model::{self, Network, System};
use crate::{Error, Result, Words, syntax, text, trace};

/// What a requirement without a name is called.
const UNNAMED: &str = "spec";

pub(super) fn warnings(diagnostics: &[Diagnostic]) -> Vec<Warning> {
    diagnostics.iter().cloned().map(Warning).collect()
}

/// One formula, or named requirements that mean their conjunction.
///
/// ```
/// let spec = mitppl::Spec::parse("quick: G* (req -> F[0, 2] ack); busy: G F req;")?;
/// assert!(spec.names().eq(["quick", "busy"]));
/// assert!(mitppl::Spec::parse("F[2, 1] p").is_err());
/// # Ok::<(), mitppl::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Spec(syntax::Parsed);

impl Spec {
    /// Reads a spec from its text.
    pub fn parse(text: &str) -> Result<Self> {
        syntax::parse("<formula>", &text::decode("<formula>", text.as_bytes())?).map(Self)
    }

    /// Reads a spec from a file, or from stdin if the path is `-`.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        syntax::parse(&text::name(&path), &text::read(&path)?).map(Self)
    }

    /// The names of the requirements. A formula that has none is called `spec`.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.named().map(|(name, _)| name)
    }

    /// Where the text may not mean what it seems to.
    pub fn warnings(&self) -> Vec<Warning> {
        warnings(&self.0.warnings)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.requirements.len()
    }

    pub(crate) fn has_names(&self) -> bool {
        self.0.requirements.iter().all(|requirement| requirement.name.is_some())
    }

    pub(crate) fn name(&self, at: usize) -> &str {
        self.0.requirements[at].name.as_deref().unwrap_or(UNNAMED)
    }

    pub(crate) fn formula(&self, at: usize) -> &Formula {
        &self.0.requirements[at].formula
    }

    pub(crate) fn named(&self) -> impl Iterator<Item = (&str, &Formula)> {
        (0..self.len()).map(|at| (self.name(at), self.formula(at)))
    }

    pub(crate) fn conjunction(&self) -> Formula {
        self.0.conjunction()
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.named().flat_map(|(_, formula)| formula.atoms())
    }

    /// Refuses a one-point interval that a search in this polarity cannot handle.
    pub(super) fn check_points(&self, polarity: Polarity) -> Result<()> {
        let misplaced = |(_, formula)| points::misplaced_point(formula, polarity);
        let Some((culprit, point)) = self.named().find_map(misplaced) else { return Ok(()) };
        Err(self.placed(points::refusal(point, polarity), |part| ptr::eq(part, culprit)))
    }

    /// Refuses an atom that is neither the model's nor free.
    pub(super) fn check_atoms(&self, system: &System) -> Result<()> {
        self.atoms().try_for_each(|atom| {
            let is_it = |part: &Formula| matches!(part, Formula::Atom(other) if other == atom);
            system.check(atom).map_err(|error| self.placed(error, is_it))
        })
    }

    fn placed(&self, error: Error, wanted: impl FnMut(&Formula) -> bool) -> Error {
        self.0.find(wanted).into_iter().fold(error, Error::at)
    }
}

impl FromStr for Spec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text)
    }
}

/// A log or a saved witness. To stay small, it keeps only what one spec asks about.
///
/// Its form is found from its content: CSV, JSON, JSON Lines, or lines like `@5 req ack`.
pub struct Trace {
    pub(crate) events: trace::Trace,
    atoms: BTreeSet<Atom>,
}

impl Trace {
    /// Reads a trace from its text, for use with `spec`.
    pub fn parse(text: &str, spec: &Spec, options: &Options) -> Result<Self> {
        let (formula, budget) = (spec.conjunction(), options.budget());
        let events = trace::parse("<trace>", text.as_bytes(), &formula, options.unit, &budget)?;
        Ok(Self { events, atoms: spec.atoms().cloned().collect() })
    }

    /// Reads a trace from a file, or from stdin if the path is `-`, for use with `spec`.
    pub fn read(path: impl AsRef<Path>, spec: &Spec, options: &Options) -> Result<Self> {
        let events = trace::read(path, &spec.conjunction(), options.unit, &options.budget())?;
        Ok(Self { events, atoms: spec.atoms().cloned().collect() })
    }

    /// Whether the trace ends or loops for ever.
    pub fn words(&self) -> Words {
        if self.events.is_lasso() { Words::Infinite } else { Words::Finite }
    }

    /// What had to be assumed in reading it.
    pub fn warnings(&self) -> Vec<Warning> {
        warnings(self.events.warnings())
    }

    /// Refuses a spec that asks about something that was not kept.
    pub(super) fn check_covers(&self, spec: &Spec) -> Result<()> {
        let Some(atom) = spec.atoms().find(|atom| !self.atoms.contains(atom)) else {
            return Ok(());
        };
        let atom = syntax::print_atom(atom);
        Err(Error::input(format!("the trace was read for a spec without `{atom}`"))
            .help("read it again for this spec"))
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trace").field("events", &self.events.len()).finish_non_exhaustive()
    }
}

/// A network of timed automata, in TChecker's or Uppaal's format.
///
/// A run gives a word with one event at time 0, and then one for each transition.
#[derive(Debug)]
pub struct Model {
    network: Network,
    free: Vec<String>,
    accepting: Vec<String>,
}

impl Model {
    /// Reads a model from its text.
    pub fn parse(text: &str) -> Result<Self> {
        Self::new("<model>", &text::decode("<model>", text.as_bytes())?)
    }

    /// Reads a model from a file, or from stdin if the path is `-`.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::new(&text::name(&path), &text::read(&path)?)
    }

    fn new(file: &str, text: &str) -> Result<Self> {
        Ok(Self { network: model::parse(file, text)?, free: Vec::new(), accepting: Vec::new() })
    }

    /// Leaves these propositions and signals to the environment, which may do anything with them.
    #[must_use]
    pub fn free(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.free.extend(names.into_iter().map(Into::into));
        self
    }

    /// Keeps only the finite runs that end in each of these labels, and the infinite ones that
    /// keep visiting each.
    #[must_use]
    pub fn accept(mut self, labels: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.accepting.extend(labels.into_iter().map(Into::into));
        self
    }

    /// What was ignored in reading it.
    pub fn warnings(&self) -> Vec<Warning> {
        warnings(self.network.warnings())
    }

    /// The model as a search sees it, once it is known to define all that is asked of it.
    pub(super) fn system(&self, spec: &Spec) -> Result<System<'_>> {
        let system = System::new(&self.network, self.free.iter().cloned())?;
        spec.check_atoms(&system)?;
        self.accepting.iter().try_for_each(|label| system.check(&model::label_atom(label)))?;
        Ok(system)
    }

    /// That the run is accepted and its word satisfies `formula`.
    pub(super) fn accepted_and(&self, formula: Formula, words: Words) -> Formula {
        if self.accepting.is_empty() {
            return formula;
        }
        let later = Modality::future(Interval::ALL);
        let mut conjuncts = vec![formula];
        let labels = self.accepting.iter().map(|label| Formula::Atom(model::label_atom(label)));
        match words {
            Words::Finite => {
                let is_last = Formula::always(later, Formula::Const(false));
                let ending = Formula::And(labels.chain([is_last]).collect());
                conjuncts.push(Formula::eventually(later.starred(), ending));
            }
            Words::Infinite => conjuncts.extend(
                labels.map(|label| Formula::always(later, Formula::eventually(later, label))),
            ),
        }
        Formula::And(conjuncts)
    }

    /// Says that there is no run to check.
    pub(super) fn lack_of_runs(&self, words: Words) -> Warning {
        let (runs, help) = match (words, self.accepting.is_empty()) {
            (Words::Infinite, true) => ("infinite non-Zeno run", "--fin checks its finite runs"),
            (Words::Finite, true) => {
                ("run", "no initial configuration meets its invariant at time 0")
            }
            (Words::Infinite, false) => {
                ("infinite non-Zeno run that keeps visiting each label", "look at --accept")
            }
            (Words::Finite, false) => ("run that ends in each label", "look at --accept"),
        };
        let message = format!("the model has no {runs}, so it satisfies every spec");
        Warning(Diagnostic { help: Some(help.to_owned()), ..Diagnostic::new(message) })
    }
}
