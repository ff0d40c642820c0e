//! The program's exit status.

/// The variants are the exit statuses 0, 1 and 2. A command that runs on several terms exits with the greatest of their
/// statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ExitStatus {
    Yes,
    /// The answer to the command's question is no: for example, the term is not typed or has no normal form.
    No,
    /// The input was bad, and the error has already been printed.
    BadInput,
}

impl ExitStatus {
    pub fn yes_if(holds: bool) -> ExitStatus {
        if holds { ExitStatus::Yes } else { ExitStatus::No }
    }
}
