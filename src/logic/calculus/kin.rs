//! The kin of a calculus is the first calculus of the spectrum (§3) whose forms it has. The paper's results and its
//! habits of notation carry over to other calculi by their forms alone.

use super::{ALL, Calculus, LAMBDA, SPECTRUM};
use crate::logic::rewrite::{Rule, Rules};
use crate::logic::signature::Level;

impl Calculus {
    /// The index in the spectrum of the first calculus whose forms this one has, with the same spellings.
    pub fn place_in_spectrum(&self) -> Option<usize> {
        *self
            .place_in_spectrum
            .get_or_init(|| SPECTRUM.iter().position(|other| self.signature().extends(other.signature())))
    }

    /// The calculus at [`Calculus::place_in_spectrum`]. It determines how this calculus applies a function.
    pub fn kin(&self) -> Option<&'static Calculus> {
        self.place_in_spectrum().map(|place| SPECTRUM[place])
    }

    pub fn is_kin_of(&self, other: &Calculus) -> bool {
        self.kin().is_some_and(|kin| std::ptr::eq(kin, other))
    }

    /// The calculus of the paper that has exactly the forms of this one.
    pub fn paper_equivalent(&self) -> Option<&'static Calculus> {
        Calculus::with(self.kin()?, self.level()).filter(|twin| twin.signature() == self.signature())
    }

    /// Whether this calculus has the forms of `other`, which is of the spectrum, and at most the paper's quantifiers
    /// besides.
    pub fn has_forms_of(&self, other: &Calculus) -> bool {
        self.is_kin_of(other) && self.paper_equivalent().is_some()
    }

    /// The calculus of the paper that adds the quantifiers of a level to a calculus of the spectrum.
    pub fn with(kin: &'static Calculus, level: Level) -> Option<&'static Calculus> {
        let mut higher = ALL.into_iter().skip(SPECTRUM.len());
        if level == Level::Simple {
            Some(kin)
        } else {
            higher.find(|calculus| calculus.is_kin_of(kin) && calculus.level() == level)
        }
    }

    /// Whether the calculus is known to be confluent, by §3.3 or by the theorem of Church and Rosser.
    pub fn is_confluent(&self) -> bool {
        self.is_papers() && (self.is_kin_of(&LAMBDA) || !self.has_quantifiers() && !self.has_covariables())
    }

    /// Whether this is a λ-calculus with quantifiers, which serves as the target of the translations of §5.
    pub fn is_target(&self) -> bool {
        self.has_quantifiers() && self.has_forms_of(&LAMBDA)
    }

    /// Whether the paper has this rule for the forms of this calculus, so that the paper's results about it apply.
    pub fn has_from_paper(&self, rule: &Rule) -> bool {
        let Some(papers) = self.kin().and_then(|kin| Calculus::with(kin, self.level()).or(Some(kin))) else {
            return false;
        };
        let has = |rules: Rules| rules.iter().any(|known| known.schema == rule.schema);
        has(papers.rules()) || papers.lazy_rules().is_ok_and(has)
    }

    /// The key by which a message sorts a list of calculi.
    pub fn rank(&self) -> (Level, Option<usize>) {
        (self.level(), self.place_in_spectrum())
    }
}
