//! Rewritings, zones and the fast evaluator against their definitions.

use arbitrary::Unstructured;
use mitppl_oracle::{Direction, Event, Formula, Interval, Modality, Word, holds, truth};
use mitppl_reference::{self as reference, Kind, Network, Operator, Signal, Tester};

use crate::difftest::generate::{self, Formulas, Probe, Shape, TRIGGER, Ticks};
use crate::difftest::kinds::weight;
use crate::difftest::property::{Bytes, Checked, Miss, Property, agree};
use crate::difftest::question::{Question, is_allowed, patience};
use crate::syntax::{Temporal, print};
use crate::{Words, baseline, eval, simplify, zones};

pub(crate) const SIMPLIFIER: Property<Question> = Property {
    name: "simplifier",
    generate: |dice| {
        if dice.coin() {
            return Question::with_word(dice, Shape::LARGE, Ticks { events: 16, ..Ticks::LONG });
        }
        // Queries repeat their parts with small changes, which is what most rules look for.
        let question = super::decision::query(dice, Shape { modalities: 3, ..Shape::LARGE })?;
        let word = generate::word(dice, &question.formula, question.words, Ticks::SHORT)?;
        Ok(Question { word: Some(word), ..question })
    },
    check: |question, tally| {
        let (formula, word) = question.membership()?;
        let (simpler, expected) = (simplify::rewrite(formula), truth(formula, word)?);
        if weight(&simpler) < weight(formula) {
            tally.count("simplifier", "made lighter");
        }
        agree(
            (format!("`{}`", print(&simpler)), truth(&simpler, word)?),
            ("the original", expected),
        )
    },
};

pub(crate) const LEMMAS: Property<Question> = Property {
    name: "lemmas",
    generate: |dice| {
        Question::with_word(dice, Shape { modalities: 2, ..Shape::MEMBERSHIP }, Ticks::LONG)
    },
    check: |question, tally| {
        let (formula, word) = question.membership()?;
        let (rewritten, expected) = (reference::into_pnueli(formula)?, truth(formula, word)?);
        if rewritten != *formula {
            tally.count("lemmas", "rewritten");
        }
        agree(("the rewritten formula", &truth(&rewritten, word)?), ("the original", &expected))?;
        if weight(&rewritten) > 2 * Shape::MEMBERSHIP.weight || !is_allowed(&rewritten) {
            return Ok(());
        }
        let accepted = baseline::accepts(&rewritten, word, &patience())?;
        agree(("the rewritten formula's automaton", accepted), ("the oracle", expected[0]))
    },
};

/// The reference decides membership tester by tester, so this is what tests its pruned product.
pub(crate) const FLATTENING: Property<Question> = Property {
    name: "flattening",
    generate: |dice| {
        Question::with_word(
            dice,
            Shape { weight: 4, ..Shape::DECISION },
            Ticks { events: 16, ..Ticks::LONG },
        )
    },
    check: |question, _| {
        let ((formula, word), budget) = (question.membership()?, patience());
        let poll = &baseline::polling(&budget);
        let product = Network::new(formula, poll)?.product(question.words.into(), poll)?;
        agree(
            ("the flat product", product.accepts(word, poll)?),
            ("the oracle", holds(formula, word)?),
        )
    },
};

pub(crate) const REVERSAL: Property<Question> = Property {
    name: "reversal",
    generate: |dice| {
        let operator = dice.pick(Shape::DECISION.operators);
        let head = Formulas::new(dice, Shape { weight: 4, ..Shape::DECISION }).headed(operator, 0);
        let word = generate::word(dice, &head, Words::Finite, Ticks { events: 16, ..Ticks::LONG })?;
        let word = Some(Probe::Everywhere.word(dice, &head, &word)?);
        Ok(Question { word, words: Words::Finite, ..Question::new(dice, head) })
    },
    check: |question, tally| {
        let ((formula, word), budget) = (question.membership()?, patience());
        let (operator, word) = in_signals(formula, word)?;
        let (poll, trigger) =
            (&baseline::polling(&budget), Formula::prop(Signal::Trigger.to_string()));
        let language = Formula::implies(trigger, operator.formula());
        let expected =
            holds(&Formula::always(Modality::future(Interval::ALL).starred(), language), &word)?;
        let past = operator.direction == Direction::Past;
        let direction = if past { Direction::Future } else { Direction::Past };
        let reversed = Tester::new(Operator { direction, ..operator })?.reversed(poll)?;
        let found = reversed.accepts(operator.kind.arity(), &word, poll)?;
        tally.count("reversal", if expected { "true" } else { "false" });
        agree(("the reversed mirror image, triggered at `t`,", found), ("the oracle", expected))
    },
};

pub(crate) const ZONES: Property<Bytes> = Property {
    name: "zones",
    generate: |dice| Ok(Bytes(dice.bytes(256))),
    check: |Bytes(bytes), _| {
        zones::check_against_points(&mut Unstructured::new(bytes)).map_err(Miss::Failed)
    },
};

pub(crate) const EVAL: Property<Question> = Property {
    name: "eval",
    generate: |dice| {
        let mut question = Question::with_word(dice, Shape::LARGE, Ticks::LONG)?;
        if dice.one_in(4) {
            // `eval` takes a one-point interval anywhere.
            question.formula = question.pointed(dice);
        }
        if dice.one_in(4) { question.disguised(dice) } else { Ok(question) }
    },
    check: |question, _| {
        let (formula, word) = question.membership()?;
        formula.subformulas().filter(|part| part.modality().is_some()).try_for_each(|part| {
            let who = format!("`eval` of `{}`", print(part));
            agree((who, eval::truth_on(part, word)?), ("the oracle", truth(part, word)?))
        })?;
        agree(("`eval`", eval::holds_on(formula, word)?), ("the oracle", holds(formula, word)?))
    },
};

/// The strict form of the outermost operator, and the word as its tester reads it.
fn in_signals(formula: &Formula, word: &Word) -> Checked<(Operator, Word)> {
    let (operator, Modality { direction, interval, .. }) =
        Temporal::of(formula).ok_or(Miss::Skipped)?;
    let arguments = formula.arguments();
    let kind = match operator {
        Temporal::Eventually => Kind::Eventually,
        Temporal::Always => Kind::Always,
        Temporal::Next => Kind::Next,
        Temporal::Until => Kind::Until,
        Temporal::Release => Kind::Release,
        Temporal::Pnueli => Kind::Pnueli(arguments.len()),
        Temporal::DualPnueli => Kind::DualPnueli(arguments.len()),
    };
    let trigger = Formula::prop(TRIGGER);
    let signals = (0..).map(Signal::Argument).zip(arguments).chain([(Signal::Trigger, &trigger)]);
    let mut events: Vec<_> =
        word.events().iter().map(|event| Event::new(event.time, [""; 0])).collect();
    for (signal, source) in signals {
        for (event, _) in events.iter_mut().zip(truth(source, word)?).filter(|(_, value)| *value) {
            event.props.insert(signal.to_string());
        }
    }
    Ok((Operator { kind, direction, interval }, Word::finite(events)?))
}
