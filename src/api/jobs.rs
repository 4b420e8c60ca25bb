//! The jobs that end in a verdict.

use std::time::Duration;

use mitppl_oracle::Formula;

use super::{
    Judgement, Model, Options, Outcome, Polarity, Solver, Spec, Trace, Verdict, Witness,
    accepts_word,
};
use crate::budget::Budget;
use crate::{Result, eval as evaluation, lint as analysis, trace};

/// Whether the trace satisfies the spec, with reasons for each requirement. Uses no automata.
///
/// ```
/// use mitppl::{Options, Spec, Trace, Verdict};
///
/// let (spec, options) = (Spec::parse("G* (req -> F[0, 2] ack)")?, Options::new());
/// let trace = Trace::parse("@0 req\n@2.5 ack\n", &spec, &options)?;
/// assert_eq!(mitppl::eval(&spec, &trace, &options)?.verdict(), Verdict::Violated);
/// # Ok::<(), mitppl::Error>(())
/// ```
pub fn eval(spec: &Spec, trace: &Trace, options: &Options) -> Result<Outcome> {
    trace.check_covers(spec)?;
    job(options, |budget| {
        if !options.reference {
            return judge_each(spec, |name, formula| {
                explained(name, formula, &trace.events, budget)
            });
        }
        let word = trace.events.to_word(budget)?;
        judge_each(spec, |name, formula| {
            budget.check()?;
            Ok(Judgement::new(name, Verdict::holds_if(mitppl_oracle::holds(formula, &word)?)))
        })
    })
}

/// Whether the automaton of each requirement accepts the trace. The verdict is that of [`eval()`].
///
/// ```
/// use mitppl::{Options, Spec, Trace, Verdict};
///
/// let (spec, options) = (Spec::parse("G* (req -> F[1, 2] ack)")?, Options::new());
/// let trace = Trace::parse("@0 req\n@1.5 ack\n", &spec, &options)?;
/// assert_eq!(mitppl::accepts(&spec, &trace, &options)?.verdict(), Verdict::Holds);
/// # Ok::<(), mitppl::Error>(())
/// ```
pub fn accepts(spec: &Spec, trace: &Trace, options: &Options) -> Result<Outcome> {
    trace.check_covers(spec)?;
    spec.check_points(Polarity::Positive)?;
    job(options, |budget| {
        let (word, build) = (trace.events.to_word(budget)?, options.build());
        judge_each(spec, |name, formula| {
            Ok(Judgement::new(
                name,
                Verdict::holds_if(accepts_word(formula, &word, build, budget)?),
            ))
        })
    })
}

/// Whether some word satisfies the spec. Gives one, or else the requirements that conflict.
///
/// ```
/// use mitppl::{Options, Spec, Verdict};
///
/// let spec = Spec::parse("soon: F[0, 2] p; often: G F q; late: G[0, 3] !p;")?;
/// let outcome = mitppl::sat(&spec, &Options::new())?;
/// assert_eq!(outcome.verdict(), Verdict::Unsat);
/// assert!(outcome.conflict().eq(["soon", "late"]));
/// # Ok::<(), mitppl::Error>(())
/// ```
pub fn sat(spec: &Spec, options: &Options) -> Result<Outcome> {
    spec.check_points(Polarity::Positive)?;
    let solver = Solver::new(spec.atoms(), options.words, None, options.build())?;
    search(&solver, options, |budget| {
        let witness = solver.solve(&spec.conjunction(), budget)?;
        if witness.is_some() {
            return Ok(Outcome { witness, ..Outcome::new(Verdict::Sat) });
        }
        let mut outcome = Outcome::new(Verdict::Unsat);
        if spec.has_names() {
            analysis::find_conflict(&solver, spec, &afterwards(budget), &mut outcome)?;
        }
        Ok(outcome)
    })
}

/// Whether every word of the model satisfies the spec. Gives a counterexample to each requirement
/// that has one.
///
/// ```
/// use mitppl::{Model, Options, Spec, Verdict};
///
/// let model = Model::parse(
///     "system:metronome
///      event:tick
///      clock:1:x
///      process:P
///      location:P:on{initial: : invariant: x <= 2}
///      edge:P:on:on:tick{provided: x >= 1 : do: x = 0}",
/// )?;
/// let spec = Spec::parse("slow: G* F[0, 2] tick; fast: G* F[0, 1] tick;")?;
/// let outcome = mitppl::check(&spec, &model, &Options::new())?;
/// let verdicts = outcome.requirements().iter().map(|requirement| requirement.verdict());
/// assert!(verdicts.eq([Verdict::Holds, Verdict::Violated]));
/// # Ok::<(), mitppl::Error>(())
/// ```
pub fn check(spec: &Spec, model: &Model, options: &Options) -> Result<Outcome> {
    spec.check_points(Polarity::Negative)?;
    let system = model.system(spec)?;
    let solver = Solver::new(spec.atoms(), options.words, Some(&system), options.build())?;
    let run_of = |formula, budget: &Budget| {
        solver.solve(&model.accepted_and(formula, options.words), budget)
    };
    search(&solver, options, |budget| {
        let mut outcome = judge_in_rounds(spec, options, budget, |name, formula, budget| {
            match run_of(!formula.clone(), budget)? {
                Some(witness) => refuted(name, formula, witness, budget),
                None => Ok(Judgement::new(name, Verdict::Holds)),
            }
        })?;
        outcome.witness =
            outcome.requirements.iter().find_map(|judgement| judgement.witness.clone());
        if outcome.verdict == Verdict::Holds {
            match run_of(Formula::Const(true), &afterwards(budget)) {
                Ok(Some(_)) => {}
                Ok(None) => outcome.warnings.push(model.lack_of_runs(options.words)),
                Err(error) => outcome.leave_open("whether the model has any run", error)?,
            }
        }
        Ok(outcome)
    })
}

/// Whether two specs have the same words. Gives a word for each direction that fails.
///
/// ```
/// use mitppl::{Options, Spec};
///
/// let (old, new) = (Spec::parse("F[0, 2] ack")?, Spec::parse("F[0, 3] ack")?);
/// let outcome = mitppl::compare(&old, &new, &Options::new())?;
/// let [difference] = outcome.differences() else { panic!("the new spec is weaker") };
/// assert!(!difference.satisfies_first());
/// # Ok::<(), mitppl::Error>(())
/// ```
pub fn compare(first: &Spec, second: &Spec, options: &Options) -> Result<Outcome> {
    first.check_points(Polarity::Both)?;
    second.check_points(Polarity::Both)?;
    let atoms = first.atoms().chain(second.atoms());
    let solver = Solver::new(atoms, options.words, None, options.build())?;
    search(&solver, options, |budget| analysis::compare(&solver, [first, second], options, budget))
}

/// Looks for requirements that are contradictory, tautologies, redundant or vacuous.
///
/// ```
/// use mitppl::{FindingKind, Options, Spec};
///
/// let spec = Spec::parse("tight: G (req -> F[0, 2] ack); loose: G (req -> F[0, 5] ack);")?;
/// let outcome = mitppl::lint(&spec, &Options::new())?;
/// let [finding] = outcome.findings() else { panic!("one implies the other") };
/// assert_eq!((finding.requirement(), finding.kind()), ("loose", FindingKind::Redundant));
/// assert!(finding.because().eq(["tight"]));
/// # Ok::<(), mitppl::Error>(())
/// ```
pub fn lint(spec: &Spec, options: &Options) -> Result<Outcome> {
    spec.check_points(Polarity::Both)?;
    let solver = Solver::new(spec.atoms(), options.words, None, options.build())?;
    search(&solver, options, |budget| analysis::lint(&solver, spec, options, budget))
}

/// The budget for a question that is asked once the verdict is known, and must not hold it up for
/// ever.
fn afterwards(budget: &Budget) -> Budget {
    budget.at_most(Duration::from_secs(30).max(10 * budget.elapsed()))
}

fn job(options: &Options, work: impl FnOnce(&Budget) -> Result<Outcome>) -> Result<Outcome> {
    Outcome::or_unknown(work(&options.budget()))
}

fn search(
    solver: &Solver,
    options: &Options,
    work: impl FnOnce(&Budget) -> Result<Outcome>,
) -> Result<Outcome> {
    job(options, work).map(|outcome| Outcome { effort: solver.effort(), ..outcome })
}

/// Judges each requirement. The spec is violated if one is, whatever is unknown about the others.
fn judge_each(
    spec: &Spec,
    mut judge: impl FnMut(&str, &Formula) -> Result<Judgement>,
) -> Result<Outcome> {
    let mut outcome = Outcome::new(Verdict::Holds);
    for (name, formula) in spec.named() {
        let judgement = judge(name, formula).or_else(|error| {
            let question =
                if spec.has_names() { format!("`{name}`") } else { "the verdict".into() };
            outcome.leave_open(question, error).map(|()| Judgement::new(name, Verdict::Unknown))
        })?;
        if judgement.verdict != Verdict::Holds && outcome.verdict != Verdict::Violated {
            outcome.verdict = judgement.verdict;
        }
        outcome.requirements.push(judgement);
    }
    Ok(outcome)
}

/// Like [`judge_each`], but gives every requirement its share of the time before any gets more.
fn judge_in_rounds(
    spec: &Spec,
    options: &Options,
    budget: &Budget,
    judge: impl Fn(&str, &Formula, &Budget) -> Result<Judgement>,
) -> Result<Outcome> {
    let [share, rest] = options.rounds(spec.len());
    let first = judge_each(spec, |name, formula| judge(name, formula, &budget.at_most(share)))?;
    let mut earlier = first.requirements.into_iter();
    judge_each(spec, |name, formula| {
        let decided = earlier.next().filter(|judgement| judgement.verdict != Verdict::Unknown);
        decided.map_or_else(|| judge(name, formula, &budget.at_most(rest)), Ok)
    })
}

fn explained(
    name: &str,
    formula: &Formula,
    trace: &trace::Trace,
    budget: &Budget,
) -> Result<Judgement> {
    let found = evaluation::judge(Some(name), formula, trace, budget)?;
    let details = found.to_json().as_object().cloned().unwrap_or_default();
    let judgement = Judgement::new(name, Verdict::holds_if(found.holds));
    Ok(Judgement { reasons: found.reasons(), details, ..judgement })
}

/// The judgement that a counterexample proves. It stands even if no reasons can be given.
fn refuted(name: &str, formula: &Formula, witness: Witness, budget: &Budget) -> Result<Judgement> {
    let trace = witness.word().and_then(|word| trace::Trace::of_word(word, formula).ok());
    let judgement = match trace.and_then(|trace| explained(name, formula, &trace, budget).ok()) {
        Some(judgement) if judgement.verdict == Verdict::Holds => {
            return Err(crate::Error::bug(
                "the evaluator and the oracle differ on a counterexample",
            ));
        }
        Some(judgement) => judgement,
        None => Judgement::new(name, Verdict::Violated),
    };
    Ok(Judgement { witness: Some(witness), ..judgement })
}
