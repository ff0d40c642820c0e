//! A part of a derivation, as a logician draws it. Nothing is cut short: what is long goes by a letter.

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
pub use selection::Selection;
pub use sequent::{Sequent, Wording};
pub use writer::{Brevity, ProofWriter};

use super::line::Line;
use crate::logic::typing::InferenceId;

/// An inference, and what is drawn above it.
pub struct Proof {
    pub id: InferenceId,
    pub rule: &'static str,
    pub conclusion: Sequent,
    pub above: Above,
    /// Whether the inference types a node that the chosen step's rule spells out.
    pub is_chosen: bool,
    pub is_cut: bool,
    /// Whether the typing of the term fails at this inference.
    pub is_clash: bool,
}

pub enum Above {
    Premises(Vec<Proof>),
    /// The derivation is not drawn, and goes by a name such as `𝒟₁`.
    Named(Line),
    /// The sequent is a goal, or a premise on domains, and stands without a derivation of its own.
    Unshown,
}

impl Proof {
    /// The name of the inference's rule, with a cross if the typing fails there.
    pub fn label(&self) -> String {
        format!("{}{}", self.rule, if self.is_clash { " ✗" } else { "" })
    }

    pub fn premises(&self) -> &[Proof] {
        match &self.above {
            Above::Premises(premises) => premises,
            Above::Named(_) | Above::Unshown => &[],
        }
    }

    /// The number of sequents on the longest branch.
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
