//! This file finds the imports of a text, and the paths of the files that they name.

use super::{Source, Span, comment_at};
use std::path::{Component, Path, PathBuf};

/// The name of the one import that is built in.
pub const PRELUDE: &str = "prelude";

/// The quotation marks of an import. A word processor turns the plain one into the others.
const QUOTES: [char; 4] = ['"', '“', '”', '„'];

/// The span and the file name of each `import "FILE"` that starts a line.
pub fn imports(text: &str) -> Vec<(Span, &str)> {
    let mut imports = Vec::new();
    // Most texts have no import at all, and need not be scanned.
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
    /// The path of a file that this text imports. An import is relative to the folder of the text.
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

    /// The path of this text's own file, spelt as `import_path` would spell it.
    pub fn own_path(&self) -> PathBuf {
        self.import_path(&Path::new(&self.name).file_name().unwrap_or_default().to_string_lossy())
    }

    pub fn has_ending(&self, ending: &str) -> bool {
        Path::new(&self.name).extension().is_some_and(|extension| extension.eq_ignore_ascii_case(ending))
    }

    /// Whether a loaded text is a file of definitions, rather than a theory.
    pub fn is_definitions(&self) -> bool {
        self.has_ending("cut") || self.has_ending("lam")
    }
}
