//! `sat` and `check`. The oracle checks every word that a search finds, so what is left to catch is
//! a search that misses one.

use mitppl_oracle::{Formula, Interval, Modality, holds};

use crate::api::Build;
use crate::difftest::generate::{self, Dice, Formulas, Shape, Sketch, Ticks};
use crate::difftest::property::{Checked, Miss, Property, agree};
use crate::difftest::question::{Question, describe, is_allowed, patience, second_opinion, trace};
use crate::difftest::tally::Tally;
use crate::difftest::{edit, kinds, pin::pinned};
use crate::model::System;
use crate::search::{Tuning, alone};
use crate::{Result, Words, simplify, syntax};

/// Random words with which the oracle tries to refute an `unsat`.
const SAMPLES: usize = 8;

/// Formulas whose only infinite words are Zeno.
const HURRIED: [&str; 8] = [
    "F G X[0, 0] true",
    "G[3, infty) false",
    "G O[0, 2] !Y true",
    "F p && G (p -> F[0, 0] p)",
    "F G Y[0, 0] true",
    "F (q && G !q && G O[0, 1) q)",
    "G F p && F G (p -> H(1, infty) false)",
    "G F q && G (q -> p S[0, 3] !Y true)",
];

pub(crate) const SAT: Property<Question> = Property {
    name: "sat",
    generate: |dice| query(dice, Shape::DECISION),
    check: |question, tally| compare(question, Some(Build::Reference), "sat", tally),
};

/// Formulas too large for the reference.
pub(crate) const TUNINGS: Property<Question> = Property {
    name: "tunings",
    generate: |dice| query(dice, Shape { modalities: 3, weight: 16, ..Shape::MEMBERSHIP }),
    check: |question, tally| compare(question, None, "tunings", tally),
};

pub(crate) const CHECK: Property<Question> = Property {
    name: "check",
    generate: |dice| with_network(dice, Shape { weight: 6, ..Shape::DECISION }),
    check: |question, tally| compare(question, Some(Build::Reference), "check", tally),
};

/// The strategies of the search against each other, with no race between them.
pub(crate) const STRATEGIES: Property<Question> = Property {
    name: "strategies",
    generate: |dice| {
        let mut question = if dice.one_in(3) {
            with_network(dice, Shape::DECISION)?
        } else {
            let more = Formulas::new(dice, Shape::DECISION).any();
            let formula = Formula::And(vec![generate::query(dice, Shape::DECISION), more]);
            Question::new(dice, formula)
        };
        if dice.coin() {
            question.words = Words::Infinite;
        }
        if dice.coin() {
            question.tuning = Tuning::all();
        }
        Ok(question)
    },
    check: |question @ Question { formula, words, tuning, .. }, tally| {
        let network = question.model()?;
        let system = network.as_ref().map(System::closed);
        let verdicts = alone::verdicts(formula, *words, system.as_ref(), *tuning, &patience())?;
        let [first, _, ..] = verdicts[..] else { return Err(Miss::Skipped) };
        tally.count("strategies", if first.1 { "a word" } else { "no word" });
        let [_, build] = question.optimised();
        verdicts.into_iter().try_for_each(|(name, found)| {
            tally.count("strategies", name);
            agree((format!("in {}, {name}", describe(build)), found), first)
        })
    },
};

pub(crate) const CONTRADICTION: Property<Question> = Property {
    name: "contradiction",
    generate: |dice| {
        let formula = Formulas::new(dice, Shape { weight: 4, ..Shape::DECISION }).any();
        Ok(Question::new(dice, formula))
    },
    check: |question, tally| {
        let formula = &question.formula;
        let clash = Formula::And(vec![formula.clone(), !formula.clone()]);
        let anywhere = Formula::eventually(Modality::future(Interval::ALL).starred(), clash);
        expect(question, &anywhere, ("logic", false), (tally, "contradiction"))
    },
};

pub(crate) const ZENO: Property<Question> = Property {
    name: "zeno",
    generate: |dice| {
        Ok(Question {
            words: Words::Infinite,
            ..query(dice, Shape { weight: 5, ..Shape::DECISION })?
        })
    },
    check: |question, tally| {
        let hurried = syntax::formula(Dice::seeded(question.seed).pick(&HURRIED))?;
        let formula = Formula::And(vec![question.formula.clone(), hurried]);
        expect(question, &formula, ("the divergence of time", false), (tally, "zeno"))
    },
};

/// On a lasso, this is where Büchi acceptance meets the oracle.
pub(crate) const PINNED: Property<Question> = Property {
    name: "pinned",
    generate: |dice| {
        let events = dice.pick(&[3, 8, 16]);
        Question::with_word(dice, Shape::MEMBERSHIP, Ticks { events, ..Ticks::LONG })
    },
    check: |question, tally| {
        let (_, word) = question.membership()?;
        let expected = holds(&question.formula, word)?;
        tally.count("pinned", if expected { "sat" } else { "unsat" });
        let formula = pinned(&question.formula, word, question.seed.is_multiple_of(4))?;
        expect(question, &formula, ("the oracle on the pinned word", expected), (tally, "pinned"))
    },
};

pub(crate) const SIMULATED: Property<Question> = Property {
    name: "simulated",
    generate: |dice| with_network(dice, Shape::MEMBERSHIP),
    check: |question, tally| {
        let network = question.model()?.ok_or(Miss::Skipped)?;
        let (system, dice) = (System::closed(&network), &mut Dice::seeded(question.seed));
        let Some(word) = generate::run(dice, &system, question.words)? else {
            tally.count("simulated", "no run");
            return Ok(());
        };
        let expected = holds(&question.formula, &word)?;
        let judge = format!("the oracle on the run {}", trace(&word));
        tally.count("simulated", if expected { "satisfied" } else { "violated" });
        if expected {
            expect(question, &question.formula, (&judge, true), (tally, "simulated"))?;
        }
        expect(
            question,
            &pinned(&question.formula, &word, false)?,
            (&judge, expected),
            (tally, "simulated"),
        )
    },
};

pub(super) fn query(dice: &mut Dice, shape: Shape) -> Result<Question> {
    let formula = generate::query(dice, shape);
    Ok(Question::new(dice, formula).rescaled(dice)?.sharpened(dice))
}

pub(super) fn with_network(dice: &mut Dice, shape: Shape) -> Result<Question> {
    let mut formula = generate::property(dice, shape);
    if dice.one_in(6) {
        // The model's constants and the formula's then have different units.
        formula = edit::scale(&formula, dice.pick(&["2", "1/2", "3/2"]).parse()?)?;
    }
    let question = Question::new(dice, formula).sharpened(dice);
    Ok(Question { network: Some(Sketch::new(dice)), ..question })
}

/// Every build that is quick enough on `formula` must give this verdict on it.
fn expect(
    question: &Question,
    formula: &Formula,
    (judge, verdict): (&str, bool),
    (tally, row): (&mut Tally, &str),
) -> Checked {
    if !is_allowed(formula) {
        return Err(Miss::Skipped);
    }
    let judged = |build, found| {
        let who = format!("{}, asked for a word of `{}`,", describe(build), syntax::print(formula));
        agree((who, found), (judge, verdict))
    };
    let [usual, tuned] = question.optimised();
    judged(usual, question.solves(formula, usual, &patience())?)?;
    let reference = (kinds::weight(formula) <= Shape::DECISION.weight).then_some(Build::Reference);
    for build in reference.into_iter().chain([tuned]) {
        let found =
            second_opinion(build, (tally, row), |budget| question.solves(formula, build, budget))?;
        found.map_or(Ok(()), |found| judged(build, found))?;
    }
    Ok(())
}

/// The optimised build against itself with another tuning, and against the `reference` if given.
fn compare(question: &Question, reference: Option<Build>, row: &str, tally: &mut Tally) -> Checked {
    let formula = &question.formula;
    let [usual, tuned] = question.optimised();
    let found = question.solves(formula, usual, &patience())?;
    if !found && question.network.is_none() {
        sample(question)?;
    }
    for other in reference.into_iter().chain([tuned]) {
        let ask = |budget: &_| question.solves(formula, other, budget);
        if let Some(verdict) = second_opinion(other, (tally, row), ask)? {
            agree((describe(usual), found), (describe(other), verdict))?;
        }
    }
    tally.count(row, if found { "a word" } else { "no word" });
    if !found && !is_plainly_empty(question)? {
        tally.count(row, "no word, not trivially");
    }
    Ok(())
}

/// Whether there is no word for a shallow reason: the formula simplifies to `false`, or of a formula
/// and a network one has no word by itself.
fn is_plainly_empty(question: &Question) -> Result<bool> {
    let Question { formula, network, .. } = question;
    if network.is_none() {
        return Ok(simplify::rewrite(formula) == !Formula::Const(true));
    }
    let ([build, _], budget) = (question.optimised(), &patience());
    let alone = Question { network: None, ..question.clone() };
    Ok(!alone.solves(formula, build, budget)?
        || !question.solves(&Formula::Const(true), build, budget)?)
}

/// Fails if a random word satisfies a formula that was found unsatisfiable.
fn sample(question: &Question) -> Checked {
    let dice = &mut Dice::seeded(question.seed);
    for _ in 0..SAMPLES {
        let ticks = Ticks { events: 8, ..Ticks::LONG };
        let word = generate::word(dice, &question.formula, question.words, ticks)?;
        if holds(&question.formula, &word)? {
            let word = trace(&word);
            return Err(Miss::Failed(format!("the optimised build misses the word {word}")));
        }
    }
    Ok(())
}
