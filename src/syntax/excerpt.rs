//! A bounded part of an expression, to show or to quote.

use super::build::{bound, free};
use super::{Child, Expr, Form, Mark, Name, Origin};
use crate::limit::deep;

impl Expr {
    /// The part at `path`, with the names of the binders above it for its loose variables. The names must be apart.
    pub fn detached(&self, path: &[Child]) -> Option<Expr> {
        Some(self.at(path)?.in_scope(&self.scope_at(path)))
    }

    /// The same for the names of these binders, outermost first.
    pub fn in_scope(&self, scope: &[Name]) -> Expr {
        self.map_loose(&mut |index, depth| {
            scope.iter().rev().nth(index as usize).map_or_else(|| bound(index + depth), |&name| free(name))
        })
    }

    /// About `budget` nodes from the top, with holes for the rest.
    pub fn abridged(&self, budget: usize) -> Expr {
        self.abbreviated(budget, &[])
    }

    /// The same, with its name for each part that equals one of these definitions.
    pub fn abbreviated(&self, budget: usize, definitions: &[(Name, Expr)]) -> Expr {
        self.excerpt(0, &[], budget, &|_, part| part.name_among(definitions))
    }

    /// The name of the last definition that this equals, if it is more than a name already.
    pub fn name_among(&self, definitions: &[(Name, Expr)]) -> Option<Name> {
        definitions.iter().rfind(|(_, value)| self.size() > 1 && value == self).map(|(name, _)| *name)
    }

    /// About `budget` nodes, most of them along `focus` and below it, with holes for the rest. Each is labelled with
    /// its pre-order position plus one, counting from `position`. `fold` may give the text of a hole for any part.
    pub fn excerpt(
        &self,
        position: usize,
        focus: &[Child],
        budget: usize,
        fold: &impl Fn(usize, &Expr) -> Option<Name>,
    ) -> Expr {
        let mark = Mark::new(self.mark().role(), position as Origin + 1);
        let is_cut = budget == 0 && focus.is_empty() && !self.children().is_empty();
        if let Some(text) = fold(position, self).or(is_cut.then(Name::default)) {
            return Expr::marked(Form::Hole(text), [], mark);
        }
        let children = self.children();
        let weight = |child: usize| if focus.first() == Some(&(child as Child)) { 4 } else { 1 };
        // Small children are served first, so that what they do not need goes to the large ones.
        let mut order: Vec<usize> = (0..children.len()).collect();
        order.sort_by_key(|&child| children[child].size() / weight(child));
        let (mut left, mut weights, mut shares) =
            (budget.saturating_sub(1), order.iter().map(|&child| weight(child)).sum::<usize>(), [0; 3]);
        for child in order {
            shares[child] = if self.size() <= budget {
                children[child].size()
            } else {
                children[child].size().min(left * weight(child) / weights)
            };
            (left, weights) = (left.saturating_sub(shares[child]), weights - weight(child));
        }
        let mut next = position + 1;
        let excerpt = |i: usize, child: &Expr| {
            next += child.size();
            child.excerpt(next - child.size(), focus.strip_prefix(&[i as Child]).unwrap_or(&[]), shares[i], fold)
        };
        deep(|| self.remake(self.form(), self.note().cloned(), mark, excerpt))
    }
}
