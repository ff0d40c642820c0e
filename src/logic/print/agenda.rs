//! The *agenda* is the printer's explicit stack, which lets it print a deep expression without deep recursion.
//!
//! To print a node, the printer schedules a task for each symbol and each child, from left to right. The tasks before
//! the first large child are performed at once. That child and all later tasks wait on the agenda.

use super::{ExprWriter, PrintTask, PrintedNode, Sink};

/// A part with fewer nodes than this is printed by plain recursion.
const SHALLOW_SIZE: usize = 16;

impl<'e, S: Sink> ExprWriter<'_, 'e, S> {
    /// Performs a task at once, unless the task prints a large part or must wait behind such a task.
    #[inline(always)]
    pub(super) fn schedule(&mut self, task: PrintTask<'e, S::Tag>) {
        // `Open` and `Close` delimit a group for line breaking. A sink without tags collects only text, and needs none.
        if !S::HAS_TAGS && matches!(task, PrintTask::Open | PrintTask::Close) {
            return;
        }
        // `Bare` is the task that prints a node, without any parentheses around it.
        // The size of a node leaves out its annotations, so an annotated node counts as large.
        let is_large = matches!(task, PrintTask::Bare(PrintedNode { expr, .. })
            if expr.size() >= SHALLOW_SIZE || expr.annotations().is_some());
        // The tasks past `earlier_task_count` are those that the current node has already put on the agenda.
        let is_behind_waiting_task = self.agenda.len() > self.earlier_task_count;
        if is_large || is_behind_waiting_task { self.agenda.push(task) } else { self.perform(task) }
    }

    #[inline(always)]
    fn perform(&mut self, task: PrintTask<'e, S::Tag>) {
        match task {
            PrintTask::Bare(node) => self.write_bare(node),
            PrintTask::Piece(text, tag) => {
                self.is_at_start = false;
                self.sink.piece(text.into(), tag);
            }
            // A firm space becomes a line break whenever its group does not fit on one line.
            PrintTask::Space(is_firm, tag) => self.sink.space(is_firm, tag),
            PrintTask::Open => self.sink.open(),
            PrintTask::Close => self.sink.close(),
            PrintTask::Bind(name) => self.scope.push(name),
            PrintTask::Unbind(count) => self.scope.truncate(self.scope.len() - count),
        }
    }

    /// Performs the tasks that wait on the agenda, until none is left.
    pub(super) fn finish(&mut self) {
        loop {
            // The last node has pushed its tasks from left to right, and the leftmost must be popped first.
            self.agenda[self.earlier_task_count..].reverse();
            let Some(task) = self.agenda.pop() else { return };
            self.earlier_task_count = self.agenda.len();
            self.perform(task);
        }
    }
}
