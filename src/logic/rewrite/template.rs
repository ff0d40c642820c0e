//! This file builds the right side of a rule, its *template*, from the parts that the left side has matched.
//!
//! A template may call functions. In `rule pi: {t l} E => t (l @ E)`, `@` appends two lists, and a theory file defines
//! it by clauses such as `[] @ l' = l'`. The right side of each clause is a template too, so functions are also defined
//! here.

use super::calls::{CallBudget, NoResult};
use super::left::{Matched, Unshifted};
use super::{BinderGroup, LeftSide, MetavariableAddress, Pattern, Reindexing};
use crate::logic::signature::Signature;
use crate::logic::syntax::build::{bound, leaf};
use crate::logic::syntax::{BinderIndex, Depth, Expr, Form, Name, Path, Sort};
use crate::support::limit::with_stack_guard;
use smallvec::SmallVec;
use std::borrow::Cow;
use std::sync::OnceLock;

/// A template is the compiled right side of a rule or of a function's clause.
#[derive(Clone, Debug, PartialEq)]
pub enum Template {
    /// The part that a metavariable has matched, and how to renumber its de Bruijn indices for the right side's
    /// binders.
    Part(MetavariableAddress, Reindexing),
    /// A variable that the right side binds. The list has the binders between the variable and its own binder, so
    /// counting their variables gives its de Bruijn index.
    Bound(Vec<BinderGroup>),
    /// A node of this form (a constructor of the syntax). Any variable that it binds is new.
    Node(Form, Vec<Template>),
    /// A node that binds a variable which the left side binds too, as `mu a` does in
    /// `(mu a. c) u => mu a. pass(c, a, u)`. The variable keeps the name and the type annotation that it has in the
    /// redex.
    Rebound {
        form: Form,
        /// There is one entry for each variable of this node. It gives the node of the redex that binds the same
        /// variable, and the variable's index in that node. The entry of a new variable is `None`.
        binders: Vec<Option<(MetavariableAddress, BinderIndex)>>,
        /// How to renumber the type annotation. If the variable is passed to a function, which may change the
        /// variable's type, this is `None` and the annotation is dropped.
        annotation: Option<Reindexing>,
        parts: Vec<Template>,
    },
    /// `[value/x]body`, where the body is under one more binder.
    Substitution { value: Box<Template>, body: Box<Template> },
    /// `D[inside]`, where the context `D` is an expression with a hole. `number` is the index of `D` among the contexts
    /// of the left side.
    Filled { number: usize, context: (MetavariableAddress, Reindexing), inside: Box<Template> },
    /// A call of a function, with the sort of its first argument.
    Call(&'static Function, Sort, Vec<Template>),
}

impl Template {
    /// If this template only rebuilds some part of `pattern` unchanged, returns the path of that part.
    pub fn path_in(&self, pattern: &Pattern) -> Option<Path> {
        let (form, parts) = match self {
            Template::Part(address, reindexing) => return reindexing.changes_nothing().then(|| address.path.clone()),
            Template::Node(form, parts) | Template::Rebound { form, parts, .. } => (form, parts),
            _ => return None,
        };
        // A node is rebuilt unchanged if its parts are the children of one node of the pattern, in order, and that node
        // has the same form.
        let paths: Vec<Path> = parts.iter().map(|part| part.path_in(pattern)).collect::<Option<_>>()?;
        let parent = paths.first().filter(|first| !first.is_empty())?.up(1);
        let is_in_order = (0..).zip(&paths).all(|(child, path)| *path == parent.join(&[child]));
        let matched_node = pattern.at(&parent);
        let has_same_form = matches!(matched_node, Some(Pattern::Node(other, _)) if other.eq_ignoring_names(*form));
        (is_in_order && has_same_form).then_some(parent)
    }

    pub fn has_call(&self) -> bool {
        match self {
            Template::Part(..) | Template::Bound(_) => false,
            Template::Node(_, parts) | Template::Rebound { parts, .. } => parts.iter().any(Template::has_call),
            Template::Substitution { value, body } => value.has_call() || body.has_call(),
            Template::Filled { inside, .. } => inside.has_call(),
            Template::Call(..) => true,
        }
    }

    /// Builds the right side for a redex that has the shape of the pattern. The left side must have no context.
    /// If a call fails, the result is a dummy beyond the size limit, which is refused when the step is taken.
    pub fn fill(&self, redex: &Expr) -> Expr {
        let matched = Matched { roots: &[(Cow::Borrowed(redex), 0)], holes: &[], context_depths: &[] };
        self.try_to_build(matched).unwrap_or_else(NoResult::oversized_stand_in)
    }

    #[inline]
    pub(super) fn try_to_build(&self, matched: Matched) -> Result<Expr, NoResult> {
        let mut calls = CallBudget::for_redex(&matched.roots[0].0);
        let built = self.build(matched, &mut calls);
        calls.error.map_or(Ok(built), |error| Err(*error))
    }

    /// Builds the right side. A call that fails is recorded in `calls`, and the result is then meaningless.
    fn build(&self, matched: Matched, calls: &mut CallBudget) -> Expr {
        match self {
            // A root is the redex, an argument of a function, or the content of a hole. Each root is paired with a
            // *delayed shift*, an amount that has yet to be added to its free de Bruijn indices.
            Template::Part(address, reindexing) => match (matched.roots[address.root].1, reindexing.as_shift()) {
                (0, _) => reindexing.apply(matched.at(address), matched.context_depths),
                // The part is an argument of a function, and its delayed shift is done now, together with the
                // reindexing.
                (delayed_shift, shift) => matched.at(address).shift(delayed_shift + shift.unwrap_or(0)),
            },
            Template::Bound(between) => {
                bound(between.iter().map(|binders| binders.count(matched.context_depths)).sum())
            }
            Template::Node(form, parts) => Expr::from_child_fn(*form, |child| parts[child].build(matched, calls)),
            Template::Rebound { form, binders, annotation, parts } => {
                let kept_name = |new_name: Name, old: &Option<(MetavariableAddress, BinderIndex)>| {
                    old.as_ref()
                        .and_then(|(node, binder)| matched.at(node).binder_names().get(*binder))
                        .copied()
                        .unwrap_or(new_name)
                };
                let mut old = binders.iter();
                let form =
                    form.map_binder_names(|new_name, _| old.next().map_or(new_name, |old| kept_name(new_name, old)));
                let node = Expr::from_child_fn(form, |child| parts[child].build(matched, calls));
                // Only a node that binds exactly one variable can have an annotation.
                let ([Some((old, _))], Some(annotation)) = (&binders[..], annotation) else { return node };
                node.annotated(
                    matched.at(old).binder_annotation().map(|ty| annotation.apply(ty, matched.context_depths)),
                )
            }
            Template::Substitution { value, body } => {
                body.build(matched, calls).instantiate(&value.build(matched, calls))
            }
            Template::Filled { number, context: (address, reindexing), inside } => {
                // The context is renumbered with a dummy leaf in its hole, and the new content is put in afterwards.
                let hole = matched.holes.get(*number).cloned().unwrap_or_default();
                let emptied = matched.at(address).replace(&hole, leaf(Form::Bot));
                reindexing.apply(&emptied, matched.context_depths).replace(&hole, inside.build(matched, calls))
            }
            Template::Call(function, sort, arguments) => {
                let mut arguments: SmallVec<[Unshifted; 3]> =
                    arguments.iter().map(|argument| argument.as_argument(matched, calls)).collect();
                function.call(*sort, &mut arguments, calls)
            }
        }
    }

    /// Builds an argument of a call. A matched part that needs at most a shift is borrowed, and its shift is delayed.
    fn as_argument<'a>(&self, matched: Matched<'a>, calls: &mut CallBudget) -> Unshifted<'a> {
        match self {
            Template::Part(address, reindexing) if reindexing.changes_nothing() => {
                (Cow::Borrowed(matched.at(address)), matched.roots[address.root].1)
            }
            Template::Part(address, reindexing) if let Some(shift) = reindexing.as_shift() => {
                (Cow::Borrowed(matched.at(address)), matched.roots[address.root].1 + shift)
            }
            _ => (Cow::Owned(self.build(matched, calls)), 0),
        }
    }
}

/// One equation of a function, such as `[] @ l' = l'`.
#[derive(Debug)]
pub struct FunctionClause {
    /// The sort of the first argument.
    pub sort: Sort,
    pub left: LeftSide,
    pub right: Template,
}

/// A function of a calculus. Its clauses may call it, so it is created empty and defined afterwards.
pub struct Function {
    pub name: Name,
    body: OnceLock<FunctionBody>,
}

#[derive(Default)]
struct FunctionBody {
    /// A call uses the first clause that matches.
    clauses: Vec<FunctionClause>,
    /// A function is *homomorphic* if, where no clause matches, it keeps the form of its first argument and recurses
    /// into the parts. For such a function, this field has the calculus's signature, which gives the sorts of those
    /// parts.
    homomorphic: Option<&'static Signature>,
    /// Entry `i` is true if some clause matches on argument `i`. A delayed shift of that argument must be done before
    /// matching.
    is_inspected: Vec<bool>,
}

impl Function {
    pub fn new(name: Name) -> &'static Function {
        Box::leak(Box::new(Function { name, body: OnceLock::new() }))
    }

    /// Gives the function its clauses. `homomorphic` has the signature of the calculus if the function recurses into
    /// the parts of a first argument that no clause matches.
    pub fn define(&self, clauses: Vec<FunctionClause>, homomorphic: Option<&'static Signature>) {
        let inspects = |left: &LeftSide, argument: usize| {
            let has_pattern = !left.patterns[argument].is_any();
            // A metavariable that occurs twice on the left side makes the clause compare two parts.
            let mut compared_parts = left.equality_conditions.iter().flat_map(|condition| &condition.0);
            has_pattern || compared_parts.any(|(address, _)| address.root == argument)
        };
        let arity = clauses.first().map_or(0, |clause| clause.left.patterns.len());
        let is_inspected = (0..arity)
            .map(|argument| argument == 0 || clauses.iter().any(|clause| inspects(&clause.left, argument)))
            .collect();
        self.body.get_or_init(|| FunctionBody { clauses, homomorphic, is_inspected });
    }

    /// Applies the function. `sort` is the sort of the first argument.
    pub fn of(&self, sort: Sort, arguments: &[&Expr]) -> Expr {
        let mut arguments: Vec<Unshifted> = arguments.iter().map(|argument| (Cow::Borrowed(*argument), 0)).collect();
        let mut calls = CallBudget::for_redex(&arguments[0].0);
        let result = self.call(sort, &mut arguments, &mut calls);
        calls.error.map_or(result, |error| error.oversized_stand_in())
    }

    fn call(&self, sort: Sort, arguments: &mut [Unshifted], calls: &mut CallBudget) -> Expr {
        if calls.is_spent() {
            return calls.fail(NoResult::Endless(self.name));
        }
        let body = self.body.get_or_init(FunctionBody::default);
        // An argument that some clause inspects must have its delayed shift done first.
        for ((argument, shift), is_inspected) in arguments.iter_mut().zip(&body.is_inspected) {
            if *shift > 0 && *is_inspected {
                *argument = Cow::Owned(argument.shift(std::mem::take(shift)));
            }
        }
        let matched = Matched { roots: arguments, holes: &[], context_depths: &[] };
        let matches = |FunctionClause { sort: clause_sort, left, .. }: &&FunctionClause| {
            *clause_sort == sort
                && left
                    .patterns
                    .iter()
                    .zip(matched.roots)
                    .all(|(pattern, (argument, _))| pattern.is_any() || pattern.matches(argument))
                && left.conditions_hold(matched)
        };
        let first = &*arguments[0].0;
        calls.made += 1;
        calls.unfinished += 1;
        let result = match (body.clauses.iter().find(matches), body.homomorphic) {
            // A shallow call cannot overflow the stack, so it skips the check that `with_stack_guard` makes.
            (Some(clause), _) if calls.unfinished < 16 => clause.right.build(matched, calls),
            (Some(clause), _) => with_stack_guard(|| clause.right.build(matched, calls)),
            // To show a step in outline, the screen replaces parts of the redex by placeholders. No clause matches a
            // placeholder, so the placeholder is returned unchanged.
            (None, _) if first.form().is_stand_in() => first.clone(),
            (None, Some(signature)) => with_stack_guard(|| self.map_over_parts(signature, arguments, calls)),
            (None, None) => calls.fail(NoResult::NoClause(self.name, first.clone(), sort)),
        };
        calls.unfinished -= 1;
        result
    }

    /// Keeps the form of the first argument, and calls the function on each of its parts with the same other arguments.
    fn map_over_parts(&self, signature: &Signature, arguments: &[Unshifted], calls: &mut CallBudget) -> Expr {
        let first = &*arguments[0].0;
        let Some(production) = signature.production(first.form()) else { return first.clone() };
        first.map_children(|child, part| {
            let structure = &production.structure.parts[child];
            // A part that must be a variable, such as the `a` of `[a] t`, is left alone.
            if structure.must_be_variable {
                return part.clone();
            }
            // The other arguments are shifted past the variables that the form binds over this part.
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
