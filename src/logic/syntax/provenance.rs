//! The [`Provenance`] of a node records why a translation made the node, and from which node of its input. Provenance
//! survives reduction and never affects equality.
//!
//! The *image* of a term is its translation. An image passes a continuation `k`, and also an extra argument `g` or `G`,
//! the *garbage*, which computes nothing. The *successor* `s` is the λ-term that adds one unit to the garbage.

/// A number that identifies a node of the term that was translated. The number 0 means that no origin is recorded.
pub type Origin = u32;

/// The role that a node plays in the image of a translation. The last two roles are facts that the parser records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeRole {
    /// The node plays no special role.
    Plain,
    /// The application `s(G)`: one unit of garbage.
    GarbageUnit,
    /// The body of `λx.[x; λz.z]`, the successor that users choose by the name `unit`. `Drop` explains the brackets.
    SuccessorBody,
    /// The application `[t; G]`. It is short for `(λd.t) G` with `d` unused, so its β-step drops `G`.
    Drop,
    /// The abstraction `λgk. …` at the root of `t̄`, the image of a term `t`.
    ImageOfTerm,
    /// An abstraction whose β-step simulates a reduction rule of the source calculus. The other β-steps of an image are
    /// only administrative.
    KeyAbstraction,
    /// An undeclared type variable in lower case. As an argument it must be printed in brackets, `t [a]`, or it would
    /// be parsed as a term. The parser sets this role.
    LowercaseTypeVariable,
    /// A use of a name that the student is to define, as in `def two = ?`. The parser sets this role.
    UndefinedName,
}

/// A role and an origin, packed to keep nodes small.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Provenance(u32);

impl Provenance {
    /// The role is in this many low bits, and the origin is in the bits above them.
    const ROLE_BITS: u32 = 3;

    pub fn new(role: NodeRole, origin: Origin) -> Provenance {
        Provenance(origin << Provenance::ROLE_BITS | role as u32)
    }

    pub fn role(self) -> NodeRole {
        const ROLES: [NodeRole; 8] = [
            NodeRole::Plain,
            NodeRole::GarbageUnit,
            NodeRole::SuccessorBody,
            NodeRole::Drop,
            NodeRole::ImageOfTerm,
            NodeRole::KeyAbstraction,
            NodeRole::LowercaseTypeVariable,
            NodeRole::UndefinedName,
        ];
        ROLES[(self.0 & ((1 << Provenance::ROLE_BITS) - 1)) as usize]
    }

    pub fn origin(self) -> Origin {
        self.0 >> Provenance::ROLE_BITS
    }
}
