//! Statements: TChecker's `do` attribute, and the bodies of Uppaal's functions.

use std::rc::Rc;

use super::{Base, Command, Declarator, Dimension, Form, Item, Parser, Term, TypeName};
use crate::Result;

impl Parser<'_> {
    /// TChecker's statements, up to an `else`, an `end` or the end.
    pub(in crate::model) fn sequence(&mut self) -> Result<Command> {
        let mut commands = Vec::new();
        while !(self.is_done() || self.at("else") || self.at("end")) {
            commands.push(self.nested(Self::tchecker_command)?);
            if !self.eat(";") {
                break;
            }
        }
        Ok(Command::Block(commands))
    }

    fn tchecker_command(&mut self) -> Result<Command> {
        let site = self.peek().site;
        let command = if self.at("if") {
            let condition = self.bracketed("if", "then")?;
            let then = self.sequence()?;
            let otherwise = if self.eat("else") { self.sequence()? } else { nothing() };
            Command::If(condition, then.into(), otherwise.into())
        } else if self.at("while") {
            let condition = self.bracketed("while", "do")?;
            Command::While { condition, body: self.sequence()?.into(), at_least_once: false, site }
        } else {
            return self.simple_tchecker_command();
        };
        self.expect("end")?;
        Ok(command)
    }

    fn simple_tchecker_command(&mut self) -> Result<Command> {
        let site = self.peek().site;
        if self.eat("nop") {
            return Ok(nothing());
        }
        if !self.eat("local") {
            let target = self.postfix()?.into();
            self.expect("=")?;
            let form =
                Form::Assign { target, operator: None, value: self.term()?.into(), postfix: false };
            return Ok(Command::Term(self.node(form, site)?));
        }
        let [min, max] = [i32::MIN, i32::MAX].map(|end| Term::new(Form::Number(end.into()), site));
        let base = Rc::new(TypeName { base: Base::Range(min, max), constant: false, site });
        let mut local = Declarator::new(self.name()?, base);
        if self.at("[") {
            local.dimensions.push(Dimension::Term(self.bracketed("[", "]")?));
        } else if self.eat("=") {
            local.initial = Some(self.term()?);
        }
        Ok(Command::Declare(Item::Variable(local)))
    }

    /// Uppaal's statements and declarations in braces.
    pub(super) fn block(&mut self) -> Result<Command> {
        self.expect("{")?;
        let mut commands = Vec::new();
        while !self.eat("}") {
            if self.at_declaration() {
                commands.extend(self.nested(Self::declaration)?.into_iter().map(Command::Declare));
            } else {
                commands.push(self.command()?);
            }
        }
        Ok(Command::Block(commands))
    }

    fn command(&mut self) -> Result<Command> {
        self.nested(|parser| match parser.peek().text {
            "{" => parser.block(),
            "if" => parser.conditional(),
            "while" | "do" => parser.while_loop(),
            "for" => parser.for_loop(),
            "return" => {
                let site = parser.advance().site;
                let value = if parser.at(";") { None } else { Some(parser.term()?) };
                parser.expect(";")?;
                Ok(Command::Return(value, site))
            }
            _ => parser.terms_before(";"),
        })
    }

    fn conditional(&mut self) -> Result<Command> {
        self.advance();
        let condition = self.bracketed("(", ")")?;
        let then = self.command()?;
        let otherwise = if self.eat("else") { self.command()? } else { nothing() };
        Ok(Command::If(condition, then.into(), otherwise.into()))
    }

    fn while_loop(&mut self) -> Result<Command> {
        let site = self.peek().site;
        let first = self.eat("do").then(|| self.command()).transpose()?;
        self.expect("while")?;
        let condition = self.bracketed("(", ")")?;
        let at_least_once = first.is_some();
        let body = match first {
            Some(body) => self.expect(";").map(|()| body)?,
            None => self.command()?,
        };
        Ok(Command::While { condition, body: body.into(), at_least_once, site })
    }

    fn for_loop(&mut self) -> Result<Command> {
        let site = self.advance().site;
        self.expect("(")?;
        if self.ahead(1).text == ":" {
            let binder = self.binder()?;
            self.expect(")")?;
            return Ok(Command::For(binder, self.command()?.into()));
        }
        let start = self.terms_before(";")?;
        let condition = if self.at(";") { Term::new(Form::Number(1), site) } else { self.term()? };
        self.expect(";")?;
        let next = self.terms_before(")")?;
        let body = Command::Block(vec![self.command()?, next]).into();
        Ok(Command::Block(vec![
            start,
            Command::While { condition, body, at_least_once: false, site },
        ]))
    }

    fn terms_before(&mut self, end: &str) -> Result<Command> {
        let terms = if self.at(end) { Vec::new() } else { self.list(Self::term)? };
        self.expect(end)?;
        Ok(Command::Block(terms.into_iter().map(Command::Term).collect()))
    }
}

fn nothing() -> Command {
    Command::Block(Vec::new())
}
