//! An expression to work on, with what was declared for it.

use super::{Expr, Name, NameMap, NameSet};
use std::sync::Arc;

/// The types and domains that `assume` gives to free names.
#[derive(Clone, Debug, Default)]
pub struct Assumptions {
    /// `Γ`: the types of variables and co-variables.
    pub types: NameMap<Expr>,
    /// `Δ`: the domains of type-level names.
    pub domains: NameMap<Expr>,
    /// The names that declarations use, which an inferred type variable must avoid.
    pub reserved: NameSet,
    /// The first assumption whose type is no proposition, if there is one.
    pub without_domain: Option<WithoutDomain>,
}

/// An assumed name, and the two domains that clash in its type.
#[derive(Clone, Debug)]
pub struct WithoutDomain {
    pub name: Name,
    pub has: Expr,
    pub needed: Expr,
}

impl Assumptions {
    /// The assumptions that concern this expression, so that a file's many terms do not each hold all its declarations.
    pub fn about(&self, expr: &Expr) -> Assumptions {
        let mut names = if self.types.is_empty() && self.domains.is_empty() { Vec::new() } else { expr.free_names() };
        let part = |all: &NameMap<Expr>, names: &[Name]| -> NameMap<Expr> {
            names.iter().filter_map(|name| Some((*name, all.get(name)?.clone()))).collect()
        };
        let types = part(&self.types, &names);
        names.extend(types.values().flat_map(Expr::free_names));
        Assumptions {
            domains: part(&self.domains, &names),
            types,
            reserved: self.reserved.clone(),
            without_domain: None,
        }
    }
}

/// A term, a command or a co-term, with its assumptions. An ascription on the root gives the type that the expression
/// must have or, for a co-term, the type that it must take.
#[derive(Clone, Debug)]
pub struct Problem {
    pub expr: Expr,
    pub assumptions: Arc<Assumptions>,
}

impl Problem {
    /// The problem for a reduct of this expression, under the same declarations and at the same type.
    pub fn with(&self, reduct: Expr) -> Problem {
        let expr = self.expr.ascriptions().iter().fold(reduct, |reduct, ty| reduct.ascribed(ty.clone()));
        Problem { expr, assumptions: Arc::clone(&self.assumptions) }
    }

    /// The domain variables that the problem mentions.
    pub fn domain_variables(&self) -> NameSet {
        let mut names: NameSet = self.assumptions.domains.values().flat_map(Expr::free_names).collect();
        let mut note = |part: &Expr| {
            if part.form().binds_type() {
                names.extend(part.annotation().into_iter().flat_map(Expr::free_names));
            }
        };
        self.assumptions.types.values().chain([&self.expr]).for_each(|expr| expr.visit_all(&mut note));
        names
    }
}

impl From<Expr> for Problem {
    fn from(expr: Expr) -> Problem {
        Problem { expr, assumptions: Arc::default() }
    }
}
