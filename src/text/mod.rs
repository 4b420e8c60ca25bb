//! The one place where bytes become text. Specs, models and traces all come through here, so the
//! rest of the crate sees only UTF-8 with `\n` line ends and no byte-order mark.

mod decoder;
mod lines;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::{Error, Result};
pub(crate) use lines::Lines;

/// The largest spec or model.
pub(crate) const MAX_TEXT_BYTES: u64 = 64 << 20;

/// The text of a file, or of stdin if the path is `-`.
pub(crate) fn read(path: impl AsRef<Path>) -> Result<String> {
    let source = open(path.as_ref(), MAX_TEXT_BYTES)?;
    Lines::new(&name(path), source, MAX_TEXT_BYTES)?.rest(MAX_TEXT_BYTES)
}

/// The text that `bytes` encode. `file` names them in errors.
pub(crate) fn decode(file: &str, bytes: &[u8]) -> Result<String> {
    Lines::new(file, bytes, MAX_TEXT_BYTES)?.rest(MAX_TEXT_BYTES)
}

/// What messages call the input at `path`.
pub(crate) fn name(path: impl AsRef<Path>) -> String {
    let path = path.as_ref();
    if path == "-" { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// Opens a file, or stdin. A file that is known to be larger than `limit` is refused unread.
pub(crate) fn open(path: &Path, limit: u64) -> Result<Box<dyn Read>> {
    if path == "-" {
        return Ok(Box::new(io::stdin().lock()));
    }
    let file = File::open(path).map_err(|error| unreadable(&name(path), &error))?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > limit) {
        return Err(too_large(&name(path), limit));
    }
    Ok(Box::new(file))
}

/// Spells out the characters that a terminal would obey instead of showing.
pub(crate) fn escape(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unprintable(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Controls, the marks that reorder or break text, and the two characters that XML forbids.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        || matches!(character, '\u{fffe}' | '\u{ffff}')
}

fn unreadable(file: &str, error: &io::Error) -> Error {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::IsADirectory => "it is a directory".to_owned(),
        _ => error.to_string(),
    };
    Error::input(format!("cannot read {file}: {cause}"))
}

fn too_large(file: &str, limit: u64) -> Error {
    Error::limit(format!("{file} is larger than the file size limit of {} MiB", limit >> 20))
}
