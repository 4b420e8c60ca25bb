//! What mitppl writes, it reads.

use mitppl_oracle::{Atom, Event, Formula, Loop, Relation, Time, Value, Word};

use super::{read, shown};
use crate::budget::Budget;
use crate::query::Ending;
use crate::trace::{parse, write_json, write_log};

const NAMES: [&str; 9] =
    ["p", "Train(0).Cross", "f(1)", "a b", "x=1", "\"\\", "\u{1b}[0m\n", "@3", ")(a)b"];

fn time(text: &str) -> Time {
    text.parse().unwrap()
}

#[test]
fn both_written_forms_read_back_as_the_same_word() {
    let texts = ["3", "", " <\"\n"].map(|text| Value::Text(text.into()));
    let values = ["1/3", "-1.125", "3"].map(|number| Value::Number(time(number)));
    let values: Vec<_> = values.into_iter().chain(texts).collect();
    let events = NAMES.iter().zip(values.iter().cycle()).zip(0..).map(|((name, value), k)| Event {
        values: [("p".to_owned(), value.clone())].into(),
        ..Event::new(Time::new(k, 6).unwrap(), [*name])
    });
    let repeat = Loop { start: 2, period: time("7/3") };
    let word = Word::new(events.collect(), Some(repeat)).unwrap();
    let compare =
        |value: &Value| Formula::Atom(Atom::Compare("p".into(), Relation::Equal, value.clone()));
    let atoms = NAMES.map(Formula::prop).into_iter().chain([&values[0], &values[4]].map(compare));
    let formula = Formula::And(atoms.collect());

    let json = write_json(word.events(), Ending::Periodic(repeat));
    let answer = serde_json::json!({"verdict": "sat", "witness": json, "stats": {"seconds": 0.1}});
    let log = write_log(word.events(), Ending::Periodic(repeat));
    assert!(!log.contains('\u{1b}'));
    for file in [json.to_string(), format!("{json:#}"), answer.to_string(), format!("sat\n{log}")] {
        let trace = parse("f", file.as_bytes(), &formula, None, &Budget::unlimited()).unwrap();
        assert_eq!(trace.to_word(&Budget::unlimited()).unwrap(), word, "{file}");
    }
}

#[test]
fn a_signal_can_lose_its_value() {
    let valued = Event {
        values: [("v".into(), Value::Number(time("1")))].into(),
        ..Event::new(time("0"), ["p"])
    };
    let json = write_json(&[valued, Event::new(time("1"), ["p"])], Ending::Stop);
    assert_eq!(shown(&read("v > 0", json.to_string()).unwrap()), "@0 v=1 @1");
}

#[test]
fn the_numbers_of_a_loop_may_be_written_in_any_way() {
    for (start, period) in [("0", "2"), ("0.0", "2.0"), ("\"0\"", "\"4/2\"")] {
        let file = format!(
            r#"{{"events": [{{"time": 0}}], "loop": {{"start": {start}, "period": {period}}}}}"#
        );
        assert_eq!(shown(&read("p", file).unwrap()), "loop every 2 @0");
    }
}

#[test]
fn a_drifting_word_is_refused_in_both_forms() {
    let (events, ending) =
        ([Event::new(Time::ZERO, ["p"])], Ending::Drifting { start: 0, turn: 1 });
    for file in [write_json(&events, ending).to_string(), write_log(&events, ending)] {
        assert!(read("p", &file).unwrap_err().to_string().contains("no period"), "{file}");
    }
}

/// People keep witnesses. Never change this text: add another when the format gains something.
#[test]
fn a_witness_of_the_first_release_still_opens() {
    let stored = r#"{"events": [
        {"time": "0", "props": ["p"], "values": {"mode": "idle", "v": 0.5}},
        {"time": "3/2", "props": [], "values": {"mode": "run", "v": "1/3"}}],
        "loop": {"start": 1, "period": "2"}}"#;
    let trace = read("p && v > 0 && mode == \"idle\"", stored).unwrap();
    assert_eq!(shown(&trace), "@0 p mode=\"idle\" v=0.5 loop every 2 @1.5 mode=\"run\" v=1/3");
}
