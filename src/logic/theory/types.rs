//! This file compiles and runs the clauses with which a translation translates types.
//!
//! There are two functions on types, which may call each other. `[[A]]` is called *bar*, because in print it has
//! an overline, and `A*` is called *star*. A typical clause is `type (A -> B)* = ~[[B]] -> ~[[A]]`. Lines that start
//! with `variable` or `covariable` give the type that a variable has in the *image*, which is the translated term.
//!
//! One variable of the source may become several in the image, as `a` becomes `g_a` and `k_a`. The variables with one
//! prefix, such as `g`, are a *family*.

use super::left::{LeftSideReader, not_on_left_error};
use super::name_table::NameTable;
use super::schema::{Callee, Schema, SchemaKind};
use crate::logic::rewrite::Pattern;
use crate::logic::syntax::{Expr, Form, Name, Path, Provenance, Sort};
use crate::support::limit::{NODES, with_stack_guard};
use crate::support::source::Diagnostic;
use rustc_hash::FxHashMap;

/// A *stall* is a nested call whose argument is at least as large as the smallest argument of the enclosing calls.
/// After this many stalls in a row, the clauses are taken to call one another for ever.
const MOST_STALLS: u32 = 20;
/// A type up to this size is quicker to translate again than to remember.
const LARGEST_UNCACHED: usize = 8;
/// The maximum number of calls in translating one type.
const MOST_CALLS: usize = 2 * NODES;

/// The right side of a clause for types.
#[derive(Clone, Debug)]
pub enum TypeClauseBody {
    /// The part of the matched type at this path.
    Part(Path),
    /// A type constructor that binds no variable, with its parts.
    Node(Form, Vec<TypeClauseBody>),
    /// `[[A]]`
    Bar(Box<TypeClauseBody>),
    /// `A*`
    Star(Box<TypeClauseBody>),
    /// The same constructor as at the root of the matched type, with these parts. A binder such as `∀X` keeps its name
    /// and its annotation.
    Same(Vec<TypeClauseBody>),
}

/// The clauses that give the types of one family, from lines such as `covariable g_a : A = …`.
#[derive(Clone, Debug)]
pub struct Family {
    pub prefix: Name,
    pub is_of_covariable: bool,
    pub clauses: Vec<(Pattern, TypeClauseBody)>,
}

/// The clauses for types, grouped by the function that they define. A clause is a pattern and its right side.
#[derive(Clone, Debug, Default)]
pub struct TypeClauses {
    pub bar: Vec<(Pattern, TypeClauseBody)>,
    pub star: Vec<(Pattern, TypeClauseBody)>,
    pub variable: Vec<(Pattern, TypeClauseBody)>,
    pub covariable: Vec<(Pattern, TypeClauseBody)>,
    pub families: Vec<Family>,
}

fn type_clause_bodies(left: &LeftSideReader, schemas: &[Schema]) -> Result<Vec<TypeClauseBody>, Diagnostic> {
    schemas.iter().map(|schema| type_clause_body(left, schema)).collect()
}

/// Compiles a type on the right side of a clause whose left side is `left`.
pub fn type_clause_body(left: &LeftSideReader, schema: &Schema) -> Result<TypeClauseBody, Diagnostic> {
    Ok(match &schema.kind {
        SchemaKind::Metavariable(name) => {
            match left.metavariable(*name).ok_or_else(|| not_on_left_error(&schema.spanned_name(*name)))? {
                metavariable if metavariable.sort == Some(Sort::Type) => {
                    TypeClauseBody::Part(metavariable.address.path.clone())
                }
                _ => return Err(schema.error("a type must come here")),
            }
        }
        SchemaKind::Node(form, parts) if form.binder_names().is_empty() => {
            TypeClauseBody::Node(*form, type_clause_bodies(left, parts)?)
        }
        SchemaKind::Call(Callee::Bar, a) => TypeClauseBody::Bar(Box::new(type_clause_body(left, &a[0])?)),
        SchemaKind::Call(Callee::Star, a) => TypeClauseBody::Star(Box::new(type_clause_body(left, &a[0])?)),
        _ => return Err(schema.error("a type must come here")),
    })
}

/// Compiles a clause for types, whose left side matches `subject`.
pub fn type_clause(
    source: &NameTable,
    subject: &Schema,
    right: &Schema,
) -> Result<(Pattern, TypeClauseBody), Diagnostic> {
    let mut left = LeftSideReader::without_contexts(source, std::slice::from_ref(subject))?;
    let body = match (&subject.kind, &right.kind, &left.variables[..]) {
        // A metavariable that occurs twice on the left, as in `A -> A`, gives an equality condition.
        _ if !left.side.equality_conditions.is_empty() => {
            return Err(subject.error("a clause for types may have each letter once on its left"));
        }
        // Both sides start with the same constructor, as in `(forall X. A)* = forall X. [[A]]`. The left side may bind
        // no other variables than those of that constructor.
        (SchemaKind::Node(form, _), SchemaKind::Node(same, parts), variables)
            if form == same && *form != Form::Arrow && variables.len() == form.binder_names().len() =>
        {
            TypeClauseBody::Same(type_clause_bodies(&left, parts)?)
        }
        // The left side binds no variable.
        (.., []) => type_clause_body(&left, right)?,
        _ => return Err(right.error("a clause for types may have one binder, the same at the start of both sides")),
    };
    Ok((left.side.patterns.remove(0), body))
}

/// Why a type could not be translated.
#[derive(Clone, Debug, PartialEq)]
pub enum NoType {
    /// No clause matches this type.
    NoClause(Expr),
    /// The clauses seem to call one another for ever.
    Endless,
}

/// The size of the smallest argument among the enclosing calls, and the number of stalls since the call with that
/// argument.
type SmallestSoFar = (usize, u32);

const NO_ENCLOSING_CALL: SmallestSoFar = (usize::MAX, 0);

struct TypeTranslator<'a> {
    clauses: &'a TypeClauses,
    /// The cache of results, keyed by the addresses of the type and of the function's clauses. A type with shared parts
    /// can be exponentially larger as a tree, and the cache keeps those parts shared in the result. Each entry also
    /// holds the original type, so that its address cannot be reused.
    cache: FxHashMap<[usize; 2], [Expr; 2]>,
    call_count: usize,
}

impl TypeTranslator<'_> {
    /// Applies a function, which is given as its list of clauses, to a type.
    fn call(
        &mut self,
        function: &[(Pattern, TypeClauseBody)],
        ty: &Expr,
        (smallest, stalls): SmallestSoFar,
    ) -> Result<Expr, NoType> {
        let key = [ty.address(), function.as_ptr() as usize];
        if let Some([_, known]) = self.cache.get(&key) {
            return Ok(known.clone());
        }
        let (smallest, stalls) = if ty.size() < smallest { (ty.size(), 0) } else { (smallest, stalls + 1) };
        self.call_count += 1;
        if stalls > MOST_STALLS || self.call_count > MOST_CALLS {
            return Err(NoType::Endless);
        }
        // A pattern that is a metavariable, such as the `X` of `type X* = X`, also matches a constant such as `⊥`.
        let matches_constant =
            |pattern: &Pattern| ty.children().is_empty() && matches!(pattern, Pattern::Metavariable(_));
        let found = function.iter().find(|(pattern, _)| pattern.matches(ty) || matches_constant(pattern));
        let (_, body) = found.ok_or_else(|| NoType::NoClause(ty.clone()))?;
        let image = with_stack_guard(|| self.build(body, ty, (smallest, stalls)))?;
        // The result of `(A -> B)*` gets the provenance of the arrow, so that the stepper can highlight the part of the
        // image that comes from the node under the cursor.
        let keeps_provenance = ty.provenance() != Provenance::default()
            && ty.form() == Form::Arrow
            && std::ptr::eq(function, &self.clauses.star[..]);
        let image = if keeps_provenance { image.with_provenance(ty.provenance()) } else { image };
        if ty.size() > LARGEST_UNCACHED {
            self.cache.insert(key, [ty.clone(), image.clone()]);
        }
        Ok(image)
    }

    /// Builds the right side of a clause that has matched `ty`.
    fn build(&mut self, body: &TypeClauseBody, ty: &Expr, so_far: SmallestSoFar) -> Result<Expr, NoType> {
        let clauses = self.clauses;
        match body {
            TypeClauseBody::Part(path) => Ok(ty.at(path).unwrap_or(ty).clone()),
            TypeClauseBody::Node(_, parts) | TypeClauseBody::Same(parts) => {
                let parts: Vec<Expr> =
                    parts.iter().map(|part| self.build(part, ty, so_far)).collect::<Result<_, _>>()?;
                Ok(match body {
                    TypeClauseBody::Node(form, _) => Expr::from_child_fn(*form, |child| parts[child].clone()),
                    _ => ty.map_children(|child, _| parts[child].clone()),
                })
            }
            TypeClauseBody::Bar(a) => self.build(a, ty, so_far).and_then(|a| self.call(&clauses.bar, &a, so_far)),
            TypeClauseBody::Star(a) => self.build(a, ty, so_far).and_then(|a| self.call(&clauses.star, &a, so_far)),
        }
    }
}

impl TypeClauses {
    fn translator(&self) -> TypeTranslator<'_> {
        TypeTranslator { clauses: self, cache: FxHashMap::default(), call_count: 0 }
    }

    fn run(&self, function: &[(Pattern, TypeClauseBody)], ty: &Expr) -> Result<Expr, NoType> {
        self.translator().call(function, ty, NO_ENCLOSING_CALL)
    }

    /// Builds a type that occurs on the right side of a clause for terms, such as the `B*` of `m B*`. `subject` is the
    /// expression that the clause has matched.
    pub fn built(&self, body: &TypeClauseBody, subject: &Expr) -> Result<Expr, NoType> {
        self.translator().build(body, subject, NO_ENCLOSING_CALL)
    }

    /// Computes `A*`.
    pub fn star(&self, ty: &Expr) -> Result<Expr, NoType> {
        self.run(&self.star, ty)
    }

    /// Computes `[[A]]`.
    pub fn bar(&self, ty: &Expr) -> Result<Expr, NoType> {
        self.run(&self.bar, ty)
    }

    /// Returns the clauses of a family. The family is created if no earlier line has begun it.
    pub(super) fn family(&mut self, prefix: Name, is_of_covariable: bool) -> &mut Vec<(Pattern, TypeClauseBody)> {
        let known = self
            .families
            .iter()
            .position(|family| (family.prefix, family.is_of_covariable) == (prefix, is_of_covariable));
        let index = known.unwrap_or(self.families.len());
        if known.is_none() {
            self.families.push(Family { prefix, is_of_covariable, clauses: Vec::new() });
        }
        &mut self.families[index].clauses
    }

    /// Translates the declaration `name : ty` of a free variable or co-variable. The result has one declaration for
    /// each family, such as `g_a` and `k_a`. It also declares `name` itself, if there is no family or if a `variable`
    /// or `covariable` line without a prefix applies.
    pub fn declarations(&self, name: Name, ty: &Expr, is_covariable: bool) -> Result<Vec<(Name, Expr)>, NoType> {
        let families = self.families.iter().filter(|family| family.is_of_covariable == is_covariable);
        let member = |family: &Family| Ok((format!("{}_{name}", family.prefix).into(), self.run(&family.clauses, ty)?));
        let mut all: Vec<(Name, Expr)> = families.map(member).collect::<Result<_, NoType>>()?;
        let clauses_without_prefix = if is_covariable { &self.covariable } else { &self.variable };
        if all.is_empty() || !clauses_without_prefix.is_empty() {
            all.insert(0, (name, self.of_variable(ty, is_covariable)?));
        }
        Ok(all)
    }

    /// Translates the type of a variable or a co-variable. A variable gets `[[A]]` if there is no `variable` line.
    pub fn of_variable(&self, ty: &Expr, is_covariable: bool) -> Result<Expr, NoType> {
        match is_covariable {
            true => self.run(&self.covariable, ty),
            false if self.variable.is_empty() => self.bar(ty),
            false => self.run(&self.variable, ty),
        }
    }
}
