//! Types and domains, and how to tell a type from a term.

use super::scope::sort_by_case;
use super::{Sorted, Sorter};
use crate::calculus::{Calculus, Level};
use crate::limit::{Limit, deep};
use crate::notation::surface::{Id, Sign, Syn};
use crate::syntax::build::{arrow, bot, free, not, prop, top};
use crate::syntax::{Expr, Form, Name, Sort};

impl Sorter<'_> {
    /// A whole type, within the size limit.
    pub fn written_type(&mut self, id: Id) -> Sorted {
        let ty = self.ty(id)?;
        Limit::Type.admit(ty.size()).map_err(|limit| self.error(id, limit.to_string()).past_limit())?;
        Ok(ty)
    }

    pub fn ty(&mut self, id: Id) -> Sorted {
        let (surface, id) = (self.surface, self.surface.bare(id));
        let span = surface.span(id);
        deep(|| match &surface[id] {
            &Syn::Name(name) if self.is_domain_name(name) => {
                self.require(span, "domains", Calculus::has_quantifiers)?;
                Err(self.error(id, format!("`{name}` is a domain, but a type must come here")))
            }
            &Syn::Name(name) => self.name(name, span, Sort::Type),
            Syn::Bot => Ok(bot()),
            Syn::Top => Ok(top()),
            &Syn::Not(a) => Ok(not(self.ty(a)?)),
            &Syn::Arrow(a, b) => Ok(arrow(self.ty(a)?, self.ty(b)?)),
            &Syn::Binder(Sign::Forall, ref x, a) => {
                self.require(span, "quantifier `∀X. A`", Calculus::has_quantifiers)?;
                self.bind(Form::Forall, x, Sort::Type, |this| this.ty(a))
            }
            &Syn::Binder(Sign::Lambda | Sign::Operator, ref x, a) => {
                self.require(span, "type operators", Calculus::has_operators)?;
                self.bind(Form::OpLam, x, Sort::Type, |this| this.ty(a))
            }
            Syn::Row(row) => {
                self.require(span, "application of a type to a type", Calculus::has_operators)?;
                let head = self.ty(row[0])?;
                row[1..].iter().try_fold(head, |a, &b| Ok(Expr::new(Form::OpApp, [a, self.ty(b)?])))
            }
            _ => Err(self.error(id, format!("a type must come here, and `{}` is not one", self.text(id)))),
        })
    }

    pub fn domain(&mut self, id: Id) -> Sorted {
        let id = self.surface.bare(id);
        let span = self.surface.span(id);
        deep(|| match self.surface[id] {
            Syn::Name(name) if self.scope.domains.contains(&name) => Ok(free(name)),
            Syn::Name(name) if self.is_domain_name(name) || matches!(name.as_str(), "Type" | "Set") => Ok(prop()),
            Syn::Arrow(d, e) => {
                self.require(span, "type operators", Calculus::has_operators)?;
                Ok(arrow(self.domain(d)?, self.domain(e)?))
            }
            Syn::Name(name) => {
                self.require(span, "domain variables", |calculus| calculus.level == Level::Higher)?;
                Err(self.error(id, format!("a domain must come here; declare this one with `domain {name}`")))
            }
            _ => {
                Err(self
                    .error(id, format!("a domain such as `Prop` must come here, and `{}` is not one", self.text(id))))
            }
        })
    }

    fn is_domain_name(&self, name: Name) -> bool {
        (matches!(name.as_str(), "Prop" | "PROP" | "*") || self.scope.domains.contains(&name))
            && self.meaning(name, Sort::Type).is_none()
    }

    /// Whether what stands after a `:` is a domain. Its last name decides.
    pub fn is_domain(&self, mut id: Id) -> bool {
        loop {
            match self.surface[id] {
                Syn::Parens(inner) | Syn::Arrow(_, inner) => id = inner,
                Syn::Name(name) => return self.calculus.has_quantifiers() && self.is_domain_name(name),
                _ => return false,
            }
        }
    }

    /// Whether an argument is a type. Its head decides; if that is a variable bound on the way, its annotation or else its case.
    pub fn is_type(&self, mut id: Id) -> bool {
        let mut binders = Vec::new();
        while self.calculus.has_quantifiers() {
            id = match &self.surface[id] {
                Syn::Parens(inner) => *inner,
                Syn::Row(row) => row[0],
                Syn::Binder(Sign::Lambda, x, body) => {
                    binders.push(x);
                    *body
                }
                &Syn::Name(name) => {
                    return match binders.iter().rfind(|x| x.name == name) {
                        Some(x) => x
                            .annotation
                            .map_or(sort_by_case(name) == Sort::Type, |annotation| self.is_domain(annotation)),
                        None => self.sort_of_name(name) == Sort::Type,
                    };
                }
                syn => {
                    return matches!(
                        syn,
                        Syn::Bot
                            | Syn::Top
                            | Syn::Not(_)
                            | Syn::Arrow(..)
                            | Syn::Binder(Sign::Forall | Sign::Operator, ..)
                    );
                }
            };
        }
        false
    }
}
