//! The quiz: for each step, the student finds the redexes, names a rule, types the reduct and predicts the units.

mod answers;
mod draw;

use super::editor::insert;
use super::failure::Failure;
use super::model::{Mode, Model};
use crate::logic::syntax::{Expr, Path};
use crate::presentation::document::{Line, Pen};
use crate::presentation::session::Key;
use crate::presentation::session::{Command, Patience, Session};
use std::collections::BTreeSet;
use tui_input::Input;

/// A larger term does not fit on the screen, and nobody would type its reduct.
const LARGEST: usize = 150;

#[derive(Clone, Copy, PartialEq, Default)]
enum Question {
    #[default]
    Redexes,
    Rule,
    Reduct,
    Units,
    /// None is left, and the score is shown.
    Over,
}

#[derive(Clone, Copy, Default)]
struct Score {
    asked: usize,
    /// At the first try, and with no hint.
    right: usize,
}

/// What has been done about the present question.
#[derive(Clone, Default)]
struct Attempt {
    /// The part that the cursor is on, among those that could be redexes.
    cursor: usize,
    marked: BTreeSet<Path>,
    input: Input,
    has_failed: bool,
    has_hint: bool,
}

#[derive(Clone, Default)]
pub struct Quiz {
    question: Question,
    attempt: Attempt,
    score: Score,
    /// What is said of the last answer.
    reply: Vec<Line>,
}

/// The term as it was written. No name hides a redex.
fn by_names(session: &Session, pen: Pen) -> Expr {
    let term = session.state().as_shown(session.term());
    let redexes: Vec<usize> = session.rules().redexes(&term).map(|redex| term.position(&redex.path)).collect();
    session.notation(pen).whole(&term, &redexes)
}

/// The parts in sight that have parts of their own, outermost first.
fn parts(session: &Session) -> Vec<Path> {
    let shown = by_names(session, Pen::default());
    let paths = (0..shown.size()).filter_map(|position| shown.path_to(position));
    let has_parts = |path: &Path| session.term().at(path).is_some_and(|part| !part.children().is_empty());
    paths.filter(|path| path.is_empty() || has_parts(path)).collect()
}

impl Quiz {
    pub fn start(session: &Session) -> Result<Quiz, Failure> {
        session.redex()?;
        if session.term().size() > LARGEST { Err(Failure::TooLargeToQuiz) } else { Ok(Quiz::default()) }
    }

    pub fn paste(&mut self, text: &str) {
        insert(&mut self.attempt.input, &text.replace(['\n', '\r'], " "));
    }

    fn score_text(&self) -> String {
        format!("{} of {} right at the first try", self.score.right, self.score.asked)
    }

    /// Counts the question, and goes to the next. The step is taken after the last question about it.
    fn go_on(&mut self, session: &mut Session, is_earned: bool) {
        self.score = Score { asked: self.score.asked + 1, right: self.score.right + usize::from(is_earned) };
        self.attempt = Attempt::default();
        self.question = match self.question {
            Question::Redexes if session.chosen.is_none() => Question::Over,
            Question::Redexes if session.rules().iter().count() > 1 => Question::Rule,
            Question::Redexes | Question::Rule => Question::Reduct,
            Question::Reduct if session.scene(Patience::Waits).has_garbage() => Question::Units,
            _ => {
                let step = session.chosen.as_ref().map(|redex| Command::Step(Some(session.place_of(redex))));
                let has_stepped = step.is_some_and(|step| session.apply(step).is_ok());
                let is_new = has_stepped && session.history.cycle(session.current).is_none();
                if is_new && session.term().size() <= LARGEST { Question::Redexes } else { Question::Over }
            }
        };
    }
}

impl Model {
    pub fn quiz_key(&mut self, mut quiz: Quiz, key: Key) {
        let pen = self.pen;
        let session = &mut self.session;
        let parts = if quiz.question == Question::Over { Vec::new() } else { parts(session) };
        let attempt = &mut quiz.attempt;
        match (quiz.question, key) {
            (Question::Over, Key::Enter | Key::Esc | Key::Char('q')) => {
                return self.say(format!("quiz: {}", quiz.score_text()));
            }
            (Question::Over, _) => {}
            (_, Key::Esc) => (quiz.question, quiz.reply) = (Question::Over, Vec::new()),
            (_, Key::Char('?')) if attempt.has_hint => {
                quiz.reply = quiz.solution(session, pen);
                quiz.go_on(session, false);
            }
            (_, Key::Char('?')) => {
                attempt.has_hint = true;
                quiz.reply = quiz.hint(session, pen);
            }
            (Question::Rule | Question::Reduct | Question::Units, Key::Enter)
                if attempt.input.value().trim().is_empty() => {}
            (_, Key::Enter) => {
                let is_earned = !attempt.has_failed && !attempt.has_hint;
                match quiz.judge(session, pen) {
                    answers::Reply::Right(lines) => {
                        quiz.reply = lines;
                        quiz.go_on(session, is_earned);
                    }
                    answers::Reply::Wrong(lines) => (quiz.reply, quiz.attempt.has_failed) = (lines, true),
                    answers::Reply::Unread(lines) => quiz.reply = lines,
                }
            }
            (Question::Redexes, Key::Right | Key::Down | Key::Char('j') | Key::Char('l') | Key::Tab) => {
                attempt.cursor = (attempt.cursor + 1) % parts.len()
            }
            (Question::Redexes, Key::Left | Key::Up | Key::Char('k') | Key::Char('h') | Key::BackTab) => {
                attempt.cursor = (attempt.cursor + parts.len() - 1) % parts.len()
            }
            (Question::Redexes, Key::SPACE) => {
                if !attempt.marked.remove(&parts[attempt.cursor]) {
                    attempt.marked.insert(parts[attempt.cursor].clone());
                }
            }
            (Question::Redexes, _) => {}
            (Question::Reduct, Key::Tab) => attempt.input = Input::new(answers::to_edit(session)),
            _ => drop(super::editor::type_into(&mut attempt.input, key)),
        }
        self.mode = Mode::Quiz(quiz);
    }
}
