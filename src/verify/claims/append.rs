//! The laws of `@`, and what the footnote of §2 says of its lazy version.

use crate::calculus::JMSE;
use crate::syntax::build::{cons, cut, nil};
use crate::syntax::{Expr, Form, Path, Problem, Sort};
use crate::verify::cases::{Case, LAZY_PI, each_coterm};
use crate::verify::evidence::{Evidence, Finding, Flaw};
use crate::verify::parts::Pieces;
use crate::verify::subject::Subject;

/// `@` goes on inside the body of a selection.
const INSIDE: Case = Case::Other("inside-selection");

/// The clauses of `@` that run on `l`, each once.
pub fn clauses_on(l: &Expr) -> Vec<Case> {
    let (mut cases, mut next) = (Vec::new(), Some(l));
    while let Some(l) = next {
        let body = l.as_sel().filter(|v| matches!(v.form(), Form::Cut | Form::GApp));
        cases.extend([Case::of_form(l.form())].into_iter().chain(body.map(|_| INSIDE)));
        next = body.or(l.as_sel().is_none().then_some(l)).and_then(|node| node.children().last());
    }
    cases.sort_unstable();
    cases.dedup();
    cases
}

pub fn each_clause(subject: &Subject) -> Vec<Case> {
    [each_coterm(subject), vec![INSIDE]].concat()
}

/// The co-terms or the generalised arguments of a term.
fn operands(subject: &Subject, term: &Expr) -> Vec<(Path, Expr)> {
    let (pieces, has_arguments) = (Pieces::of(subject.calculus, term), subject.calculus.signature().has(Form::GApp));
    let found =
        pieces.few(|part| if has_arguments { part.expr.form() == Form::GApp } else { part.sort == Sort::CoTerm });
    let operand = |expr: &Expr| expr.as_gapp().map_or_else(|| expr.clone(), |(_, u, l)| cons(u.clone(), l.clone()));
    found.iter().map(|part| (part.path.clone(), operand(&part.expr))).collect()
}

/// `(l @ l′) @ l″ = l @ (l′ @ l″)`, and with the eager `@` also `l @ [] = l`.
pub fn laws(subject: &Subject, problem: &Problem, evidence: &mut Evidence) -> Finding {
    let operands = operands(subject, &problem.expr);
    for (path, l) in &operands {
        let cases = clauses_on(l);
        if subject.calculus.is_kin_of(&JMSE) && !subject.is_lazy {
            evidence.check(cases.clone(), subject.append(l, &nil()) == *l, || Flaw::at(path, "l @ [] is not l"))?;
        }
        for (second, l1) in &operands {
            let first_two = subject.append(l, l1);
            for (third, l2) in &operands {
                let reason = || format!("@ is not associative on the parts at {path}, {second} and {third}");
                let associates = subject.append(&first_two, l2) == subject.append(l, &subject.append(l1, l2));
                evidence.check(cases.iter().copied(), associates, || Flaw::at(path, reason()))?;
            }
        }
    }
    Ok(())
}

/// Whether `from` is `to`, or gives it by one π-step that joins its co-terms with `append`.
fn within_one_pi(from: &Expr, to: &Expr, append: impl Fn(&Expr, &Expr) -> Expr) -> bool {
    let contractum = |redex: &Expr| {
        let (inner, e) = redex.as_cut().filter(|(_, e)| e.is_evaluation_context())?;
        inner.as_braces()?.as_cut().map(|(t, l)| cut(t.clone(), append(l, e)))
    };
    let mut paths = (0..from.size()).filter_map(|position| from.path_to(position));
    from == to
        || paths.any(|path| from.at(&path).and_then(contractum).is_some_and(|part| from.replace(&path, part) == *to))
}

/// With the lazy `@`, `l @ E` gives the eager one's result by at most one π-step. So does `(l @ l′) @ E` give
/// `l @ (l′ @ E)`, if π is lazy too. Before a selection no π applies, so the last co-term must be an `E`.
pub fn lazy(subject: &Subject, problem: &Problem, evidence: &mut Evidence) -> Finding {
    let operands = operands(subject, &problem.expr);
    let with =
        |is_lazy: bool| move |l: &Expr, other: &Expr| (subject.definitions.append)(subject.calculus, l, other, is_lazy);
    let (lazy, eager) = (with(true), with(false));
    let mut check = |path: &Path, from: Expr, to: Expr, is_lazy: bool, reason: &str| {
        let cases = [Case::Other(if is_lazy { "associativity" } else { "eager" })];
        let is_reached = within_one_pi(&from, &to, with(is_lazy));
        evidence.check(cases.into_iter().chain((from != to).then_some(LAZY_PI)), is_reached, || Flaw::at(path, reason))
    };
    for (path, l) in &operands {
        for (_, e) in operands.iter().filter(|(_, e)| e.is_evaluation_context()) {
            check(path, lazy(l, e), eager(l, e), false, "no π-step leads from the lazy l @ E to the eager one")?;
            for (_, l1) in &operands {
                let reason = "no π-step leads from (l @ l′) @ E to l @ (l′ @ E)";
                check(path, lazy(&lazy(l, l1), e), lazy(l, &lazy(l1, e)), true, reason)?;
            }
        }
    }
    Ok(())
}
