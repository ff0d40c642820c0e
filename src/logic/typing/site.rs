//! The checker names each node of an expression by its position in pre-order.

use crate::logic::syntax::Expr;

/// How many nodes come before a node, in pre-order.
pub type Position = usize;

/// A node of the expression, with its position.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub expr: &'a Expr,
    pub position: Position,
}

impl<'a> Site<'a> {
    pub fn child(self, child: usize) -> Site<'a> {
        let (before, rest) = self.expr.children().split_at(child);
        Site { expr: &rest[0], position: self.position + 1 + before.iter().map(Expr::size).sum::<usize>() }
    }
}
