//! A [`Spot`] is a part of an expression, together with facts about where the part lies. Finding those facts takes a
//! walk down a path, which may be very long, so a spot keeps them.

use super::{Child, Expr, Form, Name};
use std::ops::Range;

#[derive(Clone)]
pub struct Spot {
    pub part: Expr,
    /// How many nodes come before the part, in pre-order.
    pub position: usize,
    /// The names of the binders above the part, outermost first.
    pub scope: Vec<Name>,
    /// The form of the part's parent, and the index of the part among the parent's children.
    pub parent: Option<(Form, usize)>,
}

impl Expr {
    /// The spot at a path. If the path asks for a child that does not exist, the spot is at the last node that does.
    pub fn spot(&self, path: &[Child]) -> Spot {
        Spot { part: self.clone(), position: 0, scope: Vec::new(), parent: None }.below(path)
    }
}

impl Spot {
    /// The spot at a path that starts from this spot.
    pub fn below(&self, path: &[Child]) -> Spot {
        let mut spot = self.clone();
        let mut part = &self.part;
        for (parent, child_index) in self.part.ancestors(path) {
            spot.position += parent.offset(child_index);
            spot.scope.extend(parent.form().hints_over(child_index));
            spot.parent = Some((parent.form(), child_index));
            part = &parent.children()[child_index];
        }
        Spot { part: part.clone(), ..spot }
    }

    /// The pre-order positions of the part's nodes.
    pub fn part_positions(&self) -> Range<usize> {
        self.position..self.position + self.part.size()
    }

    /// Finds a node of this part by its pre-order position. The position is counted in the whole expression.
    pub fn node_at(&self, position: usize) -> Option<&Expr> {
        self.part.at(&self.part.path_to(position.checked_sub(self.position)?)?)
    }
}
