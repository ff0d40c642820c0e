//! This file compiles the right side of a rule or a clause into a *template*, which builds the result from the parts
//! that the left side has matched.
//!
//! The input is a *schema*, which is a parsed expression with metavariables. The file also checks that no variable
//! escapes its binder. For example, `\x. t x => t` is refused, because `x` may occur in `t`, unless the rule adds
//! `if x not in t`.

use super::left::{LeftMetavariable, LeftSideReader, not_a_pattern_error, not_on_left_error};
use super::name_table::{variable_sort, wrong_sort_error};
use super::schema::{Callee, Schema, SchemaKind};
use super::section::SpannedName;
use crate::logic::rewrite::{BinderGroup, Class, Reindexing, Template};
use crate::logic::syntax::{Form, Name, Sort};
use crate::support::source::Diagnostic;

/// The variables that a right side binds around one of its parts, outermost first, each with its sort.
pub type RightSideScope = [(BinderGroup, Sort)];

fn without_sorts(scope: &RightSideScope) -> Vec<BinderGroup> {
    scope.iter().map(|(binders, _)| *binders).collect()
}

impl LeftSideReader<'_> {
    /// Compiles a part of the right side that lies under the binders `scope`.
    pub fn template(&self, schema: &Schema, scope: &RightSideScope) -> Result<Template, Diagnostic> {
        Ok(match &schema.kind {
            SchemaKind::Metavariable(name) => self.template_of_name(&schema.spanned_name(*name), schema.sort, scope)?,
            SchemaKind::Node(form, parts) => self.template_of_node(schema, *form, parts, scope)?,
            // In `D[t]`, the context `D` has `t` in its hole. `number` is the index of `D` among the contexts of the
            // left side.
            SchemaKind::Filled(name, inside) => {
                let ident = schema.spanned_name(*name);
                let found = self.metavariable(*name).and_then(|known| Some((known, known.context?)));
                let (metavariable, number) = found.ok_or_else(|| not_on_left_error(&ident))?;
                // The content of the hole also lies under the variables that the context binds, if it can bind any.
                let may_bind = self.name_table.context(*name).is_some_and(|context| context.may_bind());
                let binding = may_bind.then_some((BinderGroup::OfContext(number), schema.sort));
                let inside = self.template(inside, &[scope, binding.as_slice()].concat())?;
                let context = (metavariable.address.clone(), self.reindexing(&ident, metavariable, scope)?);
                Template::Filled { number, context, inside: Box::new(inside) }
            }
            SchemaKind::Substitution(x, sides) => {
                // The schema is `[value/x]body`.
                let [value, body] = &**sides;
                let binding = self.check_binding(x, variable_sort(x)?)?;
                let body = self.template(body, &[scope, &[binding]].concat())?;
                Template::Substitution { value: Box::new(self.template(value, scope)?), body: Box::new(body) }
            }
            SchemaKind::Call(Callee::Function(name), arguments)
                if let Some(known) = self.name_table.functions.get(name) =>
            {
                let templates = arguments.iter().map(|argument| self.template(argument, scope));
                Template::Call(known.function, arguments[0].sort, templates.collect::<Result<_, _>>()?)
            }
            SchemaKind::Call(..) => return Err(not_a_pattern_error(schema, self.name_table)),
        })
    }

    /// Checks a variable that the right side binds. A variable that the left side binds too must keep its sort.
    fn check_binding(&self, ident: &SpannedName, sort: Sort) -> Result<(BinderGroup, Sort), Diagnostic> {
        match self.variable(ident.name) {
            _ if self.metavariable(ident.name).is_some() => {
                Err(ident.error(format!("`{}` stands for a part, and cannot be bound", ident.name)))
            }
            Some(variable) if variable.sort != sort => Err(wrong_sort_error(ident, variable.sort, sort)),
            _ => Ok((BinderGroup::One(ident.name), sort)),
        }
    }

    fn template_of_node(
        &self,
        schema: &Schema,
        form: Form,
        parts: &[Schema],
        scope: &RightSideScope,
    ) -> Result<Template, Diagnostic> {
        let bindings: Vec<(BinderGroup, Sort)> = form
            .binders()
            .map(|(name, sort)| self.check_binding(&schema.spanned_name(name), sort))
            .collect::<Result<_, _>>()?;
        let part = |(child, part): (usize, &Schema)| {
            let inner: Vec<(BinderGroup, Sort)> =
                scope.iter().copied().chain(form.binders_over(child).iter().map(|binder| bindings[*binder])).collect();
            let template = self.template(part, &inner)?;
            // A name that is not a metavariable of the left side is a variable that the right side binds.
            let is_variable = |name: Name| self.metavariable(name).is_none_or(|known| known.class == Class::Variable);
            self.require_variable_if_form_does(form, child, part, part.as_metavariable().is_some_and(is_variable))
                .map(|()| template)
        };
        let parts: Vec<Template> = parts.iter().enumerate().map(part).collect::<Result<_, _>>()?;
        // In `(mu a. c) u => mu a. pass(c, a, u)`, the right side binds the `a` of the left side again.
        let left_variables = form.binder_names().iter().map(|name| self.variable(*name));
        let first_rebound = left_variables.clone().flatten().next();
        Ok(match first_rebound {
            Some(first) => Template::Rebound {
                form,
                binders: left_variables
                    .map(|variable| variable.map(|variable| (variable.node.clone(), variable.binder)))
                    .collect(),
                // A function may change the type of a variable that it is given, so the annotation is then dropped.
                annotation: (!schema.passes_to_function(first.name))
                    .then(|| Reindexing::new(&first.scope, &without_sorts(scope))),
                parts,
            },
            None => Template::Node(form, parts),
        })
    }

    /// Compiles a name, which is either a variable that the right side binds or a metavariable of the left side.
    fn template_of_name(
        &self,
        ident: &SpannedName,
        sort: Sort,
        scope: &RightSideScope,
    ) -> Result<Template, Diagnostic> {
        let name = ident.name;
        if let Some(index) = scope.iter().rposition(|(binders, _)| *binders == BinderGroup::One(name)) {
            let (_, found) = scope[index];
            return if found == sort {
                // The binders between the variable and its own binder determine its de Bruijn index.
                Ok(Template::Bound(without_sorts(&scope[index + 1..])))
            } else {
                Err(wrong_sort_error(ident, found, sort))
            };
        }
        let metavariable = self.metavariable(name).ok_or_else(|| match self.variable(name) {
            Some(_) => ident.error(format!("`{name}` would escape its binder here")),
            None => not_on_left_error(ident),
        })?;
        let reindexing = self.reindexing(ident, metavariable, scope)?;
        match metavariable.sort {
            _ if metavariable.context.is_some() => {
                Err(ident.error(format!("`{name}` is a context; say what goes in its hole, as in `{name}[t]`")))
            }
            Some(found) if found != sort => Err(wrong_sort_error(ident, found, sort)),
            _ => Ok(Template::Part(metavariable.address.clone(), reindexing)),
        }
    }

    /// Computes how to renumber the de Bruijn indices of a metavariable's part when it is put under the binders
    /// `scope`. Each variable that may occur in the part must be among those binders.
    fn reindexing(
        &self,
        ident: &SpannedName,
        metavariable: &LeftMetavariable,
        scope: &RightSideScope,
    ) -> Result<Reindexing, Diagnostic> {
        let name = ident.name;
        let to = without_sorts(scope);
        let may_occur = |binders: &&BinderGroup| match binders {
            // No term variable can occur in a type.
            BinderGroup::One(x) if metavariable.sort == Some(Sort::Type) => {
                self.variable(*x).is_some_and(|x| x.sort == Sort::Type)
            }
            _ => true,
        };
        // `absent` has a pair for each variable that is known not to occur in a part, as by `if x not in t`.
        let would_escape = |binders: &&BinderGroup| !to.contains(binders) && !self.absent.contains(&(**binders, name));
        match metavariable.scope.iter().filter(may_occur).find(would_escape) {
            None => Ok(Reindexing::new(&metavariable.scope, &to)),
            Some(BinderGroup::One(x)) => Err(ident.error(format!(
                "`{x}` may occur in `{name}`, and would escape its binder here; bind it, substitute for it, or add `if {x} not in {name}`"
            ))),
            Some(BinderGroup::OfContext(number)) => {
                let context = self.metavariables.iter().find(|other| other.context == Some(*number));
                let context = context.map_or(name, |context| context.name);
                Err(ident.error(format!(
                    "`{context}` may bind a variable of `{name}`, which would escape its binder here; put `{name}` back in the hole, as in `{context}[{name}]`"
                )))
            }
        }
    }
}
