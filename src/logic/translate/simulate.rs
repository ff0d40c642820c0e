//! This file decides whether a translation simulates a step `t → u`.
//!
//! The translation of a term is its *image*. A *witness* is a list of β-steps from the image of `t` to the image of
//! `u`. It comes from the proof in §4.2 of the paper or from a search, and is always replayed with the rules of the
//! target calculus. An image may hold *garbage*, a dummy argument such as `s(s(g))`, in which each `s` is one *unit*. A
//! *ledger* accounts for the units that the β-steps copy and remove.
//!
//! *The paper* is "Continuation-Passing Style and Strong Normalisation for Intuitionistic Sequent Calculi", by Espírito
//! Santo, Matthes and Pinto.

use super::image::{UnitCount, units_in};
use super::standard::{self, head_step};
use super::step_kind::StepKind;
use super::translator::Translator;
use super::{ImageSizeCache, TranslationError, have_common_reduct, proof};
use crate::logic::rewrite::search::SearchOutcome;
use crate::logic::rewrite::{Redex, Trace};
use crate::logic::syntax::{Expr, Form, NodeRole, Path};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SimulationVerdict {
    /// One or more β-steps lead from the first image to the second, and they have been replayed.
    Strict,
    /// The images are equal.
    Collapsed,
    /// No β-steps lead from the first image to the second.
    Fails,
    /// The search ran out of fuel.
    Unknown,
}

impl SimulationVerdict {
    pub fn id(self) -> &'static str {
        match self {
            SimulationVerdict::Strict => "strict",
            SimulationVerdict::Collapsed => "collapsed",
            SimulationVerdict::Fails => "fails",
            SimulationVerdict::Unknown => "unknown",
        }
    }

    /// Whether zero or more β-steps are known to lead from the first image to the second.
    pub fn is_simulated(self) -> bool {
        matches!(self, SimulationVerdict::Strict | SimulationVerdict::Collapsed)
    }
}

/// What some β-steps do to the units of an image: before + copied − dropped − spent = after.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Ledger {
    /// The units in the extra copies that a β-step has made of its argument.
    pub copied: UnitCount,
    /// The units in arguments that a β-step has erased.
    pub dropped: UnitCount,
    /// The units that were removed by reducing `s(G)` itself.
    pub spent: UnitCount,
}

impl Ledger {
    /// The ledger of one β-step, whose redex is `(λx. body) argument`.
    fn of(redex: &Expr) -> Ledger {
        // The first `body()` gives the abstraction, and the second gives its body.
        let body = redex.body().body();
        let argument = &redex.children()[1];
        let mut use_count: UnitCount = 0;
        let mut pending = vec![(body, 0)];
        while let Some((part, index)) = pending.pop() {
            use_count += UnitCount::from(part.form() == Form::Bound(index));
            let children = part.scoped_children().map(|(child, binder_count)| (child, index + binder_count));
            pending.extend(children.filter(|(child, index)| child.may_have_loose_index(*index)));
        }
        // An argument that is used once is neither copied nor dropped, so its units need not be counted.
        let units = if use_count == 1 { 0 } else { units_in(argument) };
        let spent = UnitCount::from(redex.provenance().role() == NodeRole::GarbageUnit);
        Ledger { copied: use_count.saturating_sub(1) * units, dropped: if use_count == 0 { units } else { 0 }, spent }
    }

    /// Returns the number of units after the steps, given the number before them.
    pub fn after(self, before: UnitCount) -> UnitCount {
        before + self.copied - self.dropped - self.spent
    }
}

/// One β-step of a witness. The path of its redex refers to the image after the earlier steps.
#[derive(Clone, Debug)]
pub struct BetaStep {
    pub redex: Redex,
    pub kind: StepKind,
    pub ledger: Ledger,
    /// Whether the step discards garbage that is neither a variable nor a unit. The translation of λμ puts
    /// continuations into the garbage, and this flag says that such a continuation is lost.
    pub drops_continuation: bool,
}

/// The verdict on whether a translation simulates one step, with its witness.
#[derive(Clone, Debug)]
pub struct Simulation {
    pub verdict: SimulationVerdict,
    /// The witness. It is empty unless the verdict is `Strict`.
    pub steps: Vec<BetaStep>,
    /// The images of the term and of its reduct.
    pub images: [Expr; 2],
    /// The number of units in each of the two images.
    pub units: [UnitCount; 2],
    /// Whether the witness came from the proof, and not from a search.
    pub is_from_proof: bool,
    /// For a step that is not simulated, whether its images are at least β-equal. `None` if that is not known.
    pub is_beta_equal: Option<bool>,
    /// Whether the target is the λ-calculus. If it is not, the steps and the equality are by the target's rules.
    pub is_by_beta: bool,
}

/// Returns the path of the smallest subterm that holds all the differences between two images.
fn path_of_differences([before, after]: &[Expr; 2]) -> Path {
    let mut before = before;
    let mut after = after;
    let mut path = Path::default();
    while before.form().eq_ignoring_names(after.form()) {
        let mut differing_indexes =
            (0..before.children().len()).filter(|&i| before.children()[i] != after.children()[i]);
        let (Some(child_index), None) = (differing_indexes.next(), differing_indexes.next()) else { break };
        path.0.push(child_index as u8);
        before = &before.children()[child_index];
        after = &after.children()[child_index];
    }
    path
}

/// Says that no steps lead from one image to another, and whether the two have a common reduct, if that is known.
pub fn why_no_path(is_by_beta: bool, have_common_reduct: Option<bool>) -> &'static str {
    match have_common_reduct {
        Some(true) if !is_by_beta => "no steps lead to the second image, though the two have a common reduct",
        Some(false) if !is_by_beta => "no steps lead to the second image, and the two have no common reduct",
        None if !is_by_beta => "no steps lead to the second image",
        Some(true) => "no β-path leads to the second image, though the two are β-equal",
        Some(false) => "no β-path leads to the second image, and the two are not β-equal",
        None => "no β-path leads to the second image; β-equality is undecided",
    }
}

impl Simulation {
    /// Returns the word that messages use for one step of the witness.
    pub fn noun(&self) -> &'static str {
        if self.is_by_beta { "β-step" } else { "step" }
    }

    /// Returns the short word for a step of the witness, which stands before a number, as in `β 1/2`.
    pub fn short_noun(&self) -> &'static str {
        if self.is_by_beta { "β" } else { "step" }
    }

    /// The label of a step of the witness: its kind, or its rule if the target is not the λ-calculus.
    pub fn label(&self, step: &BetaStep) -> &'static str {
        if self.is_by_beta { step.kind.id() } else { step.redex.rule.symbol }
    }

    /// The ledger of the first `step_count` β-steps.
    pub fn ledger(&self, step_count: usize) -> Ledger {
        self.steps.iter().take(step_count).fold(Ledger::default(), |sum, BetaStep { ledger, .. }| Ledger {
            copied: sum.copied + ledger.copied,
            dropped: sum.dropped + ledger.dropped,
            spent: sum.spent + ledger.spent,
        })
    }

    /// The words that explain the verdict `Fails`.
    pub fn failure(&self) -> &'static str {
        why_no_path(self.is_by_beta, self.is_beta_equal)
    }

    /// The path of the smallest subterm that holds all the differences between the two images.
    pub fn path_to_difference(&self) -> Path {
        path_of_differences(&self.images)
    }
}

impl Translator {
    /// Decides whether the step at `redex` is simulated. The β-steps that the paper's proof proposes are tried first,
    /// and a search runs if the proof does not apply or its steps do not lead to the second image.
    pub fn simulate(self, expr: &Expr, redex: &Redex) -> Result<Simulation, TranslationError> {
        let reduct = redex.contract(expr);
        let images = [self.image(expr)?, self.image(&reduct)?];
        let proposals_of_proof = self.has_proof().then(|| proof::witness(self, expr, redex)).transpose()?;
        let steps_of_proof = proposals_of_proof.and_then(|paths| self.replay(&images, paths));
        let is_from_proof = steps_of_proof.is_some();
        let steps = match steps_of_proof {
            Some(steps) => Ok(steps),
            None if self.is_into_lambda() => self.search_by_standardisation(expr, redex, &images)?,
            None => self.search_in_target(&images, &path_of_differences(&images), reduct == *expr),
        };
        let verdict = match &steps {
            Ok(steps) if steps.is_empty() => SimulationVerdict::Collapsed,
            Ok(_) => SimulationVerdict::Strict,
            Err(verdict) => *verdict,
        };
        let cache = ImageSizeCache::default();
        let (_, units_before) = self.measure_with(&cache, expr)?;
        let (_, units_after) = self.measure_with(&cache, &reduct)?;
        let units = [units_before, units_after];
        let [before, after] = &images;
        let is_beta_equal =
            if verdict.is_simulated() { None } else { have_common_reduct(self.target(), before, after) };
        let steps = steps.unwrap_or_default();
        let is_by_beta = self.is_into_lambda();
        Ok(Simulation { verdict, steps, images, units, is_from_proof, is_beta_equal, is_by_beta })
    }

    /// Returns the paths of the β-steps that the proof in §4.2 gives for a step. They have not been checked by
    /// replaying.
    pub fn proposed(self, expr: &Expr, redex: &Redex) -> Result<Vec<Path>, TranslationError> {
        Ok(proof::witness(self, expr, redex)?.into_iter().map(|(path, _)| path).collect())
    }

    /// Whether the paper's proof of simulation covers this translation and its source calculus.
    pub fn has_proof(self) -> bool {
        self.translation.has_proof() && self.source.is_from_paper()
    }

    /// Searches for a witness among the standard reductions of the first image. The outer error means that an image
    /// cannot be built, and the inner error is the verdict when no witness is found.
    fn search_by_standardisation(
        self,
        expr: &Expr,
        redex: &Redex,
        images: &[Expr; 2],
    ) -> Result<Result<Vec<BetaStep>, SimulationVerdict>, TranslationError> {
        let mut start = images[0].clone();
        let mut paths = Vec::new();
        // A term such as Ω reduces to itself, so its two images are equal, and the search would return an empty
        // witness. One β-step is taken first, so that the search has to find a cycle back to the image. That step
        // is the weak-head step at `at`, the place in the image where the redex is translated.
        if redex.contract(expr) == *expr
            && let (_, Some(at)) = proof::locate(self, expr, &redex.path)?
            && let Some((head, reduct)) = start.at(&at).and_then(head_step)
        {
            start = start.replace(&at, reduct);
            paths.push(at.join(&head));
        }
        Ok(match standard::search(&start, &images[1]) {
            SearchOutcome::Yes(found) => self
                .replay(images, paths.into_iter().chain(found).map(|path| (path, None)))
                .ok_or(SimulationVerdict::Unknown),
            _ if images[0] == images[1] => Ok(Vec::new()),
            SearchOutcome::No => Err(SimulationVerdict::Fails),
            SearchOutcome::Unknown => Err(SimulationVerdict::Unknown),
        })
    }

    /// Takes the proposed steps in turn, starting from the first image. Returns `None` unless each path holds a redex
    /// and the last step gives the second image.
    fn replay(
        self,
        [from, to]: &[Expr; 2],
        proposals: impl IntoIterator<Item = proof::Proposal>,
    ) -> Option<Vec<BetaStep>> {
        let mut trace = Trace::new(self.target().rules(), from.clone());
        let mut step_details: Vec<(StepKind, Ledger, bool)> = Vec::new();
        for (path, kind) in proposals {
            let redex_term = trace.take(&path.into())?;
            let is_only_units =
                |garbage: &Expr| garbage.is_variable() || garbage.provenance().role() == NodeRole::GarbageUnit;
            // A redex with the role `Drop` is `(λd. t) G` with `d` unused, so it discards the garbage `G`.
            let drops_continuation =
                redex_term.provenance().role() == NodeRole::Drop && !is_only_units(&redex_term.children()[1]);
            let kind = kind.unwrap_or_else(|| StepKind::of(&redex_term));
            step_details.push((kind, Ledger::of(&redex_term), drops_continuation));
        }
        let steps = trace.ending_at(to)?.into_iter().zip(step_details);
        Some(
            steps
                .map(|(redex, (kind, ledger, drops_continuation))| BetaStep { redex, kind, ledger, drops_continuation })
                .collect(),
        )
    }
}
