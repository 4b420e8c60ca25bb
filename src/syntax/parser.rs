//! Recursive descent, a method for each level of the grammar from the loosest to the tightest.
//!
//! Only brackets and right operands recurse, and both are counted. Chains and prefixes are loops.

use std::collections::{BTreeMap, BTreeSet};
use std::{mem, ops::Range, sync::Arc};

use mitppl_oracle::{Formula, Interval, Modality};

use super::cursor::{Cursor, quoted};
use super::{MAX_NESTING, Parsed, Requirement, Source, Temporal, hints, names, numbers, print};
use crate::error::{Diagnostic, Error, Result};

/// The most operators, atoms and constants in a spec. Each takes about a kilobyte to decide.
const MAX_SUBFORMULAS: usize = 1_000_000;
/// Later warnings are dropped.
const MAX_WARNINGS: usize = 50;
/// The longest reading, in characters, that a warning shows.
const MAX_READING: usize = 200;
/// The binary temporal operators, loosest first.
const BINARY: [char; 4] = ['T', 'R', 'S', 'U'];
const NOT: &[&str] = &["!", "¬"];

pub(super) fn specification(source: &Arc<Source>) -> Result<Parsed> {
    let mut parser = Parser {
        source,
        cursor: Cursor::new(source),
        brackets: 0,
        waiting: 0,
        spans: Vec::new(),
        subformulas: 0,
        bare_names: BTreeMap::new(),
        warnings: Vec::new(),
    };
    let requirements = parser.requirements()?;
    parser.warn_of_misread_names();
    Ok(Parsed { requirements, warnings: parser.warnings })
}

struct Parser<'a> {
    source: &'a Arc<Source>,
    cursor: Cursor<'a>,
    /// The brackets that are open.
    brackets: usize,
    /// The binary temporal operators whose right operand is being read.
    waiting: usize,
    /// One for each subformula of the current requirement that has been built.
    spans: Vec<Range<usize>>,
    /// Those of all requirements.
    subformulas: usize,
    /// The names that occur without quotes, and where each first does.
    bare_names: BTreeMap<&'a str, usize>,
    warnings: Vec<Diagnostic>,
}

struct Node {
    /// Boxed, like every [`Head`], to keep the frames of the recursion small.
    formula: Box<Formula>,
    /// The operators on the longest path to an atom.
    height: usize,
}

/// A temporal operator as it is written.
struct Head {
    operator: Temporal,
    modality: Modality,
    span: Range<usize>,
}

enum Prefix {
    Not(usize),
    Unary(Box<Head>),
}

impl Parser<'_> {
    fn requirements(&mut self) -> Result<Vec<Requirement>> {
        let mut requirements: Vec<Requirement> = Vec::new();
        let mut taken = BTreeSet::new();
        loop {
            let start = self.cursor.at();
            let label = names::label(&mut self.cursor);
            if let Some((name, end)) = &label
                && !taken.insert(name.clone())
            {
                let error = Error::input(format!("two requirements are named {}", quoted(name)));
                return Err(self.cursor.blame(start..*end, error.help("give each its own name")));
            }
            let formula = *self.formula()?.formula;
            let span = label.as_ref().map_or(self.cursor.since(start), |(_, end)| start..*end);
            let (source, spans) = (self.source.clone(), mem::take(&mut self.spans));
            let name = label.map(|(name, _)| name);
            requirements.push(Requirement { name, formula, source, span, spans });
            let ends = [&requirements[0], &requirements[requirements.len() - 1]];
            if let Some(unnamed) = ends.iter().find(|each| each.name.is_none())
                && requirements.len() > 1
            {
                let error = Error::input("this requirement is one of several, but has no name");
                return Err(error.at(unnamed.place()).help("write each as `name: formula;`"));
            }
            let ended = self.cursor.eat(&[";"]);
            if self.cursor.rest().is_empty() {
                return Ok(requirements);
            }
            if !ended {
                return Err(self.stray("an operator or `;`"));
            }
        }
    }

    fn formula(&mut self) -> Result<Node> {
        let start = self.cursor.at();
        let mut left = self.equivalence()?;
        let mut links = 0;
        while self.cursor.eat(&["->", "→"]) {
            let right = self.equivalence()?;
            left = self.pair(start, left, right, Formula::implies)?;
            links += 1;
        }
        if links > 1 {
            self.warn_of_reading("a chain of `->` groups to the left", start, &left);
        }
        Ok(left)
    }

    fn equivalence(&mut self) -> Result<Node> {
        let start = self.cursor.at();
        let mut left = self.disjunction()?;
        while self.cursor.eat(&["<->", "↔"]) {
            let right = self.disjunction()?;
            left = self.pair(start, left, right, Formula::iff)?;
        }
        Ok(left)
    }

    fn disjunction(&mut self) -> Result<Node> {
        self.chain(&["||", "∨"], Self::conjunction, Formula::Or)
    }

    fn conjunction(&mut self) -> Result<Node> {
        self.chain(&["&&", "∧"], Self::negation, Formula::And)
    }

    fn chain(
        &mut self,
        separator: &[&str],
        part: fn(&mut Self) -> Result<Node>,
        join: fn(Vec<Formula>) -> Formula,
    ) -> Result<Node> {
        let start = self.cursor.at();
        let mut parts = vec![part(self)?];
        while self.cursor.eat(separator) {
            parts.push(part(self)?);
        }
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        self.node(self.cursor.since(start), parts, join)
    }

    /// A `!` in front takes in the binary temporal operators after it, as it does in MightyPPL.
    fn negation(&mut self) -> Result<Node> {
        let start = self.cursor.at();
        let mut prefixes = Vec::new();
        while self.negates(&mut prefixes)? {}
        let mut links = 0;
        let inner = self.binary(0, &mut links)?;
        let negated = !prefixes.is_empty();
        let node = self.prefixed(prefixes, inner)?;
        if negated && links > 0 {
            self.warn_of_reading("`!` applies to the whole temporal formula", start, &node);
        } else if links > 1 {
            let rule = "`U`, `S`, `R` and `T` bind in that order and group to the left";
            self.warn_of_reading(rule, start, &node);
        }
        Ok(node)
    }

    /// Reads operands joined by the operators from `BINARY[loosest]` on, and counts those in `links`.
    fn binary(&mut self, loosest: usize, links: &mut usize) -> Result<Node> {
        let mut left = self.operand()?;
        while let Some(level) = self.binary_level().filter(|&level| level >= loosest) {
            let head = self.head(1)?;
            self.waiting += 1;
            self.within_limit(self.waiting, head.span.clone())?;
            let right = self.binary(level + 1, links)?;
            self.waiting -= 1;
            left = self.temporal(&head, vec![left, right])?;
            *links += 1;
        }
        Ok(left)
    }

    /// A name cannot follow a formula, so `p Uq` is `p U q`; but `p Stop` is a missing operator.
    fn binary_level(&self) -> Option<usize> {
        let word = self.cursor.word();
        let level = BINARY.iter().position(|&letter| word.starts_with(letter))?;
        let glued = &word[1..];
        let short = names::leading_operators(&format!("F{glued}")) > 0;
        (short && names::label(&mut { self.cursor }).is_none()).then_some(level)
    }

    fn operand(&mut self) -> Result<Node> {
        let mut prefixes = Vec::new();
        let node = loop {
            if self.negates(&mut prefixes)? {
                continue;
            }
            if self.cursor.rest().starts_with('(') {
                break self.bracketed(false)?.remove(0);
            }
            if names::starts_atom(self.cursor) || names::leading_operators(self.cursor.word()) == 0
            {
                break self.leaf()?;
            }
            if let Some(head) = self.operator_word(&mut prefixes)? {
                let arguments = self.bracketed(true)?;
                break self.temporal(&head, arguments)?;
            }
        };
        self.prefixed(prefixes, node)
    }

    /// Reads a `!` if one comes next.
    fn negates(&mut self, prefixes: &mut Vec<Prefix>) -> Result<bool> {
        let start = self.cursor.at();
        let found = self.cursor.eat(NOT);
        if found {
            prefixes.push(Prefix::Not(start));
            self.within_limit(prefixes.len(), self.cursor.since(start))?;
        }
        Ok(found)
    }

    /// Reads the operators that a word starts with. The last is returned if it is a Pnueli one.
    fn operator_word(&mut self, prefixes: &mut Vec<Prefix>) -> Result<Option<Box<Head>>> {
        let (start, word) = (self.cursor.at(), self.cursor.word());
        if hints::is_english(word) {
            let message = format!("`{word}` is read as `{} {}`", &word[..1], &word[1..]);
            self.warn(message, start..start + word.len(), hints::quote_it(word));
        }
        for index in 0..names::leading_operators(word) {
            if Temporal::spelt(&word[index..]).is_some_and(|(found, _)| found.arity().is_none()) {
                return self.pnueli_head().map(Some);
            }
            let head = self.head(1)?;
            self.within_limit(prefixes.len() + 1, head.span.clone())?;
            prefixes.push(Prefix::Unary(head));
        }
        Ok(None)
    }

    /// Reads the operator in the next `length` bytes, with its star and its interval.
    fn head(&mut self, length: usize) -> Result<Box<Head>> {
        let before = self.cursor;
        let spelt = Temporal::spelt(self.cursor.take(length));
        let (operator, direction) = spelt.ok_or_else(|| before.expected("a temporal operator"))?;
        let strict = !self.cursor.eat(&["*"]);
        let modality =
            Modality { direction, strict, interval: numbers::interval(&mut self.cursor)? };
        Ok(Box::new(Head { operator, modality, span: self.cursor.since(before.at()) }))
    }

    fn pnueli_head(&mut self) -> Result<Box<Head>> {
        let head = self.head(2)?;
        let spelling = head.operator.spelling(head.modality.direction);
        if head.modality.interval.lower() != Interval::ALL.lower() {
            let error = Error::input(format!("the interval of `{spelling}` must start with `[0`"));
            let help = format!("write it like `{spelling}[0, 5](a, b)`");
            return Err(self.cursor.blame(head.span, error.help(help)));
        }
        if !self.cursor.rest().starts_with('(') {
            let help = format!("write `{spelling}[0, 5](a, b)`; {}", hints::quote_it(spelling));
            return Err(self.cursor.expected("`(` and the arguments").help(help));
        }
        Ok(head)
    }

    /// Reads a formula in brackets, or a `list` of one or more.
    fn bracketed(&mut self, list: bool) -> Result<Vec<Node>> {
        let open = self.cursor.at()..self.cursor.at() + 1;
        self.brackets += 1;
        self.within_limit(self.brackets, open.clone())?;
        self.cursor.take(1);
        let mut inside = vec![self.formula()?];
        while list && self.cursor.eat(&[","]) {
            inside.push(self.formula()?);
        }
        if !self.cursor.eat(&[")"]) {
            return Err(self.unclosed(open, list));
        }
        self.brackets -= 1;
        Ok(inside)
    }

    fn leaf(&mut self) -> Result<Node> {
        let start = self.cursor.at();
        let formula = if names::starts_atom(self.cursor) {
            let name = names::bare(self.cursor.rest());
            if !name.is_empty() {
                self.bare_names.entry(name).or_insert(start);
            }
            Formula::Atom(names::atom(&mut self.cursor)?)
        } else if let word @ ("true" | "false") = self.cursor.word() {
            Formula::Const(self.cursor.take(word.len()) == "true")
        } else {
            return Err(self.no_formula());
        };
        self.record(self.cursor.since(start))?;
        Ok(Node { formula: Box::new(formula), height: 0 })
    }

    fn prefixed(&mut self, prefixes: Vec<Prefix>, inner: Node) -> Result<Node> {
        prefixes.into_iter().rev().try_fold(inner, |inner, prefix| match prefix {
            Prefix::Not(start) => {
                self.node(self.cursor.since(start), vec![inner], |mut one| !one.remove(0))
            }
            Prefix::Unary(head) => self.temporal(&head, vec![inner]),
        })
    }

    fn temporal(&mut self, head: &Head, arguments: Vec<Node>) -> Result<Node> {
        let &Head { operator, modality, ref span } = head;
        self.node(span.clone(), arguments, |arguments| operator.apply(modality, arguments))
    }

    fn pair(
        &mut self,
        start: usize,
        left: Node,
        right: Node,
        join: fn(Formula, Formula) -> Formula,
    ) -> Result<Node> {
        let span = self.cursor.since(start);
        self.node(span, vec![left, right], |mut two| join(two.remove(0), two.remove(0)))
    }

    fn node(
        &mut self,
        span: Range<usize>,
        arguments: Vec<Node>,
        join: impl FnOnce(Vec<Formula>) -> Formula,
    ) -> Result<Node> {
        let height = 1 + arguments.iter().map(|argument| argument.height).max().unwrap_or(0);
        self.within_limit(height, span.clone())?;
        self.record(span)?;
        let formula = join(arguments.into_iter().map(|argument| *argument.formula).collect());
        Ok(Node { formula: Box::new(formula), height })
    }

    /// Notes the place of a subformula that has been built.
    fn record(&mut self, span: Range<usize>) -> Result<()> {
        self.subformulas += 1;
        if self.subformulas > MAX_SUBFORMULAS {
            let message = format!("the spec is past the limit of {MAX_SUBFORMULAS} subformulas");
            return Err(self.cursor.blame(span, Error::limit(message)));
        }
        self.spans.push(span);
        Ok(())
    }

    fn within_limit(&self, nesting: usize, span: Range<usize>) -> Result<()> {
        if nesting <= MAX_NESTING {
            return Ok(());
        }
        let message = format!("the formula is past the nesting limit of {MAX_NESTING} levels");
        let help = "a chain of `&&` or `||` without brackets is one level, however long it is";
        Err(self.cursor.blame(span, Error::limit(message).help(help)))
    }

    fn no_formula(&self) -> Error {
        let (previous, word) = (hints::previous_word(self.cursor), self.cursor.word());
        let help = if names::is_reserved(previous) && previous.len() > 1 {
            format!("{} is read as operators; {}", quoted(previous), hints::quote_it(previous))
        } else if names::is_reserved(word) {
            format!("`{word}` stands between two formulas; {}", hints::quote_it(word))
        } else if numbers::starts_number(self.cursor) {
            "a comparison starts with the name, as in `speed > 80`; the constants are `true` and \
             `false`"
                .to_owned()
        } else {
            let example = "a formula looks like `G (req -> F[0, 5] ack)`";
            hints::foreign(self.cursor).unwrap_or(example).to_owned()
        };
        self.cursor.expected("a formula").help(help)
    }

    fn unclosed(&self, open: Range<usize>, list: bool) -> Error {
        if self.cursor.rest().is_empty() || self.cursor.rest().starts_with(';') {
            let error = Error::input("this bracket is never closed").help("add a `)`");
            return self.cursor.blame(open, error);
        }
        self.stray(if list { "an operator, `,` or `)`" } else { "an operator or `)`" })
    }

    /// The error for a token that follows a whole formula.
    fn stray(&self, wanted: &str) -> Error {
        let help = if names::label(&mut { self.cursor }).is_some() {
            "end the requirement before this one with `;`"
        } else if self.cursor.token() == ")" {
            "this bracket closes nothing"
        } else {
            hints::foreign(self.cursor)
                .unwrap_or("join two formulas with `&&`, `||`, `->`, `<->`, `U`, `S`, `R` or `T`")
        };
        self.cursor.expected(wanted).help(help)
    }

    fn warn_of_reading(&mut self, rule: &str, start: usize, node: &Node) {
        if self.warnings.len() < MAX_WARNINGS {
            let mut reading = print(&node.formula);
            if let Some((cut, _)) = reading.char_indices().nth(MAX_READING) {
                reading.replace_range(cut.., "…");
            }
            let message = format!("{rule}, as in MightyPPL: this is read as `{reading}`");
            let help = "most tools read it differently; add brackets to say what you mean";
            self.warn(message, self.cursor.since(start), help.to_owned());
        }
    }

    fn warn_of_misread_names(&mut self) {
        let names = mem::take(&mut self.bare_names);
        for (name, &start) in &names {
            if let Some(other) = hints::other_reading(name, |rest| names.contains_key(rest)) {
                let message = format!("{} is read as a name", quoted(name));
                let help = format!("write {} if you mean that, or quote the name", quoted(&other));
                self.warn(message, start..start + name.len(), help);
            }
        }
    }

    fn warn(&mut self, message: String, span: Range<usize>, help: String) {
        if self.warnings.len() < MAX_WARNINGS {
            let place = Some(self.source.place(span));
            self.warnings.push(Diagnostic { message, place, help: Some(help) });
        }
    }
}
