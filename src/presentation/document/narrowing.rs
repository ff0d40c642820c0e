//! Leaving out the stretches of an image that lie between the places where its β-steps happen.

use crate::logic::syntax::build::{app, leaf};
use crate::logic::syntax::{Expr, Form, Name, Role};
use crate::support::limit::deep;

/// A stretch of this many nodes is no longer than the marks that would stand for it.
const LONGEST_KEPT: usize = 12;

fn ellipsis() -> Expr {
    leaf(Form::Hole(Name::default()))
}

/// Shortens an expression. Each long stretch that only leads to the active parts `a` and `b` becomes `… a … b …`, and
/// each large part without an active part becomes `…`. No name in the expression may hide another.
pub fn narrowed(expr: &Expr, is_active: &impl Fn(&Expr) -> bool) -> Expr {
    narrowed_under(expr, &[], is_active)
}

/// A tower is shown whole, though only its lowest unit may be spent.
fn is_shown(node: &Expr, is_active: &impl Fn(&Expr) -> bool) -> bool {
    let mut tower =
        std::iter::successors(Some(node), |node| node.children().last().filter(|_| node.mark().role() == Role::Unit));
    tower.any(is_active)
}

/// `scope` has the names of the binders above the node, outermost first.
fn narrowed_under(node: &Expr, scope: &[Name], is_active: &impl Fn(&Expr) -> bool) -> Expr {
    let places = node.find(|part, _| Some(is_shown(part, is_active)));
    let parts: Vec<&Expr> = places.iter().filter_map(|place| node.at(place)).collect();
    let stretch = node.size() - parts.iter().map(|part| part.size()).sum::<usize>();
    if stretch <= LONGEST_KEPT || node.mark().role() == Role::Unit {
        let child = |place: usize, child: &Expr| {
            narrowed_under(child, &[scope, &node.scope_at(&[place as _])].concat(), is_active)
        };
        return if parts.is_empty() { node.clone() } else { deep(|| node.map_children(child)) };
    }
    let lifted = places.iter().zip(parts).map(|(place, part)| {
        let closed = part.in_scope(&[scope, &node.scope_at(place)].concat());
        deep(|| narrowed_under(&closed, &[], is_active))
    });
    lifted.fold(ellipsis(), |row, part| app(app(row, part), ellipsis()))
}
