//! The sorts of expression, which are the syntactic classes of the calculi.

/// A term proves a formula, a co-term uses a formula, and a command is a cut between a term and a co-term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Term,
    CoTerm,
    Command,
    Type,
}

impl Sort {
    pub const ALL: [Sort; 4] = [Sort::Term, Sort::CoTerm, Sort::Command, Sort::Type];

    /// The name of the sort in messages.
    pub fn noun(self) -> &'static str {
        match self {
            Sort::Term => "term",
            Sort::CoTerm => "co-term",
            Sort::Command => "command",
            Sort::Type => "type",
        }
    }
}
