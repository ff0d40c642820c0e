//! The pieces that the clauses are made of: binders, variables, garbage and `[t; G]`.

use super::{Base, Continuation, Figure, Garbage, Level, Part};
use crate::syntax::build::{bound, top};
use crate::syntax::{Expr, Form, Mark, Name, Role};
use crate::translate::image::Image;

impl<I: Image> Figure<I> {
    pub(super) fn app(owner: Part, t: I, u: I) -> I {
        I::node(Form::App, [t, u], owner.mark(Role::Plain))
    }

    pub(super) fn variable(&self, level: Level) -> I {
        I::whole(bound(self.depth - 1 - level))
    }

    fn garbage(&mut self, garbage: Garbage) -> I {
        match garbage.base {
            Base::Variable(g) => I::tower(&mut self.successors, self.depth - 1 - g, garbage.height),
            Base::Given(g) => I::whole((0..garbage.height).fold(g.clone(), |g, _| self.successors.succeed(g))),
        }
    }

    /// An abstraction that the translation adds.
    pub(super) fn lam(&mut self, x: Name, mark: Mark, ty: Option<Expr>, body: impl FnOnce(&mut Self, Level) -> I) -> I {
        self.depth += 1;
        let body = body(self, self.depth - 1);
        self.depth -= 1;
        I::node(Form::Lam(x), [body], mark).annotated(ty)
    }

    /// The abstraction that a source binder becomes.
    pub(super) fn binder(&mut self, source: Part, body: impl FnOnce(&mut Self) -> I) -> I {
        let (form, annotation) = match source.expr.form() {
            form @ Form::TypeLam(_) => (form, source.expr.annotation().cloned()),
            Form::Lam(x) => (Form::Lam(x), self.type_of(source, |ty| self.translation.bar(ty.body()))),
            _ => (Form::Lam(source.expr.hint()), self.type_of(source, |a| self.translation.bar(a))),
        };
        // A continuation is built inside binders that it does not see, so the slot may be in use.
        let slot = source.depth as usize;
        self.levels.resize(self.levels.len().max(slot + 1), 0);
        let hidden = std::mem::replace(&mut self.levels[slot], self.depth);
        self.depth += 1;
        let body = body(self);
        self.depth -= 1;
        self.levels[slot] = hidden;
        I::node(form, [body], source.mark(Role::Key)).annotated(annotation)
    }

    /// `head G K`
    pub(super) fn passing(&mut self, owner: Part, head: I, g: Garbage, k: &Continuation) -> I {
        let head = if self.translation.has_garbage { Self::app(owner, head, self.garbage(g)) } else { head };
        Self::app(owner, head, self.continuation(k))
    }

    /// `[t; G]`, which is `(λd. t) G`
    pub(super) fn dropping(&mut self, owner: Part, g: Garbage, t: impl FnOnce(&mut Self) -> I) -> I {
        if !self.translation.has_garbage {
            return t(self);
        }
        let function =
            self.lam(self.translator.names.d, owner.mark(Role::Plain), self.annotating.then(top), |this, _| t(this));
        I::node(Form::App, [function, self.garbage(g)], owner.mark(Role::Drop))
    }

    /// An expression from the scope of `place`, in the scope of the image.
    fn moved(&self, place: Part, expr: &Expr) -> Expr {
        let index = |index| self.depth - 1 - self.levels[(place.depth - 1 - index) as usize];
        expr.map_loose(&mut |loose, under| bound(index(loose) + under))
    }

    /// A variable, a type or source text, as a part of the image.
    pub(super) fn quoted(&self, place: Part, expr: &Expr) -> I {
        match expr.form() {
            Form::Bound(index) => self.variable(self.levels[(place.depth - 1 - index) as usize]),
            form @ Form::Free(_) => I::node(form, [], place.mark(Role::Plain)),
            _ => I::whole(self.moved(place, expr)),
        }
    }

    /// An annotation made from the type that a saturated source has on this part.
    pub(super) fn type_of(&self, part: Part, translate: impl FnOnce(&Expr) -> Expr) -> Option<Expr> {
        part.expr.ascriptions().first().filter(|_| self.annotating).map(|ty| self.moved(part, &translate(ty)))
    }

    /// Takes one clause from the allowance, if there is one and the part is no hole.
    pub(super) fn unfolds(&mut self, part: Part) -> bool {
        let unfolds = self.clauses > 0 && !part.expr.form().is_stand_in();
        self.clauses -= usize::from(unfolds);
        unfolds
    }

    /// `(T : G, K)` as it stands.
    pub(super) fn colon(&mut self, part: Part, g: Garbage, k: &Continuation) -> I {
        let (source, mark) = (self.quoted(part, part.expr), part.mark(Role::Plain));
        if self.translation.has_garbage {
            I::node(Form::Colon, [source, self.garbage(g), self.continuation(k)], mark)
        } else {
            I::node(Form::Colon, [source, self.continuation(k)], mark)
        }
    }
}
