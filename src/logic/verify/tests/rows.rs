//! Each row of the table, with a fault planted in just the case that is hardest for it to meet.

use super::runs::to_the_end;
use crate::logic::calculus::{Calculus, LMMT, Unsupported, operator_rules};
use crate::logic::rewrite::{
    BinderGroup, Class, LeftSide, MetavariableAddress, Pattern, Reindexing, Rule, Rules, Template,
};
use crate::logic::syntax::build::{bot, bound, braces, cut, lam, nil};
use crate::logic::syntax::{Expr, Form, Path, Sort};
use crate::logic::translate::{CGPS, Translator};
use crate::logic::verify::cases::{LAZY_PI, forms_in};
use crate::logic::verify::system_under_test::{Definitions, PAPER};
use crate::logic::verify::tally::CheckTally;
use crate::logic::verify::{Claim, CoveredCase, Property, Shard, SystemUnderTest, Trial, claims, critical_pairs};

fn junk() -> Expr {
    lam("x", lam("y", lam("z", bound(2))))
}

/// A right side that has nothing to do with the left.
fn junk_for(calculus: &Calculus, pattern: &Pattern) -> Template {
    let node = |form: Form, parts: &[Template]| Template::Node(form, parts.to_vec());
    let under = |body: Template| node(Form::Lam("x".into()), &[body]);
    let term = under(under(under(Template::Bound(vec![BinderGroup::One("x".into()); 2]))));
    let end = if calculus.has_covariables() { Form::Free("k".into()) } else { Form::Nil };
    let command = node(Form::Cut, &[term.clone(), node(end, &[])]);
    // The one rule that starts with a context is of terms.
    let Pattern::Node(form, _) = pattern else { return term };
    match calculus.signature().sort_of(*form).unwrap() {
        Sort::Term => term,
        Sort::Command => command,
        Sort::CoTerm => node(Form::Selection("x".into()), &[if calculus.has_commands() { command } else { term }]),
        Sort::Type => node(Form::Bot, &[]),
    }
}

fn replaced(rules: Rules, id: &str, template: impl Fn(&Rule) -> Template) -> Rules {
    let broken = |rule: &Rule| &*Box::leak(Box::new(Rule { template: template(rule), ..rule.clone() }));
    Rules::new(rules.iter().map(|rule| if rule.id == id { broken(rule) } else { rule }))
}

/// With one more rule, which makes junk of what has this pattern and of nothing else.
fn trapped(calculus: &Calculus, rules: Rules, pattern: Pattern) -> Rules {
    let template = junk_for(calculus, &pattern);
    let left = LeftSide { patterns: vec![pattern], ..LeftSide::default() };
    let trap = Rule { id: "trap", left, template, ..rules.iter().next().unwrap().clone() };
    Rules::new(rules.iter().chain([&*Box::leak(Box::new(trap))]))
}

fn pattern_of(calculus: &Calculus, fork: &Expr) -> Pattern {
    match fork.form() {
        Form::Free(metavariable) if let Some(class) = calculus.definition().name_table.class(metavariable) => {
            Pattern::Metavariable(Class::Defined(class))
        }
        Form::Free(_) => Pattern::Metavariable(Class::Any),
        Form::Bound(index) => Pattern::Bound(index),
        form => Pattern::Node(form, fork.children().iter().map(|part| pattern_of(calculus, part)).collect()),
    }
}

/// The lazy rules, broken on `t(u, x. t(u, l))(u, l)`, where they differ from the eager ones.
fn trapped_when_lazy(calculus: &Calculus) -> Result<Rules, Unsupported> {
    let any = || Pattern::Metavariable(Class::Any);
    let applied = |t: Pattern, l: Pattern| Pattern::Node(Form::GeneralisedApp, vec![t, any(), l]);
    let selection = Pattern::Node(Form::Selection("x".into()), vec![applied(any(), any())]);
    Ok(trapped(calculus, calculus.lazy_rules()?, applied(applied(any(), selection), any())))
}

fn has(expr: &Expr, form: Form) -> bool {
    forms_in(expr).contains(&CoveredCase::of_form(form))
}

/// Whether a term has the form that the fewest terms of its calculus have.
fn has_rare_form(calculus: &Calculus, expr: &Expr) -> bool {
    has(expr, calculus.signature().forms(Sort::CoTerm).pop().unwrap_or(Form::App))
}

fn with_broken_definition(id: &str, system: &SystemUnderTest) -> Option<Definitions> {
    let calculus = system.calculus;
    Some(match id {
        "witness" => Definitions {
            witness: |translator, term, redex| {
                let extra = (redex.rule.id == "pi").then(Path::default);
                Ok(translator.proposed(term, redex)?.into_iter().chain(extra).collect())
            },
            ..PAPER
        },
        "substitution" if calculus.has_quantifiers() => Definitions {
            instantiate: |body, value| {
                body.instantiate(&if has(body, Form::TypeCons) && value.as_binder(Form::Forall).is_some() {
                    bot()
                } else {
                    value.clone()
                })
            },
            ..PAPER
        },
        "substitution" => Definitions {
            instantiate: |body, value| body.instantiate(&if body.form().is_coterm() { junk() } else { value.clone() }),
            ..PAPER
        },
        "weakening" => Definitions { shift: |expr, _| expr.clone(), ..PAPER },
        "append" => Definitions { append: |calculus, l, other, _| calculus.append(l, other, true), ..PAPER },
        "lazy-append" => Definitions {
            append: |calculus, l, other, is_lazy| match l.as_selection().filter(|_| is_lazy) {
                Some(c) => l.rebind(Form::Selection, cut(braces(cut(braces(c.clone()), nil())), other.shift(1))),
                None => calculus.append(l, other, is_lazy),
            },
            ..PAPER
        },
        "lemma" if calculus.has_type_operators() => Definitions {
            star: |with, a| if operator_rules().redex_count(a) > 0 { bot() } else { with.star(a) },
            ..PAPER
        },
        "type-soundness" if calculus.has_type_operators() => Definitions {
            star: |with, a| if a.as_binder(Form::TypeOperatorLam).is_some() { bot() } else { with.star(a) },
            ..PAPER
        },
        "append-typing" | "lemma" => Definitions {
            append: |calculus, l, other, _| match has_rare_form(calculus, l) || has_rare_form(calculus, other) {
                true => l.clone(),
                false => calculus.append(l, other, false),
            },
            ..PAPER
        },
        "type-soundness" | "colon-typing" => Definitions {
            typed_image: |translator, typing| {
                let is_broken = has_rare_form(translator.source, &typing.problem.expr);
                Ok(translator
                    .typed_image(typing)?
                    .map(|sound| if is_broken { sound.with_reduct(junk()) } else { sound }))
            },
            ..PAPER
        },
        "erasure" | "coherence" => Definitions {
            image: |translator, term| {
                if has_rare_form(translator.source, term) { Ok(junk()) } else { translator.image(term) }
            },
            ..PAPER
        },
        "dagger" => Definitions { lazy_rules: |calculus| Ok(calculus.rules()), ..PAPER },
        "pi-nf" => Definitions { lazy_rules: trapped_when_lazy, ..PAPER },
        _ => return None,
    })
}

fn broken(trial: &Trial) -> SystemUnderTest {
    let system = trial.system;
    let id = trial.property.id;
    if let Some(definitions) = with_broken_definition(id, &system) {
        return SystemUnderTest { definitions, ..system };
    }
    let calculus = system.calculus;
    let rules = system.rules;
    let beta_2 = if calculus.has_quantifiers() { "beta2" } else { "" };
    let rare = [
        LAZY_PI,
        CoveredCase::Overlap("pi", "pi"),
        CoveredCase::Rule("beta0"),
        CoveredCase::Rule(beta_2),
        CoveredCase::Rule("mu"),
        CoveredCase::Rule("pi"),
    ];
    let rules =
        match rare.into_iter().find(|case| trial.required_cases.contains(case)).unwrap_or(trial.required_cases[0]) {
            LAZY_PI => trapped_when_lazy(calculus).unwrap(),
            CoveredCase::Overlap(outer, inner) => {
                let pair = critical_pairs(calculus.signature(), rules)
                    .find(|pair| [pair.outer.rule.id, pair.inner.rule.id] == [outer, inner]);
                trapped(calculus, rules, pattern_of(calculus, &pair.unwrap().fork))
            }
            CoveredCase::Rule(rule) if id == "normal-forms" => rules.only(|other| other.id != rule),
            CoveredCase::Rule(rule) if id == "termination" => {
                replaced(rules, rule, |_| Template::Part(MetavariableAddress::default(), Reindexing::new(&[], &[])))
            }
            CoveredCase::Rule(rule) => replaced(rules, rule, |rule| junk_for(calculus, rule.pattern())),
            // The calculus has no critical pair, so its one case is a fork of two redexes apart.
            CoveredCase::Other(_) => trapped(calculus, rules, rules.iter().next().unwrap().pattern().clone()),
        };
    SystemUnderTest { rules, ..system }
}

fn name(Claim { property, system, .. }: &Claim) -> String {
    format!("{} in {} with {:?}", property.id, system.calculus.id, system.translator.map(|own| own.translation.id))
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn each_row_that_holds_finds_a_fault_in_its_rarest_case() {
    let mut missed = Vec::new();
    for claim in claims().unwrap().iter().filter(|claim| claim.refuted_on.is_none()) {
        // What it needs is settled before the fault is planted, so the fault cannot lead the run to itself.
        let mut trial = Trial::usual(claim.property, claim.system, Shard::WHOLE).unwrap();
        trial.system = broken(&trial);
        match to_the_end(&trial).counterexample {
            Some(found) => {
                super::harness::try_once(claim.property, &claim.system, &found.problem, &mut CheckTally::default())
                    .unwrap()
            }
            None => missed.push(name(claim)),
        }
    }
    assert_eq!(missed, [""; 0]);
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn each_row_that_should_fail_does_not_once_its_fault_is_mended() {
    for claim in claims().unwrap() {
        let Some(sample) = claim.refuted_on.clone() else { continue };
        let system = claim.system;
        let mended = SystemUnderTest {
            is_lazy: false,
            rules: if system.calculus.has_forms_of(&LMMT) { LMMT.rules() } else { system.calculus.rules() },
            translator: system.translator.map(|own| Translator { translation: &CGPS, ..own }),
            ..system
        };
        let property = Property::named(claim.property.id.trim_start_matches("eager-")).unwrap();
        let report = to_the_end(&Trial::new(property, mended, sample, Shard::WHOLE).unwrap());
        assert_eq!(report.holds(), Some(true), "{}", name(&claim));
    }
}
