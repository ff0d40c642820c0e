//! A theory's clauses for types: reading them, and running them.

use super::letters::{Left, lacked};
use super::parse::{Node, Syn, Word};
use super::shape::Sorter;
use crate::limit::{NODES, deep};
use crate::rewrite::Pattern;
use crate::source::Diagnostic;
use crate::syntax::build::{arrow, bot};
use crate::syntax::{Expr, Form, Mark, Path, Sort};
use rustc_hash::FxHashMap;

/// Clauses that make this many calls in a row, none on anything smaller, are taken to go on for ever.
const MOST_STALLS: u32 = 20;
/// To translate so small a type again is quicker than to remember it.
const LARGEST_FORGOTTEN: usize = 8;
const MOST_CALLS: usize = 2 * NODES;

#[derive(Clone, Debug)]
pub enum TypeTarget {
    Part(Path),
    Bot,
    Arrow(Box<[TypeTarget; 2]>),
    Bar(Box<TypeTarget>),
    Star(Box<TypeTarget>),
    /// The form of the whole left side, with these parts.
    Same(Vec<TypeTarget>),
}

#[derive(Clone, Debug, Default)]
pub struct TypeClauses {
    pub bar: Vec<(Pattern, TypeTarget)>,
    pub star: Vec<(Pattern, TypeTarget)>,
    pub variable: Vec<(Pattern, TypeTarget)>,
    pub covariable: Vec<(Pattern, TypeTarget)>,
}

pub fn type_target(left: &Left, node: &Node) -> Result<TypeTarget, Diagnostic> {
    let inside = |node: &Node| type_target(left, node);
    let not = |a: TypeTarget| TypeTarget::Arrow(Box::new([a, TypeTarget::Bot]));
    Ok(match &node.syn {
        Syn::Letter(name) => TypeTarget::Part(
            left.letter(*name).ok_or_else(|| lacked(&Word { name: *name, span: node.span.clone() }))?.path.clone(),
        ),
        Syn::Group(parts) if parts.len() == 1 => inside(&parts[0])?,
        Syn::Bot => TypeTarget::Bot,
        Syn::Top => not(TypeTarget::Bot),
        Syn::Not(a) => not(inside(a)?),
        Syn::Arrow(sides) => TypeTarget::Arrow(Box::new([inside(&sides[0])?, inside(&sides[1])?])),
        Syn::Bar(a) => TypeTarget::Bar(Box::new(inside(a)?)),
        Syn::Star(a) => TypeTarget::Star(Box::new(inside(a)?)),
        _ => return Err(Diagnostic::at(node.span.clone(), "a type must come here")),
    })
}

pub fn type_clause(sorter: Sorter, subject: &Node, right: &Node) -> Result<(Pattern, TypeTarget), Diagnostic> {
    if sorter.sort_of(subject) != Sort::Type {
        return Err(Diagnostic::at(subject.span.clone(), "a type must come here, such as `A`, `X` or `A -> B`"));
    }
    let (left, pattern) = Left::read(sorter, subject)?;
    let same = |parts: &[Node]| {
        parts.iter().map(|part| type_target(&left, part)).collect::<Result<_, _>>().map(TypeTarget::Same)
    };
    let target = match (&pattern, &right.syn, &left.binders[..]) {
        (Pattern::Node(form, _), Syn::Binder(binder, x, body), [_]) if *form == binder(x.name) => {
            same(std::slice::from_ref(body))?
        }
        (Pattern::Node(Form::OpApp, _), Syn::Row(row), []) if row.len() == 2 => same(row)?,
        (.., []) => type_target(&left, right)?,
        _ => {
            return Err(Diagnostic::at(
                right.span.clone(),
                "a clause for types may have one binder, the same at the start of both sides",
            ));
        }
    };
    Ok((pattern, target))
}

#[derive(Clone, Debug, PartialEq)]
pub enum NoType {
    NoClause(Expr),
    Endless,
}

/// The smallest type on the way to a call, and how many calls ago that was.
type Descent = (usize, u32);

struct Machine<'a> {
    clauses: &'a TypeClauses,
    /// By the addresses of the type and the function, so that a type that doubles at each level stays shared. The type
    /// is kept, so that no other can get its address.
    done: FxHashMap<[usize; 2], [Expr; 2]>,
    calls: usize,
}

impl Machine<'_> {
    fn call(
        &mut self,
        function: &[(Pattern, TypeTarget)],
        ty: &Expr,
        (smallest, stalls): Descent,
    ) -> Result<Expr, NoType> {
        let key = [ty.address(), function.as_ptr() as usize];
        if let Some([_, known]) = self.done.get(&key) {
            return Ok(known.clone());
        }
        let descent = if ty.size() < smallest { (ty.size(), 0) } else { (smallest, stalls + 1) };
        self.calls += 1;
        if descent.1 > MOST_STALLS || self.calls > MOST_CALLS {
            return Err(NoType::Endless);
        }
        // `⊥` is a constant, which `X` stands for too.
        let is_constant = |pattern: &Pattern| ty.children().is_empty() && matches!(pattern, Pattern::Letter(_));
        let found = function.iter().find(|(pattern, _)| pattern.matches(ty) || is_constant(pattern));
        let (_, target) = found.ok_or_else(|| NoType::NoClause(ty.clone()))?;
        let image = deep(|| self.build(target, ty, descent))?;
        // An arrow keeps its label, by which the cursor finds it in the image.
        let is_labelled =
            ty.mark() != Mark::default() && ty.form() == Form::Arrow && std::ptr::eq(function, &self.clauses.star[..]);
        let image = if is_labelled { image.with_mark(ty.mark()) } else { image };
        if ty.size() > LARGEST_FORGOTTEN {
            self.done.insert(key, [ty.clone(), image.clone()]);
        }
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
            TypeTarget::Same(parts) => {
                let parts: Vec<Expr> =
                    parts.iter().map(|part| self.build(part, ty, descent)).collect::<Result<_, _>>()?;
                Ok(ty.map_children(|child, _| parts[child].clone()))
            }
            TypeTarget::Bar(a) => self.build(a, ty, descent).and_then(|a| self.call(&clauses.bar, &a, descent)),
            TypeTarget::Star(a) => self.build(a, ty, descent).and_then(|a| self.call(&clauses.star, &a, descent)),
        }
    }
}

impl TypeClauses {
    fn machine(&self) -> Machine<'_> {
        Machine { clauses: self, done: FxHashMap::default(), calls: 0 }
    }

    fn run(&self, function: &[(Pattern, TypeTarget)], ty: &Expr) -> Result<Expr, NoType> {
        self.machine().call(function, ty, (usize::MAX, 0))
    }

    /// A type on the right of a clause for terms, whose left side matched `subject`.
    pub fn built(&self, target: &TypeTarget, subject: &Expr) -> Result<Expr, NoType> {
        self.machine().build(target, subject, (usize::MAX, 0))
    }

    /// `A*`
    pub fn star(&self, ty: &Expr) -> Result<Expr, NoType> {
        self.run(&self.star, ty)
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
