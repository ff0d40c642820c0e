//! Drawing exercises. Where the calculus has types, they are typed terms, so each way of reducing one ends.

use super::writing::{Label, Solution};
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Printer, ReadOptions, Script, read};
use crate::logic::rewrite::Rules;
use crate::logic::syntax::{Expr, Form, Name, NameMap, Sort};
use crate::logic::verify::{Wanted, arbitrary, erased, well_typed};
use crate::support::source::Source;
use fastrand::Rng;

/// How many terms are drawn in search of one exercise.
const MOST_DRAWS: usize = 30_000;
/// Each exercise is the best of this many suitable terms.
const CANDIDATES: usize = 12;

#[derive(Clone, Copy)]
pub struct Worksheet {
    pub calculus: &'static Calculus,
    /// The only rules that the solutions use.
    pub rules: Rules,
    pub steps: usize,
    pub seed: u64,
}

/// The letters of bound and of free variables, co-variables and type variables.
const LETTER_POOLS: [&str; 6] = ["xyzvw", "abcdfg", "kmn", "rs", "XYZ", "ABC"];

/// This gives a generated term plain names for a student, since the generators choose names that collide.
struct PlainNamer {
    calculus: &'static Calculus,
    free: NameMap<Name>,
    /// How many names each pool has given.
    given: [usize; LETTER_POOLS.len()],
}

impl PlainNamer {
    fn next(&mut self, sort: Sort, is_free: bool) -> Name {
        let kind = match sort {
            Sort::Term | Sort::Command => 0,
            Sort::CoTerm => 2,
            Sort::Type => 4,
        };
        let pool = kind + usize::from(is_free);
        let round = self.given[pool] / LETTER_POOLS[pool].len();
        let letter = self.given[pool] % LETTER_POOLS[pool].len();
        self.given[pool] += 1;
        let number = if round == 0 { String::new() } else { round.to_string() };
        format!("{}{number}", &LETTER_POOLS[pool][letter..=letter]).into()
    }

    fn renamed(&mut self, expr: &Expr, sort: Sort) -> Expr {
        let form = match expr.form() {
            Form::Free(name) => {
                let plain = self.free.get(&name).copied().unwrap_or_else(|| self.next(sort, true));
                Form::Free(*self.free.entry(name).or_insert(plain))
            }
            form => form.renamed_by(|_, sort| self.next(sort, false)),
        };
        expr.remake(form, expr.note().cloned(), expr.mark(), |i, child| {
            self.renamed(child, self.calculus.sort_of_child(form, i))
        })
    }
}

impl Worksheet {
    /// The leftmost reduction of a term, if it has just the wanted length and no term too long for a line or two.
    fn solved(self, first: Expr) -> Option<Solution> {
        let mut chain = Solution { name: String::new(), first, links: Vec::new() };
        while let Some(redex) = self.rules.nth(chain.last(), 0) {
            if chain.links.len() == self.steps || chain.last().size() > 24 + 5 * self.steps {
                return None;
            }
            chain.links.push((Label::Step(redex.rule), redex.contract(chain.last())));
        }
        (chain.links.len() == self.steps).then_some(chain)
    }

    /// Whether each term of a chain reads back from its text. A sheet has no declarations, and a name at the level of
    /// types may need one.
    fn reads_back(self, chain: &Solution) -> bool {
        let options = ReadOptions { calculus: Some(self.calculus), ..ReadOptions::default() };
        let printer = Printer::new(self.calculus, Script::Ascii);
        chain.links.iter().map(|(_, term)| term).chain([&chain.first]).all(|term| {
            let document = read(&Source::new("", &printer.text(term)), options);
            document.is_ok_and(|document| document.items[0].problem.expr == *term)
        })
    }

    /// The best chain has the least cost: it leaves the fewest rules unused, and among such chains it has the smallest
    /// term.
    fn cost(self, chain: &Solution) -> (usize, usize) {
        let uses = |id: &str| chain.links.iter().any(|(label, _)| matches!(label, Label::Step(rule) if rule.id == id));
        (self.rules.iter().filter(|rule| !uses(rule.id)).count(), chain.first.size())
    }

    /// Draws `count` different chains. The result is `None` if too few terms have a reduction of the wanted length by
    /// the wanted rules.
    pub fn draw(self, count: usize) -> Option<Vec<Solution>> {
        let mut rng: Rng = Rng::with_seed(self.seed);
        let mut chains: Vec<Solution> = Vec::new();
        for number in 1..=count {
            let terms = (0..MOST_DRAWS).map(|_| {
                let size = rng.usize(3..=8 + 4 * self.steps);
                let term = match self.calculus.typing().is_empty() {
                    true => arbitrary(
                        &mut rng,
                        self.calculus,
                        Wanted { size, is_command: false, is_closed: false, is_annotated: false },
                    ),
                    false => erased(&well_typed(&mut rng, self.calculus, size).expr, &mut || true),
                };
                PlainNamer { calculus: self.calculus, free: NameMap::default(), given: [0; LETTER_POOLS.len()] }
                    .renamed(&term, Sort::Term)
            });
            let is_new = |chain: &Solution| chains.iter().all(|earlier| earlier.first != chain.first);
            let candidates =
                terms.filter_map(|term| self.solved(term)).filter(|chain| is_new(chain) && self.reads_back(chain));
            let best = candidates.take(CANDIDATES).min_by_key(|chain| self.cost(chain))?;
            chains.push(Solution { name: format!("ex{number}"), ..best });
        }
        Some(chains)
    }
}
