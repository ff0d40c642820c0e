//! The quiz, which asks up to four questions about each step of a reduction.
//!
//! The student marks the redexes, names the rule of one of them, types its reduct, and predicts the *units*. Units are
//! the applications `s(…)` in the dummy argument, the garbage, that the translation into the λ-calculus passes along.

mod answers;
mod draw;
mod underline;
mod update;

use super::error::StepperError;
use super::text_input::insert;
use crate::logic::syntax::{Expr, Path};
use crate::presentation::document::{Line, Pen};
use crate::presentation::session::{Command, Session, WaitPolicy};
use std::collections::BTreeSet;
use tui_input::Input;

/// The largest term for a quiz, in nodes. A larger one does not fit on the screen, and nobody would type its reduct.
const MAX_TERM_NODES: usize = 150;

#[derive(Clone, Copy, PartialEq, Default)]
enum QuizQuestion {
    /// Which subexpressions are redexes?
    #[default]
    Redexes,
    /// Which rule applies to the chosen redex? This question is skipped if only one reduction rule is in use.
    Rule,
    /// What does the chosen redex become?
    Reduct,
    /// How many units are left after the step? This is skipped if the translation has no garbage.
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
    /// Whether the student has given a wrong answer.
    has_failed: bool,
    /// Whether the student has asked for the hint.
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

/// Returns the term with its bound variables named as they are on the screen.
fn term_as_shown(session: &Session) -> Expr {
    session.state().with_display_names(session.term())
}

/// Returns the term with its parts abbreviated by the input's definitions. A part that contains a redex is written out,
/// so that the student can find the redex.
fn abbreviated_term(session: &Session, pen: Pen) -> Expr {
    let term = term_as_shown(session);
    let redex_positions: Vec<usize> = session.rules().redexes(&term).map(|redex| term.position(&redex.path)).collect();
    session.formatter(pen).abbreviated_except_at(&term, &redex_positions)
}

/// Lists the subexpressions that the student can mark, outermost first: the whole term, and each visible part that has
/// children.
fn candidate_parts(session: &Session) -> Vec<Path> {
    let abbreviated = abbreviated_term(session, Pen::default());
    // A position is the index of a node in pre-order.
    let paths = (0..abbreviated.size()).filter_map(|position| abbreviated.path_to(position));
    let has_children = |path: &Path| session.term().at(path).is_some_and(|part| !part.children().is_empty());
    paths.filter(|path| path.is_empty() || has_children(path)).collect()
}

impl Quiz {
    /// Starts a quiz. It is an error if the term has no step to take, or is too large.
    pub fn start(session: &Session) -> Result<Quiz, StepperError> {
        session.redex()?;
        if session.term().size() > MAX_TERM_NODES { Err(StepperError::TooLargeToQuiz) } else { Ok(Quiz::default()) }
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
            // No redex is chosen only if the term is normal.
            QuizQuestion::Redexes if session.chosen_redex.is_none() => QuizQuestion::Over,
            QuizQuestion::Redexes if session.rules().iter().count() > 1 => QuizQuestion::Rule,
            QuizQuestion::Redexes | QuizQuestion::Rule => QuizQuestion::Reduct,
            QuizQuestion::Reduct if session.scene(WaitPolicy::Waits).has_garbage() => QuizQuestion::Units,
            _ => {
                let step = session.chosen_redex.as_ref().map(|redex| Command::Step(Some(session.redex_name_of(redex))));
                let has_stepped = step.is_some_and(|step| session.apply(step).is_ok());
                // The quiz ends if the reduction has come back to an earlier term, as Ω does.
                let is_unseen_term = has_stepped && session.history.ancestor_with_same_term(session.current).is_none();
                if is_unseen_term && session.term().size() <= MAX_TERM_NODES {
                    QuizQuestion::Redexes
                } else {
                    QuizQuestion::Over
                }
            }
        };
    }
}
