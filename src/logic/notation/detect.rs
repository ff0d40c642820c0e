//! Finding the calculus of a text that names none, by trying each calculus in turn. For example, `\x. x` is found to be
//! in λ, and `{f [a]}` in λJmse.

use super::builder::{BuildInput, build_parsed_file};
use super::parsed_file::{ParsedFile, Plausibility};
use super::prelude;
use crate::logic::calculus::{Calculus, LAMBDA, PAPER_CALCULI};
use crate::support::source::Diagnostic;
use crate::support::source::text::shorten;

/// The offset at which an error starts. An error with no span counts as later than all others.
pub fn start_of(error: &Diagnostic) -> usize {
    error.span.as_ref().map_or(usize::MAX, |span| span.start)
}

/// Reads the input in one calculus. If the text uses the prelude (the built-in definitions), the text gets the prelude
/// of that calculus.
pub fn read_in(calculus: &'static Calculus, input: BuildInput) -> Result<ParsedFile, Diagnostic> {
    build_parsed_file(calculus, input.imports.has_prelude.then(|| prelude::definitions(calculus)), input)
}

/// Parses the input in the first calculus that accepts all of it and fits it well. Failing that, the result is the
/// parse with the fewest errors. If no calculus gives a parse, returns the error of the closest calculus.
///
/// The closest calculus is the one that parses the most items (declarations and expressions). A tie goes to a calculus
/// that has all the syntax that the text uses, and then to the calculus whose error comes later.
pub fn detect(input: BuildInput) -> Result<ParsedFile, Diagnostic> {
    let closeness = |error: &Diagnostic| {
        (input.surface.items_up_to(start_of(error)), !error.is_other_calculus_syntax, start_of(error))
    };
    let mut closest: Option<Diagnostic> = None;
    // These parses have skipped some item, or give some part a less natural meaning than another calculus might.
    let mut fallbacks: Vec<ParsedFile> = Vec::new();
    for calculus in PAPER_CALCULI {
        match read_in(calculus, input) {
            // The text parses, but it is more likely a mistyped text of another calculus.
            Ok(file) if file.plausibility == Plausibility::Unlikely => {}
            // `surface.parse_errors` are found before any calculus is chosen, so only further errors count here.
            Ok(file)
                if file.plausibility == Plausibility::Fallback
                    || file.parse_errors.len() > input.surface.parse_errors.len() =>
            {
                fallbacks.push(file)
            }
            Ok(mut file) => {
                file.warnings.extend(lone_argument_warning(&file, input));
                return Ok(file);
            }
            // The text is too large, so no other calculus would accept it either.
            Err(error) if error.is_past_limit => return Err(error),
            Err(error) => {
                if closest.as_ref().is_none_or(|closest| closeness(closest) < closeness(&error)) {
                    closest = Some(error);
                }
            }
        }
    }
    let best = fallbacks.into_iter().min_by_key(|file| file.parse_errors.len());
    best.ok_or_else(|| closest.unwrap_or_else(|| Diagnostic::without_place("the input reads in no calculus")))
}

/// The warning for a text such as `f (x) x`, which parses in two calculi. In λ, `(x)` is an argument of `f`. In λJms,
/// `(x) x` is a selection: a co-term that binds `x` to the value of `f`.
fn lone_argument_warning(file: &ParsedFile, input: BuildInput) -> Option<Diagnostic> {
    let chosen = file.calculus;
    let span = file.lone_argument.clone()?;
    let parses_well = |other: &&'static Calculus| {
        read_in(other, BuildInput { keeps_going: false, ..input })
            .is_ok_and(|file| file.plausibility == Plausibility::Good)
    };
    let other = PAPER_CALCULI.into_iter().filter(|other| !other.is_based_on(&LAMBDA)).find(parses_well)?;
    let lone = shorten(input.source.text.get(span.clone())?, 30);
    let message = format!("`{lone}` is read as an argument in {}; for a selection, use `-c {}`", chosen.id, other.id);
    Some(Diagnostic::warning(span, message))
}
