//! The line `homomorphic [[t]]` stands for clauses that keep each form which the source and the target have under one
//! name.

use super::schema::{Callee, Schema, SchemaKind};
use crate::logic::signature::{Production, Signature};
use crate::logic::syntax::{Name, Part, Sort};
use crate::support::source::Span;

/// A letter for a part or a variable. The number tells it apart from the other letters of its clause.
fn letter(sort: Sort, is_variable: bool, number: usize) -> Name {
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

/// Whether two forms have the same name, binders and arrangement of parts. Their sorts may differ, as those of `t l` do
/// in λJms and λJmse, so the trial on loading checks the sorts of the images.
fn has_same_shape(source: &Production, target: &Production) -> bool {
    let shape = |part: &Part| (part.under.clone(), part.sort == Sort::Type);
    let source = &source.structure;
    let target = &target.structure;
    source.name == target.name
        && source.binders == target.binders
        && source.parts.iter().map(shape).eq(target.parts.iter().map(shape))
}

/// The subject and the right side of the clause for each shared form, and for each shared sort of variable.
pub fn clauses(source: &Signature, target: &Signature, span: &Span) -> Vec<[Schema; 2]> {
    let schema = |kind: SchemaKind, sort: Sort| Schema { kind, sort, span: span.clone() };
    let kept = |production: &Production| {
        let counterpart = target.productions().find(|counterpart| has_same_shape(production, counterpart))?;
        let sorts = production.structure.binders.iter().enumerate();
        let hints: Vec<Name> =
            sorts.map(|(number, sort)| letter(*sort, true, production.form.arity() + number)).collect();
        let part = |(child, part): (usize, &Part)| {
            schema(SchemaKind::Letter(letter(part.sort, part.is_variable, child)), part.sort)
        };
        let parts: Vec<Schema> = production.structure.parts.iter().enumerate().map(part).collect();
        let image = |(child, part): (usize, &Schema)| {
            schema(SchemaKind::Call(Callee::Bar, vec![part.clone()]), counterpart.sort_of_part(child))
        };
        let images = parts.iter().enumerate().map(image).collect();
        let right = schema(SchemaKind::Node(counterpart.form.renamed(&hints), images), counterpart.sort());
        Some([schema(SchemaKind::Node(production.form.renamed(&hints), parts), production.sort()), right])
    };
    let sorts = [Sort::Term, Sort::CoTerm]
        .into_iter()
        .filter(|sort| source.has_variables(*sort) && target.has_variables(*sort));
    let variables = sorts.map(|sort| [(); 2].map(|()| schema(SchemaKind::Letter(letter(sort, true, 0)), sort)));
    source
        .productions()
        .filter(|production| production.sort() != Sort::Type)
        .filter_map(kept)
        .chain(variables)
        .collect()
}
