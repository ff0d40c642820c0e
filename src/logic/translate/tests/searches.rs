//! `reaches` and `--join`, against the whole graph of reducts.

use crate::logic::calculus::PAPER_CALCULI;
use crate::logic::rewrite::Graph;
use crate::logic::rewrite::search::SearchOutcome;
use crate::logic::translate::Reachability;
use crate::logic::verify::tests::harness::{Effort, Met, TYPED, UNTYPED, for_all};
use fastrand::Rng;

#[test]
fn an_answer_is_that_of_the_graph_however_little_fuel_there_is() {
    for calculus in PAPER_CALCULI {
        let met = Met::default();
        for generator in [TYPED, UNTYPED] {
            for_all(calculus, generator, Effort { cases: 25, size: 22 }, |case| {
                let rules = calculus.rules();
                let rng = &mut Rng::with_seed(case.seed);
                let all = Graph::explore(rules, case.problem.expr.clone(), 150);
                if !all.is_complete {
                    return;
                }
                let [a, b] = [0; 2].map(|_| rng.choice(&all.nodes).unwrap());
                let own = Graph::explore(rules, a.clone(), 150);
                for fuel in [60, 400, 100_000] {
                    let question = Reachability { fuel, ..Reachability::new(calculus, rules) };
                    let found = question.reaches(a, b, false);
                    met.note(found.id());
                    assert!(found.decision().is_none_or(|is_reached| is_reached == own.find(b).is_some()));
                    assert!(fuel < 100_000 || found.decision().is_some());
                    if let SearchOutcome::Yes(trace) = found {
                        assert_eq!(trace.steps().iter().fold(a.clone(), |term, redex| redex.contract(&term)), *b);
                    }
                    match question.common_reduct(a, b) {
                        SearchOutcome::Yes([one, other]) => assert_eq!(one.end(), other.end()),
                        found => assert!(found.decision().is_none() && fuel < 100_000),
                    }
                }
            });
        }
        met.assert_all(calculus, ["yes", "no"]);
    }
}
