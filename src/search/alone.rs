//! Each strategy on its own, for a judge to compare. In a race the first answer hides the rest, and
//! a wrong "no word" from a slow strategy would hardly ever show.

use mitppl_oracle::Formula;

use super::cover::Cover;
use super::descent::Order;
use super::dive::Dive;
use super::race::TURN;
use super::relax::Relax;
use super::system::SharedModel;
use super::{Setting, Strategy, Tuning, plan};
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
        ("the frugal dive", Dive::new(formula, setting, Order::Frugal)?.verdict(PATIENCE)?),
        ("the eager dive", Dive::new(formula, setting, Order::Eager)?.verdict(PATIENCE)?),
        ("covering", Cover::new(formula, setting)?.without_probes().verdict(PATIENCE)?),
        ("relaxing", Relax::new(conjuncts, setting).verdict(PATIENCE)?),
    ];
    Ok(all.into_iter().filter_map(|(name, verdict)| Some((name, verdict?))).collect())
}
