//! Grades students' answers to exercises, explains their mistakes, and generates and solves exercises.
//!
//! An exercise asks for a proof term or for a *chain*, which is a reduction written out with an operator between each
//! term and the next, as in `(\x. x) a =beta> a`. A *sheet* is the teacher's file of exercises, with a `?` for each
//! answer. `docs/exercises.md` describes the format.

mod against;
mod asked;
mod chain;
mod diagnosis;
mod feedback;
mod file;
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
pub use chain::check_chain;
pub use diagnosis::StepChecker;
pub use feedback::{ExerciseVerdict, Feedback};
pub use goals::{ProvedGoal, random_provable_goals};
pub use mark::{ExerciseMark, FileMarks, Grader};
pub use mistake::{Mistake, MistakeKind};
pub use solving::{SolvedLine, solve_chain, solve_goal};
pub use worksheet::Worksheet;
pub use writing::{Label, Solution};
