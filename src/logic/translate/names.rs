//! This file names the variables that a translation adds to a term. The names are chosen to differ from the user's
//! names.
//!
//! The default names come from the paper that defines λJmse (Espírito Santo, Matthes and Pinto, 2009). There `g` is the
//! garbage (a dummy argument), `k` is the continuation, `m` is the value that a continuation takes, and `w` is an
//! auxiliary variable.

use crate::logic::notation::Abbreviations;
use crate::logic::syntax::Name;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AddedNames {
    /// The name that is printed for the function `s` in the garbage `s(G)`.
    pub successor: Name,
    pub g: Name,
    pub k: Name,
    pub m: Name,
    pub w: Name,
    /// The unused variable in `(λd. t) G`, the redex that discards the garbage `G`.
    pub d: Name,
}

impl AddedNames {
    /// Names each variable by applying `spell` to the name that it has in the paper.
    fn with_spelling(successor: Name, spell: impl Fn(&str) -> Name) -> AddedNames {
        AddedNames { successor, g: spell("g"), k: spell("k"), m: spell("m"), w: spell("w"), d: spell("d") }
    }

    /// Takes the paper's names, and adds a prime to each one that the user's source also uses. If the user has written
    /// `s`, the successor becomes `suc`, because `s'` would be too easily taken for the user's `s`.
    pub fn avoiding(abbreviations: &Abbreviations) -> AddedNames {
        let successor = if abbreviations.has_name("s") { "suc" } else { "s" };
        AddedNames::with_spelling(abbreviations.primed(successor), |name| abbreviations.primed(name))
    }
}

/// The default names are those of the paper.
impl Default for AddedNames {
    fn default() -> AddedNames {
        static PAPER: LazyLock<AddedNames> =
            LazyLock::new(|| AddedNames::with_spelling("s".into(), |name| name.into()));
        *PAPER
    }
}
