//! The engine, with its caches and its zipper, against a reducer that starts from the root at each step.

use crate::logic::calculus::{JMSE, LMMT, PAPER_CALCULI};
use crate::logic::rewrite::{Outcome, Reduction, Rules, Shortcut, Strategy, reduce};
use crate::logic::syntax::build::free;
use crate::logic::syntax::{Assumptions, Expr, Form, Path};
use crate::logic::verify::tests::harness::{Effort, Met, TYPED, UNTYPED, for_all, read_back, rule_sets};
use rustc_hash::FxHashSet;

const STEPS: u64 = 25;

/// Every redex in pre-order, found by trying each rule on each node.
fn naive_redexes(rules: Rules, expr: &Expr) -> Vec<(Path, &'static str)> {
    let mut found: Vec<_> =
        rules.iter().filter(|rule| rule.matches(expr)).map(|rule| (Path::default(), rule.id)).collect();
    for (i, child) in (0..).zip(expr.children()) {
        found.extend(naive_redexes(rules, child).into_iter().map(|(path, rule)| (Path(vec![i]).join(&path), rule)));
    }
    found
}

/// Follows a reduction, checks each step against the naive one, and gives the paths.
fn follow(rules: Rules, start: &Expr, strategy: Strategy, met: &Met) -> Vec<Path> {
    let mut reduction = Reduction::new(rules, start.clone(), strategy, STEPS);
    let mut terms = vec![start.clone()];
    let mut paths = Vec::new();
    while let (Some(redex), Some(term)) = (reduction.next_redex(), terms.last().filter(|term| term.size() < 400)) {
        let all = naive_redexes(rules, term);
        let taken = (redex.path.clone(), redex.rule.id);
        let is_innermost =
            |(path, _): &&(Path, &str)| !all.iter().any(|(other, _)| other != path && other.starts_with(path));
        match strategy {
            Strategy::Outermost => assert_eq!(all.first(), Some(&taken)),
            Strategy::Innermost => assert_eq!(all.iter().find(is_innermost), Some(&taken)),
            _ => assert!(all.contains(&taken), "{taken:?} is no redex"),
        }
        met.note(redex.rule.id);
        terms.push(redex.contract(term));
        paths.push(redex.path);
        assert!(reduction.step());
        assert_eq!(Some(&reduction.term()), terms.last());
    }
    let (last, earlier) = terms.split_last().unwrap();
    assert_eq!(reduction.steps(), earlier.len() as u64);
    assert_eq!(reduction.outcome() == Some(Outcome::Normal), naive_redexes(rules, last).is_empty());
    match reduction.outcome() {
        Some(Outcome::Cycle) => assert!(earlier.contains(last)),
        Some(Outcome::Limit) => assert_eq!(reduction.steps(), STEPS),
        _ => {}
    }
    paths
}

#[test]
fn redexes_are_listed_in_pre_order() {
    for calculus in PAPER_CALCULI {
        let met = Met::default();
        for_all(calculus, UNTYPED, Effort { cases: 100, size: 40 }, |case| {
            let rules = calculus.rules();
            let expr = &case.problem.expr;
            let listed: Vec<_> =
                met.steps(rules, expr).into_iter().map(|(redex, _)| (redex.path, redex.rule.id)).collect();
            assert_eq!(listed, naive_redexes(rules, expr));
            assert!(rules.redexes(expr).enumerate().all(|(n, redex)| rules.redex_count_before(expr, &redex) == n));
        });
        met.assert_every_rule(calculus);
    }
}

#[test]
fn each_strategy_takes_the_steps_of_the_naive_reducer() {
    for calculus in PAPER_CALCULI {
        let met = Met::default();
        for generator in [TYPED, UNTYPED] {
            for_all(calculus, generator, Effort { cases: 25, size: 40 }, |case| {
                for rules in rule_sets(calculus) {
                    for strategy in [Strategy::Outermost, Strategy::Innermost, Strategy::Random(case.seed)] {
                        follow(rules, &case.problem.expr, strategy, &met);
                    }
                }
            });
        }
        met.assert_every_rule(calculus);
    }
}

#[test]
fn the_short_cuts_end_where_the_engine_does() {
    for calculus in PAPER_CALCULI {
        let met = Met::default();
        for generator in [TYPED, UNTYPED] {
            let cases = if calculus.shortcut() == Shortcut::PlainBeta { 600 } else { 40 };
            for_all(calculus, generator, Effort { cases, size: 60 }, |case| {
                for strategy in [Strategy::Outermost, Strategy::Innermost, Strategy::Random(case.seed)] {
                    let end = |shortcut| reduce(calculus.rules(), &case.problem.expr, strategy, 40, shortcut);
                    let short = end(calculus.shortcut());
                    let plain = end(Shortcut::None);
                    // A cycle may be noticed at another of its terms.
                    assert!(
                        short == plain || (short.0 != Outcome::Normal && [short.0, plain.0].contains(&Outcome::Cycle))
                    );
                }
                calculus.rules().redexes(&case.problem.expr).for_each(|redex| met.note(redex.rule.id));
            });
        }
        met.assert_every_rule(calculus);
    }
}

#[test]
fn erasing_a_variable_makes_a_redex_far_above() {
    let cases = [
        (&JMSE, "{f (a :: (x) x (b :: b :: {x (z) y []} :: {c []} :: []))}", "0.1.1"),
        (&LMMT, "mu a. <\\u. \\v. mu b. <mu c. <u | a> | mu~ z. <v | v :: b>> | a>", "root"),
    ];
    for (calculus, text, above) in cases {
        let expr = read_back(calculus, &Assumptions::default(), text).expr;
        assert_eq!(follow(calculus.rules(), &expr, Strategy::Outermost, &Met::default())[1].to_string(), above);
        assert!(
            follow(calculus.rules(), &expr, Strategy::Innermost, &Met::default()).contains(&above.parse().unwrap())
        );
    }
}

#[test]
fn a_typed_term_has_one_normal_form() {
    for calculus in PAPER_CALCULI {
        for_all(calculus, TYPED, Effort { cases: 40, size: 40 }, |case| {
            let [first, others @ ..] =
                [Strategy::Outermost, Strategy::Innermost, Strategy::Random(case.seed)].map(|strategy| {
                    let mut reduction = Reduction::new(calculus.rules(), case.problem.expr.clone(), strategy, 100_000);
                    assert_eq!(reduction.finish(), Outcome::Normal);
                    reduction.term()
                });
            assert!(others.iter().all(|other| *other == first));
        });
    }
}

/// The search for a cycle compares whole terms whenever their fingerprints agree, which here would be at every step.
#[test]
fn rows_of_different_lengths_have_different_fingerprints() {
    const LONGEST: usize = 500_000;
    let rows = std::iter::successors(Some(free("f")), |row| Some(Expr::new(Form::App, [row.clone(), free("a")])));
    let fingerprints: FxHashSet<u64> = rows.take(LONGEST).map(|row| row.fingerprint()).collect();
    assert_eq!(fingerprints.len(), LONGEST);
}
