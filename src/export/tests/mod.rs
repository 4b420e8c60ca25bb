//! An export must give the verdict that the search gives, whoever reads it.

mod limits;
mod models;
mod names;
mod peers;
mod snapshots;
mod verdicts;

use std::fmt;
use std::time::Duration;

use mitppl_oracle::Formula;

use super::{Export, Format, Layout, read_back, write};
use crate::budget::Budget;
use crate::model::{self, Network, System};
use crate::search::{self, Tuning};
use crate::test_support::{cases, is_installed};
use crate::{Error, ErrorKind, Result, Words, baseline, product, syntax};

const WORDS: [Words; 2] = [Words::Finite, Words::Infinite];
const LAYOUTS: [Layout; 3] = [Layout::Flat, Layout::Network, Layout::Components];

/// Everything that decides an export, but for its format.
#[derive(Clone)]
struct Case {
    formula: Formula,
    words: Words,
    layout: Layout,
    reference: bool,
    model: Option<Network>,
}

impl Case {
    fn new(formula: &str, words: Words, layout: Layout) -> Self {
        let formula = syntax::formula(formula).unwrap();
        Self { formula, words, layout, reference: false, model: None }
    }

    /// Twelve seeds in a row have each kind of word with each layout and each build.
    fn rotating(formula: Formula, seed: usize) -> Self {
        let (words, layout) = (WORDS[seed % 2], LAYOUTS[seed / 2 % 3]);
        Self { formula, words, layout, reference: seed / 6 % 2 == 1, model: None }
    }

    fn with_model(self, text: &str) -> Self {
        Self { model: Some(model::parse("model", text).unwrap()), ..self }
    }

    fn export(&self, format: Format) -> Result<Export> {
        let Self { formula, words, layout, .. } = self;
        let translation = if self.reference {
            baseline::translate(formula, *words, *layout == Layout::Components, &budget())?
        } else {
            product::translate(formula, *words, &budget())?
        };
        let system = self.model.as_ref().map(System::closed);
        write(&translation, format, *layout, system.as_ref(), &budget())
    }

    /// Whether the formula has a word, among the model's if there is one.
    fn verdict(&self) -> Result<bool> {
        has_word(&self.formula, self.words, self.model.as_ref())
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { formula, words, layout, reference, .. } = self;
        write!(f, "{} ({words:?}, {layout:?}, reference: {reference})", syntax::print(formula))
    }
}

/// Only keeps a hard random case from running for ever.
fn budget() -> Budget {
    Budget::new(Some(Duration::from_secs(300)), None)
}

fn has_word(formula: &Formula, words: Words, model: Option<&Network>) -> Result<bool> {
    let system = model.map(System::closed);
    Ok(search::solve(formula, words, system.as_ref(), &Tuning::all(), 1, &budget()).run?.is_some())
}

/// The verdict of an export, found by our own reader and search.
fn own_verdict(export: &Export) -> Result<bool> {
    let (network, formula, words) = read_back(export)?;
    has_word(&formula, words, Some(&network))
}

/// How many exports had an accepting run, had none, or were too large or too slow to tell.
#[derive(Debug, Default)]
struct Tally {
    accepting: usize,
    empty: usize,
    skipped: usize,
}

impl Tally {
    /// Asserts that `judge` says of the export what the search says of the case.
    fn compare(&mut self, case: &Case, format: Format, judge: impl Fn(&Export) -> Result<bool>) {
        let outcome = case.export(format).and_then(|export| {
            let verdict = case.verdict()?;
            assert_eq!(judge(&export)?, verdict, "{case}\n{}", export.text);
            Ok(verdict)
        });
        match outcome {
            Ok(true) => self.accepting += 1,
            Ok(false) => self.empty += 1,
            Err(error) if is_excusable(&error) => {
                println!("skipped {case}: {error}");
                self.skipped += 1;
            }
            Err(error) => panic!("{case}, {format:?}: {error}"),
        }
    }

    /// Asserts that both verdicts were common, and skipping was not.
    fn finish(self) {
        println!("{self:?}");
        let all = self.accepting + self.empty + self.skipped;
        assert!(self.accepting.min(self.empty) * 10 > all && self.skipped * 10 < all, "{self:?}");
    }
}

fn is_excusable(error: &Error) -> bool {
    error.is_out_of_budget() || error.kind() == ErrorKind::Limit
}
