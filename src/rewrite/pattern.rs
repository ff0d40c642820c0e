//! The left side of a rule or of a clause.

use crate::syntax::{Expr, Form, Index};
use std::mem::discriminant;

/// What a letter matches, among the things of its sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Any,
    Variable,
    /// `V`: a variable or an abstraction
    Value,
    /// `E`: a co-term that is no selection
    Context,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Letter(Class),
    /// The variable of a binder of the pattern.
    Bound(Index),
    Node(Form, Vec<Pattern>),
}

impl Class {
    #[inline]
    pub fn has(self, form: Form) -> bool {
        match self {
            Class::Any => true,
            Class::Variable => matches!(form, Form::Bound(_) | Form::Free(_) | Form::Eigen(_)),
            Class::Value => matches!(form, Form::Lam(_) | Form::TypeLam(_)) || Class::Variable.has(form),
            Class::Context => !matches!(form, Form::Sel(_)),
        }
    }
}

impl Pattern {
    #[inline(always)]
    pub fn matches(&self, expr: &Expr) -> bool {
        match self {
            Pattern::Node(form, parts) => discriminant(form) == discriminant(&expr.form()) && all_match(parts, expr),
            Pattern::Letter(class) => class.has(expr.form()),
            Pattern::Bound(index) => matches!(expr.form(), Form::Bound(found) if found == *index),
        }
    }

    /// How many levels down it looks.
    pub fn reach(&self) -> usize {
        let Pattern::Node(_, parts) = self else { return 0 };
        parts
            .iter()
            .filter(|part| **part != Pattern::Letter(Class::Any))
            .map(|part| 1 + part.reach())
            .max()
            .unwrap_or(0)
    }

    pub fn at(&self, path: &[u8]) -> Option<&Pattern> {
        path.iter().try_fold(self, |pattern, child| match pattern {
            Pattern::Node(_, parts) => parts.get(usize::from(*child)),
            Pattern::Letter(_) | Pattern::Bound(_) => None,
        })
    }
}

fn all_match(parts: &[Pattern], expr: &Expr) -> bool {
    // A plain letter needs no look at its child, which is often not in the cache.
    let matches = |(part, child): (&Pattern, &Expr)| matches!(part, Pattern::Letter(Class::Any)) || part.matches(child);
    parts.iter().zip(expr.children()).all(matches)
}
