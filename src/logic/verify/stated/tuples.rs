//! The values for the letters of a claim, numbered by the nodes that they have in all.

use super::sorts_of;
use crate::logic::calculus::Calculus;
use crate::logic::library::ReadClaim;
use crate::logic::syntax::{Name, Problem, Sort};
use crate::logic::verify::enumerate::{Count, Terms, choose};

pub struct Tuples {
    largest: usize,
    /// For each letter, its sorts and the expressions that it ranges over.
    letters: Vec<(Vec<Sort>, Terms)>,
    /// How many ways there are to give values to the letters from one on, by that letter and by their nodes in all.
    ways: Vec<Vec<Count>>,
}

/// The claim's own variables, and enough others for two different terms and one of each other sort.
fn free_variables(claim: &ReadClaim, calculus: &Calculus) -> [Vec<Name>; 4] {
    let mut free: [Vec<Name>; 4] = Default::default();
    let spare: [(Sort, usize, [&str; 3]); 3] =
        [(Sort::Term, 2, ["f", "p", "q"]), (Sort::CoTerm, 1, ["r", "r1", "r2"]), (Sort::Type, 1, ["P", "Q", "R"])];
    for (sort, least, names) in spare.into_iter().filter(|(sort, ..)| calculus.signature().has_variables(*sort)) {
        let own = &mut free[sort as usize];
        own.extend(claim.formula.variables.iter().filter(|(_, own)| *own == sort).map(|(name, _)| *name));
        own.extend(names.into_iter().take(least.saturating_sub(own.len()).max(1)).map(Name::from));
    }
    free
}

impl Tuples {
    pub fn new(claim: &ReadClaim, calculus: &Calculus, largest: usize) -> Result<Tuples, String> {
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

    /// Each sort and size for a letter, with the number of ways in which it and the later letters then have `size` nodes.
    fn choices(&self, letter: usize, size: usize) -> Vec<(Sort, usize, Count)> {
        let (sorts, terms) = &self.letters[letter];
        let ways = |sort: Sort, own: usize| terms.of_sort(sort, own).saturating_mul(self.ways[letter + 1][size - own]);
        (1..=size)
            .flat_map(|own| sorts.iter().map(move |sort| (*sort, own)))
            .map(|(sort, own)| (sort, own, ways(sort, own)))
            .collect()
    }

    pub fn up_to(&self, size: usize) -> Count {
        self.ways[0][..=size].iter().copied().fold(0, Count::saturating_add)
    }

    /// The tuple that has `number` others before it, where smaller ones come first. There must be one.
    pub fn nth(&self, mut number: Count) -> Vec<Problem> {
        let mut left = choose(0..=self.largest, |size| self.ways[0][*size], &mut number);
        let value = |letter: usize| {
            let (sort, size, _) = choose(self.choices(letter, left).into_iter(), |(.., ways)| *ways, &mut number);
            left -= size;
            let rests = self.ways[letter + 1][left];
            let own = number / rests;
            number %= rests;
            self.letters[letter].1.nth_of_sort(sort, size, own).into()
        };
        (0..self.letters.len()).map(value).collect()
    }
}
