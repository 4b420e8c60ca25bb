//! Judges one requirement: finds the events that break it, the triggers that never fired, and the
//! operators whose strictness decides the verdict.

use std::ops::Range;

use mitppl_oracle::{Direction, Formula};

use super::explain::{self, event, operator, quoted};
use super::node::Node;
use super::outcome::Outcome;
use crate::Result;
use crate::budget::Budget;
use crate::trace::Trace;

/// How many violations of one requirement are explained.
const MAX_EXPLAINED: usize = 5;

pub(crate) fn judge(
    name: Option<&str>,
    formula: &Formula,
    trace: &Trace,
    budget: &Budget,
) -> Result<Outcome> {
    let mut root = Node::new(formula, trace, budget)?;
    let mut outcome =
        Outcome { name: name.map(str::to_owned), holds: root.at(0), ..Outcome::default() };
    outcome.hints.extend(strictness_hint(&root)?);
    if outcome.holds {
        let fired = check_triggers(&root, None, &mut outcome.idle_triggers)?;
        outcome.never_triggered = !fired && !outcome.idle_triggers.is_empty();
        return Ok(outcome);
    }
    root.bracket(budget)?;
    outcome.log_ends_early = !root.is_final(0);
    let mut breaches = Vec::new();
    outcome.violation_count = find_breaches(&root, &mut breaches)?;
    breaches.sort_by_key(|&(position, _)| position);
    for &(position, node) in breaches.iter().take(MAX_EXPLAINED) {
        let (violation, hint) = explain::violation(node, position)?;
        outcome.violations.push(violation);
        if outcome.hints.is_empty() {
            outcome.hints.extend(hint);
        }
    }
    Ok(outcome)
}

/// If `node` is `G a` or `!F a`: the `a`, the value that it must have, and the positions at which it
/// must, as seen from the first event.
fn as_invariant<'n>(node: &'n Node<'n>) -> Result<Option<(&'n Node<'n>, bool, Range<usize>)>> {
    let (temporal, modality, wanted) = match (node.formula, node.args.first().map(|a| a.formula)) {
        (Formula::Always(modality, _), _) => (node, *modality, true),
        (Formula::Not(_), Some(Formula::Eventually(modality, _))) => {
            (&node.args[0], *modality, false)
        }
        _ => return Ok(None),
    };
    let (body, window) = (&temporal.args[0], temporal.search(modality)?.window(0));
    let window = window.start..window.end.min(body.truth().horizon(window.start));
    Ok((modality.direction == Direction::Future).then_some((body, wanted, window)))
}

/// Counts the places where `node`, which is false at the first event, goes wrong. Adds the first
/// few of each part to `breaches`, each with the subformula that has the wrong value there.
fn find_breaches<'n>(
    node: &'n Node<'n>,
    breaches: &mut Vec<(usize, &'n Node<'n>)>,
) -> Result<usize> {
    if let Some((body, wanted, window)) = as_invariant(node)? {
        let mut wrong = window.filter(|&position| body.at(position) != wanted);
        let first: Vec<_> = wrong.by_ref().take(MAX_EXPLAINED).map(|at| (at, body)).collect();
        breaches.extend(&first);
        return Ok(first.len() + wrong.count());
    }
    if let Formula::And(_) = node.formula {
        let parts = node.args.iter().filter(|part| !part.at(0));
        return parts.map(|part| find_breaches(part, breaches)).sum();
    }
    breaches.push((0, node));
    Ok(1)
}

/// Whether some part of `node` asked anything of the trace. Adds a sentence to `idle` for each
/// trigger that never fired. `window` is where a `G` around the node looks, if there is one.
fn check_triggers(
    node: &Node,
    window: Option<Range<usize>>,
    idle: &mut Vec<String>,
) -> Result<bool> {
    if let Formula::And(_) = node.formula {
        let mut parts = node.args.iter().map(|part| check_triggers(part, window.clone(), idle));
        return parts.try_fold(false, |fired, part| Ok(part? || fired));
    }
    if window.is_none()
        && let Some((body, true, window)) = as_invariant(node)?
    {
        return check_triggers(body, Some(window), idle);
    }
    let Some((trigger, _)) = node.as_rule() else { return Ok(true) };
    let fires_in = |mut positions: Range<usize>| positions.any(|position| trigger.at(position));
    if fires_in(window.clone().unwrap_or(0..1)) {
        return Ok(true);
    }
    let why = match window {
        _ if !fires_in(0..trigger.truth().len()) => "holds at no event",
        Some(_) => "holds only at events that `G` does not look at",
        None => "does not hold at the first event, and without `G*` no other counts",
    };
    idle.push(format!("never triggered: {} {why}", quoted(trigger)));
    Ok(false)
}

/// Says so if the verdict would change were the outermost operators to look at the first event.
fn strictness_hint(root: &Node) -> Result<Option<String>> {
    let mut changed = Vec::new();
    let starred = starred_truth(root, &mut changed)?;
    let Some(name) = changed.first().filter(|_| starred != root.at(0)) else { return Ok(None) };
    let (first, verdict) = (event(root.trace, 0)?, if starred { "hold" } else { "be violated" });
    Ok(Some(format!(
        "`{name}` does not look at the first event (at {first}); with `{name}*` this would {verdict}"
    )))
}

/// The truth at the first event, with a star on each outermost temporal operator but `X` and `Y`.
/// Adds to `changed` the operators to which that makes a difference.
fn starred_truth(node: &Node, changed: &mut Vec<&'static str>) -> Result<bool> {
    if let Some(modality) = node.formula.modality() {
        if !modality.strict || matches!(node.formula, Formula::Next(..)) {
            return Ok(node.at(0));
        }
        let truth = node.starred_at(modality, 0)?;
        changed.extend((truth != node.at(0)).then(|| operator(node.formula, modality)));
        return Ok(truth);
    }
    let args = node.args.iter().map(|argument| starred_truth(argument, changed));
    let args = args.collect::<Result<Vec<_>>>()?;
    Ok(match node.formula {
        Formula::Not(_) => !args[0],
        Formula::And(_) => !args.contains(&false),
        Formula::Or(_) => args.contains(&true),
        Formula::Implies(..) => !args[0] || args[1],
        Formula::Iff(..) => args[0] == args[1],
        _ => node.at(0),
    })
}
