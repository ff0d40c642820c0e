//! The functions that right sides call, such as `@`.

use super::left::{Matched, Unshifted};
use super::{LeftSide, Template};
use crate::logic::signature::Signature;
use crate::logic::syntax::build::{app, leaf};
use crate::logic::syntax::{Depth, Expr, Form, Name, Sort};
use crate::support::limit::{NODES, deep};
use smallvec::SmallVec;
use std::borrow::Cow;
use std::sync::OnceLock;

/// One step may make so many calls, and so many more for each node of its redex.
const MOST_CALLS: (usize, usize) = (100_000, 50);
/// The same for calls that are inside one another.
const DEEPEST: (usize, usize) = (200, 4);

#[derive(Debug)]
pub struct FunctionClause {
    /// The sort of the first argument.
    pub sort: Sort,
    pub left: LeftSide,
    pub right: Template,
}

/// Its clauses may call it, so it is made first and gets them afterwards.
pub struct Function {
    pub name: Name,
    body: OnceLock<Body>,
}

#[derive(Default)]
struct Body {
    /// The first that matches is used.
    clauses: Vec<FunctionClause>,
    /// For a `homomorphic` function, the table that gives the sorts of the parts.
    homomorphic: Option<&'static Signature>,
    /// For each argument, whether some clause looks at it.
    is_inspected: Vec<bool>,
}

/// Why a right side could not be built.
#[derive(Clone, Debug)]
pub enum NoResult {
    /// With the function, and its first argument with the sort of that.
    NoClause(Name, Expr, Sort),
    Endless(Name),
}

/// The account of the calls that one right side makes.
pub(super) struct Calls {
    redex_size: usize,
    made: usize,
    open: usize,
    pub failure: Option<Box<NoResult>>,
}

impl Calls {
    #[inline]
    pub fn on(redex: &Expr) -> Calls {
        Calls { redex_size: redex.size().min(NODES), made: 0, open: 0, failure: None }
    }

    fn fail(&mut self, failure: NoResult) -> Expr {
        self.failure.get_or_insert_with(|| Box::new(failure));
        leaf(Form::Bot)
    }
}

impl NoResult {
    /// A result that is past the size limit. Whoever takes a step refuses that, and so no wrong term is ever shown.
    pub(super) fn stand_in(self) -> Expr {
        (0..=NODES.ilog2()).fold(leaf(Form::Hole(Name::default())), |half, _| app(half.clone(), half))
    }
}

impl Function {
    pub fn new(name: Name) -> &'static Function {
        Box::leak(Box::new(Function { name, body: OnceLock::new() }))
    }

    pub fn define(&self, clauses: Vec<FunctionClause>, homomorphic: Option<&'static Signature>) {
        let inspects = |left: &LeftSide, argument: usize| {
            !left.patterns[argument].is_any()
                || left.repeats.iter().flat_map(|repeat| &repeat.0).any(|(own, _)| own.root == argument)
        };
        let arity = clauses.first().map_or(0, |clause| clause.left.patterns.len());
        let is_inspected =
            (0..arity).map(|own| own == 0 || clauses.iter().any(|clause| inspects(&clause.left, own))).collect();
        self.body.get_or_init(|| Body { clauses, homomorphic, is_inspected });
    }

    /// The result for these arguments, the first of which has this sort.
    pub fn of(&self, sort: Sort, arguments: &[&Expr]) -> Expr {
        let mut arguments: Vec<Unshifted> = arguments.iter().map(|argument| (Cow::Borrowed(*argument), 0)).collect();
        let mut calls = Calls::on(&arguments[0].0);
        let result = self.call(sort, &mut arguments, &mut calls);
        calls.failure.map_or(result, |failure| failure.stand_in())
    }

    pub(super) fn call(&self, sort: Sort, arguments: &mut [Unshifted], calls: &mut Calls) -> Expr {
        let allowed = |(fixed, for_each): (usize, usize)| fixed + for_each * calls.redex_size;
        if calls.failure.is_some() || calls.made > allowed(MOST_CALLS) || calls.open > allowed(DEEPEST) {
            return calls.fail(NoResult::Endless(self.name));
        }
        let body = self.body.get_or_init(Body::default);
        for ((argument, shift), _) in arguments
            .iter_mut()
            .zip(&body.is_inspected)
            .filter(|((_, shift), is_inspected)| *shift > 0 && **is_inspected)
        {
            *argument = Cow::Owned(argument.shift(std::mem::take(shift)));
        }
        let matched = Matched { roots: arguments, holes: &[], widths: &[] };
        let matches = |FunctionClause { sort: own, left, .. }: &&FunctionClause| {
            *own == sort
                && left
                    .patterns
                    .iter()
                    .zip(matched.roots)
                    .all(|(pattern, (argument, _))| pattern.is_any() || pattern.matches(argument))
                && left.conditions_hold(matched)
        };
        let first = &*arguments[0].0;
        calls.made += 1;
        calls.open += 1;
        let result = match (body.clauses.iter().find(matches), body.homomorphic) {
            (Some(clause), _) if calls.open < 16 => clause.right.build(matched, calls),
            (Some(clause), _) => deep(|| clause.right.build(matched, calls)),
            // A view may ask what becomes of a redex whose parts it has left out.
            (None, _) if first.form().is_stand_in() => first.clone(),
            (None, Some(signature)) => deep(|| self.on_parts(signature, arguments, calls)),
            (None, None) => calls.fail(NoResult::NoClause(self.name, first.clone(), sort)),
        };
        calls.open -= 1;
        result
    }

    fn on_parts(&self, signature: &Signature, arguments: &[Unshifted], calls: &mut Calls) -> Expr {
        let first = &*arguments[0].0;
        let Some(production) = signature.production(first.form()) else { return first.clone() };
        first.map_children(|child, part| {
            let structure = &production.structure.parts[child];
            if structure.is_variable {
                return part.clone();
            }
            let others = arguments[1..]
                .iter()
                .map(|(other, shift)| (Cow::Borrowed(&**other), shift + structure.under.len() as Depth));
            let mut inner: SmallVec<[Unshifted; 3]> = [(Cow::Borrowed(part), 0)].into_iter().chain(others).collect();
            self.call(structure.sort, &mut inner, calls)
        })
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Function) -> bool {
        std::ptr::eq(self, other)
    }
}

impl std::fmt::Debug for Function {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}
