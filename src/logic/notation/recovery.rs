//! Passing over the items that depend on an item that does not read.

use super::document::{Assignment, Document};
use super::read_options::MarkingOptions;
use crate::logic::print::DECLARATION_KEYWORDS;
use crate::logic::syntax::{Expr, Name, NameSet};
use crate::logic::tokens::{Token, TokenKind};
use crate::support::source::{Diagnostic, Span};

/// The name that the item around an offset declares, if it declares one.
fn declared_at(tokens: &[Token], offset: usize) -> Option<Name> {
    let reached = tokens.partition_point(|token| token.span().start <= offset);
    let starts_item = |place: &usize| *place == 0 || tokens[*place].indent == Some(0) || tokens[place - 1].is(";");
    let (first, rest) = tokens[(0..reached).rev().find(starts_item)?..].split_first()?;
    let mut line = rest.iter().take_while(|token| token.indent.is_none() && !token.is(";"));
    let name = match first.is_among(&DECLARATION_KEYWORDS) || first.is("let") {
        true => line.next(),
        false => line.any(|token| token.is_among(&["=", ":=", "≡", "≜"])).then_some(first),
    };
    name.filter(|name| name.kind == TokenKind::Word).map(|name| name.text)
}

/// An item that uses a name whose declaration was passed over would be misread, so it is passed over too.
pub fn pass_over_dependents(tokens: &[Token], document: &mut Document, marking: MarkingOptions) {
    let offsets = document.faults.iter().filter_map(|fault| Some(fault.span.as_ref()?.start));
    let mut lost: NameSet = offsets.filter_map(|offset| declared_at(tokens, offset)).collect();
    // A name that the sheet declares keeps a meaning without the file's own declaration.
    for given in marking.sheet.iter().flat_map(|sheet| &sheet.definitions) {
        lost.remove(&given.name);
    }
    pass_over_users(&lost, document);
}

/// Turns each item and exercise in which one of these names is free into a fault.
pub fn pass_over_users(lost: &NameSet, document: &mut Document) {
    let Document { items, exercises, faults, .. } = document;
    let mut reads = |term: &Expr, span: &Span| {
        let used = if lost.is_empty() { None } else { term.free_names().into_iter().find(|name| lost.contains(name)) };
        let fault =
            |name: Name| Diagnostic::at(span.clone(), format!("this uses `{name}`, whose declaration does not read"));
        faults.extend(used.map(fault));
        used.is_none()
    };
    let mut numbers = 0..;
    let mut new_places: Vec<Option<usize>> = Vec::new();
    items.retain(|item| {
        let is_kept = reads(&item.problem.expr, &item.span);
        new_places.push(if is_kept { numbers.next() } else { None });
        is_kept
    });
    exercises.retain_mut(|exercise| {
        let Some(item) = exercise.item else { return true };
        exercise.item = new_places[item];
        let Assignment::Chain(chain) = &exercise.task else { return exercise.item.is_some() };
        exercise.item.is_some() && chain.lines().skip(1).all(|line| reads(&line.term, &line.span))
    });
}
