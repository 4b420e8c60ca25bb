//! The verdict on one requirement with its reasons: as data, as sentences and as JSON.

use mitppl_oracle::Time;
use serde_json::{Value as Json, json};

use super::window::Span;

#[derive(Clone, Debug, Default)]
pub(crate) struct Outcome {
    pub(crate) name: Option<String>,
    pub(crate) holds: bool,
    /// The first few, in order.
    pub(crate) violations: Vec<Violation>,
    /// How many there are in all. On a lasso, up to the turn from which they repeat.
    pub(crate) violation_count: usize,
    /// It is violated, but nothing has gone wrong yet that more events could not put right.
    pub(crate) log_ends_early: bool,
    /// It holds, and none of its triggers ever fired.
    pub(crate) never_triggered: bool,
    /// A sentence for each trigger that never fired.
    pub(crate) idle_triggers: Vec<String>,
    /// A sentence for each place where a star would change the verdict.
    pub(crate) hints: Vec<String>,
}

/// An event at which a requirement is broken.
#[derive(Clone, Debug)]
pub(crate) struct Violation {
    /// Counted from 0. In a lasso it may lie in any turn.
    pub(crate) position: usize,
    pub(crate) time: Time,
    /// The date or time of day, if the trace has such.
    pub(crate) stamp: Option<String>,
    pub(crate) line: Option<usize>,
    /// Where the operator that fails was looking.
    pub(crate) window: Option<Span>,
    /// More events could put this one right.
    pub(crate) log_ends_early: bool,
    pub(crate) message: String,
}

impl Outcome {
    /// All that there is to say, a sentence at a time.
    pub(crate) fn reasons(&self) -> Vec<String> {
        let mut reasons: Vec<_> = self.violations.iter().map(|v| v.message.clone()).collect();
        let more = self.violation_count - self.violations.len();
        reasons.extend((more > 0).then(|| format!("and {more} more")));
        reasons.extend(self.notes());
        reasons.extend(self.hints.iter().map(|hint| format!("hint: {hint}")));
        reasons
    }

    fn notes(&self) -> Vec<String> {
        let has_deadline = |v: &Violation| v.window.is_some_and(|window| window.to.is_some());
        let awaited = if self.violations.iter().all(has_deadline) {
            "the deadline has passed"
        } else {
            "what the requirement waits for"
        };
        let cut_short = format!("violated only because the log ends before {awaited}");
        self.log_ends_early
            .then_some(cut_short)
            .into_iter()
            .chain(self.idle_triggers.clone())
            .collect()
    }

    pub(crate) fn to_json(&self) -> Json {
        json!({
            "name": self.name,
            "verdict": if self.holds { "holds" } else { "violated" },
            "violations": self.violations.iter().map(Violation::to_json).collect::<Vec<_>>(),
            "violation_count": self.violation_count,
            "log_ends_early": self.log_ends_early,
            "never_triggered": self.never_triggered,
            "notes": self.notes(),
            "hints": self.hints,
        })
    }
}

impl Violation {
    fn to_json(&self) -> Json {
        let window = self.window.map(|Span { from, to }| {
            json!({
                "from": from.map(|end| end.value.to_string()),
                "to": to.map(|end| end.value.to_string()),
                "from_closed": from.is_some_and(|end| end.closed),
                "to_closed": to.is_some_and(|end| end.closed),
            })
        });
        json!({
            "event": self.position,
            "time": self.time.to_string(),
            "timestamp": self.stamp,
            "line": self.line,
            "window": window,
            "log_ends_early": self.log_ends_early,
            "message": self.message,
        })
    }
}
