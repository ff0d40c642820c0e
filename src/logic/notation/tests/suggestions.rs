//! A fix that an error suggests keeps the meaning.

use crate::logic::calculus::{Calculus, LAMBDA, PAPER_CALCULI, TypeLevel};
use crate::logic::notation::{OutputSyntax, Printer, ReadOptions, read};
use crate::logic::syntax::{Expr, Form};
use crate::logic::translate::Reachability;
use crate::logic::verify::tests::harness::{Effort, Met, TYPED, for_all};
use crate::support::source::Source;

fn meant(calculus: &Calculus, term: &Expr) -> Expr {
    let term = term.map_children(|_, child| meant(calculus, child));
    term.as_pair(Form::App).map_or_else(|| term.clone(), |(t, u)| calculus.apply(t, u))
}

#[test]
fn a_lambda_term_means_the_same_once_each_suggestion_is_taken() {
    for calculus in
        PAPER_CALCULI.into_iter().filter(|calculus| calculus.level() == TypeLevel::Simple && **calculus != LAMBDA)
    {
        let met = Met::default();
        let options = ReadOptions { calculus: Some(calculus), ..ReadOptions::default() };
        for_all(&LAMBDA, TYPED, Effort { cases: 200, size: 16 }, |case| {
            let text = Printer::new(&LAMBDA, OutputSyntax::Canonical).text(&case.problem.expr);
            let mut source = Source::new("case", &text);
            for fixes in 0.. {
                match read(&source, options) {
                    Ok(document) => {
                        let got = &document.items[0].problem.expr;
                        let wanted = meant(calculus, &case.problem.expr);
                        let question = Reachability::new(calculus, calculus.rules());
                        assert!(
                            question.common_reduct(got, &wanted).decision() == Some(true),
                            "{}: `{text}` became `{}`",
                            calculus.id,
                            source.text
                        );
                        return met.note(if fixes > 0 { "a fix" } else { "no fix" });
                    }
                    Err(error) => {
                        assert!(fixes < 20, "the fixes of `{text}` do not end");
                        let Some(fix) = error.fix else { return };
                        source = source.edited(&[*fix]);
                    }
                }
            }
        });
        met.assert_all(calculus, ["a fix"]);
    }
}
