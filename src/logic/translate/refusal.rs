//! The error of a translation, and of a conversion between calculi.

use crate::logic::syntax::Name;
use crate::support::limit::Limit;
use std::fmt;

/// Why an expression has no image, or cannot be converted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoImage {
    /// This use of a co-variable puts a term of λ̄μμ̃ outside the intuitionistic fragment.
    Outside(Name),
    /// The calculus has no such translation or map. The text is the whole message, and names the calculi that have one.
    Unavailable(String),
    /// No clause of the translation matches some part of the expression.
    NoClause,
    /// The clauses of the translation call one another for ever.
    Endless,
    /// The clauses put a part at a place where the target calculus, which has this id, takes another sort.
    IllSorted(&'static str),
    Limit(Limit),
}

impl From<Limit> for NoImage {
    fn from(limit: Limit) -> NoImage {
        NoImage::Limit(limit)
    }
}

impl fmt::Display for NoImage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NoImage::Outside(a) => write!(
                f,
                "the co-variable `{a}` puts this outside the intuitionistic fragment, where each command returns to the nearest `mu`"
            ),
            NoImage::Unavailable(text) => f.write_str(text),
            NoImage::NoClause => f.write_str("a part of this term matches no clause of the translation"),
            NoImage::Endless => f.write_str("on this term the clauses of the translation call one another for ever"),
            NoImage::IllSorted(target) => {
                write!(f, "the clauses give this term an image that is no expression of {target}")
            }
            NoImage::Limit(limit) => limit.fmt(f),
        }
    }
}

impl std::error::Error for NoImage {}
