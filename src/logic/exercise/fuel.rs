//! How much work a file may ask for. It is counted in nodes and not in seconds, so a mark is the same on any machine.

/// A larger term is not judged: one step of it could make millions of nodes.
pub const LARGEST_TERM: usize = 8_000;
/// The fuel of a search, as it is first tried and as it is tried again.
pub const SEARCHES: [usize; 2] = [10_000, 500_000];

const OF_AN_EXERCISE: usize = 4 * SEARCHES[1];
const OF_A_FILE: usize = 6 * OF_AN_EXERCISE;

pub struct OutOfFuel;

pub struct Fuel {
    of_file: usize,
    of_exercise: usize,
    /// How many times the usual amounts there are.
    pub factor: usize,
}

impl Fuel {
    pub fn new(factor: usize) -> Fuel {
        Fuel { of_file: OF_A_FILE * factor, of_exercise: OF_AN_EXERCISE * factor, factor }
    }

    /// So that one exercise that loops leaves some for the others.
    pub fn start_exercise(&mut self) {
        self.of_exercise = OF_AN_EXERCISE * self.factor;
    }

    /// What the present exercise may still spend.
    pub fn left(&self) -> usize {
        self.of_file.min(self.of_exercise)
    }

    pub fn spend(&mut self, nodes: usize) -> Result<(), OutOfFuel> {
        let left = self.of_file.checked_sub(nodes).zip(self.of_exercise.checked_sub(nodes));
        (self.of_file, self.of_exercise) = left.ok_or(OutOfFuel)?;
        Ok(())
    }
}
