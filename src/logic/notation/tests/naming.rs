//! Naming one part of a term gives the same names as naming the whole term.

use crate::logic::calculus::PAPER_CALCULI;
use crate::logic::notation::LazyBinderNamer;
use crate::logic::syntax::{Expr, Form, Name};
use crate::logic::verify::tests::harness::{Effort, UNTYPED, for_all};
use fastrand::Rng;

/// The same term up to α, with so few names that many would capture.
fn with_clashing_names(expr: &Expr, rng: &mut Rng) -> Expr {
    let names: &[&str] = if rng.u8(..30) == 0 { &["def", "Lambda"] } else { &["x", "x", "x1", "x2", "y", "7"] };
    let name = Name::from(names[rng.usize(..names.len())]);
    let form = match expr.form() {
        Form::Free(_) if rng.u8(..4) == 0 => Form::Free(name),
        form => form.renamed(&[name]),
    };
    expr.rebuilt(form, expr.annotations().cloned(), expr.provenance(), |_, child| with_clashing_names(child, rng))
}

#[test]
fn a_part_is_named_by_itself_as_in_the_whole() {
    for calculus in PAPER_CALCULI.into_iter().filter(|calculus| !calculus.has_quantifiers()) {
        for_all(calculus, UNTYPED, Effort { cases: 60, size: 30 }, |case| {
            let expr = with_clashing_names(&case.problem.expr, &mut Rng::with_seed(case.seed));
            let naming = LazyBinderNamer::of(calculus, &expr.clone().into());
            let whole = naming.whole(&expr.clone().into()).expr;
            for path in (0..expr.size()).filter_map(|position| expr.path_to(position)) {
                let part = naming.part(expr.at(&path).unwrap(), &expr.scope_at(&path));
                assert_eq!(format!("{part:?}"), format!("{:?}", whole.named_part_at(&path).unwrap()));
            }
        });
    }
}
