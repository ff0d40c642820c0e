//! A [`LocatedExpr`] is a part of an expression, together with facts about where the part lies. Finding those facts
//! takes a walk down a path, which may be very long, so they are kept.

use super::{ChildIndex, Expr, Form, Name};
use std::ops::Range;

#[derive(Clone)]
pub struct LocatedExpr {
    pub expr: Expr,
    /// How many nodes come before the part, in pre-order.
    pub position: usize,
    /// The names of the binders above the part, outermost first.
    pub scope: Vec<Name>,
    /// The form of the part's parent, and the index of the part among the parent's children.
    pub parent: Option<(Form, usize)>,
}

impl Expr {
    /// Locates the part at a path. If the path asks for a child that does not exist, the result is the last node on the
    /// path that does exist.
    pub fn locate(&self, path: &[ChildIndex]) -> LocatedExpr {
        LocatedExpr { expr: self.clone(), position: 0, scope: Vec::new(), parent: None }.locate_below(path)
    }
}

impl LocatedExpr {
    /// Locates the part at a path that starts from this part.
    pub fn locate_below(&self, path: &[ChildIndex]) -> LocatedExpr {
        let mut located = self.clone();
        let mut part = &self.expr;
        for (parent, child_index) in self.expr.ancestors(path) {
            // `offset` is the child's pre-order position, counted from its parent.
            located.position += parent.offset(child_index);
            located.scope.extend(parent.form().binder_names_over(child_index));
            located.parent = Some((parent.form(), child_index));
            part = &parent.children()[child_index];
        }
        LocatedExpr { expr: part.clone(), ..located }
    }

    /// The pre-order positions of the part's nodes.
    pub fn node_positions(&self) -> Range<usize> {
        self.position..self.position + self.expr.size()
    }

    /// Finds a node of this part by its pre-order position. The position is counted in the whole expression.
    pub fn node_at(&self, position: usize) -> Option<&Expr> {
        self.expr.at(&self.expr.path_to(position.checked_sub(self.position)?)?)
    }
}
