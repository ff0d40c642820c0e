//! Turns the proof that the prover's search has found into a term of natural deduction.
//!
//! The search gives its proof as a list of *clauses*, each of which derives one formula from others. A clause is either
//! one rule, such as modus ponens, or a *lemma*, which has subproofs of its own. A clause may be used many times.
//! [`Proof::unfolded`] writes the clause's term out at each use, and [`Proof::with_lemmas`] binds the term once, as
//! `(λx. …) term`.

use super::formula::{FALSUM, FormulaId, Formulas, Shape};
use super::knowledge::{ClauseId, HornClause, Reason, Subproof};
use crate::logic::proving::Logic;
use crate::logic::proving::logic::form_named;
use crate::logic::syntax::build::{app, bound, lam};
use crate::logic::syntax::{Depth, Expr, Form};
use crate::support::limit::with_stack_guard;
use rpds::HashTrieMap;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The proof that the search has found.
pub struct Proof<'a> {
    pub formulas: &'a Formulas,
    pub clauses: &'a [HornClause],
    /// The hypotheses, each with the closed term that proves it.
    pub hypotheses: Vec<(FormulaId, Expr)>,
    /// The steps that lead from the hypotheses to the goal.
    pub whole: Subproof,
    pub goal: FormulaId,
}

/// An index into [`TermBuilder::scopes`].
type ScopeId = usize;

/// The scope that has only the hypotheses of the sequent.
const OUTERMOST_SCOPE: ScopeId = 0;

/// What proves a formula in some scope.
#[derive(Clone)]
enum Justification {
    Hypothesis(Expr),
    /// The variable that is bound at this depth.
    Variable(Depth),
    /// A clause, whose term is written out at each use. The proofs of its premises are looked up in the given scope.
    Clause(ClauseId, ScopeId),
}

struct TermBuilder<'a> {
    proof: &'a Proof<'a>,
    /// Each scope maps the formulas that are available at one point of the proof to what proves them.
    scopes: Vec<HashTrieMap<FormulaId, Justification>>,
    /// The depth at which each lemma is bound, or `None` if lemmas are written out at each use. If lemmas are bound,
    /// the result of each step of a subproof is bound too, so that no term is written twice.
    lemma_depths: Option<FxHashMap<ClauseId, Depth>>,
    /// How many more nodes may be written.
    node_budget: usize,
}

/// Looks up a constructor of the λ-calculus with sums and products, such as `pair`.
fn form(name: &str) -> Form {
    form_named(Logic::Intuitionistic.natural_deduction(), name)
}

/// Makes the variable whose binder is at the depth `bound_at`, for use under `depth` binders.
fn variable_bound_at(bound_at: Depth, depth: Depth) -> Expr {
    bound(depth - 1 - bound_at)
}

/// Wraps `body` in `(λx. …) value` for each value. The first value is bound outermost.
fn bind_each(values: Vec<Expr>, body: Expr) -> Expr {
    values.into_iter().rev().fold(body, |body, value| app(lam("x", body), value))
}

impl TermBuilder<'_> {
    /// Makes a new scope, which is `scope` with one more formula.
    fn extend_scope(&mut self, scope: ScopeId, formula: FormulaId, justification: Justification) -> ScopeId {
        self.scopes.push(self.scopes[scope].insert(formula, justification));
        self.scopes.len() - 1
    }

    /// Builds the term that proves a formula of `scope`. In all these functions, `depth` is the number of binders
    /// around the term, and `None` means that the budget of nodes has run out.
    fn term_for_formula(&mut self, formula: FormulaId, scope: ScopeId, depth: Depth) -> Option<Expr> {
        self.node_budget = self.node_budget.checked_sub(2)?;
        match self.scopes[scope].get(&formula)?.clone() {
            Justification::Hypothesis(term) => Some(term),
            Justification::Variable(bound_at) => Some(variable_bound_at(bound_at, depth)),
            Justification::Clause(id, scope) => with_stack_guard(|| self.term_for_rule(id, scope, depth)),
        }
    }

    /// Builds the term for a subproof. `scope` must already have the subproof's assumption.
    fn term_for_subproof(
        &mut self,
        subproof: &Subproof,
        goal: FormulaId,
        mut scope: ScopeId,
        mut depth: Depth,
    ) -> Option<Expr> {
        let mut values = Vec::new();
        for &id in &subproof.steps {
            self.node_budget = self.node_budget.checked_sub(1)?;
            let justification = if self.lemma_depths.is_some() {
                values.push(self.term_for_clause(id, scope, depth)?);
                depth += 1;
                Justification::Variable(depth - 1)
            } else {
                Justification::Clause(id, scope)
            };
            scope = self.extend_scope(scope, self.proof.clauses[id].conclusion, justification);
        }
        let result = self.term_for_formula(subproof.result, scope, depth)?;
        // A subproof may end in `⊥` and not in its goal. `abort` then derives the goal from `⊥`.
        let is_absurd = subproof.result == FALSUM && goal != FALSUM;
        Some(bind_each(values, if is_absurd { Expr::new(form("abort"), [result]) } else { result }))
    }

    /// Builds the term for a subproof, as the body of a binder whose variable proves the subproof's assumption.
    fn under_assumption(&mut self, subproof: &Subproof, goal: FormulaId, scope: ScopeId, depth: Depth) -> Option<Expr> {
        let scope = self.extend_scope(scope, subproof.assumption, Justification::Variable(depth));
        self.term_for_subproof(subproof, goal, scope, depth + 1)
    }

    /// Builds the term for a clause. For a lemma that has been bound, that is the lemma's variable applied to the
    /// proofs of its premises.
    fn term_for_clause(&mut self, id: ClauseId, scope: ScopeId, depth: Depth) -> Option<Expr> {
        let Some(bound_at) = self.lemma_depths.as_ref().and_then(|depths| depths.get(&id).copied()) else {
            return self.term_for_rule(id, scope, depth);
        };
        let mut premises = self.proof.clauses[id].premises.iter();
        premises.try_fold(variable_bound_at(bound_at, depth), |lemma, premise| {
            Some(app(lemma, self.term_for_formula(*premise, scope, depth)?))
        })
    }

    /// Writes out the rule of natural deduction that justifies a clause.
    fn term_for_rule(&mut self, id: ClauseId, scope: ScopeId, depth: Depth) -> Option<Expr> {
        let HornClause { premises, conclusion, reason } = &self.proof.clauses[id];
        let mut premise = |index: usize| self.term_for_formula(premises[index], scope, depth);
        Some(match reason {
            Reason::First => Expr::new(form("fst"), [premise(0)?]),
            Reason::Second => Expr::new(form("snd"), [premise(0)?]),
            Reason::Pair => Expr::new(form("pair"), [premise(0)?, premise(1)?]),
            Reason::InjectLeft => Expr::new(form("inl"), [premise(0)?]),
            Reason::InjectRight => Expr::new(form("inr"), [premise(0)?]),
            Reason::ModusPonens => app(premise(0)?, premise(1)?),
            // `A → B` follows from `B` by a function that ignores its argument.
            Reason::Constant => lam("x", self.term_for_formula(premises[0], scope, depth + 1)?),
            Reason::Abstraction(subproof) => {
                let Shape::Implies(_, consequent) = self.proof.formulas.shapes[*conclusion] else { return None };
                lam("x", self.under_assumption(subproof, consequent, scope, depth)?)
            }
            Reason::Cases(cases) => {
                let disjunction = premise(0)?;
                let [left, right] = cases.each_ref().map(|case| self.under_assumption(case, *conclusion, scope, depth));
                Expr::new(form("case"), [disjunction, left?, right?])
            }
        })
    }

    /// Builds the term for a lemma, as a function of its premises.
    fn term_for_lemma(&mut self, id: ClauseId, depth: Depth) -> Option<Expr> {
        let premises = &self.proof.clauses[id].premises;
        let scope = premises.iter().zip(depth..).fold(OUTERMOST_SCOPE, |scope, (premise, at)| {
            self.extend_scope(scope, *premise, Justification::Variable(at))
        });
        let body = self.term_for_rule(id, scope, depth + premises.len() as Depth)?;
        // The scopes inside the lemma are not needed again.
        self.scopes.truncate(1);
        Some(premises.iter().fold(body, |body, _| lam("x", body)))
    }
}

impl Proof<'_> {
    fn builder(&self, node_budget: usize) -> TermBuilder<'_> {
        // The list is reversed so that, of two hypotheses with the same formula, the first one stays in the map.
        let hypotheses =
            self.hypotheses.iter().rev().map(|(formula, term)| (*formula, Justification::Hypothesis(term.clone())));
        TermBuilder { proof: self, scopes: vec![hypotheses.collect()], lemma_depths: None, node_budget }
    }

    /// Builds the term with each lemma written out wherever it is used. Returns `None` if that takes more than about
    /// `node_budget` nodes.
    pub fn unfolded(&self, node_budget: usize) -> Option<Expr> {
        self.builder(node_budget).term_for_subproof(&self.whole, self.goal, OUTERMOST_SCOPE, 0)
    }

    /// Builds the term with each lemma bound once. Its size is proportional to the work of the search, even if its
    /// normal form is far larger.
    pub fn with_lemmas(&self) -> Option<Expr> {
        let mut used_lemmas: BTreeSet<ClauseId> = BTreeSet::new();
        let mut pending: Vec<ClauseId> = self.whole.steps.clone();
        while let Some(id) = pending.pop() {
            let inner = self.clauses[id].reason.subproofs();
            let is_lemma = !inner.is_empty();
            if is_lemma && used_lemmas.insert(id) {
                pending.extend(inner.iter().flat_map(|subproof| &subproof.steps));
            }
        }
        let mut builder = TermBuilder {
            lemma_depths: Some(used_lemmas.iter().copied().zip(0..).collect()),
            ..self.builder(crate::support::limit::NODES / 4)
        };
        let lemmas: Vec<Expr> =
            used_lemmas.iter().zip(0..).map(|(id, depth)| builder.term_for_lemma(*id, depth)).collect::<Option<_>>()?;
        let body = builder.term_for_subproof(&self.whole, self.goal, OUTERMOST_SCOPE, lemmas.len() as Depth)?;
        Some(bind_each(lemmas, body))
    }
}
