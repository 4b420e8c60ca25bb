//! Settles a case on the processes that it mentions, where that is enough.
//!
//! The other processes are [blurred](System::blurred), which can only add words. So if the case has
//! none even then, it has none. A word, an error or a long search says nothing.

use mitppl_oracle::Formula;

use super::race::{Race, TURN, is_local};
use super::system::SharedModel;
use super::{Optimisation, Setting, Strategy, plan};
use crate::Result;
use crate::model::System;
use crate::query::Effort;

/// The most work for one case.
const PATIENCE: usize = 200 * TURN;

/// If the formula has no word in the blurred model, the size of the search that shows it.
pub(super) fn refutes(
    formula: &Formula,
    system: &System,
    setting: &Setting,
) -> Result<Option<Effort>> {
    let is_on = setting.tuning.has(Optimisation::Localise);
    let Some(network) = is_on.then(|| system.blurred(formula.atoms())).flatten() else {
        return Ok(None);
    };
    let search = || {
        let system = System::closed(&network);
        let setting = Setting { model: SharedModel::new(formula, Some(&system))?, ..*setting };
        let mut race = Race::new(plan::direct(0, formula.clone(), &setting));
        Ok((race.verdict(PATIENCE)? == Some(false)).then(|| race.effort()))
    };
    search().or_else(|error: crate::Error| if is_local(&error) { Ok(None) } else { Err(error) })
}
