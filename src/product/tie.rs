//! Writes layouts as Coq data, which `proofs/Lean/Tie.v` compares with the proved ones.

use indexmap::IndexSet;
use mitppl_oracle::{Atom, Bound, Formula, Modality};

use super::Unit;
use super::layout::{Context, Layout, Leaf, Use};
use crate::simplify::{Node, Term, Terms};
use crate::syntax;
use crate::testers::tie::{list, table};

/// Names the file to write. `make -C proofs tie` sets it.
const OUTPUT: &str = "MITPPL_TIE_LAYOUTS";

/// Every operator under both signs, and a two-sided interval in every argument of each.
const SAMPLES: [&str; 16] = [
    "(a -> b) || (true && !c) || false",
    "(F[1, 2] a) U[1, 3] (F(1, 3) b)",
    "(O[1, 2] a) S[1, 3] (G[2, 2] b)",
    "(F[1, 2] a) R(1, 3] (H[1, 3] b)",
    "F[2, 2] ((H[3, 3] a) T[1, 3) (O[1, 3] b))",
    "(X[1, 1] (F[1, 2] a)) && (X (Y(1, 2) (O[1, 2] b)))",
    "G (X[2, 2] (F[1, 2] a)) && G (Y[2, 2] a)",
    "Fn[0, 3] (F[1, 2] a, b, G[1, 2] c) && F (On[0, 3) (O[1, 2] a, b))",
    "Gn[0, 3] (F[1, 2] a, b) && F (Hn[0, 3) (a, H[1, 2] b, c))",
    "Fn (a, F[2, 2] b, c) || Gn (a, F[1, 2] b) || On[0, 2] (a)",
    "(a U*[0, 2] b) && (a S*(1, 2) b) && (a R*[1, 2] c) && (a T* b)",
    "F* (X*[0, 1] a) && G*[0, 2] (Y*[1, 2] b) && H* (O*[1, 2] c)",
    "Fn*[0, 2] (a, b, c) && G (Hn*[0, 2] (a, b)) && Gn* (a, b) && On*[0, 1) (c)",
    "(F[1, 2] a) <-> (G (b <-> (O[1, 2] a)))",
    "(F[1, 2] a) && (F (F[1, 2] a)) && (G (b -> (F[1, 2] a)))",
    "F[1, 2] ((a && (F[0, 1] b)) || (F[0, 2] b) || (O[1, 2] (b && !b)))",
];

struct Writer<'a> {
    layout: &'a Layout<'a>,
    atoms: IndexSet<&'a Atom>,
    /// Where each tester that has been met is asked.
    contexts: Vec<Context>,
}

fn modality(Modality { direction, interval, strict }: Modality) -> String {
    let end = |Bound { value, closed }| format!("(end_at {value} {closed})");
    let upper =
        interval.upper().map_or("None".to_owned(), |upper| format!("(Some {})", end(upper)));
    format!("(modality_of {direction:?} {} {upper} {strict})", end(interval.lower()))
}

impl Writer<'_> {
    fn atom(&self, atom: &Atom) -> usize {
        self.atoms.get_index_of(atom).unwrap()
    }

    fn formula(&self, formula: &Formula) -> String {
        let each: Vec<_> = formula.arguments().into_iter().map(|a| self.formula(a)).collect();
        let (name, arguments) = match formula {
            Formula::Const(value) => ("Const", value.to_string()),
            Formula::Atom(atom) => ("Atom", self.atom(atom).to_string()),
            Formula::Not(_) => ("Not", each.join(" ")),
            Formula::And(_) => ("And", list(each)),
            Formula::Or(_) => ("Or", list(each)),
            Formula::Implies(..) => ("Implies", each.join(" ")),
            Formula::Iff(..) => ("Iff", each.join(" ")),
            Formula::Eventually(..) => ("Eventually", each.join(" ")),
            Formula::Always(..) => ("Always", each.join(" ")),
            Formula::Next(..) => ("Next", each.join(" ")),
            Formula::Until(..) => ("Until", each.join(" ")),
            Formula::Release(..) => ("Release", each.join(" ")),
            Formula::Pnueli(..) => ("Pnueli", list(each)),
            Formula::DualPnueli(..) => ("DualPnueli", list(each)),
        };
        format!("({name} {} {arguments})", formula.modality().map(modality).unwrap_or_default())
    }

    fn term(&self, term: Term) -> String {
        let node = self.layout.terms.node(term);
        let each: Vec<_> = node.arguments().iter().map(|&a| self.term(a)).collect();
        let strictly =
            |direction, interval| modality(Modality { direction, interval, strict: true });
        let positive = match *node {
            Node::True => "Const true".to_owned(),
            Node::Atom(ref atom) => format!("Atom {}", self.atom(atom)),
            Node::And(_) => format!("And {}", list(each)),
            Node::Iff(_) => format!("Iff {}", each.join(" ")),
            Node::Until(d, i, _) => format!("Until {} {}", strictly(d, i), each.join(" ")),
            Node::Pnueli(d, i, _) => format!("Pnueli {} {}", strictly(d, i), list(each)),
        };
        if term.is_negated() { format!("(Not ({positive}))") } else { format!("({positive})") }
    }

    /// The Boolean function of a use.
    fn gate(&mut self, usage @ (term, context): Use) -> String {
        let node = self.layout.terms.node(term);
        if let Node::Atom(atom) = node {
            return format!("(literal (inl {}) {})", self.atom(atom), !term.is_negated());
        }
        if let Some(leaf @ Leaf::Tester(id)) = self.layout.leaf(usage) {
            if self.layout.leaf((term, Context::Anywhere)) != Some(leaf) {
                self.contexts[id] = context;
            }
            return format!("(Var (inr {id}))");
        }
        let x: Vec<_> = self.layout.operands(usage).into_iter().map(|u| self.gate(u)).collect();
        match node {
            Node::Iff(_) => format!("(Disj (Conj {} {}) (Conj {} {}))", x[0], x[1], x[2], x[3]),
            _ if term.is_negated() => format!("(any_of {})", list(x)),
            _ => format!("(all_of {})", list(x)),
        }
    }
}

/// The claim that the layout of `text` is the proved one. If it is simplified first, the claim is
/// about the result.
fn claim(text: &str, simplifies: bool, eager: bool) -> String {
    let formula = syntax::formula(text).unwrap();
    let mut terms = Terms::new(simplifies);
    let root = terms.lower(&formula);
    let layout = &Layout::new(&terms, root, Unit(1.into()), eager).unwrap();
    let contexts = vec![Context::Anywhere; layout.testers.len()];
    let mut writer = Writer { layout, atoms: formula.atoms().into_iter().collect(), contexts };

    let first = writer.gate((root, Context::First));
    let arguments = layout.testers.iter().map(|placed| &placed.arguments);
    let gates: Vec<_> = arguments.map(|all| list(all.iter().map(|&a| writer.gate(a)))).collect();
    let testers =
        layout.testers.iter().zip(&writer.contexts).zip(gates).map(|((placed, at), gates)| {
            let asked = match at {
                Context::Anywhere => "AskedAnywhere".to_owned(),
                Context::First => "AskedFirst".to_owned(),
                Context::FoundBy(tester, argument) => format!("(AskedBy {tester} {argument})"),
            };
            format!("Placed {} {asked} {gates} {}", writer.term(placed.term), table(&placed.tester))
        });
    let whole = if simplifies { writer.term(root) } else { writer.formula(&formula) };
    format!(
        "Goal same_layout {whole} {first} {} = true.\nProof. compare_layouts. Qed.\n",
        list(testers)
    )
}

#[test]
fn the_file_for_coq_has_every_kind_of_context() {
    let mut text = "From Mitppl Require Import Lean.Tie.\n".to_owned();
    for sample in SAMPLES {
        // A point has no tester where it is negated, and so asked everywhere.
        let negation = (!sample.contains("[2, 2]")).then(|| format!("!({sample})"));
        for sample in negation.iter().map(String::as_str).chain([sample]) {
            text.extend(
                [(false, true), (true, true), (true, false)].map(|(s, e)| claim(sample, s, e)),
            );
        }
    }
    assert!(
        ["AskedAnywhere", "AskedFirst", "AskedBy"].iter().all(|context| text.contains(context))
    );
    if let Some(path) = std::env::var_os(OUTPUT) {
        std::fs::write(path, text).unwrap();
    }
}
