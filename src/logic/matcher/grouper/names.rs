//! The variations that a binder such as `\x. t` allows: other spellings (`\lambda x. t`, `fun x => t`), several names
//! (`\x y. t`), and annotations (`\x : A. t`).
//!
//! A *sign* is a symbol or a keyword of a form. An *outline* is all the signs of one form, such as `\ _ .`.
//! Each `_` is a *slot*, which holds the tokens between two signs.

use super::{OpenOutline, TokenGrouper};
use crate::logic::matcher::bracket_table::{OutlineStateId, follow};
use crate::logic::matcher::{Dialect, PARENTHESES, RowId, TokenTree, TokenTreeKind};
use crate::logic::syntax::Name;
use crate::logic::tokens::{Token, TokenKind};
use crate::support::source::Diagnostic;

/// How many tokens the grouper looks ahead to see whether `mu` starts a binder.
const LOOKAHEAD_TOKENS: usize = 200;

/// A name of a binder, with its annotation.
type AnnotatedName = (TokenTree, Option<TokenTree>);

impl TokenGrouper<'_> {
    /// Returns the first token, and how many of `tokens` it stands for. That number is 2 for `\lambda`, `\forall` and
    /// `\Lambda`, which the tokeniser splits after the `\`.
    pub(super) fn first_token(&self, tokens: &[Token]) -> (Token, usize) {
        let [slash, word, rest @ ..] = tokens else { return (tokens[0], 1) };
        if !slash.is("\\") || !slash.touches(word) {
            return (*slash, 1);
        }
        let sign = match word.text.as_str() {
            "lambda" => "\\",
            "forall" => "forall",
            "Lambda" if rest.first().is_some_and(|name| self.is_name(name)) => "/\\",
            _ => return (*slash, 1),
        };
        (Token { end: word.end, ..slash.as_sign(sign) }, 2)
    }

    /// Whether a binder could bind this token. That is so for a word or `*` that is not a sign, and also for `mu`.
    fn is_name(&self, token: &Token) -> bool {
        (token.kind == TokenKind::Word || token.is("*"))
            && (token.is("mu") || self.bracket_table.sign(token.text).is_none())
    }

    /// The binder whose names are being read.
    fn open_binder(&self) -> Option<OpenOutline> {
        self.open.last().copied().filter(|open| self.bracket_table.states[open.state].takes_names)
    }

    /// The sign that a token stands for, which may depend on the tokens after it.
    pub(super) fn sign_of(&self, token: &Token, rest: &[Token]) -> Option<Name> {
        let sign = self.bracket_table.sign(token.text).filter(|_| token.kind != TokenKind::Quoted)?;
        match token.text.as_str() {
            "mu" if self.bracket_table.is_mu_also_a_name && token.kind == TokenKind::Word => {
                self.starts_binder(rest).then_some(sign)
            }
            "=>" | "⇒" if self.is_arrow_between_kinds(rest) => self.bracket_table.sign("->".into()),
            _ => Some(sign),
        }
    }

    /// Whether the tokens after a `mu` make it a binder, as in `mu a. c` or `mu a : A. c`. Otherwise that `mu` is a
    /// name.
    fn starts_binder(&self, rest: &[Token]) -> bool {
        let rest = &rest[..rest.len().min(LOOKAHEAD_TOKENS)];
        let name_count = rest.iter().take_while(|token| self.is_name(token)).count();
        let mut parenthesis_depth = 0_usize;
        let mut ends_annotation = |token: &&Token| {
            let is_outside = parenthesis_depth == 0;
            parenthesis_depth =
                (parenthesis_depth + usize::from(token.is("("))).saturating_sub(usize::from(token.is(")")));
            // A token with the indent 0 starts the next declaration.
            is_outside && (token.is_among(&[".", ",", "=>", ")", "]", "}", ">", ";", "="]) || token.indent == Some(0))
        };
        match rest.get(name_count) {
            // In `\mu a. t`, the `mu` is one of the names that the λ binds.
            _ if name_count == 0 || self.open_binder().is_some_and(|open| !open.is_annotated) => false,
            // `*` can only be a co-variable here, so `mu *` always binds it.
            _ if rest[0].is("*") => true,
            Some(colon) if colon.is(":") && self.bracket_table.dialect == Dialect::Source => {
                // An unindented name belongs to the next declaration. So a `mu` that ends a line does not bind the
                // names in a following `assume x : forall X. X`.
                rest[..name_count].iter().all(|name| name.indent != Some(0))
                    && rest[name_count..]
                        .iter()
                        .find(&mut ends_annotation)
                        .is_some_and(|end| end.is_among(&[".", ",", "=>"]))
            }
            next => next.is_some_and(|dot| dot.is(".")),
        }
    }

    /// Whether a `=>` before these tokens is the arrow of a kind, as in `\F : * => *. t`. It cannot then be the `=>` of
    /// `fun x => t`, because `*` is not a term.
    fn is_arrow_between_kinds(&self, rest: &[Token]) -> bool {
        // A kind can stand outside all brackets, as in `assume F : * => *`, or in the annotation of a nearby binder.
        let is_annotating = self.open.is_empty() || self.open.iter().rev().take(8).any(|open| open.is_annotated);
        is_annotating && rest.iter().take(8).find(|token| !token.is("(")).is_some_and(|token| token.is("*"))
    }

    /// Handles a sign that comes among the names of a binder. `opened` is the state after the sign, if the sign can
    /// begin an outline. Returns false if the caller must still take the sign in the ordinary way.
    pub(super) fn take_sign_among_names(
        &mut self,
        sign: Name,
        token: Token,
        opened: Option<OutlineStateId>,
    ) -> Result<bool, Diagnostic> {
        let Some(open) = self.open_binder() else { return Ok(false) };
        let states = &self.bracket_table.states;
        // The sign may belong to a form that begins as the binder does, but goes on with another sign than `.`.
        let continues_other_form = sign != "." && follow(&states[open.state].after_slot, sign).is_some();
        let starts_binder = opened.is_some_and(|state| states[state].takes_names);
        // `waiting` ends with the token trees that have been read in the binder's slot so far.
        let has_names = open.slot_start < self.waiting.len();
        match sign.as_str() {
            _ if continues_other_form => Ok(false),
            "." | "," | "=>" => self.end_names(open, token).map(|()| true),
            // In an annotation, any other sign is part of the type. So `->` ends the names of `\x -> t`, but not of
            // `\x : A -> B. t`.
            _ if open.is_annotated => Ok(false),
            "->" => self.end_names(open, token).map(|()| true),
            ":" | "::" => {
                let innermost = self.open.len() - 1;
                self.open[innermost].is_annotated = true;
                self.push(TokenTree::new(TokenTreeKind::Punctuation, ":".into(), token.span()));
                Ok(true)
            }
            // In `\x \y. t`, the second binder ends the names of the first.
            _ if starts_binder && has_names => {
                self.end_names(open, Token { end: token.start, ..token }).map(|()| false)
            }
            // A keyword stands where only a name or the `.` could come, as in `\in. t`.
            _ if token.kind == TokenKind::Word && states[open.state].after_slot.len() == 1 => {
                Err(token.error(format!("`{}` is reserved, and cannot be a name here", token.text)))
            }
            _ => Ok(false),
        }
    }

    /// Ends the names of a binder, and makes a token tree for each name. So later stages see `\x y.` as `\x. \y.`.
    fn end_names(&mut self, open: OpenOutline, closer: Token) -> Result<(), Diagnostic> {
        let states = &self.bracket_table.states;
        let end = follow(&states[open.state].after_slot, ".".into()).and_then(|state| states[state].end);
        let Some((text, default_fixity)) = end else { return Err(self.unclosed(&open)) };
        let tree = TokenTree {
            default_fixity,
            ..TokenTree::new(TokenTreeKind::Outline, text, open.first.span().start..closer.span().end)
        };
        let names: Vec<AnnotatedName> = match self.waiting[open.slot_start..] {
            // The common case `\x.` needs no rewriting.
            [only] if only.kind == TokenTreeKind::Name => {
                self.slot_ends.push(self.waiting.len());
                self.finish_outline((text, default_fixity), closer.end);
                // An expression cannot end after `\x.`, since the body must follow.
                self.may_end = false;
                return Ok(());
            }
            _ => {
                let row = self.waiting.split_off(open.slot_start);
                self.annotated_names(&row, closer)?
            }
        };
        self.open.pop();
        for (name, annotation) in names {
            // The slot of each new token tree holds `x` or `x : A`.
            let colon = TokenTree::new(TokenTreeKind::Punctuation, ":".into(), name.span());
            let RowId(first_slot) =
                self.forest.add_row([name].into_iter().chain(annotation.into_iter().flat_map(|ty| [colon, ty])));
            self.push(TokenTree { first_slot, slot_count: 1, ..tree });
        }
        Ok(())
    }

    /// Pairs each name of a binder with its annotation. In `\x (y : B) z : A`, the `A` goes to `x` and `z`, which have
    /// no annotation of their own.
    fn annotated_names(&mut self, row: &[TokenTree], closer: Token) -> Result<Vec<AnnotatedName>, Diagnostic> {
        let (names, annotation) = row.split_at(row.iter().position(|tree| tree.is(":")).unwrap_or(row.len()));
        let mut all: Vec<AnnotatedName> = Vec::new();
        for tree in names {
            // In a group such as `(y z : B)`, the first tree that is not a name must be the `:`.
            let inside = self.forest.inside(tree).trees;
            let colon =
                inside.iter().position(|tree| tree.kind != TokenTreeKind::Name).filter(|colon| inside[*colon].is(":"));
            match tree.kind {
                TokenTreeKind::Name => all.push((*tree, None)),
                _ if tree.is(PARENTHESES) && colon.is_some() => {
                    all.extend(self.annotated_names(&Vec::from(inside), closer)?)
                }
                _ if tree.is("Bot") || tree.is("Top") => {
                    return Err(Diagnostic::at(tree.span(), "a type constant cannot be bound"));
                }
                _ => return Err(Diagnostic::at(tree.span(), "a name must come here, for the binder to bind")),
            }
        }
        match annotation {
            _ if all.is_empty() => Err(closer.error("the name that this binder binds is missing")),
            [] => Ok(all),
            [colon] => Err(Diagnostic::at(colon.span(), "something must come after `:`")),
            [_, ty @ ..] => {
                let ty = self.parenthesised(ty);
                if all.iter().all(|(_, earlier)| earlier.is_some()) {
                    return Err(Diagnostic::at(ty.span(), "every name of this binder has an annotation already"));
                }
                Ok(all.into_iter().map(|(name, earlier)| (name, earlier.or(Some(ty)))).collect())
            }
        }
    }
}
