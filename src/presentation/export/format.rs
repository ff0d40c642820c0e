//! The formats of an export, and the file endings that name them.

use std::fmt;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// A terminal recording for the player asciinema.
    Cast,
    Gif,
    Png,
    Svg,
    Html,
    Tex,
    Typst,
    Text,
    /// A `.cut` file in which the reduction is written out step by step, as in `{a []} =epsilon> a`.
    Chain,
}

impl Format {
    const ENDINGS: [(&str, Format); 9] = [
        ("cast", Format::Cast),
        ("gif", Format::Gif),
        ("png", Format::Png),
        ("svg", Format::Svg),
        ("html", Format::Html),
        ("tex", Format::Tex),
        ("typ", Format::Typst),
        ("txt", Format::Text),
        ("cut", Format::Chain),
    ];

    pub fn of(file: &Path) -> Result<Format, UnknownFormat> {
        let ending = file.extension().unwrap_or_default();
        let found = Format::ENDINGS.iter().find(|(known, _)| ending.eq_ignore_ascii_case(known));
        found.map(|(_, format)| *format).ok_or_else(|| UnknownFormat(file.to_owned()))
    }

    pub fn is_animation(self) -> bool {
        matches!(self, Format::Cast | Format::Gif | Format::Html)
    }
}

/// The error for a file whose ending names no format.
#[derive(Debug)]
pub struct UnknownFormat(PathBuf);

impl fmt::Display for UnknownFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let endings = Format::ENDINGS.map(|(ending, _)| format!(".{ending}")).join(", ");
        write!(f, "the ending of `{}` names no format; the formats are {endings}", self.0.display())
    }
}

impl std::error::Error for UnknownFormat {}
