//! The printer's own stack. A form says what it consists of, in order. That is written at once up to
//! its first large part, and from there on it waits its turn here. So depth costs no recursion.

use super::{Node, Sink, Writer};
use crate::logic::syntax::Name;

/// A part with fewer nodes is printed by plain recursion.
const SMALL: usize = 16;

pub enum Task<'e, Tag> {
    Bare(Node<'e>),
    Piece(&'static str, Tag),
    /// With whether it is firm.
    Space(bool, Tag),
    Open,
    Close,
    Bind(Name),
    /// Leaves this many binders.
    Unbind(usize),
}

impl<'e, S: Sink> Writer<'_, 'e, S> {
    #[inline(always)]
    pub(super) fn then(&mut self, task: Task<'e, S::Tag>) {
        if !S::HAS_TAGS && matches!(task, Task::Open | Task::Close) {
            return;
        }
        let is_large = matches!(task, Task::Bare(node) if node.expr.size() >= SMALL || node.expr.note().is_some());
        if is_large || self.agenda.len() > self.waiting { self.agenda.push(task) } else { self.perform(task) }
    }

    #[inline(always)]
    fn perform(&mut self, task: Task<'e, S::Tag>) {
        match task {
            Task::Bare(node) => self.bare(node),
            Task::Piece(text, tag) => {
                self.is_first = false;
                self.sink.piece(text.into(), tag);
            }
            Task::Space(is_firm, tag) => self.sink.space(is_firm, tag),
            Task::Open => self.sink.open(),
            Task::Close => self.sink.close(),
            Task::Bind(name) => self.scope.push(name),
            Task::Unbind(count) => self.scope.truncate(self.scope.len() - count),
        }
    }

    pub(super) fn finish(&mut self) {
        loop {
            self.agenda[self.waiting..].reverse();
            let Some(task) = self.agenda.pop() else { return };
            self.waiting = self.agenda.len();
            self.perform(task);
        }
    }
}
