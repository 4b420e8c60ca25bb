//! Which testers a formula needs, and roughly how large they are.

use mitppl_oracle::{Formula, Interval, Modality, Time};

use crate::syntax::Temporal;

/// A temporal subformula with the truth value that a tester has to confirm for it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tester {
    /// Among [`Formula::subformulas`].
    pub(crate) index: usize,
    pub(crate) value: bool,
    operator: Temporal,
    modality: Modality,
    arguments: usize,
}

/// The testers of the negation normal form. A subformula under `<->` has two.
pub(crate) fn testers(formula: &Formula) -> Vec<Tester> {
    let mut testers = Vec::new();
    let mut waiting = vec![(formula, [false, true])];
    for index in 0.. {
        let Some((part, wanted)) = waiting.pop() else { break };
        let arguments = part.arguments();
        if let Some((operator, modality)) = Temporal::of(part) {
            let values = [false, true].into_iter().filter(|&value| wanted[usize::from(value)]);
            let arguments = arguments.len();
            testers.extend(values.map(|value| Tester {
                index,
                value,
                operator,
                modality,
                arguments,
            }));
        }
        for (position, argument) in arguments.into_iter().enumerate().rev() {
            let wanted = match (part, position) {
                (Formula::Not(_), _) | (Formula::Implies(..), 0) => [wanted[1], wanted[0]],
                (Formula::Iff(..), _) => [true, true],
                _ => wanted,
            };
            waiting.push((argument, wanted));
        }
    }
    testers
}

/// An estimate of the clocks in the paper's construction, with an untimed tester counted as one.
/// Unlike a time limit, it is the same on every machine.
pub(crate) fn weight(formula: &Formula) -> usize {
    testers(formula).iter().map(Tester::weight).sum()
}

impl Tester {
    /// The operator in negation normal form, and the sort of its interval.
    pub(crate) fn kind(&self) -> String {
        let operator = match (self.operator, self.value) {
            (Temporal::Eventually | Temporal::Until, true)
            | (Temporal::Always | Temporal::Release, false) => Temporal::Until,
            (Temporal::Eventually | Temporal::Until | Temporal::Always | Temporal::Release, _) => {
                Temporal::Release
            }
            (Temporal::Pnueli, true) | (Temporal::DualPnueli, false) => Temporal::Pnueli,
            (Temporal::Pnueli | Temporal::DualPnueli, _) => Temporal::DualPnueli,
            (Temporal::Next, _) => Temporal::Next,
        };
        let Modality { direction, interval, .. } = self.modality;
        let spelling = operator.spelling(direction);
        let sort = match operator {
            Temporal::Next => return format!("{}{spelling}", if self.value { "" } else { "!" }),
            Temporal::Pnueli | Temporal::DualPnueli => return spelling.to_owned(),
            _ if interval == Interval::ALL => "untimed",
            _ if interval.is_point() => "[c, c]",
            _ if interval.upper().is_none() => "<l, infty)",
            _ if interval.lower().value > Time::ZERO => "<l, u>",
            _ if interval.lower().closed => "[0, u>",
            _ => "(0, u>",
        };
        format!("{spelling} {sort}")
    }

    fn weight(&self) -> usize {
        let interval = self.modality.interval;
        match (self.operator.arity(), interval.upper()) {
            (None, _) if self.modality.strict => self.arguments,
            (None, _) => 2 * self.arguments - 1,
            (_, Some(upper))
                if self.operator != Temporal::Next && !interval.contains(Time::ZERO) =>
            {
                let width = upper.value.minus(interval.lower().value);
                let windows = width.and_then(|width| upper.value.over(width));
                2 + windows.map_or(0, |windows| windows.floor() as usize)
            }
            _ => 1,
        }
    }
}
