//! The part of a session that builds a proof step by step.
//!
//! A *goal* is a `?` in the current term. A *tactic* is a command that works on the chosen goal, such as `apply RIntro`
//! or `auto`. The screen lists the *moves* that apply to that goal: typing rules, and names to `use`. A finished proof
//! can be given a name, and is then a *lemma* that later proofs can use.

use super::filling::GoalFiller;
use super::memo::GoalKey;
use super::{CommandError, Session, SourceToOpen, State, Tactic};
use crate::logic::notation::{Abbreviations, ExerciseKind, ReadOptions};
use crate::logic::proving::{ApplicableMove, Decision, Effort, Goal, GoalText, PartialProof};
use crate::logic::syntax::build::{bound, free, lam};
use crate::logic::syntax::{Expr, Form, Name, Sort, TypingProblem};
use crate::support::source::text::shorten;
use std::sync::Arc;

/// A proof with more nodes than this cannot be named as a lemma.
const LARGEST_LEMMA: usize = 20_000;

fn notice_of(decision: &Decision) -> &'static str {
    match decision {
        Decision::Proved(_) => "this goal can be proved; `a` proves it",
        Decision::Unknown => "unknown: the search ended without a proof or a refutation",
        Decision::Refuted(_) => "this goal has no proof; `u` takes the last move back",
    }
}

impl State {
    /// Checks that a text can be the name of a variable or a lemma.
    pub(super) fn read_name(&self, text: &str) -> Result<Name, CommandError> {
        let is_name = text.starts_with(char::is_alphabetic)
            && text.chars().all(|character| character.is_alphanumeric() || "_'".contains(character))
            && !self.calculus.signature().is_keyword(text.into());
        is_name
            .then(|| text.into())
            .ok_or_else(|| CommandError::Unreadable(format!("`{}` is no name", shorten(text, 30))))
    }

    /// Returns the `NAME` of `prove NAME : …`, if the term is the proof of such an exercise.
    pub(super) fn exercise_name(&self) -> Option<Name> {
        if !self.starts_from_input_term {
            return None;
        }
        // `to_open.term` is the number of the opened term, counted from 1.
        let term_index = self.input.to_open.term - 1;
        let exercise = self.input.parsed_file.exercises.iter().find(|exercise| exercise.item == Some(term_index))?;
        matches!(exercise.kind, ExerciseKind::Proof { .. }).then_some(exercise.name)
    }
}

impl Session {
    /// The current term with its derivation, if it has goals.
    pub fn unfinished(&self) -> Option<&PartialProof> {
        self.state().unfinished.as_deref()
    }

    /// Returns the chosen goal with its index among the goals. The chosen goal is the first at or after the cursor, or
    /// else the term's first goal.
    pub fn goal(&self) -> Option<(usize, Goal)> {
        let proof = self.unfinished()?;
        let cursor_position = self.term().position(&self.cursor());
        let at_cursor = proof
            .goal_inferences()
            .enumerate()
            .find(|(_, id)| proof.typing.derivation[*id].position >= cursor_position);
        at_cursor.or(proof.goal_inferences().enumerate().next()).map(|(index, id)| (index, proof.goal(id)))
    }

    /// Moves the cursor on by `offset` goals, and wraps round at the ends.
    pub(super) fn move_among_goals(&mut self, offset: isize) {
        let Some((proof, (goal_index, _))) = self.unfinished().zip(self.goal()) else { return };
        let wanted_index = (goal_index as isize + offset).rem_euclid(proof.goal_inferences().count() as isize) as usize;
        let path = proof.goal_inferences().nth(wanted_index).map(|id| proof.goal(id).path);
        self.cursor = path;
        self.display.has_cursor_moved = true;
        self.display.picked_move = 0;
    }

    /// Lists the moves that apply to the chosen goal. Besides the hypotheses and the lemmas, it tries the definitions
    /// that have a stated type.
    pub fn applicable_moves(&self) -> Arc<Vec<ApplicableMove>> {
        let Some((proof, (goal_index, goal))) = self.unfinished().zip(self.goal()) else { return Arc::default() };
        let moves = self.memo.applicable_moves.get(GoalKey {
            state: self.history.global_id(self.current),
            goal_index,
            lemma_count: self.lemmas.count(),
        });
        Arc::clone(moves.get_or_init(|| {
            let input = &self.state().input;
            let declared = &input.parsed_file.definitions[..input.item().visible_definition_count];
            let defined = declared
                .iter()
                .filter(|definition| definition.sort == Sort::Term)
                .filter_map(|definition| Some((definition.name, definition.value.clone()?)));
            // The input's definitions are not offered once its term has been converted or translated.
            let with_stated_type =
                defined.filter(|(_, value)| self.state().starts_from_input_term && !value.ascriptions().is_empty());
            let named_proofs = Vec::from_iter(with_stated_type.chain(self.lemmas.usable_in(self.state().calculus)));
            Arc::new(proof.applicable_moves(&goal, &named_proofs))
        }))
    }

    /// Returns the tactic that `Enter` carries out. The screen lists the applicable moves and then `auto`, and one of
    /// those rows is selected.
    pub(super) fn picked_tactic(&self) -> Tactic {
        self.applicable_moves()
            .get(self.display.picked_move)
            .map_or(Tactic::Auto, |applicable| applicable.action.into())
    }

    pub(super) fn apply_tactic(&mut self, tactic: &Tactic) -> Result<(), CommandError> {
        let proof = self.state().unfinished.clone().ok_or(CommandError::NoGoal)?;
        let (_, goal) = self.goal().ok_or(CommandError::NoGoal)?;
        let filler = GoalFiller {
            state: self.state(),
            lemmas: &self.lemmas,
            proof: &proof,
            goal: &goal,
            shows_names: self.display.shows_names,
        };
        let filled = match tactic {
            Tactic::Apply(text) => filler.apply_rule(text)?,
            Tactic::Use(name) => filler.use_name(name)?,
            Tactic::Exact(text) => filler.exact(text)?,
            Tactic::Auto | Tactic::Provable => {
                let effort = if *tactic == Tactic::Auto { Effort::USUAL } else { Effort::VERDICT_ONLY };
                match proof.decide(&goal, effort) {
                    Decision::Proved(filled) if *tactic == Tactic::Auto => *filled,
                    decision => {
                        self.notice = Some(notice_of(&decision).to_owned());
                        if let Decision::Refuted(model) = decision {
                            self.refutation = Some(Arc::new(model));
                        }
                        return Ok(());
                    }
                }
            }
        };
        self.continue_proof(filled.problem(), &goal, tactic);
        Ok(())
    }

    /// Adds the state in which a tactic has filled a goal. Then it chooses the next goal, or says that the proof is
    /// complete.
    fn continue_proof(&mut self, problem: &TypingProblem, goal: &Goal, tactic: &Tactic) {
        let before = self.state();
        let mut abbreviations = Abbreviations::clone(&before.abbreviations);
        for (name, value) in self.lemmas.usable_in(before.calculus) {
            abbreviations = abbreviations.with_definition(name, value);
        }
        // Lists are shown as `[a, b]`, unless the source text writes them with `::`.
        abbreviations.lists |= !before.input.to_open.source.text.contains("::");
        // The history labels the state with the tactic. Making it a `Name` interns the text, which gives a
        // `&'static str`.
        let label = Name::from(shorten(&tactic.to_string(), 24)).as_str();
        let state = State::start(before.calculus, problem.clone(), abbreviations, Arc::clone(&before.input), label);
        let state = State { starts_from_input_term: before.starts_from_input_term, has_filled_goals: true, ..state };
        let id = self.history.add(Some(self.current), state);
        self.arrive_at(id);
        if self.unfinished().is_some() {
            // Moving by 0 puts the cursor on the first goal at or after the place of the filled one.
            self.cursor = Some(goal.path.clone());
            return self.move_among_goals(0);
        }
        // A finished exercise becomes a lemma under its own name, unless that is "goal", the dummy name from `:goal`.
        let mut name = self.state().exercise_name().filter(|name| *name != "goal");
        if let Some(wanted_name) = name
            && self.name_proof(&wanted_name).is_err()
        {
            name = None;
        }
        self.notice = Some(match name {
            Some(name) => format!("the proof is complete; `:save` keeps it, and the next goal can `use {name}`"),
            None => "the proof is complete; `:name NAME` keeps it for the next goal".to_owned(),
        });
    }

    /// Keeps the current term as a lemma. A proof from hypotheses becomes a function of them. In a calculus without
    /// quantifiers the lemma loses its annotations, so that the lemma proves each instance of its formula.
    pub(super) fn name_proof(&mut self, name: &str) -> Result<(), CommandError> {
        let name = self.state().read_name(name)?;
        let State { calculus, is_typed, .. } = *self.state();
        let term = self.term();
        let hypotheses: Vec<Name> = term
            .free_variables()
            .into_iter()
            .filter(|variable| self.state().problem.assumptions.types.contains_key(variable))
            .collect();
        let can_be_closed = hypotheses.is_empty() || calculus.signature().has_binder(Form::Lam);
        if !is_typed
            || self.unfinished().is_some()
            || calculus.sort_of(term) != Sort::Term
            || term.size() > LARGEST_LEMMA
            || !can_be_closed
        {
            return Err(CommandError::NoProofToName);
        }
        let proof = if calculus.has_quantifiers() { term.clone() } else { term.without_annotations() };
        let abstracted = |body: Expr, hypothesis: Name| {
            let variable = |part: &Expr, depth| (*part == free(hypothesis)).then(|| bound(depth));
            let annotation =
                self.state().problem.assumptions.types.get(&hypothesis).filter(|_| calculus.has_quantifiers());
            lam(hypothesis, body.shift(1).rewrite(variable)).annotated(annotation.cloned())
        };
        let value = hypotheses.into_iter().rev().fold(proof, abstracted);
        self.lemmas.add(name, calculus, value);
        self.notice = Some(format!("named; in the next goal, `use {name}` makes a cut with it"));
        Ok(())
    }

    /// Makes a source text, ready to be opened, whose goal is the formula or sequent in `text`. The `type`s and `def`s
    /// of the current source text are copied into it.
    pub fn source_for_goal(&self, text: &str) -> Result<SourceToOpen, CommandError> {
        let State { calculus, input, starts_from_input_term, .. } = self.state();
        let options = ReadOptions {
            calculus: None,
            single_letter_names: false,
            treats_goals_as_terms: true,
            ..input.to_open.options
        };
        // `to_open.term` counts from 1, so `term - 1` is the index of the opened term.
        let declared =
            starts_from_input_term.then_some((&input.to_open.source, &*input.parsed_file, input.to_open.term - 1));
        let source = GoalText::new(text).to_goal_source(Some(calculus), options, declared);
        let source = source.map_err(|(_, error)| CommandError::Unreadable(error.message))?;
        Ok(SourceToOpen::new(source, options, self.state().library()))
    }
}
