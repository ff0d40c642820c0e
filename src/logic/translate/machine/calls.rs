//! This file runs a call on the right side of a translation's clause.
//!
//! In the clause `({c} : G, K) = (c : s(G), K)`, the right side is a *call* whose *subject* is `c`. A call is
//! *unfolded* when it is replaced by the right side of the first clause that matches its subject. Otherwise it stays in
//! the result as it is written, in *colon notation*. A subject may be *elided*, which means that a placeholder stands
//! for it.

use super::{ActiveClause, Built, ClauseSite, Environment, Machine, Stuck, Value};
use crate::logic::syntax::{Depth, Expr, Form, Index, Mark, Role};
use crate::logic::theory::{Call, ClauseBody, ClauseFunction, ClauseSubject, ImageVariables};
use crate::logic::translate::image::Image;
use crate::support::limit::NODES;
use crate::support::source::Span;

/// The clauses are taken to loop for ever after this many nested calls that reach no smaller subject.
const MOST_CALLS_WITHOUT_SHRINKING: u32 = 100;

impl<'a> Machine<'a> {
    /// Builds the innermost call in colon notation, which shows at most the last two arguments.
    #[inline(never)]
    fn in_colon_notation<I: Image>(&mut self, function: ClauseFunction, parameters: Environment) -> Built<I> {
        let frame = &self.frames[self.frames.len() - 1];
        let mark = Mark::new(Role::Plain, frame.origin);
        let source = match frame.subject.form() {
            form @ Form::Free(_) => I::node(form, [], mark),
            _ => I::from_expr(&self.moved_into_image(frame.depth, &frame.subject)),
        };
        let mut argument = |index: Index| self.value::<I>(self.look_up(parameters, index));
        Ok(match function {
            ClauseFunction::Bar | ClauseFunction::Colon(0) | ClauseFunction::Named(_, 0) => {
                I::node(Form::Bar, [source], mark)
            }
            ClauseFunction::Colon(1) | ClauseFunction::Named(_, 1) => {
                I::node(Form::Colon, [source, argument(0)?], mark)
            }
            ClauseFunction::Colon(_) | ClauseFunction::Named(..) => {
                I::node(Form::Colon, [source, argument(1)?, argument(0)?], mark)
            }
        })
    }

    /// Unfolds the innermost call, whose frame must already have been pushed.
    #[inline]
    pub(super) fn enter<I: Image>(
        &mut self,
        function: ClauseFunction,
        parameters: Environment,
        span: Option<&Span>,
    ) -> Built<I> {
        let frame = self.frames.len() - 1;
        let Some(target) = self.matching_clause_body(function, &self.frames[frame], span)? else {
            return self.in_colon_notation(function, parameters);
        };
        let site = ClauseSite { frame, environment: parameters, owner: &[], origin: self.frames[frame].origin };
        if self.keeps_annotations && function == ClauseFunction::Bar {
            return self.with_ascriptions(target, &site);
        }
        self.build(target, &site, if function == ClauseFunction::Bar { Role::Bar } else { Role::Plain })
    }

    #[inline(never)]
    fn with_ascriptions<I: Image>(&mut self, target: &'a ClauseBody, site: &ClauseSite<'a>) -> Built<I> {
        let image: I = self.build(target, site, Role::Plain)?;
        Ok(self.frames[site.frame].subject.ascriptions().iter().fold(image, I::with_ascription))
    }

    /// Returns the right side of the first clause that matches. It returns `None` if no clause matches and the subject
    /// has an elided part, since a clause might match what that part stands for.
    #[inline(never)]
    fn matching_clause_body(
        &self,
        function: ClauseFunction,
        frame: &ActiveClause,
        span: Option<&Span>,
    ) -> Built<Option<&'a ClauseBody>> {
        let ActiveClause { subject, sort, calls_without_shrinking, .. } = frame;
        if *calls_without_shrinking > MOST_CALLS_WITHOUT_SHRINKING
            || *calls_without_shrinking > 0 && subject.size() > NODES
        {
            return Err(Stuck::Endless { call: span.cloned() }.into());
        }
        match self.clauses.clause_for_call(function, *sort, subject) {
            None if subject.find(|part, _| Some(part.form().is_stand_in())).is_empty() => {
                Err(Stuck::NoClause { call: span.cloned(), subject: subject.clone(), sort: *sort }.into())
            }
            found => Ok(found.map(|clause| &clause.target)),
        }
    }

    /// Decides whether to unfold a call, and if so takes one from `unfoldings_left`. A call on an elided subject is
    /// never unfolded. Any other call that colon notation cannot show is always unfolded, and is not counted.
    fn unfolds(&mut self, function: ClauseFunction, subject: &Expr) -> bool {
        if subject.form().is_stand_in() || matches!(function, ClauseFunction::Named(..) | ClauseFunction::Colon(3..)) {
            return !subject.form().is_stand_in();
        }
        self.unfoldings_left.checked_sub(1).map(|left| self.unfoldings_left = left).is_some()
    }

    #[inline(never)]
    pub(super) fn call<I: Image>(&mut self, call: &'a Call, site: &ClauseSite<'a>) -> Built<I> {
        let (parameters, unfolds) = self.push_call::<I>(call, site);
        let first_saved = self.bindings.len() - call.scope.len();
        let image = if unfolds {
            self.enter(call.function, parameters, Some(&call.span))
        } else {
            self.in_colon_notation(call.function, parameters)
        };
        self.frames.pop();
        let outer = self.frames[site.frame].depth as usize;
        (0..call.scope.len())
            .for_each(|place| self.source_variables[outer + place] = self.bindings[first_saved + place].0);
        image
    }

    /// Pushes the frame of a call, and returns the call's parameters and whether to unfold it.
    ///
    /// The source variables that are bound around the call's subject overwrite slots of `source_variables`. The old
    /// values of those slots are pushed last on `bindings`, and `call` restores them from there.
    #[inline(never)]
    fn push_call<I: Image>(&mut self, call: &'a Call, site: &ClauseSite<'a>) -> (Environment, bool) {
        let caller = &self.frames[site.frame];
        let (subject, origin) = match &call.subject {
            ClauseSubject::Part(path) => {
                let (part, origin) = caller.part(path);
                (part.clone(), origin)
            }
            ClauseSubject::Built(template) => (template.fill(&caller.subject), site.origin),
        };
        let outer = caller.depth as usize;
        let frame = ActiveClause {
            sort: call.sort.unwrap_or(caller.sort),
            depth: caller.depth + call.scope.len() as Depth,
            origin,
            smallest_subject_size: caller.smallest_subject_size.min(subject.size()),
            calls_without_shrinking: if subject.size() < caller.smallest_subject_size {
                0
            } else {
                caller.calls_without_shrinking + 1
            },
            subject,
        };
        let mut parameters: Environment = None;
        for (place, (argument, owner)) in call.arguments.iter().enumerate() {
            let origin = if I::IGNORES_NAMES_AND_MARKS { 0 } else { self.frames[site.frame].part(owner).1 };
            let value = match self.value_of(argument, &ClauseSite { owner, origin, ..*site }) {
                Value::Tower(level, 0) if place + 1 == call.arguments.len() => Value::Continuation(level, site.origin),
                value => value,
            };
            parameters = self.bind(value, parameters);
        }
        // The slots may already be in use. An argument is built only where it is used, which may be inside a deeper
        // call that has filled these slots with its own variables.
        for (slot, variables) in (outer..).zip(&call.scope) {
            let value = match variables {
                ImageVariables::Variable(index) => self.look_up(site.environment, *index),
                ImageVariables::Family(members) => Value::Family(members, site.environment),
            };
            self.source_variables.resize(self.source_variables.len().max(slot + 1), value);
            let earlier = std::mem::replace(&mut self.source_variables[slot], value);
            self.bind(earlier, None);
        }
        let unfolds = self.unfolds(call.function, &frame.subject);
        self.frames.push(frame);
        (parameters, unfolds)
    }
}
