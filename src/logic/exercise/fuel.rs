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
    left_for_file: usize,
    left_for_exercise: usize,
    /// The factor by which the usual amounts of fuel are multiplied.
    pub factor: usize,
}

impl Fuel {
    pub fn new(factor: usize) -> Fuel {
        Fuel { left_for_file: FILE_FUEL * factor, left_for_exercise: EXERCISE_FUEL * factor, factor }
    }

    /// Renews the allowance for one exercise. That allowance is a fraction of the file's allowance, so an exercise that
    /// loops leaves fuel for the others.
    pub fn start_exercise(&mut self) {
        self.left_for_exercise = EXERCISE_FUEL * self.factor;
    }

    /// Returns the fuel that the present exercise may still spend.
    pub fn left(&self) -> usize {
        self.left_for_file.min(self.left_for_exercise)
    }

    /// Takes `nodes` from both allowances. If either allowance is too small, nothing is taken.
    pub fn spend(&mut self, nodes: usize) -> Result<(), OutOfFuel> {
        if nodes > self.left() {
            return Err(OutOfFuel);
        }
        self.left_for_file -= nodes;
        self.left_for_exercise -= nodes;
        Ok(())
    }
}
