//! The automata of both builds against the oracle, on finite words and lassos.

use mitppl_oracle::{Formula, Word, holds};

use crate::api::{Build, accepts_word};
use crate::difftest::generate::{Shape, Ticks};
use crate::difftest::property::{Checked, Property, agree};
use crate::difftest::question::{Question, describe, patience, second_opinion};
use crate::difftest::tally::Tally;
use crate::difftest::{edit, kinds};
use crate::search::Optimisation;

/// The heaviest formula on which every letter may be tried. Each spare trigger doubles the runs.
const EVERY_LETTER_WEIGHT: usize = 4;

pub(crate) const MEMBERSHIP: Property<Question> = Property {
    name: "membership",
    generate: |dice| {
        let mut question = Question::with_word(dice, Shape::MEMBERSHIP, Ticks::LONG)?;
        if kinds::weight(&question.formula) > EVERY_LETTER_WEIGHT {
            question.tuning = question.tuning.with(Optimisation::BestLetters);
        }
        Ok(question)
    },
    check: |question, tally| {
        let (formula, word) = question.membership()?;
        let expected = holds(formula, word)?;
        let [usual, tuned] = question.optimised();
        for build in [Build::Reference, tuned] {
            let ask = |budget: &_| accepts_word(formula, word, build, budget);
            if let Some(found) = second_opinion(build, (tally, "membership"), ask)? {
                agree((describe(build), found), ("the oracle", expected))?;
            }
        }
        let found = accepts_word(formula, word, usual, &patience())?;
        agree((describe(usual), found), ("the oracle", expected))?;
        let kind = if word.repeat().is_some() { "lassos" } else { "finite words" };
        tally.count(kind, if expected { "true" } else { "false" });
        count_testers(formula, word, expected, tally)
    },
};

/// A trigger is needed if the word satisfies the formula, but would not if the tester never
/// confirmed its subformula.
fn count_testers(formula: &Formula, word: &Word, satisfied: bool, tally: &mut Tally) -> Checked {
    for tester in kinds::testers(formula) {
        let row = format!("tester {}", tester.kind());
        tally.count(&row, "occurred");
        let silenced = || edit::replace(formula, tester.index, |_| Formula::Const(!tester.value));
        if satisfied && !holds(&silenced(), word)? {
            tally.count(&row, "trigger needed");
        }
    }
    Ok(())
}
