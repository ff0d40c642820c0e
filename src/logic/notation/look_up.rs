//! Finding a calculus or a rule by the name that a user gave.

use crate::logic::calculus::{ALL, Calculus, EXTENSIONS, VARIANTS, those_that};
use crate::logic::rewrite::{Rule, Rules};
use crate::support::source::text::{near_miss, shorten};

/// The built-in calculus with this id or name; the error says what was probably meant.
pub fn find_calculus(name: &str) -> Result<&'static Calculus, String> {
    find_calculus_among(&[], name)
}

/// The same, with some that have been loaded.
pub fn find_calculus_among(loaded: &[&'static Calculus], name: &str) -> Result<&'static Calculus, String> {
    let is_named = |calculus: &&Calculus| calculus.id.eq_ignore_ascii_case(name);
    loaded.iter().copied().find(is_named).or_else(|| Calculus::named(name)).ok_or_else(|| {
        let others: Vec<&str> = VARIANTS.iter().chain(loaded).map(|calculus| calculus.id).collect();
        let advice =
            match near_miss(name, ALL.iter().chain(&EXTENSIONS).map(|calculus| calculus.id).chain(others.clone())) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("the calculi are {}, {}", those_that(|_| true), others.join(", ")),
            };
        format!("there is no calculus `{}`; {advice}", shorten(name, 30))
    })
}

/// The rule with this id or symbol; the error names the calculi that have it.
pub fn find_rule(calculus: &Calculus, name: &str) -> Result<&'static Rule, String> {
    let name = name.trim();
    let find = |calculus: &Calculus| {
        calculus.rules().iter().find(|rule| rule.id.eq_ignore_ascii_case(name) || rule.symbol == name)
    };
    find(calculus).ok_or_else(|| {
        let ids: Vec<&str> = calculus.rules().iter().map(|rule| rule.id).collect();
        let advice = match (those_that(|other| find(other).is_some()), near_miss(name, ids.clone())) {
            (others, _) if !others.is_empty() => format!("; these calculi have it: {others}"),
            (_, Some(meant)) => format!("; did you mean `{meant}`?"),
            _ => String::new(),
        };
        format!("{} has no rule `{}`, only {}{advice}", calculus.id, shorten(name, 30), ids.join(", "))
    })
}

/// Those of the rules that have these names, or all if none is named.
pub fn chosen_rules(calculus: &Calculus, rules: Rules, names: &[String]) -> Result<Rules, String> {
    let ids: Vec<&str> =
        names.iter().map(|name| find_rule(calculus, name).map(|rule| rule.id)).collect::<Result<_, _>>()?;
    Ok(if ids.is_empty() { rules } else { rules.only(|rule| ids.contains(&rule.id)) })
}
