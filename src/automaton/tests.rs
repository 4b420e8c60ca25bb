//! Each transformation of random automata is held against a direct simulation of their runs.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::ErrorKind;
use crate::budget::Budget;

const ATOMS: usize = 2;
const VARIABLES: usize = 4;
/// Of all automata together.
const CLOCKS: usize = 3;
/// Above every constant, in half units.
const CEILING: i64 = 5;

/// The gap before each event, in half units, and its atoms as bits.
type Word = Vec<(i64, usize)>;

fn random_translation(rng: &mut Rng, words: Words) -> Translation {
    let variable = |index| match index {
        0..ATOMS => Variable::Atom(Atom::Prop(format!("p{index}"))),
        _ => Variable::Trigger(format!("t{index}")),
    };
    let shares = if rng.bool() { vec![CLOCKS] } else { vec![1, CLOCKS - 1] };
    let automata = shares.into_iter().map(|clocks| random_automaton(rng, clocks)).collect();
    Translation {
        words,
        unit: 1.into(),
        variables: (0..VARIABLES).map(variable).collect(),
        automata,
    }
}

fn random_automaton(rng: &mut Rng, clocks: usize) -> Automaton {
    let size = rng.usize(1..=3);
    let location = |at| Location {
        name: format!("s{at}"),
        is_initial: at == 0 || rng.u8(..4) == 0,
        is_final: rng.bool(),
    };
    let locations = (0..size).map(location).collect();
    let edges = (0..4 * size).map(|_| random_edge(rng, size, clocks)).collect();
    Automaton {
        name: "a".into(),
        clocks: vec!["x".into(); clocks],
        locations,
        edges,
        buchi_sets: 1,
    }
}

fn random_edge(rng: &mut Rng, size: usize, clocks: usize) -> Edge {
    use Relation::*;
    let cube = |rng: &mut Rng| -> Cube {
        let literal =
            |variable| (rng.u8(..3) == 0).then(|| Literal { variable, value: rng.bool() });
        (0..VARIABLES).filter_map(literal).collect()
    };
    let constraint = |rng: &mut Rng| Constraint {
        clock: rng.usize(..clocks),
        relation: [Less, LessOrEqual, Equal, GreaterOrEqual, Greater][rng.usize(..5)],
        constant: rng.i64(0..=2),
    };
    let update = |to| match rng.u8(..4) {
        0 => Some(Update::Reset(to)),
        1 => Some(Update::Copy { to, from: rng.usize(..clocks) }),
        _ => None,
    };
    Edge {
        updates: (0..clocks).filter_map(update).collect(),
        source: rng.usize(..size),
        target: rng.usize(..size),
        letter: (0..rng.usize(1..=2)).map(|_| cube(rng)).collect(),
        guard: (0..rng.usize(..2)).map(|_| constraint(rng)).collect(),
        marks: (0..rng.usize(..2)).collect(),
    }
}

/// A location and the clocks of each automaton.
type State = Vec<(usize, Vec<i64>)>;

fn starts(translation: &Translation) -> Vec<State> {
    translation.automata.iter().fold(vec![vec![]], |states, automaton| {
        let own = |at| vec![(at, vec![0; automaton.clocks.len()])];
        let extend = |state: &State| -> Vec<_> {
            automaton.initial().map(|at| [state.clone(), own(at)].concat()).collect()
        };
        states.iter().flat_map(extend).collect()
    })
}

/// Each with a bit for every Büchi set that the step meets.
fn successors(
    translation: &Translation,
    state: &State,
    event: (i64, usize),
) -> BTreeSet<(State, u32)> {
    let mut all = BTreeSet::new();
    for triggers in 0..1 << (translation.variables.len() - ATOMS) {
        let letter = event.1 | triggers << ATOMS;
        let (mut partial, mut first_set) = (vec![(vec![], 0)], 0);
        for (automaton, (at, clocks)) in translation.automata.iter().zip(state) {
            let clocks: Vec<_> = clocks.iter().map(|value| CEILING.min(value + event.0)).collect();
            let before = std::mem::take(&mut partial);
            for edge in
                automaton.edges.iter().filter(|e| e.source == *at && fits(e, letter, &clocks))
            {
                let mut after = clocks.clone();
                edge.updates
                    .iter()
                    .for_each(|u| after[u.clock()] = u.source().map_or(0, |x| clocks[x]));
                let marks: u32 = edge.marks.iter().map(|set| 1 << (first_set + set)).sum();
                for (state, met) in &before {
                    partial
                        .push(([state, &[(edge.target, after.clone())][..]].concat(), met | marks));
                }
            }
            first_set += automaton.buchi_sets;
        }
        all.extend(partial);
    }
    all
}

fn fits(edge: &Edge, letter: usize, clocks: &[i64]) -> bool {
    edge.letter.iter().any(|cube| cube.iter().all(|l| (letter >> l.variable & 1 == 1) == l.value))
        && edge.guard.iter().all(|c| c.relation.admits(clocks[c.clock].cmp(&(2 * c.constant))))
}

fn after(
    translation: &Translation,
    states: Vec<State>,
    word: &[(i64, usize)],
) -> BTreeSet<(State, u32)> {
    word.iter().fold(states.into_iter().map(|state| (state, 0)).collect(), |states, &event| {
        let step = |(state, met): (State, u32)| {
            successors(translation, &state, event).into_iter().map(move |(to, new)| (to, met | new))
        };
        states.into_iter().flat_map(step).collect()
    })
}

/// On infinite words, all but the first event repeat.
fn accepts(translation: &Translation, word: &Word) -> bool {
    if translation.words == Words::Finite {
        return after(translation, starts(translation), word).iter().any(|(state, _)| {
            translation.automata.iter().zip(state).all(|(a, (at, _))| a.locations[*at].is_final)
        });
    }
    let first = after(translation, starts(translation), &word[..1]);
    let mut states: indexmap::IndexSet<State> = first.into_iter().map(|(state, _)| state).collect();
    let mut turns: Vec<Vec<(usize, u32)>> = vec![];
    while let Some(state) = states.get_index(turns.len()) {
        let next = after(translation, vec![state.clone()], &word[1..]).into_iter();
        turns.push(next.map(|(state, met)| (states.insert_full(state).0, met)).collect());
    }
    let every_set = (1 << translation.automata.iter().map(|a| a.buchi_sets).sum::<usize>()) - 1;
    (0..turns.len()).any(|home| {
        let (mut seen, mut waiting) = (BTreeSet::new(), turns[home].clone());
        while let Some((at, met)) = waiting.pop() {
            if seen.insert((at, met)) {
                waiting.extend(turns[at].iter().map(|&(to, new)| (to, met | new)));
            }
        }
        seen.contains(&(home, every_set))
    })
}

fn assert_keeps_the_language(transform: impl Fn(&Translation) -> Translation) {
    let (mut rng, mut verdicts) = (Rng::with_seed(1), [0; 2]);
    for words in [Words::Finite, Words::Infinite].repeat(50) {
        let before = random_translation(&mut rng, words);
        let after = transform(&before);
        for _ in 0..6 {
            let mut word: Word = (0..rng.usize(2..if words == Words::Finite { 7 } else { 4 }))
                .map(|_| (rng.i64(0..4), rng.usize(..4)))
                .collect();
            word[0].0 = 0;
            let verdict = accepts(&before, &word);
            assert_eq!(accepts(&after, &word), verdict, "{word:?}\n{before}\n{after}");
            verdicts[usize::from(verdict)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn pruning_keeps_the_language() {
    assert_keeps_the_language(|before| before.clone().pruned(&Budget::unlimited()).unwrap());
}

#[test]
fn flattening_keeps_the_language_and_hides_the_triggers() {
    assert_keeps_the_language(|before| {
        let flat = before.flattened(&Budget::unlimited()).unwrap();
        assert_eq!((flat.automata.len(), flat.variables.len()), (1, ATOMS));
        flat
    });
}

#[test]
fn renaming_keeps_the_language_and_leaves_no_copy() {
    assert_keeps_the_language(|before| {
        let renamed =
            |automaton: &Automaton| automaton.without_copies(&Budget::unlimited()).unwrap();
        let automata: Vec<_> = before.automata.iter().map(renamed).collect();
        assert!(!automata.iter().any(Automaton::copies_clocks));
        Translation { automata, ..before.clone() }
    });
}

/// `count` automata, each of which may reset its clock or not.
fn independent(count: usize) -> Translation {
    let idle = Edge::new(0, 0, vec![vec![]]);
    let automaton = Automaton {
        clocks: vec!["x".into()],
        locations: vec![Location { name: "s".into(), is_initial: true, is_final: true }],
        edges: vec![Edge { updates: vec![Update::Reset(0)], ..idle.clone() }, idle],
        ..Automaton::default()
    };
    Translation {
        words: Words::Finite,
        unit: 1.into(),
        variables: vec![],
        automata: vec![automaton; count],
    }
}

#[test]
fn the_product_of_no_automata_accepts_everything() {
    let flat = independent(0).flattened(&Budget::unlimited()).unwrap();
    assert_eq!(flat.to_string(), "automaton product\n  s (initial) (final)\n    -> s: true\n");
}

#[test]
fn a_product_past_the_limit_is_refused() {
    let error = independent(40).flattened(&Budget::unlimited()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains("--layout network"), "{error}");
}
