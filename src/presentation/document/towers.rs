//! Pairs each token of a printed term with the tower that is drawn under it.
//!
//! The translation into the λ-calculus adds redexes that compute nothing, the *units* of garbage. A *tower* is the
//! units that come from one node of the term.
//!
//! The translated term simulates a step by several β-steps, and a *frame* is its state after some number
//! of them. The *position* of a node is its index in pre-order.

use super::excerpt::Excerpt;
use super::formatter::ExprFormatter;
use super::line::{Highlight, Line, TextKind, TextSpan};
use crate::logic::notation::{PrintedPiece, SymbolKind, SymbolTag};
use crate::logic::syntax::{Expr, Sort};
use crate::logic::translate::{Tower, UnitCount};
use std::collections::BTreeMap;

/// One token of the term, with its tower.
pub struct TokenWithTowers {
    pub text: TextSpan,
    /// The tower under this text in each frame of a step. The list is empty if no frame has a tower here.
    pub towers: Vec<Tower>,
}

impl TokenWithTowers {
    /// Returns the tower's greatest height in any frame, counting the units that the last β-step removed.
    pub fn most_units(&self) -> UnitCount {
        self.towers.iter().map(|tower| tower.height.max(tower.previous_height)).max().unwrap_or(0)
    }
}

pub struct TermWithTowers(pub Vec<TokenWithTowers>);

/// If a token starts with a space, splits that space off as a separate token.
fn split_off_leading_space(piece: PrintedPiece) -> Vec<PrintedPiece> {
    match piece.text.strip_prefix(' ').filter(|rest| !rest.is_empty()) {
        Some(rest) => {
            vec![PrintedPiece { text: " ".into(), ..piece }, PrintedPiece { text: rest.to_owned().into(), ..piece }]
        }
        None => vec![piece],
    }
}

/// Maps the position of each visible node to the index of the token that its tower stands under. That is the node's
/// first symbol or name. An application has neither, so its tower stands under the space before its argument.
fn tower_tokens(pieces: &[PrintedPiece]) -> BTreeMap<usize, usize> {
    let mut tower_tokens: BTreeMap<usize, (bool, usize)> = BTreeMap::new();
    for (token_index, piece) in pieces.iter().enumerate() {
        let Some(tag) = piece.tag else { continue };
        let Some(position) = tag.origin_position() else { continue };
        if tag.symbol != SymbolKind::Parenthesis {
            // The least pair wins: any other token is preferred to a space, and then the leftmost token is preferred.
            let candidate = (piece.text == " ", token_index);
            tower_tokens.entry(position).and_modify(|best| *best = candidate.min(*best)).or_insert(candidate);
        }
    }
    tower_tokens.into_iter().map(|(position, (_, token_index))| (position, token_index)).collect()
}

impl TermWithTowers {
    /// Prints `excerpt`, which is taken from `term`, and gives each token its towers. A defined name or a `…` that
    /// replaces a subterm gets the sum of that subterm's towers. If the excerpt starts below the root, an extra `…` at
    /// the end gets the sum of all towers outside the excerpt.
    pub fn new(
        formatter: ExprFormatter,
        term: &Expr,
        excerpt: &Excerpt,
        frames: &[&[Tower]],
        highlight: &impl Fn(&SymbolTag) -> Highlight,
    ) -> TermWithTowers {
        let pen = formatter.pen;
        let printer = formatter.printer();
        let row = printer.row(&printer.with_binders_renamed_apart(&excerpt.expr), Sort::Term);
        let pieces: Vec<PrintedPiece> = row.into_iter().flat_map(split_off_leading_space).collect();
        let tower_tokens = tower_tokens(&pieces);
        // The extra `…` comes after all the tokens and a space. If there is no such `…`, this index is out of range.
        let outside_index = pieces.len() + 1;
        let mut spans: Vec<TextSpan> = pieces.into_iter().map(|piece| pen.span_of_piece(piece, highlight)).collect();
        if !excerpt.starts_at_root() {
            spans.extend((Line::blank(1) + pen.text("…", TextKind::Math(SymbolKind::Ellipsis))).0);
        }
        let mut tokens: Vec<TokenWithTowers> =
            spans.into_iter().map(|text| TokenWithTowers { text, towers: Vec::new() }).collect();
        let shown_positions = term.positions_at(&excerpt.root);
        for (frame_index, towers) in frames.iter().enumerate() {
            for tower in *towers {
                let token_index = if shown_positions.contains(&tower.position) {
                    // A hidden node's tower goes to the last visible node before it, which is the name or `…` that
                    // hides the node.
                    let last_visible = tower_tokens.range(..=tower.position).next_back();
                    last_visible.map_or(outside_index, |(_, token_index)| *token_index)
                } else {
                    outside_index
                };
                let Some(token) = tokens.get_mut(token_index) else { continue };
                token.towers.resize(frames.len(), Tower::default());
                // `and` adds the heights of two towers that stand under the same token.
                token.towers[frame_index] = token.towers[frame_index].and(*tower);
            }
        }
        TermWithTowers(tokens)
    }
}
