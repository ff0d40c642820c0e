//! Limits the work of grading one student's file. The allowance is called *fuel*. It is counted in nodes of terms and
//! not in seconds, so a file gets the same grade on any machine.

/// A term with more nodes than this is not graded, because one step in it could make millions of nodes.
pub const LARGEST_TERM: usize = 8_000;
/// The fuel for finding the steps between two terms: first for a quick search, and then for a long one.
pub const SEARCH_FUELS: [usize; 2] = [10_000, 500_000];

const EXERCISE_FUEL: usize = 4 * SEARCH_FUELS[1];
const FILE_FUEL: usize = 6 * EXERCISE_FUEL;

pub struct OutOfFuel;

/// The fuel that remains, for the whole file and for the present exercise.
pub struct Fuel {
    of_file: usize,
    of_exercise: usize,
    /// The factor by which the usual amounts of fuel are multiplied.
    pub factor: usize,
}

impl Fuel {
    pub fn new(factor: usize) -> Fuel {
        Fuel { of_file: FILE_FUEL * factor, of_exercise: EXERCISE_FUEL * factor, factor }
    }

    /// Renews the allowance for one exercise. It is a fraction of the file's allowance, so an exercise that loops
    /// leaves fuel for the others.
    pub fn start_exercise(&mut self) {
        self.of_exercise = EXERCISE_FUEL * self.factor;
    }

    /// What the present exercise may still spend.
    pub fn left(&self) -> usize {
        self.of_file.min(self.of_exercise)
    }

    /// Takes `nodes` from both allowances. If either is too small, nothing is taken.
    pub fn spend(&mut self, nodes: usize) -> Result<(), OutOfFuel> {
        let remaining = self.of_file.checked_sub(nodes).zip(self.of_exercise.checked_sub(nodes));
        (self.of_file, self.of_exercise) = remaining.ok_or(OutOfFuel)?;
        Ok(())
    }
}
