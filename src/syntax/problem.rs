//! An expression to work on, with what was declared for it.

use super::{Expr, Name};
use std::sync::Arc;
use ustr::{UstrMap, UstrSet};

/// What `assume` says of free names.
#[derive(Clone, Debug, Default)]
pub struct Assumptions {
    /// `Γ`: the types of variables and co-variables.
    pub types: UstrMap<Expr>,
    /// `Δ`: the domains of type-level names.
    pub domains: UstrMap<Expr>,
    /// The names that declarations use, which an inferred type variable must avoid.
    pub reserved: UstrSet,
}

impl Assumptions {
    /// Only what concerns this expression, so that a file's many terms do not each hold all its declarations.
    pub fn about(&self, expr: &Expr) -> Assumptions {
        let mut names = if self.types.is_empty() && self.domains.is_empty() { Vec::new() } else { expr.free_names() };
        let part = |all: &UstrMap<Expr>, names: &[Name]| -> UstrMap<Expr> {
            names.iter().filter_map(|name| Some((*name, all.get(name)?.clone()))).collect()
        };
        let types = part(&self.types, &names);
        names.extend(types.values().flat_map(Expr::free_names));
        Assumptions { domains: part(&self.domains, &names), types, reserved: self.reserved.clone() }
    }
}

/// A term or a command. The type that it must have is an ascription on its root.
#[derive(Clone, Debug)]
pub struct Problem {
    pub expr: Expr,
    pub assumptions: Arc<Assumptions>,
}

impl Problem {
    /// A reduct, under the same declarations and at the same type.
    pub fn with(&self, reduct: Expr) -> Problem {
        let expr = self.expr.ascriptions().iter().fold(reduct, |reduct, ty| reduct.ascribed(ty.clone()));
        Problem { expr, assumptions: Arc::clone(&self.assumptions) }
    }
}

impl From<Expr> for Problem {
    fn from(expr: Expr) -> Problem {
        Problem { expr, assumptions: Arc::default() }
    }
}
