//! A cursor that stays near the last step, so that a step costs nothing for the depth at which it happens.

use super::{Absence, Redex, Rule, Rules, Strategy};
use crate::logic::syntax::build::bound;
use crate::logic::syntax::{Child, Depth, Expr, Path};

const LONG_WAY: usize = 500_000;

/// What lies outside the focus.
#[derive(Clone, Copy, Default)]
struct Outside {
    /// Redexes before and after the focus.
    before: u32,
    after: u32,
    size: u32,
    binders: Depth,
    fingerprint: u64,
}

struct Frame {
    /// Its child on the way to the focus may be out of date.
    parent: Expr,
    child: Child,
    outside_parent: Outside,
}

pub struct Zipper {
    rules: Rules,
    /// How far above a step a node can become a redex: by its pattern, and by a condition on a binder in it.
    pub reach: usize,
    watch: usize,
    focus: Expr,
    /// Which of the rules that match the focus is meant.
    choice: usize,
    outside: Outside,
    frames: Vec<Frame>,
    /// The least depth that it has been at since that was last asked.
    highest: usize,
    /// The frames of binders that become redexes when their variable's other uses go, as for μ.
    waiting: Vec<usize>,
    /// How many new nodes have been looked at.
    pub work: u64,
}

impl Zipper {
    pub fn new(rules: Rules, expr: Expr) -> Zipper {
        let reach = rules.iter().map(|rule| rule.reach().unwrap_or(usize::MAX)).max().unwrap_or(0);
        let watch = rules
            .iter()
            .flat_map(|rule| &rule.left.absences)
            .map(|absence| absence.binder.0.path.len())
            .max()
            .unwrap_or(0);
        Zipper {
            rules,
            reach,
            watch,
            focus: expr,
            choice: 0,
            outside: Outside::default(),
            frames: Vec::new(),
            highest: 0,
            waiting: Vec::new(),
            work: 0,
        }
    }

    /// The number of redexes in the whole term.
    pub fn count(&mut self) -> usize {
        (self.outside.before + self.outside.after) as usize + self.rules.count_new(&self.focus, &mut self.work)
    }

    /// Whether the whole term is an abstraction.
    pub fn is_abstraction(&self) -> bool {
        self.frames.first().map_or(&self.focus, |frame| &frame.parent).is_abstraction()
    }

    /// Starts again on another term, and keeps the count of work.
    pub fn restart(&mut self, expr: Expr) {
        *self = Zipper { work: self.work, ..Zipper::new(self.rules, expr) };
    }

    /// Goes to the same place in a term of the same shape.
    pub fn replace(&mut self, whole: &Expr) {
        let path = self.path();
        let choice = self.choice;
        self.restart(whole.clone());
        self.count();
        path.iter().for_each(|child| self.down(usize::from(*child)));
        self.choice = choice;
    }

    /// Whether the focus is in a part, given that it was there when this was last asked.
    pub fn has_stayed_in(&mut self, part: &Path) -> bool {
        let unmoved = std::mem::replace(&mut self.highest, self.frames.len()).min(part.len());
        let since = self.frames.get(unmoved..part.len());
        since.is_some_and(|frames| frames.iter().map(|frame| &frame.child).eq(&part[unmoved..]))
    }

    pub fn focus(&self) -> &Expr {
        &self.focus
    }

    /// Of the whole term.
    pub fn size(&self) -> usize {
        self.outside.size as usize + self.focus.size()
    }

    pub fn path(&self) -> Path {
        Path(self.frames.iter().map(|frame| frame.child).collect())
    }

    pub fn whole(&self) -> Expr {
        let plug = |part: Expr, frame: &Frame| frame.parent.with_child(frame.child.into(), &part);
        self.frames.iter().rev().fold(self.focus.clone(), plug)
    }

    /// The same, freeing the way down as it goes.
    pub fn into_whole(mut self) -> Expr {
        while self.up() {}
        self.focus
    }

    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// Equal for equal terms with the focus at the same place.
    pub fn fingerprint(&self) -> u64 {
        self.outside.fingerprint ^ self.focus.fingerprint()
    }

    fn up(&mut self) -> bool {
        let Some(Frame { parent, child, outside_parent }) = self.frames.pop() else { return false };
        self.waiting.pop_if(|frame| *frame == self.frames.len());
        let unchanged = parent.children()[usize::from(child)].is(&self.focus);
        self.focus = if unchanged { parent } else { parent.with_child(child.into(), &self.focus) };
        (self.outside, self.highest) = (outside_parent, self.highest.min(self.frames.len()));
        self.work += 1;
        true
    }

    /// Whether some rule may be waiting for this binder's variable to go.
    fn is_watched(&self, binder: &Expr) -> bool {
        let watches = |rule: &Rule| {
            let there = |absence: &Absence| {
                rule.pattern().at(&absence.binder.0.path).is_some_and(|there| there.matches(binder))
            };
            rule.left.absences.iter().any(there)
        };
        self.rules.iter().any(watches)
    }

    fn down(&mut self, child: usize) {
        let next = self.focus.children()[child].clone();
        let parent = std::mem::replace(&mut self.focus, next);
        let mut outside = self.outside;
        let mix = |hash: u64, more: u64| (hash.rotate_left(29) ^ more).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        outside.fingerprint = mix(outside.fingerprint, parent.form().code() ^ child as u64);
        outside.before += self.rules.at_root(&parent) as u32;
        outside.size += (parent.size() - self.focus.size()) as u32;
        outside.binders += parent.form().scope(child);
        for (i, sibling) in parent.children().iter().enumerate().filter(|(i, _)| *i != child) {
            *(if i < child { &mut outside.before } else { &mut outside.after }) += self.rules.count(sibling) as u32;
            outside.fingerprint = mix(outside.fingerprint, sibling.fingerprint());
        }
        if parent.form().scope(child) > 0 && self.is_watched(&parent) {
            self.waiting.push(self.frames.len());
        }
        let outside_parent = std::mem::replace(&mut self.outside, outside);
        // The old child keeps dead nodes alive, which counts only on a very long way down.
        let parent = if self.frames.len() > LONG_WAY { parent.with_child(child, &bound(0)) } else { parent };
        self.frames.push(Frame { parent, child: child as Child, outside_parent });
    }

    /// Moves to the redex that has `n` others before it.
    pub fn seek(&mut self, n: usize) {
        let inside = loop {
            let count = self.rules.count_new(&self.focus, &mut self.work);
            match n.checked_sub(self.outside.before as usize) {
                Some(inside) if inside < count => break inside,
                _ if self.up() => {}
                _ => return,
            }
        };
        self.choice = inside;
        while let Some((child, inside)) = self.rules.towards(&self.focus, self.choice) {
            self.down(child);
            self.choice = inside;
        }
    }

    /// Moves to the leftmost redex that holds no other, given that none lies to the left of the focus.
    pub fn seek_innermost(&mut self) {
        self.choice = 0;
        while self.rules.count_new(&self.focus, &mut self.work) == 0 && self.up() {}
        while let Some(child) = self.focus.children().iter().position(|child| self.rules.count(child) > 0) {
            self.down(child);
        }
    }

    /// Moves to the next redex of a strategy that leaves some, if it has one.
    pub fn seek_by(&mut self, strategy: Strategy) -> bool {
        while self.up() {}
        self.choice = 0;
        let path = strategy.weak_redex(self.rules, &self.focus, &mut self.work);
        path.iter().flat_map(|path| path.iter()).for_each(|child| self.down(usize::from(*child)));
        path.is_some()
    }

    /// The redex at the focus, with no path.
    pub fn redex(&self) -> Option<Redex> {
        self.rules.nth_at_root(&self.focus, self.choice)
    }

    /// Contracts the focus, unless the term would then have more than `room` nodes. It moves up
    /// past every ancestor that may have become a redex, so that the counts outside stay right.
    pub fn contract(&mut self, room: usize) -> bool {
        let Some(contractum) = self.redex().map(|redex| redex.contractum(&self.focus)) else {
            return false;
        };
        if self.outside.size as usize + contractum.size() > room {
            return false;
        }
        let redex = std::mem::replace(&mut self.focus, contractum);
        let mut stop = self.frames.len().saturating_sub(self.reach);
        for &frame in self.waiting.iter().rev() {
            let index = self.outside.binders - self.frames[frame].outside_parent.binders - 1;
            if index >= redex.loose() {
                break;
            }
            self.work += 1;
            if !self.focus.mentions(index) && redex.mentions(index) {
                stop = stop.min(frame.saturating_sub(self.watch));
            }
        }
        while self.frames.len() > stop && self.up() {}
        true
    }
}
