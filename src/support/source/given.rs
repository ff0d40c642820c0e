//! The files that a user has chosen or dropped in the browser. They stand in for the disk, so that imports work.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;

thread_local! {
    static FILES: RefCell<BTreeMap<String, Vec<u8>>> = const { RefCell::new(BTreeMap::new()) };
}

pub fn add(name: &str, bytes: &[u8]) {
    FILES.with_borrow_mut(|files| files.insert(name.to_owned(), bytes.to_vec()));
}

pub fn names() -> Vec<String> {
    FILES.with_borrow(|files| files.keys().cloned().collect())
}

/// A browser does not say which folder a file came from, so only the last part of a path counts.
pub fn bytes_of(path: &Path) -> Option<Vec<u8>> {
    FILES.with_borrow(|files| files.get(path.file_name()?.to_str()?).cloned())
}
