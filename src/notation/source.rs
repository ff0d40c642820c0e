//! Getting an input's text, however it was saved.

use crate::limit::{INPUT_BYTES, Limit};
use std::io::{ErrorKind, Read};
use std::path::Path;

/// An input's text, with `\n` for every line end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// What errors call it.
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Source {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        Source { name: name.to_owned(), text }
    }

    /// The error is one sentence.
    pub fn open(path: &Path) -> Result<Source, String> {
        let name = path.display().to_string();
        if path.is_dir() {
            return Err(format!("`{name}` is a folder; name a file in it"));
        }
        let file = std::fs::File::open(path).map_err(|error| match error.kind() {
            ErrorKind::NotFound => format!("there is no file `{name}`; to give a term itself, write -e 'TERM'"),
            _ => format!("cannot open `{name}`: {error}"),
        })?;
        Source::from_reader(&name, file)
    }

    pub fn from_reader(name: &str, reader: impl Read) -> Result<Source, String> {
        let mut bytes = Vec::new();
        reader
            .take(INPUT_BYTES as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| format!("cannot read `{name}`: {error}"))?;
        if bytes.len() > INPUT_BYTES {
            return Err(format!("`{name}`: {}", Limit::Input));
        }
        Ok(Source::new(name, &decode(&bytes).map_err(|what| format!("`{name}` {what}"))?))
    }

    /// The line and the column of a byte offset, from 1 and in characters.
    pub fn place(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        (before.matches('\n').count() + 1, before.chars().rev().take_while(|&c| c != '\n').count() + 1)
    }
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (units, odd) = bytes.as_chunks();
        let text = char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<String, _>>();
        text.ok().filter(|_| odd.is_empty()).ok_or("is damaged UTF-16; save it as UTF-8")
    };
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        _ if bytes.contains(&0) => "\0".to_owned(),
        _ => String::from_utf8(bytes.to_vec()).map_err(|error| {
            let line = bytes[..error.utf8_error().valid_up_to()].iter().filter(|&&byte| byte == b'\n').count() + 1;
            format!("is not UTF-8 text (see line {line}); save it as UTF-8")
        })?,
    };
    if text.contains('\0') { Err("is a binary file, not UTF-8 text".to_owned()) } else { Ok(text) }
}
