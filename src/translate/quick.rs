//! A short cut for trying the simulation theorem on millions of small terms. The same clauses build the images, as
//! bare λ-terms in one list that is used again and again, and `standard::soon_reduces` is done on those.
//!
//! It only ever says yes. All else is left to the full check, and a test holds the two to the same verdicts.

use super::image::{Image, Successors, Units};
use super::translator::Translator;
use crate::syntax::{Depth, Expr, Form, Index, Mark, Name};
use std::cell::RefCell;

/// These bound the work and the depth of recursion: the nodes of one term, and the β-steps that are tried.
const LARGEST: u32 = 1500;
const MOST_STEPS: u32 = 400;

/// A place in the list.
#[derive(Clone, Copy, PartialEq)]
struct Term(u32);

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Bound(Index),
    Free(Name),
    Lam(Term),
    App(Term, Term),
    /// No form of the λ-calculus. It counts as too large.
    Other,
}

#[derive(Clone, Copy)]
struct Node {
    shape: Shape,
    size: u32,
    /// How many enclosing binders it needs.
    loose: Depth,
}

struct Terms {
    nodes: Vec<Node>,
    /// One `s` serves every unit.
    successor: Option<Term>,
}

thread_local! {
    static TERMS: RefCell<Terms> = const { RefCell::new(Terms { nodes: Vec::new(), successor: None }) };
}

impl Translator {
    /// Whether the image of a term is soon seen to reduce to that of each reduct: in at least one step, if `is_strict`.
    pub fn soon_simulates(self, term: &Expr, mut reducts: impl Iterator<Item = Expr>, is_strict: bool) -> bool {
        let is_small = |image: &Term| TERMS.with_borrow(|terms| terms.node(*image).size <= LARGEST);
        let image = |expr: &Expr| self.run_within::<Term>(expr, LARGEST as usize).ok().filter(is_small);
        TERMS.with_borrow_mut(|terms| {
            terms.nodes.clear();
            terms.successor = None;
        });
        let Some(from) = (self.is_into_lambda() && !self.source.has_quantifiers()).then(|| image(term)).flatten()
        else {
            return false;
        };
        let follows = |to: Term, terms: &mut Terms| {
            !(is_strict && terms.are_equal(from, to)) && terms.reaches(from, to, &mut { MOST_STEPS })
        };
        reducts.all(|reduct| image(&reduct).is_some_and(|to| TERMS.with_borrow_mut(|terms| follows(to, terms))))
    }
}

impl Image for Term {
    const IS_BARE: bool = true;

    #[inline(always)]
    fn node<const N: usize>(form: Form, children: [Term; N], _: Mark) -> Term {
        TERMS.with_borrow_mut(|terms| terms.with_form(form, &children))
    }

    fn with_parts(form: Form, children: Vec<Term>, _: Mark) -> Term {
        TERMS.with_borrow_mut(|terms| terms.with_form(form, &children))
    }

    fn annotated(self, _: Option<Expr>) -> Term {
        self
    }

    fn whole(expr: &Expr) -> Term {
        TERMS.with_borrow_mut(|terms| terms.copy(expr))
    }

    fn unit(successors: &Successors, garbage: Term) -> Term {
        TERMS.with_borrow_mut(|terms| terms.raised(successors, garbage, 1))
    }

    fn tower(successors: &mut Successors, g: Index, height: Units) -> Term {
        TERMS.with_borrow_mut(|terms| {
            let g = terms.add(Shape::Bound(g));
            terms.raised(successors, g, height)
        })
    }
}

impl Terms {
    fn node(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize]
    }

    fn copy(&mut self, expr: &Expr) -> Term {
        let mut children = [Term(0); 3];
        children.iter_mut().zip(expr.children()).for_each(|(copy, child)| *copy = self.copy(child));
        self.with_form(expr.form(), &children[..expr.children().len()])
    }

    /// `s(…s(G)…)`
    fn raised(&mut self, successors: &Successors, garbage: Term, height: Units) -> Term {
        let s = self.successor.unwrap_or_else(|| self.copy(&successors.s));
        self.successor = Some(s);
        (0..height).fold(garbage, |garbage, _| self.add(Shape::App(s, garbage)))
    }

    #[inline(always)]
    fn with_form(&mut self, form: Form, children: &[Term]) -> Term {
        self.add(match (form, children) {
            (Form::Bound(index), []) => Shape::Bound(index),
            (Form::Free(name), []) => Shape::Free(name),
            (Form::Lam(_), &[body]) => Shape::Lam(body),
            (Form::App, &[t, u]) => Shape::App(t, u),
            _ => Shape::Other,
        })
    }

    #[inline(always)]
    fn add(&mut self, shape: Shape) -> Term {
        let (size, loose) = match shape {
            Shape::Bound(index) => (1, index + 1),
            Shape::Free(_) => (1, 0),
            Shape::Lam(body) => (1 + self.node(body).size, self.node(body).loose.saturating_sub(1)),
            Shape::App(t, u) => (1 + self.node(t).size + self.node(u).size, self.node(t).loose.max(self.node(u).loose)),
            Shape::Other => (u32::MAX, 0),
        };
        self.nodes.push(Node { shape, size: size.min(LARGEST + 1), loose });
        Term(self.nodes.len() as u32 - 1)
    }

    fn are_equal(&self, one: Term, other: Term) -> bool {
        one == other
            || self.node(one).size == self.node(other).size
                && match (self.node(one).shape, self.node(other).shape) {
                    (Shape::Lam(one), Shape::Lam(other)) => self.are_equal(one, other),
                    (Shape::App(t, u), Shape::App(v, w)) => self.are_equal(t, v) && self.are_equal(u, w),
                    (one, other) => one == other,
                }
    }

    /// `replace` gets each loose variable's index as seen from the root, and the depth where it stands.
    fn map_loose(&mut self, term: Term, depth: Depth, replace: &impl Fn(&mut Terms, Index, Depth) -> Term) -> Term {
        let shape = match self.node(term).shape {
            _ if self.node(term).loose <= depth => return term,
            Shape::Bound(index) => return replace(self, index - depth, depth),
            Shape::Lam(body) => Shape::Lam(self.map_loose(body, depth + 1, replace)),
            Shape::App(t, u) => Shape::App(self.map_loose(t, depth, replace), self.map_loose(u, depth, replace)),
            Shape::Free(_) | Shape::Other => return term,
        };
        self.add(shape)
    }

    fn weak_head_reduct(&mut self, term: Term) -> Option<Term> {
        let Shape::App(function, argument) = self.node(term).shape else { return None };
        let Shape::Lam(body) = self.node(function).shape else {
            return self.weak_head_reduct(function).map(|function| self.add(Shape::App(function, argument)));
        };
        Some(self.map_loose(body, 0, &|terms, index, depth| match (index, depth) {
            (0, 0) => argument,
            (0, by) => terms.map_loose(argument, 0, &|terms, index, depth| terms.add(Shape::Bound(index + by + depth))),
            _ => terms.add(Shape::Bound(index - 1 + depth)),
        }))
    }

    /// Whether the two are the same variable, or both abstractions, applied to as many arguments.
    fn have_same_head(&self, one: Term, other: Term) -> bool {
        match (self.node(one).shape, self.node(other).shape) {
            (Shape::App(one, _), Shape::App(other, _)) => self.have_same_head(one, other),
            (Shape::Lam(_), Shape::Lam(_)) => true,
            (one, other) => one == other,
        }
    }

    fn reaches(&mut self, mut from: Term, to: Term, steps_left: &mut u32) -> bool {
        while !self.are_equal(from, to) {
            let is_inside = match (self.node(from).shape, self.node(to).shape) {
                (Shape::Lam(from), Shape::Lam(to)) => self.reaches(from, to, steps_left),
                (Shape::App(t, u), Shape::App(v, w)) => {
                    self.have_same_head(t, v) && self.reaches(t, v, steps_left) && self.reaches(u, w, steps_left)
                }
                _ => false,
            };
            if is_inside || *steps_left == 0 {
                return is_inside;
            }
            let reduct = self.weak_head_reduct(from).filter(|reduct| self.node(*reduct).size <= LARGEST);
            let Some(reduct) = reduct else { return false };
            (from, *steps_left) = (reduct, *steps_left - 1);
        }
        true
    }
}
