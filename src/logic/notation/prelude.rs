//! The *prelude* is the built-in definitions of combinators, Booleans, arithmetic, pairs and lists.
//!
//! The calculi write an application differently, as `f a` in λ and `{f [a]}` in λJmse, so `src/preludes/` has several
//! files. A calculus without a file of its own gets the file of λ, with each application rewritten.

pub use super::prelude_names::names;

use super::brackets::bracket_table_of;
use super::builder::{BuildInput, build_parsed_file};
use super::imported::Imports;
use super::layout::{LayoutInput, lay_out};
use super::parsed_file::Definition;
use super::prelude_names::LAMBDA_PRELUDE;
use crate::logic::calculus::{Calculus, JMSE, JMSE_2, LAMBDA, LAMBDA_2, LMMT};
use crate::logic::syntax::{Expr, Form};
use crate::logic::tokens::{BraceDashes, tokens};
use crate::support::source::{Diagnostic, Source};
use crate::support::work::locked;
use std::collections::BTreeMap;
use std::sync::Mutex;

/// Rewrites each application of a λ-term in the way that `calculus` applies a function.
fn with_applications(calculus: &Calculus, term: &Expr) -> Expr {
    let term = term.map_children(|_, child| with_applications(calculus, child));
    term.as_pair(Form::App).map_or_else(|| term.clone(), |(t, u)| calculus.apply(t, u))
}

/// The prelude file that serves a calculus, and the calculus that the file is written in. The choice depends on the
/// *spectrum base*, which is the first of λ, λJ, λJm, λJms, λJmse and λ̄μμ̃ whose syntax `calculus` extends. A calculus
/// without such a base has no prelude.
fn prelude_file(calculus: &Calculus) -> Option<(&'static Calculus, &'static str)> {
    let extends_with_quantifiers =
        |other: &Calculus| calculus.has_quantifiers() && calculus.signature().extends(other.signature());
    Some(match calculus.spectrum_base()? {
        _ if extends_with_quantifiers(&JMSE_2) => (&JMSE_2, include_str!("../../preludes/2jmse.cut")),
        _ if extends_with_quantifiers(&LAMBDA_2) => (&LAMBDA_2, include_str!("../../preludes/lambda2.cut")),
        base if *base == JMSE => (base, include_str!("../../preludes/jmse.cut")),
        base if *base == LMMT => (base, include_str!("../../preludes/lmmt.cut")),
        _ => (&LAMBDA, LAMBDA_PRELUDE),
    })
}

/// Parses a prelude file. Such a file imports nothing, and has no Haskell-style comments that start with `{--`.
fn read_file(calculus: &'static Calculus, text: &str) -> Result<Vec<Definition>, Diagnostic> {
    let brackets = bracket_table_of(Some(calculus));
    let surface = lay_out(
        LayoutInput { source: text, brackets, recovery: None },
        &tokens(text, BraceDashes::BraceAndLineComment),
    )?;
    let source = Source::new("prelude", text);
    let prelude = None;
    Ok(build_parsed_file(calculus, prelude, BuildInput::new(&surface, &source, &Imports::none(brackets)))?.definitions)
}

/// Parses the prelude file that serves a calculus, and adapts its definitions to that calculus.
fn read_for(calculus: &Calculus) -> Vec<Definition> {
    let Some((written_in, text)) = prelude_file(calculus) else { return Vec::new() };
    let mut definitions = read_file(written_in, text).expect("a test reads each prelude");
    definitions.retain(|definition| !calculus.signature().is_keyword(definition.name));
    // If the bases differ, the file is a λ-calculus file, whose applications `f a` must be rewritten.
    if written_in.spectrum_base() != calculus.spectrum_base() {
        for value in definitions.iter_mut().flat_map(|definition| &mut definition.value) {
            *value = with_applications(calculus, value);
        }
    }
    definitions
}

/// The prelude's definitions for a calculus, without those whose names are keywords of the calculus.
pub fn definitions(calculus: &Calculus) -> &'static [Definition] {
    static CACHE: Mutex<BTreeMap<usize, &[Definition]>> = Mutex::new(BTreeMap::new());
    // The cache has one entry for each signature, which is the syntax of a calculus without its rules.
    let signature_address = std::ptr::from_ref(calculus.signature()).addr();
    locked(&CACHE).entry(signature_address).or_insert_with(|| read_for(calculus).leak())
}
