//! Keeps users' names from being read as anything but names.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::escape;

/// Identifiers are cut to this many characters, before a number makes them distinct.
const MAX_IDENTIFIER: usize = 60;

/// Hands out distinct identifiers that are not keywords, in the form `[A-Za-z][A-Za-z0-9_]*`.
pub(super) struct Scope<'a> {
    /// Its identifiers are avoided too.
    outer: Option<&'a Scope<'a>>,
    taken: FxHashSet<String>,
    last_number: FxHashMap<String, usize>,
}

impl Scope<'_> {
    /// `reserved` is separated by white space.
    pub(super) fn new(reserved: &str) -> Self {
        let taken = reserved.split_whitespace().map(str::to_owned).collect();
        Self { outer: None, taken, last_number: FxHashMap::default() }
    }

    pub(super) fn inner(&self) -> Scope<'_> {
        Scope { outer: Some(self), ..Scope::new("") }
    }

    /// A new identifier, as much like `name` as can be.
    pub(super) fn fresh(&mut self, name: &str) -> String {
        let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|w| !w.is_empty());
        let mut base = words.collect::<Vec<_>>().join("_");
        base.truncate(MAX_IDENTIFIER);
        if !base.starts_with(|c: char| c.is_ascii_alphabetic()) {
            base.insert(0, 'n');
        }
        let mut identifier = base.clone();
        while self.has(&identifier) {
            let number = self.last_number.entry(base.clone()).or_insert(1);
            *number += 1;
            identifier = format!("{base}_{number}");
        }
        self.taken.insert(identifier.clone());
        identifier
    }

    pub(super) fn fresh_each(&mut self, names: impl Iterator<Item: AsRef<str>>) -> Vec<String> {
        names.map(|name| self.fresh(name.as_ref())).collect()
    }

    fn has(&self, identifier: &str) -> bool {
        self.taken.contains(identifier) || self.outer.is_some_and(|outer| outer.has(identifier))
    }
}

/// A comment for the end of a line that says what an identifier stands for, unless that is plain.
pub(super) fn origin(marker: &str, identifier: &str, name: &str) -> String {
    if identifier == name { String::new() } else { format!(" {marker} `{}`", escape(name)) }
}

/// Text that has been through [`escape`], as the content of an XML element.
pub(super) fn xml(text: &str) -> impl std::fmt::Display {
    quick_xml::escape::partial_escape(text)
}
