//! The choice of the successor `s`, which adds one unit of garbage.

use super::unknown_name::UnknownName;

/// The term `s` of §4.2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Successor {
    /// The identity `λx.x`.
    #[default]
    Identity,
    /// The term `λx.[x; λz.z]`, which takes two β-steps to remove.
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
