//! Uppaal's declarations, parameters and system definition, in the present and the old syntax.

use std::rc::Rc;

use super::lexer::Kind;
use super::{
    Base, Composition, Declarator, Dimension, Form, Function, Instantiation, Item, Parser, Term,
    TypeName,
};
use crate::Result;
use crate::model::limits::MAX_NESTING;

const TYPE_WORDS: &[&str] = &[
    "const",
    "meta",
    "urgent",
    "broadcast",
    "int",
    "bool",
    "clock",
    "chan",
    "void",
    "scalar",
    "struct",
];

impl Parser<'_> {
    pub(in crate::model) fn declarations(&mut self) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        while !self.is_done() {
            items.extend(self.declaration()?);
        }
        Ok(items)
    }

    /// A template's parameters. The old syntax has groups, as in `clock x, y; const k`.
    pub(in crate::model) fn parameters(&mut self) -> Result<Vec<Declarator>> {
        let mut parameters: Vec<Declarator> = Vec::new();
        while !(self.is_done() || self.at(")")) {
            let typed = self.at_declaration() || self.ahead(1).text == "&";
            let base = match parameters.last() {
                Some(last) if !typed => last.base.clone(),
                _ => Rc::new(self.type_name()?),
            };
            let reference = self.eat("&");
            parameters.push(Declarator { reference, ..self.declarator(&base)? });
            if !(self.eat(",") || self.eat(";")) {
                break;
            }
        }
        Ok(parameters)
    }

    pub(in crate::model) fn selections(&mut self) -> Result<Vec<Declarator>> {
        if self.is_done() { Ok(Vec::new()) } else { self.list(Self::binder) }
    }

    /// Adds the text of `<instantiation>` or `<system>` to `composition`.
    pub(in crate::model) fn compose(&mut self, composition: &mut Composition) -> Result<()> {
        while !self.is_done() {
            match (self.peek().text, self.ahead(1).text) {
                ("system", _) if composition.processes.is_empty() => {
                    self.advance();
                    composition.processes = self.list(Self::name)?;
                    if self.at("<") {
                        return Err(self.unsupported("process priorities"));
                    }
                    self.expect(";")?;
                }
                ("system", _) => return Err(self.expected("only one `system` line")),
                (word @ ("progress" | "gantt"), "{") => {
                    self.warn(&format!(
                        "`{word}` does not change the model's runs, and is ignored"
                    ));
                    while !self.is_done() && self.advance().text != "}" {}
                }
                ("IO", _) if self.ahead(2).text == "{" => {
                    return Err(self.unsupported("`IO` declarations"));
                }
                (_, "=" | ":=" | "(") => composition.instantiations.push(self.instantiation()?),
                _ => composition.items.extend(self.declaration()?),
            }
        }
        Ok(())
    }

    fn instantiation(&mut self) -> Result<Instantiation> {
        let name = self.name()?;
        let parameters = if self.at("(") { self.parameter_list()? } else { Vec::new() };
        if !self.eat(":=") {
            self.expect("=")?;
        }
        let (template, arguments) = (self.name()?, self.arguments()?);
        self.expect(";")?;
        Ok(Instantiation { name, parameters, template, arguments })
    }

    pub(super) fn at_declaration(&self) -> bool {
        self.at("typedef")
            || TYPE_WORDS.contains(&self.peek().text)
            || self.peek().kind == Kind::Word
                && self.ahead(1).kind == Kind::Word
                && !["return", "do", "else", "not"].contains(&self.peek().text)
                && !["and", "or", "xor", "imply"].contains(&self.ahead(1).text)
    }

    pub(super) fn declaration(&mut self) -> Result<Vec<Item>> {
        if self.eat(";") {
            return Ok(Vec::new());
        }
        let is_typedef = self.eat("typedef");
        let base = Rc::new(self.type_name()?);
        if is_typedef && base.constant {
            return Err(self.source.unsupported(base.site, "`const` types in a `typedef`"));
        }
        if !is_typedef && self.ahead(1).text == "(" && !self.at_old_constant(&base) {
            let head = Declarator::new(self.name()?, base);
            let function =
                Function { head, parameters: self.parameter_list()?, body: self.block()? };
            return Ok(vec![Item::Function(Rc::new(function))]);
        }
        let old_constant = self.at_old_constant(&base);
        let items = self.list(|parser| {
            let declarator = parser.declarator(&base)?;
            if is_typedef {
                return Ok(Item::Typedef(declarator));
            }
            let initialised = parser.eat("=") || parser.eat(":=") || old_constant;
            let initial = initialised.then(|| parser.initialiser()).transpose()?;
            Ok(Item::Variable(Declarator { initial, ..declarator }))
        })?;
        self.expect(";")?;
        Ok(items)
    }

    /// Whether `const` alone was the type, as in `const N 5`.
    fn at_old_constant(&self, base: &TypeName) -> bool {
        base.constant && &self.source.text[base.site.start..base.site.end] == "const"
    }

    fn parameter_list(&mut self) -> Result<Vec<Declarator>> {
        self.expect("(")?;
        let parameters = self.parameters()?;
        self.expect(")")?;
        Ok(parameters)
    }

    fn declarator(&mut self, base: &Rc<TypeName>) -> Result<Declarator> {
        let mut declarator = Declarator::new(self.name()?, base.clone());
        while self.eat("[") {
            if declarator.dimensions.len() >= MAX_NESTING {
                return Err(self.source.limit(
                    declarator.name.site,
                    MAX_NESTING,
                    "levels of nesting",
                ));
            }
            declarator.dimensions.push(match TYPE_WORDS.contains(&self.peek().text) {
                true => Dimension::Range(self.nested(Self::type_name)?),
                false => Dimension::Term(self.term()?),
            });
            self.expect("]")?;
        }
        Ok(declarator)
    }

    /// `name : type`
    pub(super) fn binder(&mut self) -> Result<Declarator> {
        let name = self.name()?;
        self.expect(":")?;
        Ok(Declarator::new(name, Rc::new(self.type_name()?)))
    }

    fn initialiser(&mut self) -> Result<Term> {
        let start = self.peek().site;
        if self.ahead(1).text == ":" {
            return Err(self.unsupported("initialisers that name their fields"));
        }
        if !self.eat("{") {
            return self.term();
        }
        let elements = self.list(|parser| parser.nested(Self::initialiser))?;
        self.expect("}")?;
        self.node(Form::List(elements), start)
    }

    fn type_name(&mut self) -> Result<TypeName> {
        let start = self.peek().site;
        if self.at("meta") {
            self.warn(
                "a `meta` variable is treated as an ordinary one, and so is part of the state",
            );
            self.advance();
        }
        let (constant, urgent, broadcast) =
            (self.eat("const"), self.eat("urgent"), self.eat("broadcast"));
        let base = if urgent || broadcast || self.at("chan") {
            self.expect("chan")?;
            Base::Channel { urgent, broadcast }
        } else if constant && self.at_untyped_name() {
            Base::Int
        } else {
            self.base()?
        };
        Ok(TypeName { base, constant, site: self.since(start) })
    }

    /// After `const`: whether the name is the constant's, as in `const N 5` and `const M N + 1`,
    /// rather than a type's.
    fn at_untyped_name(&self) -> bool {
        let declares = match self.ahead(2).text {
            "=" | ":=" | "[" | "(" | ")" | "" => true,
            "," => self.is_parameter_list(),
            _ => false,
        };
        let is_type = self.ahead(1).text == "&" || self.ahead(1).kind == Kind::Word && declares;
        !(TYPE_WORDS.contains(&self.peek().text) || is_type || self.refuse_keyword().is_err())
    }

    /// Whether the tokens end, or a bracket closes, before the next `;`.
    fn is_parameter_list(&self) -> bool {
        let mut depth = 0_usize;
        for token in (0..).map(|distance| self.ahead(distance)) {
            match token.text {
                ";" => return false,
                "(" => depth += 1,
                ")" if depth > 0 => depth -= 1,
                ")" | "" => break,
                _ => {}
            }
        }
        true
    }

    fn base(&mut self) -> Result<Base> {
        if self.peek().kind != Kind::Word {
            return Err(self.expected("a type"));
        }
        let name = self.name()?.text;
        Ok(match name.as_str() {
            "int" if self.at("[") => {
                let min = self.bracketed("[", ",")?;
                let max = self.term()?;
                self.expect("]")?;
                Base::Range(min, max)
            }
            "int" => Base::Int,
            "bool" => Base::Bool,
            "clock" => Base::Clock,
            "void" => Base::Void,
            "scalar" => Base::Scalar(self.bracketed("[", "]")?),
            "struct" => Base::Struct(self.nested(Self::fields)?),
            _ => Base::Named(name),
        })
    }

    fn fields(&mut self) -> Result<Vec<Declarator>> {
        self.expect("{")?;
        let mut fields = Vec::new();
        while fields.is_empty() || !self.eat("}") {
            let base = Rc::new(self.type_name()?);
            fields.extend(self.list(|parser| parser.declarator(&base))?);
            self.expect(";")?;
        }
        Ok(fields)
    }
}
