//! The implications of a requirement, and the requirement without each one's conclusion.
//!
//! Where `a -> b` occurs positively, putting `false` for `b` can only strengthen the requirement.
//! If the spec implies even that, `b` never matters: in `G (a -> b)`, because `a` never happens.

use mitppl_oracle::Formula;

use crate::api::Polarity;

pub(super) struct Implication<'a> {
    /// The subformula `a -> b`, or `!a || b`.
    whole: &'a Formula,
    pub(super) trigger: &'a Formula,
}

/// The implications that occur positively, from the outside in.
pub(super) fn implications(requirement: &Formula) -> Vec<Implication<'_>> {
    let mut found = Vec::new();
    let mut waiting = vec![(requirement, Polarity::Positive)];
    while let Some((whole, polarity)) = waiting.pop() {
        if polarity == Polarity::Positive {
            found.extend(trigger(whole).map(|trigger| Implication { whole, trigger }));
        }
        let arguments = whole.arguments().into_iter().enumerate().rev();
        waiting.extend(arguments.map(|(at, argument)| (argument, polarity.of_argument(whole, at))));
    }
    found
}

fn trigger(formula: &Formula) -> Option<&Formula> {
    match formula {
        // `a -> false` is a way to write `!a`.
        Formula::Implies(a, b) if **b != Formula::Const(false) => Some(a),
        Formula::Or(all) => match all.as_slice() {
            [Formula::Not(a), _, ..] => Some(a),
            _ => None,
        },
        _ => None,
    }
}

impl Implication<'_> {
    /// `requirement`, in which this was found, with `false` for the conclusion.
    pub(super) fn untriggered(&self, requirement: &Formula) -> Formula {
        if std::ptr::eq(requirement, self.whole) {
            !self.trigger.clone()
        } else {
            requirement.map_arguments(|argument| self.untriggered(argument))
        }
    }
}
