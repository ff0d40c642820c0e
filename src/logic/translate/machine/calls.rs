//! This file runs a call on the right side of a translation's clause.
//!
//! In the clause `({c} : G, K) = (c : s(G), K)`, the right side is a *call* whose *subject* is `c`. A call is
//! *unfolded* when it is replaced by the right side of the first clause that matches its subject. A call that is not
//! unfolded stays in the result as it is written, in *colon notation*. The *image* is the translated expression.

use super::{ActiveClause, Built, ClauseSite, Environment, Machine, Stuck, Value};
use crate::logic::syntax::{DeBruijnIndex, Depth, Expr, Form, NodeRole, Provenance};
use crate::logic::theory::{Call, ClauseBody, ClauseFunction, ClauseSubject, ImageVariables};
use crate::logic::translate::image::Image;
use crate::support::limit::NODES;
use crate::support::source::Span;

/// The clauses are taken to loop for ever after this many nested calls that reach no smaller subject.
const MAX_CALLS_WITHOUT_SHRINKING: u32 = 100;

impl<'a> Machine<'a> {
    /// Builds the innermost call in colon notation, which shows at most the last two arguments.
    #[inline(never)]
    fn in_colon_notation<I: Image>(&mut self, function: ClauseFunction, parameters: Environment) -> Built<I> {
        let frame = &self.frames[self.frames.len() - 1];
        // The provenance records the source node that an image node comes from. `origin` is the label of that node.
        let provenance = Provenance::new(NodeRole::Plain, frame.origin);
        let subject = match frame.subject.form() {
            form @ Form::Free(_) => I::node(form, [], provenance),
            _ => I::from_expr(&self.moved_into_image(frame.depth, &frame.subject)),
        };
        // The index counts back from the last argument, so in `(T : G, K)` the index of `K` is 0.
        let mut argument = |index: DeBruijnIndex| self.build_value::<I>(self.look_up(parameters, index));
        // `Bar` is the whole translation `[[T]]`. `Colon(n)` and `Named(_, n)` take `n` arguments after the subject.
        Ok(match function {
            ClauseFunction::Bar | ClauseFunction::Colon(0) | ClauseFunction::Named(_, 0) => {
                I::node(Form::PendingImage, [subject], provenance)
            }
            ClauseFunction::Colon(1) | ClauseFunction::Named(_, 1) => {
                I::node(Form::PendingColon, [subject, argument(0)?], provenance)
            }
            ClauseFunction::Colon(_) | ClauseFunction::Named(..) => {
                I::node(Form::PendingColon, [subject, argument(1)?, argument(0)?], provenance)
            }
        })
    }

    /// Unfolds the innermost call, whose frame must already have been pushed. `span` is the place of the call in its
    /// theory file, for an error message.
    #[inline]
    pub(super) fn enter<I: Image>(
        &mut self,
        function: ClauseFunction,
        parameters: Environment,
        span: Option<&Span>,
    ) -> Built<I> {
        let frame_index = self.frames.len() - 1;
        let Some(right_side) = self.matching_clause_body(function, &self.frames[frame_index], span)? else {
            return self.in_colon_notation(function, parameters);
        };
        let origin = self.frames[frame_index].origin;
        let site = ClauseSite { frame: frame_index, environment: parameters, owner: &[], origin };
        if self.keeps_annotations && function == ClauseFunction::Bar {
            return self.with_ascriptions(right_side, &site);
        }
        let role = if function == ClauseFunction::Bar { NodeRole::ImageOfTerm } else { NodeRole::Plain };
        self.build(right_side, &site, role)
    }

    /// Builds a right side, and copies to it each type that is ascribed to the subject, as in `(t : A)`.
    #[inline(never)]
    fn with_ascriptions<I: Image>(&mut self, right_side: &'a ClauseBody, site: &ClauseSite<'a>) -> Built<I> {
        let image: I = self.build(right_side, site, NodeRole::Plain)?;
        Ok(self.frames[site.frame].subject.ascriptions().iter().fold(image, I::with_ascription))
    }

    /// Returns the right side of the first clause that matches. It returns `None` if no clause matches and the subject
    /// has an elided part, which is a placeholder for a larger expression. A clause might match that larger expression.
    #[inline(never)]
    fn matching_clause_body(
        &self,
        function: ClauseFunction,
        frame: &ActiveClause,
        span: Option<&Span>,
    ) -> Built<Option<&'a ClauseBody>> {
        let ActiveClause { subject, sort, calls_without_shrinking, .. } = frame;
        let has_grown_too_large = *calls_without_shrinking > 0 && subject.size() > NODES;
        if *calls_without_shrinking > MAX_CALLS_WITHOUT_SHRINKING || has_grown_too_large {
            return Err(Stuck::Endless { call: span.cloned() }.into());
        }
        let has_elided_part = || !subject.find_outermost(|part, _| Some(part.form().is_stand_in())).is_empty();
        match self.clauses.clause_for_call(function, *sort, subject) {
            None if !has_elided_part() => {
                Err(Stuck::NoClause { call: span.cloned(), subject: subject.clone(), sort: *sort }.into())
            }
            found => Ok(found.map(|clause| &clause.body)),
        }
    }

    /// Decides whether to unfold a call, and if so takes one from `remaining_unfoldings`. A call on an elided subject
    /// is never unfolded. Any other call that colon notation cannot show is always unfolded, and is not counted.
    fn unfolds(&mut self, function: ClauseFunction, subject: &Expr) -> bool {
        if subject.form().is_stand_in() {
            return false;
        }
        let has_no_colon_notation = matches!(function, ClauseFunction::Named(..) | ClauseFunction::Colon(3..));
        if has_no_colon_notation {
            return true;
        }
        let Some(remaining) = self.remaining_unfoldings.checked_sub(1) else { return false };
        self.remaining_unfoldings = remaining;
        true
    }

    /// Builds the result of a call, either by unfolding it or in colon notation.
    #[inline(never)]
    pub(super) fn call<I: Image>(&mut self, call: &'a Call, site: &ClauseSite<'a>) -> Built<I> {
        let (parameters, unfolds) = self.push_call::<I>(call, site);
        // `call.scope` has one entry for each source variable that is bound around the call's subject.
        let first_saved_index = self.bindings.len() - call.scope.len();
        let image = if unfolds {
            self.enter(call.function, parameters, Some(&call.span))
        } else {
            self.in_colon_notation(call.function, parameters)
        };
        self.frames.pop();
        // The source variables that `push_call` has overwritten get their old values back.
        let caller_depth = self.frames[site.frame].depth as usize;
        for offset in 0..call.scope.len() {
            self.source_variables[caller_depth + offset] = self.bindings[first_saved_index + offset].0;
        }
        image
    }

    /// Pushes the frame of a call, and returns the call's parameters and whether to unfold it.
    ///
    /// The source variables that are bound around the call's subject overwrite entries of `source_variables`. The old
    /// values of those entries are pushed last on `bindings`, and `call` restores them from there.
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
        let caller_depth = caller.depth as usize;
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
        for (argument_index, (argument, owner)) in call.arguments.iter().enumerate() {
            // The nodes of this argument get the label of the source node at the path `owner`.
            let origin = if I::IGNORES_NAMES_AND_PROVENANCE { 0 } else { self.frames[site.frame].part(owner).1 };
            let value = match self.value_of(argument, &ClauseSite { owner, origin, ..*site }) {
                // `Tower(level, n)` is a variable under `n` successors, as in `s(s(g))`.
                // A plain variable as the last argument is the continuation, like `k` in `(t : g, k)`.
                Value::Tower(level, 0) if argument_index + 1 == call.arguments.len() => {
                    Value::Continuation(level, site.origin)
                }
                value => value,
            };
            parameters = self.bind(value, parameters);
        }
        // The entries of `source_variables` from `caller_depth` on may be in use, so their values are saved. That
        // happens because an argument is built only where it is used, which may be inside a deeper call that has filled
        // those entries with its own variables.
        for (level, variables) in (caller_depth..).zip(&call.scope) {
            let value = match variables {
                ImageVariables::Variable(index) => self.look_up(site.environment, *index),
                // Several image variables stand for one source variable, as `g_a` and `k_a` do for a co-variable `a`.
                ImageVariables::Family(members) => Value::Family(members, site.environment),
            };
            self.source_variables.resize(self.source_variables.len().max(level + 1), value);
            let old_value = std::mem::replace(&mut self.source_variables[level], value);
            self.bind(old_value, None);
        }
        let unfolds = self.unfolds(call.function, &frame.subject);
        self.frames.push(frame);
        (parameters, unfolds)
    }
}
