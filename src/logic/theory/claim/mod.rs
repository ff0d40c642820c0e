//! This module parses the `claim` lines of a theory file, such as `claim confluent: t =1> u ; t =1> v => u joins v`.
//!
//! The premises come before `=>`, and at least one conclusion after it must hold. `cutstep verify` looks for values of
//! the metavariables that refute the claim. A premise may *give* a metavariable its values: in the example, `u` ranges
//! only over the reducts of `t`.
//!
//! A claim may use a translation, where `[[t]]` is the *image* of `t`. The paper's translation passes along a
//! continuation `K` and the *garbage* `G`, an extra argument that has no effect on the result.

mod expression;
mod statement;

use super::name_table::NameTable;
use super::schema::Schema;
use super::section::{SpannedName, usage};
use crate::logic::rewrite::{Class, Rules};
use crate::logic::syntax::{Name, Sort};
use crate::logic::tokens::{Token, span_of};
use crate::support::source::Diagnostic;

/// A claim is tried on every choice of values for its metavariables, so it cannot have many.
const MOST_METAVARIABLES: usize = 8;

/// Says whether an expression belongs to the source calculus or to the target calculus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TranslationSide {
    Source,
    Target,
}

/// A part of a target expression that is computed by a translation.
#[derive(Clone, Debug)]
pub enum Translated {
    /// `[[t]]`, or `ID[[t]]` for the image under the translation `ID`.
    Image(Option<SpannedName>, Expression),
    /// `(T : G, K)`, the translation of `T` when it is given the garbage `G` and the continuation `K`.
    Colon(Expression, Vec<Expression>),
    /// `s(G)`, the successor of the garbage `G`. Each such `s(…)` is called a *unit* of garbage.
    Successor(Expression),
    /// `A*`, the auxiliary translation of a type, by which `[[A]]` is defined.
    Star(Expression),
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub side: TranslationSide,
    /// The parsed expression, with a generated metavariable in the place of each translated part.
    pub schema: Schema,
    /// The translated parts, each with the metavariable that stands for it in the schema.
    pub translated: Vec<(Name, Translated)>,
    /// The expression as the claim writes it.
    pub text: String,
}

/// How many steps a statement about reduction allows: `=1>` or `=beta>` for one, `=*>` for any number, and `=+>` for at
/// least one.
#[derive(Clone, Copy, Debug)]
pub enum Steps {
    /// One step, by the rule with this id or else by any rule.
    One(Option<&'static str>),
    AnyNumber,
    AtLeastOne,
}

/// A property of one expression, as in `t is closed`, `t terminates` or `t is V`.
#[derive(Clone, Copy, Debug)]
pub enum TermPredicate {
    Closed,
    Normal,
    Terminating,
    In(Class),
}

/// A number that a claim compares with another, as in `size(u) < size(t)`.
#[derive(Clone, Debug)]
pub enum Measure {
    Number(u64),
    /// The number of nodes in the expression.
    Size(Expression),
    /// The number of units of garbage, `s(…)`, in the image.
    Units(Expression),
    /// The length of the longest β-reduction of the image.
    Bound(Expression),
}

/// What one premise or conclusion says.
#[derive(Clone, Debug)]
pub enum Assertion {
    Reduces(Expression, Steps, Expression),
    /// The two expressions have a common reduct.
    Joins(Expression, Expression),
    Equal(Expression, Expression),
    /// `x not in t`
    Absent(Name, Expression),
    /// `u in t`: the first expression is a part of the second.
    Occurs(Expression, Expression),
    Is(Expression, TermPredicate),
    IsNot(Expression, TermPredicate),
    /// `|- t : A`
    Typed {
        term: Expression,
        ty: Expression,
    },
    /// Comparing the first measure with the second gives one of these results. For `<=` they are `Less` and `Equal`.
    Compares(Measure, &'static [std::cmp::Ordering], Measure),
}

/// One premise or conclusion.
#[derive(Clone, Debug)]
pub struct ClaimStatement {
    pub assertion: Assertion,
    /// The metavariables that get their values from this premise, such as the `u` of `t =1> u` or the `A` of
    /// `|- t : A`.
    pub gives: Vec<ClaimMetavariable>,
    /// The statement as the claim writes it.
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct ClaimMetavariable {
    pub name: Name,
    pub side: TranslationSide,
    /// The sort of the metavariable. It is `None` for `T`, which may be a term, a co-term or a command.
    pub sort: Option<Sort>,
    /// The expressions that the metavariable ranges over, such as only the values for `V`.
    pub class: Class,
}

/// A whole parsed claim.
#[derive(Clone, Debug, Default)]
pub struct Formula {
    /// The metavariables to which no premise gives a value. Each ranges over all expressions of its sort and class.
    pub metavariables: Vec<ClaimMetavariable>,
    /// The metavariables such as `x`. Each is a distinct variable, which may be free in the values of the other
    /// metavariables.
    pub variables: Vec<(Name, Sort)>,
    pub premises: Vec<ClaimStatement>,
    pub conclusions: Vec<ClaimStatement>,
    /// The translations that the claim names, as in `cgps[[t]]`.
    pub translations: Vec<SpannedName>,
    /// Whether the claim uses a translation without naming it, as in `[[t]]`, `units(t)` or `bound(t)`.
    pub needs_translation: bool,
}

/// The metavariables, functions and rules of one calculus that a claim may use.
#[derive(Clone, Copy)]
pub struct Language {
    pub name_table: &'static NameTable,
    pub rules: Rules,
}

struct ClaimReader {
    source: Language,
    target: Language,
    formula: Formula,
    /// The metavariables to which the premises so far have given values.
    given: Vec<ClaimMetavariable>,
}

/// Returns the indexes of the tokens that are outside all brackets. The brackets themselves are left out.
fn indexes_outside_brackets(tokens: &[Token]) -> Vec<usize> {
    let mut depth = 0_usize;
    let mut indexes = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token.text.as_str() {
            "(" | "[" | "{" | "\\{" | "⟦" | "⟨" => depth += 1,
            ")" | "]" | "}" | "\\}" | "⟧" | "⟩" => depth = depth.saturating_sub(1),
            _ if depth == 0 => indexes.push(index),
            _ => {}
        }
    }
    indexes
}

/// Splits the tokens at each of these separators that is inside no bracket.
fn separated<'a>(tokens: &'a [Token], separators: &[&str]) -> Vec<&'a [Token]> {
    let mut start = 0;
    let mut segments = Vec::new();
    for index in indexes_outside_brackets(tokens).into_iter().filter(|index| tokens[*index].is_among(separators)) {
        segments.push(&tokens[start..index]);
        start = index + 1;
    }
    segments.push(&tokens[start..]);
    segments
}

impl Formula {
    /// Parses the text after `claim NAME:`.
    pub fn read(body: &[Token], source: Language, target: Language) -> Result<Formula, Diagnostic> {
        let usage_error = |why: &str| Diagnostic::at(span_of(body), format!("{why}; {}", usage("claim")));
        let (premises, conclusions) = match separated(body, &["=>", "⇒"])[..] {
            [conclusions] => (Vec::new(), separated(conclusions, &["or"])),
            [premises, conclusions] => (separated(premises, &[";"]), separated(conclusions, &["or"])),
            _ => return Err(usage_error("this claim has more than one `=>`")),
        };
        if premises.iter().chain(&conclusions).any(|tokens| tokens.is_empty()) {
            return Err(usage_error("a premise or a conclusion is missing here"));
        }
        if conclusions.iter().any(|tokens| separated(tokens, &[";"]).len() > 1) {
            return Err(usage_error("a `;` stands only between premises"));
        }
        let mut reader = ClaimReader { source, target, formula: Formula::default(), given: Vec::new() };
        for tokens in premises {
            let premise = reader.statement(tokens, /* is_premise */ true)?;
            reader.formula.premises.push(premise);
        }
        for tokens in conclusions {
            let conclusion = reader.statement(tokens, /* is_premise */ false)?;
            reader.formula.conclusions.push(conclusion);
        }
        if reader.formula.metavariables.len() + reader.given.len() > MOST_METAVARIABLES {
            return Err(Diagnostic::at(span_of(body), "this is past the limit of 8 letters in a claim"));
        }
        Ok(reader.formula)
    }

    /// Whether some premise of the wanted kind is about this metavariable alone, as `t is closed` is about `t`. `test`
    /// returns the expression that a premise is about, or `None` for a premise of another kind.
    fn has_premise(&self, metavariable: Name, test: impl Fn(&Assertion) -> Option<&Expression>) -> bool {
        self.premises
            .iter()
            .filter_map(|premise| test(&premise.assertion))
            .any(|expression| expression.schema.as_metavariable() == Some(metavariable))
    }

    /// Whether the claim ranges over a single term, and has a premise about reduction such as `t =1> u`.
    pub fn is_about_steps_of_a_term(&self) -> bool {
        matches!(&self.metavariables[..], [metavariable] if metavariable.sort == Some(Sort::Term))
            && self.premises.iter().any(|premise| matches!(premise.assertion, Assertion::Reduces(..)))
    }

    /// Whether the claim is local confluence: `t =1> u ; t =1> v => u joins v`. That claim is symmetric in `u` and `v`,
    /// so each pair of different steps needs to be tried in only one order.
    pub fn is_local_confluence(&self) -> bool {
        // For a premise `t =1> u` that gives `u` its values, this returns the two metavariables.
        let any_step = |premise: &ClaimStatement| match (&premise.assertion, &premise.gives[..]) {
            (Assertion::Reduces(from, Steps::One(None), _), [given]) if given.class == Class::Any => {
                Some((from.schema.as_metavariable()?, given.name))
            }
            _ => None,
        };
        let ([first, second], [ClaimStatement { assertion: Assertion::Joins(one, other), .. }]) =
            (&self.premises[..], &self.conclusions[..])
        else {
            return false;
        };
        any_step(first).zip(any_step(second)).is_some_and(|((start, u), (other_start, v))| {
            start == other_start && one.schema.as_metavariable() == Some(u) && other.schema.as_metavariable() == Some(v)
        })
    }

    /// Whether the claim has the premise `t is closed` for this metavariable.
    pub fn wants_closed(&self, metavariable: Name) -> bool {
        self.has_premise(metavariable, |assertion| {
            if let Assertion::Is(expr, TermPredicate::Closed) = assertion { Some(expr) } else { None }
        })
    }

    /// Whether the claim has the premise `t is normal` for this metavariable.
    pub fn wants_normal(&self, metavariable: Name) -> bool {
        self.has_premise(metavariable, |assertion| {
            if let Assertion::Is(expr, TermPredicate::Normal) = assertion { Some(expr) } else { None }
        })
    }

    /// Whether the claim has a premise `|- t : A` for this metavariable.
    pub fn wants_typed(&self, metavariable: Name) -> bool {
        self.has_premise(
            metavariable,
            |assertion| if let Assertion::Typed { term, .. } = assertion { Some(term) } else { None },
        )
    }
}
