//! This file checks that the grammars in §2 of the paper describe exactly the normal forms of λJmse.

use crate::logic::rewrite::search::normal_form;
use crate::logic::syntax::{Expr, Form, TypingProblem};
use crate::logic::verify::cases::CoveredCase;
use crate::logic::verify::system_under_test::SystemUnderTest;
use crate::logic::verify::tally::{CheckResult, CheckTally, Violation};
use crate::support::limit::with_stack_guard;

/// The case under which a check is counted if its term has no redex.
pub const NORMAL: CoveredCase = CoveredCase::Other("normal");

/// The grammars of the normal forms under βπσ, under βπσε, and under βπσεμ. Each generates a subset of the one before
/// it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Grammar {
    BetaPiSigma,
    Epsilon,
    Mu,
}

impl Grammar {
    const ALL: [(Grammar, &str); 3] =
        [(Grammar::BetaPiSigma, "βπσ"), (Grammar::Epsilon, "βπσε"), (Grammar::Mu, "βπσεμ")];

    /// Whether the expression belongs to this grammar.
    fn generates(self, expr: &Expr) -> bool {
        // This recognises a command `x (u :: l)`.
        let is_application = |c: &Expr| c.as_cut().is_some_and(|(x, l)| x.is_variable() && l.form() == Form::Cons);
        let allows_root = match (expr.form(), expr.children()) {
            // A normal command is `V []`, where `V` is a variable or an abstraction, or else it is `x (u :: l)`.
            (Form::Cut, [v, l]) => {
                is_application(expr) || (l.form() == Form::Nil && (v.is_variable() || v.as_lam().is_some()))
            }
            // This excludes the ε-redex `{V []}`.
            (Form::Braces, [c]) if self >= Grammar::Epsilon => is_application(c),
            // `(x) x l` is a μ-redex unless `x` occurs in `l`. The paper requires that only where `l` starts with an
            // argument, but `(x) x []` is a μ-redex too.
            // A selection is the co-term `(x) c`, which binds `x` in the command `c`.
            (Form::Selection(_), [c]) if self >= Grammar::Mu => {
                c.as_cut().is_some_and(|(x, l)| x.form() != Form::Bound(0) || l.has_loose_index(0))
            }
            _ => true,
        };
        allows_root && with_stack_guard(|| expr.children().iter().all(|child| self.generates(child)))
    }
}

/// Checks that a term is irreducible exactly when the grammar generates it. Few test terms are irreducible, so the
/// normal form of each term is checked as well.
pub fn normal_forms(
    system: &SystemUnderTest,
    TypingProblem { expr: t, .. }: &TypingProblem,
    tally: &mut CheckTally,
) -> CheckResult {
    for (grammar, name) in Grammar::ALL {
        // A grammar's name lists the symbols of its rules.
        let rules = system.rules.only(|rule| name.contains(rule.symbol));
        let redex = rules.nth_redex(t, 0);
        let case = redex.as_ref().map_or(NORMAL, |redex| CoveredCase::Rule(redex.rule.id));
        tally.check([case], grammar.generates(t) == redex.is_none(), || match &redex {
            Some(redex) => {
                Violation::in_step(redex, format!("the grammar of {name}-normal forms has this reducible term"))
            }
            None => Violation::in_term(format!("the grammar of {name}-normal forms lacks this irreducible term")),
        })?;
        if let Some(normal) = redex.and_then(|_| normal_form(rules, t)) {
            let reason = || format!("the grammar of {name}-normal forms lacks the term's normal form");
            tally.check([NORMAL], grammar.generates(&normal), || Violation::in_term(reason()))?;
        }
    }
    Ok(())
}
