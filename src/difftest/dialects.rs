//! A spec in the syntax of another tool, or `None` if that tool cannot state it.

use crate::syntax;

/// For MightyPPL.
pub fn mightyppl(spec: &str) -> Option<String> {
    syntax::mightyppl::print(&syntax::formula(spec).ok()?)
}

/// For TEMPORA.
pub fn tempora(spec: &str) -> Option<String> {
    syntax::tempora::print(&syntax::formula(spec).ok()?)
}
