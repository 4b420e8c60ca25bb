//! Each strategy on its own, against the others. In a race the first answer hides the rest, and a
//! wrong "no word" from a slow strategy would hardly ever show.

use super::cover::Cover;
use super::descent::Order;
use super::dive::Dive;
use super::race::TURN;
use super::relax::Relax;
use super::*;
use crate::difftest::generate::{Dice, Formulas, Shape, Sketch, kind_of_words, property, query};
use crate::test_support::cases;
use crate::{model, syntax};

/// Whether there is a word, unless the strategy gives up or takes long.
fn verdict(strategy: Result<impl Strategy>) -> Option<bool> {
    let mut strategy = strategy.unwrap();
    while strategy.work() < 30 * TURN {
        match strategy.advance().unwrap() {
            Progress::Running => {}
            Progress::Found(_) => return Some(true),
            Progress::NoWord => return Some(false),
            Progress::GaveUp => break,
        }
    }
    None
}

#[test]
fn the_strategies_agree() {
    let cases = cases(1500);
    let (mut with_word, mut without, mut skipped) = (0, 0, 0);
    for seed in 0..cases {
        let dice = &mut Dice::seeded(seed);
        let text = dice.one_in(3).then(|| Sketch::new(dice).to_string());
        let formula = match text {
            Some(_) => !property(dice, Shape::DECISION),
            None => Formula::And(vec![
                query(dice, Shape::DECISION),
                Formulas::new(dice, Shape::DECISION).any(),
            ]),
        };
        let network = text.as_ref().map(|text| model::parse("model", text).unwrap());
        let system = network.as_ref().map(System::closed);
        let words = if dice.coin() { Words::Infinite } else { kind_of_words(dice) };
        let left_out = dice.pick(&Optimisation::ALL);
        let tuning = if dice.coin() { Tuning::all() } else { Tuning::all().without(left_out) };
        let model = SharedModel::new(&formula, system.as_ref()).unwrap();
        let setting = &Setting { words, model, tuning, budget: &Budget::unlimited() };
        let conjuncts = plan::cases(&formula, Tuning::none()).remove(0);

        let verdicts = [
            verdict(Dive::new(&formula, setting, Order::Frugal)),
            verdict(Dive::new(&formula, setting, Order::Eager)),
            verdict(Cover::new(&formula, setting).map(Cover::without_probes)),
            verdict(Ok(Relax::new(conjuncts, setting))),
        ];
        match [true, false].map(|verdict| verdicts.contains(&Some(verdict))) {
            [true, false] => with_word += 1,
            [false, true] => without += 1,
            [false, false] => skipped += 1,
            [true, true] => {
                let (spec, text) = (syntax::print(&formula), text.unwrap_or_default());
                panic!("{verdicts:?} on {words:?} with {tuning:?}: {spec}\n{text}");
            }
        }
    }
    eprintln!("{with_word} cases have a word, {without} have none, and {skipped} were skipped");
    assert!(with_word > cases / 5 && without > cases / 5 && skipped < cases / 10);
}
