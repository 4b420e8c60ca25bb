//! Says in plain words why a subformula has its value at an event, by following the arguments that
//! decide it down to the events of the trace.

use mitppl_oracle::{Atom, Direction, Formula, Interval, Modality, Value};

use super::node::Node;
use super::outcome::Violation;
use super::search::{Finding, Search};
use super::window::Span;
use crate::trace::Trace;
use crate::{Result, syntax};

/// How many subformulas one sentence goes into.
const MAX_STEPS: usize = 12;

/// How much of a formula a sentence quotes.
const MAX_QUOTED_BYTES: usize = 100;

/// Explains the wrong value of `node` at a position. Also gives a hint, if a star would mend it.
pub(super) fn violation(whole: &Node, position: usize) -> Result<(Violation, Option<String>)> {
    let trace = whole.trace;
    let mut node = whole;
    while matches!(node.formula, Formula::And(_)) && !node.at(position) {
        node = decisive(node, position).unwrap_or(node);
    }
    let rule = node.as_rule().filter(|_| !node.at(position));
    let trigger = rule.map(|(trigger, _)| trigger);
    let mut story = Story { trigger, steps: 0, window: None, hint: None };
    let at = event(trace, position)?;
    let message = match rule {
        Some((trigger, responses)) => {
            format!("{} at {at}: {}", quoted(trigger), story.all(responses, position)?)
        }
        None => format!("at {at}: {}", story.why(node, position)?),
    };
    let violation = Violation {
        position,
        time: trace.timeline().time(position)?,
        stamp: trace.stamp(position),
        line: trace.line(position),
        window: story.window,
        log_ends_early: !whole.is_final(position),
        message,
    };
    Ok((violation, story.hint))
}

struct Story<'a> {
    trigger: Option<&'a Node<'a>>,
    steps: usize,
    /// The first window that the story mentions.
    window: Option<Span>,
    hint: Option<String>,
}

impl Story<'_> {
    fn why(&mut self, node: &Node, position: usize) -> Result<String> {
        let value = node.at(position);
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return Ok(state(node, value));
        }
        if let Some(modality) = node.formula.modality() {
            return self.temporal(node, modality, position);
        }
        match (node.formula, value) {
            (Formula::Atom(Atom::Compare(name, ..)), _) => {
                let has = match node.trace.value(name, position) {
                    Some(Value::Number(number)) => format!("is {number}"),
                    Some(Value::Text(text)) => format!("is \"{}\"", clipped(&text)),
                    None => "has no value".to_owned(),
                };
                Ok(format!("{} (`{name}` {has})", state(node, value)))
            }
            (Formula::And(_), false) | (Formula::Or(_), true) => {
                self.why(decisive(node, position).unwrap_or(node), position)
            }
            (Formula::Implies(..), true) => {
                self.why(&node.args[usize::from(node.args[0].at(position))], position)
            }
            _ if node.args.is_empty() => Ok(state(node, value)),
            _ => self.all(&node.args, position),
        }
    }

    fn all(&mut self, nodes: &[Node], position: usize) -> Result<String> {
        let mut reasons = Vec::new();
        for node in nodes {
            if self.steps > MAX_STEPS && !reasons.is_empty() {
                reasons.push("so on".to_owned());
                break;
            }
            reasons.push(self.why(node, position)?);
        }
        Ok(reasons.join(", and "))
    }

    fn temporal(&mut self, node: &Node, modality: Modality, position: usize) -> Result<String> {
        let (trace, mut search) = (node.trace, node.search(modality)?);
        let span = Span::new(trace.timeline().time(position)?, modality)?;
        self.window.get_or_insert(span);
        let is_future = modality.direction == Direction::Future;
        if matches!(node.formula, Formula::Next(..)) && modality.strict {
            return self.neighbour(node, is_future, span, &search, position);
        }
        let (sought, goals) = (search.sought(), node.goals());
        let Some((last, others)) = goals.split_last() else { return Ok(state(node, sought)) };
        let (after, yet) = if is_future { ("after", "yet") } else { ("before", "since") };
        let timed =
            if modality.interval == Interval::ALL { None } else { Some(format!(" in {span}")) };
        match search.run(position) {
            Finding::Met(at) => {
                let order =
                    (!others.is_empty()).then(|| format!("{after} {}, ", sequence(others, sought)));
                let (order, timed) =
                    (order.unwrap_or_default(), timed.map(|timed| format!(",{timed}")));
                let (met, detail) = (state(last, sought), self.detail(last, at)?);
                Ok(format!(
                    "{order}{met} at {}{}{detail}",
                    event(trace, at)?,
                    timed.unwrap_or_default()
                ))
            }
            // A starred `X` or `Y`.
            Finding::Blocked(_) if goals.len() == node.args.len() => Ok(state(node, false)),
            Finding::Blocked(at) => {
                let (condition, timed) = (&node.args[0], timed.unwrap_or_default());
                let (failed, detail) = (state(condition, !sought), self.detail(condition, at)?);
                let (at, awaited) = (event(trace, at)?, sequence(goals, sought));
                Ok(format!("{failed} at {at}, with no {awaited}{timed} {yet}{detail}"))
            }
            Finding::Missed { goal, late } => {
                self.suggest_star(node, modality, position)?;
                let within =
                    timed.as_deref().unwrap_or(if is_future { " afterwards" } else { " earlier" });
                let mut reason = match goals {
                    [only] if !sought => format!("{} at every event{within}", state(only, true)),
                    _ => format!("no {}{within}", sequence(&goals[..=goal], sought)),
                };
                if sought {
                    reason += &near_misses(trace, &search, is_future, position, late)?;
                }
                if search.is_open(position) {
                    reason += &format!("; the log ends at {}", event(trace, trace.len() - 1)?);
                }
                Ok(reason)
            }
        }
    }

    /// `X` and `Y`.
    fn neighbour(
        &mut self,
        node: &Node,
        is_future: bool,
        span: Span,
        search: &Search,
        position: usize,
    ) -> Result<String> {
        let trace = node.trace;
        let (which, at) = if is_future {
            ("next", Some(position + 1).filter(|&next| next < trace.len() || trace.is_lasso()))
        } else {
            ("previous", position.checked_sub(1))
        };
        let Some(at) = at else { return Ok(format!("there is no {which} event")) };
        Ok(if search.window(position).contains(&at) {
            format!(
                "at the {which} event ({}), {}",
                event(trace, at)?,
                self.why(&node.args[0], at)?
            )
        } else {
            format!("the {which} event ({}) is not in {span}", event(trace, at)?)
        })
    }

    /// More about a subformula whose value the sentence has just given, unless it is a proposition.
    fn detail(&mut self, node: &Node, position: usize) -> Result<String> {
        let (why, plain) = (self.why(node, position)?, state(node, node.at(position)));
        Ok(why.strip_prefix(&plain).map_or_else(|| format!(": there, {why}"), str::to_owned))
    }

    /// A star would make `p -> F p` trivial, so it is not suggested there.
    fn suggest_star(&mut self, node: &Node, modality: Modality, position: usize) -> Result<()> {
        let (goal, Some(trigger)) = (&node.goals()[0], self.trigger) else { return Ok(()) };
        if goal.formula != trigger.formula
            && !node.at(position)
            && node.starred_at(modality, position)?
        {
            let (name, at) = (operator(node.formula, modality), event(node.trace, position)?);
            self.hint = Some(format!(
                "{} holds at the very event that triggers it (at {at}), which `{name}` does not \
                 look at; `{name}*` does",
                quoted(goal)
            ));
        }
        Ok(())
    }
}

/// The goals that lie just outside the window, on either side.
fn near_misses(
    trace: &Trace,
    search: &Search,
    is_future: bool,
    position: usize,
    far: Option<usize>,
) -> Result<String> {
    let (too_near, next) = if is_future { ("early", "next is") } else { ("recent", "last was") };
    let mut text = String::new();
    let window = search.window(position);
    let is_near = |&at: &usize| if is_future { at < window.start } else { at >= window.end };
    if let Some(at) = search.nearest(position).filter(is_near) {
        text += &format!("; the one at {}, is too {too_near}", event(trace, at)?);
    }
    if let Some(at) = far {
        text += &format!("; the {next} at {}", event(trace, at)?);
    }
    Ok(text)
}

/// An argument with the value of its `&&` or `||`; if possible, one that no more events can change.
fn decisive<'n>(node: &'n Node<'n>, position: usize) -> Option<&'n Node<'n>> {
    let same = node.args.iter().filter(|argument| argument.at(position) == node.at(position));
    same.min_by_key(|argument| !argument.is_final(position))
}

/// "`p` holds" or "`p` fails", without double negations.
fn state(node: &Node, value: bool) -> String {
    match node.formula {
        Formula::Not(_) => state(&node.args[0], !value),
        _ => format!("{} {}", quoted(node), if value { "holds" } else { "fails" }),
    }
}

/// "`a` then `b`", or "failure of `a` then of `b`".
fn sequence(goals: &[Node], sought: bool) -> String {
    let names: Vec<_> = goals.iter().map(quoted).collect();
    if sought { names.join(" then ") } else { format!("failure of {}", names.join(" then of ")) }
}

pub(super) fn quoted(node: &Node) -> String {
    format!("`{}`", clipped(&syntax::print(node.formula)))
}

fn clipped(text: &str) -> String {
    let more = if text.len() > MAX_QUOTED_BYTES { "…" } else { "" };
    format!("{}{more}", &text[..text.floor_char_boundary(MAX_QUOTED_BYTES)])
}

/// "12.5, line 88".
pub(super) fn event(trace: &Trace, position: usize) -> Result<String> {
    let mut text = trace.timeline().time(position)?.to_string();
    text.extend(trace.stamp(position).map(|stamp| format!(" ({stamp})")));
    text += &match trace.line(position) {
        Some(line) => format!(", line {line}"),
        None => format!(", event {}", trace.timeline().index(position) + 1),
    };
    text.extend((position >= trace.len()).then_some(" in a later turn"));
    Ok(text)
}

/// How the outermost operator of a temporal formula is written.
pub(super) fn operator(formula: &Formula, modality: Modality) -> &'static str {
    let (future, past) = match formula {
        Formula::Eventually(..) => ("F", "O"),
        Formula::Always(..) => ("G", "H"),
        Formula::Until(..) => ("U", "S"),
        Formula::Release(..) => ("R", "T"),
        Formula::Pnueli(..) => ("Fn", "On"),
        Formula::DualPnueli(..) => ("Gn", "Hn"),
        _ => ("X", "Y"),
    };
    if modality.direction == Direction::Future { future } else { past }
}
