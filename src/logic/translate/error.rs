//! This file says why an expression cannot be translated, or converted to another calculus. The result of a translation
//! is called the *image*, and the equations that define a translation are its *clauses*.

use crate::logic::syntax::Name;
use crate::support::limit::Limit;
use std::fmt;
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TranslationError {
    /// This co-variable is not bound by the nearest `μ`, so the term of λ̄μμ̃ is not intuitionistic.
    NotIntuitionistic(Name),
    /// The calculus has no such translation or conversion. The string is the whole error message.
    Unavailable(String),
    /// No clause of the translation matches some part of the expression.
    NoClause,
    /// The clauses of the translation call one another for ever.
    Endless,
    /// The image is not well formed in the target calculus. For example, it has a co-term where a term belongs. The
    /// string is the id of that calculus.
    IllSorted(&'static str),
    /// The result, or the work to find it, is past a size limit.
    Limit(Limit),
}

impl From<Limit> for TranslationError {
    fn from(limit: Limit) -> TranslationError {
        TranslationError::Limit(limit)
    }
}

impl fmt::Display for TranslationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            TranslationError::NotIntuitionistic(a) => write!(
                f,
                "the co-variable `{a}` puts this outside the intuitionistic fragment, where each command returns to the nearest `mu`"
            ),
            TranslationError::Unavailable(text) => f.write_str(text),
            TranslationError::NoClause => f.write_str("a part of this term matches no clause of the translation"),
            TranslationError::Endless => {
                f.write_str("on this term the clauses of the translation call one another for ever")
            }
            TranslationError::IllSorted(target) => {
                write!(f, "the clauses give this term an image that is no expression of {target}")
            }
            TranslationError::Limit(limit) => limit.fmt(f),
        }
    }
}

impl std::error::Error for TranslationError {}
