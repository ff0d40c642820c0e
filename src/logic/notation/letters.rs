//! Splitting names into single letters, so that the textbook spelling `λxy.xy` means `λx y. x y`. The option
//! `--letters` turns this on, and so does the line `letters` in a file.

use super::layout::{LayoutInput, lay_out};
use super::parsed_item::{ItemParser, ParsedItem, is_declaration_keyword};
use super::surface::Surface;
use crate::logic::matcher::{LET, TokenTree};
use crate::logic::syntax::{Name, NameMap};
use crate::logic::tokens::{self, Token};
use crate::support::source::Diagnostic;
use rustc_hash::FxHashSet;

/// Splits a name into its letters, each with its offset. A letter includes the digits, primes and accents after it, so
/// `x1y'` is `x1` and `y'`.
pub fn letters_of(text: &str) -> impl Iterator<Item = (usize, &str)> {
    // Accents and subscript letters, such as the `ₙ` of `xₙ`, belong to the letter before them.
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

/// Finds the offsets of the words that are to be split into letters. A keyword stays whole, and so does a name in
/// `whole_names`. A declared name stays whole from its declaration on.
fn words_to_split(parser: ItemParser, whole_names: &[Name]) -> FxHashSet<u32> {
    // The forest holds the text's tokens, grouped into trees by their brackets.
    let forest = &parser.surface.forest;
    let let_equations =
        forest.trees().iter().filter(|tree| tree.is(LET)).flat_map(|tree| parser.equations(tree)).flatten();
    let declared = parser.all().flat_map(|parsed| parsed.names()).chain(let_equations.map(|equation| equation.name));
    // For each name that stays whole, this map has the offset from which the name stays whole.
    let mut whole_from: NameMap<u32> =
        ["Prop", "PROP", "rec"].map(Name::from).iter().chain(whole_names).map(|name| (*name, 0)).collect();
    for name in declared {
        whole_from.entry(name.text).and_modify(|from| *from = name.start.min(*from)).or_insert(name.start);
    }
    let is_split =
        |tree: &&TokenTree| tree.name().is_some_and(|name| whole_from.get(&name).is_none_or(|from| tree.start < *from));
    let mut offsets: FxHashSet<u32> = forest.trees().iter().filter(is_split).map(|tree| tree.start).collect();
    // A word such as `def` is a keyword only as the first word of a declaration.
    let first_trees = parser
        .surface
        .items
        .iter()
        .filter_map(|item| forest.row(item.row).first().filter(|first| first.span().start == item.span.start));
    for keyword in first_trees.filter(|first| is_declaration_keyword(first)) {
        offsets.remove(&keyword.start);
    }
    offsets
}

/// Divides a text into its *items*, which are its declarations and expressions. If `single_letter_names` is set or the
/// text has a `letters` line, the names that are not in `whole_names` are also split into letters.
pub fn surface_of(
    input: LayoutInput,
    tokens: &[Token],
    single_letter_names: bool,
    whole_names: &[Name],
) -> Result<Surface, Diagnostic> {
    // The text is divided into items once to learn which names it declares, and again after the other names have been
    // split into letters.
    let surface = lay_out(input, tokens)?;
    let parser = ItemParser { surface: &surface, source: input.source };
    let has_letters_line =
        || input.source.contains("letters") && parser.all().any(|parsed| matches!(parsed, ParsedItem::Letters));
    if !single_letter_names && !has_letters_line() {
        return Ok(surface);
    }
    let offsets = words_to_split(parser, whole_names);
    let mut split_tokens: Vec<Token> = Vec::with_capacity(tokens.len());
    for token in tokens {
        // A name such as `\mathsf{add}` stays one name. It is recognised by the markup in its span.
        let spelling = input
            .source
            .get(token.span())
            .filter(|spelling| offsets.contains(&token.start) && !spelling.contains(['\\', '{']));
        // The word is split only if its spelling in the source gives the very name that the token has.
        match spelling.filter(|spelling| tokens::name(spelling) == token.text) {
            Some(word) => split_tokens.extend(letters_of(word).map(|(offset, letter)| {
                let start = token.start + offset as u32;
                let indent = token.indent.filter(|_| offset == 0);
                Token { text: tokens::name(letter), start, end: start + letter.len() as u32, indent, ..*token }
            })),
            None => split_tokens.push(*token),
        }
    }
    lay_out(input, &split_tokens)
}
