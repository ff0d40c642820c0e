//! The explicit stack on which the sorter keeps its work.

use crate::logic::matcher::{Phrase, Variable};
use crate::logic::syntax::{Expr, Form, Name, Sort};
use smallvec::SmallVec;

/// A node that binds, whose parts are being read.
pub struct Binding<'a> {
    /// The form of the node. A `λ` may still turn out to be a `Λ`.
    pub form: Form,
    pub annotation: Option<Expr>,
    pub variables: SmallVec<[Variable<'a>; 1]>,
    /// How many uses of free names came before the node's body.
    pub free_uses_before: usize,
}

pub enum SortTask<'a> {
    /// Reads a phrase as an expression of this sort, and adds the expression to the values.
    Read(Phrase<'a>, Sort),
    /// Reads the argument of the last value. Whether the argument is a type can depend on the names that the function
    /// has used.
    Argument(Phrase<'a>),
    /// Builds this form, which the phrase spells, with the last values as its children.
    Build(Form, Phrase<'a>),
    /// `Enter` brings the variables that the innermost binding has over this child into scope, and `Leave` takes them
    /// out.
    Enter(usize),
    Leave(usize),
    /// Builds the innermost binding, with the last values as its children.
    BuildBinding,
    /// Ascribes this type to the last value, which is of this sort.
    Ascribe(Phrase<'a>, Sort),
    /// Takes the abbreviation of a `let` out of scope.
    EndLet(Name, Sort),
    /// Applies the last value but one to the last value.
    Apply,
}

#[derive(Default)]
pub struct Agenda<'a> {
    /// The tasks that remain. The next task is the last in the list.
    pub tasks: Vec<SortTask<'a>>,
    /// The expressions that have been read, and are not yet part of a node.
    pub values: Vec<Expr>,
    pub bindings: Vec<Binding<'a>>,
}

impl Agenda<'_> {
    /// Builds a node of this form, and takes its children from the end of the values.
    pub fn build_node(&mut self, form: Form) -> Expr {
        let first = self.values.len() - form.arity();
        let mut children = self.values.drain(first..);
        Expr::built(form, |_| children.next().expect("each part has been read"))
    }

    /// Whether the phrase that is being read is the whole expression, or the function of an application.
    pub fn is_at_head(&self, phrase: Phrase) -> bool {
        match self.tasks.iter().rev().find(|task| !matches!(task, SortTask::Read(..))) {
            None | Some(SortTask::Argument(_) | SortTask::Build(Form::Cut, _)) => true,
            Some(SortTask::Build(Form::GApp, whole)) => whole.span().start == phrase.span().start,
            Some(_) => false,
        }
    }

    pub fn pop_value(&mut self) -> Expr {
        self.values.pop().expect("each part has been read")
    }
}
