//! A short cut for the items that end a file, where they are plain: names, `\x.`, `::` and brackets, perhaps after a
//! `def x =`. Large inputs are such, and pest would take several times the time and the memory.
//!
//! It gives up on all else, and reports no error: the grammar then reads the whole text. A test holds the two to the
//! same tree.

use super::errors::RESERVED;
use crate::notation::chain::{Part, assemble};
use crate::notation::layout::KEYWORDS;
use crate::notation::surface::{Entry, Id, Sign, Surface, Syn, Variable};
use crate::source::{Diagnostic, Span};
use crate::syntax::Name;
use std::sync::LazyLock;

/// After a backslash, `Lambda` may be a sign.
static NO_NAMES: LazyLock<Vec<Name>> =
    LazyLock::new(|| RESERVED.into_iter().chain(["Lambda"]).map(Name::from).collect());

fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'')
}

/// Where the last items start that look plain, in a text that has been laid out.
pub fn start(text: &str) -> usize {
    let mut is_known: [bool; 256] = std::array::from_fn(|byte| is_in_name(byte as u8));
    " \\λ.,:()[]{}".bytes().for_each(|byte| is_known[usize::from(byte)] = true);
    let is_plain = |item: &&str| {
        let rest = Reader { text: item, at: 0 }.header().map_or("", |(_, reader)| &item[reader.at..]);
        (!rest.is_empty() || item.is_empty()) && rest.bytes().all(|byte| is_known[usize::from(byte)])
    };
    let length: usize = text.rsplit(';').take_while(is_plain).map(|item| item.len() + 1).sum();
    (text.len() + 1 - length).min(text.len())
}

/// Adds the items from `start` on.
pub fn items(surface: &mut Surface, source: &str, text: &str, mut start: usize) -> Option<()> {
    for item in text[start..].split(';') {
        let reader = Reader { text: &text[..start + item.len()], at: start };
        start += item.len() + 1;
        match reader.header()? {
            (None, _) if item.trim_start().is_empty() => {}
            (None, rest) => rest.expr(surface, source).map(|id| surface.entries.push(Entry::Work(id)))?,
            // The layout pass writes `def` over a `let`, which is a newer spelling.
            (Some(_), _) if !source.get(start - 1 - item.trim_start().len()..)?.starts_with("def") => return None,
            (Some(name), rest) => rest.expr(surface, source).map(|id| surface.entries.push(Entry::Def(name, id)))?,
        }
    }
    Some(())
}

/// A bracket that has not been closed yet.
struct Open {
    at: usize,
    /// How many parts, and how many elements of lists, came before it.
    parts: usize,
    elements: usize,
}

struct Reader<'a> {
    /// It ends with the item.
    text: &'a str,
    at: usize,
}

impl Reader<'_> {
    /// The next byte that is no space.
    fn peek(&mut self) -> Option<u8> {
        self.at += self.text.as_bytes()[self.at..].iter().take_while(|byte| **byte == b' ').count();
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline(always)]
    fn takes(&mut self, sign: &str) -> bool {
        let is_next = self.peek().is_some() && self.text.as_bytes()[self.at..].starts_with(sign.as_bytes());
        self.at += if is_next { sign.len() } else { 0 };
        is_next
    }

    fn word(&mut self) -> Span {
        let start = self.peek().map_or(self.text.len(), |_| self.at);
        self.at += self.text.as_bytes()[start..].iter().take_while(|byte| is_in_name(**byte)).count();
        start..self.at
    }

    fn variable(&mut self) -> Option<Variable> {
        let span = self.word();
        let name = Name::from(&self.text[span.clone()]);
        let is_name = !matches!(name.as_bytes(), [] | [b'\'', ..]) && !NO_NAMES.contains(&name);
        is_name.then_some(Variable { name, span, annotation: None })
    }

    /// The `x` of a `def x =`, if the item starts so, and the rest. `None` for any other declaration.
    fn header(mut self) -> Option<(Option<Variable>, Self)> {
        let (start, text) = (self.at, self.text);
        match &text[self.word()] {
            "def" => self.variable().filter(|_| self.takes("=")).map(|name| (Some(name), self)),
            word => (!KEYWORDS.contains(&word)).then_some((None, Reader { text, at: start })),
        }
    }

    fn expr(mut self, surface: &mut Surface, source: &str) -> Option<Id> {
        let (mut parts, mut elements, mut open): (Vec<(Part, Span)>, Vec<Id>, Vec<Open>) = Default::default();
        let assembled = |surface: &mut Surface, parts: &mut Vec<(Part, Span)>, first: usize| {
            assemble(surface, source, parts.drain(first..), || Diagnostic::nowhere("")).ok()
        };
        while let Some(byte) = self.peek() {
            let mut start = self.at;
            let atom = match byte {
                _ if is_in_name(byte) => Syn::Name(self.variable()?.name),
                b'(' | b'[' | b'{' => {
                    self.at += 1;
                    if !(byte == b'[' && self.takes("]")) {
                        open.push(Open { at: start, parts: parts.len(), elements: elements.len() });
                        continue;
                    }
                    Syn::List(Box::new([]))
                }
                b',' | b')' | b']' | b'}' => {
                    self.at += 1;
                    let (opened, inner) = (open.last()?, assembled(surface, &mut parts, open.last()?.parts)?);
                    let atom = match (self.text.as_bytes()[opened.at], byte) {
                        (b'(', b')') => Syn::Parens(inner),
                        (b'{', b'}') => Syn::Braces(inner),
                        (b'[', b']') => Syn::List(elements.drain(opened.elements..).chain([inner]).collect()),
                        (b'[', b',') => {
                            elements.push(inner);
                            continue;
                        }
                        _ => return None,
                    };
                    start = open.pop()?.at;
                    atom
                }
                _ => {
                    self.sign(&mut parts)?;
                    continue;
                }
            };
            parts.push((Part::Atom(surface.add(atom, start..self.at)), start..self.at));
        }
        assembled(surface, &mut parts, 0).filter(|_| open.is_empty())
    }

    /// `::`, or `\x y.`
    fn sign(&mut self, parts: &mut Vec<(Part, Span)>) -> Option<()> {
        let (start, first) = (self.at, parts.len());
        if self.takes("::") {
            parts.push((Part::Operator(Syn::Cons), 0..0));
        } else if self.takes("\\") || self.takes("λ") {
            while parts.len() == first || !self.takes(".") {
                parts.push((Part::Binder(Sign::Lambda, Box::new(self.variable()?)), 0..0));
            }
        }
        parts[first..].iter_mut().for_each(|(_, span)| *span = start..self.at);
        (parts.len() > first).then_some(())
    }
}
