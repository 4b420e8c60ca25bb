//! The reader of TChecker's text format: one declaration a line, each name declared before use.

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Guard, Site};
use super::declarations::{
    Edge, Event, Location, Participant, Process, Storage, Synchronisation, Urgency,
};
use super::lower::{Binding, Lowering, Type, undeclared};
use super::network::Network;
use super::source::Source;
use super::syntax::{Dialect, Name, Parser, Snippet};
use crate::{Error, Result};

pub(super) fn read(source: Source) -> Result<Network> {
    let mut reader = Reader {
        source,
        position: 0,
        lowering: Lowering::new(source, Dialect::TChecker),
        events: Names::default(),
        processes: Names::default(),
        locations: Vec::new(),
        process_sites: Vec::new(),
        deferred: Vec::new(),
    };
    reader.skip_blank_lines();
    if !reader.rest().starts_with("system") {
        let help = "a model is a TChecker file, which starts with `system:NAME`, or Uppaal's XML";
        return Err(reader.expected("`system`").help(help));
    }
    while !reader.rest().is_empty() {
        reader.declaration()?;
        reader.skip_blank_lines();
    }
    reader.finish()
}

type Names = FxHashMap<String, usize>;

struct Attribute {
    key: Name,
    value: Snippet,
}

/// What attributes belong to: a process, and one of its locations or edges.
#[derive(Clone, Copy)]
enum Owner {
    Location(usize, usize),
    Edge(usize, usize),
    Other,
}

struct Reader<'a> {
    source: Source<'a>,
    position: usize,
    lowering: Lowering<'a>,
    events: Names,
    processes: Names,
    /// By process.
    locations: Vec<Names>,
    process_sites: Vec<Site>,
    /// Attributes are read last, since they may use variables that are declared further down.
    deferred: Vec<(Owner, Attribute)>,
}

impl<'a> Reader<'a> {
    fn declaration(&mut self) -> Result<()> {
        let keyword = self.name()?;
        let mut owner = Owner::Other;
        match keyword.text.as_str() {
            "system" if self.lowering.declarations.name.is_empty() => {
                self.lowering.declarations.name = self.field()?.text;
            }
            "system" => return Err(self.source.error(keyword.site, "a file has one `system`")),
            "event" => {
                let name = self.field()?;
                add(self.source, &mut self.events, &name)?;
                self.lowering.declarations.events.push(Event::new(&name.text));
            }
            "process" => {
                let name = self.field()?;
                add(self.source, &mut self.processes, &name)?;
                self.locations.push(Names::default());
                self.process_sites.push(name.site);
                self.lowering
                    .declarations
                    .processes
                    .push(Process { name: name.text, ..Process::default() });
            }
            "clock" => {
                let size = self.integer()?;
                self.variable(Type::Clock, size)?;
            }
            "int" => self.integers()?,
            "location" => owner = self.location()?,
            "edge" => owner = self.edge(keyword.site)?,
            "sync" => self.synchronisation()?,
            other => {
                let known =
                    ["system", "event", "process", "clock", "int", "location", "edge", "sync"];
                let error =
                    self.source.error(keyword.site, format!("`{other}` is not a declaration"));
                return Err(error.help(format!("a line starts with one of {}", known.join(", "))));
            }
        }
        self.attributes(owner)?;
        self.skip_blanks();
        if self.rest().is_empty() || self.eat('\n') {
            Ok(())
        } else {
            Err(self.expected("the end of the line"))
        }
    }

    fn integers(&mut self) -> Result<()> {
        let (size, (min, start), (max, end)) = (self.integer()?, self.integer()?, self.integer()?);
        let (initial, site) = self.integer()?;
        let ty = self.lowering.integers(min.into(), max.into(), start.to(end))?;
        let array = self.variable(ty, size)?;
        let variable = &mut self.lowering.declarations.variables[array];
        let initial =
            variable.admit(0, initial.into()).map_err(|why| self.source.error(site, why))?;
        variable.initial.fill(initial);
        Ok(())
    }

    /// Declares the next name, and gives its index among the variables or the clock arrays.
    fn variable(&mut self, element: Type, (size, site): (i32, Site)) -> Result<usize> {
        let name = self.field()?;
        let ty = if size == 1 {
            element
        } else {
            self.lowering.array_of(element, 0, size.into(), site)?
        };
        let object = self.lowering.allocate(&name, ty, Storage::State)?;
        let array = object.leaves[0];
        self.lowering.bind(&name, Binding::Object(object))?;
        Ok(array)
    }

    fn location(&mut self) -> Result<Owner> {
        let (process, name) = (self.process()?, self.field()?);
        add(self.source, &mut self.locations[process], &name)?;
        let locations = &mut self.lowering.declarations.processes[process].locations;
        locations.push(Location { name: name.text, ..Location::default() });
        Ok(Owner::Location(process, locations.len() - 1))
    }

    fn edge(&mut self, site: Site) -> Result<Owner> {
        let process = self.process()?;
        let (source, target, event) = (self.field()?, self.field()?, self.field()?);
        let edge = Edge {
            source: find(self.source, &self.locations[process], "location", &source)?,
            target: find(self.source, &self.locations[process], "location", &target)?,
            event: find(self.source, &self.events, "event", &event)?,
            site: site.to(event.site),
            ..Edge::default()
        };
        let edges = &mut self.lowering.declarations.processes[process].edges;
        edges.push(edge);
        Ok(Owner::Edge(process, edges.len() - 1))
    }

    fn synchronisation(&mut self) -> Result<()> {
        let (mut participants, mut seen) = (Vec::new(), FxHashSet::default());
        while participants.is_empty() || self.rest().starts_with(':') {
            let process = self.process()?;
            self.expect('@')?;
            let name = self.name()?;
            let event = find(self.source, &self.events, "event", &name)?;
            if !seen.insert(process) {
                return Err(self
                    .source
                    .error(name.site, "a process can take part in a `sync` only once"));
            }
            participants.push(Participant { process, event, weak: self.eat('?') });
            self.skip_blanks();
        }
        self.lowering
            .declarations
            .synchronisations
            .push(Synchronisation { participants, urgent: false });
        Ok(())
    }

    /// `{key: value : key: value}`, which may span lines.
    fn attributes(&mut self, owner: Owner) -> Result<()> {
        if !self.eat('{') {
            return Ok(());
        }
        let open = Site { start: self.position - 1, end: self.position };
        loop {
            self.skip_blank_lines();
            if self.eat('}') {
                return Ok(());
            }
            let key = self.name()?;
            self.skip_blank_lines();
            if !self.rest().starts_with('}') {
                self.expect(':')?;
            }
            let mut value = Snippet::default();
            while {
                let start = self.position;
                value.push(self.take_while(|c| !":{}#".contains(c)), start);
                self.rest().starts_with('#')
            } {
                self.skip_blanks();
            }
            self.deferred.push((owner, Attribute { key, value }));
            if !self.eat(':') && !self.rest().starts_with('}') {
                return Err(self.source.error(open, "this `{` is never closed"));
            }
        }
    }

    fn finish(mut self) -> Result<Network> {
        for (owner, attribute) in std::mem::take(&mut self.deferred) {
            self.apply(owner, &attribute)?;
        }
        let Lowering { declarations, mut warnings, .. } = self.lowering;
        if declarations.processes.is_empty() {
            return Err(self.source.error(Site::default(), "the model has no process"));
        }
        for (process, &site) in declarations.processes.iter().zip(&self.process_sites) {
            if !process.locations.iter().any(|location| location.initial) {
                let message =
                    format!("`{}` has no initial location, so the model has no runs", process.name);
                self.source.warn(&mut warnings, site, &message);
            }
        }
        Ok(Network::read(declarations, self.source, warnings))
    }

    fn apply(&mut self, owner: Owner, Attribute { key, value }: &Attribute) -> Result<()> {
        let (mut guard, mut update, mut names) = (Guard::default(), Vec::new(), Vec::new());
        let warnings = &mut self.lowering.warnings;
        match (owner, key.text.as_str()) {
            (Owner::Location(..), "invariant") | (Owner::Edge(..), "provided") => {
                let terms =
                    Parser::read(self.source, value, Dialect::TChecker, warnings, Parser::terms)?;
                self.lowering.guard(&terms, &mut guard)?;
            }
            (Owner::Edge(..), "do") => {
                let command = Parser::read(
                    self.source,
                    value,
                    Dialect::TChecker,
                    warnings,
                    Parser::sequence,
                )?;
                update = self.lowering.statements(&command)?;
            }
            (Owner::Location(..), "labels") | (Owner::Edge(..), "props") => {
                let parts = value.text.split(',').map(str::trim).filter(|name| !name.is_empty());
                names = parts.map(str::to_owned).collect();
            }
            (Owner::Location(..), "initial" | "urgent" | "committed") => {}
            (_, other) => self.source.warn(
                warnings,
                key.site,
                &format!("the attribute `{other}` is ignored here"),
            ),
        }
        let processes = &mut self.lowering.declarations.processes;
        let whole = match owner {
            Owner::Location(process, index) => {
                let location = &mut processes[process].locations[index];
                match key.text.as_str() {
                    "initial" => location.initial = true,
                    "urgent" => location.urgency = location.urgency.max(Urgency::Urgent),
                    "committed" => location.urgency = Urgency::Committed,
                    _ => location.labels.append(&mut names),
                }
                &mut location.invariant
            }
            Owner::Edge(process, index) => {
                let edge = &mut processes[process].edges[index];
                edge.update.append(&mut update);
                edge.props.append(&mut names);
                &mut edge.guard
            }
            Owner::Other => return Ok(()),
        };
        whole.conditions.append(&mut guard.conditions);
        whole.clocks.append(&mut guard.clocks);
        Ok(())
    }

    fn process(&mut self) -> Result<usize> {
        let name = self.field()?;
        find(self.source, &self.processes, "process", &name)
    }

    /// A colon and a name.
    fn field(&mut self) -> Result<Name> {
        self.expect(':')?;
        self.name()
    }

    fn name(&mut self) -> Result<Name> {
        self.skip_blanks();
        if !self.rest().starts_with(|c: char| c.is_alphabetic() || "_$".contains(c)) {
            return Err(self.expected("a name"));
        }
        let start = self.position;
        let text = self.take_while(|c| c.is_alphanumeric() || "_.$".contains(c)).to_owned();
        Ok(Name { text, site: Site { start, end: self.position } })
    }

    /// A colon and an integer.
    fn integer(&mut self) -> Result<(i32, Site)> {
        self.expect(':')?;
        self.skip_blanks();
        let start = self.position;
        let text = self.take_while(|c| c.is_alphanumeric() || "+-.".contains(c));
        let site = Site { start, end: self.position };
        let value =
            text.parse().map_err(|_| self.source.error(site, "expected a 32-bit integer"))?;
        Ok((value, site))
    }

    fn rest(&self) -> &'a str {
        &self.source.text[self.position..]
    }

    fn take_while(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !accept(c)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    /// Skips spaces and a comment, up to the end of the line.
    fn skip_blanks(&mut self) {
        self.take_while(|c| c.is_whitespace() && c != '\n' || c == '\u{feff}');
        if self.rest().starts_with('#') {
            self.take_while(|c| c != '\n');
        }
    }

    fn skip_blank_lines(&mut self) {
        while self.eat('\n') {}
    }

    fn eat(&mut self, symbol: char) -> bool {
        self.skip_blanks();
        let found = self.rest().starts_with(symbol);
        self.position += usize::from(found);
        found
    }

    fn expect(&mut self, symbol: char) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    fn expected(&self, what: &str) -> Error {
        let (found, length) = match self.rest().chars().next() {
            None => ("the end of the file".to_owned(), 0),
            Some('\n') => ("the end of the line".to_owned(), 0),
            Some(other) => (format!("{other:?}"), other.len_utf8()),
        };
        let site = Site { start: self.position, end: self.position + length };
        self.source.error(site, format!("expected {what}, found {found}"))
    }
}

fn add(source: Source, names: &mut Names, name: &Name) -> Result<()> {
    match names.insert(name.text.clone(), names.len()) {
        None => Ok(()),
        Some(_) => Err(source.error(name.site, format!("`{}` is declared twice", name.text))),
    }
}

fn find(source: Source, names: &Names, what: &str, name: &Name) -> Result<usize> {
    let known = names.keys().map(String::as_str);
    names
        .get(&name.text)
        .copied()
        .ok_or_else(|| undeclared(source, what, &name.text, name.site, known))
}
