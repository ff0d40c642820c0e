//! This file converts an expression to another calculus, by composing the maps between neighbouring calculi.
//!
//! The *spectrum* is the series λ, λJ, λJm, λJms, λJmse, λ̄μμ̃, in which each calculus embeds in the next.

use super::translation::{CIRCLE, DAGGER, EMBED_E, EMBED_J, EMBED_M, EMBED_S, EMBED_SUMS, Translation};
use super::{Successor, TranslationError, Translator, fragment};
use crate::logic::calculus::{Calculus, JMSE_SUMS, LAMBDA_SUMS, SPECTRUM, ids_of_calculi_that};
use crate::logic::syntax::Expr;
use crate::support::limit::Limit;

/// A map from one calculus to its neighbour.
#[derive(Clone, Copy)]
enum Map {
    /// A map that a built-in theory file defines by equations.
    Clauses(&'static Translation),
    /// This map and the next are the isomorphism between λJmse and the intuitionistic fragment of λ̄μμ̃ (§3.1 of the
    /// paper). They are written in Rust, because a theory file cannot say that `[]` becomes the co-variable of the
    /// nearest `μ`.
    ToFragment,
    FromFragment,
}

/// Each entry has the map from one calculus of the spectrum to the next (§3.2), and the map back if the paper has one
/// (§3.3). The paper calls the map from λJms back to λJm `†`, and the map from λJmse back to λJms `°`.
static NEIGHBOURS: [(Map, Option<Map>); 5] = [
    (Map::Clauses(&EMBED_J), None),
    (Map::Clauses(&EMBED_M), None),
    (Map::Clauses(&EMBED_S), Some(Map::Clauses(&DAGGER))),
    (Map::Clauses(&EMBED_E), Some(Map::Clauses(&CIRCLE))),
    (Map::ToFragment, Some(Map::FromFragment)),
];

impl Map {
    fn apply(self, expr: &Expr) -> Result<Expr, TranslationError> {
        match self {
            Map::Clauses(translation) => {
                // The first source is the calculus that the map was written for.
                let source = translation.sources().next().unwrap_or(SPECTRUM[0]);
                Translator::new(translation, Successor::Identity, source)?.image_with_annotations(expr)
            }
            Map::ToFragment => Ok(fragment::to_lmmt(expr)),
            Map::FromFragment => fragment::from_lmmt(expr),
        }
    }
}

/// Finds the calculus of the spectrum that has exactly the same syntax as this one, and returns its index.
fn index_in_spectrum(calculus: &Calculus) -> Option<usize> {
    calculus.paper_calculus_with_same_forms().filter(|equivalent| !equivalent.has_quantifiers())?.place_in_spectrum()
}

/// Returns the maps that lead from one calculus to another, in order, or `None` if some map on the way is missing.
fn route(from: &Calculus, to: &Calculus) -> Option<Vec<Map>> {
    match index_in_spectrum(from).zip(index_in_spectrum(to)) {
        _ if from.signature() == to.signature() => Some(Vec::new()),
        Some((start, end)) if start <= end => Some(NEIGHBOURS[start..end].iter().map(|(up, _)| *up).collect()),
        Some((start, end)) => NEIGHBOURS[end..start].iter().rev().map(|(_, down)| *down).collect(),
        None => {
            // Outside the spectrum there is one map, from λ with sum types to λJmse with sum types.
            let is_embedding_of_sums =
                from.signature() == LAMBDA_SUMS.signature() && to.signature() == JMSE_SUMS.signature();
            is_embedding_of_sums.then(|| vec![Map::Clauses(&EMBED_SUMS)])
        }
    }
}

pub fn convertible(from: &Calculus, to: &Calculus) -> bool {
    route(from, to).is_some()
}

pub fn convert(expr: &Expr, from: &'static Calculus, to: &Calculus) -> Result<Expr, TranslationError> {
    let Some(route) = route(from, to) else {
        let or_no_other = |ids: String| if ids.is_empty() { "no other".to_owned() } else { ids };
        let targets = or_no_other(ids_of_calculi_that(|other| convertible(from, other)));
        let sources = or_no_other(ids_of_calculi_that(|other| convertible(other, to)));
        let from = from.id;
        let to = to.id;
        return Err(TranslationError::Unavailable(format!(
            "there is no map from {from} to {to}; {from} converts to {targets}, and {to} is reached from {sources}"
        )));
    };
    // The message of `Limit::Image` speaks of a translation's image. The user has asked for a conversion, so the
    // message of `Limit::Expression` is given instead.
    let converted = match route.into_iter().try_fold(expr.clone(), |expr, map| map.apply(&expr)) {
        Err(TranslationError::Limit(Limit::Image)) => Err(Limit::Expression.into()),
        converted => converted,
    }?;
    Limit::Expression.check_node_count(converted.size())?;
    Ok(converted)
}
