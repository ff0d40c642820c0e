//! This file relates any calculus, including a user's, to the calculi of *the paper*, which is Espírito Santo, Matthes
//! and Pinto, LMCS 5(2:11), 2009.
//!
//! The *spectrum* (§3 of the paper) is the series λ, λJ, λJm, λJms, λJmse and λ̄μμ̃. The *spectrum base* of a calculus
//! is the first calculus of that series whose forms (syntax constructors) it has. For example, the base of System F is
//! λ. The base decides which of the paper's results and notations apply.

use super::{Calculus, LAMBDA, PAPER_CALCULI, SPECTRUM};
use crate::logic::rewrite::{Rule, Rules};
use crate::logic::signature::TypeLevel;

impl Calculus {
    /// Returns the index in the spectrum of this calculus's base. A calculus of the spectrum counts as the base only
    /// if this calculus writes their common forms in the same way.
    pub fn place_in_spectrum(&self) -> Option<usize> {
        *self
            .place_in_spectrum
            .get_or_init(|| SPECTRUM.iter().position(|other| self.signature().extends(other.signature())))
    }

    /// Returns the spectrum base, which determines, for example, how this calculus writes the application of a
    /// function.
    pub fn spectrum_base(&self) -> Option<&'static Calculus> {
        self.place_in_spectrum().map(|index| SPECTRUM[index])
    }

    pub fn is_based_on(&self, other: &Calculus) -> bool {
        self.spectrum_base().is_some_and(|base| std::ptr::eq(base, other))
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

    /// Finds the calculus of the paper that has this spectrum base and this level of types. For example, λ at the
    /// second order is λ2.
    pub fn with_base_and_level(base: &'static Calculus, level: TypeLevel) -> Option<&'static Calculus> {
        // `PAPER_CALCULI` lists the calculi of the spectrum first, and then those with quantifiers.
        let mut higher = PAPER_CALCULI.into_iter().skip(SPECTRUM.len());
        if level == TypeLevel::Simple {
            Some(base)
        } else {
            higher.find(|calculus| calculus.is_based_on(base) && calculus.level() == level)
        }
    }

    /// Whether the calculus is known to be confluent. The λ-calculi are, by the theorem of Church and Rosser. So are
    /// the simply typed intuitionistic calculi of the spectrum, by §3.3 of the paper.
    pub fn is_confluent(&self) -> bool {
        let is_simply_typed_and_intuitionistic = || !self.has_quantifiers() && !self.has_covariables();
        self.is_from_paper() && (self.is_based_on(&LAMBDA) || is_simply_typed_and_intuitionistic())
    }

    /// Whether this is a λ-calculus with quantifiers. The paper translates its sequent calculi with quantifiers into
    /// such a calculus (§5).
    pub fn is_lambda_with_quantifiers(&self) -> bool {
        self.has_quantifiers() && self.has_forms_of(&LAMBDA)
    }

    /// Whether a rule is also a rule of the paper's calculus with the same spectrum base and level, so that the paper's
    /// results about it apply.
    pub fn has_rule_from_paper(&self, rule: &Rule) -> bool {
        let Some(base) = self.spectrum_base() else { return false };
        // If the paper has no calculus at this level, the rule is looked for in the base itself.
        let counterpart = Calculus::with_base_and_level(base, self.level()).unwrap_or(base);
        let has = |rules: Rules| rules.iter().any(|known| known.sides == rule.sides);
        // The lazy rules are the same set, but with the lazy variant of the rule π.
        has(counterpart.rules()) || counterpart.lazy_rules().is_ok_and(has)
    }

    /// The key that orders a list of calculi in a message.
    pub fn rank(&self) -> (TypeLevel, Option<usize>) {
        (self.level(), self.place_in_spectrum())
    }
}
