//! The freezer speeds up a long sequence of steps inside the body of one binder.
//!
//! Variables are de Bruijn indices. So when a step moves a part that uses a variable from outside the body, the step
//! must copy the part just to renumber that variable. To *freeze* those variables is to replace them by constants
//! (`Form::Eigenvariable`). The parts are then closed, and steps share them without a copy. To *thaw* is to turn the
//! constants back into variables, which happens before any step outside the body.

use super::zipper::Zipper;
use crate::logic::syntax::build::{bound, leaf};
use crate::logic::syntax::{Depth, Expr, Form, Path};

/// Freezing pays off once the steps make more new nodes than this, on average.
pub const FREEZING_THRESHOLD: u64 = 50;
/// Freezing walks the whole term, so in a large term more work must be done before it pays off. The test for freezing
/// therefore counts one extra step for this many nodes of the term.
const NODES_PER_EXTRA_STEP: u64 = 10;

/// Describes the part of the term that is frozen at present.
struct Frozen {
    /// The path of the binder's body, in which the variables are frozen.
    body: Path,
    /// The constant for the binder's own variable, unless the binder is an abstraction. A pattern such as `(x) x l` of
    /// the rule μ matches a variable just below its binder, and would miss the constant. So the term is thawed if a
    /// step brings this constant within a pattern's depth of the binder.
    watched: Option<Form>,
}

pub struct Freezer {
    /// Freezing starts once the average work of a step exceeds this.
    threshold: u64,
    /// The number of steps since the last freezing.
    steps: u64,
    /// The zipper's count of work at the last freezing.
    work_before: u64,
    /// The least distance from the term's root to the redex of any step since the last freezing.
    shallowest: usize,
    frozen: Option<Frozen>,
    /// Whether any variable has ever been frozen.
    pub has_frozen: bool,
}

/// Whether a variable occurs at most `levels` levels below the root of a part. `variable(n)` is the form that the
/// variable has under `n` binders.
fn occurs_near_root(part: &Expr, levels: usize, binders: Depth, variable: &impl Fn(Depth) -> Form) -> bool {
    let occurs_in_child =
        |(child, new_binders): (&Expr, Depth)| occurs_near_root(child, levels - 1, binders + new_binders, variable);
    part.form() == variable(binders) || (levels > 0 && part.scoped_children().any(occurs_in_child))
}

impl Freezer {
    /// `work_before` is the zipper's count of work so far.
    pub fn new(threshold: u64, work_before: u64) -> Freezer {
        Freezer { threshold, steps: 0, work_before, shallowest: usize::MAX, frozen: None, has_frozen: false }
    }

    /// Thaws the term if the next step is outside the frozen body, and freezes it if the recent steps have been costly.
    /// The zipper's focus (its cursor) must be on the next step's redex. The constants numbered below `first_constant`
    /// belong to the caller.
    pub fn before_step(&mut self, zipper: &mut Zipper, first_constant: Depth) {
        if self.frozen.as_ref().is_some_and(|frozen| !zipper.has_stayed_in(&frozen.body)) {
            self.thaw(zipper, first_constant);
        }
        self.steps += 1;
        self.shallowest = self.shallowest.min(zipper.depth());
        let recent_work = zipper.work - self.work_before;
        let step_count = self.steps + zipper.size() as u64 / NODES_PER_EXTRA_STEP;
        if recent_work > self.threshold * step_count {
            self.thaw(zipper, first_constant);
            let frozen = freeze(zipper, self.shallowest, first_constant);
            let has_frozen = self.has_frozen || frozen.is_some();
            *self = Freezer { frozen, has_frozen, ..Freezer::new(self.threshold, zipper.work) };
        }
    }

    /// Thaws the term if the last step has brought the watched constant so near to its binder that a rule could match
    /// both. This must be called before the redexes are counted again.
    pub fn after_step(&mut self, zipper: &mut Zipper, first_constant: Depth) {
        let Some(Frozen { body, watched: Some(constant) }) = &self.frozen else { return };
        // The step has changed the focus. If the focus has since moved above the body, only the body is examined.
        // The path is empty if the focus is in the body.
        let path_down_to_body = &body[zipper.depth().min(body.len())..];
        let changed = zipper.focus().at(path_down_to_body);
        if changed.is_none_or(|part| occurs_near_root(part, zipper.pattern_depth, 0, &|_| *constant)) {
            self.thaw(zipper, first_constant);
        }
    }

    /// Returns the zipper's whole term with the freezer's constants turned back into variables. The constants numbered
    /// below `first_constant` are kept.
    pub fn thawed(&self, zipper: &Zipper, first_constant: Depth) -> Expr {
        // The constant `first_constant + n` stands for the variable whose binder lies inside `n` other binders. `under`
        // counts all the binders above an occurrence of the constant.
        let variable = |level: Depth, under: Depth| match level.checked_sub(first_constant) {
            Some(outer_binder_count) => bound(under - 1 - outer_binder_count),
            None => leaf(Form::Eigenvariable(level)),
        };
        if self.frozen.is_some() { zipper.whole().map_eigenvariables(&variable) } else { zipper.whole() }
    }

    /// Turns the freezer's constants in the zipper back into variables.
    pub fn thaw(&mut self, zipper: &mut Zipper, first_constant: Depth) {
        if self.frozen.is_some() {
            zipper.replace(&self.thawed(zipper, first_constant));
            self.frozen = None;
        }
    }
}

/// Looks at the `depth` outermost ancestors of the focus, and freezes the body of the innermost binder among them.
fn freeze(zipper: &mut Zipper, depth: usize, first_constant: Depth) -> Option<Frozen> {
    let whole = zipper.whole();
    let path = zipper.path();
    let above = whole.ancestors(&path[..depth]).enumerate();
    // `binders` gets one entry for each variable in scope, outermost first. An entry has the depth of the binding node,
    // that node, and the index of the child that the path enters.
    let variables = |(depth, (node, child)): (usize, (_, usize))| {
        (0..Expr::form(node).binder_count_over(child)).map(move |_| (depth, node, child))
    };
    let binders: Vec<(usize, &Expr, usize)> = above.flat_map(variables).collect();
    let &(depth, innermost, child) = binders.last()?;
    // A variable may be frozen only if no rule can match it where it now stands. `Rule::allows_freezing` ensures that
    // no rule matches an abstraction's variable, and that any other variable is matched only near its binder.
    let constant = |binder_index: usize| {
        let (_, binder, child) = binders[binder_index];
        let binds_one_variable = binder.binder_names().len() == 1;
        let is_used_only_far_below = || {
            binds_one_variable && !occurs_near_root(&binder.children()[child], zipper.pattern_depth, 0, &Form::Bound)
        };
        (binder.is_abstraction() || is_used_only_far_below())
            .then_some(Form::Eigenvariable(first_constant + binder_index as Depth))
    };
    let watched = constant(binders.len() - 1).filter(|_| !innermost.is_abstraction());
    // `index` is a variable's de Bruijn index at the body's root. `under` counts the binders from there down to a use.
    let frozen_body = innermost.children()[child].map_loose(&mut |index, under| {
        constant(binders.len() - 1 - index as usize).map_or_else(|| bound(index + under), leaf)
    });
    let body = Path(path[..=depth].to_vec());
    zipper.replace(&whole.replace(&body, frozen_body));
    Some(Frozen { body, watched })
}
