//! Judges the student's answers in the quiz, and makes its hints and solutions.
//!
//! The questions are about the *chosen* redex, which is underlined on the screen. The last question is how many *units*
//! the step leaves. Units are the applications `s(…)` in the dummy argument, the garbage, that the translation into the
//! λ-calculus passes along.

use super::underline::underlined;
use super::{Quiz, QuizQuestion, term_as_shown};
use crate::logic::exercise::{MistakeKind, StepChecker};
use crate::logic::notation::find_rule;
use crate::logic::rewrite::search::distance;
use crate::logic::rewrite::{Redex, RedexName, Rule};
use crate::logic::syntax::Path;
use crate::logic::translate::UnitCount;
use crate::presentation::document::{Emphasis, Highlight, Line, Pen, TextKind, sentence};
use crate::presentation::session::{Command, Session, WaitPolicy};
use crate::support::source::text::count_with_noun;
use std::collections::BTreeSet;

/// The maximum width of a subexpression that a reply quotes.
const MAX_QUOTED_COLUMNS: usize = 60;

/// The width in which a reply lays out a term with its mistake underlined.
const MISTAKE_COLUMNS: usize = 70;

/// The verdict on an answer, with the lines that tell it to the student.
pub enum Reply {
    Right(Vec<Line>),
    Wrong(Vec<Line>),
    /// The answer fails to parse, which does not count as a mistake.
    Unparsed(Vec<Line>),
}

fn right_reply(pen: Pen, message: Line) -> Reply {
    Reply::Right(vec![pen.text("Right. ", TextKind::Good) + message])
}

fn wrong_line(pen: Pen, message: &str) -> Line {
    pen.text("Not yet: ", TextKind::Bad) + pen.verbatim(&format!("{message}."), TextKind::Plain)
}

fn wrong_reply(pen: Pen, message: &str) -> Reply {
    Reply::Wrong(vec![wrong_line(pen, message)])
}

/// Makes the checker that states the session's rules in words and diagnoses wrong steps.
pub fn step_checker(session: &Session, pen: Pen) -> StepChecker {
    StepChecker { rules: session.rules(), printer: pen.printer(session.state().calculus) }
}

/// Writes the subexpression at `path` between backticks, abbreviated by the input's definitions.
pub fn quote(session: &Session, pen: Pen, path: &Path) -> String {
    let part =
        session
            .formatter(pen)
            .part_in_one_line(&term_as_shown(session).locate(path), MAX_QUOTED_COLUMNS, &|_| Highlight::default());
    format!("`{}`", part.text())
}

/// Writes the chosen redex as ASCII text, for the student to edit into its reduct.
pub fn redex_text_to_edit(session: &Session) -> String {
    let term = term_as_shown(session);
    let formatter = session.formatter(Pen { ascii: true, horseshoe: false });
    let path = session.chosen_redex.as_ref().map(|redex| redex.path.clone()).unwrap_or_default();
    let part = term.named_part_at(&path).unwrap_or_else(|| term.clone());
    // Only the children are abbreviated, since a redex shown as one name would give the student nothing to edit.
    let abbreviated = part.map_children(|_, child| formatter.shortened(child));
    formatter.printer().text_of(&abbreviated, formatter.calculus.sort_at(&term, &path))
}

fn redex_paths(session: &Session) -> BTreeSet<Path> {
    session.rules().redexes(session.term()).map(|redex| redex.path).collect()
}

/// Describes the chosen step in a sentence. With `with_units`, the sentence also says what happens to the garbage.
fn step_in_words(session: &Session, pen: Pen, with_units: bool) -> Line {
    let scene = session.scene(WaitPolicy::Waits);
    // The witness is the list of β-steps by which the translation simulates the step.
    let translator_and_witness = match scene.translator() {
        Ok(translator) if with_units => scene.witness_if_ready().map(|witness| (translator, witness)),
        _ => None,
    };
    scene.chosen_step(pen).map(|step| sentence(&step, translator_and_witness)).unwrap_or_default()
}

/// Counts the units that are left after the chosen step.
fn units_after(session: &Session) -> UnitCount {
    session.scene(WaitPolicy::Waits).units_after().unwrap_or(0)
}

/// Judges the subexpressions that the student has marked. They must be exactly the term's redexes.
fn judge_redexes(session: &Session, pen: Pen, marked: &BTreeSet<Path>) -> Reply {
    let step_checker = step_checker(session, pen);
    let term = session.term();
    let redex_paths = redex_paths(session);
    if let Some(path) = marked.difference(&redex_paths).next() {
        let condition = step_checker.rules.iter().find_map(|rule| step_checker.failed_condition(rule, term, path));
        let why = condition.unwrap_or_else(|| "it has the form of no rule's left side".to_owned());
        return wrong_reply(pen, &format!("{} is no redex: {why}", quote(session, pen, path)));
    }
    let missed_count = redex_paths.len() - marked.len();
    match (missed_count, redex_paths.len()) {
        (0, 0) => right_reply(pen, pen.plain("No rule applies, so this is a normal form.")),
        (0, count) => right_reply(pen, pen.plain(format!("The term has {}.", count_with_noun(count, "redex")))),
        _ => wrong_reply(
            pen,
            &format!("you have missed {}; Space marks the part at the cursor", count_with_noun(missed_count, "redex")),
        ),
    }
}

/// Judges the typed name of a rule. Any rule that applies at the redex's path is right.
fn judge_rule(session: &mut Session, pen: Pen, redex: &Redex, typed: &str) -> Reply {
    let step_checker = step_checker(session, pen);
    let term = session.term();
    // The session may use a variant of the named rule, such as the lazy π, which has the same id.
    let rule_in_use = |found: &Rule| step_checker.rules.iter().find(|rule| rule.id == found.id);
    let rule = match find_rule(session.state().calculus, typed).map(rule_in_use) {
        Ok(rule) => rule.unwrap_or(redex.rule),
        Err(unknown) => return Reply::Unparsed(vec![pen.verbatim(&unknown.to_string(), TextKind::Bad)]),
    };
    if !term.at(&redex.path).is_some_and(|part| rule.matches(part)) {
        let why = step_checker.failed_condition(rule, term, &redex.path);
        let why = why.unwrap_or_else(|| format!("{}, and this part has another form", step_checker.statement(rule)));
        return wrong_reply(pen, &why);
    }
    // Where two rules apply, the quiz goes on with the one that the student has named.
    let named_step = RedexName { rule: Some(rule.id.to_owned()), ..redex.path.clone().into() };
    let named_step =
        step_checker.rules.find(term, &named_step).map_or(named_step, |found| session.redex_name_of(&found));
    if rule.id != redex.rule.id {
        let _ = session.apply(Command::Choose(named_step));
    }
    right_reply(pen, pen.verbatim(&format!("{}.", step_checker.statement(rule)), TextKind::Plain))
}

/// Judges a typed reduct. The answer may be the whole term, or only what the redex becomes.
fn judge_reduct(session: &Session, pen: Pen, redex: &Redex, typed: &str) -> Reply {
    let step_checker = step_checker(session, pen);
    let whole = term_as_shown(session);
    let part = whole.named_part_at(&redex.path).unwrap_or_else(|| whole.clone());
    let part_reduct = redex.contractum(&part);
    let whole_reduct = redex.contract(&whole);
    // The reduct may be a lone co-variable, which the parser refuses as a term. So the answer is first compared with
    // the reduct as text.
    let is_same_text = step_checker.printer.text(&part_reduct) == typed;
    let answer = match session.read_term(typed) {
        _ if is_same_text => part_reduct.clone(),
        Ok(answer) => answer,
        Err(error) => return Reply::Unparsed(vec![pen.verbatim(&error.message, TextKind::Bad)]),
    };
    // The student may have rewritten the whole term or only the redex. The reduct that is closer to the answer decides.
    let is_for_whole = distance(&whole_reduct, &answer) < distance(&part_reduct, &answer);
    let (before, reduct) = if is_for_whole { (&whole, &whole_reduct) } else { (&part, &part_reduct) };
    if *reduct == answer {
        return right_reply(pen, step_in_words(session, pen, false));
    }
    let chosen_rule_only = step_checker.rules.only(|rule| rule.id == redex.rule.id);
    if step_checker.rules.redexes(before).any(|other| other.contract(before) == answer) {
        let message =
            format!("that is a step, but not the {}-step of the underlined part", step_checker.name(redex.rule));
        return wrong_reply(pen, &message);
    }
    let mistake = step_checker.diagnose(chosen_rule_only, before, &answer);
    if mistake.kind == MistakeKind::SeveralSteps {
        let message = format!("several steps were taken as one; {}, and no more", step_checker.statement(redex.rule));
        return wrong_reply(pen, &message);
    }
    let underlined_mistake =
        mistake.highlighted.as_deref().into_iter().flat_map(|(term, path)| {
            underlined(pen, step_checker.printer, term, path, Emphasis::Clash, MISTAKE_COLUMNS)
        });
    Reply::Wrong(std::iter::once(wrong_line(pen, &mistake.message)).chain(underlined_mistake).collect())
}

impl Quiz {
    /// Judges the student's answer to the current question.
    pub(super) fn judge(&self, session: &mut Session, pen: Pen) -> Reply {
        let typed = self.attempt.input.value().trim();
        match (self.question, session.chosen_redex.clone()) {
            (QuizQuestion::Rule, Some(redex)) => judge_rule(session, pen, &redex, typed),
            (QuizQuestion::Reduct, Some(redex)) => judge_reduct(session, pen, &redex, typed),
            (QuizQuestion::Units, _) => {
                match typed.parse::<u128>().map(|units| units.cmp(&units_after(session).into())) {
                    Ok(std::cmp::Ordering::Equal) => right_reply(pen, step_in_words(session, pen, true)),
                    Ok(order) => {
                        wrong_reply(pen, if order.is_lt() { "it has more than that" } else { "it has fewer than that" })
                    }
                    Err(_) => Reply::Unparsed(vec![pen.text("Type a number.", TextKind::Bad)]),
                }
            }
            _ => judge_redexes(session, pen, &self.attempt.marked),
        }
    }

    /// Makes the hint for the current question. For the questions on redexes and on the rule, it lists all the rules.
    pub(super) fn hint(&self, session: &Session, pen: Pen) -> Vec<Line> {
        let step_checker = step_checker(session, pen);
        let statements =
            step_checker.rules.iter().map(|rule| pen.verbatim(&step_checker.statement(rule), TextKind::Plain));
        let hint = match self.question {
            QuizQuestion::Redexes => {
                pen.plain("A redex has the form of a left side. This term has ")
                    + pen.plain(format!("{}.", redex_paths(session).len()))
            }
            QuizQuestion::Rule => pen.plain("Compare the underlined part with each left side."),
            _ => step_in_words(session, pen, self.question == QuizQuestion::Units),
        };
        let statements = statements.filter(|_| matches!(self.question, QuizQuestion::Redexes | QuizQuestion::Rule));
        std::iter::once(pen.text("Hint: ", TextKind::Rule) + hint).chain(statements).collect()
    }

    pub(super) fn solution(&self, session: &Session, pen: Pen) -> Vec<Line> {
        let step_checker = step_checker(session, pen);
        let term = session.term();
        let answer = match (self.question, &session.chosen_redex) {
            (QuizQuestion::Rule, Some(redex)) => step_checker.statement(redex.rule),
            (QuizQuestion::Reduct, Some(redex)) => {
                let formatter = session.formatter(pen);
                format!("`{}`", formatter.printer().text(&formatter.shortened(&redex.contract(term))))
            }
            (QuizQuestion::Units, _) => units_after(session).to_string(),
            (_, None) => "there is no redex".to_owned(),
            _ => Vec::from_iter(redex_paths(session).iter().map(|path| quote(session, pen, path))).join(", "),
        };
        vec![pen.text("The answer: ", TextKind::Rule) + pen.verbatim(&answer, TextKind::Plain)]
    }
}
