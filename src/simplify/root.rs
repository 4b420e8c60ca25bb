//! Rules that hold of a whole formula, though not at each position.

use mitppl_oracle::{Atom, Direction};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Node, Term, Terms};

impl Terms {
    /// A term with the same truth at the first event, where no past modality holds.
    pub(crate) fn at_first_event(&mut self, root: Term) -> Term {
        self.substitute(root, &mut FxHashMap::default(), &|term, node| match node.modality()? {
            (Direction::Past, _) => Some(Term::FALSE),
            (Direction::Future, _) => Some(term),
        })
    }

    /// Replaces by `false` each free atom that occurs only negated. The term is antitone in such an
    /// atom, so it has a word exactly if it has one in which the atom is never true.
    pub(crate) fn without_harmful_atoms(
        &mut self,
        root: Term,
        is_free: impl Fn(&Atom) -> bool,
    ) -> Term {
        let mut occurring = FxHashSet::from_iter([root]);
        let mut waiting = vec![root];
        while let Some(term) = waiting.pop() {
            let node = self.node(term);
            for &argument in node.arguments() {
                let signs = [term.is_negated(), term.is_negated() != matches!(node, Node::Iff(_))];
                let signed = signs.map(|sign| argument.negated_if(sign));
                waiting.extend(signed.into_iter().filter(|&term| occurring.insert(term)));
            }
        }
        self.substitute(root, &mut FxHashMap::default(), &|term, node| match node {
            Node::Atom(atom) if is_free(atom) && !occurring.contains(&term) => Some(Term::FALSE),
            _ => None,
        })
    }

    /// Rebuilds a term, with what `replace` gives in place of each outermost node that it gives
    /// anything for. It is called with terms that are not negated.
    fn substitute(
        &mut self,
        term: Term,
        done: &mut FxHashMap<Term, Term>,
        replace: &impl Fn(Term, &Node) -> Option<Term>,
    ) -> Term {
        if term.is_negated() {
            return !self.substitute(!term, done, replace);
        }
        if let Some(result) = done.get(&term).copied().or_else(|| replace(term, self.node(term))) {
            return result;
        }
        let node = self.node(term).clone();
        let args: Vec<_> =
            node.arguments().iter().map(|&a| self.substitute(a, done, replace)).collect();
        let result = match node {
            _ if args == node.arguments() => term,
            Node::True | Node::Atom(_) => term,
            Node::And(_) => self.and(args),
            Node::Iff(_) => self.iff(args[0], args[1]),
            Node::Until(direction, interval, _) => {
                self.until(direction, interval, args[0], args[1])
            }
            Node::Pnueli(direction, interval, _) => self.pnueli(direction, interval, args),
        };
        done.insert(term, result);
        result
    }
}
