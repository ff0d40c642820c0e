//! The prelude: combinators, Booleans, arithmetic, pairs and lists, written in `src/preludes/` for each shape of calculus.

use super::document::Definition;
use super::read::{ReadOptions, read};
use crate::calculus::{Calculus, Level, Shape};
use crate::source::Source;
use crate::syntax::{Expr, Form};
use std::sync::OnceLock;

const LAMBDA: &str = include_str!("../preludes/lambda.cut");

/// The names of the terms, which are the same in each calculus.
pub fn names() -> impl Iterator<Item = &'static str> {
    LAMBDA.lines().filter_map(|line| line.strip_prefix("def ")?.split(' ').next())
}

/// A λ-term with the applications of another calculus.
fn with_applications(calculus: &Calculus, term: &Expr) -> Expr {
    let term = term.map_children(|_, child| with_applications(calculus, child));
    term.as_pair(Form::App).map_or_else(|| term.clone(), |(t, u)| calculus.apply(t, u))
}

pub fn definitions(calculus: &Calculus) -> &'static [Definition] {
    static READ: [[OnceLock<Vec<Definition>>; 2]; 6] = [const { [const { OnceLock::new() }; 2] }; 6];
    let level = calculus.level.min(Level::Second);
    READ[calculus.shape as usize][level as usize].get_or_init(|| {
        let (shape, text) = match (calculus.shape, level) {
            (Shape::Sequent, Level::Simple) => (Shape::Sequent, include_str!("../preludes/jmse.cut")),
            (Shape::Sequent, _) => (Shape::Sequent, include_str!("../preludes/2jmse.cut")),
            (Shape::Classical, _) => (Shape::Classical, include_str!("../preludes/lmmt.cut")),
            (_, Level::Simple) => (Shape::Plain, LAMBDA),
            _ => (Shape::Plain, include_str!("../preludes/lambda2.cut")),
        };
        let options =
            ReadOptions { calculus: Calculus::with(shape, level), may_be_empty: true, ..ReadOptions::default() };
        let mut definitions =
            read(&Source::new("prelude", text), options).expect("a test reads each prelude").definitions;
        for value in
            definitions.iter_mut().flat_map(|definition| &mut definition.value).filter(|_| shape != calculus.shape)
        {
            *value = with_applications(calculus, value);
        }
        definitions
    })
}
