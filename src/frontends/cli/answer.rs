//! How a command ends, which decides the program's exit status.

/// How a command ended. For several terms, the greatest of their answers decides the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Answer {
    Yes,
    /// The answer to the command's question is no: for example, the term is not typed or has no normal form.
    No,
    /// The input was bad, and the error has already been printed.
    Refused,
}

impl Answer {
    pub fn yes_if(holds: bool) -> Answer {
        if holds { Answer::Yes } else { Answer::No }
    }
}
