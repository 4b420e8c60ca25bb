//! Each strategy on its own, for a judge to compare. In a race the first answer hides the rest, and
//! a wrong "no word" from a slow strategy would hardly ever show.

use mitppl_oracle::Formula;

use super::cover::Cover;
use super::descent::Order;
use super::dive::Dive;
use super::race::TURN;
use super::relax::Relax;
use super::system::SharedModel;
use super::{Progress, Setting, Strategy, Tuning, plan};
use crate::budget::Budget;
use crate::model::System;
use crate::{Result, Words};

/// The most work for one strategy.
const PATIENCE: usize = 30 * TURN;

/// Each strategy that decides a small formula soon, and whether it finds a word.
pub(crate) fn verdicts(
    formula: &Formula,
    words: Words,
    system: Option<&System>,
    tuning: Tuning,
    budget: &Budget,
) -> Result<Vec<(&'static str, bool)>> {
    let setting = &Setting { words, model: SharedModel::new(formula, system)?, tuning, budget };
    let conjuncts = plan::cases(formula, Tuning::none()).remove(0);
    let all = [
        ("the frugal dive", verdict(Dive::new(formula, setting, Order::Frugal)?)?),
        ("the eager dive", verdict(Dive::new(formula, setting, Order::Eager)?)?),
        ("covering", verdict(Cover::new(formula, setting)?.without_probes())?),
        ("relaxing", verdict(Relax::new(conjuncts, setting))?),
    ];
    Ok(all.into_iter().filter_map(|(name, verdict)| Some((name, verdict?))).collect())
}

fn verdict(mut strategy: impl Strategy) -> Result<Option<bool>> {
    while strategy.work() < PATIENCE {
        match strategy.advance()? {
            Progress::Running => {}
            Progress::Found(_) => return Ok(Some(true)),
            Progress::NoWord => return Ok(Some(false)),
            Progress::GaveUp => break,
        }
    }
    Ok(None)
}
