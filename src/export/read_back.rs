//! Reads an export as any other model, so that it can be checked with no other tool.

use mitppl_oracle::{Atom, Formula, Interval, Modality, Relation, Value};

use super::{Export, tchecker};
use crate::model::{self, Network, label_atom};
use crate::{Error, Result, Words};

/// The network of a TChecker or Uppaal export, and a formula that one of its words satisfies exactly
/// when the exported automata accept a word. Both are about the same kind of word as the export.
///
/// The formula comes from the export's own comment or query, and so does the kind of word.
pub(crate) fn read_back(export: &Export) -> Result<(Network, Formula, Words)> {
    let unreadable = || Error::bug("an export does not say how to check it");
    let (atom, words) = match &export.query {
        Some(query) => goal_of_query(query.text.trim_end()),
        None => goal_of_command(export.text.lines().next().unwrap_or("")),
    }
    .ok_or_else(unreadable)?;
    let ever = Modality::future(Interval::ALL).starred();
    let goal = Formula::eventually(ever, Formula::Atom(atom));
    let formula = if words == Words::Finite { goal } else { Formula::always(ever, goal) };
    Ok((model::parse("export", &export.text)?, formula, words))
}

fn goal_of_query(query: &str) -> Option<(Atom, Words)> {
    if let Some(location) = query.strip_prefix("E<> ") {
        return Some((label_atom(location), Words::Finite));
    }
    let integer = query.strip_prefix("!([]<>(")?.strip_suffix(" == 1))")?;
    let atom = Atom::Compare(integer.to_owned(), Relation::Equal, Value::Number(1.into()));
    Some((atom, Words::Infinite))
}

fn goal_of_command(comment: &str) -> Option<(Atom, Words)> {
    let words = match comment.strip_prefix("# check with: ")?.split(' ').next()? {
        "tck-reach" => Words::Finite,
        "tck-liveness" => Words::Infinite,
        _ => return None,
    };
    Some((label_atom(tchecker::LABEL), words))
}
