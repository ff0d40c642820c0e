//! This file has the table of the properties that `cutstep verify` tests, and says where each applies.
//!
//! A *property* is stated by *claims* in the built-in file `paper.theory`, by a Rust function, or by both. A claim
//! looks like `t =1> u => [[t]] =+> [[u]]`, where `t` and `u` are metavariables. A *trial* tests a property on many
//! terms for one [`SystemUnderTest`]. The *lazy π* is a variant of the rule π that moves arguments inwards only as far
//! as the first selection `(x) c`.

use super::cases::{CoveredCase, LAZY_PI, cases_for_forms, cases_for_overlaps, cases_for_rules};
use super::claims::{admissible, append, confluence, forms, maps, simulation, typing};
use super::error::{TrialError, Unsuited};
use super::stated::paper;
use super::system_under_test::{PAPER, SystemUnderTest, Variant};
use super::tally::{CheckResult, CheckTally};
use crate::logic::calculus::{Calculus, J, JM, JMS, JMSE, LAMBDA, LMMT, PAPER_CALCULI, ids_of_calculi_that};
use crate::logic::library::{Library, ReadClaim, WrittenClaim};
use crate::logic::notation::chosen_rules;
use crate::logic::rewrite::Rules;
use crate::logic::syntax::{Name, Sort, TypingProblem};
use crate::logic::translate::{self, CGPS, CPS, Translation, Translator};

/// A claim that `cutstep verify` can test, with the calculi and the options that it accepts.
#[derive(Clone, Copy)]
pub struct Property {
    pub id: &'static str,
    /// The names of the claims in `paper.theory` that state the property, or a part of it.
    names_of_claims: fn(&SystemUnderTest) -> Vec<Name>,
    /// The claims that have those names. The list is empty until `read_for` has parsed them for a system.
    claims: &'static [ReadClaim],
    /// The Rust function that checks the part of the property which `paper.theory` cannot state.
    pub claim: fn(&SystemUnderTest, &TypingProblem, &mut CheckTally) -> CheckResult,
    /// The cases, such as a step by each rule, that a trial must have met before the property is said to hold.
    pub required_cases: fn(&SystemUnderTest) -> Vec<CoveredCase>,
    /// Whether the property is about this calculus.
    applies: fn(&Calculus) -> bool,
    /// Whether the property can be tried with a translation.
    accepts_translation: fn(&Translation) -> bool,
    /// Whether the property also applies to any other calculus whose terms the user's chosen translation can translate.
    applies_to_covered_calculi: bool,
    /// The translation that is used unless another is chosen.
    translation: &'static Translation,
    /// Whether the property is about steps, so that it can be tried on the steps of some rules only.
    takes_rules: bool,
    /// Whether the property makes sense with the lazy π in the place of π.
    takes_lazy_pi: bool,
    /// Whether the property is only about typable terms, so that its random terms should be typed.
    pub needs_types: bool,
    /// The limit on the number of terms when the user gives no size. A trial then tries all terms up to the largest
    /// size that stays within this limit.
    pub effort: u32,
    /// The claim, if the property comes from a user's theory file. A trial then chooses a value for each metavariable
    /// of the claim. For a built-in property, a trial chooses a single term.
    pub stated_claim: Option<&'static ReadClaim>,
}

/// The defaults for a property of the steps of any calculus, which involves no translation.
const OF_STEPS: Property = Property {
    id: "",
    names_of_claims: |_| Vec::new(),
    claims: &[],
    claim: |_, _, _| Ok(()),
    required_cases: cases_for_rules,
    applies: |_| true,
    accepts_translation: |_| false,
    applies_to_covered_calculi: false,
    translation: &CGPS,
    takes_rules: true,
    takes_lazy_pi: true,
    needs_types: false,
    effort: 40_000,
    stated_claim: None,
};
/// The defaults for a property of translated terms. `CGPS` is the paper's continuation-and-garbage-passing translation,
/// and it *covers* the calculi whose terms it can translate.
const OF_IMAGES: Property = Property {
    applies: |calculus| CGPS.covers(calculus),
    accepts_translation: |_| true,
    applies_to_covered_calculi: true,
    ..OF_STEPS
};
/// The defaults for a property of the steps of λJmse alone.
const OF_JMSE: Property = Property { applies: |calculus| calculus == &JMSE, takes_lazy_pi: false, ..OF_STEPS };
/// The defaults for a property of the steps of λJms alone.
const OF_JMS: Property = Property { applies: |calculus| calculus == &JMS, ..OF_JMSE };
/// The defaults for a property of the four calculi that embed in λJmse.
const OF_SUBSYSTEMS: Property = Property {
    applies: |calculus| has_forms_of_any(calculus, &[&LAMBDA, &J, &JM, &JMS]) && !calculus.has_quantifiers(),
    ..OF_JMSE
};
/// The defaults for a property of the expressions of λJmse and its extensions, which is not about steps.
const OF_SEQUENTS: Property =
    Property { applies: |calculus| calculus.has_forms_of(&JMSE), takes_rules: false, effort: 10_000, ..OF_JMSE };
/// The defaults for a property which says that some typing rule is admissible.
const ADMISSIBLE: Property =
    Property { required_cases: admissible::cases_for_sorts, needs_types: true, effort: 2_000, ..OF_SEQUENTS };

/// Whether the calculus has the syntax of one of the candidates, perhaps with quantifiers added.
fn has_forms_of_any(calculus: &Calculus, candidates: &[&Calculus]) -> bool {
    candidates.iter().any(|other| calculus.has_forms_of(other))
}

fn cases_for_rules_with_lazy_pi(system: &SystemUnderTest) -> Vec<CoveredCase> {
    cases_for_rules(&SystemUnderTest { is_lazy: true, ..*system })
}

pub static PROPERTIES: [Property; 26] = [
    Property { id: "simulation", names_of_claims: |_| vec!["simulation".into()], ..OF_IMAGES },
    Property { id: "weak-simulation", names_of_claims: |_| vec!["weak-simulation".into()], ..OF_IMAGES },
    Property {
        id: "witness",
        claim: simulation::witness,
        applies: |calculus| CGPS.covers(calculus) && calculus.is_from_paper(),
        accepts_translation: Translation::has_proof,
        takes_lazy_pi: false,
        effort: 10_000,
        ..OF_IMAGES
    },
    Property {
        id: "collapse",
        claim: simulation::collapse,
        required_cases: |system| {
            let rules = cases_for_rules(system);
            let collapsed = rules.contains(&CoveredCase::Rule("mu")).then_some(simulation::MU_COLLAPSED);
            rules.into_iter().chain(collapsed).collect()
        },
        accepts_translation: |translation| *translation == CPS,
        translation: &CPS,
        effort: 20_000,
        ..OF_JMSE
    },
    Property {
        id: "erasure",
        claim: simulation::erasure,
        required_cases: cases_for_forms,
        applies: |calculus| CPS.covers(calculus) && !calculus.has_covariables(),
        accepts_translation: |translation| *translation == CGPS,
        ..OF_SEQUENTS
    },
    Property {
        id: "subject-reduction",
        names_of_claims: |_| vec!["subject-reduction".into()],
        needs_types: true,
        ..OF_STEPS
    },
    Property {
        id: "substitution",
        claim: admissible::substitution,
        required_cases: admissible::cases_for_substitution,
        ..ADMISSIBLE
    },
    Property { id: "weakening", claim: admissible::weakening, ..ADMISSIBLE },
    Property {
        id: "append-typing",
        claim: admissible::append,
        required_cases: append::cases_for_clauses,
        ..ADMISSIBLE
    },
    Property {
        id: "colon-typing",
        claim: admissible::colon,
        required_cases: cases_for_forms,
        accepts_translation: Translation::has_proof,
        ..ADMISSIBLE
    },
    Property {
        id: "type-soundness",
        claim: typing::type_soundness,
        required_cases: |system| {
            cases_for_forms(system)
                .into_iter()
                .chain(system.calculus.has_type_operators().then_some(typing::DOMAINS))
                .collect()
        },
        needs_types: true,
        takes_rules: false,
        takes_lazy_pi: false,
        effort: 10_000,
        ..OF_IMAGES
    },
    Property {
        id: "termination",
        claim: typing::termination,
        applies: |_| true,
        needs_types: true,
        effort: 10_000,
        ..OF_IMAGES
    },
    Property {
        id: "local-confluence",
        names_of_claims: |_| vec!["local-confluence".into()],
        required_cases: cases_for_overlaps,
        ..OF_STEPS
    },
    Property { id: "confluence", claim: confluence::global, required_cases: cases_for_overlaps, ..OF_STEPS },
    Property {
        id: "normal-forms",
        claim: forms::normal_forms,
        required_cases: |system| [cases_for_rules(system), vec![forms::NORMAL]].concat(),
        takes_rules: false,
        ..OF_JMSE
    },
    Property {
        id: "append",
        names_of_claims: paper::append,
        required_cases: append::cases_for_clauses,
        applies: |calculus| has_forms_of_any(calculus, &[&J, &JM, &JMS, &JMSE]),
        takes_rules: false,
        ..OF_STEPS
    },
    Property { id: "lazy-append", claim: append::lazy, required_cases: |_| vec![LAZY_PI], ..OF_SEQUENTS },
    Property { id: "embedding", names_of_claims: paper::embedding, claim: maps::embedding, ..OF_SUBSYSTEMS },
    Property {
        id: "coherence",
        claim: maps::coherence,
        required_cases: cases_for_forms,
        accepts_translation: |translation| translation.covers(&JMSE),
        takes_rules: false,
        ..OF_SUBSYSTEMS
    },
    Property {
        id: "fragment",
        claim: maps::fragment,
        applies: |calculus| has_forms_of_any(calculus, &[&JMSE, &LMMT]) && !calculus.has_quantifiers(),
        ..OF_JMSE
    },
    Property {
        id: "lemma",
        names_of_claims: paper::lemma,
        claim: typing::domain_soundness,
        required_cases: paper::cases_for_items,
        applies: |calculus| calculus.is_based_on(&JMSE),
        accepts_translation: |translation| translation.built_in_ancestor().is_some_and(Translation::has_proof),
        effort: 2_000,
        ..OF_SEQUENTS
    },
    Property { id: "dagger", claim: maps::dagger, required_cases: cases_for_rules_with_lazy_pi, ..OF_JMS },
    Property {
        id: "eager-dagger",
        names_of_claims: |_| vec!["eager-dagger".into()],
        required_cases: cases_for_rules_with_lazy_pi,
        ..OF_JMS
    },
    Property { id: "circle", names_of_claims: |_| vec!["circle".into()], claim: maps::circle, ..OF_JMSE },
    Property { id: "mu-nf", names_of_claims: |_| vec!["mu-nf".into()], claim: maps::mu_nf, ..OF_JMSE },
    Property {
        id: "pi-nf",
        claim: maps::pi_nf,
        required_cases: cases_for_rules_with_lazy_pi,
        applies: |calculus| calculus.lazy_rules().is_ok() && calculus.paper_calculus_with_same_forms().is_some(),
        ..OF_JMSE
    },
];

/// Returns the rules of a calculus, and the subset of them that `names` selects. The subset is `None` if `names` is
/// empty.
fn all_and_selected_rules(
    calculus: &Calculus,
    is_lazy: bool,
    names: &[String],
) -> Result<(Rules, Option<Rules>), TrialError> {
    let rules = if is_lazy { calculus.lazy_rules().map_err(TrialError::Unsupported)? } else { calculus.rules() };
    let selected_rules = (!names.is_empty()).then(|| chosen_rules(calculus, rules, names)).transpose();
    Ok((rules, selected_rules.map_err(TrialError::NotFound)?))
}

impl Property {
    /// Makes a property and its system under test from a claim in a user's theory file. The system has the calculus and
    /// the translation that the claim was written for, unless the arguments choose others.
    pub fn of_claim(
        library: &Library,
        claim: &WrittenClaim,
        calculus: Option<&'static Calculus>,
        variant: Variant,
    ) -> Result<(Property, SystemUnderTest), TrialError> {
        let id = claim.name.name.as_str();
        let calculus = calculus.unwrap_or(claim.calculus);
        let unsuited = |why: Unsuited| TrialError::Unsuited { property: id, why };
        let parsed_claim = claim
            .read(library, calculus, variant.translation, variant.successor.unwrap_or_default())
            .map_err(|error| unsuited(Unsuited::Unreadable { calculus: calculus.id, reason: error.message }))?;
        if parsed_claim.translator.is_none() && variant.translation.is_some() {
            return Err(unsuited(Unsuited::TakesNoTranslation));
        }
        let (rules, selected_rules) = all_and_selected_rules(calculus, variant.is_lazy, variant.rules)?;
        let system = SystemUnderTest {
            calculus,
            rules,
            selected_rules,
            is_lazy: variant.is_lazy,
            translator: parsed_claim.translator,
            definitions: PAPER,
        };
        let stated_claim = Some(&*Box::leak(Box::new(parsed_claim)));
        Ok((Property { id, required_cases: |_| Vec::new(), effort: 20_000, stated_claim, ..OF_STEPS }, system))
    }

    /// Returns this property with its claims parsed for the system's calculus and translation.
    pub fn read_for(&self, system: &SystemUnderTest) -> Result<Property, TrialError> {
        let claims = paper::read(&(self.names_of_claims)(system), system).map_err(|error| {
            self.unsuited(Unsuited::Unreadable { calculus: system.calculus.id, reason: error.message })
        })?;
        Ok(Property { claims: claims.leak(), ..*self })
    }

    /// Checks the property once. For a built-in property, `self` must have come from `read_for`, and `values` holds one
    /// term. For a user's claim, `values` holds a value for each metavariable.
    pub fn try_on(&self, system: &SystemUnderTest, values: &[TypingProblem], tally: &mut CheckTally) -> CheckResult {
        match self.stated_claim {
            Some(claim) => super::stated::try_claim(claim, system, values, tally),
            None => {
                (self.claim)(system, &values[0], tally)?;
                paper::try_on(self.claims, system, &values[0], tally)
            }
        }
    }

    /// Whether a trial chooses just one term at a time, and not several values or a value of another sort.
    pub fn is_about_one_term(&self) -> bool {
        self.stated_claim.is_none_or(
            |claim| matches!(&claim.formula.metavariables[..], [metavariable] if metavariable.sort == Some(Sort::Term)),
        )
    }

    pub fn all() -> impl Iterator<Item = &'static Property> {
        PROPERTIES.iter()
    }

    pub fn ids() -> impl Iterator<Item = &'static str> {
        PROPERTIES.iter().map(|property| property.id)
    }

    pub fn named(name: &str) -> Result<&'static Property, TrialError> {
        PROPERTIES
            .iter()
            .find(|property| property.id.eq_ignore_ascii_case(name))
            .ok_or_else(|| TrialError::UnknownProperty { name: name.to_owned(), known: Property::ids().collect() })
    }

    /// Makes the error which says that the chosen options do not suit this property.
    pub(super) fn unsuited(&self, why: Unsuited) -> TrialError {
        TrialError::Unsuited { property: self.id, why }
    }

    /// Builds the system for testing the property in a calculus, or says why the property does not apply there.
    pub fn system_in(&self, calculus: &'static Calculus, variant: Variant) -> Result<SystemUnderTest, TrialError> {
        let Property { id, applies, accepts_translation, .. } = *self;
        // `applies` knows only the calculi that CGPS covers. A property of translated terms also applies to any further
        // calculus that the chosen translation covers.
        let is_covered = variant
            .translation
            .is_some_and(|chosen| accepts_translation(chosen) && chosen.covers(calculus) && !CGPS.covers(calculus));
        let is_in_scope = applies(calculus) || (self.applies_to_covered_calculi && is_covered);
        if !is_in_scope {
            return Err(
                self.unsuited(Unsuited::OutOfScope { chosen: calculus.id, applies_to: ids_of_calculi_that(applies) })
            );
        }
        if self.needs_types && calculus.typing().is_empty() {
            return Err(self.unsuited(Unsuited::UntypedCalculus(calculus.id)));
        }
        if variant.is_lazy && !self.takes_lazy_pi {
            return Err(self.unsuited(Unsuited::TakesNoLazyPi));
        }
        if !variant.rules.is_empty() && !self.takes_rules {
            return Err(self.unsuited(Unsuited::TakesNoRules));
        }
        let translation = variant.translation.unwrap_or(self.translation);
        // The successor, which `--garbage` chooses, is the λ-term that a translation wraps around its garbage argument.
        let has_translation_options = variant.translation.is_some() || variant.successor.is_some();
        if has_translation_options && !accepts_translation(translation) {
            let accepted_ids: Vec<&str> = translate::PAPER_TRANSLATIONS
                .iter()
                .filter(|other| accepts_translation(other))
                .map(|other| other.id)
                .collect();
            return Err(match accepted_ids[..] {
                [] => self.unsuited(Unsuited::TakesNoTranslationOrSuccessor),
                _ => {
                    self.unsuited(Unsuited::OutOfScope { chosen: translation.id, applies_to: accepted_ids.join(", ") })
                }
            });
        }
        // A translation that fails for this calculus is an error here only if the user gave a translation option.
        let translator = match Translator::new(translation, variant.successor.unwrap_or_default(), calculus) {
            Err(error) if has_translation_options => return Err(TrialError::NoImages(error)),
            translator => translator.ok().filter(|_| accepts_translation(translation)),
        };
        if id == "lemma" && translator.is_none() {
            return Err(self.unsuited(Unsuited::NeedsTranslation { calculus: calculus.id }));
        }
        // A property that takes no steps uses `is_lazy` only to choose the lazy version of the append function `@`. It
        // keeps the usual rules, so that it also works in a calculus that has no lazy π.
        let (rules, selected_rules) =
            all_and_selected_rules(calculus, variant.is_lazy && self.takes_rules, variant.rules)?;
        Ok(SystemUnderTest {
            calculus,
            rules,
            selected_rules,
            is_lazy: variant.is_lazy,
            translator,
            definitions: PAPER,
        })
    }

    /// Builds a system for each calculus to which the property applies, in the order of the paper. If the options suit
    /// no calculus, the result is the error for the first calculus that the property is about.
    pub fn systems(&self, variant: Variant) -> Result<Vec<SystemUnderTest>, TrialError> {
        let mut calculi = PAPER_CALCULI;
        calculi.sort_by_key(|calculus| calculus.rank());
        let systems: Vec<SystemUnderTest> =
            calculi.iter().filter_map(|calculus| self.system_in(calculus, variant).ok()).collect();
        if systems.is_empty()
            && let Some(first_calculus) = calculi.into_iter().find(|calculus| (self.applies)(calculus))
        {
            return Ok(vec![self.system_in(first_calculus, variant)?]);
        }
        Ok(systems)
    }
}
