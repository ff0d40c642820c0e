//! The translation of types and operators.

use super::table::{Arrow, Translation};
use crate::limit::deep;
use crate::syntax::build::{arrow, not, top};
use crate::syntax::{Expr, Form};
use rustc_hash::FxHashMap;

impl Translation {
    /// `Ā = ⊤ → ¬¬A*`, or `¬¬A*` without garbage
    pub fn bar(&self, a: &Expr) -> Expr {
        self.negated(self.star(a))
    }

    /// `A*`
    pub fn star(&self, a: &Expr) -> Expr {
        self.star_shared(a, &mut FxHashMap::default())
    }

    fn negated(&self, star: Expr) -> Expr {
        if self.has_garbage { arrow(top(), not(not(star))) } else { not(not(star)) }
    }

    fn star_shared(&self, ty: &Expr, done: &mut FxHashMap<usize, Expr>) -> Expr {
        if let Some(known) = done.get(&ty.address()) {
            return known.clone();
        }
        let star = deep(|| match (ty.form(), ty.children()) {
            (Form::Arrow, [a, b]) => {
                let [a, b] = [a, b].map(|side| self.negated(self.star_shared(side, done)));
                let sides = match self.arrow {
                    Arrow::Contrapositive => [not(b), not(a)],
                    Arrow::Simple => [a, b],
                    Arrow::Swapped => [a, not(not(b))],
                };
                Expr::marked(Form::Arrow, sides, ty.mark())
            }
            (Form::Forall(_), _) => ty.map_children(|_, a| self.negated(self.star_shared(a, done))),
            _ => ty.map_children(|_, part| self.star_shared(part, done)),
        });
        if ty.is_worth_remembering() {
            done.insert(ty.address(), star.clone());
        }
        star
    }
}
