//! Brings the constants of a spec and of a model to one unit of time, in which all are whole.

use mitppl_oracle::Time;

use super::Tool;
use crate::automaton::Translation;
use crate::model::{Expr, Network, Operator, Site};
use crate::{Error, Result};

/// Tools add constants up. So the user's own unit is kept only if it leaves this much room.
const HEADROOM: i64 = 1024;

/// The largest unit that serves. It is positive.
pub(super) fn coarsest(translation: &Translation, model: Option<&Network>) -> Result<Time> {
    let spec = translation.unit.times(constants(translation).fold(0, num_integer::gcd).into())?;
    let unit = spec.gcd(model.map_or(0, Network::clock_gcd).into())?;
    Ok(if unit == Time::ZERO { 1.into() } else { unit })
}

/// The unit of an export, and its largest constant. The unit is 1 where that serves, so that the
/// constants are the user's.
pub(super) fn choose(
    translation: &Translation,
    model: Option<&Network>,
    tool: &Tool,
) -> Result<(Time, i64)> {
    let spec = translation.unit.times(constants(translation).max().unwrap_or(0).into())?;
    let largest = spec.max(model.map_or(0, Network::max_clock_constant).into());
    let coarsest = coarsest(translation, model)?;
    let limit = tool.max_constant;
    for (unit, most) in [(coarsest.gcd(1.into())?, limit / HEADROOM), (coarsest, limit)] {
        if let Ok(count) = i64::try_from(largest.over(unit)?.floor())
            && count <= most
        {
            return Ok((unit, count));
        }
    }
    Err(Error::limit(format!(
        "the constant {largest} is {} times the common unit {coarsest}, past {}'s limit of {limit}",
        largest.over(coarsest)?.floor(),
        tool.name
    ))
    .help("round the bounds, so that they have a larger common divisor"))
}

/// The same automata, counting in `unit`.
pub(super) fn converted(mut translation: Translation, unit: Time) -> Result<Translation> {
    let old = std::mem::replace(&mut translation.unit, unit);
    let edges = translation.automata.iter_mut().flat_map(|automaton| &mut automaton.edges);
    for constraint in edges.flat_map(|edge| &mut edge.guard) {
        constraint.constant = count(old.times(constraint.constant.into())?, unit)?;
    }
    Ok(translation)
}

/// How many times `unit` goes into `time`, which is a multiple of it.
pub(super) fn count(time: Time, unit: Time) -> Result<i64> {
    let count = time.over(unit)?;
    if count.denominator() != 1 {
        return Err(Error::bug(format!("{time} is no multiple of the unit {unit}")));
    }
    Ok(i64::try_from(count.numerator()).map_err(|_| mitppl_oracle::Error::Overflow)?)
}

/// A time that the model computes, counted in `unit`.
pub(super) fn counted(time: Expr, unit: Time) -> Result<Expr> {
    if let Some(time) = time.constant() {
        // A clock is never negative, so all negative bounds are alike.
        return Ok(Expr::Constant(if time < 0 { -1 } else { count(time.into(), unit)? }));
    }
    let steps = [(Operator::Divide, unit.numerator()), (Operator::Multiply, unit.denominator())];
    steps.into_iter().filter(|&(_, by)| by != 1).try_fold(time, |time, (operator, by)| {
        let by = i32::try_from(by).map_err(|_| mitppl_oracle::Error::Overflow)?;
        Ok(Expr::binary(operator, time, Expr::Constant(by.into()), Site::default()))
    })
}

fn constants(translation: &Translation) -> impl Iterator<Item = i64> {
    let edges = translation.automata.iter().flat_map(|automaton| &automaton.edges);
    edges.flat_map(|edge| &edge.guard).map(|constraint| constraint.constant)
}
