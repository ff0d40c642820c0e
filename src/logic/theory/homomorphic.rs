//! This file generates the clauses that the line `homomorphic [[t]]` of a translation stands for.
//!
//! A *form* is a constructor of the syntax, and `[[t]]` is the translation of `t`. If the source calculus and the
//! target calculus both have a form of some name, the clause keeps that form and translates its parts. For example, it
//! may be `[[\x. t]] = \x. [[t]]`.

use super::schema::{Callee, Schema, SchemaKind};
use crate::logic::signature::{Production, Signature};
use crate::logic::syntax::{Name, Part, Sort};
use crate::support::source::Span;

/// Makes a metavariable such as `t0` or `x1`. The number tells it apart from the others in its clause.
fn metavariable(sort: Sort, is_variable: bool, number: usize) -> Name {
    let stem = match (sort, is_variable) {
        (Sort::Term, false) => "t",
        (Sort::Term, true) => "x",
        (Sort::CoTerm, false) => "l",
        (Sort::CoTerm, true) => "a",
        (Sort::Command, _) => "c",
        (Sort::Type, false) => "A",
        (Sort::Type, true) => "X",
    };
    format!("{stem}{number}").into()
}

/// Whether two forms have the same name, binders and arrangement of parts. Their sorts may differ: `t l` is a term in
/// λJms and a command in λJmse. An ill-sorted result is caught later, when the loaded translation is tried on small
/// terms.
fn has_same_shape(source: &Production, target: &Production) -> bool {
    // `part.under` lists the binders of the form that are bound over the part.
    let shape = |part: &Part| (part.under.clone(), part.sort == Sort::Type);
    let source = &source.structure;
    let target = &target.structure;
    source.name == target.name
        && source.binders == target.binders
        && source.parts.iter().map(shape).eq(target.parts.iter().map(shape))
}

/// Returns a pair `[T, RIGHT]` for each clause `[[T]] = RIGHT`. There is a clause for each form that both calculi have,
/// and one for variables or co-variables if both have those.
pub fn clauses(source: &Signature, target: &Signature, span: &Span) -> Vec<[Schema; 2]> {
    // A `Schema` is one side of a clause: an expression that may hold metavariables and calls.
    let schema = |kind: SchemaKind, sort: Sort| Schema { kind, sort, span: span.clone() };
    let clause_for_form = |production: &Production| {
        let counterpart = target.productions().find(|counterpart| has_same_shape(production, counterpart))?;
        let sorts = production.structure.binders.iter().enumerate();
        // The parts are numbered from 0, and the numbers of the bound variables follow theirs.
        let bound_names: Vec<Name> =
            sorts.map(|(number, sort)| metavariable(*sort, true, production.form.arity() + number)).collect();
        let part = |(child, part): (usize, &Part)| {
            schema(SchemaKind::Metavariable(metavariable(part.sort, part.must_be_variable, child)), part.sort)
        };
        let parts: Vec<Schema> = production.structure.parts.iter().enumerate().map(part).collect();
        let image = |(child, part): (usize, &Schema)| {
            // A call of `Callee::Bar` is `[[part]]`, the translation of the part.
            schema(SchemaKind::Call(Callee::Bar, vec![part.clone()]), counterpart.sort_of_part(child))
        };
        let images = parts.iter().enumerate().map(image).collect();
        let right = schema(SchemaKind::Node(counterpart.form.renamed(&bound_names), images), counterpart.sort());
        Some([schema(SchemaKind::Node(production.form.renamed(&bound_names), parts), production.sort()), right])
    };
    let sorts = [Sort::Term, Sort::CoTerm]
        .into_iter()
        .filter(|sort| source.has_variables(*sort) && target.has_variables(*sort));
    // The clause for a variable is `[[x]] = x`.
    let variables = sorts.map(|sort| {
        let variable = schema(SchemaKind::Metavariable(metavariable(sort, true, 0)), sort);
        [variable.clone(), variable]
    });
    source
        .productions()
        .filter(|production| production.sort() != Sort::Type)
        .filter_map(clause_for_form)
        .chain(variables)
        .collect()
}
