//! This file checks the claims about the maps between the calculi, in §3 and §4.3 of the paper.
//!
//! Each of λ, λJ, λJm and λJms embeds in the next, and the last in λJmse. The embedding into λJms is `s`, and `†` maps
//! back from it. The embedding into λJmse is `e`, and `°` maps back from it. The *lazy π* is a variant of the usual,
//! *eager*, rule π that moves arguments inwards only as far as the first selection `(x) c`.

use super::typing::is_typed;
use crate::logic::calculus::{Calculus, J, JM, JMS, JMSE, LMMT};
use crate::logic::rewrite::Rules;
use crate::logic::rewrite::search::{normal_form, reaches_or_is};
use crate::logic::syntax::build::{cons, generalised_app};
use crate::logic::syntax::{Expr, Sort, TypingProblem};
use crate::logic::translate::{MU_NORMAL, Successor, Translator};
use crate::logic::typing::derive;
use crate::logic::verify::cases::{CoveredCase, LAZY_PI, forms_in};
use crate::logic::verify::subject::SystemUnderTest;
use crate::logic::verify::tally::{CheckResult, CheckTally, Decision, Violation};
use crate::support::limit::with_stack_guard;

/// A test counts its checks by kind, or *case*. This case is for the checks about a map alone, and not about a step.
const MAP: CoveredCase = CoveredCase::Other("map");

/// Returns the calculus in which this one embeds.
fn next_calculus(calculus: &Calculus) -> &'static Calculus {
    [&J, &JM, &JMS].into_iter().find(|next| next.place_in_spectrum() > calculus.place_in_spectrum()).unwrap_or(&JMSE)
}

/// Checks that for each step `t → u`, `follows` holds between `map(t)` and `map(u)`.
fn check_each_step(
    subject: &SystemUnderTest,
    t: &Expr,
    evidence: &mut CheckTally,
    map: impl Fn(&Expr) -> Option<Expr>,
    follows: impl Fn(&Expr, &Expr) -> Decision,
    reason: &str,
) -> CheckResult {
    let before = map(t);
    subject.steps(t).try_for_each(|(redex, u)| {
        let decision = before.as_ref().zip(map(&u)).and_then(|(before, after)| follows(before, &after));
        evidence.check(subject.cases_of_step(t, &redex), decision, || Violation::in_step(&redex, reason))
    })
}

/// Checks that a typable term still has its type once it is converted to the calculus `to`.
fn check_type_is_kept(
    subject: &SystemUnderTest,
    problem: &TypingProblem,
    to: &'static Calculus,
    evidence: &mut CheckTally,
) -> CheckResult {
    // An untypable term is not counted as skipped, because the other checks of the same claim still apply to it.
    let Some(t) = derive(subject.calculus, problem).ok().and_then(|typing| typing.elaborated()) else { return Ok(()) };
    let decision =
        subject.convert(&t.expr, subject.calculus, to).and_then(|mapped| is_typed(to, &t.with_reduct(mapped)));
    evidence.check([CoveredCase::Other("type")], decision, || {
        Violation::in_term(format!("in {} the term does not have its type", to.id))
    })
}

/// Checks §3.2: each embedding preserves types.
pub fn embedding(subject: &SystemUnderTest, problem: &TypingProblem, evidence: &mut CheckTally) -> CheckResult {
    check_type_is_kept(subject, problem, next_calculus(subject.calculus), evidence)
}

/// Checks §4.3: translating a term directly gives the same λ-term as embedding it first and then translating it. This
/// is checked for the embeddings into the next calculus and into λJmse.
pub fn coherence(
    subject: &SystemUnderTest,
    TypingProblem { expr: t, .. }: &TypingProblem,
    evidence: &mut CheckTally,
) -> CheckResult {
    let Some(translator) = subject.translator else { return Ok(()) };
    let direct_image = (subject.definitions.image)(translator, t).ok();
    let next = next_calculus(subject.calculus);
    let targets = [next].into_iter().chain((next != &JMSE).then_some(&JMSE));
    for to in targets.filter(|to| translator.translation.covers(to)) {
        let embedded = subject.convert(t, subject.calculus, to);
        let image_of_embedded =
            embedded.and_then(|embedded| Translator { source: to, ..translator }.image(&embedded).ok());
        let agree = direct_image.as_ref().zip(image_of_embedded).map(|(one, other)| *one == other);
        evidence
            .check(forms_in(t), agree, || Violation::in_term(format!("in {} the term has another image", to.id)))?;
    }
    Ok(())
}

/// Checks §3.1: λJmse and the intuitionistic fragment of λ̄μμ̃ have the same terms, steps and types. A term's *twin* is
/// the corresponding term of the other calculus.
pub fn fragment(subject: &SystemUnderTest, problem: &TypingProblem, evidence: &mut CheckTally) -> CheckResult {
    let t = &problem.expr;
    let calculus = subject.calculus;
    let twin_calculus = if calculus.has_covariables() { &JMSE } else { &LMMT };
    let Some(twin) = subject.convert(t, calculus, twin_calculus) else { return evidence.skip_classical() };
    let comes_back = subject.convert(&twin, twin_calculus, calculus).as_ref() == Some(t);
    evidence.check([MAP], comes_back, || Violation::in_term("the twin of its twin is another term"))?;
    let rules = twin_calculus.rules();
    for (redex, u) in subject.steps(t) {
        let twin_reduct = rules.at(&twin, &redex.path).map(|redex| redex.contract(&twin));
        let corresponds = twin_reduct.is_some() && twin_reduct == subject.convert(&u, calculus, twin_calculus);
        evidence.check([CoveredCase::Rule(redex.rule.id)], corresponds, || {
            Violation::in_step(&redex, "the twin does not take this step")
        })?;
    }
    for redex in rules.redexes(&twin) {
        let corresponds = subject.rules.at(t, &redex.path).is_some();
        evidence.check([MAP], corresponds, || Violation::at(&redex.path, "only the twin has a redex here"))?;
    }
    // A command of λ̄μμ̃ has no type.
    if calculus.sort_of(t) != Sort::Term {
        Ok(())
    } else {
        check_type_is_kept(subject, problem, twin_calculus, evidence)
    }
}

/// Checks §3.3: `t →σ* s(t†)`, and `t → u` implies `t† →* u†` with the lazy π.
pub fn dagger(subject: &SystemUnderTest, problem: &TypingProblem, evidence: &mut CheckTally) -> CheckResult {
    let t = &problem.expr;
    let round_trip = subject.convert(t, &JMS, &JM).and_then(|in_jm| subject.convert(&in_jm, &JM, &JMS));
    let reaches_round_trip =
        round_trip.and_then(|round_trip| reaches_by_one_rule(subject.rules, "sigma", t, &round_trip));
    evidence.check([MAP], reaches_round_trip, || Violation::in_term("no σ-steps lead from t to s(t†)"))?;
    let Ok(lazy_rules) = (subject.definitions.lazy_rules)(&JM) else { return Ok(()) };
    let to_jm = |t: &Expr| subject.convert(t, &JMS, &JM);
    let follows = |t: &Expr, u: &Expr| reaches_or_is(lazy_rules, t, u);
    check_each_step(subject, t, evidence, to_jm, follows, "no steps lead from t† to u†")?;
    // The steps that the eager π cannot simulate are counted as a case of their own. The test must meet some, or it has
    // not shown why the claim needs the lazy π.
    for (_, u) in subject.steps(t).filter(|(redex, _)| redex.rule.id == "pi") {
        let is_simulated_eagerly = to_jm(t).zip(to_jm(&u)).and_then(|(from, to)| reaches_or_is(JM.rules(), &from, &to));
        evidence.cases.extend((is_simulated_eagerly == Some(false)).then(|| (LAZY_PI, evidence.count(LAZY_PI) + 1)));
    }
    Ok(())
}

/// Whether `from →* to` by the rule with this id. Often `to` is the normal form, and then no search is needed.
fn reaches_by_one_rule(rules: Rules, id: &str, from: &Expr, to: &Expr) -> Decision {
    let rule = rules.only(|rule| rule.id == id);
    if normal_form(rule, from).as_ref() == Some(to) { Some(true) } else { reaches_or_is(rule, from, to) }
}

/// Checks §3.3: `e(t°) →μ* t`.
pub fn circle(
    subject: &SystemUnderTest,
    TypingProblem { expr: t, .. }: &TypingProblem,
    evidence: &mut CheckTally,
) -> CheckResult {
    let round_trip = subject.convert(t, &JMSE, &JMS).and_then(|in_jms| subject.convert(&in_jms, &JMS, &JMSE));
    let reaches_original = round_trip.and_then(|round_trip| reaches_by_one_rule(subject.rules, "mu", &round_trip, t));
    evidence.check([MAP], reaches_original, || Violation::in_term("no μ-steps lead from e(t°) to t"))
}

/// Checks §3.3: the paper's recursively defined map `μ` gives the μ-normal form of `t`.
pub fn mu_nf(
    subject: &SystemUnderTest,
    TypingProblem { expr: t, .. }: &TypingProblem,
    evidence: &mut CheckTally,
) -> CheckResult {
    match Translator::new(&MU_NORMAL, Successor::Identity, &JMSE).and_then(|mu| mu.image(t)) {
        Ok(mapped) => check_is_normal_form(subject, "mu", t, &mapped, evidence),
        Err(_) => evidence.give_up(),
    }
}

/// Computes `π(t)` by the paper's recursion. Once the children are normal, `t(u, l)(u′, l′)` becomes
/// `t(u, l @ (u′, l′))`, where `@` appends the outer argument to `l`.
fn pi_normal_form(subject: &SystemUnderTest, expr: &Expr) -> Expr {
    let node = with_stack_guard(|| expr.map_children(|_, child| pi_normal_form(subject, child)));
    match node.as_gapp().and_then(|(head, u1, l1)| Some((head.as_gapp()?, cons(u1.clone(), l1.clone())))) {
        Some(((t, u, l), s)) => generalised_app(t.clone(), u.clone(), subject.append(l, &s)),
        None => node,
    }
}

/// Checks §3.3: `π(t)` is the π-normal form of `t`, and `t → u` with the lazy π implies `π(t) →* π(u)` with the eager
/// π.
pub fn pi_nf(
    subject: &SystemUnderTest,
    TypingProblem { expr: t, .. }: &TypingProblem,
    evidence: &mut CheckTally,
) -> CheckResult {
    check_is_normal_form(subject, "pi", t, &pi_normal_form(subject, t), evidence)?;
    let Ok(rules) = (subject.definitions.lazy_rules)(subject.calculus) else { return Ok(()) };
    // If the user has chosen some rules, the same choice is made among the lazy rules.
    let only = subject.selected_rules.map(|only| rules.only(|rule| only.iter().any(|chosen| chosen.id == rule.id)));
    let follows = |t: &Expr, u: &Expr| reaches_or_is(subject.rules, t, u);
    let reason = "no steps lead from π(t) to π(u)";
    check_each_step(
        &SystemUnderTest { rules, selected_rules: only, is_lazy: true, ..*subject },
        t,
        evidence,
        |t| Some(pi_normal_form(subject, t)),
        follows,
        reason,
    )
}

/// Checks that `mapped` is the normal form of `t` under the one rule with this id.
fn check_is_normal_form(
    subject: &SystemUnderTest,
    id: &str,
    t: &Expr,
    mapped: &Expr,
    evidence: &mut CheckTally,
) -> CheckResult {
    let agree = normal_form(subject.rules.only(|rule| rule.id == id), t).map(|normal| normal == *mapped);
    evidence
        .check([MAP], agree, || Violation::in_term(format!("the map does not give the term's normal form under {id}")))
}
