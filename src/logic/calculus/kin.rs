//! How a calculus stands to those of the paper. What the paper says of one of its calculi, and the habits of its
//! notation, carry over to others by their forms alone.

use super::{ALL, Calculus, LAMBDA, SPECTRUM};
use crate::logic::rewrite::{Rule, Rules};
use crate::logic::signature::Level;

impl Calculus {
    /// The place in the spectrum of the first calculus whose forms this one has, written in the same way.
    pub fn place_in_spectrum(&self) -> Option<usize> {
        *self
            .place_in_spectrum
            .get_or_init(|| SPECTRUM.iter().position(|other| self.signature().extends(other.signature())))
    }

    /// That calculus. It says how this one applies a function.
    pub fn kin(&self) -> Option<&'static Calculus> {
        self.place_in_spectrum().map(|place| SPECTRUM[place])
    }

    pub fn is_kin_of(&self, other: &Calculus) -> bool {
        self.kin().is_some_and(|kin| std::ptr::eq(kin, other))
    }

    /// The calculus of the paper that has just the forms of this one.
    pub fn twin(&self) -> Option<&'static Calculus> {
        Calculus::with(self.kin()?, self.level()).filter(|twin| twin.signature() == self.signature())
    }

    /// Whether it has the forms of a calculus of the spectrum, and no others but those of the paper's quantifiers.
    pub fn has_forms_of(&self, other: &Calculus) -> bool {
        self.is_kin_of(other) && self.twin().is_some()
    }

    /// The calculus of the paper that adds the quantifiers of a level to one of the spectrum.
    pub fn with(kin: &'static Calculus, level: Level) -> Option<&'static Calculus> {
        let mut higher = ALL.into_iter().skip(SPECTRUM.len());
        if level == Level::Simple { Some(kin) } else { higher.find(|own| own.is_kin_of(kin) && own.level() == level) }
    }

    /// Whether any two reducts are known to have a common one: by §3.3, or by the theorem of Church and Rosser.
    pub fn is_confluent(&self) -> bool {
        self.is_papers() && (self.is_kin_of(&LAMBDA) || !self.has_quantifiers() && !self.has_covariables())
    }

    /// Whether it is there only to take the images of a calculus with quantifiers.
    pub fn is_target(&self) -> bool {
        self.has_quantifiers() && self.has_forms_of(&LAMBDA)
    }

    /// Whether a rule of it is one that the paper has for its forms, so that what is known of that rule holds of it.
    pub fn has_from_paper(&self, rule: &Rule) -> bool {
        let Some(papers) = self.kin().and_then(|kin| Calculus::with(kin, self.level()).or(Some(kin))) else {
            return false;
        };
        let has = |rules: Rules| rules.iter().any(|own| own.schema == rule.schema);
        has(papers.rules()) || papers.lazy_rules().is_ok_and(has)
    }

    /// The order in which a message lists calculi.
    pub fn rank(&self) -> (Level, Option<usize>) {
        (self.level(), self.place_in_spectrum())
    }
}
