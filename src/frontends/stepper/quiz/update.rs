//! What the keys do in the quiz, which asks the student about each step of a reduction.

use super::{Quiz, QuizQuestion, answers, candidate_parts};
use crate::frontends::stepper::model::{Mode, Model};
use crate::frontends::stepper::text_input::type_into;
use crate::presentation::session::Key;
use tui_input::Input;

impl Model {
    /// Handles a key. The caller has taken the quiz out of `self.mode`, so an early return closes the quiz.
    pub fn quiz_key(&mut self, mut quiz: Quiz, key: Key) {
        let pen = self.pen;
        let session = &mut self.session;
        // These are the paths of the subexpressions that the student can mark as redexes.
        let parts = if quiz.question == QuizQuestion::Over { Vec::new() } else { candidate_parts(session) };
        let attempt = &mut quiz.attempt;
        match (quiz.question, key) {
            (QuizQuestion::Over, Key::Enter | Key::Esc | Key::Char('q')) => {
                return self.show_notice(format!("quiz: {}", quiz.score_text()));
            }
            (QuizQuestion::Over, _) => {}
            (_, Key::Esc) => {
                quiz.question = QuizQuestion::Over;
                quiz.reply = Vec::new();
            }
            // The first `?` gives a hint. The second gives the solution, and earns no point.
            (_, Key::Char('?')) if attempt.has_hint => {
                quiz.reply = quiz.solution(session, pen);
                let earns_point = false;
                quiz.next_question(session, earns_point);
            }
            (_, Key::Char('?')) => {
                attempt.has_hint = true;
                quiz.reply = quiz.hint(session, pen);
            }
            // `Enter` is ignored while a typed answer is blank. (`Units` asks how many `s(…)` the term's translation
            // has after the step.)
            (QuizQuestion::Rule | QuizQuestion::Reduct | QuizQuestion::Units, Key::Enter)
                if attempt.input.value().trim().is_empty() => {}
            (_, Key::Enter) => {
                let earns_point = !attempt.has_failed && !attempt.has_hint;
                match quiz.judge(session, pen) {
                    answers::Reply::Right(lines) => {
                        quiz.reply = lines;
                        quiz.next_question(session, earns_point);
                    }
                    answers::Reply::Wrong(lines) => {
                        quiz.reply = lines;
                        quiz.attempt.has_failed = true;
                    }
                    answers::Reply::Unparsed(lines) => quiz.reply = lines,
                }
            }
            (QuizQuestion::Redexes, Key::Right | Key::Down | Key::Char('j') | Key::Char('l') | Key::Tab) => {
                attempt.cursor = (attempt.cursor + 1) % parts.len()
            }
            (QuizQuestion::Redexes, Key::Left | Key::Up | Key::Char('k') | Key::Char('h') | Key::BackTab) => {
                attempt.cursor = (attempt.cursor + parts.len() - 1) % parts.len()
            }
            // `Space` marks the part at the cursor, or unmarks it.
            (QuizQuestion::Redexes, Key::SPACE) => {
                if !attempt.marked.remove(&parts[attempt.cursor]) {
                    attempt.marked.insert(parts[attempt.cursor].clone());
                }
            }
            (QuizQuestion::Redexes, _) => {}
            (QuizQuestion::Reduct, Key::Tab) => attempt.input = Input::new(answers::redex_text_to_edit(session)),
            _ => drop(type_into(&mut attempt.input, key)),
        }
        self.mode = Mode::Quiz(quiz);
    }
}
