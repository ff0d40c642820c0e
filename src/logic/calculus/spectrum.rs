//! This file relates any calculus, including a user's, to the calculi of the paper.
//!
//! The *spectrum* (§3 of the paper) is the series λ, λJ, λJm, λJms, λJmse and λ̄μμ̃. The *kin* of a calculus is the
//! first of those whose *forms* (the constructors of its syntax) it has. For example, the kin of System F is λ. The kin
//! decides which of the paper's results and notations apply. The *level* of a calculus says whether its types are
//! simple, or have quantifiers, or have operators too.

use super::{Calculus, LAMBDA, PAPER_CALCULI, SPECTRUM};
use crate::logic::rewrite::{Rule, Rules};
use crate::logic::signature::TypeLevel;

impl Calculus {
    /// Returns the index of this calculus's kin in the spectrum. The kin's forms must also be written in the same way
    /// here.
    pub fn place_in_spectrum(&self) -> Option<usize> {
        *self
            .place_in_spectrum
            .get_or_init(|| SPECTRUM.iter().position(|other| self.signature().extends(other.signature())))
    }

    /// Returns the kin, which determines, for example, how this calculus writes the application of a function.
    pub fn spectrum_base(&self) -> Option<&'static Calculus> {
        self.place_in_spectrum().map(|index| SPECTRUM[index])
    }

    /// Whether `other` is the kin of this calculus.
    pub fn is_based_on(&self, other: &Calculus) -> bool {
        self.spectrum_base().is_some_and(|kin| std::ptr::eq(kin, other))
    }

    /// Finds the calculus of the paper that has exactly the forms of this one.
    pub fn paper_calculus_with_same_forms(&self) -> Option<&'static Calculus> {
        Calculus::with_base_and_level(self.spectrum_base()?, self.level())
            .filter(|candidate| candidate.signature() == self.signature())
    }

    /// Whether this calculus has the forms of `other`, and no others except the paper's forms for quantifiers and
    /// operators. `other` must belong to the spectrum.
    pub fn has_forms_of(&self, other: &Calculus) -> bool {
        self.is_based_on(other) && self.paper_calculus_with_same_forms().is_some()
    }

    /// Finds the calculus of the paper that has this kin and this level. For example, λ at the second order is λ2.
    pub fn with_base_and_level(kin: &'static Calculus, level: TypeLevel) -> Option<&'static Calculus> {
        // `ALL` lists the calculi of the spectrum first, and then those with quantifiers.
        let mut higher = PAPER_CALCULI.into_iter().skip(SPECTRUM.len());
        if level == TypeLevel::Simple {
            Some(kin)
        } else {
            higher.find(|calculus| calculus.is_based_on(kin) && calculus.level() == level)
        }
    }

    /// Whether the calculus is known to be confluent. The λ-calculi are, by the theorem of Church and Rosser. So are
    /// the simply typed intuitionistic calculi of the spectrum, by §3.3 of the paper.
    pub fn is_confluent(&self) -> bool {
        self.is_from_paper() && (self.is_based_on(&LAMBDA) || !self.has_quantifiers() && !self.has_covariables())
    }

    /// Whether this is a λ-calculus with quantifiers. The paper translates its sequent calculi with quantifiers into
    /// such a calculus (§5).
    pub fn is_lambda_with_quantifiers(&self) -> bool {
        self.has_quantifiers() && self.has_forms_of(&LAMBDA)
    }

    /// Whether a rule is also a rule of the paper's calculus with the same kin and level, so that the paper's results
    /// about it apply.
    pub fn has_rule_from_paper(&self, rule: &Rule) -> bool {
        let Some(counterpart) =
            self.spectrum_base().and_then(|kin| Calculus::with_base_and_level(kin, self.level()).or(Some(kin)))
        else {
            return false;
        };
        let has = |rules: Rules| rules.iter().any(|known| known.sides == rule.sides);
        has(counterpart.rules()) || counterpart.lazy_rules().is_ok_and(has)
    }

    /// The key that orders a list of calculi in a message.
    pub fn rank(&self) -> (TypeLevel, Option<usize>) {
        (self.level(), self.place_in_spectrum())
    }
}
