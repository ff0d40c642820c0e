//! This file finds the lines `import "FILE"` of a text, and works out the paths of the files that they name.

use super::{Source, Span, comment_at};
use std::path::{Component, Path, PathBuf};

/// The name of the one import that is built in.
pub const PRELUDE: &str = "prelude";

/// An import may use any of these quotation marks, because a word processor turns the plain one into the others.
const QUOTES: [char; 4] = ['"', '“', '”', '„'];

/// Returns the span and the file name of each `import "FILE"` that starts a line outside a comment.
pub fn imports(text: &str) -> Vec<(Span, &str)> {
    let mut imports = Vec::new();
    // Most texts have no import at all, and need not be scanned.
    if !text.contains("import") || !text.contains(QUOTES) {
        return imports;
    }
    let mut at = 0;
    // This stays true while only white space and imports have been passed on the line.
    let mut starts_line = true;
    while let Some(c) = text[at..].chars().next() {
        if starts_line && let Some((file, length)) = import_at_start(&text[at..]) {
            imports.push((at..at + length, file));
            at += length;
        } else {
            starts_line = c == '\n' || (starts_line && c.is_whitespace());
            at += match comment_at(text, at) {
                Ok(Some(comment_length)) => comment_length,
                Ok(None) => c.len_utf8(),
                // A comment that is never closed takes the rest of the text.
                Err(_) => text.len() - at,
            };
        }
    }
    imports
}

/// If the text starts with `import "FILE"`, returns the file name and the length in bytes of the import, including a
/// `;` directly after it.
fn import_at_start(text: &str) -> Option<(&str, usize)> {
    let after_quote = text.strip_prefix("import")?.trim_start_matches([' ', '\t']).strip_prefix(QUOTES)?;
    let line = &after_quote[..after_quote.find('\n').unwrap_or(after_quote.len())];
    // A plain quotation mark is preferred as the closing one, so a file name may contain the others.
    let (file, rest) = after_quote.split_at(line.find('"').or_else(|| line.find(QUOTES))?);
    let rest = rest.strip_prefix(QUOTES)?;
    Some((file, text.len() - rest.strip_prefix(';').unwrap_or(rest).len()))
}

impl Source {
    /// Returns the path of a file that this text imports. `file` is relative to the folder of this text's own file.
    pub fn import_path(&self, file: &str) -> PathBuf {
        let mut path = PathBuf::new();
        // `.` and `..` are resolved, so that `a.cut` and `lib/../a.cut` give equal paths. A cycle of imports is found
        // by comparing these paths.
        for part in Path::new(&self.name).parent().unwrap_or(Path::new("")).join(file).components() {
            match part {
                Component::CurDir => {}
                Component::ParentDir if path.file_name().is_some() => drop(path.pop()),
                part => path.push(part),
            }
        }
        path
    }

    /// The path of this text's own file, with `.` and `..` resolved, so that it can be compared with an `import_path`.
    pub fn own_path(&self) -> PathBuf {
        self.import_path(&Path::new(&self.name).file_name().unwrap_or_default().to_string_lossy())
    }

    /// Whether the file name has this extension, in upper or lower case.
    pub fn has_extension(&self, ending: &str) -> bool {
        Path::new(&self.name).extension().is_some_and(|extension| extension.eq_ignore_ascii_case(ending))
    }

    /// Whether the file name says that the text defines terms. Any other imported file is a theory, which defines
    /// calculi, translations or claims.
    pub fn is_definitions(&self) -> bool {
        self.has_extension("cut") || self.has_extension("lam")
    }
}
