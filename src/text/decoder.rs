//! Decodes a stream piece by piece.
//!
//! The encoding is the one that the file marks, by a byte-order mark, by the zero bytes of UTF-16
//! or in an XML declaration. Failing that, the first character outside ASCII decides: UTF-8 if it is
//! well-formed, Windows-1252 if not. Nothing is ever replaced: a later misfit is an error.

use std::io::Read;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{too_large, unreadable};
use crate::{Error, Result};

pub(super) const PIECE_BYTES: u64 = 1 << 18;

/// How files that are not text begin, and what to do about them.
const SIGNATURES: [(&[u8], &str, &str); 6] = [
    (b"PK\x03\x04", "a workbook or a zip archive", "save it as CSV or plain text"),
    (b"\xd0\xcf\x11\xe0", "an Office document", "save it as CSV or plain text"),
    (b"{\\rtf", "a rich-text document", "save it as plain text"),
    (b"\x1f\x8b", "compressed with gzip", "pipe it through `zcat`, and give `-` as the file"),
    (b"\xff\xfe\0\0", "in UTF-32", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32", "save it as UTF-8"),
];

pub(super) struct Decoder<R> {
    pub(super) file: String,
    source: R,
    limit: u64,
    bytes_read: u64,
    /// Read, but not yet decoded. Empty only at the end of the stream.
    bytes: Vec<u8>,
    /// `None` while all has been ASCII.
    decoder: Option<encoding_rs::Decoder>,
    /// Whether the last piece ended in `\r`, so that a leading `\n` ends no further line.
    after_return: bool,
    lines_ended: usize,
}

impl<R: Read> Decoder<R> {
    pub(super) fn new(file: &str, source: R, limit: u64) -> Result<Self> {
        let mut this = Self {
            file: file.to_owned(),
            source,
            limit,
            bytes_read: 0,
            bytes: Vec::new(),
            decoder: None,
            after_return: false,
            lines_ended: 0,
        };
        this.fetch()?;
        if let Some((_, what, help)) = SIGNATURES.iter().find(|s| this.bytes.starts_with(s.0)) {
            return Err(Error::input(format!("{file} is {what}")).help(*help));
        }
        this.decoder = marked_encoding(&this.bytes).map(Encoding::new_decoder_with_bom_removal);
        Ok(this)
    }

    /// Appends the next piece to `text`. Returns `false` if there is none.
    pub(super) fn append_to(&mut self, text: &mut String) -> Result<bool> {
        if self.bytes.is_empty() {
            return Ok(false);
        }
        let bytes = std::mem::take(&mut self.bytes);
        self.fetch()?;
        let last = self.bytes.is_empty();
        if self.decoder.is_none() {
            self.decoder = evident_encoding(&bytes, &self.bytes)
                .map(Encoding::new_decoder_without_bom_handling);
        }
        let mut ascii = UTF_8.new_decoder_without_bom_handling();
        let decoder = self.decoder.as_mut().unwrap_or(&mut ascii);
        let encoding = decoder.encoding().name();
        // No encoding turns one byte into more than three, and few are left over from before.
        let mut piece = String::with_capacity(3 * bytes.len() + 16);
        let (result, _) = decoder.decode_to_string_without_replacement(&bytes, &mut piece, last);
        let piece = self.normalise(piece, last);

        let zero = memchr::memchr(0, piece.as_bytes());
        let good = &piece.as_bytes()[..zero.unwrap_or(piece.len())];
        self.lines_ended += memchr::memchr_iter(b'\n', good).count();
        let (file, line) = (&self.file, self.lines_ended + 1);
        if zero.is_some() {
            return Err(Error::input(format!("{file} is not text: line {line} has a zero byte")));
        }
        if result != DecoderResult::InputEmpty {
            let message = format!("{file} starts in {encoding}, but line {line} is not {encoding}");
            return Err(Error::input(message).help("save the whole file as UTF-8"));
        }
        text.push_str(&piece);
        Ok(true)
    }

    /// `None` while all has been ASCII.
    pub(super) fn encoding(&self) -> Option<&'static Encoding> {
        self.decoder.as_ref().map(encoding_rs::Decoder::encoding)
    }

    fn fetch(&mut self) -> Result<()> {
        self.bytes.reserve(PIECE_BYTES as usize);
        let count = (&mut self.source).take(PIECE_BYTES).read_to_end(&mut self.bytes);
        self.bytes_read += count.map_err(|error| unreadable(&self.file, &error))? as u64;
        if self.bytes_read > self.limit { Err(too_large(&self.file, self.limit)) } else { Ok(()) }
    }

    /// Makes every line end `\n`. Drops the byte-order marks that joining files leaves in the
    /// middle, and the end-of-file mark of DOS.
    fn normalise(&mut self, mut piece: String, last: bool) -> String {
        if self.after_return && piece.starts_with('\n') {
            piece.remove(0);
        }
        self.after_return = piece.ends_with('\r');
        if piece.contains('\r') {
            piece = piece.replace("\r\n", "\n").replace('\r', "\n");
        }
        if !piece.is_ascii() {
            piece = piece.replace('\u{feff}', "");
        }
        if last && piece.ends_with('\u{1a}') {
            piece.pop();
        }
        piece
    }
}

fn marked_encoding(start: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(start) {
        return Some(encoding);
    }
    let start = &start[..start.len().min(512)];
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    // In UTF-16, each ASCII character has a zero byte, always on the same side.
    let mostly =
        |offset: usize| zeros(offset) * 4 > start.len() && zeros(1 - offset) * 8 < start.len();
    if mostly(1) {
        Some(UTF_16LE)
    } else if mostly(0) {
        Some(UTF_16BE)
    } else {
        declared_encoding(&String::from_utf8_lossy(start))
    }
}

/// Editors leave `utf-8` or `utf-16` standing when they save in another encoding, so those two
/// declarations say nothing.
fn declared_encoding(start: &str) -> Option<&'static Encoding> {
    let declaration = start.strip_prefix("<?xml")?.split_once("?>")?.0;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

/// What the first character of `piece` outside ASCII shows. It may end in the `following` bytes.
fn evident_encoding(piece: &[u8], following: &[u8]) -> Option<&'static Encoding> {
    let rest = &piece[Encoding::ascii_valid_up_to(piece)..];
    if rest.is_empty() {
        return None;
    }
    let character: Vec<u8> = rest.iter().chain(following).take(4).copied().collect();
    Some(if Encoding::utf8_valid_up_to(&character) > 0 { UTF_8 } else { WINDOWS_1252 })
}
