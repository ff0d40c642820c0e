//! This file defines what running a translation can build: the translated term itself, called the *image*, or only a
//! count of its nodes and units.
//!
//! An image may hold *garbage*, a dummy argument such as `s(s(g))`. Each application of the *successor* `s` is one
//! *unit*, and a nest of units over a variable is a *tower*.

use super::successor::Successor;
use crate::logic::syntax::build::{bot, bound, lam, top};
use crate::logic::syntax::{DeBruijnIndex, Expr, Form, NodeRole, Provenance};
use rustc_hash::FxHashMap;

/// A number of applications of the successor.
pub type UnitCount = u64;

/// A result that can be built node by node in the shape of an image.
pub trait Image: Sized {
    /// Whether this kind of image ignores names, annotations and provenance, so that the translation need not work them
    /// out.
    const IGNORES_NAMES_AND_PROVENANCE: bool = false;

    /// Builds a node. `provenance` says which role the node plays in the translation, and which source node it comes
    /// from.
    fn node<const N: usize>(form: Form, children: [Self; N], provenance: Provenance) -> Self;
    /// Builds a node whose number of children is known only at run time.
    fn with_parts(form: Form, children: Vec<Self>, provenance: Provenance) -> Self;
    /// Sets the type of the variable that this node binds, as in `λx:A. t`.
    fn annotated(self, _binder: Option<Expr>) -> Self {
        self
    }
    /// Adds the type of the node itself, as in `(t : A)`.
    fn with_ascription(self, _ty: &Expr) -> Self {
        self
    }
    /// Converts a finished expression that holds no garbage, such as a variable, a type or an untranslated part.
    fn from_expr(expr: &Expr) -> Self;
    fn variable(index: DeBruijnIndex) -> Self {
        Self::node(Form::Bound(index), [], Provenance::default())
    }
    /// Builds `s(G)`, where `G` is `garbage`.
    fn unit(successors: &Successors, garbage: Self) -> Self;
    /// Builds the tower `s(…s(g)…)` with `height` successors.
    fn tower(successors: &mut Successors, g: DeBruijnIndex, height: UnitCount) -> Self;
}

/// The successor, and the towers built so far over each variable.
pub struct Successors {
    pub s: Expr,
    /// For the de Bruijn index of each variable `g`, the list `g`, `s(g)`, `s(s(g))`, …, whose entries share nodes.
    towers_by_variable: FxHashMap<DeBruijnIndex, Vec<Expr>>,
}

impl Successor {
    /// Builds the λ-term `s`. With `is_annotated`, its binders have their types.
    fn term(self, is_annotated: bool) -> Expr {
        let typed = |x: &str, ty: fn() -> Expr, body: Expr| lam(x, body).annotated(is_annotated.then(ty));
        let body = match self {
            Successor::Identity => bound(0),
            // The option `--garbage unit` chooses the successor `λx. (λd. x) (λz. z)`.
            Successor::Unit => Expr::new_with_provenance(
                Form::App,
                [typed("d", top, bound(1)), typed("z", bot, bound(0))],
                Provenance::new(NodeRole::SuccessorBody, 0),
            ),
        };
        typed("x", top, body)
    }

    /// How many more nodes `s(G)` has than `G`.
    pub(super) fn nodes(self) -> u64 {
        1 + Successors::new(self, false).s.size() as u64
    }

    /// Builds `s(g)`.
    pub fn of(self, g: &Expr) -> Expr {
        unit(&Successors::new(self, false).s, g.clone())
    }
}

impl Successors {
    pub fn new(successor: Successor, is_annotated: bool) -> Successors {
        thread_local! {
            static UNANNOTATED: [Expr; 2] = [Successor::Identity, Successor::Unit].map(|choice| choice.term(false));
        }
        let s = if is_annotated {
            successor.term(true)
        } else {
            UNANNOTATED.with(|terms| terms[successor as usize].clone())
        };
        Successors { s, towers_by_variable: FxHashMap::default() }
    }
}

/// Builds `s(g)`, and marks the node with the role `GarbageUnit`. Units are recognised by this role and not by their
/// shape, because a user's term may also contain `(λx.x) g`.
fn unit(s: &Expr, g: Expr) -> Expr {
    Expr::new_with_provenance(Form::App, [s.clone(), g], Provenance::new(NodeRole::GarbageUnit, 0))
}

impl Image for Expr {
    fn node<const N: usize>(form: Form, children: [Expr; N], provenance: Provenance) -> Expr {
        Expr::new_with_provenance(form, children, provenance)
    }

    fn with_parts(form: Form, children: Vec<Expr>, provenance: Provenance) -> Expr {
        let node = Expr::from_child_fn(form, |child| children[child].clone());
        if provenance == Provenance::default() { node } else { node.with_provenance(provenance) }
    }

    fn with_ascription(self, ty: &Expr) -> Expr {
        self.ascribed(ty.clone())
    }

    fn annotated(self, binder: Option<Expr>) -> Expr {
        Expr::annotated(self, binder)
    }

    fn from_expr(expr: &Expr) -> Expr {
        expr.clone()
    }

    fn variable(index: DeBruijnIndex) -> Expr {
        bound(index)
    }

    fn unit(successors: &Successors, garbage: Expr) -> Expr {
        unit(&successors.s, garbage)
    }

    fn tower(successors: &mut Successors, g: DeBruijnIndex, height: UnitCount) -> Expr {
        let towers = successors.towers_by_variable.entry(g).or_insert_with(|| vec![bound(g)]);
        while towers.len() <= height as usize {
            towers.push(unit(&successors.s, towers[towers.len() - 1].clone()));
        }
        towers[height as usize].clone()
    }
}

/// The measure of an image: how many nodes and how many units it has.
pub struct Tally {
    pub nodes: u64,
    pub units: UnitCount,
}

impl Tally {
    fn of_node_with(children: impl IntoIterator<Item = Tally>) -> Tally {
        let add = |sum: Tally, child: Tally| Tally { nodes: sum.nodes + child.nodes, units: sum.units + child.units };
        children.into_iter().fold(Tally { nodes: 1, units: 0 }, add)
    }
}

impl Image for Tally {
    const IGNORES_NAMES_AND_PROVENANCE: bool = true;

    fn node<const N: usize>(_: Form, children: [Tally; N], _: Provenance) -> Tally {
        Tally::of_node_with(children)
    }

    fn with_parts(_: Form, children: Vec<Tally>, _: Provenance) -> Tally {
        Tally::of_node_with(children)
    }

    fn from_expr(expr: &Expr) -> Tally {
        Tally { nodes: expr.size() as u64, units: 0 }
    }

    fn unit(successors: &Successors, garbage: Tally) -> Tally {
        Tally { nodes: garbage.nodes + 1 + successors.s.size() as u64, units: garbage.units + 1 }
    }

    fn tower(successors: &mut Successors, _: DeBruijnIndex, height: UnitCount) -> Tally {
        Tally { nodes: 1 + height * (1 + successors.s.size() as u64), units: height }
    }
}

/// Counts the units in a part of an image.
pub fn units_in(image: &Expr) -> UnitCount {
    let mut pending = vec![image];
    let mut units = 0;
    while let Some(part) = pending.pop() {
        units += UnitCount::from(part.provenance().role() == NodeRole::GarbageUnit);
        pending.extend(part.children());
    }
    units
}
