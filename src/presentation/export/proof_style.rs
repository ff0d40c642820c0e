//! The choice of how LaTeX sets a proof tree: with plain arrays, or with the package ebproof or bussproofs.

use std::fmt;

/// The LaTeX package that derivations are written for. `Plain` needs none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ProofStyle {
    #[default]
    Plain,
    Ebproof,
    Bussproofs,
}

/// The error for a name that is not among `ProofStyle::NAMES`.
#[derive(Debug)]
pub struct UnknownProofStyle;

impl fmt::Display for UnknownProofStyle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "proofs are {}", ProofStyle::NAMES.join(", "))
    }
}

impl std::error::Error for UnknownProofStyle {}

impl ProofStyle {
    pub const NAMES: [&str; 3] = ["plain", "ebproof", "bussproofs"];

    pub fn named(name: &str) -> Result<ProofStyle, UnknownProofStyle> {
        let all = ProofStyle::NAMES.into_iter().zip([ProofStyle::Plain, ProofStyle::Ebproof, ProofStyle::Bussproofs]);
        all.into_iter().find(|(known, _)| *known == name).map(|(_, proofs)| proofs).ok_or(UnknownProofStyle)
    }

    pub fn package(self) -> Option<&'static str> {
        (self != ProofStyle::Plain).then_some(ProofStyle::NAMES[self as usize])
    }
}
