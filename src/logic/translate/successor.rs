//! This file lists the choices for the successor `s`.
//!
//! The continuation-and-garbage-passing (CGPS) translation passes a dummy argument `G`, the *garbage*, and sometimes
//! wraps it as `s(G)`. The *successor* `s` is a λ-term such that `s(G)` reduces to `G` in at least one β-step.

use super::unknown_name::UnknownName;

/// A choice of the λ-term that serves as the successor `s`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Successor {
    /// The identity `λx.x`.
    #[default]
    Identity,
    /// The term `λx. (λd. x) (λz.z)`, with which `s(G)` takes two β-steps to reach `G`.
    Unit,
}

impl Successor {
    pub fn named(name: &str) -> Result<Successor, UnknownName> {
        let found = [Successor::Identity, Successor::Unit]
            .into_iter()
            .find(|successor| successor.id().eq_ignore_ascii_case(name));
        found.ok_or_else(|| UnknownName::Successor(name.to_owned()))
    }

    pub fn id(self) -> &'static str {
        match self {
            Successor::Identity => "identity",
            Successor::Unit => "unit",
        }
    }
}
