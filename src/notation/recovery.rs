//! Going on after an item that the grammar refuses.
//!
//! An open bracket swallows all that follows it, so the text is tried in stretches: each line that is not indented, with
//! the indented lines after it.

use super::document::Document;
use super::layout::KEYWORDS;
use super::parse::parse;
use crate::source::{Diagnostic, Span};
use crate::syntax::{Name, NameSet};
use std::cell::RefCell;

/// How many stretches an item may run over while a bracket is open.
const LONGEST_ITEM: usize = 50;

fn stretches(text: &str) -> Vec<Span> {
    let (mut stretches, mut end): (Vec<Span>, usize) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        end += line.len();
        let goes_on = line.starts_with(|c: char| c.is_whitespace() || ":=,|→⊃∷".contains(c)) || line.starts_with("->");
        match stretches.last_mut().filter(|_| goes_on) {
            Some(last) => last.end = end,
            None => stretches.push(end - line.len()..end),
        }
    }
    stretches
}

/// The text with blanks for the items that do not parse, and their errors. `respell` gives an item a second chance.
pub fn without_faults(text: &str, respell: impl Fn(&str) -> Option<String>) -> (String, Vec<Diagnostic>) {
    let kept = RefCell::new(text.as_bytes().to_vec());
    let fault = |span: &Span| {
        let item = &text[span.clone()];
        let error = parse(item, item, false, &[]).err()?;
        if let Some(second) = respell(item).filter(|second| parse(item, second, false, &[]).is_ok()) {
            kept.borrow_mut()[span.clone()].copy_from_slice(second.as_bytes());
            return None;
        }
        let within = error.span.clone().unwrap_or(0..0);
        Some(Diagnostic { span: Some(span.start + within.start..span.start + within.end), ..error })
    };
    let mut faults = Vec::new();
    let stretches = stretches(text);
    let mut rest = &stretches[..];
    while let Some(first) = rest.first() {
        let whole = rest.iter().take(LONGEST_ITEM).position(|last| fault(&(first.start..last.end)).is_none());
        rest = &rest[whole.unwrap_or(0) + 1..];
        if whole.is_some() {
            continue;
        }
        // A `let` or a comment may hold a `;` that ends no item.
        let stretch = &text[first.clone()];
        let may_split = !["let", "--", "#", "//", "/*"].iter().any(|sign| stretch.contains(sign));
        let mut end = first.start;
        for item in stretch.split_inclusive(|c| c == ';' && may_split) {
            end += item.len();
            if let Some(error) = fault(&(end - item.len()..end)) {
                faults.push(error);
                kept.borrow_mut()[end - item.len()..end]
                    .iter_mut()
                    .filter(|byte| **byte != b'\n')
                    .for_each(|byte| *byte = b' ');
            }
        }
    }
    (String::from_utf8_lossy(&kept.take()).into_owned(), faults)
}

/// The name that the item around an offset declares, if it declares one.
fn declared_at(text: &str, offset: usize) -> Option<Name> {
    let starts_item = |at: &usize| text[*at..].starts_with(';') || !text[at + 1..].starts_with(char::is_whitespace);
    let start = text[..text.floor_char_boundary(offset)]
        .rmatch_indices([';', '\n'])
        .map(|(at, _)| at)
        .find(starts_item)
        .map_or(0, |at| at + 1);
    let line = text[start..].split(['\n', ';']).next()?;
    let mut words = line.split(|c: char| c.is_whitespace() || ":=".contains(c)).filter(|word| !word.is_empty());
    match words.next()? {
        keyword if KEYWORDS.contains(&keyword) || keyword == "let" => words.next(),
        name => line.contains(['=', '≡', '≜']).then_some(name),
    }
    .map(Name::from)
}

/// An item that uses a name whose declaration was passed over would be misread, so it is passed over too.
pub fn pass_over_dependents(text: &str, document: &mut Document) {
    let offsets = document.faults.iter().filter_map(|fault| Some(fault.span.as_ref()?.start));
    let lost: NameSet = offsets.filter_map(|offset| declared_at(text, offset)).collect();
    document.items.retain(|item| {
        let used = item.problem.expr.free_names().into_iter().find(|name| lost.contains(name));
        let fault = |name: Name| {
            Diagnostic::at(item.span.clone(), format!("this uses `{name}`, whose declaration does not read"))
        };
        document.faults.extend(used.map(fault));
        used.is_none()
    });
}
