//! The outcome of typing is a type, or else the data that describe a clash.

use super::checker::Checker;
use super::clash::{Cause, CheckError};
use super::conversions::{LCONV, place_conversions};
use super::derivation::{Derivation, name_eigenvariables};
use super::site::Position;
use super::unify::Resolver;
use crate::logic::syntax::build::{free, prop};
use crate::logic::syntax::{Assumptions, Expr, Form, Name, NameSet, Path, Problem};
use crate::support::limit::Limit;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypingVerdict {
    Typed,
    Untypable,
    NeedsAnnotation,
    /// The calculus has no typing rule for some form of the expression.
    Untyped,
}

impl TypingVerdict {
    pub fn id(self) -> &'static str {
        match self {
            TypingVerdict::Typed => "typed",
            TypingVerdict::Untypable => "untypable",
            TypingVerdict::NeedsAnnotation => "needs-annotation",
            TypingVerdict::Untyped => "untyped",
        }
    }
}

#[derive(Clone, Debug)]
pub struct TypingFailure {
    pub path: Path,
    pub position: Position,
    pub cause: Cause,
    /// The type or the domain that the part at `path` has.
    pub has: Expr,
    /// The type or the domain that the part's place asks for.
    pub needed: Expr,
}

#[derive(Clone, Debug)]
pub struct Typing {
    pub problem: Problem,
    pub failure: Option<TypingFailure>,
    /// The free variables and co-variables with their types, in the order of their first use. If the term has goals,
    /// all the assumed names are listed, sorted by name.
    pub context: Vec<(Name, Expr)>,
    /// The names in `context` that are co-variables.
    pub covariables: NameSet,
    /// The type that a co-term takes.
    pub input: Option<Expr>,
    /// The type on the right of the sequent. In λ̄μμ̃ only a term has one.
    pub ty: Option<Expr>,
    pub derivation: Derivation,
    /// The problem's assumptions, with the types that were inferred for the other free names.
    pub(super) assumptions: Arc<Assumptions>,
}

impl Typing {
    /// Whether a type of the derivation may have this name.
    pub fn has_type_name(&self, name: Name) -> bool {
        self.assumptions.reserved.contains(&name)
    }

    /// Whether the term needs `LConv`, which the paper's figure lacks. The answer is known only with a derivation.
    pub fn needs_lconv(&self) -> bool {
        self.derivation.iter().any(|(_, inference)| inference.rule == Some(LCONV))
    }

    /// The context `Δ`: the domain of each free name at the level of types, sorted by name.
    pub fn domains(&self) -> Vec<(Name, Expr)> {
        let known = &self.assumptions.domains;
        let variables =
            Problem { assumptions: Arc::clone(&self.assumptions), ..self.problem.clone() }.domain_variables();
        let types = self.context.iter().map(|(_, ty)| ty).chain(&self.input).chain(&self.ty);
        let mut names: Vec<Name> = types.flat_map(Expr::free_names).filter(|name| !variables.contains(name)).collect();
        names.extend(known.keys());
        names.sort_unstable();
        names.dedup();
        names.into_iter().map(|name| (name, known.get(&name).cloned().unwrap_or_else(prop))).collect()
    }

    pub fn verdict(&self) -> TypingVerdict {
        match &self.failure {
            None => TypingVerdict::Typed,
            Some(TypingFailure { cause: Cause::Guess, .. }) => TypingVerdict::NeedsAnnotation,
            Some(TypingFailure { cause: Cause::NoRule, .. }) => TypingVerdict::Untyped,
            Some(_) => TypingVerdict::Untypable,
        }
    }
}

/// A term may bind one name a million times, so only this many of the innermost hidden variables get primes.
const MOST_PRIMED: usize = 20;

/// The names for unknown types: `A`, `B`, … `Z`, `A1`, and so on.
fn type_variables() -> impl Iterator<Item = Name> {
    let name = |round: u32, letter: char| if round == 0 { letter.to_string() } else { format!("{letter}{round}") };
    (0..).flat_map(move |round| ('A'..='Z').map(move |letter| Name::from(&name(round, letter))))
}

/// Gives a prime to each variable that an inner one hides, so that a clash between the two shows which is which.
fn tell_apart(scope: &mut [Name]) {
    let mut taken: NameSet = scope.iter().copied().collect();
    let mut inner = NameSet::default();
    for name in scope.iter_mut().rev().filter(|name| !inner.insert(**name)).take(MOST_PRIMED) {
        while !taken.insert(*name) {
            *name = format!("{name}'").into();
        }
    }
}

impl Checker<'_> {
    /// Names the unknowns that are left, and writes the solutions into every type.
    pub fn conclude(self, result: Result<(), CheckError>) -> Result<Typing, Limit> {
        let clash = match result {
            Ok(()) => None,
            Err(CheckError::Clash(clash)) => Some(clash),
            Err(CheckError::Limit(limit)) => return Err(limit),
        };
        let expr = &self.problem.expr;
        let mut assumptions = Assumptions::default();
        let mut taken = NameSet::default();
        expr.visit_all(|part| {
            if let Form::Free(name) | Form::TypeLam(name) = part.form() {
                taken.insert(name);
            }
        });
        let declared = &self.problem.assumptions;
        let names = type_variables().filter(|name| !taken.contains(name) && !declared.reserved.contains(name));
        // In a proof of a given formula, what is still unknown must not look like an atom.
        let is_proof = self.has_goals && !expr.ascriptions().is_empty();
        let mut names = names.map(|name| if is_proof { format!("?{name}").into() } else { name });
        let mut invented = Vec::new();
        let mut resolver = Resolver::new(&self.unifier, None, |id, _: &Expr| {
            if self.unifier.is_domain(id) {
                return prop();
            }
            invented.extend(names.next());
            free(invented[invented.len() - 1])
        });
        let mut context: Vec<(Name, Expr)> = self.free.iter().map(|(name, ty)| (*name, resolver.resolve(ty))).collect();
        if self.has_goals {
            context.sort_by_key(|(name, _)| *name);
        }
        let [input, ty] = [&self.root.left, &self.root.right].map(|ty| ty.as_ref().map(|ty| resolver.resolve(ty)));
        let failure = clash.as_ref().map(|clash| {
            let place = expr.path_to(clash.position).unwrap_or_default();
            let mut scope = expr.scope_at(&place);
            scope.extend(expr.at(&place).into_iter().flat_map(Expr::hints));
            tell_apart(&mut scope);
            let mut named = |ty: &Expr| name_eigenvariables(&resolver.resolve(ty), &scope);
            let has = named(&clash.has);
            let needed = named(&clash.needed);
            let guess = self.guess.filter(|_| !matches!(clash.cause, Cause::Assumption(_) | Cause::NoRule));
            match guess.and_then(|position| Some((position, expr.path_to(position)?))) {
                Some((position, path)) => TypingFailure { path, position, cause: Cause::Guess, has, needed },
                None => TypingFailure { path: place, position: clash.position, cause: clash.cause, has, needed },
            }
        });
        assumptions.domains =
            self.free_domains.iter().map(|(name, domain)| (*name, resolver.resolve(domain))).collect();
        let mut derivation = self.derivation;
        let mut replaced = Vec::new();
        for inference in &mut derivation.inferences {
            let types = [&mut inference.input, &mut inference.output, &mut inference.argument];
            for ty in types.into_iter().flatten().chain(&mut inference.binds).filter(|ty| !ty.is_ground()) {
                let resolved = resolver.resolve(ty);
                replaced.push(std::mem::replace(ty, resolved));
            }
        }
        if self.calculus.has_operators() && self.calculus.paper_equivalent().is_some() {
            place_conversions(&mut derivation, !expr.ascriptions().is_empty());
        }
        assumptions.types = context.iter().cloned().collect();
        assumptions.reserved = declared.reserved.iter().chain(&taken).copied().chain(invented).collect();
        Ok(Typing {
            problem: self.problem.clone(),
            failure,
            context,
            covariables: self.covariables,
            input,
            ty,
            derivation,
            assumptions: Arc::new(assumptions),
        })
    }
}
