//! This file counts the garbage that each node of a source term contributes to its translation, the *image*.
//!
//! Garbage is a dummy argument of the form `s(…s(g))`, and each `s` in it is one *unit*. The units that belong to one
//! source node are its *tower*, which the screen draws as a column under that node.
//!
//! The translation labels each image node with the source node that it was built for. A unit has no label, and belongs
//! to the source node that its nearest labelled ancestor names. This rule still works after β-steps have moved or
//! copied parts of the image.

use super::image::{Image, Successors, UnitCount};
use super::{TranslationError, Translator};
use crate::logic::syntax::{DeBruijnIndex, Expr, Form, Origin, Provenance};

/// The units that stand under one source node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tower {
    /// The index of the source node in pre-order.
    pub position: usize,
    pub height: UnitCount,
    /// One step of the source term is simulated by β-steps of the image. While those β-steps are animated, this is the
    /// number of the tower's units that the remaining ones will remove.
    pub leaving: UnitCount,
    /// The height before the most recent β-step.
    pub previous_height: UnitCount,
}

impl Tower {
    /// Makes a tower that no step is changing.
    pub fn standing(position: usize, height: UnitCount) -> Tower {
        Tower { position, height, leaving: 0, previous_height: height }
    }

    /// Adds two towers together. This is needed where the screen shows a defined name in place of several nodes.
    pub fn and(self, other: Tower) -> Tower {
        Tower {
            position: self.position.min(other.position),
            height: self.height + other.height,
            leaving: self.leaving + other.leaving,
            previous_height: self.previous_height + other.previous_height,
        }
    }
}

/// The heights of the towers in a part of an image. Running the translation with this type counts the units without
/// building the image.
#[derive(Default)]
struct Heights {
    /// Labels of source nodes, each with a number of units that belong to that node.
    owned: Vec<(Origin, UnitCount)>,
    /// Units that have no labelled node above them yet.
    unowned: UnitCount,
}

impl Image for Heights {
    fn node<const N: usize>(_: Form, children: [Heights; N], provenance: Provenance) -> Heights {
        let mut all = Heights::default();
        for mut child in children {
            // The shorter list is appended to the longer. Otherwise a deep term would copy its long list at every
            // level, which takes quadratic time.
            if child.owned.len() > all.owned.len() {
                std::mem::swap(&mut child.owned, &mut all.owned);
            }
            all.owned.append(&mut child.owned);
            all.unowned += child.unowned;
        }
        // The origin is the node's label, and 0 means that it has none.
        let is_labelled = provenance.origin() != 0;
        if is_labelled && all.unowned > 0 {
            all.owned.push((provenance.origin(), std::mem::take(&mut all.unowned)));
        }
        all
    }

    /// Returns no towers. This method is called only for a target other than the λ-calculus, which has no garbage.
    fn with_parts(_: Form, _: Vec<Heights>, _: Provenance) -> Heights {
        Heights::default()
    }

    fn from_expr(_: &Expr) -> Heights {
        Heights::default()
    }

    fn unit(_: &Successors, garbage: Heights) -> Heights {
        Heights { unowned: garbage.unowned + 1, ..garbage }
    }

    fn tower(_: &mut Successors, _: DeBruijnIndex, height: UnitCount) -> Heights {
        Heights { owned: Vec::new(), unowned: height }
    }
}

impl Translator {
    /// Returns the towers of a term in pre-order, without those of height 0. Their heights add up to the units of the
    /// image.
    pub fn towers(self, expr: &Expr) -> Result<Vec<Tower>, TranslationError> {
        let Heights { mut owned, unowned } = self.run(&expr.numbered())?;
        // The units with no labelled ancestor go to the root. A label is a position plus one, so the root's is 1.
        if unowned > 0 {
            owned.push((1, unowned));
        }
        owned.sort_unstable();
        // A label can occur several times, because one clause of the translation may copy what another has built.
        let tower_of = |entries: &[(Origin, UnitCount)]| {
            let (label, _) = entries[0];
            Tower::standing(label as usize - 1, entries.iter().map(|(_, height)| height).sum())
        };
        Ok(owned.chunk_by(|(label, _), (next_label, _)| label == next_label).map(tower_of).collect())
    }
}
