//! Cutting a small piece out of a large expression, to show it on the screen or to quote it in a message.

use super::{ChildIndex, Expr, Form, Name, Origin, Provenance};
use crate::support::limit::with_stack_guard;

impl Expr {
    /// Returns the part at `path`, with each loose variable (one that is bound outside the part) replaced by the name
    /// of its binder. The caller must first have given the binders names that capture nothing.
    pub fn named_part_at(&self, path: &[ChildIndex]) -> Option<Expr> {
        Some(self.at(path)?.with_loose_variables_named(&self.scope_at(path)))
    }

    /// This expression with each loose variable replaced by its name in `scope`, which lists the binders outermost
    /// first.
    pub fn with_loose_variables_named(&self, scope: &[Name]) -> Expr {
        self.rewrite(|part, depth| match part.form() {
            // A part whose variables are all bound inside `self` is kept as it is.
            _ if part.needed_binder_count() <= depth => Some(part.clone()),
            Form::Bound(index) if index >= depth => {
                let name = scope.iter().rev().nth((index - depth) as usize)?;
                Some(Expr::new_with_provenance(Form::Free(*name), [], part.provenance()))
            }
            _ => None,
        })
    }

    /// Keeps about `budget` nodes at the top of the expression, and replaces the rest by `Form::Elided` leaves.
    pub fn abridged(&self, budget: usize) -> Expr {
        self.cut_down(None, &[], budget, &|_, _| None)
    }

    /// Keeps about `budget` nodes, and elides the rest. Most of the kept nodes lie on the path `focus` or below it.
    ///
    /// `position` is the pre-order position of this expression in the whole. Each node of the result gets its own
    /// position plus one as its [`Origin`], since the origin 0 means "none". `abbreviate` gets the position of each
    /// part and the part itself, and may return a leaf to show instead.
    pub fn excerpt(
        &self,
        position: usize,
        focus: &[ChildIndex],
        budget: usize,
        abbreviate: &impl Fn(usize, &Expr) -> Option<Form>,
    ) -> Expr {
        self.cut_down(Some(position), focus, budget, abbreviate)
    }

    /// Shares `budget` among the children, and cuts each child down to its share. Nodes get new origins only if
    /// `position` is given.
    fn cut_down(
        &self,
        position: Option<usize>,
        focus: &[ChildIndex],
        budget: usize,
        abbreviate: &impl Fn(usize, &Expr) -> Option<Form>,
    ) -> Expr {
        let provenance = position
            .map_or(self.provenance(), |position| Provenance::new(self.provenance().role(), position as Origin + 1));
        let is_left_out = budget == 0 && focus.is_empty() && !self.children().is_empty();
        let abbreviation = position.and_then(|position| abbreviate(position, self));
        if let Some(replacement) = abbreviation.or(is_left_out.then(|| Form::Elided(Name::default()))) {
            return Expr::new_with_provenance(replacement, [], provenance);
        }
        let shares = self.shares_of_children(budget, focus);
        let mut child_offset = 1;
        let excerpt = |i: usize, child: &Expr| {
            let position = position.map(|position| position + child_offset);
            child_offset += child.size();
            child.cut_down(position, focus.strip_prefix(&[i as ChildIndex]).unwrap_or(&[]), shares[i], abbreviate)
        };
        with_stack_guard(|| self.rebuilt(self.form(), self.annotations().cloned(), provenance, excerpt))
    }

    /// How many nodes each child may keep, if this node and its children may keep `budget` together. The child on the
    /// path `focus` weighs four times as much as any other.
    fn shares_of_children(&self, budget: usize, focus: &[ChildIndex]) -> Vec<usize> {
        let children = self.children();
        let weight = |index: usize| if focus.first() == Some(&(index as ChildIndex)) { 4 } else { 1 };
        // Small children are served first, so that what they do not need goes to the large ones.
        let mut order: Vec<usize> = (0..children.len()).collect();
        order.sort_by_key(|&index| children[index].size() / weight(index));
        let mut unspent = budget.saturating_sub(1);
        let mut unserved_weight = order.iter().map(|&index| weight(index)).sum::<usize>();
        let mut shares = vec![0; children.len()];
        for index in order {
            shares[index] = if self.size() <= budget {
                children[index].size()
            } else {
                children[index].size().min(unspent * weight(index) / unserved_weight)
            };
            unspent = unspent.saturating_sub(shares[index]);
            unserved_weight -= weight(index);
        }
        shares
    }
}
