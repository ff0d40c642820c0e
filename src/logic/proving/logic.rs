//! The logic that a calculus types, and the way from a proof in natural deduction to a term of that calculus.

use crate::logic::calculus::{Calculus, JMSE_SUMS, LAMBDA, LAMBDA_MU, LAMBDA_SUMS, LMMT, SPECTRUM};
use crate::logic::rewrite::{Outcome, Reduction, Strategy};
use crate::logic::syntax::build::cut;
use crate::logic::syntax::{Expr, Form};
use crate::logic::translate::convert;
use crate::support::limit::deep;

/// A proof whose normal form has more nodes is left with its lemmas.
pub const LARGEST_NORMAL: usize = 100_000;
/// On the way to its normal form, a proof may grow to so many nodes, and its steps may make so many.
pub const LARGEST_UNFOLDED: usize = 4 * LARGEST_NORMAL;
const MOST_NODES_MADE: u64 = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    /// Only `→` has rules, and `⊥` is an atom.
    Minimal,
    Intuitionistic,
    /// Only `→` has rules here too, but a proof may have several conclusions.
    Classical,
}

/// A form of one of the built-in calculi, by its name.
pub(super) fn form_named(calculus: &Calculus, name: &str) -> Form {
    let mut forms = calculus.signature().productions().map(|production| production.form);
    forms.find(|form| form.id() == name).expect("the built-in calculus declares this form")
}

pub(super) fn normal_form(calculus: &Calculus, term: &Expr) -> Option<Expr> {
    let reduction = Reduction::new(calculus.rules(), term.clone(), Strategy::Outermost, MOST_NODES_MADE);
    let mut reduction = reduction.within(LARGEST_UNFOLDED).spending(MOST_NODES_MADE);
    Some(reduction.finish()).filter(|outcome| *outcome == Outcome::Normal).map(|_| reduction.term())
}

impl Logic {
    /// The calculi whose logic is known, the larger ones first.
    fn known() -> impl Iterator<Item = (&'static Calculus, Logic)> {
        let larger = [
            (&LAMBDA_SUMS, Logic::Intuitionistic),
            (&JMSE_SUMS, Logic::Intuitionistic),
            (&LAMBDA_MU, Logic::Classical),
            (&LMMT, Logic::Classical),
        ];
        larger.into_iter().chain(SPECTRUM.into_iter().map(|calculus| (calculus, Logic::Minimal)))
    }

    /// The logic of a calculus that has just the forms and the typing rules of a built-in one. It decides each goal.
    pub fn of(calculus: &Calculus) -> Option<Logic> {
        let is_same =
            |known: &Calculus| known.signature() == calculus.signature() && known.typing().is_like(calculus.typing());
        Logic::known().find(|(known, _)| is_same(known)).map(|(_, logic)| logic)
    }

    /// A logic whose proofs a calculus has the forms for. It may prove more.
    pub(super) fn within(calculus: &Calculus) -> Option<Logic> {
        Logic::known().find(|(known, _)| calculus.signature().extends(known.signature())).map(|(_, logic)| logic)
    }

    pub fn adjective(self) -> &'static str {
        match self {
            Logic::Minimal => "minimal",
            Logic::Intuitionistic => "intuitionistic",
            Logic::Classical => "classical",
        }
    }

    /// Its system of natural deduction, in which the prover writes.
    pub(super) fn natural_deduction(self) -> &'static Calculus {
        match self {
            Logic::Minimal => &LAMBDA,
            Logic::Intuitionistic => &LAMBDA_SUMS,
            Logic::Classical => &LAMBDA_MU,
        }
    }

    /// A proof in natural deduction as a term of a calculus that has the forms for it.
    pub(super) fn carried(self, proof: &Expr, calculus: &'static Calculus) -> Option<Expr> {
        match self {
            _ if calculus.is_kin_of(&LAMBDA) => Some(proof.clone()),
            Logic::Intuitionistic => convert(proof, &LAMBDA_SUMS, &JMSE_SUMS).ok(),
            Logic::Minimal | Logic::Classical => Some(with_cuts(proof, calculus)),
        }
    }
}

/// Each application as the calculus writes one, and each `[a] t` of λμ as the command `⟨t | a⟩`.
fn with_cuts(proof: &Expr, calculus: &Calculus) -> Expr {
    let proof = deep(|| proof.map_children(|_, part| with_cuts(part, calculus)));
    match (proof.form(), proof.children()) {
        (Form::App, [t, u]) => calculus.apply(t, u),
        (Form::Declared(_), [a, t]) => cut(t.clone(), a.clone()),
        _ => proof,
    }
}
