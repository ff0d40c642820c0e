//! This file numbers the ways to give a value to each metavariable of a claim, such as `l` and `l'` in a claim about
//! `l @ l'`. Tuples with a smaller total size come first.

use crate::logic::calculus::Calculus;
use crate::logic::library::ReadClaim;
use crate::logic::syntax::{Name, Sort, TypingProblem};
use crate::logic::theory::claim::ClaimMetavariable;
use crate::logic::verify::enumerate::{Count, Terms, choose};
use crate::logic::verify::error::TrialError;

/// A numbering of the tuples that have one value for each metavariable.
pub struct Tuples {
    /// The largest total size of a tuple, in nodes.
    largest: usize,
    /// For each metavariable, its sorts and the expressions that it ranges over.
    ranges: Vec<(Vec<Sort>, Terms)>,
    /// `ways[position][size]` is the number of ways to give values, with `size` nodes in all, to the metavariables from
    /// `position` on.
    ways: Vec<Vec<Count>>,
}

/// Returns the sorts that a metavariable ranges over. A metavariable without a sort of its own, such as `T`, ranges
/// over terms, co-terms and commands.
pub fn sorts_of(calculus: &Calculus, metavariable: &ClaimMetavariable) -> Vec<Sort> {
    let of_any_sort =
        [Sort::Term, Sort::CoTerm, Sort::Command].into_iter().filter(|sort| calculus.signature().has_forms(*sort));
    metavariable.sort.map_or_else(|| of_any_sort.collect(), |sort| vec![sort])
}

/// Lists by sort the free variables that a value may use. They are the variables that the claim names, and at least one
/// more of each sort. There are always at least two term variables.
fn free_variables(claim: &ReadClaim, calculus: &Calculus) -> [Vec<Name>; 4] {
    let mut free: [Vec<Name>; 4] = Default::default();
    let extra_names: [(Sort, usize, [&str; 3]); 3] =
        [(Sort::Term, 2, ["f", "p", "q"]), (Sort::CoTerm, 1, ["r", "r1", "r2"]), (Sort::Type, 1, ["P", "Q", "R"])];
    for (sort, minimum_count, names) in
        extra_names.into_iter().filter(|(sort, ..)| calculus.signature().has_variables(*sort))
    {
        let variables = &mut free[sort as usize];
        variables.extend(claim.formula.variables.iter().filter(|(_, other)| *other == sort).map(|(name, _)| *name));
        variables.extend(names.into_iter().take(minimum_count.saturating_sub(variables.len()).max(1)).map(Name::from));
    }
    free
}

impl Tuples {
    pub fn new(claim: &ReadClaim, calculus: &Calculus, largest: usize) -> Result<Tuples, TrialError> {
        let mut ranges = Vec::new();
        for metavariable in &claim.formula.metavariables {
            let is_closed = claim.formula.wants_closed(metavariable.name);
            let free = if is_closed { Default::default() } else { free_variables(claim, calculus) };
            ranges.push((sorts_of(calculus, metavariable), Terms::over(calculus, largest, free)?));
        }
        let mut tuples = Tuples { largest, ways: vec![vec![0; largest + 1]; ranges.len() + 1], ranges };
        // After the last metavariable there is one way to use no nodes. The table is filled in backwards from there.
        tuples.ways[tuples.ranges.len()][0] = 1;
        for position in (0..tuples.ranges.len()).rev() {
            for size in 1..=largest {
                let ways = tuples.choices(position, size).into_iter().map(|(.., ways)| ways);
                tuples.ways[position][size] = ways.fold(0, Count::saturating_add);
            }
        }
        Ok(tuples)
    }

    /// Lists each sort and size that the value at this position can have. Each choice comes with the number of ways to
    /// complete the tuple from this position on, with `size` nodes in all.
    fn choices(&self, position: usize, size: usize) -> Vec<(Sort, usize, Count)> {
        let (sorts, terms) = &self.ranges[position];
        let ways = |sort: Sort, value_size: usize| {
            terms.of_sort(sort, value_size).saturating_mul(self.ways[position + 1][size - value_size])
        };
        (1..=size)
            .flat_map(|value_size| sorts.iter().map(move |sort| (*sort, value_size)))
            .map(|(sort, value_size)| (sort, value_size, ways(sort, value_size)))
            .collect()
    }

    /// Counts the tuples that have at most `size` nodes in all.
    pub fn up_to(&self, size: usize) -> Count {
        self.ways[0][..=size].iter().copied().fold(0, Count::saturating_add)
    }

    /// Builds the tuple with this index. The index counts from 0, and must be in range.
    pub fn nth(&self, mut number: Count) -> Vec<TypingProblem> {
        // `choose` returns the group of tuples that holds `number`, and makes `number` an index within that group.
        // The tuples are grouped first by their total size, and then by the sort and size of each value in turn.
        let mut remaining_size = choose(0..=self.largest, |size| self.ways[0][*size], &mut number);
        let value = |position: usize| {
            let (sort, size, _) =
                choose(self.choices(position, remaining_size).into_iter(), |(.., ways)| *ways, &mut number);
            remaining_size -= size;
            let ways_for_later_values = self.ways[position + 1][remaining_size];
            let value_number = number / ways_for_later_values;
            number %= ways_for_later_values;
            self.ranges[position].1.nth_of_sort(sort, size, value_number).into()
        };
        (0..self.ranges.len()).map(value).collect()
    }
}
