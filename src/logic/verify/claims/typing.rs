//! This file checks the claims about typable terms: that a translation preserves typing, and that reduction terminates.
//!
//! The translation of a term `t` is its *image* `t̄`, and a type `A` has the two translations `Ā` and `A*`. A *domain*
//! is the kind of a type-level expression, such as `Prop → Prop`. A term's *bound* is the length of the longest
//! β-reduction of its image.

use super::termination::{self, Termination};
use crate::logic::calculus::{Calculus, LAMBDA, TypeLevel};
use crate::logic::notation::{OutputSyntax, Printer, type_error_message};
use crate::logic::syntax::build::{bound, lam};
use crate::logic::syntax::{Expr, Form, Sort, TypingProblem};
use crate::logic::translate::{self, CGPS, TranslationError, Translator};
use crate::logic::typing::{Typing, TypingVerdict, check, derive};
use crate::logic::verify::cases::{CoveredCase, forms_in};
use crate::logic::verify::parts::DistinctParts;
use crate::logic::verify::system_under_test::SystemUnderTest;
use crate::logic::verify::tally::{CheckResult, CheckTally, Decision, Violation};
use std::collections::BTreeSet;

/// The limit on the work of computing one bound. It is low, because one test run computes very many bounds.
pub const BOUND_FUEL: u64 = 1_000_000;

/// The label under which the tally counts the checks that a translated type keeps its domain.
pub const DOMAINS: CoveredCase = CoveredCase::Other("domains");
/// The label under which the tally counts the checks on a term's bound.
const BOUND: CoveredCase = CoveredCase::Other("bound");

/// Returns the typing of a term, if it has one. A term that needs an annotation is counted in `tally` as undecided, and
/// an untypable term as skipped.
pub fn typed(calculus: &'static Calculus, problem: &TypingProblem, tally: &mut CheckTally) -> Option<Typing> {
    let typing = derive(calculus, problem).ok().filter(|typing| typing.verdict() != TypingVerdict::NeedsAnnotation);
    tally.undecided += u64::from(typing.is_none());
    tally.untypable += u64::from(typing.as_ref().is_some_and(|typing| typing.failure.is_some()));
    typing.filter(|typing| typing.verdict() == TypingVerdict::Typed)
}

/// Whether the expression has the type that is ascribed to it. The answer is `None` if the checker cannot tell.
pub fn is_typed(calculus: &'static Calculus, problem: &TypingProblem) -> Decision {
    let verdict = check(calculus, problem).ok()?.verdict();
    (verdict != TypingVerdict::NeedsAnnotation).then_some(verdict == TypingVerdict::Typed)
}

/// Explains why an expression lacks the type that is ascribed to it. The text starts with `: `, so that it can end a
/// message. It is empty if the checker gives no reason.
pub fn type_error_suffix(calculus: &'static Calculus, problem: &TypingProblem) -> String {
    let failure = check(calculus, problem).ok().and_then(|typing| typing.failure);
    let why = |failure| {
        format!(": {}", type_error_message(Printer::new(calculus, OutputSyntax::Paper), &problem.expr, &failure))
    };
    failure.map(why).unwrap_or_default()
}

/// Checks that `Γ ⊢ t : A` implies `Γ̄ ⊢ t̄ : Ā`, and that translating the types in `t` preserves their domains.
pub fn type_soundness(system: &SystemUnderTest, problem: &TypingProblem, tally: &mut CheckTally) -> CheckResult {
    let (Some(translator), Some(typing)) = (system.translator, typed(system.calculus, problem, tally)) else {
        return Ok(());
    };
    let image = match (system.definitions.typed_image)(translator, &typing) {
        Err(TranslationError::NotIntuitionistic(_)) => return tally.skip_classical(),
        image => image.ok().flatten(),
    };
    let Some(image) = image else { return tally.give_up() };
    let target = translator.target();
    tally.check(forms_in(&problem.expr), is_typed(target, &image), || {
        let reason = format!("the image does not have the translated type{}", type_error_suffix(target, &image));
        Violation::in_term(reason).showing("image", target, &image.expr)
    })?;
    domain_soundness(system, problem, tally)
}

/// Checks §5.2 of the paper: `Δ ⊢ A : D` implies `Δ ⊢ A* : D`, and also `Δ ⊢ Ā : Prop` if `D` is `Prop`.
pub fn domain_soundness(system: &SystemUnderTest, problem: &TypingProblem, tally: &mut CheckTally) -> CheckResult {
    let has_domains =
        |translator: &Translator| system.calculus.level() >= TypeLevel::Omega && translator.is_into_lambda();
    let Some(translator) = system.translator.filter(has_domains) else { return Ok(()) };
    let distinct_parts = DistinctParts::of(system.calculus, &problem.expr);
    // The checker takes only terms, so a type `A` is checked inside the term `λf. f A`. That term has a type
    // `(∀X:D.B) → B` exactly when `A` has the domain `D`.
    let passed_to_function = |a: Expr| lam("f", Expr::new(Form::TypeApp, [bound(0), a]));
    for a in distinct_parts.all(|part| part.sort == Sort::Type) {
        let probe = TypingProblem { expr: passed_to_function(a.expr.clone()), ..problem.clone() };
        let Some(probe) = derive(translator.target(), &probe).ok().and_then(|typing| typing.elaborated()) else {
            continue;
        };
        // The checker has annotated `f` with a `∀`, which names no domain if that domain is `Prop`.
        let is_proposition = probe.expr.binder_annotation().is_some_and(|forall| forall.explicit_domain().is_none());
        // `star` is `A*`, and `bar` gives `Ā`.
        let star = (system.definitions.star)(translator.translation, &a.expr);
        for translated in [star].into_iter().chain(is_proposition.then(|| translator.translation.bar(&a.expr))) {
            // `with_reduct` puts the new term in the place of the probe, and keeps the type ascribed to the probe.
            let keeps_domain = is_typed(translator.target(), &probe.with_reduct(passed_to_function(translated)));
            tally.check([DOMAINS], keeps_domain, || {
                Violation::at(&a.path, "the translated type does not have the type's domain")
            })?;
        }
    }
    Ok(())
}

/// Checks that a typable term has no infinite reduction. For the translation CGPS (continuation-and-garbage-passing
/// style) and a calculus of the paper, it also checks that each step lowers the bound, and that no reduction is longer
/// than the bound. With another translation or a user's calculus, a step may leave the image unchanged, so the bound
/// need not fall even though the term terminates.
pub fn termination(system: &SystemUnderTest, problem: &TypingProblem, tally: &mut CheckTally) -> CheckResult {
    let t = &problem.expr;
    if system.tested_rules().redex_count(t) == 0 || typed(system.calculus, problem, tally).is_none() {
        return Ok(());
    }
    let (outcome, graph) = termination::termination(system.tested_rules(), t);
    tally.out_of_fuel_count += u64::from(matches!(outcome, Termination::OutOfFuel));
    let cases: BTreeSet<CoveredCase> =
        system.tested_rules().redexes(t).flat_map(|redex| system.cases_of_step(t, &redex)).collect();
    tally.check(cases, outcome.decision(), || match &outcome {
        Termination::SelfEmbeds(reduct) => Violation::in_term(
            "what was reduced is a part of the reduct again, so the term never stops",
        )
        .showing("reduct", system.calculus, reduct),
        _ => Violation::in_term("a reduction comes back to an earlier term"),
    })?;
    // Where there is no translation, as in `lambda2`, a λ-term serves as its own image. A term of λ̄μμ̃ that is not
    // intuitionistic has no image, and so no bound.
    let image = |t: &Expr| system.translator.map_or_else(|| Ok(t.clone()), |translator| translator.image(t));
    let has_bound =
        system.translator.map_or(system.calculus.has_forms_of(&LAMBDA), |chosen| *chosen.translation == CGPS);
    let is_calculus_of_paper = system.calculus.is_from_paper();
    if !has_bound || !is_calculus_of_paper || matches!(image(t), Err(TranslationError::NotIntuitionistic(_))) {
        return Ok(());
    }
    let bound_of = |t: &Expr| translate::longest_reduction_length(&image(t).ok()?, BOUND_FUEL);
    let Some(before) = bound_of(t) else { return tally.give_up() };
    for (redex, u) in system.steps(t) {
        let falls = bound_of(&u).map(|after| after < before);
        tally.check([BOUND], falls, || {
            Violation::in_step(&redex, format!("the step does not lower the bound, {before}"))
        })?;
    }
    graph.longest().map_or(Ok(()), |longest| {
        let reason = || format!("a reduction has {longest} steps, and the bound is {before}");
        tally.check([BOUND], longest as u64 <= before, || Violation::in_term(reason()))
    })
}
