//! Names. Each spelling is kept once and for ever, so a name is a pointer, and to compare two is to compare pointers.

use crate::support::work::locked;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::cell::Cell;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Mutex;

pub type NameMap<T> = FxHashMap<Name, T>;
pub type NameSet = FxHashSet<Name>;

#[derive(Clone, Copy, Eq, PartialOrd, Ord)]
pub struct Name(&'static Spelling);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Spelling {
    text: &'static str,
    /// Of the text and not of the pointer, so that a set of names has the same order in every run.
    hash: u64,
}

/// How many names each thread finds again without the lock.
const RECENT: usize = 256;

impl Name {
    pub fn as_str(self) -> &'static str {
        self.0.text
    }

    pub fn code(self) -> u64 {
        self.0.hash
    }

    fn interned(text: &str, hash: u64) -> Name {
        static ALL: Mutex<FxHashMap<&str, Name>> = Mutex::new(FxHashMap::with_hasher(FxBuildHasher));
        let mut all = locked(&ALL);
        all.get(text).copied().unwrap_or_else(|| {
            let name = Name(Box::leak(Box::new(Spelling { text: text.to_owned().leak(), hash })));
            all.insert(name.as_str(), name);
            name
        })
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Name {
        thread_local! {
            static LAST: [Cell<Option<Name>>; RECENT] = const { [const { Cell::new(None) }; RECENT] };
        }
        let hash = FxBuildHasher.hash_one(text);
        LAST.with(|last| {
            let place = &last[hash as usize % RECENT];
            let name = place.get().filter(|name| *name == text).unwrap_or_else(|| Name::interned(text, hash));
            place.set(Some(name));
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
