//! This file checks the simulation theorems in §4 and §5 of the paper, and the relation between the translations CPS
//! and CGPS.
//!
//! The translation of a term `t` is its *image* `t̄`. A step `t → u` is simulated *strictly* if at least one β-step
//! leads from `t̄` to `ū`, and those β-steps are its *witness*. The step is *collapsed* if the two images are equal.
//! CGPS is CPS with an added dummy argument `G`, the *garbage*.

use crate::logic::rewrite::{Redex, Trace};
use crate::logic::syntax::build::free;
use crate::logic::syntax::{Expr, Form, NodeRole, TypingProblem};
use crate::logic::translate::{SimulationVerdict, TranslationError, Translator, soon_reduces};
use crate::logic::verify::cases::{CoveredCase, forms_in};
use crate::logic::verify::system_under_test::SystemUnderTest;
use crate::logic::verify::tally::{CheckResult, CheckTally, Violation};
use crate::support::limit::with_stack_guard;

/// The case that is counted for a μ-step whose images are equal.
pub const MU_COLLAPSED: CoveredCase = CoveredCase::Other("mu-collapsed");

/// A step, with the images of the term and of its reduct.
struct TranslatedStep<'a> {
    translator: Translator,
    term: &'a Expr,
    redex: Redex,
    images: [&'a Expr; 2],
}

/// Calls `check` on each step of `term`. A term without an image is counted as skipped if it is not intuitionistic,
/// and otherwise as undecided.
fn check_each_step(
    system: &SystemUnderTest,
    term: &Expr,
    tally: &mut CheckTally,
    check: impl Fn(&TranslatedStep, &mut CheckTally) -> CheckResult,
) -> CheckResult {
    let Some(translator) = system.translator.filter(|_| system.tested_rules().redex_count(term) > 0) else {
        return Ok(());
    };
    let before = match translator.image(term) {
        Ok(image) => image,
        Err(TranslationError::NotIntuitionistic(_)) => return tally.skip_classical(),
        Err(_) => return tally.give_up(),
    };
    system.steps(term).try_for_each(|(redex, reduct)| match translator.image(&reduct) {
        Ok(after) => check(&TranslatedStep { translator, term, redex, images: [&before, &after] }, tally),
        Err(_) => tally.give_up(),
    })
}

impl TranslatedStep<'_> {
    /// Returns the verdict on the step, and the reason to show if the simulation is not strict. With `may_collapse`,
    /// equal images are accepted at once, without a search for a cycle of β-steps between them.
    fn verdict(&self, may_collapse: bool) -> (SimulationVerdict, &'static str) {
        let [before, after] = self.images;
        // A cheap search settles most steps, and saves building the full witness.
        if before != after && self.translator.is_into_lambda() && soon_reduces(before, after) {
            return (SimulationVerdict::Strict, "");
        }
        let collapsed = (SimulationVerdict::Collapsed, "the two images are equal");
        if before == after && may_collapse {
            return collapsed;
        }
        match self.translator.simulate(self.term, &self.redex) {
            Ok(simulation) if simulation.verdict == SimulationVerdict::Collapsed => collapsed,
            Ok(simulation) => (simulation.verdict, simulation.failure()),
            Err(_) => (SimulationVerdict::Unknown, ""),
        }
    }
}

/// Checks that the β-steps which the paper's proof gives for `t → u` lead from `t̄` to `ū`. Under CGPS there must be at
/// least one β-step.
pub fn witness(
    system: &SystemUnderTest,
    TypingProblem { expr: t, .. }: &TypingProblem,
    tally: &mut CheckTally,
) -> CheckResult {
    check_each_step(system, t, tally, |step, tally| {
        let TranslatedStep { translator, redex, images: [before, after], .. } = step;
        // `definitions.witness` computes the paths of the β-steps. If it fails, `is_valid` is `None`, for undecided.
        let is_valid = (system.definitions.witness)(*translator, t, redex).ok().map(|paths| {
            let has_enough_steps = !paths.is_empty() || !translator.translation.has_garbage;
            has_enough_steps && Trace::between(translator.target().rules(), before, after, paths).is_some()
        });
        let violation = || Violation::in_step(redex, "the witness does not lead from the first image to the second");
        tally.check(system.cases_of_step(t, redex), is_valid, violation)
    })
}

/// Checks §4.1: CPS collapses every π-step and ε-step. It simulates μ by zero or more β-steps, and each other rule
/// strictly.
pub fn collapse(
    system: &SystemUnderTest,
    TypingProblem { expr: t, .. }: &TypingProblem,
    tally: &mut CheckTally,
) -> CheckResult {
    check_each_step(system, t, tally, |step, tally| {
        let rule = step.redex.rule.id;
        let must_collapse = matches!(rule, "pi" | "epsilon");
        let (verdict, reason) = step.verdict(must_collapse || rule == "mu");
        let expected = if must_collapse { SimulationVerdict::Collapsed } else { SimulationVerdict::Strict };
        let (holds, case) = match verdict {
            SimulationVerdict::Collapsed if rule == "mu" => (true, MU_COLLAPSED),
            _ => (verdict == expected, CoveredCase::Rule(rule)),
        };
        let violation =
            || Violation::in_step(&step.redex, if must_collapse { "the two images differ" } else { reason });
        tally.check([case], (verdict != SimulationVerdict::Unknown).then_some(holds), violation)
    })
}

/// Erases the garbage from an image: each binder `λg`, each garbage argument, and each redex `(λd. t) G` that only
/// discards garbage, which becomes `t`.
fn without_garbage(image: &Expr) -> Expr {
    // The parser accepts no `#` in a name, so this name cannot clash with a variable of the term.
    let garbage = free("#g");
    let is_garbage = |part: &Expr| *part == garbage || part.provenance().role() == NodeRole::GarbageUnit;
    // The translation has given the role `ImageOfTerm` to the `λg` of each `λg k. …`, `Drop` to each `(λd. t) G`, and
    // `GarbageUnit` to each `s(G)`.
    with_stack_guard(|| match (image.provenance().role(), image.form(), image.children()) {
        (NodeRole::ImageOfTerm, _, [body]) => without_garbage(&body.instantiate(&garbage)),
        (NodeRole::Drop, _, [function, dropped]) if is_garbage(dropped) => without_garbage(&function.body().unshift()),
        (_, Form::App, [function, argument]) if is_garbage(argument) => without_garbage(function),
        _ => image.map_children(|_, child| without_garbage(child)),
    })
}

/// Checks §4.2: erasing the garbage from the CGPS image gives the CPS image.
pub fn erasure(
    system: &SystemUnderTest,
    TypingProblem { expr: t, .. }: &TypingProblem,
    tally: &mut CheckTally,
) -> CheckResult {
    let Some(translator) = system.translator else { return Ok(()) };
    let cps_image = translator.counterpart().and_then(|cps| cps.image(t)).ok();
    let erased = (system.definitions.image)(translator, t).ok().map(|image| without_garbage(&image));
    let agree = cps_image.zip(erased).map(|(cps_image, erased)| cps_image == erased);
    tally.check(forms_in(t), agree, || Violation::in_term("without its garbage, the image is not the CPS image"))
}
