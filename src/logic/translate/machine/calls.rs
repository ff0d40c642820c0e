//! A call in a clause: choosing the clause that answers it, or leaving it in colon notation.

use super::{ActiveClause, Built, ClauseSite, Environment, Machine, Stuck, Value};
use crate::logic::syntax::{Depth, Expr, Form, Index, Mark, Role};
use crate::logic::theory::{Call, ClauseBody, ClauseFunction, ClauseSubject, ImageVariables};
use crate::logic::translate::image::Image;
use crate::support::limit::NODES;
use crate::support::source::Span;

/// Clauses that make this many calls in a row, none on anything smaller, are taken to go on for ever.
const MOST_STALLS: u32 = 100;

impl<'a> Machine<'a> {
    /// The newest call, left in colon notation. That notation shows at most the last two arguments.
    #[inline(never)]
    fn folded<I: Image>(&mut self, function: ClauseFunction, parameters: Environment) -> Built<I> {
        let frame = &self.frames[self.frames.len() - 1];
        let mark = Mark::new(Role::Plain, frame.origin);
        let source = match frame.subject.form() {
            form @ Form::Free(_) => I::node(form, [], mark),
            _ => I::whole(&self.moved(frame.depth, &frame.subject)),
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

    /// Uses the first clause that matches the subject of the newest frame.
    #[inline]
    pub(super) fn enter<I: Image>(
        &mut self,
        function: ClauseFunction,
        parameters: Environment,
        span: Option<&Span>,
    ) -> Built<I> {
        let frame = self.frames.len() - 1;
        let Some(target) = self.clause(function, &self.frames[frame], span)? else {
            return self.folded(function, parameters);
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

    /// The right side of the first clause that matches. It is `None` if the choice depends on a part that is elided.
    #[inline(never)]
    fn clause(
        &self,
        function: ClauseFunction,
        frame: &ActiveClause,
        span: Option<&Span>,
    ) -> Built<Option<&'a ClauseBody>> {
        let ActiveClause { subject, sort, stalls, .. } = frame;
        if *stalls > MOST_STALLS || *stalls > 0 && subject.size() > NODES {
            return Err(Stuck::Endless { call: span.cloned() }.into());
        }
        match self.clauses.answering(function, *sort, subject) {
            None if subject.find(|part, _| Some(part.form().is_stand_in())).is_empty() => {
                Err(Stuck::NoClause { call: span.cloned(), subject: subject.clone(), sort: *sort }.into())
            }
            found => Ok(found.map(|clause| &clause.target)),
        }
    }

    /// Whether a call is unfolded, which takes one clause from the allowance. A call on an elided subject is never
    /// unfolded. A call that colon notation cannot show is always unfolded, and is free.
    fn unfolds(&mut self, function: ClauseFunction, subject: &Expr) -> bool {
        if subject.form().is_stand_in() || matches!(function, ClauseFunction::Named(..) | ClauseFunction::Colon(3..)) {
            return !subject.form().is_stand_in();
        }
        self.allowance.checked_sub(1).map(|left| self.allowance = left).is_some()
    }

    #[inline(never)]
    pub(super) fn call<I: Image>(&mut self, call: &'a Call, site: &ClauseSite<'a>) -> Built<I> {
        let (parameters, unfolds) = self.open::<I>(call, site);
        let hidden = self.bindings.len() - call.scope.len();
        let image = if unfolds {
            self.enter(call.function, parameters, Some(&call.span))
        } else {
            self.folded(call.function, parameters)
        };
        self.frames.pop();
        let outer = self.frames[site.frame].depth as usize;
        (0..call.scope.len()).for_each(|place| self.sources[outer + place] = self.bindings[hidden + place].0);
        image
    }

    /// Pushes the frame of a call, and returns the call's parameters and whether it unfolds. The call's source binders
    /// overwrite slots of `sources`. The old values of those slots are pushed last on `bindings`, for `call` to
    /// restore.
    #[inline(never)]
    fn open<I: Image>(&mut self, call: &'a Call, site: &ClauseSite<'a>) -> (Environment, bool) {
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
            smallest: caller.smallest.min(subject.size()),
            stalls: if subject.size() < caller.smallest { 0 } else { caller.stalls + 1 },
            subject,
        };
        let mut parameters: Environment = None;
        for (place, (argument, owner)) in call.arguments.iter().enumerate() {
            let origin = if I::IS_BARE { 0 } else { self.frames[site.frame].part(owner).1 };
            let value = match self.value_of(argument, &ClauseSite { owner, origin, ..*site }) {
                Value::Tower(level, 0) if place + 1 == call.arguments.len() => Value::Continuation(level, site.origin),
                value => value,
            };
            parameters = self.bind(value, parameters);
        }
        // A continuation is built inside source binders that it does not see, so their slots may be in use.
        for (slot, owned) in (outer..).zip(&call.scope) {
            let value = match owned {
                ImageVariables::Variable(index) => self.look_up(site.environment, *index),
                ImageVariables::Family(members) => Value::Family(members, site.environment),
            };
            self.sources.resize(self.sources.len().max(slot + 1), value);
            let earlier = std::mem::replace(&mut self.sources[slot], value);
            self.bind(earlier, None);
        }
        let unfolds = self.unfolds(call.function, &frame.subject);
        self.frames.push(frame);
        (parameters, unfolds)
    }
}
