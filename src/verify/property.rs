//! The table of properties: what each claims, and where it applies.

use super::claims::{confluence, forms, lemma, maps, simulation, typing};
use super::evidence::{Evidence, Finding};
use super::subject::{PAPER, Subject, Variant};
use crate::calculus::{ALL, Calculus, JMS, JMSE, Shape, those_that};
use crate::source::text::{near_miss, shorten};
use crate::syntax::Problem;
use crate::translate::{self, CGPS, Translation, Translator};

#[derive(Clone, Copy)]
pub struct Property {
    pub id: &'static str,
    pub claim: fn(&Subject, &Problem, &mut Evidence) -> Finding,
    applies: fn(&Calculus) -> bool,
    /// The translations that it can speak of.
    takes: fn(&Translation) -> bool,
    /// Whether it makes sense with the lazy π in the place of π.
    takes_lazy_pi: bool,
    /// Whether it speaks only of typable terms, so that random ones had better be typed.
    pub needs_types: bool,
    /// With no size given, it goes to the largest that has at most this many terms.
    pub effort: u32,
}

/// Of any calculus, and no translation.
const OF_STEPS: Property = Property {
    id: "",
    claim: confluence::global,
    applies: |_| true,
    takes: |_| false,
    takes_lazy_pi: true,
    needs_types: false,
    effort: 40_000,
};
const OF_IMAGES: Property = Property { applies: |calculus| CGPS.covers(calculus), takes: |_| true, ..OF_STEPS };
const OF_JMSE: Property =
    Property { applies: |calculus| calculus == &JMSE, takes_lazy_pi: false, effort: 100_000, ..OF_STEPS };
const OF_JMS: Property = Property { applies: |calculus| calculus == &JMS, ..OF_JMSE };
const OF_SUBSYSTEMS: Property =
    Property { applies: |calculus| calculus.shape < Shape::Sequent && !calculus.has_quantifiers(), ..OF_JMSE };

pub static PROPERTIES: [Property; 18] = [
    Property { id: "simulation", claim: simulation::strict, effort: 80_000, ..OF_IMAGES },
    Property { id: "weak-simulation", claim: simulation::weak, ..OF_IMAGES },
    Property { id: "subject-reduction", claim: typing::subject_reduction, needs_types: true, ..OF_STEPS },
    Property {
        id: "type-soundness",
        claim: typing::type_soundness,
        needs_types: true,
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
    Property { id: "local-confluence", claim: confluence::local, ..OF_STEPS },
    Property { id: "confluence", claim: confluence::global, ..OF_STEPS },
    Property { id: "normal-forms", claim: forms::normal_forms, ..OF_JMSE },
    Property {
        id: "append",
        claim: forms::append,
        applies: |calculus| (Shape::General..=Shape::Sequent).contains(&calculus.shape),
        ..OF_STEPS
    },
    Property { id: "embedding", claim: maps::embedding, ..OF_SUBSYSTEMS },
    Property { id: "coherence", claim: maps::coherence, takes: |with| with.covers(&JMSE), ..OF_SUBSYSTEMS },
    Property {
        id: "fragment",
        claim: maps::fragment,
        applies: |calculus| calculus.has_commands() && !calculus.has_quantifiers(),
        ..OF_JMSE
    },
    Property {
        id: "lemma",
        claim: lemma::lemma,
        applies: |calculus| calculus.shape == Shape::Sequent,
        takes: |with| matches!(with.id, "cgps" | "cps"),
        effort: 2_800,
        ..OF_JMSE
    },
    Property { id: "dagger", claim: maps::dagger, ..OF_JMS },
    Property { id: "eager-dagger", claim: maps::eager_dagger, ..OF_JMS },
    Property { id: "circle", claim: maps::circle, ..OF_JMSE },
    Property { id: "mu-nf", claim: maps::mu_nf, ..OF_JMSE },
    Property { id: "pi-nf", claim: maps::pi_nf, applies: |calculus| calculus.lazy_rules().is_ok(), ..OF_JMSE },
];

impl Property {
    pub fn named(name: &str) -> Result<&'static Property, String> {
        PROPERTIES.iter().find(|property| property.id.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let ids = PROPERTIES.map(|property| property.id);
            let advice = near_miss(name, ids).map_or_else(
                || format!("the properties are {}", ids.join(", ")),
                |meant| format!("did you mean `{meant}`?"),
            );
            format!("there is no property `{}`; {advice}", shorten(name, 30))
        })
    }

    /// What to try it on, or why it does not apply.
    pub fn subject(&self, calculus: &'static Calculus, variant: Variant) -> Result<Subject, String> {
        let Property { id, applies, takes, .. } = *self;
        if !applies(calculus) {
            return Err(format!("`{id}` does not apply to {}; it applies to {}", calculus.id, those_that(applies)));
        }
        if variant.is_lazy && !self.takes_lazy_pi {
            return Err(format!("`{id}` does not take --lazy-pi"));
        }
        let (translation, is_chosen) =
            (variant.translation.unwrap_or(&CGPS), variant.translation.is_some() || variant.successor.is_some());
        if is_chosen && !takes(translation) {
            let taken: Vec<&str> = translate::ALL.iter().filter(|with| takes(with)).map(|with| with.id).collect();
            return Err(match taken[..] {
                [] => format!("`{id}` speaks of no translation, so it takes neither --with nor --garbage"),
                _ => format!("`{id}` does not apply to {}; it applies to {}", translation.id, taken.join(", ")),
            });
        }
        let translator = match Translator::new(translation, variant.successor.unwrap_or_default(), calculus) {
            Err(refusal) if is_chosen => return Err(refusal.to_string()),
            translator => translator.ok().filter(|_| takes(translation)),
        };
        let rules = if variant.is_lazy { calculus.lazy_rules()? } else { calculus.rules() };
        Ok(Subject { calculus, rules, is_lazy: variant.is_lazy, translator, definitions: PAPER })
    }

    /// The same for every calculus to which it applies, in the order of the paper.
    pub fn subjects(&self, variant: Variant) -> Result<Vec<Subject>, String> {
        let mut calculi = ALL;
        calculi.sort_by_key(|calculus| (calculus.level, calculus.shape));
        let subjects: Vec<Subject> =
            calculi.iter().filter_map(|calculus| self.subject(calculus, variant).ok()).collect();
        let first = calculi.into_iter().find(|calculus| (self.applies)(calculus)).filter(|_| subjects.is_empty());
        first.map_or(Ok(subjects), |calculus| Ok(vec![self.subject(calculus, variant)?]))
    }
}
