//! This file compiles the right side of a translation's clause, such as `(\x. t : G, K) = [K (\w x. w [[t]]); G]`.
//!
//! The left side calls one of the translation's functions. The first argument, here `\x. t`, is the *subject*: a
//! pattern for an expression of the source calculus. The other arguments are *parameters*. In the paper they are the
//! continuation `K` and the *garbage* `G`, an argument that is passed along only to be discarded. The right side is a
//! term of the target calculus, with further calls in it. `[[t]]` is the *image* of `t`, which is its whole
//! translation.
//!
//! A source variable may become several variables with prefixes, as `a` becomes `g_a` and `k_a`. Their *owner* is `a`.

use super::clause_body::{Abstraction, Call, ClauseBody, ClauseFunction, ClauseNode, ClauseSubject, ImageVariables};
use super::left::{LeftSideReader, not_on_left_error};
use super::name_table::variable_sort;
use super::schema::{Callee, Schema, SchemaKind};
use super::section::SpannedName;
use super::types::type_clause_body;
use crate::logic::matcher::Phrase;
use crate::logic::rewrite::{BinderGroup, Class};
use crate::logic::syntax::{BinderIndex, DeBruijnIndex, Form, Name, Path, Sort};
use crate::support::source::Diagnostic;

/// The name of the built-in function in `s(G)`, which wraps the garbage in one more layer, called a unit.
pub const SUCCESSOR: &str = "s";

/// Reads the parameters on the left side of a clause. Each must be a name that the left side does not use otherwise.
pub fn parameters(phrases: &[Phrase], left: &LeftSideReader) -> Result<Vec<SpannedName>, Diagnostic> {
    let mut parameters: Vec<SpannedName> = Vec::new();
    for phrase in phrases {
        let name =
            phrase.name().filter(|name| parameters.iter().all(|known| known.name != *name) && !left.has_name(*name));
        let name = name.ok_or_else(|| phrase.error("a parameter is a name that the clause has for nothing else"))?;
        parameters.push(SpannedName { name, span: phrase.span() });
    }
    Ok(parameters)
}

/// Splits a name such as `g_a` into its prefix `g` and its owner `a`.
pub(super) fn prefix_and_owner(name: Name) -> Option<[Name; 2]> {
    name.rsplit_once('_').filter(|(prefix, _)| !prefix.is_empty()).map(|(prefix, owner)| [prefix.into(), owner.into()])
}

/// `def name(A, …) = body`
pub struct Abbreviation {
    pub name: Name,
    pub arity: usize,
    pub body: ClauseBody,
}

/// Reads the right side of one clause.
pub struct ClauseBodyReader<'a> {
    pub left: &'a LeftSideReader<'a>,
    pub functions: &'a [ClauseFunction],
    pub abbreviations: &'a [Abbreviation],
    pub has_non_lambda_target: bool,
}

impl ClauseBodyReader<'_> {
    /// Compiles a part of the right side. `scope` has the parameters and the variables that are bound around the part,
    /// outermost first.
    pub fn compile(&self, schema: &Schema, scope: &[Name]) -> Result<ClauseBody, Diagnostic> {
        // Compiles two parts. The second lies in the scope `inner`, which may have one more variable.
        let both = |sides: &[Schema], inner: &[Name]| {
            Ok::<_, Diagnostic>(Box::new([self.compile(&sides[0], scope)?, self.compile(&sides[1], inner)?]))
        };
        match &schema.kind {
            _ if self.has_non_lambda_target && schema.sort == Sort::Type => {
                Ok(ClauseBody::Type(type_clause_body(self.left, schema)?))
            }
            SchemaKind::Metavariable(name) => self.variable(&schema.spanned_name(*name), scope),
            SchemaKind::Node(form, parts) if self.has_non_lambda_target => self.node(*form, parts, scope),
            SchemaKind::Call(callee, _)
                if self.has_non_lambda_target
                    && [Callee::Drop, Callee::Abbreviation(SUCCESSOR.into())].contains(callee) =>
            {
                Err(schema
                    .error("`s(G)` and `[t; G]` are λ-terms, so only a translation with no `to` can pass garbage"))
            }
            SchemaKind::Node(form @ (Form::Lam(x) | Form::TypeLam(x)), body) => {
                self.abstraction(*form, &schema.spanned_name(*x), &body[0], scope)
            }
            SchemaKind::Node(Form::App, parts) => Ok(ClauseBody::App(both(parts, scope)?)),
            SchemaKind::Node(Form::TypeApp, parts) => Ok(ClauseBody::TypeApp(
                Box::new(self.compile(&parts[0], scope)?),
                type_clause_body(self.left, &parts[1])?,
            )),
            SchemaKind::Substitution(x, sides) if !self.is_type_variable(x.name) => {
                Ok(ClauseBody::Substitution(both(&sides[..], &[scope, &[x.name]].concat())?))
            }
            SchemaKind::Call(Callee::Drop, sides) => Ok(ClauseBody::Drop(both(sides, scope)?)),
            // `Callee::Star` is `A*`, which translates a type, and so cannot stand for a term.
            SchemaKind::Call(callee, arguments) if *callee != Callee::Star => {
                self.call(schema, *callee, arguments, scope)
            }
            _ => Err(schema
                .error("the right side of a clause is a λ-term, which has no such form; translate it, as in `[[t]]`")),
        }
    }

    /// If the left side binds `x`, returns the path of the binding node and the index of `x` among that node's
    /// variables.
    fn source_binder(&self, x: Name) -> Option<(Path, BinderIndex)> {
        self.left.variable(x).map(|variable| (variable.node.path.clone(), variable.binder))
    }

    fn is_type_variable(&self, name: Name) -> bool {
        self.left.variable(name).is_some_and(|variable| variable.sort == Sort::Type)
    }

    /// Compiles a constructor of a target that is not the λ-calculus.
    fn node(&self, form: Form, parts: &[Schema], scope: &[Name]) -> Result<ClauseBody, Diagnostic> {
        let part = |(child, part): (usize, &Schema)| {
            self.compile(part, &scope.iter().copied().chain(form.binder_names_over(child)).collect::<Vec<Name>>())
        };
        let parts = parts.iter().enumerate().map(part).collect::<Result<_, _>>()?;
        Ok(ClauseBody::Node(Box::new(ClauseNode {
            form,
            binders: form.binder_names().iter().map(|x| self.source_binder(*x)).collect(),
            parts,
        })))
    }

    fn abstraction(
        &self,
        form: Form,
        x: &SpannedName,
        body: &Schema,
        scope: &[Name],
    ) -> Result<ClauseBody, Diagnostic> {
        if matches!(form, Form::TypeLam(_)) != self.is_type_variable(x.name) {
            return Err(x.error("`Λ` binds the type variables that the left side binds, and no others"));
        }
        let body = self.compile(body, &[scope, &[x.name]].concat())?;
        let binds_source = |inner: &Abstraction| matches!(inner.form, Form::Lam(_)) && inner.binder.is_some();
        let has_source_variable_name = variable_sort(x).is_ok();
        let is_key = has_source_variable_name || matches!(&body, ClauseBody::Lam(inner) if binds_source(inner));
        let binder = self.source_binder(x.name);
        Ok(ClauseBody::Lam(Box::new(Abstraction { form, binder, is_key, body })))
    }

    /// Compiles a name. It may be a parameter, a variable that the right side binds, or a metavariable such as `x` that
    /// has matched a source variable. That metavariable may have a prefix, as in `g_a`.
    fn variable(&self, ident: &SpannedName, scope: &[Name]) -> Result<ClauseBody, Diagnostic> {
        let (prefix, name) = match prefix_and_owner(ident.name) {
            Some([prefix, owner]) if self.left.has_name(owner) => (Some(prefix), owner),
            _ => (None, ident.name),
        };
        let metavariable = self.left.metavariable(name);
        let is_type = self.is_type_variable(name) || metavariable.is_some_and(|known| known.sort == Some(Sort::Type));
        let why = match (scope.iter().rev().position(|bound| *bound == ident.name), metavariable) {
            _ if is_type && prefix.is_none() => format!("`{name}` is a type, and a term must come here"),
            (Some(index), _) => return Ok(ClauseBody::Own(index as DeBruijnIndex)),
            (_, Some(metavariable)) if metavariable.class != Class::Variable || is_type => {
                format!("`{name}` is a part of the source, not a term of the target; translate it, as in `[[{name}]]`")
            }
            (_, Some(metavariable)) if metavariable.scope.is_empty() => {
                return Ok(ClauseBody::Matched(metavariable.address.path.clone(), prefix));
            }
            (_, Some(_)) => {
                format!("`{name}` may be a variable that the left side binds; translate it, as in `[[{name}]]`")
            }
            _ if self.left.variable(name).is_some() => format!("`{}` would escape its binder here", ident.name),
            _ => return Err(not_on_left_error(ident)),
        };
        Err(ident.error(why))
    }

    /// Finds the variables in `scope` that stand for the source variable `x`. They are `x` itself and the variables
    /// that `x` owns, such as `g_x`.
    fn image_variables(x: Name, scope: &[Name]) -> Option<ImageVariables> {
        let member = |(index, name): (usize, &Name)| match prefix_and_owner(*name) {
            Some([prefix, owner]) if owner == x => Some((Some(prefix), index as DeBruijnIndex)),
            _ => (*name == x).then_some((None, index as DeBruijnIndex)),
        };
        let family: Vec<(Option<Name>, DeBruijnIndex)> = scope.iter().rev().enumerate().filter_map(member).collect();
        let (_, first) = *family.first()?;
        Some(if family.iter().all(|(prefix, _)| prefix.is_none()) {
            ImageVariables::Variable(first)
        } else {
            ImageVariables::Family(family)
        })
    }

    /// Lists the bound source variables that can occur in the subject of a call, and the variables in `scope` that
    /// stand for each. The other variables in `scope` are left out. A matched part then lies under the same binders as
    /// on the left side, and its de Bruijn indices need no renumbering.
    fn variables_of_subject(
        &self,
        subject: &Schema,
        scope: &[Name],
    ) -> (Vec<(BinderGroup, Sort)>, Vec<ImageVariables>) {
        let names = subject.metavariables();
        let may_mention = |name: &Name, x: Name| {
            *name == x || self.left.metavariable(*name).is_some_and(|known| known.scope.contains(&BinderGroup::One(x)))
        };
        let bound_only_on_right = scope.iter().copied().filter(|x| !self.left.has_name(*x));
        let mut variables: Vec<Name> = Vec::new();
        for x in self.left.variables.iter().map(|variable| variable.name).chain(bound_only_on_right) {
            if !variables.contains(&x) && names.iter().any(|name| may_mention(name, x)) {
                variables.push(x);
            }
        }
        let binder_and_images = |name: Name| {
            Some((
                (BinderGroup::One(name), variable_sort(&subject.spanned_name(name)).ok()?),
                ClauseBodyReader::image_variables(name, scope)?,
            ))
        };
        variables.into_iter().filter_map(binder_and_images).unzip()
    }

    /// Compiles a call of `s`, of a `def`, or of a function that clauses define. `all` has all the arguments, the
    /// subject first.
    fn call(&self, call: &Schema, callee: Callee, all: &[Schema], scope: &[Name]) -> Result<ClauseBody, Diagnostic> {
        let compile_all = |schemas: &[Schema]| {
            schemas.iter().map(|schema| self.compile(schema, scope)).collect::<Result<Vec<ClauseBody>, _>>()
        };
        let subject = &all[0];
        let arguments = &all[1..];
        if callee == Callee::Abbreviation(SUCCESSOR.into()) && arguments.is_empty() {
            return Ok(ClauseBody::Unit(Box::new(self.compile(subject, scope)?)));
        }
        if let Some(abbreviation) = self
            .abbreviations
            .iter()
            .find(|abbreviation| callee == Callee::Abbreviation(abbreviation.name) && abbreviation.arity == all.len())
        {
            return Ok(ClauseBody::Abbreviation(Box::new(abbreviation.body.clone()), compile_all(all)?));
        }
        let function = ClauseFunction::of(callee, all.len())
            .filter(|function| self.functions.contains(function))
            .ok_or_else(|| {
                call.error(format!(
                    "no clause defines this function with {} parameters after its subject",
                    arguments.len()
                ))
            })?;
        let (binders, image_variables) = self.variables_of_subject(subject, scope);
        let metavariable = subject.as_metavariable().and_then(|name| self.left.metavariable(name));
        let sort = metavariable.map_or(Some(subject.sort), |known| known.sort);
        let template = self.left.template(&Schema { sort: sort.unwrap_or(Sort::Term), ..subject.clone() }, &binders)?;
        // A subject that only rebuilds a part of the left side is stored as the path of that part.
        let subject =
            template.path_in(&self.left.side.patterns[0]).map_or(ClauseSubject::Built(template), ClauseSubject::Part);
        let with_source_node = |argument: ClauseBody| {
            let path = argument.source_node_path();
            (argument, path)
        };
        let arguments = compile_all(arguments)?.into_iter().map(with_source_node).collect();
        Ok(ClauseBody::Call(Box::new(Call {
            function,
            subject,
            sort,
            scope: image_variables,
            arguments,
            span: call.span.clone(),
        })))
    }
}
