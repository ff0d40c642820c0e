//! From the schema of a right side to its template. No variable may escape its binder on the way.

use super::alphabet::{misplaced, variable_sort};
use super::left::{Left, Letter, lacked, unfit};
use super::schema::{Callee, Schema, SchemaKind};
use super::section::Word;
use crate::logic::rewrite::{Binders, Class, Move, Template};
use crate::logic::syntax::{Form, Name, Sort};
use crate::support::source::Diagnostic;

/// What a right side binds around a place, outermost first, each with its sort.
pub type Scope = [(Binders, Sort)];

fn binders(scope: &Scope) -> Vec<Binders> {
    scope.iter().map(|(binders, _)| *binders).collect()
}

impl Left<'_> {
    pub fn template(&self, schema: &Schema, scope: &Scope) -> Result<Template, Diagnostic> {
        Ok(match &schema.kind {
            SchemaKind::Letter(name) => self.part(&schema.word(*name), schema.sort, scope)?,
            SchemaKind::Node(form, parts) => self.node(schema, *form, parts, scope)?,
            SchemaKind::Filled(name, inside) => {
                let word = schema.word(*name);
                let found = self.letter(*name).and_then(|letter| Some((letter, letter.context?)));
                let (letter, number) = found.ok_or_else(|| lacked(&word))?;
                let may_bind = self.alphabet.context(*name).is_some_and(|context| context.may_bind());
                let own = may_bind.then_some((Binders::OfContext(number), schema.sort));
                let inside = self.template(inside, &[scope, own.as_slice()].concat())?;
                let context = (letter.address.clone(), self.moved(&word, letter, scope)?);
                Template::Filled { number, context, inside: Box::new(inside) }
            }
            SchemaKind::Substitution(x, sides) => {
                let own = self.binding(x, variable_sort(x)?)?;
                let body = self.template(&sides[1], &[scope, &[own]].concat())?;
                Template::Substitution { value: Box::new(self.template(&sides[0], scope)?), body: Box::new(body) }
            }
            SchemaKind::Call(Callee::Function(name), arguments)
                if let Some(known) = self.alphabet.functions.get(name) =>
            {
                let templates = arguments.iter().map(|argument| self.template(argument, scope));
                Template::Call(known.function, arguments[0].sort, templates.collect::<Result<_, _>>()?)
            }
            SchemaKind::Call(..) => return Err(unfit(schema, self.alphabet)),
        })
    }

    /// A variable that the right side binds. One of the left side keeps its sort.
    fn binding(&self, word: &Word, sort: Sort) -> Result<(Binders, Sort), Diagnostic> {
        match self.variable(word.name) {
            _ if self.letter(word.name).is_some() => {
                Err(word.error(format!("`{}` stands for a part, and cannot be bound", word.name)))
            }
            Some(variable) if variable.sort != sort => Err(misplaced(word, variable.sort, sort)),
            _ => Ok((Binders::One(word.name), sort)),
        }
    }

    fn node(&self, schema: &Schema, form: Form, parts: &[Schema], scope: &Scope) -> Result<Template, Diagnostic> {
        let own: Vec<(Binders, Sort)> =
            form.binders().map(|(name, sort)| self.binding(&schema.word(name), sort)).collect::<Result<_, _>>()?;
        let part = |(child, part): (usize, &Schema)| {
            let inner: Vec<(Binders, Sort)> =
                scope.iter().copied().chain(form.binders_over(child).iter().map(|binder| own[*binder])).collect();
            let template = self.template(part, &inner)?;
            let is_variable = |name: Name| self.letter(name).is_none_or(|letter| letter.class == Class::Variable);
            self.refuse_in_variable_place(form, child, part, part.letter().is_some_and(is_variable)).map(|()| template)
        };
        let parts: Vec<Template> = parts.iter().enumerate().map(part).collect::<Result<_, _>>()?;
        let old = form.hints().iter().map(|name| self.variable(*name));
        Ok(match old.clone().flatten().next() {
            Some(first) => Template::Rebound {
                form,
                binders: old.map(|variable| variable.map(|own| (own.node.clone(), own.binder))).collect(),
                annotation: (!schema.passes_to_function(first.name)).then(|| Move::new(&first.scope, &binders(scope))),
                parts,
            },
            None => Template::Node(form, parts),
        })
    }

    fn part(&self, word: &Word, sort: Sort, scope: &Scope) -> Result<Template, Diagnostic> {
        let name = word.name;
        if let Some(place) = scope.iter().rposition(|(binders, _)| *binders == Binders::One(name)) {
            let (_, own) = scope[place];
            return if own == sort {
                Ok(Template::Bound(binders(&scope[place + 1..])))
            } else {
                Err(misplaced(word, own, sort))
            };
        }
        let letter = self.letter(name).ok_or_else(|| match self.variable(name) {
            Some(_) => word.error(format!("`{name}` would escape its binder here")),
            None => lacked(word),
        })?;
        let moved = self.moved(word, letter, scope)?;
        match letter.sort {
            _ if letter.context.is_some() => {
                Err(word.error(format!("`{name}` is a context; say what goes in its hole, as in `{name}[t]`")))
            }
            Some(own) if own != sort => Err(misplaced(word, own, sort)),
            _ => Ok(Template::Part(letter.address.clone(), moved)),
        }
    }

    /// The move of a letter to a place of the right side, where all its variables must still be bound.
    fn moved(&self, word: &Word, letter: &Letter, scope: &Scope) -> Result<Move, Diagnostic> {
        let name = word.name;
        let to = binders(scope);
        let may_occur = |binders: &&Binders| match binders {
            // A type has no variables of terms in it.
            Binders::One(x) if letter.sort == Some(Sort::Type) => {
                self.variable(*x).is_some_and(|x| x.sort == Sort::Type)
            }
            _ => true,
        };
        let is_loose = |binders: &&Binders| !to.contains(binders) && !self.absent.contains(&(**binders, name));
        match letter.scope.iter().filter(may_occur).find(is_loose) {
            None => Ok(Move::new(&letter.scope, &to)),
            Some(Binders::One(x)) => Err(word.error(format!(
                "`{x}` may occur in `{name}`, and would escape its binder here; bind it, substitute for it, or add `if {x} not in {name}`"
            ))),
            Some(Binders::OfContext(number)) => {
                let context = self.letters.iter().find(|letter| letter.context == Some(*number)).map_or(name, |own| own.name);
                Err(word.error(format!(
                    "`{context}` may bind a variable of `{name}`, which would escape its binder here; put `{name}` back in the hole, as in `{context}[{name}]`"
                )))
            }
        }
    }
}
