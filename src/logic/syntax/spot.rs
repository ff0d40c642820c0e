//! A part of an expression, with what is known of its place. A path may be very long, and a spot saves walking it
//! again.

use super::{Child, Expr, Form, Name};
use std::ops::Range;

#[derive(Clone)]
pub struct Spot {
    pub part: Expr,
    /// How many nodes come before the part, in pre-order.
    pub position: usize,
    /// The hints of the binders above the part, outermost first.
    pub scope: Vec<Name>,
    /// The form of the part's parent, and the index of the part among the parent's children.
    pub parent: Option<(Form, usize)>,
}

impl Expr {
    /// The spot at a path. If the path leaves the tree, the spot is that of the last node on the path.
    pub fn spot(&self, path: &[Child]) -> Spot {
        Spot { part: self.clone(), position: 0, scope: Vec::new(), parent: None }.below(path)
    }
}

impl Spot {
    /// The spot at a path that starts from this spot.
    pub fn below(&self, path: &[Child]) -> Spot {
        let mut spot = self.clone();
        let mut part = &self.part;
        for (parent, child) in self.part.ancestors(path) {
            spot.position += parent.offset(child);
            spot.scope.extend(parent.form().hints_over(child));
            spot.parent = Some((parent.form(), child));
            part = &parent.children()[child];
        }
        Spot { part: part.clone(), ..spot }
    }

    /// The pre-order positions of the part's nodes.
    pub fn extent(&self) -> Range<usize> {
        self.position..self.position + self.part.size()
    }

    /// The node of this part that has the given pre-order position in the whole expression.
    pub fn node_at(&self, position: usize) -> Option<&Expr> {
        self.part.at(&self.part.path_to(position.checked_sub(self.position)?)?)
    }
}
