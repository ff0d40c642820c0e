//! A typing derivation is stored as one flat list of its inferences, in pre-order.
//!
//! The tree is pictured with its root at the bottom, so premises are *above* their conclusion. Each inference types one
//! node of the expression, and the node's position is its index in pre-order.

use super::position::{Position, PositionedExpr};
use crate::logic::syntax::build::free;
use crate::logic::syntax::{BinderIndex, Expr, Name, Sort};
use crate::logic::theory::SequentTypes;
use smallvec::SmallVec;

pub type InferenceId = usize;

/// The type of each variable that a node binds, or the domain (the kind) of a type variable.
pub type BinderTypes = SmallVec<[Expr; 1]>;

/// A variable that is in scope at an inference.
#[derive(Clone, Copy)]
pub struct Binding<'a> {
    /// The inference whose node binds the variable.
    pub inference: &'a Inference,
    /// The index of the variable among those that the node binds.
    pub binder: BinderIndex,
}

impl<'a> Binding<'a> {
    pub fn name(self) -> Name {
        self.inference.expr.binder_names()[self.binder]
    }

    pub fn sort(self) -> Sort {
        self.inference.expr.form().sort_of_binder(self.binder)
    }

    /// The type or the domain of the variable, in normal form.
    pub fn ty(self) -> &'a Expr {
        &self.inference.binds[self.binder]
    }

    /// The type as the derivation displays it, which may be unreduced.
    pub fn shown_type(self) -> &'a Expr {
        self.inference.unreduced.binds.as_ref().unwrap_or(self.ty())
    }
}

/// The checker normalises every type, but the typing rules as published leave some types unreduced. Each field holds
/// such a type, or `None` if the rules give the normal form.
#[derive(Clone, Debug, Default)]
pub struct Unreduced {
    pub left_type: Option<Expr>,
    pub right_type: Option<Expr>,
    /// The type of the variable `x` that the co-term `(x) c` binds.
    pub binds: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Inference {
    /// The name of the rule. It is `None` for an inference that is not displayed: one for a node that has no rule in
    /// the paper, or a conversion that changes nothing.
    pub rule: Option<&'static str>,
    /// The inference replaces a type by a β-equal one.
    pub is_conversion: bool,
    pub expr: Expr,
    pub position: Position,
    /// A co-term's type on the left of `⊢`. The types here are in β-normal form, and each bound type variable is
    /// replaced by a constant, its eigenvariable.
    pub left_type: Option<Expr>,
    /// The type on the right of `⊢`.
    pub right_type: Option<Expr>,
    pub unreduced: Unreduced,
    /// The type argument `B` of a node `t B` or `B :: l`, before it is normalised.
    pub argument: Option<Expr>,
    /// The type or the domain of each variable that the node binds.
    pub binds: BinderTypes,
    /// The inference that has this one as a premise.
    parent: Option<InferenceId>,
    /// The nearest inference below this one whose node binds variables around this node. The number says which child of
    /// the binding node contains this node.
    binder: Option<(InferenceId, usize)>,
    /// The inferences above this one have the ids between its own id and `end`, which is excluded.
    end: InferenceId,
}

impl Inference {
    pub fn shown_left_type(&self) -> Option<&Expr> {
        self.unreduced.left_type.as_ref().or(self.left_type.as_ref())
    }

    pub fn shown_right_type(&self) -> Option<&Expr> {
        self.unreduced.right_type.as_ref().or(self.right_type.as_ref())
    }

    /// Returns the positions of this inference's node and of all the nodes inside it.
    pub fn covers(&self) -> std::ops::Range<Position> {
        self.position..self.position + self.expr.size()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Derivation {
    pub(super) inferences: Vec<Inference>,
    /// If this is false, the list stays empty, and the methods that would add to it do nothing.
    records_derivation: bool,
    /// The inferences whose premises are still being checked, from the root upwards.
    open: Vec<InferenceId>,
    /// Which child of the last open inference's node is checked next.
    child: usize,
}

impl Derivation {
    pub(super) fn new(records_derivation: bool) -> Derivation {
        Derivation { records_derivation, ..Derivation::default() }
    }

    /// The id that the next inference will get.
    pub(super) fn next_id(&self) -> InferenceId {
        self.inferences.len()
    }

    /// Starts an inference, as a premise of the last open one. The inferences that follow lie above it until it is
    /// closed.
    pub(super) fn open(
        &mut self,
        rule: Option<&'static str>,
        node: PositionedExpr,
        sequent: &SequentTypes,
    ) -> InferenceId {
        let id = self.next_id();
        if self.records_derivation {
            let parent = self.open.last().copied();
            // The nearest binder is the parent if the parent binds a variable over this child, and otherwise the
            // parent's own nearest binder.
            let binder = parent.and_then(|below| match &self.inferences[below] {
                Inference { binds, expr, .. } if !binds.is_empty() && expr.form().binder_count_over(self.child) > 0 => {
                    Some((below, self.child))
                }
                Inference { binder, .. } => *binder,
            });
            self.open.push(id);
            self.inferences.push(Inference {
                rule,
                is_conversion: false,
                expr: node.expr.clone(),
                position: node.position,
                left_type: sequent.left.clone(),
                right_type: sequent.right.clone(),
                unreduced: Unreduced::default(),
                argument: None,
                binds: BinderTypes::new(),
                parent,
                binder,
                end: InferenceId::MAX,
            });
        }
        id
    }

    /// Opens an inference with no rule, which may later become a conversion. Whether a conversion is needed is known
    /// only when the whole expression has been typed.
    pub(super) fn open_conversion(&mut self, node: PositionedExpr, sequent: &SequentTypes) -> InferenceId {
        let id = self.open(None, node, sequent);
        if let Some(inference) = self.inferences.get_mut(id) {
            inference.is_conversion = true;
        }
        id
    }

    pub(super) fn set_type_argument(&mut self, id: InferenceId, argument: &Expr) {
        if let Some(inference) = self.inferences.get_mut(id) {
            inference.argument = Some(argument.clone());
        }
    }

    pub(super) fn set_binder_types(&mut self, id: InferenceId, types: &[Expr]) {
        if let Some(inference) = self.inferences.get_mut(id) {
            inference.binds = types.into();
        }
    }

    /// Says which child of the last open inference's node is checked next.
    pub(super) fn enter_child(&mut self, child: usize) {
        self.child = child;
    }

    /// Ends an inference, and those above it.
    pub(super) fn close(&mut self, id: InferenceId) {
        while let Some(open) = self.open.pop_if(|open| *open >= id) {
            self.inferences[open].end = self.inferences.len();
        }
    }

    /// The inferences that have a rule, in pre-order.
    pub fn iter(&self) -> impl Iterator<Item = (InferenceId, &Inference)> {
        self.inferences.iter().enumerate().filter(|(_, inference)| inference.rule.is_some())
    }

    /// Finds the lowest displayed inference for the node at `position`. If that node has no inference, the last earlier
    /// node with an inference is used.
    pub fn at(&self, position: Position) -> Option<InferenceId> {
        // A node may have several inferences, such as a conversion and its own rule. They run from `first` to `last`.
        let last = self.inferences.partition_point(|inference| inference.position <= position).checked_sub(1)?;
        let first = self.inferences.partition_point(|inference| inference.position < self[last].position);
        // A variable such as the `a` of `[a] t` has no displayed inference, because the rule for the enclosing node
        // looks it up. That enclosing inference is returned.
        self.first_with_rule(first).or_else(|| self.at(self[self[first].parent?].position))
    }

    /// The types of the variables that the node at a position binds.
    pub fn binders_at(&self, position: Position) -> &[Expr] {
        let first = self.inferences.partition_point(|inference| inference.position < position);
        let mut at_position = self.inferences[first..].iter().take_while(|inference| inference.position == position);
        at_position.find(|inference| !inference.binds.is_empty()).map_or(&[], |inference| &inference.binds)
    }

    /// Finds the inference for the parent of the node that `id` types.
    pub fn below(&self, id: InferenceId) -> Option<InferenceId> {
        let lower = std::iter::successors(Some(id), |id| self[*id].parent);
        let position = lower.map(|lower| self[lower].position).find(|position| *position < self[id].position)?;
        self.at(position).filter(|below| *below < id)
    }

    /// Finds the first displayed inference among `from` and those above it.
    fn first_with_rule(&self, from: InferenceId) -> Option<InferenceId> {
        (from..self[from].end.min(self.inferences.len())).find(|&id| self[id].rule.is_some())
    }

    /// The premises of an inference. After a type error, only the premises that the checker reached are there.
    pub fn premises(&self, id: InferenceId) -> Vec<InferenceId> {
        let end = self[id].end.min(self.inferences.len());
        let within = |next: InferenceId| (next < end).then_some(next);
        // The first premise directly follows its conclusion, and each further premise starts where the previous one
        // ends.
        let above = std::iter::successors(within(id + 1), |&premise| within(self[premise].end));
        above.filter_map(|premise| self.first_with_rule(premise)).collect()
    }

    /// The variables that are in scope at an inference, innermost first.
    pub fn bindings(&self, id: InferenceId) -> impl Iterator<Item = Binding<'_>> {
        std::iter::successors(self[id].binder, |(below, _)| self[*below].binder).flat_map(|(below, child)| {
            let inference = &self[below];
            inference.expr.form().binders_over(child).iter().rev().map(move |&binder| Binding { inference, binder })
        })
    }

    /// Replaces the eigenvariables in a type by the names that they have at the inference `id`.
    pub fn with_eigenvariables_named(&self, id: InferenceId, ty: &Expr) -> Expr {
        // A ground type has no eigenvariables and no unknowns.
        if ty.is_ground() {
            return ty.clone();
        }
        let mut scope: Vec<Name> = self.bindings(id).map(Binding::name).collect();
        scope.reverse();
        name_eigenvariables(ty, &scope)
    }
}

impl std::ops::Index<InferenceId> for Derivation {
    type Output = Inference;

    fn index(&self, id: InferenceId) -> &Inference {
        &self.inferences[id]
    }
}

/// Replaces eigenvariables by names. `scope` has the names of the enclosing binders, outermost first.
pub(super) fn name_eigenvariables(ty: &Expr, scope: &[Name]) -> Expr {
    ty.map_eigenvariables(&|depth, _| free(scope.get(depth as usize).copied().unwrap_or_else(|| "X".into())))
}
