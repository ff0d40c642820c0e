//! The quiz, which asks up to four questions about each step of a reduction.
//!
//! The student marks the redexes, names the rule of one of them, types its reduct, and predicts the *units*. Those are
//! the applications `s(…)` in the dummy argument, the garbage, that the translation into the λ-calculus passes along.

mod answers;
mod draw;
mod underline;
mod update;

use super::failure::Failure;
use super::text_input::insert;
use crate::logic::syntax::{Expr, Path};
use crate::presentation::document::{Line, Pen};
use crate::presentation::session::{Command, Patience, Session};
use std::collections::BTreeSet;
use tui_input::Input;

/// A larger term does not fit on the screen, and nobody would type its reduct.
const LARGEST_TERM: usize = 150;

#[derive(Clone, Copy, PartialEq, Default)]
enum QuizQuestion {
    #[default]
    Redexes,
    Rule,
    Reduct,
    Units,
    /// No question is left, and the score is shown.
    Over,
}

#[derive(Clone, Copy, Default)]
struct Score {
    asked: usize,
    /// The number of questions that were answered at the first try and without a hint.
    right: usize,
}

/// What the student has done about the current question.
#[derive(Clone, Default)]
struct Attempt {
    /// The place of the cursor, as an index into the result of `candidate_parts`.
    cursor: usize,
    /// The paths of the subexpressions that the student has marked as redexes.
    marked: BTreeSet<Path>,
    input: Input,
    has_failed: bool,
    has_hint: bool,
}

#[derive(Clone, Default)]
pub struct Quiz {
    question: QuizQuestion,
    attempt: Attempt,
    score: Score,
    /// The reply to the last answer.
    reply: Vec<Line>,
}

/// Returns the term with its parts abbreviated by the input's definitions. A part that contains a redex is written out,
/// so that the student can find the redex.
fn abbreviated_term(session: &Session, pen: Pen) -> Expr {
    let term = session.state().as_shown(session.term());
    let redexes: Vec<usize> = session.rules().redexes(&term).map(|redex| term.position(&redex.path)).collect();
    session.notation(pen).whole(&term, &redexes)
}

/// Lists the subexpressions that the student can mark, outermost first: the whole term, and each visible part that has
/// children.
fn candidate_parts(session: &Session) -> Vec<Path> {
    let shown = abbreviated_term(session, Pen::default());
    let paths = (0..shown.size()).filter_map(|position| shown.path_to(position));
    let has_parts = |path: &Path| session.term().at(path).is_some_and(|part| !part.children().is_empty());
    paths.filter(|path| path.is_empty() || has_parts(path)).collect()
}

impl Quiz {
    pub fn start(session: &Session) -> Result<Quiz, Failure> {
        session.redex()?;
        if session.term().size() > LARGEST_TERM { Err(Failure::TooLargeToQuiz) } else { Ok(Quiz::default()) }
    }

    pub fn paste(&mut self, text: &str) {
        insert(&mut self.attempt.input, &text.replace(['\n', '\r'], " "));
    }

    fn score_text(&self) -> String {
        format!("{} of {} right at the first try", self.score.right, self.score.asked)
    }

    /// Scores the current question, and goes to the next. After the last question about a step, it takes that step.
    fn next_question(&mut self, session: &mut Session, earns_point: bool) {
        self.score = Score { asked: self.score.asked + 1, right: self.score.right + usize::from(earns_point) };
        self.attempt = Attempt::default();
        self.question = match self.question {
            QuizQuestion::Redexes if session.chosen.is_none() => QuizQuestion::Over,
            QuizQuestion::Redexes if session.rules().iter().count() > 1 => QuizQuestion::Rule,
            QuizQuestion::Redexes | QuizQuestion::Rule => QuizQuestion::Reduct,
            QuizQuestion::Reduct if session.scene(Patience::Waits).has_garbage() => QuizQuestion::Units,
            _ => {
                let step = session.chosen.as_ref().map(|redex| Command::Step(Some(session.place_of(redex))));
                let has_stepped = step.is_some_and(|step| session.apply(step).is_ok());
                let is_new = has_stepped && session.history.cycle(session.current).is_none();
                if is_new && session.term().size() <= LARGEST_TERM { QuizQuestion::Redexes } else { QuizQuestion::Over }
            }
        };
    }
}
