//! This file turns the schema of a right side into a template, and checks that no variable escapes its binder.

use super::alphabet::{misplaced, variable_sort};
use super::left::{LeftLetter, LeftSideReader, missing_on_left, not_a_pattern};
use super::schema::{Callee, Schema, SchemaKind};
use super::section::Word;
use crate::logic::rewrite::{Binders, Class, Move, Template};
use crate::logic::syntax::{Form, Name, Sort};
use crate::support::source::Diagnostic;

/// The variables that a right side binds around a place, outermost first, each with its sort.
pub type RightSideScope = [(Binders, Sort)];

fn binders(scope: &RightSideScope) -> Vec<Binders> {
    scope.iter().map(|(binders, _)| *binders).collect()
}

impl LeftSideReader<'_> {
    pub fn template(&self, schema: &Schema, scope: &RightSideScope) -> Result<Template, Diagnostic> {
        Ok(match &schema.kind {
            SchemaKind::Letter(name) => self.part(&schema.word(*name), schema.sort, scope)?,
            SchemaKind::Node(form, parts) => self.node(schema, *form, parts, scope)?,
            SchemaKind::Filled(name, inside) => {
                let word = schema.word(*name);
                let found = self.letter(*name).and_then(|letter| Some((letter, letter.context?)));
                let (letter, number) = found.ok_or_else(|| missing_on_left(&word))?;
                let may_bind = self.alphabet.context(*name).is_some_and(|context| context.may_bind());
                let binding = may_bind.then_some((Binders::OfContext(number), schema.sort));
                let inside = self.template(inside, &[scope, binding.as_slice()].concat())?;
                let context = (letter.address.clone(), self.moved(&word, letter, scope)?);
                Template::Filled { number, context, inside: Box::new(inside) }
            }
            SchemaKind::Substitution(x, sides) => {
                let binding = self.binding(x, variable_sort(x)?)?;
                let body = self.template(&sides[1], &[scope, &[binding]].concat())?;
                Template::Substitution { value: Box::new(self.template(&sides[0], scope)?), body: Box::new(body) }
            }
            SchemaKind::Call(Callee::Function(name), arguments)
                if let Some(known) = self.alphabet.functions.get(name) =>
            {
                let templates = arguments.iter().map(|argument| self.template(argument, scope));
                Template::Call(known.function, arguments[0].sort, templates.collect::<Result<_, _>>()?)
            }
            SchemaKind::Call(..) => return Err(not_a_pattern(schema, self.alphabet)),
        })
    }

    /// Checks a variable that the right side binds. If the left side binds it too, it must keep its sort.
    fn binding(&self, word: &Word, sort: Sort) -> Result<(Binders, Sort), Diagnostic> {
        match self.variable(word.name) {
            _ if self.letter(word.name).is_some() => {
                Err(word.error(format!("`{}` stands for a part, and cannot be bound", word.name)))
            }
            Some(variable) if variable.sort != sort => Err(misplaced(word, variable.sort, sort)),
            _ => Ok((Binders::One(word.name), sort)),
        }
    }

    fn node(
        &self,
        schema: &Schema,
        form: Form,
        parts: &[Schema],
        scope: &RightSideScope,
    ) -> Result<Template, Diagnostic> {
        let bindings: Vec<(Binders, Sort)> =
            form.binders().map(|(name, sort)| self.binding(&schema.word(name), sort)).collect::<Result<_, _>>()?;
        let part = |(child, part): (usize, &Schema)| {
            let inner: Vec<(Binders, Sort)> =
                scope.iter().copied().chain(form.binders_over(child).iter().map(|binder| bindings[*binder])).collect();
            let template = self.template(part, &inner)?;
            let is_variable = |name: Name| self.letter(name).is_none_or(|letter| letter.class == Class::Variable);
            self.refuse_in_variable_place(form, child, part, part.letter().is_some_and(is_variable)).map(|()| template)
        };
        let parts: Vec<Template> = parts.iter().enumerate().map(part).collect::<Result<_, _>>()?;
        let old = form.hints().iter().map(|name| self.variable(*name));
        Ok(match old.clone().flatten().next() {
            Some(first) => Template::Rebound {
                form,
                binders: old
                    .map(|variable| variable.map(|variable| (variable.node.clone(), variable.binder)))
                    .collect(),
                annotation: (!schema.passes_to_function(first.name)).then(|| Move::new(&first.scope, &binders(scope))),
                parts,
            },
            None => Template::Node(form, parts),
        })
    }

    fn part(&self, word: &Word, sort: Sort, scope: &RightSideScope) -> Result<Template, Diagnostic> {
        let name = word.name;
        if let Some(place) = scope.iter().rposition(|(binders, _)| *binders == Binders::One(name)) {
            let (_, found) = scope[place];
            return if found == sort {
                Ok(Template::Bound(binders(&scope[place + 1..])))
            } else {
                Err(misplaced(word, found, sort))
            };
        }
        let letter = self.letter(name).ok_or_else(|| match self.variable(name) {
            Some(_) => word.error(format!("`{name}` would escape its binder here")),
            None => missing_on_left(word),
        })?;
        let moved = self.moved(word, letter, scope)?;
        match letter.sort {
            _ if letter.context.is_some() => {
                Err(word.error(format!("`{name}` is a context; say what goes in its hole, as in `{name}[t]`")))
            }
            Some(found) if found != sort => Err(misplaced(word, found, sort)),
            _ => Ok(Template::Part(letter.address.clone(), moved)),
        }
    }

    /// The renumbering of a letter for a place of the right side. All the letter's variables must still be bound there.
    fn moved(&self, word: &Word, letter: &LeftLetter, scope: &RightSideScope) -> Result<Move, Diagnostic> {
        let name = word.name;
        let to = binders(scope);
        let may_occur = |binders: &&Binders| match binders {
            // No term variable can occur in a type.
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
                let context = self.letters.iter().find(|letter| letter.context == Some(*number)).map_or(name, |letter| letter.name);
                Err(word.error(format!(
                    "`{context}` may bind a variable of `{name}`, which would escape its binder here; put `{name}` back in the hole, as in `{context}[{name}]`"
                )))
            }
        }
    }
}
