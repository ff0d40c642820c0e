//! A part with all that is known of where it lies. A path may be very long, and this saves walking it again.

use super::{Child, Expr, Form, Name};
use std::ops::Range;

#[derive(Clone)]
pub struct Spot {
    pub part: Expr,
    /// How many nodes come before it, in pre-order.
    pub position: usize,
    /// The hints of the binders above it, outermost first.
    pub scope: Vec<Name>,
    /// The form of its parent, and which child it is.
    pub parent: Option<(Form, usize)>,
}

impl Expr {
    /// At a path, or as far down it as there are nodes.
    pub fn spot(&self, path: &[Child]) -> Spot {
        Spot { part: self.clone(), position: 0, scope: Vec::new(), parent: None }.below(path)
    }
}

impl Spot {
    /// The same for a path from here.
    pub fn below(&self, path: &[Child]) -> Spot {
        let mut spot = self.clone();
        let mut part = &self.part;
        for (parent, child) in self.part.ancestors(path) {
            spot.position += parent.offset(child);
            spot.scope.extend(parent.form().hints_over(child));
            (spot.parent, part) = (Some((parent.form(), child)), &parent.children()[child]);
        }
        Spot { part: part.clone(), ..spot }
    }

    /// The positions of its nodes.
    pub fn extent(&self) -> Range<usize> {
        self.position..self.position + self.part.size()
    }

    /// The node of this part that has so many before it in the whole expression.
    pub fn node_at(&self, position: usize) -> Option<&Expr> {
        self.part.at(&self.part.path_to(position.checked_sub(self.position)?)?)
    }
}
