//! A `claim` line states premises and conclusions about letters. `verify` looks for values of the letters that refute
//! it.

mod expression;
mod statement;

use super::alphabet::Alphabet;
use super::schema::Schema;
use super::section::{Word, usage};
use crate::logic::rewrite::{Class, Rules};
use crate::logic::syntax::{Name, Sort};
use crate::logic::tokens::{Token, span_of};
use crate::support::source::Diagnostic;

/// A claim is tried on every choice of values for its letters, so it cannot have many.
const MOST_LETTERS: usize = 8;

/// The side says whether an expression belongs to the source or to the target of a translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TranslationSide {
    Source,
    Target,
}

/// A part of a target expression that is computed by a translation.
#[derive(Clone, Debug)]
pub enum Translated {
    /// `[[t]]`, or `ID[[t]]` under another translation than that of the claim.
    Image(Option<Word>, Expression),
    /// `(T : G, K)`
    Colon(Expression, Vec<Expression>),
    /// `s(G)`
    Successor(Expression),
    /// `A*`
    Star(Expression),
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub side: TranslationSide,
    pub schema: Schema,
    /// The translated parts, each with the letter that stands for it in the schema.
    pub translated: Vec<(Name, Translated)>,
    /// The expression as the claim writes it.
    pub text: String,
}

#[derive(Clone, Copy, Debug)]
pub enum Steps {
    /// One step, by the rule with this id or else by any rule.
    One(Option<&'static str>),
    AnyNumber,
    AtLeastOne,
}

#[derive(Clone, Copy, Debug)]
pub enum Quality {
    Closed,
    Normal,
    Terminating,
    In(Class),
}

#[derive(Clone, Debug)]
pub enum Measure {
    Number(u64),
    Size(Expression),
    Units(Expression),
    Bound(Expression),
}

#[derive(Clone, Debug)]
pub enum Assertion {
    Reduces(Expression, Steps, Expression),
    Joins(Expression, Expression),
    Equal(Expression, Expression),
    /// `x not in t`
    Absent(Name, Expression),
    /// `u in t`: the first expression is a part of the second.
    Occurs(Expression, Expression),
    Is(Expression, Quality),
    IsNot(Expression, Quality),
    Typed {
        term: Expression,
        ty: Expression,
    },
    /// The first measure stands in one of these orders to the second.
    Compares(Measure, &'static [std::cmp::Ordering], Measure),
}

#[derive(Clone, Debug)]
pub struct ClaimStatement {
    pub assertion: Assertion,
    /// The letters to which this premise gives their values: a reduct, or the parts of a type.
    pub gives: Vec<Letter>,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Letter {
    pub name: Name,
    pub side: TranslationSide,
    /// The sort of the letter. It is `None` for `T`, which may be a term, a co-term or a command.
    pub sort: Option<Sort>,
    pub class: Class,
}

#[derive(Clone, Debug, Default)]
pub struct Formula {
    /// The letters to which no premise gives a value. Each ranges over all expressions of its sort and class.
    pub letters: Vec<Letter>,
    /// The letters such as `x`. Each is a distinct variable, which may be free in the values of the other letters.
    pub variables: Vec<(Name, Sort)>,
    pub premises: Vec<ClaimStatement>,
    pub conclusions: Vec<ClaimStatement>,
    /// The translations that the claim names, as in `cgps[[t]]`.
    pub translations: Vec<Word>,
    /// Whether the claim speaks of its own translation, by an image, by its units or by its bound.
    pub needs_translation: bool,
}

/// The letters, functions and rules of one calculus that a claim may use.
#[derive(Clone, Copy)]
pub struct Language {
    pub alphabet: &'static Alphabet,
    pub rules: Rules,
}

struct ClaimReader {
    source: Language,
    target: Language,
    formula: Formula,
    /// The letters to which the premises so far have given values.
    given: Vec<Letter>,
}

/// The places of the tokens that are inside no bracket. A bracket itself counts as inside.
fn outermost(tokens: &[Token]) -> Vec<usize> {
    let mut depth = 0_usize;
    let mut places = Vec::new();
    for (place, token) in tokens.iter().enumerate() {
        match token.text.as_str() {
            "(" | "[" | "{" | "\\{" | "⟦" | "⟨" => depth += 1,
            ")" | "]" | "}" | "\\}" | "⟧" | "⟩" => depth = depth.saturating_sub(1),
            _ if depth == 0 => places.push(place),
            _ => {}
        }
    }
    places
}

/// Splits the tokens at each of these separators that is inside no bracket.
fn separated<'a>(tokens: &'a [Token], separators: &[&str]) -> Vec<&'a [Token]> {
    let mut start = 0;
    let mut stretches = Vec::new();
    for place in outermost(tokens).into_iter().filter(|place| tokens[*place].is_among(separators)) {
        stretches.push(&tokens[start..place]);
        start = place + 1;
    }
    stretches.push(&tokens[start..]);
    stretches
}

impl Formula {
    pub fn read(body: &[Token], source: Language, target: Language) -> Result<Formula, Diagnostic> {
        let misread = |why: &str| Diagnostic::at(span_of(body), format!("{why}; {}", usage("claim")));
        let (premises, conclusions) = match separated(body, &["=>", "⇒"])[..] {
            [conclusions] => (Vec::new(), separated(conclusions, &["or"])),
            [premises, conclusions] => (separated(premises, &[";"]), separated(conclusions, &["or"])),
            _ => return Err(misread("this claim has more than one `=>`")),
        };
        if premises.iter().chain(&conclusions).any(|tokens| tokens.is_empty()) {
            return Err(misread("a premise or a conclusion is missing here"));
        }
        if conclusions.iter().any(|tokens| separated(tokens, &[";"]).len() > 1) {
            return Err(misread("a `;` stands only between premises"));
        }
        let mut reader = ClaimReader { source, target, formula: Formula::default(), given: Vec::new() };
        for tokens in premises {
            let premise = reader.statement(tokens, true)?;
            reader.formula.premises.push(premise);
        }
        for tokens in conclusions {
            let conclusion = reader.statement(tokens, false)?;
            reader.formula.conclusions.push(conclusion);
        }
        if reader.formula.letters.len() + reader.given.len() > MOST_LETTERS {
            return Err(Diagnostic::at(span_of(body), "this is past the limit of 8 letters in a claim"));
        }
        Ok(reader.formula)
    }

    /// Whether `test` picks, from some premise, an expression that is just this letter.
    fn has_premise(&self, letter: Name, test: impl Fn(&Assertion) -> Option<&Expression>) -> bool {
        self.premises
            .iter()
            .filter_map(|premise| test(&premise.assertion))
            .any(|expression| expression.schema.letter() == Some(letter))
    }

    /// Whether the claim ranges over one term, and a premise takes a step.
    pub fn is_about_steps_of_a_term(&self) -> bool {
        matches!(&self.letters[..], [letter] if letter.sort == Some(Sort::Term))
            && self.premises.iter().any(|premise| matches!(premise.assertion, Assertion::Reduces(..)))
    }

    /// Whether the claim is `t =1> u ; t =1> v => u joins v`. Each pair of different steps then needs only one try.
    pub fn is_about_forks(&self) -> bool {
        let any_step = |premise: &ClaimStatement| match (&premise.assertion, &premise.gives[..]) {
            (Assertion::Reduces(from, Steps::One(None), _), [given]) if given.class == Class::Any => {
                Some((from.schema.letter()?, given.name))
            }
            _ => None,
        };
        let ([first, second], [ClaimStatement { assertion: Assertion::Joins(one, other), .. }]) =
            (&self.premises[..], &self.conclusions[..])
        else {
            return false;
        };
        any_step(first).zip(any_step(second)).is_some_and(|((start, u), (other_start, v))| {
            start == other_start && one.schema.letter() == Some(u) && other.schema.letter() == Some(v)
        })
    }

    pub fn wants_closed(&self, letter: Name) -> bool {
        self.has_premise(
            letter,
            |assertion| if let Assertion::Is(expr, Quality::Closed) = assertion { Some(expr) } else { None },
        )
    }

    pub fn wants_normal(&self, letter: Name) -> bool {
        self.has_premise(
            letter,
            |assertion| if let Assertion::Is(expr, Quality::Normal) = assertion { Some(expr) } else { None },
        )
    }

    pub fn wants_typed(&self, letter: Name) -> bool {
        self.has_premise(
            letter,
            |assertion| if let Assertion::Typed { term, .. } = assertion { Some(term) } else { None },
        )
    }
}
