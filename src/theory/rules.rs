//! The lines of a calculus, which change the rules of the one that it extends.

use super::letters::Left;
use super::parse::{Line, Node, Section, Word};
use super::schema::{self, schema, symbol};
use super::shape::Sorter;
use crate::rewrite::{Class, Pattern, Rule, Rules};
use crate::signature::Signature;
use crate::source::Diagnostic;
use crate::syntax::Name;

#[derive(Clone, Copy, Debug)]
pub struct RuleSet {
    pub rules: Rules,
    /// The same with the lazy π of §3.3 in the place of π.
    pub lazy: Option<Rules>,
}

fn interned(text: String) -> &'static str {
    Name::from(&text).as_str()
}

fn rule(
    sorter: Sorter,
    id: &Word,
    [left, right]: &[Node; 2],
    conditions: &[[Word; 2]],
    text: &str,
) -> Result<Rule, Diagnostic> {
    let (mut letters, pattern) = Left::read(sorter, left)?;
    if !matches!(&pattern, Pattern::Node(_, parts) if !parts.is_empty()) {
        let why =
            "the left side of a rule needs a form with parts; a lone letter would match everywhere, its own result too";
        return Err(Diagnostic::at(left.span.clone(), why));
    }
    let absences = conditions.iter().map(|condition| letters.condition(condition)).collect::<Result<_, _>>()?;
    let sort = sorter.sort_of(left);
    let parts = letters.letters.iter().filter(|letter| letter.class != Class::Variable);
    Ok(Rule {
        id: id.name.as_str(),
        symbol: interned(symbol(&id.name)),
        text: interned(text.to_owned()),
        schema: interned(format!("{} → {}{}", schema(left), schema(right), schema::conditions(conditions))),
        letters: parts.map(|letter| (interned(schema::letter(&letter.name)), letter.path.clone())).collect(),
        template: letters.template(&sorter.shaped(right, sort)?, sort, &[])?,
        pattern,
        conditions: absences,
        is_papers: false,
    })
}

/// A known name replaces that rule in its place, and a new one comes last.
fn put(rules: &mut Vec<&'static Rule>, rule: &'static Rule) {
    match rules.iter_mut().find(|known| known.id == rule.id) {
        Some(known) => *known = rule,
        None => rules.push(rule),
    }
}

fn place_of(rules: &[&Rule], name: &Word) -> Result<usize, Diagnostic> {
    rules.iter().position(|rule| name.name == rule.id || name.name == rule.symbol).ok_or_else(|| {
        let ids: Vec<&str> = rules.iter().map(|rule| rule.id).collect();
        Diagnostic::at(name.span.clone(), format!("there is no rule `{}` here, only {}", name.name, ids.join(", ")))
    })
}

impl Section {
    /// The rules of a calculus with these forms. `rules_of` gives those of one that the section names.
    /// Rules are never freed, since terms remember their counts of redexes by them.
    pub fn rules(
        &self,
        signature: Signature,
        is_papers: bool,
        rules_of: &dyn Fn(&Word) -> Result<RuleSet, Diagnostic>,
    ) -> Result<RuleSet, Diagnostic> {
        let base = self.heading.base.as_ref();
        let sorter = Sorter { signature, id: base.filter(|_| !is_papers).unwrap_or(&self.heading.id).name };
        let inherited = base.map(rules_of).transpose()?;
        let mut rules: Vec<&'static Rule> = inherited.iter().flat_map(|set| set.rules.iter()).collect();
        let is_own = |rule: &&'static Rule| !rules.iter().any(|eager| std::ptr::eq(*eager, *rule));
        let mut lazy: Vec<&'static Rule> =
            inherited.and_then(|set| set.lazy).into_iter().flat_map(Rules::iter).filter(is_own).collect();
        for (line, span) in &self.lines {
            match line {
                Line::Rule { id, is_lazy, sides, conditions, text } => {
                    let rule = Rule { is_papers, ..rule(sorter, id, sides, conditions, text)? };
                    // A rule may be named by its symbol.
                    let id = place_of(&rules, id).map_or(rule.id, |place| rules[place].id);
                    put(if *is_lazy { &mut lazy } else { &mut rules }, Box::leak(Box::new(Rule { id, ..rule })));
                }
                Line::Without(name) => drop(rules.remove(place_of(&rules, name)?)),
                Line::Rename([_, new]) if place_of(&rules, new).is_ok() => {
                    return Err(Diagnostic::at(new.span.clone(), format!("the name `{}` is taken", new.name)));
                }
                Line::Rename([old, new]) => {
                    let place = place_of(&rules, old)?;
                    let renamed =
                        Rule { id: new.name.as_str(), symbol: interned(symbol(&new.name)), ..rules[place].clone() };
                    rules[place] = Box::leak(Box::new(renamed));
                }
                Line::Take([name, from]) => {
                    let theirs: Vec<&'static Rule> = rules_of(from)?.rules.iter().collect();
                    let taken = theirs[place_of(&theirs, name)?];
                    // It is read again, to see that its forms are this calculus's.
                    let again = super::sections(&format!("calculus {}\nrule {}: {}", sorter.id, taken.id, taken.text));
                    let again = again.and_then(|again| again[0].rules(signature, is_papers, rules_of));
                    again.map_err(|error| Diagnostic::at(name.span.clone(), error.message))?;
                    put(&mut rules, taken);
                    let twin = rules_of(from)?.lazy.into_iter().flat_map(Rules::iter).find(|twin| twin.id == taken.id);
                    twin.into_iter().filter(|twin| !std::ptr::eq(*twin, taken)).for_each(|twin| put(&mut lazy, twin));
                }
                Line::From(_)
                | Line::Only(_)
                | Line::Abbreviation(_)
                | Line::Clause(_)
                | Line::Type(_)
                | Line::Variable { .. } => {
                    return Err(Diagnostic::at(
                        span.clone(),
                        "this line belongs to a translation; a calculus has `rule NAME: LEFT => RIGHT`",
                    ));
                }
            }
        }
        let with_lazy = |rule: &&'static Rule| lazy.iter().copied().find(|lazy| lazy.id == rule.id).unwrap_or(rule);
        let lazy = (!lazy.is_empty()).then(|| Rules::new(rules.iter().map(with_lazy)));
        Ok(RuleSet { rules: Rules::new(rules), lazy })
    }
}
