//! The embeddings of §3.2 up the spectrum, and the maps `°` and `†` of §3.3 down it.

use super::{Refusal, fragment};
use crate::calculus::{Calculus, J, JM, JMS, JMSE, LAMBDA, LMMT, SPECTRUM, those_that};
use crate::limit::{Limit, deep};
use crate::syntax::build::{bound, cons, cut, nil, sel};
use crate::syntax::{Expr, Form};

/// The place in the spectrum of a calculus that has just the forms of one there.
fn place(calculus: &Calculus) -> Option<usize> {
    calculus.twin().filter(|twin| !twin.has_quantifiers())?.place_in_spectrum()
}

/// Up by any number of embeddings, or down as far as λJm.
pub fn convertible(from: &Calculus, to: &Calculus) -> bool {
    from.signature() == to.signature() || place(from).is_some() && place(to) >= place(from).min(place(&JM))
}

pub fn convert(expr: &Expr, from: &'static Calculus, to: &Calculus) -> Result<Expr, Refusal> {
    if !convertible(from, to) {
        let (targets, sources) =
            (those_that(|other| convertible(from, other)), those_that(|other| convertible(other, to)));
        let (from, to) = (from.id, to.id);
        let [targets, sources] = [targets, sources].map(|ids| if ids.is_empty() { "no other".to_owned() } else { ids });
        return Err(Refusal::Unavailable(format!(
            "there is no map from {from} to {to}; {from} converts to {targets}, and {to} is reached from {sources}"
        )));
    }
    let (start, end) = place(from).zip(place(to)).unwrap_or_default();
    let mut expr = expr.clone();
    for &lower in SPECTRUM.iter().take(end).skip(start) {
        expr = match () {
            () if *lower == LAMBDA => upwards(&expr, &j)?,
            // m keeps the tree: x.v becomes (x)v.
            () if *lower == J => expr,
            () if *lower == JM => upwards(&expr, &s)?,
            () if *lower == JMS => upwards(&expr, &e)?,
            () => fragment::to_lmmt(&expr),
        };
    }
    for &higher in SPECTRUM.iter().take(start + 1).skip(end + 1).rev() {
        expr = match () {
            () if *higher == LMMT => fragment::from_lmmt(&expr)?,
            () if *higher == JMSE => upwards(&expr, &circle)?,
            () => upwards(&expr, &dagger)?,
        };
    }
    Limit::Expression.admit(expr.size())?;
    Ok(expr)
}

/// Applies a clause to each node whose children have been mapped. What it makes keeps the node's label and ascriptions.
fn upwards(expr: &Expr, clause: &impl Fn(&Expr) -> Option<Expr>) -> Result<Expr, Limit> {
    let mut result = Ok(());
    let node = deep(|| {
        expr.map_children(|_, child| match result.and_then(|()| upwards(child, clause)) {
            Ok(mapped) => mapped,
            Err(limit) => {
                result = Err(limit);
                child.clone()
            }
        })
    });
    result?;
    let Some(made) = clause(&node) else { return Ok(node) };
    Limit::Expression.admit(made.size())?;
    Ok(node.ascriptions().iter().fold(made.with_mark(node.mark()), |made, ty| made.ascribed(ty.clone())))
}

/// `J(t u) = t(u, x.x)`
fn j(node: &Expr) -> Option<Expr> {
    let (t, u) = node.as_pair(Form::App)?;
    Some(Expr::new(Form::GApp, [t.clone(), u.clone(), sel("x", bound(0))]))
}

/// `s(t(u, l)) = t (u :: l)`
fn s(node: &Expr) -> Option<Expr> {
    let (t, u, l) = node.as_gapp()?;
    Some(cut(t.clone(), cons(u.clone(), l.clone())))
}

/// `e(t l) = {t l}`, `e((x)V) = (x) V []` and `e((x) t l) = (x) t l`
fn e(node: &Expr) -> Option<Expr> {
    if let Some((t, l)) = node.as_cut() {
        return Some(Expr::new(Form::Braces, [Expr::marked(Form::Cut, [t.clone(), l.clone()], node.mark())]));
    }
    let v = node.as_sel()?;
    Some(node.rebind(Form::Sel, v.as_braces().map_or_else(|| cut(v.clone(), nil()), Expr::clone)))
}

/// `{t l}° = t l` and `[]° = (x)x`
fn circle(node: &Expr) -> Option<Expr> {
    if node.form() == Form::Nil { Some(sel("x", bound(0))) } else { node.as_braces().cloned() }
}

/// `(t (x)v)† = [t/x]v` and `(t (u :: l))† = t(u, l)`
fn dagger(node: &Expr) -> Option<Expr> {
    let (t, l) = node.as_cut()?;
    Some(match l.as_cons() {
        Some((u, l)) => Expr::new(Form::GApp, [t.clone(), u.clone(), l.clone()]),
        None => l.as_sel()?.instantiate(t),
    })
}
