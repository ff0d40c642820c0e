//! The names of the variables that a translation adds. They are chosen to differ from the user's names.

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

    /// A variable gets a prime if the user has written its name. The successor becomes `suc`, because a primed `s`
    /// would still look like the user's `s`.
    pub fn avoiding(written: &Written) -> OwnNames {
        let successor = if written.has_name("s") { "suc" } else { "s" };
        OwnNames::spelt(written.primed(successor), |name| written.primed(name))
    }
}

/// The default names are those of the paper.
impl Default for OwnNames {
    fn default() -> OwnNames {
        static PAPER: LazyLock<OwnNames> = LazyLock::new(|| OwnNames::spelt("s".into(), |name| name.into()));
        *PAPER
    }
}
