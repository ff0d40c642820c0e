//! This file numbers the ways to give a value to each *letter* (metavariable) of a claim, such as `l` and `l'` in a
//! claim about `l @ l'`. Tuples with a smaller total size come first.

use crate::logic::calculus::Calculus;
use crate::logic::library::ReadClaim;
use crate::logic::syntax::{Name, Problem, Sort};
use crate::logic::theory::claim::Letter;
use crate::logic::verify::enumerate::{Count, Terms, choose};
use crate::logic::verify::error::TrialError;

pub struct Tuples {
    largest: usize,
    /// For each letter, its sorts and the expressions that it ranges over.
    letters: Vec<(Vec<Sort>, Terms)>,
    /// `ways[letter][size]` is the number of ways to give values, with `size` nodes in all, to the letters from
    /// `letter` on.
    ways: Vec<Vec<Count>>,
}

/// Returns the sorts that a letter ranges over. A letter without a sort of its own, such as `T`, ranges over terms,
/// co-terms and commands.
pub fn sorts_of(calculus: &Calculus, letter: &Letter) -> Vec<Sort> {
    let of_any_sort =
        [Sort::Term, Sort::CoTerm, Sort::Command].into_iter().filter(|sort| calculus.signature().has_forms(*sort));
    letter.sort.map_or_else(|| of_any_sort.collect(), |sort| vec![sort])
}

/// Lists by sort the free variables that a value may use. They are the variables that the claim names, and at least one
/// more of each sort. There are always at least two term variables.
fn free_variables(claim: &ReadClaim, calculus: &Calculus) -> [Vec<Name>; 4] {
    let mut free: [Vec<Name>; 4] = Default::default();
    let extra_names: [(Sort, usize, [&str; 3]); 3] =
        [(Sort::Term, 2, ["f", "p", "q"]), (Sort::CoTerm, 1, ["r", "r1", "r2"]), (Sort::Type, 1, ["P", "Q", "R"])];
    for (sort, fewest, names) in extra_names.into_iter().filter(|(sort, ..)| calculus.signature().has_variables(*sort))
    {
        let variables = &mut free[sort as usize];
        variables.extend(claim.formula.variables.iter().filter(|(_, other)| *other == sort).map(|(name, _)| *name));
        variables.extend(names.into_iter().take(fewest.saturating_sub(variables.len()).max(1)).map(Name::from));
    }
    free
}

impl Tuples {
    pub fn new(claim: &ReadClaim, calculus: &Calculus, largest: usize) -> Result<Tuples, TrialError> {
        let mut letters = Vec::new();
        for letter in &claim.formula.letters {
            let is_closed = claim.formula.wants_closed(letter.name);
            let free = if is_closed { Default::default() } else { free_variables(claim, calculus) };
            letters.push((sorts_of(calculus, letter), Terms::over(calculus, largest, free)?));
        }
        let mut tuples = Tuples { largest, ways: vec![vec![0; largest + 1]; letters.len() + 1], letters };
        tuples.ways[tuples.letters.len()][0] = 1;
        for letter in (0..tuples.letters.len()).rev() {
            for size in 1..=largest {
                let ways = tuples.choices(letter, size).into_iter().map(|(.., ways)| ways);
                tuples.ways[letter][size] = ways.fold(0, Count::saturating_add);
            }
        }
        Ok(tuples)
    }

    /// Lists each sort and size that this letter's value can have. Each comes with the number of tuples, for this
    /// letter and the later ones, that make that choice and have `size` nodes in all.
    fn choices(&self, letter: usize, size: usize) -> Vec<(Sort, usize, Count)> {
        let (sorts, terms) = &self.letters[letter];
        let ways =
            |sort: Sort, nodes: usize| terms.of_sort(sort, nodes).saturating_mul(self.ways[letter + 1][size - nodes]);
        (1..=size)
            .flat_map(|nodes| sorts.iter().map(move |sort| (*sort, nodes)))
            .map(|(sort, nodes)| (sort, nodes, ways(sort, nodes)))
            .collect()
    }

    pub fn up_to(&self, size: usize) -> Count {
        self.ways[0][..=size].iter().copied().fold(0, Count::saturating_add)
    }

    /// Builds the tuple with this index. The index counts from 0, and must be in range.
    pub fn nth(&self, mut number: Count) -> Vec<Problem> {
        let mut left = choose(0..=self.largest, |size| self.ways[0][*size], &mut number);
        let value = |letter: usize| {
            let (sort, size, _) = choose(self.choices(letter, left).into_iter(), |(.., ways)| *ways, &mut number);
            left -= size;
            let ways_for_later_letters = self.ways[letter + 1][left];
            let value_number = number / ways_for_later_letters;
            number %= ways_for_later_letters;
            self.letters[letter].1.nth_of_sort(sort, size, value_number).into()
        };
        (0..self.letters.len()).map(value).collect()
    }
}
