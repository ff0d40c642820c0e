//! `homomorphic [[t]]`: the clauses that keep a form which the source and the target have under one name.

use super::schema::{Callee, Schema, SchemaKind};
use crate::logic::signature::{Production, Signature};
use crate::logic::syntax::{Name, Part, Sort};
use crate::support::source::Span;

/// A letter of patterns for a part or a variable, with a number that no other in its clause has.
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

/// The sorts of two such forms may differ, as those of `t l` do in λJms and λJmse. The trial on loading judges them.
fn has_same_shape(own: &Production, theirs: &Production) -> bool {
    let shape = |part: &Part| (part.under.clone(), part.sort == Sort::Type);
    let own = &own.structure;
    let theirs = &theirs.structure;
    own.name == theirs.name
        && own.binders == theirs.binders
        && own.parts.iter().map(shape).eq(theirs.parts.iter().map(shape))
}

/// The subject and the right side of each clause. Variables are kept too.
pub fn clauses(source: &Signature, target: &Signature, span: &Span) -> Vec<[Schema; 2]> {
    let schema = |kind: SchemaKind, sort: Sort| Schema { kind, sort, span: span.clone() };
    let kept = |own: &Production| {
        let theirs = target.productions().find(|theirs| has_same_shape(own, theirs))?;
        let sorts = own.structure.binders.iter().enumerate();
        let hints: Vec<Name> = sorts.map(|(number, sort)| letter(*sort, true, own.form.arity() + number)).collect();
        let part = |(child, part): (usize, &Part)| {
            schema(SchemaKind::Letter(letter(part.sort, part.is_variable, child)), part.sort)
        };
        let parts: Vec<Schema> = own.structure.parts.iter().enumerate().map(part).collect();
        let image = |(child, part): (usize, &Schema)| {
            schema(SchemaKind::Call(Callee::Bar, vec![part.clone()]), theirs.sort_of_part(child))
        };
        let images = parts.iter().enumerate().map(image).collect();
        let right = schema(SchemaKind::Node(theirs.form.renamed(&hints), images), theirs.sort());
        Some([schema(SchemaKind::Node(own.form.renamed(&hints), parts), own.sort()), right])
    };
    let sorts = [Sort::Term, Sort::CoTerm]
        .into_iter()
        .filter(|sort| source.has_variables(*sort) && target.has_variables(*sort));
    let variables = sorts.map(|sort| [(); 2].map(|()| schema(SchemaKind::Letter(letter(sort, true, 0)), sort)));
    source.productions().filter(|own| own.sort() != Sort::Type).filter_map(kept).chain(variables).collect()
}
