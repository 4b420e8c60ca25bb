//! Splits code into tokens, each with its place in the file.

use super::Dialect;
use crate::Result;
use crate::model::code::Site;
use crate::model::limits::MAX_PIECES;
use crate::model::source::Source;

/// Longer symbols come before their prefixes.
const SYMBOLS: &[&str] = &[
    "<<=", ">>=", ":=", "==", "!=", "<=", ">=", "&&", "||", "++", "--", "+=", "-=", "*=", "/=",
    "%=", "&=", "|=", "^=", "<<", ">>", "<?", ">?", "**", "(", ")", "[", "]", "{", "}", "<", ">",
    "=", "!", "+", "-", "*", "/", "%", "&", "|", "^", "~", "?", ":", ";", ",", ".", "'",
];

const TCHECKER_SYMBOLS: &[&str] = &[
    "==", "!=", "<=", ">=", "&&", "||", "(", ")", "[", "]", "<", ">", "=", "!", "+", "-", "*", "/",
    "%", ";",
];

/// Text put together from pieces of a file, such as those around XML's entities.
#[derive(Clone, Debug, Default)]
pub(in crate::model) struct Snippet {
    pub(in crate::model) text: String,
    /// Where each piece starts in `text` and in the file.
    pieces: Vec<(usize, usize)>,
}

impl Snippet {
    pub(in crate::model) fn push(&mut self, piece: &str, offset_in_file: usize) {
        self.pieces.push((self.text.len(), offset_in_file));
        self.text.push_str(piece);
    }

    pub(in crate::model) fn site(&self, start: usize, end: usize) -> Site {
        let locate = |offset: usize| {
            let before = &self.pieces[..self.pieces.partition_point(|piece| piece.0 <= offset)];
            before.last().map_or(0, |(in_text, in_file)| in_file + offset - in_text)
        };
        Site { start: locate(start), end: locate(end) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Number,
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) site: Site,
}

/// The last token is `End`.
pub(super) fn tokens<'a>(
    source: Source,
    snippet: &'a Snippet,
    dialect: Dialect,
) -> Result<Vec<Token<'a>>> {
    let uppaal = dialect == Dialect::Uppaal;
    let in_word =
        |c: char| c.is_alphanumeric() || "_$".contains(c) || c == if uppaal { '#' } else { '.' };
    let mut tokens: Vec<Token> = Vec::new();
    let mut rest = snippet.text.trim_start();
    while let Some(first) = rest.chars().next() {
        let start = snippet.text.len() - rest.len();
        let error =
            |length, message: &str| source.error(snippet.site(start, start + length), message);
        let run = |inside: &dyn Fn(char) -> bool| rest.find(|c| !inside(c)).unwrap_or(rest.len());
        let (kind, length) = if uppaal && rest.starts_with("//") {
            (None, run(&|c| c != '\n' && c != '\r'))
        } else if uppaal && rest.starts_with("/*") {
            (
                None,
                rest[2..].find("*/").ok_or_else(|| error(2, "this comment is never closed"))? + 4,
            )
        } else if uppaal && rest.starts_with("\\\n") {
            (None, 2)
        } else if first.is_ascii_digit() {
            (Some(Kind::Number), run(&|c| in_word(c) || c == '.'))
        } else if first.is_alphabetic() || first == '_' || first == '$' {
            (Some(Kind::Word), run(&in_word))
        } else if first == '"' {
            return Err(error(1, "strings are not supported"));
        } else {
            let symbols = if uppaal { SYMBOLS } else { TCHECKER_SYMBOLS };
            let symbol = symbols.iter().find(|symbol| rest.starts_with(**symbol));
            let unexpected = || error(first.len_utf8(), &format!("unexpected character {first:?}"));
            (Some(Kind::Symbol), symbol.ok_or_else(unexpected)?.len())
        };
        let (text, site) = (&rest[..length], snippet.site(start, start + length));
        tokens.extend(kind.map(|kind| Token { kind, text, site }));
        if tokens.len() > MAX_PIECES {
            return Err(source.limit(site, MAX_PIECES, "tokens in one piece of code"));
        }
        rest = rest[length..].trim_start();
    }
    let end = tokens.last().map_or(snippet.site(0, 0).end, |token| token.site.end);
    tokens.push(Token { kind: Kind::End, text: "", site: Site { start: end, end } });
    Ok(tokens)
}
