//! From pest's pairs to the surface tree.

use super::chain::{Part, assemble};
use super::layout::{Layout, lay_out};
use super::marks::FILLER;
use super::surface::{Id, Sign, Surface, Syn, Variable};
use crate::limit::deep;
use crate::source::{Diagnostic, Grammar, Rule, Span};
use crate::syntax::{Name, NameSet};
use pest::Parser;
use unicode_normalization::UnicodeNormalization;

mod errors;
mod items;
mod quick;
#[cfg(test)]
mod tests;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The stack that one open bracket costs pest, with room to spare.
const STACK_PER_LEVEL: usize = if cfg!(debug_assertions) { 8 << 10 } else { 2 << 10 };

/// Runs the grammar on a text whose brackets nest so deep.
pub fn with_stack_for<T>(depth: usize, parse: impl FnOnce() -> T) -> T {
    let stack = (256 << 10) + depth * STACK_PER_LEVEL;
    stacker::maybe_grow(stack, stack, parse)
}

/// `text` is the source, or the source with some spellings written over. With `letters`, each letter is a name, except
/// in the names of `whole`.
pub fn parse(source: &str, text: &str, letters: bool, whole: &[Name]) -> Result<Surface, Diagnostic> {
    let layout = lay_out(source, text)?;
    match (!letters).then(|| quickly(source, &layout, whole)).flatten() {
        Some(surface) => Ok(surface),
        None => Ok(by_grammar(source, &layout, layout.text.len(), letters, whole)?.surface),
    }
}

/// The grammar reads only what comes before the plain items at the end.
fn quickly(source: &str, layout: &Layout, whole: &[Name]) -> Option<Surface> {
    let start = Some(quick::start(&layout.text)).filter(|start| *start < layout.text.len())?;
    let mut surface = match start {
        0 => Surface::after(layout),
        _ => by_grammar(source, layout, start, false, whole).ok().filter(|builder| !builder.letters)?.surface,
    };
    quick::items(&mut surface, source, &layout.text, start).map(|()| surface)
}

/// Reads the items before `end`.
fn by_grammar<'a>(
    source: &'a str,
    layout: &Layout,
    end: usize,
    letters: bool,
    whole: &[Name],
) -> Result<Builder<'a>, Diagnostic> {
    let pairs = with_stack_for(layout.depth, || Grammar::parse(Rule::file, &layout.text[..end]));
    let pairs = pairs.map_err(|error| errors::in_words(&error, source, &layout.text))?;
    let letters = letters || pairs.clone().any(|pair| pair.as_rule() == Rule::letters);
    let whole = ["Prop", "PROP"].into_iter().map(Name::from).chain(whole.iter().copied()).collect();
    let mut builder = Builder { source, surface: Surface::after(layout), letters, whole };
    pairs.into_iter().try_for_each(|pair| builder.item(pair))?;
    Ok(builder)
}

struct Builder<'a> {
    source: &'a str,
    surface: Surface,
    letters: bool,
    /// Declared names, which `letters` does not split.
    whole: NameSet,
}

pub fn span(pair: &Pair) -> Span {
    let span = pair.as_span();
    span.start()..span.start() + span.as_str().trim_end().len()
}

pub fn name(text: &str) -> Name {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.into();
    }
    text.replace(['′', '’'], "'").replace(char::from(FILLER), "").nfc().collect::<String>().into()
}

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

impl Builder<'_> {
    /// The names in one word: itself, or its letters.
    fn names(&self, pair: &Pair, mut each: impl FnMut(Name, Span)) {
        let (word, start) = (name(pair.as_str()), pair.as_span().start());
        // A name in a font of LaTeX is one name.
        if !self.letters || self.whole.contains(&word) || pair.as_str().contains(char::from(FILLER)) {
            return each(word, start..pair.as_span().end());
        }
        letters_of(pair.as_str())
            .for_each(|(offset, letter)| each(name(letter), start + offset..start + offset + letter.len()));
    }

    fn expr(&mut self, pair: Pair) -> Result<Id, Diagnostic> {
        if pair.as_rule() == Rule::blank {
            return Ok(self.surface.add(Syn::Blank, span(&pair)));
        }
        let (start, mut parts) = (pair.as_span().start(), Vec::new());
        deep(|| pair.into_inner().try_for_each(|part| self.part(part, &mut parts)))?;
        let missing = || Diagnostic::at(start..start, "an expression is missing here");
        assemble(&mut self.surface, self.source, parts.into_iter(), missing)
    }

    fn part(&mut self, pair: Pair, parts: &mut Vec<(Part, Span)>) -> Result<(), Diagnostic> {
        let span = span(&pair);
        let part = match pair.as_rule() {
            Rule::name => {
                let mut surface = std::mem::take(&mut self.surface);
                self.names(&pair, |name, span| {
                    parts.push((Part::Atom(surface.add(Syn::Name(name), span.clone())), span))
                });
                self.surface = surface;
                return Ok(());
            }
            Rule::binder | Rule::dotless => return self.binder(pair, parts),
            Rule::let_in => {
                for definition in pair.into_inner().filter(|inner| inner.as_rule() == Rule::definition) {
                    let (variable, value) = self.definition(definition)?;
                    parts.push((Part::Let(Box::new(variable), value), span.clone()));
                }
                return Ok(());
            }
            Rule::cons => Part::Operator(Syn::Cons),
            Rule::arrow => Part::Operator(Syn::Arrow),
            Rule::colon => Part::Colon,
            Rule::as_mark => Part::As,
            Rule::not => Part::Not,
            _ => {
                let syn = self.atom(pair)?;
                Part::Atom(self.surface.add(syn, span.clone()))
            }
        };
        parts.push((part, span));
        Ok(())
    }

    fn atom(&mut self, pair: Pair) -> Result<Syn, Diagnostic> {
        let rule = pair.as_rule();
        if rule == Rule::list && pair.as_str()[1..].trim_start() == "]" {
            return Ok(Syn::List(Box::new([])));
        }
        if rule == Rule::numeral {
            // Too many digits are past the size limit anyway, which sorting reports.
            let digits = pair.as_str().trim_matches(|c: char| !c.is_ascii_digit());
            return Ok(Syn::Numeral(digits.parse().unwrap_or(u32::MAX)));
        }
        let (mut inside, mut after_dot) = (Vec::new(), None);
        for inner in pair.into_inner() {
            match inner.as_rule() {
                Rule::comma => {}
                Rule::dot => after_dot = inside.pop(),
                _ => {
                    let expr = self.expr(inner)?;
                    inside.push(after_dot.take().map_or(Ok(expr), |variable| self.dotted(variable, expr))?);
                }
            }
        }
        Ok(match (rule, &inside[..]) {
            (Rule::bot, _) => Syn::Bot,
            (Rule::top, _) => Syn::Top,
            (Rule::group, &[only]) => Syn::Parens(only),
            (Rule::braces, &[command]) => Syn::Braces(command),
            (Rule::command, &[t, e]) => Syn::Command(t, e),
            (Rule::list, _) => Syn::List(inside.into()),
            _ => Syn::Tuple(inside.into()),
        })
    }

    /// `x. v`
    fn dotted(&mut self, variable: Id, body: Id) -> Result<Id, Diagnostic> {
        let not_a_name =
            || Diagnostic::at(self.surface.span(variable), "one name must stand before this `.`, as in `t(u, x. v)`");
        let syn = Syn::Binder(Sign::Dot, Box::new(self.surface.variable(variable).ok_or_else(not_a_name)?), body);
        Ok(self.surface.add(syn, self.surface.span_of(&[variable, body])))
    }

    fn binder(&mut self, pair: Pair, parts: &mut Vec<(Part, Span)>) -> Result<(), Diagnostic> {
        let (span, mut inner) = (span(&pair), pair.into_inner());
        let sign = match inner.next().map(|sign| sign.as_rule()) {
            Some(Rule::big_lambda) => Sign::BigLambda,
            Some(Rule::operator) => Sign::Operator,
            Some(Rule::forall) => Sign::Forall,
            Some(Rule::mu) => Sign::Mu,
            Some(Rule::mu_tilde) => Sign::MuTilde,
            _ => Sign::Lambda,
        };
        let variables = self.variables(inner)?;
        parts.extend(variables.into_iter().map(|variable| (Part::Binder(sign, Box::new(variable)), span.clone())));
        Ok(())
    }

    /// An annotation goes to each name before it that has none.
    fn variables<'p>(&mut self, pairs: impl Iterator<Item = Pair<'p>>) -> Result<Vec<Variable>, Diagnostic> {
        let mut variables = Vec::new();
        for pair in pairs {
            match pair.as_rule() {
                Rule::name => self.names(&pair, |name, span| variables.push(Variable { name, span, annotation: None })),
                Rule::variables => variables.extend(self.variables(pair.into_inner())?),
                _ => {
                    let (span, annotation) = (span(&pair), self.expr(pair)?);
                    if variables.iter().all(|variable| variable.annotation.is_some()) {
                        return Err(Diagnostic::at(span, "every name of this binder has an annotation already"));
                    }
                    variables
                        .iter_mut()
                        .for_each(|variable| variable.annotation = variable.annotation.or(Some(annotation)));
                }
            }
        }
        Ok(variables)
    }
}
