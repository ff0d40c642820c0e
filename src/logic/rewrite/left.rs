//! The left side of a rule or a clause consists of patterns, and of the conditions that no pattern can state.

use super::{Binders, Move, Pattern};
use crate::logic::syntax::build::leaf;
use crate::logic::syntax::{Depth, Expr, Form, Path};
use smallvec::SmallVec;
use std::borrow::Cow;

/// An address says where a letter lies in the expressions that a left side has matched.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LetterAddress {
    /// The number of the expression in which the path starts. First come the redex or the arguments of a function, and
    /// then the content of each context's hole.
    pub root: usize,
    pub path: Path,
}

/// A side condition `x not in T`.
#[derive(Clone, Debug, PartialEq)]
pub struct Absence {
    /// The node that binds the variable, and which of its variables that is.
    pub binder: (LetterAddress, usize),
    pub part: LetterAddress,
    /// The binders that lie between the variable's binder and the part.
    pub between: Vec<Binders>,
    /// The number of the context, if the part is one. The content of its hole is then exempt from the condition.
    pub context: Option<usize>,
}

/// A letter that occurs twice. Its two parts must be equal once each has been moved under the binders of both.
#[derive(Clone, Debug, PartialEq)]
pub struct Repeat(pub [(LetterAddress, Move); 2]);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct LeftSide {
    /// A rule has one pattern, and a clause of a function has one for each argument.
    pub patterns: Vec<Pattern>,
    pub absences: Vec<Absence>,
    pub repeats: Vec<Repeat>,
    /// The address of each context, in the order of the text.
    pub contexts: Vec<LetterAddress>,
}

/// An expression, and the number of binders under which it has yet to be shifted. The delay lets an argument that a
/// function only passes on be shifted once, instead of at each binder that it passes.
pub(super) type Unshifted<'a> = (Cow<'a, Expr>, Depth);

/// The expressions that a left side has matched, with the holes that the match has chosen.
#[derive(Clone, Copy)]
pub(super) struct Matched<'a> {
    pub roots: &'a [Unshifted<'a>],
    pub holes: &'a [Path],
    /// How many variables each context binds around its hole.
    pub widths: &'a [Depth],
}

impl LetterAddress {
    #[inline]
    fn in_roots<'a>(&self, roots: &'a [Unshifted]) -> &'a Expr {
        let root = &*roots[self.root].0;
        root.at(&self.path).unwrap_or(root)
    }
}

impl<'a> Matched<'a> {
    #[inline]
    pub fn at(&self, address: &LetterAddress) -> &'a Expr {
        address.in_roots(self.roots)
    }
}

impl Absence {
    pub(super) fn holds(&self, matched: Matched) -> bool {
        let index = self.between.iter().map(|binders| binders.count(matched.widths)).sum();
        match self.context.and_then(|context| matched.holes.get(context)) {
            Some(hole) => !matched.at(&self.part).replace(hole, leaf(Form::Bot)).mentions(index),
            None => !matched.at(&self.part).mentions(index),
        }
    }
}

impl Repeat {
    pub(super) fn holds(&self, matched: Matched) -> bool {
        let [one, other] = self.0.each_ref().map(|(address, moved)| moved.of(matched.at(address), matched.widths));
        one == other
    }
}

impl LeftSide {
    /// Whether the left side has no conditions and no contexts, so that its patterns alone decide a match.
    #[inline]
    pub(super) fn is_plain(&self) -> bool {
        self.absences.is_empty() && self.repeats.is_empty() && self.contexts.is_empty()
    }

    /// Whether an expression matches. The left side must have one pattern and no context.
    #[inline]
    pub fn matches(&self, expr: &Expr) -> bool {
        self.patterns[0].matches(expr)
            && (self.is_plain() || self.with_match(expr, &[], |matched| self.conditions_hold(matched)))
    }

    pub(super) fn conditions_hold(&self, matched: Matched) -> bool {
        self.absences.iter().all(|absence| absence.holds(matched))
            && self.repeats.iter().all(|repeat| repeat.holds(matched))
    }

    /// Calls `work` on the match of a rule at a redex, with these holes for its contexts.
    #[inline]
    pub(super) fn with_match<T>(&self, redex: &Expr, holes: &[Path], work: impl FnOnce(Matched) -> T) -> T {
        if holes.is_empty() {
            return work(Matched { roots: &[(Cow::Borrowed(redex), 0)], holes, widths: &[] });
        }
        let mut roots: SmallVec<[Unshifted; 3]> = SmallVec::from_iter([(Cow::Borrowed(redex), 0)]);
        let mut widths: SmallVec<[Depth; 2]> = SmallVec::new();
        for (address, hole) in self.contexts.iter().zip(holes) {
            let context = address.in_roots(&roots);
            widths.push(context.ancestors(hole).map(|(node, child)| node.form().scope(child)).sum());
            let inside = context.at(hole).unwrap_or(context).clone();
            roots.push((Cow::Owned(inside), 0));
        }
        work(Matched { roots: &roots, holes, widths: &widths })
    }

    /// The path from the redex of a rule to an address.
    pub fn path_of(&self, address: &LetterAddress, holes: &[Path]) -> Path {
        match address.root.checked_sub(1).and_then(|context| Some((self.contexts.get(context)?, holes.get(context)?))) {
            Some((context, hole)) => self.path_of(context, holes).join(hole).join(&address.path),
            None => address.path.clone(),
        }
    }
}
