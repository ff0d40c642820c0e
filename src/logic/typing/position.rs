//! The checker names each node of an expression by its position in pre-order.

use crate::logic::syntax::Expr;

/// How many nodes come before a node, in pre-order.
pub type Position = usize;

#[derive(Clone, Copy)]
pub struct PositionedExpr<'a> {
    pub expr: &'a Expr,
    pub position: Position,
}

impl<'a> PositionedExpr<'a> {
    pub fn child(self, child: usize) -> PositionedExpr<'a> {
        let (before, rest) = self.expr.children().split_at(child);
        PositionedExpr { expr: &rest[0], position: self.position + 1 + before.iter().map(Expr::size).sum::<usize>() }
    }
}
