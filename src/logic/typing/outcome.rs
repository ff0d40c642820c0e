//! This file turns the checker's final state into the outcome of typing. The outcome is a type, or the description of a
//! clash: a pair of types that must be equal and do not unify. The unknowns (unification variables) that are still
//! unsolved get their names here.

use super::checker::Checker;
use super::clash::{Cause, CheckError, Clash};
use super::conversions::{LCONV, place_conversions};
use super::derivation::{Derivation, name_eigenvariables};
use super::position::Position;
use super::resolve::Resolver;
use crate::logic::syntax::build::{free, prop};
use crate::logic::syntax::{Assumptions, Expr, Form, Name, NameSet, Path, TypingProblem};
use crate::support::limit::Limit;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypingVerdict {
    Typed,
    Untypable,
    /// The checker had to guess a quantified type, and then found a clash. The term may still have a type.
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
    /// The index, in pre-order, of the part at `path`.
    pub position: Position,
    pub cause: Cause,
    /// The type that the part at `path` has. If two domains (kinds) clash, this is a domain instead.
    pub has: Expr,
    /// The type or the domain that the enclosing rule needs that part to have.
    pub needed: Expr,
}

/// The result of typing one expression.
#[derive(Clone, Debug)]
pub struct Typing {
    /// The expression that was typed, with the assumptions about its free names.
    pub problem: TypingProblem,
    pub failure: Option<TypingFailure>,
    /// The free variables and co-variables with their types, in the order of their first use. If the term has a goal
    /// `?`, a part that is yet to be written, all the assumed names are included, and the list is sorted by name.
    pub context: Vec<(Name, Expr)>,
    /// The names in `context` that are co-variables.
    pub covariables: NameSet,
    /// The type on the left of the sequent, which only a co-term has.
    pub left_type: Option<Expr>,
    /// The type on the right of the sequent. In λ̄μμ̃ only a term has one.
    pub ty: Option<Expr>,
    pub derivation: Derivation,
    /// The problem's assumptions, with the types that were inferred for the other free names.
    pub(super) assumptions: Arc<Assumptions>,
}

impl Typing {
    /// Whether this name may occur in a type of the derivation, so that a new type variable must avoid it.
    pub fn has_type_name(&self, name: Name) -> bool {
        self.assumptions.reserved_names.contains(&name)
    }

    /// Whether the term needs `LConv`, a rule that converts the type of a co-term and that the paper lacks. The answer
    /// is false if no derivation was recorded.
    pub fn needs_lconv(&self) -> bool {
        self.derivation.iter().any(|(_, inference)| inference.rule == Some(LCONV))
    }

    /// Returns the context `Δ`, which gives the domain (the kind) of each free type variable, in order of name.
    pub fn domains(&self) -> Vec<(Name, Expr)> {
        let known = &self.assumptions.domains;
        // These names occur inside domains, so they are not type variables.
        let domain_variables =
            TypingProblem { assumptions: Arc::clone(&self.assumptions), ..self.problem.clone() }.domain_variables();
        let types = self.context.iter().map(|(_, ty)| ty).chain(&self.left_type).chain(&self.ty);
        let mut names: Vec<Name> =
            types.flat_map(Expr::free_names).filter(|name| !domain_variables.contains(name)).collect();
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

/// Only this many shadowed variables are renamed, innermost first. Each needs one more prime than the last, and a term
/// may bind one name a million times.
const MOST_PRIMED: usize = 20;

/// Generates the names for unsolved unknowns: `A`, `B`, … `Z`, `A1`, and so on.
fn type_variables() -> impl Iterator<Item = Name> {
    let name = |round: u32, letter: char| if round == 0 { letter.to_string() } else { format!("{letter}{round}") };
    (0..).flat_map(move |round| ('A'..='Z').map(move |letter| Name::from(&name(round, letter))))
}

/// Adds primes to the name of each variable that an inner one shadows. A clash between two variables called `X` is then
/// reported as one between `X'` and `X`.
fn prime_shadowed_names(scope: &mut [Name]) {
    let mut taken: NameSet = scope.iter().copied().collect();
    let mut inner_names = NameSet::default();
    // The scope is walked from the inside out, so a name that has been met before is shadowed.
    let shadowed = scope.iter_mut().rev().filter(|name| !inner_names.insert(**name));
    for name in shadowed.take(MOST_PRIMED) {
        while !taken.insert(*name) {
            *name = format!("{name}'").into();
        }
    }
}

/// Describes a clash in `expr` for the user. `resolve` writes the solutions of the unknowns into a type. If the checker
/// has guessed a quantified type, the guess may have caused the clash, so the failure is reported at `first_guess`.
fn describe_clash(
    expr: &Expr,
    clash: &Clash,
    first_guess: Option<Position>,
    mut resolve: impl FnMut(&Expr) -> Expr,
) -> TypingFailure {
    let clash_path = expr.path_to(clash.position).unwrap_or_default();
    // The types may mention the variables that are bound around the node, and those that the node itself binds.
    let mut scope = expr.scope_at(&clash_path);
    scope.extend(expr.at(&clash_path).into_iter().flat_map(Expr::binder_names));
    prime_shadowed_names(&mut scope);
    let mut named = |ty: &Expr| name_eigenvariables(&resolve(ty), &scope);
    let has = named(&clash.has);
    let needed = named(&clash.needed);
    // A guess is never blamed for a fault in an assumption, or for a form that has no typing rule.
    let may_blame_guess = !matches!(clash.cause, Cause::Assumption(_) | Cause::NoRule);
    let first_guess = first_guess.filter(|_| may_blame_guess);
    match first_guess.and_then(|position| Some((position, expr.path_to(position)?))) {
        Some((position, path)) => TypingFailure { path, position, cause: Cause::Guess, has, needed },
        None => TypingFailure { path: clash_path, position: clash.position, cause: clash.cause, has, needed },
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
        let names = type_variables().filter(|name| !taken.contains(name) && !declared.reserved_names.contains(name));
        // While the user proves a given formula, an unknown is called `?A`. A plain `A` would look like one of the
        // formula's atoms. The formula to prove is ascribed to the whole term, as in `(? : A → A)`.
        let is_proof = self.has_goals && !expr.ascriptions().is_empty();
        let mut names = names.map(|name| if is_proof { format!("?{name}").into() } else { name });
        let mut invented_names = Vec::new();
        // An unsolved domain becomes `Prop`, and any other unsolved unknown becomes a new type variable.
        let mut resolver = Resolver::new(&self.unifier, None, |id, _: &Expr| {
            if self.unifier.is_domain(id) {
                return prop();
            }
            invented_names.extend(names.next());
            free(invented_names[invented_names.len() - 1])
        });
        let mut context: Vec<(Name, Expr)> = self.free.iter().map(|(name, ty)| (*name, resolver.resolve(ty))).collect();
        if self.has_goals {
            context.sort_by_key(|(name, _)| *name);
        }
        let [left_type, ty] = [&self.root.left, &self.root.right].map(|ty| ty.as_ref().map(|ty| resolver.resolve(ty)));
        let failure =
            clash.as_ref().map(|clash| describe_clash(expr, clash, self.first_guess, |ty| resolver.resolve(ty)));
        assumptions.domains =
            self.free_domains.iter().map(|(name, domain)| (*name, resolver.resolve(domain))).collect();
        let mut derivation = self.derivation;
        // The resolver caches by address, so the old types are kept alive here until it is done.
        let mut replaced = Vec::new();
        for inference in &mut derivation.inferences {
            let types = [&mut inference.left_type, &mut inference.right_type, &mut inference.argument];
            for ty in types.into_iter().flatten().chain(&mut inference.binds).filter(|ty| !ty.is_ground()) {
                let resolved = resolver.resolve(ty);
                replaced.push(std::mem::replace(ty, resolved));
            }
        }
        // Only the paper's calculi with type operators have a rule that converts between β-equal types.
        if self.calculus.has_type_operators() && self.calculus.paper_calculus_with_same_forms().is_some() {
            place_conversions(&mut derivation, !expr.ascriptions().is_empty());
        }
        assumptions.types = context.iter().cloned().collect();
        assumptions.reserved_names =
            declared.reserved_names.iter().chain(&taken).copied().chain(invented_names).collect();
        Ok(Typing {
            problem: self.problem.clone(),
            failure,
            context,
            covariables: self.covariables,
            left_type,
            ty,
            derivation,
            assumptions: Arc::new(assumptions),
        })
    }
}
