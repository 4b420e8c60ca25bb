//! Errors and warnings on the terminal, in the manner of rustc.

use std::io::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use serde_json::{Value, json};

use crate::error::{Diagnostic, Place};
use crate::text::escape;
use crate::{Error, ErrorKind};

/// The most bytes of a line that are shown before the place, of the place, and after it.
const CONTEXT: usize = 60;
/// The most bytes of a message, which may quote a name of any length.
const MAX_MESSAGE: usize = 1_000;

pub(super) fn print_error(error: &Error) {
    print(Level::ERROR, error.diagnostic());
}

pub(super) fn print_warning(warning: &Diagnostic) {
    print(Level::WARNING, warning);
}

fn print(level: Level, diagnostic: &Diagnostic) {
    // If stderr is closed there is nobody to tell.
    writeln!(anstream::stderr(), "{}", render(level, diagnostic, &Renderer::styled())).ok();
}

fn render(level: Level, diagnostic: &Diagnostic, renderer: &Renderer) -> String {
    let title = Group::with_title(level.primary_title(shortened(&diagnostic.message)));
    let help = diagnostic.help.as_deref().map(|help| Level::HELP.message(shortened(help)));
    let renderer = renderer.clone().term_width(4 * CONTEXT);
    let Some(place) = &diagnostic.place else { return renderer.render(&[title.elements(help)]) };

    let (file, (line, span)) = (escape(&place.file), excerpt(place));
    let origin = |column| format!("{file}:{}:{column}", place.line);
    // The renderer counts the column in the excerpt, where clipping and escaping have moved it.
    let (moved, true_origin) =
        (origin(line[..span.start].chars().count() + 1), origin(place.column()));
    let snippet = Snippet::source(&line).line_start(place.line).path(&file);
    let group =
        title.element(snippet.annotation(AnnotationKind::Primary.span(span))).elements(help);
    renderer.render(&[group]).replacen(&moved, &true_origin, 1)
}

fn shortened(message: &str) -> String {
    escape(&without_middle(message, MAX_MESSAGE))
}

fn without_middle(text: &str, limit: usize) -> String {
    if text.len() <= limit {
        return text.to_owned();
    }
    let (head, tail) = (limit / 2, text.len() - limit / 2);
    format!(
        "{}...{}",
        &text[..text.floor_char_boundary(head)],
        &text[text.ceil_char_boundary(tail)..]
    )
}

/// The part of the line around the place, safe to print, and the place within that.
fn excerpt(place: &Place) -> (String, Range<usize>) {
    let Place { text, span, .. } = place;
    let start = text.ceil_char_boundary(span.start.saturating_sub(CONTEXT));
    let end = text.floor_char_boundary(span.end + CONTEXT);
    let safe = |part: &str| escape(&part.replace('\t', " "));
    let cut = |is_cut| if is_cut { "..." } else { "" };
    let before = format!("{}{}", cut(start > 0), safe(&text[start..span.start]));
    let marked = safe(&without_middle(&text[span.clone()], CONTEXT));
    let line = format!("{before}{marked}{}{}", safe(&text[span.end..end]), cut(end < text.len()));
    (line, before.len()..before.len() + marked.len())
}

/// The object that `--json` prints for an error.
pub(super) fn to_json(error: &Error) -> Value {
    let Diagnostic { message, place, help } = error.diagnostic();
    let kind = match error.kind() {
        ErrorKind::Input => "input",
        ErrorKind::Limit => "limit",
        ErrorKind::Timeout => "timeout",
        ErrorKind::Memory => "memory",
        ErrorKind::Bug => "bug",
    };
    let mut json = json!({"kind": kind, "message": without_middle(message, MAX_MESSAGE)});
    if let Some(place) = place {
        json["file"] = place.file.as_str().into();
        json["line"] = place.line.into();
        json["column"] = place.column().into();
    }
    if let Some(help) = help {
        json["help"] = without_middle(help, MAX_MESSAGE).into();
    }
    json!({"error": json})
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rendered(source: &str, span: Range<usize>) -> String {
        let error = Error::input("wrong").at(Place::new("a.mitl", source, span)).help("mend it");
        render(Level::ERROR, error.diagnostic(), &Renderer::plain())
    }

    #[test]
    fn the_caret_follows_the_place_past_escapes() {
        let expected = "\
error: wrong
 --> a.mitl:2:5
  |
2 | \"\\u{1b}\" oops
  |          ^^^^
  |
  = help: mend it";
        assert_eq!(rendered("p\n\"\x1b\"\toops", 6..10), expected);
    }

    #[test]
    fn a_long_line_is_clipped_and_keeps_its_column() {
        let text = rendered(&"é".repeat(100_000), 100_000..150_000);
        assert!(text.len() < 600 && text.contains("a.mitl:1:50001"), "{text}");
    }
}
