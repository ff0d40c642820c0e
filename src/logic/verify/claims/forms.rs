//! The grammar of normal forms (§2).

use crate::logic::rewrite::search::normal_form;
use crate::logic::syntax::{Expr, Form, Problem};
use crate::logic::verify::cases::Case;
use crate::logic::verify::evidence::{CheckResult, Evidence, Flaw};
use crate::logic::verify::subject::Subject;
use crate::support::limit::deep;

/// A term that no rule rewrites.
pub const NORMAL: Case = Case::Other("normal");

/// The three grammars of normal forms. Each describes a subset of the one before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Grammar {
    BetaPiSigma,
    Epsilon,
    Mu,
}

impl Grammar {
    const ALL: [(Grammar, &str); 3] =
        [(Grammar::BetaPiSigma, "βπσ"), (Grammar::Epsilon, "βπσε"), (Grammar::Mu, "βπσεμ")];

    fn has(self, expr: &Expr) -> bool {
        let is_application = |c: &Expr| c.as_cut().is_some_and(|(x, l)| x.is_variable() && l.form() == Form::Cons);
        let has_root = match (expr.form(), expr.children()) {
            // V [] or x (u :: l)
            (Form::Cut, [v, l]) => {
                is_application(expr) || (l.form() == Form::Nil && (v.is_variable() || v.as_lam().is_some()))
            }
            (Form::Braces, [c]) if self >= Grammar::Epsilon => is_application(c),
            // In (x) x l, x occurs in l. The paper says so of u :: l only, but (x) x [] is a μ-redex too.
            (Form::Sel(_), [c]) if self >= Grammar::Mu => {
                c.as_cut().is_some_and(|(x, l)| x.form() != Form::Bound(0) || l.mentions(0))
            }
            _ => true,
        };
        has_root && deep(|| expr.children().iter().all(|child| self.has(child)))
    }
}

/// A term is irreducible exactly when the grammar has it. Few terms are, so its normal form is tried as well.
pub fn normal_forms(subject: &Subject, Problem { expr: t, .. }: &Problem, evidence: &mut Evidence) -> CheckResult {
    for (grammar, name) in Grammar::ALL {
        let rules = subject.rules.only(|rule| name.contains(rule.symbol));
        let redex = rules.nth(t, 0);
        let case = redex.as_ref().map_or(NORMAL, |redex| Case::Rule(redex.rule.id));
        evidence.check([case], grammar.has(t) == redex.is_none(), || match &redex {
            Some(redex) => Flaw::in_step(redex, format!("the grammar of {name}-normal forms has this reducible term")),
            None => Flaw::in_term(format!("the grammar of {name}-normal forms lacks this irreducible term")),
        })?;
        if let Some(normal) = redex.and_then(|_| normal_form(rules, t)) {
            let reason = || format!("the grammar of {name}-normal forms lacks the term's normal form");
            evidence.check([NORMAL], grammar.has(&normal), || Flaw::in_term(reason()))?;
        }
    }
    Ok(())
}
