//! Co-terms and commands.

use super::{Sorted, Sorter};
use crate::calculus::{Calculus, Shape};
use crate::limit::deep;
use crate::notation::document::Fit;
use crate::notation::surface::{Id, Sign, Syn};
use crate::source::Diagnostic;
use crate::syntax::build::{cut, nil};
use crate::syntax::{Expr, Form, Sort};

fn list(elements: Vec<(Form, Expr)>, end: Expr) -> Expr {
    elements.into_iter().rev().fold(end, |l, (form, u)| Expr::new(form, [u, l]))
}

impl Sorter<'_> {
    /// Things side by side, where a co-term must come.
    pub fn coterm(&mut self, row: &[Id]) -> Sorted {
        let (surface, span) = (self.surface, self.surface.span_of(row));
        if let [first, body @ ..] = row
            && !body.is_empty()
        {
            let Some(x) = surface.lone(*first) else { return Err(self.not_a_coterm(row)) };
            self.require(span, "selection `(x) c`", |calculus| {
                !calculus.has_covariables() && calculus.shape >= Shape::Multiary
            })?;
            let read_body = if self.calculus.has_commands() { Self::command_row } else { Self::term_row };
            return deep(|| self.bind(Form::Sel, &x, Sort::Term, |this| read_body(this, body)));
        }
        let id = surface.bare(row[0]);
        match &surface[id] {
            Syn::Row(row) => self.coterm(row),
            Syn::Cons(..) => {
                // A list needs no brackets to be long, so it is read in a loop.
                let (mut elements, mut rest): (Vec<(Form, Expr)>, Id) = (Vec::new(), id);
                while let Syn::Cons(u, l) = surface[rest] {
                    elements.push(self.element(u)?);
                    rest = l;
                }
                Ok(list(elements, self.expr(rest, Sort::CoTerm)?))
            }
            Syn::List(elements) if self.calculus.shape == Shape::Sequent => {
                let elements: Result<Vec<(Form, Expr)>, Diagnostic> =
                    elements.iter().map(|&u| self.element(u)).collect();
                Ok(list(elements?, nil()))
            }
            &Syn::Binder(Sign::MuTilde, ref x, c) if self.calculus.has_covariables() => {
                self.bind(Form::Sel, x, Sort::Term, |this| this.expr(c, Sort::Command))
            }
            &Syn::Name(a) if self.calculus.has_covariables() || self.sort_of(id) == Sort::CoTerm => {
                self.name(a, surface.span(id), Sort::CoTerm)
            }
            Syn::Let(..) | Syn::Ascribed(..) if self.sort_of(id) == Sort::CoTerm => self.expr(id, Sort::CoTerm),
            Syn::Name(_)
            | Syn::Numeral(_)
            | Syn::Braces(_)
            | Syn::Let(..)
            | Syn::Ascribed(..)
            | Syn::Binder(Sign::Lambda | Sign::BigLambda, ..) => Err(self.not_a_coterm(row)),
            _ => Err(self.misplaced(id, Sort::CoTerm)),
        }
    }

    /// What stands before `::`, and the form of list that it makes.
    fn element(&mut self, id: Id) -> Result<(Form, Expr), Diagnostic> {
        if let Syn::List(list) = &self.surface[id]
            && let [ty] = list[..]
            && self.calculus.has_quantifiers()
        {
            self.note_new(Fit::Unlikely);
            return Ok((Form::TypeCons, self.written_type(ty)?));
        }
        Ok(if self.is_type(id) {
            (Form::TypeCons, self.written_type(id)?)
        } else {
            (Form::Cons, self.expr(id, Sort::Term)?)
        })
    }

    /// `outer` is `id` with its parentheses.
    pub fn command(&mut self, id: Id, outer: Id) -> Sorted {
        let (surface, span) = (self.surface, self.surface.span(id));
        match &surface[id] {
            &Syn::Command(t, e) => {
                self.require(span, "command `⟨t | e⟩`", Calculus::has_covariables)?;
                Ok(cut(self.expr(t, Sort::Term)?, self.expr(e, Sort::CoTerm)?))
            }
            Syn::Row(row) => self.command_row(row),
            &Syn::Name(name) if self.sort_of(id) == Sort::Command => self.name(name, span, Sort::Command),
            _ if self.calculus.has_covariables() => {
                Err(self.error(id, format!("a command `<t | e>` must come here, not `{}`", self.text(id))))
            }
            &Syn::Cons(first, _) if matches!(surface[first], Syn::Row(_)) => {
                Err(self.error(id, "a list after a term needs parentheses, as in `f (a :: [])`".to_owned()))
            }
            Syn::Binder(Sign::Lambda | Sign::BigLambda, ..) if outer == id => {
                let message = "a command must come here; a binder reaches as far right as it can, so an abstraction at the head needs parentheses, as in `(\\x. x) []`";
                Err(self.error(id, message.to_owned()))
            }
            Syn::Name(_) | Syn::Numeral(_) | Syn::Braces(_) | Syn::Binder(Sign::Lambda | Sign::BigLambda, ..) => {
                Err(self.term_for_command(outer))
            }
            _ => Err(self.misplaced(id, Sort::Command)),
        }
    }

    /// Things side by side, where a command must come.
    pub fn command_row(&mut self, row: &[Id]) -> Sorted {
        let (head, rest) = (row[0], &row[1..]);
        if rest.is_empty() {
            return self.expr(head, Sort::Command);
        }
        let t = self.expr(head, Sort::Term)?;
        if self.calculus.has_covariables() || self.is_application(row) {
            return Err(self.no_application(row, Sort::Command));
        }
        if rest.len() > 1 && self.surface.lone(rest[0]).is_none() {
            return Err(self.two_coterms(row));
        }
        Ok(cut(t, self.coterm(rest)?))
    }
}
