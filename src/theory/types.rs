//! Running a theory's clauses for types.

use super::clauses::{TypeClauses, TypeTarget};
use crate::limit::deep;
use crate::rewrite::Pattern;
use crate::syntax::Expr;
use crate::syntax::build::{arrow, bot};
use rustc_hash::FxHashMap;

/// Clauses that make this many calls in a row, none on anything smaller, are taken to go on for ever.
const MOST_STALLS: u32 = 20;
const MOST_CALLS: usize = 5_000_000;

#[derive(Clone, Debug, PartialEq)]
pub enum NoType {
    NoClause(Expr),
    Endless,
}

/// The smallest type on the way to a call, and how many calls ago that was.
type Descent = (usize, u32);

struct Machine<'a> {
    clauses: &'a TypeClauses,
    /// By the type and the function, so that a type that doubles at each level stays shared.
    done: FxHashMap<(Expr, usize), Expr>,
}

impl Machine<'_> {
    fn call(
        &mut self,
        function: &[(Pattern, TypeTarget)],
        ty: &Expr,
        (smallest, stalls): Descent,
    ) -> Result<Expr, NoType> {
        let key = (ty.clone(), function.as_ptr() as usize);
        if let Some(known) = self.done.get(&key) {
            return Ok(known.clone());
        }
        let descent = if ty.size() < smallest { (ty.size(), 0) } else { (smallest, stalls + 1) };
        if descent.1 > MOST_STALLS || self.done.len() > MOST_CALLS {
            return Err(NoType::Endless);
        }
        // `⊥` is a constant, which `X` stands for too.
        let is_constant = |pattern: &Pattern| *ty == bot() && matches!(pattern, Pattern::Letter(_));
        let found = function.iter().find(|(pattern, _)| pattern.matches(ty) || is_constant(pattern));
        let (_, target) = found.ok_or_else(|| NoType::NoClause(ty.clone()))?;
        let image = deep(|| self.build(target, ty, descent))?;
        self.done.insert(key, image.clone());
        Ok(image)
    }

    fn build(&mut self, target: &TypeTarget, ty: &Expr, descent: Descent) -> Result<Expr, NoType> {
        let clauses = self.clauses;
        match target {
            TypeTarget::Part(path) => Ok(ty.at(path).unwrap_or(ty).clone()),
            TypeTarget::Bot => Ok(bot()),
            TypeTarget::Arrow(sides) => {
                Ok(arrow(self.build(&sides[0], ty, descent)?, self.build(&sides[1], ty, descent)?))
            }
            TypeTarget::Bar(a) => self.build(a, ty, descent).and_then(|a| self.call(&clauses.bar, &a, descent)),
            TypeTarget::Star(a) => self.build(a, ty, descent).and_then(|a| self.call(&clauses.star, &a, descent)),
        }
    }
}

impl TypeClauses {
    fn run(&self, function: &[(Pattern, TypeTarget)], ty: &Expr) -> Result<Expr, NoType> {
        Machine { clauses: self, done: FxHashMap::default() }.call(function, ty, (usize::MAX, 0))
    }

    /// `[[A]]`
    pub fn bar(&self, ty: &Expr) -> Result<Expr, NoType> {
        self.run(&self.bar, ty)
    }

    /// The type that a variable or a co-variable of this type has in the image.
    pub fn of_variable(&self, ty: &Expr, is_covariable: bool) -> Result<Expr, NoType> {
        match is_covariable {
            true => self.run(&self.covariable, ty),
            false if self.variable.is_empty() => self.bar(ty),
            false => self.run(&self.variable, ty),
        }
    }
}
