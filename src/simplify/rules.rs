//! The constructors of terms, with rules that keep the truth at every position of every word.
//!
//! No rule moves a subformula under another operator, so what was asked at one position still is.

use mitppl_oracle::{Direction, Interval};

use super::{Node, Term, Terms};

/// Conjunctions up to this size are searched for operands that imply each other.
const MAX_COMPARED: usize = 32;
/// How many pairs of terms one such question may look at.
const IMPLICATION_EFFORT: usize = 48;

impl Terms {
    pub(super) fn and(&mut self, operands: Vec<Term>) -> Term {
        if !self.simplifies {
            return self.intern(Node::And(operands));
        }
        let flat = operands.iter().flat_map(|operand| match self.node(*operand) {
            Node::And(inner) if !operand.is_negated() => inner,
            _ => std::slice::from_ref(operand),
        });
        let mut all: Vec<_> = flat.copied().filter(|&term| term != Term::TRUE).collect();
        all.sort_unstable();
        all.dedup();
        let is_operand = |term: &Term| all.binary_search(term).is_ok();
        if all.iter().any(|&term| term == Term::FALSE || is_operand(&!term)) {
            return Term::FALSE;
        }

        // x ∧ ¬(x ∧ y) is x ∧ ¬y.
        let mut propagated = all.clone();
        for term in propagated.iter_mut().filter(|term| term.is_negated()) {
            if let Node::And(inner) = self.node(*term)
                && inner.iter().any(is_operand)
            {
                *term = !self.and(inner.iter().copied().filter(|x| !is_operand(x)).collect());
            }
        }
        if propagated != all {
            return self.and(propagated);
        }

        // If x implies ¬y then x ∧ y is false, and if x implies y then it is x.
        if all.len() <= MAX_COMPARED {
            for index in (0..all.len()).rev() {
                let y = all[index];
                let implied = |goal| {
                    all.iter()
                        .any(|&x| x != y && self.implies(x, goal, &mut { IMPLICATION_EFFORT }))
                };
                if implied(!y) {
                    return Term::FALSE;
                }
                if implied(y) {
                    all.remove(index);
                }
            }
        }
        match all[..] {
            [] => Term::TRUE,
            [only] => only,
            _ => self.intern(Node::And(all)),
        }
    }

    pub(super) fn iff(&mut self, a: Term, b: Term) -> Term {
        if !self.simplifies {
            return self.intern(Node::Iff([a, b]));
        }
        let positive = |term: Term| term.negated_if(term.is_negated());
        let (first, second) = (positive(a.min(b)), positive(a.max(b)));
        let same = if first == second {
            Term::TRUE
        } else if first == Term::TRUE {
            second
        } else {
            self.intern(Node::Iff([first, second]))
        };
        same.negated_if(a.is_negated() != b.is_negated())
    }

    pub(super) fn until(
        &mut self,
        direction: Direction,
        interval: Interval,
        a: Term,
        b: Term,
    ) -> Term {
        if self.simplifies && b == Term::FALSE {
            return Term::FALSE;
        }
        self.intern(Node::Until(direction, interval, [a, b]))
    }

    pub(super) fn pnueli(
        &mut self,
        direction: Direction,
        interval: Interval,
        args: Vec<Term>,
    ) -> Term {
        if self.simplifies && args.contains(&Term::FALSE) {
            return Term::FALSE;
        }
        self.intern(Node::Pnueli(direction, interval, args))
    }

    /// `true` only if `x` implies `y` at every position. Modalities are monotone in their interval
    /// and in each argument.
    fn implies(&self, x: Term, y: Term, effort: &mut usize) -> bool {
        if x == y || x == Term::FALSE || y == Term::TRUE {
            return true;
        }
        let Some(left) = effort.checked_sub(1) else { return false };
        *effort = left;
        let mut implies = |x, y| self.implies(x, y, effort);
        match ((self.node(x), x.is_negated()), (self.node(y), y.is_negated())) {
            (_, (Node::And(ys), false)) => ys.iter().all(|&y| implies(x, y)),
            ((Node::And(xs), true), _) => xs.iter().all(|&x| implies(!x, y)),
            ((Node::And(xs), false), _) => xs.iter().any(|&x| implies(x, y)),
            (_, (Node::And(ys), true)) => ys.iter().any(|&y| implies(x, !y)),
            ((_, true), (_, true)) => implies(!y, !x),
            ((strong @ Node::Until(d, i, _), false), (weak @ Node::Until(e, j, _), false))
            | ((strong @ Node::Pnueli(d, i, _), false), (weak @ Node::Pnueli(e, j, _), false)) => {
                let (xs, ys) = (strong.arguments(), weak.arguments());
                d == e
                    && is_within(*i, *j)
                    && xs.len() >= ys.len()
                    && xs.iter().zip(ys).all(|(&x, &y)| implies(x, y))
            }
            _ => false,
        }
    }
}

fn is_within(inner: Interval, outer: Interval) -> bool {
    let from_below = inner.lower() == outer.lower() || outer.meets_lower(inner.lower().value);
    let from_above = inner.upper() == outer.upper()
        || inner.upper().is_some_and(|upper| outer.meets_upper(upper.value))
        || outer.upper().is_none();
    from_below && from_above
}
