//! What to write in place of the notation of other tools, and names that may not mean what they say.

use super::cursor::{Cursor, is_word_character, quoted};
use super::names;

const SYMBOLS: &[(&[&str], &str)] = &[
    (&["<=>"], "write `<->`"),
    (&["=>", "-->", "==>", "⇒"], "write `->`"),
    (&["&&", "||", "->", "<->"], "a binary operator stands between two formulas"),
    (&["&", "/\\"], "write `&&`"),
    (&["|", "\\/"], "write `||`"),
    (&["~"], "write `!`"),
    (&["[]", "□"], "write `G`"),
    (&["<>", "◇", "◊"], "write `F`"),
    (&["==", "!=", "<", ">"], "a comparison is a name, a relation and a constant: `speed > 80`"),
    (&["="], "write `==`"),
    (&["“", "”", "'", "‘"], "write straight double quotes: `\"name\"`"),
    (&["/*"], "a comment starts with `#` or `//`"),
    (&["*"], "a star comes right after its operator: `G*[0, 2] p`"),
    (&["[", "-", "."], "a name with other characters goes in double quotes: `\"door-open\"`"),
];

const WORDS: &[(&str, &str)] = &[
    ("and", "write `&&`"),
    ("or", "write `||`"),
    ("not", "write `!`"),
    ("implies", "write `->`"),
    ("iff", "write `<->`"),
    ("always", "write `G`"),
    ("globally", "write `G`"),
    ("eventually", "write `F`"),
    ("next", "write `X`"),
    ("until", "write `U`"),
    ("release", "write `R`"),
    ("since", "write `S`"),
    ("once", "write `O`"),
    ("historically", "write `H`"),
    ("w", "for a weak until, write `(a U b) || G a`"),
];

/// The word that ends just before the cursor.
pub(super) fn previous_word<'a>(cursor: Cursor<'a>) -> &'a str {
    let before = cursor.before();
    &before[before.trim_end_matches(is_word_character).len()..]
}

/// Advice on the token at the cursor, or on the word before it, which fits no rule.
pub(super) fn foreign(cursor: Cursor) -> Option<&'static str> {
    let word = |word: &str| WORDS.iter().find(|(known, _)| known.eq_ignore_ascii_case(word));
    let begins = |symbols: &[&str]| symbols.iter().any(|symbol| cursor.rest().starts_with(symbol));
    let symbol = SYMBOLS.iter().find(|(symbols, _)| begins(symbols)).map(|(_, help)| *help);
    let previous = Some(previous_word(cursor)).filter(|word| word.len() > 1).and_then(word);
    word(cursor.word()).or(previous).map(|(_, help)| *help).or(symbol)
}

/// How to use a reserved word as a name.
pub(super) fn quote_it(word: &str) -> String {
    format!("if {} is a name, write {}", quoted(word), quoted(&names::quote(word)))
}

/// Whether a word that reads as an operator and a proposition is more likely meant as a name.
pub(super) fn is_english(word: &str) -> bool {
    matches!(word, "Go" | "Ok" | "Hi")
}

/// What an unquoted name may have been meant as: a constant, or an operator on another name.
pub(super) fn other_reading(name: &str, is_a_name: impl Fn(&str) -> bool) -> Option<String> {
    let constant = ["true", "false"].into_iter().find(|each| each.eq_ignore_ascii_case(name));
    let (letters, rest) = names::split_letters(name);
    let applied = (!letters.is_empty() && is_a_name(rest)).then(|| format!("{letters} {rest}"));
    constant.map(str::to_owned).or(applied)
}
