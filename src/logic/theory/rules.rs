//! This file reads the lines of a calculus that give its reduction rules, such as
//! `rule mu: (x) x l => l if x not in l`.
//!
//! It also reads the lines that change the list of rules. `without` removes a rule, `rename` renames one, and `take`
//! copies one from another calculus. `say` gives a rule the sentence that explains its steps. A `lazy rule` replaces
//! the rule of the same name when the user asks for `--lazy-pi`.

use super::atoms::split_at_sign;
use super::definition::{Ancestor, CalculusReader, Inheritable, RuleLine};
use super::left::{LeftSideReader, not_on_left_error};
use super::lines::text_of;
use super::reader::SchemaReader;
use super::section::{SpannedName, TheoryLine, usage};
use super::shown::{self, SchemaPrinter, symbol};
use crate::logic::matcher::{Phrase, TokenGrouper};
use crate::logic::rewrite::{Class, Pattern, Rule, Rules, SentencePiece};
use crate::logic::syntax::Name;
use crate::logic::tokens::{Token, span_of};
use crate::support::source::Diagnostic;

/// Splits conditions such as `if x not in T, y not in u` off the end of a rule or a clause. Returns the tokens before
/// them, and the `x` and the `T` of each condition.
pub(super) fn split_conditions(body: &[Token]) -> (&[Token], Vec<[SpannedName; 2]>) {
    let mut conditions: Vec<[SpannedName; 2]> = Vec::new();
    let mut rest = body;
    loop {
        // The conditions are taken off from the last to the first. `lead` is the `if` or the `,` before a condition.
        let (before, lead, x, part) = match rest {
            [before @ .., lead, x, not, r#in, part] if not.is("not") && r#in.is("in") => (before, lead, x, part),
            [before @ .., lead, x, sign, part] if sign.is("∉") => (before, lead, x, part),
            _ => return (body, Vec::new()),
        };
        conditions.insert(0, [SpannedName::of(x), SpannedName::of(part)]);
        match lead.text.as_str() {
            "if" => return (before, conditions),
            "," => rest = before,
            _ => return (body, Vec::new()),
        }
    }
}

/// Adds a rule. It takes the place of a rule of the same name, or else comes last.
fn add_or_replace(rules: &mut Vec<Inheritable<RuleLine>>, rule: RuleLine) {
    match rules.iter_mut().find(|known| known.line.id == rule.id) {
        Some(known) => *known = Inheritable::written_here(rule),
        None => rules.push(Inheritable::written_here(rule)),
    }
}

/// Finds the index of the rule that has this id, such as `beta`, or this symbol, such as `β`.
fn index_of_rule(rules: &[Inheritable<RuleLine>], name: &SpannedName) -> Result<usize, Diagnostic> {
    let ids = rules.iter().map(|rule| rule.line.id.as_str());
    ids.clone().position(|id| name.name == id || *name.name == symbol(id)).ok_or_else(|| {
        let others =
            if rules.is_empty() { String::new() } else { format!(", only {}", Vec::from_iter(ids).join(", ")) };
        name.error(format!("there is no rule `{}` here{others}", name.name))
    })
}

/// Splits a rule's sentence into pieces. A metavariable between backticks stands for the part that it has matched.
fn sentence_pieces(left: &LeftSideReader, sentence: &Token) -> Result<Vec<SentencePiece>, Diagnostic> {
    let piece = |(index, text): (usize, &str)| {
        let name = crate::logic::tokens::name(text);
        match (left.metavariable(name), left.variable(name)) {
            // The sentence is split at its backticks, so the even pieces are those outside them.
            _ if index % 2 == 0 => Ok(SentencePiece::Words(text.to_owned())),
            (Some(metavariable), _) if metavariable.context.is_none() => {
                Ok(SentencePiece::Part(metavariable.address.clone()))
            }
            // The metavariable of a context, such as the `D` of `D[t]`, stays in the sentence as written.
            (Some(_), _) => Ok(SentencePiece::Words(text.to_owned())),
            (_, Some(variable)) => Ok(SentencePiece::Variable(variable.node.clone(), variable.binder)),
            _ => Err(not_on_left_error(&SpannedName { name, span: sentence.span() })),
        }
    };
    sentence.text.trim_matches('"').trim_end_matches('.').split('`').enumerate().map(piece).collect()
}

impl CalculusReader<'_> {
    fn read_rule(&self, id: Name, body: &[Token]) -> Result<RuleLine, Diagnostic> {
        let (equation, conditions) = split_conditions(body);
        let (forest, row) = TokenGrouper::whole(&self.bracket_table, equation)?;
        let has_both_sides = |sides: &[Phrase; 2]| sides.iter().all(|side| !side.trees.is_empty());
        let [left, right] = split_at_sign(forest.row(row), "=>")
            .filter(has_both_sides)
            .ok_or_else(|| Diagnostic::at(span_of(body), format!("this rule lacks a side; {}", usage("rule"))))?;
        if let Some(keyword) = right.trees.iter().find(|tree| tree.is_word("if")) {
            return Err(Diagnostic::at(keyword.span(), format!("this condition does not read; {}", usage("rule"))));
        }
        let reader = SchemaReader::new(&self.name_table, &forest, self.others);
        let left = reader.schema_of_any_sort(left)?;
        let right = reader.schema(right, left.sort)?;
        // The tokens are kept for a calculus that copies the rule with `take`. Their indentation is removed, as it has
        // a meaning only in the theory file that they come from.
        let unindented_body = body.iter().map(|token| Token { indent: None, ..*token }).collect();
        Ok(RuleLine {
            id,
            text: text_of(body).into(),
            body: unindented_body,
            sides: [left, right],
            conditions,
            sentence: None,
        })
    }

    /// Copies a rule from another calculus. Its tokens are parsed again, because the same notation may mean another
    /// constructor here.
    fn copy_rule(&self, name: &SpannedName, rule: &RuleLine) -> Result<RuleLine, Diagnostic> {
        let error_at_name = |error: Diagnostic| name.error(error.message);
        let reparsed = self.read_rule(rule.id, &rule.body).map_err(error_at_name)?;
        let copy = RuleLine { sentence: rule.sentence, ..reparsed };
        self.compile_rule(&copy).map_err(error_at_name)?;
        Ok(copy)
    }

    /// Applies one line to the list of rules. A line that is not about reduction rules is ignored.
    pub(super) fn change_rules(&mut self, line: &TheoryLine) -> Result<(), Diagnostic> {
        match line {
            TheoryLine::Rule { id, is_lazy, body } => {
                // A line may name an existing rule by its symbol, such as `β`. The new rule then keeps that rule's id.
                let known = index_of_rule(&self.lines.rules, id).map(|index| self.lines.rules[index].line.id);
                let rule = self.read_rule(known.unwrap_or(id.name), body)?;
                // The rule is checked at once, so that its errors are found even if a later line replaces it.
                self.compile_rule(&rule)?;
                add_or_replace(if *is_lazy { &mut self.lines.lazy } else { &mut self.lines.rules }, rule);
            }
            TheoryLine::Say(name, sentence) => {
                let index = index_of_rule(&self.lines.rules, name)?;
                let rule = RuleLine { sentence: Some(*sentence), ..self.lines.rules[index].line.clone() };
                self.compile_rule(&rule)?;
                self.lines.rules[index].line = rule;
            }
            TheoryLine::Without(name) => drop(self.lines.rules.remove(index_of_rule(&self.lines.rules, name)?)),
            TheoryLine::Rename([_, new]) if index_of_rule(&self.lines.rules, new).is_ok() => {
                return Err(new.error(format!("the name `{}` is taken", new.name)));
            }
            TheoryLine::Rename([old, new]) => {
                let index = index_of_rule(&self.lines.rules, old)?;
                self.lines.rules[index].line.id = new.name;
            }
            TheoryLine::Take([name, from]) => {
                let other_calculus: Ancestor = (self.find)(from)?;
                let rules = &other_calculus.definition.lines.rules;
                let rule = self.copy_rule(name, &rules[index_of_rule(rules, name)?].line)?;
                for lazy_rule in other_calculus.lazy_lines().iter().filter(|lazy_rule| lazy_rule.line.id == rule.id) {
                    let lazy_rule = self.copy_rule(name, &lazy_rule.line)?;
                    add_or_replace(&mut self.lines.lazy, lazy_rule);
                }
                add_or_replace(&mut self.lines.rules, rule);
            }
            _ => {}
        }
        Ok(())
    }

    fn compile_rule(&self, line: &RuleLine) -> Result<Rule, Diagnostic> {
        let RuleLine { id, text, sides: [left_side, right_side], conditions, sentence, .. } = line;
        let mut left = LeftSideReader::of(&self.name_table, std::slice::from_ref(left_side))?;
        // A left side that is a lone metavariable `t` is refused below. If the context `D` may be empty, `D[t]` matches
        // all that `t` does, so `D[t]` is refused too.
        let mut pattern = &left.side.patterns[0];
        while let Pattern::Filled(context, inside) = pattern
            && context.may_be_empty()
        {
            pattern = inside;
        }
        if matches!(left.side.patterns[0], Pattern::Metavariable(_)) || pattern.is_any() {
            let why = "the left side of a rule needs a form; a lone letter would match everywhere, its own result too";
            return Err(left_side.error(why));
        }
        conditions.iter().try_for_each(|condition| left.add_condition(condition))?;
        let [from, to] = line.sides.each_ref().map(|side| SchemaPrinter::of(self.name_table.signature).print(side));
        let metavariables_of_parts =
            left.metavariables.iter().filter(|entry| entry.class != Class::Variable && entry.context.is_none());
        Ok(Rule {
            id: id.as_str(),
            symbol: Name::from(symbol(id)).as_str(),
            text: text.as_str(),
            sides: [from, to + shown::conditions(conditions)],
            metavariables: metavariables_of_parts.map(|entry| (entry.name, entry.address.clone())).collect(),
            // The whole right side lies under no binders, so its scope is empty.
            template: left.template(right_side, &[])?,
            sentence: sentence.map_or(Ok(Vec::new()), |sentence| sentence_pieces(&left, &sentence))?,
            left: left.side,
        })
    }

    /// Builds the set of rules. If there are lazy rules, it also builds a second set in which each replaces the rule of
    /// the same name. The rules are leaked, because `Rules` interns each set for the life of the program.
    pub(super) fn define_rules(&self) -> Result<(Rules, Option<Rules>), Diagnostic> {
        let compile_all = |lines: &[Inheritable<RuleLine>]| {
            let compile = |entry: &Inheritable<RuleLine>| {
                self.with_line(entry, |line| self.compile_rule(line)).map(|rule| &*Box::leak(Box::new(rule)))
            };
            lines.iter().map(compile).collect::<Result<Vec<&'static Rule>, Diagnostic>>()
        };
        let rules = compile_all(&self.lines.rules)?;
        let lazy = compile_all(&self.lines.lazy)?;
        let with_lazy = |rule: &&'static Rule| lazy.iter().copied().find(|lazy| lazy.id == rule.id).unwrap_or(rule);
        let lazy = (!lazy.is_empty()).then(|| Rules::new(rules.iter().map(with_lazy)));
        Ok((Rules::new(rules), lazy))
    }
}
