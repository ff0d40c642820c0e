//! Addressing the parts of an expression.
//!
//! A *path* lists the child indexes that lead from the root to a part. A *position* is the number of nodes that come
//! before the part in pre-order. In `λx. f a`, the `a` has the path `0.1` and the position 3.

use super::{Depth, Expr, Name, Origin, Provenance};
use crate::support::limit::with_stack_guard;
use std::fmt;
use std::ops::Range;

/// The index of a child among the children of its parent.
pub type ChildIndex = u8;

/// The child indexes from the root. Paths sort outermost first, then left to right.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Path(pub Vec<ChildIndex>);

impl Path {
    pub fn join(&self, rest: &[ChildIndex]) -> Path {
        Path([&self.0, rest].concat())
    }

    /// The path of the ancestor that is `levels` nodes higher. If the path is shorter than that, the result is the
    /// root.
    pub fn up(&self, levels: usize) -> Path {
        Path(self[..self.len().saturating_sub(levels)].to_vec())
    }
}

impl std::ops::Deref for Path {
    type Target = [ChildIndex];

    fn deref(&self) -> &[ChildIndex] {
        &self.0
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, rest)) = self.split_first() else { return f.write_str("root") };
        write!(f, "{first}")?;
        rest.iter().try_for_each(|child| write!(f, ".{child}"))
    }
}

/// The error for a text that does not spell a path.
#[derive(Debug, PartialEq, Eq)]
pub struct NotAPath;

impl fmt::Display for NotAPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a path is `root`, or child indexes with dots between, as in `0.1`")
    }
}

impl std::error::Error for NotAPath {}

impl std::str::FromStr for Path {
    type Err = NotAPath;

    fn from_str(text: &str) -> Result<Path, NotAPath> {
        let inner = text.trim().trim_start_matches('[').trim_end_matches(']');
        // A path may also be written as a JSON array, such as `[0, 1]`. The root is then `[]`.
        if inner == "root" || (inner.is_empty() && text.contains('[')) {
            return Ok(Path::default());
        }
        let children: Result<Vec<ChildIndex>, _> =
            inner.split(['.', ',']).map(|child| child.trim().parse::<ChildIndex>()).collect();
        children.map(Path).map_err(|_| NotAPath)
    }
}

impl Expr {
    /// The part at a path, or `None` if the path does not exist.
    pub fn at(&self, path: &[ChildIndex]) -> Option<&Expr> {
        path.iter().try_fold(self, |expr, &child| expr.children().get(usize::from(child)))
    }

    /// Lists the nodes above the part at `path`, from the root down. Each comes with the index of the child that the
    /// path takes next.
    pub fn ancestors<'a>(&'a self, path: &[ChildIndex]) -> impl Iterator<Item = (&'a Expr, usize)> {
        path.iter().scan(self, |node, &child| {
            let parent = std::mem::replace(node, node.children().get(usize::from(child))?);
            Some((parent, usize::from(child)))
        })
    }

    /// The names of the binders above a path, outermost first.
    pub fn scope_at(&self, path: &[ChildIndex]) -> Vec<Name> {
        self.ancestors(path).flat_map(|(node, child)| node.form().binder_names_over(child)).collect()
    }

    /// The whole expression with `part` in place of what is at `path`. The path must exist.
    pub fn replace(&self, path: &[ChildIndex], part: Expr) -> Expr {
        let above: Vec<(&Expr, usize)> = self.ancestors(path).collect();
        above.into_iter().rev().fold(part, |part, (parent, child)| parent.with_child(child, &part))
    }

    /// Finds the paths of the outermost parts that `wanted` accepts, left to right. `wanted` gets each part with the
    /// number of binders above it. It answers `Some(true)` to accept the part, `Some(false)` to search inside it, and
    /// `None` to skip it.
    pub fn find_outermost(&self, mut wanted: impl FnMut(&Expr, Depth) -> Option<bool>) -> Vec<Path> {
        let mut found = Vec::new();
        let mut path = Vec::new();
        // Each part comes with the number of binders above it, the length of its parent's path, and its own index.
        let mut pending: Vec<(&Expr, Depth, usize, Option<ChildIndex>)> = vec![(self, 0, 0, None)];
        while let Some((expr, depth, parent_path_length, child_index)) = pending.pop() {
            path.truncate(parent_path_length);
            path.extend(child_index);
            match wanted(expr, depth) {
                Some(true) => found.push(Path(path.clone())),
                Some(false) => {
                    for (i, (child, binder_count)) in expr.scoped_children().enumerate().rev() {
                        pending.push((child, depth + binder_count, path.len(), Some(i as ChildIndex)));
                    }
                }
                None => {}
            }
        }
        found
    }

    /// The positions of all the nodes of the part at `path`. If the path runs past a leaf, as it may in an abridged
    /// expression, the result is the position of that leaf.
    pub fn positions_at(&self, path: &[ChildIndex]) -> Range<usize> {
        let (start, part) = self.ancestors(path).fold((0, self), |(position, _), (parent, child_index)| {
            (position + parent.offset(child_index), &parent.children()[child_index])
        });
        start..start + part.size()
    }

    /// How many nodes come before the one at `path`, in pre-order.
    pub fn position(&self, path: &[ChildIndex]) -> usize {
        self.positions_at(path).start
    }

    /// The position of a child, counted from this node. The first child is a special case for speed: its position is
    /// known without loading any child from memory.
    pub(super) fn offset(&self, child_index: usize) -> usize {
        match child_index {
            0 => 1,
            _ => self.size() - self.children()[child_index..].iter().map(Expr::size).sum::<usize>(),
        }
    }

    /// The path of the node that has `position` nodes before it, in pre-order.
    pub fn path_to(&self, mut position: usize) -> Option<Path> {
        let mut path = Path::default();
        let mut node = self;
        while position > 0 {
            // The search passes the node itself, and then each child that ends before the wanted node.
            position -= 1;
            let mut child_index = 0;
            while position >= node.children().get(child_index)?.size() {
                position -= node.children()[child_index].size();
                child_index += 1;
            }
            path.0.push(child_index as ChildIndex);
            node = &node.children()[child_index];
        }
        Some(path)
    }

    /// Sets the [`Origin`] of each node to its position plus one, because the origin 0 means "none". A translation
    /// copies a node's origin to the nodes that it makes from that node.
    pub fn numbered(&self) -> Expr {
        fn number(expr: &Expr, last: &mut Origin) -> Expr {
            *last += 1;
            let provenance = Provenance::new(expr.provenance().role(), *last);
            with_stack_guard(|| {
                expr.rebuilt(expr.form(), expr.annotations().cloned(), provenance, |_, child| number(child, last))
            })
        }
        number(self, &mut 0)
    }

    /// This expression with the [`Provenance`] of every node cleared: no node has an origin or a special role.
    pub fn without_provenance(&self) -> Expr {
        with_stack_guard(|| {
            self.rebuilt(self.form(), self.annotations().cloned(), Provenance::default(), |_, child| {
                child.without_provenance()
            })
        })
    }

    /// Applies `map` to the expression, and finds where the part at `path` has gone. Returns the result of `map`, and
    /// the path of the first node in it that comes from that part.
    pub fn follow<E>(
        &self,
        path: &[ChildIndex],
        map: impl FnOnce(&Expr) -> Result<Expr, E>,
    ) -> Result<(Expr, Option<Path>), E> {
        // The part gets an origin that no other node has, and `map` copies that origin to the nodes that it makes.
        // The shift leaves room for the node's role, which is packed into the same word.
        const FOLLOWED: Origin = Origin::MAX >> 4;
        let with_origin =
            self.at(path).map(|part| part.with_provenance(Provenance::new(part.provenance().role(), FOLLOWED)));
        let mapped = map(&with_origin.map_or_else(|| self.clone(), |part| self.replace(path, part)))?;
        // Once one node has been found, the search skips all the others.
        let mut is_found = false;
        let found = mapped.find_outermost(|part, _| {
            if is_found {
                return None;
            }
            is_found = part.provenance().origin() == FOLLOWED;
            Some(is_found)
        });
        Ok((mapped, found.into_iter().next()))
    }
}
