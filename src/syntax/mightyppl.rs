//! Formulas in the syntax that MightyPPL accepts, which is a part of ours.
//!
//! It has no `X` or `Y`, only whole bounds, and wants brackets around every compound operand.

use mitppl_oracle::{Atom, Formula, Interval, Time};

use super::Temporal;
use super::printer::{degenerate, head};

/// Whether MightyPPL takes this interval on this operator wherever it stands, once the bounds are
/// scaled to whole numbers.
pub(crate) fn admits(operator: Temporal, interval: Interval) -> bool {
    let (lower, bounded) = (interval.lower(), interval.upper().is_some());
    match (operator.arity(), lower.value == Time::ZERO) {
        (None, _) => lower == Interval::ALL.lower() && bounded && !interval.is_point(),
        (_, true) => lower.closed || !bounded,
        (_, false) => !interval.is_point(),
    }
}

/// `None` if the formula has a name, an interval or a Pnueli operator that MightyPPL refuses.
pub(crate) fn print(formula: &Formula) -> Option<String> {
    if let Some(simpler) = degenerate(formula) {
        return print(simpler);
    }
    let operands = || formula.arguments().into_iter().map(operand).collect::<Option<Vec<_>>>();
    let Some((operator, modality)) = Temporal::of(formula) else {
        return match formula {
            Formula::Const(value) => Some(value.to_string()),
            Formula::Atom(Atom::Prop(name)) => is_name(name).then(|| name.clone()),
            Formula::Not(_) => Some(format!("!{}", operands()?[0])),
            Formula::And(_) => Some(operands()?.join(" && ")),
            Formula::Or(_) => Some(operands()?.join(" || ")),
            Formula::Implies(..) => Some(operands()?.join(" -> ")),
            Formula::Iff(..) => Some(operands()?.join(" <-> ")),
            _ => None,
        };
    };
    let interval = modality.interval;
    let mut bounds = [Some(interval.lower()), interval.upper()].into_iter().flatten();
    if !admits(operator, interval) || bounds.any(|bound| bound.value.denominator() != 1) {
        return None;
    }
    let operands = operands()?;
    match operator.arity() {
        _ if operator == Temporal::Next => {
            Some(format!("false {} {}", head(Temporal::Until, modality), operands[0]))
        }
        Some(1) => Some(format!("{} {}", head(operator, modality), operands[0])),
        Some(_) => Some(operands.join(&format!(" {} ", head(operator, modality)))),
        None => (modality.strict && operands.len() > 1)
            .then(|| format!("{}({})", head(operator, modality), operands.join(", "))),
    }
}

fn operand(formula: &Formula) -> Option<String> {
    let text = print(formula)?;
    Some(if formula.arguments().is_empty() { text } else { format!("({text})") })
}

fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !matches!(name, "true" | "false" | "infty")
}
