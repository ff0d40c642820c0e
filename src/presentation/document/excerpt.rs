//! The part of a large expression that a pane shows, so that a frame costs what is on the screen.

use super::notation::Notation;
use crate::logic::syntax::{Child, Expr, Form, Path, Spot};
use std::ops::Range;

/// An excerpt starts this many levels above its focus, if its budget allows that.
const LEVELS_ABOVE_FOCUS: usize = 24;

pub struct Excerpt {
    /// Each node is labelled with its position in the whole expression, plus one.
    pub expr: Expr,
    /// The path at which the excerpt starts in the whole expression.
    pub root: Path,
    pub is_whole: bool,
}

impl Excerpt {
    /// Takes about `budget` nodes around `focus`. `fold` says which parts are replaced by a name or a hole.
    pub fn new(
        notation: Notation,
        whole: &Expr,
        focus: &[Child],
        budget: usize,
        fold: &impl Fn(usize, &Expr) -> Option<Form>,
    ) -> Excerpt {
        let is_whole = whole.size() <= budget;
        let above: Vec<&Expr> = whole.ancestors(focus).map(|(node, _)| node).collect();
        let is_type = |node: &Expr| node.form().is_compound_type();
        let highest = if is_whole { 0 } else { above.len().saturating_sub(LEVELS_ABOVE_FOCUS.min(budget / 12)) };
        let start = (0..=highest).rfind(|&depth| above.get(depth).is_none_or(|node| !is_type(node))).unwrap_or(0);
        let (root, focus) = focus[..above.len()].split_at(start);
        let Spot { part, position, scope, .. } = whole.spot(root);
        let expr = part.excerpt(
            position,
            &focus[..focus.len().min(4 * LEVELS_ABOVE_FOCUS + if is_whole { budget } else { 0 })],
            budget,
            fold,
        );
        Excerpt { expr: notation.in_scope(&expr, &scope), root: Path(root.to_vec()), is_whole }
    }

    pub fn starts_at_root(&self) -> bool {
        self.root.is_empty()
    }

    /// The positions, in the excerpt, of the part at a path of the whole expression.
    pub fn extent(&self, path: &[Child]) -> Range<usize> {
        path.strip_prefix(&self.root[..]).map_or(0..0, |path| self.expr.extent(path))
    }
}
