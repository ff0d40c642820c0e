//! Parses the operators that a student writes between the terms of a reduction, and says what each one claims.
//!
//! For example, `t =beta> u` claims that one β-step leads from `t` to `u`, `=*>` claims any number of steps, and
//! `<beta=` claims a step backwards. *elsa* is another checker of λ-calculus exercises, whose files can be graded too.
//! It has its own operators, such as `=b>`, and abbreviates terms by `let`.

use super::mistake::{Mistake, MistakeKind};
use crate::logic::calculus::Calculus;
use crate::logic::notation::find_rule;
use crate::logic::rewrite::{Redex, Reduction, Rules, Strategy};
use crate::logic::syntax::Expr;
use crate::support::source::text::shorten;
use std::fmt::Display;

/// What an operator claims about the terms on its two sides.
#[derive(Clone, Copy)]
pub enum Relation {
    /// The two terms are α-equal.
    Same,
    /// One step by one of these rules. If a strategy is given, the step must be the one that the strategy takes.
    Step(Rules, Option<Strategy>),
    /// Any number of steps, which must follow the strategy if one is given.
    Steps(Option<Strategy>),
    /// Any number of steps, after which no step is left. If a strategy is given, only its steps count.
    NormalForm(Option<Strategy>),
}

/// The kind of normal form that an elsa operator demands by its suffix `:s`, `:w` or `:h`, as in `=*:w>`.
#[derive(Clone, Copy, PartialEq)]
pub enum NormalFormKind {
    /// The term has no redex.
    Strong,
    /// The term has no redex outside a λ.
    Weak,
    /// The term has no head redex.
    Head,
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub relation: Relation,
    /// Whether the steps lead from the term on the right to the term on the left, as in `<beta=`.
    pub is_backward: bool,
    /// Whether the terms are compared without unfolding the names of elsa's `let`s.
    pub keeps_lets_folded: bool,
    /// Whether bound variables must keep their names.
    pub keeps_names: bool,
    pub required_normal_form: Option<NormalFormKind>,
}

impl NormalFormKind {
    pub fn noun(self) -> &'static str {
        match self {
            NormalFormKind::Strong => "normal form",
            NormalFormKind::Weak => "weak normal form: it has a redex outside a λ",
            NormalFormKind::Head => "head normal form",
        }
    }

    /// Whether a term is in this kind of normal form.
    pub fn is_met(self, rules: Rules, term: &Expr) -> bool {
        // `find_outermost` does not look inside a part for which this closure gives `None`, so it skips abstractions.
        let is_redex = |part: &Expr, _| {
            if part.is_abstraction() { None } else { Some(rules.redexes_at_root(part).next().is_some()) }
        };
        match self {
            NormalFormKind::Strong => rules.redex_count(term) == 0,
            NormalFormKind::Weak => term.find_outermost(is_redex).is_empty(),
            NormalFormKind::Head => is_finished(rules, term, Some(Strategy::Head)),
        }
    }
}

/// Returns the redex that a strategy contracts next.
pub fn next_redex_of(rules: Rules, term: &Expr, strategy: Strategy) -> Option<Redex> {
    let max_steps = 1;
    Reduction::new(rules, term.clone(), strategy, max_steps).next_redex()
}

/// Whether the strategy has no step to take in a term. Without a strategy, this says whether the term is normal.
pub fn is_finished(rules: Rules, term: &Expr, strategy: Option<Strategy>) -> bool {
    next_redex_of(rules, term, strategy.unwrap_or_default()).is_none()
}

/// Strips the arrow from an operator, and says whether it points backwards: `<beta=` gives `("beta", true)`.
fn name_and_direction(text: &str) -> (&str, bool) {
    let is_backward = text.starts_with(['<', '←']);
    (text.trim_start_matches(['<', '←', '=', '→']).trim_end_matches(['=', '>']), is_backward)
}

/// Refuses a bare `=` or an arrow, which people write for a step as a textbook does. `one_step` and `same` advise what
/// to write instead, for one step and for no step.
fn refuse_textbook_sign(text: &str, one_step: impl Display, same: &str) -> Result<(), Mistake> {
    if !matches!(name_and_direction(text).0, "" | "-" | "⇒" | "⟶") {
        return Ok(());
    }
    let advice = format!("write {one_step}, `=*>` for any number of steps, or {same}");
    Err(Mistake::new(MistakeKind::Operator, format!("`{text}` is no operator of a chain; {advice}")))
}

impl Operator {
    /// Makes an operator that points forwards, and has none of elsa's extra demands.
    pub fn forward(relation: Relation) -> Operator {
        Operator {
            relation,
            is_backward: false,
            keeps_lets_folded: false,
            keeps_names: false,
            required_normal_form: None,
        }
    }

    /// Restricts the operator to the steps of a strategy, for an exercise that demands one.
    pub fn restricted_to(self, strategy: Strategy) -> Operator {
        let relation = match self.relation {
            Relation::Same => Relation::Same,
            Relation::Step(rules, _) => Relation::Step(rules, Some(strategy)),
            Relation::Steps(_) => Relation::Steps(Some(strategy)),
            Relation::NormalForm(_) => Relation::NormalForm(Some(strategy)),
        };
        Operator { relation, ..self }
    }

    /// Parses an operator of cutstep's own format. A rule's name takes precedence over the short names such as `b`.
    pub fn read(calculus: &Calculus, rules: Rules, text: &str) -> Result<Operator, Mistake> {
        let example_rule = rules.iter().next().map_or("1", |rule| rule.id);
        let one_step = format_args!("`={example_rule}>` for one step of that rule, `=1>` for one step of any rule");
        refuse_textbook_sign(text, one_step, "`=a>` for the same term")?;
        let (id, is_backward) = name_and_direction(text);
        // Some keyboards give the micro sign for the Greek letter mu, which looks the same.
        let relation = match (find_rule(calculus, &id.replace('µ', "μ")), id) {
            (Ok(rule), _) => Relation::Step(rules.only(|candidate| candidate.id == rule.id), None),
            (_, "b") => Relation::Step(rules.only(|candidate| candidate.id.starts_with("beta")), None),
            (_, "1") => Relation::Step(rules, None),
            (_, "*") => Relation::Steps(None),
            (_, "~") => Relation::NormalForm(None),
            (_, "a" | "d" | "α") => Relation::Same,
            (Err(no_rule), _) => return Err(Mistake::new(MistakeKind::Operator, no_rule.to_string())),
        };
        Ok(Operator { is_backward, ..Operator::forward(relation) })
    }

    /// Parses an operator of elsa. `beta` holds the only rule of the λ-calculus.
    pub fn read_as_elsa(beta: Rules, text: &str) -> Result<Operator, Mistake> {
        refuse_textbook_sign(text, "`=b>` for one β-step", "`=d>` to unfold a `let`")?;
        let unknown = || Mistake::new(MistakeKind::Operator, format!("elsa has no operator `{}`", shorten(text, 20)));
        let (id, is_backward) = name_and_direction(text);
        let (id, required_normal_form) = match id.split_once(':') {
            None => (id, None),
            Some((id, "s")) if !is_backward => (id, Some(NormalFormKind::Strong)),
            Some((id, "w")) if !is_backward => (id, Some(NormalFormKind::Weak)),
            Some((id, "h")) if !is_backward => (id, Some(NormalFormKind::Head)),
            Some(_) => return Err(unknown()),
        };
        let eta = || Calculus::named("lambda-eta").map(|calculus| calculus.rules().only(|rule| rule.id == "eta"));
        let relation = match id {
            // The letters stand for α, definition (of a `let`), β, normal order, applicative order and η.
            "a" | "d" if !is_backward => Relation::Same,
            "b" => Relation::Step(beta, None),
            "n" => Relation::Step(beta, Some(Strategy::Outermost)),
            "p" => Relation::Step(beta, Some(Strategy::Innermost)),
            "e" => Relation::Step(eta().ok_or_else(unknown)?, None),
            "*" => Relation::Steps(None),
            "n*" => Relation::Steps(Some(Strategy::Outermost)),
            "p*" => Relation::Steps(Some(Strategy::Innermost)),
            "~" if !is_backward => Relation::NormalForm(None),
            _ => return Err(unknown()),
        };
        let keeps_names = required_normal_form.is_none() && matches!(id, "d" | "b" | "n" | "p" | "e");
        Ok(Operator {
            relation,
            is_backward,
            keeps_lets_folded: matches!(id, "a" | "b"),
            keeps_names,
            required_normal_form,
        })
    }
}
