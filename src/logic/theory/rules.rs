//! The lines of a calculus that give its reduction rules, or change those of the one that it extends.

use super::atoms::sides;
use super::definition::{Ancestor, Placed, Reading};
use super::left::{Left, lacked};
use super::lines::text_of;
use super::reader::Reader;
use super::schema::Schema;
use super::section::{Line, Word, usage};
use super::shown::{self, Shower, symbol};
use crate::logic::matcher::{Nester, Phrase};
use crate::logic::rewrite::{Class, Pattern, Rule, Rules, Saying};
use crate::logic::syntax::Name;
use crate::logic::tokens::{Banner, Token, span_of, tokens};
use crate::support::source::Diagnostic;

#[derive(Clone, Debug)]
pub struct RuleLine {
    pub id: Name,
    /// The rule as its file has it, after its name.
    pub text: Name,
    pub sides: [Schema; 2],
    /// Each `x not in T`.
    conditions: Vec<[Word; 2]>,
    /// With its quotation marks.
    sentence: Option<Token>,
}

/// Takes `if x not in T, y not in u` from the end of a rule or a clause.
pub(super) fn split_conditions(body: &[Token]) -> (&[Token], Vec<[Word; 2]>) {
    let word = |token: &Token| Word { name: token.text, span: token.span() };
    let mut conditions: Vec<[Word; 2]> = Vec::new();
    let mut rest = body;
    loop {
        let (before, lead, x, part) = match rest {
            [before @ .., lead, x, not, r#in, part] if not.is("not") && r#in.is("in") => (before, lead, x, part),
            [before @ .., lead, x, sign, part] if sign.is("∉") => (before, lead, x, part),
            _ => return (body, Vec::new()),
        };
        conditions.insert(0, [word(x), word(part)]);
        match lead.text.as_str() {
            "if" => return (before, conditions),
            "," => rest = before,
            _ => return (body, Vec::new()),
        }
    }
}

/// A known name replaces that rule in its place, and a new one comes last.
fn put(rules: &mut Vec<Placed<RuleLine>>, rule: RuleLine) {
    match rules.iter_mut().find(|known| known.line.id == rule.id) {
        Some(known) => *known = Placed::own(rule),
        None => rules.push(Placed::own(rule)),
    }
}

/// A rule may be named by its symbol.
fn place_of(rules: &[Placed<RuleLine>], name: &Word) -> Result<usize, Diagnostic> {
    let ids = rules.iter().map(|rule| rule.line.id.as_str());
    ids.clone().position(|id| name.name == id || *name.name == symbol(id)).ok_or_else(|| {
        let others =
            if rules.is_empty() { String::new() } else { format!(", only {}", Vec::from_iter(ids).join(", ")) };
        name.error(format!("there is no rule `{}` here{others}", name.name))
    })
}

/// The pieces of a sentence. A letter between backticks stands for what it has matched.
fn sayings(left: &Left, sentence: &Token) -> Result<Vec<Saying>, Diagnostic> {
    let saying = |(place, text): (usize, &str)| {
        let name = crate::logic::tokens::name(text);
        match (left.letter(name), left.variable(name)) {
            _ if place % 2 == 0 => Ok(Saying::Words(text.to_owned())),
            (Some(letter), _) if letter.context.is_none() => Ok(Saying::Part(letter.address.clone())),
            (Some(_), _) => Ok(Saying::Words(text.to_owned())),
            (_, Some(variable)) => Ok(Saying::Variable(variable.node.clone(), variable.binder)),
            _ => Err(lacked(&Word { name, span: sentence.span() })),
        }
    };
    sentence.text.trim_matches('"').trim_end_matches('.').split('`').enumerate().map(saying).collect()
}

impl Reading<'_> {
    fn read_rule(&self, id: Name, body: &[Token]) -> Result<RuleLine, Diagnostic> {
        let (own, conditions) = split_conditions(body);
        let (nest, row) = Nester::whole(&self.outlines, own)?;
        let is_whole = |sides: &[Phrase; 2]| sides.iter().all(|side| !side.pieces.is_empty());
        let [left, right] = sides(nest.row(row), "=>")
            .filter(is_whole)
            .ok_or_else(|| Diagnostic::at(span_of(body), format!("this rule lacks a side; {}", usage("rule"))))?;
        if let Some(word) = right.pieces.iter().find(|piece| piece.is_word("if")) {
            return Err(Diagnostic::at(word.span(), format!("this condition does not read; {}", usage("rule"))));
        }
        let reader = Reader::new(&self.alphabet, &nest, self.others);
        let left = reader.any(left)?;
        let right = reader.schema(right, left.sort)?;
        Ok(RuleLine { id, text: text_of(body).into(), sides: [left, right], conditions, sentence: None })
    }

    /// A rule of another calculus. It is read again, since its signs may mean other forms here.
    fn taken(&self, name: &Word, rule: &RuleLine) -> Result<RuleLine, Diagnostic> {
        let again = self.read_rule(rule.id, &tokens(&rule.text, Banner::BraceAndLineComment));
        let again = again.map(|again| RuleLine { sentence: rule.sentence, ..again });
        again.and_then(|again| self.rule(&again).map(|_| again)).map_err(|error| name.error(error.message))
    }

    pub(super) fn change_rules(&mut self, line: &Line) -> Result<(), Diagnostic> {
        match line {
            Line::Rule { id, is_lazy, body } => {
                let known = place_of(&self.lines.rules, id).map(|place| self.lines.rules[place].line.id);
                let rule = self.read_rule(known.unwrap_or(id.name), body)?;
                // A later line may replace this one, and its faults must still be found.
                self.rule(&rule)?;
                put(if *is_lazy { &mut self.lines.lazy } else { &mut self.lines.rules }, rule);
            }
            Line::Say(name, sentence) => {
                let place = place_of(&self.lines.rules, name)?;
                let rule = RuleLine { sentence: Some(*sentence), ..self.lines.rules[place].line.clone() };
                self.rule(&rule)?;
                self.lines.rules[place].line = rule;
            }
            Line::Without(name) => drop(self.lines.rules.remove(place_of(&self.lines.rules, name)?)),
            Line::Rename([_, new]) if place_of(&self.lines.rules, new).is_ok() => {
                return Err(new.error(format!("the name `{}` is taken", new.name)));
            }
            Line::Rename([old, new]) => {
                let place = place_of(&self.lines.rules, old)?;
                self.lines.rules[place].line.id = new.name;
            }
            Line::Take([name, from]) => {
                let theirs: Ancestor = (self.find)(from)?;
                let rules = &theirs.definition.lines.rules;
                let rule = self.taken(name, &rules[place_of(rules, name)?].line)?;
                for twin in theirs.lazy_lines().iter().filter(|twin| twin.line.id == rule.id) {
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
        let RuleLine { id, text, sides: [left_side, right_side], conditions, sentence } = line;
        let mut left = Left::of(&self.alphabet, std::slice::from_ref(left_side))?;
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
        let [from, to] = line.sides.each_ref().map(|side| Shower::of(self.alphabet.signature).text(side));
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

    /// The rules, and the same with each lazy one in the place of its namesake. They are never freed, since terms
    /// remember their counts of redexes by them.
    pub(super) fn define_rules(&self) -> Result<(Rules, Option<Rules>), Diagnostic> {
        let all = |lines: &[Placed<RuleLine>]| {
            let kept = |placed: &Placed<RuleLine>| {
                self.at(placed, |line| self.rule(line)).map(|rule| &*Box::leak(Box::new(rule)))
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
