use mitppl_oracle::{Bound, Direction, Formula, Interval, Modality};

use super::*;
use crate::api::Solver;
use crate::difftest::edit::remodel;
use crate::difftest::generate::OPERATORS;
use crate::syntax::{self, Temporal};
use crate::test_support;

/// A way to get one operator wrong.
type Fault = fn(&Formula) -> Formula;

fn flip(bound: Bound) -> Bound {
    Bound { closed: !bound.closed, ..bound }
}

fn retimed(formula: &Formula, ends: fn(Interval) -> (Bound, Option<Bound>)) -> Formula {
    remodel(formula, |m| {
        let (lower, upper) = ends(m.interval);
        Modality { interval: Interval::new(lower, upper).unwrap_or(m.interval), ..m }
    })
}

const FAULTS: [(&str, Fault); 8] = [
    ("dual", |f| !f.map_arguments(|argument| !argument.clone())),
    ("star", |f| remodel(f, |m| Modality { strict: !m.strict, ..m })),
    ("direction", |f| {
        let other = |m: Modality| {
            if m.direction == Direction::Past { Direction::Future } else { Direction::Past }
        };
        remodel(f, |m| Modality { direction: other(m), ..m })
    }),
    ("upper bracket", |f| retimed(f, |i| (i.lower(), i.upper().map(flip)))),
    ("upper bound", |f| retimed(f, |i| (i.lower(), None))),
    ("lower bracket", |f| retimed(f, |i| (flip(i.lower()), i.upper()))),
    ("lower bound", |f| retimed(f, |i| (Interval::ALL.lower(), i.upper()))),
    ("order", |f| {
        let mut arguments = f.arguments();
        f.map_arguments(|_| arguments.pop().unwrap().clone())
    }),
];

fn mistranslate(formula: &Formula, fault: &dyn Fn(&Formula) -> Formula) -> Formula {
    fault(&formula.map_arguments(|argument| mistranslate(argument, fault)))
}

/// A translator that applies `fault` to every subformula, and is right otherwise.
fn mock(fault: impl Fn(&Formula) -> Formula) -> impl Fn(&str, Words) -> Result<Reply> {
    move |spec, words| {
        let formula = mistranslate(&syntax::formula(spec)?, &fault);
        let solver = Solver::new(formula.atoms(), words, None, optimised())?;
        Ok(Reply::Verdict(solver.solve(&formula, &Budget::unlimited())?.is_some()))
    }
}

fn against(command: &str, cases: usize) -> Settings {
    Settings { against: Some(command.to_owned()), cases, ..Settings::default() }
}

#[test]
fn the_default_cases_catch_a_fault_in_any_single_operator() {
    (0..test_support::cases(3)).for_each(catches_every_fault);
}

fn catches_every_fault(seed: u64) {
    let (settings, budget) = (Settings { seed, ..against("mock", 300) }, &Budget::unlimited());
    let cases =
        (0..settings.cases).map(|number| cases::case(&settings, &OPERATORS, number).unwrap());
    let cases: Vec<_> = cases.filter(|case| case.word.is_some()).collect();
    let is_caught = |fault: &dyn Fn(&Formula) -> Formula| {
        let outside = Some(&mock(fault) as Translator);
        let panel = Panel { outside, limit: settings.limit, budget, asked: BTreeMap::new() };
        let changed = |case: &&Question| mistranslate(&case.formula, fault) != case.formula;
        let mut cases = cases.iter().filter(changed);
        cases.any(|case| panel.wrong_reply(Party::Outside, case).unwrap().is_some())
    };
    // An outside tool sees `X` and `Y` as `U` and `S`.
    for operator in OPERATORS.into_iter().filter(|(operator, _)| *operator != Temporal::Next) {
        let stars: &[bool] = if operator.0.arity().is_some() { &[true, false] } else { &[true] };
        for (&strict, (name, fault)) in stars.iter().flat_map(|s| FAULTS.map(|fault| (s, fault))) {
            let is_it = |f: &Formula| {
                Temporal::of(f)
                    .is_some_and(|(o, m)| (o, m.direction) == operator && m.strict == strict)
            };
            let is_possible = match operator.0.arity() {
                None => !name.starts_with("lower"),
                Some(arity) => name != "order" || arity > 1,
            };
            let fault = |f: &Formula| if is_it(f) { fault(f) } else { f.clone() };
            assert!(
                !is_possible || is_caught(&fault),
                "seed {seed}: {name} of {operator:?}, strict: {strict}"
            );
        }
    }
    for (right, wrong) in
        [("a && b", "a || b"), ("a || b", "a && b"), ("a -> b", "b -> a"), ("a <-> b", "a -> b")]
    {
        let [right, wrong] = [right, wrong].map(|text| syntax::formula(text).unwrap());
        let fault = |f: &Formula| {
            if std::mem::discriminant(f) != std::mem::discriminant(&right) {
                return f.clone();
            }
            wrong.map_arguments(|name| {
                f.arguments()[usize::from(*name != Formula::prop("a"))].clone()
            })
        };
        assert!(is_caught(&fault), "seed {seed}: {right:?}");
    }
}

#[test]
fn a_right_translator_agrees_and_a_wrong_one_is_shrunk() {
    let settings = Settings { operators: Some("On,S".to_owned()), ..against("mock", 12) };
    let run = |outside: Translator| {
        compare(&settings, Some(outside), &mut |_| {}, &Budget::unlimited()).unwrap()
    };
    let right = run(&mock(Formula::clone));
    assert!(right.agrees());
    assert!(right.counts.values().all(|counts| counts.agreements == 12));

    let wrong =
        run(&mock(|f| if matches!(f, Formula::Pnueli(..)) { FAULTS[0].1(f) } else { f.clone() }));
    assert!(!wrong.agrees());
    for found in &wrong.disagreements {
        let formula = syntax::formula(&found.formula).unwrap();
        assert!(found.formula.contains("On") && formula.subformulas().count() <= 6, "{found}");
        assert!(found.repeat.ends_with("--cases 1 --operators 'On,S' --against mock"), "{found}");
    }
}

#[test]
fn a_wrong_sat_is_refuted_by_a_word_that_the_translator_accepts() {
    let wrong =
        mock(
            |f| if matches!(f, Formula::Eventually(..)) { Formula::Const(true) } else { f.clone() },
        );
    let (limit, budget) = (Settings::default().limit, &Budget::unlimited());
    let formula = syntax::formula("q && F[1, 2) p && G[0, 2) !p").unwrap();
    let question = Question {
        formula,
        word: None,
        ..cases::case(&against("mock", 1), &OPERATORS, 0).unwrap()
    };

    let mut panel = Panel { outside: Some(&wrong), limit, budget, asked: BTreeMap::new() };
    let (small, reply) =
        panel.shrink(Party::Outside, (question.clone(), Reply::Verdict(true))).unwrap();
    assert_eq!(reply, Reply::Verdict(true));
    assert!(!holds(&small.formula, small.word.as_ref().unwrap()).unwrap());
    let found = Disagreement::new(Party::Outside, &small, &reply, &panel).unwrap();
    assert!(
        found.to_string().contains("the oracle finds that the pinned word violates"),
        "{found}"
    );

    // This one is right about every pinned word, so the oracle has nothing to judge.
    let text = cases::spec(&question).unwrap().unwrap();
    let right = mock(Formula::clone);
    let wordless = |spec: &str, words| {
        if spec == text { Ok(Reply::Verdict(true)) } else { right(spec, words) }
    };
    let mut panel = Panel { outside: Some(&wordless), limit, budget, asked: BTreeMap::new() };
    let (same, reply) = panel.shrink(Party::Outside, (question, Reply::Verdict(true))).unwrap();
    let found = Disagreement::new(Party::Outside, &same, &reply, &panel).unwrap();
    assert!(found.to_string().contains("both builds find no word"), "{found}");
}

#[cfg(unix)]
#[test]
fn a_command_is_read_for_its_verdict() {
    let ask = |script: &str| {
        let command = format!("sh -c {} sh {{spec}} {{words}}", shlex::try_quote(script).unwrap());
        let tool = Tool::new(&command, Duration::from_secs(60)).unwrap();
        tool.ask("F p", Words::Finite, &Budget::unlimited()).unwrap()
    };
    let coloured =
        r#"[ "$(cat $1) $2" = 'F p --fin' ] && printf 'x\n\033[31mNOT SATISFIABLE (by)\n'"#;
    assert_eq!(ask(coloured), Reply::Verdict(false));
    assert_eq!(
        ask("head -c 1000000 /dev/zero; echo; echo SATISFIABLE; exit 10"),
        Reply::Verdict(true)
    );
    for (script, reason) in [
        ("echo UNSATISFIABLE", "no verdict"),
        ("echo unsupported >&2; exit 1", "unsupported"),
        ("echo SATISFIABLE; echo NOT SATISFIABLE", "both"),
        ("echo SATISFIABLE; kill -9 $$", "signal"),
    ] {
        assert!(matches!(ask(script), Reply::Refusal(text) if text.contains(reason)), "{script}");
    }
}

#[cfg(unix)]
#[test]
fn refusals_and_timeouts_are_not_agreement() {
    let failure = |settings| run(&settings, &mut |_| {}, &Budget::unlimited()).unwrap_err();
    assert!(failure(against("false", 2)).to_string().contains("2 refusals, 0 timeouts"));
    let slow = failure(Settings { limit: Duration::from_millis(50), ..against("sleep 60", 2) });
    assert!(slow.is_out_of_budget() && slow.to_string().contains("0 refusals, 2 timeouts"));
    assert!(failure(against("./no-such-tool", 2)).to_string().contains("cannot run"));
    assert!(failure(against("'", 2)).to_string().contains("unclosed quote"));
    assert!(failure(Settings { cases: 0, ..Settings::default() }).to_string().contains("nothing"));
    let operators = Some("F,W".to_owned());
    assert!(failure(Settings { operators, ..Settings::default() }).to_string().contains("`W`"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_timeout_ends_the_processes_that_the_command_started() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let mut shell = Command::new("sh");
    shell.args(["-c", "(echo started; sleep 20; echo survived) & wait"]).stdout(Stdio::piped());
    let mut running = process::Running(shell.spawn().unwrap());
    let mut lines = BufReader::new(running.0.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "started");
    drop(running);
    assert!(lines.next().is_none());
}
