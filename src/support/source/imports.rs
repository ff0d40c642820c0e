//! What a text imports, and where those files are.

use super::{Source, Span, comment_at};
use std::path::{Component, Path, PathBuf};

/// The import that is built in.
pub const PRELUDE: &str = "prelude";

/// A word processor turns the first of these into the others.
const QUOTES: [char; 4] = ['"', '“', '”', '„'];

/// Each `import "FILE"` that starts a line: where it is, and the file.
pub fn imports(text: &str) -> Vec<(Span, &str)> {
    let mut imports = Vec::new();
    // No source had a quotation mark outside its comments before this keyword, and most have none at all.
    let mut at = if text.contains("import") && text.contains(QUOTES) { 0 } else { text.len() };
    let mut starts_line = true;
    while let Some(c) = text[at..].chars().next() {
        let quoted = text[at..]
            .strip_prefix("import")
            .and_then(|rest| rest.trim_start_matches([' ', '\t']).strip_prefix(QUOTES));
        let import = quoted.filter(|_| starts_line).and_then(|rest| {
            let line = &rest[..rest.find('\n').unwrap_or(rest.len())];
            let (file, after) = rest.split_at(line.find('"').or_else(|| line.find(QUOTES))?);
            let after = after.strip_prefix(QUOTES)?;
            Some((file, text.len() - after.strip_prefix(';').unwrap_or(after).len()))
        });
        if let Some((file, end)) = import {
            imports.push((at..end, file));
            at = end;
        } else {
            starts_line = c == '\n' || starts_line && c.is_whitespace();
            at += comment_at(text, at).map_or(text.len() - at, |comment| comment.unwrap_or(c.len_utf8()));
        }
    }
    imports
}

impl Source {
    /// The file that an import of this text names. It is relative to the text's own folder.
    pub fn import_path(&self, file: &str) -> PathBuf {
        let mut path = PathBuf::new();
        // Without its `.` and `..`, a file has one name however it is reached, and a cycle of imports is seen.
        for part in Path::new(&self.name).parent().unwrap_or(Path::new("")).join(file).components() {
            match part {
                Component::CurDir => {}
                Component::ParentDir if path.file_name().is_some() => drop(path.pop()),
                part => path.push(part),
            }
        }
        path
    }

    /// Its own file, as an import of it would name it.
    pub fn own_path(&self) -> PathBuf {
        self.import_path(&Path::new(&self.name).file_name().unwrap_or_default().to_string_lossy())
    }

    pub fn has_ending(&self, ending: &str) -> bool {
        Path::new(&self.name).extension().is_some_and(|own| own.eq_ignore_ascii_case(ending))
    }

    /// Whether a text that is loaded holds definitions, and no theory.
    pub fn is_definitions(&self) -> bool {
        self.has_ending("cut") || self.has_ending("lam")
    }
}
