//! Values as terms of `proofs/Reference/Tie.v`.

use std::fmt::Display;

use mitppl_oracle::{Atom, Bound, Formula, Interval, Modality, Relation, Word};

use crate::{Automaton, Constraint, Edge, Kind, Location, Operator, Signal};

pub(super) trait Coq {
    fn coq(&self) -> String;
}

pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    format!("[{}]", items.join("; "))
}

impl Coq for Bound {
    fn coq(&self) -> String {
        format!("(at_ {} {} {})", self.value.numerator(), self.value.denominator(), self.closed)
    }
}

impl Coq for Interval {
    fn coq(&self) -> String {
        match self.upper() {
            Some(upper) => format!("(from_to {} {})", self.lower().coq(), upper.coq()),
            None => format!("(from_on {})", self.lower().coq()),
        }
    }
}

impl Coq for Modality {
    fn coq(&self) -> String {
        format!("(Build_modality {:?} {} {})", self.direction, self.interval.coq(), self.strict)
    }
}

impl Coq for Atom {
    fn coq(&self) -> String {
        let Self::Prop(number) = self else { panic!("Coq has no comparisons") };
        number.clone()
    }
}

impl Coq for Formula {
    fn coq(&self) -> String {
        let arguments: Vec<_> = self.arguments().into_iter().map(Coq::coq).collect();
        let (each, all) = (arguments.join(" "), list(&arguments));
        let (name, rest) = match self {
            Self::Const(value) => ("Const", value.to_string()),
            Self::Atom(atom) => ("Atom", atom.coq()),
            Self::Not(_) => ("Not", each),
            Self::And(_) => ("And", all),
            Self::Or(_) => ("Or", all),
            Self::Implies(..) => ("Implies", each),
            Self::Iff(..) => ("Iff", each),
            Self::Eventually(..) => ("Eventually", each),
            Self::Always(..) => ("Always", each),
            Self::Next(..) => ("Next", each),
            Self::Until(..) => ("Until", each),
            Self::Release(..) => ("Release", each),
            Self::Pnueli(..) => ("Pnueli", all),
            Self::DualPnueli(..) => ("DualPnueli", all),
        };
        format!("({name} {} {rest})", self.modality().map_or(String::new(), |m| m.coq()))
    }
}

impl Coq for Word {
    fn coq(&self) -> String {
        list(self.events().iter().map(|event| {
            let time = event.time;
            format!("(Qmake {} {}, {})", time.numerator(), time.denominator(), list(&event.props))
        }))
    }
}

impl Coq for Operator {
    fn coq(&self) -> String {
        let family = match self.kind {
            Kind::Until | Kind::Release => "Binary".to_owned(),
            Kind::Eventually | Kind::Always => "Unary".to_owned(),
            Kind::Next | Kind::WeakNext => "Neighbouring".to_owned(),
            Kind::Pnueli(k) | Kind::DualPnueli(k) => format!("(Counting {k})"),
        };
        let (existential, interval) = (self.kind.is_existential(), self.interval.coq());
        format!("(Build_modal {family} {existential} {:?} {interval})", self.direction)
    }
}

impl Coq for Signal {
    fn coq(&self) -> String {
        match self {
            Self::Trigger | Self::Window | Self::Tail => format!("{self:?}"),
            Self::In(i) => format!("Into {i}"),
            Self::Out(i) => format!("Out {i}"),
            Self::Witness(i) => format!("Witness {i}"),
            Self::Argument(i) => format!("Argument {i}"),
        }
    }
}

impl Coq for Constraint {
    fn coq(&self) -> String {
        let (side, closed) = match self.relation {
            Relation::Less => ("Below", false),
            Relation::LessOrEqual => ("Below", true),
            Relation::GreaterOrEqual => ("Above", true),
            Relation::Greater => ("Above", false),
            Relation::Equal | Relation::NotEqual => panic!("Coq has only one-sided constraints"),
        };
        format!("{side} {} {}", self.clock, Bound { value: self.constant, closed }.coq())
    }
}

impl Coq for Edge {
    fn coq(&self) -> String {
        let [yes, no] = [true, false].map(|wanted| {
            list(self.letter.literals().filter(|l| l.1 == wanted).map(|(signal, _)| signal.coq()))
        });
        let (guard, resets) = (list(self.guard.iter().map(Coq::coq)), list(&self.resets));
        format!("listed {} {yes} {no} {guard} {resets} {}", self.source, self.target)
    }
}

impl Coq for Automaton {
    fn coq(&self) -> String {
        let those = |is: fn(&Location) -> bool| {
            list(self.locations().enumerate().filter(|(_, location)| is(location)).map(|(s, _)| s))
        };
        let (initial, finals) = (those(|l| l.initial), those(|l| l.is_final));
        let edges = list(self.edges().map(Coq::coq));
        format!("Build_automaton signal nat {initial} {edges} {finals}")
    }
}
