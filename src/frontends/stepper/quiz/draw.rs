//! Draws the quiz. It shows none of the stepper's panes, since each pane would give an answer away.
//!
//! One question is about the *garbage*, a dummy argument that the translation into the λ-calculus passes along. A
//! *unit* is one application `s(…)` in it, and a *tower* is a nest `s(…s(g))` of units, drawn as a column under the
//! term.

use super::answers::{quote, step_checker};
use super::underline::underlined;
use super::{Quiz, QuizQuestion, abbreviated_term, candidate_parts};
use crate::frontends::stepper::draw::body_and_footer;
use crate::frontends::stepper::text_input::rows_of;
use crate::logic::exercise::StepChecker;
use crate::logic::syntax::{Expr, Form, Path, Sort};
use crate::presentation::document::{Emphasis, Highlight, Line, Pen, Size, TextKind};
use crate::presentation::session::{Session, WaitPolicy};
use crate::presentation::view::{Canvas, PaneContent, standing_towers};
use crate::support::source::text::count_with_noun;
use ratatui::layout::Position;

const MAX_DEFINITION_LINES: usize = 6;

/// Makes a line such as `where two = λs z. s (s z)` for each defined name and numeral in the abbreviated term. The
/// student needs these definitions to take a step.
fn definition_lines(session: &Session, pen: Pen, abbreviated: &Expr, columns: usize) -> Vec<Line> {
    let formatter = session.formatter(pen);
    let mut name_paths =
        abbreviated.find_outermost(|part, _| Some(matches!(part.form(), Form::DefinitionName(_) | Form::Numeral(_))));
    // A name that occurs several times gets only one line.
    let mut seen: Vec<Option<&Expr>> = Vec::new();
    name_paths.retain(|path| {
        let is_new = !seen.contains(&abbreviated.at(path));
        seen.push(abbreviated.at(path));
        is_new
    });
    let definition_line = |path: &Path| {
        let name = pen.expr_line(formatter.printer(), abbreviated.at(path)?, Sort::Term) + pen.sign(" = ");
        // Position 1 in pre-order is the first child of the value's root. Keeping that child visible stops the value
        // from being abbreviated to its own name again.
        let value = formatter.abbreviated_except_at(session.term().at(path)?, &[1]);
        let value_columns = columns.saturating_sub(name.width() + "where ".len());
        let value = formatter.fitted(&value, Sort::Term, value_columns, &|_| Highlight::default());
        Some(name + value)
    };
    pen.dim("where ").hanging_before(name_paths.iter().filter_map(definition_line).take(MAX_DEFINITION_LINES)).collect()
}

impl Quiz {
    /// Lists the keys for the footer, each with what it does.
    fn keys(&self) -> Vec<(&'static str, &'static str)> {
        let help = ("?", if self.attempt.has_hint { "the answer" } else { "hint" });
        match self.question {
            QuizQuestion::Over => vec![("Enter", "back to the stepper")],
            QuizQuestion::Redexes => {
                vec![("← →", "move"), ("Space", "mark or unmark"), ("Enter", "done"), help, ("Esc", "end")]
            }
            QuizQuestion::Reduct => vec![("Enter", "answer"), ("Tab", "copy the part, to edit"), help, ("Esc", "end")],
            QuizQuestion::Rule | QuizQuestion::Units => vec![("Enter", "answer"), help, ("Esc", "end")],
        }
    }

    fn question_text(&self, session: &Session, step_checker: StepChecker) -> String {
        let rule = session.chosen_redex.as_ref().map_or("", |redex| step_checker.name(redex.rule));
        match self.question {
            QuizQuestion::Redexes => "Mark every redex. If there is none, press Enter.".to_owned(),
            QuizQuestion::Rule => {
                let ids: Vec<&str> = step_checker.rules.iter().map(|rule| rule.id).collect();
                format!("Which rule applies to the underlined part? ({})", ids.join(", "))
            }
            QuizQuestion::Reduct => {
                format!("What does {rule} make of the underlined part? Type that, or the whole term.")
            }
            QuizQuestion::Units => {
                let units = count_with_noun(session.scene(WaitPolicy::Waits).units().unwrap_or(0), "unit");
                format!("These towers have {units} of garbage in all. How many are there after this {rule}-step?")
            }
            QuizQuestion::Over => format!("Your score: {}.", self.score_text()),
        }
    }

    /// Draws the towers of the term before the step. Returns `None` unless the question is about units.
    fn towers(&self, session: &Session, pen: Pen, size: Size) -> Option<Vec<Line>> {
        if self.question != QuizQuestion::Units {
            return None;
        }
        standing_towers(&session.scene(WaitPolicy::Waits), pen, size)
    }

    /// Draws the quiz, and returns the place of the text cursor.
    pub fn draw(&self, canvas: &mut Canvas, session: &Session) -> Option<Position> {
        let pen = canvas.pen;
        let [body, footer] = body_and_footer(canvas.area());
        let term = session.term();
        let step_checker = step_checker(session, pen);
        let [columns, rows] = Canvas::inner_size(body).map(|side| side.max(8));
        let underlined_path = match self.question {
            QuizQuestion::Over => None,
            QuizQuestion::Redexes => candidate_parts(session).get(self.attempt.cursor).cloned(),
            _ => session.chosen_redex.as_ref().map(|redex| redex.path.clone()),
        };
        let mut lines = match underlined_path {
            Some(_) if let Some(towers) = self.towers(session, pen, [columns, rows / 2]) => towers,
            Some(underlined_path) => {
                let abbreviated = abbreviated_term(session, pen);
                let term = underlined(
                    pen,
                    session.formatter(pen).printer(),
                    &abbreviated,
                    &underlined_path,
                    Emphasis::Chosen,
                    columns,
                );
                [term, definition_lines(session, pen, &abbreviated, columns)].concat()
            }
            None => vec![session.formatter(pen).one_line_within(term, Sort::Term, columns)],
        };
        lines.push(Line::default());
        lines.extend(pen.text(self.question_text(session, step_checker), TextKind::Strong).wrapped(columns));
        let mut cursor = None;
        if matches!(self.question, QuizQuestion::Rule | QuizQuestion::Reduct | QuizQuestion::Units) {
            // The prompt `> ` takes two columns. The range `0..0` marks none of the input as an error.
            let (typed, [column, row]) = rows_of(&self.attempt.input, columns - 2, 0..0);
            cursor = Some([column + 2, lines.len() + row]);
            lines.extend(pen.text("> ", TextKind::Strong).hanging_before(typed));
        }
        let marked_line = |path: &Path| pen.dim("marked ") + pen.verbatim(&quote(session, pen, path), TextKind::Plain);
        lines.extend(self.attempt.marked.iter().filter(|_| self.question == QuizQuestion::Redexes).map(marked_line));
        lines.push(Line::default());
        let fitted =
            |line: &Line| if line.width() > columns { line.clone().wrapped(columns) } else { vec![line.clone()] };
        lines.extend(self.reply.iter().flat_map(fitted));
        // In a small window, lines are dropped from the top so that the line being typed stays in sight.
        let hidden_row_count = cursor.map_or(0, |[_, row]| (row + 1).saturating_sub(rows));
        let corner =
            pen.plain(format!("step {} · {} of {} right", session.state().step, self.score.right, self.score.asked));
        let mut content =
            PaneContent { corner, lines: lines.split_off(hidden_row_count), ..PaneContent::with_heading(pen, "Quiz") };
        content.add_subtitle(pen, pen.calculus(session.state().calculus));
        canvas.pane(body, content, true);
        canvas.lines(footer, [pen.keys(&self.keys(), footer.width.into())]);
        cursor.map(|[column, row]| {
            Position::new(body.x + 1 + column as u16, body.y + 1 + (row - hidden_row_count) as u16)
        })
    }
}
