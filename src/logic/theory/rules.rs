//! This file reads the lines of a calculus that give its reduction rules, or change the rules that it inherits.

use super::atoms::sides;
use super::definition::{Ancestor, CalculusReader, Inheritable, RuleLine};
use super::left::{LeftSideReader, missing_on_left};
use super::lines::text_of;
use super::reader::SchemaReader;
use super::section::{TheoryLine, Word, usage};
use super::shown::{self, SchemaPrinter, symbol};
use crate::logic::matcher::{Nester, Phrase};
use crate::logic::rewrite::{Class, Pattern, Rule, Rules, SentencePiece};
use crate::logic::syntax::Name;
use crate::logic::tokens::{Token, span_of};
use crate::support::source::Diagnostic;

/// Takes `if x not in T, y not in u` from the end of a rule or a clause.
pub(super) fn split_conditions(body: &[Token]) -> (&[Token], Vec<[Word; 2]>) {
    let mut conditions: Vec<[Word; 2]> = Vec::new();
    let mut rest = body;
    loop {
        let (before, lead, x, part) = match rest {
            [before @ .., lead, x, not, r#in, part] if not.is("not") && r#in.is("in") => (before, lead, x, part),
            [before @ .., lead, x, sign, part] if sign.is("∉") => (before, lead, x, part),
            _ => return (body, Vec::new()),
        };
        conditions.insert(0, [Word::of(x), Word::of(part)]);
        match lead.text.as_str() {
            "if" => return (before, conditions),
            "," => rest = before,
            _ => return (body, Vec::new()),
        }
    }
}

/// Adds a rule. It takes the place of a rule of the same name, or else comes last.
fn put(rules: &mut Vec<Inheritable<RuleLine>>, rule: RuleLine) {
    match rules.iter_mut().find(|known| known.line.id == rule.id) {
        Some(known) => *known = Inheritable::written_here(rule),
        None => rules.push(Inheritable::written_here(rule)),
    }
}

/// The index of the rule that has this id or this symbol.
fn place_of(rules: &[Inheritable<RuleLine>], name: &Word) -> Result<usize, Diagnostic> {
    let ids = rules.iter().map(|rule| rule.line.id.as_str());
    ids.clone().position(|id| name.name == id || *name.name == symbol(id)).ok_or_else(|| {
        let others =
            if rules.is_empty() { String::new() } else { format!(", only {}", Vec::from_iter(ids).join(", ")) };
        name.error(format!("there is no rule `{}` here{others}", name.name))
    })
}

/// Splits a rule's sentence into pieces. A letter between backticks stands for the part that it has matched.
fn sayings(left: &LeftSideReader, sentence: &Token) -> Result<Vec<SentencePiece>, Diagnostic> {
    let saying = |(place, text): (usize, &str)| {
        let name = crate::logic::tokens::name(text);
        match (left.letter(name), left.variable(name)) {
            _ if place % 2 == 0 => Ok(SentencePiece::Words(text.to_owned())),
            (Some(letter), _) if letter.context.is_none() => Ok(SentencePiece::Part(letter.address.clone())),
            (Some(_), _) => Ok(SentencePiece::Words(text.to_owned())),
            (_, Some(variable)) => Ok(SentencePiece::Variable(variable.node.clone(), variable.binder)),
            _ => Err(missing_on_left(&Word { name, span: sentence.span() })),
        }
    };
    sentence.text.trim_matches('"').trim_end_matches('.').split('`').enumerate().map(saying).collect()
}

impl CalculusReader<'_> {
    fn read_rule(&self, id: Name, body: &[Token]) -> Result<RuleLine, Diagnostic> {
        let (equation, conditions) = split_conditions(body);
        let (nest, row) = Nester::whole(&self.outlines, equation)?;
        let is_whole = |sides: &[Phrase; 2]| sides.iter().all(|side| !side.pieces.is_empty());
        let [left, right] = sides(nest.row(row), "=>")
            .filter(is_whole)
            .ok_or_else(|| Diagnostic::at(span_of(body), format!("this rule lacks a side; {}", usage("rule"))))?;
        if let Some(word) = right.pieces.iter().find(|piece| piece.is_word("if")) {
            return Err(Diagnostic::at(word.span(), format!("this condition does not read; {}", usage("rule"))));
        }
        let reader = SchemaReader::new(&self.alphabet, &nest, self.others);
        let left = reader.any(left)?;
        let right = reader.schema(right, left.sort)?;
        // The line breaks of this file mean nothing to a calculus that takes the rule.
        let unbroken = body.iter().map(|token| Token { indent: None, ..*token }).collect();
        Ok(RuleLine {
            id,
            text: text_of(body).into(),
            body: unbroken,
            sides: [left, right],
            conditions,
            sentence: None,
        })
    }

    /// Takes a rule from another calculus. Its tokens are read again, since its signs may mean other forms here.
    fn taken(&self, name: &Word, rule: &RuleLine) -> Result<RuleLine, Diagnostic> {
        let again = self.read_rule(rule.id, &rule.body);
        let again = again.map(|again| RuleLine { sentence: rule.sentence, ..again });
        again.and_then(|again| self.rule(&again).map(|_| again)).map_err(|error| name.error(error.message))
    }

    pub(super) fn change_rules(&mut self, line: &TheoryLine) -> Result<(), Diagnostic> {
        match line {
            TheoryLine::Rule { id, is_lazy, body } => {
                let known = place_of(&self.lines.rules, id).map(|place| self.lines.rules[place].line.id);
                let rule = self.read_rule(known.unwrap_or(id.name), body)?;
                // The rule is checked at once, so that its errors are found even if a later line replaces it.
                self.rule(&rule)?;
                put(if *is_lazy { &mut self.lines.lazy } else { &mut self.lines.rules }, rule);
            }
            TheoryLine::Say(name, sentence) => {
                let place = place_of(&self.lines.rules, name)?;
                let rule = RuleLine { sentence: Some(*sentence), ..self.lines.rules[place].line.clone() };
                self.rule(&rule)?;
                self.lines.rules[place].line = rule;
            }
            TheoryLine::Without(name) => drop(self.lines.rules.remove(place_of(&self.lines.rules, name)?)),
            TheoryLine::Rename([_, new]) if place_of(&self.lines.rules, new).is_ok() => {
                return Err(new.error(format!("the name `{}` is taken", new.name)));
            }
            TheoryLine::Rename([old, new]) => {
                let place = place_of(&self.lines.rules, old)?;
                self.lines.rules[place].line.id = new.name;
            }
            TheoryLine::Take([name, from]) => {
                let donor: Ancestor = (self.find)(from)?;
                let rules = &donor.definition.lines.rules;
                let rule = self.taken(name, &rules[place_of(rules, name)?].line)?;
                for twin in donor.lazy_lines().iter().filter(|twin| twin.line.id == rule.id) {
                    let twin = self.taken(name, &twin.line)?;
                    put(&mut self.lines.lazy, twin);
                }
                put(&mut self.lines.rules, rule);
            }
            _ => {}
        }
        Ok(())
    }

    fn rule(&self, line: &RuleLine) -> Result<Rule, Diagnostic> {
        let RuleLine { id, text, sides: [left_side, right_side], conditions, sentence, .. } = line;
        let mut left = LeftSideReader::of(&self.alphabet, std::slice::from_ref(left_side))?;
        let mut pattern = &left.side.patterns[0];
        while let Pattern::Filled(context, inside) = pattern
            && context.may_be_empty()
        {
            pattern = inside;
        }
        if matches!(left.side.patterns[0], Pattern::Letter(_)) || pattern.is_any() {
            let why = "the left side of a rule needs a form; a lone letter would match everywhere, its own result too";
            return Err(left_side.error(why));
        }
        conditions.iter().try_for_each(|condition| left.add_condition(condition))?;
        let interned = |text: String| Name::from(text).as_str();
        let [from, to] = line.sides.each_ref().map(|side| SchemaPrinter::of(self.alphabet.signature).text(side));
        let parts = left.letters.iter().filter(|letter| letter.class != Class::Variable && letter.context.is_none());
        Ok(Rule {
            id: id.as_str(),
            symbol: interned(symbol(id)),
            text: text.as_str(),
            schema: interned(format!("{from} → {to}{}", shown::conditions(conditions))),
            sides: [from, to + &shown::conditions(conditions)].map(interned),
            letters: parts.map(|letter| (interned(shown::letter(&letter.name)), letter.address.clone())).collect(),
            template: left.template(right_side, &[])?,
            sentence: sentence.map_or(Ok(Vec::new()), |sentence| sayings(&left, &sentence))?,
            left: left.side,
        })
    }

    /// Builds the set of rules, and a second set with each lazy rule in the place of the rule of the same name. The
    /// rules are never freed, since terms remember their counts of redexes by them.
    pub(super) fn define_rules(&self) -> Result<(Rules, Option<Rules>), Diagnostic> {
        let all = |lines: &[Inheritable<RuleLine>]| {
            let kept = |entry: &Inheritable<RuleLine>| {
                self.at(entry, |line| self.rule(line)).map(|rule| &*Box::leak(Box::new(rule)))
            };
            lines.iter().map(kept).collect::<Result<Vec<&'static Rule>, Diagnostic>>()
        };
        let rules = all(&self.lines.rules)?;
        let lazy = all(&self.lines.lazy)?;
        let with_lazy = |rule: &&'static Rule| lazy.iter().copied().find(|lazy| lazy.id == rule.id).unwrap_or(rule);
        let lazy = (!lazy.is_empty()).then(|| Rules::new(rules.iter().map(with_lazy)));
        Ok((Rules::new(rules), lazy))
    }
}
