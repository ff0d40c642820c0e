//! A new translation is tried on every small expression when it is loaded, so that a missing clause is found at once.
//!
//! A translation is a list of *clauses*, such as `[[t u]] = [[t]] [[u]]`. It takes a term of its *source* calculus to
//! an *image* `[[t]]` in its *target* calculus.

use crate::logic::calculus::Calculus;
use crate::logic::notation::{OutputSyntax, Printer};
use crate::logic::syntax::{Expr, Sort};
use crate::logic::theory::{ClauseBody, NoType, Section, SpannedName};
use crate::logic::translate::{Stuck, Successor, Tally, Translation, Translator};
use crate::support::source::{Diagnostic, Span};

/// The trial goes on to larger expressions until it has tried this many, or has reached the size `LARGEST_TRIED`.
const MOST_TRIED: usize = 1500;
/// The largest term that is tried, in nodes.
const LARGEST_TRIED: usize = 12;
/// The trial skips a term whose image has more nodes than this. Such an image is not an error in the translation.
const MOST_IMAGE_NODES: usize = 5000;
/// The largest type that is tried, in nodes.
const LARGEST_TYPE_TRIED: usize = 7;

/// Tries a translation on the source calculus in its heading, and on each calculus that one of its `from` lines names.
pub fn try_out(translation: &'static Translation, section: &Section) -> Result<(), Diagnostic> {
    let is_named = |source: &Calculus| section.sources().any(|id| id.name == source.id || id.name == source.name);
    // The first source calculus is always tried, and any other only if it is named.
    let mut sources = translation.sources().enumerate().filter(|(index, source)| *index == 0 || is_named(source));
    sources.try_for_each(|(_, source)| try_on(translation, source, &section.heading.id))
}

/// Describes a part of an image that has the wrong sort, such as a co-term where a term must be. This cannot be checked
/// while the clauses are parsed, because the sort of a call or of a parameter is known only once the clauses have run.
fn sort_error(target: &Calculus, image: &Expr) -> Option<String> {
    let is_term = target.signature().sort_of(image.form()).is_none_or(|sort| sort == Sort::Term);
    let (part, sort) = match target.signature().ill_sorted_part(image) {
        Some(ill_sorted) => ill_sorted,
        None if is_term => return None,
        None => (image, Sort::Term),
    };
    Some(format!("the clauses put the form `{}` where {} takes a {}", part.form().id(), target.id, sort.noun()))
}

/// Translates the small terms and types of one source calculus, and reports the first failure. `id` is the name in the
/// translation's heading.
fn try_on(translation: &'static Translation, source: &'static Calculus, id: &SpannedName) -> Result<(), Diagnostic> {
    let translator = Translator::new(translation, Successor::Identity, source).ok();
    let Some((translator, clauses)) = translator.zip(translation.clauses(source)) else { return Ok(()) };
    let printer = Printer::new(source, OutputSyntax::Paper);
    // A *call* is a use of the translation or of a helper function on a clause's right side, such as `[[t]]`.
    // An error is reported at the call that failed. The span of a call in an inherited clause refers to another file,
    // so that error is reported at this translation's heading.
    let error_span = |call: Option<Span>| {
        let parts_written_here =
            clauses.terms.iter().filter(|clause| !clause.is_inherited).flat_map(|clause| clause.body.all());
        let is_written_here = |span: &Span| {
            parts_written_here.clone().any(|part| matches!(part, ClauseBody::Call(call) if call.span == *span))
        };
        call.filter(is_written_here).unwrap_or(id.span.clone())
    };
    let mut tried_count = 0;
    for size in 1..=LARGEST_TRIED {
        if tried_count > MOST_TRIED {
            break;
        }
        for term in source.signature().expressions(Sort::Term, size) {
            tried_count += 1;
            let mut machine = translator.machine_for(clauses, MOST_IMAGE_NODES);
            // The λ-calculus has only one sort, so an image in it needs no check of sorts. `Tally` runs the clauses
            // without building the image.
            let image = match translator.is_into_lambda() {
                true => machine.image::<Tally>(term).map(|_| None),
                false => machine.image::<Expr>(term).map(Some),
            };
            let (call, why) = match image {
                Ok(Some(image)) if let Some(why) = sort_error(translator.target(), &image) => (None, why),
                Ok(_) | Err(Stuck::OutOfFuel) => continue,
                Err(Stuck::NoClause { call, subject, sort }) => {
                    let part = printer.text_of(&subject, sort);
                    let function = if call.is_some() { "this call" } else { "`[[T]]`" };
                    (call, format!("no clause matches {function} on the {} `{part}`", sort.noun()))
                }
                // An image may have a variable such as `g_a` for the source variable `a`. Its prefix is then `g`.
                Err(Stuck::Unbound(prefix)) => {
                    let variable =
                        prefix.map_or("the variable itself".to_owned(), |prefix| format!("a variable `{prefix}_…`"));
                    (None, format!("a clause uses {variable}, which the clause for its binder does not bind"))
                }
                Err(Stuck::Endless { call }) => (call, "the clauses call one another for ever".to_owned()),
            };
            let message = format!("{why}, as in the image of `{}`", printer.text(term));
            return Err(Diagnostic::at(error_span(call), message));
        }
    }
    let types = (1..=LARGEST_TYPE_TRIED).flat_map(|size| source.signature().expressions(Sort::Type, size));
    // `bar` computes `[[A]]`, and `of_variable` computes the type that a variable of type `A` has in an image.
    let is_covariable = false;
    let translated =
        |ty: &Expr| clauses.types.bar(ty).and_then(|_| clauses.types.of_variable(ty, is_covariable)).map(drop);
    // A translation may have no clauses for types at all, and is then not tried on any type.
    types.filter(|_| !clauses.types.bar.is_empty()).try_for_each(translated).map_err(|error| match error {
        NoType::NoClause(ty) => id.error(format!("no clause for types matches `{}`", printer.type_text(&ty))),
        NoType::Endless => id.error("the clauses for types call one another for ever"),
    })
}
