//! The freezer is a short cut for a long run of steps under one binder. Each such step would copy the parts that use a
//! variable from outside, just to renumber that variable. Once those variables are frozen into constants, the parts are
//! closed, and steps share them without a copy.
//!
//! The constants thaw into variables before any step outside the binder's body. A test checks that a reduction with
//! freezing agrees with the plain one.

use super::zipper::Zipper;
use crate::logic::syntax::build::{bound, leaf};
use crate::logic::syntax::{Depth, Expr, Form, Path};

/// Freezing pays off once the steps make more new nodes than this, on average.
pub const FREEZING_THRESHOLD: u64 = 50;
/// Freezing walks the whole term, so a large term must wait longer: this many of its nodes count as one more step.
const NODES_PER_EXTRA_STEP: u64 = 10;

struct Frozen {
    body: Path,
    /// The constant that stands for the variable of the body's binder, if a rule such as μ may come to match it.
    watched: Option<Form>,
}

pub struct Freezer {
    threshold: u64,
    /// The number of steps since the last freezing.
    steps: u64,
    /// The zipper's count of work at the last freezing.
    work_before: u64,
    /// The least depth of any step since the last freezing.
    shallowest: usize,
    frozen: Option<Frozen>,
}

/// Whether a variable occurs in the top `levels` levels of a part. Under `n` binders its form is `variable(n)`.
fn is_near(part: &Expr, levels: usize, binders: Depth, variable: &impl Fn(Depth) -> Form) -> bool {
    let is_in = |(child, scope): (&Expr, Depth)| is_near(child, levels - 1, binders + scope, variable);
    part.form() == variable(binders) || levels > 0 && part.scoped_children().any(is_in)
}

impl Freezer {
    pub fn new(threshold: u64) -> Freezer {
        Freezer { threshold, steps: 0, work_before: 0, shallowest: usize::MAX, frozen: None }
    }

    /// Thaws or freezes as the next step needs. The focus must be on that step's redex. The constants numbered below
    /// `first` are already in use.
    pub fn before_step(&mut self, zipper: &mut Zipper, first: Depth) {
        if self.frozen.as_ref().is_some_and(|frozen| !zipper.has_stayed_in(&frozen.body)) {
            self.thaw(zipper, first);
        }
        self.steps += 1;
        self.shallowest = self.shallowest.min(zipper.depth());
        if zipper.work - self.work_before > self.threshold * (self.steps + zipper.size() as u64 / NODES_PER_EXTRA_STEP)
        {
            self.thaw(zipper, first);
            let frozen = freeze(zipper, self.shallowest, first);
            *self = Freezer { frozen, work_before: zipper.work, ..Freezer::new(self.threshold) };
        }
    }

    /// Thaws the term if a step has brought the watched constant within a rule's reach of its binder. This must be
    /// called before the redexes are counted again.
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

/// Freezes the body of the innermost binder among the first `depth` ancestors of the focus.
fn freeze(zipper: &mut Zipper, depth: usize, first: Depth) -> Option<Frozen> {
    let whole = zipper.whole();
    let path = zipper.path();
    let above = whole.ancestors(&path[..depth]).enumerate();
    // Each variable in scope is listed, outermost first, with the depth of its node, the node, and the child that the
    // path enters.
    let variables = |(depth, (node, child)): (usize, (_, usize))| {
        (0..Expr::form(node).scope(child)).map(move |_| (depth, node, child))
    };
    let binders: Vec<(usize, &Expr, usize)> = above.flat_map(variables).collect();
    let &(depth, innermost, child) = binders.last()?;
    // A rule that allows freezing never looks at an abstraction's variable, and looks at the variable of any other
    // binder only just below that binder.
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
