//! Skipping what depends on a declaration that does not parse. If `def two = (` is skipped, a later `add two two` would
//! parse with `two` as a free variable, so it is skipped too.
//!
//! An *item* is one declaration, exercise or expression of a file.

use super::parsed_file::{ExerciseKind, ParsedFile};
use super::read_options::GradingOptions;
use crate::logic::print::DECLARATION_KEYWORDS;
use crate::logic::syntax::{Expr, Name, NameSet};
use crate::logic::tokens::{Token, TokenKind};
use crate::support::source::{Diagnostic, Span};

/// The name that the item around an offset declares, if it declares one.
fn declared_at(tokens: &[Token], offset: usize) -> Option<Name> {
    let reached_count = tokens.partition_point(|token| token.span().start <= offset);
    let starts_item = |index: &usize| *index == 0 || tokens[*index].indent == Some(0) || tokens[index - 1].is(";");
    let item_start = (0..reached_count).rev().find(starts_item)?;
    let (first, rest) = tokens[item_start..].split_first()?;
    // Only the first token of a line has an `indent`.
    let mut rest_of_line = rest.iter().take_while(|token| token.indent.is_none() && !token.is(";"));
    // The name follows a keyword, as in `def two = …`, or else comes first, as in `two = …`.
    let name = match first.is_among(&DECLARATION_KEYWORDS) || first.is("let") {
        true => rest_of_line.next(),
        false => rest_of_line.any(|token| token.is_among(&["=", ":=", "≡", "≜"])).then_some(first),
    };
    name.filter(|name| name.kind == TokenKind::Word).map(|name| name.text)
}

/// Finds the names whose declarations have errors, and skips the items that use those names.
pub fn skip_dependents(tokens: &[Token], file: &mut ParsedFile, grading: GradingOptions) {
    let offsets = file.parse_errors.iter().filter_map(|error| Some(error.span.as_ref()?.start));
    let mut failed_names: NameSet = offsets.filter_map(|offset| declared_at(tokens, offset)).collect();
    // If the teacher's sheet of exercises declares the name too, the items can use the sheet's declaration.
    for given in grading.sheet.iter().flat_map(|sheet| &sheet.definitions) {
        failed_names.remove(&given.name);
    }
    skip_users_of(&failed_names, file);
}

/// Removes each item and exercise in which one of these names is free, and records a parse error for it.
pub fn skip_users_of(failed_names: &NameSet, file: &mut ParsedFile) {
    if failed_names.is_empty() {
        return;
    }
    let ParsedFile { items, exercises, parse_errors, .. } = file;
    let mut keep_or_report = |term: &Expr, span: &Span| {
        let failed_name = term.free_names().into_iter().find(|name| failed_names.contains(name));
        let error =
            |name: Name| Diagnostic::at(span.clone(), format!("this uses `{name}`, whose declaration does not read"));
        parse_errors.extend(failed_name.map(error));
        failed_name.is_none()
    };
    // An exercise refers to its first term by an index into `items`, so removing items renumbers those references.
    let mut next_indexes = 0..;
    let mut new_indexes: Vec<Option<usize>> = Vec::new();
    items.retain(|item| {
        let is_kept = keep_or_report(&item.problem.expr, &item.span);
        new_indexes.push(if is_kept { next_indexes.next() } else { None });
        is_kept
    });
    exercises.retain_mut(|exercise| {
        let Some(item) = exercise.item else { return true };
        exercise.item = new_indexes[item];
        if exercise.item.is_none() {
            return false;
        }
        // A chain is a reduction that is written out term by term. Its first term is the item, which was checked above.
        let ExerciseKind::Chain(chain) = &exercise.kind else { return true };
        chain.written_terms().skip(1).all(|chain_term| keep_or_report(&chain_term.term, &chain_term.span))
    });
}
