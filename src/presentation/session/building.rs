//! Building a proof: the chosen goal, the moves that fill it, and the lemmas that finished proofs become.

use super::memo::GoalKey;
use super::{Command, Opening, Refused, Session, State};
use crate::logic::calculus::Calculus;
use crate::logic::notation::{Assignment, Printer, ReadOptions, Script, prelude};
use crate::logic::proving::{Argument, Decision, Effort, Goal, Misfit, Move, Offer, Statement, Unfinished};
use crate::logic::syntax::build::{free, lam, leaf};
use crate::logic::syntax::{Expr, Form, Name, Problem, Sort};
use crate::logic::verify::erased;
use crate::support::source::text::{inert, shorten};
use std::fmt;
use std::sync::Arc;

/// A larger proof cannot be named.
const LARGEST_LEMMA: usize = 20_000;
/// It marks the place of a goal while a term is written out. No text has it.
const PLACE_OF_GOAL: &str = "\u{0}";

/// The commands that work on a goal.
#[derive(Clone, Debug, PartialEq)]
pub enum Tactic {
    /// The name of a rule, and then perhaps a name or a formula.
    Apply(String),
    Use(String),
    Exact(String),
    Auto,
    /// Says whether the goal can still be proved.
    Provable,
}

impl fmt::Display for Tactic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = match self {
            Tactic::Apply(text) => format!("apply {text}"),
            Tactic::Use(name) => format!("use {name}"),
            Tactic::Exact(text) => format!("exact {text}"),
            Tactic::Auto => "auto".to_owned(),
            Tactic::Provable => "provable".to_owned(),
        };
        f.write_str(&inert(&line).replace('\n', " "))
    }
}

impl From<Move> for Tactic {
    fn from(action: Move) -> Tactic {
        match action {
            Move::Apply(rule) => Tactic::Apply(rule.to_owned()),
            Move::Use(name) => Tactic::Use(name.to_string()),
        }
    }
}

/// A finished proof that has been given a name. It is closed.
#[derive(Clone)]
pub struct Lemma {
    name: Name,
    calculus: &'static Calculus,
    value: Expr,
}

impl Session {
    /// The current term with its derivation, if it has goals.
    pub fn unfinished(&self) -> Option<&Unfinished> {
        self.state().unfinished.as_deref()
    }

    /// The goal at the cursor or after it, with how many come before it.
    pub fn goal(&self) -> Option<(usize, Goal)> {
        let proof = self.unfinished()?;
        let cursor = self.term().position(&self.cursor());
        let at_cursor =
            proof.open_inferences().enumerate().find(|(_, id)| proof.typing.derivation[*id].position >= cursor);
        at_cursor.or(proof.open_inferences().enumerate().next()).map(|(number, id)| (number, proof.goal(id)))
    }

    /// Puts the cursor on the goal that is so many after the chosen one.
    pub(super) fn choose_goal(&mut self, places: isize) {
        let Some((proof, (number, _))) = self.unfinished().zip(self.goal()) else { return };
        let wanted = (number as isize + places).rem_euclid(proof.open_inferences().count() as isize) as usize;
        let path = proof.open_inferences().nth(wanted).map(|id| proof.goal(id).path);
        self.cursor = path;
        self.display.follows = true;
        self.display.picked_offer = 0;
    }

    /// The lemmas of this session that the current calculus has the forms for, the latest last.
    fn lemmas(&self) -> impl DoubleEndedIterator<Item = (Name, Expr)> {
        let signature = self.state().calculus.signature();
        let own = self.lemmas.iter().filter(|lemma| signature.extends(lemma.calculus.signature()));
        Vec::from_iter(own.map(|lemma| (lemma.name, lemma.value.clone()))).into_iter()
    }

    /// The moves for the chosen goal. Of the definitions, it tries those that have a stated type.
    pub fn offers(&self) -> Arc<Vec<Offer>> {
        let Some((proof, (number, goal))) = self.unfinished().zip(self.goal()) else { return Arc::default() };
        let offers = self.memo.offers.get(GoalKey {
            state: self.history.stamp(self.current),
            goal: number,
            lemmas: self.lemmas.len(),
        });
        Arc::clone(offers.get_or_init(|| {
            let input = &self.state().input;
            let declared = &input.document.definitions[..input.document.items[input.opening.term - 1].declared];
            let defined = declared
                .iter()
                .filter(|own| own.sort == Sort::Term)
                .filter_map(|own| Some((own.name, own.value.clone()?)));
            let stated = defined.filter(|(_, value)| self.state().is_of_input && !value.ascriptions().is_empty());
            Arc::new(proof.offers(&goal, &Vec::from_iter(stated.chain(self.lemmas()))))
        }))
    }

    /// What `Enter` does: the picked move, or in the row after the last `auto`.
    pub(super) fn picked_tactic(&self) -> Tactic {
        self.offers().get(self.display.picked_offer).map_or(Tactic::Auto, |offer| offer.action.into())
    }

    fn read(&self, text: &str) -> Result<Expr, Refused> {
        self.read_term(text).map_err(|error| Refused::Unreadable(error.message))
    }

    /// Reads a text in the place of a goal, so that it has the goal's sort, its variables and the source's definitions.
    fn read_at(&self, proof: &Unfinished, goal: &Goal, text: &str) -> Result<Expr, Refused> {
        let whole = proof.problem().expr.replace(&goal.path, leaf(Form::Hole(PLACE_OF_GOAL.into())));
        let around = Printer::new(proof.calculus, Script::Ascii).text(&whole);
        // `(x)` would start a selection.
        let enclosed = if text.chars().all(char::is_alphanumeric) { text.to_owned() } else { format!("({text})") };
        let read = self.read(&around.replace(PLACE_OF_GOAL, &enclosed))?;
        let part = read.at(&goal.path).filter(|part| whole.replace(&goal.path, Expr::clone(part)) == read);
        let part =
            part.ok_or_else(|| Refused::Unreadable(format!("`{}` is no {}", shorten(text, 30), goal.sort.noun())))?;
        let lemma = |name: Name| self.lemmas().rfind(|(own, _)| *own == name && goal.hypothesis(&name).is_none());
        let part = part.rewrite(|part, _| if let Form::Free(name) = part.form() { Some(lemma(name)?.1) } else { None });
        match part.free_variables().into_iter().find(|name| !self.is_known_at(goal, *name)) {
            Some(name) => Err(Misfit::NoSuchName(name.to_string()).into()),
            None => Ok(part),
        }
    }

    /// A free name in a proof must have been assumed, or it would prove anything. A type may be any.
    fn is_known_at(&self, goal: &Goal, name: Name) -> bool {
        goal.hypothesis(&name).is_some()
            || self.state().calculus.has_quantifiers() && name.starts_with(char::is_uppercase)
    }

    fn read_formula(&self, text: &str) -> Result<Expr, Refused> {
        let ascribed = self.read(&format!("(? : {text})"))?;
        ascribed.ascriptions().first().cloned().ok_or_else(|| Refused::Unreadable("write a formula".to_owned()))
    }

    fn read_name(&self, text: &str) -> Result<Name, Refused> {
        let is_name = text.starts_with(char::is_alphabetic)
            && text.chars().all(|sign| sign.is_alphanumeric() || "_'".contains(sign))
            && !self.state().calculus.signature().is_keyword(text.into());
        is_name.then(|| text.into()).ok_or_else(|| Refused::Unreadable(format!("`{}` is no name", shorten(text, 30))))
    }

    fn applied(&self, proof: &Unfinished, goal: &Goal, text: &str) -> Result<Unfinished, Refused> {
        let (rule, rest) = super::table::split(text);
        let argument = match rest {
            "" => None,
            _ if proof.takes_formula(goal, rule)? => Some(Argument::Formula(self.read_formula(rest)?)),
            _ => Some(Argument::Name(self.read_name(rest)?)),
        };
        Ok(proof.apply(goal, rule, argument.as_ref())?)
    }

    /// The value of a lemma or of a definition.
    fn value_of(&self, name: &str) -> Option<Expr> {
        let input = &self.state().input;
        let declared = &input.document.definitions[..input.document.items[input.opening.term - 1].declared];
        let of_prelude = if input.opening.options.prelude { prelude::definitions(self.state().calculus) } else { &[] };
        let mut all = of_prelude.iter().chain(declared).filter(|_| self.state().is_of_input);
        let defined = || all.rfind(|own| own.name == name && own.sort == Sort::Term)?.value.clone();
        self.lemmas().rfind(|(own, _)| *own == name).map(|(_, value)| value).or_else(defined)
    }

    pub(super) fn carry_out(&mut self, tactic: &Tactic) -> Result<(), Refused> {
        let proof = self.state().unfinished.clone().ok_or(Refused::NoGoal)?;
        let (_, goal) = self.goal().ok_or(Refused::NoGoal)?;
        let filled = match tactic {
            Tactic::Apply(text) => self.applied(&proof, &goal, text)?,
            Tactic::Use(name) => proof.use_name(&goal, name, self.value_of(name).as_ref())?,
            Tactic::Exact(text) => {
                let filling = self.read_at(&proof, &goal, text)?;
                proof.filled(&goal, &filling).ok_or_else(|| proof.clash(&goal, &filling))?
            }
            Tactic::Auto | Tactic::Provable => {
                let effort = if *tactic == Tactic::Auto { Effort::USUAL } else { Effort::VERDICT_ONLY };
                match proof.decide(&goal, effort) {
                    Decision::Proved(filled) if *tactic == Tactic::Auto => *filled,
                    decision => {
                        self.report(decision);
                        return Ok(());
                    }
                }
            }
        };
        self.go_on_with(filled.problem(), &goal, tactic);
        Ok(())
    }

    fn report(&mut self, decision: Decision) {
        self.notice = Some(match decision {
            Decision::Proved(_) => "this goal can be proved; `a` proves it".to_owned(),
            Decision::Unknown => "unknown: the search ended without a proof or a refutation".to_owned(),
            Decision::Refuted(model) => {
                self.refutation = Some(Arc::new(model));
                "this goal has no proof; `u` takes the last move back".to_owned()
            }
        });
    }

    fn go_on_with(&mut self, problem: &Problem, goal: &Goal, tactic: &Tactic) {
        let before = self.state();
        let mut written =
            self.lemmas().fold(crate::logic::notation::Written::clone(&before.written), |written, (name, value)| {
                written.with_definition(name, value)
            });
        written.lists |= !before.input.opening.source.text.contains("::");
        let why = Name::from(shorten(&tactic.to_string(), 24)).as_str();
        let state = State::start(before.calculus, problem.clone(), written, Arc::clone(&before.input), why);
        let state = State { is_of_input: before.is_of_input, is_built: true, ..state };
        let id = self.history.add(Some(self.current), state);
        self.arrive(id);
        if self.unfinished().is_some() {
            self.cursor = Some(goal.path.clone());
            return self.choose_goal(0);
        }
        let name = self.exercise_name().filter(|name| *name != "goal" && self.name_proof(name).is_ok());
        self.notice = Some(match name {
            Some(name) => format!("the proof is complete; `:save` keeps it, and the next goal can `use {name}`"),
            None => "the proof is complete; `:name NAME` keeps it for the next goal".to_owned(),
        });
    }

    /// The name after `prove`, if the term is the proof of such an exercise.
    pub(super) fn exercise_name(&self) -> Option<Name> {
        let input = Some(&self.state().input).filter(|_| self.state().is_of_input)?;
        let exercise =
            input.document.exercises.iter().find(|exercise| exercise.item == Some(input.opening.term - 1))?;
        matches!(exercise.task, Assignment::Proof { .. }).then_some(exercise.name)
    }

    /// A proof from hypotheses becomes a function of them. Without quantifiers it loses its annotations, so that it
    /// proves each instance of its formula.
    pub(super) fn name_proof(&mut self, name: &str) -> Result<(), Refused> {
        let name = self.read_name(name)?;
        let State { calculus, is_typed, .. } = *self.state();
        let term = self.term();
        let hypotheses: Vec<Name> = term
            .free_variables()
            .into_iter()
            .filter(|own| self.state().problem.assumptions.types.contains_key(own))
            .collect();
        let can_be_closed = hypotheses.is_empty() || calculus.signature().has_binder(Form::Lam);
        if !is_typed
            || self.unfinished().is_some()
            || calculus.sort_of(term) != Sort::Term
            || term.size() > LARGEST_LEMMA
            || !can_be_closed
        {
            return Err(Refused::NoProofToName);
        }
        let proof = if calculus.has_quantifiers() { term.clone() } else { erased(term, &mut || true) };
        let abstracted = |body: Expr, hypothesis: Name| {
            let variable =
                |part: &Expr, depth| (*part == free(hypothesis)).then(|| crate::logic::syntax::build::bound(depth));
            let annotation =
                self.state().problem.assumptions.types.get(&hypothesis).filter(|_| calculus.has_quantifiers());
            lam(hypothesis, body.shift(1).rewrite(variable)).annotated(annotation.cloned())
        };
        let value = hypotheses.into_iter().rev().fold(proof, abstracted);
        self.lemmas.push_back_mut(Lemma { name, calculus, value });
        self.notice = Some(format!("named; in the next goal, `use {name}` makes a cut with it"));
        Ok(())
    }

    /// What opens a formula or a sequent as a goal, with the `type`s and `def`s of the current text.
    pub fn opening_of_goal(&self, text: &str) -> Result<Opening, Refused> {
        let State { calculus, input, is_of_input, .. } = self.state();
        let options = ReadOptions { calculus: None, letters: false, opens_goals: true, ..input.opening.options };
        let declared = is_of_input.then_some((&input.opening.source, &*input.document, input.opening.term - 1));
        let source = Statement::new(text).opened(Some(calculus), options, declared);
        let source = source.map_err(|(_, error)| Refused::Unreadable(error.message))?;
        Ok(Opening::new(source, options, self.state().library()))
    }
}

impl From<Tactic> for Command {
    fn from(tactic: Tactic) -> Command {
        Command::Tactic(tactic)
    }
}
