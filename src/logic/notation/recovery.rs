//! Skipping what depends on a declaration that does not parse. If `def two = (` is skipped, a later `add two two` would
//! parse with `two` as a free variable, so it is skipped too.
//!
//! An *item* is one declaration, exercise or expression of a file, and a *fault* is the error of a skipped item.

use super::document::{Assignment, Document};
use super::read_options::GradingOptions;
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

/// Finds the names whose declarations have faults, and skips the items that use those names.
pub fn skip_dependents(tokens: &[Token], document: &mut Document, grading: GradingOptions) {
    let offsets = document.faults.iter().filter_map(|fault| Some(fault.span.as_ref()?.start));
    let mut failed_names: NameSet = offsets.filter_map(|offset| declared_at(tokens, offset)).collect();
    // If the teacher's sheet of exercises declares the name too, the items can use the sheet's declaration.
    for given in grading.sheet.iter().flat_map(|sheet| &sheet.definitions) {
        failed_names.remove(&given.name);
    }
    skip_users_of(&failed_names, document);
}

/// Turns each item and exercise in which one of these names is free into a fault.
pub fn skip_users_of(failed_names: &NameSet, document: &mut Document) {
    let Document { items, exercises, faults, .. } = document;
    let mut keep_or_report = |term: &Expr, span: &Span| {
        let used = if failed_names.is_empty() {
            None
        } else {
            term.free_names().into_iter().find(|name| failed_names.contains(name))
        };
        let fault =
            |name: Name| Diagnostic::at(span.clone(), format!("this uses `{name}`, whose declaration does not read"));
        faults.extend(used.map(fault));
        used.is_none()
    };
    let mut numbers = 0..;
    let mut new_indexes: Vec<Option<usize>> = Vec::new();
    items.retain(|item| {
        let is_kept = keep_or_report(&item.problem.expr, &item.span);
        new_indexes.push(if is_kept { numbers.next() } else { None });
        is_kept
    });
    exercises.retain_mut(|exercise| {
        let Some(item) = exercise.item else { return true };
        exercise.item = new_indexes[item];
        let Assignment::Chain(chain) = &exercise.task else { return exercise.item.is_some() };
        exercise.item.is_some() && chain.written_terms().skip(1).all(|line| keep_or_report(&line.term, &line.span))
    });
}
