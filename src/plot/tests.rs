use mitppl_oracle::{Event, Formula, Loop, Value};

use super::{log, witness};
use crate::budget::Budget;
use crate::difftest::generate::{Dice, Formulas, Shape, Ticks, kind_of_words, word};
use crate::query::Ending;
use crate::{syntax, trace};

/// The texts of a picture, which must be well-formed and have only finite, non-negative sizes.
fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    for attribute in document.descendants().flat_map(|node| node.attributes()) {
        let value = attribute.value();
        assert!(
            !value.contains("NaN") && !value.contains("inf") && !value.starts_with('-'),
            "{svg}"
        );
    }
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.filter_map(|node| node.text()).map(str::to_owned).collect()
}

#[test]
fn a_long_log_is_cut_to_the_violation_and_its_window() {
    let (formula, budget) =
        (syntax::formula("G* (req -> F[1, 2] ack)").unwrap(), Budget::unlimited());
    let line = |time| format!("@{time} {}\n", if time == 501 { "req" } else { "ack req" });
    let file: String = (0..1000).filter(|time| *time != 502).map(line).collect();
    let trace = trace::parse("f", file.as_bytes(), &formula, None, &budget).unwrap();
    let texts = texts(&log(&trace, &[(Some("answered"), &formula)], &budget).unwrap());
    let expected = [
        "answered is violated",
        "Events 495 to 509 of 999",
        "req",
        "ack",
        "F[1, 2] ack",
        "500",
        "broken",
        "met",
    ];
    for text in expected {
        assert!(texts.iter().any(|shown| shown == text), "{text} is not in {texts:?}");
    }
}

#[test]
fn names_stay_text_and_loops_are_marked() {
    let name = "</text><a>&\"\u{1b}\u{ffff}";
    let mut event = Event::new(0.into(), [name]);
    event.values.insert("mode".into(), Value::Text(name.into()));
    let formula = !Formula::prop(name);
    let endings = [
        (Ending::Periodic(Loop { start: 0, period: 2.into() }), "loop: repeats every 2"),
        (Ending::Drifting { start: 0, turn: 1 }, "loop: repeats, with gaps that keep drifting"),
    ];
    for (ending, label) in endings {
        let svg =
            witness(&[event.clone()], ending, &[(Some(name), &formula)], &Budget::unlimited());
        let texts = texts(&svg.unwrap());
        let count = |text: &str| texts.iter().filter(|shown| *shown == text).count();
        assert_eq!((count("</text><a>&\"\\u{1b}\\u{ffff}"), count(label)), (2, 1), "{texts:?}");
    }
}

#[test]
fn every_word_can_be_drawn() {
    for seed in 0..200 {
        let dice = &mut Dice::seeded(seed);
        let (formula, words) = (Formulas::new(dice, Shape::LARGE).any(), kind_of_words(dice));
        let word = word(dice, &formula, words, Ticks::LONG).unwrap();
        let ending = word.repeat().map_or(Ending::Stop, Ending::Periodic);
        let svg = witness(word.events(), ending, &[(None, &formula)], &Budget::unlimited());
        assert!(texts(&svg.unwrap()).contains(&"time".to_owned()), "seed {seed}");
    }
}
