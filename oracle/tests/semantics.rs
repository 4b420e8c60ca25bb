//! The oracle against the definitions spelled out with no shortcut, and on cases worked by hand.

use mitppl_oracle::*;
use quickcheck::{Arbitrary, Gen, QuickCheck};

fn time(text: &str) -> Time {
    text.parse().unwrap()
}

/// From `"0 p q; 1.5; 2 q"`.
fn events(text: &str) -> Vec<Event> {
    let event = |text: &str| {
        let mut parts = text.split_whitespace();
        Event::new(time(parts.next().unwrap()), parts)
    };
    text.split(';').map(event).collect()
}

fn lasso(text: &str, start: usize, period: &str) -> Word {
    Word::new(events(text), Some(Loop { start, period: time(period) })).unwrap()
}

fn closed(lower: i64, upper: i64) -> Interval {
    Interval::closed(lower.into(), upper.into()).unwrap()
}

fn p() -> Formula {
    Formula::prop("p")
}

/// The truth at each event, with every position tried for every quantifier.
fn literal(formula: &Formula, events: &[Event]) -> Vec<bool> {
    let args: Vec<_> = formula.arguments().iter().map(|a| literal(a, events)).collect();
    let not = |values: &[bool]| values.iter().map(|value| !value).collect::<Vec<_>>();
    // The positions that a modality looks at from `i`, nearest first, each with "in the window".
    let outward = |m: &Modality, i: usize| -> Vec<(usize, bool)> {
        let all: Vec<_> = match m.direction {
            Direction::Future => (i..events.len()).collect(),
            Direction::Past => (0..=i).rev().collect(),
        };
        let distance = |j: usize| events[i.max(j)].time.minus(events[i.min(j)].time).unwrap();
        let all = all.into_iter().skip(m.strict.into());
        all.map(|j| (j, m.interval.contains(distance(j)))).collect()
    };
    let until = |m, a: &[bool], b: &[bool], i| {
        let js = outward(m, i);
        (0..js.len()).any(|n| js[n].1 && b[js[n].0] && js[..n].iter().all(|&(k, _)| a[k]))
    };
    fn chain(args: &[Vec<bool>], js: &[(usize, bool)]) -> bool {
        let Some((first, rest)) = args.split_first() else { return true };
        (0..js.len()).any(|n| js[n].1 && first[js[n].0] && chain(rest, &js[n + 1..]))
    }
    let (yes, no) = (vec![true; events.len()], vec![false; events.len()]);
    let negated: Vec<_> = args.iter().map(|values| not(values)).collect();
    let at = |i: usize| match formula {
        Formula::Const(value) => *value,
        Formula::Atom(atom) => events[i].props.contains(atom.name()),
        Formula::Not(_) => !args[0][i],
        Formula::And(_) => args.iter().all(|a| a[i]),
        Formula::Or(_) => args.iter().any(|a| a[i]),
        Formula::Implies(..) => args[0][i] <= args[1][i],
        Formula::Iff(..) => args[0][i] == args[1][i],
        Formula::Eventually(m, _) => until(m, &yes, &args[0], i),
        Formula::Always(m, _) => outward(m, i).iter().all(|&(j, inside)| !inside || args[0][j]),
        Formula::Next(m, _) => until(m, &no, &args[0], i),
        Formula::Until(m, ..) => until(m, &args[0], &args[1], i),
        Formula::Release(m, ..) => !until(m, &negated[0], &negated[1], i),
        Formula::Pnueli(m, _) => chain(&args, &outward(m, i)),
        Formula::DualPnueli(m, _) => !chain(&negated, &outward(m, i)),
    };
    (0..events.len()).map(at).collect()
}

#[derive(Clone, Debug)]
struct Case {
    formula: Formula,
    word: Word,
}

fn below(g: &mut Gen, count: usize) -> usize {
    usize::from(u8::arbitrary(g)) % count
}

fn any_modality(g: &mut Gen) -> Modality {
    let bound = |g: &mut Gen, value: usize| Bound {
        value: (value as i64).into(),
        closed: bool::arbitrary(g),
    };
    let lower = below(g, 3);
    let upper = lower + below(g, 3);
    let (lower, upper) = (bound(g, lower), (below(g, 3) > 0).then(|| bound(g, upper)));
    Modality {
        direction: *g.choose(&[Direction::Future, Direction::Past]).unwrap(),
        interval: Interval::new(lower, upper).unwrap_or(Interval::ALL),
        strict: below(g, 4) > 0,
    }
}

fn any_formula(g: &mut Gen, depth: usize) -> Formula {
    if depth == 0 {
        return g.choose(&[p(), p(), Formula::prop("q"), Formula::Const(true)]).unwrap().clone();
    }
    let (m, a, b) = (any_modality(g), any_formula(g, depth - 1), any_formula(g, depth - 1));
    match below(g, 12) {
        0 => !a,
        1 => Formula::And(vec![a, b]),
        2 => Formula::Or(vec![a, b]),
        3 => Formula::implies(a, b),
        4 => Formula::iff(a, b),
        5 => Formula::eventually(m, a),
        6 => Formula::always(m, a),
        7 => Formula::next(m, a),
        8 => Formula::until(m, a, b),
        9 => Formula::release(m, a, b),
        10 => Formula::Pnueli(m, [a.clone(), b, a][..below(g, 4)].to_vec()),
        _ => Formula::DualPnueli(m, vec![a, b]),
    }
}

impl Arbitrary for Case {
    fn arbitrary(g: &mut Gen) -> Self {
        let mut halves = 0;
        let event = |_| {
            halves += below(g, 4) as i128;
            let props = ["p", "q"].into_iter().filter(|_| bool::arbitrary(g)).collect::<Vec<_>>();
            Event::new(Time::new(halves, 2).unwrap(), props)
        };
        let events: Vec<_> = (0..6).map(event).collect();
        let start = below(g, events.len());
        let length = events[5].time.minus(events[start].time).unwrap();
        let period = length.plus((below(g, 2) as i64).into()).unwrap().max(1.into());
        let depth = 1 + below(g, 2);
        Self {
            formula: any_formula(g, depth),
            word: Word::new(events, Some(Loop { start, period })).unwrap(),
        }
    }
}

fn unrolled(word: &Word, turns: usize) -> Vec<Event> {
    let start = word.repeat().unwrap().start;
    let again = word.events()[start..].iter().cycle().take(turns * word.turn());
    let events = word.events().iter().chain(again).enumerate();
    events.map(|(i, event)| Event { time: word.time(i).unwrap(), ..event.clone() }).collect()
}

fn check(property: fn(Case) -> bool) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 1)).tests(2000).quickcheck(property);
}

#[test]
fn finite_words_follow_the_definitions() {
    check(|Case { formula, word }| {
        let finite = Word::finite(word.events().to_vec()).unwrap();
        truth(&formula, &finite).unwrap() == literal(&formula, word.events())
    });
}

/// The first 12 turns of 48 are far enough from the end for these bounds. Only an unbounded future
/// operator inside another can tell that there is an end.
#[test]
fn lassos_agree_with_long_unrollings() {
    check(|Case { formula, word }| {
        let looks_ahead =
            |f: &Formula| f.modality().is_some_and(|m| m.direction == Direction::Future);
        let sees_the_end = looks_ahead(&formula)
            && formula.modality().is_some_and(|m| m.interval.upper().is_none())
            && formula.subformulas().skip(1).any(looks_ahead);
        let formula = if sees_the_end { formula.arguments()[0].clone() } else { formula };
        let longer = Word::new(unrolled(&word, 12), None).unwrap();
        let start = longer.events().len() - word.turn();
        let repeat = Loop { start, period: word.repeat().unwrap().period };
        let same = Word::new(longer.events().to_vec(), Some(repeat)).unwrap();
        let expected = truth(&formula, &Word::finite(unrolled(&word, 48)).unwrap()).unwrap();
        expected.starts_with(&truth(&formula, &same).unwrap())
    });
}

/// `F G φ` and `G F φ` depend on the turns that only the oracle unrolls.
#[test]
fn the_far_future_of_a_lasso_is_that_of_a_late_turn() {
    check(|Case { formula, word }| {
        let events = unrolled(&word, 24);
        let start = events.len() - word.turn();
        let late = Word::new(events, Some(Loop { start, period: word.repeat().unwrap().period }));
        let turn = &truth(&formula, &late.unwrap()).unwrap()[start..];
        let all = Modality::future(Interval::ALL);
        let often = Formula::always(all, Formula::eventually(all, formula.clone()));
        let finally = Formula::eventually(all, Formula::always(all, formula));
        holds(&often, &word).unwrap() == turn.contains(&true)
            && holds(&finally, &word).unwrap() != turn.contains(&false)
    });
}

#[test]
fn a_lasso_forgets_its_prefix_when_the_window_has_passed_it() {
    let recently = Formula::eventually(Modality::past(closed(0, 2000)), p());
    let until = |end| Formula::always(Modality::future(closed(0, end)), recently.clone());
    let word = lasso("0 p; 1", 1, "1");
    assert_eq!(holds(&until(2000), &word), Ok(true));
    assert_eq!(holds(&until(2001), &word), Ok(false));
}

#[test]
fn far_windows_cost_nothing_ahead_and_are_limited_behind() {
    let far = closed(1_000_000_000_000, 1_000_000_000_000);
    let ahead = Formula::eventually(Modality::future(far), p());
    assert_eq!(holds(&ahead, &lasso("0 p", 0, "2")), Ok(true));
    assert_eq!(holds(&ahead, &lasso("0 p", 0, "3")), Ok(false));
    assert_eq!(holds(&ahead, &lasso("0 p", 0, "1e-20")), Err(Error::Overflow));
    let behind = Formula::eventually(Modality::past(far), p());
    assert_eq!(holds(&behind, &lasso("0 p", 0, "2")), Err(Error::TooManyEvents(50_000_000)));
}

#[test]
fn comparisons_read_the_events_values() {
    let mut event = Event::new(Time::ZERO, ["p"]);
    event.values.insert("x".into(), Value::Number(2.into()));
    event.values.insert("mode".into(), Value::Text("idle".into()));
    let truths = |name: &str, value: Value| {
        use Relation::*;
        [Less, LessOrEqual, Equal, NotEqual, GreaterOrEqual, Greater].map(|relation| {
            u8::from(Atom::Compare(name.into(), relation, value.clone()).holds_at(&event))
        })
    };
    assert_eq!(truths("x", Value::Number(1.into())), [0, 0, 0, 1, 1, 1]);
    assert_eq!(truths("x", Value::Number(2.into())), [0, 1, 1, 0, 1, 0]);
    assert_eq!(truths("x", Value::Number(3.into())), [1, 1, 0, 1, 0, 0]);
    assert_eq!(truths("x", Value::Text("2".into())), [0, 0, 0, 1, 0, 0]);
    assert_eq!(truths("mode", Value::Text("idle".into())), [0, 1, 1, 0, 1, 0]);
    assert_eq!(truths("absent", Value::Number(1.into())), [0; 6]);
}

#[test]
fn malformed_words_and_intervals_are_refused() {
    let repeat = |start, period| Some(Loop { start, period: time(period) });
    assert_eq!(Word::finite(vec![]), Err(Error::EmptyWord));
    assert_eq!(Word::finite(events("0; 2; 1")), Err(Error::TimeRunsBackwards(2)));
    assert_eq!(Word::new(events("0; 2"), repeat(2, "1")), Err(Error::LoopStartsOutside));
    assert_eq!(Word::new(events("0; 2"), repeat(0, "1.9")), Err(Error::PeriodTooShort));
    assert_eq!(Word::new(events("0; 2"), repeat(1, "0")), Err(Error::PeriodTooShort));
    assert!(Word::new(events("0; 2"), repeat(0, "2")).is_ok());

    let (one, two) = (Time::from(1), Time::from(2));
    assert_eq!(Interval::closed(two, one), Err(Error::EmptyInterval));
    assert_eq!(
        Interval::new(Bound::closed(one), Some(Bound::open(one))),
        Err(Error::EmptyInterval)
    );
    assert_eq!(Interval::closed((-1).into(), one), Err(Error::NegativeBound));
    assert!(closed(1, 1).is_point() && !closed(1, 2).is_point());

    let half_open = Interval::new(Bound::open(one), Some(Bound::closed(two))).unwrap();
    assert_eq!(
        ["1", "1.5", "2", "2.5"].map(|t| half_open.contains(time(t))),
        [false, true, true, false]
    );
    let half_open = Interval::new(Bound::closed(one), Some(Bound::open(two))).unwrap();
    assert_eq!(
        ["0.5", "1", "1.5", "2"].map(|t| half_open.contains(time(t))),
        [false, true, true, false]
    );
    assert_eq!(format!("{half_open} {}", Interval::ALL), "[1, 2) [0, infty)");
}

#[test]
fn numbers_are_exact() {
    for (text, shown) in [
        ("3", "3"),
        ("-0.250", "-0.25"),
        (".0", "0"),
        ("2.", "2"),
        ("1.5e3", "1500"),
        ("15E-3", "0.015"),
        ("6/4", "1.5"),
        ("-1/3", "-1/3"),
        ("1.00000000000000000000000000000000000000000000", "1"),
    ] {
        assert_eq!(time(text).to_string(), shown);
    }
    for text in ["", ".", "-", "1.-5", "1/0", "0x10", "1e", "1 ", "nan"] {
        assert_eq!(text.parse::<Time>(), Err(Error::NotANumber), "{text}");
    }
    for text in ["1e39", "1e-39", &"9".repeat(40), &i128::MIN.to_string()] {
        assert_eq!(text.parse::<Time>(), Err(Error::Overflow), "{text}");
    }
    assert_eq!(time("0.1").plus(time("0.2")), Ok(time("0.3")));
    assert_eq!(time("1e38").plus(time("1e38")), Err(Error::Overflow));
    assert_eq!(time("3/4").gcd(time("5/6")), Ok(time("1/12")));
    assert_eq!(time("-1.5").floor(), -2);
}
