//! This file builds the right side of a translation's clause, such as `x s(G) K` in `(x : G, K) = x s(G) K`.
//!
//! What is built is a part of the *image*, the translation of the source term. Each new node gets a `Provenance`, which
//! holds the node's role in the translation and the label of the source node that it comes from.

use super::{Built, ClauseSite, Machine, Stuck, Value};
use crate::logic::syntax::build::top;
use crate::logic::syntax::{Expr, Form, Name, NodeRole, Path, Provenance};
use crate::logic::theory::{Abstraction, ClauseBody, ClauseNode, TypeClauseBody};
use crate::logic::translate::AddedNames;
use crate::logic::translate::image::Image;
use crate::support::limit::with_stack_guard;

impl<'a> Machine<'a> {
    /// Returns the name that a clause's binder gets in the image. `g`, `k`, `m` and `w` are renamed if the user's term
    /// has those names. These are the paper's names for the variables that the translation adds.
    fn name_in_image(&self, name: Name) -> Name {
        let paper = AddedNames::default();
        let names = &self.names;
        let pairs = [(paper.g, names.g), (paper.k, names.k), (paper.m, names.m), (paper.w, names.w)];
        pairs.into_iter().find(|(in_paper, _)| name == *in_paper).map_or(name, |(_, name_in_image)| name_in_image)
    }

    /// Builds a part of a clause's right side. If that part is an abstraction, its provenance gets `role`.
    ///
    /// A deep term nests several of these calls for each of its levels, so the stack frame must be small. Each case is
    /// therefore a function of its own that is never inlined.
    pub(super) fn build<I: Image>(&mut self, part: &'a ClauseBody, site: &ClauseSite<'a>, role: NodeRole) -> Built<I> {
        self.fuel = self.fuel.checked_sub(1).ok_or_else(|| Box::new(Stuck::OutOfFuel))?;
        // `Own` is a variable of the clause, such as `G`. If it stands for a tower such as `s(s(g))`, or for a
        // continuation variable such as `k`, it needs no recursion. Building it here saves stack frames.
        if let ClauseBody::Own(index) = part
            && let value @ (Value::Tower(..) | Value::Continuation(..)) = self.look_up(site.environment, *index)
        {
            return self.build_value(value);
        }
        let outer_binding_count = self.bindings.len();
        let image = with_stack_guard(|| match part {
            ClauseBody::Own(_) | ClauseBody::Unit(_) => self.variable_or_unit(part, site),
            ClauseBody::Matched(path, prefix) => self.matched(path, *prefix, site),
            ClauseBody::Lam(abstraction) => self.abstraction(abstraction, site, role),
            ClauseBody::App(parts) => self.application(parts, site),
            ClauseBody::TypeApp(function, ty) => self.type_application(function, ty, site),
            ClauseBody::Node(node) => self.node(node, site),
            ClauseBody::Type(ty) => self.built_type(ty, site).map(|ty| I::from_expr(&ty)),
            ClauseBody::Drop(parts) => self.dropping(parts, site),
            ClauseBody::Substitution(parts) => self.substitution(parts, site),
            ClauseBody::Abbreviation(body, arguments) => self.abbreviation(body, arguments, site, role),
            ClauseBody::Call(call) => self.call(call, site),
        });
        self.bindings.truncate(outer_binding_count);
        image
    }

    /// Builds a part that lies under one more binder of the image.
    fn build_under_binder<I: Image>(&mut self, part: &'a ClauseBody, site: &ClauseSite<'a>) -> Built<I> {
        self.depth += 1;
        let body = self.build(part, site, NodeRole::Plain);
        self.depth -= 1;
        body
    }

    /// Builds a variable of the clause, such as `K`, or one unit of garbage, `s(G)`.
    #[inline(never)]
    fn variable_or_unit<I: Image>(&mut self, part: &'a ClauseBody, site: &ClauseSite<'a>) -> Built<I> {
        match (self.value_of(part, site), part) {
            (Value::Unbuilt(..), ClauseBody::Unit(garbage)) => {
                let garbage = self.build(garbage, site, NodeRole::Plain)?;
                Ok(I::unit(&self.successors, garbage))
            }
            (value, _) => self.build_value(value),
        }
    }

    /// Builds the image of the source variable that the clause's left side has matched at `path`. With a `prefix`, it
    /// builds a variable that belongs to the source variable, as `g_a` belongs to `a`.
    #[inline(never)]
    fn matched<I: Image>(&mut self, path: &Path, prefix: Option<Name>, site: &ClauseSite<'a>) -> Built<I> {
        let frame = &self.frames[site.frame];
        match frame.part(path) {
            (part, _) if let Form::Bound(index) = part.form() => {
                self.family_member(self.source_variables[(frame.depth - 1 - index) as usize], prefix)
            }
            (part, origin) if let (Form::Free(name), Some(prefix)) = (part.form(), prefix) => {
                Ok(I::node(Form::Free(format!("{prefix}_{name}").into()), [], Provenance::new(NodeRole::Plain, origin)))
            }
            (part, origin) => Ok(I::node(part.form(), [], Provenance::new(NodeRole::Plain, origin))),
        }
    }

    /// Builds an abstraction, with its variable added to the environment of its body.
    #[inline(never)]
    fn abstraction<I: Image>(
        &mut self,
        abstraction: &'a Abstraction,
        site: &ClauseSite<'a>,
        role: NodeRole,
    ) -> Built<I> {
        // A tower of height 0 is a bare variable, which is given by its de Bruijn level.
        let environment = self.bind(Value::Tower(self.depth, 0), site.environment);
        let body = self.build_under_binder(&abstraction.body, &ClauseSite { environment, ..*site })?;
        Ok(match I::IGNORES_NAMES_AND_PROVENANCE {
            true => I::node(abstraction.form, [body], Provenance::default()),
            false => self.named_abstraction(body, abstraction, site, role),
        })
    }

    /// Wraps `body` in an abstraction, and gives that abstraction a name, a provenance and a type annotation.
    #[inline(never)]
    fn named_abstraction<I: Image>(
        &self,
        body: I,
        abstraction: &Abstraction,
        site: &ClauseSite<'a>,
        role: NodeRole,
    ) -> I {
        let Abstraction { form, binder, is_key, .. } = abstraction;
        let frame = &self.frames[site.frame];
        // In the clause for `λx.t`, the `λx` of the right side binds the source's own variable. `binder` then has the
        // path of the source's abstraction, and the new node takes its name and its label from there.
        let (owner, origin) = frame.part(binder.as_ref().map_or(site.owner, |(path, _)| path));
        let name_in_clause = form.binder_names()[0];
        let annotation = self.annotation(name_in_clause, binder.is_some(), owner, frame.depth);
        let name = match binder {
            Some((_, variable_index)) => owner.binder_names()[*variable_index],
            None => self.name_in_image(name_in_clause),
        };
        // An abstraction is key if its β-step mirrors a step of the source term, and is not merely administrative.
        let role = if *is_key { NodeRole::KeyAbstraction } else { role };
        I::node(form.renamed(&[name]), [body], Provenance::new(role, origin)).annotated(annotation)
    }

    #[inline(never)]
    fn application<I: Image>(&mut self, [function, argument]: &'a [ClauseBody; 2], site: &ClauseSite<'a>) -> Built<I> {
        let parts = [self.build(function, site, NodeRole::Plain)?, self.build(argument, site, NodeRole::Plain)?];
        Ok(I::node(Form::App, parts, Provenance::new(NodeRole::Plain, site.origin)))
    }

    /// Builds a node of a target other than the λ-calculus, such as `u :: l`.
    #[inline(never)]
    fn node<I: Image>(
        &mut self,
        ClauseNode { form, binders, parts }: &'a ClauseNode,
        site: &ClauseSite<'a>,
    ) -> Built<I> {
        let mut children: Vec<I> = Vec::with_capacity(parts.len());
        for (child_index, part) in parts.iter().enumerate() {
            let outer_depth = self.depth;
            self.depth += form.binder_count_over(child_index);
            let environment = (outer_depth..self.depth)
                .fold(site.environment, |environment, level| self.bind(Value::Tower(level, 0), environment));
            let built = self.build(part, &ClauseSite { environment, ..*site }, NodeRole::Plain);
            self.depth = outer_depth;
            children.push(built?);
        }
        let frame = &self.frames[site.frame];
        // A variable that the source binds too, like `x` when `(x) c` becomes `(x) [[c]]`, keeps its name. For each
        // variable of the new node, `source_binders` gives the source node that binds the variable, if any, and the
        // variable's index in that node.
        let mut source_binders =
            binders.iter().map(|binder| binder.as_ref().map(|(path, index)| (frame.part(path).0, *index)));
        let first_source_binder = source_binders.clone().next().flatten();
        let annotation =
            first_source_binder.filter(|_| self.keeps_annotations).and_then(|(node, _)| node.binder_annotation());
        let form = form.map_binder_names(|name_in_clause, _| {
            source_binders.next().flatten().map_or(name_in_clause, |(node, index)| node.binder_names()[index])
        });
        Ok(I::with_parts(form, children, Provenance::new(NodeRole::Plain, site.origin)).annotated(annotation.cloned()))
    }

    /// Builds a type that the right side mentions, such as `B*`, from the types in the matched source expression.
    #[inline(never)]
    fn built_type(&self, ty: &TypeClauseBody, site: &ClauseSite<'a>) -> Built<Expr> {
        let frame = &self.frames[site.frame];
        Ok(self.moved_into_image(frame.depth, &self.clauses.types.built(ty, &frame.subject).map_err(Stuck::from)?))
    }

    #[inline(never)]
    fn type_application<I: Image>(
        &mut self,
        function: &'a ClauseBody,
        ty: &TypeClauseBody,
        site: &ClauseSite<'a>,
    ) -> Built<I> {
        let ty = self.built_type(ty, site)?;
        let parts = [self.build(function, site, NodeRole::Plain)?, I::from_expr(&ty)];
        Ok(I::node(Form::TypeApp, parts, Provenance::new(NodeRole::Plain, site.origin)))
    }

    /// Builds `[t; G]`, which abbreviates `(λd. t) G` for an unused `d`. Its β-step drops the garbage `G`.
    #[inline(never)]
    fn dropping<I: Image>(&mut self, [kept, garbage]: &'a [ClauseBody; 2], site: &ClauseSite<'a>) -> Built<I> {
        let kept = self.build_under_binder(kept, site)?;
        let function: I = I::node(Form::Lam(self.names.d), [kept], Provenance::new(NodeRole::Plain, site.origin));
        let parts = [function.annotated(self.is_annotating.then(top)), self.build(garbage, site, NodeRole::Plain)?];
        Ok(I::node(Form::App, parts, Provenance::new(NodeRole::Drop, site.origin)))
    }

    /// Builds `[value/x]body`, by building `value` at each use of `x`.
    #[inline(never)]
    fn substitution<I: Image>(&mut self, [value, body]: &'a [ClauseBody; 2], site: &ClauseSite<'a>) -> Built<I> {
        let environment = self.bind(Value::Unbuilt(value, *site), site.environment);
        self.build(body, &ClauseSite { environment, ..*site }, NodeRole::Plain)
    }

    /// Builds a use of a `def` of the theory file. Its body sees only its own arguments.
    #[inline(never)]
    fn abbreviation<I: Image>(
        &mut self,
        body: &'a ClauseBody,
        arguments: &'a [ClauseBody],
        site: &ClauseSite<'a>,
        role: NodeRole,
    ) -> Built<I> {
        let environment =
            arguments.iter().fold(None, |outer, argument| self.bind(self.value_of(argument, site), outer));
        self.build(body, &ClauseSite { environment, ..*site }, role)
    }
}
