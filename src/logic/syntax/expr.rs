//! [`Expr`], a node of the syntax tree, with the facts that it caches and with α-equality.
//!
//! A node's [`Form`] is its constructor. A de Bruijn index is *loose* if its binder lies outside the expression. While
//! the type checker works, types also contain *unknowns* (unification variables) and *eigenvariables* (constants that
//! stand for bound variables).

use super::loose::Loose;
use super::{DeBruijnIndex, Depth, Form, Name, Provenance};
use crate::support::limit::{with_stack_guard, with_stack_guard_if_large, with_unstoppable_stack_guard};
use std::hash::{Hash, Hasher};
use std::sync::atomic::AtomicU64;
use triomphe::Arc;

/// A shared expression. Cloning copies a pointer.
#[derive(Clone)]
pub struct Expr(Arc<Node>);

/// The annotations of a node. Annotations are not children, and they lie outside the scope of the node's own binder.
#[derive(Clone, Default)]
pub struct Annotations {
    /// The type or domain (kind) of the variable that the node binds, if it binds just one.
    pub binder: Option<Expr>,
    /// The types that are ascribed to the node, as in `(t : A)`.
    pub ascribed: Vec<Expr>,
}

struct Node {
    form: Form,
    children: Children,
    annotations: Option<Box<Annotations>>,
    /// The rewriting engine caches its count of this expression's redexes here.
    redex_count_cache: AtomicU64,
    /// The number of nodes in the expression, without its annotations.
    size: u32,
    /// A hash that is equal for α-equal expressions.
    hash: u32,
    /// A summary of the loose variables, those of the annotations included.
    loose: Loose,
    /// The rank lets the type checker skip parts. It is 0 if the expression has no unknowns and no eigenvariables. If
    /// its unknowns and eigenvariables may refer to the outermost `n` binders of the term, the rank is `n + 1`.
    rank: Depth,
    /// Why a translation made this node, and from which node of its input.
    provenance: Provenance,
}

/// The children of a node. Up to two are stored in the node itself, which saves an allocation.
enum Children {
    Zero,
    One([Expr; 1]),
    Two([Expr; 2]),
    Many(Box<[Expr]>),
}

impl Children {
    #[inline(always)]
    fn as_slice(&self) -> &[Expr] {
        match self {
            Children::Zero => &[],
            Children::One(all) => all,
            Children::Two(all) => all,
            Children::Many(all) => &all[..],
        }
    }

    /// The loose variables of a node whose form a theory file declares. Such a form may bind a different number of
    /// variables over each child.
    #[inline(never)]
    fn loose_outside(&self, form: Form) -> Loose {
        let outside =
            |(i, child): (usize, &Expr)| (0..form.binder_count_over(i)).fold(child.0.loose, |loose, _| loose.outside());
        self.as_slice().iter().enumerate().map(outside).fold(Loose::NONE, Loose::union)
    }
}

impl Annotations {
    fn types(&self) -> impl Iterator<Item = &Expr> {
        self.binder.iter().chain(&self.ascribed)
    }

    /// Adds the loose variables and the rank of the annotations to those of the node.
    #[inline(never)]
    fn added_to(&self, loose: Loose, rank: Depth) -> (Loose, Depth) {
        self.types().fold((loose, rank), |(loose, rank), Expr(ty)| (loose.union(ty.loose), rank.max(ty.rank)))
    }

    /// Applies `f` to each type in the annotations.
    pub fn map(&self, mut f: impl FnMut(&Expr) -> Expr) -> Annotations {
        Annotations { binder: self.binder.as_ref().map(&mut f), ascribed: self.ascribed.iter().map(f).collect() }
    }
}

impl Expr {
    /// Makes a node and computes what it caches. This function is always inlined, so that a caller that knows the
    /// number of children gets code for just that number.
    #[inline(always)]
    fn assemble(form: Form, children: Children, annotations: Option<Box<Annotations>>, provenance: Provenance) -> Expr {
        let (mut loose, mut rank) = match form {
            Form::Bound(index) => (Loose::of(index), 0),
            // The solution of this unknown may refer to the outermost `scope` binders, so its rank is `scope + 1`.
            Form::Unknown { scope, .. } => (Loose::NONE, scope + 1),
            // This eigenvariable belongs to the binder at `depth`, so it refers to the outermost `depth + 1` binders.
            // Its rank is one more than that number.
            Form::Eigenvariable(depth) => (Loose::NONE, depth + 2),
            _ => (Loose::NONE, 0),
        };
        let mut size = 1u32;
        let mut hash = form.shape_hash();
        for Expr(child) in children.as_slice() {
            size = size.saturating_add(child.size);
            hash = (hash.rotate_left(23) ^ u64::from(child.hash)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            loose = loose.union(child.loose);
            rank = rank.max(child.rank);
        }
        // The variables that this node binds are not loose in it. A built-in form binds at most one, and a form
        // that a theory file declares may bind several.
        if let Form::Declared(_) = form {
            loose = children.loose_outside(form);
        } else if !form.binder_names().is_empty() {
            loose = loose.outside();
        }
        if let Some(annotations) = &annotations {
            (loose, rank) = annotations.added_to(loose, rank);
        }
        let redex_count_cache = AtomicU64::new(0);
        let hash = (hash >> 32 ^ hash) as u32;
        Expr(Arc::new(Node { form, children, annotations, redex_count_cache, size, hash, loose, rank, provenance }))
    }

    /// A node with up to three children.
    #[inline]
    pub fn new<const N: usize>(form: Form, children: [Expr; N]) -> Expr {
        Expr::new_with_provenance(form, children, Provenance::default())
    }

    #[inline]
    pub fn new_with_provenance<const N: usize>(form: Form, children: [Expr; N], provenance: Provenance) -> Expr {
        const { assert!(N <= 3) };
        let mut all = children.into_iter();
        let children = match (all.next(), all.next(), all.next()) {
            (Some(a), Some(b), Some(c)) => Children::Many(Box::new([a, b, c])),
            (Some(a), Some(b), None) => Children::Two([a, b]),
            (Some(a), None, _) => Children::One([a]),
            (None, ..) => Children::Zero,
        };
        Expr::assemble(form, children, None, provenance)
    }

    /// A node whose children are made by calling `child` with each index in order.
    #[inline]
    pub fn from_child_fn(form: Form, mut child: impl FnMut(usize) -> Expr) -> Expr {
        let children = match form.arity() {
            0 => Children::Zero,
            1 => Children::One([child(0)]),
            2 => Children::Two([child(0), child(1)]),
            arity => Children::Many((0..arity).map(child).collect()),
        };
        Expr::assemble(form, children, None, Provenance::default())
    }

    /// Copies this node with another form, other annotations and another provenance. `f` gets each child with its
    /// index, and returns the new child.
    #[inline]
    pub fn rebuilt(
        &self,
        form: Form,
        annotations: Option<Annotations>,
        provenance: Provenance,
        mut f: impl FnMut(usize, &Expr) -> Expr,
    ) -> Expr {
        let children = match self.children() {
            [] => Children::Zero,
            [a] => Children::One([f(0, a)]),
            [a, b] => Children::Two([f(0, a), f(1, b)]),
            all => Children::Many(all.iter().enumerate().map(|(i, child)| f(i, child)).collect()),
        };
        let annotations = annotations.filter(|annotations| annotations.types().next().is_some()).map(Box::new);
        Expr::assemble(form, children, annotations, provenance)
    }

    /// Copies this node with new children. `f` gets each child with its index.
    #[inline]
    pub fn map_children(&self, f: impl FnMut(usize, &Expr) -> Expr) -> Expr {
        self.rebuilt(self.form(), self.annotations().cloned(), self.provenance(), f)
    }

    /// Copies this node with another child at this index.
    pub fn with_child(&self, child_index: usize, child: &Expr) -> Expr {
        self.map_children(|i, old| if i == child_index { child } else { old }.clone())
    }

    pub fn with_annotations(&self, annotations: Annotations) -> Expr {
        self.rebuilt(self.form(), Some(annotations), self.provenance(), |_, child| child.clone())
    }

    pub fn with_provenance(&self, provenance: Provenance) -> Expr {
        self.rebuilt(self.form(), self.annotations().cloned(), provenance, |_, child| child.clone())
    }

    /// This binder, annotated with the type or domain of its variable. `None` removes the annotation.
    pub fn annotated(self, binder: Option<Expr>) -> Expr {
        match binder {
            None if self.binder_annotation().is_none() => self,
            binder => self.with_annotations(Annotations { binder, ascribed: self.ascriptions().to_vec() }),
        }
    }

    /// The ascription `(self : ty)`.
    pub fn ascribed(&self, ty: Expr) -> Expr {
        let mut annotations = self.annotations().cloned().unwrap_or_default();
        if !annotations.ascribed.contains(&ty) {
            annotations.ascribed.push(ty);
        }
        self.with_annotations(annotations)
    }

    #[inline]
    pub fn form(&self) -> Form {
        self.0.form
    }

    /// The name of each variable that the node binds.
    pub fn binder_names(&self) -> &[Name] {
        self.0.form.binder_names()
    }

    /// Each child, with the number of this node's variables that are bound over it.
    #[inline]
    pub fn scoped_children(&self) -> impl DoubleEndedIterator<Item = (&Expr, Depth)> + ExactSizeIterator {
        self.children().iter().enumerate().map(|(i, child)| (child, self.form().binder_count_over(i)))
    }

    #[inline]
    pub fn children(&self) -> &[Expr] {
        self.0.children.as_slice()
    }

    #[inline]
    pub fn only_child(&self) -> Option<&Expr> {
        if let Children::One([child]) = &self.0.children { Some(child) } else { None }
    }

    /// The children, if there are just two.
    #[inline]
    pub fn pair(&self) -> Option<(&Expr, &Expr)> {
        if let Children::Two([a, b]) = &self.0.children { Some((a, b)) } else { None }
    }

    pub fn annotations(&self) -> Option<&Annotations> {
        self.0.annotations.as_deref()
    }

    pub fn binder_annotation(&self) -> Option<&Expr> {
        self.annotations()?.binder.as_ref()
    }

    /// The annotation of this binder, unless it is the default domain `Prop`.
    pub fn explicit_domain(&self) -> Option<&Expr> {
        self.binder_annotation().filter(|domain| domain.form() != Form::Prop)
    }

    /// The types that are ascribed to the node, as `A` is in `(t : A)`.
    pub fn ascriptions(&self) -> &[Expr] {
        self.annotations().map_or(&[], |annotations| &annotations.ascribed)
    }

    /// The annotation of the node's binder, followed by the node's ascriptions.
    pub fn annotation_types(&self) -> impl Iterator<Item = &Expr> {
        self.annotations().into_iter().flat_map(Annotations::types)
    }

    pub fn provenance(&self) -> Provenance {
        self.0.provenance
    }

    /// The number of nodes, where a shared part counts once for each occurrence. The count saturates at `u32::MAX`.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    /// How many binders must enclose the expression to bind all its loose variables. This is 0 for a closed expression.
    pub fn needed_binder_count(&self) -> Depth {
        self.0.loose.end
    }

    /// Whether the loose variable `index` may occur. The answer is false only if the variable is certainly absent.
    pub fn may_have_loose_index(&self, index: DeBruijnIndex) -> bool {
        self.0.loose.may_have(index)
    }

    /// Whether the expression has no unknowns and no eigenvariables.
    pub fn is_ground(&self) -> bool {
        self.0.rank == 0
    }

    /// Whether the expression may contain an eigenvariable that is bound at `depth` or deeper, now or after its
    /// unknowns are solved. The answer is false only if that is impossible.
    pub fn may_have_eigenvariable_from(&self, depth: Depth) -> bool {
        self.0.rank > depth + 1
    }

    /// The hash together with the size. In a very long chain such as `f (f (f …))`, the 32-bit hashes of the nodes
    /// repeat periodically. Without the size, two chains of different lengths could have equal hashes at every level,
    /// and each comparison would walk them to the bottom.
    pub fn fingerprint(&self) -> u64 {
        u64::from(self.0.hash) << 32 | u64::from(self.0.size)
    }

    /// The cell in which the rewriting engine caches its count of this expression's redexes.
    pub fn redex_count_cache(&self) -> &AtomicU64 {
        &self.0.redex_count_cache
    }

    /// The address of the node, which distinguishes it from all other nodes for as long as it lives.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// Whether the two expressions are the same node in memory.
    pub fn is_same_node(&self, other: &Expr) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Whether more than one pointer leads to this node, so that a walk could meet it again.
    pub fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    /// Whether a walk should cache its result for this node. That pays only if the node is large and shared.
    pub fn is_worth_remembering(&self) -> bool {
        self.size() > 512 && self.is_shared()
    }
}

/// Equality is α-equality. The only annotation that counts is the domain of a `∀`.
impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        self.is_same_node(other)
            || (self.fingerprint() == other.fingerprint()
                && self.form().eq_ignoring_names(other.form())
                && with_stack_guard_if_large(self.size(), || {
                    (!matches!(self.form(), Form::Forall(_)) || self.explicit_domain() == other.explicit_domain())
                        && self.children() == other.children()
                }))
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

impl std::fmt::Debug for Expr {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?}", self.form())?;
        if self.children().is_empty() {
            Ok(())
        } else {
            with_stack_guard(|| f.debug_list().entries(self.children()).finish())
        }
    }
}

impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        if self.size > SHALLOW_DROP_SIZE {
            self.dismantle();
        }
    }
}

/// A node of at most this size is dropped by plain recursion.
const SHALLOW_DROP_SIZE: u32 = 64;

impl Node {
    /// Takes apart the large parts that only this node holds. They may be very deep, so a loop replaces the recursion.
    fn dismantle(&mut self) {
        // `next` and `pending` together are the stack of children to drop. Its top is kept apart in `next`, so that
        // dropping a simple chain allocates nothing.
        let mut next = Some(std::mem::replace(&mut self.children, Children::Zero));
        let mut pending = Vec::new();
        while let Some(mut children) = next.take().or_else(|| pending.pop()) {
            let all: &mut [Expr] = match &mut children {
                Children::Zero => &mut [],
                Children::One(all) => all,
                Children::Two(all) => all,
                Children::Many(all) => &mut all[..],
            };
            let is_large_and_unshared =
                |child: &&mut Expr| child.0.size > SHALLOW_DROP_SIZE && Arc::strong_count(&child.0) == 1;
            for Expr(child) in all.iter_mut().filter(is_large_and_unshared) {
                let grandchildren =
                    Arc::get_mut(child).map(|node| std::mem::replace(&mut node.children, Children::Zero));
                if let Some(grandchildren) = grandchildren {
                    let previous_top = next.replace(grandchildren);
                    pending.extend(previous_top);
                }
            }
            // If two children are the same node, its count is 2 and the loop above has skipped it. Dropping that node
            // recurses, so the stack must be able to grow.
            with_unstoppable_stack_guard(|| drop(children));
        }
    }
}
