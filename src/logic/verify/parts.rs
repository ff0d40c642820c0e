//! The parts of a term, each with its sort. They are the instances of a claim about co-terms, commands or types.

use crate::logic::calculus::Calculus;
use crate::logic::syntax::{Child, Expr, Name, Path, Sort};

/// How many parts are tried for a letter of a claim, where the claim has several letters.
const MOST_PARTS_PER_LETTER: usize = 6;

#[derive(Clone)]
pub struct Subexpression {
    pub path: Path,
    pub sort: Sort,
    pub expr: Expr,
    /// The sort of each variable that is bound above it, outermost first.
    pub scope: Vec<Sort>,
}

/// The parts of an expression in pre-order, starting with the whole.
pub fn parts(calculus: &Calculus, whole: &Expr) -> Vec<Subexpression> {
    let root =
        Subexpression { path: Path::default(), sort: calculus.sort_of(whole), expr: whole.clone(), scope: Vec::new() };
    let mut pending = vec![root];
    let mut all = Vec::new();
    while let Some(part) = pending.pop() {
        let form = part.expr.form();
        pending.extend(part.expr.children().iter().enumerate().rev().map(|(i, child)| Subexpression {
            path: part.path.join(&[i as Child]),
            sort: calculus.sort_of_child(form, i),
            expr: child.clone(),
            scope: part.scope.iter().copied().chain(form.sorts_over(i)).collect(),
        }));
        all.push(part);
    }
    all
}

/// The different parts of a term, with free names for their loose variables, so that any two can be put together.
pub struct Pieces(Vec<Subexpression>);

impl Pieces {
    pub fn of(calculus: &Calculus, whole: &Expr) -> Pieces {
        let mut pieces: Vec<Subexpression> = Vec::new();
        for part in parts(calculus, whole) {
            // No text can spell these names.
            let name = |(depth, sort): (usize, &Sort)| match sort {
                Sort::Type => Name::from(format!("X#{depth}")),
                _ => Name::from(format!("x#{depth}")),
            };
            let expr = part.expr.in_scope(&part.scope.iter().enumerate().map(name).collect::<Vec<_>>());
            if !pieces.iter().any(|piece| piece.sort == part.sort && piece.expr == expr) {
                pieces.push(Subexpression { expr, ..part });
            }
        }
        Pieces(pieces)
    }

    pub fn all(&self, wanted: impl Fn(&Subexpression) -> bool) -> Vec<&Subexpression> {
        self.0.iter().filter(|part| wanted(part)).collect()
    }

    /// The wanted parts if they are few, and otherwise an evenly spread choice of them.
    pub fn few(&self, wanted: impl Fn(&Subexpression) -> bool) -> Vec<&Subexpression> {
        let all = self.all(wanted);
        let taken = all.len().min(MOST_PARTS_PER_LETTER);
        (0..taken).map(|i| all[i * all.len() / taken]).collect()
    }

    /// A number that differs from term to term, so that random choices of parts do too.
    pub fn seed(&self) -> u64 {
        self.0.iter().fold(0, |seed: u64, part| seed.wrapping_mul(31).wrapping_add(part.expr.size() as u64))
    }
}
