//! Where a one-point interval is allowed.
//!
//! `F[c, c]` asked at every position needs a clock for each of arbitrarily many events, and makes
//! the logic undecidable. Asked at one position it needs one clock. So a point is allowed under
//! Boolean operators, and under the arguments that an operator asks about at a single event.

use mitppl_oracle::{Formula, Interval, Time};

use crate::{Error, Result};

/// Whether the formula searched asks for a subformula to be true, to be false, or both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Polarity {
    Positive,
    Negative,
    Both,
}

impl Polarity {
    /// The polarity of the argument of `formula` with this index, if `formula` has this one.
    pub(crate) fn of_argument(self, formula: &Formula, index: usize) -> Self {
        match (formula, index, self) {
            (Formula::Iff(..), ..) => Self::Both,
            (Formula::Not(_) | Formula::Implies(..), 0, Self::Positive) => Self::Negative,
            (Formula::Not(_) | Formula::Implies(..), 0, Self::Negative) => Self::Positive,
            _ => self,
        }
    }
}

/// Whether `formula`, asked at one position, asks about this argument at one position too.
fn asks_once(formula: &Formula, index: usize, polarity: Polarity) -> bool {
    match (formula, index) {
        (Formula::Eventually(..) | Formula::Pnueli(..), _)
        | (Formula::Until(..), 1)
        | (Formula::Release(..), 0) => polarity == Polarity::Positive,
        (Formula::Always(..) | Formula::DualPnueli(..), _)
        | (Formula::Until(..), 0)
        | (Formula::Release(..), 1) => polarity == Polarity::Negative,
        _ => true,
    }
}

/// The first subformula whose point is out of place, with its interval.
pub(crate) fn misplaced_point(
    formula: &Formula,
    polarity: Polarity,
) -> Option<(&Formula, Interval)> {
    let mut waiting = vec![(formula, polarity, true)];
    while let Some((formula, polarity, once)) = waiting.pop() {
        if let Some(modality) = formula.modality()
            && modality.interval.is_point()
            && modality.interval.lower().value > Time::ZERO
            && !(once || matches!(formula, Formula::Next(..)))
        {
            return Some((formula, modality.interval));
        }
        for (at, argument) in formula.arguments().into_iter().enumerate().rev() {
            let once = once && asks_once(formula, at, polarity);
            waiting.push((argument, polarity.of_argument(formula, at), once));
        }
    }
    None
}

/// Says why `point` is refused, and suggests an interval a tenth as wide as the point is far.
pub(super) fn refusal(point: Interval, polarity: Polarity) -> Error {
    let why = match polarity {
        Polarity::Positive => "",
        Polarity::Negative | Polarity::Both => " (this command also searches the spec's negation)",
    };
    let error = Error::input(format!(
        "the one-point interval {point} is asked at many positions here{why}, which is outside MITPPL"
    ));
    match widened(point.lower().value) {
        Ok(narrow) => error.help(format!("use a narrow interval, such as {narrow}")),
        Err(_) => error.help("use a narrow interval"),
    }
}

fn widened(point: Time) -> Result<Interval> {
    Ok(Interval::closed(point, point.plus(point.over(10.into())?)?)?)
}

#[cfg(test)]
mod tests {
    use super::Polarity::{Both, Negative, Positive};
    use super::*;
    use crate::syntax::formula;

    #[test]
    fn a_point_is_allowed_exactly_where_it_is_asked_once() {
        // Each formula, and whether it is allowed as it stands and negated.
        let cases = [
            ("F[2, 2] p", true, true),
            ("q <-> G[2, 2] p", true, true),
            ("G X[2, 2] p", true, true),
            ("G F[0, 0] p", true, true),
            ("X F[2, 2] p", true, true),
            ("F F[2, 2] p", true, false),
            ("G O[2, 2] p", false, true),
            ("(F F[2, 2] p) -> q", false, true),
            ("(F F[2, 2] p) <-> q", false, false),
            ("q U F[2, 2] p", true, false),
            ("(F[2, 2] p) S q", false, true),
            ("(F[2, 2] p) R q", true, false),
            ("q R F[2, 2] p", false, true),
            ("Fn[0, 3](q, F[2, 2] p)", true, false),
            ("Hn[0, 3](q, F[2, 2] p)", false, true),
            ("G F F[2, 2] p", false, false),
        ];
        for (text, plain, negated) in cases {
            let formula = formula(text).unwrap();
            let allowed = |polarity| misplaced_point(&formula, polarity).is_none();
            let found = (allowed(Positive), allowed(Negative), allowed(Both));
            assert_eq!(found, (plain, negated, plain && negated), "{text}");
        }
    }
}
