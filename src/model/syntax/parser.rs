//! A cursor over tokens, with the limit on nesting and the errors that all parsers share.

use super::lexer::{Kind, Snippet, Token, tokens};
use super::{Dialect, Form, Name, Term};
use crate::error::{Diagnostic, Error, Result};
use crate::model::code::Site;
use crate::model::limits::MAX_NESTING;
use crate::model::source::Source;

/// Uppaal's keywords for what is refused, with the names of those features.
const UNSUPPORTED: &[(&str, &str)] = &[
    ("double", "floating-point numbers (`double`)"),
    ("hybrid", "hybrid clocks"),
    ("string", "strings"),
    ("priority", "channel priorities"),
    ("import", "external functions (`import`)"),
    ("dynamic", "dynamic templates"),
    ("spawn", "dynamic templates (`spawn`)"),
    ("numOf", "dynamic templates (`numOf`)"),
    ("before_update", "`before_update` blocks"),
    ("after_update", "`after_update` blocks"),
    ("switch", "`switch` statements"),
    ("break", "`break` statements"),
    ("continue", "`continue` statements"),
    ("assert", "`assert` statements"),
];

pub(in crate::model) struct Parser<'a> {
    pub(super) source: Source<'a>,
    pub(super) dialect: Dialect,
    tokens: Vec<Token<'a>>,
    position: usize,
    depth: usize,
    warnings: &'a mut Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    /// Reads all of `snippet` with `rule`.
    pub(in crate::model) fn read<T>(
        source: Source<'a>,
        snippet: &'a Snippet,
        dialect: Dialect,
        warnings: &'a mut Vec<Diagnostic>,
        rule: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let tokens = tokens(source, snippet, dialect)?;
        let mut parser = Self { source, dialect, tokens, position: 0, depth: 0, warnings };
        let result = rule(&mut parser)?;
        if parser.is_done() { Ok(result) } else { Err(parser.expected("nothing more")) }
    }

    pub(super) fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    pub(super) fn ahead(&self, distance: usize) -> Token<'a> {
        self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    pub(super) fn is_done(&self) -> bool {
        self.peek().kind == Kind::End
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        self.position += usize::from(token.kind != Kind::End);
        token
    }

    pub(super) fn at(&self, text: &str) -> bool {
        self.peek().text == text
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        self.position += usize::from(found);
        found
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub(super) fn name(&mut self) -> Result<Name> {
        self.refuse_keyword()?;
        self.word()
    }

    /// A name, which may be a keyword.
    pub(in crate::model) fn word(&mut self) -> Result<Name> {
        if self.peek().kind != Kind::Word {
            return Err(self.expected("a name"));
        }
        let token = self.advance();
        Ok(Name { text: token.text.to_owned(), site: token.site })
    }

    /// One or more, with commas between them.
    pub(super) fn list<T>(
        &mut self,
        mut element: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut elements = vec![element(self)?];
        while self.eat(",") {
            elements.push(element(self)?);
        }
        Ok(elements)
    }

    /// From `start` to the last token read.
    pub(super) fn since(&self, start: Site) -> Site {
        start.to(self.tokens[self.position.saturating_sub(1)].site)
    }

    /// A term that ends with the last token read.
    pub(super) fn node(&self, form: Form, start: Site) -> Result<Term> {
        let term = Term::new(form, self.since(start));
        if term.height > MAX_NESTING { Err(self.too_deep()) } else { Ok(term) }
    }

    pub(super) fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= MAX_NESTING {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let result = rule(self);
        self.depth -= 1;
        result
    }

    fn too_deep(&self) -> Error {
        self.source.limit(self.peek().site, MAX_NESTING, "levels of nesting")
    }

    pub(super) fn expected(&self, what: &str) -> Error {
        let Token { kind, text, site } = self.peek();
        let found = if kind == Kind::End { "the end".to_owned() } else { format!("`{text}`") };
        self.source.error(site, format!("expected {what}, found {found}"))
    }

    /// Refuses the feature that the next token starts.
    pub(super) fn unsupported(&self, features: &str) -> Error {
        self.source.unsupported(self.peek().site, features)
    }

    pub(super) fn refuse_keyword(&self) -> Result<()> {
        match UNSUPPORTED.iter().find(|(word, _)| self.dialect == Dialect::Uppaal && self.at(word))
        {
            Some((_, features)) => Err(self.unsupported(features)),
            None => Ok(()),
        }
    }

    /// Warns about the next token.
    pub(super) fn warn(&mut self, message: &str) {
        self.source.warn(self.warnings, self.peek().site, message);
    }
}
