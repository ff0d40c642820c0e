//! Every property can fail: each test breaks a rule or a clause, and a run finds the counterexample.

use super::runs::{on, problem, run};
use crate::logic::calculus::{Calculus, J, JM, JMS, JMSE, W_JMSE};
use crate::logic::library::EMPTY;
use crate::logic::syntax::build::{app, arrow, bot, braces, cut, free, generalised_app, lam};
use crate::logic::syntax::{Expr, Form, TypingProblem};
use crate::logic::translate::{Translation, Translator, convert};
use crate::logic::verify::claims::typing::domain_soundness;
use crate::logic::verify::stated::paper;
use crate::logic::verify::system_under_test::{Definitions, PAPER};
use crate::logic::verify::tally::CheckTally;
use crate::logic::verify::{Sample, SystemUnderTest};
use crate::support::source::Source;

/// The rules are changed by this line of a theory.
fn with_line(line: &'static str) -> impl Fn(SystemUnderTest) -> SystemUnderTest {
    move |system| {
        let text = format!("calculus broken extends {}\n{line}", system.calculus.id);
        let library = EMPTY.with([Source::new("broken.theory", &text)]).unwrap();
        SystemUnderTest { rules: library.calculi[0].rules(), ..system }
    }
}

fn with_definitions(definitions: Definitions) -> impl Fn(SystemUnderTest) -> SystemUnderTest {
    move |system| SystemUnderTest { definitions, ..system }
}

fn with_translation(id: &'static str) -> impl Fn(SystemUnderTest) -> SystemUnderTest {
    move |system| {
        let translation = Translation::named(id).unwrap();
        SystemUnderTest { translator: system.translator.map(|own| Translator { translation, ..own }), ..system }
    }
}

/// The broken system has a counterexample, for this reason, and the same term does not refute the sound system.
#[track_caller]
fn assert_refuted(
    id: &str,
    calculus: &'static Calculus,
    breaking: impl Fn(SystemUnderTest) -> SystemUnderTest,
    reason: &str,
) {
    let (property, system) = on(id, calculus, None);
    let found = run(property, breaking(system), Sample::UpTo(12)).counterexample.expect("a counterexample");
    assert!(found.violation.reason.contains(reason), "{}", found.violation.reason);
    super::harness::try_once(property, &system, &found.problem, &mut CheckTally::default()).unwrap();
}

const BETA_FORGETS_THE_BODY: &str = r"rule beta: (\x. t) (u :: l) => u l";
const PI_FORGETS_L: &str = "rule pi: {t l} E => t E";
const PI_FORGETS_S: &str = "rule pi: t(u, l)(u', l') => t(u, l)";

#[test]
fn simulation_needs_the_garbage() {
    assert_refuted("simulation", &JMSE, with_translation("cps"), "equal");
}

#[test]
fn weak_simulation_needs_the_right_beta() {
    assert_refuted("weak-simulation", &JMSE, with_line(BETA_FORGETS_THE_BODY), "no β-path");
}

#[test]
fn subject_reduction_needs_the_right_beta() {
    assert_refuted("subject-reduction", &JMSE, with_line(BETA_FORGETS_THE_BODY), "`|- u : A` is false");
}

#[test]
fn type_soundness_needs_the_clauses_that_go_with_the_types() {
    let typed_image = |translator: Translator, typing: &_| {
        let Some(sound) = translator.typed_image(typing)? else { return Ok(None) };
        let simple = Translator { translation: Translation::named("cgps-simple").unwrap(), ..translator };
        Ok(Some(sound.with_reduct(simple.image(&typing.problem.expr)?)))
    };
    assert_refuted("type-soundness", &JMSE, with_definitions(Definitions { typed_image, ..PAPER }), "translated type");
    let star = |_: &Translation, a: &Expr| arrow(a.clone(), bot());
    assert_refuted("type-soundness", &W_JMSE, with_definitions(Definitions { star, ..PAPER }), "domain");
}

#[test]
fn termination_needs_steps_that_get_somewhere() {
    assert_refuted("termination", &JMSE, with_line("rule epsilon: {c} => {c}"), "comes back");
}

#[test]
fn forks_join_only_with_the_right_pi() {
    for id in ["local-confluence", "confluence"] {
        assert_refuted(id, &JMSE, with_line(PI_FORGETS_L), "no common");
    }
}

#[test]
fn the_grammar_of_normal_forms_needs_each_rule_and_no_more() {
    for line in ["without beta", "without pi", "without sigma", "without epsilon", "without mu"] {
        assert_refuted("normal-forms", &JMSE, with_line(line), "lacks");
    }
    assert_refuted("normal-forms", &JMSE, with_line("rule epsilon: {t l} => t"), "has this reducible");
}

#[test]
fn append_must_be_eager() {
    let append = |calculus: &Calculus, l: &Expr, other: &Expr, _| match l.as_selection() {
        Some(c) if other.form() != Form::Nil => l.rebind(Form::Selection, cut(braces(c.clone()), other.shift(1))),
        _ => calculus.append(l, other, false),
    };
    assert_refuted("append", &JMSE, with_definitions(Definitions { append, ..PAPER }), "append fails");
}

/// The maps, but each result has the children of its applications exchanged.
const EXCHANGING: Definitions = Definitions {
    convert: |expr, from, to| {
        let exchange = |part: &Expr, _| {
            part.as_generalised_app().map(|(t, u, l)| generalised_app(u.clone(), t.clone(), l.clone()))
        };
        Ok(convert(expr, from, to)?.rewrite(exchange))
    },
    ..PAPER
};

#[test]
fn an_embedding_needs_its_clause() {
    assert_refuted("embedding", &J, with_definitions(EXCHANGING), "");
    assert_refuted("embedding", &JM, with_line(PI_FORGETS_S), "no steps");
}

#[test]
fn coherence_needs_the_unit_on_a_variable() {
    assert_refuted("coherence", &J, with_translation("cgps-simple"), "another image");
}

#[test]
fn the_fragment_needs_the_same_rules() {
    assert_refuted("fragment", &JMSE, with_line(PI_FORGETS_L), "does not take this step");
    assert_refuted("fragment", &JMSE, with_line("without epsilon"), "only the twin");
}

#[test]
fn dagger_needs_its_clause() {
    assert_refuted("dagger", &JMS, with_definitions(EXCHANGING), "no σ-steps");
    assert_refuted("dagger", &JMS, with_line(BETA_FORGETS_THE_BODY), "from t† to u†");
}

#[test]
fn circle_needs_the_right_rules() {
    assert_refuted("circle", &JMSE, with_line("without mu"), "no μ-steps");
    assert_refuted("circle", &JMSE, with_line(PI_FORGETS_L), "circle[[t]] =+> circle[[u]]");
}

#[test]
fn the_normal_form_maps_need_the_right_rules() {
    assert_refuted("mu-nf", &JMSE, with_line("without mu"), "normal form");
    // This ε sees a difference that μ removes.
    let only_before_a_selection = "rule epsilon: {t (x) c} => {t (t :: [])}";
    assert_refuted("mu-nf", &JMSE, with_line(only_before_a_selection), "mu-normal[[t]] =*> mu-normal[[u]]");
    assert_refuted("pi-nf", &J, with_line(PI_FORGETS_S), "normal form");
    assert_refuted("pi-nf", &J, with_line("without beta"), "from π(t) to π(u)");
}

#[test]
fn the_lemma_needs_the_garbage_to_be_passed_on() {
    let colon =
        |translator: Translator, t: &Expr, given: &[&Expr]| translator.colon(t, &[&lam("z", free("z")), given[1]]);
    assert_refuted("lemma", &JMSE, with_definitions(Definitions { colon, ..PAPER }), "item");
}

#[test]
fn each_item_of_the_lemmas_can_fail() {
    let unequal = Definitions {
        // It forgets G, and holds the sizes of T and K, which no substitution and no step can change.
        colon: |_, t, given| Some(app(free(format!("{} {}", t.size(), given[1].size()).as_str()), given[1].clone())),
        star: |_, a| arrow(a.clone(), free(a.size().to_string().as_str())),
        ..PAPER
    };
    let case: TypingProblem = problem(&W_JMSE, r"/\X. \x. \y. {x ((\Y. Y) X :: y :: [])}");
    let (_, sound) = on("lemma", &W_JMSE, None);
    let broken = SystemUnderTest { definitions: unequal, ..sound };
    for item in paper::lemma(&sound) {
        let claims = paper::read(&[item], &sound).unwrap();
        let try_on = |system: &SystemUnderTest, tally: &mut CheckTally| match &claims[..] {
            [] => domain_soundness(system, &case, tally),
            claims => paper::try_on(claims, system, &case, tally),
        };
        let mut tally = CheckTally::default();
        try_on(&sound, &mut tally).unwrap();
        assert!(tally.checks > 0 && tally.undecided == 0, "{item}");
        assert!(try_on(&broken, &mut tally).is_err(), "{item}");
    }
}
