//! Grouping tokens by their brackets, where the *signs* (the symbols and keywords) of every form count as brackets.
//!
//! An *outline* is the signs of one form, such as `( _ )` or `if _ then _ else`, and each `_` is a *slot*. The grouper
//! turns a complete outline into one token tree, whose slots each hold a *row* (a sequence) of trees. The grouper keeps
//! an explicit stack, and never recurses.

mod errors;
mod names;

pub use errors::stray;

use super::bracket_table::{OutlineStateId, follow};
use super::{BracketTable, DefaultFixity, Dialect, PARENTHESES, RowId, TokenForest, TokenTree, TokenTreeKind};
use crate::logic::syntax::Name;
use crate::logic::tokens::{Token, TokenKind};
use crate::support::limit::{Limit, OPEN_BRACKETS};
use crate::support::source::Diagnostic;
use crate::support::source::text::is_unsafe_to_print;

/// An outline whose first sign has been read, and whose last sign has not.
#[derive(Clone, Copy)]
struct OpenOutline {
    /// The state in the trie of outlines that the signs so far lead to.
    state: OutlineStateId,
    /// The first sign of the outline.
    first: Token,
    /// The index in [`TokenGrouper::waiting`] at which the outline's first slot starts.
    first_tree: usize,
    /// The index in [`TokenGrouper::waiting`] at which the outline's current slot starts.
    slot_start: usize,
    /// The length of `slot_ends` when this outline began. The entries before that belong to enclosing outlines.
    outer_slot_count: usize,
    /// This outline is a binder, and a `:` has come after its names, as in `\x : A`.
    is_annotated: bool,
    /// A calculus may have both `case(t, …)` and `case t of …`. Then the `(` after `case` may be a sign of the form, or
    /// an ordinary parenthesis. This field holds the state before the bracket, and the bracket itself, so that the
    /// grouper can go back.
    before_bracket: Option<(OutlineStateId, Token)>,
}

/// Turns tokens into rows of token trees, one token at a time.
pub struct TokenGrouper<'o> {
    bracket_table: &'o BracketTable,
    /// The rows that have ended.
    forest: TokenForest,
    /// The token trees of the rows that have not ended, outermost first.
    waiting: Vec<TokenTree>,
    /// Where each finished slot of an open outline ends in `waiting`.
    slot_ends: Vec<usize>,
    /// The outlines that have begun and not ended, outermost first.
    open: Vec<OpenOutline>,
    /// The last token tree could be the last of an expression.
    may_end: bool,
    /// The text has used `as` for an ascription, so each row must be searched for that sign when it ends.
    has_as: bool,
}

impl<'o> TokenGrouper<'o> {
    pub fn new(bracket_table: &'o BracketTable) -> TokenGrouper<'o> {
        TokenGrouper {
            bracket_table,
            forest: TokenForest::default(),
            waiting: Vec::new(),
            slot_ends: Vec::new(),
            open: Vec::new(),
            may_end: false,
            has_as: false,
        }
    }

    /// Groups all the tokens as one row.
    pub fn whole(bracket_table: &BracketTable, mut tokens: &[Token]) -> Result<(TokenForest, RowId), Diagnostic> {
        let mut grouper = TokenGrouper::new(bracket_table);
        while !tokens.is_empty() {
            tokens = &tokens[grouper.take(tokens)?..];
        }
        let row = grouper.end_row()?;
        Ok((grouper.forest, row))
    }

    /// Forgets the row that is being grouped.
    pub fn abandon_row(&mut self) {
        self.waiting.clear();
        self.slot_ends.clear();
        self.open.clear();
        self.may_end = false;
    }

    pub fn into_forest(self) -> TokenForest {
        self.forest
    }

    /// Whether the next token lies outside all brackets and all other outlines.
    pub fn is_outermost(&self) -> bool {
        self.open.is_empty()
    }

    /// Whether the last token tree could be the last of an expression.
    pub fn may_end(&self) -> bool {
        self.may_end
    }

    /// Whether the tokens so far could be a whole expression.
    pub fn is_complete(&self) -> bool {
        self.open.is_empty() && self.may_end
    }

    /// The number of token trees in all the unfinished rows.
    pub fn waiting_tree_count(&self) -> usize {
        self.waiting.len()
    }

    /// Adds a finished token tree to the current row.
    pub fn push(&mut self, tree: TokenTree) {
        self.may_end = matches!(tree.kind, TokenTreeKind::Name | TokenTreeKind::Numeral) || tree.text == "?";
        self.waiting.push(tree);
    }

    /// Ends the outermost row.
    pub fn end_row(&mut self) -> Result<RowId, Diagnostic> {
        if let Some(open) = self.open.last() {
            return Err(self.unclosed(open));
        }
        self.may_end = false;
        self.enclose_ascriptions(0);
        Ok(self.forest.add_row(self.waiting.drain(..)))
    }

    /// Takes the first token, and any following tokens that belong to the same sign. Returns the number of tokens
    /// taken.
    pub fn take(&mut self, tokens: &[Token]) -> Result<usize, Diagnostic> {
        let (token, token_count) = self.first_token(tokens);
        token.refuse_open_comment()?;
        let rest = &tokens[token_count..];
        let kind = match (self.sign_of(&token, rest), token.kind) {
            (Some(sign), _) => return Ok(token_count + self.take_sign(sign, token, rest)?),
            (None, TokenKind::Word) => TokenTreeKind::Name,
            (None, TokenKind::Numeral) => TokenTreeKind::Numeral,
            // `*` is a name: it spells `Prop`, and it is the only co-variable in the intuitionistic fragment of λ̄μμ̃.
            (None, _) if token.is("*") => TokenTreeKind::Name,
            (None, _) if token.is("as") => TokenTreeKind::Punctuation,
            (None, _) => return Err(stray(token.text, token.span())),
        };
        if !token.text.is_ascii() && token.text.chars().any(is_unsafe_to_print) {
            return Err(stray(token.text, token.span()));
        }
        // The only punctuation that gets this far is `as`. All other punctuation went to `take_sign`.
        self.has_as |= kind == TokenTreeKind::Punctuation;
        self.push(TokenTree::new(kind, token.text, token.span()));
        Ok(token_count)
    }

    /// Takes a sign. Returns the number of tokens of `rest` that were taken with it.
    fn take_sign(&mut self, sign: Name, token: Token, rest: &[Token]) -> Result<usize, Diagnostic> {
        let opened = self.bracket_table.opened_by(sign);
        // A sign may belong to the names of a binder, as the `:` of `\x : A. t` does.
        if self.take_sign_among_names(sign, token, opened)? {
            return Ok(0);
        }
        if let Some(state) = self.slot_ended_by(sign, opened.is_some()) {
            self.end_slot(token)?;
            return self.continue_outline(state, token, rest);
        }
        // A binder or a keyword may go two levels past the limit on brackets. So `\x.` still parses inside the deepest
        // brackets that are allowed.
        let is_keyword_or_lambda = token.kind == TokenKind::Word || sign == "\\";
        let depth_limit = if is_keyword_or_lambda { OPEN_BRACKETS + 2 } else { OPEN_BRACKETS };
        match opened {
            Some(_) if self.open.len() >= depth_limit => {
                Err(token.error(Limit::Brackets.to_string()).marked_as_too_large())
            }
            Some(state) => {
                self.begin_outline(state, token);
                self.continue_outline(state, token, rest)
            }
            None => self.push_punctuation(sign, token).map(|()| 0),
        }
    }

    fn begin_outline(&mut self, state: OutlineStateId, first: Token) {
        self.open.push(OpenOutline {
            state,
            first,
            first_tree: self.waiting.len(),
            slot_start: self.waiting.len(),
            outer_slot_count: self.slot_ends.len(),
            is_annotated: false,
            before_bracket: None,
        });
    }

    /// Takes a sign that neither begins nor continues an outline. Only punctuation such as `,` or `:` may stand alone
    /// like that.
    fn push_punctuation(&mut self, sign: Name, token: Token) -> Result<(), Diagnostic> {
        if !self.bracket_table.dialect.punctuation().contains(&sign.as_str()) {
            return Err(self.stray_closer(sign, token));
        }
        // A `;` ends a declaration, so no bracket may be open at a `;`. The exception is the built-in
        // `let a = t; b = u in`, whose state has no `example` because it is not a form of the calculus.
        let is_built_in_let =
            |open: &&OpenOutline| open.first.is("let") && self.bracket_table.states[open.state].example.is_none();
        if sign == ";"
            && self.bracket_table.dialect == Dialect::Source
            && let Some(open) = self.open.last().filter(|open| !is_built_in_let(open))
        {
            return Err(self.unclosed(open));
        }
        self.push(TokenTree::new(TokenTreeKind::Punctuation, sign, token.span()));
        Ok(())
    }

    /// Returns the next state of the innermost outline, if this sign ends its current slot. `may_begin` says that the
    /// sign can also begin an outline. Such a sign does not end an empty slot.
    fn slot_ended_by(&mut self, sign: Name, may_begin: bool) -> Option<OutlineStateId> {
        let states = &self.bracket_table.states;
        let open = *self.open.last()?;
        let is_slot_empty = open.slot_start >= self.waiting.len();
        if may_begin && is_slot_empty {
            return None;
        }
        if let Some(state) = follow(&states[open.state].after_slot, sign) {
            return Some(state);
        }
        // The sign does not continue this outline. In `case (t) of …`, the `(` was taken for that of `case(t, …)`, and
        // now a `)` has come. So the bracket was an ordinary one, and it becomes an outline of its own.
        let (state_before_bracket, bracket) = open.before_bracket?;
        let bracket_state = self.bracket_table.opened_by(self.bracket_table.sign(bracket.text)?)?;
        let state = follow(&states[bracket_state].after_slot, sign)?;
        let inside = self.waiting.split_off(open.slot_start);
        *self.open.last_mut()? = OpenOutline { state: state_before_bracket, before_bracket: None, ..open };
        if let Some(end) = states[state_before_bracket].end {
            self.finish_outline(end, bracket.start);
        }
        self.begin_outline(bracket_state, bracket);
        self.waiting.extend(inside);
        Some(state)
    }

    /// Ends the current slot of the innermost outline at the sign `closer`. Fails if the slot is empty.
    fn end_slot(&mut self, closer: Token) -> Result<(), Diagnostic> {
        let Some(open) = self.open.last().copied() else { return Ok(()) };
        if open.slot_start == self.waiting.len() {
            return Err(Diagnostic::at(closer.span().start..closer.span().start, "an expression is missing here"));
        }
        self.enclose_ascriptions(open.slot_start);
        self.slot_ends.push(self.waiting.len());
        let innermost = self.open.len() - 1;
        self.open[innermost] = OpenOutline { slot_start: self.waiting.len(), before_bracket: None, ..open };
        Ok(())
    }

    /// Takes the next signs of the innermost outline, as long as no slot comes between them. Ends the outline if it is
    /// then complete. Returns the number of tokens taken.
    fn continue_outline(
        &mut self,
        mut id: OutlineStateId,
        mut last_token: Token,
        rest: &[Token],
    ) -> Result<usize, Diagnostic> {
        let bracket_table = self.bracket_table;
        let innermost = self.open.len() - 1;
        let mut taken_count = 0;
        // An unindented line starts a new declaration, so it does not extend an outline that is complete already.
        while let state = &bracket_table.states[id]
            && !state.next.is_empty()
            && let Some(token) = rest.get(taken_count).filter(|token| state.end.is_none() || token.indent != Some(0))
            && let Some(next) = follow(&state.next, bracket_table.sign(token.text).unwrap_or(token.text))
        {
            // If the outline could also end here or go on with a slot, this token may be an ordinary bracket.
            let may_stop = state.end.is_some() || !state.after_slot.is_empty();
            self.open[innermost].before_bracket = may_stop.then_some((id, *token));
            id = next;
            last_token = *token;
            taken_count += 1;
        }
        self.open[innermost].state = id;
        let state = &bracket_table.states[id];
        self.may_end = state.may_end;
        match state.end {
            Some(end) => self.finish_outline(end, last_token.end),
            // A slot comes next, so the outline stays open.
            None if !state.after_slot.is_empty() => {}
            None => {
                // The outline cannot go on. If it has only one sign so far, that sign may be punctuation instead, such
                // as a lone `=` in a calculus that has a form `t == u`.
                let open = self.open[innermost];
                let sign = bracket_table
                    .sign(last_token.text)
                    .filter(|sign| bracket_table.dialect.punctuation().contains(&sign.as_str()));
                let sign = sign.filter(|_| last_token.start == open.first.start).ok_or_else(|| self.unclosed(&open))?;
                self.open.pop();
                self.push_punctuation(sign, last_token)?;
            }
        }
        Ok(taken_count)
    }

    /// Turns the innermost open outline into one token tree. `text` spells the outline, as in `( _ )`, and `end` is the
    /// offset in the source at which the tree ends.
    fn finish_outline(&mut self, (text, default_fixity): (Name, DefaultFixity), end: u32) {
        let Some(open) = self.open.pop() else { return };
        let first_slot = self.forest.ends.len() as u32;
        let slot_count = (self.slot_ends.len() - open.outer_slot_count) as u8;
        let mut start = open.first_tree;
        for slot_end in self.slot_ends.drain(open.outer_slot_count..) {
            self.forest.add_row(self.waiting[start..slot_end].iter().copied());
            start = slot_end;
        }
        self.waiting.truncate(open.first_tree);
        let kind = TokenTreeKind::Outline;
        self.waiting.push(TokenTree {
            text,
            kind,
            default_fixity,
            start: open.first.start,
            end,
            first_slot,
            slot_count,
        });
    }

    /// Wraps some token trees in parentheses that the text does not have.
    fn parenthesised(&mut self, trees: &[TokenTree]) -> TokenTree {
        let RowId(first_slot) = self.forest.add_row(trees.iter().copied());
        let span = trees[0].span().start..trees[trees.len() - 1].span().end;
        TokenTree { first_slot, slot_count: 1, ..TokenTree::new(TokenTreeKind::Outline, PARENTHESES.into(), span) }
    }

    /// Rewrites each `as` of a row, so that `f t as A` becomes `f (t : A)`.
    fn enclose_ascriptions(&mut self, row_start: usize) {
        if !self.has_as {
            return;
        }
        let mut row: Vec<TokenTree> = self.waiting.split_off(row_start);
        // The row is scanned from the right, and `scanned` holds the token trees so far. The type after an `as` ends at
        // the next punctuation, so the type is the part of `scanned` from the index `type_boundary` on.
        let mut scanned: Vec<TokenTree> = Vec::new();
        let mut type_boundary = 0;
        while let Some(tree) = row.pop() {
            if tree.is("as")
                && let Some(atom) = row.pop()
            {
                let ty = scanned.split_off(type_boundary).into_iter().rev();
                let trees: Vec<TokenTree> =
                    [atom, TokenTree { text: ":".into(), ..tree }].into_iter().chain(ty).collect();
                scanned.push(self.parenthesised(&trees));
                continue;
            }
            scanned.push(tree);
            if matches!(tree.kind, TokenTreeKind::Punctuation | TokenTreeKind::Marker) {
                type_boundary = scanned.len();
            }
        }
        self.waiting.extend(scanned.into_iter().rev());
    }
}
