//! Generates reduction exercises at random, each with its solution.
//!
//! An exercise is a term whose leftmost reduction has a given number of steps. If the calculus has types, the term is
//! typed, so a student who chooses other redexes still comes to an end.

use super::writing::{Label, Solution};
use crate::logic::calculus::Calculus;
use crate::logic::notation::{OutputSyntax, Printer, ReadOptions, read};
use crate::logic::rewrite::Rules;
use crate::logic::syntax::{Expr, Form, Name, NameMap, Sort};
use crate::logic::verify::{Wanted, arbitrary, well_typed};
use crate::support::source::Source;
use fastrand::Rng;

/// At most this many random terms are tried for one exercise.
const MOST_TRIES: usize = 30_000;
/// Each exercise is the best of this many suitable terms.
const CANDIDATE_COUNT: usize = 12;

/// The settings for generating exercises.
#[derive(Clone, Copy)]
pub struct Worksheet {
    pub calculus: &'static Calculus,
    /// The only rules that the solutions use.
    pub rules: Rules,
    /// The number of steps in each solution.
    pub steps: usize,
    pub seed: u64,
}

/// The letters for names: bound and free variables, then bound and free co-variables, then bound and free type
/// variables.
const LETTER_POOLS: [&str; 6] = ["xyzvw", "abcdfg", "kmn", "rs", "XYZ", "ABC"];

/// Gives each variable of a random term a name of its own. The generators of random terms reuse names, which would
/// confuse a student.
struct VariableRenamer {
    calculus: &'static Calculus,
    /// The new name of each free variable that has been met.
    free: NameMap<Name>,
    /// How many names each pool has given.
    given_counts: [usize; LETTER_POOLS.len()],
}

impl VariableRenamer {
    /// Takes the next name from the pool for this kind of variable. A pool that is used up starts again with a number:
    /// `x1`, `y1`, …
    fn next_name(&mut self, sort: Sort, is_free: bool) -> Name {
        let bound_pool = match sort {
            Sort::Term | Sort::Command => 0,
            Sort::CoTerm => 2,
            Sort::Type => 4,
        };
        // In `LETTER_POOLS`, the pool for free variables follows the pool for bound variables of the same sort.
        let pool = bound_pool + usize::from(is_free);
        let round = self.given_counts[pool] / LETTER_POOLS[pool].len();
        let letter_index = self.given_counts[pool] % LETTER_POOLS[pool].len();
        self.given_counts[pool] += 1;
        let number = if round == 0 { String::new() } else { round.to_string() };
        format!("{}{number}", &LETTER_POOLS[pool][letter_index..=letter_index]).into()
    }

    fn renamed(&mut self, expr: &Expr, sort: Sort) -> Expr {
        let form = match expr.form() {
            Form::Free(name) => {
                let new_name = self.free.get(&name).copied().unwrap_or_else(|| self.next_name(sort, true));
                Form::Free(*self.free.entry(name).or_insert(new_name))
            }
            form => form.map_binder_names(|_, sort| self.next_name(sort, false)),
        };
        expr.rebuilt(form, expr.annotations().cloned(), expr.provenance(), |i, child| {
            self.renamed(child, self.calculus.sort_of_child(form, i))
        })
    }
}

impl Worksheet {
    /// Reduces a term by leftmost steps. Returns `None` unless that takes exactly the wanted number of steps, and the
    /// terms on the way fit on a line or two.
    fn solution_from(self, first: Expr) -> Option<Solution> {
        let mut solution = Solution { name: String::new(), first, links: Vec::new() };
        while let Some(redex) = self.rules.nth_redex(solution.last(), 0) {
            // Each link is one step, with the term that the step leads to.
            let needs_too_many_steps = solution.links.len() == self.steps;
            if needs_too_many_steps || solution.last().size() > 24 + 5 * self.steps {
                return None;
            }
            solution.links.push((Label::Step(redex.rule), redex.contract(solution.last())));
        }
        (solution.links.len() == self.steps).then_some(solution)
    }

    /// Whether each term of a solution, once printed, parses as the same term. This can fail because the generated file
    /// has no declarations, and a free type operator may need one.
    fn parses_back(self, solution: &Solution) -> bool {
        let options = ReadOptions { calculus: Some(self.calculus), ..ReadOptions::default() };
        let printer = Printer::new(self.calculus, OutputSyntax::Ascii);
        solution.links.iter().map(|(_, term)| term).chain([&solution.first]).all(|term| {
            let parsed_file = read(&Source::new("", &printer.text(term)), options);
            parsed_file.is_ok_and(|parsed_file| parsed_file.items[0].problem.expr == *term)
        })
    }

    /// Ranks a solution by its number of unused rules, and then by the size of its first term. Lower is better.
    fn cost(self, solution: &Solution) -> (usize, usize) {
        let uses =
            |id: &str| solution.links.iter().any(|(label, _)| matches!(label, Label::Step(rule) if rule.id == id));
        (self.rules.iter().filter(|rule| !uses(rule.id)).count(), solution.first.size())
    }

    /// Makes a random term without annotations, in which each variable has a name of its own.
    fn random_term(self, rng: &mut Rng) -> Expr {
        let size = rng.usize(3..=8 + 4 * self.steps);
        let is_untyped_calculus = self.calculus.typing().is_empty();
        let term = if is_untyped_calculus {
            arbitrary(rng, self.calculus, Wanted { size, is_command: false, is_closed: false, is_annotated: false })
        } else {
            well_typed(rng, self.calculus, size).expr.without_annotations()
        };
        VariableRenamer { calculus: self.calculus, free: NameMap::default(), given_counts: [0; LETTER_POOLS.len()] }
            .renamed(&term, Sort::Term)
    }

    /// Generates `count` different exercises. Returns `None` if too few terms have a reduction of the wanted length by
    /// the wanted rules.
    pub fn draw(self, count: usize) -> Option<Vec<Solution>> {
        let mut rng: Rng = Rng::with_seed(self.seed);
        let mut solutions: Vec<Solution> = Vec::new();
        for number in 1..=count {
            let terms = (0..MOST_TRIES).map(|_| self.random_term(&mut rng));
            let is_new = |solution: &Solution| solutions.iter().all(|earlier| earlier.first != solution.first);
            let candidates = terms
                .filter_map(|term| self.solution_from(term))
                .filter(|solution| is_new(solution) && self.parses_back(solution));
            let best = candidates.take(CANDIDATE_COUNT).min_by_key(|solution| self.cost(solution))?;
            solutions.push(Solution { name: format!("ex{number}"), ..best });
        }
        Some(solutions)
    }
}
