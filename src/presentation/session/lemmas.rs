//! The finished proofs that the user has named in a session, so that later proofs can use them.

use crate::logic::calculus::Calculus;
use crate::logic::syntax::{Expr, Name};
use rpds::VectorSync;

/// A closed proof that has been given a name.
#[derive(Clone)]
struct Lemma {
    name: Name,
    calculus: &'static Calculus,
    value: Expr,
}

#[derive(Clone, Default)]
pub struct Lemmas(VectorSync<Lemma>);

impl Lemmas {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn add(&mut self, name: Name, calculus: &'static Calculus, value: Expr) {
        self.0.push_back_mut(Lemma { name, calculus, value });
    }

    /// Lists the lemmas that were proved in `calculus`, or in a calculus whose syntax `calculus` extends. The latest
    /// comes last.
    pub fn usable_in(&self, calculus: &Calculus) -> std::vec::IntoIter<(Name, Expr)> {
        let signature = calculus.signature();
        let usable = self.0.iter().filter(|lemma| signature.extends(lemma.calculus.signature()));
        Vec::from_iter(usable.map(|lemma| (lemma.name, lemma.value.clone()))).into_iter()
    }
}
