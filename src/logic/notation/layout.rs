//! Splitting the tokens of a file into *items*: its declarations, its exercises and its expressions. An item ends at a
//! `;`, or at the end of a line if it is complete there.
//!
//! This module finds where each item starts and ends, and the [`TokenGrouper`] groups the tokens in between by their
//! brackets. A *chain* is an exercise such as `eval e : t =beta> u`, whose *heading* is `eval e :` and whose *operator*
//! is `=beta>`.

use super::heading::{EXERCISE_KEYWORDS, ExerciseHeading, heading_colon};
use super::operators::{mistaken_operator, operator};
use super::options::ExerciseOptions;
use super::surface::{Header, ItemStart, MOST_WARNINGS, Surface, SurfaceItem};
use crate::logic::matcher::{BracketTable, TokenGrouper, TokenTree, TokenTreeKind};
use crate::logic::print::DECLARATION_KEYWORDS;
use crate::logic::tokens::{Token, TokenKind, span_of};
use crate::support::limit::{Limit, NODES};
use crate::support::source::{Diagnostic, Span};

/// The maximum number of unindented lines that an incomplete item may span, when items with errors are skipped.
const MOST_UNINDENTED_LINES: usize = 50;

/// A text that is to be split into items.
#[derive(Clone, Copy)]
pub struct LayoutInput<'a> {
    pub source: &'a str,
    pub brackets: &'a BracketTable,
    /// If this field is set, an item whose brackets do not match is skipped. The field holds the headings of the
    /// exercises, and an item never extends past the next heading.
    pub recovery: Option<&'a [ExerciseHeading]>,
}

/// The state of splitting one text into items.
struct FileLayout<'a> {
    input: LayoutInput<'a>,
    grouper: TokenGrouper<'a>,
    /// The items so far.
    surface: Surface,
    /// A line counts as indented only if it is indented by more than this. The margin is 0, unless the text starts with
    /// an indented declaration.
    margin: u16,
    /// The offsets of the `let`s that have no `in`, in order. Each of them starts a definition.
    declaring_lets: Vec<u32>,
    /// The text has a `#`, which starts a comment but may have been meant to start a numeral.
    has_hash: bool,
}

/// What is known of an exercise while its body is read.
struct OpenExercise {
    /// The exercise is a chain, and not a proof.
    is_chain: bool,
    /// The item cannot be a term that starts with a variable named `eval`. That is certain if the keyword was tagged as
    /// a heading, or once an operator or the `=` of a proof has been read.
    is_certain: bool,
    /// A `:` has followed the current term of the chain, so an arrow is part of a type and is not a step.
    is_in_type: bool,
}

impl OpenExercise {
    /// The number of tokens of the chain operator that comes next, if one does. The tokens must be outside all
    /// brackets.
    fn next_operator_length(&mut self, rest: &[Token], brackets: &BracketTable) -> Option<usize> {
        let is_sign = |sign: &str| brackets.sign(rest[0].text).is_some_and(|found| found == sign);
        // A mistaken operator is a sign such as `=>` in the place of `=beta>`. It counts as an operator unless the
        // calculus uses that sign itself, as in a form `t == u`.
        let mistaken =
            || mistaken_operator(rest, self.is_in_type).filter(|_| self.is_certain && !brackets.starts_with_form(rest));
        let length = operator(rest).or_else(mistaken).filter(|_| self.is_chain);
        if length.is_some() || (!self.is_chain && is_sign("=")) {
            self.is_certain = true;
        }
        self.is_in_type = length.is_none() && (self.is_in_type || is_sign(":"));
        length
    }
}

/// The offsets of the `let`s that no `in` matches.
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

/// The tokens of the id after the keyword `calculus`. An id such as `λJmse` is several tokens, and its `λ` must not be
/// parsed as a binder.
pub fn calculus_id(after_keyword: &[Token]) -> &[Token] {
    let is_in_id = |(index, token): &(usize, &Token)| {
        // Only the first token of a line has an `indent`, so the id stays on the keyword's line.
        token.indent.is_none() && !token.is(";") && (*index == 0 || after_keyword[index - 1].touches(token))
    };
    &after_keyword[..after_keyword.iter().enumerate().take_while(is_in_id).count()]
}

/// Splits the tokens of a text into items, and pairs the brackets within each item.
pub fn lay_out(input: LayoutInput, tokens: &[Token]) -> Result<Surface, Diagnostic> {
    let leading_keyword =
        tokens.iter().find(|token| !token.is(";")).filter(|first| first.is_among(&DECLARATION_KEYWORDS));
    // A plain `let` is the abbreviation that every calculus has, as opposed to a `let` that a calculus declares.
    let has_lets = input.source.contains("let") && input.brackets.has_plain_let();
    let mut layout = FileLayout {
        input,
        grouper: TokenGrouper::new(input.brackets),
        surface: Surface::default(),
        margin: leading_keyword.and_then(|keyword| keyword.indent).unwrap_or(0),
        declaring_lets: if has_lets { lets_without_in(tokens) } else { Vec::new() },
        has_hash: input.source.contains('#'),
    };
    let mut at = 0;
    while at < tokens.len() {
        let follows_line_end = at > 0 && !tokens[at - 1].is(";");
        at += match input.recovery {
            _ if tokens[at].is(";") => 1,
            Some(headings) => layout.read_or_skip_item(&tokens[at..], headings),
            None => layout.read_item(&tokens[at..], follows_line_end)?,
        };
    }
    Ok(Surface { forest: layout.grouper.into_forest(), ..layout.surface })
}

impl FileLayout<'_> {
    /// Reads the item at the start of `tokens`, and returns its length in tokens.
    fn read_item(&mut self, tokens: &[Token], follows_line_end: bool) -> Result<usize, Diagnostic> {
        // The token trees of an item make up one *row*. A failed item may have left a partial row behind.
        self.grouper.abandon_row();
        let first = tokens[0];
        let is_plain_word = first.kind == TokenKind::Word && self.input.brackets.sign(first.text).is_none();
        let may_be_exercise = first.kind == TokenKind::Heading || is_plain_word && first.is_among(&EXERCISE_KEYWORDS);
        let exercise =
            heading_colon(tokens).filter(|_| may_be_exercise).and_then(|colon| self.read_exercise(tokens, colon));
        let (start_kind, length) = match exercise {
            Some(exercise) => exercise?,
            None if is_plain_word && first.is("calculus") => calculus_line(tokens)?,
            // A `let` with no `in` is read as `def`.
            None if self.declaring_lets.binary_search(&first.start).is_ok() => {
                self.surface.has_new_syntax = true;
                self.grouper.push(TokenTree::new(TokenTreeKind::Name, "def".into(), first.span()));
                (ItemStart::None, self.group_rest_of_item(tokens, 1, None)?)
            }
            None => (ItemStart::None, self.group_rest_of_item(tokens, 0, None)?),
        };
        let row = self.grouper.end_row()?;
        self.surface.items.push(SurfaceItem { start_kind, row, span: span_of(&tokens[..length]), follows_line_end });
        Ok(length)
    }

    /// Reads an exercise whose `:` is at the index `colon`, and returns its heading and its length in tokens. Returns
    /// `None` if the item only starts like an exercise, since `eval x : A` is also a term.
    fn read_exercise(&mut self, tokens: &[Token], colon: usize) -> Option<Result<(ItemStart, usize), Diagnostic>> {
        let header = Header { keyword: tokens[0], name: tokens[1], options: ExerciseOptions::default() };
        let is_certain = header.keyword.kind == TokenKind::Heading;
        let mut exercise = OpenExercise { is_chain: !header.is_proof(), is_certain, is_in_type: false };
        let length = self.group_rest_of_item(tokens, colon + 1, Some(&mut exercise));
        if !exercise.is_certain {
            self.grouper.abandon_row();
            return None;
        }
        self.surface.has_new_syntax = true;
        // The options stand between the exercise's name and the `:`.
        let options_span: Span = tokens[2].span().start..tokens[colon].span().start;
        let options = ExerciseOptions::read(
            self.input.source.get(options_span.clone()).unwrap_or_default(),
            options_span.start,
            header.is_proof(),
        );
        Some(match (options, length) {
            (Ok(options), Ok(length)) => Ok((ItemStart::Exercise(Box::new(Header { options, ..header })), length)),
            (Err(error), _) | (_, Err(error)) => Err(error),
        })
    }

    /// Feeds the grouper the tokens from `at` to the end of the item, and returns the index of that end.
    fn group_rest_of_item(
        &mut self,
        tokens: &[Token],
        mut at: usize,
        mut exercise: Option<&mut OpenExercise>,
    ) -> Result<usize, Diagnostic> {
        // A complete `letters` or `domain` declaration ends with its line, even if the next line is indented.
        let is_one_line = tokens[0].is_among(&["letters", "domain"]);
        while let Some(token) = tokens.get(at) {
            let is_outermost = self.grouper.is_outermost();
            let operator_length = exercise
                .as_mut()
                .filter(|_| is_outermost)
                .and_then(|exercise| exercise.next_operator_length(&tokens[at..], self.input.brackets));
            // A complete item ends at the end of a line, unless the next line is indented or starts with an operator.
            let ends_at_line_break = token.indent.is_some_and(|indent| {
                let goes_on =
                    || indent > self.margin || operator_length.is_some() || self.input.brackets.is_infix(token.text);
                self.grouper.is_complete() && (is_one_line || !goes_on())
            });
            if ends_at_line_break
                || token.kind == TokenKind::Heading
                || is_outermost && token.kind == TokenKind::Sign && token.is(";")
            {
                break;
            }
            at += match operator_length {
                Some(length) => {
                    self.grouper.push(TokenTree::new(
                        TokenTreeKind::Marker,
                        "operator".into(),
                        span_of(&tokens[at..at + length]),
                    ));
                    length
                }
                None => self.grouper.take(&tokens[at..])?,
            };
            if self.grouper.waiting_tree_count() > NODES {
                return Err(token.error(Limit::Expression.to_string()).marked_as_too_large());
            }
            if self.has_hash && self.grouper.may_end() {
                self.warn_of_numeral(tokens[at - 1].span().end);
            }
        }
        Ok(at)
    }

    /// Warns of a comment such as `#4` just after the offset `end`, which was probably meant as a numeral.
    fn warn_of_numeral(&mut self, end: usize) {
        let source = self.input.source;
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

    /// Reads an item, or skips it and keeps its error. Returns the number of tokens used.
    ///
    /// An unclosed bracket would swallow the rest of the file. So the item is first tried with only its first line and
    /// the indented lines after that. If that fails, the item is tried with more lines. If that fails too, only the
    /// lines of the first try are skipped.
    fn read_or_skip_item(&mut self, tokens: &[Token], headings: &[ExerciseHeading]) -> usize {
        let next_heading =
            headings.get(headings.partition_point(|heading| heading.section.start <= tokens[0].span().start));
        let end = next_heading
            .map_or(tokens.len(), |next| tokens.partition_point(|token| token.span().start < next.section.start));
        let brackets = self.input.brackets;
        let could_start_item = |index: &usize| {
            tokens[*index].indent == Some(0)
                && !brackets.is_infix(tokens[*index].text)
                && operator(&tokens[*index..]).is_none()
        };
        // A `;` certainly ends the item if it comes before any unindented line, and before any `let`, which may have a
        // `;` inside it.
        let first_stop = tokens[..end].iter().position(|token| {
            token.is_among(&[";", "let"]) || token.indent == Some(0) && token.start > tokens[0].start
        });
        let semicolon = first_stop.filter(|index| tokens[*index].is(";"));
        let mut possible_ends = (1..end).filter(could_start_item).chain([end]);
        let short_end = semicolon.or_else(|| possible_ends.next()).unwrap_or(end);
        let error = match self.read_item(&tokens[..short_end], false) {
            Ok(length) if length < short_end || semicolon.is_some() || self.ends_item(tokens, short_end) => {
                return length;
            }
            // The brackets match, but the item is unfinished, so the item is removed again.
            Ok(_) => {
                self.surface.items.pop();
                None
            }
            Err(error) => Some(error),
        };
        let long_end = possible_ends.take(MOST_UNINDENTED_LINES).last().filter(|_| semicolon.is_none());
        match (long_end.and_then(|long_end| self.read_item(&tokens[..long_end], false).ok()), error) {
            (Some(length), _) => return length,
            (None, Some(error)) => self.surface.parse_errors.push(error),
            // The unfinished item is kept after all, and a later stage reports what it lacks.
            (None, None) => drop(self.read_item(&tokens[..short_end], false)),
        }
        short_end
    }

    /// Whether an item that was read from only the first `length` tokens really ends there. The item goes on if its
    /// last token needs something after it, as `->` does.
    fn ends_item(&self, tokens: &[Token], length: usize) -> bool {
        let last = &tokens[length - 1];
        let may_need_more = last.kind == TokenKind::Sign || last.is("in");
        length == tokens.len() || !may_need_more || last.is_among(&[")", "]", "}", ">", "⟩", "?"])
    }
}

/// Reads a line such as `calculus jmse`, and returns the span of its id and its length in tokens.
fn calculus_line(tokens: &[Token]) -> Result<(ItemStart, usize), Diagnostic> {
    let id = calculus_id(&tokens[1..]);
    match tokens.get(1 + id.len()).filter(|next| next.indent.is_none() && !next.is(";")) {
        None if !id.is_empty() => Ok((ItemStart::Calculus(span_of(id)), 1 + id.len())),
        stray => Err(super::parsed_item::malformed_declaration_error("calculus", stray.unwrap_or(&tokens[0]).span())),
    }
}
