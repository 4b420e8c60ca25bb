//! The words that searches find.

use std::fmt;
use std::sync::Arc;

use mitppl_oracle::{self as oracle, Time, Value, Word};

use crate::query::Ending;
use crate::{Error, Result, Words, text, trace};

/// A timed word that proves a verdict. It displays as a log, which [`Trace`](crate::Trace) reads.
///
/// The oracle has checked it against the spec, unless it is infinite and has no
/// [`period`](Self::period). If it is a model's, it has been replayed on the model.
///
/// ```
/// use mitppl::{Options, Spec, Words};
///
/// let spec = Spec::parse("F[2, 3] (brake && speed > 80)")?;
/// let outcome = mitppl::sat(&spec, &Options::new().words(Words::Finite))?;
/// let witness = outcome.witness().expect("the spec is satisfiable");
/// let braking = witness.events().filter(|event| event.props().any(|prop| prop == "brake"));
/// let in_time = braking.filter(|event| (2.into()..=3.into()).contains(&event.time()));
/// assert!(in_time.filter_map(|event| event.number("speed")).any(|speed| speed > 80.into()));
/// # Ok::<(), mitppl::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Witness {
    /// A drifting word is kept as the finite word of the turns that it shows.
    word: Arc<Word>,
    pub(crate) ending: Ending,
    /// One for each event, or none.
    transitions: Arc<[String]>,
}

impl Witness {
    pub(super) fn new(
        events: Vec<oracle::Event>,
        ending: Ending,
        transitions: Vec<String>,
    ) -> Result<Self> {
        let repeat = if let Ending::Periodic(repeat) = ending { Some(repeat) } else { None };
        let malformed = |error| Error::bug(format!("the search found a malformed word: {error}"));
        let word = Word::new(events, repeat).map_err(malformed)?.into();
        Ok(Self { word, ending, transitions: transitions.into() })
    }

    /// The whole word, unless it drifts.
    pub(crate) fn word(&self) -> Option<&Word> {
        (!matches!(self.ending, Ending::Drifting { .. })).then_some(&self.word)
    }

    pub(crate) fn letters(&self) -> &[oracle::Event] {
        self.word.events()
    }

    pub(super) fn words(&self) -> Words {
        if self.ending == Ending::Stop { Words::Finite } else { Words::Infinite }
    }

    /// The events. Of an infinite word: those before the loop, and one turn of it, or a few turns
    /// if it has no period.
    pub fn events(&self) -> impl ExactSizeIterator<Item = Event<'_>> {
        let events = self.letters().iter().enumerate();
        events.map(|(at, letter)| Event { letter, transition: self.transitions.get(at) })
    }

    /// The index of the first event that repeats for ever, if the word is infinite.
    pub fn loop_start(&self) -> Option<usize> {
        match self.ending {
            Ending::Stop => None,
            Ending::Periodic(oracle::Loop { start, .. }) | Ending::Drifting { start, .. } => {
                Some(start)
            }
        }
    }

    /// How much later each turn of the loop is than the one before. There is none if the word is
    /// finite, or if its gaps have to keep drifting.
    pub fn period(&self) -> Option<Time> {
        self.word.repeat().map(|repeat| repeat.period)
    }

    /// The witness as the JSON trace that `--witness` saves.
    pub fn to_json(&self) -> String {
        let json = self.json();
        // A line for each event, so that the line numbers in reasons mean something.
        let events = json["events"].as_array().into_iter().flatten();
        let events = Vec::from_iter(events.map(|event| format!("  {event}"))).join(",\n");
        let repeat = json.get("loop").map(|repeat| format!(", \"loop\": {repeat}"));
        format!("{{\"events\": [\n{events}\n]{}}}\n", repeat.unwrap_or_default())
    }

    pub(crate) fn json(&self) -> serde_json::Value {
        let mut json = trace::write_json(self.letters(), self.ending);
        for (at, transition) in self.transitions.iter().enumerate() {
            json["events"][at]["transition"] = transition.as_str().into();
        }
        json
    }
}

/// Transitions are aligned as comments, unless an event is wider than this.
const MAX_ALIGNED: usize = 60;

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let log = trace::write_log(self.letters(), self.ending);
        let events = log.lines().filter(|line| line.starts_with('@'));
        let width = events.map(|line| line.chars().count()).max().unwrap_or(0).min(MAX_ALIGNED);
        let mut transitions = self.transitions.iter();
        for line in log.lines() {
            match line.starts_with('@').then(|| transitions.next()).flatten() {
                Some(transition) => writeln!(f, "{line:width$}  # {}", text::escape(transition))?,
                None => writeln!(f, "{line}")?,
            }
        }
        Ok(())
    }
}

/// One event of a [`Witness`].
#[derive(Clone, Copy, Debug)]
pub struct Event<'a> {
    letter: &'a oracle::Event,
    transition: Option<&'a String>,
}

impl<'a> Event<'a> {
    /// When it happens. The first event is at 0.
    pub fn time(self) -> Time {
        self.letter.time
    }

    /// The propositions that are true.
    pub fn props(self) -> impl Iterator<Item = &'a str> {
        self.letter.props.iter().map(String::as_str)
    }

    /// The value of a signal or of a model's integer, if it is a number.
    pub fn number(self, signal: &str) -> Option<Time> {
        if let Value::Number(number) = self.letter.values.get(signal)? {
            Some(*number)
        } else {
            None
        }
    }

    /// The value of a signal, if it is a text.
    pub fn text(self, signal: &str) -> Option<&'a str> {
        if let Value::Text(text) = self.letter.values.get(signal)? { Some(text) } else { None }
    }

    /// The model's transition, in words for people.
    pub fn transition(self) -> Option<&'a str> {
        self.transition.map(String::as_str)
    }
}
