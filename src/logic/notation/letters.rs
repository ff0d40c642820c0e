//! The textbook's habit of writing `λxy.xy`, where each letter is a name.

use super::entry::{Entries, Entry};
use super::layout::{Text, lay_out};
use super::surface::Surface;
use crate::logic::matcher::{LET, Piece};
use crate::logic::print::KEYWORDS;
use crate::logic::syntax::{Name, NameMap};
use crate::logic::tokens::Token;
use crate::support::source::Diagnostic;
use rustc_hash::FxHashSet;

/// Each letter of a name, with the digits, primes and marks after it, and its offset.
pub fn letters_of(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_letter =
        |c: char| c.is_alphabetic() && !unicode_normalization::char::is_combining_mark(c) && !('ₐ'..='ₜ').contains(&c);
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = &text[start..];
        let first = rest.chars().next()?.len_utf8();
        let length = rest[first..].find(is_letter).map_or(rest.len(), |next| first + next);
        start += length;
        Some((start - length, &rest[..length]))
    })
}

/// The offsets of the words that are to be split: the names that have not been declared by then.
fn words_to_split(entries: Entries, whole: &[Name]) -> FxHashSet<u32> {
    let nest = &entries.surface.nest;
    let lets = nest.pieces().iter().filter(|piece| piece.is(LET)).flat_map(|piece| entries.equations(piece)).flatten();
    let declared = entries.all().flat_map(|entry| entry.names()).chain(lets.map(|equation| equation.name));
    let mut whole_from: NameMap<u32> =
        ["Prop", "PROP", "rec"].map(Name::from).iter().chain(whole).map(|name| (*name, 0)).collect();
    for name in declared {
        whole_from.entry(name.text).and_modify(|from| *from = name.start.min(*from)).or_insert(name.start);
    }
    let is_split =
        |piece: &&Piece| piece.name().is_some_and(|name| whole_from.get(&name).is_none_or(|from| piece.start < *from));
    let mut offsets: FxHashSet<u32> = nest.pieces().iter().filter(is_split).map(|piece| piece.start).collect();
    let firsts = entries
        .surface
        .items
        .iter()
        .filter_map(|item| nest.row(item.row).first().filter(|first| first.span().start == item.span.start));
    for keyword in firsts.filter(|first| KEYWORDS.iter().any(|keyword| first.is_word(keyword))) {
        offsets.remove(&keyword.start);
    }
    offsets
}

/// The items of a text. With `letters`, or if the text says so, each letter is a name, except in the names of `whole`.
pub fn surface_of(text: Text, tokens: &[Token], letters: bool, whole: &[Name]) -> Result<Surface, Diagnostic> {
    let surface = lay_out(text, tokens)?;
    let entries = Entries { surface: &surface, source: text.source };
    let says_so = || text.source.contains("letters") && entries.all().any(|entry| matches!(entry, Entry::Letters));
    if !letters && !says_so() {
        return Ok(surface);
    }
    let offsets = words_to_split(entries, whole);
    let mut split: Vec<Token> = Vec::with_capacity(tokens.len());
    for token in tokens {
        // A name in a font of LaTeX is one name, and its span is more than its letters.
        let written = text
            .source
            .get(token.span())
            .filter(|written| offsets.contains(&token.start) && !written.contains(['\\', '{']));
        match written.filter(|written| crate::logic::tokens::name(written) == token.text) {
            Some(word) => split.extend(letters_of(word).map(|(offset, letter)| {
                let start = token.start + offset as u32;
                let indent = token.indent.filter(|_| offset == 0);
                Token {
                    text: crate::logic::tokens::name(letter),
                    start,
                    end: start + letter.len() as u32,
                    indent,
                    ..*token
                }
            })),
            None => split.push(*token),
        }
    }
    lay_out(text, &split)
}
