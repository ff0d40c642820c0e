//! A [`TypingProblem`] is an expression together with the declarations of its free names, such as `assume f : A -> B`.
//!
//! A *domain* is the kind of a name at the level of types, such as `Prop` or `Prop -> Prop`.

use super::{Expr, Name, NameMap, NameSet};
use std::sync::Arc;

/// The types and domains that `assume` gives to free names.
#[derive(Clone, Debug, Default)]
pub struct Assumptions {
    /// `Γ`: the types of variables and co-variables.
    pub types: NameMap<Expr>,
    /// `Δ`: the domains of type-level names.
    pub domains: NameMap<Expr>,
    /// The names that occur in declarations. The type checker gives none of them to a type variable that it infers.
    pub reserved_names: NameSet,
    /// The first assumption whose type is ill-kinded, or has a domain other than `Prop`, if there is one.
    pub ill_kinded: Option<IllKindedAssumption>,
}

/// An assumed name whose type is ill-kinded or is not a `Prop`.
#[derive(Clone, Debug)]
pub struct IllKindedAssumption {
    pub name: Name,
    /// The domain of the faulty part of the type.
    pub has: Expr,
    /// The domain that the faulty part should have.
    pub needed: Expr,
}

impl Assumptions {
    /// Keeps only the assumptions that this expression uses. Otherwise each term of a long file would hold a copy of
    /// all the file's declarations.
    pub fn about(&self, expr: &Expr) -> Assumptions {
        let mut names = if self.types.is_empty() && self.domains.is_empty() { Vec::new() } else { expr.free_names() };
        let restricted_to = |all: &NameMap<Expr>, names: &[Name]| -> NameMap<Expr> {
            names.iter().filter_map(|name| Some((*name, all.get(name)?.clone()))).collect()
        };
        let types = restricted_to(&self.types, &names);
        names.extend(types.values().flat_map(Expr::free_names));
        Assumptions {
            domains: restricted_to(&self.domains, &names),
            types,
            reserved_names: self.reserved_names.clone(),
            ill_kinded: None,
        }
    }
}

/// A term, a command or a co-term, with its assumptions. An ascription `: A` on the root says that the expression must
/// have the type `A`. On a co-term, it says that the co-term takes an input of type `A`.
#[derive(Clone, Debug)]
pub struct TypingProblem {
    pub expr: Expr,
    pub assumptions: Arc<Assumptions>,
}

impl TypingProblem {
    /// Makes the problem for a reduct of this expression. The reduct keeps the declarations and the ascribed type.
    pub fn with_reduct(&self, reduct: Expr) -> TypingProblem {
        TypingProblem {
            expr: reduct.ascribed_like(&self.expr, Expr::clone),
            assumptions: Arc::clone(&self.assumptions),
        }
    }

    /// The domain variables that the problem mentions, such as the `Nat` of `domain Nat`. They occur in the assumed
    /// domains, and in the annotations of binders of type variables, such as `∀` and `Λ`.
    pub fn domain_variables(&self) -> NameSet {
        let mut names: NameSet = self.assumptions.domains.values().flat_map(Expr::free_names).collect();
        let mut collect_from = |part: &Expr| {
            if part.form().binds_type() {
                names.extend(part.binder_annotation().into_iter().flat_map(Expr::free_names));
            }
        };
        self.assumptions.types.values().chain([&self.expr]).for_each(|expr| expr.visit_all(&mut collect_from));
        names
    }
}

impl From<Expr> for TypingProblem {
    fn from(expr: Expr) -> TypingProblem {
        TypingProblem { expr, assumptions: Arc::default() }
    }
}
