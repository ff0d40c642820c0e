//! Records which inferences of a derivation are drawn. An inference is *open* if its premises are drawn above it.

use crate::logic::typing::{Derivation, InferenceId};
use rustc_hash::FxHashSet;

/// The inferences to draw: the root, and the premises of each drawn inference that is open.
#[derive(Clone)]
pub struct VisibleInferences {
    pub root: InferenceId,
    pub open: FxHashSet<InferenceId>,
}

impl VisibleInferences {
    /// Makes only `root` visible, without its premises.
    pub fn at(root: InferenceId) -> VisibleInferences {
        VisibleInferences { root, open: FxHashSet::default() }
    }

    /// Starts at `root`, and opens inferences upwards from it for as long as `is_open` holds.
    pub fn open_while(
        derivation: &Derivation,
        root: InferenceId,
        is_open: impl Fn(InferenceId) -> bool,
    ) -> VisibleInferences {
        let mut visible = VisibleInferences::at(root);
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            if is_open(id) {
                visible.open.insert(id);
                pending.extend(derivation.premises(id));
            }
        }
        visible
    }

    /// Returns a copy in which the inferences `more` are open too.
    pub fn with_open(&self, more: impl IntoIterator<Item = InferenceId>) -> VisibleInferences {
        VisibleInferences { root: self.root, open: self.open.iter().copied().chain(more).collect() }
    }

    /// Extends the drawn tree downwards to a new `root`, and opens the inferences between the two roots.
    pub fn down_to(&self, derivation: &Derivation, root: InferenceId) -> VisibleInferences {
        // Ids are in pre-order, so the old root lies above the last premise whose id is at most the old root's id.
        let towards = |id: &InferenceId| derivation.premises(*id).into_iter().rfind(|premise| *premise <= self.root);
        let between = std::iter::successors(Some(root), towards).take_while(|id| *id != self.root);
        VisibleInferences { root, ..self.with_open(between) }
    }

    /// Lists the inferences that are drawn, in pre-order.
    pub fn drawn(&self, derivation: &Derivation) -> Vec<InferenceId> {
        let mut drawn = Vec::new();
        let mut pending = vec![self.root];
        while let Some(id) = pending.pop() {
            drawn.push(id);
            if self.open.contains(&id) {
                pending.extend(derivation.premises(id).into_iter().rev());
            }
        }
        drawn
    }

    /// Lists the inferences that have premises but are drawn without them.
    pub fn closed(&self, derivation: &Derivation) -> Vec<InferenceId> {
        let is_closed = |id: &InferenceId| !self.open.contains(id) && !derivation.premises(*id).is_empty();
        self.drawn(derivation).into_iter().filter(is_closed).collect()
    }
}
