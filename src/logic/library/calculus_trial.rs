//! A new calculus is tried on small expressions when it is loaded. The calculus is refused if two of its forms cannot
//! be told apart, or if a function that a rule calls lacks a clause or never ends.
//!
//! A *form* is a constructor of the syntax, and its `Production` lists its *spellings*, which are the ways to write it.
//! For example, a pair may have the spellings `<t, u>` and `⟨t, u⟩`.

use crate::logic::calculus::Calculus;
use crate::logic::notation::{OutputSyntax, Printer, read_expression};
use crate::logic::rewrite::{NoResult, instances_of};
use crate::logic::signature::{Hole, Production, SpellingItem};
use crate::logic::syntax::build::free;
use crate::logic::syntax::{Expr, Form, Sort};
use crate::logic::theory::Section;
use crate::support::source::Diagnostic;

/// At most this many expressions are tried, which covers every pair of forms in a calculus with 40 forms.
const MOST_TRIED: usize = 4000;

/// Tries a calculus that has just been read from `section`. The forms are checked only if the section declares some.
pub fn try_out(calculus: &'static Calculus, section: &Section) -> Result<(), Diagnostic> {
    if section.form_names().next().is_some() {
        refuse_ambiguity(calculus, section)?;
    }
    refuse_failing_calls(calculus, section)
}

/// Builds a node of this form whose parts are as small as possible. Returns `None` if some part's sort has no
/// expression.
fn smallest_instance(calculus: &'static Calculus, production: &Production) -> Option<Expr> {
    let signature = calculus.signature();
    // A part is a variable if its sort has variables. The variable's name ends in the part's number, counted from 1.
    let part = |child: usize| match production.sort_of_part(child) {
        sort if signature.has_variables(sort) => {
            Some(free(format!("{}{}", signature.variable_name(sort), child + 1).as_str()))
        }
        sort => signature.smallest_expression(sort).cloned(),
    };
    let parts: Vec<Expr> = (0..production.form.arity()).map(part).collect::<Option<_>>()?;
    let node = Expr::from_child_fn(production.form, |child| parts[child].clone());
    Some(Printer::new(calculus, OutputSyntax::Canonical).with_binders_renamed_apart(&node))
}

/// Lists the form of each node that is not a variable.
fn forms_of(expr: &Expr) -> Vec<Form> {
    let mut forms: Vec<Form> = Vec::new();
    expr.visit_all(|part| forms.extend((!part.is_variable()).then_some(part.form())));
    forms
}

/// Checks that parsing `text`, which was printed from `expr`, gives `expr` again.
fn check_round_trip(
    calculus: &'static Calculus,
    section: &Section,
    expr: &Expr,
    sort: Sort,
    text: &str,
) -> Result<(), Diagnostic> {
    match read_expression(calculus, text, sort) {
        Ok(parsed) if parsed == *expr => Ok(()),
        Ok(parsed) => {
            // The message names one form that the round trip has lost, and one that has appeared instead.
            let meant = forms_of(expr);
            let found = forms_of(&parsed);
            let lost = meant.iter().find(|form| !found.iter().any(|other| other.is_like(**form))).or(meant.first());
            let gained = found.iter().find(|form| !meant.iter().any(|other| other.is_like(**form))).or(found.first());
            let [lost, gained] = [lost, gained].map(|form| form.map_or("variable", |form| form.id()));
            let why = format!("the forms `{lost}` and `{gained}` cannot be told apart: `{text}` could be either");
            Err(section.location_of_forms(&[meant, found].concat()).error(why))
        }
        Err(error) => {
            let why = format!(
                "the forms of `{text}` cannot be told apart from others, so it does not read: {}",
                error.message
            );
            Err(section.location_of_forms(&forms_of(expr)).error(why))
        }
    }
}

/// Checks that printing an expression and parsing the text gives the same expression. This is tried on each spelling of
/// each form, and on each form nested directly inside another.
fn refuse_ambiguity(calculus: &'static Calculus, section: &Section) -> Result<(), Diagnostic> {
    let signature = calculus.signature();
    let check_round_trip = |expr: &Expr, sort: Sort, text: &str| check_round_trip(calculus, section, expr, sort, text);
    let samples: Vec<(&Production, Expr)> = signature
        .productions()
        .filter_map(|production| Some((production, smallest_instance(calculus, production)?)))
        .collect();
    let printers = [OutputSyntax::Canonical, OutputSyntax::Paper].map(|syntax| Printer::new(calculus, syntax));
    let [canonical_printer, _] = printers;
    // A printer uses only one spelling of a form, so the text for each spelling is put together here.
    for (production, sample) in &samples {
        for spelling in &production.spellings {
            let text_of_item = |(item, _): &(SpellingItem, bool)| match *item {
                SpellingItem::Sign(sign) => sign.to_string(),
                SpellingItem::Hole(Hole::Binder(binder)) => sample.binder_names()[binder].to_string(),
                SpellingItem::Hole(Hole::Part(child)) => {
                    let part = &sample.children()[child];
                    let sort = production.sort_of_part(child);
                    let text = canonical_printer.text_of(part, sort);
                    if part.size() == 1 { text } else { format!("({text})") }
                }
            };
            let text = spelling.items.iter().map(text_of_item).collect::<Vec<String>>().join(" ");
            check_round_trip(sample, production.sort(), &text)?;
        }
    }
    // In a nested sample, one child has been replaced by another sample of the right sort.
    let places = samples.iter().flat_map(|(outer, sample)| {
        outer.structure.parts.iter().enumerate().map(move |(child, part)| (outer, sample, child, part))
    });
    let nested_samples = places.filter(|(.., part)| !part.must_be_variable).flat_map(|(outer, sample, child, part)| {
        let inner = samples.iter().filter(move |(inner, _)| inner.sort() == part.sort);
        inner.map(move |(_, inner)| (sample.with_child(child, inner), outer.sort()))
    });
    let plain_samples = samples.iter().map(|(production, sample)| (sample.clone(), production.sort()));
    for (expr, sort) in plain_samples.chain(nested_samples).take(MOST_TRIED) {
        let [canonical, in_paper_notation] = printers.map(|printer| printer.text_of(&expr, sort));
        check_round_trip(&expr, sort, &canonical)?;
        if in_paper_notation != canonical {
            check_round_trip(&expr, sort, &in_paper_notation)?;
        }
    }
    Ok(())
}

/// Contracts small redexes of each rule that calls a function, and reports the first call that fails.
fn refuse_failing_calls(calculus: &'static Calculus, section: &Section) -> Result<(), Diagnostic> {
    let printer = Printer::new(calculus, OutputSyntax::Paper);
    // A calculus may have a second set of rules, with the lazy variant of the rule π. Both sets are tried.
    let lazy = calculus.lazy_rules().into_iter().flat_map(|rules| rules.iter());
    for rule in calculus.rules().iter().chain(lazy).filter(|rule| rule.template.has_call()) {
        for (redex, hole_paths) in instances_of(calculus.signature(), rule) {
            let Err(error) = rule.try_to_contract(&redex, &hole_paths) else { continue };
            let step = format!("in the {}-step from `{}`", rule.id, printer.text(&redex));
            return Err(match error {
                NoResult::Endless(function) => {
                    section.location_of_function(function).error(format!("`{function}` calls itself for ever {step}"))
                }
                NoResult::NoClause(function, argument, sort) => {
                    let argument = printer.text_of(&argument, sort);
                    let why = format!("no clause of `{function}` matches the {} `{argument}`, {step}", sort.noun());
                    section.location_of_function(function).error(why)
                }
            });
        }
    }
    Ok(())
}
