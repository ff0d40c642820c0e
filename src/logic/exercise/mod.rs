//! Exercises: whether a chain of steps or a proof is right, what went wrong if not, and drawing new ones.

mod against;
mod asked;
mod chain;
mod diagnosis;
mod file;
mod finding;
mod fuel;
mod goals;
mod link;
mod mark;
mod mistake;
mod operator;
mod proof;
mod route;
mod solving;
mod worksheet;
mod writing;

#[cfg(test)]
mod students;
#[cfg(test)]
mod tests;

pub use against::Sheet;
pub use chain::follow;
pub use diagnosis::Examiner;
pub use finding::{ExerciseVerdict, Finding};
pub use goals::{ProvedGoal, draw_goals};
pub use mark::{ExerciseMark, Marked, Marker};
pub use mistake::{Mistake, MistakeKind};
pub use proof::Hypotheses;
pub use solving::{Worked, solve_chain, solve_goal};
pub use worksheet::Worksheet;
pub use writing::{Label, Solution};
