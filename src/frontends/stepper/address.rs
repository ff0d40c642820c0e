//! The *address* of a screen of the browser's stepper, which here means the part of its URL after the `#`.
//!
//! An address such as `s=eJy…` holds a *bookmark*, the stepper's saved state, *packed* as JSON, then zlib, then Base64.
//! `docs/web.md` has the format.

use super::bookmark::Bookmark;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use percent_encoding::percent_decode_str;
use std::fmt;

/// The longest address that is accepted. Every current browser allows a URL of this length.
const MAX_ADDRESS_LENGTH: usize = 60_000;
/// The limit on a bookmark's JSON, which is 2 MiB. Without it, a short address could unpack to fill the memory.
const MAX_UNPACKED_BYTES: usize = 2 << 20;
const COMPRESSION_LEVEL: u8 = 6;

#[derive(Debug, PartialEq)]
pub enum Address {
    /// The address `s=…`. The empty address stands for the default bookmark, in which nothing is open.
    Bookmark(Box<Bookmark>),
    /// The address `e=TEXT`, whose text is either a formula to prove or a term.
    Text(String),
    /// The address `learn`, or `learn=N` with a chapter that counts from 1.
    Course(Option<usize>),
}

#[derive(Debug, PartialEq, Eq)]
pub enum BadAddress {
    /// The address cannot be decoded, most likely because only a part of it was copied.
    CutOff,
    TooLarge,
    /// The address has a key or a field that this version of cutstep does not know.
    UnknownFormat,
}

impl fmt::Display for BadAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            BadAddress::CutOff => "it is cut off or damaged; copy the whole address again",
            BadAddress::TooLarge => "it is past the limit of 60,000 characters, or of 2 MiB once it is unpacked",
            BadAddress::UnknownFormat => "it is of a kind that this cutstep does not know, so it may need a newer one",
        })
    }
}

impl std::error::Error for BadAddress {}

impl Bookmark {
    /// Packs the bookmark into an address, without checking its length.
    pub fn packed(&self) -> String {
        let json = serde_json::to_vec(self).unwrap_or_default();
        format!("s={}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(&json, COMPRESSION_LEVEL)))
    }

    /// Packs the bookmark into an address, and returns an error if the address is too large to be opened again.
    pub fn address(&self) -> Result<String, BadAddress> {
        let packed = self.packed();
        Address::read(&packed).map(|_| packed)
    }

    /// Unpacks a bookmark. An address that was cut short is detected by the checksum at the end of its zlib stream.
    pub fn unpacked(address: &str, max_bytes: usize) -> Result<Bookmark, BadAddress> {
        let packed = URL_SAFE_NO_PAD.decode(address.trim_start_matches("s=")).map_err(|_| BadAddress::CutOff)?;
        let json = decompress_to_vec_zlib_with_limit(&packed, max_bytes).map_err(|error| match error.status {
            TINFLStatus::HasMoreOutput => BadAddress::TooLarge,
            _ => BadAddress::CutOff,
        })?;
        serde_json::from_slice(&json)
            .map_err(|error| if error.is_data() { BadAddress::UnknownFormat } else { BadAddress::CutOff })
    }
}

impl Address {
    /// Parses an address, which is given without its `#`.
    pub fn read(text: &str) -> Result<Address, BadAddress> {
        if text.len() > MAX_ADDRESS_LENGTH {
            return Err(BadAddress::TooLarge);
        }
        let (kind, value) = text.split_once('=').unwrap_or((text, ""));
        Ok(match kind {
            "" => Address::Bookmark(Box::default()),
            "s" => Address::Bookmark(Box::new(Bookmark::unpacked(value, MAX_UNPACKED_BYTES)?)),
            "e" => Address::Text(percent_decode_str(value).decode_utf8().map_err(|_| BadAddress::CutOff)?.into()),
            "learn" if value.is_empty() => Address::Course(None),
            "learn" => Address::Course(Some(value.parse().map_err(|_| BadAddress::CutOff)?)),
            _ => return Err(BadAddress::UnknownFormat),
        })
    }
}
