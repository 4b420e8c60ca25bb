//! One fault of one requirement.

use std::fmt;

/// What is wrong with a requirement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// No word satisfies it, alone or together with some others.
    Contradictory,
    /// Every word satisfies it.
    Tautology,
    /// It follows from other requirements.
    Redundant,
    /// It has an implication whose conclusion never matters in a word of the spec.
    Vacuous,
}

/// Writes the word that the command prints, such as `vacuous`.
impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Contradictory => "contradictory",
            Self::Tautology => "tautology",
            Self::Redundant => "redundant",
            Self::Vacuous => "vacuous",
        })
    }
}

/// A fault that [`lint`](crate::lint()) found. It displays as a sentence that gives the evidence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(crate) kind: FindingKind,
    pub(crate) requirement: String,
    pub(crate) because: Vec<String>,
    /// Of a vacuous requirement: the premise that never triggers it.
    pub(crate) trigger: Option<String>,
}

impl Finding {
    /// The sort of fault.
    pub fn kind(&self) -> FindingKind {
        self.kind
    }

    /// The name of the requirement that has it.
    pub fn requirement(&self) -> &str {
        &self.requirement
    }

    /// The requirements that cause it: those that it conflicts with, that imply it, or that rule
    /// out its trigger. There are none if the fault lies in the requirement alone.
    pub fn because(&self) -> impl Iterator<Item = &str> {
        self.because.iter().map(String::as_str)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let because = listed(&self.because);
        let trigger = self.trigger.as_deref().unwrap_or_default();
        match (self.kind, self.because.is_empty()) {
            (FindingKind::Contradictory, true) => write!(f, "no word satisfies it"),
            (FindingKind::Contradictory, false) => {
                write!(f, "no word satisfies it together with {because}")
            }
            (FindingKind::Tautology, _) => write!(f, "every word satisfies it"),
            (FindingKind::Redundant, _) => write!(f, "it follows from {because}"),
            (FindingKind::Vacuous, true) => write!(f, "`{trigger}` can never trigger it"),
            (FindingKind::Vacuous, false) => {
                write!(f, "`{trigger}` never triggers it in a word that satisfies {because}")
            }
        }
    }
}

/// The names as in "`a`, `b` and `c`".
pub(crate) fn listed(names: &[String]) -> String {
    let quoted: Vec<_> = names.iter().map(|name| format!("`{name}`")).collect();
    match quoted.as_slice() {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => quoted.concat(),
    }
}
