//! The text that a model is read from, and the errors and warnings that point into it.

use super::code::Site;
use super::syntax::Name;
use crate::error::{Diagnostic, Error, Place, Result};

#[derive(Clone, Copy, Debug)]
pub(super) struct Source<'a> {
    pub(super) file: &'a str,
    pub(super) text: &'a str,
}

/// Finding a warning's line takes time, and a long list helps nobody.
const MAX_WARNINGS: usize = 20;

impl Source<'_> {
    fn place(self, site: Site) -> Place {
        Place::new(self.file, self.text, site.start..site.end)
    }

    pub(super) fn error(self, site: Site, message: impl Into<String>) -> Error {
        Error::input(message).at(self.place(site))
    }

    /// Refuses `features`, which is a plural.
    pub(super) fn unsupported(self, site: Site, features: &str) -> Error {
        self.error(site, format!("{features} are not supported"))
    }

    /// Says that there are more than `limit` of `what`.
    pub(super) fn limit(self, site: Site, limit: usize, what: &str) -> Error {
        Error::limit(format!("the model is past the limit of {limit} {what}")).at(self.place(site))
    }

    /// Each message is given once, at its first place.
    pub(super) fn warn(self, warnings: &mut Vec<Diagnostic>, site: Site, message: &str) {
        if warnings.len() > MAX_WARNINGS || warnings.iter().any(|known| known.message == message) {
            return;
        }
        let message =
            if warnings.len() == MAX_WARNINGS { "further warnings are left out" } else { message };
        warnings.push(Diagnostic { place: Some(self.place(site)), ..Diagnostic::new(message) });
    }

    pub(super) fn check_arity(
        self,
        callee: &Name,
        parameters: usize,
        arguments: usize,
    ) -> Result<()> {
        if parameters == arguments {
            return Ok(());
        }
        let plural = if parameters == 1 { "" } else { "s" };
        Err(self.error(
            callee.site,
            format!("`{}` takes {parameters} argument{plural}, not {arguments}", callee.text),
        ))
    }
}
