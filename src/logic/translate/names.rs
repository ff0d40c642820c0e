//! The names that a translation gives to what it adds. None is spelt like one of the user's.

use crate::logic::notation::Written;
use crate::logic::syntax::Name;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OwnNames {
    /// The `s` of `s(G)`.
    pub successor: Name,
    pub g: Name,
    pub k: Name,
    pub m: Name,
    pub w: Name,
    /// The variable that `[t; G]` binds.
    pub d: Name,
}

impl OwnNames {
    fn spelt(successor: Name, spell: impl Fn(&str) -> Name) -> OwnNames {
        OwnNames { successor, g: spell("g"), k: spell("k"), m: spell("m"), w: spell("w"), d: spell("d") }
    }

    /// A variable of ours gets a prime where the user has its name. A primed `s` would still look like the user's.
    pub fn avoiding(written: &Written) -> OwnNames {
        let successor = if written.has_name("s") { "suc" } else { "s" };
        OwnNames::spelt(written.primed(successor), |name| written.primed(name))
    }
}

/// The paper's.
impl Default for OwnNames {
    fn default() -> OwnNames {
        static PAPER: LazyLock<OwnNames> = LazyLock::new(|| OwnNames::spelt("s".into(), |name| name.into()));
        *PAPER
    }
}
