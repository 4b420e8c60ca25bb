//! Expressions, with C's precedence. TChecker's `!` is looser: it negates a whole comparison.

use std::rc::Rc;

use mitppl_oracle::Relation;

use super::lexer::Kind;
use super::{Connective, Dialect, Form, Name, Parser, Term};
use crate::Result;
use crate::model::code::Operator;

#[derive(Clone, Copy)]
enum Infix {
    Junction(Connective),
    Imply,
    Xor,
    Operator(Operator),
}

const EQUALITY: u8 = 6;
const ORDER: u8 = 7;

/// An operator and how tightly it binds.
fn infix(text: &str, dialect: Dialect) -> Option<(Infix, u8)> {
    let (operator, power) = match (text, dialect) {
        ("||", _) | ("or", Dialect::Uppaal) => return Some((Infix::Junction(Connective::Or), 1)),
        ("imply", Dialect::Uppaal) => return Some((Infix::Imply, 1)),
        ("xor", Dialect::Uppaal) => return Some((Infix::Xor, 1)),
        ("&&", _) | ("and", Dialect::Uppaal) => return Some((Infix::Junction(Connective::And), 2)),
        ("|", _) => (Operator::BitOr, 3),
        ("^", _) => (Operator::BitXor, 4),
        ("&", _) => (Operator::BitAnd, 5),
        ("==", _) => (Operator::Compare(Relation::Equal), EQUALITY),
        ("!=", _) => (Operator::Compare(Relation::NotEqual), EQUALITY),
        ("<", _) => (Operator::Compare(Relation::Less), ORDER),
        ("<=", _) => (Operator::Compare(Relation::LessOrEqual), ORDER),
        (">=", _) => (Operator::Compare(Relation::GreaterOrEqual), ORDER),
        (">", _) => (Operator::Compare(Relation::Greater), ORDER),
        ("<?", _) => (Operator::Minimum, 8),
        (">?", _) => (Operator::Maximum, 8),
        ("<<", _) => (Operator::ShiftLeft, 9),
        (">>", _) => (Operator::ShiftRight, 9),
        ("+", _) => (Operator::Add, 10),
        ("-", _) => (Operator::Subtract, 10),
        ("*", _) => (Operator::Multiply, 11),
        ("/", _) => (Operator::Divide, 11),
        ("%", _) => (Operator::Remainder, 11),
        _ => return None,
    };
    Some((Infix::Operator(operator), power))
}

impl Parser<'_> {
    /// A guard or an invariant, as the conjuncts that Uppaal's old syntax separates with commas.
    pub(in crate::model) fn terms(&mut self) -> Result<Vec<Term>> {
        if self.is_done() { Ok(Vec::new()) } else { self.list(Self::term) }
    }

    /// A channel, and whether the edge sends on it.
    pub(in crate::model) fn synchronisation(&mut self) -> Result<Option<(Term, bool)>> {
        if self.is_done() {
            return Ok(None);
        }
        let channel = self.postfix()?;
        let sends = self.eat("!");
        if sends || self.eat("?") {
            Ok(Some((channel, sends)))
        } else {
            Err(self.expected("`!` or `?`"))
        }
    }

    pub(super) fn term(&mut self) -> Result<Term> {
        self.nested(|parser| {
            let first = parser.binary(0)?;
            match parser.dialect {
                Dialect::Uppaal => parser.choice_or_assignment(first),
                Dialect::TChecker => Ok(first),
            }
        })
    }

    fn choice_or_assignment(&mut self, first: Term) -> Result<Term> {
        let start = first.site;
        if self.eat("?") {
            let then = self.term()?;
            self.expect(":")?;
            let otherwise = self.term()?;
            return self.node(Form::If(first.into(), then.into(), otherwise.into()), start);
        }
        let operator = match self.peek().text.strip_suffix('=') {
            Some("" | ":") => None,
            Some(text) if let Some((Infix::Operator(operator), _)) = infix(text, self.dialect) => {
                Some(operator)
            }
            _ => return Ok(first),
        };
        self.advance();
        let value = self.term()?.into();
        self.node(Form::Assign { target: first.into(), operator, value, postfix: false }, start)
    }

    fn binary(&mut self, least_power: u8) -> Result<Term> {
        let mut left = self.unary()?;
        let mut previous_power = 0;
        while let Some((operator, power)) = infix(self.peek().text, self.dialect)
            && power >= least_power
        {
            self.advance();
            let right = self.nested(|parser| parser.binary(power + 1))?;
            let chained =
                self.dialect == Dialect::TChecker && (previous_power, power) == (ORDER, ORDER);
            left = self.combine(left, operator, right, chained)?;
            previous_power = power;
        }
        Ok(left)
    }

    /// `chained` is for TChecker's `a < x <= b`, which is a conjunction.
    fn combine(&self, mut left: Term, operator: Infix, right: Term, chained: bool) -> Result<Term> {
        let start = left.site;
        let not = |term: Term| self.node(Form::Not(term.into()), start);
        let form = match (operator, &mut left.form) {
            (Infix::Junction(connective), Form::Junction(same, operands))
                if connective == *same =>
            {
                left.height = left.height.max(right.height + 1);
                operands.push(right);
                return Ok(Term { site: self.since(start), ..left });
            }
            (Infix::Junction(connective), _) => Form::Junction(connective, vec![left, right]),
            (Infix::Imply, _) => Form::Junction(Connective::Or, vec![not(left)?, right]),
            (Infix::Xor, _) => Form::Binary(
                Operator::Compare(Relation::NotEqual),
                not(left)?.into(),
                not(right)?.into(),
            ),
            (Infix::Operator(operator), Form::Binary(_, _, middle)) if chained => {
                let second =
                    self.node(Form::Binary(operator, middle.clone(), right.into()), middle.site)?;
                Form::Junction(Connective::And, vec![left, second])
            }
            (Infix::Operator(_), _) if chained => {
                return Err(self.source.error(start, "at most two comparisons can be chained"));
            }
            (Infix::Operator(operator), _) => Form::Binary(operator, left.into(), right.into()),
        };
        self.node(form, start)
    }

    fn unary(&mut self) -> Result<Term> {
        let (start, text) = (self.peek().site, self.peek().text);
        let uppaal = self.dialect == Dialect::Uppaal;
        if !(["!", "-", "+", "~", "++", "--"].contains(&text) || uppaal && text == "not") {
            return self.postfix();
        }
        self.advance();
        if text == "-" && self.eat("2147483648") {
            return self.node(Form::Number(i32::MIN.into()), start);
        }
        let loose = text == "!" && !uppaal;
        let operand =
            self.nested(|parser| if loose { parser.binary(EQUALITY) } else { parser.unary() })?;
        if text == "not"
            && self.peek().kind == Kind::Symbol
            && infix(self.peek().text, self.dialect).is_some()
        {
            self.warn("`not` binds as tightly as `!`, and so ends before this operator; brackets make it plain");
        }
        let from = |number| Box::new(Term::new(Form::Number(number), start));
        let form = match text {
            "+" => return Ok(operand),
            "-" => Form::Binary(Operator::Subtract, from(0), operand.into()),
            "~" => Form::Binary(Operator::Subtract, from(-1), operand.into()),
            "++" | "--" => increment(operand, text, false),
            _ => Form::Not(operand.into()),
        };
        self.node(form, start)
    }

    pub(super) fn postfix(&mut self) -> Result<Term> {
        let mut term = self.primary()?;
        loop {
            let start = term.site;
            let form = match self.peek().text {
                "[" => Form::Index(term.into(), self.bracketed("[", "]")?.into()),
                "." => {
                    self.advance();
                    Form::Field(term.into(), self.name()?)
                }
                "++" | "--" => increment(term, self.advance().text, true),
                "'" => return Err(self.unsupported("stopwatches and clock rates")),
                "**" => return Err(self.unsupported("powers (`**`)")),
                _ => return Ok(term),
            };
            term = self.node(form, start)?;
        }
    }

    pub(super) fn bracketed(&mut self, open: &str, close: &str) -> Result<Term> {
        self.expect(open)?;
        let term = self.term()?;
        self.expect(close)?;
        Ok(term)
    }

    fn primary(&mut self) -> Result<Term> {
        let token = self.peek();
        let form = match (token.kind, token.text, self.dialect) {
            (_, "(", _) => {
                let inner = self.bracketed("(", ")")?;
                return Ok(Term { site: self.since(token.site), ..inner });
            }
            (Kind::Number, ..) => Form::Number(self.number()?),
            (_, "if", Dialect::TChecker) => {
                let condition = self.bracketed("if", "then")?;
                let then = self.term()?;
                self.expect("else")?;
                Form::If(condition.into(), then.into(), self.term()?.into())
            }
            (_, "true" | "false", Dialect::Uppaal) => {
                Form::Number((self.advance().text == "true").into())
            }
            (_, "forall" | "exists" | "sum", Dialect::Uppaal)
                if self.ahead(3).text == ":" && self.ahead(1).text == "(" =>
            {
                self.quantified()?
            }
            (Kind::Word, ..) => self.name_or_call()?,
            _ => return Err(self.expected("an expression")),
        };
        self.node(form, token.site)
    }

    fn number(&mut self) -> Result<i64> {
        let token = self.advance();
        token.text.parse::<i32>().map(i64::from).map_err(|_| match token.text.parse::<f64>() {
            Ok(_) if token.text.contains(['.', 'e', 'E']) => {
                self.source.unsupported(token.site, "floating-point numbers")
            }
            _ => self.source.error(token.site, format!("`{}` is not a 32-bit integer", token.text)),
        })
    }

    fn quantified(&mut self) -> Result<Form> {
        let connective = match self.advance().text {
            "forall" => Some(Connective::And),
            "exists" => Some(Connective::Or),
            _ => None,
        };
        self.expect("(")?;
        let binder = Rc::new(self.binder()?);
        self.expect(")")?;
        Ok(Form::Quantified(connective, binder, self.term()?.into()))
    }

    fn name_or_call(&mut self) -> Result<Form> {
        let name: Name = self.name()?;
        let calls = self.dialect == Dialect::Uppaal && self.at("(");
        Ok(if calls { Form::Call(name, self.arguments()?) } else { Form::Name(name.text) })
    }

    pub(super) fn arguments(&mut self) -> Result<Vec<Term>> {
        self.expect("(")?;
        let arguments = if self.at(")") { Vec::new() } else { self.list(Self::term)? };
        self.expect(")")?;
        Ok(arguments)
    }
}

fn increment(target: Term, symbol: &str, postfix: bool) -> Form {
    let operator = Some(if symbol == "++" { Operator::Add } else { Operator::Subtract });
    let value = Term::new(Form::Number(1), target.site).into();
    Form::Assign { target: target.into(), operator, value, postfix }
}
