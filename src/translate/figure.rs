//! The colon translation `(T : G, K)`: the CGPS figure of §4.2, with the clauses of §4.3, §4.4 and §5.
//! Without its garbage it is the CPS figure of §4.1.
//!
//! `G` and `K` are descriptions that become terms where a clause uses them, at that place's depth.
//! So nothing is shifted and no name can be captured. Every clause uses `K` exactly once.

use super::image::{Image, Successors, Units};
use super::names::OwnNames;
use super::table::{Arrow, Translation, Translator};
use crate::calculus::Shape;
use crate::limit::deep;
use crate::syntax::build::{bound, not, sel, top};
use crate::syntax::{Depth, Expr, Form, Mark, Origin, Role};

/// A variable of the image, by the number of binders above its own.
type Level = Depth;

/// `G`: `height` successors over a base.
#[derive(Clone, Copy)]
struct Garbage<'a> {
    base: Base<'a>,
    height: Units,
}

#[derive(Clone, Copy)]
enum Base<'a> {
    Variable(Level),
    /// A term without loose variables, as the lemmas have.
    Given(&'a Expr),
}

impl Garbage<'_> {
    fn variable(g: Level) -> Self {
        Garbage { base: Base::Variable(g), height: 0 }
    }
}

fn s(garbage: Garbage) -> Garbage {
    Garbage { height: garbage.height + 1, ..garbage }
}

/// A source expression, with the number of source binders above it and the label that it inherits.
#[derive(Clone, Copy)]
struct Part<'a> {
    expr: &'a Expr,
    depth: Depth,
    origin: Origin,
}

impl<'a> Part<'a> {
    fn child(self, child: usize) -> Part<'a> {
        let expr = &self.expr.children()[child];
        let origin = Some(expr.mark().origin()).filter(|origin| *origin != 0).unwrap_or(self.origin);
        Part { expr, depth: self.depth + self.expr.form().scope(), origin }
    }

    fn mark(self, role: Role) -> Mark {
        Mark::new(role, self.origin)
    }
}

/// `K`
#[derive(Clone, Copy)]
enum Continuation<'a> {
    Variable(Level, Part<'a>),
    /// A term without loose variables.
    Given(&'a Expr),
    /// The one for `U :: l` or `(u, l)`, which `owner` is or has.
    Argument {
        owner: Part<'a>,
        u: Part<'a>,
        l: Part<'a>,
        g: Garbage<'a>,
        k: &'a Continuation<'a>,
    },
}

pub struct Figure<I> {
    translation: &'static Translation,
    shape: Shape,
    /// For each source binder in scope, its variable in the image.
    levels: Vec<Level>,
    depth: Depth,
    successors: Successors,
    /// Clauses that may still be unfolded.
    clauses: usize,
    /// The source has its type on every node, and the image's binders are to get theirs.
    annotating: bool,

    translator: Translator,
    built: std::marker::PhantomData<I>,
}

impl<I: Image> Figure<I> {
    pub fn new(translator: Translator) -> Figure<I> {
        Figure {
            translation: translator.translation,
            shape: translator.via().shape,
            levels: Vec::new(),
            depth: 0,
            successors: Successors::new(translator.successor, false),
            clauses: usize::MAX,
            annotating: false,

            translator,
            built: std::marker::PhantomData,
        }
    }

    pub fn unfolding(self, clauses: usize) -> Figure<I> {
        Figure { clauses, ..self }
    }

    pub fn annotating(self) -> Figure<I> {
        Figure { annotating: true, successors: Successors::new(self.translator.successor, true), ..self }
    }

    /// Loose variables stay loose.
    pub fn image(mut self, expr: &Expr) -> I {
        self.whole(expr)
    }

    pub fn clauses_of(mut self, expr: &Expr) -> usize {
        let allowed = self.clauses;
        self.whole(expr);
        allowed - self.clauses
    }

    fn whole(&mut self, expr: &Expr) -> I {
        (self.depth, self.levels) = (expr.loose(), (0..expr.loose()).collect());
        let root = Part { expr, depth: expr.loose(), origin: expr.mark().origin() };
        self.abstracted(root, |this, g, k| this.expression(root, g, k))
    }

    /// `(T : G, K)` for a given `G` and `K`. None of the three has loose variables.
    pub fn given(mut self, expr: &Expr, g: &Expr, k: &Expr) -> I {
        let root = Part { expr, depth: 0, origin: 0 };
        self.expression(root, Garbage { base: Base::Given(g), height: 0 }, &Continuation::Given(k))
    }

    /// `(T : G, K)`
    fn expression(&mut self, part: Part, g: Garbage, k: &Continuation) -> I {
        match part.expr.form() {
            Form::Cut if self.shape == Shape::Sequent => self.command(part, g, k),
            Form::Nil | Form::Cons | Form::TypeCons | Form::Sel(_) => self.coterm(part, g, k),
            _ => self.term(part, g, k),
        }
    }

    /// `t̄`
    fn bar(&mut self, t: Part) -> I {
        if self.unfolds(t) {
            self.abstracted(t, |this, g, k| this.term(t, g, k))
        } else {
            I::node(Form::Bar, [self.quoted(t, t.expr)], t.mark(Role::Plain))
        }
    }

    /// `λgk. body`
    fn abstracted(&mut self, t: Part, body: impl FnOnce(&mut Self, Garbage, &Continuation) -> I) -> I {
        let OwnNames { g, k, .. } = self.translator.names;
        let k_type = |this: &Self| this.type_of(t, |a| not(this.translation.star(a)));
        if !self.translation.has_garbage {
            let unused = Garbage::variable(0);
            return self
                .lam(k, t.mark(Role::Bar), k_type(self), |this, k| body(this, unused, &Continuation::Variable(k, t)));
        }
        self.lam(g, t.mark(Role::Bar), self.annotating.then(top), |this, g| {
            this.lam(k, t.mark(Role::Plain), k_type(this), |this, k| {
                body(this, Garbage::variable(g), &Continuation::Variable(k, t))
            })
        })
    }

    /// `(t : G, K)`
    fn term(&mut self, t: Part, g: Garbage, k: &Continuation) -> I {
        if !self.unfolds(t) {
            return self.colon(t, g, k);
        }
        let is_lean = self.translation.is_lean && self.shape <= Shape::General;
        deep(|| match t.expr.form() {
            // (λx.t : G, K) = [K (λwx. w t̄); G]      (ΛX.t : G, K) = [K (ΛX. t̄); G]
            Form::Lam(_) | Form::TypeLam(_) => {
                self.dropping(t, g, |this| Self::app(t, this.continuation(k), this.value(t)))
            }
            // ({c} : G, K) = (c : s(G), K)
            Form::Braces => self.command(t.child(0), s(g), k),
            // λJms: (t l : G, K) = (t l ; s(G), K)
            Form::Cut => self.cut(t, s(g), k),
            // λJm: (t(u, l) : G, K) = (t : s(G), λm. m (l : s(G), K) ū)
            Form::GApp if self.shape == Shape::Multiary => self.applied(t, t.child(2), s(g), s(g), k),
            // λJ: the same, but an application v gets G. In the lean translations every v does.
            Form::GApp => {
                let passes_g = is_lean || t.child(2).expr.as_sel().is_some_and(|v| v.form() == Form::GApp);
                self.applied(t, t.child(2), s(g), if passes_g { g } else { s(g) }, k)
            }
            // λ: t u is t(u, x.x)
            Form::App => {
                self.applied(t, Part { expr: &sel("x", bound(0)), ..t }, s(g), if is_lean { g } else { s(g) }, k)
            }
            // (x : G, K) = x s(G) K
            _ => self.passing(t, self.quoted(t, t.expr), if is_lean { g } else { s(g) }, k),
        })
    }

    fn applied(&mut self, t: Part, l: Part, g: Garbage, g_of_l: Garbage, k: &Continuation) -> I {
        self.term(t.child(0), g, &Continuation::Argument { owner: t, u: t.child(1), l, g: g_of_l, k })
    }

    /// What an abstraction passes to `K`.
    fn value(&mut self, t: Part) -> I {
        let (w, key, plain) = (self.translator.names.w, t.mark(Role::Key), t.mark(Role::Plain));
        let body = |this: &mut Self, w: Level| Self::app(t, this.variable(w), this.bar(t.child(0)));
        match (t.expr.form(), self.translation.arrow) {
            (Form::TypeLam(_), _) | (_, Arrow::Simple) => self.binder(t, |this| this.bar(t.child(0))),
            (_, Arrow::Contrapositive) => {
                let w_type = self.type_of(t, |ty| not(self.translation.bar(&ty.children()[1])));
                self.lam(w, key, w_type, |this, w| this.binder(t, |this| body(this, w)))
            }
            (_, Arrow::Swapped) => self.binder(t, |this| this.lam(w, plain, None, body)),
        }
    }

    /// `(l : G, K)`
    fn coterm(&mut self, l: Part, g: Garbage, k: &Continuation) -> I {
        // The binder of t(u, x.v) is no expression of its own, and unfolds with its application.
        if (self.shape > Shape::General || l.expr.as_sel().is_none()) && !self.unfolds(l) {
            return self.colon(l, g, k);
        }
        let w_type = self.type_of(l, |a| self.translation.bar(a));
        let (w, mark) = (self.translator.names.w, l.mark(Role::Plain));
        deep(|| match l.expr.form() {
            // ([] : G, K) = λw. w G K
            Form::Nil => self.lam(w, mark, w_type, |this, w| this.passing(l, this.variable(w), g, k)),
            // ((x)c : G, K) = λx. (c : G, K). In λJms and λJm an application under (x) adds no unit.
            Form::Sel(_) => self.binder(l, |this| match (l.child(0), l.expr.body().form()) {
                (c, _) if this.shape == Shape::Sequent => this.command(c, g, k),
                (v, Form::Cut) => this.cut(v, g, k),
                (v, Form::GApp) if this.shape == Shape::Multiary => this.applied(v, v.child(2), g, g, k),
                (v, _) => this.term(v, g, k),
            }),
            // (u :: l : G, K) = λw. w G (λm. m (l : G, K) ū)
            _ => {
                let k = Continuation::Argument { owner: l, u: l.child(0), l: l.child(1), g, k };
                self.lam(w, mark, w_type, |this, w| this.passing(l, this.variable(w), g, &k))
            }
        })
    }

    /// `(c : G, K)`
    fn command(&mut self, c: Part, g: Garbage, k: &Continuation) -> I {
        if self.unfolds(c) { self.cut(c, g, k) } else { self.colon(c, g, k) }
    }

    fn cut(&mut self, c: Part, g: Garbage, k: &Continuation) -> I {
        let (t, l) = (c.child(0), c.child(1));
        match l.expr.form() {
            // (t [] : G, K) = (t : G, K)
            Form::Nil => self.term(t, g, k),
            // (t (u :: l) : G, K) = (t : G, λm. m (l : G, K) ū)
            Form::Cons | Form::TypeCons => {
                self.term(t, g, &Continuation::Argument { owner: l, u: l.child(0), l: l.child(1), g, k })
            }
            // (t (x)c : G, K) = ((x)c : G, K) t̄
            Form::Sel(_) => Self::app(c, self.coterm(l, g, k), self.bar(t)),
            _ => self.colon(c, g, k),
        }
    }

    fn continuation(&mut self, k: &Continuation) -> I {
        let (owner, u, l, g, k) = match *k {
            Continuation::Variable(k, owner) => {
                return I::node(Form::Bound(self.depth - 1 - k), [], owner.mark(Role::Plain));
            }
            Continuation::Given(k) => return I::whole(k.clone()),
            Continuation::Argument { owner, u, l, g, k } => (owner, u, l, g, k),
        };
        let app = |t: I, u: I| Self::app(owner, t, u);
        self.lam(
            self.translator.names.m,
            owner.mark(Role::Plain),
            self.type_of(owner, |a| self.translation.star(a)),
            |this, m| {
                let (m, rest) = (this.variable(m), this.coterm(l, g, k));
                if owner.expr.form() == Form::TypeCons {
                    // λm. (l : G, K) (m B*)
                    let b = this.quoted(u, &this.translation.star(u.expr));
                    return app(rest, I::node(Form::TypeApp, [m, b], owner.mark(Role::Plain)));
                }
                match this.translation.arrow {
                    Arrow::Contrapositive => app(app(m, rest), this.bar(u)),
                    Arrow::Simple => app(rest, app(m, this.bar(u))),
                    Arrow::Swapped => app(app(m, this.bar(u)), rest),
                }
            },
        )
    }
}

mod building;
