//! The agenda is the explicit stack with which syntax trees are built, so that a deep expression needs no recursion.
//!
//! It works as a stack machine. For `u :: l`, two `Read` tasks each parse a [`Phrase`] (a slice of the input) and push
//! the resulting expression on the stack of values. A `Build` task then replaces those two values by their parent.

use crate::logic::matcher::{Phrase, Variable};
use crate::logic::syntax::{Expr, Form, Name, Sort};
use smallvec::SmallVec;

/// A node that binds variables, and whose children are still being parsed.
pub struct Binding<'a> {
    /// The form of the node. A `λ` still becomes a `Λ` if its variable turns out to be used as a type.
    pub form: Form,
    /// The type or kind that is written on the variable.
    pub annotation: Option<Expr>,
    pub variables: SmallVec<[Variable<'a>; 1]>,
    /// How many uses of free names came before the node's body. The count tells which uses lie inside the body.
    pub earlier_free_use_count: usize,
}

pub enum BuildTask<'a> {
    /// Reads a phrase as an expression of this sort, and adds the expression to the values.
    Read(Phrase<'a>, Sort),
    /// Reads the argument of an application, whose function is the last value. The argument is classified as a term or
    /// a type only after the function has been read, because a free name keeps the sort of its first use.
    Argument(Phrase<'a>),
    /// Builds a node of this form, with the last values as its children. The phrase is the node's text, for use in
    /// errors.
    Build(Form, Phrase<'a>),
    /// Brings into scope the variables that the innermost binding binds in the child with this index.
    Enter(usize),
    /// Takes the variables of the matching `Enter` out of scope, after the child has been read.
    Leave(usize),
    /// Builds the innermost binding, with the last values as its children.
    BuildBinding,
    /// Reads the phrase as the `A` of `(t : A)`, and ascribes it to the last value. The sort is that of the value.
    Ascribe(Phrase<'a>, Sort),
    /// Takes the abbreviation of a `let` out of scope.
    EndLet(Name, Sort),
    /// Applies the second-last value to the last value.
    Apply,
}

#[derive(Default)]
pub struct Agenda<'a> {
    /// The tasks that remain. The next task is the last in the list.
    pub tasks: Vec<BuildTask<'a>>,
    /// The expressions that have been read, and are not yet part of a node.
    pub values: Vec<Expr>,
    /// The binding nodes whose children are being parsed, outermost first.
    pub bindings: Vec<Binding<'a>>,
}

impl Agenda<'_> {
    /// Builds a node of this form, and takes its children from the end of the values.
    pub fn build_node(&mut self, form: Form) -> Expr {
        let first = self.values.len() - form.arity();
        let mut children = self.values.drain(first..);
        Expr::from_child_fn(form, |_| children.next().expect("each part has been read"))
    }

    /// Whether the phrase that is being read is the whole expression, or the function of an application.
    pub fn is_at_head(&self, phrase: Phrase) -> bool {
        // The pending `Read` tasks are the phrase's later siblings, so the first other task belongs to its parent.
        match self.tasks.iter().rev().find(|task| !matches!(task, BuildTask::Read(..))) {
            None | Some(BuildTask::Argument(_) | BuildTask::Build(Form::Cut, _)) => true,
            // In `t(u, x.v)`, the function `t` is the only child that starts where the whole phrase starts.
            Some(BuildTask::Build(Form::GeneralisedApp, whole)) => whole.span().start == phrase.span().start,
            Some(_) => false,
        }
    }

    pub fn pop_value(&mut self) -> Expr {
        self.values.pop().expect("each part has been read")
    }
}
