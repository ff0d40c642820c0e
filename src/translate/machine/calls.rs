//! A call in a clause: choosing the clause that answers it, or leaving it in colon notation.

use super::{Environment, Frame, Machine, Site, Stuck, Value};
use crate::limit::NODES;
use crate::source::Span;
use crate::syntax::{Depth, Expr, Form, Index, Mark, Role};
use crate::theory::{Call, Function, Subject};
use crate::translate::image::Image;

/// Clauses that make this many calls in a row, none on anything smaller, are taken to go on for ever.
const MOST_STALLS: u32 = 100;

impl<'a> Machine<'a> {
    /// A call as it stands, in colon notation. That has room for two arguments.
    fn folded<I: Image>(&mut self, function: Function, frame: &Frame, parameters: Environment) -> Result<I, Stuck> {
        let mark = Mark::new(Role::Plain, frame.origin);
        let source = match frame.subject.form() {
            form @ Form::Free(_) => I::node(form, [], mark),
            _ => I::whole(self.moved(frame.depth, &frame.subject)),
        };
        let mut argument = |index: Index| self.value::<I>(self.look_up(parameters, index));
        Ok(match function {
            Function::Bar | Function::Colon(0) | Function::Named(_, 0) => I::node(Form::Bar, [source], mark),
            Function::Colon(1) | Function::Named(_, 1) => I::node(Form::Colon, [source, argument(0)?], mark),
            Function::Colon(_) | Function::Named(..) => {
                I::node(Form::Colon, [source, argument(1)?, argument(0)?], mark)
            }
        })
    }

    /// Uses the first clause that matches.
    pub(super) fn enter<I: Image>(
        &mut self,
        function: Function,
        frame: Frame,
        parameters: Environment,
        span: Option<&Span>,
    ) -> Result<I, Stuck> {
        if frame.stalls > MOST_STALLS || frame.stalls > 0 && frame.subject.size() > NODES {
            return Err(Stuck::Endless { call: span.cloned() });
        }
        let mut clauses = self.clauses.terms.iter().filter(|clause| clause.function == function);
        let Some(clause) = clauses
            .find(|clause| clause.sort.is_none_or(|sort| sort == frame.sort) && clause.pattern.matches(&frame.subject))
        else {
            // Which clause it is may depend on a part that is not shown.
            if !frame.subject.find(|part, _| Some(part.form().is_stand_in())).is_empty() {
                return self.folded(function, &frame, parameters);
            }
            return Err(Stuck::NoClause { call: span.cloned(), subject: frame.subject, sort: frame.sort });
        };
        let site = Site { frame: self.frames.len(), own: parameters, owner: &[], origin: frame.origin };
        self.frames.push(frame);
        let image = self.build(&clause.target, site, if function == Function::Bar { Role::Bar } else { Role::Plain });
        self.frames.pop();
        image
    }

    /// Takes one clause from the allowance, if there is one and the subject is shown. A named function costs none.
    fn unfolds(&mut self, function: Function, subject: &Expr) -> bool {
        if subject.form().is_stand_in() || matches!(function, Function::Named(..) | Function::Colon(3..)) {
            return !subject.form().is_stand_in();
        }
        self.allowance.checked_sub(1).map(|left| self.allowance = left).is_some()
    }

    pub(super) fn call<I: Image>(&mut self, call: &'a Call, site: Site<'a>) -> Result<I, Stuck> {
        let caller = &self.frames[site.frame];
        let (subject, origin) = match &call.subject {
            Subject::Part(path) => {
                let (part, origin) = caller.part(path);
                (part.clone(), origin)
            }
            Subject::Built(template) => (template.fill(&caller.subject), site.origin),
        };
        let outer = caller.depth as usize;
        let frame = Frame {
            sort: call.sort.unwrap_or(caller.sort),
            depth: caller.depth + call.scope.len() as Depth,
            origin,
            smallest: caller.smallest.min(subject.size()),
            stalls: if subject.size() < caller.smallest { 0 } else { caller.stalls + 1 },
            subject,
        };
        let mut parameters: Environment = None;
        for (place, (argument, owner)) in call.arguments.iter().enumerate() {
            let origin = self.frames[site.frame].part(owner).1;
            let value = match self.value_of(argument, Site { owner, origin, ..site }) {
                Value::Tower(level, 0) if place + 1 == call.arguments.len() => Value::Continuation(level, site.origin),
                value => value,
            };
            parameters = self.bind(value, parameters);
        }
        // A continuation is built inside source binders that it does not see, so their slots may be in use.
        let hidden = self.bindings.len();
        for (slot, index) in (outer..).zip(&call.scope) {
            let value = self.look_up(site.own, *index);
            self.sources.resize(self.sources.len().max(slot + 1), value);
            let earlier = std::mem::replace(&mut self.sources[slot], value);
            self.bind(earlier, None);
        }
        let image = if self.unfolds(call.function, &frame.subject) {
            self.enter(call.function, frame, parameters, Some(&call.span))
        } else {
            self.folded(call.function, &frame, parameters)
        };
        (0..call.scope.len()).for_each(|place| self.sources[outer + place] = self.bindings[hidden + place].0);
        image
    }
}
