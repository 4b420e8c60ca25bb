//! The tie to the proofs: what this crate builds and what the oracle answers, as Coq source.
//!
//! Each test makes one file and checks that its cases are varied enough to mean something. With
//! `MITPPL_TIE` set to a folder, as by `make -C proofs tie`, it also writes the file there. Coq then
//! computes the same things from the definitions that its theorems are about, and compares.

mod cases;
mod coq;

use std::collections::BTreeSet;
use std::path::Path;

use indexmap::IndexSet;
use mitppl_oracle::{Formula, Modality, truth};
use quickcheck::Gen;

use crate::network::takes_one_trigger;
use crate::nnf::{Asked, Node, normal_form};
use crate::{Automaton, Error, Kind, Operator, Poll, Tester, into_pnueli};
use coq::{Coq, list};

const GO_ON: Poll = &|| Ok(());

/// A generated file: automata, each written once, and cases that return what differs.
#[derive(Default)]
struct File {
    automata: IndexSet<String>,
    cases: Vec<String>,
}

impl File {
    fn automaton(&mut self, automaton: &Automaton) -> String {
        format!("a{}", self.automata.insert_full(automaton.coq()).0)
    }

    fn finish(self, name: &str) {
        let mut text = String::new();
        for (index, automaton) in self.automata.iter().enumerate() {
            text += &format!("Definition a{index} := {automaton}.\n");
        }
        for (index, case) in self.cases.iter().enumerate() {
            text += &format!("Definition c{index} (_ : unit) := {case}.\n");
        }
        let all = list((0..self.cases.len()).map(|index| format!("c{index} tt")));
        text += &format!("Goal differences {all} = [].\nProof. vm_compute. reflexivity. Qed.\n");
        write(name, &text);
    }
}

fn write(name: &str, text: &str) {
    if let Some(folder) = std::env::var_os("MITPPL_TIE") {
        let text = format!("From Mitppl Require Import Reference.Tie.\n{text}");
        std::fs::write(Path::new(&folder).join(format!("Reference{name}.v")), text).unwrap();
    }
}

/// `None` if the modality has no tester.
fn tester(operator: Operator, once: bool) -> Option<Tester> {
    match if once { Tester::once(operator) } else { Tester::new(operator) } {
        Ok(tester) => Some(tester),
        Err(Error::Unsupported(_)) => None,
        Err(error) => panic!("{operator}: {error}"),
    }
}

#[test]
fn the_testers_use_every_table() {
    let (mut file, mut names, mut refused) = (File::default(), BTreeSet::new(), 0);
    for operator in cases::operators() {
        for once in [false, true] {
            let rust = tester(operator, once).map(|tester| {
                list(tester.automata().iter().map(|automaton| {
                    names.insert(automaton.name().to_owned());
                    format!("(\"{}\"%string, {})", automaton.name(), file.automaton(automaton))
                }))
            });
            refused += usize::from(rust.is_none());
            let rust = rust.map_or("None".to_owned(), |automata| format!("(Some {automata})"));
            file.cases.push(format!("tester_case {once} {} {rust}", operator.coq()));
        }
    }
    file.cases.push(format!("root_case ({})", Tester::root().automata()[0].coq()));
    assert_eq!(names.len(), 28, "{names:?}");
    assert!(refused > 0);
    file.finish("Testers");
}

#[test]
fn some_reversals_test_and_reset_one_clock() {
    let (mut file, mut both) = (File::default(), 0);
    let kinds = [Kind::Until, Kind::Release, Kind::Next, Kind::Pnueli(2), Kind::DualPnueli(2)];
    for operator in cases::combinations(&kinds, &["[0, 2)", "(1, infty)", "[1, 2]"]) {
        let Some(tester) = tester(operator, true) else { continue };
        let automaton = tester.automata().last().unwrap();
        let tests_and_resets =
            |edge: &crate::Edge| edge.guard.iter().any(|c| edge.resets.contains(&c.clock));
        both += usize::from(automaton.edges().any(tests_and_resets));
        let reversed = automaton.reversed(GO_ON).unwrap();
        let [automaton, reversed] = [automaton, &reversed].map(|a| file.automaton(a));
        file.cases.push(format!("reversal_case {automaton} {reversed}"));
    }
    assert!(both >= 10, "{both}");
    file.finish("Reversals");
}

#[test]
fn general_intervals_are_rewritten() {
    let mut text = String::new();
    let [a, b] = [0, 1].map(cases::proposition);
    let intervals = cases::brackets(&[(0, 2), (1, 2), (3, 5)]);
    for operator in cases::combinations(&[Kind::Until], &intervals) {
        let Operator { direction, interval, .. } = operator;
        let m = Modality { direction, interval, strict: true };
        let Some(upper) = interval.upper().filter(|_| operator.is_general()) else { continue };
        let bounds = format!("{direction:?} {} {}", interval.lower().coq(), upper.coq());
        for (name, formula) in [
            ("until", Formula::until(m, a.clone(), b.clone())),
            ("release", Formula::release(m, a.clone(), b.clone())),
        ] {
            let rewritten = into_pnueli(&formula).unwrap();
            assert_ne!(rewritten, formula);
            text += &format!(
                "Goal rewritten_{name} {bounds} (Atom 0) (Atom 1) = {}.\n\
                 Proof. vm_compute. reflexivity. Qed.\n",
                rewritten.coq()
            );
        }
    }
    write("Rewritings", &text);
}

/// The graph below a node as a term. `sites` collects its modalities, in the order of their text.
fn unfold(nodes: &[Node], index: usize, sites: &mut Vec<(usize, Operator, Asked)>) -> String {
    if let Node::Temporal(operator, _, asked) = nodes[index] {
        sites.push((index, operator, asked));
    }
    let parts = list(nodes[index].arguments().iter().map(|&part| unfold(nodes, part, sites)));
    match &nodes[index] {
        Node::Const(value) => format!("Constant {value}"),
        Node::Atom(atom, value) => format!("Proposition {} {value}", atom.coq()),
        Node::And(_) => format!("Junction true {parts}"),
        Node::Or(_) => format!("Junction false {parts}"),
        Node::Temporal(operator, _, asked) => {
            let operator = operator.coq();
            format!("Temporal (Build_heading_of_node {operator} {asked:?} [{index}]) {parts}")
        }
    }
}

#[test]
fn the_graphs_share_nodes_and_ask_in_every_way() {
    let (mut file, mut g) = (File::default(), Gen::from_size_and_seed(10, 1));
    let (mut ways, mut shared, mut refused) = (BTreeSet::new(), 0, 0);
    for _ in 0..200 {
        let formula = cases::formula(&mut g, 3);
        let (nodes, mut sites) = (normal_form(&formula, GO_ON).unwrap(), Vec::new());
        let graph = unfold(&nodes, nodes.len() - 1, &mut sites);
        let once = |&(_, operator, asked): &(_, _, _)| takes_one_trigger(operator, asked);
        let accepted = !matches!(crate::Network::new(&formula, GO_ON), Err(Error::Unsupported(_)));
        ways.extend(sites.iter().map(|site| (site.2, once(site))));
        shared += sites.len() - BTreeSet::from_iter(sites.iter().map(|site| site.0)).len();
        refused += usize::from(!accepted);
        let once = list(sites.iter().map(once));
        file.cases.push(format!("graph_case {} ({graph}) {once} {accepted}", formula.coq()));
    }
    assert_eq!(ways.len(), 5, "{ways:?}");
    assert!(shared >= 20 && refused >= 5, "{shared} shared, {refused} refused");
    file.finish("Graphs");
}

#[test]
fn the_oracle_answers_both_ways() {
    let (mut file, mut g) = (File::default(), Gen::from_size_and_seed(10, 2));
    let mut mixed = 0;
    for case in 0..600 {
        let (formula, word) = (cases::formula(&mut g, 1 + case % 3), cases::word(&mut g));
        let values = truth(&formula, &word).unwrap();
        mixed += usize::from(values.contains(&true) && values.contains(&false));
        file.cases.push(format!("oracle_case {} {} {}", formula.coq(), word.coq(), list(values)));
    }
    assert!(mixed >= 250, "{mixed}");
    file.finish("Oracle");
}
