//! The right side of a rule: how to build it from the parts of a redex.

use super::Pattern;
use super::append::Append;
use crate::syntax::build::{bound, free};
use crate::syntax::{Depth, Expr, Form, Index, Path};

/// From the binders of the pattern that are around a part, to those of the template that are around its new place.
#[derive(Clone, Debug, PartialEq)]
pub struct Move {
    /// The new index for each of the old, innermost first. `None` for a variable that is not bound there.
    inner: Vec<Option<Index>>,
    /// How many binders of the template are around the new place.
    depth: Depth,
    changes_nothing: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Template {
    /// What a letter matched.
    Part(Path, Move),
    Bound(Index),
    Node(Form, Vec<Template>),
    /// A binder of the variable that the redex binds at this path. It keeps its name and its annotation.
    Rebound {
        form: Form,
        binder: Path,
        moved: Move,
        body: Box<Template>,
    },
    /// `[value/x]body`, where the body is under one more binder.
    Substitution {
        value: Box<Template>,
        body: Box<Template>,
    },
    Append(Append, Box<[Template; 2]>),
}

impl Move {
    pub fn new(inner: Vec<Option<Index>>, depth: Depth) -> Move {
        let changes_nothing = inner.iter().copied().eq((0..depth).map(Some));
        Move { inner, depth, changes_nothing }
    }

    #[inline]
    fn of(&self, part: &Expr) -> Expr {
        if self.changes_nothing || part.loose() == 0 {
            return part.clone();
        }
        part.map_loose(&mut |index, under| match self.inner.get(index as usize) {
            None => bound(index - self.inner.len() as Index + self.depth + under),
            Some(Some(index)) => bound(index + under),
            // A rule's conditions leave such a variable only in annotations, which are no part of the term.
            Some(None) => free("X"),
        })
    }
}

impl Template {
    /// Where in the pattern it lies, if it only builds a part of the redex again.
    pub fn place_in(&self, pattern: &Pattern) -> Option<Path> {
        let (form, parts) = match self {
            Template::Part(path, moved) => return moved.changes_nothing.then(|| path.clone()),
            Template::Node(form, parts) => (form, &parts[..]),
            Template::Rebound { form, body, .. } => (form, std::slice::from_ref(&**body)),
            Template::Bound(_) | Template::Substitution { .. } | Template::Append(..) => return None,
        };
        let places: Vec<Path> = parts.iter().map(|part| part.place_in(pattern)).collect::<Option<_>>()?;
        let parent = places.first().filter(|first| !first.is_empty())?.up(1);
        let is_in_order = (0..).zip(&places).all(|(child, place)| *place == parent.join(&[child]));
        let is_same = matches!(pattern.at(&parent), Some(Pattern::Node(own, _)) if own.matches(*form));
        (is_in_order && is_same).then_some(parent)
    }

    /// The redex has the pattern's forms. What stands for its letters is not looked at, other than by `@`.
    pub fn fill(&self, redex: &Expr) -> Expr {
        let at = |path: &Path| redex.at(path).unwrap_or(redex);
        match self {
            Template::Part(path, moved) => moved.of(at(path)),
            Template::Bound(index) => bound(*index),
            Template::Node(form, parts) => Expr::built(*form, |child| parts[child].fill(redex)),
            Template::Rebound { form, binder, moved, body } => {
                let binder = at(binder);
                let annotation = binder.annotation().map(|annotation| moved.of(annotation));
                Expr::new(form.renamed(binder.hint()), [body.fill(redex)]).annotated(annotation)
            }
            Template::Substitution { value, body } => body.fill(redex).instantiate(&value.fill(redex)),
            Template::Append(append, sides) => append.of(&sides[0].fill(redex), &sides[1].fill(redex)),
        }
    }
}
