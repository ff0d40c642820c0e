//! Parsing an expression of any sort from a [`Phrase`], a slice of the input whose brackets have been paired.
//!
//! A text such as `a :: b :: c :: …` makes a very deep tree without any brackets. So the work is kept on an explicit
//! stack, the [`Agenda`], and not on the call stack.

use super::agenda::{Agenda, Binding, BuildTask};
use super::{ExprResult, Goals, TreeBuilder};
use crate::logic::calculus::NODES_PER_APPLICATION;
use crate::logic::matcher::{LET, MatchedForm, Phrase, Root, TokenTreeKind};
use crate::logic::notation::prelude_names::Z_COMBINATOR;
use crate::logic::syntax::{Expr, Form, Name, Sort};
use crate::support::limit::{Limit, with_stack_guard};
use crate::support::source::{Diagnostic, Span};

/// The maximum number of ascriptions `: A` on one expression. The limit exists because each new ascription is compared
/// with all the earlier ones.
const MOST_ASCRIPTIONS: usize = 100;

impl<'a> TreeBuilder<'a> {
    /// Parses a phrase as an expression of this sort.
    pub fn expr(&mut self, phrase: Phrase<'a>, sort: Sort) -> ExprResult {
        self.run_agenda(Agenda { tasks: vec![BuildTask::Read(phrase, sort)], ..Agenda::default() })
    }

    /// Performs all the tasks, and returns the expression that they build. After an error, the scope is restored.
    pub fn run_agenda(&mut self, mut agenda: Agenda<'a>) -> ExprResult {
        let checkpoint = self.scope.checkpoint();
        let result = with_stack_guard(|| {
            while let Some(task) = agenda.tasks.pop() {
                self.perform(task, &mut agenda)?;
            }
            Ok(agenda.pop_value())
        });
        result.inspect_err(|_| self.scope.unwind(checkpoint))
    }

    #[inline(always)]
    fn perform(&mut self, task: BuildTask<'a>, agenda: &mut Agenda<'a>) -> Result<(), Diagnostic> {
        let value = match task {
            BuildTask::Read(phrase, sort) => return self.read(phrase, sort, agenda),
            BuildTask::Argument(phrase) => return self.read_argument(phrase, agenda),
            BuildTask::Enter(child_index) => {
                if let Some(binding) = agenda.bindings.last_mut() {
                    self.enter_child(binding, child_index);
                }
                return Ok(());
            }
            BuildTask::Leave(child_index) => {
                if let Some(binding) = agenda.bindings.last_mut() {
                    self.leave_child(binding, child_index);
                }
                return Ok(());
            }
            BuildTask::EndLet(name, sort) => {
                self.pop_meaning(name, sort);
                return Ok(());
            }
            BuildTask::Build(form, _) => agenda.build_node(form),
            BuildTask::BuildBinding => {
                let Some(Binding { form, annotation, .. }) = agenda.bindings.pop() else { return Ok(()) };
                agenda.build_node(form).annotated(annotation)
            }
            BuildTask::Ascribe(ty, sort) => self.ascribe(agenda.pop_value(), sort, ty)?,
            BuildTask::Apply => {
                let argument = agenda.pop_value();
                self.calculus.apply(&agenda.pop_value(), &argument)
            }
        };
        agenda.values.push(value);
        Ok(())
    }

    /// Reads the root of a phrase, and puts its parts on the agenda. Parentheses, `let` and `: A` are handled here,
    /// since they mean the same in every sort.
    fn read(&mut self, outer: Phrase<'a>, sort: Sort, agenda: &mut Agenda<'a>) -> Result<(), Diagnostic> {
        let mut phrase = outer;
        loop {
            if let Some(name) = phrase.name().filter(|name| self.may_be_name(*name, sort)) {
                // `Z` is the built-in combinator only where it is applied or stands alone. Elsewhere it is a free name.
                self.scope.is_at_unapplied_z = name == Z_COMBINATOR && !agenda.is_at_head(phrase);
                agenda.values.push(self.read_name(name, phrase.span(), sort)?);
                return Ok(());
            }
            // A `?` is a goal, which is a part that is yet to be found.
            let is_question_mark =
                phrase.only_tree().is_some_and(|tree| tree.kind == TokenTreeKind::Punctuation && tree.text == "?");
            let may_be_goal = sort != Sort::Type && (self.is_in_proof || self.goals != Goals::OnlyInProofs);
            if is_question_mark && may_be_goal {
                self.has_goals = true;
                agenda.values.push(Expr::new(Form::Goal(0), []));
                return Ok(());
            }
            // With the prelude of built-in definitions, `if t then u else v` stands for `if t u v`.
            if sort == Sort::Term && self.scope.prelude.is_some() && self.read_if_conditional(phrase, agenda)? {
                return Ok(());
            }
            match self.matcher().root(phrase, sort)? {
                Root::Enclosed(inside) => phrase = inside,
                Root::Form(matched) => return self.schedule_form(matched, phrase, agenda),
                Root::Ascribed(inner, ty) if sort != Sort::Type => {
                    agenda.tasks.extend([BuildTask::Ascribe(ty, sort), BuildTask::Read(inner, sort)]);
                    return Ok(());
                }
                // `let … in` is not a constructor of the calculus, so the matcher reports token 0 as unknown.
                Root::Unknown(0) if phrase.trees.first().is_some_and(|first| first.is(LET)) && sort != Sort::Type => {
                    return self.read_let_in(phrase, sort, agenda);
                }
                Root::Atom
                    if let Some(numeral) =
                        phrase.only_tree().filter(|tree| tree.kind == TokenTreeKind::Numeral && sort == Sort::Term) =>
                {
                    // A number that does not fit in `u32` becomes `u32::MAX`, which the size limit then refuses.
                    let n = numeral.text.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap_or(u32::MAX);
                    agenda.values.push(self.numeral(n, numeral.span())?);
                    return Ok(());
                }
                root => return Err(self.unmatched_phrase_error(&root, [outer, phrase], sort, &agenda.tasks)),
            }
        }
    }

    /// Whether a name can stand for something of this sort. A sort such as commands has no variables, so there the name
    /// must be that of a definition.
    #[inline]
    fn may_be_name(&self, name: Name, sort: Sort) -> bool {
        self.calculus.signature().has_variables(sort) || self.declared_sort(name) == sort
    }

    #[inline]
    fn read_name(&mut self, name: Name, span: Span, sort: Sort) -> ExprResult {
        if sort == Sort::Type {
            // A domain is a kind, such as `Prop`, and cannot stand where a type must come.
            self.reject_domain(name, &span)?;
        }
        self.resolve(name, span, sort)
    }

    /// Pushes the tasks that parse the children of a form, and then build its node.
    fn schedule_form(
        &mut self,
        mut matched: MatchedForm<'a>,
        phrase: Phrase<'a>,
        agenda: &mut Agenda<'a>,
    ) -> Result<(), Diagnostic> {
        if !matched.binders.is_empty() {
            return self.open_binding(matched, agenda);
        }
        match matched.production.form {
            // `t u` and `t A` look alike, so the choice between them waits until `t` has been read.
            Form::App | Form::TypeApp => {
                // In `f (x) y`, a sequent calculus would take `(x)` for a binder, which may deserve a warning.
                self.note_lone_argument(matched.parts[0]);
                agenda
                    .tasks
                    .extend([BuildTask::Argument(matched.parts[1]), BuildTask::Read(matched.parts[0], Sort::Term)]);
                return Ok(());
            }
            // `[A] :: l`, where `A` is a type, is read as `A :: l`.
            Form::Cons => self.unbracket_element(&mut matched),
            _ => {}
        }
        agenda.tasks.push(BuildTask::Build(matched.production.form, phrase));
        let parts = matched.parts.iter().enumerate().rev();
        agenda.tasks.extend(
            parts.map(|(child_index, part)| BuildTask::Read(*part, matched.production.sort_of_part(child_index))),
        );
        Ok(())
    }

    /// Builds `(expr : ty)`, where `expr` is of this sort. A command may have a type only if the calculus's typing
    /// rules give commands one.
    pub fn ascribe(&mut self, expr: Expr, sort: Sort, ty: Phrase<'a>) -> ExprResult {
        let is_command_without_type = sort == Sort::Command && !self.calculus.typing().has_right(sort);
        if sort == Sort::CoTerm || is_command_without_type {
            return Err(ty.error(format!("only a term can be given a type here, and this follows a {}", sort.noun())));
        }
        if expr.ascriptions().len() >= MOST_ASCRIPTIONS {
            let message = format!("this is past the limit of {MOST_ASCRIPTIONS} different types on one expression");
            return Err(ty.error(message).marked_as_too_large());
        }
        Ok(expr.ascribed(self.written_type(ty)?))
    }

    /// Builds the Church numeral for `n`.
    pub fn numeral(&mut self, n: u32, span: Span) -> ExprResult {
        // A calculus has a spectrum base if it has the forms of λ, or of one of the built-in sequent calculi.
        if self.calculus.spectrum_base().is_none() {
            let message =
                format!("{} has no Church numerals, since it lacks the forms of the λ-calculus", self.calculus.id);
            return Err(Diagnostic::at(span, message));
        }
        // A few digits can make millions of nodes, so the size limit applies to the sum of all the numerals in the
        // input.
        self.numeral_node_count += 1 + n as usize * NODES_PER_APPLICATION;
        Limit::Expression
            .check_node_count(self.numeral_node_count)
            .map_err(|limit| Diagnostic::at(span, limit.to_string()).marked_as_too_large())?;
        Ok(self.calculus.numeral(n))
    }
}
