//! Expands derived, dual and starred operators into the core.

use mitppl_oracle::{Formula, Interval, Modality, Time};

use super::{Node, Term, Terms};

impl Terms {
    pub(crate) fn lower(&mut self, formula: &Formula) -> Term {
        let args: Vec<_> = formula.arguments().into_iter().map(|a| self.lower(a)).collect();
        let negated = || args.iter().map(|&term| !term).collect::<Vec<_>>();
        match formula {
            Formula::Const(value) => Term::FALSE.negated_if(*value),
            Formula::Atom(atom) => self.intern(Node::Atom(atom.clone())),
            Formula::Not(_) => !args[0],
            Formula::And(_) => self.and(args),
            Formula::Or(_) => !self.and(negated()),
            Formula::Implies(..) => self.or(!args[0], args[1]),
            Formula::Iff(..) => self.iff(args[0], args[1]),
            Formula::Eventually(m, _) => self.lower_until(*m, Term::TRUE, args[0]),
            Formula::Always(m, _) => !self.lower_until(*m, Term::TRUE, !args[0]),
            Formula::Next(m, _) => self.lower_until(*m, Term::FALSE, args[0]),
            Formula::Until(m, ..) => self.lower_until(*m, args[0], args[1]),
            Formula::Release(m, ..) => !self.lower_until(*m, !args[0], !args[1]),
            Formula::Pnueli(m, _) => self.lower_pnueli(*m, &args),
            Formula::DualPnueli(m, _) => !self.lower_pnueli(*m, &negated()),
        }
    }

    fn or(&mut self, a: Term, b: Term) -> Term {
        !self.and(vec![!a, !b])
    }

    fn lower_until(&mut self, modality: Modality, a: Term, b: Term) -> Term {
        let strict = self.until(modality.direction, modality.interval, a, b);
        if modality.strict {
            return strict;
        }
        let later = self.and(vec![a, strict]);
        if modality.interval.contains(Time::ZERO) { self.or(b, later) } else { later }
    }

    fn lower_pnueli(&mut self, modality: Modality, args: &[Term]) -> Term {
        let Modality { direction, interval, strict } = modality;
        let strictly = |terms: &mut Self, args: &[Term]| {
            if args.len() > 1 && interval != Interval::ALL {
                return terms.pnueli(direction, interval, args.to_vec());
            }
            // With one argument or no deadline, it is `F (a1 && F (a2 && …))`.
            args.iter().rfold(Term::TRUE, |rest, &argument| {
                let next = terms.and(vec![argument, rest]);
                terms.until(direction, interval, Term::TRUE, next)
            })
        };
        let later = strictly(self, args);
        match args.split_first() {
            Some((&first, rest)) if !strict && interval.contains(Time::ZERO) => {
                let rest = strictly(self, rest);
                let now = self.and(vec![first, rest]);
                self.or(now, later)
            }
            _ => later,
        }
    }
}
