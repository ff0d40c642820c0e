//! The parts of a term, each with its sort. They are the instances of a claim about co-terms, commands or types.

use crate::logic::calculus::Calculus;
use crate::logic::syntax::{Child, Expr, Name, Path, Sort};

/// How many parts are tried for a letter of a claim, where the claim has several letters.
const FEW: usize = 6;

#[derive(Clone)]
pub struct Part {
    pub path: Path,
    pub sort: Sort,
    pub expr: Expr,
    /// The sort of each variable that is bound above it, outermost first.
    pub scope: Vec<Sort>,
}

/// In pre-order.
pub fn parts(calculus: &Calculus, whole: &Expr) -> Vec<Part> {
    let root = Part { path: Path::default(), sort: calculus.sort_of(whole), expr: whole.clone(), scope: Vec::new() };
    let mut pending = vec![root];
    let mut all = Vec::new();
    while let Some(part) = pending.pop() {
        let form = part.expr.form();
        pending.extend(part.expr.children().iter().enumerate().rev().map(|(i, child)| Part {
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
pub struct Pieces(Vec<Part>);

impl Pieces {
    pub fn of(calculus: &Calculus, whole: &Expr) -> Pieces {
        let mut pieces: Vec<Part> = Vec::new();
        for part in parts(calculus, whole) {
            // No text can spell these names.
            let name = |(depth, sort): (usize, &Sort)| match sort {
                Sort::Type => Name::from(format!("X#{depth}")),
                _ => Name::from(format!("x#{depth}")),
            };
            let expr = part.expr.in_scope(&part.scope.iter().enumerate().map(name).collect::<Vec<_>>());
            if !pieces.iter().any(|piece| piece.sort == part.sort && piece.expr == expr) {
                pieces.push(Part { expr, ..part });
            }
        }
        Pieces(pieces)
    }

    pub fn all(&self, wanted: impl Fn(&Part) -> bool) -> Vec<&Part> {
        self.0.iter().filter(|part| wanted(part)).collect()
    }

    /// All of them in a small term, and otherwise an even spread.
    pub fn few(&self, wanted: impl Fn(&Part) -> bool) -> Vec<&Part> {
        let all = self.all(wanted);
        let taken = all.len().min(FEW);
        (0..taken).map(|i| all[i * all.len() / taken]).collect()
    }

    /// A number that differs from term to term, so that random choices of parts do too.
    pub fn seed(&self) -> u64 {
        self.0.iter().fold(0, |seed: u64, part| seed.wrapping_mul(31).wrapping_add(part.expr.size() as u64))
    }
}
