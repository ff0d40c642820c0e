//! The forms that a left side asks for.

use super::class::Memory;
use super::{Class, Context, Holes};
use crate::logic::syntax::{Child, Depth, Expr, Form, Index, Path};
use std::borrow::Cow;
use std::ops::ControlFlow;

/// A context is unfolded to this depth, or else to the least at which it has a hole.
const UNFOLDED_DEPTHS: std::ops::RangeInclusive<usize> = 2..=4;
const MOST_UNFOLDED: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Letter(Class),
    /// The variable of a binder of the pattern. The binders of a context are not counted.
    Bound(Index),
    Node(Form, Vec<Pattern>),
    /// `D[t]`
    Filled(&'static Context, Box<Pattern>),
}

impl Pattern {
    pub fn is_any(&self) -> bool {
        matches!(self, Pattern::Letter(Class::Any))
    }

    /// Most nodes fail at their root, so that test is made without a call.
    #[inline(always)]
    pub fn matches(&self, expr: &Expr) -> bool {
        match self {
            Pattern::Node(form, parts) => form.is_like(expr.form()) && all_match(parts, expr, &mut None),
            _ => self.matches_remembering(expr, &mut None),
        }
    }

    #[inline(always)]
    pub(super) fn matches_remembering(&self, expr: &Expr, memory: &mut Memory) -> bool {
        match self {
            Pattern::Node(form, parts) => form.is_like(expr.form()) && all_match_below(parts, expr, memory),
            Pattern::Letter(class) => class.has_remembering(expr, memory),
            Pattern::Bound(index) => matches!(expr.form(), Form::Bound(found) if found == *index),
            Pattern::Filled(context, inside) => has_hole_with(context, inside, expr, memory),
        }
    }

    /// The same pattern in the hole of a context that binds so many variables.
    pub(super) fn under(&self, binders: Depth) -> Cow<'_, Pattern> {
        if binders == 0 { Cow::Borrowed(self) } else { Cow::Owned(self.shifted(binders, 0)) }
    }

    fn shifted(&self, by: Depth, own: Depth) -> Pattern {
        match self {
            Pattern::Bound(index) if *index >= own => Pattern::Bound(index + by),
            Pattern::Bound(_) | Pattern::Letter(_) => self.clone(),
            Pattern::Node(form, parts) => Pattern::Node(
                *form,
                parts.iter().enumerate().map(|(i, part)| part.shifted(by, own + form.scope(i))).collect(),
            ),
            Pattern::Filled(context, inside) => Pattern::Filled(context, Box::new(inside.shifted(by, own))),
        }
    }

    /// Each way in which it matches.
    pub(super) fn ways(&self, expr: &Expr, memory: &mut Memory) -> Vec<Holes> {
        match self {
            Pattern::Node(form, parts) if form.is_like(expr.form()) => {
                let mut all = vec![Holes::new()];
                for (part, child) in parts.iter().zip(expr.children()) {
                    crate::support::work::check();
                    let own = if all.is_empty() { Vec::new() } else { part.ways(child, memory) };
                    all =
                        all.iter().flat_map(|before| own.iter().map(move |own| [&before[..], own].concat())).collect();
                }
                all
            }
            Pattern::Filled(context, inside) => {
                let mut all: Vec<Holes> = Vec::new();
                let _ = context.each_hole(expr, memory, |hole, memory| {
                    let inner = inside.under(hole.binders).ways(hole.part, memory);
                    all.extend(
                        inner.into_iter().map(|inner| [Path(hole.path.to_vec())].into_iter().chain(inner).collect()),
                    );
                    ControlFlow::Continue(())
                });
                all
            }
            _ => Vec::from_iter(self.matches_remembering(expr, memory).then(Holes::new)),
        }
    }

    /// Patterns with no context that are instances of this one, each with the holes that it has chosen. A recursive
    /// context has infinitely many members, and only the shallowest are taken.
    pub fn unfolded(&self) -> Vec<(Pattern, Holes)> {
        let mut all: Vec<(Pattern, Holes)> = match self {
            Pattern::Letter(_) | Pattern::Bound(_) => vec![(self.clone(), Holes::new())],
            Pattern::Node(form, parts) => {
                let mut rows: Vec<(Vec<Pattern>, Holes)> = vec![Default::default()];
                for own in parts.iter().map(Pattern::unfolded) {
                    let longer = |(row, before): &(Vec<Pattern>, Holes), (part, holes): &(Pattern, Holes)| {
                        ([row, std::slice::from_ref(part)].concat(), [&before[..], holes].concat())
                    };
                    rows = rows
                        .iter()
                        .flat_map(|row| own.iter().map(move |part| longer(row, part)))
                        .take(MOST_UNFOLDED)
                        .collect();
                }
                rows.into_iter().map(|(parts, holes)| (Pattern::Node(*form, parts), holes)).collect()
            }
            Pattern::Filled(context, inside) => {
                let around = |(inside, inner): (Pattern, Holes)| {
                    let mut members = UNFOLDED_DEPTHS.map(|depth| context.around(&inside, depth));
                    let members = members.find(|members| !members.is_empty()).unwrap_or_default().into_iter();
                    members.map(move |(whole, hole)| (whole, [Path(hole)].into_iter().chain(inner.clone()).collect()))
                };
                inside.unfolded().into_iter().flat_map(around).collect()
            }
        };
        all.sort_by_key(|(_, holes)| holes.iter().map(|hole| hole.len()).sum::<usize>());
        all.truncate(MOST_UNFOLDED);
        all
    }

    /// Itself and all its parts.
    pub fn all(&self) -> Vec<&Pattern> {
        let parts: &[Pattern] = match self {
            Pattern::Node(_, parts) => parts,
            Pattern::Filled(_, inside) => std::slice::from_ref(inside),
            Pattern::Letter(_) | Pattern::Bound(_) => &[],
        };
        std::iter::once(self).chain(parts.iter().flat_map(Pattern::all)).collect()
    }

    /// How many levels down it looks. `None` if that depends on the expression.
    pub fn reach(&self) -> Option<usize> {
        match self {
            Pattern::Node(_, parts) => {
                parts.iter().filter(|part| !part.is_any()).try_fold(0, |most, part| Some(most.max(1 + part.reach()?)))
            }
            Pattern::Letter(class) => class.is_flat().then_some(0),
            Pattern::Bound(_) => Some(0),
            Pattern::Filled(..) => None,
        }
    }

    pub fn at(&self, path: &[Child]) -> Option<&Pattern> {
        path.iter().try_fold(self, |pattern, child| match pattern {
            Pattern::Node(_, parts) => parts.get(usize::from(*child)),
            Pattern::Letter(_) | Pattern::Bound(_) | Pattern::Filled(..) => None,
        })
    }

    /// Whether an expression has its forms, whatever stands for its letters.
    pub fn has_forms(&self, expr: &Expr) -> bool {
        match self {
            Pattern::Letter(_) => true,
            Pattern::Bound(_) | Pattern::Filled(..) => self.matches(expr),
            Pattern::Node(form, parts) => {
                form.is_like(expr.form())
                    && parts.iter().zip(expr.children()).all(|(part, child)| part.has_forms(child))
            }
        }
    }
}

#[inline(never)]
fn all_match_below(parts: &[Pattern], expr: &Expr, memory: &mut Memory) -> bool {
    all_match(parts, expr, memory)
}

/// Most nodes that have the root of a rule fail at a child, so that level takes no call either.
#[inline(always)]
fn all_match(parts: &[Pattern], expr: &Expr, memory: &mut Memory) -> bool {
    for (part, child) in parts.iter().zip(expr.children()) {
        // A plain letter needs no look at its child, which is often not in the cache.
        if !part.is_any() && !part.matches_remembering(child, memory) {
            return false;
        }
    }
    true
}

#[inline(never)]
fn has_hole_with(context: &Context, inside: &Pattern, expr: &Expr, memory: &mut Memory) -> bool {
    let found = context.each_hole(expr, memory, |hole, memory| {
        match inside.under(hole.binders).matches_remembering(hole.part, memory) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    });
    found.is_break()
}
