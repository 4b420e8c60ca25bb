use mitppl_oracle::{Bound, Direction, Formula, Interval, Modality, Relation, holds};

use super::*;
use crate::automaton::Translation;
use crate::budget::Budget;
use crate::difftest::question::{is_allowed, trace};
use crate::syntax::{Temporal, print};
use crate::{Result, Words, baseline, product};

/// The largest bound, the ticks in a unit, and the most arguments of a Pnueli modality.
#[derive(Clone, Copy)]
struct Size(i64, i64, usize);

impl Size {
    /// These sizes, or the one in `MITPPL_GRID`, such as `3,2,3`.
    fn chosen(default: &[Self]) -> Vec<Self> {
        let Ok(text) = std::env::var("MITPPL_GRID") else { return default.to_vec() };
        let numbers: Vec<i64> = text.split(',').map(|each| each.parse().unwrap()).collect();
        vec![Self(numbers[0], numbers[1], numbers[2] as usize)]
    }

    fn intervals(self) -> Vec<Interval> {
        let ends =
            || (0..=self.0).flat_map(|at| [Bound::closed(at.into()), Bound::open(at.into())]);
        let uppers = || ends().map(Some).chain([None]);
        ends()
            .flat_map(|lower| uppers().flat_map(move |upper| Interval::new(lower, upper)))
            .collect()
    }

    fn claims(self) -> Vec<Claim> {
        let Self(_, grid, pnueli) = self;
        let plain = [(Temporal::Eventually, 1), (Temporal::Next, 1), (Temporal::Until, 2)];
        let operators = plain.into_iter().chain((2..=pnueli).map(|k| (Temporal::Pnueli, k)));
        let forms = [
            ([None, Some(true)], false),
            ([None, Some(false)], false),
            ([None, Some(true)], true),
            ([None, Some(false)], true),
        ];
        let mut claims = Vec::new();
        for (operator, arguments) in operators {
            let fits = |each: &Interval| operator.arity().is_some() || each.contains(Time::ZERO);
            let intervals = self.intervals().into_iter().filter(fits);
            for modality in
                intervals.flat_map(|each| [Modality::future(each), Modality::past(each)])
            {
                // One monitor can serve a past modality and its negation.
                let shared = (modality.direction == Direction::Past)
                    .then_some(([Some(false), Some(true)], false));
                claims.extend(forms.into_iter().chain(shared).map(|(demands, negated)| Claim {
                    operator,
                    modality,
                    arguments,
                    demands,
                    negated,
                    grid,
                }));
            }
        }
        claims.retain(|claim| is_allowed(&claim.formula()));
        claims
    }
}

/// The number of nodes that were searched, or a word on which the translation is wrong.
fn verify(claim: &Claim, translation: &Translation) -> Result<usize, (Duty, Word)> {
    let runs = &mut Runs::new(translation, claim);
    [Duty::Sound, Duty::Complete].into_iter().try_fold(0, |nodes, duty| {
        let mut search = Search::new(claim, duty);
        search.counterexample(runs).map_or(Ok(nodes + search.trail.len()), |word| Err((duty, word)))
    })
}

fn verify_all(sizes: &[Size], translate: impl Fn(&Formula) -> Result<Translation>) {
    for size @ Size(bound, grid, arguments) in Size::chosen(sizes) {
        let (claims, mut nodes) = (size.claims(), 0);
        for claim in &claims {
            let formula = claim.formula();
            nodes += verify(claim, &translate(&formula).unwrap()).unwrap_or_else(|(duty, word)| {
                let (text, word) = (print(&formula), trace(&word));
                panic!("not {duty:?}:\necho '{word}' | mitppl accepts -f '{text}' -")
            });
        }
        println!("{bound},{grid},{arguments}: {} formulas, {nodes} nodes", claims.len());
    }
}

fn lean(formula: &Formula) -> Result<Translation> {
    product::translate(formula, Words::Finite, &Budget::unlimited())
}

#[test]
fn the_lean_testers_are_right_on_every_grid_word() {
    verify_all(&[Size(1, 2, 2), Size(1, 1, 3), Size(3, 1, 1)], lean);
}

#[test]
fn the_reference_testers_are_right_on_every_grid_word() {
    verify_all(&[Size(1, 2, 2), Size(2, 1, 1)], |formula| {
        baseline::translate(formula, Words::Finite, false, &Budget::unlimited())
    });
}

#[test]
fn the_monitor_agrees_with_the_oracle() {
    let mut random = fastrand::Rng::with_seed(0);
    for claim in Size(2, 2, 3).claims() {
        let (formula, mut memory) = (claim.formula(), Memory::default());
        let mut search = Search::new(&claim, Duty::Sound);
        for index in 0..16_usize {
            let event = Input::Event(random.u32(..1 << claim.names().len()));
            let input = if index > 0 && random.bool() { Input::Tick } else { event };
            memory = claim.step(&memory, input);
            search.trail.push((input, index.checked_sub(1)));
            if input == event {
                let word = search.word(index);
                assert_eq!(
                    Ok(claim.accepts(&memory)),
                    holds(&formula, &word),
                    "{claim:?} {word:?}"
                );
            }
        }
    }
}

#[test]
fn a_tester_with_a_wrong_bound_is_caught() {
    let wanted = |claim: &Claim| print(&claim.formula()) == "G* (t -> a U(1, 2] b)";
    let claim = Size(2, 2, 2).claims().into_iter().find(wanted).unwrap();
    for (right, wrong, duty) in [
        (Relation::Greater, Relation::GreaterOrEqual, Duty::Sound),
        (Relation::LessOrEqual, Relation::Less, Duty::Complete),
    ] {
        let mut translation = lean(&claim.formula()).unwrap();
        let edges = translation.automata.iter_mut().flat_map(|automaton| &mut automaton.edges);
        let tests = edges.flat_map(|edge| &mut edge.guard);
        tests.filter(|test| test.relation == right).for_each(|test| test.relation = wrong);
        let (failed, word) = verify(&claim, &translation).unwrap_err();
        assert_eq!((failed, holds(&claim.formula(), &word)), (duty, Ok(duty == Duty::Complete)));
    }
}
