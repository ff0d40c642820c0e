//! Going on after an item that the grammar refuses.
//!
//! An open bracket swallows all that follows it, so the text is tried in stretches: each line that is not indented, with
//! the indented lines after it.

use super::document::{Document, Task};
use super::heading::Heading;
use super::layout::KEYWORDS;
use super::lexer::operator_length;
use super::parse::parse;
use super::read::{Marking, second_spelling};
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::{Expr, Name, NameSet};

/// How many stretches an item may run over while a bracket is open.
const LONGEST_ITEM: usize = 50;

struct Recovery<'a> {
    source: &'a Source,
    text: &'a str,
    kept: Vec<u8>,
    faults: Vec<Diagnostic>,
}

/// The text with blanks for the items that do not parse, and their errors. No item runs on past a heading.
pub fn without_faults(source: &Source, text: &str, headings: &[Heading]) -> (String, Vec<Diagnostic>) {
    let mut recovery = Recovery { source, text, kept: text.as_bytes().to_vec(), faults: Vec::new() };
    recovery.section(0..headings.first().map_or(text.len(), |first| first.section.start));
    for Heading { section, .. } in headings {
        recovery.section(section.clone());
        // Without a `;`, a heading that is indented would go on with the item before it.
        if let Some(before) = recovery.kept[..section.start].last_mut().filter(|byte| byte.is_ascii_whitespace()) {
            *before = b';';
        }
    }
    (String::from_utf8_lossy(&recovery.kept).into_owned(), recovery.faults)
}

impl Recovery<'_> {
    fn stretches(&self, section: Span) -> Vec<Span> {
        let mut stretches: Vec<Span> = Vec::new();
        let mut end = section.start;
        for line in self.text[section].split_inclusive('\n') {
            end += line.len();
            let goes_on = line.starts_with(|c: char| c.is_whitespace() || ":=,|→⊃∷".contains(c))
                || line.starts_with("->")
                || operator_length(line).is_some();
            match stretches.last_mut().filter(|_| goes_on) {
                Some(last) => last.end = end,
                None => stretches.push(end - line.len()..end),
            }
        }
        stretches
    }

    /// The error of a part of the text, unless the part parses in one of the two spellings.
    fn fault(&mut self, span: Span) -> Option<Diagnostic> {
        let text = &self.text[span.clone()];
        let source = self.source.text.get(span.clone()).unwrap_or(text);
        let error = parse(source, text, false, &[]).err()?;
        let second = second_spelling(text, self.source).filter(|second| parse(source, second, false, &[]).is_ok());
        if let Some(second) = second {
            self.kept[span].copy_from_slice(second.as_bytes());
            return None;
        }
        let last = text.trim_end().len().saturating_sub(1);
        let within = error.span.clone().unwrap_or(0..0);
        Some(Diagnostic { span: Some(span.start + within.start.min(last)..span.start + within.end), ..error })
    }

    fn section(&mut self, section: Span) {
        let stretches = self.stretches(section);
        let mut rest = &stretches[..];
        while let Some(first) = rest.first() {
            let whole = rest.iter().take(LONGEST_ITEM).position(|last| self.fault(first.start..last.end).is_none());
            rest = &rest[whole.unwrap_or(0) + 1..];
            if whole.is_none() {
                self.blank_faulty_items(first.clone());
            }
        }
    }

    fn blank_faulty_items(&mut self, stretch: Span) {
        let mut start = stretch.start;
        let stretch = &self.text[stretch];
        // A `let` or a comment may hold a `;` that ends no item.
        let may_split = !["let", "--", "#", "//", "/*"].iter().any(|sign| stretch.contains(sign));
        for item in stretch.split_inclusive(|c| c == ';' && may_split) {
            let span = start..start + item.len();
            start = span.end;
            if let Some(error) = self.fault(span.clone()) {
                self.faults.push(error);
                self.kept[span].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
            }
        }
    }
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
pub fn pass_over_dependents(text: &str, document: &mut Document, marking: Marking) {
    let offsets = document.faults.iter().filter_map(|fault| Some(fault.span.as_ref()?.start));
    let mut lost: NameSet = offsets.filter_map(|offset| declared_at(text, offset)).collect();
    // What the sheet declares has a meaning without the file's own declaration.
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
        let Task::Chain(chain) = &exercise.task else { return exercise.item.is_some() };
        exercise.item.is_some() && chain.lines().skip(1).all(|line| reads(&line.term, &line.span))
    });
}
