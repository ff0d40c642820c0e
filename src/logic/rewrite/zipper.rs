//! The zipper is a cursor that stays near the last step, so that the cost of a step does not grow with its depth.
//!
//! The *focus* is the part of the term under the cursor. There is one *frame* for each ancestor of the focus. Redexes
//! are numbered outermost first and then from left to right, and the zipper keeps count of those before and after the
//! focus.

use super::{FreshnessCondition, Redex, Rule, Rules, Strategy};
use crate::logic::syntax::build::bound;
use crate::logic::syntax::{ChildIndex, Depth, Expr, Path};

/// Past this depth, a frame frees the child through which the cursor went down, to save memory.
const MOST_FRAMES_WITH_OLD_CHILD: usize = 500_000;

/// A summary of the term outside the focus.
#[derive(Clone, Copy, Default)]
struct Outside {
    /// The number of redexes before the focus. `after` counts those that follow it.
    before: u32,
    after: u32,
    /// The number of nodes outside the focus.
    size: u32,
    /// The number of variables that are bound around the focus.
    binders: Depth,
    /// A hash of the nodes outside the focus, and of the path to the focus.
    fingerprint: u64,
}

struct ZipperFrame {
    /// The ancestor as it was when the cursor went down through it. Its child at the index `child` may be out of date,
    /// and is replaced on the way up.
    parent: Expr,
    child: ChildIndex,
    /// The summary of the term outside the ancestor.
    outside_parent: Outside,
}

pub struct Zipper {
    pub rules: Rules,
    /// How many levels below a node the rules' patterns look. A step can therefore turn only this many of its ancestors
    /// into redexes, apart from those in `watched_frames`.
    pub pattern_depth: usize,
    /// How far below the root of its pattern any rule binds the `x` of a side condition `x not in T`. Such a condition
    /// says that `x` is not free in `T`, as in the rule η.
    condition_depth: usize,
    focus: Expr,
    /// The index of the chosen redex among those at the focus, where several rules may match.
    choice: usize,
    outside: Outside,
    frames: Vec<ZipperFrame>,
    /// The least depth of the focus since `has_stayed_in` was last called.
    least_depth: usize,
    /// The indexes of the frames that bind the `x` of some rule's condition `x not in T`. A step at any depth below
    /// such a frame may erase the last `x`, and so create a redex there.
    watched_frames: Vec<usize>,
    /// A measure of the time spent: how many nodes have been counted, rebuilt or visited.
    pub work: u64,
}

impl Zipper {
    pub fn new(rules: Rules, expr: Expr) -> Zipper {
        let pattern_depth = rules.iter().map(|rule| rule.pattern_depth().unwrap_or(usize::MAX)).max().unwrap_or(0);
        let condition_depth = rules
            .iter()
            .flat_map(|rule| &rule.left.freshness_conditions)
            .map(|condition| condition.binder.0.path.len())
            .max()
            .unwrap_or(0);
        Zipper {
            rules,
            pattern_depth,
            condition_depth,
            focus: expr,
            choice: 0,
            outside: Outside::default(),
            frames: Vec::new(),
            least_depth: 0,
            watched_frames: Vec::new(),
            work: 0,
        }
    }

    /// The number of redexes in the whole term.
    pub fn count(&mut self) -> usize {
        (self.outside.before + self.outside.after) as usize
            + self.rules.count_charging_work(&self.focus, &mut self.work)
    }

    /// Whether the whole term is an abstraction.
    pub fn is_abstraction(&self) -> bool {
        self.frames.first().map_or(&self.focus, |frame| &frame.parent).is_abstraction()
    }

    /// Starts again on another term, and keeps the count of work.
    pub fn restart(&mut self, expr: Expr) {
        *self = Zipper { work: self.work, ..Zipper::new(self.rules, expr) };
    }

    /// Replaces the whole term by one of the same shape, and keeps the focus at the same path.
    pub fn replace(&mut self, whole: &Expr) {
        let path = self.path();
        let choice = self.choice;
        self.restart(whole.clone());
        // Counting fills the nodes' caches of redex counts, and adds the cost of that to `work`.
        self.count();
        path.iter().for_each(|child| self.down(usize::from(*child)));
        self.choice = choice;
    }

    /// Whether the focus is still inside the part at a path, given that the focus was inside that part at the last
    /// call.
    pub fn has_stayed_in(&mut self, part: &Path) -> bool {
        // The frames above `least_depth` have not changed, so only the rest of the path is compared.
        let unchanged_depth = std::mem::replace(&mut self.least_depth, self.frames.len()).min(part.len());
        let newer_frames = self.frames.get(unchanged_depth..part.len());
        newer_frames.is_some_and(|frames| frames.iter().map(|frame| &frame.child).eq(&part[unchanged_depth..]))
    }

    pub fn focus(&self) -> &Expr {
        &self.focus
    }

    /// The size of the whole term.
    pub fn size(&self) -> usize {
        self.outside.size as usize + self.focus.size()
    }

    pub fn path(&self) -> Path {
        Path(self.frames.iter().map(|frame| frame.child).collect())
    }

    pub fn whole(&self) -> Expr {
        let plug = |part: Expr, frame: &ZipperFrame| frame.parent.with_child(frame.child.into(), &part);
        self.frames.iter().rev().fold(self.focus.clone(), plug)
    }

    /// The whole term. Unlike `whole`, this frees each frame on the way up.
    pub fn into_whole(mut self) -> Expr {
        while self.up() {}
        self.focus
    }

    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// A hash that is equal for equal terms with the focus at the same place.
    pub fn fingerprint(&self) -> u64 {
        self.outside.fingerprint ^ self.focus.fingerprint()
    }

    /// Moves the focus to its parent. Returns false if the focus is the root.
    fn up(&mut self) -> bool {
        let Some(ZipperFrame { parent, child, outside_parent }) = self.frames.pop() else { return false };
        self.watched_frames.pop_if(|frame| *frame == self.frames.len());
        let unchanged = parent.children()[usize::from(child)].is_same_node(&self.focus);
        self.focus = if unchanged { parent } else { parent.with_child(child.into(), &self.focus) };
        self.outside = outside_parent;
        self.least_depth = self.least_depth.min(self.frames.len());
        self.work += 1;
        true
    }

    /// Whether some rule has a condition on this binder's variable, and so may apply once that variable disappears.
    fn is_watched(&self, binder: &Expr) -> bool {
        let watches = |rule: &Rule| {
            let is_on_this_binder = |condition: &FreshnessCondition| {
                rule.pattern().at(&condition.binder.0.path).is_some_and(|pattern| pattern.matches(binder))
            };
            rule.left.freshness_conditions.iter().any(is_on_this_binder)
        };
        self.rules.iter().any(watches)
    }

    /// Moves the focus to the child with this index, and adds the parent and the other children to `outside`.
    fn down(&mut self, child: usize) {
        let next = self.focus.children()[child].clone();
        let parent = std::mem::replace(&mut self.focus, next);
        let mut outside = self.outside;
        let mix = |hash: u64, more: u64| (hash.rotate_left(29) ^ more).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        outside.fingerprint = mix(outside.fingerprint, parent.form().shape_hash() ^ child as u64);
        outside.before += self.rules.count_at_root(&parent) as u32;
        outside.size += (parent.size() - self.focus.size()) as u32;
        outside.binders += parent.form().binder_count_over(child);
        for (i, sibling) in parent.children().iter().enumerate().filter(|(i, _)| *i != child) {
            let redex_count = self.rules.redex_count(sibling) as u32;
            if i < child {
                outside.before += redex_count;
            } else {
                outside.after += redex_count;
            }
            outside.fingerprint = mix(outside.fingerprint, sibling.fingerprint());
        }
        if parent.form().binder_count_over(child) > 0 && self.is_watched(&parent) {
            self.watched_frames.push(self.frames.len());
        }
        let outside_parent = std::mem::replace(&mut self.outside, outside);
        // The parent still points to its old child, which keeps that child in memory after steps have replaced it.
        // Putting a leaf there frees the old child, but costs a new node, which is worthwhile only on a very long path.
        let parent =
            if self.frames.len() > MOST_FRAMES_WITH_OLD_CHILD { parent.with_child(child, &bound(0)) } else { parent };
        self.frames.push(ZipperFrame { parent, child: child as ChildIndex, outside_parent });
    }

    /// Moves to the redex that has `n` others before it.
    pub fn seek(&mut self, n: usize) {
        // The focus moves up until it contains that redex, and then down to it.
        let index_in_focus = loop {
            let count = self.rules.count_charging_work(&self.focus, &mut self.work);
            let before = self.outside.before as usize;
            if n >= before && n - before < count {
                break n - before;
            }
            if !self.up() {
                return;
            }
        };
        self.choice = index_in_focus;
        while let Some((child, index_in_child)) = self.rules.child_with_redex(&self.focus, self.choice) {
            self.down(child);
            self.choice = index_in_child;
        }
    }

    /// Moves to the leftmost redex that holds no other. No redex may lie to the left of the focus.
    pub fn seek_innermost(&mut self) {
        self.choice = 0;
        while self.rules.count_charging_work(&self.focus, &mut self.work) == 0 && self.up() {}
        while let Some(child) = self.focus.children().iter().position(|child| self.rules.redex_count(child) > 0) {
            self.down(child);
        }
    }

    /// Moves to the next redex of call by name, call by value or head reduction. Returns false if there is none.
    pub fn seek_by(&mut self, strategy: Strategy) -> bool {
        while self.up() {}
        self.choice = 0;
        let Some(path) = strategy.next_redex_path(self.rules, &self.focus, &mut self.work) else { return false };
        path.iter().for_each(|child| self.down(usize::from(*child)));
        true
    }

    /// Returns the chosen redex at the focus. Its path is empty.
    pub fn redex(&self) -> Option<Redex> {
        self.rules.nth_at_root(&self.focus, self.choice)
    }

    /// Contracts the focus, unless the term would then have more than `max_size` nodes. The focus then moves up past
    /// every ancestor that may have become a redex, so that the counts outside it stay right.
    pub fn contract(&mut self, max_size: usize) -> bool {
        let Some(contractum) = self.redex().map(|redex| redex.contractum(&self.focus)) else {
            return false;
        };
        if self.outside.size as usize + contractum.size() > max_size {
            return false;
        }
        let redex = std::mem::replace(&mut self.focus, contractum);
        let mut target_depth = self.frames.len().saturating_sub(self.pattern_depth);
        // If the step has erased the `x` of a watched binder, a condition `x not in T` may now hold at that binder.
        for &frame in self.watched_frames.iter().rev() {
            // `index` is the de Bruijn index of `x` at the focus. The index grows from each frame to the next outer
            // one, so the loop stops at the first index that is too large to occur in the redex.
            let index = self.outside.binders - self.frames[frame].outside_parent.binders - 1;
            if index >= redex.needed_binder_count() {
                break;
            }
            self.work += 1;
            if !self.focus.has_loose_index(index) && redex.has_loose_index(index) {
                target_depth = target_depth.min(frame.saturating_sub(self.condition_depth));
            }
        }
        while self.frames.len() > target_depth && self.up() {}
        true
    }
}
