//! The right side of a rule: how to build it from the parts of a redex.

use super::function::Calls;
use super::left::{Matched, Unshifted};
use super::{Address, Binders, Function, Move, NoResult, Pattern};
use crate::logic::syntax::build::{bound, leaf};
use crate::logic::syntax::{Binder, Expr, Form, Name, Path, Sort};
use smallvec::SmallVec;
use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq)]
pub enum Template {
    /// What a letter matched.
    Part(Address, Move),
    /// A variable of the right side, with what is bound between its binder and here.
    Bound(Vec<Binders>),
    Node(Form, Vec<Template>),
    /// A node that binds variables of the left side again. They keep their names and their annotation.
    Rebound {
        form: Form,
        /// For each of its variables, the node of the redex that binds it and its place there. `None` for a new one.
        binders: Vec<Option<(Address, Binder)>>,
        /// `None` if the variable is passed to a function. That rewrites its uses, and so may change its type, as λμ does.
        annotation: Option<Move>,
        parts: Vec<Template>,
    },
    /// `[value/x]body`, where the body is under one more binder.
    Substitution {
        value: Box<Template>,
        body: Box<Template>,
    },
    /// `D[inside]`, with the number of the context among those of the left side.
    Filled {
        number: usize,
        context: (Address, Move),
        inside: Box<Template>,
    },
    /// With the sort of the first argument.
    Call(&'static Function, Sort, Vec<Template>),
}

impl Template {
    /// Where in the pattern it lies, if it only builds a part of the redex again.
    pub fn place_in(&self, pattern: &Pattern) -> Option<Path> {
        let (form, parts) = match self {
            Template::Part(address, moved) => return moved.changes_nothing().then(|| address.path.clone()),
            Template::Node(form, parts) | Template::Rebound { form, parts, .. } => (form, parts),
            _ => return None,
        };
        let places: Vec<Path> = parts.iter().map(|part| part.place_in(pattern)).collect::<Option<_>>()?;
        let parent = places.first().filter(|first| !first.is_empty())?.up(1);
        let is_in_order = (0..).zip(&places).all(|(child, place)| *place == parent.join(&[child]));
        let is_same = matches!(pattern.at(&parent), Some(Pattern::Node(own, _)) if own.matches(*form));
        (is_in_order && is_same).then_some(parent)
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

    /// For a left side with no context. The redex has the pattern's forms.
    pub fn fill(&self, redex: &Expr) -> Expr {
        let matched = Matched { roots: &[(Cow::Borrowed(redex), 0)], holes: &[], widths: &[] };
        self.result(matched).unwrap_or_else(NoResult::stand_in)
    }

    #[inline]
    pub(super) fn result(&self, matched: Matched) -> Result<Expr, NoResult> {
        let mut calls = Calls::on(&matched.roots[0].0);
        let built = self.build(matched, &mut calls);
        calls.failure.map_or(Ok(built), |failure| Err(*failure))
    }

    /// What stands for a letter is not looked at, other than by a function.
    pub(super) fn build(&self, matched: Matched, calls: &mut Calls) -> Expr {
        match self {
            Template::Part(address, moved) => match (matched.roots[address.root].1, moved.as_shift()) {
                (0, _) => moved.of(matched.at(address), matched.widths),
                (pending, shift) => matched.at(address).shift(pending + shift.unwrap_or(0)),
            },
            Template::Bound(between) => bound(between.iter().map(|binders| binders.count(matched.widths)).sum()),
            Template::Node(form, parts) => Expr::built(*form, |child| parts[child].build(matched, calls)),
            Template::Rebound { form, binders, annotation, parts } => {
                let hint = |own: Name, old: &Option<(Address, Binder)>| {
                    old.as_ref()
                        .and_then(|(node, binder)| matched.at(node).hints().get(*binder))
                        .copied()
                        .unwrap_or(own)
                };
                let mut old = binders.iter();
                let form = form.renamed_by(|own, _| old.next().map_or(own, |old| hint(own, old)));
                let node = Expr::built(form, |child| parts[child].build(matched, calls));
                let ([Some((old, _))], Some(annotation)) = (&binders[..], annotation) else { return node };
                node.annotated(matched.at(old).annotation().map(|ty| annotation.of(ty, matched.widths)))
            }
            Template::Substitution { value, body } => {
                body.build(matched, calls).instantiate(&value.build(matched, calls))
            }
            Template::Filled { number, context: (address, moved), inside } => {
                let hole = matched.holes.get(*number).cloned().unwrap_or_default();
                let emptied = matched.at(address).replace(&hole, leaf(Form::Bot));
                moved.of(&emptied, matched.widths).replace(&hole, inside.build(matched, calls))
            }
            Template::Call(function, sort, arguments) => {
                let mut arguments: SmallVec<[Unshifted; 3]> =
                    arguments.iter().map(|argument| argument.as_argument(matched, calls)).collect();
                function.call(*sort, &mut arguments, calls)
            }
        }
    }

    fn as_argument<'a>(&self, matched: Matched<'a>, calls: &mut Calls) -> Unshifted<'a> {
        match self {
            Template::Part(address, moved) if moved.changes_nothing() => {
                (Cow::Borrowed(matched.at(address)), matched.roots[address.root].1)
            }
            Template::Part(address, moved) if let Some(shift) = moved.as_shift() => {
                (Cow::Borrowed(matched.at(address)), matched.roots[address.root].1 + shift)
            }
            _ => (Cow::Owned(self.build(matched, calls)), 0),
        }
    }
}
