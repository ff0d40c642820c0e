//! Finding a calculus or a rule by the name that a user gave.

use crate::logic::calculus::{Calculus, VARIANTS, ids_of_calculi_that};
use crate::logic::rewrite::{Rule, Rules};
use crate::support::source::text::{near_miss, shorten, unknown_name_message};
use std::fmt;

/// The error for an unknown calculus or rule. Its message suggests what was probably meant.
#[derive(Debug)]
pub enum LookUpError {
    /// No calculus has this name. `loaded` holds the ids of the calculi that were loaded from theory files.
    NoCalculus { name: String, loaded: Vec<&'static str> },
    /// The calculus with the id `calculus` has no rule with this name. `rules` holds the ids of the rules that it has.
    NoRule { name: String, calculus: &'static str, rules: Vec<&'static str> },
}

impl fmt::Display for LookUpError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LookUpError::NoCalculus { name, loaded } => {
                let built_in = ids_of_calculi_that(|_| true);
                // `built_in` lacks the variants, which have the forms of a built-in calculus but other rules.
                let others = VARIANTS.iter().map(|calculus| calculus.id).chain(loaded.clone());
                let known: Vec<&str> = built_in.split(", ").chain(others).collect();
                f.write_str(&unknown_name_message(name, "calculus", "calculi", &known))
            }
            LookUpError::NoRule { name, calculus, rules } => {
                write!(f, "{calculus} has no rule `{}`, only {}", shorten(name, 30), rules.join(", "))?;
                let others = ids_of_calculi_that(|other| rule_named(other, name).is_some());
                let meant = near_miss(name, rules.clone());
                if !others.is_empty() {
                    write!(f, "; these calculi have it: {others}")
                } else if let Some(meant) = meant {
                    write!(f, "; did you mean `{meant}`?")
                } else {
                    Ok(())
                }
            }
        }
    }
}

impl std::error::Error for LookUpError {}

/// The built-in calculus with this id or name.
pub fn find_calculus(name: &str) -> Result<&'static Calculus, LookUpError> {
    find_calculus_among(&[], name)
}

/// The loaded or built-in calculus with this id or name.
pub fn find_calculus_among(loaded: &[&'static Calculus], name: &str) -> Result<&'static Calculus, LookUpError> {
    let is_named = |calculus: &&Calculus| calculus.id.eq_ignore_ascii_case(name);
    loaded.iter().copied().find(is_named).or_else(|| Calculus::named(name)).ok_or_else(|| LookUpError::NoCalculus {
        name: name.to_owned(),
        loaded: loaded.iter().map(|calculus| calculus.id).collect(),
    })
}

fn rule_named(calculus: &Calculus, name: &str) -> Option<&'static Rule> {
    calculus.rules().iter().find(|rule| rule.id.eq_ignore_ascii_case(name) || rule.symbol == name)
}

/// The rule with this id or symbol.
pub fn find_rule(calculus: &Calculus, name: &str) -> Result<&'static Rule, LookUpError> {
    let name = name.trim();
    rule_named(calculus, name).ok_or_else(|| LookUpError::NoRule {
        name: name.to_owned(),
        calculus: calculus.id,
        rules: calculus.rules().iter().map(|rule| rule.id).collect(),
    })
}

/// Keeps those of `rules` that `names` lists. If `names` is empty, all the rules are kept.
pub fn chosen_rules(calculus: &Calculus, rules: Rules, names: &[String]) -> Result<Rules, LookUpError> {
    let ids: Vec<&str> =
        names.iter().map(|name| find_rule(calculus, name).map(|rule| rule.id)).collect::<Result<_, _>>()?;
    Ok(if ids.is_empty() { rules } else { rules.only(|rule| ids.contains(&rule.id)) })
}
