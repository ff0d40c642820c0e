//! The admissible typing rules: for substitution, weakening and `@` (§2, §5.1), and for `(T : G, K)` (§4, §5).
//!
//! Their premises are the sequents of a term's derivation.

use super::append::clauses_on;
use super::typing::{is_typed, typed};
use crate::logic::syntax::build::{arrow, bot, bound, free, lam};
use crate::logic::syntax::{Assumptions, Expr, Form, Name, Note, Path, Problem, Sort};
use crate::logic::typing::{Inference, derive};
use crate::logic::verify::built::as_term;
use crate::logic::verify::cases::Case;
use crate::logic::verify::evidence::{CheckResult, Decision, Evidence, Flaw};
use crate::logic::verify::subject::Subject;
use std::sync::Arc;

/// One sequent of a derivation. Each variable that is bound around its subject is given a unique free name, so that all
/// the sequents can share one context.
#[derive(Clone)]
struct DerivedSequent {
    path: Path,
    sort: Sort,
    expr: Expr,
    input: Option<Expr>,
    output: Expr,
}

#[derive(Default)]
struct DerivedSequents {
    all: Vec<DerivedSequent>,
    context: Arc<Assumptions>,
}

/// A name for the variable of a binder. No text can spell it, so it is not a name of the term.
fn name_of(binder: &Inference) -> Name {
    Name::from(&format!("#{}", binder.position))
}

/// The body of a binder of the free name `x`.
fn abstracted(x: Name, expr: &Expr) -> Expr {
    expr.rewrite(|part, depth| (part.form() == Form::Free(x)).then(|| bound(depth)))
}

fn case_of(sort: Sort) -> Case {
    Case::Other(sort.noun())
}

pub fn each_sort(subject: &Subject) -> Vec<Case> {
    let types = subject.calculus.has_quantifiers().then_some(Sort::Type);
    [Sort::Term, Sort::CoTerm, Sort::Command].into_iter().chain(types).map(case_of).collect()
}

/// The case in which a type is substituted in the `B` of `B :: l`.
const TYPE_ARGUMENT: Case = Case::Other("type-cons");

pub fn each_substitution(subject: &Subject) -> Vec<Case> {
    each_sort(subject).into_iter().chain(subject.calculus.has_quantifiers().then_some(TYPE_ARGUMENT)).collect()
}

impl DerivedSequents {
    /// The sequents of a term's derivation. There are none if the term is not typed.
    fn of(subject: &Subject, problem: &Problem, evidence: &mut Evidence) -> DerivedSequents {
        let elaborated = typed(subject.calculus, problem, evidence).and_then(|typing| typing.elaborated());
        let Some(typing) = elaborated.and_then(|problem| derive(subject.calculus, &problem).ok()) else {
            return DerivedSequents::default();
        };
        let whole = &typing.problem.expr;
        let derivation = &typing.derivation;
        let mut context = Assumptions::clone(&typing.problem.assumptions);
        let mut all = Vec::new();
        for (id, inference) in derivation.iter().filter(|(_, inference)| !inference.is_conversion) {
            let mut scope: Vec<Name> = derivation.bindings(id).map(|binding| name_of(binding.inference)).collect();
            scope.reverse();
            let named = |ty: &Expr| ty.map_eigenvariables(&|depth, _| free(scope[depth as usize]));
            let is_type = inference.expr.form().binds_type();
            let declared = if is_type { &mut context.domains } else { &mut context.types };
            declared.extend(inference.binds.first().map(|ty| (name_of(inference), named(ty))));
            let path = whole.path_to(inference.position).unwrap_or_default();
            let bare =
                inference.expr.with_note(Note { binder: inference.expr.annotation().cloned(), ascribed: Vec::new() });
            all.extend(inference.output.as_ref().map(|output| DerivedSequent {
                sort: subject.calculus.sort_at(whole, &path),
                path,
                expr: bare.in_scope(&scope),
                input: inference.input.as_ref().map(named),
                output: named(output),
            }));
        }
        DerivedSequents { all, context: context.into() }
    }

    /// The free variables of a sequent's subject, each with its type.
    fn variables(&self, sequent: &DerivedSequent) -> Vec<(Name, Expr)> {
        sequent.expr.free_names().into_iter().filter_map(|x| Some((x, self.context.types.get(&x)?.clone()))).collect()
    }
}

impl DerivedSequent {
    /// A term that has a type exactly when the sequent holds, and that type. `l : A ⊢ B` becomes `λx. {x l} : A → B`.
    fn as_term(&self, subject: &Subject) -> (Expr, Expr) {
        let term = as_term(subject.calculus, self.expr.clone(), self.sort, bound(0));
        match &self.input {
            Some(a) => (lam("x", term), arrow(a.clone(), self.output.clone())),
            None => (term, self.output.clone()),
        }
    }

    fn holds(&self, subject: &Subject, context: &Arc<Assumptions>) -> Decision {
        let (term, ty) = self.as_term(subject);
        is_typed(subject.calculus, &Problem { expr: term.ascribed(ty), assumptions: Arc::clone(context) })
    }
}

/// `Γ ⊢ t : A` and `Γ, x:A ⊢ T` give `Γ ⊢ [t/x]T`, for each sort of `T`. With quantifiers, so does `[B/X]`.
pub fn substitution(subject: &Subject, problem: &Problem, evidence: &mut Evidence) -> CheckResult {
    let sequents = DerivedSequents::of(subject, problem, evidence);
    let put = |value: &Expr, x: Name, expr: &Expr| (subject.definitions.instantiate)(&abstracted(x, expr), value);
    for sequent in &sequents.all {
        for (x, a) in sequents.variables(sequent) {
            let fits = |t: &&DerivedSequent| t.sort == Sort::Term && t.output == a && t.expr != free(x);
            for t in sequents.all.iter().filter(fits) {
                let holds = DerivedSequent { expr: put(&t.expr, x, &sequent.expr), ..sequent.clone() }
                    .holds(subject, &sequents.context);
                let reason = || format!("with the term at {} put for a variable, this loses its type", t.path);
                evidence.check([case_of(sequent.sort)], holds, || Flaw::at(&sequent.path, reason()))?;
            }
        }
        let is_proposition =
            |x: &Name| sequents.context.domains.get(x).is_some_and(|domain| domain.form() == Form::Prop);
        let matters = |x: &Name| sequent.input.iter().chain([&sequent.output]).any(|ty| ty.free_names().contains(x));
        for x in sequent.expr.free_names().into_iter().filter(is_proposition).filter(matters) {
            // The type that is substituted has a binder, and mentions the variable that it replaces, so that a wrong
            // index shows.
            let b = Expr::new(Form::Forall("Y".into()), [arrow(bound(0), free(x))]);
            let put = |expr: &Expr| put(&b, x, expr);
            let types = sequents.context.types.iter().map(|(name, ty)| (*name, put(ty))).collect();
            let context = Assumptions { types, ..Assumptions::clone(&sequents.context) }.into();
            let DerivedSequent { expr, input, output, .. } = sequent;
            let after = DerivedSequent {
                expr: put(expr),
                input: input.as_ref().map(put),
                output: put(output),
                ..sequent.clone()
            };
            let flaw = || Flaw::at(&sequent.path, "with a type put for a variable, this loses its type");
            let argument =
                (expr.form() == Form::TypeCons && expr.body().free_names().contains(&x)).then_some(TYPE_ARGUMENT);
            evidence.check([case_of(Sort::Type)].into_iter().chain(argument), after.holds(subject, &context), flaw)?;
        }
    }
    Ok(())
}

/// `Γ, x:A ⊢ T` gives `Γ, x:A, y:B ⊢ T`, and with quantifiers the same for a new type variable. The new one comes
/// between `x` and its uses, which is where a nameless variable could go wrong.
pub fn weakening(subject: &Subject, problem: &Problem, evidence: &mut Evidence) -> CheckResult {
    let sequents = DerivedSequents::of(subject, problem, evidence);
    for sequent in &sequents.all {
        let (term, ty) = sequent.as_term(subject);
        for (x, a) in sequents.variables(sequent) {
            let body = (subject.definitions.shift)(&abstracted(x, &term), 1);
            let by_variable = (sequent.sort, lam("y", body.clone()), arrow(bot(), ty.clone()));
            let [abstraction, forall] = [Form::TypeLam, Form::Forall].map(|binder| binder("Y".into()));
            let by_type = (Sort::Type, Expr::new(abstraction, [body]), Expr::new(forall, [ty.clone()]));
            for (sort, weakened, ty) in
                [by_variable].into_iter().chain(subject.calculus.has_quantifiers().then_some(by_type))
            {
                let expr = lam("x", weakened).ascribed(arrow(a.clone(), ty));
                let holds = is_typed(subject.calculus, &Problem { expr, assumptions: Arc::clone(&sequents.context) });
                let flaw = || Flaw::at(&sequent.path, "under one more declaration, this loses its type");
                evidence.check([case_of(sort)], holds, flaw)?;
            }
        }
    }
    Ok(())
}

/// `Γ | l : A ⊢ B` and `Γ | l′ : B ⊢ C` give `Γ | l @ l′ : A ⊢ C`.
pub fn append(subject: &Subject, problem: &Problem, evidence: &mut Evidence) -> CheckResult {
    let sequents = DerivedSequents::of(subject, problem, evidence);
    for l in sequents.all.iter().filter(|l| l.sort == Sort::CoTerm) {
        // A co-term that gives what it takes could be left out, and no type would show it.
        let follows = |other: &&DerivedSequent| other.input.as_ref() == Some(&l.output) && other.output != l.output;
        for other in sequents.all.iter().filter(follows) {
            let joined = DerivedSequent {
                expr: subject.append(&l.expr, &other.expr),
                output: other.output.clone(),
                ..l.clone()
            };
            let reason = || format!("with the co-term at {} appended, this does not have the joined type", other.path);
            evidence
                .check(clauses_on(&l.expr), joined.holds(subject, &sequents.context), || Flaw::at(&l.path, reason()))?;
        }
    }
    Ok(())
}

/// With `G : ⊤` and `K : ¬B*`, `(t : G, K)` and `(c : G, K)` have the type `⊥`, and `(l : G, K)` has `¬Ā`.
pub fn colon(subject: &Subject, problem: &Problem, evidence: &mut Evidence) -> CheckResult {
    let Some(translator) = subject.translator else { return Ok(()) };
    let sequents = DerivedSequents::of(subject, problem, evidence);
    for DerivedSequent { path, expr, input, output, .. } in &sequents.all {
        let expr = expr.ascribed(input.as_ref().unwrap_or(output).clone());
        let typing = derive(subject.calculus, &Problem { expr, assumptions: Arc::clone(&sequents.context) }).ok();
        // `G` and `K` are the variables that the image starts by binding.
        let image = typing.as_ref().and_then(|typing| (subject.definitions.typed_image)(translator, typing).ok()?);
        let cases = typing.map(|typing| Case::of_form(typing.problem.expr.form()));
        let holds = image.and_then(|image| is_typed(translator.target(), &image));
        evidence.check(cases, holds, || Flaw::at(path, "the translation of this part does not have its type"))?;
    }
    Ok(())
}
