//! What a translation records on the nodes that it makes. Marks survive reduction and never affect equality.

/// A label that a caller gave to a source node. The number 0 means that the node has no label.
pub type Origin = u32;

/// The role that a node plays in the image of a translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// The application `s(G)`: one unit of garbage.
    Unit,
    /// The application `[x; λz.z]` that the successor `unit` leaves behind.
    UnitRest,
    /// The application `[t; G]`.
    Drop,
    /// The abstraction `λgk.(t : g, k)`.
    Bar,
    /// An abstraction whose β-step does the work of the source calculus's rule, and is not administrative.
    Key,
    /// A type variable with no capital and no declaration, which reads back as a type only in brackets. This role also
    /// occurs in source terms.
    SmallType,
    /// The name of a definition that a sheet of exercises asks for. This role also occurs in source terms.
    Placeholder,
}

/// A role and an origin, packed to keep nodes small.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mark(u32);

impl Mark {
    const ROLE_BITS: u32 = 3;

    pub fn new(role: Role, origin: Origin) -> Mark {
        Mark(origin << Mark::ROLE_BITS | role as u32)
    }

    pub fn role(self) -> Role {
        const ROLES: [Role; 8] = [
            Role::Plain,
            Role::Unit,
            Role::UnitRest,
            Role::Drop,
            Role::Bar,
            Role::Key,
            Role::SmallType,
            Role::Placeholder,
        ];
        ROLES[(self.0 & ((1 << Mark::ROLE_BITS) - 1)) as usize]
    }

    pub fn origin(self) -> Origin {
        self.0 >> Mark::ROLE_BITS
    }
}
