//! Readers on damaged files, and writers against readers.

use mitppl_oracle::{Atom, Event, Formula, Word};

use super::decision::{query, with_network};
use crate::api::Solver;
use crate::difftest::generate::{Dice, Shape, Sketch, Ticks, damage};
use crate::difftest::property::{Bytes, Checked, Miss, Property, agree};
use crate::difftest::question::{Question, ending, patience};
use crate::difftest::tally::Tally;
use crate::export::{self, Export, Format, Layout};
use crate::model::{self, Network, System};
use crate::trace::{self, Trace};
use crate::{ErrorKind, Result, baseline, eval, product, syntax, text};

/// How many configurations of a damaged model are visited.
const EXPLORED: usize = 20;

/// What is asked of every damaged trace.
const TRACE_SPEC: &str = "G* (p -> F[0, 2] (q || O(0, 1.5] (speed > 80)))";

const TRACE_SAMPLES: [&str; 8] = [
    "time,p,q,speed\n0,1,0,79.5\n0.5,TRUE,false,\n2.5,0,1,81\n",
    "Bench 2\n\"time\";\"p\";q;speed\r\n0,5;1;0;80,1\r\n1,5;0;1;3\r\n",
    "time,event,speed\n2024-02-29T23:59:59.5+01:00,p,1\n2024-03-01T00:00:01Z,q,90\n",
    "time [ms]\tp\tq\tspeed\n10:00:00.25\t1\t0\t5\n10:00:01\t0\t1\t6\n",
    "# p,q,speed\n1,0,3\n0,1,90\n",
    "@0 p speed=1\n@3/2 q \"a b\";\n@2\n",
    "{\"time\": 0.5, \"p\": true, \"speed\": 1e2}\n{\"time\": 1, \"q\": 1, \"speed\": null}\n",
    r#"{"events": [{"time": "0", "props": ["p"], "values": {"speed": 81}},
        {"time": "3/2", "props": ["q"]}], "loop": {"start": 1, "period": "2"}}"#,
];

pub(crate) const PRINTING: Property<Question> = Property {
    name: "printing",
    generate: disguised,
    check: |question, _| {
        let (formula, word) = question.membership()?;
        reads_back(formula)?;
        trace_reads_back(formula, word)
    },
};

pub(crate) const SPECS: Property<Bytes> = Property {
    name: "specs",
    generate: |dice| {
        let formula = syntax::print(&disguised(dice)?.formula);
        let file = format!("# two\nR-1: {formula};\n\"b\": ¬GFp1 U*(0, ∞) q → r → s // c\n");
        let text = dice.pick(&[formula, file]);
        Ok(Bytes(damage(dice, &text)))
    },
    check: |Bytes(bytes), tally| {
        let parsed = text::decode("spec", bytes).and_then(|text| syntax::parse("spec", &text));
        let Some(parsed) = survived(parsed, "specs", tally)? else { return Ok(()) };
        parsed.requirements.iter().try_for_each(|requirement| reads_back(&requirement.formula))
    },
};

pub(crate) const TRACES: Property<Bytes> = Property {
    name: "traces",
    generate: |dice| {
        let text = dice.pick(&TRACE_SAMPLES);
        Ok(Bytes(damage(dice, text)))
    },
    check: |Bytes(bytes), tally| {
        let (formula, budget) = (&syntax::formula(TRACE_SPEC)?, &patience());
        let read = trace::parse("trace", &bytes[..], formula, None, budget)
            .and_then(|trace| eval::holds(formula, &trace, budget).and(trace.to_word(budget)));
        survived(read, "traces", tally)?.map_or(Ok(()), |word| trace_reads_back(formula, &word))
    },
};

pub(crate) const TCHECKER: Property<Bytes> = Property {
    name: "tchecker",
    generate: |dice| {
        let sample = include_str!("samples/network.tck").to_owned();
        let text = if dice.one_in(4) { Sketch::new(dice).to_string() } else { sample };
        Ok(Bytes(damage(dice, &text)))
    },
    check: |Bytes(bytes), tally| survived(explore(bytes), "tchecker", tally).map(drop),
};

pub(crate) const UPPAAL: Property<Bytes> = Property {
    name: "uppaal",
    generate: |dice| Ok(Bytes(damage(dice, include_str!("samples/network.xml")))),
    check: |Bytes(bytes), tally| survived(explore(bytes), "uppaal", tally).map(drop),
};

/// With a network, this is also how models are printed and read back.
pub(crate) const EXPORTS: Property<Question> = Property {
    name: "exports",
    generate: |dice| {
        let shape = Shape { weight: 5, ..Shape::DECISION };
        if dice.one_in(3) { with_network(dice, shape) } else { query(dice, shape) }
    },
    check: |question, tally| {
        let Question { formula, words, seed, .. } = question;
        let (dice, budget, [build, _]) =
            (&mut Dice::seeded(*seed), &patience(), question.optimised());
        let format = dice.pick(&[Format::Tck, Format::Xml]);
        let layout = dice.pick(&[Layout::Flat, Layout::Network, Layout::Components]);
        let reference = dice.one_in(3);
        let translation = if reference {
            baseline::translate(formula, *words, layout == Layout::Components, budget)?
        } else {
            product::translate(formula, *words, budget)?
        };
        let model = question.model()?;
        let system = model.as_ref().map(System::closed);
        let write = |format| export::write(&translation, format, layout, system.as_ref(), budget);
        if dice.one_in(4) {
            is_a_picture(write(Format::Svg), tally)?;
        }
        let export = write(format)?;
        let (network, goal, words) = export::read_back(&export)?;
        let system = System::closed(&network);
        let found = Solver::new(goal.atoms(), words, Some(&system), build)?.solve(&goal, budget)?;
        let expected = question.solves(formula, build, budget)?;
        tally.count("exports", if expected { "a word" } else { "no word" });
        let who = format!("the export ({format:?}, {layout:?}, reference: {reference})");
        agree((who, found.is_some()), ("the formula", expected))
    },
};

/// A picture has no verdict, but unless it is too large it has to be well-formed XML.
fn is_a_picture(export: Result<Export>, tally: &mut Tally) -> Checked {
    let text = match export {
        Err(error) if error.kind() == ErrorKind::Limit => return Ok(()),
        export => export?.text,
    };
    tally.count("exports", "drawn");
    let document = roxmltree::Document::parse(&text);
    document.map(drop).map_err(|error| Miss::Failed(format!("the picture is malformed: {error}")))
}

fn disguised(dice: &mut Dice) -> Result<Question> {
    Question::with_word(dice, Shape::LARGE, Ticks::SHORT)?.disguised(dice)
}

/// What a reader made of a damaged file. It may refuse, but not hang or find a bug in itself.
fn survived<T>(read: Result<T>, row: &str, tally: &mut Tally) -> Checked<Option<T>> {
    tally.count(row, if read.is_ok() { "read" } else { "refused" });
    match read.map_err(|error| (error.kind(), error.to_string())) {
        Ok(value) => Ok(Some(value)),
        Err((ErrorKind::Input | ErrorKind::Limit, _)) => Ok(None),
        Err((_, message)) => Err(Miss::Failed(message)),
    }
}

fn reads_back(formula: &Formula) -> Checked {
    let printed = syntax::print(formula);
    agree((format!("reading `{printed}`"), &syntax::formula(&printed)?), ("the original", formula))
}

fn trace_reads_back(formula: &Formula, word: &Word) -> Checked {
    let budget = &patience();
    let expected = Trace::of_word(word, formula)?.to_word(budget)?;
    let json = trace::write_json(word.events(), ending(word)).to_string();
    // A log cannot take a signal's value away, and the witnesses that are written as logs never do.
    let keeps =
        |pair: &[Event]| pair[0].values.keys().all(|name| pair[1].values.contains_key(name));
    let log =
        word.events().windows(2).all(keeps).then(|| trace::write_log(word.events(), ending(word)));
    for text in log.into_iter().chain([json]) {
        let found = match trace::parse("trace", text.as_bytes(), formula, None, budget) {
            // A signal that never has a value is not in the file, and is refused as unknown.
            Err(_) if !has_every_signal(formula, word) => continue,
            read => read?.to_word(budget)?,
        };
        agree((format!("reading {text:?}"), &found), ("the original", &expected))?;
    }
    Ok(())
}

fn has_every_signal(formula: &Formula, word: &Word) -> bool {
    let has = |name| word.events().iter().any(|event| event.values.contains_key(name));
    formula.atoms().iter().all(|atom| matches!(atom, Atom::Prop(_)) || has(atom.name()))
}

/// Reads a model and runs the code on its first transitions.
fn explore(bytes: &[u8]) -> Result<Network> {
    let network = model::parse("model", &text::decode("model", bytes)?)?;
    let mut waiting = network.initial()?;
    for _ in 0..EXPLORED {
        let Some(config) = waiting.pop() else { break };
        network.invariant(&config)?;
        network.clock_bounds(&config);
        network.can_delay(&config);
        waiting.extend(network.steps(&config)?.into_iter().flat_map(|step| step.target));
    }
    Ok(network)
}

#[test]
fn the_samples_are_right_before_they_are_damaged() {
    for model in [include_str!("samples/network.tck"), include_str!("samples/network.xml")] {
        explore(model.as_bytes()).unwrap();
    }
    let formula = syntax::formula(TRACE_SPEC).unwrap();
    for text in TRACE_SAMPLES {
        trace::parse("trace", text.as_bytes(), &formula, None, &patience()).unwrap();
    }
}
