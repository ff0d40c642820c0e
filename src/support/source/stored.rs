//! This file reads an input's text, whichever encoding and line ends it was saved with.
//!
//! A [`RawFileText`] is the text exactly as its file has it, so that the file can be edited and written back in the
//! same format. A [`Source`] is the same text made ready for parsing: it has no byte order mark, and every line ends in
//! `\n`.

use crate::support::limit::{INPUT_BYTES, IS_IN_BROWSER, Limit, SESSION_BYTES};
use std::fmt;
use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::path::Path;

/// Every session file, which is a recording of a user's commands, starts with these words. Such a file may be larger
/// than any other input.
pub const SESSION_MAGIC: &str = "cutstep session";

/// The name of an input that could not be read, and the reason.
#[derive(Debug)]
pub struct Unreadable {
    name: String,
    cause: ReadFailure,
}

#[derive(Debug)]
enum ReadFailure {
    Folder,
    System(io::Error),
    Limit(Limit),
    DamagedUtf16,
    NotUtf8 { line: usize },
    Binary,
}

impl Unreadable {
    /// Whether the reason is that the file does not exist.
    pub fn is_missing(&self) -> bool {
        matches!(&self.cause, ReadFailure::System(error) if error.kind() == ErrorKind::NotFound)
    }
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.name;
        match &self.cause {
            ReadFailure::System(_) if IS_IN_BROWSER => {
                write!(f, "there is no file `{name}` here; choose or drop it too")
            }
            _ if self.is_missing() => write!(f, "there is no file `{name}`; to give a term itself, write -e 'TERM'"),
            ReadFailure::Folder => write!(f, "`{name}` is a folder; name a file in it"),
            ReadFailure::System(error) => write!(f, "cannot read `{name}`: {error}"),
            ReadFailure::Limit(limit) => write!(f, "`{name}`: {limit}"),
            ReadFailure::DamagedUtf16 => write!(f, "`{name}` is damaged UTF-16; save it as UTF-8"),
            ReadFailure::NotUtf8 { line } => {
                write!(f, "`{name}` is not UTF-8 text (see line {line}); save it as UTF-8")
            }
            ReadFailure::Binary => write!(f, "`{name}` is a binary file, not UTF-8 text"),
        }
    }
}

impl std::error::Error for Unreadable {}

/// A range of bytes in the text of a [`Source`], and the text that replaces them.
pub type Edit = (Range<usize>, String);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    Utf8,
    Utf16 { is_big_endian: bool },
}

/// A text as it was saved, with its own line ends and byte order mark.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RawFileText {
    text: String,
    encoding: Encoding,
}

/// An input's text, with `\n` for every line end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// The name by which errors refer to the text.
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Source {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        Source { name: name.to_owned(), text }
    }

    pub fn open(path: &Path) -> Result<Source, Unreadable> {
        Ok(RawFileText::open(path)?.source(&path.display().to_string()))
    }

    pub fn from_reader(name: &str, reader: impl Read) -> Result<Source, Unreadable> {
        let raw = RawFileText::read(reader).map_err(|cause| Unreadable { name: name.to_owned(), cause })?;
        Ok(raw.source(name))
    }

    /// Applies edits, which must be in order and must not overlap.
    pub fn edited(&self, edits: &[Edit]) -> Source {
        Source { name: self.name.clone(), text: edited(&self.text, edits) }
    }

    /// Returns the line and the column of a byte offset. Both count from 1, and the column counts characters.
    pub fn place(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        (before.matches('\n').count() + 1, before.chars().rev().take_while(|&c| c != '\n').count() + 1)
    }
}

/// Applies edits, which must be in order and must not overlap.
fn edited(text: &str, edits: &[Edit]) -> String {
    let mut edited = String::new();
    let mut copied_up_to = 0;
    for (span, replacement) in edits {
        edited.extend([&text[copied_up_to..span.start], replacement]);
        copied_up_to = span.end;
    }
    edited + &text[copied_up_to..]
}

impl RawFileText {
    pub fn open(path: &Path) -> Result<RawFileText, Unreadable> {
        let unreadable = |cause| Unreadable { name: path.display().to_string(), cause };
        // In a browser, the file is one that the user has chosen or dropped on the page.
        if let Some(bytes) = super::given::bytes_of(path) {
            return RawFileText::read(&bytes[..]).map_err(unreadable);
        }
        let file = if path.is_dir() {
            Err(ReadFailure::Folder)
        } else {
            std::fs::File::open(path).map_err(ReadFailure::System)
        };
        file.and_then(RawFileText::read).map_err(unreadable)
    }

    fn read(mut reader: impl Read) -> Result<RawFileText, ReadFailure> {
        let mut bytes = Vec::new();
        // The first round reads up to one byte past the limit for an input, which shows whether the limit is exceeded.
        // Only a longer session file gets the second round, which does the same with the limit for sessions.
        for (max_bytes, limit) in [(INPUT_BYTES, Limit::Input), (SESSION_BYTES, Limit::Session)] {
            let wanted_bytes = (max_bytes + 1 - bytes.len()) as u64;
            reader.by_ref().take(wanted_bytes).read_to_end(&mut bytes).map_err(ReadFailure::System)?;
            if bytes.len() <= max_bytes {
                break;
            }
            if limit == Limit::Session || !bytes.starts_with(SESSION_MAGIC.as_bytes()) {
                return Err(ReadFailure::Limit(limit));
            }
        }
        RawFileText::decoded(bytes)
    }

    fn decoded(bytes: Vec<u8>) -> Result<RawFileText, ReadFailure> {
        let raw = match bytes[..] {
            // These are the byte order marks of UTF-16.
            [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => {
                let is_big_endian = bytes[0] == 0xfe;
                let code_unit_from = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
                let (units, odd_byte) = bytes.as_chunks();
                let text = char::decode_utf16(units.iter().copied().map(code_unit_from)).collect::<Result<String, _>>();
                let text = text.ok().filter(|_| odd_byte.is_empty()).ok_or(ReadFailure::DamagedUtf16)?;
                RawFileText { text, encoding: Encoding::Utf16 { is_big_endian } }
            }
            _ if bytes.contains(&0) => return Err(ReadFailure::Binary),
            _ => RawFileText::from(String::from_utf8(bytes).map_err(|error| {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                ReadFailure::NotUtf8 { line: valid.iter().filter(|&&byte| byte == b'\n').count() + 1 }
            })?),
        };
        if raw.text.contains('\0') { Err(ReadFailure::Binary) } else { Ok(raw) }
    }

    pub fn source(&self, name: &str) -> Source {
        Source::new(name, &self.text)
    }

    /// Converts an offset in the text of the [`Source`] to an offset in the raw text.
    fn raw_offset(&self, offset: usize) -> usize {
        // The source has no byte order mark, and has one byte for each `\r\n`.
        let mut raw_offset = self.text.len() - self.text.trim_start_matches('\u{feff}').len();
        for _ in 0..offset {
            raw_offset += if self.text.as_bytes()[raw_offset..].starts_with(b"\r\n") { 2 } else { 1 };
        }
        raw_offset
    }

    /// Applies edits whose spans refer to the text of the [`Source`]. Every other byte stays as it is. An inserted line
    /// gets the same line end as the first line of the raw text.
    pub fn edited(&self, edits: &[Edit]) -> RawFileText {
        let from_first_line_end = &self.text[self.text.find(['\r', '\n']).unwrap_or(0)..];
        let line_end = ["\r\n", "\r"].into_iter().find(|end| from_first_line_end.starts_with(end)).unwrap_or("\n");
        let to_raw_edit =
            |(span, new): &Edit| (self.raw_offset(span.start)..self.raw_offset(span.end), new.replace('\n', line_end));
        RawFileText {
            text: edited(&self.text, &Vec::from_iter(edits.iter().map(to_raw_edit))),
            encoding: self.encoding,
        }
    }

    /// Encodes the text as its file was encoded.
    pub fn bytes(&self) -> Vec<u8> {
        match self.encoding {
            Encoding::Utf8 => self.text.clone().into_bytes(),
            Encoding::Utf16 { is_big_endian: true } => self.text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Utf16 { is_big_endian: false } => self.text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        }
    }
}

impl From<String> for RawFileText {
    fn from(text: String) -> RawFileText {
        RawFileText { text, encoding: Encoding::Utf8 }
    }
}
