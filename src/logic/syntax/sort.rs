//! The sorts of expression.

/// The syntactic classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Term,
    CoTerm,
    Command,
    Type,
}

impl Sort {
    pub const ALL: [Sort; 4] = [Sort::Term, Sort::CoTerm, Sort::Command, Sort::Type];

    pub fn noun(self) -> &'static str {
        match self {
            Sort::Term => "term",
            Sort::CoTerm => "co-term",
            Sort::Command => "command",
            Sort::Type => "type",
        }
    }
}
