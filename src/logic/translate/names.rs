//! The names of the variables that a translation adds. They are chosen to differ from the user's names.

use crate::logic::notation::WrittenNames;
use crate::logic::syntax::Name;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AddedNames {
    /// The `s` of `s(G)`.
    pub successor: Name,
    pub g: Name,
    pub k: Name,
    pub m: Name,
    pub w: Name,
    /// The variable that `[t; G]` binds.
    pub d: Name,
}

impl AddedNames {
    fn spelt(successor: Name, spell: impl Fn(&str) -> Name) -> AddedNames {
        AddedNames { successor, g: spell("g"), k: spell("k"), m: spell("m"), w: spell("w"), d: spell("d") }
    }

    /// A variable gets a prime if the user has written its name. The successor becomes `suc`, because a primed `s`
    /// would still look like the user's `s`.
    pub fn avoiding(written: &WrittenNames) -> AddedNames {
        let successor = if written.has_name("s") { "suc" } else { "s" };
        AddedNames::spelt(written.primed(successor), |name| written.primed(name))
    }
}

/// The default names are those of the paper.
impl Default for AddedNames {
    fn default() -> AddedNames {
        static PAPER: LazyLock<AddedNames> = LazyLock::new(|| AddedNames::spelt("s".into(), |name| name.into()));
        *PAPER
    }
}
