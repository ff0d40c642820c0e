//! Cuts a large expression down to the part near a focus, such as the cursor. The time to draw a pane then depends on
//! the size of the pane, and not on the size of the expression.
//!
//! The *position* of a node is its index in pre-order.

use super::formatter::ExprFormatter;
use crate::logic::syntax::{ChildIndex, Expr, Form, LocatedExpr, Path};
use std::ops::Range;

/// An excerpt starts at most this many levels above its focus, and fewer if the budget of nodes is small.
const LEVELS_ABOVE_FOCUS: usize = 24;

/// The part of an expression that is shown.
pub struct Excerpt {
    /// Each node is labelled with its position in the whole expression, plus one.
    pub expr: Expr,
    /// The path at which the excerpt starts in the whole expression.
    pub root: Path,
    /// Whether the whole expression is within the budget of nodes, so that nothing is left out for lack of room.
    pub is_whole: bool,
}

impl Excerpt {
    /// Makes the excerpt that leaves nothing out, from the result of [`ExprFormatter::abbreviated_except_at`].
    pub fn whole(expr: Expr) -> Excerpt {
        Excerpt { expr, root: Path::default(), is_whole: true }
    }

    /// Takes about `budget` nodes around the path `focus`. `abbreviate` receives each part with its position, and may
    /// return a defined name or a `…` to show in its place.
    pub fn new(
        formatter: ExprFormatter,
        whole: &Expr,
        focus: &[ChildIndex],
        budget: usize,
        abbreviate: &impl Fn(usize, &Expr) -> Option<Form>,
    ) -> Excerpt {
        let is_whole = whole.size() <= budget;
        let ancestors: Vec<&Expr> = whole.ancestors(focus).map(|(node, _)| node).collect();
        let is_type = |node: &Expr| node.form().is_compound_type();
        let levels_above_focus = LEVELS_ABOVE_FOCUS.min(budget / 12);
        let wanted_depth = if is_whole { 0 } else { ancestors.len().saturating_sub(levels_above_focus) };
        // The excerpt is printed as a term, so its root is moved up until the root is not a type.
        let root_depth =
            (0..=wanted_depth).rfind(|&depth| ancestors.get(depth).is_none_or(|node| !is_type(node))).unwrap_or(0);
        // The path is split into the path to the excerpt's root, and the path from that root to the focus.
        let (root, focus) = focus[..ancestors.len()].split_at(root_depth);
        let LocatedExpr { expr: part, position, scope, .. } = whole.locate(root);
        // A focus deep inside a type can be far below the root. Only the start of such a path is followed.
        let longest_focus = 4 * LEVELS_ABOVE_FOCUS + if is_whole { budget } else { 0 };
        let expr = part.excerpt(position, &focus[..focus.len().min(longest_focus)], budget, abbreviate);
        Excerpt { expr: formatter.with_loose_variables_named(&expr, &scope), root: Path(root.to_vec()), is_whole }
    }

    pub fn starts_at_root(&self) -> bool {
        self.root.is_empty()
    }

    /// Finds the part that `path` leads to in the whole expression, and returns the positions that this part has in the
    /// excerpt. The range is empty if the part does not lie under the excerpt's root.
    pub fn positions_in_excerpt(&self, path: &[ChildIndex]) -> Range<usize> {
        path.strip_prefix(&self.root[..]).map_or(0..0, |path| self.expr.positions_at(path))
    }
}
