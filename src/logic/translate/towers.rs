//! Towers: each `s(…s(g))` of an image, under the source node whose clause wrote it.
//!
//! A clause labels what it builds with its node, so a tower belongs to the nearest labelled node above it. That
//! stays true while a witness moves, copies and drops the parts of the image.

use super::image::{Image, Successors, Units};
use super::{NoImage, Translator};
use crate::logic::syntax::{Expr, Form, Index, Mark, Origin};

/// The units that stand under one source node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tower {
    /// How many nodes come before that node, in pre-order.
    pub position: usize,
    pub height: Units,
    /// How many of the units the remaining β-steps of the chosen step take away.
    pub leaving: Units,
    /// The height before the last β-step.
    pub earlier: Units,
}

impl Tower {
    pub fn standing(position: usize, height: Units) -> Tower {
        Tower { position, height, leaving: 0, earlier: height }
    }

    /// The two towers as one, for a name on the screen that stands for several nodes.
    pub fn and(self, other: Tower) -> Tower {
        Tower {
            position: self.position.min(other.position),
            height: self.height + other.height,
            leaving: self.leaving + other.leaving,
            earlier: self.earlier + other.earlier,
        }
    }
}

/// The towers in a part of an image, without the image.
#[derive(Default)]
struct Heights {
    owned: Vec<(Origin, Units)>,
    /// Units that have no labelled node above them yet.
    unowned: Units,
}

impl Image for Heights {
    fn node<const N: usize>(_: Form, children: [Heights; N], mark: Mark) -> Heights {
        let mut all = Heights::default();
        for mut child in children {
            // The shorter list is appended to the longer, so that a deep term costs no more than a balanced one.
            if child.owned.len() > all.owned.len() {
                std::mem::swap(&mut child.owned, &mut all.owned);
            }
            all.owned.append(&mut child.owned);
            all.unowned += child.unowned;
        }
        if mark.origin() != 0 && all.unowned > 0 {
            all.owned.push((mark.origin(), std::mem::take(&mut all.unowned)));
        }
        all
    }

    /// Only a translation into the λ-calculus has garbage.
    fn with_parts(_: Form, _: Vec<Heights>, _: Mark) -> Heights {
        Heights::default()
    }

    fn annotated(self, _: Option<Expr>) -> Heights {
        self
    }

    fn whole(_: &Expr) -> Heights {
        Heights::default()
    }

    fn unit(_: &Successors, garbage: Heights) -> Heights {
        Heights { unowned: garbage.unowned + 1, ..garbage }
    }

    fn tower(_: &mut Successors, _: Index, height: Units) -> Heights {
        Heights { owned: Vec::new(), unowned: height }
    }
}

impl Translator {
    /// The towers of a term in the order of their paths, without those of height 0. They add up to its units.
    pub fn towers(self, expr: &Expr) -> Result<Vec<Tower>, NoImage> {
        let Heights { mut owned, unowned } = self.run(&expr.numbered())?;
        owned.extend((unowned > 0).then_some((1, unowned)));
        owned.sort_unstable();
        // A label can occur several times, because a clause may copy what another clause has built.
        let sum = |same: &[(Origin, Units)]| {
            Tower::standing(same[0].0 as usize - 1, same.iter().map(|(_, height)| height).sum())
        };
        Ok(owned.chunk_by(|one, next| one.0 == next.0).map(sum).collect())
    }
}
