//! A short cut for a long run of steps under one binder. Each would copy the parts that use a variable from outside,
//! just to renumber it. With those variables frozen into constants, the parts are closed, and are left as they are.
//!
//! They thaw before any step outside the binder's body. A test holds such a reduction to the plain one.

use super::zipper::Zipper;
use crate::logic::syntax::build::{bound, leaf};
use crate::logic::syntax::{Depth, Expr, Form, Path};

/// Steps that make more new nodes than this, on average, are worth the freezing.
pub const DEAR: u64 = 50;
/// To freeze walks the term, so it waits until the steps have made this share of `DEAR` for each of its nodes.
const SHARE: u64 = 10;

struct Frozen {
    body: Path,
    /// The constant for that binder's own variable, if a rule such as μ may come to match it.
    watched: Option<Form>,
}

pub struct Freezer {
    dear: u64,
    /// Since the last freezing: the steps, the work before them, and the least depth of any.
    steps: u64,
    work_before: u64,
    shallowest: usize,
    frozen: Option<Frozen>,
}

/// Whether a variable, which is `variable(binders)` under so many more binders, is in the top levels of a part.
fn is_near(part: &Expr, levels: usize, binders: Depth, variable: &impl Fn(Depth) -> Form) -> bool {
    let is_in = |(child, scope): (&Expr, Depth)| is_near(child, levels - 1, binders + scope, variable);
    part.form() == variable(binders) || levels > 0 && part.scoped_children().any(is_in)
}

impl Freezer {
    pub fn new(dear: u64) -> Freezer {
        Freezer { dear, steps: 0, work_before: 0, shallowest: usize::MAX, frozen: None }
    }

    /// With the focus on the next redex. The constants below `first` are in use.
    pub fn before_step(&mut self, zipper: &mut Zipper, first: Depth) {
        if self.frozen.as_ref().is_some_and(|frozen| !zipper.has_stayed_in(&frozen.body)) {
            self.thaw(zipper, first);
        }
        (self.steps, self.shallowest) = (self.steps + 1, self.shallowest.min(zipper.depth()));
        if zipper.work - self.work_before > self.dear * (self.steps + zipper.size() as u64 / SHARE) {
            self.thaw(zipper, first);
            let frozen = freeze(zipper, self.shallowest, first);
            *self = Freezer { frozen, work_before: zipper.work, ..Freezer::new(self.dear) };
        }
    }

    /// Before the redexes are counted again.
    pub fn after_step(&mut self, zipper: &mut Zipper, first: Depth) {
        let Some(Frozen { body, watched: Some(constant) }) = &self.frozen else { return };
        let changed = zipper.focus().at(&body[zipper.depth().min(body.len())..]);
        if changed.is_none_or(|part| is_near(part, zipper.reach, 0, &|_| *constant)) {
            self.thaw(zipper, first);
        }
    }

    pub fn thaw(&mut self, zipper: &mut Zipper, first: Depth) {
        let variable = |level: Depth, under: Depth| match level.checked_sub(first) {
            Some(outside) => bound(under - 1 - outside),
            None => leaf(Form::Eigen(level)),
        };
        if self.frozen.take().is_some() {
            zipper.replace(&zipper.whole().map_eigenvariables(&variable));
        }
    }
}

/// Freezes the body of the innermost binder that is above the focus, and higher than `depth`.
fn freeze(zipper: &mut Zipper, depth: usize, first: Depth) -> Option<Frozen> {
    let whole = zipper.whole();
    let path = zipper.path();
    let above = whole.ancestors(&path[..depth]).enumerate();
    // Each variable in scope, outermost first: the depth of its node, the node, and the child that the path goes on to.
    let variables = |(depth, (node, child)): (usize, (_, usize))| {
        (0..Expr::form(node).scope(child)).map(move |_| (depth, node, child))
    };
    let binders: Vec<(usize, &Expr, usize)> = above.flat_map(variables).collect();
    let &(depth, innermost, child) = binders.last()?;
    // A rule that allows freezing looks at no abstraction's variable. That of another binder it finds only just below it.
    let constant = |outside: usize| {
        let (_, binder, child) = binders[outside];
        let is_far = || binder.hints().len() == 1 && !is_near(&binder.children()[child], zipper.reach, 0, &Form::Bound);
        (binder.is_abstraction() || is_far()).then_some(Form::Eigen(first + outside as Depth))
    };
    let watched = constant(binders.len() - 1).filter(|_| !innermost.is_abstraction());
    let frozen = innermost.children()[child].map_loose(&mut |index, under| {
        constant(binders.len() - 1 - index as usize).map_or_else(|| bound(index + under), leaf)
    });
    let body = Path(path[..=depth].to_vec());
    zipper.replace(&whole.replace(&body, frozen));
    Some(Frozen { body, watched })
}
