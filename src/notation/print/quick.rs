//! A short cut for the text of a plain term: one walk, which names each binder as it comes to it and makes no tags.
//!
//! It gives up on what it does not know, and the full printer does the work. A test holds the two to the same text.

use super::{Printer, Script};
use crate::calculus::Shape;
use crate::notation::layout::KEYWORDS;
use crate::notation::names::{FEW_NUMBERS, numbered};
use crate::syntax::{Depth, Expr, Form, Name, NameMap};

/// How often, on average, each node may be looked at to see whether a name would capture it.
const LOOKS_PER_NODE: usize = 32;

enum Next<'e> {
    /// A space, and then the part, in parentheses if it needs them.
    Argument(&'e Expr),
    /// A space, and then the part as it is.
    Bare(&'e Expr),
    /// `::`, and then the rest of a list.
    Rest(&'e Expr),
    Close(char),
    /// The end of a binder's body.
    Unbind,
}

#[derive(Default)]
struct Writer<'e> {
    text: String,
    pending: Vec<Next<'e>>,
    /// The name of each binder in scope, and the depth of the binder that had that name before.
    scope: Vec<(Name, Option<Depth>)>,
    /// The depth of the innermost binder of each name.
    holders: NameMap<Depth>,
    looks: usize,
}

impl Printer {
    pub fn quick_text(&self, expr: &Expr) -> Option<String> {
        let Printer { calculus, script, annotated, compact, lists, .. } = *self;
        let is_plain = !calculus.has_quantifiers() && !matches!(calculus.shape, Shape::General | Shape::Classical);
        if annotated || compact || lists || !is_plain {
            return None;
        }
        let (text, looks) = (String::with_capacity(expr.size() * 3), expr.size() * LOOKS_PER_NODE);
        let mut writer = Writer { text, looks, ..Writer::default() };
        writer.write(expr, script)?;
        while let Some(next) = writer.pending.pop() {
            match next {
                Next::Bare(part) | Next::Rest(part) => {
                    writer.text.push_str(if let Next::Rest(_) = next { " :: " } else { " " });
                    writer.write(part, script)?;
                }
                Next::Argument(part) => {
                    writer.text.push(' ');
                    writer.enclose_if(!is_closed(part));
                    writer.write(part, script)?;
                }
                Next::Close(bracket) => writer.text.push(bracket),
                Next::Unbind => writer.unbind(),
            }
        }
        Some(writer.text)
    }
}

fn is_closed(part: &Expr) -> bool {
    matches!(part.form(), Form::Bound(_) | Form::Free(_) | Form::Nil | Form::Braces)
}

impl<'e> Writer<'e> {
    /// Writes down the left edge of a part, and leaves the rest pending.
    fn write(&mut self, mut part: &'e Expr, script: Script) -> Option<()> {
        loop {
            match (part.form(), part.children()) {
                (Form::Bound(_) | Form::Free(_), _) => return self.variable(part),
                (Form::Nil, _) => {
                    self.text.push_str("[]");
                    return Some(());
                }
                (Form::Braces, _) => {
                    self.text.push('{');
                    self.pending.push(Next::Close('}'));
                }
                (Form::Lam(_), _) => {
                    self.text.push(if script == Script::Paper { 'λ' } else { '\\' });
                    while script != Script::Canonical && part.body().as_lam().is_some() {
                        self.bind(part, " ")?;
                        part = part.body();
                    }
                    self.bind(part, ". ")?;
                }
                (Form::Sel(_), _) => {
                    self.text.push('(');
                    self.bind(part, ") ")?;
                }
                (Form::App, [t, u]) if t.is_variable() => {
                    self.variable(t)?;
                    self.text.push(' ');
                    self.enclose_if(!is_closed(u));
                    part = u;
                    continue;
                }
                (Form::App, [t, u]) => {
                    self.pending.push(Next::Argument(u));
                    self.enclose_if(!is_closed(t) && t.form() != Form::App);
                }
                (Form::Cut, [t, l]) if l.form() == Form::Cons => {
                    self.pending.push(Next::Argument(l));
                    self.enclose_if(!is_closed(t));
                }
                (form @ (Form::Cut | Form::Cons), [t, l]) => {
                    self.pending.push(if form == Form::Cut { Next::Bare(l) } else { Next::Rest(l) });
                    self.enclose_if(!is_closed(t));
                }
                _ => return None,
            }
            part = part.body();
        }
    }

    fn enclose_if(&mut self, is_enclosed: bool) {
        if is_enclosed {
            self.text.push('(');
            self.pending.push(Next::Close(')'));
        }
    }

    #[inline(always)]
    fn variable(&mut self, variable: &Expr) -> Option<()> {
        let name = match variable.form() {
            Form::Bound(index) => self.scope.iter().nth_back(index as usize)?.0,
            Form::Free(name) if !self.holders.contains_key(&name) => name,
            _ => return None,
        };
        let is_keyword = self.text.is_empty() && KEYWORDS.contains(&name.as_str());
        (!is_keyword).then(|| self.text.push_str(&name))
    }

    /// Writes the first name for a binder that captures no bound variable. A free one is seen only when it is met.
    fn bind(&mut self, binder: &Expr, after: &str) -> Option<()> {
        let (hint, depth) = (Some(binder.hint()).filter(|hint| *hint != "Lambda")?, self.scope.len() as Depth);
        let mut names = std::iter::once(hint).chain((1..FEW_NUMBERS).map(|number| numbered(hint, number)));
        let name = loop {
            let name = names.next()?;
            let index = self.holders.get(&name).map(|holder| depth - holder);
            let Some(index) = index.filter(|index| binder.body().may_mention(*index)) else { break name };
            self.looks = self.looks.checked_sub(binder.size())?;
            if !binder.body().mentions(index) {
                break name;
            }
        };
        self.scope.push((name, self.holders.insert(name, depth)));
        self.pending.push(Next::Unbind);
        self.text.extend([name.as_str(), after]);
        Some(())
    }

    fn unbind(&mut self) {
        match self.scope.pop() {
            Some((name, Some(hidden))) => self.holders.insert(name, hidden),
            Some((name, None)) => self.holders.remove(&name),
            None => None,
        };
    }
}
