//! Formulas as text that reads back to the same formula, without a warning about its grouping.

use mitppl_oracle::{Atom, Formula, Interval, Modality, Value};

use super::{Temporal, names};

/// How tightly the outermost operator of a formula binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Arrow,
    Or,
    And,
    /// Binary temporal operators and comparisons.
    Infix,
    Not,
    Tight,
}

/// The parser builds no chain of fewer than two parts and no Pnueli formula without arguments. Those
/// are written as the part or the constant that they mean.
pub(crate) fn print(formula: &Formula) -> String {
    let mut out = String::new();
    write(&mut out, formula, Level::Arrow);
    out
}

/// An atom, with its name in quotes if it needs them.
pub(crate) fn print_atom(atom: &Atom) -> String {
    let name = atom.name();
    let plain = !name.is_empty() && names::bare(name) == name && !names::is_reserved(name);
    let name = if plain { name.to_owned() } else { names::quote(name) };
    let Atom::Compare(_, relation, constant) = atom else { return name };
    let spellings = names::RELATIONS.iter().find(|(each, _)| each == relation);
    let relation = spellings.map_or("", |(_, spellings)| spellings[0]);
    match constant {
        Value::Number(number) => format!("{name} {relation} {number}"),
        Value::Text(text) => format!("{name} {relation} {}", names::quote(text)),
    }
}

/// A temporal operator with its star and its interval.
pub(super) fn head(operator: Temporal, modality: Modality) -> String {
    let spelling = operator.spelling(modality.direction);
    let star = if modality.strict { "" } else { "*" };
    if modality.interval == Interval::ALL {
        format!("{spelling}{star}")
    } else {
        format!("{spelling}{star}{}", modality.interval)
    }
}

/// The simpler formula that one with too few arguments means.
pub(super) fn degenerate(formula: &Formula) -> Option<&Formula> {
    static TRUE: Formula = Formula::Const(true);
    static FALSE: Formula = Formula::Const(false);
    match formula {
        Formula::And(all) | Formula::Pnueli(_, all) if all.is_empty() => Some(&TRUE),
        Formula::Or(all) | Formula::DualPnueli(_, all) if all.is_empty() => Some(&FALSE),
        Formula::And(all) | Formula::Or(all) if all.len() == 1 => Some(&all[0]),
        _ => None,
    }
}

fn level(formula: &Formula) -> Level {
    match formula {
        Formula::Implies(..) | Formula::Iff(..) => Level::Arrow,
        Formula::Or(_) => Level::Or,
        Formula::And(_) => Level::And,
        Formula::Until(..) | Formula::Release(..) | Formula::Atom(Atom::Compare(..)) => {
            Level::Infix
        }
        Formula::Not(_) => Level::Not,
        _ => Level::Tight,
    }
}

/// Writes `formula`, in brackets if it binds less tightly than `least`.
fn write(out: &mut String, formula: &Formula, least: Level) {
    if let Some(simpler) = degenerate(formula) {
        return write(out, simpler, least);
    }
    let bracketed = level(formula) < least;
    if bracketed {
        out.push('(');
    }
    let arguments = formula.arguments();
    match (formula, Temporal::of(formula)) {
        (_, Some((operator, modality))) => temporal(out, operator, modality, &arguments),
        (Formula::Const(value), _) => out.push_str(if *value { "true" } else { "false" }),
        (Formula::Atom(atom), _) => out.push_str(&print_atom(atom)),
        (Formula::And(_), _) => separated(out, &arguments, " && ", Level::Infix),
        (Formula::Or(_), _) => separated(out, &arguments, " || ", Level::Infix),
        (Formula::Implies(..), _) => separated(out, &arguments, " -> ", Level::Or),
        (Formula::Iff(..), _) => separated(out, &arguments, " <-> ", Level::Or),
        _ => {
            out.push('!');
            write(out, arguments[0], Level::Not);
        }
    }
    if bracketed {
        out.push(')');
    }
}

fn temporal(out: &mut String, operator: Temporal, modality: Modality, arguments: &[&Formula]) {
    let head = head(operator, modality);
    match operator.arity() {
        Some(1) => {
            out.extend([&head, " "]);
            write(out, arguments[0], Level::Not);
        }
        Some(_) => {
            write(out, arguments[0], Level::Tight);
            out.extend([" ", &head, " "]);
            write(out, arguments[1], Level::Not);
        }
        None => {
            out.extend([&head, "("]);
            separated(out, arguments, ", ", Level::Arrow);
            out.push(')');
        }
    }
}

fn separated(out: &mut String, parts: &[&Formula], separator: &str, least: Level) {
    for (index, part) in parts.iter().enumerate() {
        if index > 0 {
            out.push_str(separator);
        }
        write(out, part, least);
    }
}
