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
use crate::logic::verify::system_under_test::SystemUnderTest;
use crate::logic::verify::tally::{CheckResult, CheckTally, Decision, Violation};
use crate::support::limit::with_stack_guard;

/// The case of a check about a map alone, and not about a step.
const MAP: CoveredCase = CoveredCase::Other("map");

/// Returns the calculus in which this one embeds.
fn next_calculus(calculus: &Calculus) -> &'static Calculus {
    [&J, &JM, &JMS].into_iter().find(|next| next.place_in_spectrum() > calculus.place_in_spectrum()).unwrap_or(&JMSE)
}

/// Checks that for each step `t → u`, `follows` holds between `map(t)` and `map(u)`.
fn check_each_step(
    system: &SystemUnderTest,
    t: &Expr,
    tally: &mut CheckTally,
    map: impl Fn(&Expr) -> Option<Expr>,
    follows: impl Fn(&Expr, &Expr) -> Decision,
    reason: &str,
) -> CheckResult {
    let before = map(t);
    system.steps(t).try_for_each(|(redex, u)| {
        let decision = before.as_ref().zip(map(&u)).and_then(|(before, after)| follows(before, &after));
        tally.check(system.cases_of_step(t, &redex), decision, || Violation::in_step(&redex, reason))
    })
}

/// Checks that a typable term still has its type once it is converted to the calculus `to`.
fn check_type_is_kept(
    system: &SystemUnderTest,
    problem: &TypingProblem,
    to: &'static Calculus,
    tally: &mut CheckTally,
) -> CheckResult {
    // An untypable term is not counted as skipped, because the other checks of the same claim still apply to it.
    let Some(t) = derive(system.calculus, problem).ok().and_then(|typing| typing.elaborated()) else { return Ok(()) };
    let decision = system.convert(&t.expr, system.calculus, to).and_then(|mapped| is_typed(to, &t.with_reduct(mapped)));
    tally.check([CoveredCase::Other("type")], decision, || {
        Violation::in_term(format!("in {} the term does not have its type", to.id))
    })
}

/// Checks §3.2: each embedding preserves types.
pub fn embedding(system: &SystemUnderTest, problem: &TypingProblem, tally: &mut CheckTally) -> CheckResult {
    check_type_is_kept(system, problem, next_calculus(system.calculus), tally)
}

/// Checks §4.3: translating a term directly gives the same λ-term as embedding it first and then translating it. This
/// is checked for the embeddings into the next calculus and into λJmse.
pub fn coherence(
    system: &SystemUnderTest,
    TypingProblem { expr: t, .. }: &TypingProblem,
    tally: &mut CheckTally,
) -> CheckResult {
    let Some(translator) = system.translator else { return Ok(()) };
    let direct_image = (system.definitions.image)(translator, t).ok();
    let next = next_calculus(system.calculus);
    let targets = [next].into_iter().chain((next != &JMSE).then_some(&JMSE));
    for to in targets.filter(|to| translator.translation.covers(to)) {
        let embedded = system.convert(t, system.calculus, to);
        let image_of_embedded =
            embedded.and_then(|embedded| Translator { source: to, ..translator }.image(&embedded).ok());
        let agree = direct_image.as_ref().zip(image_of_embedded).map(|(one, other)| *one == other);
        tally.check(forms_in(t), agree, || Violation::in_term(format!("in {} the term has another image", to.id)))?;
    }
    Ok(())
}

/// Checks §3.1: λJmse and the intuitionistic fragment of λ̄μμ̃ have the same terms, steps and types. A term's *twin* is
/// the corresponding term of the other calculus.
pub fn fragment(system: &SystemUnderTest, problem: &TypingProblem, tally: &mut CheckTally) -> CheckResult {
    let t = &problem.expr;
    let calculus = system.calculus;
    let twin_calculus = if calculus.has_covariables() { &JMSE } else { &LMMT };
    // A term of λ̄μμ̃ has no twin if it is classical, that is, outside the intuitionistic fragment.
    let Some(twin) = system.convert(t, calculus, twin_calculus) else { return tally.skip_classical() };
    let comes_back = system.convert(&twin, twin_calculus, calculus).as_ref() == Some(t);
    tally.check([MAP], comes_back, || Violation::in_term("the twin of its twin is another term"))?;
    let rules = twin_calculus.rules();
    for (redex, u) in system.steps(t) {
        let twin_reduct = rules.at(&twin, &redex.path).map(|redex| redex.contract(&twin));
        let corresponds = twin_reduct.is_some() && twin_reduct == system.convert(&u, calculus, twin_calculus);
        tally.check([CoveredCase::Rule(redex.rule.id)], corresponds, || {
            Violation::in_step(&redex, "the twin does not take this step")
        })?;
    }
    for redex in rules.redexes(&twin) {
        let corresponds = system.rules.at(t, &redex.path).is_some();
        tally.check([MAP], corresponds, || Violation::at(&redex.path, "only the twin has a redex here"))?;
    }
    // A command of λ̄μμ̃ has no type.
    if calculus.sort_of(t) != Sort::Term { Ok(()) } else { check_type_is_kept(system, problem, twin_calculus, tally) }
}

/// Checks §3.3: `t →σ* s(t†)`, and `t → u` implies `t† →* u†` with the lazy π.
pub fn dagger(system: &SystemUnderTest, problem: &TypingProblem, tally: &mut CheckTally) -> CheckResult {
    let t = &problem.expr;
    let round_trip = system.convert(t, &JMS, &JM).and_then(|in_jm| system.convert(&in_jm, &JM, &JMS));
    let reaches_round_trip =
        round_trip.and_then(|round_trip| reaches_by_one_rule(system.rules, "sigma", t, &round_trip));
    tally.check([MAP], reaches_round_trip, || Violation::in_term("no σ-steps lead from t to s(t†)"))?;
    let Ok(lazy_rules) = (system.definitions.lazy_rules)(&JM) else { return Ok(()) };
    let to_jm = |t: &Expr| system.convert(t, &JMS, &JM);
    let follows = |t: &Expr, u: &Expr| reaches_or_is(lazy_rules, t, u);
    check_each_step(system, t, tally, to_jm, follows, "no steps lead from t† to u†")?;
    // The steps that the eager π cannot simulate are counted as a case of their own. The test must meet such a step, or
    // it has not shown why the claim needs the lazy π.
    for (_, u) in system.steps(t).filter(|(redex, _)| redex.rule.id == "pi") {
        let is_simulated_eagerly = to_jm(t).zip(to_jm(&u)).and_then(|(from, to)| reaches_or_is(JM.rules(), &from, &to));
        if is_simulated_eagerly == Some(false) {
            let count = tally.count(LAZY_PI) + 1;
            tally.cases.insert(LAZY_PI, count);
        }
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
    system: &SystemUnderTest,
    TypingProblem { expr: t, .. }: &TypingProblem,
    tally: &mut CheckTally,
) -> CheckResult {
    let round_trip = system.convert(t, &JMSE, &JMS).and_then(|in_jms| system.convert(&in_jms, &JMS, &JMSE));
    let reaches_original = round_trip.and_then(|round_trip| reaches_by_one_rule(system.rules, "mu", &round_trip, t));
    tally.check([MAP], reaches_original, || Violation::in_term("no μ-steps lead from e(t°) to t"))
}

/// Checks §3.3: the paper's recursively defined map `μ` gives the μ-normal form of `t`.
pub fn mu_nf(
    system: &SystemUnderTest,
    TypingProblem { expr: t, .. }: &TypingProblem,
    tally: &mut CheckTally,
) -> CheckResult {
    match Translator::new(&MU_NORMAL, Successor::Identity, &JMSE).and_then(|mu| mu.image(t)) {
        Ok(mapped) => check_is_normal_form(system, "mu", t, &mapped, tally),
        Err(_) => tally.give_up(),
    }
}

/// Computes `π(t)` by the paper's recursion. Once the children are normal, `t(u, l)(u′, l′)` becomes
/// `t(u, l @ (u′, l′))`, where `@` appends the outer argument to `l`.
fn pi_normal_form(system: &SystemUnderTest, expr: &Expr) -> Expr {
    let node = with_stack_guard(|| expr.map_children(|_, child| pi_normal_form(system, child)));
    if let Some((head, outer_u, outer_l)) = node.as_generalised_app()
        && let Some((t, u, l)) = head.as_generalised_app()
    {
        let outer_argument = cons(outer_u.clone(), outer_l.clone());
        return generalised_app(t.clone(), u.clone(), system.append(l, &outer_argument));
    }
    node
}

/// Checks §3.3: `π(t)` is the π-normal form of `t`, and `t → u` with the lazy π implies `π(t) →* π(u)` with the eager
/// π.
pub fn pi_nf(
    system: &SystemUnderTest,
    TypingProblem { expr: t, .. }: &TypingProblem,
    tally: &mut CheckTally,
) -> CheckResult {
    check_is_normal_form(system, "pi", t, &pi_normal_form(system, t), tally)?;
    let Ok(rules) = (system.definitions.lazy_rules)(system.calculus) else { return Ok(()) };
    // If the user has chosen some rules, the same choice is made among the lazy rules.
    let selected_rules =
        system.selected_rules.map(|selected| rules.only(|rule| selected.iter().any(|chosen| chosen.id == rule.id)));
    let follows = |t: &Expr, u: &Expr| reaches_or_is(system.rules, t, u);
    let reason = "no steps lead from π(t) to π(u)";
    let lazy_system = SystemUnderTest { rules, selected_rules, is_lazy: true, ..*system };
    check_each_step(&lazy_system, t, tally, |t| Some(pi_normal_form(system, t)), follows, reason)
}

/// Checks that `mapped` is the normal form of `t` under the one rule with this id.
fn check_is_normal_form(
    system: &SystemUnderTest,
    id: &str,
    t: &Expr,
    mapped: &Expr,
    tally: &mut CheckTally,
) -> CheckResult {
    let agree = normal_form(system.rules.only(|rule| rule.id == id), t).map(|normal| normal == *mapped);
    tally.check([MAP], agree, || Violation::in_term(format!("the map does not give the term's normal form under {id}")))
}
