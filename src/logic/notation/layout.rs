//! From tokens to items. This module finds what opens each item and where the item ends, and the nester takes the rest.

use super::heading::{EXERCISE_KEYWORDS, ExerciseHeading, header_colon};
use super::operators::{mistaken_operator, operator};
use super::options::ExerciseOptions;
use super::surface::{Header, MOST_WARNINGS, Opening, Surface, SurfaceItem};
use crate::logic::matcher::{Nester, Outlines, Piece, PieceKind};
use crate::logic::print::DECLARATION_KEYWORDS;
use crate::logic::tokens::{Token, TokenKind, span_of};
use crate::support::limit::{Limit, NODES};
use crate::support::source::{Diagnostic, Span};

/// Where faulty items are passed over, an item with an open bracket may run over this many lines that are not indented.
const MOST_UNINDENTED_LINES: usize = 50;

/// A text whose tokens are to be laid out.
#[derive(Clone, Copy)]
pub struct LayoutInput<'a> {
    pub source: &'a str,
    pub outlines: &'a Outlines,
    /// This field is set if items that do not nest are to be passed over. It holds the headings, which no item runs
    /// past.
    pub recovery: Option<&'a [ExerciseHeading]>,
}

struct FileLayout<'a> {
    text: LayoutInput<'a>,
    nester: Nester<'a>,
    surface: Surface,
    /// The indentation that still counts as none. If the text starts with a declaration, this is its indentation.
    margin: u16,
    /// The offsets of the `let`s that have no `in`, in order. Each of them starts a definition.
    declaring_lets: Vec<u32>,
    /// The text has a `#`, which starts a comment but may have been meant to start a numeral.
    has_hash: bool,
}

/// What is known of an exercise while its body is read.
struct OpenExercise {
    is_chain: bool,
    /// The item is certainly an exercise: its keyword is a heading, or an operator or the `=` of a proof has been read.
    is_certain: bool,
    /// A `:` has followed the current term of the chain, so an arrow is part of a type.
    is_in_type: bool,
}

impl OpenExercise {
    /// The number of tokens of the chain operator that comes next, if one does. The tokens must be outside all
    /// brackets.
    fn operator(&mut self, rest: &[Token], outlines: &Outlines) -> Option<usize> {
        let is_sign = |sign: &str| outlines.sign(rest[0].text).is_some_and(|found| found == sign);
        let mistaken =
            || mistaken_operator(rest, self.is_in_type).filter(|_| self.is_certain && !outlines.starts_with_form(rest));
        let length = operator(rest).or_else(mistaken).filter(|_| self.is_chain);
        self.is_certain |= length.is_some() || !self.is_chain && is_sign("=");
        self.is_in_type = length.is_none() && (self.is_in_type || is_sign(":"));
        length
    }
}

fn lets_without_in(tokens: &[Token]) -> Vec<u32> {
    let mut open: Vec<u32> = Vec::new();
    for token in tokens.iter().filter(|token| token.kind == TokenKind::Word) {
        match token.text.as_str() {
            "let" => open.push(token.start),
            "in" => drop(open.pop()),
            _ => {}
        }
    }
    open
}

/// The tokens of the id after `calculus`. The paper's names for calculi contain signs, which open no outline here.
pub fn calculus_id(after_keyword: &[Token]) -> &[Token] {
    let is_in_id = |(place, token): &(usize, &Token)| {
        token.indent.is_none() && !token.is(";") && (*place == 0 || after_keyword[place - 1].touches(token))
    };
    &after_keyword[..after_keyword.iter().enumerate().take_while(is_in_id).count()]
}

pub fn lay_out(text: LayoutInput, tokens: &[Token]) -> Result<Surface, Diagnostic> {
    let first = tokens.iter().find(|token| !token.is(";")).filter(|first| first.is_among(&DECLARATION_KEYWORDS));
    let has_lets = text.source.contains("let") && text.outlines.has_plain_let();
    let mut layout = FileLayout {
        text,
        nester: Nester::new(text.outlines),
        surface: Surface::default(),
        margin: first.and_then(|first| first.indent).unwrap_or(0),
        declaring_lets: if has_lets { lets_without_in(tokens) } else { Vec::new() },
        has_hash: text.source.contains('#'),
    };
    let mut at = 0;
    while at < tokens.len() {
        let follows_line_end = at > 0 && !tokens[at - 1].is(";");
        at += match text.recovery {
            _ if tokens[at].is(";") => 1,
            Some(headings) => layout.item_or_fault(&tokens[at..], headings),
            None => layout.item(&tokens[at..], follows_line_end)?,
        };
    }
    Ok(Surface { nest: layout.nester.into_nest(), ..layout.surface })
}

impl FileLayout<'_> {
    /// Reads the item that some tokens start with, and returns its length in tokens.
    fn item(&mut self, tokens: &[Token], follows_line_end: bool) -> Result<usize, Diagnostic> {
        self.nester.abandon_row();
        let first = tokens[0];
        let is_plain_word = first.kind == TokenKind::Word && self.text.outlines.sign(first.text).is_none();
        let may_be_exercise = first.kind == TokenKind::Heading || is_plain_word && first.is_among(&EXERCISE_KEYWORDS);
        let (opening, length) =
            match header_colon(tokens).filter(|_| may_be_exercise).and_then(|colon| self.exercise(tokens, colon)) {
                Some(exercise) => exercise?,
                None if is_plain_word && first.is("calculus") => calculus_line(tokens)?,
                None if self.declaring_lets.binary_search(&first.start).is_ok() => {
                    self.surface.has_new_spelling = true;
                    self.nester.push(Piece::new(PieceKind::Name, "def".into(), first.span()));
                    (Opening::None, self.row(tokens, 1, None)?)
                }
                None => (Opening::None, self.row(tokens, 0, None)?),
            };
        let row = self.nester.end_row()?;
        self.surface.items.push(SurfaceItem { opening, row, span: span_of(&tokens[..length]), follows_line_end });
        Ok(length)
    }

    /// Reads an exercise. Returns `None` if the item only starts like an exercise, since `eval x : A` is also a term.
    fn exercise(&mut self, tokens: &[Token], colon: usize) -> Option<Result<(Opening, usize), Diagnostic>> {
        let header = Header { keyword: tokens[0], name: tokens[1], options: ExerciseOptions::default() };
        let is_certain = header.keyword.kind == TokenKind::Heading;
        let mut exercise = OpenExercise { is_chain: !header.is_proof(), is_certain, is_in_type: false };
        let length = self.row(tokens, colon + 1, Some(&mut exercise));
        if !exercise.is_certain {
            self.nester.abandon_row();
            return None;
        }
        self.surface.has_new_spelling = true;
        let options: Span = tokens[2].span().start..tokens[colon].span().start;
        let options = ExerciseOptions::read(
            self.text.source.get(options.clone()).unwrap_or_default(),
            options.start,
            header.is_proof(),
        );
        Some(options.and_then(|options| Ok((Opening::Exercise(Box::new(Header { options, ..header })), length?))))
    }

    /// Feeds the nester the tokens from `at` to the end of the item, and returns the place of that end.
    fn row(
        &mut self,
        tokens: &[Token],
        mut at: usize,
        mut exercise: Option<&mut OpenExercise>,
    ) -> Result<usize, Diagnostic> {
        let is_one_line = tokens[0].is_among(&["letters", "domain"]);
        while let Some(token) = tokens.get(at) {
            let is_outermost = self.nester.is_outermost();
            let operator = exercise
                .as_mut()
                .filter(|_| is_outermost)
                .and_then(|exercise| exercise.operator(&tokens[at..], self.text.outlines));
            // A complete item ends at the end of a line, unless the next line is indented or starts with an operator.
            let ends_line = token.indent.is_some_and(|indent| {
                let goes_on = || indent > self.margin || operator.is_some() || self.text.outlines.is_infix(token.text);
                self.nester.is_complete() && (is_one_line || !goes_on())
            });
            if ends_line
                || token.kind == TokenKind::Heading
                || is_outermost && token.kind == TokenKind::Sign && token.is(";")
            {
                break;
            }
            at += match operator {
                Some(length) => {
                    self.nester.push(Piece::new(PieceKind::Mark, "operator".into(), span_of(&tokens[at..at + length])));
                    length
                }
                None => self.nester.take(&tokens[at..])?,
            };
            if self.nester.waiting_pieces() > NODES {
                return Err(token.error(Limit::Expression.to_string()).past_limit());
            }
            if self.has_hash && self.nester.may_end() {
                self.warn_of_numeral(tokens[at - 1].span().end);
            }
        }
        Ok(at)
    }

    /// Warns of a comment such as `#4` just after the offset `end`, which was probably meant as a numeral.
    fn warn_of_numeral(&mut self, end: usize) {
        let source = self.text.source;
        let Some(comment) = source.get(end..).and_then(|rest| rest.trim_start_matches([' ', '\t']).strip_prefix('#'))
        else {
            return;
        };
        let digits = &comment[..comment.find(|c: char| !c.is_ascii_digit()).unwrap_or(comment.len())];
        let start = source.len() - comment.len();
        let warnings = &mut self.surface.warnings;
        let is_new = warnings.last().and_then(|last| last.span.as_ref()).is_none_or(|last| last.end < start);
        if (1..10).contains(&digits.len()) && warnings.len() < MOST_WARNINGS && is_new {
            let message = format!(
                "`#` starts a comment, so the rest of this line is not read; a numeral is `⌜{digits}⌝` or `'{digits}`"
            );
            warnings.push(Diagnostic::warning(start - 1..start + digits.len(), message));
        }
    }

    /// Reads an item, or passes over it and keeps its error. An open bracket swallows all that follows it, so a faulty
    /// item is taken to end with its stretch: its first line, and the indented lines after that.
    fn item_or_fault(&mut self, tokens: &[Token], headings: &[ExerciseHeading]) -> usize {
        let next_heading =
            headings.get(headings.partition_point(|heading| heading.section.start <= tokens[0].span().start));
        let end = next_heading
            .map_or(tokens.len(), |next| tokens.partition_point(|token| token.span().start < next.section.start));
        let outlines = self.text.outlines;
        let starts_stretch = |place: &usize| {
            tokens[*place].indent == Some(0)
                && !outlines.is_infix(tokens[*place].text)
                && operator(&tokens[*place..]).is_none()
        };
        let semicolon = tokens[..end].iter().position(|token| {
            token.is_among(&[";", "let"]) || token.indent == Some(0) && token.start > tokens[0].start
        });
        let short_end = semicolon.filter(|place| tokens[*place].is(";"));
        let mut ends = (1..end).filter(starts_stretch).chain([end]);
        let first = short_end.or_else(|| ends.next()).unwrap_or(end);
        let fault = match self.item(&tokens[..first], false) {
            Ok(length) if length < first || short_end.is_some() || self.ends_item(tokens, first) => return length,
            Ok(_) => {
                self.surface.items.pop();
                None
            }
            Err(fault) => Some(fault),
        };
        let longest = ends.take(MOST_UNINDENTED_LINES).last().filter(|_| short_end.is_none());
        match (longest.and_then(|longest| self.item(&tokens[..longest], false).ok()), fault) {
            (Some(length), _) => return length,
            (None, Some(fault)) => self.surface.faults.push(fault),
            (None, None) => drop(self.item(&tokens[..first], false)),
        }
        first
    }

    /// Whether the item that was just read from the first `length` tokens would also have ended there, given all the
    /// tokens.
    fn ends_item(&self, tokens: &[Token], length: usize) -> bool {
        let last = &tokens[length - 1];
        length == tokens.len()
            || last.kind != TokenKind::Sign && !last.is("in")
            || last.is_among(&[")", "]", "}", ">", "⟩", "?"])
    }
}

fn calculus_line(tokens: &[Token]) -> Result<(Opening, usize), Diagnostic> {
    let id = calculus_id(&tokens[1..]);
    match tokens.get(1 + id.len()).filter(|next| next.indent.is_none() && !next.is(";")) {
        None if !id.is_empty() => Ok((Opening::Calculus(span_of(id)), 1 + id.len())),
        stray => Err(super::parsed_item::misdeclared("calculus", stray.unwrap_or(&tokens[0]).span())),
    }
}
