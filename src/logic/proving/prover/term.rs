//! From the clauses that the search has used to a term of natural deduction.

use super::formula::{FALSUM, FormulaId, Formulas, Shape};
use super::knowledge::{ClauseId, KnownClause, Reason, Subproof};
use crate::logic::proving::Logic;
use crate::logic::proving::logic::form_named;
use crate::logic::syntax::build::{app, bound, lam};
use crate::logic::syntax::{Depth, Expr, Form};
use crate::support::limit::deep;
use rpds::HashTrieMap;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

pub struct Proof<'a> {
    pub formulas: &'a Formulas,
    pub clauses: &'a [KnownClause],
    /// The hypotheses, each with the closed term that proves it.
    pub hypotheses: Vec<(FormulaId, Expr)>,
    pub whole: Subproof,
    pub goal: FormulaId,
}

/// A place in the builder's list of scopes.
type ScopeId = usize;

/// What proves a formula in some scope.
#[derive(Clone)]
enum Justification {
    Hypothesis(Expr),
    /// The variable that is bound at this depth.
    Variable(Depth),
    /// A clause, whose term is written out at each use. Its premises are proved in the scope that it was used in.
    Clause(ClauseId, ScopeId),
}

struct TermBuilder<'a> {
    proof: &'a Proof<'a>,
    scopes: Vec<HashTrieMap<FormulaId, Justification>>,
    /// The depth at which each lemma is bound, or `None` if lemmas are written out at each use. Where lemmas are bound,
    /// each step is bound too, so that nothing is written twice.
    lemmas: Option<FxHashMap<ClauseId, Depth>>,
    /// How many more nodes may be written.
    room: usize,
}

fn form(name: &str) -> Form {
    form_named(Logic::Intuitionistic.natural_deduction(), name)
}

/// `(λx. body) value` for each value, the first outermost.
fn bind_each(values: Vec<Expr>, body: Expr) -> Expr {
    values.into_iter().rev().fold(body, |body, value| app(lam("x", body), value))
}

fn subproofs(clause: &KnownClause) -> &[Subproof] {
    match &clause.reason {
        Reason::Abstraction(subproof) => std::slice::from_ref(subproof),
        Reason::Cases(cases) => &cases[..],
        _ => &[],
    }
}

impl TermBuilder<'_> {
    fn with(&mut self, scope: ScopeId, formula: FormulaId, justification: Justification) -> ScopeId {
        self.scopes.push(self.scopes[scope].insert(formula, justification));
        self.scopes.len() - 1
    }

    fn term(&mut self, formula: FormulaId, scope: ScopeId, depth: Depth) -> Option<Expr> {
        self.room = self.room.checked_sub(2)?;
        match self.scopes[scope].get(&formula)?.clone() {
            Justification::Hypothesis(term) => Some(term),
            Justification::Variable(bound_at) => Some(bound(depth - 1 - bound_at)),
            Justification::Clause(id, scope) => deep(|| self.by_rule(id, scope, depth)),
        }
    }

    /// The term for a subproof, in a scope that has its assumption.
    fn steps(&mut self, subproof: &Subproof, goal: FormulaId, mut scope: ScopeId, mut depth: Depth) -> Option<Expr> {
        let mut values = Vec::new();
        for &id in &subproof.steps {
            self.room = self.room.checked_sub(1)?;
            let justification = if self.lemmas.is_some() {
                values.push(self.by_lemma(id, scope, depth)?);
                depth += 1;
                Justification::Variable(depth - 1)
            } else {
                Justification::Clause(id, scope)
            };
            scope = self.with(scope, self.proof.clauses[id].conclusion, justification);
        }
        let result = self.term(subproof.result, scope, depth)?;
        let is_absurd = subproof.result == FALSUM && goal != FALSUM;
        Some(bind_each(values, if is_absurd { Expr::new(form("abort"), [result]) } else { result }))
    }

    /// The body of the binder of a subproof's assumption.
    fn under_assumption(&mut self, subproof: &Subproof, goal: FormulaId, scope: ScopeId, depth: Depth) -> Option<Expr> {
        let scope = self.with(scope, subproof.assumption, Justification::Variable(depth));
        self.steps(subproof, goal, scope, depth + 1)
    }

    /// The term for a clause. If the clause is a lemma that has been bound, this is its variable applied to its
    /// premises.
    fn by_lemma(&mut self, id: ClauseId, scope: ScopeId, depth: Depth) -> Option<Expr> {
        let Some(bound_at) = self.lemmas.as_ref().and_then(|lemmas| lemmas.get(&id).copied()) else {
            return self.by_rule(id, scope, depth);
        };
        let mut premises = self.proof.clauses[id].premises.iter();
        premises.try_fold(bound(depth - 1 - bound_at), |lemma, premise| {
            Some(app(lemma, self.term(*premise, scope, depth)?))
        })
    }

    fn by_rule(&mut self, id: ClauseId, scope: ScopeId, depth: Depth) -> Option<Expr> {
        let KnownClause { premises, conclusion, reason } = &self.proof.clauses[id];
        let mut premise = |place: usize| self.term(premises[place], scope, depth);
        Some(match reason {
            Reason::First => Expr::new(form("fst"), [premise(0)?]),
            Reason::Second => Expr::new(form("snd"), [premise(0)?]),
            Reason::Pair => Expr::new(form("pair"), [premise(0)?, premise(1)?]),
            Reason::InjectLeft => Expr::new(form("inl"), [premise(0)?]),
            Reason::InjectRight => Expr::new(form("inr"), [premise(0)?]),
            Reason::ModusPonens => app(premise(0)?, premise(1)?),
            Reason::Constant => lam("x", self.term(premises[0], scope, depth + 1)?),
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

    /// A lemma as a function of its premises.
    fn lemma(&mut self, id: ClauseId, depth: Depth) -> Option<Expr> {
        let premises = &self.proof.clauses[id].premises;
        let scope = premises
            .iter()
            .zip(depth..)
            .fold(0, |scope, (premise, at)| self.with(scope, *premise, Justification::Variable(at)));
        let body = self.by_rule(id, scope, depth + premises.len() as Depth)?;
        self.scopes.truncate(1);
        Some(premises.iter().fold(body, |body, _| lam("x", body)))
    }
}

impl Proof<'_> {
    fn builder(&self, room: usize) -> TermBuilder<'_> {
        let hypotheses =
            self.hypotheses.iter().rev().map(|(formula, term)| (*formula, Justification::Hypothesis(term.clone())));
        TermBuilder { proof: self, scopes: vec![hypotheses.collect()], lemmas: None, room }
    }

    /// The term with each lemma written out wherever it is used, or `None` if that takes more than about `room` nodes.
    pub fn unfolded(&self, room: usize) -> Option<Expr> {
        self.builder(room).steps(&self.whole, self.goal, 0, 0)
    }

    /// The term with each lemma bound once. Its size is that of the search, however large its normal form is.
    pub fn with_lemmas(&self) -> Option<Expr> {
        let mut used: BTreeSet<ClauseId> = BTreeSet::new();
        let mut pending: Vec<ClauseId> = self.whole.steps.clone();
        while let Some(id) = pending.pop() {
            let inner = subproofs(&self.clauses[id]);
            if !inner.is_empty() && used.insert(id) {
                pending.extend(inner.iter().flat_map(|subproof| &subproof.steps));
            }
        }
        let mut builder = TermBuilder {
            lemmas: Some(used.iter().copied().zip(0..).collect()),
            ..self.builder(crate::support::limit::NODES / 4)
        };
        let lemmas: Vec<Expr> =
            used.iter().zip(0..).map(|(id, depth)| builder.lemma(*id, depth)).collect::<Option<_>>()?;
        let body = builder.steps(&self.whole, self.goal, 0, lemmas.len() as Depth)?;
        Some(bind_each(lemmas, body))
    }
}
