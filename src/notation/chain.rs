//! Precedence: from a flat chain of parts to a tree. Everything groups to the right, so one pass from the right does it.

use super::surface::{Id, Sign, Surface, Syn, Variable};
use crate::source::{Diagnostic, Span};

pub enum Part {
    Atom(Id),
    Binder(Sign, Box<Variable>),
    Let(Box<Variable>, Id),
    /// `::` or `->`
    Operator(fn(Id, Id) -> Syn),
    Not,
    Colon,
    /// `as`, which gives a type to the one atom before it.
    As,
}

struct Chain<'a> {
    surface: &'a mut Surface,
    source: &'a str,
    /// The atoms since the last operator, rightmost first.
    row: Vec<Id>,
    /// That operator, with its span and its right side.
    rest: Option<(Operator, Span, Id)>,
}

type Operator = fn(Id, Id) -> Syn;

/// `missing` is the error for a chain with nothing in it.
pub fn assemble(
    surface: &mut Surface,
    source: &str,
    parts: impl DoubleEndedIterator<Item = (Part, Span)>,
    missing: impl FnOnce() -> Diagnostic,
) -> Result<Id, Diagnostic> {
    let mut chain = Chain { surface, source, row: Vec::new(), rest: None };
    let mut ascribed: Vec<(Id, Span)> = Vec::new();
    let mut after_as: Option<Id> = None;
    for (part, span) in parts.rev() {
        let prefixed = match part {
            Part::Atom(id) => {
                let ascribed = |ty: Id| chain.surface.add(Syn::Ascribed(id, ty), chain.surface.span_of(&[id, ty]));
                let atom = after_as.take().map_or(id, ascribed);
                chain.row.push(atom);
                continue;
            }
            Part::As => {
                after_as = Some(chain.after(&span)?);
                continue;
            }
            Part::Operator(operator) => {
                chain.rest = Some((operator, span.clone(), chain.after(&span)?));
                continue;
            }
            Part::Colon => {
                ascribed.push((chain.after(&span)?, span));
                continue;
            }
            Part::Not => chain
                .take_row()
                .map(|operand| (Syn::Not(operand), operand))
                .ok_or_else(|| chain.nothing(&span, "after"))?,
            Part::Binder(sign, variable) => chain.after(&span).map(|body| (Syn::Binder(sign, variable, body), body))?,
            Part::Let(variable, value) => chain.after(&span).map(|body| (Syn::Let(variable, value, body), body))?,
        };
        let end = chain.surface.span(prefixed.1).end;
        chain.row.push(chain.surface.add(prefixed.0, span.start..end));
    }
    let Some(mut whole) = chain.take_all()? else {
        return Err(ascribed.last().map_or_else(missing, |(_, colon)| chain.nothing(colon, "before")));
    };
    for (ty, _) in ascribed.into_iter().rev() {
        whole = surface.add(Syn::Ascribed(whole, ty), surface.span_of(&[whole, ty]));
    }
    Ok(whole)
}

impl Chain<'_> {
    fn nothing(&self, span: &Span, side: &str) -> Diagnostic {
        let sign = crate::source::text::shorten(self.source[span.clone()].trim(), 30);
        Diagnostic::at(span.clone(), format!("something must come {side} `{sign}`"))
    }

    fn take_row(&mut self) -> Option<Id> {
        if self.row.len() <= 1 {
            return self.row.pop();
        }
        let row: Box<[Id]> = self.row.drain(..).rev().collect();
        let span = self.surface.span_of(&row);
        Some(self.surface.add(Syn::Row(row), span))
    }

    /// All that has been read since the last `:`.
    fn take_all(&mut self) -> Result<Option<Id>, Diagnostic> {
        match (self.take_row(), self.rest.take()) {
            (left, None) => Ok(left),
            (None, Some((_, span, _))) => Err(self.nothing(&span, "before")),
            (Some(left), Some((operator, _, right))) => {
                Ok(Some(self.surface.add(operator(left, right), self.surface.span_of(&[left, right]))))
            }
        }
    }

    fn after(&mut self, sign: &Span) -> Result<Id, Diagnostic> {
        self.take_all()?.ok_or_else(|| self.nothing(sign, "after"))
    }
}
