//! This file lists what `cutstep verify` tests when it is given no property: the claims of the paper, and similar
//! claims about the other built-in calculi and translations.
//!
//! *The paper* is Espírito Santo, Matthes and Pinto, "Continuation-Passing Style and Strong Normalisation for
//! Intuitionistic Sequent Calculi" (2009).

use super::error::TrialError;
use super::property::Property;
use super::sample::Sample;
use super::system_under_test::{SystemUnderTest, Variant};
use crate::logic::notation::find_calculus;
use crate::logic::translate::Translation;

/// A row has three strings. The first is the id of a property, perhaps followed by the id of a translation, or by
/// `lazy` for the lazy variant of the rule π. The second lists the ids of calculi. The third is the section of the
/// paper that states the claim, or is empty. So `("confluence lazy", "j jm", "3.3")` says that, by §3.3, λJ and
/// λJm are confluent with the lazy π.
type PaperRow = (&'static str, &'static str, &'static str);
const EXPECTED_TO_HOLD: &[PaperRow] = &[
    ("normal-forms", "jmse", "2"),
    ("append", "jmse", "2"),
    ("lazy-append", "jmse", "2"),
    ("substitution", "jmse", "2"),
    ("weakening", "jmse", "2"),
    ("append-typing", "jmse", "2"),
    ("subject-reduction", "jmse", "2"),
    ("local-confluence", "jmse", "2"),
    ("fragment", "jmse lmmt", "3.1"),
    ("append", "j jm jms", "3.2"),
    ("embedding", "j jm jms", "3.2"),
    ("local-confluence", "j jm jms lmmt", "3.3"),
    ("confluence", "j jm jms jmse", "3.3"),
    ("confluence lazy", "j jm", "3.3"),
    ("pi-nf", "j jm", "3.3"),
    ("dagger", "jms", "3.3"),
    ("circle", "jmse", "3.3"),
    ("mu-nf", "jmse", "3.3"),
    ("colon-typing cps", "jmse", "4.1"),
    ("type-soundness cps", "jmse", "4.1"),
    ("weak-simulation cps", "jmse", "4.1"),
    ("witness cps", "jmse", "4.1"),
    ("collapse", "jmse", "4.1"),
    ("erasure", "jmse", "4.2"),
    ("colon-typing", "jmse", "4.2"),
    ("type-soundness", "jmse", "4.2"),
    ("lemma", "jmse", "4.2"),
    ("lemma cps", "jmse", "4.2"),
    ("simulation", "jmse", "4.2"),
    ("witness", "jmse", "4.2"),
    ("termination", "j jm jms jmse", "4.2"),
    ("coherence", "j jm jms", "4.3"),
    ("type-soundness", "j jm jms", "4.3"),
    ("simulation", "j jm jms", "4.3"),
    ("witness", "j jm jms", "4.3"),
    ("simulation cgps-lean", "j", "4.3"),
    ("type-soundness cps-simple", "jmse", "4.4"),
    ("weak-simulation cps-simple", "j jm", "4.4"),
    ("weak-simulation cps-simple", "jmse-implicit", "4.4"),
    ("type-soundness cgps-simple", "j", "4.4"),
    ("simulation cgps-simple", "j jm", "4.4"),
    ("append", "2jmse", "5.1"),
    ("substitution", "2jmse", "5.1"),
    ("weakening", "2jmse", "5.1"),
    ("append-typing", "2jmse", "5.1"),
    ("subject-reduction", "2jmse", "5.1"),
    ("colon-typing", "2jmse", "5.1"),
    ("type-soundness", "2jmse", "5.1"),
    ("lemma", "2jmse", "5.1"),
    ("simulation", "2jmse", "5.1"),
    ("witness", "2jmse", "5.1"),
    ("termination", "lambda2 2jmse", "5.1"),
    ("colon-typing", "wjmse hjmse", "5.2"),
    ("type-soundness", "wjmse hjmse", "5.2"),
    ("lemma", "wjmse hjmse", "5.2"),
    ("simulation", "wjmse hjmse", "5.2"),
    ("witness", "wjmse hjmse", "5.2"),
    ("termination", "wjmse hjmse", "5.2"),
    ("subject-reduction", "lambda-sums jmse-sums lambda-mu", ""),
    ("type-soundness", "lambda-sums jmse-sums lambda-mu", ""),
    ("simulation", "lambda-sums jmse-sums lambda-mu", ""),
    ("type-soundness cps", "lambda-sums jmse-sums lambda-mu", ""),
    ("type-soundness classical", "lmmt", ""),
    ("simulation classical", "lmmt", ""),
    ("confluence", "lambda-eta lambda-value lmmt-value", ""),
    ("type-soundness plotkin-name", "lambda", ""),
    ("type-soundness plotkin-value", "lambda-value", ""),
    ("simulation plotkin-value", "lambda-value", ""),
];

/// Each row comes with a sample of terms that contains a counterexample. `UpTo(12)` is every closed term of at most 12
/// nodes.
const EXPECTED_TO_FAIL: &[(PaperRow, Sample)] = &[
    (("append lazy", "jmse jm", "2"), Sample::UpTo(12)),
    // The paper's counterexample, in a footnote of §3.3, has 20 nodes. Enumeration cannot reach that size.
    (("eager-dagger", "jms", "3.3"), Sample::Random { count: 100_000, seed: 0 }),
    (("simulation cps", "jmse", "4.1"), Sample::UpTo(12)),
    (("simulation cgps-no-variable", "jmse", "4.2"), Sample::UpTo(12)),
    (("simulation cgps-no-braces", "jmse", "4.2"), Sample::UpTo(12)),
    (("weak-simulation cps-simple", "jms jmse", "4.4"), Sample::UpTo(12)),
    (("weak-simulation cps-swapped", "jmse", "4.4"), Sample::UpTo(12)),
    (("weak-simulation plotkin-name", "lambda", ""), Sample::UpTo(12)),
    (("simulation cps", "lambda-sums jmse-sums lambda-mu", ""), Sample::Random { count: 1_000, seed: 0 }),
    (("confluence", "lmmt-free", ""), Sample::UpTo(14)),
];

/// A property, together with the calculus, rules and translation for which it is claimed.
pub struct Claim {
    pub property: &'static Property,
    pub system: SystemUnderTest,
    /// The section of the paper that states the claim, if the paper does.
    pub section: Option<&'static str>,
    /// For a claim that is expected to fail, the sample in which to look for the counterexample.
    pub refuted_on: Option<Sample>,
}

/// Returns one claim for each calculus of each row, in the order of the paper's sections. The claims that are not in
/// the paper come last.
pub fn claims() -> Result<Vec<Claim>, TrialError> {
    let rows = EXPECTED_TO_HOLD
        .iter()
        .map(|row| (*row, None))
        .chain(EXPECTED_TO_FAIL.iter().map(|(row, sample)| (*row, Some(sample.clone()))));
    let mut claims = Vec::new();
    for ((id_and_option, calculi, section), refuted_on) in rows {
        let (id, option) = id_and_option.split_once(' ').unwrap_or((id_and_option, ""));
        let variant = match option {
            "" => Variant::default(),
            "lazy" => Variant { is_lazy: true, ..Variant::default() },
            translation_id => Variant {
                translation: Some(Translation::named(translation_id).map_err(TrialError::UnknownTranslation)?),
                ..Variant::default()
            },
        };
        let property = Property::named(id)?;
        for calculus in calculi.split(' ') {
            claims.push(Claim {
                property,
                system: property.system_in(find_calculus(calculus).map_err(TrialError::NotFound)?, variant)?,
                section: Some(section).filter(|section| !section.is_empty()),
                refuted_on: refuted_on.clone(),
            });
        }
    }
    claims.sort_by_key(|claim| (claim.section.is_none(), claim.section));
    Ok(claims)
}
