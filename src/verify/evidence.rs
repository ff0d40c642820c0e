//! What the checks of a claim have shown.

use crate::rewrite::Redex;
use crate::syntax::Path;

/// The answer of one check. `None` is undecided: the fuel ran out, or an annotation is needed.
pub type Decision = Option<bool>;

/// Where and how a term refutes a claim.
#[derive(Clone, Debug)]
pub struct Flaw {
    /// `None` if it lies in no step.
    pub rule: Option<&'static str>,
    pub path: Path,
    pub reason: String,
}

impl Flaw {
    pub fn in_step(redex: &Redex, reason: impl Into<String>) -> Flaw {
        Flaw { rule: Some(redex.rule.id), ..Flaw::at(&redex.path, reason) }
    }

    pub fn at(path: &Path, reason: impl Into<String>) -> Flaw {
        Flaw { rule: None, path: path.clone(), reason: reason.into() }
    }

    pub fn in_term(reason: impl Into<String>) -> Flaw {
        Flaw::at(&Path::default(), reason)
    }
}

/// A claim stops at its first flaw.
pub type Finding = Result<(), Flaw>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Evidence {
    /// The checks that were decided.
    pub checks: u64,
    pub undecided: u64,
}

impl Evidence {
    pub fn check(&mut self, decision: impl Into<Decision>, flaw: impl FnOnce() -> Flaw) -> Finding {
        let decision = decision.into();
        self.checks += u64::from(decision.is_some());
        self.undecided += u64::from(decision.is_none());
        if decision == Some(false) { Err(flaw()) } else { Ok(()) }
    }

    /// Counts a check that could not be made.
    pub fn give_up(&mut self) -> Finding {
        self.undecided += 1;
        Ok(())
    }
}
