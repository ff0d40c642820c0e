//! This file keeps the files that a user has chosen or dropped on the web page. A browser has no disk to read, so an
//! import looks here for its file.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;

thread_local! {
    /// The content of each file, by its name.
    static FILES: RefCell<BTreeMap<String, Vec<u8>>> = const { RefCell::new(BTreeMap::new()) };
}

/// Keeps a file, in place of any earlier file with the same name.
pub fn add(name: &str, bytes: &[u8]) {
    FILES.with_borrow_mut(|files| files.insert(name.to_owned(), bytes.to_vec()));
}

pub fn names() -> Vec<String> {
    FILES.with_borrow(|files| files.keys().cloned().collect())
}

/// Returns the content of the file that has the same file name as `path`. The folders of `path` are ignored, because a
/// browser does not say which folder a file came from.
pub fn bytes_of(path: &Path) -> Option<Vec<u8>> {
    FILES.with_borrow(|files| files.get(path.file_name()?.to_str()?).cloned())
}
