//! This file reads and runs a translation's clauses for types.

use super::alphabet::Alphabet;
use super::left::{LeftSideReader, missing_on_left};
use super::schema::{Callee, Schema, SchemaKind};
use crate::logic::rewrite::Pattern;
use crate::logic::syntax::{Expr, Form, Mark, Name, Path, Sort};
use crate::support::limit::{NODES, deep};
use crate::support::source::Diagnostic;
use rustc_hash::FxHashMap;

/// Clauses that make this many calls in a row, none on a smaller type, are taken to go on for ever.
const MOST_STALLS: u32 = 20;
/// A type up to this size is quicker to translate again than to remember.
const LARGEST_UNCACHED: usize = 8;
const MOST_CALLS: usize = 2 * NODES;

#[derive(Clone, Debug)]
pub enum TypeTarget {
    Part(Path),
    /// A form that binds nothing.
    Node(Form, Vec<TypeTarget>),
    Bar(Box<TypeTarget>),
    Star(Box<TypeTarget>),
    /// The form of the whole left side, with these parts.
    Same(Vec<TypeTarget>),
}

/// The clauses of lines such as `covariable g_a : A = …`, which type the variables with one prefix.
#[derive(Clone, Debug)]
pub struct Family {
    pub prefix: Name,
    pub is_of_covariable: bool,
    pub clauses: Vec<(Pattern, TypeTarget)>,
}

#[derive(Clone, Debug, Default)]
pub struct TypeClauses {
    pub bar: Vec<(Pattern, TypeTarget)>,
    pub star: Vec<(Pattern, TypeTarget)>,
    pub variable: Vec<(Pattern, TypeTarget)>,
    pub covariable: Vec<(Pattern, TypeTarget)>,
    /// The clauses for the types of variables with a prefix, such as `g_a`.
    pub families: Vec<Family>,
}

fn type_targets(left: &LeftSideReader, schemas: &[Schema]) -> Result<Vec<TypeTarget>, Diagnostic> {
    schemas.iter().map(|schema| type_target(left, schema)).collect()
}

pub fn type_target(left: &LeftSideReader, schema: &Schema) -> Result<TypeTarget, Diagnostic> {
    Ok(match &schema.kind {
        SchemaKind::Letter(name) => match left.letter(*name).ok_or_else(|| missing_on_left(&schema.word(*name)))? {
            letter if letter.sort == Some(Sort::Type) => TypeTarget::Part(letter.address.path.clone()),
            _ => return Err(schema.error("a type must come here")),
        },
        SchemaKind::Node(form, parts) if form.hints().is_empty() => TypeTarget::Node(*form, type_targets(left, parts)?),
        SchemaKind::Call(Callee::Bar, a) => TypeTarget::Bar(Box::new(type_target(left, &a[0])?)),
        SchemaKind::Call(Callee::Star, a) => TypeTarget::Star(Box::new(type_target(left, &a[0])?)),
        _ => return Err(schema.error("a type must come here")),
    })
}

pub fn type_clause(source: &Alphabet, subject: &Schema, right: &Schema) -> Result<(Pattern, TypeTarget), Diagnostic> {
    let mut left = LeftSideReader::without_contexts(source, std::slice::from_ref(subject))?;
    let target = match (&subject.kind, &right.kind, &left.variables[..]) {
        _ if !left.side.repeats.is_empty() => {
            return Err(subject.error("a clause for types may have each letter once on its left"));
        }
        (SchemaKind::Node(form, _), SchemaKind::Node(same, parts), variables)
            if form == same && *form != Form::Arrow && variables.len() == form.hints().len() =>
        {
            TypeTarget::Same(type_targets(&left, parts)?)
        }
        (.., []) => type_target(&left, right)?,
        _ => return Err(right.error("a clause for types may have one binder, the same at the start of both sides")),
    };
    Ok((left.side.patterns.remove(0), target))
}

#[derive(Clone, Debug, PartialEq)]
pub enum NoType {
    NoClause(Expr),
    Endless,
}

/// The size of the smallest type on the way to a call, and how many calls ago that type was met.
type SmallestSoFar = (usize, u32);

struct TypeTranslator<'a> {
    clauses: &'a TypeClauses,
    /// Each result is remembered by the addresses of the type and the function, so that a type that doubles at each
    /// level stays shared. The type is stored with its image, so that no other type can get its address.
    done: FxHashMap<[usize; 2], [Expr; 2]>,
    calls: usize,
}

impl TypeTranslator<'_> {
    fn call(
        &mut self,
        function: &[(Pattern, TypeTarget)],
        ty: &Expr,
        (smallest, stalls): SmallestSoFar,
    ) -> Result<Expr, NoType> {
        let key = [ty.address(), function.as_ptr() as usize];
        if let Some([_, known]) = self.done.get(&key) {
            return Ok(known.clone());
        }
        let so_far = if ty.size() < smallest { (ty.size(), 0) } else { (smallest, stalls + 1) };
        self.calls += 1;
        if so_far.1 > MOST_STALLS || self.calls > MOST_CALLS {
            return Err(NoType::Endless);
        }
        // A letter such as `X` also matches a constant such as `⊥`.
        let is_constant = |pattern: &Pattern| ty.children().is_empty() && matches!(pattern, Pattern::Letter(_));
        let found = function.iter().find(|(pattern, _)| pattern.matches(ty) || is_constant(pattern));
        let (_, target) = found.ok_or_else(|| NoType::NoClause(ty.clone()))?;
        let image = deep(|| self.build(target, ty, so_far))?;
        // An arrow keeps its label, by which the cursor finds it in the image.
        let is_labelled =
            ty.mark() != Mark::default() && ty.form() == Form::Arrow && std::ptr::eq(function, &self.clauses.star[..]);
        let image = if is_labelled { image.with_mark(ty.mark()) } else { image };
        if ty.size() > LARGEST_UNCACHED {
            self.done.insert(key, [ty.clone(), image.clone()]);
        }
        Ok(image)
    }

    fn build(&mut self, target: &TypeTarget, ty: &Expr, so_far: SmallestSoFar) -> Result<Expr, NoType> {
        let clauses = self.clauses;
        match target {
            TypeTarget::Part(path) => Ok(ty.at(path).unwrap_or(ty).clone()),
            TypeTarget::Node(_, parts) | TypeTarget::Same(parts) => {
                let parts: Vec<Expr> =
                    parts.iter().map(|part| self.build(part, ty, so_far)).collect::<Result<_, _>>()?;
                Ok(match target {
                    TypeTarget::Node(form, _) => Expr::built(*form, |child| parts[child].clone()),
                    _ => ty.map_children(|child, _| parts[child].clone()),
                })
            }
            TypeTarget::Bar(a) => self.build(a, ty, so_far).and_then(|a| self.call(&clauses.bar, &a, so_far)),
            TypeTarget::Star(a) => self.build(a, ty, so_far).and_then(|a| self.call(&clauses.star, &a, so_far)),
        }
    }
}

impl TypeClauses {
    fn translator(&self) -> TypeTranslator<'_> {
        TypeTranslator { clauses: self, done: FxHashMap::default(), calls: 0 }
    }

    fn run(&self, function: &[(Pattern, TypeTarget)], ty: &Expr) -> Result<Expr, NoType> {
        self.translator().call(function, ty, (usize::MAX, 0))
    }

    /// Builds a type on the right side of a clause for terms, whose left side has matched `subject`.
    pub fn built(&self, target: &TypeTarget, subject: &Expr) -> Result<Expr, NoType> {
        self.translator().build(target, subject, (usize::MAX, 0))
    }

    /// Computes `A*`.
    pub fn star(&self, ty: &Expr) -> Result<Expr, NoType> {
        self.run(&self.star, ty)
    }

    /// Computes `[[A]]`.
    pub fn bar(&self, ty: &Expr) -> Result<Expr, NoType> {
        self.run(&self.bar, ty)
    }

    /// The clauses for the variables with a prefix. The list is created if no earlier line has begun it.
    pub(super) fn family(&mut self, prefix: Name, is_of_covariable: bool) -> &mut Vec<(Pattern, TypeTarget)> {
        let known = self
            .families
            .iter()
            .position(|family| (family.prefix, family.is_of_covariable) == (prefix, is_of_covariable));
        let place = known.unwrap_or(self.families.len());
        self.families.extend(known.is_none().then(|| Family { prefix, is_of_covariable, clauses: Vec::new() }));
        &mut self.families[place].clauses
    }

    /// The declarations that a free variable or co-variable has in the context of the image. They are for the variables
    /// that belong to it, and for itself if it has a clause or no such variables.
    pub fn declarations(&self, name: Name, ty: &Expr, is_covariable: bool) -> Result<Vec<(Name, Expr)>, NoType> {
        let families = self.families.iter().filter(|family| family.is_of_covariable == is_covariable);
        let member = |family: &Family| Ok((format!("{}_{name}", family.prefix).into(), self.run(&family.clauses, ty)?));
        let mut all: Vec<(Name, Expr)> = families.map(member).collect::<Result<_, NoType>>()?;
        if all.is_empty() || !if is_covariable { &self.covariable } else { &self.variable }.is_empty() {
            all.insert(0, (name, self.of_variable(ty, is_covariable)?));
        }
        Ok(all)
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
