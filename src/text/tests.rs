use std::io::{self, Read};

use super::{Lines, decode, decoder::PIECE_BYTES, escape, read};
use crate::ErrorKind;

const TEXT: &str = "größe: G (tür -> F zu);\n# 5 €\n";

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_text() {
    let marked = format!("\u{feff}{TEXT}");
    let saved = [
        TEXT.into(),
        marked.clone().into_bytes(),
        TEXT.replace('\n', "\r\n").into_bytes(),
        TEXT.replace('\n', "\r").into_bytes(),
        TEXT.replace('#', "\u{feff}#").into_bytes(),
        format!("{TEXT}\u{1a}").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(TEXT, u16::to_le_bytes),
        utf16(TEXT, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(TEXT).0.into_owned(),
    ];
    for bytes in saved {
        assert_eq!(decode("f", &bytes).as_deref(), Ok(TEXT), "{bytes:?}");
    }
}

#[test]
fn xml_is_read_in_the_encoding_that_it_declares() {
    let text = decode("f", b"<?xml version='1.0' encoding='ISO-8859-2'?><a>\xb3</a>").unwrap();
    assert!(text.ends_with("<a>ł</a>"), "{text}");
}

#[test]
fn characters_and_line_ends_may_straddle_pieces() {
    let padding = "x".repeat(PIECE_BYTES as usize - 1);
    for (bytes, text) in [(&b"\r\ny"[..], "\ny"), ("éy".as_bytes(), "éy"), (b"\xe9y", "éy")] {
        let decoded = decode("f", &[padding.as_bytes(), bytes].concat()).unwrap();
        assert_eq!(decoded.strip_prefix(&padding), Some(text));
    }
}

#[test]
fn what_is_not_text_is_named() {
    let cases: [(&[u8], &str); 5] = [
        (b"caf\xc3\xa9\ncaf\xe9\n", "line 2 is not UTF-8"),
        (b"time,p\n0,1\n1,\0\n", "line 3 has a zero byte"),
        (b"PK\x03\x04", "workbook"),
        (b"\x1f\x8b\x08", "gzip"),
        (b"\xff\xfea\0b", "not UTF-16LE"),
    ];
    for (bytes, cause) in cases {
        let message = decode("f", bytes).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert!(read("no/such.mitl").unwrap_err().to_string().contains("no such file"));
}

#[test]
fn lines_are_numbered_and_the_last_needs_no_end() {
    let mut lines = Lines::new("f", &b"a\n\nb"[..], 100).unwrap();
    for expected in [Some((1, "a")), Some((2, "")), Some((3, "b")), None] {
        assert_eq!(lines.next(), Ok(expected));
    }
}

#[test]
fn endless_input_meets_a_limit() {
    let endless = || io::repeat(b'x').take(u64::MAX);
    let line = Lines::new("f", endless(), u64::MAX).unwrap().next().unwrap_err();
    let file = Lines::new("f", endless(), 1 << 20).unwrap().rest(u64::MAX).unwrap_err();
    assert_eq!((line.kind(), file.kind()), (ErrorKind::Limit, ErrorKind::Limit));
}

#[test]
fn control_characters_are_spelled_out() {
    assert_eq!(escape("é\u{1b}[2J\n\u{202e}\"<"), "é\\u{1b}[2J\\n\\u{202e}\"<");
}
