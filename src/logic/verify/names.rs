//! This file chooses the variables in generated terms. To provoke mistakes with variable capture, the random names
//! are meant to collide with each other, with the variables that a translation adds, and with keywords.

use crate::logic::calculus::Calculus;
use crate::logic::syntax::build::free;
use crate::logic::syntax::{DeBruijnIndex, Expr, Name, Sort};
use fastrand::Rng;
use std::sync::LazyLock;

/// The name of the domain of individuals. In higher-order logic, a *domain* is what a type-level variable ranges over,
/// and generated terms use no base domain other than this one and `Prop`.
pub const INDIVIDUALS: &str = "D";

/// Any binder may get any of these names, so a term variable may get an upper-case name, and a type variable a
/// lower-case one.
const BINDER_NAMES: &[&str] = &[
    "x", "x", "x1", "y", "g", "k", "m", "w", "d", "z", "a", "X", "X", "X1", "A", "F", "D", "Prop", "Lambda", "mu",
    "def", "type", "assume", "x'", "α",
];

/// The names for free term variables.
pub const VARIABLES: &[&str] = &["x", "x1", "y", "g", "k", "m", "w", "d", "def", "mu"];
/// The names for free co-variables. `*` is the one that stands for λJmse's `[]` after a conversion to λ̄μμ̃.
pub const COVARIABLES: &[&str] = &["a", "a1", "*"];
/// The names for free type variables.
pub const TYPE_VARIABLES: &[&str] = &["A", "X", "X1"];

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

/// Returns true with the probability `1/n`.
pub fn one_in(rng: &mut Rng, n: u8) -> bool {
    rng.u8(..n) == 0
}

/// Picks a random name for a bound variable of this sort. Variables are de Bruijn indexes, so the name matters only for
/// printing.
pub fn random_binder_name(rng: &mut Rng, sort: Sort) -> Name {
    Name::from(if sort == Sort::CoTerm && rng.bool() { "*" } else { pick(rng, BINDER_NAMES) })
}

pub fn free_name(rng: &mut Rng, calculus: &Calculus, sort: Sort) -> Name {
    Name::from(match sort {
        Sort::CoTerm => pick(rng, COVARIABLES),
        Sort::Type => pick(rng, TYPE_VARIABLES),
        // Without quantifiers, a term may share its name with a type.
        _ if !calculus.has_quantifiers() && one_in(rng, 8) => "A",
        _ => pick(rng, VARIABLES),
    })
}

/// Returns the name of the free variable with this number and sort. There are only two type variables, which alternate.
pub fn numbered_free_name(sort: Sort, number: usize) -> Name {
    match (sort, VARIABLES.get(number)) {
        (Sort::Type, _) => ["A", "B"][number % 2].into(),
        (Sort::CoTerm, _) => format!("k{number}").into(),
        (_, Some(name)) => Name::from(*name),
        (_, None) => format!("f{number}").into(),
    }
}

/// Returns the free variable of this sort and type. If `assumed` lists no such variable yet, a new one is added to the
/// list.
pub fn assume(assumed: &mut Vec<(Name, Sort, Expr)>, sort: Sort, ty: &Expr) -> Expr {
    if let Some((name, ..)) = assumed.iter().find(|(_, other_sort, other)| *other_sort == sort && other == ty) {
        return free(*name);
    }
    let name = numbered_free_name(sort, assumed.len());
    assumed.push((name, sort, ty.clone()));
    free(name)
}

/// Lists the de Bruijn indexes of the variables of a sort, nearest first. `scope` has the outermost variable first.
pub fn indexes_of_sort(scope: &[Sort], sort: Sort) -> impl Iterator<Item = DeBruijnIndex> {
    (0..).zip(scope.iter().rev()).filter(move |(_, other)| **other == sort).map(|(index, _)| index)
}

/// Returns a conventional name for a variable that is bound inside `outer_count` others of its sort. Names repeat after
/// six, and the printer adds a number to a repeated name that would capture a variable.
pub fn conventional_binder_name(sort: Sort, outer_count: usize) -> Name {
    static NAMES: LazyLock<[[Name; 6]; 3]> = LazyLock::new(|| {
        [["x", "y", "z", "u", "v", "f"], ["a", "b", "c", "e", "p", "q"], ["X", "Y", "Z", "U", "V", "W"]]
            .map(|names| names.map(Name::from))
    });
    let [terms, coterms, types] = &*NAMES;
    let names = match sort {
        Sort::Type => types,
        Sort::CoTerm => coterms,
        Sort::Term | Sort::Command => terms,
    };
    names[outer_count % names.len()]
}
