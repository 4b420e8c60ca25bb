//! Whether two specs have the same words.
//!
//! One spec implies the other if it implies each of its requirements. Those that the two share are
//! skipped, so comparing a large spec with an edit of it searches little more than the edit.

use super::prober::{Prober, Reply, Set};
use crate::Result;
use crate::api::{Difference, Options, Outcome, Solver, Spec, Verdict};
use crate::budget::Budget;

pub(crate) fn compare(
    solver: &Solver,
    specs: [&Spec; 2],
    options: &Options,
    budget: &Budget,
) -> Result<Outcome> {
    let mut probers = specs.map(|spec| Prober::new(solver, spec));
    let mut differences = [None, None];
    let mut outcome = Outcome::new(Verdict::Equivalent);
    for allowance in options.rounds(specs[0].len() + specs[1].len()) {
        outcome.undecided.clear();
        for (side, name) in ["first", "second"].into_iter().enumerate() {
            let (this, other) = (specs[side], specs[1 - side]);
            let pool: Set = (0..this.len()).collect();
            let decided = outcome.undecided.len();
            for (requirement, formula) in other.named() {
                if differences[side].is_some() || this.named().any(|(_, own)| own == formula) {
                    continue;
                }
                match probers[side].ask(&!formula.clone(), &pool, &budget.at_most(allowance)) {
                    Ok(Reply::Refuted(_)) => {}
                    Ok(Reply::Word(witness)) => {
                        let (satisfies_first, requirement) = (side == 0, requirement.to_owned());
                        differences[side] =
                            Some(Difference { satisfies_first, requirement, witness });
                        outcome.undecided.truncate(decided);
                    }
                    Err(error) => {
                        let question =
                            format!("whether the {name} spec implies `{requirement}` of the other");
                        outcome.leave_open(question, error)?;
                    }
                }
            }
        }
        if outcome.undecided.is_empty() {
            break;
        }
    }
    outcome.differences = differences.into_iter().flatten().collect();
    outcome.witness = outcome.differences.first().map(|difference| difference.witness.clone());
    if outcome.witness.is_some() {
        outcome.verdict = Verdict::Different;
    } else if !outcome.undecided.is_empty() {
        outcome.verdict = Verdict::Unknown;
    }
    Ok(outcome)
}
