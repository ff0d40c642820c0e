//! Carrying an expression to another calculus, by the maps that lie between the two.

use super::translation::{CIRCLE, DAGGER, EMBED_E, EMBED_J, EMBED_M, EMBED_S, EMBED_SUMS, Translation};
use super::{NoImage, Successor, Translator, fragment};
use crate::logic::calculus::{Calculus, JMSE_SUMS, LAMBDA_SUMS, SPECTRUM, those_that};
use crate::logic::syntax::Expr;
use crate::support::limit::Limit;

/// A way from one calculus to its neighbour.
#[derive(Clone, Copy)]
enum Map {
    Clauses(&'static Translation),
    /// The two halves of the isomorphism of §3.1. No clause could say that `[]` is the nearest co-variable.
    ToFragment,
    FromFragment,
}

/// From each calculus of the spectrum to the next (§3.2), and back where the paper has a map (§3.3).
static NEIGHBOURS: [(Map, Option<Map>); 5] = [
    (Map::Clauses(&EMBED_J), None),
    (Map::Clauses(&EMBED_M), None),
    (Map::Clauses(&EMBED_S), Some(Map::Clauses(&DAGGER))),
    (Map::Clauses(&EMBED_E), Some(Map::Clauses(&CIRCLE))),
    (Map::ToFragment, Some(Map::FromFragment)),
];

impl Map {
    fn of(self, expr: &Expr) -> Result<Expr, NoImage> {
        match self {
            Map::Clauses(translation) => {
                let source = translation.sources().next().unwrap_or(SPECTRUM[0]);
                Translator::new(translation, Successor::Identity, source)?.image_with_annotations(expr)
            }
            Map::ToFragment => Ok(fragment::to_lmmt(expr)),
            Map::FromFragment => fragment::from_lmmt(expr),
        }
    }
}

/// The place in the spectrum of the calculus that has exactly the same forms as this one, if there is such a calculus.
fn place(calculus: &Calculus) -> Option<usize> {
    calculus.paper_equivalent().filter(|twin| !twin.has_quantifiers())?.place_in_spectrum()
}

/// The maps that lead from one calculus to another, in order.
fn route(from: &Calculus, to: &Calculus) -> Option<Vec<Map>> {
    match place(from).zip(place(to)) {
        _ if from.signature() == to.signature() => Some(Vec::new()),
        Some((start, end)) if start <= end => Some(NEIGHBOURS[start..end].iter().map(|(up, _)| *up).collect()),
        Some((start, end)) => NEIGHBOURS[end..start].iter().rev().map(|(_, down)| *down).collect(),
        None => {
            let has_sums = from.signature() == LAMBDA_SUMS.signature() && to.signature() == JMSE_SUMS.signature();
            has_sums.then(|| vec![Map::Clauses(&EMBED_SUMS)])
        }
    }
}

pub fn convertible(from: &Calculus, to: &Calculus) -> bool {
    route(from, to).is_some()
}

pub fn convert(expr: &Expr, from: &'static Calculus, to: &Calculus) -> Result<Expr, NoImage> {
    let Some(route) = route(from, to) else {
        let listed = |ids: String| if ids.is_empty() { "no other".to_owned() } else { ids };
        let targets = listed(those_that(|other| convertible(from, other)));
        let sources = listed(those_that(|other| convertible(other, to)));
        let from = from.id;
        let to = to.id;
        return Err(NoImage::Unavailable(format!(
            "there is no map from {from} to {to}; {from} converts to {targets}, and {to} is reached from {sources}"
        )));
    };
    let converted = match route.into_iter().try_fold(expr.clone(), |expr, map| map.of(&expr)) {
        Err(NoImage::Limit(Limit::Image)) => Err(Limit::Expression.into()),
        converted => converted,
    }?;
    Limit::Expression.admit(converted.size())?;
    Ok(converted)
}
