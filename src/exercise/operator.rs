//! What the operator between two terms of a chain claims.

use crate::calculus::Calculus;
use crate::notation::find_rule;
use crate::rewrite::{Reduction, Rules, Strategy};
use crate::source::text::shorten;
use crate::syntax::Expr;

#[derive(Clone, Copy)]
pub enum Relation {
    Same,
    /// One step by one of these rules: anywhere, or where a strategy takes it.
    Step(Rules, Option<Strategy>),
    Steps(Option<Strategy>),
    NormalForm,
}

/// The kind of normal form that an operator of elsa may ask its result to be.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Strong,
    Weak,
    Head,
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub relation: Relation,
    pub is_backward: bool,
    /// The names of elsa's `let`s are not unfolded.
    pub is_folded: bool,
    /// Bound variables must keep their names.
    pub keeps_names: bool,
    pub ending: Option<Ending>,
}

impl Ending {
    pub fn noun(self) -> &'static str {
        match self {
            Ending::Strong => "normal form",
            Ending::Weak => "weak normal form: it has a redex outside a λ",
            Ending::Head => "head normal form",
        }
    }

    pub fn is_met(self, rules: Rules, term: &Expr) -> bool {
        let is_redex = |part: &Expr, _| (!part.is_abstraction()).then(|| rules.matching(part).next().is_some());
        match self {
            Ending::Strong => rules.count(term) == 0,
            Ending::Weak => term.find(is_redex).is_empty(),
            Ending::Head => Reduction::new(rules, term.clone(), Strategy::Head, 1).next_redex().is_none(),
        }
    }
}

/// What stands between the operator's two signs, and whether it points back.
fn inside(text: &str) -> (&str, bool) {
    let is_backward = text.starts_with(['<', '←']);
    (text.trim_start_matches(['<', '←', '=', '→']).trim_end_matches(['=', '>']), is_backward)
}

impl Operator {
    pub fn read(calculus: &Calculus, rules: Rules, text: &str) -> Result<Operator, String> {
        let (id, is_backward) = inside(text);
        let relation = match (find_rule(calculus, &id.replace('µ', "μ")), id) {
            (Ok(rule), _) => Relation::Step(rules.only(|own| own.id == rule.id), None),
            (_, "b") => Relation::Step(rules.only(|own| own.id.starts_with("beta")), None),
            (_, "1") => Relation::Step(rules, None),
            (_, "*") => Relation::Steps(None),
            (_, "~") => Relation::NormalForm,
            (_, "a" | "d" | "α") => Relation::Same,
            (Err(no_rule), _) => return Err(no_rule),
        };
        Ok(Operator { relation, is_backward, is_folded: false, keeps_names: false, ending: None })
    }

    /// `beta` is the one rule of the λ-calculus.
    pub fn read_as_elsa(beta: Rules, text: &str) -> Result<Operator, String> {
        let unknown = || format!("elsa has no operator `{}`", shorten(text, 20));
        let (id, is_backward) = inside(text);
        let (id, ending) = match id.split_once(':') {
            None => (id, None),
            Some((id, "s")) if !is_backward => (id, Some(Ending::Strong)),
            Some((id, "w")) if !is_backward => (id, Some(Ending::Weak)),
            Some((id, "h")) if !is_backward => (id, Some(Ending::Head)),
            Some(_) => return Err(unknown()),
        };
        let eta = || Calculus::named("lambda-eta").map(|calculus| calculus.rules().only(|rule| rule.id == "eta"));
        let relation = match id {
            "a" | "d" if !is_backward => Relation::Same,
            "b" => Relation::Step(beta, None),
            "n" => Relation::Step(beta, Some(Strategy::Outermost)),
            "p" => Relation::Step(beta, Some(Strategy::Innermost)),
            "e" => Relation::Step(eta().ok_or_else(unknown)?, None),
            "*" => Relation::Steps(None),
            "n*" => Relation::Steps(Some(Strategy::Outermost)),
            "p*" => Relation::Steps(Some(Strategy::Innermost)),
            "~" if !is_backward => Relation::NormalForm,
            _ => return Err(unknown()),
        };
        let keeps_names = ending.is_none() && matches!(id, "d" | "b" | "n" | "p" | "e");
        Ok(Operator { relation, is_backward, is_folded: matches!(id, "a" | "b"), keeps_names, ending })
    }
}
