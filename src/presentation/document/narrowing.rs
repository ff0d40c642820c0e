//! Shortens the image of a term (its translation into the λ-calculus) to the places where β-steps happen.
//!
//! The caller says which nodes are *active*, and so must stay visible. A *tower* is a nest `s(s(…s(g)))`, and each
//! application of `s` in it is a *unit* of garbage.

use crate::logic::syntax::build::{app, leaf};
use crate::logic::syntax::{Expr, Form, Name, NodeRole};
use crate::support::limit::with_stack_guard;

/// An expression with at most this many inactive nodes keeps them, since ellipses in their place would be no shorter.
const LONGEST_KEPT: usize = 12;

fn ellipsis() -> Expr {
    leaf(Form::Elided(Name::default()))
}

/// Shortens an expression to its active parts. A long expression with the active parts `a` and `b` becomes `… a … b …`,
/// and a long expression with no active part becomes `…`. No binder of the expression may shadow another name.
pub fn narrowed(expr: &Expr, is_active: &impl Fn(&Expr) -> bool) -> Expr {
    narrowed_under(expr, &[], is_active)
}

/// Whether a node is active, or is a tower with an active unit anywhere inside it. Such a tower is shown whole.
fn must_stay_visible(node: &Expr, is_active: &impl Fn(&Expr) -> bool) -> bool {
    // The walk goes from each unit `s(G)` to its argument `G`, and ends at the first node that is not a unit.
    let mut tower = std::iter::successors(Some(node), |node| {
        node.children().last().filter(|_| node.provenance().role() == NodeRole::GarbageUnit)
    });
    tower.any(is_active)
}

/// Narrows one node. `scope` has the names of the binders above it, outermost first.
fn narrowed_under(node: &Expr, scope: &[Name], is_active: &impl Fn(&Expr) -> bool) -> Expr {
    // `Some(true)` accepts a part, and `Some(false)` searches inside it.
    let paths = node.find_outermost(|part, _| Some(must_stay_visible(part, is_active)));
    let parts: Vec<&Expr> = paths.iter().filter_map(|path| node.at(path)).collect();
    let inactive_count = node.size() - parts.iter().map(|part| part.size()).sum::<usize>();
    if inactive_count <= LONGEST_KEPT || node.provenance().role() == NodeRole::GarbageUnit {
        // The node itself is kept, and only its children are narrowed.
        let narrow_child = |child_index: usize, child: &Expr| {
            narrowed_under(child, &[scope, &node.scope_at(&[child_index as _])].concat(), is_active)
        };
        return if parts.is_empty() { node.clone() } else { with_stack_guard(|| node.map_children(narrow_child)) };
    }
    // The binders around a kept part are left out, so the variables that they bind are given names.
    let kept_parts = paths.iter().zip(parts).map(|(path, part)| {
        let named_part = part.with_loose_variables_named(&[scope, &node.scope_at(path)].concat());
        with_stack_guard(|| narrowed_under(&named_part, &[], is_active))
    });
    // The row `… a … b …` is built as a chain of applications, because those are printed side by side.
    kept_parts.fold(ellipsis(), |row, part| app(app(row, part), ellipsis()))
}
