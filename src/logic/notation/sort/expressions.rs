//! Expressions of every sort. A chain of arguments, elements or binders needs no brackets to be long, so the work is
//! kept on a stack of its own.

use super::binders::Binding;
use super::{Goals, Sorted, Sorter};
use crate::logic::calculus::NODES_PER_APPLICATION;
use crate::logic::matcher::{Instance, LET, Phrase, PieceKind, Root};
use crate::logic::notation::prelude::NEWER_NAME;
use crate::logic::syntax::{Expr, Form, Name, Sort};
use crate::support::limit::{Limit, deep};
use crate::support::source::{Diagnostic, Span};

/// Each ascription is compared with those before it.
const MOST_ASCRIPTIONS: usize = 100;

pub enum Task<'a> {
    Read(Phrase<'a>, Sort),
    /// The argument of the last value. Whether it is a type can depend on the names that the function has used.
    Argument(Phrase<'a>),
    /// The last values are the children of this form, which the phrase spells.
    Build(Form, Phrase<'a>),
    /// The variables that the innermost binding has over this child come into scope, and leave it.
    Enter(usize),
    Leave(usize),
    /// The last values are the children of the innermost binding.
    BuildBinding,
    /// The last value, of this sort, has this type.
    Ascribe(Phrase<'a>, Sort),
    EndLet(Name, Sort),
    /// The last value is the argument of the one before it.
    Apply,
}

#[derive(Default)]
pub struct Agenda<'a> {
    /// The next comes last.
    pub tasks: Vec<Task<'a>>,
    pub values: Vec<Expr>,
    pub bindings: Vec<Binding<'a>>,
}

impl Agenda<'_> {
    fn node(&mut self, form: Form) -> Expr {
        let first = self.values.len() - form.arity();
        let mut children = self.values.drain(first..);
        Expr::built(form, |_| children.next().expect("each part has been read"))
    }

    /// Whether the phrase that is being read is all that there is, or the function of an application.
    fn is_at_head(&self, phrase: Phrase) -> bool {
        match self.tasks.iter().rev().find(|task| !matches!(task, Task::Read(..))) {
            None | Some(Task::Argument(_) | Task::Build(Form::Cut, _)) => true,
            Some(Task::Build(Form::GApp, whole)) => whole.span().start == phrase.span().start,
            Some(_) => false,
        }
    }

    fn last(&mut self) -> Expr {
        self.values.pop().expect("each part has been read")
    }
}

impl<'a> Sorter<'a> {
    /// What a phrase is, where something of this sort must come.
    pub fn expr(&mut self, phrase: Phrase<'a>, sort: Sort) -> Sorted {
        self.carry_out(Agenda { tasks: vec![Task::Read(phrase, sort)], ..Agenda::default() })
    }

    pub fn carry_out(&mut self, mut agenda: Agenda<'a>) -> Sorted {
        let mark = self.scope.mark();
        let done = deep(|| {
            while let Some(task) = agenda.tasks.pop() {
                self.perform(task, &mut agenda)?;
            }
            Ok(agenda.last())
        });
        done.inspect_err(|_| self.scope.unwind(mark))
    }

    #[inline(always)]
    fn perform(&mut self, task: Task<'a>, agenda: &mut Agenda<'a>) -> Result<(), Diagnostic> {
        let value = match task {
            Task::Read(phrase, sort) => return self.read(phrase, sort, agenda),
            Task::Argument(phrase) => return self.argument(phrase, agenda),
            Task::Enter(child) => {
                return agenda.bindings.last_mut().map_or(Ok(()), |binding| self.enter(binding, child));
            }
            Task::Leave(child) => {
                agenda.bindings.last_mut().into_iter().for_each(|binding| self.leave(binding, child));
                return Ok(());
            }
            Task::EndLet(name, sort) => {
                self.pop(name, sort);
                return Ok(());
            }
            Task::Build(form, _) => agenda.node(form),
            Task::BuildBinding => {
                let Some(Binding { form, annotation, .. }) = agenda.bindings.pop() else { return Ok(()) };
                agenda.node(form).annotated(annotation)
            }
            Task::Ascribe(ty, sort) => self.ascribe(agenda.last(), sort, ty)?,
            Task::Apply => {
                let argument = agenda.last();
                self.calculus.apply(&agenda.last(), &argument)
            }
        };
        agenda.values.push(value);
        Ok(())
    }

    /// Parentheses, `let` and `: A` mean the same in every sort.
    fn read(&mut self, outer: Phrase<'a>, sort: Sort, agenda: &mut Agenda<'a>) -> Result<(), Diagnostic> {
        let mut phrase = outer;
        loop {
            if let Some(name) = phrase.name().filter(|name| self.may_be_name(*name, sort)) {
                self.scope.is_operand = name == NEWER_NAME && !agenda.is_at_head(phrase);
                agenda.values.push(self.named(name, phrase.span(), sort)?);
                return Ok(());
            }
            if phrase.only().is_some_and(|piece| piece.kind == PieceKind::Punctuation && piece.text == "?")
                && sort != Sort::Type
                && (self.is_in_proof || self.goals != Goals::OnlyInProofs)
            {
                self.has_goals = true;
                agenda.values.push(Expr::new(Form::Goal(0), []));
                return Ok(());
            }
            if sort == Sort::Term && self.scope.prelude.is_some() && self.conditional(phrase, agenda)? {
                return Ok(());
            }
            match self.matcher().root(phrase, sort)? {
                Root::Enclosed(inside) => phrase = inside,
                Root::Form(instance) => return self.form(instance, phrase, agenda),
                Root::Ascribed(inner, ty) if sort != Sort::Type => {
                    agenda.tasks.extend([Task::Ascribe(ty, sort), Task::Read(inner, sort)]);
                    return Ok(());
                }
                Root::Unknown(0) if phrase.pieces.first().is_some_and(|first| first.is(LET)) && sort != Sort::Type => {
                    return self.let_in(phrase, sort, agenda);
                }
                Root::Atom
                    if let Some(numeral) =
                        phrase.only().filter(|piece| piece.kind == PieceKind::Numeral && sort == Sort::Term) =>
                {
                    // Too many digits are past the size limit anyway.
                    let n = numeral.text.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap_or(u32::MAX);
                    agenda.values.push(self.numeral(n, numeral.span())?);
                    return Ok(());
                }
                root => return Err(self.misfit(&root, [outer, phrase], sort, &agenda.tasks)),
            }
        }
    }

    /// Where a sort has no variables, only the name of a definition can stand for something of it.
    #[inline]
    fn may_be_name(&self, name: Name, sort: Sort) -> bool {
        self.calculus.signature().has_variables(sort) || self.declared_sort(name) == sort
    }

    #[inline]
    fn named(&mut self, name: Name, span: Span, sort: Sort) -> Sorted {
        if sort == Sort::Type {
            self.refuse_domain(name, &span)?;
        }
        self.name(name, span, sort)
    }

    fn form(
        &mut self,
        mut instance: Instance<'a>,
        phrase: Phrase<'a>,
        agenda: &mut Agenda<'a>,
    ) -> Result<(), Diagnostic> {
        if !instance.binders.is_empty() {
            return self.open_binding(instance, agenda);
        }
        match instance.production.form {
            Form::App | Form::TypeApp => {
                self.note_lone_argument(instance.parts[0]);
                agenda.tasks.extend([Task::Argument(instance.parts[1]), Task::Read(instance.parts[0], Sort::Term)]);
                return Ok(());
            }
            Form::Cons => self.unbracket_element(&mut instance),
            _ => {}
        }
        agenda.tasks.push(Task::Build(instance.production.form, phrase));
        let parts = instance.parts.iter().enumerate().rev();
        agenda.tasks.extend(parts.map(|(child, part)| Task::Read(*part, instance.production.sort_of_part(child))));
        Ok(())
    }

    pub fn ascribe(&mut self, expr: Expr, sort: Sort, ty: Phrase<'a>) -> Sorted {
        if sort == Sort::CoTerm || sort == Sort::Command && !self.calculus.typing().has_right(sort) {
            return Err(ty.error(format!("only a term can be given a type here, and this follows a {}", sort.noun())));
        }
        if expr.ascriptions().len() >= MOST_ASCRIPTIONS {
            let message = format!("this is past the limit of {MOST_ASCRIPTIONS} different types on one expression");
            return Err(ty.error(message).past_limit());
        }
        Ok(expr.ascribed(self.written_type(ty)?))
    }

    pub fn numeral(&mut self, n: u32, span: Span) -> Sorted {
        if self.calculus.kin().is_none() {
            let message =
                format!("{} has no Church numerals, since it lacks the forms of the λ-calculus", self.calculus.id);
            return Err(Diagnostic::at(span, message));
        }
        // A few digits make millions of nodes, so the numerals of an input share one limit.
        self.numeral_nodes += 1 + n as usize * NODES_PER_APPLICATION;
        Limit::Expression
            .admit(self.numeral_nodes)
            .map_err(|limit| Diagnostic::at(span, limit.to_string()).past_limit())?;
        Ok(self.calculus.numeral(n))
    }
}
