//! The clauses of `@` as cases, and what the footnote of §2 says of its lazy version.

use crate::logic::syntax::build::cut;
use crate::logic::syntax::{Expr, Form, Path, Problem, Sort};
use crate::logic::verify::cases::{Case, LAZY_PI, each_coterm};
use crate::logic::verify::evidence::{CheckResult, Evidence, Flaw};
use crate::logic::verify::parts::{Pieces, Subexpression};
use crate::logic::verify::subject::Subject;

/// The case in which `@` goes on inside the body of a selection.
const INSIDE_SELECTION: Case = Case::Other("inside-selection");

/// The clauses of `@` that run on `l`, each once.
pub fn clauses_on(l: &Expr) -> Vec<Case> {
    let mut cases = Vec::new();
    let mut next = Some(l);
    while let Some(l) = next {
        let body = l.as_sel().filter(|v| matches!(v.form(), Form::Cut | Form::GApp));
        cases.extend([Case::of_form(l.form())].into_iter().chain(body.map(|_| INSIDE_SELECTION)));
        next = body.or(l.as_sel().is_none().then_some(l)).and_then(|node| node.children().last());
    }
    cases.sort_unstable();
    cases.dedup();
    cases
}

pub fn each_clause(subject: &Subject) -> Vec<Case> {
    [each_coterm(subject), vec![INSIDE_SELECTION]].concat()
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

/// The lazy `l @ E` reduces to the eager one in at most one π-step. With the lazy `@` and the lazy π, `(l @ l′) @ E`
/// reduces to `l @ (l′ @ E)` in the same way. π does not apply before a selection, so the last co-term must be an `E`.
pub fn lazy(subject: &Subject, problem: &Problem, evidence: &mut Evidence) -> CheckResult {
    let pieces = Pieces::of(subject.calculus, &problem.expr);
    let operands = pieces.few(|part| part.sort == Sort::CoTerm);
    let with =
        |is_lazy: bool| move |l: &Expr, other: &Expr| (subject.definitions.append)(subject.calculus, l, other, is_lazy);
    let lazy = with(true);
    let eager = with(false);
    let mut check = |path: &Path, from: Expr, to: Expr, is_lazy: bool, reason: &str| {
        let cases = [Case::Other(if is_lazy { "associativity" } else { "eager" })];
        let is_reached = within_one_pi(&from, &to, with(is_lazy));
        evidence.check(cases.into_iter().chain((from != to).then_some(LAZY_PI)), is_reached, || Flaw::at(path, reason))
    };
    for Subexpression { path, expr: l, .. } in &operands {
        for e in operands.iter().map(|part| &part.expr).filter(|e| e.is_evaluation_context()) {
            check(path, lazy(l, e), eager(l, e), false, "no π-step leads from the lazy l @ E to the eager one")?;
            for Subexpression { expr: l1, .. } in &operands {
                let reason = "no π-step leads from (l @ l′) @ E to l @ (l′ @ E)";
                check(path, lazy(&lazy(l, l1), e), lazy(l, &lazy(l1, e)), true, reason)?;
            }
        }
    }
    Ok(())
}
