//! This file parses one premise or conclusion of a claim, such as `t =1> u`, `|- t : A` or `size(u) < size(t)`.
//!
//! A claim may use a translation, as in `[[t]]`, so each expression is on one *side*: it belongs to the source calculus
//! or to the target calculus. A missing expression is reported at the `enclosing` tokens.

use super::{
    Assertion, ClaimMetavariable, ClaimReader, ClaimStatement, Expression, Measure, Steps, TermPredicate,
    TranslationSide, indexes_outside_brackets, separated,
};
use crate::logic::rewrite::Class;
use crate::logic::syntax::Sort;
use crate::logic::theory::lines::text_of;
use crate::logic::theory::name_table::{fixed_meaning, variable_sort};
use crate::logic::theory::schema::{Schema, SchemaKind};
use crate::logic::theory::section::SpannedName;
use crate::logic::theory::sequent::split_at_turnstile;
use crate::logic::tokens::{Token, span_of};
use crate::support::source::Diagnostic;
use std::cmp::Ordering::{self, Equal, Less};

const USAGE: &str = "this is no statement; write one such as `t =1> u`, `t =*> u`, `t joins u`, `t = u`, `x not in t`, \
                     `t is V`, `t terminates`, `|- t : A` or `size(u) < size(t)`";

/// If the tokens start with an operator such as `=beta>`, returns its number of tokens and the text between `=` and
/// `>`.
fn operator_at(tokens: &[Token]) -> Option<(usize, String)> {
    // `=beta>` is several tokens with no space between them.
    let touching_count = 1 + tokens.windows(2).take_while(|pair| pair[0].touches(&pair[1])).count();
    let length = 1 + tokens.iter().take(touching_count).position(|token| token.text.ends_with('>'))?;
    let text = text_of(&tokens[..length]);
    let inside = text.strip_prefix('=')?.strip_suffix('>')?;
    if inside.is_empty() { None } else { Some((length, inside.to_owned())) }
}

/// If the tokens start with a measure, returns its number of tokens. A measure is a number, or a call such as
/// `size(t)`.
fn length_of_measure(tokens: &[Token]) -> Option<usize> {
    match tokens {
        [name, open, ..] if name.is_among(&["size", "units", "bound"]) && open.is("(") => {
            // The name is the first token outside brackets, so the second such token is the one after the call.
            Some(indexes_outside_brackets(tokens).get(1).copied().unwrap_or(tokens.len()))
        }
        [number, ..] => number.text.parse::<u64>().ok().map(|_| 1),
        [] => None,
    }
}

/// Whether a type has no binder, substitution or call in it. An inferred type can be matched against such a type, which
/// gives values to its metavariables.
fn is_plain_pattern(schema: &Schema) -> bool {
    match &schema.kind {
        SchemaKind::Metavariable(_) => true,
        SchemaKind::Node(form, parts) => {
            let binds_nothing = form.binder_names().is_empty();
            binds_nothing && parts.iter().all(is_plain_pattern)
        }
        _ => false,
    }
}

impl ClaimReader {
    /// Parses an expression, and decides from its parts which side it is on.
    fn expression_on_either_side(&mut self, tokens: &[Token], enclosing: &[Token]) -> Result<Expression, Diagnostic> {
        self.expression(self.require_nonempty(tokens, enclosing)?, self.side_of(tokens), None)
    }

    /// Parses two expressions that must be on the same side. In the source calculus they must also have the same sort.
    fn expression_pair(
        &mut self,
        [left, right]: [&[Token]; 2],
        enclosing: &[Token],
    ) -> Result<[Expression; 2], Diagnostic> {
        let side =
            if self.side_of(left) == TranslationSide::Target { TranslationSide::Target } else { self.side_of(right) };
        let left = self.expression(self.require_nonempty(left, enclosing)?, side, None)?;
        let sort = (side == TranslationSide::Source).then_some(left.schema.sort);
        Ok([left, self.expression(self.require_nonempty(right, enclosing)?, side, sort)?])
    }

    /// Interprets `inside`, which is the text between the `=` and the `>` of an operator such as `=*>` or `=beta>`.
    fn steps(&self, inside: &str, side: TranslationSide, operator: &[Token]) -> Result<Steps, Diagnostic> {
        let rules = self.language(side).rules;
        Ok(match inside {
            "1" => Steps::One(None),
            "*" => Steps::AnyNumber,
            "+" => Steps::AtLeastOne,
            _ if let Some(rule) = rules.iter().find(|rule| [rule.id, rule.symbol].contains(&inside)) => {
                Steps::One(Some(rule.id))
            }
            _ => {
                let ids = Vec::from_iter(rules.iter().map(|rule| rule.id)).join(", ");
                let why = format!("there is no rule `{inside}` here; write `=1>`, `=*>`, `=+>` or one of {ids}");
                return Err(Diagnostic::at(span_of(operator), why));
            }
        })
    }

    /// Reads a statement such as `t =1> u`, whose operator starts at `index`. In a premise, a new metavariable on the
    /// right ranges over the reducts.
    fn reduction(&mut self, tokens: &[Token], index: usize, is_premise: bool) -> Result<Assertion, Diagnostic> {
        let (length, inside) = operator_at(&tokens[index..]).unwrap_or_default();
        let left = &tokens[..index];
        let right = &tokens[index + length..];
        if let ([metavariable], true) = (right, is_premise) {
            let from = self.expression_on_either_side(left, tokens)?;
            let ident = SpannedName::of(metavariable);
            let meaning = self.language(from.side).name_table.meaning(&ident).ok();
            // A name such as `x`, which can stand only for a variable, never ranges over the reducts.
            let is_new = |(_, class): &(Option<Sort>, Class)| {
                *class != Class::Variable && self.known_metavariable(ident.name).is_none()
            };
            let given = meaning.filter(is_new).map(|(sort, class)| ClaimMetavariable {
                name: ident.name,
                side: from.side,
                sort,
                class,
            });
            // `self.given` lists the metavariables that get their values from a premise.
            self.given.extend(given);
        }
        let [from, to] = self.expression_pair([left, right], tokens)?;
        let steps = self.steps(&inside, from.side, &tokens[index..index + length])?;
        Ok(Assertion::Reduces(from, steps, to))
    }

    /// Reads `|- t : A`. In a premise, the new metavariables of the type get their values from the term's most general
    /// type.
    fn typing(&mut self, judgement: &[Token], enclosing: &[Token], is_premise: bool) -> Result<Assertion, Diagnostic> {
        let [term, ty] = separated(judgement, &[":"])[..] else {
            return Err(Diagnostic::at(span_of(enclosing), "in a claim, a sequent is `|- t : A`"));
        };
        let term = self.expression(self.require_nonempty(term, enclosing)?, TranslationSide::Source, None)?;
        // The metavariable `T` stands for an expression of any sort, and so might be a co-term.
        let may_have_any_sort =
            term.schema.as_metavariable().and_then(fixed_meaning).is_some_and(|(sort, _)| sort.is_none());
        if term.schema.sort == Sort::CoTerm || may_have_any_sort {
            return Err(term.schema.error("in a claim, only a term or a command can be typed"));
        }
        let old_metavariable_count = self.formula.metavariables.len();
        let ty = self.expression(self.require_nonempty(ty, enclosing)?, TranslationSide::Source, Some(Sort::Type))?;
        if is_premise && is_plain_pattern(&ty.schema) {
            self.given.extend(self.formula.metavariables.drain(old_metavariable_count..));
        }
        Ok(Assertion::Typed { term, ty })
    }

    /// Reads a number, or a call `size(t)`, `units(t)` or `bound(t)`. The last two measure the translation of `t`:
    /// `units` counts its applications `s(…)` of the successor, and `bound` is the length of its longest β-reduction.
    fn measure(&mut self, tokens: &[Token]) -> Result<Measure, Diagnostic> {
        let [name, _, inside @ .., _] = tokens else {
            return tokens[0].text.parse().map(Measure::Number).map_err(|_| tokens[0].error(USAGE));
        };
        let side = if name.is("size") { self.side_of(inside) } else { TranslationSide::Source };
        let measured = self.expression(self.require_nonempty(inside, tokens)?, side, None)?;
        self.formula.needs_translation |= !name.is("size");
        Ok(match name.text.as_str() {
            "size" => Measure::Size(measured),
            "units" => Measure::Units(measured),
            _ => Measure::Bound(measured),
        })
    }

    /// Reads a statement such as `size(u) < size(t)`, whose left measure has `length` tokens.
    fn comparison(&mut self, tokens: &[Token], length: usize) -> Result<Assertion, Diagnostic> {
        let (left, rest) = tokens.split_at(length);
        let sign_length = rest.iter().take_while(|token| token.is_among(&["<", "=", "<=", "≤"])).count();
        let (sign, right) = rest.split_at(sign_length);
        let orders: &'static [Ordering] = match text_of(sign).as_str() {
            "<" => &[Less],
            "<=" | "≤" => &[Less, Equal],
            "=" => &[Equal],
            _ => &[],
        };
        if orders.is_empty() || length_of_measure(right) != Some(right.len()) {
            let why = "compare `size(t)`, `units(t)`, `bound(t)` or a number with another, by `<`, `<=` or `=`";
            return Err(Diagnostic::at(span_of(tokens), why));
        }
        Ok(Assertion::Compares(self.measure(left)?, orders, self.measure(right)?))
    }

    /// Reads the word after `is`, which is `closed`, `normal` or the name of a class, such as `V` for values.
    fn predicate(&self, token: &Token, subject: &Expression) -> Result<TermPredicate, Diagnostic> {
        let name_table = self.language(subject.side).name_table;
        match token.text.as_str() {
            "closed" => Ok(TermPredicate::Closed),
            "normal" => Ok(TermPredicate::Normal),
            _ => name_table.class(token.text).map(|class| TermPredicate::In(Class::Defined(class))).ok_or_else(|| {
                token.error(format!(
                    "after `is` comes `closed`, `normal` or a class, and {} has no such class",
                    name_table.id
                ))
            }),
        }
    }

    /// Decides from its operator or keyword which kind of statement this is, and reads it.
    fn assertion(&mut self, tokens: &[Token], is_premise: bool) -> Result<Assertion, Diagnostic> {
        let indexes = indexes_outside_brackets(tokens);
        let find = |text: &str| indexes.iter().copied().find(|index| tokens[*index].is(text));
        let split_around = |index: usize| [&tokens[..index], &tokens[index + 1..]];
        if let ([], Some(judgement)) = split_at_turnstile(tokens) {
            return self.typing(judgement, tokens, is_premise);
        }
        if let Some(index) = indexes.iter().copied().find(|index| operator_at(&tokens[*index..]).is_some()) {
            return self.reduction(tokens, index, is_premise);
        }
        // A calculus may have a digit as a term, so `0 = t` can be an equation between terms. A number therefore counts
        // as a measure only if the statement also has a call such as `size(t)`.
        let has_measure =
            indexes.iter().any(|index| length_of_measure(&tokens[*index..]).is_some_and(|length| length > 1));
        if let Some(length) = length_of_measure(tokens).filter(|_| has_measure) {
            return self.comparison(tokens, length);
        }
        match tokens {
            [x, not, r#in, part @ ..] if not.is("not") && r#in.is("in") => {
                let x = SpannedName::of(x);
                // Parsing `x` records it as a variable of the claim.
                self.expression(&tokens[..1], TranslationSide::Source, Some(variable_sort(&x)?))?;
                Ok(Assertion::Absent(x.name, self.expression_on_either_side(part, tokens)?))
            }
            [subject @ .., last] if last.is("terminates") => {
                Ok(Assertion::Is(self.expression_on_either_side(subject, tokens)?, TermPredicate::Terminating))
            }
            [subject @ .., is, not, predicate] if is.is("is") && not.is("not") => {
                let subject = self.expression_on_either_side(subject, tokens)?;
                self.predicate(predicate, &subject).map(|predicate| Assertion::IsNot(subject, predicate))
            }
            [subject @ .., is, predicate] if is.is("is") => {
                let subject = self.expression_on_either_side(subject, tokens)?;
                self.predicate(predicate, &subject).map(|predicate| Assertion::Is(subject, predicate))
            }
            _ if let Some(index) = find("joins") => {
                self.expression_pair(split_around(index), tokens).map(|[one, other]| Assertion::Joins(one, other))
            }
            _ if let Some(index) = find("=") => {
                self.expression_pair(split_around(index), tokens).map(|[one, other]| Assertion::Equal(one, other))
            }
            _ if let Some(index) = find("in") => {
                let [part, whole] = split_around(index);
                let side = self.side_of(tokens);
                let part = self.expression(self.require_nonempty(part, tokens)?, side, None)?;
                Ok(Assertion::Occurs(part, self.expression(self.require_nonempty(whole, tokens)?, side, None)?))
            }
            _ => Err(Diagnostic::at(span_of(tokens), USAGE)),
        }
    }

    /// Reads a premise or a conclusion, and records the metavariables to which it gives values.
    pub(super) fn statement(&mut self, tokens: &[Token], is_premise: bool) -> Result<ClaimStatement, Diagnostic> {
        let old_given_count = self.given.len();
        let assertion = self.assertion(tokens, is_premise)?;
        Ok(ClaimStatement { assertion, gives: self.given[old_given_count..].to_vec(), text: text_of(tokens) })
    }
}
