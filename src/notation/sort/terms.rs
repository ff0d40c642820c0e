//! Terms, in each shape of calculus.

use super::{Sorted, Sorter};
use crate::calculus::{Calculus, Level, NODES_PER_APPLICATION, Shape};
use crate::limit::{Limit, shallow_or_deep};
use crate::notation::document::Fit;
use crate::notation::surface::{Id, Sign, Syn};
use crate::source::{Diagnostic, Span};
use crate::syntax::build::{app, braces, cut, gapp};
use crate::syntax::{Expr, Form, Sort};

/// Each ascription is compared with those before it.
const MOST_ASCRIPTIONS: usize = 100;

/// Whether a calculus has some form.
type Test<'a> = &'a dyn Fn(&Calculus) -> bool;

impl Sorter<'_> {
    /// What `id` is, where something of this sort must come. Parentheses, `let` and `: A` mean the same in every sort.
    pub fn expr(&mut self, id: Id, sort: Sort) -> Sorted {
        let (surface, outer) = (self.surface, id);
        let id = surface.bare(id);
        // A text has at least a byte for each level.
        shallow_or_deep(surface.span(id).len(), || match (&surface[id], sort) {
            (_, Sort::Type) => self.ty(id),
            (Syn::Let(variable, value, body), _) => self.let_in(variable, *value, *body, sort),
            (&Syn::Ascribed(inner, ty), _) => {
                let expr = self.expr(inner, sort)?;
                self.ascribe(expr, sort, ty)
            }
            (_, Sort::Term) => self.term(id),
            (_, Sort::CoTerm) => self.coterm(&[id]),
            (_, Sort::Command) => self.command(id, outer),
        })
    }

    pub fn ascribe(&mut self, expr: Expr, sort: Sort, ty: Id) -> Sorted {
        if sort == Sort::CoTerm || (sort == Sort::Command && self.calculus.has_covariables()) {
            return Err(
                self.error(ty, format!("only a term can be given a type here, and this follows a {}", sort.noun()))
            );
        }
        if expr.ascriptions().len() >= MOST_ASCRIPTIONS {
            return Err(self
                .error(ty, format!("this is past the limit of {MOST_ASCRIPTIONS} different types on one expression"))
                .past_limit());
        }
        Ok(expr.ascribed(self.written_type(ty)?))
    }

    pub fn numeral(&mut self, n: u32, span: Span) -> Sorted {
        // A few digits make millions of nodes, so the numerals of an input share one limit.
        self.numeral_nodes += 1 + n as usize * NODES_PER_APPLICATION;
        Limit::Expression
            .admit(self.numeral_nodes)
            .map_err(|limit| Diagnostic::at(span, limit.to_string()).past_limit())?;
        Ok(self.calculus.numeral(n))
    }

    fn term(&mut self, id: Id) -> Sorted {
        let (surface, span) = (self.surface, self.surface.span(id));
        match &surface[id] {
            &Syn::Name(name) => self.name(name, span, Sort::Term),
            &Syn::Numeral(n) => self.numeral(n, span),
            &Syn::Binder(Sign::Lambda, ref x, t)
                if x.annotation.is_some_and(|annotation| self.is_domain(annotation)) =>
            {
                self.note_new(Fit::Good);
                self.bind(Form::TypeLam, x, Sort::Type, |this| this.expr(t, Sort::Term))
            }
            &Syn::Binder(Sign::Lambda, ref x, t) => {
                self.bind(Form::Lam, x, Sort::Term, |this| this.expr(t, Sort::Term))
            }
            &Syn::Binder(Sign::BigLambda, ref x, t) => {
                self.require(span, "type abstraction `ΛX. t`", Calculus::has_quantifiers)?;
                self.bind(Form::TypeLam, x, Sort::Type, |this| this.expr(t, Sort::Term))
            }
            &Syn::Binder(Sign::Mu, ref a, c) => {
                self.require(span, "`μa. c`", Calculus::has_covariables)?;
                self.bind(Form::Mu, a, Sort::CoTerm, |this| this.expr(c, Sort::Command))
            }
            &Syn::Braces(c) => {
                self.require(span, "`{c}`", |calculus| calculus.shape == Shape::Sequent)?;
                Ok(braces(self.expr(c, Sort::Command)?))
            }
            Syn::Row(row) => self.term_row(row),
            Syn::Blank => Err(self.error(id, "a `?` can stand only for the answer to an exercise".to_owned())),
            _ => Err(self.misplaced(id, Sort::Term)),
        }
    }

    /// Things side by side, where a term must come.
    pub fn term_row(&mut self, row: &[Id]) -> Sorted {
        let (head, mut rest) = (row[0], &row[1..]);
        if !rest.is_empty() && self.is_application(row) {
            self.expr(head, Sort::Term)?;
            return Err(self.no_application(row, Sort::Term));
        }
        if !rest.is_empty() && self.calculus.has_commands() {
            self.command_row(row)?;
            return Err(self.command_for_term(row));
        }
        let mut term = self.expr(head, Sort::Term)?;
        while let [next, after @ ..] = rest {
            // A selection takes all that follows it.
            let taken = if self.calculus.shape == Shape::Explicit && self.surface.lone(*next).is_some() {
                rest.len()
            } else {
                1
            };
            term = match self.calculus.shape {
                Shape::Explicit => cut(term, self.coterm(&rest[..taken])?),
                Shape::Plain => self.apply(term, *next)?,
                _ => self.apply_generalised(term, *next)?,
            };
            rest = &after[taken - 1..];
        }
        Ok(term)
    }

    /// `t u`, `t A` or `t [A]`
    fn apply(&mut self, t: Expr, argument: Id) -> Sorted {
        let ty = match &self.surface[argument] {
            Syn::List(list) if list.len() == 1 && self.calculus.has_quantifiers() => {
                self.weigh_brackets(&t, list[0]);
                Some(list[0])
            }
            _ => self.is_type(argument).then_some(argument),
        };
        Ok(match ty {
            Some(ty) => Expr::new(Form::TypeApp, [t, self.written_type(ty)?]),
            None => app(t, self.expr(argument, Sort::Term)?),
        })
    }

    /// `t [a]` is also a command of λJmse. A small letter in the brackets is a type only if `t` is known to take one,
    /// or perhaps if it is Greek.
    fn weigh_brackets(&mut self, t: &Expr, inside: Id) {
        let mut head = self.surface.bare(inside);
        while let Syn::Row(row) = &self.surface[head] {
            head = self.surface.bare(row[0]);
        }
        let Syn::Name(name) = self.surface[head] else { return };
        let mut function = t;
        while function.form() == Form::TypeApp {
            function = function.body();
        }
        let assumed = if let Form::Free(name) = function.form() { self.assumptions.types.get(&name) } else { None };
        let mut types = function.ascriptions().iter().chain(assumed);
        let takes_type =
            matches!(function.form(), Form::TypeLam(_)) || types.any(|ty| matches!(ty.form(), Form::Forall(_)));
        if !takes_type && self.sort_of_name(name) != Sort::Type && !name.starts_with(char::is_uppercase) {
            self.note_new(if name.is_ascii() { Fit::Unlikely } else { Fit::Fallback });
        }
    }

    /// `t(u, x. v)` or `t(u, l)`
    fn apply_generalised(&mut self, t: Expr, argument: Id) -> Sorted {
        let surface = self.surface;
        let ending = if self.calculus.shape == Shape::General { "x. x" } else { "(x) x" };
        let (u, l) = match &surface[argument] {
            Syn::Tuple(pair) if pair.len() == 2 => (self.expr(pair[0], Sort::Term)?, pair[1]),
            Syn::Tuple(_) => {
                return Err(
                    self.error(argument, format!("a generalised argument has two parts, as in `(u, {ending})`"))
                );
            }
            _ => {
                let message =
                    format!("{} applies a term to a generalised argument, as in `f(a, {ending})`", self.calculus.id);
                return Err(Diagnostic { is_foreign: true, ..self.error(argument, message) });
            }
        };
        let l = match &surface[l] {
            _ if self.calculus.shape == Shape::Multiary => self.expr(l, Sort::CoTerm)?,
            &Syn::Binder(Sign::Dot, ref x, v) => {
                self.bind(Form::Sel, x, Sort::Term, |this| this.expr(v, Sort::Term))?
            }
            syn => {
                if matches!(syn, Syn::Cons(..) | Syn::Row(_)) {
                    self.require(surface.span(l), "co-terms", |calculus| calculus.shape >= Shape::Multiary)?;
                }
                return Err(self.error(l, "a name and a `.` must come here, as in `t(u, x. v)`".to_owned()));
            }
        };
        Ok(gapp(t, u, l))
    }

    /// The error for a form that is of another calculus, or else of another sort.
    pub fn misplaced(&self, id: Id, needed: Sort) -> Diagnostic {
        let is_generalised = |calculus: &Calculus| matches!(calculus.shape, Shape::General | Shape::Multiary);
        let (form, has, sort): (&str, Test, Option<Sort>) = match self.surface[id] {
            Syn::Cons(..) => ("co-term `u :: l`", &|calculus| calculus.shape >= Shape::Multiary, Some(Sort::CoTerm)),
            Syn::List(_) => ("co-term `[]`", &|calculus| calculus.shape == Shape::Sequent, Some(Sort::CoTerm)),
            Syn::Braces(_) => ("`{c}`", &|calculus| calculus.shape == Shape::Sequent, Some(Sort::Term)),
            Syn::Command(..) => ("command `⟨t | e⟩`", &Calculus::has_covariables, Some(Sort::Command)),
            Syn::Binder(Sign::MuTilde, ..) => ("`μ̃x. c`", &Calculus::has_covariables, Some(Sort::CoTerm)),
            Syn::Binder(Sign::Mu, ..) => ("`μa. c`", &Calculus::has_covariables, Some(Sort::Term)),
            Syn::Binder(Sign::Dot, ..) => ("`t(u, x. v)`", &|calculus| calculus.shape == Shape::General, None),
            Syn::Tuple(_) => ("generalised argument `(u, …)`", &is_generalised, None),
            Syn::Binder(Sign::Operator, ..) => {
                ("type operators", &|calculus| calculus.level >= Level::Omega, Some(Sort::Type))
            }
            Syn::Binder(Sign::Forall, ..) | Syn::Arrow(..) | Syn::Not(_) | Syn::Bot | Syn::Top => {
                ("types inside terms", &Calculus::has_quantifiers, Some(Sort::Type))
            }
            _ => ("", &|_| true, Some(Sort::Term)),
        };
        self.require(self.surface.span(id), form, has).err().unwrap_or_else(|| {
            let what = sort.map_or("generalised argument", Sort::noun);
            let hint = match (&self.surface[id], needed) {
                (Syn::Cons(..), Sort::Term) => {
                    "; a binder reaches as far right as it can, so an abstraction before `::` needs parentheses"
                }
                (Syn::Command(..), Sort::Term) => "; put `mu a.` before it",
                _ => "",
            };
            self.error(id, format!("`{}` is a {what}, but a {} must come here{hint}", self.text(id), needed.noun()))
        })
    }
}
