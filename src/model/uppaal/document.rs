//! The parts of an Uppaal file, parsed but not yet instantiated. Every element and every kind of
//! label is either read, known to be mere drawing or comment, warned about, or refused.

use rustc_hash::{FxHashMap, FxHashSet};

use super::in_template;
use super::xml::Element;
use crate::error::{Diagnostic, Error, Result};
use crate::model::code::Site;
use crate::model::declarations::Urgency;
use crate::model::source::Source;
use crate::model::syntax::{Composition, Declarator, Dialect, Item, Name, Parser, Term};

#[derive(Default)]
pub(super) struct Document {
    pub(super) items: Vec<Item>,
    pub(super) templates: Vec<Template>,
    pub(super) composition: Composition,
}

pub(super) struct Template {
    pub(super) name: Name,
    pub(super) parameters: Vec<Declarator>,
    pub(super) items: Vec<Item>,
    pub(super) places: Vec<Place>,
    pub(super) initial: usize,
    pub(super) transitions: Vec<Transition>,
}

/// A location of a template.
pub(super) struct Place {
    pub(super) name: String,
    pub(super) urgency: Urgency,
    pub(super) invariant: Vec<Term>,
}

#[derive(Default)]
pub(super) struct Transition {
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) selections: Vec<Declarator>,
    pub(super) guard: Vec<Term>,
    /// The channel, and whether the transition sends on it.
    pub(super) channel: Option<(Term, bool)>,
    pub(super) update: Vec<Term>,
    pub(super) site: Site,
}

/// The index of the location with each `id`.
type Ids<'a> = FxHashMap<&'a str, usize>;

pub(super) struct Reader<'a> {
    pub(super) source: Source<'a>,
    pub(super) warnings: &'a mut Vec<Diagnostic>,
}

impl Reader<'_> {
    pub(super) fn document(&mut self, root: &Element) -> Result<Document> {
        if root.name != "nta" {
            return Err(self
                .source
                .error(root.site, format!("expected Uppaal's <nta>, found <{}>", root.name)));
        }
        let mut document = Document::default();
        for child in self.children(root)? {
            match child.name.as_str() {
                "declaration" => {
                    document.items.extend(self.code(child, |parser| parser.declarations())?)
                }
                "template" => {
                    let name = self.name(child)?;
                    let name = name.ok_or_else(|| {
                        self.source.error(child.site, "a template needs a <name>")
                    })?;
                    let context = name.text.clone();
                    document
                        .templates
                        .push(self.template(child, name).map_err(in_template(&context))?);
                }
                "instantiation" | "system" => {
                    self.code(child, |parser| parser.compose(&mut document.composition))?
                }
                "queries" => self.queries(child),
                "imports" if child.text.text.trim().is_empty() => {}
                _ => return Err(self.refuse(child)),
            }
        }
        if document.composition.processes.is_empty() {
            return Err(self.source.error(root.site, "the model has no `system` line"));
        }
        Ok(document)
    }

    fn queries(&mut self, queries: &Element) {
        let mut parts = queries.children.iter().flat_map(|query| &query.children);
        if parts.any(|part| part.name == "formula" && !part.text.text.trim().is_empty()) {
            self.source.warn(
                self.warnings,
                queries.site,
                "the model's own queries are not checked",
            );
        }
    }

    fn template(&mut self, element: &Element, name: Name) -> Result<Template> {
        let (mut parameters, mut items, mut places) = (Vec::new(), Vec::new(), Vec::new());
        let (mut ids, mut names) = (Ids::default(), FxHashSet::default());
        for child in self.children(element)? {
            match child.name.as_str() {
                "parameter" => parameters.extend(self.code(child, |parser| parser.parameters())?),
                "declaration" => items.extend(self.code(child, |parser| parser.declarations())?),
                "location" => {
                    let id = self.attribute(child, "id")?;
                    let place = self.place(child, id)?;
                    if ids.insert(id, places.len()).is_some() || !names.insert(place.name.clone()) {
                        return Err(self
                            .source
                            .error(child.site, "another location has the same id or name"));
                    }
                    places.push(place);
                }
                "name" | "init" | "transition" => {}
                _ => return Err(self.refuse(child)),
            }
        }
        let transitions = element.children.iter().filter(|child| child.name == "transition");
        let transitions =
            transitions.map(|child| self.transition(child, &ids)).collect::<Result<_>>()?;
        Ok(Template {
            name,
            parameters,
            items,
            places,
            initial: self.end(element, "init", &ids)?,
            transitions,
        })
    }

    fn place(&mut self, element: &Element, id: &str) -> Result<Place> {
        let name = self.name(element)?.map_or_else(|| format!("_{id}"), |name| name.text);
        let mut place = Place { name, urgency: Urgency::Normal, invariant: Vec::new() };
        for child in self.children(element)? {
            match (child.name.as_str(), child.attribute("kind")) {
                ("name", _) => {}
                ("urgent", _) => place.urgency = place.urgency.max(Urgency::Urgent),
                ("committed", _) => place.urgency = Urgency::Committed,
                ("label", Some("invariant")) => {
                    place.invariant.extend(self.code(child, |parser| parser.terms())?)
                }
                _ => self.other(child)?,
            }
        }
        Ok(place)
    }

    fn transition(&mut self, element: &Element, ids: &Ids) -> Result<Transition> {
        let (source, target) =
            (self.end(element, "source", ids)?, self.end(element, "target", ids)?);
        let mut transition =
            Transition { source, target, site: element.site, ..Transition::default() };
        if element.attribute("controllable") == Some("false") {
            let message = "games are not solved: an uncontrollable edge is treated as any other";
            self.source.warn(self.warnings, element.site, message);
        }
        for child in self.children(element)? {
            match (child.name.as_str(), child.attribute("kind")) {
                ("source" | "target" | "nail", _) => {}
                ("label", Some("select")) => {
                    transition.selections.extend(self.code(child, |parser| parser.selections())?);
                }
                ("label", Some("guard")) => {
                    transition.guard.extend(self.code(child, |parser| parser.terms())?)
                }
                ("label", Some("assignment")) => {
                    transition.update.extend(self.code(child, |parser| parser.terms())?)
                }
                ("label", Some("synchronisation")) if transition.channel.is_some() => {
                    return Err(self
                        .source
                        .error(child.site, "an edge has at most one synchronisation"));
                }
                ("label", Some("synchronisation")) => {
                    transition.channel = self.code(child, |parser| parser.synchronisation())?;
                }
                _ => self.other(child)?,
            }
        }
        Ok(transition)
    }

    /// The location that the one child called `tag` refers to.
    fn end(&self, element: &Element, tag: &str, ids: &Ids) -> Result<usize> {
        let mut children = element.children.iter().filter(|child| child.name == tag);
        let (Some(child), None) = (children.next(), children.next()) else {
            return Err(self
                .source
                .error(element.site, format!("a <{}> needs exactly one <{tag}>", element.name)));
        };
        let id = self.attribute(child, "ref")?;
        ids.get(id)
            .copied()
            .ok_or_else(|| self.source.error(child.site, format!("no location has the id `{id}`")))
    }

    /// A child of a location or a transition that has no part in the semantics, or is refused.
    fn other(&mut self, element: &Element) -> Result<()> {
        match element.attribute("kind").filter(|_| element.name == "label") {
            Some("comments") => {}
            Some(_) if element.text.text.trim().is_empty() => {}
            Some(kind) if kind.starts_with("testcode") => {
                self.source.warn(self.warnings, element.site, "test code is not run");
            }
            _ => return Err(self.refuse(element)),
        }
        Ok(())
    }

    fn refuse(&self, element: &Element) -> Error {
        let features = match (element.name.as_str(), element.attribute("kind")) {
            ("branchpoint", _) => "probabilities (branch points)".to_owned(),
            ("label", Some("probability")) => "probabilities".to_owned(),
            ("label", Some("exponentialrate")) => "exponential rates".to_owned(),
            ("label", kind) => {
                format!("labels of the kind `{}` in this place", kind.unwrap_or_default())
            }
            ("lsc", _) => "live sequence charts".to_owned(),
            (name, _) => format!("<{name}> elements in this place"),
        };
        self.source.unsupported(element.site, &features)
    }

    /// The children of an element that has no text of its own.
    fn children<'e>(&self, element: &'e Element) -> Result<&'e [Element]> {
        match element.text.text.find(|c: char| !c.is_whitespace()) {
            Some(at) => Err(self
                .source
                .error(element.text.site(at, at + 1), "this text is outside any label")),
            None => Ok(&element.children),
        }
    }

    fn name(&mut self, element: &Element) -> Result<Option<Name>> {
        let child = element.children.iter().find(|child| child.name == "name");
        let child = child.filter(|child| !child.text.text.trim().is_empty());
        child.map(|child| self.code(child, |parser| parser.word())).transpose()
    }

    fn attribute<'e>(&self, element: &'e Element, key: &str) -> Result<&'e str> {
        let missing = || {
            self.source
                .error(element.site, format!("<{}> needs the attribute `{key}`", element.name))
        };
        element.attribute(key).ok_or_else(missing)
    }

    fn code<T>(
        &mut self,
        element: &Element,
        rule: impl FnOnce(&mut Parser) -> Result<T>,
    ) -> Result<T> {
        match element.children.first() {
            Some(child) => Err(self.refuse(child)),
            None => Parser::read(self.source, &element.text, Dialect::Uppaal, self.warnings, rule),
        }
    }
}
