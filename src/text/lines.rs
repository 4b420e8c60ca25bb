//! Text as a stream of numbered lines, in memory that does not grow with the file.

use std::io::Read;

use super::{decoder::Decoder, too_large};
use crate::{Error, Result};

/// The longest line of a stream.
const MAX_LINE_BYTES: usize = 16 << 20;

pub(crate) struct Lines<R> {
    decoder: Decoder<R>,
    buffer: String,
    /// Where in `buffer` the next line starts.
    start: usize,
    lines_given: usize,
}

impl<R: Read> Lines<R> {
    /// Reading fails once `source` has given more than `limit` bytes.
    pub(crate) fn new(file: &str, source: R, limit: u64) -> Result<Self> {
        let mut decoder = Decoder::new(file, source, limit)?;
        let mut buffer = String::new();
        decoder.append_to(&mut buffer)?;
        Ok(Self { decoder, buffer, start: 0, lines_given: 0 })
    }

    /// The text that comes next: at first, some hundred kilobytes. It may end within a line.
    pub(crate) fn preview(&self) -> &str {
        &self.buffer[self.start..]
    }

    /// The next line, without its end, and its number, counted from 1.
    pub(crate) fn next(&mut self) -> Result<Option<(usize, &str)>> {
        let mut searched = self.start;
        let end = loop {
            if let Some(offset) = memchr::memchr(b'\n', &self.buffer.as_bytes()[searched..]) {
                break searched + offset;
            }
            self.buffer.drain(..self.start);
            (self.start, searched) = (0, self.buffer.len());
            if searched > MAX_LINE_BYTES {
                return Err(Error::limit(format!(
                    "line {} of {} is longer than the line length limit of {} MiB",
                    self.lines_given + 1,
                    self.decoder.file,
                    MAX_LINE_BYTES >> 20
                )));
            }
            if !self.decoder.append_to(&mut self.buffer)? {
                if self.buffer.is_empty() {
                    return Ok(None);
                }
                self.buffer.push('\n');
            }
        };
        let start = std::mem::replace(&mut self.start, end + 1);
        self.lines_given += 1;
        Ok(Some((self.lines_given, &self.buffer[start..end])))
    }

    /// All the text that is left, unless it has more than `limit` bytes.
    pub(crate) fn rest(&mut self, limit: u64) -> Result<String> {
        self.buffer.drain(..std::mem::take(&mut self.start));
        while self.decoder.append_to(&mut self.buffer)? {
            if self.buffer.len() as u64 > limit {
                return Err(too_large(&self.decoder.file, limit));
            }
        }
        Ok(std::mem::take(&mut self.buffer))
    }

    /// Whether the encoding that the input has been taken to be in so far can spell `text` at all.
    pub(crate) fn can_spell(&self, text: &str) -> bool {
        self.decoder.encoding().is_none_or(|encoding| !encoding.encode(text).2)
    }
}
