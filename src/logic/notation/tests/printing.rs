//! What is printed reads back as the same expression.

use crate::logic::calculus::{LAMBDA_H, PAPER_CALCULI};
use crate::logic::notation::{OutputSyntax, Printer};
use crate::logic::syntax::{Assumptions, Expr, Form};
use crate::logic::verify::tests::harness::{Case, Effort, MISANNOTATED, Met, TYPED, UNTYPED, for_all, read_back};

/// α-equality that counts every annotation.
fn is_same_with_annotations(a: &Expr, b: &Expr) -> bool {
    let parts = |expr: &Expr| -> Vec<Expr> {
        // `∀X : Prop` is printed without its domain.
        let binder = if let Form::Forall(_) = expr.form() { expr.explicit_domain() } else { expr.binder_annotation() };
        binder.into_iter().chain(expr.ascriptions()).chain(expr.children()).cloned().collect()
    };
    let left = parts(a);
    let right = parts(b);
    a.form().eq_ignoring_names(b.form())
        && left.len() == right.len()
        && left.iter().zip(&right).all(|(a, b)| is_same_with_annotations(a, b))
}

fn assert_reads_back(case: &Case, expr: &Expr) {
    for script in [OutputSyntax::Canonical, OutputSyntax::Ascii, OutputSyntax::Paper] {
        for annotated in [false, true] {
            let horseshoe = case.seed.is_multiple_of(2);
            let text = Printer { annotated, horseshoe, ..Printer::new(case.calculus, script) }.text(expr);
            let again = read_back(case.calculus, &case.problem.assumptions, &text).expr;
            let is_same = if annotated { is_same_with_annotations(expr, &again) } else { *expr == again };
            assert!(is_same, "`{text}` reads as another expression");
        }
    }
}

#[test]
fn every_expression_reads_back() {
    for calculus in PAPER_CALCULI {
        for generator in [MISANNOTATED, TYPED] {
            for_all(calculus, generator, Effort { cases: 20, size: 20 }, |case| {
                assert_reads_back(case, &case.problem.expr);
            });
        }
    }
}

#[test]
fn every_reduct_reads_back() {
    for calculus in PAPER_CALCULI {
        let met = Met::default();
        for_all(calculus, UNTYPED, Effort { cases: 100, size: 30 }, |case| {
            for (_, reduct) in met.steps(calculus.rules(), &case.problem.expr) {
                let text = Printer::new(calculus, OutputSyntax::Paper).text(&reduct);
                assert!(read_back(calculus, &case.problem.assumptions, &text).expr == reduct, "{text}");
            }
        });
        met.assert_every_rule(calculus);
    }
}

#[test]
fn a_bound_name_does_not_turn_into_a_word_of_the_notation() {
    let redexes = [
        r"(\t. /\Prop. t) (/\X : Prop. x)",
        r"(/\Y. /\Prop. x Y) (forall F : Prop -> Prop. F A)",
        r"(/\Y. /\D. x Y) (forall n : D. A)",
        r"/\mu. (/\F. \x : F A. x) (mu)",
        r"(\f. (f x : A)) (mu)",
    ];
    for text in redexes {
        let problem = read_back(&LAMBDA_H, &Assumptions::default(), text);
        let reduct = LAMBDA_H.rules().nth_redex(&problem.expr, 0).unwrap().contract(&problem.expr);
        assert_reads_back(&Case { calculus: &LAMBDA_H, problem, seed: 0 }, &reduct);
    }
}
