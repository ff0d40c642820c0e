//! A bounded part of an expression, to show or to quote.

use super::{Child, Expr, Form, Mark, Name, Origin};
use crate::support::limit::deep;

impl Expr {
    /// The part at `path`, with each loose variable replaced by the name of its binder. The binders must have been
    /// renamed already, so that no name is captured.
    pub fn detached(&self, path: &[Child]) -> Option<Expr> {
        Some(self.at(path)?.in_scope(&self.scope_at(path)))
    }

    /// This expression with each loose variable replaced by its name in `scope`, which lists the binders outermost
    /// first.
    pub fn in_scope(&self, scope: &[Name]) -> Expr {
        self.rewrite(|part, depth| match part.form() {
            _ if part.loose() <= depth => Some(part.clone()),
            Form::Bound(index) if index >= depth => {
                let name = scope.iter().rev().nth((index - depth) as usize)?;
                Some(Expr::marked(Form::Free(*name), [], part.mark()))
            }
            _ => None,
        })
    }

    /// The top of the expression, cut down to about `budget` nodes, with holes for the rest. Labels stay as they are.
    pub fn abridged(&self, budget: usize) -> Expr {
        self.cut_down(None, &[], budget, &|_, _| None)
    }

    /// The expression cut down to about `budget` nodes, most of them along `focus` and below it, with holes for the
    /// rest. Each node is labelled with its pre-order position plus one, counting from `position`. `fold` may give a
    /// form that stands in for any part.
    pub fn excerpt(
        &self,
        position: usize,
        focus: &[Child],
        budget: usize,
        fold: &impl Fn(usize, &Expr) -> Option<Form>,
    ) -> Expr {
        self.cut_down(Some(position), focus, budget, fold)
    }

    fn cut_down(
        &self,
        position: Option<usize>,
        focus: &[Child],
        budget: usize,
        fold: &impl Fn(usize, &Expr) -> Option<Form>,
    ) -> Expr {
        let mark = position.map_or(self.mark(), |position| Mark::new(self.mark().role(), position as Origin + 1));
        let is_cut = budget == 0 && focus.is_empty() && !self.children().is_empty();
        if let Some(stand_in) =
            position.and_then(|position| fold(position, self)).or(is_cut.then(|| Form::Hole(Name::default())))
        {
            return Expr::marked(stand_in, [], mark);
        }
        let children = self.children();
        let weight = |child: usize| if focus.first() == Some(&(child as Child)) { 4 } else { 1 };
        // Small children are served first, so that what they do not need goes to the large ones.
        let mut order: Vec<usize> = (0..children.len()).collect();
        order.sort_by_key(|&child| children[child].size() / weight(child));
        let mut left = budget.saturating_sub(1);
        let mut weights = order.iter().map(|&child| weight(child)).sum::<usize>();
        let mut shares = vec![0; children.len()];
        for child in order {
            shares[child] = if self.size() <= budget {
                children[child].size()
            } else {
                children[child].size().min(left * weight(child) / weights)
            };
            left = left.saturating_sub(shares[child]);
            weights -= weight(child);
        }
        let mut passed = 1;
        let excerpt = |i: usize, child: &Expr| {
            let position = position.map(|position| position + passed);
            passed += child.size();
            child.cut_down(position, focus.strip_prefix(&[i as Child]).unwrap_or(&[]), shares[i], fold)
        };
        deep(|| self.remake(self.form(), self.note().cloned(), mark, excerpt))
    }
}
