//! Names and comparisons, and where a word is a run of operators instead of a name.

use std::fmt::Write;

use mitppl_oracle::{Atom, Relation, Value};

use super::cursor::{Cursor, is_word_character, prefix, quoted};
use super::numbers;
use crate::error::{Error, Result};

/// The spellings of each relation, the usual one first. None begins with an earlier one.
pub(super) const RELATIONS: [(Relation, &[&str]); 6] = [
    (Relation::LessOrEqual, &["<=", "≤"]),
    (Relation::GreaterOrEqual, &[">=", "≥"]),
    (Relation::Equal, &["=="]),
    (Relation::NotEqual, &["!=", "≠"]),
    (Relation::Less, &["<"]),
    (Relation::Greater, &[">"]),
];

/// Splits a word into the letters of unary operators that it starts with, and the rest.
pub(super) fn split_letters(word: &str) -> (&str, &str) {
    word.split_at(prefix(word, |c| "FGXOHY".contains(c)).len())
}

/// How many unary operators, or starts of Pnueli operators, a word begins with: two for `GF`, `GFp1`
/// and `GFreq`, one for `Fp` and `Fn`, and none for `Grant`.
pub(super) fn leading_operators(word: &str) -> usize {
    let (letters, rest) = split_letters(word);
    let glued = match rest.strip_prefix(|c: char| c.is_ascii_lowercase()) {
        Some(tail) => letters.len() > 1 || tail.bytes().all(|byte| byte.is_ascii_digit()),
        None => rest.is_empty(),
    };
    if glued || rest == "true" || rest == "false" { letters.len() } else { 0 }
}

/// Whether a word is not a name when it stands alone.
pub(super) fn is_reserved(word: &str) -> bool {
    leading_operators(word) > 0 || matches!(word, "U" | "S" | "R" | "T" | "true" | "false")
}

/// The unquoted name that `text` starts with, such as `req`, `P1.cs`, `Train(0).Cross` or
/// `flag[2]`. It is empty if there is none.
pub(super) fn bare(text: &str) -> &str {
    let starts_name = |text: &str| text.starts_with(|c: char| c.is_alphabetic() || c == '_');
    if !starts_name(text) {
        return "";
    }
    let mut end = prefix(text, is_word_character).len();
    loop {
        let rest = &text[end..];
        let index = enclosed(rest, '[', ']', |c| c.is_ascii_digit());
        let arguments = enclosed(rest, '(', ')', |c| is_word_character(c) || ", -".contains(c));
        let member = rest[arguments..].strip_prefix('.').filter(|member| starts_name(member));
        end += match member {
            Some(member) => arguments + 1 + prefix(member, is_word_character).len(),
            None if index > 0 && !split_letters(&text[..end]).1.is_empty() => index,
            None => return &text[..end],
        };
    }
}

/// The length of the non-empty bracketed part that `text` starts with, or 0.
fn enclosed(text: &str, open: char, close: char, inside: impl Fn(char) -> bool) -> usize {
    let Some(rest) = text.strip_prefix(open) else { return 0 };
    let length = prefix(rest, inside).len();
    if length > 0 && rest[length..].starts_with(close) { length + 2 } else { 0 }
}

/// Whether an atom comes next. A reserved word is a name if it has a member or is compared.
pub(super) fn starts_atom(cursor: Cursor) -> bool {
    let name = bare(cursor.rest());
    if name.is_empty() {
        return cursor.rest().starts_with('"');
    }
    name != cursor.word() || !is_reserved(name) || relation(&mut cursor.after(name.len())).is_some()
}

/// Reads a proposition or a comparison.
pub(super) fn atom(cursor: &mut Cursor) -> Result<Atom> {
    let name = match bare(cursor.rest()).len() {
        0 => quoted_name(cursor)?,
        length => cursor.take(length).to_owned(),
    };
    Ok(match relation(cursor) {
        Some(relation) => Atom::Compare(name, relation, constant(cursor)?),
        None => Atom::Prop(name),
    })
}

fn relation(cursor: &mut Cursor) -> Option<Relation> {
    if ["<->", "<=>", "<>", "==>"].iter().any(|arrow| cursor.rest().starts_with(arrow)) {
        return None;
    }
    RELATIONS.iter().find(|(_, spellings)| cursor.eat(spellings)).map(|(relation, _)| *relation)
}

fn constant(cursor: &mut Cursor) -> Result<Value> {
    if cursor.rest().starts_with('"') {
        return Ok(Value::Text(string(cursor)?));
    }
    if numbers::starts_number(*cursor) {
        return Ok(Value::Number(numbers::number(cursor)?));
    }
    Err(cursor.expected("a number or a text in double quotes").help(match cursor.word() {
        "true" | "false" => "a proposition needs no comparison: write `p` or `!p`".to_owned(),
        "" => "a comparison looks like `speed > 80` or `mode == \"idle\"`".to_owned(),
        word => format!(
            "a name is compared only with a constant; for a text, write {}",
            quoted(&quote(word))
        ),
    }))
}

/// Reads `name:` if that comes next. Besides what other names hold, it may have hyphens and start
/// with a digit.
pub(super) fn label(cursor: &mut Cursor) -> Option<(String, usize)> {
    let mut ahead = *cursor;
    let name = match prefix(ahead.rest(), |c| is_word_character(c) || ".-".contains(c)).len() {
        0 => quoted_name(&mut ahead).ok()?,
        length => ahead.take(length).to_owned(),
    };
    let end = ahead.before().len();
    ahead.eat(&[":"]).then(|| {
        *cursor = ahead;
        (name, end)
    })
}

fn quoted_name(cursor: &mut Cursor) -> Result<String> {
    let start = cursor.at();
    let name = string(cursor)?;
    if name.is_empty() {
        return Err(cursor.blame(cursor.since(start), Error::input("a name cannot be empty")));
    }
    Ok(name)
}

fn string(cursor: &mut Cursor) -> Result<String> {
    let mut rest = cursor.rest().strip_prefix('"').ok_or_else(|| cursor.expected("`\"`"))?;
    let mut text = String::new();
    loop {
        let plain = prefix(rest, |c| !"\"\\\n".contains(c));
        text.push_str(plain);
        rest = &rest[plain.len()..];
        let used = cursor.rest().len() - rest.len();
        let here = cursor.at() + used;
        if rest.starts_with('"') {
            cursor.take(used + 1);
            return Ok(text);
        }
        let Some(escape) = rest.strip_prefix('\\') else {
            let error = Error::input("this quotation does not end on its line");
            return Err(cursor.blame(cursor.at()..here, error.help("close it with `\"`")));
        };
        let Some((character, after)) = unescape(escape) else {
            let error = Error::input("unknown escape").help(r#"write `\\`, `\"` or `\u{1b}`"#);
            return Err(cursor.blame(here..here + 1, error));
        };
        text.push(character);
        rest = after;
    }
}

/// The character that the text after a backslash stands for, and what is left of the text.
fn unescape(text: &str) -> Option<(char, &str)> {
    if let Some(code) = text.strip_prefix("u{") {
        let (digits, rest) = code.split_once('}')?;
        return Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest));
    }
    Some((text.chars().next()?, text.strip_prefix(['"', '\\'])?))
}

/// `text` in double quotes, with no control character.
pub(super) fn quote(text: &str) -> String {
    let mut out = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            _ if c.is_control() => _ = write!(out, "{}", c.escape_unicode()),
            _ => out.push(c),
        }
    }
    out + "\""
}
