//! Prepares a part of a typing derivation for drawing as a proof tree.
//!
//! Anything too long is abbreviated by a letter that a legend explains: `P` for a formula, `Γ` for a context, and `𝒟₁`
//! for a whole subderivation.

mod context;
mod cut;
mod cut_sentence;
mod domains;
mod legend;
mod selection;
mod sequent;
mod writer;

pub use cut::cut_figure;
pub use cut_sentence::cut_sentence;
pub use legend::Legend;
pub use selection::VisibleInferences;
pub use sequent::{Sequent, SequentDetail};
pub use writer::{Brevity, ProofWriter};

use super::line::Line;
use crate::logic::typing::InferenceId;

/// An inference, and what is drawn above it.
pub struct Proof {
    pub id: InferenceId,
    pub rule: &'static str,
    pub conclusion: Sequent,
    pub above: Above,
    /// Whether the inference belongs to the chosen redex itself. That is so if it types a node that the reduction rule
    /// spells out, and not a node that a metavariable of the rule matches.
    pub is_chosen: bool,
    pub is_cut: bool,
    /// Whether the typing of the term fails at this inference.
    pub is_clash: bool,
}

/// What is drawn above a sequent.
pub enum Above {
    Premises(Vec<Proof>),
    /// The subderivation is not drawn. A name such as `𝒟₁` stands for it.
    Named(Line),
    /// Nothing is drawn above the sequent. It is a goal that has no proof yet, or a kinding premise such as
    /// `Δ ⊢ B : Prop`.
    Unshown,
}

impl Proof {
    /// Returns the name of the inference's rule, followed by `✗` if the typing fails there.
    pub fn label(&self) -> String {
        format!("{}{}", self.rule, if self.is_clash { " ✗" } else { "" })
    }

    pub fn premises(&self) -> &[Proof] {
        match &self.above {
            Above::Premises(premises) => premises,
            Above::Named(_) | Above::Unshown => &[],
        }
    }

    /// Counts the sequents on the longest branch.
    pub fn height(&self) -> usize {
        1 + self.premises().iter().map(Proof::height).max().unwrap_or(0)
    }

    /// Visits each inference that is drawn, the conclusion first and then left to right.
    pub fn visit(&mut self, each: &mut impl FnMut(&mut Proof)) {
        each(self);
        if let Above::Premises(premises) = &mut self.above {
            premises.iter_mut().for_each(|premise| premise.visit(each));
        }
    }
}
