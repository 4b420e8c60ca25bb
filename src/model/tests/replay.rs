use mitppl_oracle::{Atom, Loop, Relation, Value};

use super::*;
use crate::model::{System, label_atom, replay};
use crate::query::{Ending, Run, RunEvent};

/// The first event, then steps with their times. With a period, those steps are a loop.
fn run(steps: &[(&str, usize)], period: Option<&str>) -> Run {
    let event = |&(time, choice): &(&str, usize)| RunEvent {
        time: time.parse().unwrap(),
        atoms: BTreeSet::new(),
        choice,
    };
    let repeat = period.map(|period| Loop { start: 1, period: period.parse().unwrap() });
    Run {
        events: [("0", 0)].iter().chain(steps).map(event).collect(),
        ending: repeat.map_or(Ending::Stop, Ending::Periodic),
    }
}

fn is_run(network: &Network, steps: &[(&str, usize)], period: Option<&str>) -> bool {
    replay(&System::closed(network), &run(steps, period)).is_ok()
}

fn lamp() -> Network {
    tchecker(
        "location:P:off{initial: : invariant: x < 3}\nlocation:P:on{labels: lit, b : urgent:}\n\
         edge:P:off:on:a{provided: x >= 1 : do: n = 2 : props: click}\nedge:P:on:off:b{do: x = 0; n = 0}",
    )
    .unwrap()
}

#[test]
fn a_run_gives_its_word_and_its_transitions() {
    let (network, mut run) = (lamp(), run(&[("3/2", 0)], None));
    run.events[0].atoms.insert(Atom::Prop("rain".into()));
    let replay = replay(&System::new(&network, ["rain".to_owned()]).unwrap(), &run).unwrap();
    assert_eq!(replay.events[0].props, names(&["P.off", "rain"]));
    assert_eq!(replay.events[1].props, names(&["P.on", "a", "b", "click", "lit"]));
    assert_eq!(replay.events[1].values["n"], Value::Number(2.into()));
    assert!(replay.labels[1].contains(label_atom("lit").name()));
    assert_eq!(replay.transitions, ["start in P.off", "P: off -> on (a); n = 2"]);
}

#[test]
fn what_is_no_run_is_rejected() {
    let network = lamp();
    assert!(is_run(&network, &[("1", 0), ("1", 0), ("3.9", 0)], None));
    for steps in
        [&[("0.9", 0)][..], &[("3", 0)], &[("1", 1)], &[("1", 0), ("2", 0)], &[("2", 0), ("1", 0)]]
    {
        assert!(!is_run(&network, steps, None), "{steps:?}");
    }
    let mut claims_too_much = run(&[], None);
    claims_too_much.events[0].atoms.insert(Atom::Prop("lit".into()));
    assert!(replay(&System::closed(&network), &claims_too_much).is_err());
}

#[test]
fn a_lasso_must_hold_in_every_turn() {
    let turn = [("1", 0), ("1", 0)];
    assert!(is_run(&lamp(), &turn, Some("2")));
    assert!(!is_run(&lamp(), &turn, Some("3")));
    assert!(!is_run(&lamp(), &turn[..1], Some("2")));
    for (attributes, expected) in [
        ("provided: x >= 1", true),
        ("provided: x <= 1000", false),
        ("provided: x <= 1000 : do: x = y", false),
        ("provided: x <= 4 : do: x = z[0]; z[0] = z[1]; z[1] = z[2]; z[2] = 0", true),
        ("provided: x <= 3 : do: x = z[0]; z[0] = z[1]; z[1] = z[2]; z[2] = 0", false),
        ("do: n = n + 1", false),
    ] {
        assert_eq!(
            is_run(&one_edge(attributes).unwrap(), &[("1", 0)], Some("1")),
            expected,
            "{attributes}"
        );
    }
}

#[test]
fn a_label_atom_ignores_an_event_of_the_same_name() {
    let network = lamp();
    let on = first_steps(&network).remove(0).target.unwrap();
    let back = network.steps(&on).unwrap().remove(0);
    let holds = |atom| {
        System::closed(&network)
            .observable(&atom)
            .unwrap()
            .holds(Some(&back), back.target.as_ref().unwrap())
    };
    assert!(holds(Atom::Prop("b".into())));
    assert!(!holds(label_atom("b")));
    assert!(holds(label_atom("P.off")));
    assert!(holds(Atom::Compare(
        "n".into(),
        Relation::Less,
        Value::Number("1/2".parse().unwrap())
    )));
}

#[test]
fn an_unknown_name_is_explained() {
    let network = lamp();
    let system = System::new(&network, ["rain".to_owned()]).unwrap();
    let prop = |name: &str| Atom::Prop(name.into());
    for (atom, message) in [
        (prop("clik"), "did you mean `click`?"),
        (prop("n"), "as in `n != 0`"),
        (prop("x"), "is a clock"),
        (label_atom("a"), "no label or location `a`"),
        (Atom::Compare("lit".into(), Relation::Less, Value::Number(1.into())), "not an integer"),
    ] {
        let error = system.check(&atom).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    assert_eq!((system.check(&prop("rain")), system.observable(&prop("rain"))), (Ok(()), None));
    assert!(System::new(&network, ["lit".to_owned()]).is_err());
}

#[test]
fn random_runs_replay() {
    let mut events = 0;
    for seed in 0..200 {
        let network = parse("m", &random_text(seed)).unwrap();
        if let Some(run) = random::run(&network, &mut Unstructured::new(&noise(!seed)), 10).unwrap()
        {
            events += replay(&System::closed(&network), &run).unwrap().events.len();
        }
    }
    assert!(events > 800, "{events}");
}
