//! Tells which logic a calculus corresponds to, and converts a proof in natural deduction into a term of that calculus.
//!
//! The prover in `prover` always writes natural deduction, so its proofs need this conversion for a sequent calculus.

use crate::logic::calculus::{Calculus, JMSE_SUMS, LAMBDA, LAMBDA_MU, LAMBDA_SUMS, LMMT, SPECTRUM};
use crate::logic::rewrite::search::{Limits, normal_form_within};
use crate::logic::syntax::build::cut;
use crate::logic::syntax::{Expr, Form};
use crate::logic::translate::convert;
use crate::support::limit::with_stack_guard;

/// If the normal form of a proof has more nodes than this, the proof is given without normalising it.
pub const LARGEST_NORMAL_FORM: usize = 100_000;
/// On the way to its normal form, a proof may grow to this many nodes.
pub const LARGEST_UNFOLDED: usize = 4 * LARGEST_NORMAL_FORM;
/// The steps to a proof's normal form may make this many nodes in all. The same number limits the steps themselves.
const MOST_NODES_MADE: u64 = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    /// Only `→` has rules, and `⊥` is an atom.
    Minimal,
    /// `→`, `∧`, `∨` and `⊥` have rules.
    Intuitionistic,
    /// Only `→` has rules, and a proof may have several conclusions.
    Classical,
}

/// Looks up a syntactic constructor of a built-in calculus, such as `pair` or `case`.
pub(super) fn form_named(calculus: &Calculus, name: &str) -> Form {
    let mut forms = calculus.signature().productions().map(|production| production.form);
    forms.find(|form| form.id() == name).expect("the built-in calculus declares this form")
}

/// Normalises a proof. Returns `None` if that would exceed [`LARGEST_UNFOLDED`] or [`MOST_NODES_MADE`].
pub(super) fn normalised_proof(calculus: &Calculus, proof: &Expr) -> Option<Expr> {
    let limits = Limits { steps: MOST_NODES_MADE, size: LARGEST_UNFOLDED, work: MOST_NODES_MADE };
    normal_form_within(calculus.rules(), proof, limits).map(|(normal, _)| normal)
}

impl Logic {
    /// Lists the built-in calculi whose logic is known. An extension is listed before the calculus that it extends, so
    /// that a search finds the richest logic first.
    fn known_calculi() -> impl Iterator<Item = (&'static Calculus, Logic)> {
        let larger = [
            (&LAMBDA_SUMS, Logic::Intuitionistic),
            (&JMSE_SUMS, Logic::Intuitionistic),
            (&LAMBDA_MU, Logic::Classical),
            (&LMMT, Logic::Classical),
        ];
        // `SPECTRUM` is the series of calculi from λ to λJmse, whose only connective is `→`.
        larger.into_iter().chain(SPECTRUM.into_iter().map(|calculus| (calculus, Logic::Minimal)))
    }

    /// Returns the logic of a calculus, if the calculus has exactly the syntax and the typing rules of a built-in
    /// calculus. In such a calculus, a formula that the prover refutes has no proof.
    pub fn of(calculus: &Calculus) -> Option<Logic> {
        let is_same =
            |known: &Calculus| known.signature() == calculus.signature() && known.typing().is_like(calculus.typing());
        Logic::known_calculi().find(|(known, _)| is_same(known)).map(|(_, logic)| logic)
    }

    /// Finds a logic whose proofs can be written in the syntax of a calculus. The calculus may prove more than that
    /// logic.
    pub(super) fn expressible_in(calculus: &Calculus) -> Option<Logic> {
        Logic::known_calculi()
            .find(|(known, _)| calculus.signature().extends(known.signature()))
            .map(|(_, logic)| logic)
    }

    pub fn adjective(self) -> &'static str {
        match self {
            Logic::Minimal => "minimal",
            Logic::Intuitionistic => "intuitionistic",
            Logic::Classical => "classical",
        }
    }

    /// The logic's calculus of natural deduction, in which the prover writes its proofs.
    pub(super) fn natural_deduction(self) -> &'static Calculus {
        match self {
            Logic::Minimal => &LAMBDA,
            Logic::Intuitionistic => &LAMBDA_SUMS,
            Logic::Classical => &LAMBDA_MU,
        }
    }

    /// Converts a proof in natural deduction into a term of `calculus`, which must have the syntax for this logic.
    pub(super) fn convert_proof(self, proof: &Expr, calculus: &'static Calculus) -> Option<Expr> {
        match self {
            // A calculus that is based on the λ-calculus is natural deduction already.
            _ if calculus.is_based_on(&LAMBDA) => Some(proof.clone()),
            Logic::Intuitionistic => convert(proof, &LAMBDA_SUMS, &JMSE_SUMS).ok(),
            Logic::Minimal | Logic::Classical => Some(with_cuts(proof, calculus)),
        }
    }
}

/// Rewrites each application in the syntax of `calculus`, and each `[a] t` of λμ as the cut `⟨t | a⟩`.
fn with_cuts(proof: &Expr, calculus: &Calculus) -> Expr {
    let proof = with_stack_guard(|| proof.map_children(|_, part| with_cuts(part, calculus)));
    match (proof.form(), proof.children()) {
        (Form::App, [t, u]) => calculus.apply(t, u),
        // A `Declared` form comes from a `form` line of a theory. The only one in these proofs is `[a] t`.
        (Form::Declared(_), [a, t]) => cut(t.clone(), a.clone()),
        _ => proof,
    }
}
