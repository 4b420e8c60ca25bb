//! The syntax of the code inside a model. TChecker's and Uppaal's languages share one tree.

mod commands;
mod items;
mod lexer;
mod parser;
mod terms;

use std::rc::Rc;

pub(super) use lexer::Snippet;
pub(super) use parser::Parser;

use super::code::{Operator, Site};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    TChecker,
    Uppaal,
}

#[derive(Clone, Debug)]
pub(super) struct Name {
    pub(super) text: String,
    pub(super) site: Site,
}

#[derive(Clone, Debug)]
pub(super) struct Term {
    pub(super) form: Form,
    pub(super) site: Site,
    /// The height of the tree, which the parser limits.
    height: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    Number(i64),
    Name(String),
    Index(Box<Term>, Box<Term>),
    Field(Box<Term>, Name),
    Call(Name, Vec<Term>),
    Not(Box<Term>),
    Binary(Operator, Box<Term>, Box<Term>),
    Junction(Connective, Vec<Term>),
    If(Box<Term>, Box<Term>, Box<Term>),
    /// `target = value`, or with an operator as in `target += value`. A postfix `++` or `--`
    /// gives the old value.
    Assign {
        target: Box<Term>,
        operator: Option<Operator>,
        value: Box<Term>,
        postfix: bool,
    },
    /// `forall` or `exists`; with no connective, `sum`.
    Quantified(Option<Connective>, Rc<Declarator>, Box<Term>),
    /// An initialiser in braces.
    List(Vec<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Connective {
    And,
    Or,
}

#[derive(Clone, Debug)]
pub(super) struct TypeName {
    pub(super) base: Base,
    pub(super) constant: bool,
    pub(super) site: Site,
}

#[derive(Clone, Debug)]
pub(super) enum Base {
    Int,
    Range(Term, Term),
    Bool,
    Scalar(Term),
    Clock,
    Channel { urgent: bool, broadcast: bool },
    Void,
    Struct(Vec<Declarator>),
    Named(String),
}

/// A name with its type: a variable, a parameter, a field, or the `i : id_t` of a quantifier.
#[derive(Clone, Debug)]
pub(super) struct Declarator {
    pub(super) name: Name,
    pub(super) base: Rc<TypeName>,
    pub(super) dimensions: Vec<Dimension>,
    pub(super) reference: bool,
    pub(super) initial: Option<Term>,
}

#[derive(Clone, Debug)]
pub(super) enum Dimension {
    /// A size, or the name of a range.
    Term(Term),
    Range(TypeName),
}

#[derive(Clone, Debug)]
pub(super) enum Item {
    Variable(Declarator),
    Typedef(Declarator),
    Function(Rc<Function>),
}

#[derive(Debug)]
pub(super) struct Function {
    /// The name and the type of the result.
    pub(super) head: Declarator,
    pub(super) parameters: Vec<Declarator>,
    pub(super) body: Command,
}

/// `name(parameters) = template(arguments);`
#[derive(Debug)]
pub(super) struct Instantiation {
    pub(super) name: Name,
    pub(super) parameters: Vec<Declarator>,
    pub(super) template: Name,
    pub(super) arguments: Vec<Term>,
}

/// The text of Uppaal's `<instantiation>` and `<system>`.
#[derive(Debug, Default)]
pub(super) struct Composition {
    pub(super) items: Vec<Item>,
    pub(super) instantiations: Vec<Instantiation>,
    pub(super) processes: Vec<Name>,
}

#[derive(Clone, Debug)]
pub(super) enum Command {
    Term(Term),
    Declare(Item),
    Block(Vec<Command>),
    If(Term, Box<Command>, Box<Command>),
    /// `at_least_once` is for `do … while`.
    While {
        condition: Term,
        body: Box<Command>,
        at_least_once: bool,
        site: Site,
    },
    For(Declarator, Box<Command>),
    Return(Option<Term>, Site),
}

impl Term {
    fn new(form: Form, site: Site) -> Self {
        let mut term = Self { form, site, height: 0 };
        term.height = 1 + term.operands().iter().map(|operand| operand.height).max().unwrap_or(0);
        term
    }

    pub(super) fn number(value: i64, site: Site) -> Self {
        Self::new(Form::Number(value), site)
    }

    pub(super) fn operands(&self) -> Vec<&Self> {
        match &self.form {
            Form::Number(_) | Form::Name(_) => Vec::new(),
            Form::Field(a, _) | Form::Not(a) | Form::Quantified(_, _, a) => vec![a],
            Form::Index(a, b)
            | Form::Binary(_, a, b)
            | Form::Assign { target: a, value: b, .. } => {
                vec![a, b]
            }
            Form::If(a, b, c) => vec![a, b, c],
            Form::Call(_, terms) | Form::Junction(_, terms) | Form::List(terms) => {
                terms.iter().collect()
            }
        }
    }
}

impl Declarator {
    fn new(name: Name, base: Rc<TypeName>) -> Self {
        Self { name, base, dimensions: Vec::new(), reference: false, initial: None }
    }
}
