//! The result of an export: its bytes, and a warning about characters that the format lacks.

use crate::support::source::text::safe_to_print;
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Exported {
    pub bytes: Vec<u8>,
    /// The characters of the user's text for which the format has only a placeholder.
    pub(super) missing: BTreeSet<char>,
}

impl Exported {
    /// Returns a warning that lists the first few missing characters, or `None` if none are missing.
    pub fn warning(&self) -> Option<String> {
        let listed: Vec<String> = self
            .missing
            .iter()
            .take(8)
            .map(|c| safe_to_print(&format!("{c} (U+{:04X})", u32::from(*c))).into_owned())
            .collect();
        let more = if self.missing.len() > listed.len() { " and others" } else { "" };
        (!listed.is_empty())
            .then(|| format!("this format has no glyph for {}{more}, so a placeholder stands there", listed.join(", ")))
    }
}

impl From<String> for Exported {
    fn from(text: String) -> Exported {
        Exported { bytes: text.into_bytes(), ..Exported::default() }
    }
}
