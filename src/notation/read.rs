//! Reading a whole input, and choosing its calculus.

use super::parse::parse;
use super::recovery::{pass_over_dependents, without_faults};
use super::sort::sort;
use super::surface::{Entry, Surface};
use crate::calculus::{ALL, Calculus, LAMBDA, Shape, VARIANTS, those_that};
use crate::limit::{INPUT_BYTES, Limit};
use crate::rewrite::{Rule, Rules};
use crate::source::text::{near_miss, shorten};
use crate::source::{Diagnostic, Span};
use crate::source::{Edit, Source, imports};
use crate::syntax::{Expr, Name, Problem, Sort};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ReadOptions {
    pub calculus: Option<&'static Calculus>,
    /// Each letter is a name.
    pub letters: bool,
    /// An item that does not read is passed over.
    pub keeps_going: bool,
    /// The calculi of the theories that have been loaded.
    pub loaded: &'static [&'static Calculus],
}

/// A term, a command or a co-term of the input.
#[derive(Clone, Debug)]
pub struct Item {
    pub problem: Problem,
    pub span: Span,
    /// How many of the document's definitions come before it.
    pub(super) declared: usize,
}

/// What `def` or `type` names. An `assume` has no value, and hides an earlier definition.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub sort: Sort,
    pub value: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Document {
    pub calculus: &'static Calculus,
    /// Never empty, unless there are faults.
    pub items: Vec<Item>,
    pub(super) definitions: Vec<Definition>,
    /// Where each list starts, and whether it is written `[a, b]`.
    pub(super) lists: Vec<(usize, bool)>,
    /// It writes some numeral as `⌜4⌝`.
    pub(super) has_numerals: bool,
    /// It has a form that may mean something else in a later calculus, so detection takes it only as a last resort.
    pub(super) is_fallback: bool,
    pub warnings: Vec<Diagnostic>,
    /// The errors of the items that were passed over, in order.
    pub faults: Vec<Diagnostic>,
}

/// The built-in calculus with this id or name; the error says what was probably meant.
pub fn find_calculus(name: &str) -> Result<&'static Calculus, String> {
    find_calculus_among(&[], name)
}

/// The same, with some that have been loaded.
pub fn find_calculus_among(loaded: &[&'static Calculus], name: &str) -> Result<&'static Calculus, String> {
    let is_named = |calculus: &&Calculus| calculus.id.eq_ignore_ascii_case(name);
    loaded.iter().copied().find(is_named).or_else(|| Calculus::named(name)).ok_or_else(|| {
        let others: Vec<&str> = VARIANTS.iter().chain(loaded).map(|calculus| calculus.id).collect();
        let advice = match near_miss(name, ALL.iter().map(|calculus| calculus.id).chain(others.clone())) {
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

pub fn read(source: &Source, options: ReadOptions) -> Result<Document, Diagnostic> {
    let text = source.text.as_str();
    if text.len() > INPUT_BYTES {
        return Err(Diagnostic::nowhere(Limit::Input.to_string()));
    }
    // Whoever opened the text has loaded what it imports.
    let blanks: Vec<Edit> = imports(text).into_iter().map(|(span, _)| (span.clone(), " ".repeat(span.len()))).collect();
    let blanked = (!blanks.is_empty()).then(|| source.edited(&blanks));
    let text = blanked.as_ref().map_or(text, |blanked| &blanked.text);
    let is_lam_file = source.name.to_lowercase().ends_with(".lam");
    let sorted = |text: &str, keeps_going: bool| {
        let surface = parse(text, options.letters)?;
        match options.calculus.or(declared(&surface, text, options)?).or(is_lam_file.then_some(&LAMBDA)) {
            Some(calculus) => sort(calculus, &surface, text, keeps_going),
            None => detect(&surface, text, keeps_going),
        }
    };
    sorted(text, false).or_else(|error| {
        if !options.keeps_going || error.span.is_none() {
            return Err(error);
        }
        let (rest, faults) = without_faults(text);
        let mut document = sorted(&rest, true)?;
        document.faults.extend(faults);
        pass_over_dependents(text, &mut document);
        document.faults.sort_by_key(|fault| fault.span.as_ref().map(|span| span.start));
        Ok(document)
    })
}

fn declared(surface: &Surface, text: &str, options: ReadOptions) -> Result<Option<&'static Calculus>, Diagnostic> {
    let mut declared: Option<&'static Calculus> = None;
    for entry in &surface.entries {
        let Entry::Calculus(span) = entry else { continue };
        let calculus = find_calculus_among(options.loaded, &text[span.clone()])
            .map_err(|message| Diagnostic::at(span.clone(), message))?;
        if let Some(first) = declared.replace(calculus).filter(|first| *first != calculus) {
            return Err(Diagnostic::at(
                span.clone(),
                format!("a file has one calculus, and this one is {} already", first.id),
            ));
        }
    }
    Ok(declared)
}

/// The first calculus in which the whole input reads. Failing that, the error of the one that
/// comes closest: one that has the forms, and of those the first that reads furthest.
fn detect(surface: &Surface, text: &str, keeps_going: bool) -> Result<Document, Diagnostic> {
    let closeness = |error: &Diagnostic| (!error.is_foreign, error.span.as_ref().map_or(usize::MAX, |span| span.start));
    let (mut closest, mut flawed): (Option<Diagnostic>, Vec<Document>) = (None, Vec::new());
    for calculus in ALL {
        match sort(calculus, surface, text, keeps_going) {
            Ok(document) if document.is_fallback || !document.faults.is_empty() => flawed.push(document),
            Ok(mut document) => {
                document.warnings.extend(lone_argument(calculus, surface, text));
                return Ok(document);
            }
            Err(error) if error.is_past_limit => return Err(error),
            Err(error) => closest = closest.filter(|closest| closeness(closest) >= closeness(&error)).or(Some(error)),
        }
    }
    let best = flawed.into_iter().min_by_key(|document| document.faults.len());
    best.ok_or_else(|| closest.unwrap_or_else(|| Diagnostic::nowhere("the input reads in no calculus")))
}

/// `f (x) x` is an application in λ and a substitution in λJms.
fn lone_argument(chosen: &Calculus, surface: &Surface, text: &str) -> Option<Diagnostic> {
    let span = surface.span(surface.first_lone_argument().filter(|_| chosen.shape == Shape::Plain)?);
    let other = ALL.into_iter().find(|other| {
        other.shape != Shape::Plain && sort(other, surface, text, false).is_ok_and(|document| !document.is_fallback)
    })?;
    let lone = shorten(&text[span.clone()], 30);
    let message = format!("`{lone}` is read as an argument in {}; for a selection, use `-c {}`", chosen.id, other.id);
    Some(Diagnostic::warning(span, message))
}
