//! Interned names. Each text is stored once and never freed, so a name is a pointer, and names compare as pointers.

use crate::support::work::locked;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::cell::Cell;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Mutex;

pub type NameMap<T> = FxHashMap<Name, T>;
pub type NameSet = FxHashSet<Name>;

#[derive(Clone, Copy, Eq, PartialOrd, Ord)]
pub struct Name(&'static InternedText);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct InternedText {
    text: &'static str,
    /// The hash comes from the text and not from the pointer, so that a set of names has the same order in every run.
    hash: u64,
}

/// How many names each thread caches, so that it can find them again without taking the lock.
const CACHED_NAMES: usize = 256;

impl Name {
    pub fn as_str(self) -> &'static str {
        self.0.text
    }

    /// The hash of the text.
    pub fn code(self) -> u64 {
        self.0.hash
    }

    /// Finds a text in the table that all threads share, and adds the text if it is new.
    fn interned(text: &str, hash: u64) -> Name {
        static ALL: Mutex<FxHashMap<&str, Name>> = Mutex::new(FxHashMap::with_hasher(FxBuildHasher));
        let mut all = locked(&ALL);
        all.get(text).copied().unwrap_or_else(|| {
            let name = Name(Box::leak(Box::new(InternedText { text: text.to_owned().leak(), hash })));
            all.insert(name.as_str(), name);
            name
        })
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Name {
        thread_local! {
            static CACHE: [Cell<Option<Name>>; CACHED_NAMES] = const { [const { Cell::new(None) }; CACHED_NAMES] };
        }
        let hash = FxBuildHasher.hash_one(text);
        CACHE.with(|cache| {
            let entry = &cache[hash as usize % CACHED_NAMES];
            let name = entry.get().filter(|name| *name == text).unwrap_or_else(|| Name::interned(text, hash));
            entry.set(Some(name));
            name
        })
    }
}

impl From<&String> for Name {
    fn from(text: &String) -> Name {
        text.as_str().into()
    }
}

impl From<String> for Name {
    fn from(text: String) -> Name {
        text.as_str().into()
    }
}

impl Default for Name {
    fn default() -> Name {
        "".into()
    }
}

impl std::ops::Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        self.0.text
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl PartialEq<&str> for Name {
    fn eq(&self, other: &&str) -> bool {
        self.0.text == *other
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.0.text, f)
    }
}
