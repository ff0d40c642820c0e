//! This file checks that some typing rules are admissible. They are the rules for substitution, for weakening and for
//! appending co-terms with `@` (§2 and §5.1 of the paper on λJmse), and for `(T : G, K)`, which is the translation of
//! `T` with the garbage `G` and the continuation `K` (§4 and §5).
//!
//! A rule needs true premises to be tested on. The premises are taken from the sequents in the typing derivation of a
//! test term.

use super::append::cases_of_appending_to;
use super::typing::{is_typed, typed};
use crate::logic::syntax::build::{arrow, bot, bound, free, lam};
use crate::logic::syntax::{Annotations, Assumptions, Expr, Form, Name, Path, Sort, TypingProblem};
use crate::logic::typing::{Inference, derive};
use crate::logic::verify::built::as_term;
use crate::logic::verify::cases::CoveredCase;
use crate::logic::verify::system_under_test::SystemUnderTest;
use crate::logic::verify::tally::{CheckResult, CheckTally, Decision, Violation};
use std::sync::Arc;

/// One sequent of a derivation. Each variable that is bound around its expression is given a unique free name, so that
/// all the sequents can share one context.
#[derive(Clone)]
struct DerivedSequent {
    /// The path of the sequent's expression within the test term.
    path: Path,
    sort: Sort,
    expr: Expr,
    /// For a co-term `l : A ⊢ B`, this is `A`.
    left_type: Option<Expr>,
    /// The type on the right of `⊢`.
    right_type: Expr,
}

/// The sequents of one derivation, and the context that declares all their variables.
#[derive(Default)]
struct DerivedSequents {
    all: Vec<DerivedSequent>,
    context: Arc<Assumptions>,
}

/// Makes a unique name for the variable of a binder. The parser accepts no `#` in a name, so it cannot clash with a
/// name of the term.
fn name_of(binder: &Inference) -> Name {
    Name::from(&format!("#{}", binder.position))
}

fn case_of(sort: Sort) -> CoveredCase {
    CoveredCase::Other(sort.noun())
}

/// Lists one case for each sort of expression: terms, co-terms, commands and, with quantifiers, types.
pub fn cases_for_sorts(system: &SystemUnderTest) -> Vec<CoveredCase> {
    let types = system.calculus.has_quantifiers().then_some(Sort::Type);
    [Sort::Term, Sort::CoTerm, Sort::Command].into_iter().chain(types).map(case_of).collect()
}

/// The case in which a type is substituted in the `B` of `B :: l`.
const TYPE_ARGUMENT: CoveredCase = CoveredCase::Other("type-cons");

pub fn cases_for_substitution(system: &SystemUnderTest) -> Vec<CoveredCase> {
    cases_for_sorts(system).into_iter().chain(system.calculus.has_quantifiers().then_some(TYPE_ARGUMENT)).collect()
}

impl DerivedSequents {
    /// Collects the sequents of a term's derivation. There are none if the term is not typable.
    fn of(system: &SystemUnderTest, problem: &TypingProblem, tally: &mut CheckTally) -> DerivedSequents {
        // The elaborated term has a type annotation on each binder, so its parts can be checked on their own.
        let elaborated = typed(system.calculus, problem, tally).and_then(|typing| typing.elaborated());
        let Some(typing) = elaborated.and_then(|problem| derive(system.calculus, &problem).ok()) else {
            return DerivedSequents::default();
        };
        let whole = &typing.problem.expr;
        let derivation = &typing.derivation;
        let mut context = Assumptions::clone(&typing.problem.assumptions);
        let mut all = Vec::new();
        // A conversion only rewrites a type, and has no expression of its own.
        for (id, inference) in derivation.iter().filter(|(_, inference)| !inference.is_conversion) {
            let mut scope: Vec<Name> = derivation.bindings(id).map(|binding| name_of(binding.inference)).collect();
            scope.reverse();
            // In a derivation, a type variable that is bound further out is an eigenvariable, numbered by its depth.
            let with_variable_names = |ty: &Expr| ty.map_eigenvariables(&|depth, _| free(scope[depth as usize]));
            let binds_type = inference.expr.form().binds_type();
            // A type variable is declared with its domain, which is its kind, and a term variable with its type.
            let declared = if binds_type { &mut context.domains } else { &mut context.types };
            declared.extend(inference.binds.first().map(|ty| (name_of(inference), with_variable_names(ty))));
            let path = whole.path_to(inference.position).unwrap_or_default();
            // The expression keeps the annotation of its binder, and loses any type that is ascribed to it as a whole.
            let unascribed = inference.expr.with_annotations(Annotations {
                binder: inference.expr.binder_annotation().cloned(),
                ascribed: Vec::new(),
            });
            all.extend(inference.right_type.as_ref().map(|right_type| DerivedSequent {
                sort: system.calculus.sort_at(whole, &path),
                path,
                expr: unascribed.with_loose_variables_named(&scope),
                left_type: inference.left_type.as_ref().map(with_variable_names),
                right_type: with_variable_names(right_type),
            }));
        }
        DerivedSequents { all, context: context.into() }
    }

    /// Lists the free variables of a sequent's expression, each with its type.
    fn variables(&self, sequent: &DerivedSequent) -> Vec<(Name, Expr)> {
        sequent.expr.free_names().into_iter().filter_map(|x| Some((x, self.context.types.get(&x)?.clone()))).collect()
    }
}

impl DerivedSequent {
    /// Returns a term and a type, such that the term has the type exactly when the sequent holds. For example,
    /// `l : A ⊢ B` becomes `λx. {x l} : A → B`.
    fn as_term(&self, system: &SystemUnderTest) -> (Expr, Expr) {
        // `bound(0)` is the `x` of `{x l}`, which the `λx` below binds.
        let term = as_term(system.calculus, self.expr.clone(), self.sort, bound(0));
        match &self.left_type {
            Some(a) => (lam("x", term), arrow(a.clone(), self.right_type.clone())),
            None => (term, self.right_type.clone()),
        }
    }

    fn holds(&self, system: &SystemUnderTest, context: &Arc<Assumptions>) -> Decision {
        let (term, ty) = self.as_term(system);
        is_typed(system.calculus, &TypingProblem { expr: term.ascribed(ty), assumptions: Arc::clone(context) })
    }
}

/// Checks that `Γ ⊢ t : A` and `Γ, x:A ⊢ T` give `Γ ⊢ [t/x]T`, where `T` is a term, a co-term or a command. With
/// quantifiers, it also checks the substitution `[B/X]` of a type.
pub fn substitution(system: &SystemUnderTest, problem: &TypingProblem, tally: &mut CheckTally) -> CheckResult {
    let sequents = DerivedSequents::of(system, problem, tally);
    let substitute =
        |value: &Expr, x: Name, expr: &Expr| (system.definitions.instantiate)(&expr.abstracted(&[x]), value);
    for sequent in &sequents.all {
        for (x, a) in sequents.variables(sequent) {
            let can_be_substituted =
                |t: &&DerivedSequent| t.sort == Sort::Term && t.right_type == a && t.expr != free(x);
            for t in sequents.all.iter().filter(can_be_substituted) {
                let holds = DerivedSequent { expr: substitute(&t.expr, x, &sequent.expr), ..sequent.clone() }
                    .holds(system, &sequents.context);
                let reason = || format!("with the term at {} put for a variable, this loses its type", t.path);
                tally.check([case_of(sequent.sort)], holds, || Violation::at(&sequent.path, reason()))?;
            }
        }
        check_substitution_of_types(system, sequent, &sequents.context, tally)?;
    }
    Ok(())
}

/// Checks that a sequent still holds when a type is substituted, in it and in its context, for a type variable `X`.
fn check_substitution_of_types(
    system: &SystemUnderTest,
    sequent: &DerivedSequent,
    context: &Assumptions,
    tally: &mut CheckTally,
) -> CheckResult {
    let is_proposition = |x: &Name| context.domains.get(x).is_some_and(|domain| domain.form() == Form::Prop);
    let occurs_in_sequent_types =
        |x: &Name| sequent.left_type.iter().chain([&sequent.right_type]).any(|ty| ty.free_names().contains(x));
    for x in sequent.expr.free_names().into_iter().filter(is_proposition).filter(occurs_in_sequent_types) {
        // `X` is replaced by `∀Y. Y → X`. This type has both a bound and a free variable, so a substitution that
        // shifts de Bruijn indexes wrongly changes it, and the result no longer type-checks.
        let b = Expr::new(Form::Forall("Y".into()), [arrow(bound(0), free(x))]);
        let substitute = |expr: &Expr| (system.definitions.instantiate)(&expr.abstracted(&[x]), &b);
        let types = context.types.iter().map(|(name, ty)| (*name, substitute(ty))).collect();
        let context_after = Assumptions { types, ..context.clone() }.into();
        let DerivedSequent { expr, left_type, right_type, .. } = sequent;
        let sequent_after = DerivedSequent {
            expr: substitute(expr),
            left_type: left_type.as_ref().map(substitute),
            right_type: substitute(right_type),
            ..sequent.clone()
        };
        let violation = || Violation::at(&sequent.path, "with a type put for a variable, this loses its type");
        let is_in_type_argument = expr.form() == Form::TypeCons && expr.body().free_names().contains(&x);
        let cases = [case_of(Sort::Type)].into_iter().chain(is_in_type_argument.then_some(TYPE_ARGUMENT));
        tally.check(cases, sequent_after.holds(system, &context_after), violation)?;
    }
    Ok(())
}

/// Checks that `Γ, x:A ⊢ T` gives `Γ, x:A, y:B ⊢ T`, and with quantifiers the same for a new type variable. The new
/// variable is bound between `x` and the uses of `x`, so the de Bruijn indexes of those uses must be shifted.
pub fn weakening(system: &SystemUnderTest, problem: &TypingProblem, tally: &mut CheckTally) -> CheckResult {
    let sequents = DerivedSequents::of(system, problem, tally);
    for sequent in &sequents.all {
        let (term, ty) = sequent.as_term(system);
        for (x, a) in sequents.variables(sequent) {
            let body = (system.definitions.shift)(&term.abstracted(&[x]), 1);
            // The two weakenings are `λx. λy. term : A → ⊥ → ty` and `λx. ΛY. term : A → ∀Y. ty`. Each comes with the
            // sort under which its check is counted.
            let by_variable = (sequent.sort, lam("y", body.clone()), arrow(bot(), ty.clone()));
            let [abstraction, forall] = [Form::TypeLam, Form::Forall].map(|binder| binder("Y".into()));
            let by_type = (Sort::Type, Expr::new(abstraction, [body]), Expr::new(forall, [ty.clone()]));
            for (sort, weakened, ty) in
                [by_variable].into_iter().chain(system.calculus.has_quantifiers().then_some(by_type))
            {
                let expr = lam("x", weakened).ascribed(arrow(a.clone(), ty));
                let holds =
                    is_typed(system.calculus, &TypingProblem { expr, assumptions: Arc::clone(&sequents.context) });
                let violation = || Violation::at(&sequent.path, "under one more declaration, this loses its type");
                tally.check([case_of(sort)], holds, violation)?;
            }
        }
    }
    Ok(())
}

/// Checks that `Γ | l : A ⊢ B` and `Γ | l′ : B ⊢ C` give `Γ | l @ l′ : A ⊢ C`.
pub fn append(system: &SystemUnderTest, problem: &TypingProblem, tally: &mut CheckTally) -> CheckResult {
    let sequents = DerivedSequents::of(system, problem, tally);
    for l in sequents.all.iter().filter(|l| l.sort == Sort::CoTerm) {
        // `C` must differ from `B`. Otherwise a faulty `@` that ignored `l′` would still give the right type.
        let can_be_appended = |other: &&DerivedSequent| {
            other.left_type.as_ref() == Some(&l.right_type) && other.right_type != l.right_type
        };
        for other in sequents.all.iter().filter(can_be_appended) {
            let joined = DerivedSequent {
                expr: system.append(&l.expr, &other.expr),
                right_type: other.right_type.clone(),
                ..l.clone()
            };
            let reason = || format!("with the co-term at {} appended, this does not have the joined type", other.path);
            tally.check(cases_of_appending_to(&l.expr), joined.holds(system, &sequents.context), || {
                Violation::at(&l.path, reason())
            })?;
        }
    }
    Ok(())
}

/// Checks the types of the translation. With the garbage `G : ⊤` and the continuation `K : ¬B*`, both `(t : G, K)` and
/// `(c : G, K)` have the type `⊥`. For `l : A ⊢ B`, `(l : G, K)` has the type `¬Ā`.
pub fn colon(system: &SystemUnderTest, problem: &TypingProblem, tally: &mut CheckTally) -> CheckResult {
    let Some(translator) = system.translator else { return Ok(()) };
    let sequents = DerivedSequents::of(system, problem, tally);
    for DerivedSequent { path, expr, left_type, right_type, .. } in &sequents.all {
        let expr = expr.ascribed(left_type.as_ref().unwrap_or(right_type).clone());
        let typing = derive(system.calculus, &TypingProblem { expr, assumptions: Arc::clone(&sequents.context) }).ok();
        // The whole translation is `λg k. (T : g, k)`, so checking its type checks `(T : G, K)` for `G = g` and
        // `K = k`.
        let image = typing.as_ref().and_then(|typing| (system.definitions.typed_image)(translator, typing).ok()?);
        let cases = typing.map(|typing| CoveredCase::of_form(typing.problem.expr.form()));
        let holds = image.and_then(|image| is_typed(translator.target(), &image));
        tally.check(cases, holds, || Violation::at(path, "the translation of this part does not have its type"))?;
    }
    Ok(())
}
